//! The paper's Quadrature 1, the generalized Gaussian rule: n nodes and weights that integrate
//! psi_0 to psi_{2n-1}.
//!
//! The nodes lie at about every other root of psi_{2n}, and where those lie depends mostly on
//! (2n + 1/2) / c. Newton's method starts from the roots of the psi_n that has the same ratio.

use pswf_roots::Error;

use super::conjugate_gradients::System;
use super::half_rule::HalfRule;
use super::moments::{Moments, square_matrix};
use super::{DenseRule, check, measured_error};
use crate::rules::error_model::{Accuracy, Model};

/// Over twice the most that any c and n have been seen to take.
const MOST_STEPS: usize = 24;
/// Longer steps are cut to this share of a weight, or of the spacing of the nodes. Around n = c / pi
/// the start is a good part of a spacing out, where psi_{2n-2} is far from linear.
const LONGEST_STEP: f64 = 0.2;
/// A step of this share of each weight, and of the spacing of the nodes, leaves only rounding.
/// It is well above the rounding of the last node, which is 1e-10 of its spacing at most.
const LAST_STEP: f64 = 2e-9;
/// No solve need leave less than this share of the integral of psi_0: rounding is above it.
const LEAST_DEFECT: f64 = 1e-18;
/// A solve leaves this share of the square of the defect, so that Newton's own error leads.
const FORCING: f64 = 0.1;
/// Above this, an error stands far enough out of the rounding to be measured to 1%.
const LEAST_MEASURED_ERROR: f64 = 1e-11;

/// The rule with `n` nodes, for band limits up to `c`.
pub(crate) fn rule(c: f64, n: usize) -> Result<DenseRule, Error> {
    build(&mut Moments::new(check(c, n)?), n)
}

/// The same, with the functions that an earlier rule for this c has set up.
pub(crate) fn build(moments: &mut Moments, n: usize) -> Result<DenseRule, Error> {
    let c = moments.c();
    moments.extend_to(n)?;
    let share = (n as f64 + 0.5) / (2.0 * n as f64 + 0.5);
    let mut rule = HalfRule::on_roots(share * c, n)?;
    moments.normalize(&mut rule);
    newton(moments, &mut rule, n)?;
    let (nodes, weights) = rule.mirrored();
    let truncation = match Model::FITTED.gaussian(c, n) {
        small if small < LEAST_MEASURED_ERROR => small,
        _ => measured_error(&nodes, &weights, c)?,
    };
    Ok(DenseRule {
        c,
        nodes,
        weights,
        accuracy: Accuracy::new(c, truncation),
    })
}

fn newton(moments: &Moments, rule: &mut HalfRule, n: usize) -> Result<(), Error> {
    let (mut transposed, scale) = (square_matrix(n)?, moments.scale());
    for _ in 0..MOST_STEPS {
        moments.linearize(rule, &mut transposed);
        let defects = moments.defects(&rule.weights, &transposed);
        let share = (defects.norm() / scale).min(FORCING);
        let tol = scale * (FORCING * share * share).max(LEAST_DEFECT);
        let step = System::new(&transposed).solve(defects, tol)?;

        let (by_weight, by_node) = step.as_slice().split_at(rule.weights.len());
        // A node's weight is about its spacing.
        let moves = by_node.iter().zip(&rule.weights[rule.first_positive..]);
        let changes = by_weight.iter().zip(&rule.weights).chain(moves);
        // A change that is NaN drops out here, and is caught below: the rule is then not proper.
        let largest = changes.fold(0.0, |most, (change, w)| (change / w).abs().max(most));
        let damping = (LONGEST_STEP / largest).min(1.0);
        let positive = &mut rule.nodes[rule.first_positive..];
        for (x, change) in rule.weights.iter_mut().chain(positive).zip(&step) {
            *x += damping * change;
        }
        if !rule.is_proper() {
            break;
        }
        if largest <= LAST_STEP {
            return Ok(());
        }
    }
    Err(Error::NoConvergence(
        "Newton's method for the Gaussian rule",
    ))
}
