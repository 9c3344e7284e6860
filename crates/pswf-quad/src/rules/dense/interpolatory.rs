//! The paper's Quadrature 2 (Xiao, Rokhlin and Yarvin, 2001): the roots of psi_n, with the weights
//! that integrate psi_0 to psi_{n-1}. The equations are linear.

use pswf_roots::Error;

use super::conjugate_gradients::System;
use super::half_rule::HalfRule;
use super::moments::{Moments, square_matrix};
use super::{DenseRule, check, measured_error};
use crate::rules::error_model::Accuracy;

/// What each pass leaves of the defects, as a share of the integral of psi_0. The second pass
/// starts from defects summed afresh, and so removes the rounding errors of the first.
const PASSES: [f64; 2] = [1e-12, 1e-18];

/// The rule with `n` nodes, for band limits up to 2c.
pub(crate) fn rule(c: f64, n: usize) -> Result<DenseRule, Error> {
    let c = check(c, n)?;
    let (mut rule, mut moments) = (HalfRule::on_roots(c, n)?, Moments::new(c));
    let mut transposed = square_matrix(rule.nodes.len())?;
    moments.extend_to(rule.nodes.len())?;
    moments.normalize(&mut rule);
    moments.linearize(&rule, &mut transposed);
    let system = System::new(&transposed);
    for share in PASSES {
        let defects = moments.defects(&rule.weights, &transposed);
        let step = system.solve(defects, share * moments.scale())?;
        rule.weights
            .iter_mut()
            .zip(&step)
            .for_each(|(w, change)| *w += change);
    }
    let (nodes, weights) = rule.mirrored();
    let error = measured_error(&nodes, &weights, 2.0 * c)?;
    Ok(DenseRule {
        c,
        nodes,
        weights,
        accuracy: Accuracy::new(2.0 * c, error),
    })
}
