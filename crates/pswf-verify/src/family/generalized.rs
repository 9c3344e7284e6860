//! The prolate functions of a ball, x^l u(x^2) with a = 0 and b = l + dim / 2 - 1, and those of a
//! weight, which are the same with dim = 1, l the parity of n, and a = alpha.
//!
//! The integral equation at x = 0 gives
//!
//! ```text
//! |lambda| = (2 pi)^(dim/2) c^l |integral of u y^b (1 - y)^a| / (2^(b+1) Gamma(b + 1) |u(0)|).
//! ```

use std::fmt;
use std::sync::Arc;

use rug::float::Constant;
use rug::ops::Pow;
use rug::{Float, Rational};

use super::series::{Equation, Series};
use crate::error::{Error, Result};
use crate::exact::{self, Exact};
use crate::ladder::PrecisionLadder;
use crate::limits::{self, MAX_N};
use crate::scalar::nonzero;

/// A prolate function on a ball or with a weight, to a chosen number of digits.
///
/// The conventions are those of [`pswf_quad::GeneralizedProlate`], and the accuracy is as for
/// [`Spheroidal`](crate::Spheroidal).
///
/// ```
/// let phi = pswf_verify::GeneralizedProlate::on_ball(20.0, 2, 1, 3, 20)?; // c, dim, l, n, digits
/// assert_eq!(format!("{:.18e}", phi.leakage()?), "6.76778569006363410e-5");
/// # Ok::<(), pswf_verify::Error>(())
/// ```
#[derive(Clone)]
pub struct GeneralizedProlate {
    ladder: Arc<PrecisionLadder<Equation>>,
    /// `None` for a weight.
    dim: Option<u32>,
    l: u32,
}

impl fmt::Debug for GeneralizedProlate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (Equation { a, c, k, .. }, l) = (&self.ladder.problem, self.l as usize);
        match self.dim {
            Some(dim) => write!(f, "GeneralizedProlate::on_ball({c}, {dim}, {l}, {k}"),
            None => write!(f, "GeneralizedProlate::weighted({c}, {a}, {}", 2 * k + l),
        }?;
        write!(f, ", {})", self.ladder.digits)
    }
}

impl GeneralizedProlate {
    /// The radial part, with n roots in (0, 1), that goes with a harmonic of degree l on the ball of
    /// `dim` dimensions. The integral of its square times r^(dim - 1) over [0, 1] is 1.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if `dim` is 0, or past the limits of [`Prolate::new`](crate::Prolate::new),
    /// whose limit on n holds for `dim` and `l` too.
    pub fn on_ball(c: impl Exact, dim: usize, l: usize, n: usize, digits: u32) -> Result<Self> {
        if dim == 0 {
            return Err(Error::invalid("dim", 0, "at least 1"));
        }
        limits::check_order("dim", dim)?;
        limits::check_order("l", l)?;
        limits::check_order("n", n)?;
        Self::new(&c, Rational::new(), Some(dim as u32), l as u32, n, digits)
    }

    /// The function with n roots in (-1, 1), of unit norm under the weight (1 - x^2)^alpha.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] unless alpha > -1, or past the limits of
    /// [`Prolate::new`](crate::Prolate::new), whose limit on n holds for `alpha` too.
    pub fn weighted(c: impl Exact, alpha: impl Exact, n: usize, digits: u32) -> Result<Self> {
        let a = exact::fraction("alpha", &alpha)?;
        if a <= -1 || a > MAX_N {
            let expected = format!("above -1 and at most {MAX_N}");
            return Err(exact::refuse("alpha", &alpha, expected));
        }
        limits::check_order("n", n)?;
        Self::new(&c, a, None, n as u32 % 2, n / 2, digits)
    }

    fn new(
        c: &impl Exact,
        a: Rational,
        dim: Option<u32>,
        l: u32,
        k: usize,
        digits: u32,
    ) -> Result<Self> {
        let equation = Equation {
            a,
            b: Rational::from((dim.unwrap_or(1), 2)) + l - 1,
            c: exact::parameter(c)?,
            oblate: false,
            k,
        };
        let ladder = Arc::new(PrecisionLadder::new(equation, digits)?);
        Ok(Self { ladder, dim, l })
    }

    /// The eigenvalue of the differential equation. With w = r^(dim - 1) (1 - r^2)^alpha, it is
    ///
    /// ```text
    /// (w (1 - r^2) f')' / w + (chi - c^2 r^2 - l (l + dim - 2) / r^2) f = 0,
    /// ```
    ///
    /// where alpha = 0 on a ball, and dim = 1 and l = 0 with a weight.
    pub fn chi(&self) -> Result<Float> {
        let a = self.ladder.problem.a.clone();
        let shift = (a * 2u32 + self.l + self.dim.unwrap_or(1)) * self.l;
        self.ladder
            .settle("chi", |series| Ok(series.kappa.clone() + &shift))
    }

    /// The value and the slope at `x`, which is in [0, 1] on a ball, and in [-1, 1] with a weight.
    pub fn eval_with_derivative(&self, x: impl Exact) -> Result<(Float, Float)> {
        let x = exact::within(&x, if self.dim.is_some() { 0 } else { -1 })?;
        self.ladder.settle("the value", |series| {
            let (value, slope) = series.times_power(&x, self.l)?;
            // [0, 1] holds half of the norm that [-1, 1] would.
            let scale = series.real(self.dim.map_or(1, |_| 2)).sqrt();
            Ok((value * &scale, slope * scale))
        })
    }

    /// |lambda|, the size of the eigenvalue of the integral equation.
    pub fn lambda_abs(&self) -> Result<Float> {
        self.ladder.settle("lambda", |series| self.lambda(series))
    }

    /// mu = (c / (2 pi))^dim |lambda|^2, the share of the energy that lies in the ball.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] for a function with a weight.
    pub fn mu(&self) -> Result<Float> {
        self.ladder.settle("mu", |series| self.share(series))
    }

    /// 1 - mu, to relative accuracy.
    ///
    /// # Errors
    ///
    /// As for [`Self::mu`].
    pub fn leakage(&self) -> Result<Float> {
        self.ladder.settle("the leakage", |series| {
            // A difference of exactly 0 on two rungs would pass for agreement.
            let round_off = series.real(1) >> series.bits();
            Ok((1u32 - self.share(series)?).max(&round_off))
        })
    }

    fn lambda(&self, series: &Series) -> Result<Float> {
        let Equation { b, c, .. } = &series.equation;
        let (b1, turn) = (series.real(b) + 1u32, series.real(Constant::Pi) * 2u32);
        let integral = series.d[0].clone() / &series.constant;
        let ratio = (integral / series.at(&series.real(0))?.0).abs();
        let front = turn.sqrt().pow(self.dim.unwrap_or(1)) * series.real(c).pow(self.l);
        let lambda = front * ratio / b1.clone().exp2() / b1.gamma();
        nonzero("lambda", &series.real(c), lambda)
    }

    fn share(&self, series: &Series) -> Result<Float> {
        let Some(dim) = self.dim else {
            return Err(Error::invalid("the function", "weighted", "on a ball"));
        };
        let c = series.real(&series.equation.c);
        let density = c.clone() / series.real(Constant::Pi) / 2u32;
        nonzero("mu", &c, density.pow(dim) * self.lambda(series)?.square())
    }
}
