//! The interval, cut at every 48th node into leaves, and the leaf of a point in O(1) time.
//!
//! Cutting by index follows the nodes where they crowd towards the ends. A box of level l is 2^l
//! leaves. On a huge or tiny interval, lengths are scaled by a power of 2, which is exact.

use std::hint::select_unpredictable;

use pswf_roots::Error;
use pswf_special::internal::{ldexp, reserved};

use super::cauchy::{Pack, WIDTH};
use crate::interpolation::grid::Interpolator;
use crate::interpolation::samples::exponent_of;
use crate::shared::interval::Interval;

/// The nodes in a leaf: a multiple of [`WIDTH`]. Larger leaves make the far field
/// cheaper and each point dearer.
pub const LEAF: usize = 48;
/// With this many cells to a leaf, most cells hold no edge.
const CELLS_PER_LEAF: usize = 4;

/// Where a box lies.
#[derive(Clone, Copy)]
pub struct Span {
    pub centre: f64,
    pub radius: f64,
}

pub struct Leaves {
    interval: Interval,
    /// The power of 2 that is taken out of lengths.
    pub exponent: i64,
    /// 2 to the minus that.
    pub scale: f64,
    /// The start of the interval, the first node of each later leaf, and the end.
    edges: Vec<f64>,
    cells: Cells,
    /// For each cell, the first leaf that reaches into it.
    firsts: Vec<u32>,
}

/// Equal steps in the square root of the distance from the nearer end. They crowd towards the ends
/// as the nodes do at c = 0, so at any c a cell meets few leaves.
struct Cells {
    a: f64,
    b: f64,
    /// The cells in each half of the interval.
    half: f64,
    density: f64,
}

impl Cells {
    fn new(a: f64, b: f64, count: usize) -> Self {
        let half = 0.5 * count as f64;
        let density = half / (0.5 * (b - a)).sqrt();
        Self {
            a,
            b,
            half,
            density,
        }
    }

    /// The cell of `x`. Each operation is monotone, so rounding never reverses two points.
    #[inline(always)]
    fn of(&self, x: f64) -> u32 {
        /// Added to a small number, this leaves it rounded in the low bits, as SIMD can.
        const SHIFT: f64 = (1_u64 << 52) as f64;
        let lesser = |a: f64, b: f64| if a < b { a } else { b };
        let (left, right) = (x - self.a, self.b - x);
        let from_end = lesser(lesser(left, right).sqrt() * self.density, self.half);
        (self.half + (self.half - from_end).copysign(left - right) + SHIFT).to_bits() as u32
    }
}

impl Leaves {
    /// The leaf of a point that is not in the interval.
    pub const OUTSIDE: u32 = u32::MAX;

    pub fn new(grid: &Interpolator) -> Result<Self, Error> {
        let len = grid.len().div_ceil(LEAF);
        let exponent = exponent_of(grid.interval.half_length());
        let scale = ldexp(1.0, -exponent);
        let (a, b) = (grid.interval.a * scale, grid.interval.b * scale);
        let mut edges = reserved(len + 1)?;
        edges.extend(grid.nodes().iter().step_by(LEAF).map(|node| node * scale));
        edges[0] = a;
        edges.push(b);

        let cells = Cells::new(a, b, CELLS_PER_LEAF * len);
        let mut firsts = reserved(cells.of(b) as usize + 1)?;
        for (leaf, &end) in (0..).zip(&edges[1..]) {
            firsts.resize(cells.of(end) as usize + 1, leaf);
        }
        Ok(Self {
            interval: grid.interval,
            exponent,
            scale,
            edges,
            cells,
            firsts,
        })
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.edges.len() - 1
    }

    /// Box `index` of `level`. The last of a level may have fewer leaves.
    #[inline(always)]
    pub fn span(&self, level: usize, index: usize) -> Span {
        let start = self.edges[index << level];
        let end = self.edges[((index + 1) << level).min(self.len())];
        let centre = 0.5 * (start + end);
        Span {
            centre,
            radius: (centre - start).max(end - centre),
        }
    }

    /// Writes the leaf of each of `xs`, which are not scaled, or [`OUTSIDE`](Self::OUTSIDE). Each
    /// step is a loop of its own, so that the processor has many points in hand at once.
    pub fn find(&self, xs: &[f64], leaves: &mut [u32]) {
        for (cell, &x) in leaves.iter_mut().zip(xs) {
            *cell = self.cells.of(x * self.scale);
        }
        for leaf in &mut *leaves {
            *leaf = self.firsts[(*leaf as usize).min(self.firsts.len() - 1)];
        }
        for (leaf, &x) in leaves.iter_mut().zip(xs) {
            if !self.interval.contains(x) {
                *leaf = Self::OUTSIDE;
                continue;
            }
            let is_beyond = |leaf: u32| x * self.scale > self.edges[leaf as usize + 1];
            // One step is common, and would be a mispredicted branch.
            *leaf += u32::from(is_beyond(*leaf));
            while is_beyond(*leaf) {
                *leaf += 1;
            }
        }
    }

    /// The indices of the nodes nearest to points of `leaf`, none of them scaled. The bisections
    /// run side by side, with no branch to mispredict.
    #[inline]
    pub fn nearest(nodes: &[f64], leaf: usize, xs: Pack) -> [usize; WIDTH] {
        let last = nodes.len() - 1;
        let mut indices = [leaf * LEAF; WIDTH];
        for step in (0..=LEAF.ilog2()).rev().map(|bit| 1 << bit) {
            for (k, x) in indices.iter_mut().zip(xs) {
                let trial = (*k + step).min(last);
                *k = select_unpredictable(nodes[trial] <= x, trial, *k);
            }
        }
        for (k, x) in indices.iter_mut().zip(xs) {
            let above = (*k + 1).min(last);
            *k = select_unpredictable(x - nodes[*k] < nodes[above] - x, *k, above);
        }
        indices
    }
}
