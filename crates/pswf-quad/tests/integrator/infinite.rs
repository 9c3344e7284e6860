//! Infinite ranges, against integrals that are known in closed form.

use std::f64::consts::{E, FRAC_PI_2, LN_2, PI};

use libm::{j0, j1};
use pswf_quad::{Cause, Complex64, Integrator, integrate};

use crate::support::{
    Case, Function, INF, assert_all_right_or_told, assert_all_within, assert_right, shortfall,
};

/// Euler's constant.
const GAMMA: f64 = 0.577_215_664_901_532_9;

#[test]
fn tails_of_each_kind_are_integrated() {
    let cases: [Case; 4] = [
        (|x| (-x * x).exp(), -INF, INF, PI.sqrt()),
        (|x| 1.0 / (1.0 + x * x), -INF, 0.0, FRAC_PI_2),
        (|x| x.powf(-1.25), 1.0, INF, 4.0),
        (|x| x.sin() / x, 0.0, INF, FRAC_PI_2),
    ];
    assert_all_within(1e-10, &cases);
}

#[test]
fn smooth_tails_are_integrated() {
    let cases: [Case; 9] = [
        (f64::exp, -INF, 0.0, 1.0),
        (|x| 1.0 / x.cosh(), -INF, INF, PI),
        (|x| x.powf(-1.1), 1.0, INF, 10.0),
        (|x| (-x).exp() * x.ln(), 0.0, INF, -GAMMA),
        (|x| x.ln() / (1.0 + x * x).powi(2), 0.0, INF, -0.25 * PI),
        (|x| x * x / (1.0 + x.powi(4)), -INF, INF, PI / 2_f64.sqrt()),
        (|x| (-(x - 3.0).abs()).exp(), -INF, INF, 2.0),
        (|x| f64::from(x < 3.0), 0.0, INF, 3.0),
        (|x| 1.0 / (1.0 + x * x), -1e4, INF, PI - 1e-4_f64.atan()),
    ];
    for rtol in [1e-4, 1e-10] {
        assert_all_within(rtol, &cases);
    }
    assert_eq!(integrate(|_| 0.0, -INF, INF).unwrap().value, 0.0);
}

#[test]
fn waves_are_integrated_with_no_frequency_named() {
    let cases: [Case; 10] = [
        (j0, 0.0, INF, 1.0),
        (|x| x.cos() / (1.0 + x * x), 0.0, INF, FRAC_PI_2 / E),
        (|x| x * x.sin() / (1.0 + x * x), -INF, INF, PI / E),
        (|x| x.sin() / x.sqrt(), 0.0, INF, FRAC_PI_2.sqrt()),
        (|x| (x * x).sin(), -INF, INF, FRAC_PI_2.sqrt()),
        (|x| (x.sin() / x).powi(2), 0.0, INF, FRAC_PI_2),
        (|x| x.ln() * x.sin() / x, 0.0, INF, -FRAC_PI_2 * GAMMA),
        (|x| j1(x).powi(2) / x, 0.0, INF, 0.5),
        (|x| j0(x) * j1(1.125 * x), 0.0, INF, 1.0 / 1.125),
        (|x| x * j0(2.0 * x) / x.hypot(1.0), 0.0, INF, 0.5 / (E * E)),
    ];
    for rtol in [1e-4, 1e-9] {
        assert_all_within(rtol, &cases);
    }
}

#[test]
fn a_wave_that_slows_down_is_integrated() {
    for rtol in [1e-4, 1e-9] {
        assert_all_within(rtol, &[(|x| x.sqrt().sin() / x, 0.0, INF, PI)]);
    }
}

#[test]
fn a_chirp_is_followed_past_the_place_where_it_comes_to_rest() {
    // Each is Weber's or Fresnel's integral, as in sections 10.22 and 7.7 of the DLMF.
    let integrator = Integrator::new().tol(1e-9);
    for k in [3.0, 45.0, 130.0] {
        let found = integrator.integrate(|x| j1(k * x) * (x * x).sin(), 0.0, INF);
        assert_right(found, (0.25 * k * k).sin() / k, 1e-9);
        let found = integrator.integrate(|x| (x * (x + k)).cos(), -INF, INF);
        assert_right(found, PI.sqrt() * (0.25 * (PI - k * k)).cos(), 1e-9);
    }
    // The area of its half periods falls, but not to 0.
    let missed = shortfall(&integrator, |x| x * (x * (x - 7.0)).cos(), 0.0, INF);
    assert_eq!(missed.cause, Cause::Divergence);
    let too_far = |x: f64| j1(5e3 * x) * (x * x).sin();
    let missed = shortfall(&integrator.max_evaluations(100_000), too_far, 0.0, INF);
    assert_eq!(
        (missed.cause, missed.error_estimate),
        (Cause::Evaluations, INF)
    );
}

#[test]
fn a_wave_is_followed_until_its_height_and_its_frequency_have_settled() {
    let cases: [Case; 4] = [
        // Sonine's integral. Its height is level up to x = 3000, and one part of it rests at x = 1732.
        (
            |x| j0(x.hypot(3e3)) * (0.5 * x).cos(),
            0.0,
            INF,
            (3e3 * 0.75_f64.sqrt()).cos() / 0.75_f64.sqrt(),
        ),
        // One part rests at x = 1000. The integral is pi / 2 - Si(1000).
        (
            |x| j0((4e3 * x).sqrt()) * x.sin() / x,
            0.0,
            INF,
            FRAC_PI_2 - 1.570_233_121_968_771_2,
        ),
        // Slow beats look like a mean that diverges.
        (|x| (x.sin() + (1e-4 * x).sin()) / x, 0.0, INF, PI),
        (
            |x| j0(x) + 1e-4 / (1.0 + 1e-8 * x * x),
            0.0,
            INF,
            1.0 + FRAC_PI_2,
        ),
    ];
    assert_all_within(1e-6, &cases);
}

#[test]
fn a_wave_whose_height_cancels_far_out_is_integrated() {
    let cases: [Case; 4] = [
        (
            |x| (1.0 + 1.0 / (x * x)).ln() * x.cos(),
            0.0,
            INF,
            PI - PI / E,
        ),
        (
            |x| (x / (1.0 + x * x).sqrt() - 1.0) * j0(x),
            0.0,
            INF,
            1.0 / E - 1.0,
        ),
        (
            |x| (x / (1.0 + x * x) - 1.0 / x) * x.sin(),
            0.0,
            INF,
            FRAC_PI_2 * (1.0 / E - 1.0),
        ),
        (
            |x| (FRAC_PI_2 - x.atan()) * x.sin(),
            0.0,
            INF,
            FRAC_PI_2 * (1.0 - 1.0 / E),
        ),
    ];
    assert_all_within(1e-11, &cases);
    // A real cut takes away what is left of the mean, which is 1 / (2 x).
    let cut: Case = (
        |x| (x.sin() / x).powi(2) * f64::from(x < 1e9),
        0.0,
        INF,
        FRAC_PI_2 - 5e-10,
    );
    assert_all_within(1e-7, &[cut]);
    assert_all_right_or_told(1e-10, &[cut]);
}

#[test]
fn the_scale_of_f_is_found() {
    let shapes: [(Function, f64); 3] = [
        (|u| (-u).exp(), 1.0),
        (|u| 1.0 / (1.0 + u * u), FRAC_PI_2),
        (|u| u.sin() / u, FRAC_PI_2),
    ];
    for scale in [1e-30, 3e-16, 1e-9, 1e-3, 1e5, 1e12, 1e20] {
        for (shape, area) in shapes {
            let outcome = Integrator::new()
                .rtol(1e-10)
                .integrate(|x| shape(x / scale), 0.0, INF);
            assert_right(outcome, area * scale, 1e-10 * area * scale);
        }
    }
}

#[test]
fn a_tail_that_only_seems_to_have_settled_is_followed() {
    let cases: [Case; 6] = [
        // Si(1000).
        (
            |x| x.sin() / x * f64::from(x < 1e3),
            0.0,
            INF,
            1.570_233_121_968_771_2,
        ),
        (
            |x| x.sin() / x + 0.01 * (-((x - 5e3) / 300.0).powi(2)).exp(),
            0.0,
            INF,
            FRAC_PI_2 + 3.0 * PI.sqrt(),
        ),
        (
            |x| (1.0 + x).powi(-2) + 1e6 / (1e20 + x * x),
            0.0,
            INF,
            1.0 + 1e-4 * FRAC_PI_2,
        ),
        (
            |x| (-((x - 116.0) / 5.0).powi(2)).exp(),
            0.0,
            INF,
            5.0 * PI.sqrt(),
        ),
        (|x| 1.0 / (1.0 + (x - 1e3).exp()), 0.0, INF, 1e3),
        (|x| x.sin() / x * (-x / 1e4).exp(), 0.0, INF, 1e4_f64.atan()),
    ];
    assert_all_within(1e-10, &cases);
}

#[test]
fn f_may_overflow_after_it_has_died() {
    // h c / k T for the Sun, in metres.
    const LENGTH: f64 = 1.4388e-2 / 5778.0;
    let planck = PI.powi(4) / 15.0;
    let cases: [Case; 4] = [
        (|x| x.powi(3) / (x.exp() - 1.0), 0.0, INF, planck),
        (
            |x| x.powi(-5) / ((LENGTH / x).exp() - 1.0),
            0.0,
            INF,
            planck / LENGTH.powi(4),
        ),
        (
            |x| x.powi(4) * x.exp() / (x.exp() - 1.0).powi(2),
            0.0,
            INF,
            4.0 * planck,
        ),
        (|x| x.exp() / (1.0 + x.exp()).powi(2), -INF, INF, 1.0),
    ];
    assert_all_within(1e-10, &cases);
    let alive = |x: f64| {
        if x > 1e3 {
            f64::NAN
        } else {
            1.0 / (1.0 + x * x)
        }
    };
    let message = integrate(alive, 0.0, INF).unwrap_err().to_string();
    assert!(message.contains("NaN"), "{message}");
}

#[test]
fn a_formula_that_cancels_far_out_is_integrated() {
    let cases: [Case; 5] = [
        (|x| (1.0 + 1.0 / (x * x)).ln(), 0.0, INF, PI),
        (|x| (1.0 + 1.0 / x).ln() - 1.0 / (1.0 + x), 0.0, INF, 1.0),
        (|x| 1.0 - x * (1.0 / x).atan(), 0.0, INF, 0.25 * PI),
        (|x| 1.0 - x / (1.0 + x * x).sqrt(), 0.0, INF, 1.0),
        (|x| 1.0 - x.tanh(), 0.0, INF, LN_2),
    ];
    assert_all_within(1e-8, &cases);
    assert_all_right_or_told(1e-12, &cases);
}

#[test]
fn values_may_be_complex_or_arrays() {
    let integrator = Integrator::new().tol(1e-10);
    let found = integrator
        .integrate(|x| Complex64::cis(x) / (x - Complex64::I), -INF, INF)
        .unwrap();
    assert!((found.value - 2.0 * PI / E * Complex64::I).norm() < 1e-10);

    let f = |x: f64| {
        [
            (-x).exp(),
            x.sin() / x,
            0.0,
            (5.0 * x).cos() / (1.0 + x * x),
            (1.0 + x).powf(-1.5),
        ]
    };
    let found = integrator.integrate(f, 0.0, INF).unwrap();
    for (k, exact) in [1.0, FRAC_PI_2, 0.0, FRAC_PI_2 / E.powi(5), 2.0]
        .into_iter()
        .enumerate()
    {
        let (error, estimate) = ((found.value[k] - exact).abs(), found.entry_estimates[k]);
        assert!(
            error <= estimate + 1e-15 && estimate <= 1e-10,
            "{k}: {found:?}"
        );
    }
}

#[test]
fn a_fast_wave_does_not_hold_up_a_wide_entry() {
    // Each takes a few thousand values alone.
    let f = |x: f64| [(70.0 * x).sin() / x, 70.0 / (4900.0 + x * x)];
    let integrator = Integrator::new().tol(1e-10).max_evaluations(100_000);
    for value in integrator.integrate(f, 0.0, INF).unwrap().value {
        assert!((value - FRAC_PI_2).abs() < 1e-10);
    }
}

#[test]
fn points_are_kept_and_the_ends_may_be_in_either_order() {
    let points = [-2.0, 1e4, 1e4 + 0.5];
    let f = |x: f64| {
        assert!(x.is_finite() && !points.contains(&x));
        (-(x + 2.0).abs()).exp() / (x + 2.0).abs().sqrt() + f64::from(1e4 < x && x < 1e4 + 0.5)
    };
    let (integrator, exact) = (
        Integrator::new().tol(1e-9).points(points),
        2.0 * PI.sqrt() + 0.5,
    );
    assert_right(integrator.integrate(f, -INF, INF), exact, 1e-9);
    assert_right(integrator.integrate(f, INF, -INF), -exact, 1e-9);
    assert_all_within(
        1e-10,
        &[
            (|x| x.sin() / x, INF, 0.0, -FRAC_PI_2),
            (f64::exp, 1.0, -INF, -E),
        ],
    );
    let empty = integrate(f64::exp, INF, INF).unwrap();
    assert_eq!((empty.value, empty.evaluations), (0.0, 0));
}

#[test]
fn an_integral_that_does_not_exist_is_said_to_diverge() {
    let cases: [(Function, f64); 8] = [
        (f64::sin, 0.0),
        (|x| x * j0(x), 0.0),
        (|x| 1.0 / (1.0 + x), 0.0),
        (|x| x.sin().powi(2) / x, 0.0),
        (|x| x / (1.0 + x * x), -INF),
        (|_| 1.0, 0.0),
        (|x| x, -INF),
        (|x| x * (x * x).sin(), 0.0),
    ];
    for (index, (f, a)) in cases.into_iter().enumerate() {
        let missed = shortfall(&Integrator::new().tol(1e-10), f, a, INF);
        assert_eq!(
            (missed.cause, missed.error_estimate),
            (Cause::Divergence, INF),
            "{index}"
        );
    }
    // These diverge too slowly to be sure of, but must get no number.
    for f in [|x: f64| 1.0 / (x * x.ln()), |x: f64| x.ln().sin() / x] {
        let cause = shortfall(&Integrator::new().tol(1e-6), f, 2.0, INF).cause;
        assert!(
            matches!(cause, Cause::Divergence | Cause::Tail),
            "{cause:?}"
        );
    }
}

#[test]
fn a_faint_wave_that_never_dies_is_said_to_diverge() {
    let f = |x: f64| 1.0 / (1.0 + x * x) + 1e-6 * x.sin();
    assert_eq!(
        shortfall(&Integrator::new().tol(1e-10), f, 0.0, INF).cause,
        Cause::Divergence
    );
}

#[test]
fn a_tail_that_is_too_slow_or_too_rough_gets_no_wrong_number() {
    let cases: [Case; 5] = [
        (|x| 1.0 / (x * x.ln().powi(2)), 2.0, INF, 1.0 / LN_2),
        (|x| x.powf(-1.001), 1.0, INF, 1.0 / (1.001 - 1.0)),
        (|x| x.ln() * x.powf(-1.1), 1.0, INF, 100.0),
        (|x| x.fract() / (x * x), 1.0, INF, 1.0 - GAMMA),
        (
            |x| x.sin().abs() * (-x / 100.0).exp(),
            0.0,
            INF,
            1.0 / (1.0001 * (PI / 200.0).tanh()),
        ),
    ];
    assert_all_right_or_told(1e-10, &cases);
}

#[test]
fn the_cap_is_never_passed() {
    for cap in [700, 1000, 1500, 2500, 4000, 100_000] {
        let mut calls = 0;
        let f = |x: f64| {
            calls += 1;
            j0(x) * j1(1.125 * x)
        };
        let integrator = Integrator::new()
            .tol(1e-10)
            .max_evaluations(cap)
            .best_effort();
        let found = integrator.integrate(f, 0.0, INF).unwrap();
        assert!(found.evaluations == calls && calls <= cap, "{cap}: {calls}");
        assert!(
            (found.value - 1.0 / 1.125).abs() <= found.error_estimate,
            "{found:?}"
        );
        match found.shortfall {
            Some(missed) => assert!(
                missed.cause == Cause::Evaluations && cap < 100_000,
                "{missed}"
            ),
            None => assert!(found.error_estimate <= 1e-10 && cap > 700),
        }
    }
    let refused = Integrator::new()
        .max_evaluations(46)
        .integrate(f64::exp, -INF, 0.0);
    assert!(refused.unwrap_err().to_string().contains("max_evaluations"));
}

#[test]
fn no_scale_puts_the_scan_in_step_with_a_wave() {
    let integrator = Integrator::new().tol(1e-10);
    for k in (0..1000).map(|i| 10_f64.powf(0.006 * f64::from(i) - 3.0)) {
        let outcome = integrator.integrate(|x| ((k * x).sin() / x).powi(2) / k, 0.0, INF);
        assert_right(outcome, FRAC_PI_2, 1e-10);
    }
}
