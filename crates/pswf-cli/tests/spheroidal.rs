//! `--m`, `--oblate` and `--radial`. The values are from `pswf-verify`.

mod common;

use common::{json, parse_csv, pswf, refusal, rows, stderr, succeed};

#[track_caller]
fn assert_close(found: &[f64], expected: &[f64]) {
    assert_eq!(found.len(), expected.len());
    for (found, expected) in found.iter().zip(expected) {
        assert!((found / expected - 1.0).abs() < 1e-13, "{found} {expected}");
    }
}

#[test]
fn eigenvalues() {
    let output = succeed(&mut pswf("eigen --c 10 --m 2 --n 2-6"));
    let (header, table) = parse_csv(&output.stdout);
    assert_eq!((&*header, table.len()), ("n,chi", 5));
    assert!(table.is_sorted_by(|a, b| a[0] + 1.0 == b[0] && a[1] < b[1]));
    assert_close(&table[3], &[5.0, 69.30307623879655]);
    let oblate = rows("eigen --c 10 --m 2 --n 5 --oblate");
    assert_close(&oblate.concat(), &[5.0, -12.95925104941955]);
}

#[test]
fn values_and_slopes() {
    for (options, expected) in [
        ("", [0.5524, 0.9874469334633349, 3.7787388500452]),
        ("--oblate", [0.5049, -0.876271917488892, -2.370468742135336]),
        (
            "--radial first",
            [1.088364454, 0.1735576073182649, 0.3921977240521283],
        ),
        (
            "--radial second",
            [1.088364454, -0.09904876947472837, 2.898458387065323],
        ),
        (
            "--oblate --radial second",
            [0.2709031597, -0.06140061156916872, 0.6393953770019284],
        ),
    ] {
        let line = format!("eval --c 10 --m 2 --n 5 {options} --at {}", expected[0]);
        assert_close(&rows(&line).concat(), &expected);
    }
    // P_2^1 = 3 x sqrt(1 - x^2)
    let legendre = rows("eval --c 0 --m 1 --n 2 --norm flammer --at 0.6");
    assert_close(&legendre.concat(), &[0.6, 1.44, 1.05]);
}

#[test]
fn a_range_of_degrees_gives_each_at_every_point() {
    for (options, at) in [
        ("--norm slepian", "0.3,2"),
        ("--m 2 --norm flammer", "0.3,-0.8"),
        ("--radial first", "1.1,3"),
        ("--m 2 --oblate --radial second", "0.3,3"),
    ] {
        let line = |n: &str| format!("eval --c 10 --n {n} {options} --at {at}");
        let (header, table) = parse_csv(&succeed(&mut pswf(&line("3-5"))).stdout);
        assert_eq!((&*header, table.len()), ("n,x,psi,dpsi", 6));
        for n in 3..6 {
            for (i, row) in rows(&line(&n.to_string())).into_iter().enumerate() {
                assert_close(&table[3 * i + n - 3], &[vec![n as f64], row].concat());
            }
        }
    }
    // The rows fill several blocks, which end between the degrees of one point.
    let long = rows("eval --c 10 --m 1 --n 1-7 --grid 0.1,0.9,1000");
    assert_eq!(long[6993..], rows("eval --c 10 --m 1 --n 1-7 --at 0.9"));
    assert_eq!(rows("eval --c 10 --n 3-3 --at 0.5")[0].len(), 4);
    for line in [
        "--c 9 --n 0-3 --transform",
        "--leakage 0.1 --n 0-3",
        "--c 9 --n 0-1e4",
    ] {
        refusal(&mut pswf(&format!("eval {line} --at 1")));
    }
}

#[test]
fn a_long_range_of_eigenvalues_has_each_in_its_place() {
    let table = rows("eigen --c 10 --m 2 --oblate --n 3-140");
    for n in [3, 66, 67, 139, 140] {
        let alone = rows(&format!("eigen --c 10 --m 2 --oblate --n {n}"));
        assert_close(&table[n - 3], &alone[0]);
    }
}

#[test]
fn the_prolate_order_zero_is_psi() {
    for (with, without) in [
        ("eigen --c 30 --n 0-3 --m 0", "eigen --c 30 --n 0-3"),
        (
            "eval --c 30 --n 3 --at 0.2,2 --m 0",
            "eval --c 30 --n 3 --at 0.2,2",
        ),
        (
            "eval --c 30 --n 3 --at 1,2 --radial first",
            "eval --c 30 --n 3 --at 1,2 --norm radial",
        ),
    ] {
        assert_eq!(rows(with), rows(without));
    }
}

#[test]
fn the_summary_names_the_function() {
    let summary = json("eval --c 10 --m 2 --n 5 --oblate --radial second --at 0").to_string();
    for fact in [
        r#""shape":"oblate""#,
        r#""m":2"#,
        r#""radial":"second""#,
        r#""chi":-12.959"#,
    ] {
        assert!(summary.contains(fact), "{summary}");
    }
}

#[test]
fn a_point_out_of_range_is_nan_with_a_warning() {
    for (options, warning) in [
        ("--at 1.5,1", "outside [-1, 1]"),
        ("--radial first --grid 0,2,2", "below 1"),
        ("--oblate --radial second --at -1,0", "below 0"),
    ] {
        let output = succeed(&mut pswf(&format!("eval --c 3 --m 2 --n 2 {options}")));
        let table = parse_csv(&output.stdout).1;
        assert!(table[0][1].is_nan() && table[1][1].is_finite(), "{options}");
        assert!(stderr(&output).contains(warning), "{options}");
    }
}

#[test]
fn refusals_come_before_any_row() {
    for (line, message) in [
        ("eigen --c 1 --m 3 --n 0-5", "n = 0"),
        ("eigen --c 1 --m 3 --n 3-1e7", "n = 10000000"),
        ("eigen --c 1e7 --oblate --n 0", "c = 1e7"),
        ("eigen --c 1 --m -1 --n 0", "whole number"),
        ("eigen --c 1 --m 1 --n 1 --method paper", "m = 0"),
        ("eigen --leakage 0.1 --m 1 --n 1", "cannot be used with"),
        (
            "eval --end-value 0.1 --oblate --n 1 --at 0",
            "cannot be used with",
        ),
        ("eval --c 0 --m 1 --n 1 --radial first --at 2", "c = 0"),
        ("eval --c 0 --n 1 --radial first --at 2", "c = 0"),
        ("eval --c 1e7 --n 1 --radial second --at 2", "c = 1e7"),
        (
            "eval --c 1 --n 1 --radial first --norm flammer --at 2",
            "cannot be used with",
        ),
        ("eval --c 1 --oblate --n 1 --norm peak --at 0", "one of"),
        ("eval --c 1 --m 2 --n 2 --norm slepian --at 0", "one of"),
        ("eval --c 1 --m 1 --n 1 --transform --at 0", "m = 0"),
        (
            "eval --c 1 --oblate --n 1 --integral-from 0 --at 0",
            "m = 0",
        ),
    ] {
        let text = refusal(&mut pswf(line));
        assert!(text.contains(message), "{line}: {text}");
    }
}

#[test]
fn plots() {
    for (line, label) in [
        ("eigen --c 10 --m 2 --n 2-20 --oblate", "degree n"),
        ("eval --c 10 --m 1 --n 4 --grid -1,1,101", "S′(x)"),
        (
            "eval --c 10 --m 1 --n 4 --radial second --grid 1,4,101",
            "R₂(x)",
        ),
    ] {
        let folder = tempfile::tempdir().unwrap();
        succeed(pswf(line).args(["--plot", "plot.svg"]).current_dir(&folder));
        let svg = std::fs::read_to_string(folder.path().join("plot.svg")).unwrap();
        assert!(svg.lines().any(|text| text == label), "{line}");
        assert!(!svg.contains("NaN") && !svg.contains("inf"), "{line}");
    }
}
