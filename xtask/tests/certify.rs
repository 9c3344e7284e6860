//! `cargo xtask certify`, on the narrow bands.

use std::process::Command;

#[test]
fn every_proven_error_is_within_its_tol_and_its_estimate() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_xtask"));
    let output = command.args(["certify", "--up-to", "10"]).output().unwrap();
    assert!(output.status.success(), "{output:?}");
    assert!(output.stdout.starts_with(b"Among 144 rules"), "{output:?}");
}
