//! Samples, and the function that they define.

use std::fmt;
use std::sync::atomic::AtomicUsize;
use std::sync::{Arc, OnceLock};

use pswf_roots::Error;
use pswf_special::internal::{Scaled, dispatch, kept, reserved};

use super::barycentric::{Formula, nearest};
use super::grid::Interpolator;
use super::multipole::FarField;
use super::samples::Samples;
use crate::shared::sum::Scalar;

/// A real or complex function, known by its samples at the nodes of an [`Interpolator`].
///
/// One value or derivative takes O(n) time. So does a whole derivative, antiderivative or integral,
/// and [`eval_many`](Self::eval_many) gives M values in O(n + M).
///
/// ```
/// use pswf_quad::{Complex64, Interpolator};
///
/// let grid = Interpolator::for_interval(0.0, 3.0, 40.0, 1e-12)?;
/// let samples: Vec<_> = grid.nodes().iter().map(|x| Complex64::cis(40.0 * x)).collect();
/// let f = grid.fit(&samples)?;
/// assert!((f.eval(3.0) - Complex64::cis(120.0)).norm() < 1e-12);
/// assert_eq!(f.eval(grid.nodes()[7]), samples[7]);
/// assert!(f.eval(3.1).is_nan());
/// # Ok::<(), pswf_quad::Error>(())
/// ```
#[derive(Clone)]
pub struct Interpolant<T = f64> {
    pub(super) samples: Samples<T>,
    pub(super) cache: Arc<Cache>,
}

/// What an interpolant and its clones keep between calls.
#[derive(Default)]
pub(super) struct Cache {
    pub far_field: OnceLock<FarField>,
    /// The points that `eval_many` has been given while there was no far field.
    pub points: AtomicUsize,
}

impl Interpolator {
    /// The function with these `samples` at the [`nodes`](Self::nodes). It copies them, in O(n).
    ///
    /// # Errors
    ///
    /// There is not one sample for each node, a sample is not finite, or the system has no room.
    pub fn fit<T: Scalar>(&self, samples: &[T]) -> Result<Interpolant<T>, Error> {
        let mut copy = reserved(samples.len())?;
        copy.extend_from_slice(samples);
        Interpolant::new("samples", self, copy)
    }
}

impl<T: Scalar> Interpolant<T> {
    /// Refuses `values`, by this `name`, unless there is a finite one for each node.
    pub(super) fn new(
        name: &'static str,
        grid: &Interpolator,
        values: Vec<T>,
    ) -> Result<Self, Error> {
        Ok(Self {
            samples: Samples::new(name, grid, values)?,
            cache: Arc::default(),
        })
    }

    /// The interpolator whose nodes the [`samples`](Self::samples) belong to.
    pub fn grid(&self) -> &Interpolator {
        &self.samples.grid
    }

    /// The values at the nodes of its [`grid`](Self::grid). Fitting them gives this function again.
    pub fn samples(&self) -> &[T] {
        &self.samples.values
    }

    /// The value at `x`. At a node it is the sample itself, and outside the interval it is NaN.
    pub fn eval(&self, x: f64) -> T {
        let samples = &self.samples;
        self.at(x, |k| {
            if self.grid().nodes()[k] == x {
                return samples.values[k];
            }
            samples.unscaling(0)(dispatch(Formula::<T, false> { samples, x, k }))
        })
    }

    /// The derivative at `x`, which may be a node. Outside the interval it is NaN.
    ///
    /// On [-1, 1], for a band limit B, its error is at most chi_n - c^2 + B ln(2 + B) times the grid's
    /// [`error_estimate`](Interpolator::error_estimate), and n + B times it in the middle half.
    /// Here chi_n - c^2 is n (n + 1) for tiny B, and up to about 50 B for large B. On another
    /// interval, multiply the band limit by half its length, and divide the error by the same.
    ///
    /// It takes O(n) time. For many points, use [`differentiate`](Self::differentiate).
    pub fn derivative(&self, x: f64) -> T {
        let (samples, unit) = (&self.samples, self.grid().interval.half_length());
        self.at(x, |k| {
            let parts = dispatch(Formula::<T, true> { samples, x, k });
            T::from_parts(|part| (Scaled::new(parts[part], samples.exponents[part]) / unit).value())
        })
    }

    /// `value(k)`, where node k is the nearest to `x`, or NaN if `x` is outside.
    fn at(&self, x: f64, value: impl Fn(usize) -> T) -> T {
        match self.grid().interval.contains(x) {
            true => value(nearest(self.grid().nodes(), x)),
            false => T::from_parts(|_| f64::NAN),
        }
    }

    /// Its far field, which is built on first use.
    pub(super) fn far_field(&self) -> Result<&FarField, Error> {
        kept(&self.cache.far_field, || FarField::new(&self.samples))
    }
}

impl<T> fmt::Debug for Interpolant<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Interpolant")
            .field("grid", &self.samples.grid)
            .finish_non_exhaustive()
    }
}
