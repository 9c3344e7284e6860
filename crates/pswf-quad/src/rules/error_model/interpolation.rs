//! The error of interpolation on exp(i w x) over a band.
//!
//! For c equal to the band limit the error is largest at w = c and x = 1, where it is close to
//! |lambda_n| |delta / 2 + i c|, with delta = chi_n - c^2.

use pswf_eigen::internal::Estimate;

use super::Model;
use crate::shared::interval::Interval;

/// The largest error over |w| <= c in exact arithmetic, for n above 2c / pi.
pub(crate) fn truncation(c: f64, n: usize) -> f64 {
    Model::FITTED.interpolation(c, &Estimate::new(c, n as f64))
}

/// The same for one node, which gives a constant whatever the band: |exp(i w x) - 1| is at most this.
pub(crate) fn constant(band: f64) -> f64 {
    band.min(2.0)
}

/// That error together with rounding, for `n` nodes over a `band` on [-1, 1] that is moved to
/// `interval`.
pub(crate) fn estimate(interval: Interval, band: f64, n: usize, truncation: f64) -> f64 {
    Model::FITTED
        .interpolation_rounding(interval, band, n)
        .with(truncation)
}

impl Model {
    pub(super) fn interpolation(&self, c: f64, estimate: &Estimate) -> f64 {
        let growth = (0.5 * estimate.delta + self.interpolation_low_order)
            .hypot(self.interpolation_plunge * c);
        self.interpolation_margin * estimate.ln_lambda_abs(c).exp() * growth
    }
}
