//! The weights of the Christoffel rule: the paper's, without their alternating part.
//!
//!   w_j = K / (p psi'(t_j)^2) = pi / theta'(t_j),    K = 2 psi(1)^2 / (1 - mu) = pi C^2,
//!
//! where C is the amplitude of the waves. At c = 0 they are Christoffel's numbers for Gauss-Legendre.
//!
//! The paper's Remark 14 notes that its own W_j p psi'^2 is constant up to terms of order lambda.

use std::f64::consts::PI;

use pswf_roots::internal::{Handover, RootSamples, RootTable, Spectrum, ValueParts};
use pswf_special::internal::Scaled;

/// Below this ln mu, 1 - mu rounds to 1, and lambda need not be found.
const NEGLIGIBLE_LN_MU: f64 = -39.0;

/// The nodes and weights of the rule.
pub(super) fn table(spectrum: &Spectrum) -> RootTable {
    let interior = spectrum.interior(Handover::EARLY);
    let constant = if spectrum.estimate.ln_mu() < NEGLIGIBLE_LN_MU {
        Scaled::from(2.0)
    } else if interior.amplitude.mantissa != 0.0 {
        interior.amplitude * interior.amplitude * PI
    } else {
        Scaled::from(2.0) / spectrum.leakage(|| interior.unit_end_value())
    };
    let marched = interior
        .roots
        .iter()
        .map(|root| root.over_p_slope_squared(constant));
    RootTable::new(
        &interior,
        marched,
        #[inline(always)]
        |samples: &RootSamples| ValueParts {
            smooth: samples.spacings,
            alternating: None,
        },
        1.0,
    )
}
