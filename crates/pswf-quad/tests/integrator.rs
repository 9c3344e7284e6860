//! The automatic integrator, against integrals that are known in closed form.

use std::f64::consts::{E, PI};

use pswf_quad::{Cause, Complex64, Error, Integrator, Quadrature, Shortfall, integrate};

type Function = fn(f64) -> f64;
/// f, a, b and the integral.
type Case = (Function, f64, f64, f64);

fn shortfall(integrator: &Integrator, f: impl FnMut(f64) -> f64, a: f64, b: f64) -> Shortfall {
    match integrator.integrate(f, a, b) {
        Err(Error::ToleranceNotMet(shortfall)) => *shortfall,
        other => panic!("{other:?}"),
    }
}

/// Holds each case to the default tolerance and to its estimate, in at most `most` values.
fn assert_all_right(cases: &[Case], most: usize) {
    for (index, &(f, a, b, exact)) in cases.iter().enumerate() {
        let mut calls = 0;
        let counted = |x: f64| {
            assert!(a < x && x < b, "{index}: {x}");
            calls += 1;
            f(x)
        };
        let found = integrate(counted, a, b).unwrap_or_else(|error| panic!("{index}: {error}"));
        let size = Integrator::new()
            .rtol(0.1)
            .integrate(|x| f(x).abs(), a, b)
            .unwrap()
            .value;
        let error = (found.value - exact).abs();
        assert!(
            error <= found.error_estimate + 4e-16 * size,
            "{index}: {error:e} {found:?}"
        );
        assert!(found.error_estimate <= 1.2e-12 * size, "{index}: {found:?}");
        assert!(
            found.evaluations == calls && calls <= most,
            "{index}: {calls}"
        );
    }
}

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
fn the_stretches_follow_a_chirp_and_give_a_fixed_rule() {
    let f = |x: f64| x * (x * x).cos();
    let found = Integrator::new()
        .tol(1e-9)
        .integrate(f, 0.0, 100.0)
        .unwrap();
    let (mut edge, mut sum, mut spent) = (0.0, 0.0, 0);
    for stretch in &found.stretches {
        let ((a, b), bandlimit) = (stretch.interval, stretch.bandlimit.unwrap());
        assert!(
            a == edge && 2.0 * b <= bandlimit && bandlimit < 2.0 * b + 20.0,
            "{stretch:?}"
        );
        sum += Quadrature::christoffel_for_interval(a, b, 1.1 * bandlimit, 1e-13)
            .unwrap()
            .integrate(f);
        (edge, spent) = (b, spent + stretch.evaluations);
    }
    assert_eq!((edge, spent), (100.0, found.evaluations));
    assert!(found.stretches.len() > 3);
    assert!((sum - 0.5 * 1e4_f64.sin()).abs() < 1e-8, "{sum}");
}

#[test]
fn a_hint_saves_values_and_a_wrong_one_does_no_harm() {
    let (f, exact) = (|x: f64| (1000.0 * x).cos(), 1000_f64.sin() / 1000.0);
    let count = |hint: f64| {
        let found = Integrator::new()
            .bandlimit(hint)
            .integrate(f, 0.0, 1.0)
            .unwrap();
        assert!((found.value - exact).abs() < 1e-13, "{hint}");
        found.evaluations
    };
    assert!(count(1000.0) + 100 < count(0.0));
    assert!(
        [20.0, 500.0, 900.0, 1e300]
            .into_iter()
            .all(|hint| count(hint) < 1500)
    );
}

#[test]
fn the_default_does_not_depend_on_units() {
    for (unit, size) in [
        (1e-300, 1e300),
        (1e-12, 1.0),
        (1e300, 1e-300),
        (1.0, 1e308),
        (3.0, 1e-300),
    ] {
        let f = |x: f64| size * ((40.0 * (x / unit)).cos() * f64::from(x < 0.7 * unit));
        let found = integrate(f, 0.0, unit).unwrap();
        assert!(
            (found.value / unit / size - 28_f64.sin() / 40.0).abs() < 1e-12,
            "{unit}"
        );
        assert!(found.evaluations < 1500, "{unit}: {}", found.evaluations);
    }
    let since_1970 = integrate(|t| (100.0 * (t - 1.7e9)).cos(), 1.7e9, 1.7e9 + 1.0).unwrap();
    assert!((since_1970.value - 100_f64.sin() / 100.0).abs() <= since_1970.error_estimate);
}

#[test]
fn each_entry_of_an_array_is_held_to_its_own_size() {
    let f = |x: f64| {
        [[1e20, 1e-20 * x.sqrt()], [0.0, (200.0 * x).sin()]]
            .map(|row| row.map(|y| Complex64::new(y, -y)))
    };
    let [[large, small], [zero, wave]] = integrate(f, 1.0, 0.0).unwrap().value;
    assert!((large.re / -1e20 - 1.0).abs() < 1e-15 && (small.im * 1.5e20 - 1.0).abs() < 1e-12);
    assert!(zero.norm() == 0.0 && (wave.im - (1.0 - 200_f64.cos()) / 200.0).abs() < 1e-12);
    let empty = integrate(|_| -> [f64; 2] { panic!("it has no point") }, 2.0, 2.0).unwrap();
    assert_eq!((empty.value, empty.evaluations), ([0.0; 2], 0));
    assert!(integrate(|_| [0.0; 0], 0.0, 1.0).unwrap().value.is_empty());
}

#[test]
fn tolerances_combine_and_an_integral_of_0_ends_normally() {
    let relative = Integrator::new().rtol(1e-9);
    let found = relative
        .integrate(|x| (500.0 * x).cos() + x.sqrt() * 1e-3, 0.0, 1.0)
        .unwrap();
    assert!((found.value / (500_f64.sin() / 500.0 + 2e-3 / 3.0) - 1.0).abs() < 1e-9);
    for f in [f64::sin, f64::cbrt, |x: f64| (300.0 * x).sin(), |_| 0.0] {
        assert!(relative.integrate(f, -1.0, 1.0).unwrap().value.abs() < 1e-12);
    }
    let either = Integrator::new().tol(1e-30).rtol(1e-3);
    assert!(either.integrate(f64::exp, 0.0, 1.0).is_ok());
}

#[test]
fn f_is_never_called_at_its_points() {
    let points = [0.5, 0.25, 0.25, 0.25_f64.next_up(), 7.0, 0.0];
    let f = |x: f64| {
        assert!(!points.contains(&x));
        (x - 0.25).abs().powf(-0.5) + f64::from(x > 0.5)
    };
    let found = Integrator::new()
        .tol(1e-6)
        .points(points)
        .best_effort()
        .integrate(f, 0.0, 1.0)
        .unwrap();
    assert!((found.value - 1.5 - 3_f64.sqrt()).abs() < 1e-6);
}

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

/// Uniform on [0, 1), from SplitMix64.
struct Draws(u64);

impl Draws {
    fn next(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        (z >> 11) as f64 / (1_u64 << 53) as f64
    }

    fn decades(&mut self, from: f64, to: f64) -> f64 {
        10_f64.powf(from + (to - from) * self.next())
    }
}

/// A wave, a chirp or a fault at `s`, with an antiderivative.
#[derive(Clone, Copy, Debug)]
struct Term {
    kind: usize,
    height: f64,
    s: f64,
    /// A frequency, a width or a power.
    p: f64,
}

impl Term {
    fn draw(draws: &mut Draws, a: f64, b: f64) -> Self {
        let kind = (8.0 * draws.next()) as usize;
        let p = match kind {
            0 | 1 => draws.decades(0.0, 3.5) / (b - a),
            2 => draws.decades(0.0, 3.5) / (b - a).powi(2),
            3 => draws.decades(-6.0, -1.0) * (b - a),
            _ => 2.3 * draws.next() - 0.8,
        };
        let height = if draws.next() < 0.6 {
            1.0
        } else {
            draws.decades(-12.0, 0.0)
        };
        let s = a + (b - a) * (1.1 * draws.next() - 0.05).clamp(0.0, 1.0);
        Self { kind, height, s, p }
    }

    /// Its value and its antiderivative.
    fn at(self, x: f64) -> [f64; 2] {
        let (d, p) = (x - self.s, self.p);
        let pair = match self.kind {
            0 | 1 => [(p * d).cos(), (p * d).sin() / p],
            2 => [
                2.0 * p.sqrt() * d * (p * d * d).cos(),
                (p * d * d).sin() / p.sqrt(),
            ],
            3 => [p / (d * d + p * p), (d / p).atan()],
            4 => [f64::from(d > 0.0), d.max(0.0)],
            5 => [d.abs(), 0.5 * d * d.abs()],
            6 if d == 0.0 => [f64::NEG_INFINITY, 0.0],
            6 => [d.abs().ln(), d * (d.abs().ln() - 1.0)],
            _ => [
                d.abs().powf(p),
                d.abs().powf(p + 1.0).copysign(d) / (p + 1.0),
            ],
        };
        pair.map(|y| self.height * y)
    }
}

/// `PROPTEST_CASES` sets the number of mixtures, and `--nocapture` shows the counts.
#[test]
fn the_estimate_holds_on_random_mixtures() {
    let cases = std::env::var("PROPTEST_CASES").map_or(1000, |text| text.parse().unwrap());
    // Without and with a faint peak, which can hide between the samples of a larger term.
    let (mut counts, mut draws) = ([Counts::default(), Counts::default()], Draws(1961));
    for _ in 0..cases {
        let a = [0.0, -draws.next(), 10.0 * draws.next()][(3.0 * draws.next()) as usize];
        let b = a + draws.decades(-1.0, 1.0);
        let count = 1 + (4.0 * draws.next()) as usize;
        let terms: Vec<Term> = (0..count).map(|_| Term::draw(&mut draws, a, b)).collect();
        let sum = |x: f64, which: usize| terms.iter().map(|term| term.at(x)[which]).sum::<f64>();
        let tol = draws.decades(-11.0, -3.0);
        let found = Integrator::new()
            .tol(tol)
            .best_effort()
            .integrate(|x| sum(x, 0), a, b)
            .unwrap();
        let error = (found.value - (sum(b, 1) - sum(a, 1))).abs();
        // The antiderivatives round too, a wave's by its phase.
        let sizes = terms.iter().flat_map(|term| {
            [a, b].map(|x| term.at(x)[1].abs() + term.height * (b - a) * (1.0 + (b - a)))
        });
        let slack = 1e-14 * sizes.sum::<f64>();
        let (is_estimated, is_within) =
            (error <= found.error_estimate + slack, error <= tol + slack);
        let count =
            &mut counts[usize::from(terms.iter().any(|term| term.kind == 3 && term.height < 1.0))];
        count.mixtures += 1;
        count.above_estimate += usize::from(!is_estimated);
        count.silently_above_tol += usize::from(!is_within && found.shortfall.is_none());
        count.warnings += usize::from(found.shortfall.is_some());
    }
    println!("{counts:#?}");
    let [plain, faint] = counts;
    assert!(1000 * plain.above_estimate <= plain.mixtures && plain.silently_above_tol == 0);
    assert!(50 * faint.silently_above_tol <= faint.mixtures);
    assert!(200 * (plain.warnings + faint.warnings) <= cases);
}

#[derive(Debug, Default)]
struct Counts {
    mixtures: usize,
    above_estimate: usize,
    silently_above_tol: usize,
    warnings: usize,
}
