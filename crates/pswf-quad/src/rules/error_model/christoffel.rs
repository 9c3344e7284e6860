//! The truncation error of the Christoffel rule.
//!
//! It is exactly mu / (1 - mu) times the error of a trapezoid-like rule on the roots of psi_n outside
//! [-1, 1], which `docs/christoffel.md` derives. Poisson's formula for that rule gives, on exp(i w x),
//!
//!   lambda^2 delta |2 J_1(x) / x|,    x^2 = 8 delta (1 - w / 2c).
//!
//! This is Airy's diffraction pattern: a main lobe at w = 2c, and side lobes that fall like x^(-3/2).

use std::f64::consts::FRAC_2_PI;

use pswf_eigen::internal::Estimate;

use super::{Model, UNRESOLVED};

/// The square of the first root of J_1.
const FIRST_ROOT_SQUARED: f64 = 14.681_970_642_123_893;

impl Model {
    /// The largest error over 0 <= w <= `band`, for `band` <= 2c.
    pub(crate) fn christoffel(&self, c: f64, band: f64, estimate: &Estimate) -> f64 {
        if c == 0.0 {
            return 0.0;
        }
        if estimate.delta <= 0.0 {
            return UNRESOLVED;
        }
        let lambda_squared = (2.0 * estimate.ln_lambda_abs(c)).exp();
        let delta = self.alias_height(c, estimate);
        let peak = lambda_squared * (delta + self.christoffel_low_order);
        let x_squared = 8.0 * delta * ((c - 0.5 * band) / c);
        (self.margin * peak * self.highest_lobe_beyond(x_squared)).min(UNRESOLVED)
    }

    /// The largest |2 J_1(y) / y| for y >= x, from above.
    fn highest_lobe_beyond(&self, x_squared: f64) -> f64 {
        // The function is the product of 1 - x^2 / j^2 over the roots j, and the 1 / j^2 sum to 1/8.
        let first = x_squared / FIRST_ROOT_SQUARED;
        let main_lobe = (1.0 - first) * (first - 0.125 * x_squared).exp();
        let x = x_squared.sqrt();
        let envelope = 2.0 * (FRAC_2_PI / x).sqrt() / x;
        main_lobe.max(envelope.min(self.christoffel_side_lobe))
    }
}
