//! Expansions of functions that are not smooth.

mod dense_support;

use std::f64::consts::PI;

use dense_support::largest;
use gauss_quad::GaussLegendre;
use pswf_quad::{Basis, Complex64, Error};

/// The integrals of (x - start)^power psi_k(x) over [start, 1], for a multiple of 1/4 above -1.
/// With x - start going like s^4, the integrand is smooth.
fn exact(basis: &Basis, start: f64, power: f64) -> Vec<f64> {
    let (rule, length) = (GaussLegendre::new(150.try_into().unwrap()), 1.0 - start);
    let integral = |psi: &pswf_quad::Prolate| {
        let term = |s: f64| s.powf(4.0 * power + 3.0) * psi.eval(start + length * s.powi(4));
        4.0 * length.powf(power + 1.0) * rule.integrate(0.0, 1.0, term)
    };
    basis.functions().iter().map(integral).collect()
}

fn one_sided(start: f64, power: f64) -> impl Fn(f64) -> f64 {
    move |x| {
        if x > start {
            (x - start).powf(power)
        } else {
            0.0
        }
    }
}

fn distance(found: &[f64], exact: &[f64]) -> f64 {
    largest(found.iter().zip(exact).map(|(a, b)| a - b))
}

/// Points all over the interval, and ever closer to 0, to the ends and to one of the first samples.
fn positions(basis: &Basis) -> Vec<f64> {
    let mut samples = Vec::new();
    let record = |x: f64| {
        samples.push(x);
        1.0
    };
    basis.expand(record, 1e-3).unwrap();
    samples.sort_by(f64::total_cmp);
    assert!(largest(samples.windows(2).map(|pair| pair[1] - pair[0])) < 0.013);
    let special = [-1.0, 0.0, 1.0, samples[samples.len() / 3]];
    let offsets = [0.0, 1e-15, 1e-11, 1e-7, 2e-5, 1e-4, 1e-3];
    let near = special
        .iter()
        .flat_map(|x| offsets.iter().flat_map(move |d| [x - d, x + d]));
    let spread = (0..40).map(|k| f64::from(k).cos());
    near.chain(spread).filter(|x| x.abs() <= 1.0).collect()
}

#[test]
fn a_step_on_which_two_symmetric_rules_agree_is_right() {
    let basis = Basis::new(10.0, 1).unwrap();
    let found = basis.expand(one_sided(0.02, 0.0), 1e-13).unwrap();
    assert!((found[0] - 0.497504).abs() < 1e-6);
    assert!(distance(&found, &exact(&basis, 0.02, 0.0)) < 1e-13);
}

#[test]
fn steps_cusps_and_kinks_meet_the_tolerance_anywhere() {
    for (c, n) in [(10.0, 1), (20.0, 16)] {
        let basis = Basis::new(c, n).unwrap();
        for start in positions(&basis) {
            for power in [0.0, 0.5, 1.0] {
                let (f, exact) = (one_sided(start, power), exact(&basis, start, power));
                for tol in [1e-6, 1e-13] {
                    let error = distance(&basis.expand(&f, tol).unwrap(), &exact);
                    assert!(error <= tol, "{c} {start} {power} {tol:e}: {error:e}");
                }
            }
        }
    }
}

#[test]
fn a_small_imaginary_step_on_a_wave_is_found() {
    let basis = Basis::new(20.0, 16).unwrap();
    for start in positions(&basis).into_iter().step_by(3) {
        let step = one_sided(start, 0.0);
        let f = |x: f64| Complex64::new((90.0 * x).cos(), 1e-9 * step(x));
        let found = basis.expand(f, 1e-12).unwrap();
        let heights: Vec<f64> = found.iter().map(|a| a.im * 1e9).collect();
        assert!(
            distance(&heights, &exact(&basis, start, 0.0)) < 1e-3,
            "{start}"
        );
    }
}

#[test]
fn a_jump_that_vanishes_at_the_end_is_found() {
    let (basis, width) = (Basis::new(0.0, 1).unwrap(), 2_f64.powi(-16));
    let f = |x: f64| (1.0 - x) * f64::from(x > 1.0 - width);
    let exact = 0.5 * width * width * 0.5_f64.sqrt();
    assert!((basis.expand(f, 1e-14).unwrap()[0] - exact).abs() < 1e-14);
}

#[test]
fn functions_with_known_means_have_them() {
    // The Taylor series of (1 - cos x) / x^2, integrated term by term.
    let terms = (0..10).scan(-1.0, |term, k| {
        *term /= -f64::from((2 * k + 1) * (2 * k + 2));
        Some(*term / f64::from(2 * k + 1))
    });
    type Case = (fn(f64) -> f64, f64, f64);
    let cases: [Case; 9] = [
        (|x| (64.0 * x + 0.01).floor(), -0.49, 1e-11),
        (|x| f64::from((x - 0.1).abs() < 0.007), 0.007, 1e-300),
        (|x| (x - 0.3) / (x - 0.3).abs(), -0.3, 1e-300),
        (|x| (1.0 - x * x).sqrt(), 0.25 * PI, 1e-14),
        (|x| 1.0 / (1.0 - x * x).sqrt(), 0.5 * PI, 3e-6),
        (|x| x.abs().ln(), -1.0, 1e-13),
        (|x| (1.0 - x.cos()) / (x * x), terms.sum(), 1e-12),
        (|x| (1e4 * x).cos(), 1e4_f64.sin() / 1e4, 1e-14),
        (|x| f64::from(x.cos() as f32), 1_f64.sin(), 1e-9),
    ];
    let basis = Basis::new(0.0, 1).unwrap();
    for (index, (f, mean, tol)) in cases.into_iter().enumerate() {
        let error = basis.expand(f, tol).unwrap()[0] - mean * 2_f64.sqrt();
        assert!(error.abs() <= tol.max(2e-15), "{index}: {error:e}");
    }
}

#[test]
fn singularities_meet_the_tolerance() {
    let basis = Basis::new(3.0, 2).unwrap();
    for (start, tol) in [(0.0, 1e-12), (0.3, 1e-5), (0.3, 1e-10), (-1.0, 1e-10)] {
        for power in [-0.25, -0.5, -0.75] {
            let found = basis.expand(one_sided(start, power), tol).unwrap();
            let error = distance(&found, &exact(&basis, start, power));
            assert!(error <= tol, "{start} {power} {tol:e}: {error:e}");
        }
    }
    let basis = Basis::new(0.0, 1).unwrap();
    for (level, height, tol) in [(0.0, 1.0, 1e-12), (1.0, 1e-9, 2e-9), (1.0, 1e-12, 1e-12)] {
        for power in [-0.75, -0.9] {
            let found = basis.expand(|x| level + height * x.abs().powf(power), tol);
            let exact = 2_f64.sqrt() * (level + height / (1.0 + power));
            assert!((found.unwrap()[0] - exact).abs() <= tol, "{height} {power}");
        }
    }
}

#[test]
fn a_tolerance_below_rounding_is_met_as_far_as_doubles_can() {
    let basis = Basis::new(0.0, 1).unwrap();
    for start in [0.999_999, 0.3, -0.999_999_999] {
        let found = basis.expand(one_sided(start, 0.0), 1e-16).unwrap()[0];
        assert!(
            (found * 2_f64.sqrt() - (1.0 - start)).abs() < 1e-15,
            "{start}"
        );
    }
}

#[test]
fn what_doubles_cannot_integrate_is_an_error() {
    let basis = Basis::new(3.0, 2).unwrap();
    let outcome = basis.expand(one_sided(0.3, -1.0), 1e-2);
    assert!(matches!(outcome, Err(Error::NoConvergence(_))));
    // Its power changes all the way down, and 1e-4 of it lies between two doubles.
    let drifting = |x: f64| one_sided(0.3, -0.75)(x) * (x - 0.3).abs().ln();
    assert!(matches!(
        basis.expand(drifting, 1e-5),
        Err(Error::NoConvergence(_))
    ));
    let noise = |x: f64| (x.to_bits() % 7) as f64;
    let outcome = basis.expand(noise, 1e-9);
    assert!(matches!(outcome, Err(Error::NoConvergence(_))));
}
