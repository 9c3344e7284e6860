//! Whether a stored rule is as accurate over its band as it says.
//!
//! The error is measured, so that no refit of the error model can turn a sound file away. Measuring
//! the whole band would take n^2. But the rule is known to be one of ours, whose error on cos(w x)
//! peaks in four places. With r = pi / (the central weight), the least rate of its phase, they are:
//!
//! - w = 0, if it covers only the middle of the interval;
//! - just above r, where the alternating part of its weights resonates;
//! - just above 2r, where its nodes begin to alias;
//! - the edge of the band.

use std::f64::consts::PI;

use pswf_roots::Error;
use pswf_special::internal::{out_of_range, show};

use crate::rules::error_model::Accuracy;
use crate::rules::quadrature::Quadrature;
use crate::shared::measure::error_between;

/// The stretch of frequencies that is measured at the edge of the band. It holds a whole hump.
const EDGE_WIDTH: f64 = 3.0;
/// The same at the other places, where the peaks are wider.
const PEAK_WIDTH: f64 = 8.0;
/// A sound claim may fall short of the truncation error by this factor.
pub(super) const TRUNCATION_SLACK: f64 = 1.1;
/// Decimals that are read carelessly round the nodes again, so this many times the rule's own rounding is excused.
const ROUNDING_SLACK: f64 = 3.0;
/// So is this much at any frequency, since the weights of a short rule can all err to one side.
const WEIGHT_SLACK: f64 = 5e-15;

/// Refuses a symmetric rule whose error is above what its `band` and `truncation` say. Where only the
/// slack for rounding lets it pass, its estimate is raised to the error that was measured.
pub(super) fn check(rule: &mut Quadrature) -> Result<(), Error> {
    let Accuracy {
        interval,
        band,
        truncation,
    } = rule.accuracy;
    let (half, n) = (interval.half_length(), rule.len());
    let exact = rule.accuracy.with_truncation(0.0);
    let rounding = ROUNDING_SLACK * (exact.estimate() / half) + WEIGHT_SLACK;
    let allowed = TRUNCATION_SLACK * truncation + rounding;
    // The alternating part cancels between two neighbours.
    let central = rule.weights()[n / 2].midpoint(rule.weights()[(n / 2).saturating_sub(1)]);
    let rate = PI * (half / central);
    let peaks = [0.0, rate, 2.0 * rate].map(|low| (low, (low + PEAK_WIDTH).min(band)));
    let edge = ((band - EDGE_WIDTH).max(0.0), band);
    let below_edge = peaks.into_iter().filter(|(low, _)| *low < edge.0);
    for (low, high) in below_edge.chain([edge]) {
        let error = error_between(rule.nodes(), rule.weights(), 2.0 * half, (low, high));
        if error.is_nan() || error > allowed {
            let valid = format!(
                "at least the error of the rule over band = {}, which is {error:.1e} or more",
                show(band)
            );
            return Err(out_of_range("truncation", show(truncation), valid));
        }
        if error * half > TRUNCATION_SLACK * rule.error_estimate() {
            rule.accuracy.truncation = error;
        }
    }
    Ok(())
}
