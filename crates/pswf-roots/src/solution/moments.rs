//! Integrals over Taylor steps, term by term, and those of psi or of t psi from each marched root to 1.
//!
//! Half waves of either sign cancel in them, so the first terms and the running sum keep their rounding.

use pswf_special::internal::{Dd, Kernel, Scaled, compensated_step, horner_block, ldexp, mul_add};

use super::march::{Step, Stretch};
use crate::ode::stride_roots::Root;
use crate::ode::taylor::{TERMS, TaylorPolynomial};

/// The terms that are summed with their rounding. Later ones are a few percent of a step.
const COMPENSATED: usize = 3;

/// 1, 1/2, 1/3 and so on.
const RECIPROCALS: [f64; TERMS + 1] = {
    let (mut table, mut k) = ([1.0; TERMS + 1], 1);
    while k <= TERMS {
        table[k] = 1.0 / (k + 1) as f64;
        k += 1;
    }
    table
};

/// The stretches, the roots, the stretch that each root is in, and the power of t, which is 0 or 1.
pub(super) struct Moments<'a>(
    pub &'a [Stretch],
    pub &'a [Root],
    pub &'a [usize],
    pub usize,
);

impl Kernel for Moments<'_> {
    type Output = Vec<Scaled>;

    #[inline(always)]
    fn run<const FMA: bool>(self) -> Vec<Scaled> {
        let Self(stretches, roots, homes, power) = self;
        let (mut moments, mut whole, mut exponent) =
            (Vec::with_capacity(roots.len()), Dd::default(), 0);
        for (index, stretch) in stretches.iter().enumerate() {
            let Stretch::Step(step) = stretch else {
                continue;
            };
            whole = whole * ldexp(1.0, exponent - step.polynomial.exponent);
            exponent = step.polynomial.exponent;
            let mut next = moments.len();
            while homes.get(next) == Some(&index) {
                let moment = whole + moment_of::<FMA>(step, power, roots[next].s);
                moments.push(Scaled::new(moment.hi, exponent));
                next += 1;
            }
            whole = whole + moment_of::<FMA>(step, power, 1.0);
        }
        moments
    }
}

/// The integral of t^`power` psi over a step, up to `s`. There t = start (1 + tilt s).
#[inline(always)]
fn moment_of<const FMA: bool>(step: &Step, power: usize, s: f64) -> Dd {
    let (start, tilt) = match power {
        0 => (Dd::from(1.0), 0.0),
        _ => (step.start, step.h * s / step.start.hi),
    };
    mean::<FMA>(&step.polynomial, tilt, s) * Dd::product(s, step.polynomial.length) * start
}

/// The integral of psi over the first `distance` of a step.
pub(crate) fn step_integral(step: &TaylorPolynomial<f64>, distance: f64) -> Scaled {
    let mean = mean::<false>(step, 0.0, distance / step.length);
    Scaled::new(mean.hi + mean.lo, step.exponent) * distance
}

/// The mean from 0 to `s` of psi times a factor that rises evenly from 1 to 1 + `tilt`: the sum of
/// a_k s^k (1 / (k + 1) + tilt / (k + 2)).
#[inline(always)]
fn mean<const FMA: bool>(step: &TaylorPolynomial<f64>, tilt: f64, s: f64) -> Dd {
    let a = &step.coefficients;
    let mut means = *a;
    for (k, mean) in means.iter_mut().enumerate() {
        *mean *= mul_add::<FMA>(tilt, RECIPROCALS[k + 1], RECIPROCALS[k]);
    }
    let tail = horner_block::<FMA, false, 1>(&means[COMPENSATED + 1..], &[s]).0[0];
    let mut sum = Dd::from(mul_add::<FMA>(tail, s, means[COMPENSATED]));
    for k in (0..COMPENSATED).rev() {
        let factor = Dd::ratio(1, k + 1) + tilt * RECIPROCALS[k + 1];
        sum = compensated_step(sum, s, factor * a[k]);
    }
    sum
}
