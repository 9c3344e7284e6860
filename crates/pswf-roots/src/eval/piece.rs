//! One piece of a table. With s the position in the piece, psi over 2^exponent is
//!
//!   A(s) on a Taylor step,    A(s) 2^y where it grows,    A(s) sin(2 pi y) on a wave.
//!
//! The amplitude A is a polynomial, and so is B in the phase y = rate (x - origin) + offset + s B(s). The
//! product with the rate is formed exactly and its whole part taken out, so the error does not grow with c.
//!
//! Each stage works on `N` points side by side, and gives a point the same bits for every `N` and `SLOPE`.

use std::f64::consts::{LN_2, TAU};

use pswf_special::internal::{
    Dd, Field, GAUSS, Kernel, LANES, Lanes, Scaled, cos_turns, horner_block, ldexp, mul_add,
    sin_turns,
};

use super::block::reflect;
use crate::ode::taylor::{State, TERMS};
use crate::phase::panel::Panel;
use crate::phase::waves::Wave;
use crate::solution::march::{Growth, Step, Stretch};

/// Beyond this power of 2, every value of a piece is a zero or an infinity.
const MOST_EXPONENT: f64 = 2044.0;
/// Where psi grows, its slope is never this many doublings above it.
const MOST_SLOPE_DOUBLINGS: i64 = 128;
/// Below this power of 2 every number rounds to 0.
const LEAST_EXPONENT: i64 = -1076;

/// The Taylor series of 2^y, exact in doubles for |y| <= 1/2.
const EXP2: [f64; 14] = {
    let (mut a, mut k) = ([1.0; 14], 1);
    while k < a.len() {
        a[k] = a[k - 1] * LN_2 / k as f64;
        k += 1;
    }
    a
};

/// What a piece is made from.
#[derive(Clone, Debug)]
pub(super) enum Source {
    Stretch(Stretch),
    /// With the order n and the amplitude.
    Wave(Wave, usize, Scaled),
}

impl Kernel for &Source {
    type Output = Piece;

    #[inline(always)]
    fn run<const FMA: bool>(self) -> Piece {
        let (shape, panel, size, phase) = match self {
            Source::Stretch(Stretch::Step(step)) => return Piece::of_step(step),
            Source::Stretch(Stretch::Growth(Growth { panel, amplitude })) => {
                let rest = panel.polynomial();
                (
                    Shape::Growth,
                    panel,
                    amplitude,
                    (panel.first_half(&rest), rest),
                )
            }
            Source::Wave(wave, n, amplitude) => {
                (Shape::Wave, &wave.panel, amplitude, wave.phase(*n))
            }
        };
        Piece::of_panel(shape, panel, *size, phase)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Shape {
    Plain,
    Growth,
    Wave,
}

#[derive(Clone, Debug)]
pub(super) struct Piece {
    amplitude: [f64; TERMS],
    /// B.
    rest: [f64; LANES],
    origin: Dd,
    inverse_h: f64,
    rate: Dd,
    offset: f64,
    exponent: i64,
    /// Where psi grows, a power of 2 that neither it nor its slope reaches.
    ceiling: i64,
    shape: Shape,
}

/// A function and its derivative in s, at `N` points.
type Jet<const N: usize> = [Lanes<N>; 2];

impl Piece {
    fn of_step(step: &Step) -> Self {
        Self {
            amplitude: step.polynomial.coefficients,
            rest: [0.0; LANES],
            origin: step.start,
            inverse_h: 1.0 / step.h,
            rate: Dd::default(),
            offset: 0.0,
            exponent: step.polynomial.exponent,
            ceiling: i64::MAX,
            shape: Shape::Plain,
        }
    }

    /// For psi = `size` envelope sin(theta) or exp(theta), where theta = `middle` + (linear + `rest`(s)) s.
    #[inline(always)]
    fn of_panel(
        shape: Shape,
        panel: &Panel,
        size: Scaled,
        (middle, rest): (Dd, [f64; LANES]),
    ) -> Self {
        // y is theta over this.
        let unit = match shape {
            Shape::Wave => Dd::PI * 2.0,
            _ => Dd::LN_2,
        };
        let rate = Dd::from(panel.rate.copysign(panel.radius)) / unit;
        let (whole, offset) = (middle / unit - rate * panel.mid.lo).split_whole();

        let envelope = panel.series(GAUSS.points).envelope();
        let level = Scaled::from(envelope[0]).exponent;
        let mut amplitude = [0.0; TERMS];
        amplitude[..LANES].copy_from_slice(&GAUSS.fit(envelope * ldexp(size.mantissa, -level)));
        let (mut exponent, mut ceiling) = (size.exponent + level, i64::MAX);
        if shape == Shape::Growth {
            exponent += whole.hi as i64;
            ceiling = exponent + ((panel.total - middle).hi / LN_2) as i64 + MOST_SLOPE_DOUBLINGS;
        }
        Self {
            amplitude,
            rest: rest.map(|a| a / unit.hi),
            origin: panel.mid,
            inverse_h: 1.0 / panel.radius,
            rate,
            offset,
            exponent,
            ceiling,
            shape,
        }
    }

    /// Replaces each point by `scale` psi_n there, and writes psi_n' to `slopes` if `SLOPE`. The sizes
    /// of the points are in this piece.
    #[inline(always)]
    pub fn evaluate<const FMA: bool, const SLOPE: bool, const N: usize>(
        &self,
        n: usize,
        scale: Scaled,
        points: &mut [[f64; N]],
        slopes: &mut [[f64; N]],
    ) {
        if self.ceiling < LEAST_EXPONENT - scale.exponent {
            let (zero, points) = (0.0 * scale.mantissa, points.as_flattened_mut());
            for (slope, &x) in slopes.as_flattened_mut().iter_mut().zip(&*points) {
                *slope = reflect(x, zero * self.inverse_h, n ^ 1);
            }
            return points.iter_mut().for_each(|x| *x = reflect(*x, zero, n));
        }
        // Each shape gets a loop of its own, with no branch in it.
        match self.shape {
            Shape::Plain => self.blocks::<FMA, SLOPE, N>(Shape::Plain, n, scale, points, slopes),
            Shape::Growth => self.blocks::<FMA, SLOPE, N>(Shape::Growth, n, scale, points, slopes),
            Shape::Wave => self.blocks::<FMA, SLOPE, N>(Shape::Wave, n, scale, points, slopes),
        }
    }

    /// psi(x) with its slope, for a path towards larger x.
    #[inline(always)]
    pub fn state<const FMA: bool>(&self, x: f64) -> State<f64> {
        let ([value, rise], doublings) = self.unscaled::<FMA, true, 1>(self.shape, x.into());
        let (heading, length) = (self.inverse_h.signum(), 1.0 / self.inverse_h.abs());
        State::new(
            value[0],
            heading * rise[0],
            length,
            self.exponent + doublings[0] as i64,
        )
    }

    /// psi_n(x) = (sign x)^n `scale` 2^(exponent + doublings) value, and psi_n' likewise from rise / h.
    #[inline(always)]
    fn blocks<const FMA: bool, const SLOPE: bool, const N: usize>(
        &self,
        shape: Shape,
        n: usize,
        scale: Scaled,
        points: &mut [[f64; N]],
        slopes: &mut [[f64; N]],
    ) {
        let slope_scale = if SLOPE { scale * self.inverse_h } else { scale };
        for (block, xs) in points.iter_mut().enumerate() {
            let ([values, rises], doublings) =
                self.unscaled::<FMA, SLOPE, N>(shape, Lanes(*xs).abs());
            if SLOPE {
                for (i, slope) in slopes[block].iter_mut().enumerate() {
                    *slope = reflect(
                        xs[i],
                        self.scaled(shape, rises[i], doublings[i], slope_scale),
                        n ^ 1,
                    );
                }
            }
            for i in 0..N {
                xs[i] = reflect(xs[i], self.scaled(shape, values[i], doublings[i], scale), n);
            }
        }
    }

    #[inline(always)]
    fn scaled(&self, shape: Shape, value: f64, doublings: f64, scale: Scaled) -> f64 {
        let exponent = self.exponent + scale.exponent;
        match shape {
            Shape::Growth => times_power(value * scale.mantissa, doublings + exponent as f64),
            _ => ldexp(value * scale.mantissa, exponent),
        }
    }

    /// psi = A f(y) and its rise A' f + A f'(y) y', over 2^(exponent + doublings), and those doublings.
    #[inline(always)]
    fn unscaled<const FMA: bool, const SLOPE: bool, const N: usize>(
        &self,
        shape: Shape,
        xs: Lanes<N>,
    ) -> (Jet<N>, Lanes<N>) {
        // The distance from the origin is exact on a panel.
        let distance = xs + -self.origin.hi;
        let s = (distance + -self.origin.lo) * self.inverse_h;
        if shape == Shape::Plain {
            return (polynomial::<FMA, SLOPE, N>(&self.amplitude, s), 0.0.into());
        }
        let ([y, y_rise], whole) = self.phase::<FMA, SLOPE, N>(distance, s);
        // f'(y) is `unit` times `change`.
        let (f, change, unit, doublings) = if shape == Shape::Wave {
            let (sine, cosine) = (sin_turns::<FMA, N>(&y.0), cos_turns::<FMA, N>(&y.0));
            (Lanes(sine), Lanes(cosine), TAU, 0.0.into())
        } else {
            let [power, _] = polynomial::<FMA, false, N>(&EXP2, y);
            (power, power, LN_2, whole)
        };
        let [a, a_rise] = polynomial::<FMA, SLOPE, N>(&self.amplitude[..LANES], s);
        (
            [
                a * f,
                a_rise.times_plus::<FMA>(f, a * change * (y_rise * unit)),
            ],
            doublings,
        )
    }

    /// y = rate `distance` + offset + s B(s), as a fraction of at most 1/2 with y', and a whole number.
    #[inline(always)]
    fn phase<const FMA: bool, const SLOPE: bool, const N: usize>(
        &self,
        distance: Lanes<N>,
        s: Lanes<N>,
    ) -> (Jet<N>, Lanes<N>) {
        let [b, b_rise] = polynomial::<FMA, SLOPE, N>(&self.rest, s);
        let [mut y, mut whole] = [s; 2];
        for i in 0..N {
            let linear = Dd::product(self.rate.hi, distance[i]);
            let small = mul_add::<FMA>(self.rate.lo, distance[i], linear.lo) + self.offset;
            whole[i] = linear.hi.round_ties_even();
            y[i] = mul_add::<FMA>(s[i], b[i], linear.hi - whole[i] + small);
        }
        for i in 0..N {
            let more = y[i].round_ties_even();
            (whole[i], y[i]) = (whole[i] + more, y[i] - more);
        }
        (
            [
                y,
                s.times_plus::<FMA>(b_rise, b) + self.rate.hi / self.inverse_h,
            ],
            whole,
        )
    }
}

#[inline(always)]
fn polynomial<const FMA: bool, const SLOPE: bool, const N: usize>(
    terms: &[f64],
    s: Lanes<N>,
) -> Jet<N> {
    let (values, rises) = horner_block::<FMA, SLOPE, N>(terms, &s.0);
    [Lanes(values), Lanes(rises)]
}

/// `x 2^exponent`. The exponent is a double, because AVX2 cannot convert one to an integer.
#[inline(always)]
fn times_power(x: f64, exponent: f64) -> f64 {
    /// Added to a small whole number, this leaves it, biased, in the low bits.
    const SHIFT: f64 = (1_u64 << 52) as f64 + 1023.0;
    let exponent = exponent.clamp(-MOST_EXPONENT, MOST_EXPONENT);
    let half = 0.5 * exponent + SHIFT;
    let other = (exponent - (half - SHIFT)) + SHIFT;
    x * f64::from_bits(half.to_bits() << 52) * f64::from_bits(other.to_bits() << 52)
}
