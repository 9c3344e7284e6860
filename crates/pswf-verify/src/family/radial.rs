//! The radial functions, as series of spherical Bessel functions z_l: j_l for the first kind, and
//! y_l for the second.
//!
//! With e the parity of n - m and l = m + e + 2j,
//!
//! ```text
//! prolate: R(x) = (x / r)^e           sum of (-1)^(j-k) d_j p_j(0) z_l(c r) / u(0),  r^2 = x^2 - 1,
//! oblate:  R(x) = (1 + 1 / r^2)^(m/2) sum of (-1)^(j-k) d_j p_j(1) z_l(c r) / u(1),  r = x.
//! ```
//!
//! Each expands R(x) S(t) in spherical waves at the t where u is large, so that little cancels. The
//! terms of the second kind fall like r^(-2j), so near the foci `inwards` carries it on.

use rug::ops::Pow;
use rug::{Float, Integer, Rational};

use super::inwards::RadialEquation;
use super::series::{Pair, Series};
use crate::error::Result;
use crate::one_precision::bessel::{spherical_bessel, spherical_neumann};
use crate::scalar::exponent;

/// The second kind is summed at no x below this, where each term gains three bits.
const LEAST_SUMMED: f64 = 3.0;
/// Its terms cancel by about exp(2 m / x^2), so for high orders x^2 is to be m over this.
const ORDER_PER_SQUARE: f64 = 8.0;
/// That may lengthen the way inwards by this many times m radians at most.
const MOST_DETOUR: f64 = 4.0;

/// A spheroidal function of order m, whose n - m has the parity e.
#[derive(Clone, Copy)]
pub struct Radial<'a> {
    pub series: &'a Series,
    pub m: u32,
    pub e: u32,
}

impl Radial<'_> {
    pub fn chi(&self) -> Float {
        let l = u64::from(self.m + self.e);
        self.series.kappa.clone() + l * (l + 1)
    }

    /// The first kind and its slope, from the least x on.
    pub fn first(&self, x: &Rational) -> Result<Pair> {
        if *x == u32::from(!self.series.equation.oblate) {
            return self.at_least_x();
        }
        self.summed(x, spherical_bessel)
    }

    /// The second kind and its slope, for x > 1 if prolate and x >= 0 if oblate.
    pub fn second(&self, x: &Rational) -> Result<Pair> {
        let (series, m) = (self.series, f64::from(self.m));
        let farthest = LEAST_SUMMED + MOST_DETOUR * m / series.equation.c.to_f64();
        let start = (m / ORDER_PER_SQUARE)
            .sqrt()
            .min(farthest)
            .max(LEAST_SUMMED);
        let start = Rational::from(start as u32);
        if *x >= start {
            return self.summed(x, spherical_neumann);
        }
        let equation = RadialEquation {
            oblate: series.equation.oblate,
            m: self.m,
            c2: series.real(&series.equation.c).square(),
            chi: self.chi(),
        };
        Ok(equation.carry(self.summed(&start, spherical_neumann)?, &start, x))
    }

    /// The y at which the waves are expanded.
    fn anchor(&self) -> Float {
        self.series.real(u32::from(self.series.equation.oblate))
    }

    /// (-1)^k / u at the anchor.
    fn scale(&self) -> Result<Float> {
        let sign = [1, -1][self.series.equation.k % 2];
        Ok(sign / self.series.at(&self.anchor())?.0)
    }

    fn summed(&self, x: &Rational, bessel: fn(&Float, usize, u32) -> Vec<Float>) -> Result<Pair> {
        let (Self { series, m, e }, anchor) = (*self, self.anchor());
        let (equation, bits) = (&series.equation, series.bits());
        let r2 = x.clone().square() - u32::from(!equation.oblate);
        // The phase is right to the working precision, however many turns it has.
        let turns = exponent(&series.real(x.clone() * &equation.c)).max(0) as u32;
        let z = Float::with_val(bits + turns, equation.c.clone().square() * &r2).sqrt();
        let lowest = (m + e) as usize;
        let (sum, dsum) = series.sum(|series| {
            let waves = bessel(&z, lowest + 2 * series.d.len(), bits);
            let term = |(j, (weight, _)): (usize, Pair)| {
                let (l, weight) = (lowest + 2 * j, weight * [1, -1][j % 2]);
                // z times the slope of z_l.
                let rise = waves[l].clone() * l - series.real(&waves[l + 1] * &z);
                (series.real(&weight * &waves[l]), rise * weight)
            };
            let weights = series.terms(&anchor).into_iter();
            weights.enumerate().map(term).collect()
        })?;

        let (x, r2) = (series.real(x), series.real(r2));
        // The factor in front, and the slope of its logarithm.
        let (factor, rate) = if equation.oblate {
            let grown = r2.clone() + 1u32;
            let rate = -series.real(m) / &x / &grown;
            ((grown / &r2).sqrt().pow(m), rate)
        } else {
            let rate = -series.real(e) / &x / &r2;
            ((x.clone() / r2.clone().sqrt()).pow(e), rate)
        };
        let factor = factor * self.scale()?;
        let slope = dsum * x / r2 + rate * &sum;
        Ok((sum * &factor, slope * factor))
    }

    /// The limit of the first kind as r tends to 0, where only the first term counts.
    fn at_least_x(&self) -> Result<Pair> {
        let Self { series, m, e } = *self;
        let (c, zero) = (series.real(&series.equation.c), series.real(0));
        let odd_factorial = Integer::from(Integer::factorial_2(2 * (m + e) + 1));
        let lead = self.scale()? * &series.d[0] * &series.constant * c.clone().pow(m + e);
        let lead = lead / odd_factorial;
        // If oblate, R is about lead x^e, and if prolate, lead (x^2 - 1)^(m/2).
        Ok(match (series.equation.oblate, m) {
            (true, _) if e == 0 => (lead, zero),
            (true, _) => (zero, lead),
            (false, 0) => (lead.clone(), lead * (self.chi() - c.square()) / 2u32),
            (false, 1) => (zero.clone(), lead / zero),
            (false, 2) => (zero, lead * 2u32),
            (false, _) => (zero.clone(), zero),
        })
    }
}
