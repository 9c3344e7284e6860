//! The largest error of a rule or an interpolator on exp(i w x) over its band: truncation, which is
//! the error in exact arithmetic, and rounding. `docs/error-model.md` derives the formulas.

mod christoffel;
mod constants;
mod gaussian;
pub mod internal;
pub(crate) mod interpolation;
mod paper;
mod rounding;

use pswf_eigen::internal::Estimate;

pub(crate) use self::constants::Model;
use crate::rules::kind::Kind;
use crate::shared::interval::Interval;

/// The error of a rule that does not resolve its band: that of the one-point rule, at its worst.
pub(crate) const UNRESOLVED: f64 = 2.44;
/// However coarse the doubles of an interval are, they excuse no larger truncation error than this.
/// One that is too coarse for its band is then refused, instead of being given a few useless nodes.
pub(crate) const MOST_EXCUSED: f64 = 1e-6;

/// What a rule is for, and how well it does it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Accuracy {
    pub interval: Interval,
    /// The band limit on [-1, 1].
    pub band: f64,
    /// The largest error over that band on [-1, 1], in exact arithmetic.
    pub truncation: f64,
}

impl Accuracy {
    /// For a rule on [-1, 1].
    pub fn new(band: f64, truncation: f64) -> Self {
        Self {
            interval: Interval::STANDARD,
            band,
            truncation,
        }
    }

    /// The same, with another error in exact arithmetic.
    pub fn with_truncation(self, truncation: f64) -> Self {
        Self { truncation, ..self }
    }

    /// The band limit on its own interval.
    pub fn bandlimit(&self) -> f64 {
        self.band / self.interval.half_length()
    }

    /// The error on its own interval.
    pub fn estimate(&self) -> f64 {
        let rounding = Model::FITTED.rule_rounding(self.interval, self.band);
        rounding.with(self.truncation) * self.interval.half_length()
    }
}

/// The truncation error on [-1, 1] that keeps [`Accuracy::estimate`] within `tol`, or else as low
/// as rounding lets it be.
pub(crate) fn budget(interval: Interval, band: f64, tol: f64) -> f64 {
    let allowed = tol / interval.half_length() * (1.0 - 4.0 * f64::EPSILON);
    let rounding = Model::FITTED.rule_rounding(interval, band);
    (allowed - rounding.at_peak).max((0.25 * rounding.random).min(MOST_EXCUSED))
}

impl Model {
    /// The truncation error of a rule over a `band` that its c serves, from the estimates for its c
    /// and n. That of the interpolatory rule is close to the paper's.
    pub(crate) fn truncation(
        &self,
        kind: Kind,
        c: f64,
        n: usize,
        band: f64,
        estimate: &Estimate,
    ) -> f64 {
        match kind {
            Kind::Prolate | Kind::Interpolatory => self.paper(c, n, estimate),
            Kind::Christoffel => self.christoffel(c, band, estimate),
            Kind::Gaussian => self.gaussian(c, n),
        }
    }
}
