//! The proof of a rule's error, against closed forms and direct sums, and the command for it.

use std::f64::consts::PI;
use std::io::Write;
use std::process::{Command, Output, Stdio};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use pswf_quad::Quadrature;
use pswf_verify::rug::{Complex, Float};
use pswf_verify::{Certificate, certify};

const UNIT: (f64, f64) = (-1.0, 1.0);

/// The error from its definition, with no move to the middle, for w above 0.
fn error_at(nodes: &[f64], weights: &[f64], (a, b): (f64, f64), w: f64) -> Float {
    let wave = |x: f64| (Complex::with_val(600, (0.0, w)) * x).exp();
    let integral = (wave(b) - wave(a)) / Complex::with_val(600, (0.0, w));
    let terms = nodes.iter().zip(weights);
    let error = terms.fold(-integral, |sum, (&x, &weight)| sum + wave(x) * weight);
    error.abs().into_real_imag().0
}

fn proven(nodes: &[f64], weights: &[f64], interval: (f64, f64), band: f64) -> Certificate {
    let proof = certify(nodes, weights, interval, band).unwrap();
    assert!(proof.upper <= proof.lower.clone() * 1.03, "{proof:?}");
    assert!((0.0..=band).contains(&proof.frequency));
    let attained = error_at(nodes, weights, interval, proof.frequency.max(1e-60 * band));
    assert!(
        proof.lower <= attained && attained <= proof.upper,
        "{proof:?}"
    );
    proof
}

#[test]
fn it_brackets_the_peak_of_the_midpoint_rule() {
    // 2 - 2 sin(w) / w is largest where tan(w) = w.
    let proof = proven(&[0.0], &[2.0], UNIT, 100.0);
    let exact = 2.434_467_256_422_443;
    assert!(proof.lower < exact + 1e-15 && proof.upper > exact && proof.upper < 1.00001 * exact);
    assert!((proof.frequency - 4.4934).abs() < 1e-3);
}

#[test]
fn it_catches_one_weight_nudged_by_1e_11() {
    let rule = Quadrature::christoffel_for_bandlimit(100.0, 1e-13).unwrap();
    let mut weights = rule.weights().to_vec();
    assert!(proven(rule.nodes(), &weights, UNIT, 100.0).upper < 1e-13);
    weights[17] += 1e-11;
    let proof = proven(rule.nodes(), &weights, UNIT, 100.0);
    assert!(proof.lower > 0.99e-11 && proof.upper < 1.04e-11);
}

#[test]
fn it_catches_the_alias_of_equal_spacing() {
    let nodes: Vec<f64> = (0..40).map(|j| (f64::from(j) - 19.5) / 20.0).collect();
    let proof = proven(&nodes, &[0.05; 40], UNIT, 200.0);
    assert!(proof.lower > 2.0 && (proof.frequency - 40.0 * PI).abs() < 0.1);
}

#[test]
fn it_resolves_errors_of_any_size() {
    // Simpson's rule is exact on these doubles, and its error tends to 2.7 w^4.
    let (nodes, weights) = ([0.0, 3.0, 6.0], [1.0, 4.0, 1.0]);
    proven(&nodes, &weights, (0.0, 6.0), 1e-20);
    let upper = certify(&nodes, &weights, (0.0, 6.0), 1e-300).unwrap().upper;
    let ratio = (0..4).fold(upper, |ratio, _| ratio / 1e-300);
    assert!(ratio > 2.7 && ratio < 2.701);
    assert_eq!(certify(&nodes, &weights, (0.0, 6.0), 0.0).unwrap().upper, 0);
    let constant = certify(&nodes, &weights, (-0.5, 6.0), 0.0).unwrap();
    assert!(constant.lower == 0.5 && constant.upper == 0.5);
    proven(&[0.1, 0.1, 0.0], &[1e60, -1e60, 2.0], UNIT, 3.0);
    proven(&[1e15 + 0.5], &[1.0], (1e15, 1e15 + 1.125), 50.0);
    proven(&[0.0], &[1e308], (-1e308, 1e308), 1e-307);
}

proptest! {
    #![proptest_config(Config {
        cases: 24,
        rng_seed: RngSeed::Fixed(31),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn no_frequency_has_a_larger_error(
        rule in prop::collection::vec((-2.0..3.0, -1.0..1.0), 1..6),
        (a, length, band) in (-2.0..2.0, 0.01..3.0, 0.1..25.0),
    ) {
        let (nodes, weights): (Vec<f64>, Vec<f64>) = rule.into_iter().unzip();
        let proof = proven(&nodes, &weights, (a, a + length), band);
        for w in (1..=100).map(|i| band * (f64::from(i) / 100.0)) {
            prop_assert!(error_at(&nodes, &weights, (a, a + length), w) <= proof.upper);
        }
    }
}

#[test]
fn numbers_that_make_no_rule_are_refused() {
    for (nodes, weights) in [(&[0.0][..], &[f64::NAN][..]), (&[0.0], &[]), (&[], &[])] {
        assert!(certify(nodes, weights, UNIT, 1.0).is_err());
    }
    assert!(certify(&[0.0; 5000], &[0.0; 5000], UNIT, 9e5).is_err());
}

fn command(file: &[u8], arguments: &str) -> Output {
    let mut child = Command::new(env!("CARGO_BIN_EXE_pswf-verify"))
        .args(["certify", "-"])
        .args(arguments.split(' '))
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    child.stdin.take().unwrap().write_all(file).unwrap();
    child.wait_with_output().unwrap()
}

#[test]
fn the_command_reads_a_rule_as_people_save_it() {
    let proof = certify(&[-0.5, 0.25], &[1.5, 1.0], (-1.0, 1.5), 2.0).unwrap();
    let wide = "\u{feff}node\tweight\r\n-0.5\t1.5\r\n0.25\t1\r\n".encode_utf16();
    let wide: Vec<u8> = wide.flat_map(u16::to_le_bytes).collect();
    let texts = [
        "node,weight\n-0.5,1.5\n0.25,1\n",
        "\u{feff}My rule\r\n\r\nWeight;Node;\r\n1,5;\u{2212}0,5;\r\n;;\r\n1;0,25;",
        ",node,weight\n0,-0.5,1.5\n# half way\n1,0.25,1\n",
        "\"node\",\"weight\"\r\"-0,5\",\"1,5\"\r\"0,25\",\"1\"\r",
        "# nodes, weights\n```\nweight,node\n1.5,-0.5\n1,0.25\n```\n",
        "# nodes weights\n -5.0D-01  1.5D+00\n  2.5D-01  1.0D+00\n",
        "# the nodes and weights of a rule\n-0.5 1.5\n0.25 1\n",
    ];
    for file in texts.map(str::as_bytes).into_iter().chain([&wide[..]]) {
        let output = command(file, "--bandlimit 2 --interval -1,1.5");
        let text = String::from_utf8_lossy(&output.stdout);
        let row = text.strip_prefix("lower,upper,frequency\n");
        let cells = row
            .unwrap_or_else(|| panic!("{output:?}"))
            .trim()
            .split(',');
        let row: Vec<f64> = cells.map(|cell| cell.parse().unwrap()).collect();
        assert!(row[0] <= proof.lower && proof.lower < row[0] + 1e-9);
        assert!(row[1] >= proof.upper && proof.upper > row[1] - 1e-9);
        assert_eq!(row[2], proof.frequency);
    }
}

#[test]
fn the_command_names_what_is_wrong() {
    let good = "node,weight\n0,2\n";
    for (file, arguments, message) in [
        ("node,weight\n0,1\n0.5,NaN\n", "1", "line 3 has the weight"),
        ("node,weight\n0,1\n#N/A,1\n", "1", "line 3 has the node"),
        ("node,weight\n0,1\n0.5\n", "1", "line 3 has the weight"),
        ("node,weight\n0,5,1,5\n", "1", "4 cells"),
        ("0,1\nnode,weight\n0,1\n", "1", "above the header"),
        ("node,mass\n0,2\n", "1", "one column node and one weight"),
        ("node,weight\n", "1", "number of nodes is 0"),
        ("", "1", "empty"),
        (good, "-1", "0 or more"),
        (good, "nan", "finite"),
        (good, "2e6", "at most 1e6"),
        (good, "1 --interval 1,0", "lower end first"),
    ] {
        let output = command(file.as_bytes(), &format!("--bandlimit {arguments}"));
        let text = String::from_utf8_lossy(&output.stderr);
        assert!(output.status.code() == Some(1) && output.stdout.is_empty());
        assert!(text.contains(message), "{text}");
    }
}
