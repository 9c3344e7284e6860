//! The two rules that are defined by dense systems, Quadratures 1 and 2 of the paper's section 1.1:
//! for each psi_m that the rule is to integrate,
//!
//!   sum of W_j psi_m(t_j) = integral of psi_m = lambda_m psi_m(0).
//!
//! Both rules are symmetric, so the odd m hold by themselves, and only the nodes t_j >= 0 and their
//! weights are unknown.

mod conjugate_gradients;
pub(crate) mod gaussian;
mod half_rule;
pub(crate) mod interpolatory;
pub(crate) mod moments;

use pswf_eigen::internal::{check_c, check_n};
use pswf_roots::{Error, Prolate};
use pswf_special::Remedy;
use pswf_special::internal::out_of_range;

use crate::rules::error_model::{Accuracy, UNRESOLVED};
use crate::shared::measure::largest_error;

/// The most nodes. Time and memory grow like n^2: this many take some seconds and 450 MB.
pub(crate) const MAX_LEN: usize = 3000;
/// A rule needs over band / pi nodes, so none within the limit comes near resolving a wider band.
pub(crate) const MOST_MEASURED_BAND: f64 = 4.0 * MAX_LEN as f64;

/// A rule on [-1, 1].
pub(crate) struct DenseRule {
    pub c: f64,
    pub nodes: Vec<f64>,
    pub weights: Vec<f64>,
    pub accuracy: Accuracy,
}

/// Refuses parameters past the limits, and returns `c` with -0 turned into 0.
fn check(c: f64, n: usize) -> Result<f64, Error> {
    let c = check_c(c, Prolate::MAX_C)?;
    if n > MAX_LEN {
        let valid = format!("from 1 to {MAX_LEN} for a Gaussian or interpolatory rule");
        return Err(out_of_range("n", n, valid).with_remedy(Remedy::FasterKind));
    }
    check_n(n, 1, MAX_LEN as u64)?;
    Ok(c)
}

/// The largest error of a rule over `band`.
fn measured_error(nodes: &[f64], weights: &[f64], band: f64) -> Result<f64, Error> {
    if band > MOST_MEASURED_BAND {
        return Ok(UNRESOLVED);
    }
    largest_error(nodes, weights, band, f64::INFINITY)
}
