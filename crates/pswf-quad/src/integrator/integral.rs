//! The result of an automatic integration.

use pswf_special::Shortfall;

/// What [`integrate`](crate::integrate) found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Integral<T> {
    /// The integral.
    pub value: T,
    /// What its error is likely to be below. For an array it is the largest of the entries'.
    pub error_estimate: f64,
    /// The same for each entry of an array, in the order in which they are stored.
    pub entry_estimates: Vec<f64>,
    /// The values of f that were taken.
    pub evaluations: usize,
    /// The stretches into which the interval was cut, from the lowest x up. On an infinite range they
    /// cover the part that was resolved, and with several variables they are those of the outermost.
    pub stretches: Vec<Stretch>,
    /// Why the tolerance was missed. It can be there only after
    /// [`best_effort`](crate::Integrator::best_effort), since that is otherwise an error.
    pub shortfall: Option<Shortfall>,
}

/// A part of the interval of an [`Integral`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stretch {
    /// Its lower and upper end.
    pub interval: (f64, f64),
    /// The values of f that it took, with its share of those that led to it.
    pub evaluations: usize,
    /// The angular frequency that f stays below there, if f is a wave of two periods or more.
    pub bandlimit: Option<f64>,
}

impl<T> Integral<T> {
    /// The highest angular frequency that was found, if f is a wave anywhere. If f has no fault
    /// or narrow peak, a [`Quadrature`](crate::Quadrature) for a tenth more takes about half the
    /// values. Check such a rule once against this result.
    pub fn bandlimit(&self) -> Option<f64> {
        let found = self
            .stretches
            .iter()
            .filter_map(|stretch| stretch.bandlimit);
        found.reduce(f64::max)
    }
}
