//! `Spheroidal` and `GeneralizedProlate` against identities, limits and values in extended precision.

use std::f64::consts::PI;

use approx::{assert_abs_diff_eq, assert_relative_eq};
use pswf_roots::{Complex64, Error, Normalization, Prolate};
use pswf_roots::{GeneralizedProlate, Spheroidal};
use pswf_special::internal::on_each_instruction_set;
use pswf_special::legendre;

const SHAPES: [bool; 2] = [false, true];

fn spheroidal(oblate: bool, c: f64, m: usize, n: usize) -> Spheroidal {
    match oblate {
        true => Spheroidal::oblate(c, m, n).unwrap(),
        false => Spheroidal::prolate(c, m, n).unwrap(),
    }
}

fn ball(c: f64, dim: usize, l: usize, n: usize) -> GeneralizedProlate {
    GeneralizedProlate::on_ball(c, dim, l, n).unwrap()
}

fn weighted(c: f64, alpha: f64, n: usize) -> GeneralizedProlate {
    GeneralizedProlate::weighted(c, alpha, n).unwrap()
}

/// The integral over [-1, 1], by Gauss-Legendre with `n` nodes.
fn integral(n: usize, f: impl Fn(f64) -> f64) -> f64 {
    let weight = |x: f64| 2.0 / ((1.0 - x) * (1.0 + x) * legendre::p(n, x).1.powi(2));
    let nodes = Prolate::new(0.0, n).unwrap().roots();
    nodes.into_iter().map(|x| weight(x) * f(x)).sum()
}

/// Seeded numbers whose logarithms are uniform.
struct Draw(u64);

impl Draw {
    fn between(&mut self, least: f64, most: f64) -> f64 {
        self.0 = self
            .0
            .wrapping_mul(6_364_136_223_846_793_005)
            .wrapping_add(1);
        (least.ln() + (most.ln() - least.ln()) * (self.0 as f64 / u64::MAX as f64)).exp()
    }

    fn whole(&mut self, most: f64) -> usize {
        self.between(1.0, most) as usize - 1
    }
}

/// The Wronskian's error, as a share of what is promised for a value near x = 1.
fn wronskian_error(s: &Spheroidal, x: f64) -> f64 {
    let (first, second) = (
        s.radial_first_scaled(x).unwrap(),
        s.radial_second_scaled(x).unwrap(),
    );
    let factors = match s.is_oblate() {
        true => [x.hypot(1.0), x.hypot(1.0), s.c()],
        false => [x - 1.0, x + 1.0, s.c()],
    };
    let (mut product, mut exponent) = (first.0 * second.1 - first.1 * second.0, first.2 + second.2);
    for (mantissa, own) in factors.map(libm::frexp) {
        (product, exponent) = (product * mantissa, exponent + i64::from(own));
    }
    (libm::ldexp(product, exponent as i32) - 1.0).abs() / (1e-15 * (50.0 + s.n() as f64 + s.c()))
}

#[test]
#[rustfmt::skip]
fn values_match_extended_precision_on_each_instruction_set() {
    type Call = fn(&Spheroidal, f64) -> Result<(f64, f64), Error>;
    let angular: Call = |s, x| Ok(s.eval_with_derivative(x));
    let (first, second): (Call, Call) = (Spheroidal::radial_first, Spheroidal::radial_second);
    let (small, large) = ((10.0, 2, 5), (150.0, 100, 170));
    let rows = [
        (false, small, angular, 0.5524, 0.987_446_933_463_335, 3.778_738_850_045_2),
        (false, small, first, 1.088_364_454, 0.173_557_607_318_264_86, 0.392_197_724_052_128_3),
        (false, small, second, 1.000_000_739, -9_135.706_812_093_922, 12_362_110_684.148_864),
        (false, small, second, 10.872_610_53, -9.047_152_832_445_184e-3, 1.917_031_109_237_975e-2),
        (true, small, angular, 0.5049, -0.876_271_917_488_892, -2.370_468_742_135_336_5),
        (true, small, first, 0.0, 0.0, 0.609_852_984_765_233_4),
        (true, small, second, 0.270_903_159_7, -6.140_061_156_916_872e-2, 0.639_395_377_001_928_4),
        (true, small, second, 1e6, -4.205_438_447_119_854e-8, 9.072_722_584_666_255e-7),
        (true, large, first, 6.463_599_79e-5, 7.442_458_734_678_497e-32, 5.551_739_801_082_309e-32),
        (true, large, second, 0.078_196_180_45, -1.908_007_893_251_41e23, 2.036_622_335_951_751e25),
    ];
    on_each_instruction_set(|_| {
        for (oblate, (c, m, n), call, x, value, slope) in rows {
            let found = call(&spheroidal(oblate, c, m, n), x).unwrap();
            let tol = 1e-15 * (50.0 + n as f64 + c);
            assert_relative_eq!(found.0, value, epsilon = 0.0, max_relative = tol);
            assert_relative_eq!(found.1, slope, epsilon = 0.0, max_relative = tol);
        }
        assert_relative_eq!(spheroidal(true, 10.0, 2, 5).chi(), -12.959_251_049_419_551);
        assert_relative_eq!(spheroidal(false, 3000.0, 3, 2000).chi(), 9_230_061.808_705_78);
        let phi = ball(20.0, 2, 1, 3);
        assert_relative_eq!(phi.eval(1.0), 4.503_500_078_881_606e-2, max_relative = 5e-15);
        assert_relative_eq!(phi.leakage().unwrap(), 6.767_785_690_063_634e-5, epsilon = 0.0);
        let f = weighted(0.1, -0.9, 4);
        assert_relative_eq!(f.eval(0.0), 0.806_348_189_185_412_5, max_relative = 5e-15);
        assert_relative_eq!(f.ln_lambda_abs(), -15.384_275_247_408_14, max_relative = 5e-16);
    });
}

#[test]
fn the_wronskian_holds_at_random_from_the_least_c_to_the_greatest_x() {
    let mut draw = Draw(1);
    for i in 0..200 {
        let c = draw.between(if i % 8 < 2 { 1e-320 } else { 1e-3 }, 3000.0);
        let (oblate, m) = (i % 2 == 1, draw.whole(3000.0) + (i + 1) % 2);
        let s = spheroidal(oblate, c, m, m + draw.whole(3000.0));
        let turning = ((s.n() + 1) as f64 / c).clamp(1.0, 1e300);
        for (least, most) in [
            (3e-16, 1.0),
            (0.01, turning),
            (turning, 5.0 * turning),
            (1.0, 1e308),
        ] {
            let x = draw.between(least, most) + f64::from(!oblate);
            assert!(wronskian_error(&s, x) < 1.0, "{s:?} at {x:e}");
        }
        // The oblate first kind may start in a barrier, as a mix of both solutions.
        let end = if oblate { 0.0 } else { 1.0 + f64::EPSILON };
        assert!(wronskian_error(&s, end) < 1.0, "{s:?}");
    }
}

#[test]
fn large_functions_keep_the_wronskian_and_their_norm() {
    for oblate in SHAPES {
        for (c, m, n) in [
            (1e5, 3, 70_000),
            (1e5, 100_000, 100_000),
            (2.0, 1_000_000, 1_000_000),
        ] {
            let s = spheroidal(oblate, c, m, n);
            for x in [1.001, 1.3, 4.0, 1e7] {
                assert!(wronskian_error(&s, x) < 0.2, "{s:?} at {x}");
            }
        }
        // All of this one lies within 0.02 of the centre.
        let s = spheroidal(oblate, 1e5, 999_998, 1_000_000);
        let norm = 0.02 * integral(200, |x| s.eval(0.02 * x).powi(2));
        assert_abs_diff_eq!(norm, 1.0, epsilon = 1e-13);
    }
}

#[test]
fn functions_of_one_order_are_orthonormal() {
    let check = |n: usize, other: usize, product: f64| {
        assert_abs_diff_eq!(product, f64::from(n == other), epsilon = 3e-14);
    };
    for (c, m) in [(0.0, 3), (7.0, 0), (7.0, 1), (60.0, 12)] {
        for (n, other) in [(0, 0), (0, 2), (1, 1), (1, 5), (30, 30), (30, 32)] {
            for oblate in SHAPES {
                let [f, g] = [n, other].map(|n| spheroidal(oblate, c, m, m + n));
                check(n, other, integral(130, |x| f.eval(x) * g.eval(x)));
            }
            let [f, g] = [n, other].map(|n| weighted(c, m as f64, n));
            let weight = |x: f64| (1.0 - x * x).powi(m as i32);
            check(
                n,
                other,
                integral(130, |x| f.eval(x) * g.eval(x) * weight(x)),
            );
            let [f, g] = [n, other].map(|n| ball(c, 5, m, n));
            check(
                n,
                other,
                0.5 * integral(130, |x| f.eval(x) * g.eval(x) * x.powi(4)),
            );
        }
    }
}

#[test]
fn the_functions_sum_to_a_plane_wave() {
    let (c, x, eta, axial, angle) = (6.0, 1.4, -0.35, 0.8, 2.0);
    for oblate in SHAPES {
        let mut sum = Complex64::ZERO;
        for (m, n) in (0..40).flat_map(|m| (m..40).map(move |n| (m, n))) {
            let s = spheroidal(oblate, c, m, n);
            let around = if m == 0 { 2.0 } else { 4.0 } * (m as f64 * angle).cos();
            let term = around * s.eval(axial) * s.eval(eta) * s.radial_first(x).unwrap().0;
            sum += term * Complex64::I.powi(n as i32);
        }
        let squares = (x * x + if oblate { 1.0 } else { -1.0 }) * (1.0 - eta * eta);
        let across = (squares * (1.0 - axial * axial)).sqrt() * angle.cos();
        let wave = Complex64::cis(c * (x * eta * axial + across));
        assert!((sum - wave).norm() < 5e-15, "{sum} {wave}");
    }
}

#[test]
fn mu_sums_to_the_area_of_a_disc_in_phase_space() {
    for c in [0.01, 3.0, 25.0] {
        let mu = |l, n| ball(c, 2, l, n).mu().unwrap() * if l == 0 { 1.0 } else { 2.0 };
        let sum: f64 = (0..50)
            .map(|l| (0..25).map(|n| mu(l, n)).sum::<f64>())
            .sum();
        assert_relative_eq!(sum, c * c / 4.0, epsilon = 0.0, max_relative = 2e-15);
    }
}

#[test]
fn the_engine_agrees_with_the_tuned_code() {
    // The last has more steps than a table keeps.
    for (c, n) in [
        (0.0, 5),
        (1e-12, 3),
        (9.0, 0),
        (300.0, 41),
        (5000.0, 3100),
        (2e4, 60_001),
    ] {
        let psi = Prolate::new(c, n).unwrap();
        let (f, phi) = (weighted(c, 0.0, n), ball(c, 1, n % 2, n / 2));
        let tol = 2e-15 * (50.0 + (n as f64 + c).sqrt());
        for x in [-1.0, 0.3, 0.61, 0.999] {
            let (value, slope) = psi.eval_with_derivative(x);
            let size = value.abs() + slope.abs() * (1.0 - x * x).sqrt() / (c + n as f64 + 1.0);
            assert_abs_diff_eq!(f.eval(x), value, epsilon = tol * size);
            assert_abs_diff_eq!(phi.eval(x) / 2_f64.sqrt(), value, epsilon = tol * size);
        }
        assert_abs_diff_eq!(&f.roots()[..], &psi.roots()[..], epsilon = 3e-16);
        assert_relative_eq!(f.ln_lambda_abs(), psi.ln_lambda_abs(), max_relative = 5e-15);
        assert_relative_eq!(
            phi.ln_lambda_abs(),
            psi.ln_lambda_abs(),
            max_relative = 5e-15
        );
        let leakage = phi.leakage().unwrap();
        assert_relative_eq!(leakage, psi.leakage(), epsilon = 0.0, max_relative = 5e-13);
    }
}

#[test]
fn the_prolate_order_zero_has_the_bits_and_limits_of_the_tuned_code() {
    let (s, psi) = (spheroidal(false, 1e9, 0, 7), Prolate::new(1e9, 7).unwrap());
    assert_eq!((s.chi(), s.eval(1e-5)), (psi.chi(), psi.eval(1e-5)));
    let first = psi.normalized(Normalization::Radial).unwrap();
    assert_eq!(s.radial_first(1.5), Ok(first.eval_with_derivative(1.5)));
    assert!(s.radial_second(1.5).is_err());
    for n in [2, 400] {
        assert!(wronskian_error(&spheroidal(false, 5.0, 0, n), 1.2) < 0.2);
    }
}

#[test]
fn tiny_c_gives_legendre_and_bessel_functions_on_both_sides_of_each_switch() {
    for c in [1.1e-9, 0.9e-9, 3e-22, 1e-22, 1e-150] {
        let s = spheroidal(true, c, 0, 0);
        assert_relative_eq!(s.chi(), -c * c / 3.0, epsilon = 0.0, max_relative = 5e-16);
        let (first, second) = (s.radial_first(2.0).unwrap(), s.radial_second(2.0).unwrap());
        assert_relative_eq!(first.1, -c * c / 1.5, epsilon = 0.0, max_relative = 1e-14);
        assert_relative_eq!(second.0, -0.5_f64.atan() / c, max_relative = 1e-14);
        for oblate in SHAPES {
            let s = spheroidal(oblate, c, 1, 1);
            assert_relative_eq!(s.eval(0.6), 0.8 * 0.75_f64.sqrt(), max_relative = 1e-15);
            for z in [1.0, 15.0, 40.0] {
                let (x, (sine, cosine)) = (z / c, f64::sin_cos(z));
                let found = (s.radial_first(x).unwrap().0, s.radial_second(x).unwrap().0);
                assert_abs_diff_eq!(found.0 * z, sine / z - cosine, epsilon = 1e-14);
                assert_abs_diff_eq!(found.1 * z, -cosine / z - sine, epsilon = 1e-14);
            }
        }
    }
}

#[test]
fn the_phase_keeps_its_digits_at_any_x() {
    // c x is exact, and the phase that remains is below 1 / x.
    let s = spheroidal(true, 4.0, 1, 3);
    for x in [1e11, 3e11, 1e18, 1e200] {
        let (value, slope) = s.radial_first(x).unwrap();
        assert_abs_diff_eq!(value * 4.0 * x, (4.0 * x).cos(), epsilon = 1e-15 + 5.0 / x);
        assert_abs_diff_eq!(slope * x, -(4.0 * x).sin(), epsilon = 1e-15 + 5.0 / x);
    }
    assert!(wronskian_error(&s, f64::MAX) < 0.1);
    assert_eq!(s.radial_second(f64::INFINITY), Ok((0.0, 0.0)));
}

#[test]
fn the_ends_are_the_limits_and_beyond_them_is_nan() {
    let inf = f64::INFINITY;
    for oblate in SHAPES {
        let at = |m, x| spheroidal(oblate, 4.0, m, m + 1).eval_with_derivative(x);
        assert_eq!(
            [at(1, 1.0), at(1, -1.0), at(3, 1.0)],
            [(0.0, -inf), (0.0, -inf), (0.0, 0.0)]
        );
        assert_relative_eq!(at(2, 1.0).1, at(2, 1.0 - 1e-15).1, max_relative = 1e-13);
        assert_relative_eq!(at(0, -1.0).0, -at(0, 1.0 - 1e-15).0, max_relative = 1e-13);
        for m in [0, 1] {
            let (s, below) = (
                spheroidal(oblate, 4.0, m, 2),
                if oblate { -1e-9 } else { 0.99 },
            );
            for x in [1.0 + 1e-15, -2.0, f64::NAN, inf] {
                assert!(s.eval(x).is_nan() && s.eval_with_derivative(x).1.is_nan());
            }
            for x in [below, f64::NAN, -inf] {
                assert!(s.radial_first(x).unwrap().0.is_nan());
                assert!(s.radial_second_scaled(x).unwrap().1.is_nan());
            }
        }
    }
    let s = |m| spheroidal(false, 4.0, m, 3);
    assert_eq!(s(1).radial_first(1.0), Ok((0.0, inf)));
    let slopes = [1.0, 1.0 + 1e-15].map(|x| s(2).radial_first(x).unwrap().1);
    assert_relative_eq!(slopes[0], slopes[1], max_relative = 1e-13);
    assert_eq!(s(0).radial_second(1.0), Ok((-inf, inf)));
    let beyond = spheroidal(false, 1.0, 300, 400);
    assert_eq!(beyond.radial_first(1.5), Ok((0.0, 0.0)));
    assert_eq!(beyond.radial_second(1.5), Ok((-inf, inf)));
}

#[test]
fn the_scalings_are_those_of_the_legendre_function() {
    // P_5^2 = 105 x (1 - x^2) (3 x^2 - 1) / 2, and P_4^2(0) = -15 / 2.
    for oblate in SHAPES {
        let scaled = |c, n, norm| spheroidal(oblate, c, 2, n).normalized(norm).unwrap();
        for norm in [Normalization::Flammer, Normalization::MeixnerSchafke] {
            assert_relative_eq!(
                scaled(0.0, 5, norm).eval(0.5),
                -4.921_875,
                max_relative = 2e-15
            );
        }
        let centre = |n| scaled(30.0, n, Normalization::Flammer).eval_with_derivative(0.0);
        assert_relative_eq!(centre(4).0, -7.5, max_relative = 1e-15);
        assert_relative_eq!(centre(5).1, -52.5, max_relative = 1e-15);
        assert!(
            spheroidal(oblate, 1.0, 0, 2)
                .normalized(Normalization::Peak)
                .is_err()
        );
    }
}

#[test]
fn every_root_is_found_once() {
    let mut draw = Draw(2);
    // Here kappa is near s, with one root next to 1 and the next far from it.
    let mut functions = vec![weighted(10.594_563_485_270_63, -0.999_999_999_851_641_8, 8)];
    // Here a root lies where the two marches meet.
    functions.extend([
        weighted(0.0, -0.5, 2),
        weighted(0.0, -0.5, 6),
        ball(0.0, 2, 0, 5),
    ]);
    for _ in 0..100 {
        let (c, n) = (draw.between(0.1, 300.0), draw.whole(100.0));
        functions.push(weighted(c, draw.between(1e-12, 1e4) - 1.0, n));
        functions.push(ball(c, 1 + draw.whole(1e4), draw.whole(50.0), n));
    }
    for f in functions {
        let roots = f.roots();
        assert!(
            roots.len() == f.n() && roots.is_sorted_by(|a, b| a < b),
            "{f:?}"
        );
        for x in roots {
            let (value, slope) = f.eval_with_derivative(x);
            assert!(value.abs() <= 4e-16 * (x * slope).abs(), "{f:?} at {x}");
        }
    }
}

#[test]
fn a_point_has_the_same_bits_alone_and_among_others() {
    let xs: Vec<f64> = (0..90)
        .map(|i| f64::from(i * 37 % 90) / 25.0 - 0.9)
        .collect();
    let (mut values, mut slopes) = (vec![0.0; 90], vec![0.0; 90]);
    let same = |values: &[f64], slopes: &[f64], alone: &dyn Fn(f64) -> (f64, f64)| {
        for (i, &x) in xs.iter().enumerate() {
            assert_eq!(
                format!("{:?}", alone(x)),
                format!("{:?}", (values[i], slopes[i]))
            );
        }
    };
    for (oblate, m) in [(false, 0), (false, 3), (true, 2)] {
        let fresh = || spheroidal(oblate, 21.0, m, 9);
        fresh().eval_many_with_derivative(&xs, &mut values, &mut slopes);
        same(&values, &slopes, &|x| fresh().eval_with_derivative(x));
        fresh().eval_many(&xs, &mut values);
        same(&values, &slopes, &|x| {
            (fresh().eval(x), fresh().eval_with_derivative(x).1)
        });
        fresh()
            .radial_first_many(&xs, &mut values, &mut slopes)
            .unwrap();
        same(&values, &slopes, &|x| fresh().radial_first(x).unwrap());
        fresh()
            .radial_second_many(&xs, &mut values, &mut slopes)
            .unwrap();
        same(&values, &slopes, &|x| fresh().radial_second(x).unwrap());
    }
}

#[test]
fn bad_input_is_refused_by_name() {
    let (most, schwab) = (Spheroidal::MAX_N, weighted(3.0 * PI, 1.0, 0));
    for (expected, error) in [
        ("c", Spheroidal::oblate(f64::NAN, 0, 0).err()),
        ("c", Spheroidal::prolate(-1.0, 1, 1).err()),
        ("c", Spheroidal::prolate(1.1e6, 1, 1).err()),
        ("n", Spheroidal::prolate(1.0, 3, 2).err()),
        ("n", Spheroidal::oblate(1.0, 0, most + 1).err()),
        ("m", Spheroidal::oblate(1.0, usize::MAX, usize::MAX).err()),
        ("c", spheroidal(false, 0.0, 0, 1).radial_first(2.0).err()),
        ("c", spheroidal(true, 0.0, 1, 1).radial_second(2.0).err()),
        ("dim", GeneralizedProlate::on_ball(1.0, 0, 0, 0).err()),
        (
            "l",
            GeneralizedProlate::on_ball(1.0, 2, usize::MAX, 0).err(),
        ),
        (
            "n",
            GeneralizedProlate::on_ball(1.0, 2, 0, usize::MAX).err(),
        ),
        ("alpha", GeneralizedProlate::weighted(1.0, -1.0, 0).err()),
        (
            "alpha",
            GeneralizedProlate::weighted(1.0, f64::NAN, 0).err(),
        ),
        ("alpha", schwab.mu().err()),
    ] {
        let named = matches!(error, Some(Error::OutOfRange { name, .. }) if name == expected);
        assert!(named, "{error:?}");
    }
}
