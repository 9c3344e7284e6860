//! The ways to ask for a rule.

use pswf_roots::Error;
use pswf_special::Remedy;
use pswf_special::internal::{check_tol, out_of_range, zeroed};

use super::Quadrature;
use crate::rules::choice;
use crate::rules::dense::{DenseRule, gaussian, interpolatory};
use crate::rules::kind::{Kind, refusal};
use crate::rules::plan::RulePlan;
use crate::rules::weights::Method;
use crate::shared::interval::Interval;

/// The default `tol`, which doubles can give on [-1, 1] up to a band limit of some millions.
const DEFAULT_TOL: f64 = 1e-12;
/// On a short interval it is this share of the length, so that ten digits are right in any unit.
const DEFAULT_SHARE: f64 = 1e-10;

impl Quadrature {
    /// The `tol` that Python and the command take on [a, b] if they are given none: the smaller of
    /// 1e-12 and 1e-10 times the length.
    ///
    /// `tol` is absolute, and an integral is about as large as its interval is long. So a fixed one
    /// would allow any result on a short interval.
    ///
    /// ```
    /// use pswf_quad::Quadrature;
    ///
    /// let (end, omega) = (1e-12, std::f64::consts::TAU * 1e13); // 10 THz for one picosecond
    /// let rule = Quadrature::for_interval(0.0, end, omega, Quadrature::default_tol(0.0, end))?;
    /// let mean = rule.integrate(|t| (0.5 * omega * t).cos().powi(2)) / end;
    /// assert!((mean - 0.5).abs() < 1e-10);
    /// # Ok::<(), pswf_quad::Error>(())
    /// ```
    pub fn default_tol(a: f64, b: f64) -> f64 {
        // It stays above 0, so that an interval that is too short is refused by its own name.
        DEFAULT_TOL
            .min(DEFAULT_SHARE * (b - a))
            .max(0.0_f64.next_up())
    }

    /// A rule on [-1, 1] that integrates every exp(i w x) with |w| <= `bandlimit` to within `tol`.
    ///
    /// It has about `bandlimit` / pi nodes. Among rules that resolve the band, that is at most three
    /// more than the least of its kind that would do, and no more than Gauss-Legendre needs. A `tol`
    /// below what doubles can give is met as far as they can, and then
    /// [`error_estimate`](Self::error_estimate) is above it.
    ///
    /// # Errors
    ///
    /// As for [`for_interval`](Self::for_interval).
    pub fn for_bandlimit(bandlimit: f64, tol: f64) -> Result<Self, Error> {
        Self::from_plan(&RulePlan::for_bandlimit(bandlimit, tol)?)
    }

    /// The same as [`for_bandlimit`](Self::for_bandlimit), on [a, b]. `tol` is absolute: see
    /// [`default_tol`](Self::default_tol).
    ///
    /// # Errors
    ///
    /// Those of [`RulePlan::for_interval`] and of [`from_plan`](Self::from_plan).
    pub fn for_interval(a: f64, b: f64, bandlimit: f64, tol: f64) -> Result<Self, Error> {
        Self::from_plan(&RulePlan::for_interval(a, b, bandlimit, tol)?)
    }

    /// The rule of Osipov and Rokhlin on [-1, 1], whose `n` nodes are the roots of psi_n.
    ///
    /// At c = 0 it is Gauss-Legendre. It is only accurate for n above 2c / pi, and then it serves
    /// band limits up to 2c.
    ///
    /// # Errors
    ///
    /// Those of [`RulePlan::new`] and of [`from_plan`](Self::from_plan).
    pub fn new(c: f64, n: usize) -> Result<Self, Error> {
        Self::with_method(c, n, Method::Auto)
    }

    /// The same rule as [`new`](Self::new), by a chosen method.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new), and past the limits of the [`Method`].
    pub fn with_method(c: f64, n: usize, method: Method) -> Result<Self, Error> {
        Self::from_plan(&RulePlan::with_method(c, n, method)?)
    }

    /// The [`christoffel`](Self::christoffel) rule on [-1, 1] that integrates every exp(i w x) with
    /// |w| <= `bandlimit` to within `tol`. Take this rule unless you need the paper's.
    ///
    /// It is as quick to build as [`for_bandlimit`](Self::for_bandlimit) and never has more nodes. It
    /// has at most two more than [`gaussian_for_bandlimit`](Self::gaussian_for_bandlimit). Its c is a
    /// little above `bandlimit` / 2. A `tol` below what doubles can give is met as far as they can,
    /// and then [`error_estimate`](Self::error_estimate) is above it.
    ///
    /// ```
    /// let rule = pswf_quad::Quadrature::christoffel_for_bandlimit(1000.0, 1e-10)?;
    /// assert_eq!(rule.len(), 337); // The paper's rule needs 346, and Gauss-Legendre 540.
    /// let integral = rule.integrate(|x| (900.0 * x).cos());
    /// assert!((integral - 900_f64.sin() / 450.0).abs() < 1e-10);
    /// # Ok::<(), pswf_quad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`for_interval`](Self::for_interval).
    pub fn christoffel_for_bandlimit(bandlimit: f64, tol: f64) -> Result<Self, Error> {
        Self::from_plan(&RulePlan::christoffel_for_bandlimit(bandlimit, tol)?)
    }

    /// The same as [`christoffel_for_bandlimit`](Self::christoffel_for_bandlimit), on [a, b]. `tol`
    /// is absolute.
    ///
    /// # Errors
    ///
    /// As for [`for_interval`](Self::for_interval).
    pub fn christoffel_for_interval(
        a: f64,
        b: f64,
        bandlimit: f64,
        tol: f64,
    ) -> Result<Self, Error> {
        Self::from_plan(&RulePlan::christoffel_for_interval(a, b, bandlimit, tol)?)
    }

    /// The Christoffel rule on [-1, 1]: the `n` roots t_j of psi_n, with the positive weights
    /// 2 psi_n(1)^2 / ((1 - mu_n) (1 - t_j^2) psi_n'(t_j)^2).
    ///
    /// At c = 0 it is Gauss-Legendre. It is only accurate for n above 2c / pi, and then it serves
    /// band limits up to 2c. Its error is of order lambda_n^2, where that of [`new`](Self::new) is
    /// of order lambda_n.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn christoffel(c: f64, n: usize) -> Result<Self, Error> {
        Self::from_plan(&RulePlan::christoffel(c, n)?)
    }

    /// Writes out the whole of a plan.
    ///
    /// # Errors
    ///
    /// It has more than [`MAX_LEN`](Self::MAX_LEN) nodes, or the system has no room for them.
    pub fn from_plan(plan: &RulePlan) -> Result<Self, Error> {
        if plan.len() > Self::MAX_LEN {
            let valid = format!("from 1 to {}", Self::MAX_LEN);
            return Err(out_of_range("n", plan.len(), valid).with_remedy(Remedy::Plan));
        }
        let mut values = zeroed(2 * plan.len())?;
        let (nodes, weights) = values.split_at_mut(plan.len());
        plan.fill(0, nodes, weights)?;
        Ok(Self {
            values,
            kind: plan.kind(),
            c: plan.c(),
            accuracy: plan.accuracy,
            spectrum: plan.bounded_spectrum().cloned(),
        })
    }

    /// The generalized Gaussian rule on [-1, 1], the paper's Quadrature 1: `n` nodes that integrate
    /// psi_0 to psi_{2n-1}, each to 1e-13.
    ///
    /// At c = 0 it is Gauss-Legendre. It exists for every n. For n above c / pi it serves band
    /// limits up to c, not 2c.
    ///
    /// ```
    /// let rule = pswf_quad::Quadrature::gaussian(100.0, 44)?;
    /// let integral = rule.integrate(|x| (100.0 * x).cos());
    /// assert!((integral - 100_f64.sin() / 50.0).abs() < 1e-10);
    /// # Ok::<(), pswf_quad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `c` is negative, NaN or above 1e12; `n` is 0 or above
    /// [`MAX_DENSE_LEN`](Self::MAX_DENSE_LEN); or Newton's method does not converge.
    pub fn gaussian(c: f64, n: usize) -> Result<Self, Error> {
        Self::of_kind(Kind::Gaussian, c, n)
    }

    /// The [`gaussian`](Self::gaussian) rule with c = `bandlimit` that integrates every exp(i w x)
    /// with |w| <= `bandlimit` to within `tol`, on at most one node more than the least that would.
    ///
    /// It saves a few nodes over [`for_bandlimit`](Self::for_bandlimit) and takes far longer to
    /// build. A `tol` below what doubles can give is met as far as they can, and then
    /// [`error_estimate`](Self::error_estimate) is above it.
    ///
    /// ```
    /// let rule = pswf_quad::Quadrature::gaussian_for_bandlimit(100.0, 1e-10)?;
    /// assert_eq!(rule.len(), 44); // Gauss-Legendre needs 69.
    /// # Ok::<(), pswf_quad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`gaussian_for_interval`](Self::gaussian_for_interval).
    pub fn gaussian_for_bandlimit(bandlimit: f64, tol: f64) -> Result<Self, Error> {
        Self::gaussian_for_interval(-1.0, 1.0, bandlimit, tol)
    }

    /// The same as [`gaussian_for_bandlimit`](Self::gaussian_for_bandlimit), on [a, b]. `tol` is
    /// absolute.
    ///
    /// # Errors
    ///
    /// `tol` is not positive; the interval is empty or not finite; `bandlimit` is negative, or
    /// needs more than [`MAX_DENSE_LEN`](Self::MAX_DENSE_LEN) nodes, as it does once
    /// `bandlimit` (b - a) / 2 is above about 9300; the nodes would not be distinct doubles inside
    /// the interval; or Newton's method does not converge.
    pub fn gaussian_for_interval(a: f64, b: f64, bandlimit: f64, tol: f64) -> Result<Self, Error> {
        let interval = Interval::new(a, b)?;
        check_tol(tol)?;
        let rule = choice::gaussian::least_rule(interval, bandlimit, tol)?;
        Self::from_dense(Kind::Gaussian, rule).on_interval(a, b)
    }

    /// The interpolatory rule on [-1, 1], the paper's Quadrature 2: the roots of psi_n, with the
    /// weights that integrate psi_0 to psi_{n-1}, each to 1e-13.
    ///
    /// At c = 0 it is Gauss-Legendre. For n above 2c / pi it serves band limits up to 2c, and its
    /// weights differ from those of [`new`](Self::new) by less than |lambda_n|.
    ///
    /// ```
    /// use pswf_quad::{Prolate, Quadrature};
    ///
    /// let (rule, psi) = (Quadrature::interpolatory(40.0, 31)?, Prolate::new(40.0, 30)?);
    /// let exact = psi.lambda().re * psi.eval(0.0);
    /// assert!((rule.integrate(|x| psi.eval(x)) - exact).abs() < 1e-14);
    /// # Ok::<(), pswf_quad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `c` is negative, NaN or above 1e12; `n` is 0 or above
    /// [`MAX_DENSE_LEN`](Self::MAX_DENSE_LEN); or the solve does not converge.
    pub fn interpolatory(c: f64, n: usize) -> Result<Self, Error> {
        Self::of_kind(Kind::Interpolatory, c, n)
    }

    /// The rule of this `kind` on [-1, 1], with `n` nodes for the parameter `c`.
    ///
    /// # Errors
    ///
    /// Those of the kind's own constructor, such as [`christoffel`](Self::christoffel).
    pub fn of_kind(kind: Kind, c: f64, n: usize) -> Result<Self, Error> {
        match kind {
            Kind::Gaussian => Ok(Self::from_dense(kind, gaussian::rule(c, n)?)),
            Kind::Interpolatory => Ok(Self::from_dense(kind, interpolatory::rule(c, n)?)),
            _ => Self::from_plan(&RulePlan::of_kind(kind, c, n)?),
        }
    }

    /// The rule of this `kind` on [a, b] that integrates every exp(i w x) with |w| <= `bandlimit`
    /// to within `tol`.
    ///
    /// # Errors
    ///
    /// Those of the kind's own constructor, such as [`for_interval`](Self::for_interval). The
    /// interpolatory rule has none, since it would have the nodes of the paper's.
    pub fn of_kind_for_interval(
        kind: Kind,
        a: f64,
        b: f64,
        bandlimit: f64,
        tol: f64,
    ) -> Result<Self, Error> {
        match kind {
            Kind::Gaussian => Self::gaussian_for_interval(a, b, bandlimit, tol),
            Kind::Interpolatory => {
                let is_valid = |other| other != Kind::Interpolatory;
                Err(refusal(kind, is_valid, " for a band limit"))
            }
            _ => Self::from_plan(&RulePlan::of_kind_for_interval(kind, a, b, bandlimit, tol)?),
        }
    }

    fn from_dense(kind: Kind, rule: DenseRule) -> Self {
        Self {
            values: [rule.nodes, rule.weights].concat(),
            kind,
            c: rule.c,
            accuracy: rule.accuracy,
            spectrum: None,
        }
    }
}
