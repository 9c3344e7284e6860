//! Horner's rule. Coefficients come lowest power first.

use std::hint::black_box;

use crate::double_double::Dd;
use crate::field::Field;
use crate::simd::mul_add;

/// The polynomial at `s`.
#[inline(always)]
pub fn horner<T: Field>(coefficients: &[f64], s: T) -> T {
    let mut value = T::from(0.0);
    for &a in coefficients.iter().rev() {
        value = value * s + a;
    }
    value
}

/// The polynomial and its derivative at `s`.
#[inline(always)]
pub fn horner_with_slope<T: Field>(coefficients: &[f64], s: T) -> (T, T) {
    // The even and the odd terms are summed side by side in s^2, which halves the latency.
    let (square, zero, (pairs, last)) = (s * s, T::from(0.0), coefficients.as_chunks::<2>());
    let mut sums = [last.first().map_or(zero, |&a| a.into()), zero];
    let mut slopes = [zero; 2];
    for pair in pairs.iter().rev() {
        for i in 0..2 {
            (sums[i], slopes[i]) = (sums[i] * square + pair[i], slopes[i] * square + sums[i]);
        }
    }
    (
        sums[0] + sums[1] * s,
        sums[1] + (slopes[0] + slopes[1] * s) * s * 2.0,
    )
}

/// The same sums at `N` points, in SIMD, for an even number of coefficients. The slopes are 0 unless
/// `SLOPE`. A point gets the same bits for every `N` and `SLOPE`.
#[inline(always)]
pub fn horner_block<const FMA: bool, const SLOPE: bool, const N: usize>(
    coefficients: &[f64],
    s: &[f64; N],
) -> ([f64; N], [f64; N]) {
    let pairs = coefficients.as_chunks::<2>().0;
    let (lower, top) = (&pairs[..pairs.len() - 1], pairs[pairs.len() - 1]);
    let (mut square, mut even, mut odd) = (*s, [top[0]; N], [top[1]; N]);
    let (mut even_slope, mut odd_slope) = ([0.0; N], [0.0; N]);
    for square in &mut square {
        *square *= *square;
    }
    // Given their number, the compiler would unroll the terms and then sum one register at a time.
    let lower = if N > 1 { black_box(lower) } else { lower };
    for pair in lower.iter().rev() {
        if SLOPE {
            for i in 0..N {
                even_slope[i] = mul_add::<FMA>(even_slope[i], square[i], even[i]);
            }
            for i in 0..N {
                odd_slope[i] = mul_add::<FMA>(odd_slope[i], square[i], odd[i]);
            }
        }
        for i in 0..N {
            even[i] = mul_add::<FMA>(even[i], square[i], pair[0]);
        }
        for i in 0..N {
            odd[i] = mul_add::<FMA>(odd[i], square[i], pair[1]);
        }
    }
    for i in 0..N {
        even[i] = mul_add::<FMA>(odd[i], s[i], even[i]);
    }
    if SLOPE {
        for i in 0..N {
            let inner = mul_add::<FMA>(odd_slope[i], s[i], even_slope[i]);
            even_slope[i] = mul_add::<FMA>(inner, 2.0 * s[i], odd[i]);
        }
    }
    (even, even_slope)
}

/// The polynomial whose first terms are `high[k] + low[k]`, and its derivative, at `s`. The rounding
/// errors of those terms are carried along. The rest of `high` is summed in doubles.
#[inline(always)]
pub fn horner_compensated(high: &[f64], low: &[f64], s: f64) -> (Dd, Dd) {
    let tail = horner_with_slope(&high[low.len()..], s);
    let (mut value, mut rise) = (Dd::from(tail.0), Dd::from(tail.1));
    for (&hi, &lo) in high.iter().zip(low).rev() {
        rise = compensated_step(rise, s, value);
        value = compensated_step(value, s, Dd { hi, lo });
    }
    (Dd::sum(value.hi, value.lo), Dd::sum(rise.hi, rise.lo))
}

/// `sum s + term`, with all that rounding takes kept in its low part.
#[inline(always)]
pub fn compensated_step(sum: Dd, s: f64, term: Dd) -> Dd {
    let product = Dd::product(sum.hi, s);
    let total = Dd::sum(product.hi, term.hi);
    Dd::new(total.hi, sum.lo * s + (product.lo + total.lo + term.lo))
}
