//! The eigenvalues kappa of the whole spheroidal family, whose equation is
//!
//!   y (1 - y) u'' + (b + 1 - (a + b + 2) y) u' + (kappa - s y) u / 4 = 0.
//!
//! It is a tridiagonal matrix on the Jacobi polynomials R_j, which are orthogonal under the weight
//! y^b (1 - y)^a and have R_j(0) = 1. They solve it for s = 0, with kappa = 4 j (j + a + b + 1), and
//!
//!   y R_j = -up_j R_(j+1) + (up_j + down_j) R_j - down_j R_(j-1),
//!   up_j = (j + b + 1) (j + a + b + 1) / ((t + 1) (t + 2)),    down_j = j (j + a) / (t (t + 1)),
//!
//! where t = 2 j + a + b. The squared norm of R_(j+1) is that of R_j times down_(j+1) / up_j.
//!
//! u(0) is the sum of the eigenvector's entries. For s > 0 the largest of them have one sign, so it
//! has relative accuracy even where y = 0 lies in a barrier. Beside it, the sum of their squares
//! gives the norm of u, and the first alone its mean.

mod side_by_side;

use pswf_special::Error;
use pswf_special::internal::{Dd, Field, Wide, wide};

use crate::inverse_iteration::eigenvalue;
use crate::sturm::Search;
use crate::tridiagonal::{Row, Tridiagonal};

/// Below this s, the first order in s is kappa to every digit, and the solver's absolute error is not.
const LEAST_S: f64 = 1e-18;
/// The vector is cut where it has fallen by this factor, whose square is the error of kappa.
const DECAY_FOR_KAPPA: f64 = 1e16;
/// The same for its sum, from which a small 1 - mu is found by subtraction.
const DECAY_FOR_SUMS: f64 = 1e30;
/// Rounding hides a gap between eigenvalues from the solver below this share of the entries.
const LEAST_SPACING: f64 = 1e-10;
/// Stands in for a pivot of zero. The two ratios around it multiply to the right value.
const LEAST_PIVOT: f64 = 1e-60;
/// A running sum is scaled down by this power of 2 when it passes it.
const RESCALE: i32 = 200;

/// The matrix for s = c^2.
#[derive(Clone, Copy, Debug)]
pub struct Jacobi {
    /// The power of 1 - y in the weight.
    pub a: f64,
    /// The power of y.
    pub b: f64,
    c: Dd,
    /// c^2.
    pub s: Dd,
    rows: usize,
}

/// Means under the weight, for the u with u(0) = 1.
#[derive(Clone, Copy, Debug)]
pub struct Means {
    /// The mean of u.
    pub of_u: Wide,
    /// The mean of u^2.
    pub of_square: Wide,
}

impl Jacobi {
    /// It needs a > -1, b >= -1/2 and c >= 0.
    pub fn new(a: f64, b: f64, c: Dd) -> Self {
        let (s, rows) = (c * c, 0);
        Self { a, b, c, s, rows }
    }

    /// up_j and down_j.
    #[inline(always)]
    fn rates<T: Field>(&self, j: usize) -> (T, T) {
        let (first, j) = (j == 0, j as f64);
        let (with_a, with_b) = (T::from(self.a) + j, T::from(self.b) + (j + 1.0));
        let (both, above) = (with_b + self.a, with_a + with_b);
        let (t, top) = (above + -1.0, above + 1.0);
        // At j = 0, t or t + 1 may be 0, and so is what it divides.
        let one = T::from(1.0);
        let (both, above, t) = if first {
            (one, one, one)
        } else {
            (both, above, t)
        };
        (
            (with_b * both).over(above * top),
            (with_a * j).over(t * above),
        )
    }

    /// The eigenvalue of R_j.
    #[inline(always)]
    fn own<T: Field>(&self, j: usize) -> T {
        (T::from(self.a) + self.b + (j + 1) as f64) * (4 * j) as f64
    }

    /// The eigenvalue with `k` below it.
    pub fn kappa(&self, k: usize) -> Result<Dd, Error> {
        if self.s.hi < LEAST_S {
            return Ok(self.row(k, Dd::default()).diagonal);
        }
        let search = self.search(k);
        let rows = self.rows_for(search.ceiling, DECAY_FOR_KAPPA);
        Ok(eigenvalue(&Self { rows, ..*self }, &search)?.chi)
    }

    fn search(&self, k: usize) -> Search {
        let (floor, s) = (self.own::<f64>(k), self.s.hi);
        // s y is at most s, and a harmonic well lies above it for large c.
        let rise = s.min(2.0 * self.c.hi * ((2 * k + 1) as f64 + self.b));
        let spacing = self.spacing(k).max(LEAST_SPACING * (s + floor));
        Search {
            index: k,
            floor,
            ceiling: floor + rise + spacing.max(1.0),
            guess: floor + 0.5 * rise,
            spacing,
        }
    }

    /// At most half the gap from eigenvalue `k` to the next on either side. The gap is least where
    /// kappa is near s. There it shrinks like b^(2/3) beside b, and as the root of a + 1.
    fn spacing(&self, k: usize) -> f64 {
        let plain = ((2 * k + 2) as f64 + self.a + self.b).max(0.5 * self.c.hi);
        0.6 * plain * ((self.a + 1.0).min(1.0) / (1.0 + self.b.abs() / 8.0)).sqrt()
    }

    /// The first row whose own eigenvalue is above `kappa`. From there on the vector falls.
    fn edge(&self, kappa: f64) -> usize {
        let half = 0.5 * (self.a + self.b + 1.0);
        ((half * half + 0.25 * kappa).sqrt() - half) as usize + 1
    }

    /// The rows within which the vector for `kappa` falls by the factor `decay`.
    fn rows_for(&self, kappa: f64, decay: f64) -> usize {
        let (mut j, mut fall) = (self.edge(kappa), 1.0);
        while fall < decay {
            // The root of the recurrence with its factors frozen.
            let (up, down) = self.rates::<f64>(j);
            let excess = (self.own::<f64>(j) - kappa).max(0.0) / self.s.hi;
            let spread = (up - down).powi(2) + excess * (excess + 2.0 * (up + down));
            fall *= (excess + up + down + spread.sqrt()) / (2.0 * up);
            j += 1;
        }
        j + 1
    }

    /// The means of the u with the eigenvalue `kappa`, which has `k` below it.
    pub fn means(&self, k: usize, kappa: Dd) -> Means {
        let oscillates = |j: usize| {
            let [before, row, after] = [j - 1, j, j + 1].map(|j| self.row(j, kappa.hi));
            row.diagonal <= (before.above * row.below).sqrt() + (row.above * after.below).sqrt()
        };
        let twist = self.twist(k, kappa.hi, oscillates);
        let rows = self.rows_for(kappa.hi, DECAY_FOR_SUMS).max(twist + 2);
        wide(
            #[inline(always)]
            || self.sums(kappa, twist, rows),
        )
    }

    /// The last row in which vector `k` oscillates. The recurrence is stable from either end up to it.
    fn twist(&self, k: usize, kappa: f64, oscillates: impl Fn(usize) -> bool) -> usize {
        let mut rows = (k + 1..=self.edge(kappa)).rev();
        rows.find(|&j| oscillates(j)).unwrap_or(k)
    }

    /// Eliminates from both ends. Each sum is taken relative to the entry that comes next.
    #[inline(always)]
    fn sums(&self, kappa: Dd, twist: usize, rows: usize) -> Means {
        let (zero, s) = (Dd::default(), self.s);
        let pivot = |j: usize, rates: (Dd, Dd), passed: Dd| {
            let pivot = (rates.0 + rates.1) * s + (self.own::<Dd>(j) - kappa) - passed;
            if pivot.size() < LEAST_PIVOT {
                LEAST_PIVOT.into()
            } else {
                pivot
            }
        };

        let (mut head, mut head_squares, mut passed) = (zero, zero, zero);
        let (mut first, mut norm) = (Wide::from(self.c).powi(2 * twist), Wide::from(1.0));
        let mut rates = self.rates::<Dd>(0);
        for j in 0..twist {
            let (next, up) = (self.rates::<Dd>(j + 1), rates.0);
            let (share, norms) = (next.1 / pivot(j, rates, passed), next.1 / up);
            let ratio = s * share;
            head = (head + 1.0) * ratio;
            head_squares = (head_squares + 1.0) * (ratio * ratio / norms);
            (first, norm) = (first * share, norm * norms);
            (passed, rates) = (s * up * ratio, next);
        }

        let (mut tail, mut tail_squares, mut passed) = (zero, zero, zero);
        let (mut one, mut exponent) = (1.0, 0);
        let mut rates = self.rates::<Dd>(rows - 1);
        for j in (twist + 1..rows).rev() {
            let (next, down) = (self.rates::<Dd>(j - 1), rates.1);
            let share = s / pivot(j, rates, passed);
            let ratio = next.0 * share;
            tail = (tail + one) * ratio;
            tail_squares = (tail_squares + 1.0) * (ratio * down * share);
            (passed, rates) = (s * down * ratio, next);
            if tail.size() > 2_f64.powi(RESCALE) {
                let factor = 2_f64.powi(-RESCALE);
                (tail, one) = (tail.scaled(factor), one * factor);
                exponent += i64::from(RESCALE);
            }
        }
        let centre = Wide::new((head + 1.0).scaled(one) + tail, exponent);
        Means {
            of_u: first / centre,
            of_square: norm * (head_squares + tail_squares + 1.0) / (centre * centre),
        }
    }
}

/// The transpose, whose row j needs the rates of j alone. Signs off the diagonal do not matter.
impl Tridiagonal for Jacobi {
    #[inline(always)]
    fn rows(&self) -> usize {
        self.rows
    }

    #[inline(always)]
    fn row<T: Field>(&self, j: usize, shift: T) -> Row<T> {
        let (up, down) = self.rates::<T>(j);
        let (above, below) = (up.times(self.s), down.times(self.s));
        Row {
            below,
            diagonal: (above + below) + (self.own::<T>(j) - shift),
            above,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_spacing_is_below_half_of_every_gap() {
        let weights = [
            (0.0, -0.5),
            (-0.999, 0.5),
            (-0.5, 300.0),
            (0.0, 300.0),
            (500.0, -0.5),
        ];
        for (a, b) in weights {
            for c in [0.0, 0.3, 2.0, 9.0, 40.0, 300.0, 330.0] {
                let matrix = Jacobi::new(a, b, Dd::from(c));
                let kappas: Vec<f64> = (0..120).map(|k| matrix.kappa(k).unwrap().hi).collect();
                for (k, pair) in kappas.windows(2).enumerate() {
                    let spacing = matrix.spacing(k + 1);
                    assert!(2.0 * spacing < pair[1] - pair[0], "{a} {b} {c} {k}");
                }
            }
        }
    }
}
