//! The truncation error of the paper's rule on exp(i w x). The paper bounds its error on psi_m
//! (Section 4.4.2), which is too wide a bound to choose n by.
//!
//! Poisson's summation formula over the nodes gives it two peaks on 0 <= w <= 2c.
//!
//! - The alternating part of the weights resonates where w meets the least rate of the phase,
//!   sqrt(chi). It is an Airy peak of order lambda, whose height goes like (delta / c)^(-1/3) for
//!   odd n and like the square of that for even n.
//! - The nodes alias w = 2c, with an error of lambda^2 delta.

use pswf_eigen::internal::Estimate;

use super::{Model, UNRESOLVED};

/// Keeps the saddle point finite. For a smaller c the whole error is below 1e-200.
const LEAST_FLANK_C: f64 = 1e-100;

impl Model {
    /// The largest error over 0 <= w <= 2c.
    pub(crate) fn paper(&self, c: f64, n: usize, estimate: &Estimate) -> f64 {
        let delta = estimate.delta;
        if c == 0.0 {
            return 0.0;
        }
        if delta <= 0.0 {
            return UNRESOLVED;
        }
        let ln_lambda = estimate.ln_lambda_abs(c);
        let height = match n % 2 {
            1 => self.odd_height / (delta / c + self.odd_shift).cbrt(),
            _ => self.even_height / (delta / c + self.even_shift).cbrt().powi(2),
        };
        let first = height * (ln_lambda + self.flank(c, n, delta)).exp();
        let second = (2.0 * ln_lambda).exp() * self.alias_height(c, estimate);
        (self.margin * (first + second)).min(UNRESOLVED)
    }

    /// The peak at w = 2c over lambda^2. While delta is below c the peak lies just beyond the band,
    /// and c sets what is seen of it.
    pub(super) fn alias_height(&self, c: f64, estimate: &Estimate) -> f64 {
        estimate.delta.hypot(self.alias_plunge * c)
    }

    /// The logarithm of the share of the first peak that lies in the band. For chi > 4 c^2 only its
    /// flank does, whose height comes from the saddle point t = i y where theta' = 2c.
    fn flank(&self, c: f64, n: usize, delta: f64) -> f64 {
        let stretch = (delta / 3.0).sqrt() / c.max(LEAST_FLANK_C);
        if stretch <= 1.0 {
            return 0.0;
        }
        let (angle, y) = (stretch.acosh(), (stretch * stretch - 1.0).sqrt());
        // The integral of theta'(i y) - 2c, to first order in c^2 / delta.
        let correction = (y * stretch + angle) / (self.flank_divisor * stretch * stretch);
        let decay = delta.sqrt() * (angle + correction) - 2.0 * c * y;
        let power = match n % 2 {
            1 => self.odd_flank_power,
            _ => self.even_flank_power,
        };
        (power * stretch.ln() - decay).min(0.0)
    }
}
