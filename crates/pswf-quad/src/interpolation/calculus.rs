//! The derivative and the antiderivative as interpolants, in O(n) time.
//!
//! Both have the band of the function itself, so their values at the nodes define them. The
//! interpolant's slopes there come from its rise over a tiny step, and its integrals from a Gauss
//! rule on each gap between nodes.

use std::array::from_fn;

use pswf_roots::Error;
use pswf_special::internal::{Dd, binary_exponent, kept, reserved};

use super::gaps::{GAUSS_WEIGHTS, Gap};
use super::grid::Interpolator;
use super::interpolant::Interpolant;
use super::multipole::{LEAF, LEAST_OFFSET, WIDTH};
use super::samples::MOST_PARTS;
use crate::shared::sum::Scalar;

/// On [-1, 1], the antiderivative of exp(i c x) is 1 / c times as large, and so is its error of
/// interpolation. Below this c that would use up the tolerance, and one more node wins it back.
const LEAST_C_FOR_SAME_NODES: f64 = 4.0;

impl<T: Scalar> Interpolant<T> {
    /// The derivative, as an interpolant on the same grid, in O(n) time.
    ///
    /// Its samples are the values of [`derivative`](Self::derivative) at the nodes, and its error
    /// is within what is stated there.
    ///
    /// ```
    /// let grid = pswf_quad::Interpolator::for_interval(0.0, 3.0, 40.0, 1e-12)?;
    /// let samples: Vec<f64> = grid.nodes().iter().map(|x| (35.0 * x).sin()).collect();
    /// let slope = grid.fit(&samples)?.differentiate()?;
    /// assert!((slope.eval(1.5) - 35.0 * 52.5_f64.cos()).abs() < 1e-10);
    /// # Ok::<(), pswf_quad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The derivative is too large for a double, or the system has no room.
    pub fn differentiate(&self) -> Result<Self, Error> {
        let (samples, far_field, n) = (&self.samples, self.far_field()?, self.grid().len());
        let shift = -binary_exponent(LEAST_OFFSET) - far_field.leaves.exponent;
        let (mut slopes, unscale) = (reserved(n)?, samples.unscaling(shift));
        for first in (0..n).step_by(WIDTH) {
            let anchors = from_fn(|i| (first + i).min(n - 1));
            let rises = far_field.rises(samples, first / LEAF, anchors, [LEAST_OFFSET; WIDTH]);
            let slope = |i: usize| unscale([rises[0][i], rises[1][i]]);
            slopes.extend((0..WIDTH.min(n - first)).map(slope));
        }
        Self::new("the derivative", self.grid(), slopes)
    }

    /// The integral from the start of the interval up to x, as an interpolant, in O(n) time.
    ///
    /// On the band, its error is within the grid's [`error_estimate`](Interpolator::error_estimate)
    /// times the length of the interval. At the start it is 0, up to rounding.
    ///
    /// It has the same nodes unless [`c`](Interpolator::c) is below 4. There the function is close
    /// to a polynomial, whose degree rises, so the result's [`grid`](Self::grid) has one node more.
    ///
    /// ```
    /// let grid = pswf_quad::Interpolator::for_interval(0.0, 3.0, 40.0, 1e-12)?;
    /// let samples: Vec<f64> = grid.nodes().iter().map(|x| (35.0 * x).cos()).collect();
    /// let f = grid.fit(&samples)?;
    /// assert!((f.antiderivative()?.eval(1.5) - 52.5_f64.sin() / 35.0).abs() < 3e-12);
    /// assert!((f.integral() - 105_f64.sin() / 35.0).abs() < 3e-12);
    /// # Ok::<(), pswf_quad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The antiderivative is too large for a double; doubles are too coarse to place that one more
    /// node in the interval; or the system has no room.
    pub fn antiderivative(&self) -> Result<Self, Error> {
        let (grid, (a, b)) = (self.grid(), self.grid().interval());
        if grid.c() >= LEAST_C_FOR_SAME_NODES {
            return self.antiderivative_on_same_nodes();
        }
        let build = || Interpolator::new(grid.c(), grid.len() + 1)?.on_interval(a, b);
        let finer = kept(&grid.finer, build)?;
        let mut values = reserved(finer.len())?;
        values.resize(finer.len(), T::from(0.0));
        self.eval_by_leaf(self.far_field()?, finer.nodes(), &mut values);
        Self::new("the function", finer, values)?.antiderivative_on_same_nodes()
    }

    fn antiderivative_on_same_nodes(&self) -> Result<Self, Error> {
        let (samples, far_field, grid) = (&self.samples, self.far_field()?, self.grid());
        let leaves = &far_field.leaves;
        let unscale = samples.unscaling(far_field.leaves.exponent);
        let (mut integrals, mut sums) = (reserved(grid.len())?, [Dd::default(); MOST_PARTS]);
        for j in 0..grid.len() {
            let gap = Gap::before(grid, j, leaves.scale);
            let k = gap.anchor;
            let rises = far_field.rises(samples, k / LEAF, [k; WIDTH], gap.offsets);
            let base = samples.scaled(samples.values[k]);
            for part in 0..T::PARTS {
                let terms = rises[part].iter().zip(GAUSS_WEIGHTS);
                let mean_rise: f64 = terms.map(|(rise, weight)| rise * weight).sum();
                sums[part] = sums[part] + gap.width * (base[part] + mean_rise);
            }
            integrals.push(unscale([sums[0].hi, sums[1].hi]));
        }
        // The start is no node, so interpolation leaves its error there, which is taken out.
        let name = "the antiderivative";
        let unshifted = Self::new(name, grid, integrals)?;
        let (start, mut values) = (unshifted.eval(grid.interval.a), unshifted.samples.values);
        values.iter_mut().for_each(|value| *value = *value - start);
        Self::new(name, grid, values)
    }
}
