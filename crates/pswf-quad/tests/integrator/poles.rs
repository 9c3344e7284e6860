//! Cauchy's principal values.

use std::f64::consts::{E, FRAC_PI_2, PI};

use pswf_quad::{Cause, Complex64, Integrator};

use crate::support::{Case, Draws, Function, INF, assert_right, cases, shortfall};

#[test]
fn principal_values_are_found_with_no_call_at_a_pole() {
    let cases: [(Case, &[f64]); 9] = [
        // 2 Si(1), and exp(0.3) (Ei(1.7) - Ei(-1.3)).
        (
            (|x| (1.0 + x.sin()) / x, -1.0, 1.0, 1.892_166_140_734_366),
            &[0.0],
        ),
        (
            (|x| x.exp() / (x - 0.3), -1.0, 2.0, 5.475_586_379_977_572),
            &[0.3],
        ),
        ((|x| 1.0 / (x - 1e-6), 0.0, 1.0, 999_999_f64.ln()), &[1e-6]),
        (
            (|x| 1.0 / (x - 1.0), 3.0, 0.0, -2_f64.ln()),
            &[1.0, 1.0, 7.0],
        ),
        // Its pole is no double.
        ((f64::tan, 0.0, 2.0, -(-2_f64.cos()).ln()), &[FRAC_PI_2]),
        // It has no pole at all.
        ((f64::exp, 0.0, 1.0, E - 1.0), &[0.5]),
        (
            (
                |x| x.cos() / (x * x - 4.0),
                -INF,
                INF,
                -FRAC_PI_2 * 2_f64.sin(),
            ),
            &[2.0, -2.0],
        ),
        ((|x| 1.0 / (x.sqrt() * (1.0 - x)), 0.0, INF, 0.0), &[1.0]),
        ((|x| x.powf(-0.75) / (1.0 - x), 0.0, INF, PI), &[1.0]),
    ];
    for ((f, a, b, exact), poles) in cases {
        let f = |x: f64| {
            assert!(!poles.contains(&x));
            f(x)
        };
        let integrator = Integrator::new().tol(1e-10).poles(poles.iter().copied());
        assert_right(integrator.integrate(f, a, b), exact, 1e-10);
    }
}

#[test]
fn the_hilbert_transform_of_a_random_wave_or_peak_is_right() {
    let mut draws = Draws(1927);
    for _ in 0..cases(40) {
        let (pole, w) = (draws.between(-5.0, 5.0), draws.decades(-1.0, 2.0));
        let tol = draws.decades(-10.0, -4.0);
        // Both are analytic above the axis, so each gives i pi times its value at the pole.
        let (wave, peak) = (
            |x: f64| Complex64::cis(w * x),
            |x: f64| 1.0 / Complex64::new(x, w),
        );
        for g in [&wave as &dyn Fn(f64) -> Complex64, &peak] {
            let outcome = Integrator::new().tol(tol).poles([pole]).integrate(
                |x| g(x) / (x - pole),
                -INF,
                INF,
            );
            let found = outcome.unwrap_or_else(|error| panic!("{pole} {w} {tol:e}: {error}"));
            let error = (found.value - PI * Complex64::I * g(pole)).norm();
            assert!(error <= tol, "{pole} {w} {tol:e}: {error:e}");
        }
    }
}

#[test]
fn where_there_is_no_principal_value_that_is_said() {
    let integrator = Integrator::new().poles([0.0]);
    let cases: [Function; 3] = [
        |x| 1.0 / (x * x),
        |x| 1.0 / x.abs(),
        |x| (1.0 + f64::from(x > 0.0)) / x,
    ];
    for f in cases {
        let missed = shortfall(&integrator, f, -1.0, 2.0);
        assert_eq!(
            (missed.cause, missed.place),
            (Cause::Divergence, (0.0, 0.0))
        );
        assert!(missed.to_string().contains("no principal value"));
    }
    let at_an_end = shortfall(&integrator, |x| 1.0 / x, 0.0, 1.0);
    assert_eq!(at_an_end.cause, Cause::Divergence);
}

#[test]
fn the_warning_for_a_pole_that_was_not_named_points_to_poles() {
    for b in [5.0, INF] {
        let f = |x: f64| 1.0 / ((x - 1.0) * (x - 3.0));
        let missed = shortfall(&Integrator::new().poles([1.0]), f, 0.0, b);
        assert_eq!(
            (missed.cause, missed.place),
            (Cause::Divergence, (3.0, 3.0))
        );
        assert!(missed.to_string().contains("`poles`"));
    }
}
