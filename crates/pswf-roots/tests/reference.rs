//! `Prolate` against values computed in extended precision, on every instruction set.
//!
//! No bound here is looser than the promise in `docs/accuracy.md`.

use std::f64::consts::FRAC_2_PI;

use approx::assert_relative_eq;
use pswf_roots::{Complex64, Prolate};
use pswf_special::internal::on_each_instruction_set;

/// Calls `check` with psi and the rest of each row.
fn each_row(table: &str, check: impl Fn(&Prolate, &[f64])) {
    on_each_instruction_set(|set| {
        for line in table.lines().skip(2) {
            println!("{set}: {line}");
            let row: Vec<f64> = line.split(',').map(|x| x.parse().unwrap()).collect();
            check(&Prolate::new(row[0], row[1] as usize).unwrap(), &row[2..]);
        }
    });
}

#[test]
fn eigenvalues_and_leakage() {
    each_row(include_str!("data/eigen.csv"), |psi, row| {
        assert_relative_eq!(psi.chi(), row[0], epsilon = 0.0, max_relative = 4e-16);
        let (miss, size) = ((psi.ln_lambda_abs() - row[1]).abs(), row[1].abs());
        assert!(
            miss <= f64::min(2e-14 + 4e-16 * size, f64::max(2e-14, 1e-15 * size)),
            "{miss}"
        );
        assert_relative_eq!(psi.leakage(), row[2], epsilon = 0.0, max_relative = 5e-14);
    });
}

/// The errors that the manual allows in psi and psi' at `x`, where they are `value` and `slope`.
fn promised(psi: &Prolate, x: f64, value: f64, slope: f64) -> (f64, f64) {
    let (c, n, x) = (psi.c(), psi.n() as f64, x.abs());
    let (p, q) = ((1.0 - x) * (1.0 + x), psi.chi() - c * c * x * x);
    if p >= 0.0 && q < 0.0 {
        return (1e-13 * value.abs(), 2e-13 * slope.abs());
    }
    // The rate of the waves, which next to x = 1 is that at which psi leaves its value there.
    let rate = (q / p)
        .abs()
        .sqrt()
        .min((psi.chi() - c * c).abs() + c)
        .max(1.0 / (1.0 + x));
    let e = 2e-16 * (50.0 + n + c.sqrt() + c * x);
    let share = match (p < 0.0, (0.0..=100.0).contains(&(n - FRAC_2_PI * c))) {
        (true, _) => 5.0 * e,
        (false, true) => e.min(1e-13),
        (false, false) => e,
    };
    let error = share * value.hypot(slope / rate);
    (error, 2.0 * error * rate)
}

#[test]
fn values_inside_outside_and_in_the_tails() {
    each_row(include_str!("data/values.csv"), |psi, row| {
        let (value, slope) = psi.eval_with_derivative(row[0]);
        let (misses, most) = (
            ((value - row[1]).abs(), (slope - row[2]).abs()),
            promised(psi, row[0], row[1], row[2]),
        );
        assert!(
            misses.0 <= most.0 && misses.1 <= most.1,
            "{misses:?} {most:?}"
        );
        // For large c these rows are far better than promised.
        let rate = 1.0 + psi.c() + psi.n() as f64;
        let size = row[1].abs().max(row[2].abs() / rate);
        assert!(
            misses.0 <= 3e-14 * size && misses.1 <= 3e-14 * size * rate,
            "{misses:?}"
        );
        // One by one, unsorted and sorted.
        for len in [1, 9, 400] {
            let [xs, mut alone, mut values, mut slopes] = [(); 4].map(|()| vec![row[0]; len]);
            psi.eval_many(&xs, &mut alone);
            psi.eval_many_with_derivative(&xs, &mut values, &mut slopes);
            assert_eq!(
                [alone, values, slopes],
                [value, value, slope].map(|y| vec![y; len])
            );
        }
    });
}

#[test]
fn complex_values_in_all_four_quadrants() {
    each_row(include_str!("data/complex.csv"), |psi, row| {
        let (z, exact) = (
            Complex64::new(row[0], row[1]),
            Complex64::new(row[2], row[3]),
        );
        let found = psi.eval_complex(z);
        assert!((found - exact).norm() <= 2e-13 * exact.norm(), "{found}");
        assert_eq!(psi.eval_complex(z.conj()), found.conj());
        assert_eq!(
            psi.eval_complex(-z),
            found * (-1.0_f64).powi(psi.n() as i32)
        );
    });
}

#[test]
fn roots_outside() {
    each_row(include_str!("data/roots_outside.csv"), |psi, row| {
        let (root, slope) = psi
            .roots_outside_with_derivatives()
            .nth(row[0] as usize - 1)
            .unwrap();
        assert_relative_eq!(root, row[1], epsilon = 0.0, max_relative = 5e-16);
        assert_relative_eq!(slope, row[2], epsilon = 0.0, max_relative = 5e-14);
    });
}
