//! The stored form. `data/stored-regions-v1.jsonl` must keep opening, and is never regenerated.

#![cfg(feature = "serde")]

use pswf_quad::{Cubature, WeightedQuadrature};
use serde_json::{Value, from_value, json, to_value};

/// A rule on each region, and then one for each weight.
fn version_1() -> Vec<Value> {
    let lines = include_str!("../data/stored-regions-v1.jsonl").lines();
    lines
        .map(|line| serde_json::from_str(line).unwrap())
        .collect()
}

/// The stored form of what `stored` opens as.
fn reopened(stored: &Value) -> serde_json::Result<Value> {
    match stored["domain"].as_str() {
        Some("gegenbauer" | "radial") => {
            to_value(from_value::<WeightedQuadrature>(stored.clone())?)
        }
        _ => to_value(from_value::<Cubature>(stored.clone())?),
    }
}

/// The paths of all the doubles in a stored rule.
fn numbers(stored: &Value) -> Vec<String> {
    let lists = ["parameters", "nodes", "weights"]
        .into_iter()
        .flat_map(|list| {
            (0..stored[list].as_array().unwrap().len()).map(move |i| format!("/{list}/{i}"))
        });
    lists
        .chain(["/bandlimit".into(), "/error_estimate".into()])
        .collect()
}

fn change(stored: &mut Value, path: &str, change: impl Fn(f64) -> f64) {
    let number = stored.pointer_mut(path).unwrap();
    *number = json!(change(number.as_f64().unwrap()));
}

#[test]
fn version_1_keeps_opening_with_its_bits() {
    let all = version_1();
    assert_eq!(all.len(), 9);
    for stored in &all {
        assert_eq!(&reopened(stored).unwrap(), stored);
    }
    let disc: Cubature = from_value(all[0].clone()).unwrap();
    let exact = std::f64::consts::PI * libm::j1(2.0);
    assert!((disc.integrate(|p| (2.0 * (p[1] + 0.25)).cos()) - exact).abs() < 1e-6);
    assert_eq!((disc.dim(), disc.bandlimit()), (2, 2.0));
}

#[test]
fn a_large_rule_comes_back_whole_and_shows_one_small_change() {
    let rule = Cubature::ball(30.0, None, [1.0, 2.0, 3.0], 1.0).unwrap();
    let mut stored = to_value(&rule).unwrap();
    let back: Cubature = from_value(stored.clone()).unwrap();
    assert_eq!(
        (back.nodes(), back.weights()),
        (rule.nodes(), rule.weights())
    );
    assert_eq!(back.error_estimate(), rule.error_estimate());
    change(&mut stored, "/weights/4321", |w| w * (1.0 + 1e-11));
    assert!(reopened(&stored).is_err());
}

#[test]
fn decimals_may_be_read_carelessly() {
    for mut stored in version_1() {
        for path in numbers(&stored) {
            change(&mut stored, &path, |x| x * (1.0 + f64::EPSILON));
        }
        assert!(reopened(&stored).is_ok(), "{stored}");
    }
}

#[test]
fn damage_to_any_number_is_refused() {
    for stored in version_1() {
        for path in numbers(&stored) {
            let mut damaged = stored.clone();
            change(&mut damaged, &path, |x| x * (1.0 - 1e-12) + 1e-300);
            let message = reopened(&damaged).unwrap_err().to_string();
            assert!(message.contains("damaged"), "{path} {message}");
        }
    }
}

#[test]
fn a_rule_that_is_cut_turned_or_renamed_is_refused() {
    let all = version_1();
    let list = |name: &str| all[0][name].as_array().unwrap().clone();
    let reversed = |name: &str| json!(list(name).into_iter().rev().collect::<Vec<_>>());
    for (field, value) in [
        ("version", json!(2)),
        ("domain", json!("ball")),
        ("domain", json!("radial")),
        ("checksum", json!("")),
        ("nodes", json!(list("nodes")[list("weights").len()..])),
        ("nodes", reversed("nodes")),
        ("weights", reversed("weights")),
        ("weights", json!(list("weights")[1..])),
        ("weights", json!([])),
    ] {
        let mut damaged = all[0].clone();
        damaged[field] = value;
        assert!(reopened(&damaged).is_err(), "{field}");
    }
    assert!(from_value::<WeightedQuadrature>(all[0].clone()).is_err());
    assert!(from_value::<Cubature>(all[8].clone()).is_err());
}
