//! The truncation error of the generalized Gaussian rule.
//!
//! exp(i c x t) is the sum of lambda_m psi_m(x) psi_m(t), so the error over the band w <= c is led
//! by the first term that the rule misses: lambda_{2n} psi_{2n}(1) times its error on psi_{2n}.

use std::f64::consts::FRAC_PI_4;

use pswf_eigen::internal::Estimate;

use super::{Model, UNRESOLVED};

impl Model {
    /// The largest error over 0 <= w <= c.
    pub(crate) fn gaussian(&self, c: f64, n: usize) -> f64 {
        let estimate = Estimate::new(c, 2.0 * n as f64);
        if estimate.delta <= 0.0 {
            return UNRESOLVED;
        }
        let end_value = (FRAC_PI_4 / estimate.slope).sqrt();
        self.missed_moment * estimate.ln_lambda_abs(c).exp() * end_value
    }
}
