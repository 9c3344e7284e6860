//! Whether a stored band limit and error estimate hold for a plan or an interpolator.
//!
//! These are stored as a recipe, and built again from it. Their c must go with the band, as that of
//! a rule must. They can be far too large to measure, so the estimate is held against the model, and
//! is measured only where the choice of n could have measured it.

use pswf_roots::Error;
use pswf_special::internal::{out_of_range, show};

use super::claim::TRUNCATION_SLACK;
use super::identity::BAND_TOL;
use crate::interpolation::Interpolator;
use crate::rules::dense::MOST_MEASURED_BAND;
use crate::rules::error_model::{Accuracy, Model, UNRESOLVED, interpolation};
use crate::rules::kind::Kind;
use crate::rules::plan::RulePlan;
use crate::rules::weights::StandardRule;
use crate::shared::interval::Interval;

impl RulePlan {
    /// Checks a [`bandlimit`](Self::bandlimit) and an [`error_estimate`](Self::error_estimate) that
    /// were stored with its kind, c, n and interval, perhaps by another release.
    ///
    /// It serves the Python package, and is outside the compatibility promise.
    ///
    /// # Errors
    ///
    /// Its c is not one for that band, or its error there is over a tenth above that estimate.
    #[doc(hidden)]
    pub fn check_estimate(&self, bandlimit: f64, error_estimate: f64) -> Result<(), Error> {
        let (StandardRule { kind, spectrum, .. }, c, n) = (&self.rule, self.c(), self.len());
        let (interval, half) = (self.accuracy.interval, self.accuracy.interval.half_length());
        if bandlimit == self.bandlimit() && covers(error_estimate, self.error_estimate()) {
            return Ok(());
        }
        let band = standard_band(interval, bandlimit, 2.0 * c, *kind == Kind::Christoffel)?;
        let accuracy = Accuracy {
            band,
            ..self.accuracy
        };
        let estimate = |truncation| accuracy.with_truncation(truncation).estimate();
        let mut error = estimate(match band <= 2.0 * c {
            true => Model::FITTED.truncation(*kind, c, n, band, &spectrum.estimate),
            false => UNRESOLVED,
        });
        if !covers(error_estimate, error) && band.max(n as f64) <= MOST_MEASURED_BAND {
            let measured = self.rule.largest_error(band, f64::INFINITY)?;
            error = estimate(0.0).max(measured * half);
        }
        check_covers(error_estimate, error)
    }
}

impl Interpolator {
    /// Checks a [`bandlimit`](Self::bandlimit) and an [`error_estimate`](Self::error_estimate) that
    /// were stored with its c, n and interval, perhaps by another release.
    ///
    /// It serves the Python package, and is outside the compatibility promise.
    ///
    /// # Errors
    ///
    /// Its c is not the one for that band, or its error there is over a tenth above that estimate.
    #[doc(hidden)]
    pub fn check_estimate(&self, bandlimit: f64, error_estimate: f64) -> Result<(), Error> {
        let ((a, b), c, n) = (self.interval(), self.c(), self.len());
        let interval = Interval { a, b };
        let band = standard_band(interval, bandlimit, c, false)?;
        let truncation = match (band == c, n) {
            (true, _) => interpolation::truncation(c, n),
            (false, 1) => interpolation::constant(band),
            (false, _) => f64::INFINITY,
        };
        let error = interpolation::estimate(interval, band, n, truncation);
        check_covers(error_estimate, error)
    }
}

/// `bandlimit` on [-1, 1]. It must be `served`, the band of the c in use, unless that c is 0 or `is_free`.
fn standard_band(
    interval: Interval,
    bandlimit: f64,
    served: f64,
    is_free: bool,
) -> Result<f64, Error> {
    let own = served / interval.half_length();
    // The quotient may have left the range of doubles.
    if bandlimit == own || (bandlimit / own - 1.0).abs() <= BAND_TOL {
        return Ok(served);
    }
    if served == 0.0 || is_free {
        return interval.standard_bandlimit(bandlimit, 2.0);
    }
    let valid = format!("{} for its c and interval", show(own));
    Err(out_of_range("bandlimit", show(bandlimit), valid))
}

fn covers(estimate: f64, error: f64) -> bool {
    TRUNCATION_SLACK * estimate >= error
}

fn check_covers(estimate: f64, error: f64) -> Result<(), Error> {
    if covers(estimate, error) {
        return Ok(());
    }
    let valid = format!("at least the error over its band, which is {error:.1e}");
    Err(out_of_range("error_estimate", show(estimate), valid))
}
