//! The inverse of the phase on a panel: where it reaches k pi.

use pswf_special::internal::{Dd, LANES, horner_block};

use super::waves::Wave;

/// The rate changes by at most a fifth over a panel, so the errors run 1e-1, 1e-3, 1e-7, 1e-15.
const MOST_NEWTON_STEPS: usize = 6;
/// After a correction this small, the error is a tenth of its square.
const NEWTON_TOL: f64 = 3e-9;

/// The phase on a panel as `middle + slope (s + bend(s))`, where `bend` has no linear term.
#[derive(Clone, Debug)]
pub(crate) struct Inverse {
    middle: Dd,
    slope: Dd,
    bend: [f64; LANES + 2],
}

impl Inverse {
    #[inline(always)]
    pub fn new(wave: &Wave, n: usize) -> Self {
        let (middle, polynomial) = wave.phase(n);
        let slope = wave.panel.linear() + polynomial[0];
        let reciprocal = 1.0 / slope.hi;
        let mut bend = [0.0; LANES + 2];
        for (a, b) in bend[2..].iter_mut().zip(&polynomial[1..]) {
            *a = b * reciprocal;
        }
        Self {
            middle,
            slope,
            bend,
        }
    }

    /// Where root `k` would be if the phase were linear.
    #[inline(always)]
    pub fn linear_root(&self, k: f64) -> Dd {
        (Dd::PI * k - self.middle) / self.slope
    }

    /// The distance in s between roots if the phase were linear.
    #[inline(always)]
    pub fn spacing(&self) -> Dd {
        Dd::PI / self.slope
    }

    /// How far the true root is from `linear_root`, to the relative accuracy of that distance.
    #[inline(always)]
    pub fn offset<const FMA: bool, const N: usize>(&self, linear_root: &[f64; N]) -> [f64; N] {
        let (mut offset, mut s) = ([0.0; N], *linear_root);
        // The first terms of the inverse series save a step.
        let square = self.bend[2];
        let cube = self.bend[3] - 2.0 * self.bend[2] * self.bend[2];
        for i in 0..N {
            offset[i] = -s[i] * s[i] * (square + cube * s[i]);
            s[i] += offset[i];
        }
        for _ in 0..MOST_NEWTON_STEPS {
            let ((bend, slope), mut unsettled) =
                (horner_block::<FMA, true, N>(&self.bend, &s), false);
            for i in 0..N {
                let correction = (offset[i] + bend[i]) / (slope[i] + 1.0);
                offset[i] -= correction;
                s[i] = linear_root[i] + offset[i];
                unsettled |= correction.abs() >= NEWTON_TOL;
            }
            if !unsettled {
                break;
            }
        }
        offset
    }
}

/// The number of the last root at or before `phase`.
pub(crate) fn roots_up_to(phase: Dd) -> f64 {
    let (whole, fraction) = (phase / Dd::PI).split_whole();
    whole.hi - f64::from(fraction < 0.0)
}
