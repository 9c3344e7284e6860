//! The spheroidal functions: a = m and b = e - 1/2, where e is the parity of n - m.

use std::fmt;
use std::sync::Arc;

use rug::ops::Pow;
use rug::{Float, Rational};

use super::radial::Radial;
use super::series::{Equation, Pair, Series};
use crate::error::{Error, Result};
use crate::exact::{self, Exact};
use crate::ladder::PrecisionLadder;
use crate::limits;

/// A prolate or oblate spheroidal function of order m and degree n, to a chosen number of digits.
///
/// The angular function S solves ((1 - x^2) S')' + (chi - s x^2 - m^2 / (1 - x^2)) S = 0, with
/// s = c^2 if prolate and -c^2 if oblate. It has unit L2 norm on [-1, 1], and is positive just inside
/// x = 1. For large x, the first radial function plus i times the second tends to
/// exp(i (c x - (n + 1) pi / 2)) / (c x).
///
/// Results are as accurate as those of [`Prolate`](crate::Prolate). They come from plain series, so
/// a value more than some 1200 digits below the terms that make it is an [`Error::NoConvergence`].
/// An infinite one is an [`Error::Unrepresentable`].
///
/// ```
/// let s = pswf_verify::Spheroidal::oblate(10.0, 2, 5, 40)?; // c, m, n, digits
/// let ((r1, slope1), (r2, slope2)) = (s.radial_first(0.5)?, s.radial_second(0.5)?);
/// let wronskian = r1 * slope2 - slope1 * r2;
/// assert!((wronskian * 12.5f64 - 1u32).abs() < 1e-40); // It is 1 / (c (x^2 + 1)).
/// # Ok::<(), pswf_verify::Error>(())
/// ```
#[derive(Clone)]
pub struct Spheroidal {
    ladder: Arc<PrecisionLadder<Equation>>,
    m: u32,
    e: u32,
}

impl fmt::Debug for Spheroidal {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Equation { c, oblate, k, .. } = &self.ladder.problem;
        let (shape, m) = (if *oblate { "oblate" } else { "prolate" }, self.m);
        let (n, digits) = ((m + self.e) as usize + 2 * k, self.ladder.digits);
        write!(f, "Spheroidal::{shape}({c}, {m}, {n}, {digits})")
    }
}

impl Spheroidal {
    /// The prolate function.
    ///
    /// # Errors
    ///
    /// [`Error::Invalid`] if m > n, or past the limits of [`Prolate::new`](crate::Prolate::new).
    pub fn prolate(c: impl Exact, m: usize, n: usize, digits: u32) -> Result<Self> {
        Self::new(false, &c, m, n, digits)
    }

    /// The oblate function.
    ///
    /// # Errors
    ///
    /// As for [`Self::prolate`].
    pub fn oblate(c: impl Exact, m: usize, n: usize, digits: u32) -> Result<Self> {
        Self::new(true, &c, m, n, digits)
    }

    fn new(oblate: bool, c: &impl Exact, m: usize, n: usize, digits: u32) -> Result<Self> {
        limits::check_order("n", n)?;
        let Some(roots) = n.checked_sub(m) else {
            return Err(Error::invalid("m", m, format!("at most n = {n}")));
        };
        let (m, e) = (m as u32, roots as u32 % 2);
        let equation = Equation {
            a: m.into(),
            b: e - Rational::from((1, 2)),
            c: exact::parameter(c)?,
            oblate,
            k: roots / 2,
        };
        let ladder = Arc::new(PrecisionLadder::new(equation, digits)?);
        Ok(Self { ladder, m, e })
    }

    /// The eigenvalue chi.
    pub fn chi(&self) -> Result<Float> {
        self.ladder
            .settle("chi", |series| Ok(self.radial(series).chi()))
    }

    /// S(x), for `x` in [-1, 1].
    pub fn eval(&self, x: impl Exact) -> Result<Float> {
        let x = exact::within(&x, -1)?;
        self.ladder
            .settle("S", |series| Ok(self.angular(series, &x)?.0))
    }

    /// S(x) and S'(x), for `x` in [-1, 1]. For m = 1 the slope is infinite at the ends.
    pub fn eval_with_derivative(&self, x: impl Exact) -> Result<(Float, Float)> {
        let x = exact::within(&x, -1)?;
        self.ladder.settle("S", |series| self.angular(series, &x))
    }

    /// The radial function of the first kind and its slope, for c > 0, and for x >= 1 if prolate
    /// and x >= 0 if oblate.
    pub fn radial_first(&self, x: impl Exact) -> Result<(Float, Float)> {
        let x = self.radial_point(&x)?;
        self.ladder
            .settle("the first kind", |series| self.radial(series).first(&x))
    }

    /// The same for the second kind, which if prolate is infinite at x = 1. Near the foci, the time
    /// grows with c, n and m log(1 / (x - 1)).
    pub fn radial_second(&self, x: impl Exact) -> Result<(Float, Float)> {
        let (x, what) = (self.radial_point(&x)?, "the second kind");
        if !self.ladder.problem.oblate && x == 1 {
            return Err(Error::Unrepresentable(what));
        }
        self.ladder
            .settle(what, |series| self.radial(series).second(&x))
    }

    fn radial<'a>(&self, series: &'a Series) -> Radial<'a> {
        let Self { m, e, .. } = *self;
        Radial { series, m, e }
    }

    fn radial_point(&self, x: &impl Exact) -> Result<Rational> {
        let Equation { c, oblate, .. } = &self.ladder.problem;
        if *c == 0 {
            return Err(Error::invalid("c", 0, "positive for a radial function"));
        }
        let (exact, least) = (exact::fraction("x", x)?, u32::from(!oblate));
        if exact < least {
            return Err(exact::refuse("x", x, format!("at least {least}")));
        }
        Ok(exact)
    }

    /// x^e (1 - x^2)^(m/2) u(x^2), and its slope.
    fn angular(&self, series: &Series, x: &Rational) -> Result<Pair> {
        let (value, slope) = series.times_power(x, self.e)?;
        if self.m == 0 {
            return Ok((value, slope));
        }
        let sine = series.real(1 - x.clone().square()).sqrt();
        let [factor, lower] = [0, 2].map(|less| sine.clone().pow(i64::from(self.m) - less));
        let slope = slope * &factor - lower * series.real(x) * self.m * &value;
        Ok((value * factor, slope))
    }
}
