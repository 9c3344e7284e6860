//! The expansion against a dense eigensolver, 160-bit values and identities.

use approx::assert_relative_eq;
use nalgebra::DMatrix;
use pswf_eigen::Expansion;
use pswf_eigen::internal::{Eigenpair, Estimate};
use pswf_special::internal::on_each_instruction_set;
use pswf_special::legendre::p_series;

#[test]
fn chi_matches_the_dense_symmetric_matrix() {
    for c in [0.0, 0.3, 1.0, 7.0, 31.4, 99.2_f64] {
        let dense = DMatrix::from_fn(160, 160, |i, j| {
            let k = i.min(j) as f64;
            match i.abs_diff(j) {
                0 => {
                    let share = (2.0 * k * (k + 1.0) - 1.0) / ((2.0 * k + 3.0) * (2.0 * k - 1.0));
                    k * (k + 1.0) + c * c * share
                }
                2 => {
                    let root = ((2.0 * k + 1.0) * (2.0 * k + 5.0)).sqrt();
                    c * c * (k + 2.0) * (k + 1.0) / ((2.0 * k + 3.0) * root)
                }
                _ => 0.0,
            }
        });
        let mut exact: Vec<f64> = dense.symmetric_eigenvalues().iter().copied().collect();
        exact.sort_by(f64::total_cmp);
        for (n, &chi) in exact.iter().enumerate().take(80) {
            let found = Expansion::new(c, n).unwrap().chi();
            assert_relative_eq!(found, chi, epsilon = 1e-10, max_relative = 1e-12);
        }
    }
}

#[test]
fn eigenvalues_match_160_bit_values() {
    for (c, n, chi, ln_lambda) in [
        (1e-6, 0, 3.333_333_333_333_185e-13, 0.693_147_180_559_889_8),
        (1e-6, 5, 30.000_000_000_000_504, -79.697_178_994_265_24),
        (100.0, 63, 9_986.734_783_892_203, -1.682_593_044_216_311_3),
        (
            1000.0,
            1100,
            1_737_260.691_237_658_2,
            -539.025_142_685_428_9,
        ),
        (1e5, 63711, 10_002_586_233.729_517, -25.149_103_750_099_925),
        (1e6, 7, 14_999_971.249_944_687, -5.988_816_745_777_464),
    ] {
        let psi = Expansion::new(c, n).unwrap();
        assert_relative_eq!(psi.chi(), chi, epsilon = 0.0, max_relative = 3e-16);
        assert_relative_eq!(psi.ln_lambda_abs(), ln_lambda, max_relative = 1e-15);
    }
}

#[test]
fn chi_has_thirty_digits_of_the_entries_on_each_instruction_set() {
    // Its two doubles are from Sturm bisection on the symmetric matrix, at 60 digits.
    #[rustfmt::skip]
    let cases = [
        (1.0, 0, 0.3190000551468927, 1.4995083509254068e-17),
        (25.0, 3, 167.9530940884726, 1.3989048449550456e-15),
        (300.0, 200, 92438.04235228973, -4.834696526624973e-12),
        (2000.0, 1, 5998.2495308393245, 2.344749104655319e-13),
    ];
    on_each_instruction_set(|_| {
        for (c, n, hi, lo) in cases {
            let chi = Eigenpair::new(c, n, &Estimate::new(c, n as f64))
                .unwrap()
                .chi();
            assert_eq!(chi.hi, hi);
            assert!((chi.lo - lo).abs() < 1e-30 * (hi + c * c), "{c} {n}");
        }
    });
}

#[test]
fn the_squares_of_lambda_sum_to_four() {
    for c in [0.0, 5e-324, 1e-160, 2.0, 50.0] {
        let square = |n| Expansion::new(c, n).unwrap().lambda().norm_sqr();
        assert_relative_eq!((0..70).map(square).sum::<f64>(), 4.0, max_relative = 2e-15);
    }
}

#[test]
fn psi_is_positive_at_one_and_has_the_slope_that_its_equation_demands() {
    for n in 10..20 {
        let psi = Expansion::new(15.0, n).unwrap();
        let (value, slope) = p_series(psi.coefficients(), 1.0);
        assert!(value > 0.0);
        assert_relative_eq!(2.0 * slope / value, psi.chi() - 225.0, max_relative = 1e-13);
    }
}

#[test]
fn the_largest_c_follows_the_harmonic_oscillator() {
    let psi = Expansion::new(1e10, 1).unwrap();
    assert_relative_eq!(psi.chi(), 3e10 - 1.75, max_relative = 3e-16);
}

#[test]
fn bad_input_is_refused() {
    for (c, n) in [
        (f64::NAN, 0),
        (-1.0, 0),
        (2e10, 0),
        (1.0, usize::MAX),
        (1e10, 1_000_000),
    ] {
        let message = Expansion::new(c, n).unwrap_err().to_string();
        assert!(message.contains("it must be"), "{message}");
    }
}
