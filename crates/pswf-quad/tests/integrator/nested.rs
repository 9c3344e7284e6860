//! Integrals of several variables.

use std::f64::consts::PI;

use pswf_quad::{Cause, Complex64, Error, Integral, Integrator, Limits, Shortfall};

use crate::support::{INF, assert_right};

type Surface = fn([f64; 2]) -> f64;

fn on_square(
    integrator: &Integrator,
    f: impl FnMut([f64; 2]) -> f64,
    a: f64,
    b: f64,
) -> Result<Integral<f64>, Error> {
    let side = |_: &[f64]| Limits::new(a, b);
    integrator.integrate_nested(f, [&side, &side])
}

fn shortfall(outcome: Result<Integral<f64>, Error>) -> Shortfall {
    match outcome {
        Err(Error::ToleranceNotMet(shortfall)) => *shortfall,
        other => panic!("{other:?}"),
    }
}

#[test]
fn the_tolerance_holds_for_the_whole() {
    let cases: [(Surface, f64, f64, f64); 6] = [
        (|[x, y]| 1.0 / (1.0 - x * y), 0.0, 1.0, PI * PI / 6.0),
        (|[x, y]| 1.0 / (x * y).sqrt(), 0.0, 1.0, 4.0),
        (|[x, y]| 1.0 / x.hypot(y), -1.0, 1.0, 8.0 * 1_f64.asinh()),
        (|[x, y]| (x - y).abs().ln(), 0.0, 1.0, -1.5),
        (
            |[x, y]| (100.0 * x + 110.0 * y).cos(),
            -1.0,
            1.0,
            100_f64.sin() * 110_f64.sin() / 2750.0,
        ),
        (|[x, y]| (-x - y).exp(), 0.0, INF, 1.0),
    ];
    for (f, a, b, exact) in cases {
        assert_right(
            on_square(&Integrator::new().tol(1e-9), f, a, b),
            exact,
            1e-9,
        );
    }
    // Every inner integral is 0, which no share of itself can bound.
    let odd = on_square(
        &Integrator::new().rtol(1e-9),
        |[x, y]| x.exp() * y.sin(),
        -1.0,
        1.0,
    );
    assert_right(odd, 0.0, 1e-11);
}

#[test]
fn limits_may_depend_on_the_outer_variables() {
    let integrator = Integrator::new().tol(1e-9);
    let below = |outer: &[f64]| Limits::new(0.0, 1.0 - outer.iter().sum::<f64>());
    let simplex = integrator.integrate_nested(
        |[x, y, z]| x * y * y * z.powi(3),
        [&below; 3].map(|limits| limits as _),
    );
    assert_right(simplex, 12.0 / 362_880.0, 1e-9);

    let (ray, beyond) = (
        |_: &[f64]| Limits::new(0.0, INF),
        |outer: &[f64]| Limits::new(outer[0], INF),
    );
    assert_right(
        integrator.integrate_nested(|[_, y]| (-y).exp(), [&ray, &beyond]),
        1.0,
        1e-9,
    );

    // The inner principal value is log((1 - x) / x).
    let (unit, across) = (
        |_: &[f64]| Limits::new(0.5, 0.25),
        |outer: &[f64]| Limits::new(0.0, 1.0).poles([outer[0]]),
    );
    let outcome = integrator.integrate_nested(|[x, y]| 1.0 / (y - x), [&unit, &across]);
    assert_right(outcome, 2_f64.ln() - 0.75 * 3_f64.ln(), 1e-9);
}

#[test]
fn values_may_be_complex_and_all_are_counted() {
    let (side, mut calls) = (|_: &[f64]| Limits::new(0.0, 1.0), 0);
    let f = |[x, y]: [f64; 2]| {
        calls += 1;
        Complex64::cis(x + 2.0 * y)
    };
    let found = Integrator::new()
        .integrate_nested(f, [&side, &side])
        .unwrap();
    let exact = -0.5 * (Complex64::cis(1.0) - 1.0) * (Complex64::cis(2.0) - 1.0);
    assert!((found.value - exact).norm() < 1e-12 && found.evaluations == calls);
}

#[test]
fn the_short_chords_of_a_small_disc_are_not_lost() {
    for (u, v) in [(0.3, 0.7), (0.31, -1.2), (0.0, 0.0)] {
        let disc = |[x, y]: [f64; 2]| f64::from((x - u).powi(2) + (y - v).powi(2) < 0.0025);
        assert_right(
            on_square(&Integrator::new().tol(1e-9), disc, -2.0, 2.0),
            0.0025 * PI,
            1e-9,
        );
    }
}

#[test]
fn a_warning_names_the_variable_and_the_place() {
    let inner = shortfall(on_square(
        &Integrator::new(),
        |[x, y]| (1.0 + x) / y,
        0.0,
        1.0,
    ));
    assert_eq!((inner.cause, inner.place), (Cause::Divergence, (0.0, 0.0)));
    assert_eq!(inner.outer.as_ref().map(Vec::len), Some(1));
    assert!(
        inner
            .to_string()
            .contains("at variable 2 = 0, where variable 1 = "),
        "{inner}"
    );

    let outer = shortfall(on_square(
        &Integrator::new(),
        |[x, y]| y / (1.0 - x),
        0.0,
        1.0,
    ));
    assert_eq!((outer.cause, outer.place), (Cause::Divergence, (1.0, 1.0)));
    assert!(outer.to_string().contains("at variable 1 = 1"), "{outer}");
}

#[test]
fn inner_errors_are_part_of_the_estimate() {
    // The outer integrand is a constant, whose own estimate is rounding alone.
    let single = |[_, y]: [f64; 2]| f64::from(y.exp() as f32);
    let missed = shortfall(on_square(&Integrator::new(), single, 0.0, 1.0));
    let error = (missed.value() - 1_f64.exp_m1()).abs();
    assert!(
        missed.cause == Cause::Noise && error <= missed.error_estimate,
        "{missed:?}"
    );
    assert!(missed.error_estimate < 1e-6);
}

#[test]
fn the_cap_holds_for_the_whole() {
    for cap in [2116, 2500, 10_000, 100_000] {
        let mut calls = 0;
        let f = |[x, y]: [f64; 2]| {
            calls += 1;
            (1e4 * x * y).cos()
        };
        let missed = shortfall(on_square(
            &Integrator::new().max_evaluations(cap),
            f,
            0.0,
            1.0,
        ));
        assert!(
            missed.cause == Cause::Evaluations && missed.evaluations == calls && calls <= cap,
            "{missed:?}"
        );
        // Si(1e4) / 1e4.
        assert!(
            (missed.value() - 1.570_89e-4).abs() <= missed.error_estimate,
            "{missed:?}"
        );
    }
}

#[test]
fn bad_input_is_refused() {
    let default = Integrator::new;
    let cases: [(Integrator, Surface, f64, &str); 5] = [
        (
            default().max_evaluations(2115),
            |[x, _]| x,
            1.0,
            "at least 2116",
        ),
        (
            default().points([0.5]),
            |[x, _]| x,
            1.0,
            "limits of their variable",
        ),
        (default(), |[x, _]| x, f64::NAN, "interval"),
        (default(), |[x, _]| (x - 0.5).sqrt(), 1.0, "NaN"),
        (default(), |[_, y]| (y - 0.5).sqrt(), 1.0, "NaN"),
    ];
    for (integrator, f, b, text) in cases {
        let message = on_square(&integrator, f, 0.0, b).unwrap_err().to_string();
        assert!(message.contains(text), "{message}");
    }
    assert!(default().integrate_nested(|[]| 1.0, []).is_err());
}

#[test]
fn a_narrow_ridge_is_followed_far_out() {
    let ridges: [Surface; 2] = [|[x, y]| y - x * x, |[x, y]| y - 3.0 * (2.0 * x).sin()];
    for ridge in ridges {
        let f = |[x, y]: [f64; 2]| 100.0 * (-x * x - 1e4 * ridge([x, y]).powi(2)).exp();
        assert_right(
            on_square(&Integrator::new().rtol(1e-9), f, -INF, INF),
            PI,
            1e-9 * PI,
        );
    }
}

#[test]
fn a_cap_that_runs_out_on_an_infinite_range_is_named() {
    for cap in (0..12).map(|k| 150_000 + 17_000 * k) {
        let integrator = Integrator::new().max_evaluations(cap);
        let outcome = on_square(
            &integrator,
            |[x, y]| (1.0 + x * x + y * y).powi(-2),
            -INF,
            INF,
        );
        let message = outcome.unwrap_err().to_string();
        assert!(message.contains("max_evaluations"), "{message}");
    }
}
