//! Sturm bisection: the number of negative pivots of the matrix less x is the number of its
//! eigenvalues below x. chi_n has floor(n / 2) eigenvalues of its own parity below it.
//!
//! Each step of inverse iteration has those pivots, so the counts cost nothing.
//!
//! This is Step 1 of section 5.1 of the paper, which rests on its Theorem 24 and Corollary 2.

use std::f64::consts::FRAC_PI_2;

use crate::estimate::Estimate;

/// One cut in this many is at the very middle, which bounds the work however the eigenvalues lie.
const CUTS_TO_A_HALVING: usize = 5;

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
    /// An estimate of it. A poor one only costs time.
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

/// An interval that holds the eigenvalue.
pub(crate) struct Bracket {
    index: usize,
    lower: f64,
    upper: f64,
    /// The eigenvalues below each end, once it has been cut.
    counts: [Option<usize>; 2],
    cuts: usize,
}

impl Bracket {
    /// The bounds of `search`, with room for an eigenvalue that is on the floor.
    pub fn new(search: &Search) -> Self {
        Self {
            index: search.index,
            lower: search.floor - search.spacing,
            upper: search.ceiling,
            counts: [None; 2],
            cuts: 0,
        }
    }

    /// Moves an end to `x`, which has `count` eigenvalues below it. Returns whether no other
    /// eigenvalue lies between `x` and the one sought.
    pub fn cut(&mut self, x: f64, count: usize) -> bool {
        if count <= self.index {
            (self.lower, self.counts[0]) = (x, Some(count));
        } else {
            (self.upper, self.counts[1]) = (x, Some(count));
        }
        self.cuts += 1;
        count == self.index || count == self.index + 1
    }

    /// Where to cut next: where the eigenvalue would be if those inside were evenly spaced.
    pub fn middle(&self) -> f64 {
        let share = match self.counts {
            [Some(below), Some(above)] if !self.cuts.is_multiple_of(CUTS_TO_A_HALVING) => {
                ((self.index - below) as f64 + 0.5) / (above - below) as f64
            }
            _ => 0.5,
        };
        self.lower + share * (self.upper - self.lower)
    }

    /// `x` if it lies inside, and the middle if not.
    pub fn admit(&self, x: f64) -> f64 {
        if self.lower < x && x < self.upper {
            x
        } else {
            self.middle()
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::inverse_iteration::eigenvalue;
    use crate::matrix::Matrix;

    /// The search for chi_9 at c = 20.
    const SEARCH: Search = Search {
        index: 4,
        floor: 90.0,
        ceiling: 490.0,
        guess: 325.0,
        spacing: 25.0,
    };

    #[test]
    fn bisection_recovers_from_a_bad_guess() {
        let matrix = Matrix::new(20.0, 9, SEARCH.ceiling);
        let chi = |search: Search| eigenvalue(&matrix, &search).unwrap().chi.hi;
        let floor = 0.0;
        let others = (0..7).map(|index| {
            chi(Search {
                index,
                floor,
                ..SEARCH
            })
        });
        for guess in (0..600).map(f64::from).chain(others).chain([f64::NAN]) {
            for spacing in [25.0, 1e-5] {
                let found = chi(Search {
                    guess,
                    spacing,
                    ..SEARCH
                });
                assert!((found - 325.419_140_458_776_4).abs() < 1e-13, "{guess}");
            }
        }
    }

    #[test]
    fn an_eigenvalue_above_the_ceiling_is_an_error() {
        let (matrix, ceiling) = (Matrix::new(20.0, 9, 320.0), 320.0);
        assert!(eigenvalue(&matrix, &Search { ceiling, ..SEARCH }).is_err());
    }
}
