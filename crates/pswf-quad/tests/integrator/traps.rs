//! Ordinary functions on a finite interval, on which it is easy to be wrong in silence, or to blame f.

use std::f64::consts::{FRAC_PI_2, LN_2, PI};

use pswf_quad::{Cause, Complex64, Integrator, integrate};

use crate::support::{
    Case, Function, INF, assert_all_right_or_told, assert_all_within, assert_right, shortfall,
};

#[test]
fn mass_in_a_small_part_of_the_interval_is_found() {
    let cases: [Case; 4] = [
        (|x| f64::from(x % 1.0 < 0.1), 0.0, 22.0, 2.2),
        (|x| (x * x).max(1.0), -25.0, 25.0, 10_418.0),
        (|x| 1.0 + (-x * x).exp(), -150.0, 150.0, 300.0 + PI.sqrt()),
        (|x| (-x).exp(), 0.0, 1e30, 1.0),
    ];
    for (f, a, b, exact) in cases {
        assert_right(integrate(f, a, b), exact, 2e-12 * exact);
    }
    // pi (H_1(1) - Y_1(1)) / 2 - 1, with Struve's H. The formula is noisy where it is all but 0.
    let cancelling = |x: f64| (-x).exp() * ((x * x + 1.0).sqrt() - x);
    let outcome = Integrator::new().tol(1e-10).integrate(cancelling, 0.0, 1e5);
    assert_right(outcome, 0.538_862_284_875_085_6, 1e-10);
    let outcome = Integrator::new()
        .tol(1e-3)
        .integrate(|x| x.abs().powf(-0.5), -1.27e-5, 1.0);
    assert_right(outcome, 2.0 + 2.0 * 1.27e-5_f64.sqrt(), 1e-3);
}

#[test]
fn an_integral_near_the_largest_double_is_not_refused() {
    let exact = 708_f64.exp();
    assert_right(integrate(f64::exp, 0.0, 708.0), exact, 2e-12 * exact);
}

#[test]
fn an_end_that_oscillates_in_log_x_is_integrated() {
    for rtol in [1e-4, 1e-8, 1e-11] {
        assert_all_within(rtol, &[(|x| x.ln().cos() / x.sqrt(), 0.0, 1.0, 0.4)]);
    }
}

/// The integrand of Lewis's formula for a call in Heston's model, a year out and struck at 1.1.
fn heston(u: f64) -> f64 {
    let (reversion, variance, volatility, correlation) = (1.5, 0.04, 0.5, -0.7);
    let (i, z, square) = (
        Complex64::I,
        Complex64::new(u, -0.5),
        volatility * volatility,
    );
    let b = reversion - i * correlation * volatility * z;
    let d = (b * b + square * z * (z + i)).sqrt();
    let (g, decay) = ((b - d) / (b + d), (-d).exp());
    let drift = reversion * (b - d - 2.0 * ((1.0 - g * decay) / (1.0 - g)).ln());
    let start = (b - d) * (1.0 - decay) / (1.0 - g * decay);
    (variance / square * (drift + start) - i * u * 1.1_f64.ln())
        .exp()
        .re
        / (u * u + 0.25)
}

#[test]
fn hestons_price_is_not_blamed() {
    // From mpmath's `quad` at 25 digits. Less than 1e-16 lies beyond 200.
    let exact = 2.917_371_532_344_495;
    for b in [200.0, 1e3, 1e5, INF] {
        assert_right(integrate(heston, 0.0, b), exact, 4e-12);
    }
}

#[test]
fn the_band_limit_is_that_of_f_and_not_of_its_rounding() {
    // The scattering of a cylinder at an angle to its axis. Its band limit is the diagonal, 402.
    let (length, diameter) = (400.0_f64, 40.0);
    let f = |angle: f64| {
        let (across, along) = (0.5 * diameter * angle.sin(), 0.5 * length * angle.cos());
        (2.0 * libm::j1(across) / across * along.sin() / along).powi(2) * angle.sin()
    };
    let found = integrate(f, 0.0, FRAC_PI_2).unwrap();
    let share = found.bandlimit().unwrap() / length.hypot(diameter);
    assert!(
        0.9 < share && share < 1.3 && found.evaluations < 1500,
        "{found:?}"
    );
}

#[test]
fn each_entry_of_an_array_has_its_own_estimate() {
    let f = |x: f64| [1e20 * x.exp(), 1e-20 * x.sqrt(), 0.0, (200.0 * x).cos()];
    let exact = [
        1e20 * 1_f64.exp_m1(),
        2e-20 / 3.0,
        0.0,
        200_f64.sin() / 200.0,
    ];
    let found = integrate(f, 0.0, 1.0).unwrap();
    assert_eq!(found.entry_estimates.len(), 4);
    assert_eq!(found.error_estimate, found.entry_estimates[0]);
    for (k, size) in [2e20, 1e-20, 0.0, 1.0].into_iter().enumerate() {
        let (error, estimate) = ((found.value[k] - exact[k]).abs(), found.entry_estimates[k]);
        assert!(
            error <= estimate + 4e-16 * size && estimate <= 1e-12 * size,
            "{k}: {found:?}"
        );
    }
    let complex = integrate(|x| [Complex64::cis(x); 3], 0.0, 1.0).unwrap();
    assert_eq!(complex.entry_estimates.len(), 3);

    let found = Integrator::new()
        .best_effort()
        .integrate(|x| [1.0 / x, x.sqrt()], 0.0, 1.0)
        .unwrap();
    assert!(
        found.entry_estimates[0] == INF && found.entry_estimates[1] < 1e-12,
        "{found:?}"
    );
    assert!((found.value[1] - 2.0 / 3.0).abs() < 1e-12);
}

#[test]
fn what_diverges_is_said_to() {
    let cases: [(Function, f64); 4] = [
        (|x| 1.0 / x, 0.0),
        (|x| x.exp() / (1.0 - x), 1.0),
        (|x| 1.0 / (x - 0.3), 0.3),
        (|x| (x - 0.5).powi(-2), 0.5),
    ];
    for (f, place) in cases {
        let missed = shortfall(&Integrator::new(), f, 0.0, 1.0);
        assert_eq!(
            (missed.cause, missed.place),
            (Cause::Divergence, (place, place))
        );
    }
}

#[test]
fn a_power_below_minus_1_at_0_is_said_to_diverge() {
    let cases: [Function; 3] = [|x| x.powf(-1.1), |x| x.powi(-2), |x| x.sin().powi(-3)];
    for f in cases {
        let missed = shortfall(&Integrator::new(), f, 0.0, 1.0);
        assert_eq!(
            (missed.cause, missed.place),
            (Cause::Divergence, (0.0, 0.0))
        );
    }
}

#[test]
fn what_converges_is_not_said_to_diverge() {
    let cases: [Case; 9] = [
        (|x| x.powf(-0.99), 0.0, 1.0, 100.0),
        (|x| x.powf(-0.999), 0.0, 1.0, 1000.0),
        (|x| (1.0 - x).powf(-0.99), 0.0, 1.0, 100.0),
        (|x| x.powf(-0.9) * x.ln(), 0.0, 1.0, -100.0),
        (|x| (1.0 - x).powf(-0.9) * (1.0 - x).ln(), 0.0, 1.0, -100.0),
        (
            |x| (5.0 * x.ln()).cos() * x.powf(-0.75),
            0.0,
            1.0,
            0.25 / 25.0625,
        ),
        (|x| 1.0 / (x + 1e-100), 0.0, 1.0, 1e100_f64.ln()),
        (
            |x| 1e-9 / ((x - 0.3).powi(2) + 1e-18),
            0.0,
            1.0,
            PI - 1e-9 / 0.21,
        ),
        (|x| 1.0 / (x * x.ln().powi(2)), 0.0, 0.5, 1.0 / LN_2),
    ];
    for rtol in [1e-4, 1e-10] {
        assert_all_right_or_told(rtol, &cases);
    }
}
