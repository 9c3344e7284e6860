//! Sturm bisection: the number of negative pivots of the matrix less x is the number of its
//! eigenvalues below x. chi_n has floor(n / 2) eigenvalues of its own parity below it.
//!
//! This is Step 1 of section 5.1 of the paper, which rests on its Theorem 24 and Corollary 2.

use std::f64::consts::FRAC_PI_2;

use pswf_special::Error;

use crate::estimate::Estimate;
use crate::tridiagonal::Tridiagonal;

/// Enough to halve n (n + 1) <= chi_n <= n (n + 1) + c^2 down to rounding.
const MOST_BISECTIONS: usize = 120;

/// The share of the spacing that bisection leaves to inverse iteration.
const BRACKET_WIDTH: f64 = 0.125;

/// Which eigenvalue is sought, and where.
#[derive(Clone, Copy, Debug)]
pub struct Search {
    /// The number of eigenvalues of the matrix below it.
    pub index: usize,
    /// A bound on it from below.
    pub floor: f64,
    /// A bound on it strictly from above. Bisection confirms it, because cutting the matrix short
    /// only raises its eigenvalues.
    pub ceiling: f64,
    /// An estimate of it. One within a twentieth of `spacing` needs no bisection.
    pub guess: f64,
    /// About half the distance to the nearest other eigenvalue. Too little only costs time.
    pub spacing: f64,
}

impl Search {
    /// The search for chi_n in the matrix of its parity. The ceiling is the estimate for the next
    /// order, which is a quarter turn of phase away.
    pub(crate) fn near(c: f64, n: usize, estimate: &Estimate) -> Self {
        let (guess, spacing) = (c * c + estimate.delta, FRAC_PI_2 / estimate.slope);
        Self {
            index: n / 2,
            floor: n as f64 * (n as f64 + 1.0),
            ceiling: guess + spacing,
            guess,
            spacing,
        }
    }
}

fn count_below(matrix: &impl Tridiagonal, x: f64) -> usize {
    let mut count = 0;
    matrix.eliminate(x, 0..matrix.rows(), true, |_, pivot: f64, _| {
        count += usize::from(pivot < 0.0);
    });
    count
}

/// Bisects until a narrow bracket holds the eigenvalue alone, and returns its ends. The first two
/// cuts are on either side of the guess, and usually end the search.
pub(crate) fn isolate(matrix: &impl Tridiagonal, search: &Search) -> Result<(f64, f64), Error> {
    let (index, guess, width) = (search.index, search.guess, BRACKET_WIDTH * search.spacing);
    let (mut lower, mut upper) = (search.floor - width, search.ceiling);
    let (mut lower_is_tight, mut upper_is_tight) = (false, false);
    let mut first_cuts = [guess - 0.4 * width, guess + 0.4 * width].into_iter();
    for _ in 0..MOST_BISECTIONS {
        let x = first_cuts.next().unwrap_or(0.5 * (lower + upper));
        let count = count_below(matrix, x);
        if count <= index {
            (lower, lower_is_tight) = (x, count == index);
        } else if x < upper {
            (upper, upper_is_tight) = (x, count == index + 1);
        }
        if lower_is_tight && upper_is_tight && upper - lower <= width {
            return Ok((lower, upper));
        }
    }
    Err(Error::NoConvergence("Sturm bisection"))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::matrix::Matrix;

    #[test]
    fn bisection_recovers_from_a_bad_guess() {
        let matrix = Matrix::new(20.0, 9, 490.0);
        for guess in [95.0, 325.0, 480.0] {
            let search = Search {
                index: 4,
                floor: 90.0,
                ceiling: 490.0,
                guess,
                spacing: 1e-5,
            };
            let (lower, upper) = isolate(&matrix, &search).unwrap();
            assert!((lower..upper).contains(&325.419_140_458_776_4));
        }
    }
}
