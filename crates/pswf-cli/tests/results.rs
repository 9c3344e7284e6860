//! The numbers that each subcommand gives.

mod common;

use std::f64::consts::PI;

use approx::assert_relative_eq;
use common::{json, parse_csv, pswf, rows, stderr, succeed};
use pswf_quad::{Prolate, Quadrature};

fn pairs(rule: Result<Quadrature, pswf_quad::Error>) -> Vec<Vec<f64>> {
    rule.unwrap().iter().map(|(x, w)| vec![x, w]).collect()
}

#[test]
fn each_subcommand_has_its_columns() {
    for (line, columns) in [
        ("rule --c 1 --n 2", "node,weight"),
        (
            "eigen --c 1 --n 2",
            "n,chi,lambda_abs,ln_lambda_abs,mu,leakage",
        ),
        ("order --c 1 --tol 0.1", "n1,n2,n3,n4"),
        ("eval --c 1 --n 2 --at 0", "x,psi,dpsi"),
        (
            "eval --c 1 --n 2 --at 0 --integral-from 1",
            "x,psi,dpsi,integral",
        ),
        ("eval --c 1 --n 2 --at 0 --transform", "w,re,im"),
        ("roots --c 1 --n 0", "root,dpsi"),
        ("dpss --len 9 --nw 2 --k 3-4", "taper3,taper4"),
    ] {
        assert_eq!(parse_csv(&succeed(&mut pswf(line)).stdout).0, columns);
    }
}

#[test]
fn rules_for_a_band_integrate_its_edge() {
    for kind in ["prolate", "christoffel", "gaussian"] {
        let rule = rows(&format!(
            "rule --bandlimit 60 --tol 1e-10 --interval -3,1 --kind {kind}"
        ));
        let sum: f64 = rule.iter().map(|row| row[1] * (60.0 * row[0]).cos()).sum();
        let exact = (60_f64.sin() + 180_f64.sin()) / 60.0;
        assert!((sum - exact).abs() < 1e-10, "{kind}");
        assert!(rule.len() < 60, "{kind}");
    }
}

#[test]
fn rules_are_the_library_s_bit_for_bit() {
    let moved = |rule: Result<Quadrature, _>| pairs(rule.unwrap().on_interval(-5.0, 2.0));
    let by = |method| pairs(Quadrature::with_method(100.0, 86, method));
    for (options, expected) in [
        ("--c 1e4 --n 9001", pairs(Quadrature::new(1e4, 9001))),
        (
            "--bandlimit 50",
            pairs(Quadrature::for_bandlimit(50.0, 1e-12)),
        ),
        (
            "--c 9 --n 8 --interval=-5,2",
            moved(Quadrature::new(9.0, 8)),
        ),
        (
            "--c 9 --n 8 --interval -5,2 --kind gaussian",
            moved(Quadrature::gaussian(9.0, 8)),
        ),
        (
            "--c 9 --n 8 --interval -5,2 --kind interpolatory",
            moved(Quadrature::interpolatory(9.0, 8)),
        ),
        (
            "--c 9 --n 8 --interval -5,2 --kind christoffel",
            moved(Quadrature::christoffel(9.0, 8)),
        ),
        (
            "--c 100 --n 86 --method paper",
            by(pswf_quad::Method::Paper),
        ),
        (
            "--c 100 --n 86 --method paper-sums",
            by(pswf_quad::Method::PaperSums),
        ),
    ] {
        assert_eq!(rows(&format!("rule {options}")), expected, "{options}");
    }
}

#[test]
fn a_stretch_of_rows_is_part_of_the_whole() {
    for (line, first, last) in [
        ("rule --c 1e4 --n 9001", 4000, 9001),
        ("rule --bandlimit 3e4 --kind christoffel", 4000, 9001),
        ("rule --c 30 --n 20 --kind gaussian", 1, 1),
        ("roots --c 1e4 --n 5000", 2, 4999),
    ] {
        let part = rows(&format!("{line} --rows {first}-{last}"));
        assert_eq!(part, rows(line)[first - 1..last], "{line}");
    }
    let centre = rows("rule --c 1e12 --n 636619772451 --rows 318309886226");
    assert_eq!(centre[0][0], 0.0);
    assert_relative_eq!(centre[0][1] * 1e12, PI, max_relative = 1e-9);
}

#[test]
fn only_a_tolerance_beyond_doubles_is_warned_of() {
    let said = |line| stderr(&succeed(&mut pswf(line)));
    assert!(
        said("rule --bandlimit 100 --tol 1e-20 -q").starts_with("warning: the tolerance 1e-20")
    );
    assert!(said("rule --bandlimit 100 --tol 1e-20 --kind gaussian").contains("warning"));
    assert!(!said("rule --bandlimit 100").contains("warning"));
    assert!(said("rule --c 100 --n 86").contains("error_estimate = "));
    assert_eq!(said("rule --c 100 --n 86 --quiet"), "");
}

#[test]
fn the_default_tolerance_follows_the_interval_and_a_useless_one_is_warned_of() {
    let picosecond = "rule --bandlimit 6e13 --interval 0,1e-12";
    let result = json(picosecond);
    assert!(result["summary"]["error_estimate"].as_f64().unwrap() <= 1e-22);
    assert!(result["warnings"][0].is_null());
    assert!(json("rule --bandlimit 10 --interval 0,100")["warnings"][0].is_null());
    let warning = json(&format!("{picosecond} --tol 1e-12"))["warnings"][0].to_string();
    assert!(warning.contains("length of the interval"), "{warning}");
}

#[test]
fn too_few_nodes_are_warned_of_with_the_number_needed() {
    for (kind, n, least) in [
        ("prolate", 40, 64),
        ("prolate", 63, 64),
        ("christoffel", 40, 64),
        ("interpolatory", 40, 64),
        ("gaussian", 20, 32),
    ] {
        let line = format!("rule --kind {kind} --c 100 --interval 0,1e-3 --n");
        let warning = json(&format!("{line} {n}"))["warnings"][0].to_string();
        assert!(warning.contains(&format!("from n = {least} ")), "{warning}");
        let advice = warning.split("about n = ").nth(1).unwrap();
        let result = json(&format!("{line} {}", advice.split(' ').next().unwrap()));
        assert_eq!(result["warnings"].as_array().unwrap().len(), 0);
        let estimate = result["summary"]["error_estimate"].as_f64().unwrap();
        assert!(estimate < 1e-14, "{kind}: {estimate:e}");
    }
    // Just past 2c / pi there is still no correct digit.
    assert!(json("rule --c 100 --n 65")["warnings"][0].is_string());
    assert!(json("rule --c 100 --n 69")["warnings"][0].is_null());
}

#[test]
fn eigenvalues_sum_to_the_trace_by_either_method() {
    for method in ["auto", "paper"] {
        let table = rows(&format!("eigen --c 100 --n 0-100 --method {method}"));
        let trace: f64 = table.iter().map(|row| row[4]).sum();
        assert_relative_eq!(trace, 200.0 / PI, max_relative = 1e-13);
        assert_relative_eq!(table[0][1], 99.24810110898325, max_relative = 1e-14);
        assert!((table[0][5] / 9.76846765989955e-86 - 1.0).abs() < 1e-10);
        for (n, row) in table.iter().enumerate() {
            assert_eq!(row[0], n as f64);
            assert_relative_eq!(row[2].ln(), row[3], max_relative = 1e-14);
            assert_relative_eq!(row[4] + row[5], 1.0, max_relative = 1e-13);
        }
    }
    assert_eq!(
        rows("eigen --c 0 --n 3")[0][..4],
        [3.0, 12.0, 0.0, f64::NEG_INFINITY]
    );
}

#[test]
fn an_order_that_does_not_apply_is_nan() {
    assert_eq!(
        rows("order --c 250 --tol 1e-10"),
        [[185.0, 198.0, 277.0, 303.0]]
    );
    let small = &rows("order --c 10 --tol 1e-3")[0];
    assert!(small[0] > 0.0 && small[1..].iter().all(|n| n.is_nan()));
}

#[test]
fn an_order_that_may_fail_is_warned_of() {
    let said = |line| stderr(&succeed(&mut pswf(line)));
    assert!(said("order --c 1e9 --tol 1.3e-7 -q").starts_with("warning: n1 may not suffice"));
    assert_eq!(said("order --c 250 --tol 1e-10 -q"), "");
}

#[test]
fn values_follow_the_normalisation() {
    for (line, expected) in [
        ("--c 5 --n 3 --norm flammer --at -0.4", 0.26679795781983),
        ("--c 5 --n 3 --norm radial --at 1.5", 0.043880879087733),
        (
            "--c 1 --n 100 --norm Meixner-Schäfke --at 0",
            0.0795882522621377,
        ),
        ("--c 7 --n 2 --norm peak --grid 0,9,1", 1.0),
    ] {
        assert_relative_eq!(
            rows(&format!("eval {line}"))[0][1],
            expected,
            max_relative = 1e-13
        );
    }
}

#[test]
fn a_grid_gives_legendre_s_polynomial_at_c_zero() {
    let table = rows("eval --c 0 --n 2 --norm flammer --grid -2,2,5001");
    assert_eq!(
        (table.len(), table[0][0], table[5000][0]),
        (5001, -2.0, 2.0)
    );
    for row in table {
        assert!((row[1] - (1.5 * row[0] * row[0] - 0.5)).abs() < 1e-14);
        assert!((row[2] - 3.0 * row[0]).abs() < 1e-13);
    }
}

#[test]
fn a_leakage_chooses_c() {
    for line in ["eigen", "eval --at 0", "roots"] {
        let result = json(&format!("{line} --leakage 4.408808063162299e-8 --n 0"));
        assert_relative_eq!(
            result["summary"]["c"].as_f64().unwrap(),
            10.0,
            max_relative = 1e-13
        );
    }
}

#[test]
fn an_end_value_chooses_c() {
    for line in ["eigen", "eval --at 0 --norm peak", "roots"] {
        let c = json(&format!("{line} --end-value 1e-6 --n 0"))["summary"]["c"].as_f64();
        assert_relative_eq!(c.unwrap(), 16.893689873133074, max_relative = 1e-13);
    }
}

#[test]
fn the_integral_and_the_transform_of_a_line_are_elementary() {
    let line = "eval --c 0 --n 1 --norm flammer";
    for row in rows(&format!("{line} --grid -1,1,3001 --integral-from -0.5")) {
        assert!((row[3] - 0.5 * (row[0] * row[0] - 0.25)).abs() < 1e-14);
    }
    for row in rows(&format!("{line} --at -3,1,40 --transform")) {
        let (w, (sin, cos)) = (row[0], row[0].sin_cos());
        assert_eq!(row[1], 0.0);
        assert_relative_eq!(row[2], 2.0 * (sin / w - cos) / w, max_relative = 1e-13);
    }
    for points in ["--at 0,2,1", "--grid 0,2,3"] {
        let result = json(&format!("{line} {points} --integral-from 0"));
        assert!(result["warnings"][0].as_str().unwrap().contains("NaN"));
    }
}

#[test]
fn tapers_are_orthonormal_and_their_concentrations_sum_to_the_trace() {
    const LEN: usize = 130;
    let line = format!("dpss --len {LEN} --nw 4.5 --k 0-{}", LEN - 1);
    let table = rows(&line);
    assert_eq!(table.len(), LEN);
    for (k, m) in (0..LEN).flat_map(|k| (0..=k).map(move |m| (k, m))) {
        let product: f64 = table.iter().map(|row| row[k] * row[m]).sum();
        assert!((product - f64::from(k == m)).abs() < 1e-13, "{k} {m}");
    }
    let concentrations = json(&line)["summary"]["concentrations"].take();
    let concentrations: Vec<f64> = serde_json::from_value(concentrations).unwrap();
    assert_relative_eq!(
        concentrations.iter().sum::<f64>(),
        9.0,
        max_relative = 1e-13
    );
    assert!(concentrations[8] > 0.5 && concentrations[9] < 0.5);
}

#[test]
fn roots_are_roots_inside_and_outside() {
    let psi = Prolate::new(20.0, 9).unwrap();
    let (inside, outside) = (
        rows("roots --c 20 --n 9"),
        rows("roots --c 20 --n 9 --outside 5000"),
    );
    assert_eq!((inside.len(), outside.len()), (9, 5000));
    assert!(inside[8][0] < 1.0 && 1.0 < outside[0][0]);
    for pair in [inside, outside].concat().windows(2) {
        let (value, slope) = psi.eval_with_derivative(pair[1][0]);
        assert!((value / slope).abs() < 1e-14 * pair[1][0].max(1.0));
        assert_relative_eq!(pair[1][1], slope, max_relative = 1e-10);
        assert!(pair[0][0] < pair[1][0]);
    }
}

#[test]
fn points_come_from_a_file_or_standard_input() {
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(
        &file,
        "\u{feff}Scan\r\n\r\nx;note\r\n-0,5;a\r\n2,5D-1;b\r\n",
    )
    .unwrap();
    let expected = rows("eval --c 10 --n 3 --at -0.5,0.25");
    let named = succeed(pswf("eval --c 10 --n 3 --points").arg(file.path()));
    let piped = succeed(pswf("eval --c 10 --n 3 --points -").stdin(file.reopen().unwrap()));
    assert_eq!(parse_csv(&named.stdout).1, expected);
    assert_eq!(parse_csv(&piped.stdout).1, expected);
    assert!(stderr(&named).contains("line 1 (\"Scan\")"));

    std::fs::write(&file, "-0,5\n0,25\n").unwrap();
    let refusal = common::refusal(pswf("eval --c 10 --n 3 --points").arg(file.path()));
    assert!(refusal.contains("line 1") && refusal.contains("--decimal comma"));
    let settled = succeed(pswf("eval --c 10 --n 3 --decimal comma --points").arg(file.path()));
    assert_eq!(parse_csv(&settled.stdout).1, expected);
}
