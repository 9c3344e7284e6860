//! The polynomials of a panel, on which psi over 2^exponent is A(s) 2^y or A(s) sin(2 pi y), with
//!
//!   y = rate (x - origin) + offset + s B(s),    s = (x - origin) / radius.

use std::f64::consts::LN_2;

use pswf_special::internal::{Dd, GAUSS, Kernel, LANES, Scaled, ldexp};

use crate::phase::waves::Wave;
use crate::solution::march::Growth;

/// Where psi grows, its slope is never this many doublings above it.
const MOST_SLOPE_DOUBLINGS: i64 = 128;

/// Where a piece is, and how large psi is on it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Frame {
    pub origin: Dd,
    /// ds / dx.
    pub inverse_h: f64,
    pub exponent: i64,
}

#[derive(Clone, Debug)]
pub(super) struct Fit {
    pub frame: Frame,
    /// A.
    pub amplitude: [f64; LANES],
    /// B.
    pub rest: [f64; LANES],
    pub rate: Dd,
    pub offset: f64,
    /// Where psi grows, a power of 2 that neither it nor its slope reaches.
    pub ceiling: i64,
}

/// What a fit is made from.
pub(super) enum Source<'a> {
    Growth(&'a Growth),
    /// With the order n and the amplitude.
    Wave(&'a Wave, usize, Scaled),
}

impl Kernel for Source<'_> {
    type Output = Fit;

    /// psi is size envelope exp(theta) or sin(theta), where theta = middle + (linear + rest(s)) s = unit y.
    #[inline(always)]
    fn run<const FMA: bool>(self) -> Fit {
        let (panel, size, unit, (middle, rest)) = match self {
            Self::Growth(Growth { panel, amplitude }) => {
                let rest = panel.polynomial();
                (panel, *amplitude, Dd::LN_2, (panel.first_half(&rest), rest))
            }
            Self::Wave(wave, n, amplitude) => (&wave.panel, amplitude, Dd::PI * 2.0, wave.phase(n)),
        };
        let rate = Dd::from(panel.rate.copysign(panel.radius)) / unit;
        let (whole, offset) = (middle / unit - rate * panel.mid.lo).split_whole();

        let envelope = panel.envelope();
        let level = Scaled::from(envelope[0]).exponent;
        let (mut exponent, mut ceiling) = (size.exponent + level, i64::MAX);
        if let Self::Growth(_) = self {
            exponent += whole.hi as i64;
            ceiling = exponent + ((panel.total - middle).hi / LN_2) as i64 + MOST_SLOPE_DOUBLINGS;
        }
        Fit {
            frame: Frame {
                origin: panel.mid,
                inverse_h: 1.0 / panel.radius,
                exponent,
            },
            amplitude: GAUSS.fit(envelope * ldexp(size.mantissa, -level)),
            rest: rest.map(|a| a / unit.hi),
            rate,
            offset,
            ceiling,
        }
    }
}
