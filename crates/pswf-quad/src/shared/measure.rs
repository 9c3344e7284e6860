//! The largest error of a symmetric rule on cos(w x), measured over a band or near one frequency.
//!
//! With w = u - v, where u runs over a coarse grid and v over one of its cells, the rule's sum is
//!
//!   sum of W_j [cos(u t_j) cos(v t_j) + sin(u t_j) sin(v t_j)].
//!
//! So a cell of frequencies needs one sine and cosine for each node. A parabola through each three
//! neighbouring errors finds the peaks between them.

use std::f64::consts::TAU;

use pswf_roots::Error;
use pswf_special::internal::{Dd, Kernel, LANES, dispatch, mul_add, reserved, sin_cos_turns};

use super::sweep::sweep;

/// The error oscillates no faster than cos(w), so a parabola through samples this far apart misses
/// under 1e-4 of a peak.
const SPACING: f64 = 0.25;
/// Makes up for that.
const MISSED: f64 = 1.0004;
/// On a narrow band the error is instead a polynomial with a few humps, which this many cells resolve.
const LEAST_CELLS: f64 = 8.0;
/// Cells overlap by two frequencies, so that every three neighbours share one.
const STRIDE: usize = LANES - 2;

/// The largest error on cos(w x), 0 <= w <= `band`, of a symmetric rule on [-1, 1], its own rounding
/// included. It stops at the first error that is above `most` or is NaN, and returns that.
///
/// It takes time in proportion to the band times the number of nodes.
pub fn largest_error(nodes: &[f64], weights: &[f64], band: f64, most: f64) -> Result<f64, Error> {
    // Frequencies are in turns. The cells run downwards, since most rules are worst at the top.
    let cells = (band / SPACING / STRIDE as f64).ceil().max(LEAST_CELLS);
    let (half, top) = (nodes.len() / 2, band / TAU);
    let step = top / (cells * STRIDE as f64 + 1.0);
    let mut rule = HalfRule {
        nodes: &nodes[..half],
        weights: &weights[..half],
        middle_weight: weights[half] * (nodes.len() % 2) as f64,
        offsets: std::array::from_fn(|k| step * k as f64),
        within_cell: reserved(half)?,
    };
    dispatch(&mut rule);
    let in_cell = |cell: usize| MISSED * dispatch(Cell(&rule, top - step * (cell * STRIDE) as f64));
    Ok(sweep(0..cells as usize, most, in_cell))
}

/// The sines and the cosines of [`LANES`] angles.
type Phases = [[f64; LANES]; 2];

struct HalfRule<'a> {
    /// The nodes below 0.
    nodes: &'a [f64],
    weights: &'a [f64],
    middle_weight: f64,
    /// The v of a cell.
    offsets: [f64; LANES],
    /// For each node, the phases of v t_j.
    within_cell: Vec<Phases>,
}

impl Kernel for &mut HalfRule<'_> {
    type Output = ();

    /// Fills in the phases within a cell.
    #[inline(always)]
    fn run<const FMA: bool>(self) {
        for &t in self.nodes {
            self.within_cell
                .push(phases::<FMA>(t.into(), &self.offsets));
        }
    }
}

/// A rule, and the u of one cell.
struct Cell<'a>(&'a HalfRule<'a>, f64);

impl Kernel for Cell<'_> {
    type Output = f64;

    /// The largest error at the frequencies u - v, and between them.
    #[inline(always)]
    fn run<const FMA: bool>(self) -> f64 {
        let Self(rule, u) = self;
        let mut sums = [0.0; LANES];
        for first in (0..rule.nodes.len()).step_by(LANES) {
            let (count, mut nodes) = (LANES.min(rule.nodes.len() - first), [0.0; LANES]);
            nodes[..count].copy_from_slice(&rule.nodes[first..][..count]);
            let ([sines, cosines], mut part) = (phases::<FMA>(u.into(), &nodes), [0.0; LANES]);
            for j in 0..count {
                let (weight, fine) = (rule.weights[first + j], &rule.within_cell[first + j]);
                let (sine, cosine) = (weight * sines[j], weight * cosines[j]);
                for k in 0..LANES {
                    part[k] += mul_add::<FMA>(sine, fine[0][k], cosine * fine[1][k]);
                }
            }
            for k in 0..LANES {
                sums[k] += part[k];
            }
        }
        for (sum, v) in sums.iter_mut().zip(&rule.offsets) {
            *sum = 2.0 * (*sum - half_integral::<FMA>(Dd::sum(u, -v))) + rule.middle_weight;
        }
        peak(&sums)
    }
}

/// The largest error on cos(w t), `low` <= w <= `high`, of a symmetric rule on an interval of this
/// `length`, moved back to [-1, 1]. The two are a few radians apart, and no more.
///
/// It takes O(n) time and no memory, and its own rounding is below that of any rule.
#[cfg(feature = "serde")]
pub(crate) fn error_between(
    nodes: &[f64],
    weights: &[f64],
    length: f64,
    (low, high): (f64, f64),
) -> f64 {
    struct Between<'a>(&'a [f64], &'a [f64], f64, [f64; LANES]);

    impl Kernel for Between<'_> {
        type Output = f64;

        #[inline(always)]
        fn run<const FMA: bool>(self) -> f64 {
            let (n, Self(nodes, weights, length, turns)) = (self.0.len(), self);
            let (mut sums, mut lost) = ([0.0; LANES], [0.0; LANES]);
            for (left, right) in (0..n.div_ceil(2)).map(|j| (j, n - 1 - j)) {
                // Rounding t would add as much again as the rule's own rounding.
                let span = Dd::sum(nodes[right], -nodes[left]);
                let hi = span.hi / length;
                let lo = (hi.mul_add(-length, span.hi) + span.lo) / length;
                let other = if left == right { 0.0 } else { weights[right] };
                let weight = weights[left] / length + other / length;
                let [_, cosines] = phases::<FMA>(Dd { hi, lo }, &turns);
                for k in 0..LANES {
                    let sum = Dd::sum(sums[k], weight * cosines[k]);
                    (sums[k], lost[k]) = (sum.hi, lost[k] + sum.lo);
                }
            }
            for k in 0..LANES {
                sums[k] = 2.0 * (sums[k] - half_integral::<FMA>(turns[k].into()) + lost[k]);
            }
            peak(&sums)
        }
    }

    let turns = |k: usize| (low + (high - low) * (k as f64 / (LANES - 1) as f64)) / TAU;
    dispatch(Between(nodes, weights, length, std::array::from_fn(turns)))
}

/// The integral of cos(w t) over [0, 1], for w in turns.
#[inline(always)]
fn half_integral<const FMA: bool>(w: Dd) -> f64 {
    let ratio = sin_cos_turns::<FMA>(w.hi, w.lo).0 / (TAU * w.hi);
    if w.hi.abs() < f64::EPSILON {
        1.0
    } else {
        ratio
    }
}

/// The phases of `factor` times each of `others`, in turns.
#[inline(always)]
fn phases<const FMA: bool>(factor: Dd, others: &[f64; LANES]) -> Phases {
    let (mut sines, mut cosines) = ([0.0; LANES], [0.0; LANES]);
    for k in 0..LANES {
        let angle = Dd::product(factor.hi, others[k]);
        let low = mul_add::<FMA>(factor.lo, others[k], angle.lo);
        (sines[k], cosines[k]) = sin_cos_turns::<FMA>(angle.hi, low);
    }
    [sines, cosines]
}

/// The largest size of a smooth curve through these values, or NaN if any is.
#[inline(always)]
fn peak(errors: &[f64; LANES]) -> f64 {
    let mut sizes = errors.map(f64::abs);
    for k in 1..LANES - 1 {
        let slope = 0.5 * (errors[k + 1] - errors[k - 1]);
        let bend = errors[k + 1] + errors[k - 1] - 2.0 * errors[k];
        let vertex = (errors[k] - 0.5 * slope * (slope / bend)).abs();
        let between = slope.abs() < bend.abs() && vertex > sizes[k];
        sizes[k] = if between { vertex } else { sizes[k] };
    }
    // The bits of sizes order as the sizes do, with NaN above them all.
    f64::from_bits(sizes.iter().fold(0, |most, size| size.to_bits().max(most)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_the_peak_of_the_midpoint_rule_between_its_samples() {
        // 2 - 2 sin(w) / w is largest where tan(w) = w.
        let exact = 2.0 + 2.0 * 0.217_233_628_211_221_66;
        for band in [4.5, 4.6, 30.0, 1000.0] {
            let found = largest_error(&[0.0], &[2.0], band, f64::INFINITY).unwrap();
            assert!((1.0..1.0005).contains(&(found / exact)), "{band} {found}");
        }
    }

    #[test]
    fn a_weight_that_is_nan_gives_nan() {
        let found = largest_error(&[-0.5, 0.5], &[f64::NAN; 2], 3.0, f64::INFINITY);
        assert!(found.unwrap().is_nan());
    }
}
