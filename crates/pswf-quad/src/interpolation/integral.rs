//! The integral over the whole interval.
//!
//! The weights of the paper's rule (its Definition 2, in section 4.4) are the integrals of the
//! cardinal functions. Like the interpolant, they are corrected here to be exact for constants.

use pswf_roots::Error;
use pswf_special::internal::{Dd, kept, ldexp, zeroed};

use super::grid::Interpolator;
use super::interpolant::Interpolant;
use super::samples::{MOST_PARTS, exponent_of};
use crate::rules::plan::RulePlan;
use crate::shared::sum::Scalar;

/// The weights that are made at a time. They stay on the stack, so an integral needs no memory.
const STRETCH: usize = 512;
/// The terms that are added in doubles before they join a double-double sum.
const RUN: usize = 8;

impl Interpolator {
    /// The weights that integrate samples at the [`nodes`](Self::nodes) over the interval.
    ///
    /// They are those of [`Quadrature::new`](crate::Quadrature::new) for the same c and n, scaled to
    /// sum to the length of the interval. On the band, their error is within
    /// [`error_estimate`](Self::error_estimate) times that length.
    ///
    /// ```
    /// let grid = pswf_quad::Interpolator::for_interval(0.0, 2.0, 30.0, 1e-12)?;
    /// let terms = grid.nodes().iter().zip(grid.quadrature_weights()?);
    /// let integral: f64 = terms.map(|(x, w)| w * (25.0 * x).cos()).sum();
    /// assert!((integral - 50_f64.sin() / 25.0).abs() < 1e-12);
    /// # Ok::<(), pswf_quad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The system has no room for them.
    pub fn quadrature_weights(&self) -> Result<Vec<f64>, Error> {
        let mut weights = zeroed(self.len())?;
        let total =
            self.each_run(|first, run| weights[first..][..run.len()].copy_from_slice(run))?;
        let length = self.interval.b - self.interval.a;
        weights.iter_mut().for_each(|w| *w = *w / total * length);
        Ok(weights)
    }

    /// Gives `visit` each run of weights of the paper's rule on [-1, 1], with its first index, and
    /// returns the sum of all.
    fn each_run(&self, mut visit: impl FnMut(usize, &[f64])) -> Result<f64, Error> {
        let rule = kept(&self.rule, || RulePlan::new(self.c(), self.len()))?;
        let (mut nodes, mut weights, mut total) = ([0.0; STRETCH], [0.0; STRETCH], Dd::default());
        for first in (0..self.len()).step_by(STRETCH) {
            let len = STRETCH.min(self.len() - first);
            rule.fill(first, &mut nodes[..len], &mut weights[..len])?;
            for (first, run) in (first..).step_by(RUN).zip(weights[..len].chunks(RUN)) {
                visit(first, run);
                total = total + run.iter().sum::<f64>();
            }
        }
        Ok(total.hi)
    }
}

impl<T: Scalar> Interpolant<T> {
    /// The integral over the whole interval, in O(n) time: the sum of the samples times the
    /// [`quadrature_weights`](Interpolator::quadrature_weights).
    pub fn integral(&self) -> T {
        let (samples, grid) = (&self.samples, self.grid());
        let mut sums = [Dd::default(); MOST_PARTS];
        let total = grid.each_run(|first, run| {
            for (part, sum) in sums[..T::PARTS].iter_mut().enumerate() {
                let terms = run.iter().zip(&samples.values[first..]);
                let terms = terms.map(|(w, &f)| w * samples.scaled(f)[part]);
                *sum = *sum + terms.sum::<f64>();
            }
        });
        // The rule exists wherever the grid does.
        let total = total.unwrap_or(f64::NAN);
        let length = grid.interval.b - grid.interval.a;
        let exponent = exponent_of(length);
        let length = ldexp(length, -exponent);
        samples.unscaling(exponent)(sums.map(|sum| sum.hi / total * length))
    }
}
