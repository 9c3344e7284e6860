//! Values on one piece of a table. With s the position in the piece, psi over 2^exponent is
//!
//!   A(s) on a Taylor step,    A(s) 2^y where it grows,    A(s) sin(2 pi y) on a wave.
//!
//! The amplitude A is a polynomial, and so is B in the phase y = rate (x - origin) + offset + s B(s). The
//! product with the rate is formed exactly and its whole part taken out, so the error does not grow with c.
//!
//! Each stage works on `N` points side by side, and gives a point the same bits for every `N` and `SLOPE`.

use std::f64::consts::{LN_2, TAU};

use pswf_special::internal::{
    Dd, Field, Lanes, Scaled, cos_turns, horner_block, ldexp_factors, mul_add, sin_turns,
};

use super::fit::{Fit, Frame};
use crate::ode::taylor::State;
use crate::solution::march::Step;

/// Beyond this power of 2, every value of a piece is a zero or an infinity.
const MOST_EXPONENT: f64 = 2044.0;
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

/// A function and its derivative in s, at `N` points.
pub(super) type Jet<const N: usize> = [Lanes<N>; 2];

/// The function that a table is to give: `scale` times the solution with psi(1) = 1, with the parity of `n`.
#[derive(Clone, Copy)]
pub(crate) struct Scaling {
    pub n: usize,
    pub scale: Scaled,
}

#[derive(Clone, Copy)]
pub(super) enum Piece<'a> {
    Step(&'a Step),
    Growth(&'a Fit),
    Wave(&'a Fit),
}

impl Piece<'_> {
    #[inline(always)]
    fn frame(&self) -> Frame {
        match self {
            Self::Step(step) => Frame {
                origin: step.start,
                inverse_h: 1.0 / step.h,
                exponent: step.polynomial.exponent,
            },
            Self::Growth(fit) | Self::Wave(fit) => fit.frame,
        }
    }

    /// psi_n, and psi_n' if `SLOPE`, at points whose sizes are in this piece.
    #[inline(always)]
    pub fn values<const FMA: bool, const SLOPE: bool, const N: usize>(
        &self,
        scaling: Scaling,
        xs: Lanes<N>,
    ) -> Jet<N> {
        let (frame, scale) = (&self.frame(), scaling.scale);
        match *self {
            Self::Step(step) => {
                let jet = frame.on_step::<FMA, SLOPE, N>(step, xs);
                frame.scaled::<SLOPE, N>(scaling, xs, jet, None)
            }
            Self::Growth(fit) if fit.ceiling < LEAST_EXPONENT - scale.exponent => {
                let (zero, mut jet) = (0.0 * scale.mantissa, [xs; 2]);
                for i in 0..N {
                    jet[0][i] = reflect(xs[i], zero, scaling.n);
                    jet[1][i] = reflect(xs[i], zero * frame.inverse_h, scaling.n ^ 1);
                }
                jet
            }
            Self::Growth(fit) => {
                let (jet, doublings) = fit.growth::<FMA, SLOPE, N>(xs);
                frame.scaled::<SLOPE, N>(scaling, xs, jet, Some(doublings))
            }
            Self::Wave(fit) => {
                let jet = fit.wave::<FMA, SLOPE, N>(xs);
                frame.scaled::<SLOPE, N>(scaling, xs, jet, None)
            }
        }
    }

    /// psi(x) with its slope, for a path towards larger x.
    #[inline(always)]
    pub fn state<const FMA: bool>(&self, x: f64) -> State<f64> {
        let (frame, x) = (&self.frame(), Lanes([x]));
        let ([value, rise], doublings) = match *self {
            Self::Step(step) => (frame.on_step::<FMA, true, 1>(step, x), 0),
            Self::Growth(fit) => {
                let (jet, doublings) = fit.growth::<FMA, true, 1>(x);
                (jet, doublings[0] as i64)
            }
            Self::Wave(fit) => (fit.wave::<FMA, true, 1>(x), 0),
        };
        let (heading, length) = (frame.inverse_h.signum(), 1.0 / frame.inverse_h.abs());
        let exponent = frame.exponent + doublings;
        State::new(value[0], heading * rise[0], length, exponent)
    }
}

impl Frame {
    /// The distance of each |x| from the high part of the origin, which is exact on a panel, and s.
    #[inline(always)]
    fn position<const N: usize>(&self, xs: Lanes<N>) -> (Lanes<N>, Lanes<N>) {
        let distance = xs.abs() + -self.origin.hi;
        (distance, (distance + -self.origin.lo) * self.inverse_h)
    }

    /// A(s) on a Taylor step.
    #[inline(always)]
    fn on_step<const FMA: bool, const SLOPE: bool, const N: usize>(
        &self,
        step: &Step,
        xs: Lanes<N>,
    ) -> Jet<N> {
        polynomial::<FMA, SLOPE, N>(&step.polynomial.coefficients, self.position(xs).1)
    }

    /// psi_n(x) = (sign x)^n scale 2^(exponent + `doublings`) value, and psi_n' likewise from rise / h.
    #[inline(always)]
    pub fn scaled<const SLOPE: bool, const N: usize>(
        &self,
        Scaling { n, scale }: Scaling,
        xs: Lanes<N>,
        mut jet: Jet<N>,
        doublings: Option<Lanes<N>>,
    ) -> Jet<N> {
        for (order, row) in jet[..1 + usize::from(SLOPE)].iter_mut().enumerate() {
            let scale = if order == 0 {
                scale
            } else {
                scale * self.inverse_h
            };
            let exponent = self.exponent + scale.exponent;
            // One product more after the sine, and the compiler no longer vectorises its series.
            let (first, second) = ldexp_factors(exponent);
            *row = match doublings {
                Some(more) => times_powers(*row * scale.mantissa, more + exponent as f64),
                None => *row * (scale.mantissa * first) * second,
            };
            for i in 0..N {
                row[i] = reflect(xs[i], row[i], n ^ order);
            }
        }
        jet
    }
}

impl Fit {
    /// A(s) sin(2 pi y). The amplitude is summed last, which hides the wait for the sine.
    #[inline(always)]
    fn wave<const FMA: bool, const SLOPE: bool, const N: usize>(&self, xs: Lanes<N>) -> Jet<N> {
        let sine = sine::<FMA, N>(self.phase::<FMA, SLOPE, N>(xs).0);
        product::<FMA, N>(self.amplitude::<FMA, SLOPE, N>(xs), sine)
    }

    /// A(s) 2^y without the whole part of y, and that part.
    #[inline(always)]
    fn growth<const FMA: bool, const SLOPE: bool, const N: usize>(
        &self,
        xs: Lanes<N>,
    ) -> (Jet<N>, Lanes<N>) {
        let ([y, y_rise], whole) = self.phase::<FMA, SLOPE, N>(xs);
        let [power, _] = polynomial::<FMA, false, N>(&EXP2, y);
        let amplitude = self.amplitude::<FMA, SLOPE, N>(xs);
        (
            product::<FMA, N>(amplitude, [power, power * (y_rise * LN_2)]),
            whole,
        )
    }

    /// A(s).
    #[inline(always)]
    pub fn amplitude<const FMA: bool, const SLOPE: bool, const N: usize>(
        &self,
        xs: Lanes<N>,
    ) -> Jet<N> {
        polynomial::<FMA, SLOPE, N>(&self.amplitude, self.frame.position(xs).1)
    }

    /// y = rate (x - origin) + offset + s B(s), as a part of at most 1/2 in size and a whole number.
    #[inline(always)]
    pub fn phase<const FMA: bool, const SLOPE: bool, const N: usize>(
        &self,
        xs: Lanes<N>,
    ) -> (Jet<N>, Lanes<N>) {
        let (distance, s) = self.frame.position(xs);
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
        let y_rise = s.times_plus::<FMA>(b_rise, b) + self.rate.hi / self.frame.inverse_h;
        ([y, y_rise], whole)
    }
}

/// sin(2 pi y), whose derivative is 2 pi y' cos(2 pi y).
#[inline(always)]
pub(super) fn sine<const FMA: bool, const N: usize>([y, y_rise]: Jet<N>) -> Jet<N> {
    [
        Lanes(sin_turns::<FMA, N>(&y.0)),
        Lanes(cos_turns::<FMA, N>(&y.0)) * (y_rise * TAU),
    ]
}

/// A f, whose derivative is A' f + A f'.
#[inline(always)]
pub(super) fn product<const FMA: bool, const N: usize>(
    [a, a_rise]: Jet<N>,
    [f, f_rise]: Jet<N>,
) -> Jet<N> {
    [a * f, a_rise.times_plus::<FMA>(f, a * f_rise)]
}

#[inline(always)]
fn polynomial<const FMA: bool, const SLOPE: bool, const N: usize>(
    terms: &[f64],
    s: Lanes<N>,
) -> Jet<N> {
    let (values, rises) = horner_block::<FMA, SLOPE, N>(terms, &s.0);
    [Lanes(values), Lanes(rises)]
}

/// `x 2^exponent` in each lane. The exponent is a double, because AVX2 cannot convert one to an integer.
#[inline(always)]
fn times_powers<const N: usize>(mut x: Lanes<N>, mut exponent: Lanes<N>) -> Lanes<N> {
    /// Added to a small whole number, this leaves it, biased, in the low bits.
    const SHIFT: f64 = (1_u64 << 52) as f64 + 1023.0;
    // As one loop, these stages are not vectorised.
    for i in 0..N {
        exponent[i] = exponent[i].clamp(-MOST_EXPONENT, MOST_EXPONENT);
    }
    let half = exponent * 0.5 + SHIFT;
    for part in [half, (exponent - (half + -SHIFT)) + SHIFT] {
        for i in 0..N {
            x[i] *= f64::from_bits(part[i].to_bits() << 52);
        }
    }
    x
}

/// The value at `x` of a function with the parity of `order`, from that at |x|.
#[inline(always)]
pub(crate) fn reflect(x: f64, value: f64, order: usize) -> f64 {
    f64::from_bits(value.to_bits() ^ (x.to_bits() & ((order as u64) << 63)))
}
