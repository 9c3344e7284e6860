//! The choice of n for an interpolator, whose c is the band unless a constant will do.

use std::f64::consts::FRAC_2_PI;

use pswf_roots::Error;

use crate::rules::error_model::interpolation::{constant, truncation};
use crate::rules::error_model::{MOST_EXCUSED, Model};
use crate::shared::interval::Interval;
use crate::shared::search::least;

/// The least n that resolves c at all. From it on, chi_n > c^2 and the model has no pole.
pub(crate) fn lowest(c: f64) -> usize {
    (FRAC_2_PI * c) as usize + 1
}

/// The c and the least n whose estimate is within `tol`, or else as low as rounding lets it be, and
/// their truncation error.
pub(crate) fn choose(interval: Interval, band: f64, tol: f64) -> Result<(f64, usize, f64), Error> {
    // Rounding is the same for every order that can be chosen.
    let rounding = Model::FITTED.interpolation_rounding(interval, band, 1);
    let hidden = (0.5 * rounding.random).min(MOST_EXCUSED);
    let enough = |truncation: f64| {
        truncation <= hidden || (truncation + rounding.at_peak).max(rounding.random) <= tol
    };
    if enough(constant(band)) {
        return Ok((0.0, 1, constant(band)));
    }
    let n = least(lowest(band), 0, |n| Ok(enough(truncation(band, n))))?;
    Ok((band, n, truncation(band, n)))
}
