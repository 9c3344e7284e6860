//! The radial functions. With P = x^2 - sigma as in [`Far`], each is P^(m/2) v, where
//!
//!   P v'' + 2 (m + 1) x v' + (c^2 x^2 - chi + m (m + 1)) v = 0.
//!
//! This is the family's equation beyond y = 1, or below y = 0. It is marched in x, in which the oblate
//! shape has no singular point, and in z = x - 1 for the prolate shape.
//!
//! The first kind grows outwards across the barrier, so it is marched from z = 0 to the far field, where
//! the Wronskian 1 / (c P) sets its scale. The second kind grows inwards, and is marched from there.

pub(super) mod group;

use std::sync::OnceLock;

use pswf_special::Error;
use pswf_special::internal::{Dd, Scaled, binary_exponent, half_power, kept, unscaled, wide};

use super::equation::{Equation, State, raising};
use super::far::Far;
use super::march::{Node, Table};

/// Where each table of the prolate second kind ends. Its steps shrink towards the singular point, so
/// a table is built only when a point falls in it. The ends lie just past round numbers, and the last
/// is at the double next to 1.
const STAGES: [f64; 8] = [0.19, 0.04, 9e-3, 9e-4, 9e-5, 9e-7, 9e-10, f64::EPSILON];
/// Beyond x = 2 to this power, P is x^2 to every digit, and only c x matters.
const FLAT_EXPONENT: i64 = 40;
/// A c below 2 to this power is raised to it, by a power of 2. Then c x is still negligible beside 1
/// where P becomes x^2. So between the two the functions are powers of x, and no digit depends on how
/// long that stretch is.
const LEAST_C_EXPONENT: i64 = -72;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    First,
    Second,
}

#[derive(Debug)]
pub(super) struct Radial {
    /// The true c is this times `2^-shift`.
    c: f64,
    shift: i64,
    m: usize,
    n: usize,
    sigma: f64,
    /// The x at which z = 0.
    origin: f64,
    equation: Equation,
    far: Far,
    /// The table, and its scale.
    first: OnceLock<(Table, Scaled)>,
    second: [OnceLock<Table>; STAGES.len()],
}

/// The c > 0 that is marched in place of `c`, and the power of 2 between them.
pub(super) fn stand_in(c: f64) -> (f64, i64) {
    let shift = (LEAST_C_EXPONENT - Scaled::from(c).exponent).max(0);
    (unscaled(c, shift), shift)
}

impl Radial {
    /// `chi` is that of the [`stand_in`] for `c`.
    pub fn new(c: f64, m: usize, n: usize, oblate: bool, chi: Dd) -> Self {
        let (c, shift) = stand_in(c);
        let (sigma, origin) = if oblate { (-1.0, 0.0) } else { (1.0, 1.0) };
        let (s, order) = (Dd::product(c, c), m as f64);
        let drag = Dd::from(2.0 * (order + 1.0));
        let constant = s.scaled(origin) - chi + order * (order + 1.0);
        Self {
            c,
            shift,
            m,
            n,
            sigma,
            origin,
            equation: Equation {
                p: [origin - sigma, 2.0 * origin, 1.0],
                q: [drag.scaled(origin), drag],
                t: [constant, s.scaled(2.0 * origin), s],
            },
            far: wide(
                #[inline(always)]
                || Far::new(c, m, n, sigma, chi - s.scaled(sigma)),
            ),
            first: OnceLock::new(),
            second: Default::default(),
        }
    }

    /// Writes the value and the slope at each point.
    pub fn fill(
        &self,
        kind: Kind,
        xs: &[f64],
        values: &mut [f64],
        slopes: &mut [f64],
    ) -> Result<(), Error> {
        wide(
            #[inline(always)]
            || {
                for ((&x, value), slope) in xs.iter().zip(values).zip(slopes) {
                    [*value, *slope] = self.at(kind, x)?.map(|(x, exponent)| unscaled(x, exponent));
                }
                Ok(())
            },
        )
    }

    /// The value and the slope, with exponents of their own.
    pub fn scaled(&self, kind: Kind, x: f64) -> Result<[Scaled; 2], Error> {
        let parts = wide(
            #[inline(always)]
            || self.at(kind, x),
        )?;
        Ok(parts.map(|(x, exponent)| Scaled::new(x, exponent)))
    }

    /// The value and the slope, each with the power of 2 that multiplies it.
    #[inline(always)]
    fn at(&self, kind: Kind, x: f64) -> Result<[(f64, i64); 2], Error> {
        // As much of the shift as can be goes into x. For the rest, the function is a power of c.
        let taken = (binary_exponent(x) - FLAT_EXPONENT).min(self.shift).max(0);
        let state = self.marched(kind, unscaled(x, -taken))?;
        let (n, rest) = (self.n as i64, self.shift - taken);
        let powers = match kind {
            Kind::First if n == 0 => (0, 2),
            Kind::First => (n, n),
            Kind::Second => (-n - 1, -n - 1),
        };
        Ok([
            (state.value, state.exponent - powers.0 * rest),
            (state.slope, state.exponent - powers.1 * rest - taken),
        ])
    }

    /// The function for the stand-in.
    #[inline(always)]
    fn marched(&self, kind: Kind, x: f64) -> Result<State, Error> {
        if x == f64::INFINITY {
            return Ok(State::new(0.0, 0.0));
        } else if x >= self.far.start {
            return Ok(self.far.at(x)[kind as usize]);
        } else if x < self.origin || x.is_nan() {
            return Ok(State::new(f64::NAN, f64::NAN));
        }
        let (z, p) = (Dd::sum(x, -self.origin), self.p(x));
        let (table, scale) = match kind {
            Kind::First => {
                let (table, scale) = self.first()?;
                (table, *scale)
            }
            Kind::Second if p.hi == 0.0 => return Ok(State::new(f64::NEG_INFINITY, f64::INFINITY)),
            Kind::Second => {
                let stage = (0..STAGES.len()).position(|stage| self.end(stage) <= z.hi);
                (self.second(stage.unwrap_or(0))?, 1.0.into())
            }
        };
        Ok(raising(self.m, p, x)(table.at(z).times(scale)))
    }

    /// The same at an `x` that lies in no table.
    fn beyond_tables(&self, kind: Kind, x: f64) -> State {
        let state = wide(
            #[inline(always)]
            || self.marched(kind, x),
        );
        state.expect("only a table can fail")
    }

    #[inline(always)]
    fn p(&self, x: f64) -> Dd {
        Dd::product(x, x) + -self.sigma
    }

    /// The z at which a table of the second kind ends. The oblate shape has only one.
    #[inline(always)]
    fn end(&self, stage: usize) -> f64 {
        STAGES[stage] * self.origin
    }

    /// v for the second kind, at an `x` in the far field.
    fn handover(&self, x: f64) -> State {
        let (p, mut state) = (self.p(x), self.beyond_tables(Kind::Second, x));
        state.slope -= self.m as f64 * x / p.hi * state.value;
        state.times(Scaled::from(1.0) / half_power(p, self.m))
    }

    /// A multiple of v for the first kind, at z = 0.
    fn regular(&self) -> State {
        let odd = self.sigma < 0.0 && (self.n - self.m) % 2 == 1;
        State::new(f64::from(!odd), f64::from(odd))
    }

    /// The scale of the first kind, from its `own` march and the `second` kind where P^(m+1) is `power`.
    fn scale(&self, power: Scaled, own: State, second: State) -> Scaled {
        let wronskian = own.value * second.slope - own.slope * second.value;
        let excess = Scaled::new(wronskian * self.c, own.exponent + second.exponent) * power;
        Scaled::from(1.0) / excess
    }

    fn first(&self) -> Result<&(Table, Scaled), Error> {
        kept(&self.first, || {
            let (x, start) = (self.far.start, Node::new(0.0, self.regular()));
            let table = Table::new(self.equation, start, x - self.origin)?;
            let power = half_power(self.p(x), 2 * self.m + 2);
            let scale = self.scale(power, table.last().state, self.handover(x));
            Ok((table, scale))
        })
    }

    fn second(&self, stage: usize) -> Result<&Table, Error> {
        kept(&self.second[stage], || {
            let start = match stage {
                0 => Node::new(self.far.start - self.origin, self.handover(self.far.start)),
                _ => self.second(stage - 1)?.last(),
            };
            Table::new(self.equation, start, self.end(stage))
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::general::eigenfunction::Eigenfunction;

    /// The Wronskian gives the first kind only its scale, so its phase here checks chi, the march
    /// and both series.
    #[test]
    fn the_first_kind_meets_the_far_field_in_phase() {
        let cases = [
            (1e-9, 1, 0),
            (0.7, 0, 1),
            (12.0, 2, 2),
            (3.0, 700, 900),
            (2e4, 5, 6000),
        ];
        let both_shapes = |case| [(case, false), (case, true)];
        for ((c, m, k), oblate) in cases.into_iter().flat_map(both_shapes) {
            let (order, n) = (m as f64, m + 2 * k);
            let (a, b) = if oblate { (-0.5, order) } else { (order, -0.5) };
            let kappa = Eigenfunction::new(a, b, c, k).unwrap().kappa;
            let chi = kappa - Dd::product(c, c).scaled(oblate.into()) + order * (order + 1.0);
            let radial = Radial::new(c, m, n, oblate, chi);
            let (x, (table, scale)) = (radial.far.start, radial.first().unwrap());
            let marched = raising(m, radial.p(x), x)(table.last().state.times(*scale));
            let error = unscaled(marched.value, marched.exponent)
                - radial.scaled(Kind::First, x).unwrap()[0].value();
            let most = 2e-16 * (50.0 + n as f64 + c);
            assert!(error.abs() * c * x < most, "{c} {m} {n} {oblate}");
        }
    }
}
