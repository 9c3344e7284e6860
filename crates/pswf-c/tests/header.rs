//! `include/pswf.h` is what cbindgen writes from the source.

use std::path::Path;
use std::{env, fs};

#[test]
fn the_header_is_up_to_date() {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let config = cbindgen::Config::from_file(root.join("cbindgen.toml")).unwrap();
    let builder = cbindgen::Builder::new().with_config(config);
    let mut written = Vec::new();
    let bindings = builder.with_src(root.join("src/lib.rs")).generate();
    bindings.unwrap().write(&mut written);

    let path = root.join("include/pswf.h");
    if env::var_os("PSWF_WRITE_HEADER").is_some() {
        fs::write(&path, &written).unwrap();
    }
    assert!(
        fs::read(path).unwrap() == written,
        "include/pswf.h differs from the source: run `PSWF_WRITE_HEADER=1 cargo test -p pswf-c`"
    );
}
