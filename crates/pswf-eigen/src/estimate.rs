//! Closed-form estimates of chi_n and lambda_n, uniform in c and n.
//!
//! With p = 1 - t^2 and q = chi - c^2 t^2, let S be the integral of sqrt(q / p) over the part of
//! [0, 1] where it is real, and pi eta its integral between 1 and the turning point sqrt(chi) / c,
//! negative when that lies inside. Both are complete elliptic integrals. Near t = 1 the equation
//! is Coulomb's with charge eta, whose phase shift and penetration factor give
//!
//!   S + pi / 4 - [arg Gamma(1/2 + i eta) - eta ln|eta| + eta] = (n + 1) pi / 2,
//!   mu = 1 / (1 + exp(2 pi eta)),
//!
//! up to terms of order 1 / n. The next order turns each integral I into
//!
//!   I + (2/3) dI/dchi + I (c^2 - 5 chi) / (24 chi delta),
//!
//! which is applied to chi and leaves an error of order 1 / n^3 in its phase.
//!
//! They start iterations, choose orders and feed the error model. One result rests on them: where the
//! matrix is used and 1 - mu is below 1.3e-14, mu and lambda come from the estimate of the barrier.

use std::f64::consts::{E, PI, TAU};

use pswf_special::internal::{Dd, Elliptic, horner, stirling_remainder};

/// Closer than this to eta = 0, the two poles of the next order cancel with too few digits left.
const LEAST_CHARGE: f64 = 1e-7;
/// Keeps a parameter off 0, where two logarithms that cancel are each infinite.
const LEAST_PARAMETER: f64 = 1e-300;
/// chi / c^2 is u times this series in u = 4 S / (pi c), whose terms are the highest of DLMF 30.9.1.
const LOW_ORDERS: [f64; 5] = [1.0, -1.0 / 8.0, -1.0 / 64.0, -5.0 / 1024.0, -33.0 / 16384.0];
/// From this many radians on either side of c + pi / 4, a start of its own saves two steps or more.
const LEAST_SURPLUS: f64 = 2.0;
/// A step in the phase below this leaves, after it, less than the model's own error.
const PHASE_TOL: f64 = 1e-6;
/// Newton's method is monotone from its start, and takes under 20 steps at the limits of c and n.
const MOST_STEPS: usize = 50;

/// Estimates for one c and n.
#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    /// chi_n - c^2.
    pub delta: f64,
    /// The derivative of the phase at t = 0 with respect to delta.
    pub slope: f64,
    /// pi eta.
    pub barrier: f64,
}

impl Estimate {
    /// Solves the phase condition for `n`, which need not be whole.
    pub fn new(c: f64, n: f64) -> Self {
        let surplus = (Dd::PI * (0.5 * n + 0.25) + -c).hi;
        let noise = 8.0 * f64::EPSILON * surplus.abs();
        let mut delta = start(c, n, surplus);
        let mut steps = 0;
        loop {
            let (phase, next_order, mut estimate) = Self::at(c, delta);
            let miss = surplus - phase;
            delta += miss / estimate.slope;
            steps += 1;
            if miss.abs() <= PHASE_TOL + noise || steps == MOST_STEPS {
                estimate.delta = delta - next_order / estimate.slope;
                return estimate;
            }
        }
    }

    /// The phase at t = 0 less c + pi / 4, its next order, and the estimates, for this `delta`.
    fn at(c: f64, delta: f64) -> (f64, f64, Self) {
        let chi = (c * c + delta).max(0.0);
        let (small, large) = (chi.min(c * c), chi.max(c * c));
        let m = (small / large).max(LEAST_PARAMETER);
        let complement = (delta.abs() / large).max(LEAST_PARAMETER);
        let (inner, outer) = (Elliptic::new(m, complement), Elliptic::new(complement, m));
        let (root, e_minus_one) = (large.sqrt(), inner.e_minus_one(&outer));
        let (action, barrier) = if delta >= 0.0 {
            let action = root * e_minus_one + delta / (root + c);
            (action, root * outer.k * outer.deficit)
        } else {
            let action = c * (e_minus_one - complement * inner.k);
            (action, c * outer.k * (outer.deficit - complement))
        };
        let (shift, shift_rate) = stirling_remainder(barrier / PI);
        let slope = (inner.k - outer.k * shift_rate / PI) / (2.0 * root);
        let estimate = Self {
            delta,
            slope,
            barrier,
        };
        let mut next_order = 2.0 / 3.0 * slope;
        if barrier.abs() > LEAST_CHARGE {
            // The last term is that of Stirling's series, which the phase shift already holds.
            let share = (c * c / chi - 5.0) / (24.0 * delta);
            next_order += share * (action + c - shift_rate * barrier / PI) + PI / (24.0 * barrier);
        }
        (action - shift, next_order, estimate)
    }

    /// ln |lambda_n| for n >= 1, from mu = c |lambda|^2 / (2 pi). It is up to 0.1 / n too high.
    pub fn ln_lambda_abs(&self, c: f64) -> f64 {
        if c == 0.0 {
            return f64::NEG_INFINITY;
        }
        0.5 * (self.ln_mu() + TAU.ln() - c.ln())
    }

    /// ln mu_n.
    pub fn ln_mu(&self) -> f64 {
        let exponent = 2.0 * self.barrier;
        -(exponent.max(0.0) + (-exponent.abs()).exp().ln_1p())
    }
}

/// A first delta, where the phase at t = 0 is to be `surplus` more than c + pi / 4.
///
/// The phase is convex below delta = 0 and concave above, so no step overshoots from 0 or near the answer.
fn start(c: f64, n: f64, surplus: f64) -> f64 {
    if surplus.abs() <= LEAST_SURPLUS || surplus >= c {
        ((n + 0.5).powi(2) - c * c).max(0.0)
    } else if surplus >= -0.5 * c {
        // Near 2c / pi the surplus is eta ln(4 e c / |eta|), and delta is about 4 c eta.
        let refine = |eta: f64| surplus / (4.0 * E * c / eta.abs()).ln();
        let eta = refine(refine(0.2 * surplus));
        eta * (4.0 * c + 2.0 * eta)
    } else {
        // Far below, pi eta is about the surplus, and the phase shift is 1 / (24 eta).
        let u = (2.0 * n + 1.0 + 1.0 / (6.0 * surplus)) / c;
        c * c * (u * horner(&LOW_ORDERS, u) - 1.0)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Expansion;

    #[test]
    fn estimates_are_as_close_to_the_matrix_as_their_order_says() {
        for (c, n) in [
            (1e-3, 30),
            (100.0, 11),
            (100.0, 63),
            (100.0, 64),
            (1000.0, 667),
        ] {
            let (estimate, exact) = (Estimate::new(c, n as f64), Expansion::new(c, n).unwrap());
            let phase_error = (estimate.delta + c * c - exact.chi()) * estimate.slope;
            assert!(
                phase_error.abs() < 0.01 / (n as f64).powi(3) + 1e-9,
                "{c} {n} {phase_error}"
            );
            let ln_mu = 2.0 * exact.ln_lambda_abs() + (c / (2.0 * PI)).ln();
            assert!((estimate.ln_mu() - ln_mu).abs() < 3.0 / n as f64, "{c} {n}");
        }
    }
}
