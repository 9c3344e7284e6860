//! Missed tolerances, their causes, and bad input.

use std::f64::consts::E;

use pswf_quad::{Cause, Integrator};

use crate::support::{Function, shortfall};

#[test]
fn a_missed_tolerance_has_its_cause_its_place_and_the_best_value() {
    let default = Integrator::new();
    for (pole, power) in [(0.0, -1.0), (0.3, -1.0), (1.0, -2.0)] {
        let missed = shortfall(&default, |x| (x - pole).abs().powf(power), 0.0, 1.0);
        assert_eq!(
            (missed.cause, missed.place),
            (Cause::Divergence, (pole, pole))
        );
        assert!(missed.error_estimate.is_infinite() && missed.evaluations < 1000);
    }
    let missed = shortfall(&default, |x| (1.0 - x).ln() / (1.0 - x).sqrt(), 0.0, 1.0);
    assert_eq!(
        (missed.cause, missed.place),
        (Cause::Singularity, (1.0, 1.0))
    );
    assert!((missed.value() + 4.0).abs() <= missed.error_estimate && missed.error_estimate < 1e-5);

    let single = |x: f64| f64::from((1000.0 * x).cos() as f32);
    let missed = shortfall(&default, single, 0.0, 1.0);
    assert!(
        missed.cause == Cause::Noise && missed.evaluations < 3000 && missed.error_estimate < 1e-8
    );
    assert!((missed.value() - 1000_f64.sin() / 1000.0).abs() <= missed.error_estimate);

    let missed = shortfall(&Integrator::new().tol(1e-20), f64::exp, 0.0, 1.0);
    assert!(missed.cause == Cause::Rounding && (missed.value() - (E - 1.0)).abs() < 1e-15);
    assert!(missed.to_string().contains("where 1.0e-20 is allowed"));
}

#[test]
fn noise_is_averaged_out_where_that_is_cheap() {
    let found = Integrator::new()
        .tol(2e-9)
        .integrate(|x| f64::from(x.cos() as f32), 0.0, 1.0)
        .unwrap();
    assert!((found.value - 1_f64.sin()).abs() < 2e-9);
}

#[test]
fn the_cap_is_never_passed() {
    for cap in [46, 47, 100, 120, 500, 1234, 20_000] {
        let mut calls = 0;
        let f = |x: f64| {
            calls += 1;
            (1.0 / x).sin()
        };
        let missed = shortfall(&Integrator::new().max_evaluations(cap), f, 0.0, 1.0);
        assert!(missed.cause == Cause::Evaluations && missed.evaluations == calls && calls <= cap);
        // sin(1) - Ci(1).
        assert!(
            (missed.value() - 0.504_067_061_906_928_4).abs() <= missed.error_estimate,
            "{cap}"
        );
    }
}

#[test]
fn bad_input_is_refused() {
    let default = Integrator::new;
    let cases: [(Integrator, Function, f64, &str); 11] = [
        (default().poles([f64::NAN]), f64::exp, 1.0, "poles = NaN"),
        (default(), f64::exp, f64::NAN, "interval = [0, NaN]"),
        (default(), f64::exp, 5e-324, "hold a double"),
        (default().tol(-1.0), f64::exp, 1.0, "tol = -1"),
        (default().rtol(0.0), f64::exp, 1.0, "rtol = 0"),
        (
            default().bandlimit(f64::NAN),
            f64::exp,
            1.0,
            "bandlimit = NaN",
        ),
        (default().points([f64::NAN]), f64::exp, 1.0, "points = NaN"),
        (default().max_evaluations(45), f64::exp, 1.0, "at least 46"),
        (default(), |x| (x - 1e-4).sqrt(), 1.0, "f(x) = NaN at x = "),
        (
            default(),
            |x| 1.0 / f64::from(x < 0.5),
            1.0,
            "f(x) = inf at x = ",
        ),
        (default(), |_| f64::MAX, 4.0, "the integral of |f| = inf"),
    ];
    for (integrator, f, b, text) in cases {
        let message = integrator.integrate(f, 0.0, b).unwrap_err().to_string();
        assert!(message.contains(text), "{message}");
    }
}
