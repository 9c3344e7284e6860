//! The estimates in doubles that start the eigenvalue iteration: a first chi, and where to cut
//! the matrix. The iteration confirms both, so no result rests on them.

use std::f64::consts::LN_2;

use rug::Rational;

/// Bits by which the last coefficient is to undercut the working precision. psi'(1) weighs it
/// by k^2 / 2, which is below 2^46, and the model of the decay is a few bits off.
const TAIL_MARGIN_BITS: u32 = 56;

/// Beyond this y, acosh(1 + e^y) = y + ln 2 in doubles, and e^y might overflow.
const LARGE_LOG: f64 = 40.0;

/// chi from the double-precision library. It only starts an iteration that confirms its own result,
/// and that falls back on bisection, so a fault in that library cannot pass into this one.
pub fn chi_in_doubles(c: &Rational, n: usize) -> Option<f64> {
    pswf_quad::Prolate::new(c.to_f64(), n)
        .ok()
        .map(|psi| psi.chi())
}

/// The row from which the coefficients fall off: the last with k (k + 1) <= chi, or that of P_n.
pub fn turning_row(n: usize, chi: f64) -> usize {
    let degree = ((chi.max(0.0) + 0.25).sqrt() - 0.5) as usize;
    (degree.max(n) - n % 2) / 2
}

/// How many rows it takes for the coefficients to fall by `bits`.
///
/// Past the turning row, each is smaller than the last by exp(acosh(1 + 2 (k (k + 1) - chi) / c^2)).
pub fn rows(ln_c: f64, n: usize, chi: f64, bits: u32) -> usize {
    let mut row = turning_row(n, chi);
    let mut left = f64::from(bits + TAIL_MARGIN_BITS) * LN_2;
    while left > 0.0 {
        row += 1;
        let k = (2 * row + n % 2) as f64;
        let y = (2.0 * (k * (k + 1.0) - chi)).ln() - 2.0 * ln_c;
        left -= if y > LARGE_LOG {
            y + LN_2
        } else {
            (1.0 + y.exp()).acosh()
        };
    }
    // One row more: for n = 0 and tiny c, all of psi' comes from the first negligible term.
    row + 2
}
