//! Rules with a weight.

use std::f64::consts::PI;

use proptest::prelude::*;
use pswf_quad::WeightedQuadrature;

use crate::exact::sinc;
use crate::{any_band, any_share, between, config, name_in};

/// Gamma(v + 1) J_v(z) / (z / 2)^v by its series, while no term is above 2.
fn by_series(v: f64, z: f64) -> f64 {
    let step = |sum: f64, k: f64| 1.0 - 0.25 * z * z / (k * (k + v)) * sum;
    (1..40).rev().map(f64::from).fold(1.0, step)
}

/// The same for a whole order.
fn mean_wave(v: i32, z: f64) -> f64 {
    match z * z < 4.0 * f64::from(v + 1) {
        true => by_series(v.into(), z),
        false => (1..=v).fold(libm::jn(v, z), |mean, k| mean * f64::from(2 * k) / z),
    }
}

/// Holds `rule` on `wave` to `size` times `mean`, all over its band and closely at the top.
fn check(
    rule: &WeightedQuadrature,
    (size, share): (f64, Option<f64>),
    wave: impl Fn(f64) -> f64,
    mean: impl Fn(f64) -> f64,
) -> Result<(), TestCaseError> {
    let (band, nodes) = (rule.bandlimit(), rule.nodes());
    prop_assert!(nodes.is_sorted_by(|a, b| a < b) && nodes.iter().all(|x| x.abs() < 1.0));
    prop_assert!(rule.weights().iter().all(|&weight| weight > 0.0));
    for j in (0..300).map(f64::from) {
        for w in [band * j / 300.0, band - band.min(8.0) * (j / 300.0).powi(2)] {
            let error = (rule.integrate(|x| wave(w * x)) - size * mean(w)).abs();
            prop_assert!(
                error <= rule.error_estimate(),
                "{w} {error} {}",
                rule.error_estimate()
            );
        }
    }
    let most = size * share.unwrap_or(1e-12).max(1e-14 + 1e-15 * band);
    prop_assert!(
        rule.error_estimate() <= most,
        "{}",
        rule.error_estimate() / size
    );
    Ok(())
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn half_odd_powers_give_bessel_functions(v in 0..30, band in any_band(600.0), share in any_share()) {
        let size = (1..=v).fold(PI, |size, k| size * (1.0 - 0.5 / f64::from(k)));
        let tol = share.map(|share| share * size);
        let rule = WeightedQuadrature::gegenbauer(f64::from(v) - 0.5, band, tol).unwrap();
        prop_assert!(rule.iter().zip(rule.iter().rev()).all(|(p, q)| p == (-q.0, q.1)));
        check(&rule, (size, share), f64::cos, |w| mean_wave(v, w))?;
    }

    #[test]
    fn any_power_gives_the_series(above in between(1e-12, 1e9), width in 0.0..2.0, share in any_share()) {
        let (alpha, band) = (above - 1.0, width * (above + 0.5_f64).sqrt());
        let size = WeightedQuadrature::gegenbauer(alpha, 0.0, None).unwrap().weights()[0];
        let ln_ratio = libm::lgamma(alpha + 1.0) - libm::lgamma(alpha + 1.5);
        prop_assert!((size / PI.sqrt() / ln_ratio.exp() - 1.0).abs() < 1e-14 * (2.0 + above));
        let rule = WeightedQuadrature::gegenbauer(alpha, band, share.map(|share| share * size)).unwrap();
        check(&rule, (size, share), f64::cos, |w| by_series(alpha + 0.5, w))?;
    }

    #[test]
    fn even_dimensions_give_bessel_functions(v in 0..12, band in any_band(300.0), share in any_share()) {
        let (dim, size) = (2 * v as usize + 2, 0.5 / f64::from(v + 1));
        let rule = WeightedQuadrature::radial(dim, band, share.map(|share| share * size)).unwrap();
        prop_assert!(rule.nodes()[0] > 0.0);
        check(&rule, (size, share), |z| mean_wave(v, z), |w| mean_wave(v + 1, w))?;
    }

    #[test]
    fn one_and_three_dimensions_give_sines(band in any_band(2000.0), share in any_share()) {
        let rule = WeightedQuadrature::radial(1, band, share).unwrap();
        check(&rule, (1.0, share), f64::cos, sinc)?;
        let rule = WeightedQuadrature::radial(3, band, share.map(|share| share / 3.0)).unwrap();
        check(&rule, (1.0 / 3.0, share), sinc, |w| match w {
            ..3.0 => by_series(1.5, w),
            _ => 3.0 * (sinc(w) - w.cos()) / (w * w),
        })?;
    }
}

#[test]
fn a_steep_weight_takes_only_the_nodes_that_matter() {
    let (alpha, v) = (1e6, 1e6 + 1.5);
    let rule = WeightedQuadrature::gegenbauer(alpha, 2e4, None).unwrap();
    assert!(rule.len() < 70, "{rule:?}");
    // The size and the logarithm of the mean, by their series in 1 / alpha.
    let size = (PI / (alpha + 0.75)).sqrt() * (1.0 - 1.0 / (64.0 * alpha * alpha));
    let bell = |x: f64| (-x * (1.0 + x / (v + 1.0) * (0.5 + 2.0 * x / (3.0 * v)))).exp();
    check(&rule, (size, None), f64::cos, |w| bell(0.25 * w * w / v)).unwrap();
}

#[test]
fn the_steepest_weights_are_bells() {
    for alpha in [0.99e15, 1.01e15, 1e18, 1e22, f64::MAX] {
        let rule = WeightedQuadrature::gegenbauer(alpha, 6e6, None).unwrap();
        let bell = |w: f64| (-0.25 * w * w / alpha).exp();
        check(&rule, (PI.sqrt() / alpha.sqrt(), None), f64::cos, bell).unwrap();
    }
}

#[test]
fn bad_input_is_refused_by_name() {
    for alpha in [-1.0, f64::NAN, f64::INFINITY] {
        assert_eq!(
            name_in(WeightedQuadrature::gegenbauer(alpha, 1.0, None)),
            "alpha"
        );
    }
    for dim in [0, usize::MAX] {
        assert_eq!(name_in(WeightedQuadrature::radial(dim, 1.0, None)), "dim");
    }
    for band in [-1.0, f64::NAN, 1.3e7] {
        assert_eq!(
            name_in(WeightedQuadrature::radial(2, band, None)),
            "bandlimit"
        );
        assert_eq!(
            name_in(WeightedQuadrature::gegenbauer(0.5, band, None)),
            "bandlimit"
        );
    }
    assert_eq!(name_in(WeightedQuadrature::radial(2, 1.0, 0.0)), "tol");
}
