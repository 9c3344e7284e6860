//! How n, and c, are chosen for a band limit and an error.
//!
//! Each kind searches for the least n whose truncation error on [-1, 1] is within a budget: what
//! `tol` leaves once rounding has had its share. The error is that of `error_model`, and is measured
//! where the model could be a node out. For the loosest budgets, [`chance`] looks further down.

mod chance;
pub(crate) mod christoffel;
pub(crate) mod gaussian;
pub(crate) mod interpolator;
pub(crate) mod paper;

use std::f64::consts::{FRAC_2_PI, PI};

use pswf_eigen::internal::Estimate;
use pswf_roots::Error;

use crate::rules::error_model::Accuracy;
use crate::rules::weights::StandardRule;
use crate::shared::search::least;

/// Up to this band limit the error is measured, since the model can be a node or two out.
const NARROW_BAND: f64 = 64.0;
/// The share of the allowance for rounding that a measured error may use on top of its budget. The
/// estimate puts twice as much at the peak of the truncation error.
const ROUNDING_AT_PEAK: f64 = 0.25;
/// The share of it within which a measured error meets any budget, being all rounding.
const ROUNDING_ALONE: f64 = 0.68;
/// The last node is 2.9 / delta from 1, which rounds away above this delta.
const MOST_DELTA: f64 = 5e16;
/// About 4 pi e, from the phase beyond 2c / pi, which is eta ln(4 e c / eta) for the barrier pi eta.
const PLUNGE_SCALE: f64 = 34.0;
/// The floor in [`plunge_end`] that suits a Christoffel rule.
pub(crate) const PLUNGE_FLOOR: f64 = 3.0;

/// A rule on [-1, 1], and its truncation error.
pub(crate) type Chosen = (StandardRule, f64);

/// The largest measured error that meets `budget`. A measurement includes the rounding of the rule and
/// its own, for which the estimate makes room apart from the budget. This takes a part of that room.
fn with_rounding(band: f64, budget: f64) -> f64 {
    let rounding = Accuracy::new(band, 0.0).estimate();
    (budget + ROUNDING_AT_PEAK * rounding).max(ROUNDING_ALONE * rounding)
}

/// About the largest n whose last node does not round to 1.
pub(crate) fn most_nodes(c: f64) -> f64 {
    let too_many = |n: usize| Ok(Estimate::new(c, n as f64).delta > MOST_DELTA);
    least(1, (FRAC_2_PI * c) as usize, too_many).map_or(f64::NAN, |n| n as f64)
}

/// About the n at which lambda^2 has fallen by exp(-2 `barrier`). The `floor` under the
/// logarithm carries the width of the plunge on to small c.
pub(crate) fn plunge_end(c: f64, barrier: f64, floor: f64) -> f64 {
    FRAC_2_PI * (c + barrier / PI * (floor + PLUNGE_SCALE * c / barrier).ln())
}

/// The first of `rules` whose measured error over `band` is within `most`.
fn first_within(
    rules: impl Iterator<Item = Result<StandardRule, Error>>,
    band: f64,
    most: f64,
) -> Result<Option<Chosen>, Error> {
    for rule in rules {
        let rule = rule?;
        let error = rule.largest_error(band, most)?;
        if error <= most {
            return Ok(Some((rule, error)));
        }
    }
    Ok(None)
}
