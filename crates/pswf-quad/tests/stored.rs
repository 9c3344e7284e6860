//! Rules that were stored open again, whole, and damaged ones do not.

#[expect(dead_code, reason = "only the measure of the error is used")]
mod support;

use pswf_quad::{Method, Quadrature};
use serde_json::{Value, json};
use support::worst_error;

/// Written by version 1 of the format. It must open in every later release: never edit it.
const VERSION_1: &str = include_str!("data/stored-v1.json");
/// The same, one to a line, as release 0.1.0 wrote them with and without fused multiply-add: every
/// kind and method, moved intervals, useless rules, and Gauss-Legendre in place of a longer rule.
const VERSION_1_KINDS: &str = include_str!("data/stored-v1-kinds.jsonl");

/// Rules whose truncation error stands well above their rounding.
fn rules() -> Vec<Quadrature> {
    let rules = [
        Quadrature::for_interval(1.0, 4.0, 90.0, 1e-9),
        Quadrature::for_bandlimit(20_000.0, 1e-7),
        Quadrature::with_method(30.0, 31, Method::PaperSums),
        Quadrature::christoffel(30.0, 26),
        Quadrature::christoffel_for_interval(-5.0, 0.5, 4000.0, 1e-8),
        Quadrature::gaussian(20.0, 13),
        Quadrature::gaussian_for_interval(100.0, 101.0, 300.0, 1e-6),
        Quadrature::interpolatory(60.0, 51),
    ];
    rules.into_iter().map(Result::unwrap).collect()
}

fn open(stored: Value) -> Result<Quadrature, String> {
    serde_json::from_value(stored).map_err(|error| error.to_string())
}

/// `stored` with the number at each of `pointers` multiplied by `factor`.
fn scaled(stored: &Value, pointers: &[&str], factor: f64) -> Value {
    let mut edited = stored.clone();
    for pointer in pointers {
        let number = edited.pointer_mut(pointer).unwrap();
        *number = json!(number.as_f64().unwrap() * factor);
    }
    edited
}

#[test]
fn version_1_opens() {
    let rule: Quadrature = serde_json::from_str(VERSION_1).unwrap();
    assert_eq!(
        (rule.len(), rule.c(), rule.interval(), rule.bandlimit()),
        (8, 1.5, (0.0, 3.0), 2.0)
    );
    let error = (rule.integrate(|x| (2.0 * x).cos()) - 0.5 * 6_f64.sin()).abs();
    assert!(error <= rule.error_estimate() && rule.error_estimate() < 1e-9);
    assert!(rule.conjectured_bound().is_some());
}

#[test]
fn every_kind_of_version_1_opens_with_its_bits() {
    assert_eq!(VERSION_1_KINDS.lines().count(), 28);
    for line in VERSION_1_KINDS.lines() {
        let stored: Value = serde_json::from_str(line).unwrap();
        assert_eq!(open(stored.clone()).map(|rule| json!(rule)), Ok(stored));
    }
}

#[test]
fn each_kind_of_rule_comes_back_the_same() {
    let extremes = [
        Quadrature::for_bandlimit(2e12, 3.0),
        Quadrature::new(1e12, 70),
        Quadrature::new(0.0, 20_001),
        Quadrature::christoffel(3.3e-5, 57),
        Quadrature::christoffel(500.0, 100),
        Quadrature::christoffel_for_bandlimit(30.0, 0.9),
        Quadrature::christoffel_for_interval(1.7e9, 1.7e9 + 130.0, 300.0, 1e-3),
        Quadrature::gaussian_for_interval(1e-300, 3e-300, 2e301, 1e-310),
        Quadrature::gaussian_for_interval(-8e307, 8e307, 2e-307, 1e298),
    ];
    for rule in rules().into_iter().chain(extremes.map(Result::unwrap)) {
        let back: Quadrature =
            serde_json::from_str(&serde_json::to_string(&rule).unwrap()).unwrap();
        assert!(
            rule.iter().eq(back.iter()) && rule.kind() == back.kind(),
            "{rule:?}"
        );
        assert_eq!(rule.error_estimate(), back.error_estimate());
        assert_eq!(
            rule.proven_bound().map(|bound| bound as f32),
            back.proven_bound().map(|bound| bound as f32)
        );
    }
}

#[test]
fn other_last_bits_and_a_refitted_estimate_are_no_damage() {
    for rule in rules() {
        let mut stored = scaled(&json!(rule), &["/truncation"], 1.3);
        for key in ["nodes", "weights"] {
            for (j, number) in stored[key].as_array_mut().unwrap().iter_mut().enumerate() {
                let x = number.as_f64().unwrap();
                *number = json!([x.next_up(), x, x.next_down()][j % 3]);
            }
        }
        assert_eq!(open(stored.clone()).map(|rule| json!(rule)), Ok(stored));
    }
}

#[test]
fn a_changed_node_or_weight_is_refused() {
    for rule in rules() {
        let (stored, n) = (json!(rule), rule.len());
        for j in [0, 1, n / 3, n / 2 + 1, n - 1] {
            let mut shorter = stored.clone();
            for key in ["nodes", "weights"] {
                shorter[key].as_array_mut().unwrap().remove(j);
                let (one, mirror) = (format!("/{key}/{j}"), format!("/{key}/{}", n - 1 - j));
                for pointers in [&[&*one][..], &[&one, &mirror]] {
                    let error = open(scaled(&stored, pointers, 1.0 + 1e-8)).unwrap_err();
                    assert!(error.contains("the stored rule"), "{rule:?}: {error}");
                }
            }
            assert!(open(shorter).is_err(), "{rule:?} {j}");
        }
        let middle = format!("/weights/{}", n / 2);
        assert!(open(scaled(&stored, &[&middle], 1.0 - 1e-10)).is_err());
    }
}

#[test]
fn an_edited_claim_is_refused() {
    for rule in rules() {
        let stored = json!(rule);
        for (pointers, factor) in [
            (&["/c"][..], 1.0 + 1e-8),
            (&["/c"], 0.5),
            (&["/c"], 2.0),
            (&["/c"], 0.0),
            (&["/c", "/band"], 1.0 + 1e-5),
            (&["/band"], 1.05),
            (&["/band"], 2.0),
            (&["/band"], 1e200),
            (&["/truncation"], 0.5),
            (&["/truncation"], 0.0),
            (&["/interval/0"], 1.0 - 1e-12),
            (&["/interval/0", "/interval/1"], 1.0 + 1e-11),
        ] {
            let outcome = open(scaled(&stored, pointers, factor));
            assert!(outcome.is_err(), "{rule:?} {pointers:?} {factor}");
        }
        let mut flipped = stored.clone();
        flipped["prolate"] = json!(stored["prolate"] == false);
        assert!(open(flipped).is_err(), "{rule:?}");
    }
}

/// An error of a few times the rounding is too small to be told from decimals read carelessly.
#[test]
fn a_rule_that_opens_is_as_accurate_as_it_then_says() {
    let mut raised = 0;
    for (band, shift) in [(0.5, 0.0), (20.0, 0.0), (300.0, 0.0), (300.0, 50.0)] {
        let build = |tol| Quadrature::christoffel_for_interval(shift - 1.0, shift + 1.0, band, tol);
        let floor = build(1e-30).unwrap().error_estimate();
        for k in 1..40 {
            let mut stored = json!(build(floor * 1.15_f64.powi(k)).unwrap());
            stored["truncation"] = json!(0.0);
            let weights: Vec<_> = stored["weights"]
                .as_array()
                .unwrap()
                .iter()
                .map(|w| w.as_f64().unwrap() * (1.0 + 1e-16 * f64::from(k)))
                .collect();
            stored["weights"] = json!(weights);
            if let Ok(rule) = open(stored) {
                let error = worst_error(&rule, band);
                assert!(
                    error <= 1.2 * rule.error_estimate(),
                    "{rule:?} {k} {error:e}"
                );
                raised += usize::from(error > 2.0 * floor);
            }
        }
    }
    assert!(raised >= 10, "{raised}");
}

#[test]
fn a_useless_rule_cannot_claim_to_be_good() {
    for rule in [
        Quadrature::for_bandlimit(1e12, 3.0),
        Quadrature::new(1000.0, 600),
        Quadrature::christoffel(1e9, 5),
        Quadrature::gaussian(1e6, 9),
    ] {
        let error = open(scaled(&json!(rule.unwrap()), &["/truncation"], 0.01)).unwrap_err();
        assert!(error.contains("truncation = "), "{error}");
    }
    let mut legendre = json!(Quadrature::new(0.0, 500).unwrap());
    legendre["band"] = json!(1000.0);
    assert!(open(legendre).unwrap_err().contains("truncation = "));
}

#[test]
fn what_is_not_a_rule_is_refused() {
    for (from, to, words) in [
        ("\"version\":1", "\"version\":2", "version = 2"),
        ("\"nodes\":[", "\"nodes\":[2.0,", "ascending"),
        ("\"weights\":[", "\"weights\":[2.0,", "8 finite values"),
        ("\"band\":", "\"band\":-", "at least 0"),
    ] {
        let error = serde_json::from_str::<Quadrature>(&VERSION_1.replace(from, to)).unwrap_err();
        assert!(error.to_string().contains(words), "{error}");
    }
}
