//! `Prolate` against published values, its Legendre series, and identities.

use std::f64::consts::{FRAC_2_PI, PI};
use std::iter::repeat_n;

use approx::assert_relative_eq;
use pswf_roots::{Complex64, Expansion, Normalization, Prolate};
use pswf_special::internal::legendre::p_series;
use pswf_special::internal::{Dd, on_each_instruction_set};
use pswf_special::legendre;

fn scaled(c: f64, n: usize, normalization: Normalization) -> Prolate {
    Prolate::new(c, n)
        .unwrap()
        .normalized(normalization)
        .unwrap()
}

#[test]
fn normalisations_match_other_software() {
    for (c, n, normalization, x, value) in [
        // WolframAlpha, as quoted in Chebfun's tests
        (
            PI,
            4,
            Normalization::MeixnerSchafke,
            0.5,
            -0.335_179_227_182_413,
        ),
        (
            1.0,
            100,
            Normalization::MeixnerSchafke,
            0.0,
            0.079_588_252_262_137_7,
        ),
        // SciPy
        (5.0, 3, Normalization::Flammer, 0.4, -0.266_797_957_819_83),
        (5.0, 3, Normalization::Radial, 1.5, 0.043_880_879_087_733),
    ] {
        assert_relative_eq!(
            scaled(c, n, normalization).eval(x),
            value,
            max_relative = 3e-14
        );
    }
}

#[test]
fn normalisations_meet_their_definitions() {
    for (c, n) in [(3.0, 2), (300.0, 102), (3e4, 4)] {
        let unit = Prolate::new(c, n).unwrap();
        assert_relative_eq!(scaled(c, n, Normalization::Peak).eval(0.0), 1.0);
        let flammer = scaled(c, n + 1, Normalization::Flammer)
            .eval_with_derivative(0.0)
            .1;
        assert_relative_eq!(flammer, legendre::p(n + 1, 0.0).1, max_relative = 1e-14);
        let slepian = scaled(c, n, Normalization::Slepian);
        assert_relative_eq!(slepian.eval(0.0), unit.eval(0.0) * unit.mu().sqrt());
        let sum = legendre::p_series(&slepian.legendre_coefficients().unwrap(), 0.0).0;
        assert_relative_eq!(sum, slepian.eval(0.0), max_relative = 1e-14);
    }
    assert!(
        Prolate::new(1.0, 3)
            .unwrap()
            .normalized(Normalization::Peak)
            .is_err()
    );
    assert!(
        Prolate::new(0.0, 3)
            .unwrap()
            .normalized(Normalization::Radial)
            .is_err()
    );
    assert_eq!("Meixner-Schäfke".parse(), Ok(Normalization::MeixnerSchafke));
    assert!(
        "none"
            .parse::<Normalization>()
            .unwrap_err()
            .to_string()
            .contains("radial")
    );
}

/// Both sides of each c and n at which the method changes. Every n up to 75 is tried, so at c = 30 and
/// c = 100 they also cross the orders near 2c / pi that the closed form leaves out.
#[test]
fn every_method_agrees_with_the_matrix() {
    for c in [
        1e-300,
        0.99e-10,
        1.758_971_919_345_481_9e-10,
        1e-3,
        0.7,
        30.0,
        64.0,
        64.1,
        79.9,
        80.0,
        100.0,
        2e4,
        1e7,
    ] {
        for n in (0..=75).chain([300]) {
            let (psi, series) = (Prolate::new(c, n).unwrap(), Expansion::new(c, n).unwrap());
            assert_relative_eq!(psi.chi(), series.chi(), max_relative = 1e-15);
            assert!(psi.chi() >= (n * (n + 1)) as f64);
            let (found, exact) = (psi.ln_lambda_abs(), series.ln_lambda_abs());
            assert_relative_eq!(found, exact, epsilon = 2e-14, max_relative = 1e-15);
            let x = 0.3 * (psi.chi().sqrt() / c).min(1.0);
            let sum = legendre::p_series(series.coefficients(), x).0;
            assert_relative_eq!(psi.eval(x), sum, epsilon = 1e-13 * (1.0 + c).powf(0.25));
        }
    }
}

/// DLMF 30.9.1, and the Gaussian that psi_0 tends to.
#[test]
fn the_largest_c_follows_the_harmonic_oscillator() {
    let c = Prolate::MAX_C;
    for n in [0, 1, 63, 64, 100_000] {
        let q = 2.0 * n as f64 + 1.0;
        let chi = c * q - (q * q + 5.0) / 8.0 - q * (q * q + 11.0) / (64.0 * c);
        assert_relative_eq!(Prolate::new(c, n).unwrap().chi(), chi, max_relative = 1e-15);
    }
    let gaussian = (c / PI).powf(0.25) * (-0.5_f64).exp();
    assert_relative_eq!(
        Prolate::new(c, 0).unwrap().eval(1e-6),
        gaussian,
        max_relative = 2e-12
    );
}

#[test]
fn c_zero_gives_legendre_polynomials_everywhere() {
    for n in [0, 1, 2, 37, 40, 63, 64, 200] {
        let psi = scaled(0.0, n, Normalization::MeixnerSchafke);
        for x in [-1.0, -0.6, 0.0, 1e-200, 0.999, 1.001, -7.0] {
            let ((value, slope), exact) = (psi.eval_with_derivative(x), legendre::p(n, x));
            assert_relative_eq!(value, exact.0, epsilon = 0.0, max_relative = 5e-13);
            assert_relative_eq!(slope, exact.1, epsilon = 0.0, max_relative = 5e-13);
        }
        assert_eq!(psi.roots_outside().next(), None);
    }
}

/// As c goes to 0 the radial function becomes the spherical Bessel function j_n(c x).
#[test]
fn the_radial_function_is_a_spherical_bessel_function_for_tiny_c() {
    for c in [1e-9, 1e-200, 1e-290] {
        let radial = scaled(c, 1, Normalization::Radial);
        for z in [0.5_f64, 3.0, 100.0, 9e7, 2e8, 1e12] {
            let x = z / c;
            let turn = Complex64::cis(c * x) * Complex64::cis(c.mul_add(x, -(c * x)));
            let exact = (turn.im / z - turn.re) / z;
            assert_relative_eq!(radial.eval(x), exact, epsilon = 1e-12 / z);
        }
    }
}

#[test]
fn values_beyond_doubles_keep_their_sign() {
    let (huge, tiny) = (
        Prolate::new(1.0, 5001).unwrap(),
        Prolate::new(1e4, 1).unwrap(),
    );
    assert_eq!(
        [huge.eval(2.0), huge.eval(-2.0)],
        [f64::INFINITY, f64::NEG_INFINITY]
    );
    assert_eq!(tiny.eval(-0.9).to_bits(), (-0.0_f64).to_bits());
    let roots: Vec<f64> = tiny.roots_outside().take(2).collect();
    assert_eq!(
        tiny.eval(roots[0].midpoint(roots[1])).to_bits(),
        (-0.0_f64).to_bits()
    );
    assert_eq!(tiny.eval(f64::INFINITY), 0.0);
    assert!(tiny.eval(f64::NAN).is_nan() && tiny.eval_complex(f64::NAN.into()).is_nan());
}

#[test]
fn on_the_imaginary_axis_one_part_is_zero() {
    for (c, y) in [(10.0, 100.0), (10.0, -0.3), (0.0, 1e200), (1e3, 1e300)] {
        for n in 2..6 {
            let value = Prolate::new(c, n)
                .unwrap()
                .eval_complex(Complex64::new(0.0, y));
            let (kept, lost) = match n % 2 {
                0 => (value.re, value.im),
                _ => (value.im * y.signum(), value.re),
            };
            // With only real roots, psi has the sign of (i y)^n all the way.
            assert_eq!(lost, 0.0, "{c} {n} {y}");
            assert_eq!(kept.signum(), if n < 4 { -1.0 } else { 1.0 });
        }
    }
    let huge = Prolate::new(10.0, 0).unwrap();
    assert_eq!(
        huge.eval_complex(100.0 * Complex64::I),
        f64::INFINITY.into()
    );
}

#[test]
fn a_jump_among_the_roots_outside_lands_where_the_walk_does() {
    for (c, n) in [(1e-6, 3), (20.0, 9), (1e3, 700), (1e9, 2)] {
        let psi = Prolate::new(c, n).unwrap();
        let walked: Vec<f64> = psi.roots_outside().take(5002).collect();
        for k in (0..40).chain([63, 64, 65, 777, 5000]) {
            let mut roots = psi.roots_outside();
            assert_eq!(roots.nth(k), Some(walked[k]));
            assert_eq!(roots.next(), Some(walked[k + 1]));
        }
    }
    // Far out they are the roots of sin(c x - n pi / 2), with n / 2 of those missing from the count.
    let far = Prolate::new(20.0, 9).unwrap().roots_outside().nth(1 << 30);
    let expected = (f64::from(1 << 30) + 5.5) * PI / 20.0;
    assert_relative_eq!(far.unwrap(), expected, max_relative = 1e-15);
}

/// Both sides of the least batch, of the least that is sorted, of a chunk of the sort, and of the reach of
/// each table outside.
#[test]
fn batches_give_the_bits_of_single_calls_on_each_instruction_set() {
    let edges = [1.0, 4.0, 1e3, 1e12].map(|x: f64| [x, -x.next_up()]);
    let check = |c: f64, n: usize, len: usize, edge: f64| {
        let mut xs: Vec<f64> = (0..len).map(|i| ((i * i) as f64).sin()).collect();
        (xs[1], xs[len - 1]) = (edge, xs[len - 1] * edge);
        let [mut alone, mut values, mut slopes] = [(); 3].map(|()| xs.clone());
        let psi = Prolate::new(c, n).unwrap();
        psi.eval_many(&xs, &mut alone);
        psi.eval_many_with_derivative(&xs, &mut values, &mut slopes);
        let fresh = Prolate::new(c, n).unwrap();
        for (i, &x) in xs.iter().enumerate() {
            let (value, slope) = fresh.eval_with_derivative(x);
            let found = [alone[i], values[i], fresh.eval(x), slopes[i]];
            assert_eq!(
                found.map(f64::to_bits),
                [value, value, value, slope].map(f64::to_bits),
                "{c} {n} {len} {x}"
            );
        }
    };
    on_each_instruction_set(|_| {
        for (c, n) in [(11.0, 0), (64.1, 0), (2e3, 1), (1e-9, 3), (1e6, 300_001)] {
            for len in [4, 5, 9, 32, 33, 319, 320, 8192, 8193] {
                edges
                    .as_flattened()
                    .iter()
                    .for_each(|&edge| check(c, n, len, edge));
            }
        }
    });
}

/// The first table outside ends at the first point that was asked for.
#[test]
fn a_value_outside_does_not_depend_on_the_points_before_it() {
    for (c, n) in [(0.0, 5), (3.0, 0), (30.0, 3), (200.0, 400), (1e9, 7)] {
        let used = Prolate::new(c, n).unwrap();
        for x in (1..400).map(|k| 1.0 + 1.07_f64.powi(k - 200)) {
            let first = Prolate::new(c, n).unwrap().eval_with_derivative(x);
            assert_eq!(first, used.eval_with_derivative(x), "{c} {n} {x}");
        }
    }
}

/// mu and the leakage are often formed from one number. But far out the radial function is
/// sin(c x - n pi / 2) / (c x) only if lambda is right, so the march outwards gives a mu of its own.
#[test]
fn the_leakage_and_a_mu_from_the_waves_far_out_sum_to_one() {
    for c in [0.01, 1.0, 9.0, 60.0, 101.0, 1e4, 1e6, 6e9, 1e12] {
        let orders = (-30..20).map(|k| (FRAC_2_PI * c + f64::from(k)).max(0.0));
        for n in orders.chain([0.0, 0.3 * c]).map(|n| n as usize) {
            let psi = Prolate::new(c, n).unwrap();
            let x = 5e7 * (psi.chi().max(1.0).sqrt() / c).max(1.0);
            let radial = psi.normalized(Normalization::Radial).unwrap();
            let (value, slope) = radial.eval_with_derivative(x);
            let height = (c * x * value).hypot(value + x * slope);
            let miss = psi.mu() / (height * height) + psi.leakage() - 1.0;
            assert!(miss.abs() < 3e-14, "{c} {n} {miss}");
        }
    }
}

/// For a tiny c the radial function is Bessel's j_n(c x), a thousand panels or ten thousand steps from 1.
#[test]
fn the_longest_marches_outwards_keep_their_digits() {
    for c in [3e-30, 2.3e-119, 7e-201, 1e-300] {
        for n in [1, 2, 20, 37, 40, 44, 60] {
            let (x, odd) = (1.3 / c, |k: usize| Dd::from((2 * k + 1) as f64));
            let z = Dd::product(c, x);
            let mut term = (1..=n).fold(Dd::from(1.0), |product, k| product * z / odd(k));
            let mut exact = term;
            for k in 1..20 {
                term = -(term * z * z) / (odd(n + k) * (2 * k) as f64);
                exact = exact + term;
            }
            let miss = scaled(c, n, Normalization::Radial).eval(x) / exact.hi - 1.0;
            assert!(miss.abs() < 3e-14, "{c} {n} {miss}");
        }
    }
}

/// At c = 0 the march has nothing but its own rounding, over as many steps as it ever takes.
#[test]
fn values_on_both_sides_of_the_handover_are_legendre_on_each_instruction_set() {
    on_each_instruction_set(|set| {
        for n in [7, 43, 90, 127, 128, 129] {
            let (psi, order) = (Prolate::new(0.0, n).unwrap(), n as f64 + 0.5);
            for x in (0..100).map(|k| f64::from(k) / 100.0) {
                let (p, slope) = p_series(repeat_n(0.0, n).chain([1.0]), Dd::from(x));
                let amplitude = p.hi.hypot(slope.hi * (1.0 - x * x).sqrt() / order);
                let miss = (psi.eval(x) / order.sqrt() - p.hi) / amplitude;
                // Half of what is promised.
                assert!(miss.abs() < 1e-16 * (50.0 + order), "{set} {n} {x} {miss}");
            }
        }
    });
}

#[test]
fn the_inverse_of_the_leakage() {
    for n in [0, 1, 7, 64, 100_000] {
        for leakage in [1e-300, 1e-85, 1e-6, 0.19, 0.21, 0.5, 0.999_999] {
            let found = Prolate::for_leakage(leakage, n).unwrap();
            // One unit in the last place of c moves the leakage by about c of them.
            let tol = 1e-15 * (100.0 + found.c());
            assert_relative_eq!(found.leakage(), leakage, epsilon = 0.0, max_relative = tol);
        }
    }
    for leakage in [0.0, 1.0, -1.0, f64::NAN] {
        assert!(Prolate::for_leakage(leakage, 0).is_err());
    }
}

#[test]
fn sizes_past_the_limits_are_refused() {
    for (c, n) in [(f64::NAN, 0), (-1.0, 0), (1.1e12, 0), (1.0, usize::MAX)] {
        assert!(Prolate::new(c, n).is_err());
    }
    let n = usize::try_from(700_000_000_000_u64).unwrap_or(usize::MAX);
    let psi = Prolate::new(1e12, n).unwrap();
    assert!(psi.try_roots().is_err() && psi.legendre_coefficients().is_err());
    assert!(psi.fill_roots(psi.n(), &mut [0.0], &mut [0.0]).is_err());
    assert!(psi.fill_roots(0, &mut [0.0], &mut []).is_err());
}
