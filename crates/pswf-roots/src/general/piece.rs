//! A solution on one step of a march: a polynomial, or the exponential of one.

use pswf_special::internal::{Dd, Scaled};

use super::equation::State;

/// The terms of a series. With these a step spans nearly 2 radians of a wave, or a fifth of the
/// distance to a singular point. Longer steps would lose digits to cancellation.
pub(super) const TERMS: usize = 24;
/// A step ends where the last two terms are this share of the solution. The first term that is left
/// out is then over 25 times smaller. It errs one way, so it must be far below rounding.
const TAIL: f64 = 1e-17;
/// The longest step, in the unit that its series was formed in: further out, its first terms no
/// longer tell its size.
const MOST_REACH: f64 = 8.0;

/// The series is in t = (z - `start`) `per_unit`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece {
    pub start: f64,
    /// A power of 2.
    pub per_unit: f64,
    pub exponent: i64,
    pub terms: [f64; TERMS],
    pub growth: Option<Growth>,
}

/// With this the solution is `value exp(t (rate + series))`.
#[derive(Clone, Copy, Debug)]
pub(super) struct Growth {
    pub value: f64,
    pub rate: Dd,
}

impl Piece {
    #[inline(always)]
    pub fn at(&self, z: Dd) -> State {
        let t = ((z.hi - self.start) + z.lo) * self.per_unit;
        let (sum, rise) = sum_and_slope(&self.terms, t);
        let state = |value: f64, rise: f64| State {
            value,
            slope: rise * self.per_unit,
            exponent: self.exponent,
        };
        match self.growth {
            None => state(sum, rise),
            Some(Growth { value, rate }) => {
                let rate = rate + sum;
                state(value, value * (rate.hi + t * rise)).times(Scaled::exp(rate * t))
            }
        }
    }
}

/// A series and its derivative at `t`. A march waits for each sum, so it is taken as four in t^4, side
/// by side.
#[inline(always)]
pub(super) fn sum_and_slope(terms: &[f64; TERMS], t: f64) -> (f64, f64) {
    let (square, rows) = (t * t, terms.as_chunks::<4>().0);
    let fourth = square * square;
    let (mut sums, mut slopes) = (rows[rows.len() - 1], [0.0; 4]);
    for row in rows[..rows.len() - 1].iter().rev() {
        for i in 0..4 {
            (sums[i], slopes[i]) = (sums[i] * fourth + row[i], slopes[i] * fourth + sums[i]);
        }
    }
    let cubic = |c: [f64; 4]| (c[0] + c[2] * square) + (c[1] + c[3] * square) * t;
    let own = sums[1] + (2.0 * sums[2] + 3.0 * t * sums[3]) * t;
    (cubic(sums), own + cubic(slopes) * (4.0 * square * t))
}

/// How far in t a series holds, for a sum of about this `size`.
#[inline(always)]
pub(super) fn reach(terms: &[f64; TERMS], size: f64) -> f64 {
    least_reach([terms[TERMS - 2].abs() + terms[TERMS - 1].abs()], [size])
}

/// The least reach of several series, from the size of the last two terms of each.
#[inline(always)]
pub(super) fn least_reach<const N: usize>(tails: [f64; N], sizes: [f64; N]) -> f64 {
    /// A series below this is all rounding by underflow, and is 0 for every purpose.
    const LEAST_SIZE: f64 = 1e-280;
    // The bits of a double are nearly its logarithm, so this is a root, within 6%.
    let log = |x: f64| x.to_bits() as i64;
    let mut least = i64::MAX;
    for i in 0..N {
        least = least.min(log(TAIL * (sizes[i] + LEAST_SIZE)) - log(tails[i]));
    }
    f64::from_bits((log(1.0) + least / (TERMS as i64 - 2)) as u64).min(MOST_REACH)
}
