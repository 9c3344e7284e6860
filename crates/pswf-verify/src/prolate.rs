//! The public face: each method runs one computation up the ladder of precisions.

use std::fmt;
use std::sync::Arc;

use rug::{Complex, Float, Rational};

use crate::error::{Error, Result};
use crate::exact::{self, Exact};
use crate::ladder::{PrecisionLadder, Problem};
use crate::limits;
use crate::one_precision::{Node, Psi, Root, guess};
use crate::scalar::{exponent, nonzero};

/// psi_n, with a first guess at its chi.
struct Definition {
    c: Rational,
    n: usize,
    hint: Option<f64>,
}

impl Problem for Definition {
    type Solution = Psi;

    fn size(&self) -> f64 {
        self.c.to_f64().max(self.n as f64)
    }

    fn solve(&self, bits: u32) -> Result<Psi> {
        Psi::with_hint(&self.c, self.n, bits, self.hint)
    }
}

/// The prolate spheroidal wave function psi_n, to a chosen number of digits.
///
/// psi_n has unit L2 norm on [-1, 1], and psi_n(1) > 0. Every result has a relative error below
/// 10^-digits, however small it is; for a complex number, relative to its modulus. More exactly, it
/// is within two units in the last place of its own precision. Each is computed at two working
/// precisions, which are raised until they agree.
///
/// Clones share the work that has been done.
///
/// ```
/// use pswf_verify::Prolate;
///
/// let psi = Prolate::new(100.0, 0, 30)?;
/// assert_eq!(format!("{:.20e}", psi.chi()?), "9.9248101108983252550e1");
/// // Far below round-off in doubles, and still right in every digit.
/// assert_eq!(format!("{:.20e}", psi.eval(1.0)?), "3.1215108633158926530e-42");
/// assert_eq!(format!("{:.20e}", psi.leakage()?), "9.7684676598995502493e-86");
/// # Ok::<(), pswf_verify::Error>(())
/// ```
#[derive(Clone)]
pub struct Prolate {
    ladder: Arc<PrecisionLadder<Definition>>,
}

impl fmt::Debug for Prolate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Definition { c, n, .. } = &self.ladder.problem;
        f.debug_struct("Prolate")
            .field("c", c)
            .field("n", n)
            .field("digits", &self.ladder.digits)
            .finish()
    }
}

impl Prolate {
    /// Sets up psi_n for the parameter `c`, which may be a double or a decimal text. c = 0 gives
    /// Legendre's polynomials.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] unless 0 <= c <= 5 000 000, n <= 5 000 000, 1 <= digits <= 10 000 and
    /// max(c, n) digits^2 <= 10^11.
    pub fn new(c: impl Exact, n: usize, digits: u32) -> Result<Self> {
        let c = exact::parameter(&c)?;
        limits::check_order("n", n)?;
        let hint = guess::chi_in_doubles(&c, n);
        let ladder = Arc::new(PrecisionLadder::new(Definition { c, n, hint }, digits)?);
        Ok(Self { ladder })
    }

    /// chi_n, the eigenvalue in (1 - x^2) psi'' - 2x psi' + (chi - c^2 x^2) psi = 0.
    pub fn chi(&self) -> Result<Float> {
        self.ladder.settle("chi", |psi| Ok(psi.chi.clone()))
    }

    /// lambda_n = i^n |lambda_n|, the eigenvalue in lambda psi(x) = integral over [-1, 1] of
    /// psi(t) exp(i c x t).
    pub fn lambda(&self) -> Result<Complex> {
        self.lambda_abs()?;
        self.ladder.settle("lambda", |psi| Ok(psi.lambda()))
    }

    /// |lambda_n|. A `Float` holds it far below the range of doubles.
    ///
    /// ```
    /// let lambda = pswf_verify::Prolate::new(1.0, 5000, 20)?.lambda_abs()?;
    /// assert_eq!(lambda.ln().to_f64(), -44521.47063458537);
    /// # Ok::<(), pswf_verify::Error>(())
    /// ```
    pub fn lambda_abs(&self) -> Result<Float> {
        self.ladder
            .settle("lambda", |psi| nonzero("lambda", &psi.c, psi.lambda_abs()))
    }

    /// mu_n = c |lambda_n|^2 / (2 pi), the part of the energy of psi_n that lies in [-1, 1].
    pub fn mu(&self) -> Result<Float> {
        self.ladder
            .settle("mu", |psi| nonzero("mu", &psi.c, psi.mu()))
    }

    /// 1 - mu_n, to relative accuracy.
    ///
    /// A tiny leakage takes up to some tens of eigenvalues: minutes for c = 1e6 and n a few thousand
    /// below 2c / pi, and seconds for small n.
    pub fn leakage(&self) -> Result<Float> {
        self.ladder.settle("the leakage", Psi::leakage)
    }

    /// The alpha_k in psi = sum of alpha_k P_k, where P_k(1) = 1, indexed by k.
    ///
    /// Those of the other parity than n are 0. The list ends once they have fallen below
    /// 10^-digits of the largest for good.
    pub fn coefficients(&self) -> Result<Vec<Float>> {
        let what = "a Legendre coefficient";
        let bits = self.ladder.bits;
        // The first rung to answer fixes the length, so that both lists are as long.
        let length = std::sync::OnceLock::new();
        self.ladder.settle(what, |psi| {
            let kept = *length.get_or_init(|| {
                let floor = psi.alpha.iter().map(exponent).max().unwrap_or(0) - i64::from(bits);
                psi.alpha
                    .iter()
                    .rposition(|a| exponent(a) > floor)
                    .map_or(0, |last| last + 1)
            });
            let mut all = vec![psi.real(0); 2 * kept - 1 + psi.parity()];
            for (slot, a) in all[psi.parity()..].iter_mut().step_by(2).zip(&psi.alpha) {
                *slot = nonzero(what, &psi.c, a.clone())?;
            }
            Ok(all)
        })
    }

    /// psi(x), for any real `x`.
    ///
    /// # Errors
    ///
    /// As for [`Self::eval_with_derivative`].
    pub fn eval(&self, x: impl Exact) -> Result<Float> {
        let x = exact::fraction("x", &x)?;
        self.ladder.settle("psi", |psi| Ok(psi.eval(&x)?.0))
    }

    /// psi(x) and psi'(x), for any real `x`.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if `x` is not a finite number, or lies between 1 and sqrt(chi) / c and
    /// so far out that sqrt(chi - c^2) acosh |x| > 2e7. Time grows with that number.
    pub fn eval_with_derivative(&self, x: impl Exact) -> Result<(Float, Float)> {
        let x = exact::fraction("x", &x)?;
        self.ladder.settle("psi", |psi| psi.eval(&x))
    }

    /// psi(z) and psi'(z) at z = `re` + i `im`.
    ///
    /// # Errors
    ///
    /// As for [`Self::eval_with_derivative`] at `re`, and [`Error::Invalid`] if
    /// c |im| + sqrt |chi - c^2| acosh(1 + |im|) > 2e7.
    pub fn eval_complex(&self, re: impl Exact, im: impl Exact) -> Result<(Complex, Complex)> {
        let re = exact::fraction("the real part", &re)?;
        let im = exact::fraction("the imaginary part", &im)?;
        self.ladder.settle("psi", |psi| psi.eval_complex(&re, &im))
    }

    /// The n roots in (-1, 1), ascending. They are the nodes of the quadrature rule, and take time
    /// linear in n.
    pub fn roots(&self) -> Result<Vec<Root>> {
        self.ladder.settle("the roots", |psi| {
            let root = |Node { x, dpsi, .. }| Root { x, dpsi };
            Ok(psi.rule()?.into_iter().map(root).collect())
        })
    }

    /// The weights that go with [`Self::roots`]: W_j = integral over [-1, 1] of
    /// psi(t) / (psi'(t_j) (t - t_j)). One march finds both, so the second call is cheap.
    ///
    /// ```
    /// use pswf_verify::{Prolate, rug::Float};
    ///
    /// let psi = Prolate::new(10.0, 50, 60)?;
    /// let mut integral = Float::new(200);
    /// for (root, weight) in psi.roots()?.into_iter().zip(psi.weights()?) {
    ///     integral += weight * (root.x * 7u32).cos();
    /// }
    /// let exact = Float::with_val(200, 7).sin() * 2u32 / 7u32;
    /// assert!((integral - exact).abs() < 1e-58);
    /// # Ok::<(), pswf_verify::Error>(())
    /// ```
    pub fn weights(&self) -> Result<Vec<Float>> {
        self.ladder.settle("the weights", |psi| {
            Ok(psi.rule()?.into_iter().map(|node| node.weight).collect())
        })
    }

    /// The weights of the Christoffel rule on the same [`Self::roots`]:
    /// w_j = 2 psi(1)^2 / ((1 - mu) (1 - t_j^2) psi'(t_j)^2). Its error below the band limit 2c is of
    /// order |lambda|^2, where that of [`Self::weights`] is of order |lambda|.
    ///
    /// They take the time of [`Self::leakage`] as well.
    ///
    /// ```
    /// use pswf_verify::{Prolate, rug::Float};
    ///
    /// let psi = Prolate::new(10.0, 30, 60)?;
    /// assert!(psi.lambda_abs()? > 1e-22);
    /// let mut integral = Float::new(200);
    /// for (root, weight) in psi.roots()?.into_iter().zip(psi.christoffel_weights()?) {
    ///     integral += weight * (root.x * 19u32).cos();
    /// }
    /// let exact = Float::with_val(200, 19).sin() * 2u32 / 19u32;
    /// assert!((integral - exact).abs() < 1e-38);
    /// # Ok::<(), pswf_verify::Error>(())
    /// ```
    pub fn christoffel_weights(&self) -> Result<Vec<Float>> {
        self.ladder.settle("the weights", Psi::christoffel_weights)
    }

    /// The first `count` roots beyond 1, ascending.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for c = 0, where there are none, and if `count` is past the limits that
    /// [`Self::new`] puts on n.
    pub fn roots_outside(&self, count: usize) -> Result<Vec<Root>> {
        if self.ladder.problem.c == 0 {
            let expected = "positive for psi to have roots beyond 1";
            return Err(Error::invalid("c", 0, expected));
        }
        limits::check_order("count", count)?;
        limits::check_digits(self.ladder.digits, count as f64)?;
        self.ladder
            .settle("the roots beyond 1", |psi| psi.roots_outside(count))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::ladder::close;

    #[test]
    fn it_climbs_past_cancellation() {
        // The series cancels down to psi(1) = 3.1e-42, which is 138 bits.
        let ladder = Prolate::new(100.0, 0, 1).unwrap().ladder;
        let by_series = ladder.settle("psi", |psi| Ok(psi.series(&psi.real(1))));
        let by_march = ladder.settle("psi", |psi| Ok(psi.at_one().clone()));
        assert!(close(&by_series.unwrap(), &by_march.unwrap(), 62));
    }

    #[test]
    fn what_never_settles_is_an_error() {
        let ladder = Prolate::new(1.0, 0, 1).unwrap().ladder;
        let result = ladder.settle("it", |psi| Ok(psi.real(psi.bits())));
        assert_eq!(result, Err(Error::NoConvergence("it")));
    }
}
