//! Sines and cosines of angles in turns, without branches, so that a loop over them vectorises.

use std::f64::consts::TAU;

use crate::polynomial::horner_block;
use crate::simd::mul_add;

/// The Taylor series of sin(2 pi y) / y in y^2, exact in doubles for |y| <= 1/4.
const SINE: [f64; 12] = {
    let (mut a, mut k) = ([TAU; 12], 1);
    while k < a.len() {
        a[k] = -a[k - 1] * TAU * TAU / (2 * k * (2 * k + 1)) as f64;
        k += 1;
    }
    a
};

/// The Taylor series of sin(2 pi y) / y and of cos(2 pi y) in y^2, exact in doubles for |y| <= 1/8.
const OCTANT: [[f64; 9]; 2] = {
    let (mut a, mut k) = ([[TAU; 9], [1.0; 9]], 1);
    while k < a[0].len() {
        a[0][k] = -a[0][k - 1] * TAU * TAU / (2 * k * (2 * k + 1)) as f64;
        a[1][k] = -a[1][k - 1] * TAU * TAU / (2 * k * (2 * k - 1)) as f64;
        k += 1;
    }
    a
};

/// The sine and cosine of 2 pi (`high` + `low`), where `low` is a rounding error of `high`. Near their
/// peaks they are right to the last bit, which the faster two below are not.
#[inline(always)]
pub fn sin_cos_turns<const FMA: bool>(high: f64, low: f64) -> (f64, f64) {
    let fraction = high - high.round_ties_even();
    let quarters = (4.0 * fraction).round_ties_even();
    let y = mul_add::<FMA>(quarters, -0.25, fraction) + low;
    let (square, [sines, cosines]) = (y * y, &OCTANT);
    let (mut sine, mut cosine) = (sines[8], cosines[8]);
    for k in (0..8).rev() {
        sine = mul_add::<FMA>(sine, square, sines[k]);
        cosine = mul_add::<FMA>(cosine, square, cosines[k]);
    }
    // The cosine and sine of the whole quarters, which run from -2 to 2.
    let (along, across) = (1.0 - quarters.abs(), quarters * (2.0 - quarters.abs()));
    let sine = sine * y;
    (
        mul_add::<FMA>(sine, along, cosine * across),
        mul_add::<FMA>(cosine, along, -sine * across),
    )
}

/// sin(2 pi y) for each y from -1/2 to 1/2.
#[inline(always)]
pub fn sin_turns<const FMA: bool, const N: usize>(turns: &[f64; N]) -> [f64; N] {
    let mut folded = *turns;
    for y in &mut folded {
        let (size, mirrored) = (y.abs(), 0.5 - y.abs());
        *y = if size < mirrored { size } else { mirrored }.copysign(*y);
    }
    within_a_quarter::<FMA, N>(folded)
}

/// cos(2 pi y) for each y from -1/2 to 1/2.
#[inline(always)]
pub fn cos_turns<const FMA: bool, const N: usize>(turns: &[f64; N]) -> [f64; N] {
    let mut folded = *turns;
    for y in &mut folded {
        *y = 0.25 - y.abs();
    }
    within_a_quarter::<FMA, N>(folded)
}

#[inline(always)]
fn within_a_quarter<const FMA: bool, const N: usize>(mut turns: [f64; N]) -> [f64; N] {
    let mut squares = turns;
    for y in &mut squares {
        *y *= *y;
    }
    let ratios = horner_block::<FMA, false, N>(&SINE, &squares).0;
    for i in 0..N {
        turns[i] *= ratios[i];
    }
    turns
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn they_match_the_standard_library_in_every_quadrant() {
        for k in -64..=64 {
            let y = f64::from(k) / 128.0;
            let apart = (sin_turns::<true, 1>(&[y])[0], cos_turns::<true, 1>(&[y])[0]);
            let exact = (TAU * y).sin_cos();
            for found in [apart, sin_cos_turns::<true>(y + 1e6, 0.0)] {
                assert!((found.0 - exact.0).abs() < 5e-16 && (found.1 - exact.1).abs() < 5e-16);
            }
        }
    }
}
