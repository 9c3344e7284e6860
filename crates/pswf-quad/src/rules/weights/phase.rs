//! The weights in closed form.
//!
//! At the marched roots, the Wronskian of psi and Phi gives, with psi(1) = 1,
//!
//!   W_j = 2 [1 + c^2 (integral of psi f from t_j to 1)] / (p psi'(t_j)^2).
//!
//! Beyond them, Phi - i pi psi / 2 is the boundary value of a Cauchy transform, which is bounded
//! above the axis. That fixes its oscillating part, and leaves for root k, counted from t = 1,
//!
//!   W_k = pi / theta' - (-1)^k 2 c^2 P / |psi'|,
//!
//! where P is the slowly varying solution of (p P')' + q P = f.
//!
//! The first formula is the paper's Theorem 69, taken from t = 1 instead of 0, and for either
//! parity.

use std::f64::consts::FRAC_2_PI;

use pswf_roots::internal::{Handover, RootSamples, RootTable, Spectrum, ValueParts};
use pswf_special::internal::{Dd, Field, Scaled};

/// The terms in f are at most about sqrt(mu) of a weight. Below this ln mu they are under 1e-18,
/// and lambda need not be found.
const NEGLIGIBLE_LN_MU: f64 = -83.0;
/// Below this ln mu they are under 1e-3, and their series is good enough at the early handover.
const SMALL_LN_MU: f64 = -14.0;

/// The nodes and weights of the rule.
pub(crate) fn table(spectrum: &Spectrum) -> RootTable {
    let (c, ln_mu) = (spectrum.equation.c, spectrum.estimate.ln_mu());
    let interior = spectrum.interior(match ln_mu < SMALL_LN_MU {
        true => Handover::EARLY,
        false => Handover::LATE,
    });
    // c^2 f = forcing t^power, from lambda psi(0) = 2 alpha_0 or lambda psi'(0) = 2 i c alpha_1 / 3.
    let power = 1 - spectrum.n % 2;
    let forced = ln_mu > NEGLIGIBLE_LN_MU;
    let (forcing, moments) = if forced {
        let (lambda, centre) = (spectrum.lambda_abs(), interior.centre);
        let product = Dd::product(lambda.mantissa, centre.mantissa)
            * Dd::product(0.5 * c, c.powi(power as i32));
        let forcing = Scaled::new(product.hi, lambda.exponent + centre.exponent);
        (forcing, interior.moments(power))
    } else {
        (Scaled::from(0.0), Vec::new())
    };

    let share = (0.5 * ln_mu).exp();
    let strength = -FRAC_2_PI * (forcing / interior.amplitude).value();
    let marched = interior.roots.iter().enumerate().map(|(j, root)| {
        let wronskian = moments
            .get(j)
            .map_or(1.0.into(), |&moment| forcing * moment + 1.0.into());
        root.over_p_slope_squared(wronskian * 2.0)
    });
    RootTable::new(
        &interior,
        marched,
        #[inline(always)]
        |RootSamples { series, spacings }: &RootSamples| {
            let mut alternating = None;
            if forced {
                alternating = Some(
                    (series.forced(power, share) * *spacings * strength).over(series.envelope()),
                );
            }
            ValueParts {
                smooth: *spacings,
                alternating,
            }
        },
        1.0,
    )
}
