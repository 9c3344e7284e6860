//! The choice of n for the Gaussian rule, whose c is the band. The model gives a start, and the rules
//! around it are built and measured.

use std::f64::consts::PI;

use pswf_roots::Error;
use pswf_special::Remedy;
use pswf_special::internal::{out_of_range, show};

use super::chance;
use crate::rules::dense::gaussian::{build, rule};
use crate::rules::dense::moments::Moments;
use crate::rules::dense::{DenseRule, MAX_LEN, MOST_MEASURED_BAND};
use crate::rules::error_model::{Model, UNRESOLVED, budget};
use crate::shared::interval::Interval;
use crate::shared::search::{least, least_found};

/// Below this error the model is close enough to rule out an order without building it.
const MOST_MODELLED_ERROR: f64 = 1e-2;
/// There it is never more than this many times the error.
const MODEL_EXCESS: f64 = 1.5;

/// The least rule on [-1, 1] that meets `tol` over `bandlimit` once it is moved to `interval`.
pub(crate) fn least_rule(interval: Interval, bandlimit: f64, tol: f64) -> Result<DenseRule, Error> {
    let budget = |band: f64| budget(interval, band, tol);
    if let Ok(band) = interval.standard_bandlimit(bandlimit, 1.0)
        && let Some(rule) = least_within(band, budget(band))?
    {
        return Ok(rule);
    }
    let valid = format!(
        "from 0 to about {:.2e} at tol = {}, since a Gaussian rule has at most {MAX_LEN} nodes",
        (widest_band(budget) / interval.half_length()).min(f64::MAX),
        show(tol),
    );
    Err(out_of_range("bandlimit", show(bandlimit), valid).with_remedy(Remedy::FasterKind))
}

/// The least rule for c = `band` whose truncation error is within `budget`, or `None` if it would
/// be past the limit.
fn least_within(band: f64, budget: f64) -> Result<Option<DenseRule>, Error> {
    if budget >= UNRESOLVED {
        return rule(band, 1).map(Some);
    }
    if band > MOST_MEASURED_BAND {
        return Ok(None);
    }
    let guess = least(1, (band / PI) as usize, |n| {
        Ok(Model::FITTED.gaussian(band, n) <= budget)
    })?;
    if guess > MAX_LEN {
        return Ok(None);
    }
    let mut moments = Moments::new(band);
    if let Some(rule) = chance::gaussian(&mut moments, budget)? {
        return Ok(Some(rule));
    }
    let (_, best) = least_found(1, guess, |n| {
        // The search ends past the limit too, with no rule.
        if n > MAX_LEN {
            return Ok(Some(None));
        }
        if budget < MOST_MODELLED_ERROR && Model::FITTED.gaussian(band, n) > MODEL_EXCESS * budget {
            return Ok(None);
        }
        let rule = build(&mut moments, n)?;
        Ok((rule.accuracy.truncation <= budget).then_some(Some(rule)))
    })?;
    Ok(best)
}

/// About the widest band that [`least_within`] serves, given the `budget` for each band.
fn widest_band(budget: impl Fn(f64) -> f64) -> f64 {
    let too_wide = |band: f64| {
        band > MOST_MEASURED_BAND || Model::FITTED.gaussian(band, MAX_LEN) > budget(band)
    };
    least(1, MAX_LEN, |band| Ok(too_wide(band as f64))).map_or(f64::NAN, |band| band as f64 - 1.0)
}
