//! Seeded random inputs over every regime. Each call gives an error or keeps its invariants.
//!
//! For a long run, set `PROPTEST_CASES`.

mod support;

use std::f64::consts::FRAC_2_PI;

use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use pswf_quad::{Complex64, Normalization, Orders, Prolate, Quadrature, RulePlan};
use support::{assert_well_formed, worst_error};

fn between(low: f64, high: f64) -> impl Strategy<Value = f64> {
    (low.ln()..high.ln()).prop_map(f64::exp)
}

/// From 0 and the subnormals to `most`, with weight on the switches.
fn any_c(most: f64) -> impl Strategy<Value = f64> {
    prop_oneof![
        1 => prop::sample::select(vec![0.0, 5e-324, 1e-250, 1e-3, most, most.min(2e4)]),
        1 => between(5e-324, 1e-3),
        4 => between(1e-3, 1e3),
        4 => between(10.0, most),
    ]
}

/// Small orders, the switch at 64, the plunge at 2c / pi, and anything up to `most_n`.
fn any_function(most_c: f64, most_n: f64) -> impl Strategy<Value = (f64, usize)> {
    any_c(most_c).prop_flat_map(move |c| {
        let n = prop_oneof![
            0.0..8.0,
            0.0..70.0,
            60.0..68.0,
            (-8.0..8.0).prop_map(move |k| FRAC_2_PI * c + k),
            (-100.0..200.0).prop_map(move |k| FRAC_2_PI * c + k),
            (0.0..2.0).prop_map(move |share| c * share),
            between(1.0, most_n),
        ];
        n.prop_map(move |n| (c, n as usize))
    })
}

/// Points on every scale, and near 1.
fn any_x() -> impl Strategy<Value = f64> {
    prop_oneof![
        0.0..2.0,
        between(1e-8, 1e4),
        between(5e-324, f64::MAX),
        between(1e-17, 1.0).prop_map(|u| 1.0 - u),
        between(1e-17, 1.0).prop_map(|u| 1.0 + u),
        Just(f64::MAX),
    ]
}

fn any_tol() -> impl Strategy<Value = f64> {
    prop_oneof![4 => between(1e-17, 10.0), 1 => between(1e-300, 1e300)]
}

/// A stretch of up to 40 roots, at a share of the way along, with psi' at each.
fn some_roots(psi: &Prolate, first: usize) -> (Vec<f64>, Vec<f64>) {
    let length = (psi.n() - first).min(40);
    let (mut roots, mut slopes) = (vec![0.0; length], vec![0.0; length]);
    psi.fill_roots(first, &mut roots, &mut slopes).unwrap();
    (roots, slopes)
}

proptest! {
    #![proptest_config(ProptestConfig {
        rng_seed: RngSeed::Fixed(1961),
        failure_persistence: None,
        max_shrink_iters: 0,
        ..ProptestConfig::default()
    })]

    #[test]
    fn chi_rises_and_lambda_falls((c, n) in any_function(1e12, 9e12)) {
        let (psi, next) = (Prolate::new(c, n)?, Prolate::new(c, n + 1)?);
        let floor = n as f64 * (n as f64 + 1.0);
        prop_assert!(floor <= psi.chi() && psi.chi() <= (floor + c * c) * (1.0 + 1e-15));
        prop_assert!(psi.chi() < next.chi());
        prop_assert!(psi.ln_lambda_abs() >= next.ln_lambda_abs());
        prop_assert!(psi.ln_lambda_abs().is_finite() || c == 0.0);
        prop_assert!((0.0..=1.0).contains(&psi.mu()) && psi.leakage() <= next.leakage());
    }

    #[test]
    fn roots_are_roots_and_interlace((c, n) in any_function(1e12, 9e12), along in any_x()) {
        let (psi, next) = (Prolate::new(c, n)?, Prolate::new(c, n + 1)?);
        let first = (along.min(1.0) * n.saturating_sub(30) as f64) as usize;
        let ((roots, slopes), (around, _)) = (some_roots(&psi, first), some_roots(&next, first));
        for (j, (&root, &slope)) in roots.iter().zip(&slopes).enumerate().take(39) {
            prop_assert!(around[j] <= root && root <= around[j + 1]);
            prop_assert_eq!(slope > 0.0, (n - first - j) % 2 == 1);
            // Closer to the ends than this, rounding the root moves it by much of a wave.
            if 1.0 - root.abs() > 1e-12 {
                let (value, found) = psi.eval_with_derivative(root);
                prop_assert!((value / slope).abs() <= 3e-16, "{}", value / slope);
                let turn = 3e-16 * (psi.chi() / (1.0 - root.abs())).sqrt();
                prop_assert!((found / slope - 1.0).abs() <= 1e-13 + 3e-16 / (1.0 - root.abs()) + turn * turn);
            } else {
                prop_assert!(n > 1_000_000);
            }
        }
    }

    #[test]
    fn roots_outside_are_sign_changes((c, n) in any_function(1e12, 1e8)) {
        let psi = Prolate::new(c, n)?;
        let roots: Vec<f64> = psi.roots_outside().take(60).collect();
        prop_assert!(roots.is_sorted() && roots.iter().all(|&root| root >= 1.0));
        prop_assert!(c < 1e-290 || (roots.len() == 60 && roots[59].is_finite()));
        for (k, pair) in roots.windows(2).enumerate() {
            if pair[1] - pair[0] > 1e-14 * pair[0] && pair[1].is_finite() {
                prop_assert_eq!(psi.eval(pair[0].midpoint(pair[1])).is_sign_negative(), k % 2 == 0);
            } else {
                prop_assert!(!(1e-290..1e6).contains(&c));
            }
        }
    }

    #[test]
    fn values_are_never_nan_and_have_their_parity(
        (c, n) in any_function(1e12, 9e12),
        normalization in prop::sample::select(Normalization::ALL),
        xs in prop::collection::vec(any_x(), 70),
    ) {
        let Ok(psi) = Prolate::new(c, n)?.normalized(normalization) else {
            prop_assert!(c == 0.0 || n % 2 == 1);
            return Ok(());
        };
        let (sign, mut many) = (if n % 2 == 0 { 1.0 } else { -1.0 }, vec![0.0; xs.len()]);
        psi.eval_many(&xs.iter().map(|x| -x).collect::<Vec<_>>(), &mut many);
        for (&x, mirrored) in xs.iter().zip(many) {
            let (value, slope) = psi.eval_with_derivative(x);
            prop_assert!(!value.is_nan() && !slope.is_nan(), "{x}");
            prop_assert_eq!((value.to_bits(), value), ((sign * mirrored).to_bits(), psi.eval(x)));
        }
        for pair in xs[..6].chunks(2) {
            prop_assert!(!psi.eval_complex(Complex64::new(pair[0], pair[1])).is_nan(), "{pair:?}");
        }
    }

    /// The mean of an entire function over a circle is its value at the centre.
    #[test]
    fn complex_values_have_the_mean_value_property(
        (c, n) in any_function(1e6, 1e6),
        (x, y) in (any_x(), prop_oneof![Just(0.0), between(1e-9, 1e3)]),
    ) {
        let (psi, z) = (Prolate::new(c, n)?, Complex64::new(x, y));
        let p = ((1.0 - z) * (1.0 + z)).norm().max(1.0 / (1.0 + psi.chi() + c * c));
        let rate = 1.0 + c + ((psi.chi() + c * c) / p).sqrt();
        let on_circle = |k| psi.eval_complex(z + Complex64::from_polar(0.3 / rate, k as f64 * std::f64::consts::TAU / 12.0));
        let values: Vec<Complex64> = (0..12).map(on_circle).collect();
        prop_assert!(!values.iter().any(|value| value.is_nan()));
        let size = values.iter().map(|value| value.norm()).fold(0.0, f64::max);
        if (1e-290..1e290).contains(&size) {
            let error = (values.iter().sum::<Complex64>() / 12.0 - psi.eval_complex(z)).norm();
            prop_assert!(error <= size * (1e-12 + 1e-15 * rate * z.norm()), "{}", error / size);
        } else {
            // |ln |psi|| is below this, so no other case may leave the range of doubles.
            prop_assert!(c * (1.0 + y) + (n as f64 + 1.0) * (2.0 + 2.0 * z.norm()).ln() > 600.0);
        }
    }

    #[test]
    fn rules_are_well_formed_and_within_their_estimate((c, n) in any_function(3e3, 3e3)) {
        let rule = Quadrature::new(c, n + 1)?;
        assert_well_formed(&rule);
        let error = worst_error(&rule, 2.0 * c);
        prop_assert!(error <= rule.error_estimate(), "{error:e}");
    }

    #[test]
    fn plans_of_any_size_are_ordered((c, n) in any_function(1e12, 9e12), along in any_x()) {
        match RulePlan::new(c, n + 1) {
            Err(error) => prop_assert!(n > 100_000_000 && error.to_string().contains("rounds to 1")),
            Ok(plan) => {
                let length = plan.len().min(50);
                let (mut nodes, mut weights) = (vec![0.0; length], vec![0.0; length]);
                plan.fill((along.min(1.0) * (plan.len() - length) as f64) as usize, &mut nodes, &mut weights)?;
                prop_assert!(nodes.is_sorted_by(|x, y| x < y) && nodes.iter().all(|x| x.abs() < 1.0));
                prop_assert!(weights.iter().all(|&w| w > 0.0 && w <= 2.0));
            }
        }
    }

    #[test]
    fn rules_on_any_interval_meet_their_estimate(
        band in any_c(5e3),
        length in prop_oneof![between(1e-3, 1e3), between(1e-310, 1e307)],
        offset in prop_oneof![Just(-0.5), Just(0.0), between(1e-3, 1e17)],
        relative_tol in any_tol(),
    ) {
        let (a, bandlimit, tol) = (offset * length, 2.0 * band / length, relative_tol * length);
        match Quadrature::for_interval(a, a + length, bandlimit, tol) {
            Err(_) => prop_assert!(offset > 1e7 || ![length, tol].iter().all(|x| (1e-295..1e299).contains(x))),
            Ok(rule) => {
                assert_well_formed(&rule);
                let (error, estimate) = (worst_error(&rule, bandlimit), rule.error_estimate());
                prop_assert!(error <= estimate, "{error:e} {estimate:e} {}", rule.len());
                let floor = 1.1e-15 * length * (2.0 + band.sqrt()) * (1.0 + offset.abs());
                prop_assert!(estimate <= tol.max(floor) || offset > 1e4);
            }
        }
    }

    #[test]
    fn orders_are_the_least_that_meet_the_tolerance(c in any_c(1e12), tol in any_tol()) {
        let orders = Orders::new(c, tol)?;
        let ln_lambda = |n| Prolate::new(c, n).unwrap().ln_lambda_abs();
        prop_assert!(ln_lambda(orders.n1) < tol.ln());
        prop_assert!(orders.n1 == 0 || ln_lambda(orders.n1 - 1) >= tol.ln());
        for proven in [orders.n3, orders.n4].into_iter().flatten() {
            prop_assert!(orders.n1 <= orders.n2.unwrap() && orders.n2.unwrap() <= proven + 1);
        }
    }
}
