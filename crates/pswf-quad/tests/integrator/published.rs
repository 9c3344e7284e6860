//! Two published sets of test integrals, in their authors' order.
//!
//! A value with no closed form is from mpmath's `quad` at 25 digits.

use std::f64::consts::{E, FRAC_PI_2, LN_2, PI, SQRT_2};

use crate::support::{Case, INF, assert_all_within};

/// D. K. Kahaner, "Comparison of numerical quadrature formulas", in Mathematical Software (J. R. Rice,
/// ed.), Academic Press, 1971.
fn kahaner() -> [Case; 21] {
    let root = 1.005_f64.sqrt();
    [
        (f64::exp, 0.0, 1.0, E - 1.0),
        (|x| f64::from(x >= 0.3), 0.0, 1.0, 0.7),
        (f64::sqrt, 0.0, 1.0, 2.0 / 3.0),
        (
            |x| 0.92 * x.cosh() - x.cos(),
            -1.0,
            1.0,
            1.84 * 1_f64.sinh() - 2.0 * 1_f64.sin(),
        ),
        (
            |x| 1.0 / (x.powi(4) + x * x + 0.9),
            -1.0,
            1.0,
            1.582_232_963_729_673,
        ),
        (|x| x.powf(1.5), 0.0, 1.0, 0.4),
        (|x| 1.0 / x.sqrt(), 0.0, 1.0, 2.0),
        (|x| 1.0 / (1.0 + x.powi(4)), 0.0, 1.0, 0.866_972_987_339_911),
        (
            |x| 2.0 / (2.0 + (10.0 * PI * x).sin()),
            0.0,
            1.0,
            2.0 / 3_f64.sqrt(),
        ),
        (|x| 1.0 / (1.0 + x), 0.0, 1.0, LN_2),
        (|x| 1.0 / (1.0 + x.exp()), 0.0, 1.0, 1.0 + LN_2 - E.ln_1p()),
        (|x| x / (x.exp() - 1.0), 0.0, 1.0, 0.777_504_634_112_248_3),
        (
            |x| (100.0 * PI * x).sin() / (PI * x),
            0.1,
            1.0,
            0.009_098_637_539_166_843,
        ),
        (
            |x| 50_f64.sqrt() * (-50.0 * PI * x * x).exp(),
            0.0,
            10.0,
            0.5,
        ),
        (|x| 25.0 * (-25.0 * x).exp(), 0.0, 10.0, 1.0),
        (
            |x| 50.0 / (PI * (2500.0 * x * x + 1.0)),
            0.0,
            10.0,
            500_f64.atan() / PI,
        ),
        (
            |x| 50.0 * ((50.0 * PI * x).sin() / (50.0 * PI * x)).powi(2),
            0.01,
            1.0,
            0.112_139_303_741_637_4,
        ),
        (
            |x| {
                let first = x.cos() + 3.0 * x.sin();
                let second = 2.0 * (2.0 * x).cos() + 3.0 * (2.0 * x).sin();
                (first + second + 3.0 * (3.0 * x).cos()).cos()
            },
            0.0,
            PI,
            0.838_676_342_694_429_6,
        ),
        (f64::ln, 0.0, 1.0, -1.0),
        (
            |x| 1.0 / (x * x + 1.005),
            -1.0,
            1.0,
            2.0 / root * root.recip().atan(),
        ),
        (
            |x| {
                let peak = |scale: f64, centre: f64| 1.0 / (scale * (x - centre)).cosh();
                peak(10.0, 0.2).powi(2) + peak(100.0, 0.4).powi(4) + peak(1000.0, 0.6).powi(6)
            },
            0.0,
            1.0,
            0.210_802_735_500_549_3,
        ),
    ]
}

/// D. H. Bailey, K. Jeyabalan and X. S. Li, "A comparison of three high-precision quadrature schemes",
/// Experimental Mathematics 14 (2005). The last five are on the infinite ranges that they start from.
fn bailey() -> [Case; 15] {
    [
        (|t| t * t.ln_1p(), 0.0, 1.0, 0.25),
        (
            |t| t * t * t.atan(),
            0.0,
            1.0,
            (PI - 2.0 + 2.0 * LN_2) / 12.0,
        ),
        (
            |t| t.exp() * t.cos(),
            0.0,
            FRAC_PI_2,
            0.5 * FRAC_PI_2.exp_m1(),
        ),
        (
            |t| {
                let root = (2.0 + t * t).sqrt();
                root.atan() / ((1.0 + t * t) * root)
            },
            0.0,
            1.0,
            5.0 * PI * PI / 96.0,
        ),
        (|t| t.sqrt() * t.ln(), 0.0, 1.0, -4.0 / 9.0),
        (|t| (1.0 - t * t).sqrt(), 0.0, 1.0, 0.25 * PI),
        // 2 sqrt(pi) Gamma(3/4) / Gamma(1/4).
        (
            |t| (t / (1.0 - t * t)).sqrt(),
            0.0,
            1.0,
            1.198_140_234_735_592_2,
        ),
        (|t| t.ln().powi(2), 0.0, 1.0, 2.0),
        (|t| t.cos().ln(), 0.0, FRAC_PI_2, -FRAC_PI_2 * LN_2),
        (|t| t.tan().sqrt(), 0.0, FRAC_PI_2, PI / SQRT_2),
        (|t| 1.0 / (1.0 + t * t), 0.0, INF, FRAC_PI_2),
        (|t| (-t).exp() / t.sqrt(), 0.0, INF, PI.sqrt()),
        (|t| (-0.5 * t * t).exp(), 0.0, INF, FRAC_PI_2.sqrt()),
        (|t| (-t).exp() * t.cos(), 0.0, INF, 0.5),
        (|t| t.sin() / t, 0.0, INF, FRAC_PI_2),
    ]
}

#[test]
fn kahaners_integrals_are_right() {
    for rtol in [1e-9, 1e-10, 1e-11] {
        assert_all_within(rtol, &kahaner());
    }
    // The last has a peak so narrow that the few samples of a loose tolerance can miss it.
    for rtol in [1e-3, 1e-6] {
        assert_all_within(rtol, &kahaner()[..20]);
    }
}

#[test]
fn baileys_integrals_are_right() {
    for rtol in [1e-3, 1e-6] {
        assert_all_within(rtol, &bailey());
    }
    // The tenth is singular at pi / 2, which is no double. Its estimate allows 2e-8 for that.
    let mut cases = bailey().to_vec();
    let (f, a, b, exact) = cases.remove(9);
    assert!((pswf_quad::integrate(f, a, b).unwrap().value - exact).abs() < 1e-10);
    assert_all_within(1e-11, &cases);
}
