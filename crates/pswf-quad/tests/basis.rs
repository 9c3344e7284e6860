//! Bases, and expansions in them.

mod dense_support;

use approx::assert_relative_eq;
use dense_support::{assert_refused, largest, wave};
use pswf_quad::{Basis, Complex64};
use pswf_special::internal::on_each_instruction_set;

const SHAPES: [(f64, usize); 8] = [
    (0.0, 1),
    (0.0, 30),
    (5e-324, 2),
    (3.0, 90),
    (100.0, 5),
    (100.0, 64),
    (500.0, 370),
    (1e7, 9),
];

#[test]
fn each_function_expands_to_itself() {
    for (c, n) in SHAPES.into_iter().chain([(1e12, 4)]) {
        let basis = Basis::new(c, n).unwrap();
        assert_eq!((basis.c(), basis.len()), (c, n));
        for m in [0, n / 2, n - 1] {
            let coefficients = basis
                .expand(|x| basis.functions()[m].eval(x), 1e-300)
                .unwrap();
            let errors = coefficients
                .iter()
                .enumerate()
                .map(|(k, a)| a - f64::from(k == m));
            assert!(largest(errors) < 1e-13, "{c} {n} {m}");
        }
    }
}

#[test]
fn a_wave_has_the_coefficients_of_the_integral_equation() {
    for (c, n) in SHAPES {
        let basis = Basis::new(c, n).unwrap();
        for x in [0.0, 0.37, -1.0] {
            let coefficients = basis.expand(|t| wave(c * x, t), 1e-14).unwrap();
            let exact = basis
                .functions()
                .iter()
                .zip(basis.eval(x))
                .map(|(psi, value)| psi.lambda() * value);
            assert!(
                largest(exact.zip(coefficients).map(|(a, b)| (a - b).norm())) < 5e-14,
                "{c} {n} {x}"
            );
        }
    }
}

#[test]
fn a_series_gives_back_a_bandlimited_function_of_any_size() {
    let basis = Basis::new(80.0, 85).unwrap();
    for size in [1.0, 1e300, 1e-290] {
        let coefficients = basis
            .expand(|x| wave(71.0, x) * size, 1e-14 * size)
            .unwrap();
        for x in [-1.0, -0.4, 0.0, 0.93] {
            assert!((basis.sum(&coefficients, x).unwrap() / size - wave(71.0, x)).norm() < 2e-12);
        }
    }
}

#[test]
fn a_series_continues_outside_the_interval() {
    let (basis, mut coefficients) = (Basis::new(0.0, 400).unwrap(), [0.0; 400]);
    coefficients[1] = 1.0;
    assert_relative_eq!(
        basis.sum(&coefficients, 1e3).unwrap(),
        1e3 * 1.5_f64.sqrt(),
        max_relative = 1e-14
    );
    assert!(basis.sum(&[0.0; 400], f64::NAN).unwrap().is_nan());
}

/// Both sides of the fewest points and functions that share a sort, and of a chunk of it.
#[test]
fn many_points_have_the_bits_of_one_on_each_instruction_set() {
    let check = |basis: &Basis, len: usize, odd_one: f64| {
        let mut xs: Vec<f64> = (0..len).map(|i| ((i * i) as f64).sin()).collect();
        // Some crowd at the ends and at the middle, where pieces are small.
        xs.iter_mut().step_by(3).for_each(|x| *x = x.powi(9));
        xs.iter_mut()
            .skip(1)
            .step_by(7)
            .for_each(|x| *x = (1.0 - x.powi(8)).copysign(*x));
        xs[len / 2] = odd_one;
        let terms: Vec<f64> = (0..basis.len()).map(|k| (k % 3) as f64 - 1.0).collect();
        let (mut matrix, mut sums) = (vec![0.0; len * basis.len()], xs.clone());
        basis.eval_many(&xs, &mut matrix).unwrap();
        basis.sum_many(&terms, &xs, &mut sums).unwrap();
        for (i, &x) in xs.iter().enumerate() {
            let (row, mut sum) = (basis.eval(x), 0.0);
            for (k, (value, a)) in row.iter().zip(&terms).enumerate() {
                assert_eq!(
                    matrix[k * len + i].to_bits(),
                    value.to_bits(),
                    "{len} {k} {x}"
                );
                sum += if *a == 0.0 { 0.0 } else { a * value };
            }
            assert!(
                sums[i] == sum || (sum.is_nan() && sums[i].is_nan()),
                "{len} {x}"
            );
        }
    };
    on_each_instruction_set(|_| {
        for (c, n) in [(0.0, 5), (10.0, 6), (300.0, 200), (1e7, 9)] {
            let basis = Basis::new(c, n).unwrap();
            for odd_one in [-1.0, -0.0, 1.5, f64::NAN] {
                [1, 127, 128, 333]
                    .into_iter()
                    .for_each(|len| check(&basis, len, odd_one));
            }
        }
        check(&Basis::new(70.0, 7).unwrap(), (1 << 14) + 130, 1.0);
    });
    Basis::new(1.0, 9).unwrap().eval_many(&[], &mut []).unwrap();
}

#[test]
fn bad_input_is_refused() {
    assert_refused(Basis::new(1.0, 0), &["n = 0"]);
    assert_refused(Basis::new(1.0, usize::MAX), &["from 1 to 10000"]);
    assert_refused(Basis::new(-1.0, 3), &["c = -1"]);
    let basis = Basis::new(1.0, 3).unwrap();
    assert_refused(
        basis.eval_many(&[0.5; 2], &mut [0.0; 5]),
        &["= 5", "must be 6"],
    );
    assert_refused(
        basis.sum_many(&[1.0; 3], &[0.5], &mut []),
        &["= 0", "must be 1"],
    );
    assert_refused(basis.sum(&[1.0], 0.0), &["coefficients", "length 3"]);
    assert_refused(
        basis.sum(&[Complex64::new(0.0, f64::NAN); 3], 0.0),
        &["finite"],
    );
    assert_refused(basis.expand(f64::ln, 1e-9), &["f(x) = NaN at x = -"]);
    assert_refused(
        basis.expand(|_| f64::MAX, 1e-9),
        &["coefficients", "finite"],
    );
    assert_refused(basis.expand(f64::cos, 0.0), &["tol = 0"]);
}
