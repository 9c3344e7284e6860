//! The polynomials of one range of roots, from the inverse of the phase at the Gauss points in k.

use pswf_special::internal::{Dd, Field, GAUSS, Kernel, LANES, Lanes};

use super::{RootRange, RootSamples, ValueParts};
use crate::ode::equation::Equation;
use crate::phase::inverse::Inverse;
use crate::phase::waves::Wave;
use crate::solution::interior::Interior;

/// The half-range in k of a panel that holds one root, so that its fit stays inside the panel.
const LEAST_REACH: f64 = 1e-3;

/// Terms of a fit are dropped below these shares of a root, which is far below its rounding, and
/// of a value, which is the noise of its samples.
const ROOT_TOL: f64 = 1e-18;
const VALUE_TOL: f64 = 1e-16;

/// Fits the roots from a first to a last on one wave, and the parts of their values.
pub(super) struct Fit<'a, F>(pub &'a Interior, pub &'a Wave, pub [usize; 2], pub &'a F);

impl<F: Fn(&RootSamples) -> ValueParts> Kernel for Fit<'_, F> {
    type Output = RootRange;

    #[inline(always)]
    fn run<const FMA: bool>(self) -> RootRange {
        let Self(
            &Interior {
                n, ref equation, ..
            },
            wave,
            [first, last],
            parts,
        ) = self;
        let (gauss, panel, inverse) = (&*GAUSS, &wave.panel, Inverse::new(wave, n));
        let ends = if wave.is_central() {
            (n, 1)
        } else {
            (first, last)
        };
        let middle = 0.5 * (ends.0 as f64 + ends.1 as f64);
        let reach = (middle - first as f64).max(LEAST_REACH);
        let (centre, spacing) = (inverse.linear_root(middle), inverse.spacing());
        let linear = gauss.points * (spacing.hi * reach) + centre.hi;
        let offset = Lanes(inverse.offset::<FMA, LANES>(&linear.0));

        // The low halves of the linear part go into the polynomial, so a root is rounded once.
        let (origin, spacing) = (panel.mid + centre * panel.radius, spacing * panel.radius);
        let extent = origin.hi.max(spacing.hi.abs() * reach);
        let mut residual = gauss.fit_within(offset * panel.radius, ROOT_TOL * extent);
        residual.0[0] += origin.lo;
        residual.0[1] += spacing.lo * reach;
        if wave.is_central() {
            residual.0.iter_mut().step_by(2).for_each(|a| *a = 0.0);
        }
        let series = panel.series(linear + offset);
        let h = (linear + offset) * panel.radius;
        let spacings = root_spacings(equation, panel.mid, h, series.correction);
        let parts = parts(&RootSamples { series, spacings });
        let (tol, mut alternating) = (VALUE_TOL * parts.smooth.size(), None);
        if let Some(values) = parts.alternating {
            alternating = Some(gauss.fit_within(values, tol));
        }
        RootRange {
            first,
            last,
            middle,
            inverse_reach: 1.0 / reach,
            origin: origin.hi,
            spacing: spacing.hi,
            residual,
            smooth: gauss.fit_within(parts.smooth, tol),
            alternating,
        }
    }
}

/// pi / theta' at `mid + h`, where theta'^2 = (1 + `correction`) q / p. It is the value at `mid` plus a
/// small change, and so has one rounding. Otherwise the fit would magnify several.
#[inline(always)]
fn root_spacings(equation: &Equation, mid: Dd, h: Lanes, correction: Lanes) -> Lanes {
    let point = equation.exactly_at(mid);
    let p = point.u * point.v;
    let (level, mut spacings) = (Dd::PI * (p / point.q).sqrt(), h);
    for i in 0..LANES {
        let fall = h.0[i] * (2.0 * mid.hi + h.0[i]);
        let (of_p, of_q) = (-fall / p.hi, -fall * equation.c * equation.c / point.q.hi);
        let below = of_q + correction.0[i] * (1.0 + of_q);
        let squares = (of_p - below) / (1.0 + below);
        spacings.0[i] = level.hi + (level.lo + level.hi * squares / (1.0 + (1.0 + squares).sqrt()));
    }
    spacings
}
