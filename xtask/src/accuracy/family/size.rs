//! The size of a value: the height of the waves where the function oscillates, and the value itself
//! elsewhere.
//!
//! Each function solves (p f')' + p Q f = 0 for some p. It oscillates where Q > 0, with sqrt(Q)
//! radians to the unit. Near a root of Q the rate is |Q'|^(1/3) instead.

use fastrand::Rng;
use pswf_verify::rug::Float;

use super::cases::{Case, Kind};
use crate::between;

/// Enough for a difference quotient of Q.
const BITS: u32 = 128;
/// A point is at most this many e-folds down a tail, which is well past the range of doubles.
const MOST_DEPTH: f64 = 900.0;
/// `pswf-verify` cancels that much in each term of its series, so the depth times the root of chi is
/// kept below this, down to a depth of [`LEAST_DEPTH`].
const MOST_WORK: f64 = 1e5;
const LEAST_DEPTH: f64 = 120.0;
/// The points that are looked at for the bottom of the well, and on the way down a tail.
const STEPS: u32 = 400;

pub struct Equation {
    case: Case,
    chi: Float,
    radial: bool,
}

fn real(x: f64) -> Float {
    Float::with_val(BITS, x)
}

impl Equation {
    /// The equation on [-1, 1], or on [0, 1] for a ball.
    pub fn inside(case: Case, chi: &Float) -> Self {
        let (chi, radial) = (Float::with_val(BITS, chi), false);
        Self { case, chi, radial }
    }

    pub fn radial(case: Case, chi: &Float) -> Self {
        Self {
            radial: true,
            ..Self::inside(case, chi)
        }
    }

    /// Q, as a numerator and a denominator.
    fn fraction(&self, x: &Float) -> (Float, Float) {
        // The oblate radial equation is the angular one at i x.
        let turned = self.radial && matches!(self.case.kind, Kind::Oblate { .. });
        let sign: f64 = if turned { -1.0 } else { 1.0 };
        let y = x.clone().square() * sign;
        let (p, pull) = (real(1.0) - &y, real(self.case.c).square() * &y);
        let q = match self.case.kind {
            Kind::Prolate { m } => -pull - real(m as f64).square() / &p,
            Kind::Oblate { m } => pull - real(m as f64).square() / &p,
            Kind::Ball { dim, l } => {
                let (dim, l) = (dim as f64, l as f64);
                -pull - real(l * (l + dim - 2.0)) / &y
            }
            Kind::Weight { .. } => -pull,
        };
        ((q + &self.chi) * sign, p)
    }

    fn q(&self, x: &Float) -> Float {
        let (numerator, denominator) = self.fraction(x);
        numerator / denominator
    }

    /// The distance to the nearest singular point.
    fn radius(&self, x: f64) -> f64 {
        match self.case.kind {
            Kind::Oblate { .. } if self.radial => x.hypot(1.0),
            Kind::Ball { .. } => x.min(1.0 - x),
            _ => (1.0 - x.abs()).abs(),
        }
    }

    /// The sizes of the value and of the slope at `x`.
    pub fn sizes(&self, x: f64, (value, slope): &(Float, Float)) -> (Float, Float) {
        let (radius, mut size) = (self.radius(x), value.clone().abs());
        // No regular solution is steeper than this at a singular point.
        let mut steepness = self.chi.clone().abs() + real(self.case.c).square() + 1u32;
        if radius > 0.0 {
            let (q, step) = (self.q(&real(x)), real(radius) >> (BITS / 4));
            let change = (self.q(&(step.clone() + x)) - &q) / step;
            let rate = q.clone().abs().sqrt().max(&change.abs().cbrt());
            if q > 0 {
                size.hypot_mut(&(slope.clone() / rate.clone().max(&real(radius).recip())));
            }
            steepness.min_mut(&rate.max(&real(1.0 + x.abs()).recip()));
        }
        let slope_size = (steepness * &size).max(&slope.as_abs());
        (size, slope_size)
    }

    /// A random point inside: anywhere, next to an end or to 0, or at one of them.
    pub fn draw(&self, rng: &mut Rng) -> f64 {
        let mut x = match rng.usize(..8) {
            0 => f64::from(rng.bool()),
            1 | 2 => 1.0 - between(rng, 1e-16, 1.0),
            3 => between(rng, 1e-12, 1.0),
            _ => rng.f64(),
        };
        let along = |a: f64, b: f64| {
            (0..STEPS).map(move |i| a + (b - a) * (f64::from(i) + 0.5) / f64::from(STEPS))
        };
        let height = |x: &f64| self.fraction(&real(*x)).0.to_f64();
        let places = along(0.0, std::f64::consts::FRAC_PI_2).map(f64::sin);
        let well = places
            .max_by(|a, b| height(a).total_cmp(&height(b)))
            .unwrap_or(x);
        let depth = |x: f64| {
            let rates = along(well, x).map(|x| (-self.q(&real(x)).to_f64()).max(0.0).sqrt());
            rates.sum::<f64>() * (x - well).abs() / f64::from(STEPS)
        };
        let most = (MOST_WORK / self.chi.to_f64().abs().sqrt()).clamp(LEAST_DEPTH, MOST_DEPTH);
        while depth(x) > most {
            x += (well - x) * 0.2;
        }
        match self.case.kind {
            Kind::Ball { .. } => x,
            _ => [x, -x][rng.usize(..2)],
        }
    }
}
