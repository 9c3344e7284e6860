//! The barycentric formula about the node x_k nearest to x, where nothing cancels. With h = x - x_k
//! and sums over j other than k,
//!
//!   N = sum of v_j (f_j - f_k) / (x - x_j),    D = sum of v_j / (x - x_j),
//!   r = f_k + h s,    s = N / (v_k + h D),
//!   r' = s + h (N' - s (D + h D')) / (v_k + h D).
//!
//! Lengths are in units of half the interval, so that no size of interval overflows.

use std::array::from_fn;
use std::hint::black_box;

use pswf_special::internal::{Field, Kernel, LANES, Lanes};

use super::samples::{MOST_PARTS, Samples};
use crate::shared::sum::Scalar;

/// The v_j alternate in sign, so each lane adds terms of one sign, which only cancel across lanes.
/// Combining the lanes after this many terms keeps the partial sums, and their errors, small.
const BLOCK: usize = 32 * LANES;

/// The index of the node that is nearest to `x`.
#[inline]
pub(super) fn nearest(nodes: &[f64], x: f64) -> usize {
    let above = nodes.partition_point(|&node| node < x).min(nodes.len() - 1);
    let below = above.saturating_sub(1);
    if x - nodes[below] < nodes[above] - x {
        below
    } else {
        above
    }
}

/// D and -D', and then N and -N' for each part.
type Sums<F> = [[F; 2]; 1 + MOST_PARTS];

/// The scaled parts of the interpolant of `samples` at `x`, or of its slope if `SLOPE`.
pub(super) struct Formula<'a, T, const SLOPE: bool> {
    pub samples: &'a Samples<T>,
    pub x: f64,
    /// The index of the nearest node.
    pub k: usize,
}

impl<T: Scalar, const SLOPE: bool> Formula<'_, T, SLOPE> {
    /// Adds to `sums` what a node, or a batch of them, gives. `rises` are the f_j - f_k.
    #[inline(always)]
    fn add<F: Field>(&self, sums: &mut Sums<F>, node: F, weight: F, rises: [F; MOST_PARTS]) {
        let unit = self.samples.grid.interval.half_length();
        let reciprocal = F::from(unit).over(F::from(self.x) - node);
        let term = weight * reciprocal;
        let terms = [term, term * rises[0], term * rises[1]];
        for (sum, &term) in sums.iter_mut().zip(&terms[..1 + T::PARTS]) {
            sum[0] = sum[0] + term;
            if SLOPE {
                sum[1] = sum[1] + term * reciprocal;
            }
        }
    }

    /// Adds the nodes from `start` up to `end`.
    #[inline(always)]
    fn add_block(&self, sums: &mut Sums<f64>, base: [f64; MOST_PARTS], start: usize, end: usize) {
        let Samples { grid, values, .. } = self.samples;
        let (nodes, last_nodes) = grid.nodes()[start..end].as_chunks::<LANES>();
        let (weights, last_weights) = grid.weights[start..end].as_chunks::<LANES>();
        let (values, last_values) = values[start..end].as_chunks::<LANES>();
        let rise = |value: T, part: usize| self.samples.scaled(value)[part] - base[part];
        if !nodes.is_empty() {
            let mut lanes = [[Lanes::from(0.0); 2]; 1 + MOST_PARTS];
            for ((&x, &v), f) in nodes.iter().zip(weights).zip(values) {
                let rises = [
                    Lanes(from_fn(|i| rise(f[i], 0))),
                    Lanes(from_fn(|i| rise(f[i], 1))),
                ];
                self.add(&mut lanes, Lanes(x), Lanes(v), rises);
            }
            // Seeing the sums below, the compiler would lay its vectors across them, not the lanes.
            for (sum, lanes) in sums.iter_mut().zip(&lanes[..1 + T::PARTS]) {
                sum[0] += black_box(lanes[0]).sum();
                if SLOPE {
                    sum[1] += black_box(lanes[1]).sum();
                }
            }
        }
        for ((&x, &v), &f) in last_nodes.iter().zip(last_weights).zip(last_values) {
            self.add(sums, x, v, [rise(f, 0), rise(f, 1)]);
        }
    }
}

impl<T: Scalar, const SLOPE: bool> Kernel for Formula<'_, T, SLOPE> {
    type Output = [f64; MOST_PARTS];

    #[inline(always)]
    fn run<const FMA: bool>(self) -> Self::Output {
        let (k, grid) = (self.k, &self.samples.grid);
        let base = self.samples.scaled(self.samples.values[k]);
        let mut sums = Sums::default();
        for side in [0..k, k + 1..grid.len()] {
            let end = side.end;
            for start in side.step_by(BLOCK) {
                self.add_block(&mut sums, base, start, end.min(start + BLOCK));
            }
        }
        let [d, d_fall] = sums[0];
        let h = (self.x - grid.nodes()[k]) / grid.interval.half_length();
        let denominator = grid.weights[k] + h * d;
        from_fn(|part| {
            let [n, n_fall] = sums[1 + part];
            let s = n / denominator;
            if SLOPE {
                s - h * (n_fall + s * (d - h * d_fall)) / denominator
            } else {
                base[part] + h * s
            }
        })
    }
}
