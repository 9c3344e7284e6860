//! The paper's error theory: Theorems 62, 64 and 65 of its section 4.4, and Conjecture 2 of its
//! section 6.2.1. All of it is about the error in exact arithmetic on psi_m, m < n.
//!
//! The conjecture, that this error is at most |lambda_n|, is false. The error is largest on the last
//! even m below n. Its ratio to |lambda_n| grows like the root of ln(c^2 / |chi_n - c^2|), which
//! levels off near ln c where n is closest to 2c / pi. Further up, the residues at the
//! roots outside (-1, 1) give its limit for large c. With K = ln(16 c^2 / (chi_n - c^2)) / 2 and
//! even n, which is then the worse case, that is
//!
//!   exp(-pi^2 / 2K) / sqrt(K) [1 + (2 / pi) integral over [0, K] of sin(pi u / K) coth(u) coth(K - u)].
//!
//! This is an estimate, not a proof. Every ratio that has been measured is below it.

use std::f64::consts::{E, FRAC_2_PI, PI, TAU};

use pswf_eigen::internal::check_c;
use pswf_roots::internal::Spectrum;
use pswf_roots::{Error, Prolate};
use pswf_special::internal::{Scaled, check_tol};

use crate::shared::interval::Interval;
use crate::shared::search::{least, whole_order};

/// Each of the theorems needs c above this.
const LEAST_C: f64 = 30.0;
/// Theorem 62 needs n this far above 2c / pi.
const LEAST_SURPLUS: f64 = 5.0;
/// Theorem 62, formula (472), bounds the error by |lambda_n| (24 ln(1 / |lambda_n|) + 6 chi_n).
const THEOREM_62_FACTORS: (f64, f64) = (24.0, 6.0);
/// Theorem 63 bounds it by this times chi_n^5 / c^7 exp(-pi (chi_n - c^2) / (4 sqrt(chi_n))).
const THEOREM_63_FACTOR: f64 = 14340.0;
/// Theorem 64 puts chi_n = c^2 + a c into that bound, with a < 5c. So chi_n / c^2 is below this,
/// whose fifth power and square root appear in its formula for a.
const THEOREM_64_CHI_RATIO: f64 = 6.0;
/// Up to this c the ratio is at most 0.998 for every n. It first reaches 1 at c = 3.21e7.
const MOST_SAFE_C: f64 = 3e7;
/// Where |chi_n - c^2| / c^2 is at least this, the ratio stays below its limit for large c, which is
/// 0.98. That limit reaches 1 at 9e-8.
const LEAST_SAFE_DISTANCE: f64 = 1.5e-7;

fn proven_size(spectrum: &Spectrum) -> Scaled {
    let (lambda, (of_log, of_chi)) = (spectrum.lambda_abs(), THEOREM_62_FACTORS);
    lambda * (of_chi * spectrum.equation.chi() - of_log * lambda.ln())
}

fn conjecture_may_fail(spectrum: &Spectrum) -> bool {
    let c = spectrum.equation.c;
    c > MOST_SAFE_C && (spectrum.equation.chi() / (c * c) - 1.0).abs() < LEAST_SAFE_DISTANCE
}

/// A bound that underflows is rounded up, so that it stays a bound.
fn on(interval: Interval, bound: Scaled) -> f64 {
    (bound * interval.half_length())
        .value()
        .max(f64::MIN_POSITIVE)
}

pub(crate) fn proven(spectrum: &Spectrum, interval: Interval) -> Option<f64> {
    let c = spectrum.equation.c;
    let holds = c > LEAST_C && spectrum.n as f64 > FRAC_2_PI * c + LEAST_SURPLUS;
    holds.then(|| on(interval, proven_size(spectrum)))
}

pub(crate) fn conjectured(spectrum: &Spectrum, interval: Interval) -> Option<f64> {
    let c = spectrum.equation.c;
    let stated = c > 0.0 && spectrum.n as f64 > FRAC_2_PI * c;
    (stated && !conjecture_may_fail(spectrum)).then(|| on(interval, spectrum.lambda_abs()))
}

/// The four orders of the paper's experiment 14, at which its rule integrates each psi_m with
/// m < n to within `tol`. An order is `None` where the hypotheses of its theorem fail.
///
/// To integrate a bandlimited function, [`Quadrature::for_bandlimit`](crate::Quadrature::for_bandlimit)
/// needs about half as many nodes as any of them.
///
/// ```
/// let orders = pswf_quad::Orders::new(250.0, 1e-10)?;
/// assert_eq!(orders.n1, 185);
/// assert_eq!((orders.n2, orders.n3, orders.n4), (Some(198), Some(277), Some(303)));
/// # Ok::<(), pswf_quad::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Orders {
    /// The least n with |lambda_n| < `tol`. That it suffices is **conjectured**.
    pub n1: usize,
    /// Whether the conjecture is false at `n1`, or too close to false to trust. Then take `n2`.
    ///
    /// That is so where c > 3e7 and chi_n is within 1.5e-7 c^2 of c^2, which puts n within about
    /// 2.5e-7 c of 2c / pi. At c = 1e9 and `tol` = 1.3e-7, the rule of order `n1` is off by 1.36e-7.
    pub n1_may_fail: bool,
    /// The least n above 2c / pi + 5 whose **proven** bound is below `tol` (Theorem 62). It needs
    /// c > 30.
    pub n2: Option<usize>,
    /// The whole part of 2c / pi + (a / 2 pi) ln(16 e c / a), where
    /// a = (4 sqrt(6) / pi) ln(6^5 14340 c^3 / `tol`). Every larger n is **proven** to suffice
    /// (Theorem 64). It needs c > 30, `tol` < 1 and a < 5c.
    pub n3: Option<usize>,
    /// The whole part of 2c / pi + (10 + 1.5 ln c - 0.5 ln `tol`) ln(c / 2). Every larger n is
    /// **proven** to suffice (Theorem 65). It needs c > 30 and exp(-1.5 (c - 20)) < `tol` < 1.
    pub n4: Option<usize>,
}

impl Orders {
    /// The orders for the parameter `c` and the tolerance `tol`.
    ///
    /// # Errors
    ///
    /// `c` is negative, NaN or above 1e12; `tol` is not positive; or an order is too large for a
    /// `usize`, as one of 32 bits is from c = 6.7e9.
    pub fn new(c: f64, tol: f64) -> Result<Self, Error> {
        check_c(c, Prolate::MAX_C)?;
        check_tol(tol)?;
        let (plunge, ln_tol) = (FRAC_2_PI * c, tol.ln());
        let below = |size: Scaled| (size / tol).value() < 1.0;
        let n1 = least(0, plunge as usize, |n| {
            Ok(below(Spectrum::new(c, n)?.lambda_abs()))
        })?;
        let n1_may_fail = conjecture_may_fail(&Spectrum::new(c, n1)?);
        let is_proven = c > LEAST_C;
        let suffices = |n| Ok(below(proven_size(&Spectrum::new(c, n)?)));
        let n2 = is_proven.then(|| least(whole_order(plunge + LEAST_SURPLUS + 1.0)?, n1, suffices));
        let ln_factor = (THEOREM_64_CHI_RATIO.powi(5) * THEOREM_63_FACTOR).ln();
        let a = 4.0 * THEOREM_64_CHI_RATIO.sqrt() / PI * (ln_factor + 3.0 * c.ln() - ln_tol);
        let n3 = plunge + a / TAU * (16.0 * E * c / a).ln();
        let n4 = plunge + (10.0 + 1.5 * c.ln() - 0.5 * ln_tol) * (0.5 * c).ln();
        let has_closed_form = is_proven && tol < 1.0;
        let order = |n, holds| {
            (has_closed_form && holds)
                .then(|| whole_order(n))
                .transpose()
        };
        Ok(Self {
            n1,
            n1_may_fail,
            n2: n2.transpose()?,
            n3: order(n3, a < (THEOREM_64_CHI_RATIO - 1.0) * c)?,
            n4: order(n4, ln_tol > -1.5 * (c - 20.0))?,
        })
    }
}
