//! chi_n for n near 2c / pi, without a matrix: the secant method on theta(0) = (n + 1) pi / 2.
//!
//! The phase is summed in double-double, so c cancels exactly and delta = chi - c^2 has full
//! relative accuracy at any c.

use std::ops::ControlFlow;

use pswf_eigen::internal::Estimate;
use pswf_special::Error;
use pswf_special::internal::Dd;

use crate::ode::equation::Equation;
use crate::ode::stride::Precision;
use crate::phase::waves::Waves;
use crate::solution::Handover;
use crate::solution::march::march;

/// The estimate is so close that two steps are the rule.
const MOST_STEPS: usize = 20;
/// The iteration ends when the error left after a step is below this many radians, which is the
/// rounding error of the march.
const PHASE_TOL: f64 = 1e-15;

/// The phase at t = 0 of the solution that is regular at t = 1.
fn phase_at_centre(equation: &Equation) -> Option<Dd> {
    let last = Handover::EARLY.root;
    let junction = march(
        Precision::Compensated,
        1,
        equation,
        -1.0,
        |_, root| match root {
            Some((root, count)) if count == last => ControlFlow::Break(root.t),
            _ => ControlFlow::Continue(()),
        },
    );
    let waves = Waves::new(equation, junction.break_value()?, last);
    Some(waves.last()?.end_phase)
}

/// The equation of psi_n.
pub(crate) fn solve(c: f64, n: usize, estimate: &Estimate) -> Result<Equation, Error> {
    let target = Dd::PI * (0.5 * (n as f64 + 1.0));
    let mut equation = Equation {
        c,
        delta: Dd::from(estimate.delta),
    };
    let (mut slope, mut slope_error) = (estimate.slope, 1.0 / (n as f64 + 1.0));
    let mut previous: Option<(f64, f64)> = None;
    for _ in 0..MOST_STEPS {
        let miss = phase_at_centre(&equation).map_or(f64::NAN, |phase| (phase - target).hi);
        if let Some((old_miss, step)) = previous {
            // The bounds matter only when both misses are rounding noise.
            slope = ((miss - old_miss) / step).clamp(0.5 * estimate.slope, 2.0 * estimate.slope);
            slope_error = old_miss.abs();
        }
        let step = -miss / slope;
        equation.delta = equation.delta + step;
        if miss.abs() * slope_error <= PHASE_TOL {
            return Ok(equation);
        }
        if !step.is_finite() {
            break;
        }
        previous = Some((miss, step));
    }
    Err(Error::NoConvergence("the phase iteration for chi"))
}
