//! Binet's function in place of the part of Stirling's series that a period holds.
//!
//! The series for S holds Stirling's series for arg Gamma(1/2 + i eta), with eta = B / pi. That for B
//! holds the one for ln Gamma(1/2 + nu), with nu = 2 S / pi. Both are, for a = i or a = 1,
//!
//!   Binet(a x) / a ~ sum over j of h_j (a^2)^(j + 1) / x^(2j + 1),
//!
//! which is of no use for small x. Term j starts at order j + 1, and x is itself a series by orders.
//! So what a period holds is this sum, multiplied out and cut at the last order that is kept.

use pswf_special::Complex64;
use pswf_special::internal::{HALF_STIRLING, binet};

use super::corrections::CORRECTIONS;

/// From this eta or nu on, the orders hold enough of Stirling's series for an error below 1e-17.
const LEAST_STIRLING: f64 = 11.0;

/// Binet(a x) / a, less what the orders hold of it. `period` has the orders of `unit` times `x`.
/// Imaginary parts carry derivatives, except that of `a`.
#[inline(always)]
pub(super) fn shortfall(period: &[Complex64], unit: f64, x: Complex64, a: Complex64) -> Complex64 {
    if x.re.abs() >= LEAST_STIRLING {
        return Complex64::ZERO;
    }
    let (held, (value, slope)) = (held(period, unit, (a * a).re), binet(a * x.re));
    Complex64::new((value * a.conj()).re, slope.re * x.im) - held
}

/// Stirling's series, cut at the orders of `period`.
#[inline(always)]
fn held(period: &[Complex64], unit: f64, a_squared: f64) -> Complex64 {
    // The orders of 1 / x, from x (1 / x) = 1, and those of a^2 / x^2.
    let (first, orders) = (period[0].inv(), period.len());
    let mut power = [first * unit; CORRECTIONS.len()];
    let mut step = [Complex64::ZERO; CORRECTIONS.len()];
    for k in 0..orders {
        if k > 0 {
            power[k] = -first * order_of_product(&period[1..], &power, k - 1);
        }
        step[k] = order_of_product(&power, &power, k) * a_squared;
    }
    // `power` is (a^2)^j / x^(2j + 1), and each term keeps one order fewer than the last.
    let mut sum = Complex64::ZERO;
    for (kept, h) in (1..=orders).rev().zip(HALF_STIRLING) {
        sum += power[..kept].iter().sum::<Complex64>() * h;
        for k in (0..kept - 1).rev() {
            power[k] = order_of_product(&power, &step, k);
        }
    }
    sum * a_squared
}

/// The sum of left_i right_{k-i}.
#[inline(always)]
fn order_of_product(left: &[Complex64], right: &[Complex64], k: usize) -> Complex64 {
    (0..k + 1).fold(Complex64::ZERO, |sum, i| sum + left[i] * right[k - i])
}
