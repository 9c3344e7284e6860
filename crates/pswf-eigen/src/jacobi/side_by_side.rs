//! Neighbouring eigenvalues of one matrix, each in a lane of its own. The rows are formed once.
//!
//! Sturm bisection in doubles parts each from its neighbours. Twisted solves in double-doubles then
//! double its digits, and the last of them has the sums that give the norm of u.

use std::array::from_fn;

use pswf_special::Error;
use pswf_special::internal::{Dd, Field, LANES, Lanes, Scaled, Wide, reserved, wide};

use super::{Jacobi, LEAST_S};
use crate::tridiagonal::Tridiagonal;

/// The vector is cut where it has fallen by this factor, so that its sum has the digits of a double.
const DECAY: f64 = 1e18;
/// Bisection ends at this share of the spacing. From there a solve gains more for its cost.
const ROUGH_SHARE: f64 = 1e-2;
/// A shift within this share of the spacing gives the vector to every digit of a double, and kappa
/// to twice as many.
const FINE_SHARE: f64 = 1e-17;
/// Four solves reach that from [`ROUGH_SHARE`]. A lane that needs more than this many has strayed.
const MOST_SOLVES: usize = 6;

/// Row j of the matrix.
struct Entries {
    diagonal: Dd,
    /// s down_j and s up_j.
    rates: [f64; 2],
    /// The product of the two entries that couple it to the row before.
    coupling: Dd,
    /// The squared norm of R_j.
    norm: Wide,
}

/// An elimination from one end in each lane. Sums are relative to the entry that comes next.
#[derive(Default)]
struct Fronts {
    /// The two parts of what the rows so far take from the next diagonal.
    load: [Lanes; 2],
    sum: Lanes,
    squares: Lanes,
}

impl Jacobi {
    /// For `count` values of k from `first` on, at most [`LANES`] of them: kappa, and the mean of u^2.
    pub fn side_by_side(&self, first: usize, count: usize) -> Result<Vec<(Dd, Scaled)>, Error> {
        let found = match self.s.hi < LEAST_S {
            true => [None; LANES],
            false => self.in_lanes(from_fn(|i| first + i.min(count - 1)))?,
        };
        let alone = |k: usize| {
            let kappa = self.kappa(k)?;
            Ok((kappa, self.means(k, kappa).of_square.rounded()))
        };
        let lanes = (first..first + count).zip(found);
        lanes
            .map(|(k, one)| one.map_or_else(|| alone(k), Ok))
            .collect()
    }

    /// The same for ascending `ks`, with `None` where a pivot was 0 or a sum left the range of doubles.
    fn in_lanes(&self, ks: [usize; LANES]) -> Result<[Option<(Dd, Scaled)>; LANES], Error> {
        let searches = ks.map(|k| self.search(k));
        let len = self.rows_for(searches[LANES - 1].ceiling, DECAY) + 2;
        let mut rows = reserved(len)?;
        Ok(wide(
            #[inline(always)]
            || {
                let (mut norm, mut last_up) = (Wide::from(1.0), Dd::default());
                for j in 0..len {
                    let row = self.row(j, Dd::default());
                    if j > 0 {
                        norm = norm * (row.below / last_up);
                    }
                    rows.push(Entries {
                        diagonal: row.diagonal,
                        rates: [row.below.hi, row.above.hi],
                        coupling: row.below * last_up,
                        norm,
                    });
                    last_up = row.above;
                }

                let spacing = Lanes(searches.map(|search| search.spacing));
                let mut lower = Lanes(searches.map(|search| search.floor));
                let mut width = Lanes(searches.map(|search| search.guess)) * 2.0 - lower * 2.0;
                while width.over(spacing).size() > ROUGH_SHARE {
                    width = width * 0.5;
                    let counts = count_below(&rows, lower + width);
                    for i in 0..LANES {
                        lower[i] += if counts[i] <= ks[i] as f64 {
                            width[i]
                        } else {
                            0.0
                        };
                    }
                }

                let rough = lower + width * 0.5;
                let twists = from_fn(|i| {
                    self.twist(ks[i], rough[i], |j| {
                        rows[j].lowest(&rows[j + 1]) <= rough[i]
                    })
                });
                let (mut kappas, mut found) = ([rough, Lanes::default()], [None; LANES]);
                for _ in 0..MOST_SOLVES {
                    let ends = eliminate(&rows, &kappas, twists);
                    let mut has_settled = true;
                    for i in 0..LANES {
                        let (row, [head, tail]) = (&rows[twists[i]], &ends);
                        let kappa = lane(&kappas, i);
                        let gamma =
                            row.diagonal - kappa - lane(&head.load, i) - lane(&tail.load, i);
                        let squares = head.squares[i] + tail.squares[i] + 1.0;
                        let correction = gamma.hi / squares;
                        let kappa = kappa + correction;
                        (kappas[0][i], kappas[1][i]) = (kappa.hi, kappa.lo);
                        if correction.abs() > FINE_SHARE * spacing[i] {
                            has_settled = false;
                        } else if (kappa.hi - rough[i]).abs() < 2.0 * ROUGH_SHARE * spacing[i] {
                            let centre = head.sum[i] + tail.sum[i] + 1.0;
                            let mean = row.norm.rounded() * squares / centre / centre;
                            found[i] = centre.is_normal().then_some((kappa, mean));
                        }
                    }
                    if has_settled {
                        break;
                    }
                }
                found
            },
        ))
    }
}

impl Entries {
    /// The least kappa whose vector oscillates in this row.
    #[inline(always)]
    fn lowest(&self, next: &Self) -> f64 {
        self.diagonal.hi - self.coupling.hi.sqrt() - next.coupling.hi.sqrt()
    }
}

#[inline(always)]
fn lane([hi, lo]: &[Lanes; 2], i: usize) -> Dd {
    let (hi, lo) = (hi[i], lo[i]);
    Dd { hi, lo }
}

/// The number of eigenvalues below each shift. A pivot of 0 makes the next infinite, which does no harm.
#[inline(always)]
fn count_below(rows: &[Entries], shifts: Lanes) -> Lanes {
    let (mut pivots, mut counts) = (Lanes::<LANES>::from(1.0), Lanes::default());
    for row in rows {
        for i in 0..LANES {
            pivots[i] = (row.diagonal.hi - shifts[i]) - row.coupling.hi / pivots[i];
            counts[i] += if pivots[i] < 0.0 { 1.0 } else { 0.0 };
        }
    }
    counts
}

/// Eliminates from the first row and from the last, up to each lane's twist row.
#[inline(always)]
fn eliminate(rows: &[Entries], shifts: &[Lanes; 2], twists: [usize; LANES]) -> [Fronts; 2] {
    let ([mut head, mut tail], at) = (<[Fronts; 2]>::default(), Lanes(twists.map(|j| j as f64)));
    for j in 0..twists.into_iter().fold(0, usize::max) {
        let (row, next) = (&rows[j], &rows[j + 1]);
        head.advance(row, next.coupling, next.rates[0], shifts, at + -(j as f64));
    }
    for j in (twists.into_iter().fold(usize::MAX, usize::min) + 1..rows.len()).rev() {
        let (row, next) = (&rows[j], &rows[j - 1]);
        tail.advance(row, row.coupling, next.rates[1], shifts, -at + j as f64);
    }
    [head, tail]
}

impl Fronts {
    /// Eliminates `row` in the lanes that have rows `left` to go. `rate` is the next row's, towards it.
    #[inline(always)]
    fn advance(
        &mut self,
        row: &Entries,
        coupling: Dd,
        rate: f64,
        shifts: &[Lanes; 2],
        left: Lanes,
    ) {
        for i in 0..LANES {
            let pivot = row
                .diagonal
                .plus(-lane(shifts, i))
                .plus(-lane(&self.load, i));
            let (load, over) = (coupling / pivot, 1.0 / pivot.hi);
            // With a branch in place of this mask, only AVX-512 would run the lanes side by side.
            let mask = u64::from(left[i] > 0.0).wrapping_neg();
            let set = |old: &mut f64, new: f64| {
                *old = f64::from_bits(old.to_bits() ^ ((old.to_bits() ^ new.to_bits()) & mask))
            };
            let (sum, squares) = (self.sum[i] + 1.0, self.squares[i] + 1.0);
            set(&mut self.load[0][i], load.hi);
            set(&mut self.load[1][i], load.lo);
            set(&mut self.sum[i], sum * (rate * over));
            set(&mut self.squares[i], squares * (load.hi * over));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_lanes_settle_and_agree_with_one_at_a_time() {
        for (a, b) in [(0.0, -0.5), (0.5, 0.0), (-0.5, 40.0), (500.0, 0.5)] {
            for c in [2e-9, 0.3, 9.0, 300.0, 1e4] {
                for first in [0, 90, 3000] {
                    let (matrix, ks) = (Jacobi::new(a, b, Dd::from(c)), from_fn(|i| first + i));
                    for (k, found) in ks.into_iter().zip(matrix.in_lanes(ks).unwrap()) {
                        let case = format!("{a} {b} {c} {k}");
                        let ((kappa, mean), exact) =
                            (found.expect(&case), matrix.kappa(k).unwrap());
                        assert!(
                            (kappa - exact).hi.abs() < 1e-27 * (1.0 + exact.hi + c * c),
                            "{case}"
                        );
                        let error =
                            (mean / matrix.means(k, exact).of_square.rounded()).value() - 1.0;
                        assert!(
                            error.abs() < 1e-16 * (50.0 + c + k as f64),
                            "{case} {error:e}"
                        );
                    }
                }
            }
        }
    }
}
