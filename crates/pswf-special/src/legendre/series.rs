//! Bonnet's recurrence, which P_k and Q_k share:
//!
//! (k + 1) f_{k+1} = (2k + 1) x f_k - k f_{k-1},    f'_{k+1} = x f'_k + (k + 1) f_k  (k >= 1).
//!
//! It is equations (79) and (96) of the paper.

use crate::field::Field;

/// The sum of `a_k P_k(x)` and its derivative.
#[inline(always)]
pub fn p_series<T: Field>(coefficients: impl IntoIterator<Item = f64>, x: T) -> (T, T) {
    let (zero, one) = (T::from(0.0), T::from(1.0));
    sum(coefficients, x, (one, zero), (x, one))
}

/// The sum of `a_k Q_k(x)` and its derivative, for real `x`.
///
/// Q_0 is only as accurate as a double. Its error adds a multiple of the same series in P_k.
#[inline(always)]
pub fn q_series<T: Field + Into<f64>>(coefficients: impl IntoIterator<Item = f64>, x: T) -> (T, T) {
    let (below, above) = (-x + 1.0, x + 1.0);
    if !(below.into() > 0.0 && above.into() > 0.0) {
        return (T::from(f64::NAN), T::from(f64::NAN));
    }
    let sign = x.into().signum();
    let gap = if sign > 0.0 { below } else { above };
    let q0 = T::from(0.5 * sign * (2.0 * x.size() / gap.into()).ln_1p());
    let slope = T::from(1.0).over(below * above);
    let q1 = (x * q0 + -1.0, x * slope + q0);
    sum(coefficients, x, (q0, slope), q1)
}

#[inline(always)]
fn sum<T: Field>(
    coefficients: impl IntoIterator<Item = f64>,
    x: T,
    mut current: (T, T),
    mut next: (T, T),
) -> (T, T) {
    let mut total = (T::from(0.0), T::from(0.0));
    let mut k = 1.0;
    for a in coefficients {
        // A term that is absent stays absent when its function overflows.
        if a != 0.0 {
            total = (total.0 + current.0 * a, total.1 + current.1 * a);
        }
        let value = (x * next.0 * (2.0 * k + 1.0) - current.0 * k).over(T::from(k + 1.0));
        (current, next) = (next, (value, x * next.1 + next.0 * (k + 1.0)));
        k += 1.0;
    }
    total
}
