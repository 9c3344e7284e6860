//! A radial function carried towards the foci by Taylor series.
//!
//! With q = x^2 - 1 if prolate and x^2 + 1 if oblate, R = q^(m/2) w, where
//!
//! ```text
//! q w'' + 2 (m + 1) x w' + (c^2 x^2 - chi + m (m + 1)) w = 0.
//! ```

use rug::ops::Pow;
use rug::{Float, Rational};

use super::series::Pair;
use crate::scalar::{STEERING_BITS, exponent};

/// A step is at most this many radians or e-folds long, so it cancels by less than the ladder's guard.
const MOST_RADIANS: u32 = 12;

/// A step covers at most one part in this many of the distance to a root of q.
const PARTS_OF_RADIUS: u32 = 4;

pub struct RadialEquation {
    pub oblate: bool,
    pub m: u32,
    pub c2: Float,
    pub chi: Float,
}

/// What the equation holds at a distance t from the least x. t keeps the digits of q near a focus.
struct Place {
    x: Float,
    q: Float,
    /// The factor of w in the equation.
    potential: Float,
}

impl RadialEquation {
    /// R and R' at `end`, from those at a `start` above it.
    pub fn carry(&self, (value, slope): Pair, start: &Rational, end: &Rational) -> Pair {
        let least = u32::from(!self.oblate);
        let [mut t, end] =
            [start, end].map(|x| Float::with_val(self.chi.prec(), x.clone() - least));
        let (factor, rate) = self.factor(&t);
        let mut state = (value.clone() / &factor, (slope - rate * value) / factor);
        while t > end {
            let place = self.place(&t);
            let next = (t.clone() - self.longest_step(&t, &place)).max(&end);
            state = self.step(&place, state, next.clone() - t);
            t = next;
        }
        let ((factor, rate), (w, dw)) = (self.factor(&end), state);
        (w.clone() * &factor, (dw + rate * w) * factor)
    }

    fn place(&self, t: &Float) -> Place {
        let (x, q) = match self.oblate {
            true => (t.clone(), t.clone().square() + 1u32),
            false => (t.clone() + 1u32, (t.clone() + 2u32) * t),
        };
        let m = u64::from(self.m);
        let potential = x.clone().square() * &self.c2 - &self.chi + m * (m + 1);
        Place { x, q, potential }
    }

    /// q^(m/2), and the slope of its logarithm.
    fn factor(&self, t: &Float) -> Pair {
        let Place { x, q, .. } = self.place(t);
        (q.clone().sqrt().pow(self.m), x * self.m / q)
    }

    fn longest_step(&self, t: &Float, Place { x, q, .. }: &Place) -> Float {
        let rough = |x: &Float| Float::with_val(STEERING_BITS, x);
        let radius = match self.oblate {
            true => rough(q).sqrt(),
            false => rough(t),
        };
        let waves = (rough(x).square() * &self.c2 + rough(&self.chi).abs()) / q;
        let rate = waves.sqrt() + 2 * (self.m + 1) / radius.clone();
        (radius / PARTS_OF_RADIUS).min(&(MOST_RADIANS / rate))
    }

    /// w and w' a step `h` further on.
    fn step(&self, Place { x, q, potential }: &Place, (w, dw): Pair, h: Float) -> Pair {
        let (m, bits) = (i64::from(self.m), i64::from(h.prec()));
        let (drift, square) = (x.clone() * &h * 2u32 / q, h.clone().square() / q);
        let potential = square.clone() * potential;
        let first = square.clone() * &self.c2 * x * &h * 2u32;
        let second = square.clone() * &self.c2 * &h * &h;
        // The terms of degrees i - 2 to i + 1.
        let zero = Float::new(h.prec());
        let mut terms = [zero.clone(), zero, w, dw * &h];
        let (mut value, mut rise) = (terms[2].clone() + &terms[3], terms[3].clone());
        // For tiny steps the slope rests on terms that the value does not feel.
        let is_spent = |terms: &[Float], value: &Float, rise: &Float| {
            let least = exponent(value).min(exponent(rise)) - bits;
            terms.iter().all(|t| t.is_zero() || exponent(t) < least)
        };
        for i in 0i64.. {
            let mut next = (square.clone() * (i * (i + 2 * m + 1)) + &potential) * &terms[2];
            next += drift.clone() * ((i + 1) * (i + m + 1)) * &terms[3];
            next += &first * &terms[1];
            next += &second * &terms[0];
            next /= -(i + 1) * (i + 2);
            value += &next;
            rise += next.clone() * (i + 2);
            terms[0] = next;
            terms.rotate_left(1);
            if is_spent(&terms, &value, &rise) {
                break;
            }
        }
        (value, rise / h)
    }
}
