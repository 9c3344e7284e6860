//! The Christoffel rule: its weights, and the promises of its choice for a band limit.

mod support;

use pswf_quad::{Kind, Prolate, Quadrature, RulePlan};
use pswf_special::internal::on_each_instruction_set;
use support::{assert_well_formed, worst_error};

const BANDS: [f64; 11] = [
    0.0, 1e-7, 1e-3, 0.9, 4.0, 11.0, 29.0, 64.0, 64.5, 190.0, 1000.0,
];
const TOLS: [f64; 12] = [
    3.0, 2.1, 1.3, 0.8, 0.55, 0.3, 0.1, 1e-2, 1e-4, 3e-7, 1e-10, 1e-13,
];

#[test]
fn weights_follow_their_definition() {
    for (c, n) in [
        (0.5, 1),
        (0.5, 3),
        (20.0, 14),
        (100.0, 40),
        (100.0, 63),
        (100.0, 64),
        (500.0, 335),
    ] {
        let (rule, psi) = (
            Quadrature::christoffel(c, n).unwrap(),
            Prolate::new(c, n).unwrap(),
        );
        assert_well_formed(&rule);
        let constant = 2.0 * psi.eval(1.0).powi(2) / psi.leakage();
        for (t, weight) in rule.iter() {
            let defined = constant / ((1.0 - t * t) * psi.eval_with_derivative(t).1.powi(2));
            assert!((weight / defined - 1.0).abs() < 1e-11, "{c} {n} {t}");
        }
    }
}

#[test]
fn every_kind_keeps_its_estimate_and_its_node_count_on_each_instruction_set() {
    for kind in [Kind::Christoffel, Kind::Prolate, Kind::Gaussian] {
        for (band, tol) in [
            (0.9, 1e-13),
            (11.0, 0.8),
            (33.0, 1e-10),
            (63.0, 1e-30),
            (190.0, 3e-7),
            (4000.0, 1e-12),
        ] {
            if kind == Kind::Gaussian && band > 200.0 {
                continue;
            }
            let build = || Quadrature::of_kind_for_interval(kind, -1.0, 1.0, band, tol).unwrap();
            let usual = build();
            on_each_instruction_set(|set| {
                let rule = build();
                assert_well_formed(&rule);
                assert!(
                    worst_error(&rule, band) <= rule.error_estimate(),
                    "{set} {kind} {band}"
                );
                assert!(
                    rule.error_estimate() <= tol.max(2e-14),
                    "{set} {kind} {band}"
                );
                assert!(
                    rule.len() == usual.len() || tol < 1e-14,
                    "{set} {kind} {band}"
                );
            });
        }
    }
}

#[test]
fn at_c_zero_it_is_gauss_legendre() {
    let rule = Quadrature::christoffel(0.0, 3).unwrap();
    assert!((rule.nodes()[2] - 0.6_f64.sqrt()).abs() < 2e-16);
    assert!((rule.weights()[2] - 5.0 / 9.0).abs() < 5e-16);
}

#[test]
fn it_meets_the_tolerance_between_the_gaussian_rule_and_the_papers() {
    for bandlimit in BANDS {
        for tol in TOLS {
            let rule = Quadrature::christoffel_for_bandlimit(bandlimit, tol).unwrap();
            assert_well_formed(&rule);
            let estimate = rule.error_estimate();
            assert!(
                worst_error(&rule, bandlimit) <= estimate && estimate <= tol,
                "{bandlimit} {tol}"
            );
            let paper = RulePlan::for_bandlimit(bandlimit, tol).unwrap();
            let gaussian = Quadrature::gaussian_for_bandlimit(bandlimit, tol).unwrap();
            assert!(
                rule.len() <= paper.len().min(gaussian.len() + 2),
                "{bandlimit} {tol}"
            );
        }
    }
}

#[test]
fn it_has_the_node_counts_of_the_manual() {
    for (bandlimit, n) in [(10.0, 11), (100.0, 45), (1000.0, 337)] {
        assert_eq!(
            RulePlan::christoffel_for_bandlimit(bandlimit, 1e-10)
                .unwrap()
                .len(),
            n
        );
    }
}

#[test]
fn it_is_never_longer_than_the_papers_rule_up_to_the_widest_band() {
    let near_the_limit = [2e12 - 2.0, 2e12 - 0.5, 2e12];
    for bandlimit in (-40..49).map(|k| 1.77_f64.powi(k)).chain(near_the_limit) {
        for tol in [1e-300, 1e-14, 1e-9, 1e-5, 0.02, 0.45, 2.3] {
            let plan = RulePlan::christoffel_for_bandlimit(bandlimit, tol).unwrap();
            let paper = RulePlan::for_bandlimit(bandlimit, tol).unwrap();
            assert!(plan.len() <= paper.len(), "{bandlimit} {tol}");
            assert!(plan.error_estimate() <= tol || paper.error_estimate() > tol);
        }
    }
}

#[test]
fn the_estimate_for_a_given_c_and_n_is_close_above_the_error() {
    for (c, n) in [
        (0.01, 1),
        (1.0, 1),
        (1.2, 1),
        (4.0, 5),
        (25.0, 23),
        (500.0, 320),
        (500.0, 335),
    ] {
        let rule = Quadrature::christoffel(c, n).unwrap();
        assert_eq!(rule.bandlimit(), 2.0 * c);
        let share = worst_error(&rule, 2.0 * c) / rule.error_estimate();
        assert!((0.8..=1.0).contains(&share), "{c} {n} {share}");
    }
}

#[test]
fn it_moves_to_an_interval_and_streams_the_same_bits() {
    let rule = Quadrature::christoffel_for_interval(0.0, 3.0, 314.16, 1e-9).unwrap();
    assert!(rule.len() <= 167 && worst_error(&rule, 314.16) <= 1e-9);
    let plan = RulePlan::christoffel_for_interval(0.0, 3.0, 314.16, 1e-9).unwrap();
    let (mut nodes, mut weights) = ([0.0; 9], [0.0; 9]);
    plan.fill(70, &mut nodes, &mut weights).unwrap();
    assert_eq!(
        (&nodes[..], &weights[..]),
        (&rule.nodes()[70..79], &rule.weights()[70..79])
    );
}

#[test]
fn the_papers_bounds_are_not_about_it() {
    let plan = RulePlan::christoffel(100.0, 80).unwrap();
    let rule = Quadrature::from_plan(&plan).unwrap();
    assert_eq!(
        (plan.proven_bound(), plan.conjectured_bound()),
        (None, None)
    );
    assert_eq!(
        (rule.proven_bound(), rule.conjectured_bound()),
        (None, None)
    );
}

#[cfg(feature = "serde")]
#[test]
fn it_is_stored_in_version_1() {
    let rule = Quadrature::christoffel_for_bandlimit(200.0, 1e-10).unwrap();
    let stored = serde_json::to_value(&rule).unwrap();
    assert_eq!(
        (&stored["version"], &stored["prolate"]),
        (&1.into(), &false.into())
    );
    let back: Quadrature = serde_json::from_value(stored).unwrap();
    assert!(back.iter().eq(rule.iter()) && back.error_estimate() == rule.error_estimate());
}

#[test]
fn bad_input_is_refused() {
    for (c, n) in [
        (-1.0, 5),
        (f64::NAN, 5),
        (2e12, 5),
        (1.0, 0),
        (1.0, usize::MAX),
        (1.0, 1 << 30),
    ] {
        assert!(RulePlan::christoffel(c, n).is_err(), "{c} {n}");
    }
    for (bandlimit, tol) in [
        (-1.0, 0.1),
        (f64::NAN, 0.1),
        (2.1e12, 0.1),
        (1.0, 0.0),
        (1.0, f64::NAN),
    ] {
        assert!(RulePlan::christoffel_for_bandlimit(bandlimit, tol).is_err());
    }
    assert!(RulePlan::christoffel_for_interval(1.0, 1.0, 1.0, 0.1).is_err());
}
