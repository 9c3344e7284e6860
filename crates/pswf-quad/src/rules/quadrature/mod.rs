//! A quadrature rule, written out.

mod constructors;

use std::fmt;
use std::iter::{Copied, Zip};
use std::slice::Iter;

use pswf_roots::Error;
use pswf_roots::internal::Spectrum;
use pswf_special::internal::{out_of_range, wide};

use crate::rules::error_model::Accuracy;
use crate::rules::kind::Kind;
use crate::rules::warning::Warning;
use crate::rules::{bounds, dense};
use crate::shared::interval::Interval;
use crate::shared::sum::{Integrand, Scalar, sum_samples, weighted_sum};

/// The nodes and weights of a rule for bandlimited functions.
///
/// The nodes are distinct, ascending and strictly inside the interval.
///
/// ```
/// use pswf_quad::{Complex64, Quadrature};
///
/// // A 50 Hz tone over three seconds.
/// let omega = std::f64::consts::TAU * 50.0;
/// let rule = Quadrature::for_interval(0.0, 3.0, omega, 1e-9)?;
/// let integral = rule.integrate(|x| Complex64::cis(omega * x));
/// assert!(integral.norm() < 1e-9);
/// assert!(rule.error_estimate() <= 1e-9);
/// # Ok::<(), pswf_quad::Error>(())
/// ```
///
/// With the `serde` feature it can be stored, in a form that later releases keep reading. Use a
/// format that returns doubles exactly: `serde_json` needs its `float_roundtrip` feature for that.
/// Reading checks, in time proportional to its length, that the rule does what it claims, and
/// refuses a damaged one.
#[derive(Clone)]
pub struct Quadrature {
    /// The nodes, then the weights. An allocator hands one block back for the next rule more
    /// readily than two, and fresh pages cost more than computing what goes in them.
    pub(crate) values: Vec<f64>,
    pub(crate) kind: Kind,
    pub(crate) c: f64,
    pub(crate) accuracy: Accuracy,
    /// Present for the paper's rule, the only one that its bounds are about.
    pub(crate) spectrum: Option<Spectrum>,
}

#[expect(clippy::len_without_is_empty, reason = "a rule has at least one node")]
impl Quadrature {
    /// The most nodes in a rule, which then takes 4 GB. A [`RulePlan`](crate::RulePlan) streams larger ones.
    pub const MAX_LEN: usize = 250_000_000;
    /// The most nodes in a [`gaussian`](Self::gaussian) or [`interpolatory`](Self::interpolatory)
    /// rule, whose time and memory grow like n^2.
    pub const MAX_DENSE_LEN: usize = dense::MAX_LEN;

    /// Moves a rule from [-1, 1] to [a, b].
    ///
    /// # Errors
    ///
    /// The rule is not on [-1, 1], so that its nodes have lost digits; the interval is empty or not
    /// finite; or the nodes would not be distinct doubles inside it.
    pub fn on_interval(mut self, a: f64, b: f64) -> Result<Self, Error> {
        let (old, interval) = (self.accuracy.interval, Interval::new(a, b)?);
        if old != Interval::STANDARD {
            let valid = "[-1, 1] for the rule to be moved";
            return Err(out_of_range("the rule's interval", old, valid));
        }
        let n = self.len();
        let (nodes, weights) = self.values.split_at_mut(n);
        let (gap, weight) = wide(
            #[inline(always)]
            || {
                let gaps = nodes[1..].iter().zip(&*nodes).map(|(x, before)| x - before);
                (least_size(gaps), least_size(weights.iter().copied()))
            },
        );
        interval.place_all(nodes);
        weights
            .iter_mut()
            .for_each(|w| *w *= interval.half_length());
        interval.check_holds(n, (nodes[0], nodes[n - 1]), gap, weight)?;
        self.accuracy.interval = interval;
        Ok(self)
    }

    /// The nodes, ascending.
    pub fn nodes(&self) -> &[f64] {
        &self.values[..self.len()]
    }

    /// The weights, in the order of the nodes.
    pub fn weights(&self) -> &[f64] {
        &self.values[self.len()..]
    }

    /// The number of nodes.
    pub fn len(&self) -> usize {
        self.values.len() / 2
    }

    /// Each node with its weight, as in `for (x, w) in &rule`.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (f64, f64)> + DoubleEndedIterator + Clone {
        self.into_iter()
    }

    /// The integral of `f`, summed pairwise. `f` may return a real or complex number, or an array
    /// of them.
    ///
    /// ```
    /// let rule = pswf_quad::Quadrature::for_interval(0.0, 1.0, 40.0, 1e-12)?;
    /// let [cosine, sine] = rule.integrate(|x| [(40.0 * x).cos(), (40.0 * x).sin()]);
    /// assert!((cosine - 40_f64.sin() / 40.0).abs() < 1e-12);
    /// assert!((sine - (1.0 - 40_f64.cos()) / 40.0).abs() < 1e-12);
    /// # Ok::<(), pswf_quad::Error>(())
    /// ```
    pub fn integrate<T: Integrand>(&self, mut f: impl FnMut(f64) -> T) -> T {
        weighted_sum(self.nodes(), self.weights(), &mut f)
    }

    /// The integral of the function that has these real or complex `samples` at the
    /// [`nodes`](Self::nodes). It has the bits of [`integrate`](Self::integrate).
    ///
    /// # Errors
    ///
    /// There is not one sample for each node, or one is not finite.
    pub fn integrate_samples<T: Scalar>(&self, samples: &[T]) -> Result<T, Error> {
        sum_samples(samples, self.weights())
    }

    /// Which rule it is. A stored rule that is of several kinds to within rounding, as at c = 0,
    /// opens as one of them.
    pub fn kind(&self) -> Kind {
        self.kind
    }

    /// The parameter c of the prolate functions that it is built on. It is 0 for Gauss-Legendre,
    /// which [`for_bandlimit`](Self::for_bandlimit) gives where that has fewer nodes.
    pub fn c(&self) -> f64 {
        self.c
    }

    /// The ends of its interval.
    pub fn interval(&self) -> (f64, f64) {
        (self.accuracy.interval.a, self.accuracy.interval.b)
    }

    /// The band that [`error_estimate`](Self::error_estimate) is for: the one that was asked for,
    /// or else, on [-1, 1], c for a [`gaussian`](Self::gaussian) rule and 2c for the others.
    pub fn bandlimit(&self) -> f64 {
        self.accuracy.bandlimit()
    }

    /// The largest error on any exp(i w x) with |w| <= [`bandlimit`](Self::bandlimit), rounding
    /// included. It is an estimate that errs on the high side, and is not proven.
    pub fn error_estimate(&self) -> f64 {
        self.accuracy.estimate()
    }

    /// What its user should be told, if anything. Pass the `tol` that the user asked for, and `None`
    /// for a rule from c and n or for [`default_tol`](Self::default_tol).
    pub fn warning(&self, tol: Option<f64>) -> Option<Warning> {
        Warning::of_rule(self.kind, self.c, self.len(), self.accuracy, tol)
    }

    /// The paper's **proven** bound on the error in exact arithmetic for each psi_m with m < n:
    /// |lambda_n| (24 ln(1 / |lambda_n|) + 6 chi_n), times half the length of the interval.
    ///
    /// It is `None` unless this is the paper's rule, c > 30 and n > 2c / pi + 5.
    pub fn proven_bound(&self) -> Option<f64> {
        bounds::proven(self.spectrum.as_ref()?, self.accuracy.interval)
    }

    /// The paper's **conjectured** bound on the same error: |lambda_n|, times half the length.
    ///
    /// It is `None` unless this is the paper's rule, c > 0 and n > 2c / pi. The conjecture is false
    /// for large c and n close to 2c / pi, so it is also `None` wherever it may fail: see
    /// [`Orders::n1_may_fail`](crate::Orders::n1_may_fail).
    pub fn conjectured_bound(&self) -> Option<f64> {
        bounds::conjectured(self.spectrum.as_ref()?, self.accuracy.interval)
    }
}

/// The least |x|. The bits of sizes order as the sizes do, and a minimum of integers runs in SIMD.
#[inline(always)]
fn least_size(numbers: impl Iterator<Item = f64>) -> f64 {
    let bits = numbers.map(|x| x.abs().to_bits().cast_signed());
    let least = bits.fold(f64::INFINITY.to_bits().cast_signed(), i64::min);
    f64::from_bits(least.cast_unsigned())
}

impl<'a> IntoIterator for &'a Quadrature {
    type Item = (f64, f64);
    type IntoIter = Zip<Copied<Iter<'a, f64>>, Copied<Iter<'a, f64>>>;

    fn into_iter(self) -> Self::IntoIter {
        let nodes = self.nodes().iter().copied();
        nodes.zip(self.weights().iter().copied())
    }
}

impl fmt::Debug for Quadrature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Quadrature")
            .field("c", &self.c)
            .field("len", &self.len())
            .field("interval", &self.interval())
            .finish_non_exhaustive()
    }
}
