//! chi and the Legendre coefficients: Theorem 18 of the paper, and Step 2 of its section 5.1.
//!
//! The coefficients of psi = sum of alpha_k P_k, over the k of n's parity, solve
//!
//! ```text
//! C_k alpha_{k-2} + (B_k - chi) alpha_k + A_k alpha_{k+2} = 0,
//! A_k = c^2 (k + 1)(k + 2) / ((2k + 3)(2k + 5)),    C_k = c^2 k (k - 1) / ((2k - 3)(2k - 1)),
//! B_k = k (k + 1) + c^2 (2k (k + 1) - 1) / ((2k - 1)(2k + 3)).
//! ```
//!
//! The elimination of `twisted` solves this. The pivots other than the twist's must hold
//! floor(n / 2) negative ones, which confirms that chi is the n-th eigenvalue.

use rug::{Assign, Float};

use super::guess;
use super::rough::Rough;
use super::twisted::{MAX_CORRECTIONS, ROUND_OFF_BITS, Row, eliminate};
use crate::error::{Error, Result};
use crate::scalar::exponent;

/// Above this precision the early corrections run at half of it. Below, a number's length hardly
/// affects the time.
const HALVING_BITS: u32 = 512;

/// Bits beyond that half, so that one correction then suffices even where chi is 2^48 times its gap.
const HALVING_OVERLAP: u32 = 64;

/// An eigenvalue with its coefficients, which have unit norm and either sign.
pub struct Eigenpair {
    pub chi: Float,
    /// Entry i multiplies P_k with k = 2i + n mod 2.
    pub alpha: Vec<Float>,
}

/// Solves at the precision of `c`, starting from `hint` if that leads to the n-th eigenvalue.
pub fn solve(c: &Float, n: usize, hint: Option<f64>) -> Result<Eigenpair> {
    let c_double = c.to_f64();
    let least = n as f64 * (n as f64 + 1.0);
    hint.filter(|chi| (least..=least + c_double * c_double).contains(chi))
        .and_then(|chi| refine(c, n, chi))
        .or_else(|| refine(c, n, Rough::chi(c_double, n)))
        .ok_or(Error::NoConvergence("the iteration for chi"))
}

fn refine(c: &Float, n: usize, first_guess: f64) -> Option<Eigenpair> {
    let bits = c.prec();
    let ln_c = Float::with_val(f64::MANTISSA_DIGITS, c.ln_ref()).to_f64();
    let matrix = Matrix {
        c2: c.clone().square(),
        parity: n % 2,
    };
    let twist = guess::turning_row(n, first_guess);
    let mut alpha = vec![Float::new(bits); guess::rows(ln_c, n, first_guess, bits)];
    let mut chi = Float::with_val(bits, first_guess);
    if bits > HALVING_BITS {
        let coarse = Float::with_val(bits / 2 + HALVING_OVERLAP, c);
        chi.assign(refine(&coarse, n, first_guess)?.chi);
    }
    for _ in 0..MAX_CORRECTIONS {
        let (residual, negative_pivots) =
            eliminate(|i, row| matrix.load(i, &chi, row), &chi, twist, &mut alpha);
        let norm2 = matrix.squared_norm(&alpha);
        let correction = residual * 2u32 / (2 * matrix.degree(twist) + 1) / &norm2;
        chi += &correction;
        let last_place = exponent(&chi).max(exponent(&matrix.c2)) - i64::from(bits);
        if correction.is_zero() || exponent(&correction) <= last_place + ROUND_OFF_BITS {
            let long_enough = exponent(alpha.last()?) < -i64::from(bits);
            let scale = norm2.recip_sqrt();
            alpha.iter_mut().for_each(|a| *a *= &scale);
            return (long_enough && negative_pivots == n / 2).then_some(Eigenpair { chi, alpha });
        }
    }
    None
}

struct Matrix {
    c2: Float,
    parity: usize,
}

impl Matrix {
    fn degree(&self, row: usize) -> i64 {
        (2 * row + self.parity) as i64
    }

    /// C_k, B_k - chi and A_k.
    fn load(&self, row: usize, chi: &Float, into: &mut Row) {
        let k = self.degree(row);
        into.below.assign(&self.c2 * (k * (k - 1)));
        into.below /= (2 * k - 3) * (2 * k - 1);
        into.above.assign(&self.c2 * ((k + 1) * (k + 2)));
        into.above /= (2 * k + 3) * (2 * k + 5);
        into.pivot.assign(&self.c2 * (2 * k * (k + 1) - 1));
        into.pivot /= (2 * k - 1) * (2 * k + 3);
        into.pivot += k * (k + 1);
        into.pivot -= chi;
    }

    /// The integral over [-1, 1] of the square of the series.
    fn squared_norm(&self, alpha: &[Float]) -> Float {
        let mut sum = Float::new(self.c2.prec());
        let mut term = sum.clone();
        for (row, a) in alpha.iter().enumerate() {
            term.assign(a.square_ref());
            term /= 2 * self.degree(row) + 1;
            sum += &term;
        }
        sum * 2u32
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_wrong_hint_changes_nothing() {
        let c = Float::with_val(200, 100);
        let right = solve(&c, 40, None).unwrap().chi;
        let neighbours = [38, 39, 42].map(|n| solve(&c, n, None).unwrap().chi.to_f64());
        for hint in neighbours
            .into_iter()
            .chain([1640.0, 11640.0, -1.0, 1e300, f64::NAN])
        {
            let chi = solve(&c, 40, Some(hint)).unwrap().chi;
            assert!((chi - &right).abs() < 1e-50, "{hint}");
        }
    }
}
