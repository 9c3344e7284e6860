//! `cargo xtask accuracy`, on a small sweep.

use std::process::Command;

#[test]
fn a_small_sweep_keeps_every_promise() {
    let mut command = Command::new(env!("CARGO_BIN_EXE_xtask"));
    let output = command
        .args("accuracy --count 3 --size 1000 --print".split(' '))
        .output()
        .unwrap();
    let table = String::from_utf8(output.stdout).unwrap();
    assert!(
        output.status.success(),
        "{table}{}",
        String::from_utf8_lossy(&output.stderr)
    );
    for row in [
        "| nodes, ulps",
        "| weights, ulps",
        "| Christoffel weights",
        "| leakage",
        "| batch and single",
        "| psi in the tails",
        "| roots outside",
        "| psi at complex",
        "| P_n for n up to 1e13",
        "| angular",
        "| first kind",
        "| second kind",
        "| on a ball",
        "| mu, relative",
        "| roots, absolute",
    ] {
        assert!(table.contains(row), "{table}");
    }
}
