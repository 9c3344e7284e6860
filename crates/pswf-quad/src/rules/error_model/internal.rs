//! What `cargo xtask` needs to check and refit the error model. Outside the compatibility promise.

use pswf_eigen::internal::Estimate;

pub use super::constants::Model;
use crate::rules::kind::Kind;
use crate::shared::interval::Interval;
pub use crate::shared::measure::largest_error;

impl Model {
    /// What `error_estimate` would be with these constants, if it never measured an error: for a
    /// kind of rule, or with none for an interpolator.
    pub fn error(
        &self,
        kind: Option<Kind>,
        c: f64,
        n: usize,
        (a, b): (f64, f64),
        bandlimit: f64,
    ) -> f64 {
        let (interval, estimate) = (Interval { a, b }, Estimate::new(c, n as f64));
        let band = bandlimit * interval.half_length();
        let Some(kind) = kind else {
            let rounding = self.interpolation_rounding(interval, band, n);
            return rounding.with(self.interpolation(c, &estimate));
        };
        let truncation = self.truncation(kind, c, n, band.min(2.0 * c), &estimate);
        self.rule_rounding(interval, band).with(truncation) * interval.half_length()
    }
}
