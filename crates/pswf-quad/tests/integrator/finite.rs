//! Finite intervals, against integrals that are known in closed form.

use std::f64::consts::{E, PI};

use pswf_quad::{Complex64, Integrator, integrate};

use crate::support::{Case, Draws, assert_all_right};

#[test]
fn smooth_functions_take_one_panel() {
    let cases: [Case; 3] = [
        (f64::exp, 0.0, 1.0, E - 1.0),
        (|x| 1.0 / (1.0 + x * x), 0.0, 1.0, 0.25 * PI),
        (|x| x.powi(20), 0.0, 1.0, 1.0 / 21.0),
    ];
    assert_all_right(&cases, 46);
    // The ladders that close in on 0 come on top.
    assert_all_right(&[(f64::sin, -1.0, 1.0, 0.0)], 57);
}

#[test]
fn singular_ends_are_integrated() {
    let cases: [Case; 9] = [
        (f64::sqrt, 0.0, 1.0, 2.0 / 3.0),
        (f64::ln, 0.0, 1.0, -1.0),
        (|x| x.powf(-0.9375), 0.0, 1.0, 16.0),
        (|x| x.ln() / x.sqrt(), 0.0, 1.0, -4.0),
        (|x| (1.0 - x).powf(-0.75), 0.0, 1.0, 4.0),
        (|x| 1.0 / (1.0 - x * x).sqrt(), -1.0, 1.0, PI),
        (|x| x.sin().ln(), 0.0, PI, -PI * 2_f64.ln()),
        // An extrapolation takes these two for 1 / sqrt(x) and 1 / x.
        (
            |x| 1.0 / (x + 1e-10).sqrt(),
            0.0,
            1.0,
            2.0 * ((1.0 + 1e-10_f64).sqrt() - 1e-5),
        ),
        (|x| 1.0 / (x + 1e-12), 0.0, 1.0, 1e12_f64.ln_1p()),
    ];
    assert_all_right(&cases, 800);
}

#[test]
fn a_singular_end_that_is_rounded_gives_what_was_meant() {
    // The second is a quarter of a pendulum's period, K(sin^2 0.5).
    let cases: [Case; 2] = [
        (|x| x.tan().sqrt(), 0.0, 0.5 * PI, PI / 2_f64.sqrt()),
        (
            |x| (2.0 * (x.cos() - 1_f64.cos())).powf(-0.5),
            0.0,
            1.0,
            1.674_993_916_092_613,
        ),
    ];
    for (f, a, b, exact) in cases {
        let found = integrate(f, a, b).unwrap();
        // Moving the end by one double would change the integral by 2e-8.
        assert!(
            (found.value - exact).abs() < 1e-9 && found.error_estimate > 1e-8,
            "{found:?}"
        );
    }
}

#[test]
fn faults_are_found_wherever_they_lie() {
    let cases: [Case; 8] = [
        (|x| x.abs().powf(-0.75), -1.0, 16.0, 12.0),
        (
            |x| (x - 0.3).abs().powf(-0.5),
            0.0,
            1.0,
            2.0 * (0.3_f64.sqrt() + 0.7_f64.sqrt()),
        ),
        (|x| 1.0 + 1e-9 * x.abs().powf(-0.9), -1.0, 1.0, 2.0 + 2e-8),
        (|x| (x - 0.3) / (x - 0.3).abs(), 0.0, 1.0, 0.4),
        (|x| f64::from(x > 1e-9), 0.0, 1.0, 1.0 - 1e-9),
        (
            |x| 1.0 + f64::from(x > 0.999_999),
            0.0,
            1.0,
            2.0 - 0.999_999,
        ),
        (|x| (-x).exp(), 0.0, 1e6, 1.0),
        (|x| (-(x - 300.0).powi(2)).exp(), 0.0, 1e3, PI.sqrt()),
    ];
    assert_all_right(&cases, 1500);
    // Every first sample is 0.
    assert_all_right(&[(|x| (-x * x).exp(), -1e6, 3e6, PI.sqrt())], 9000);
}

#[test]
fn a_formula_that_cancels_at_an_end_is_not_followed_into_its_noise() {
    // Si(1) + cos(1) - 1, and the Debye function D_1(1).
    let cases: [Case; 2] = [
        (
            |x| (1.0 - x.cos()) / (x * x),
            0.0,
            1.0,
            0.486_385_376_235_322_7,
        ),
        (|x| x / (x.exp() - 1.0), 0.0, 1.0, 0.777_504_634_112_248_3),
    ];
    assert_all_right(&cases, 110);
    // Other features force short panels there.
    let cases: [Case; 3] = [
        (
            |x| (1.0 - x.cos()) / (x * x) * (-x).exp(),
            0.0,
            50.0,
            0.25 * PI - 0.5 * 2_f64.ln(),
        ),
        (|x| (1.0 - x.cos()) / (x * x), 0.0, 1e-3, 5e-4 - 1e-9 / 72.0),
        // 2 sqrt(pi) - 2 / sqrt(50), to within exp(-50).
        (
            |x| (1.0 - (-x).exp()) / x.powf(1.5),
            0.0,
            50.0,
            2.0 * PI.sqrt() - 0.08_f64.sqrt(),
        ),
    ];
    for (f, a, b, exact) in cases {
        let found = Integrator::new()
            .tol(1e-10)
            .best_effort()
            .integrate(f, a, b)
            .unwrap();
        assert!(
            (found.value - exact).abs() <= found.error_estimate.min(1e-9),
            "{found:?}"
        );
    }
}

#[test]
fn a_formula_that_cancels_to_a_pole_at_its_singular_end_is_integrated() {
    for b in (1..100).map(|k| 0.05 * f64::from(k * k)) {
        let found = Integrator::new()
            .tol(1e-10)
            .integrate(|x| (1.0 - (-x).exp()).powf(-0.5), 0.0, b)
            .unwrap();
        let exact = b + 2.0 * (-(-b).exp_m1()).sqrt().ln_1p();
        assert!((found.value - exact).abs() < 1e-10, "{b}: {found:?}");
    }
}

#[test]
fn rounding_that_stays_level_hides_no_step_near_an_end() {
    let (integrator, mut draws) = (Integrator::new().tol(1e-10), Draws(1964));
    for _ in 0..300 {
        let (w, phase) = (draws.decades(0.0, 3.0), draws.decades(0.0, 3.5));
        let s = draws.decades(-9.0, -3.0);
        let f = |x: f64| [(w * x + phase).cos(), x.exp() - 1.0].map(|y| y + f64::from(x < s));
        let smooth = [((w + phase).sin() - phase.sin()) / w, E - 2.0];
        for (k, smooth) in smooth.into_iter().enumerate() {
            let found = integrator.integrate(|x| f(x)[k], 0.0, 1.0).unwrap();
            assert!(
                (found.value - smooth - s).abs() < 1e-10,
                "{k} {w} {phase} {s}"
            );
        }
    }
}

#[test]
fn a_faint_step_or_a_sliver_is_found_at_any_distance_from_an_end() {
    // The distances are closer together than any probe is wide.
    for s in (0..2000).map(|k| 2e-3 * 0.997_f64.powi(k)) {
        let step = integrate(|x| 1e4 + f64::from(x < s), 0.0, 1.0).unwrap();
        assert!((step.value - 1e4 - s).abs() < 1e-8, "{s}");
        let sliver = integrate(|x| (3.0 * x + 40.0).cos() * f64::from(x < s), 0.0, 1.0).unwrap();
        let exact = (1.5 * s + 40.0).cos() * (1.5 * s).sin() / 1.5;
        assert!((sliver.value / exact - 1.0).abs() < 1e-11, "{s}");
    }
}

#[test]
fn what_only_looks_like_noise_or_a_pole_is_followed() {
    let cases: [Case; 3] = [
        (
            |x| (x - 2.2e-5).abs().powf(-0.75),
            0.0,
            1.0,
            4.0 * (2.2e-5_f64.powf(0.25) + 0.999_978_f64.powf(0.25)),
        ),
        (|x| x.powi(-2), 1.0, 1e100, 1.0),
        (|x| (1.0 - x).ln().powi(2), 0.0, 1.0, 2.0),
    ];
    assert_all_right(&cases, 2000);
}

#[test]
fn a_polynomial_of_high_degree_takes_gauss_nodes() {
    let found = integrate(|x| (300.0 * x.acos()).cos(), -1.0, 1.0).unwrap();
    assert!(
        (found.value + 2.0 / 89_999.0).abs() < 1e-12 && found.evaluations < 700,
        "{found:?}"
    );
}

#[test]
fn a_wave_takes_little_over_two_values_a_period() {
    for w in [30.0, 1e3, 31_234.0, 1e6] {
        let found = integrate(|x| Complex64::cis(w * x), -1.0, 1.0).unwrap();
        assert!(
            (found.value - 2.0 * w.sin() / w).norm() <= found.error_estimate,
            "{w}"
        );
        assert!(
            (found.evaluations as f64) < 1.03 * 2.0 * w / PI + 250.0,
            "{w}: {}",
            found.evaluations
        );
        let bandlimit = found.bandlimit().unwrap();
        assert!(w <= bandlimit && bandlimit < 1.01 * w, "{w}: {bandlimit}");
    }
}

#[test]
fn an_end_that_follows_no_power_is_closed_in_on_quickly() {
    let found = pswf_quad::integrate(|x| (x - 1.0) / x.ln(), 0.0, 1.0).unwrap();
    assert!((found.value - 2_f64.ln()).abs() < 1e-12 && found.stretches.len() < 30);
}
