//! The march from t = 1, inwards or outwards, of the solution with psi(1) = 1.
//!
//! It takes Taylor steps near t = 1 and near the turning point. Where psi grows without
//! oscillating, it crosses whole panels with the asymptotic series, so a growth of e^(10^12) costs
//! about a hundred panels. In both directions psi is the growing solution, which keeps its relative
//! accuracy. The march ends at a root, the junction, from which the phase function takes over.

use std::ops::ControlFlow;

use pswf_special::internal::{Dd, GAUSS, Kernel, LANES, Lanes, Scaled, dispatch, horner_block};

use crate::ode::equation::Equation;
use crate::ode::stride::Precision;
use crate::ode::stride_roots::Root;
use crate::ode::taylor::State;
pub(crate) use crate::ode::walker::Step;
use crate::ode::walker::Walker;
use crate::phase::panel::{APPROACH, Panel};
use crate::phase::series::{Asymptotics, series_hold};

/// Enough for most marches, which then allocate once.
pub(super) const USUAL_STRETCHES: usize = 96;

/// A panel on which psi = amplitude envelope(t) exp(phase gained since the panel's start).
#[derive(Clone, Debug)]
pub(crate) struct Growth {
    pub panel: Panel,
    pub amplitude: Scaled,
}

/// A part of the march.
#[derive(Clone, Debug)]
pub(crate) enum Stretch {
    Step(Step),
    Growth(Growth),
}

impl Stretch {
    /// Where it starts.
    pub fn start(&self) -> Dd {
        match self {
            Self::Step(step) => step.start,
            Self::Growth(growth) => growth.panel.start(),
        }
    }
}

/// Marches along `heading`, which is -1 or 1, and shows `visit` each stretch. A stretch that holds a
/// root comes with that root and its number, counted from t = 1.
///
/// It goes on until `visit` breaks, or else returns the state at the end of the way: t = 0, or the
/// largest double. The roots before number `first_root` are only counted, and not shown.
pub(crate) fn march<B>(
    precision: Precision,
    first_root: usize,
    equation: &Equation,
    heading: f64,
    mut visit: impl FnMut(Stretch, Option<(Root, usize)>) -> ControlFlow<B>,
) -> ControlFlow<B, State<f64>> {
    let (mut walker, mut count) = (Walker::new(equation, heading, precision), 0);
    while !walker.ended {
        dispatch(Grow(&mut walker, &mut |growth| {
            visit(Stretch::Growth(growth), None)
        }))?;
        if walker.ended {
            break;
        }
        for i in 0..walker.advance() {
            count += usize::from(walker.crosses(i));
            let root = (count >= first_root && walker.crosses(i)).then(|| (walker.root(i), count));
            visit(Stretch::Step(walker.step(i)), root)?;
        }
    }
    ControlFlow::Continue(walker.state)
}

/// Crosses panels for as long as psi grows and the series holds on all of each. By the first, psi has
/// grown by at least e^19, so the decaying solution in it is below rounding.
struct Grow<'a, B>(&'a mut Walker, &'a mut dyn FnMut(Growth) -> ControlFlow<B>);

impl<B> Kernel for Grow<'_, B> {
    type Output = ControlFlow<B>;

    #[inline(always)]
    fn run<const FMA: bool>(self) -> ControlFlow<B> {
        let Self(walker, visit) = self;
        let (equation, heading) = (walker.equation, walker.heading);
        let (mut point, chi, mut amplitude) = (equation.at(walker.t), equation.chi(), None);
        if point.u == 0.0 || point.oscillates() || !series_hold(&point) {
            return ControlFlow::Continue(());
        }
        while !walker.ended {
            let (natural, left) = (APPROACH * point.clearance(chi), walker.room(walker.t));
            let h = heading * natural.min(left);
            if !series_hold(&point.shift(h)) {
                break;
            }
            let value = Scaled::new(walker.state.value, walker.state.exponent);
            let size = amplitude.unwrap_or_else(|| value / Asymptotics::at(&point).envelope());
            let panel = Panel::new(&equation, walker.t, 0.5 * h);
            (walker.t, walker.ended) = (walker.t + h, natural >= left);
            (point, amplitude) = (equation.at(walker.t), Some(size * Scaled::exp(panel.total)));
            visit(Growth {
                panel,
                amplitude: size,
            })?;
        }
        if let Some(amplitude) = amplitude {
            let (series, length) = (Asymptotics::at(&point), point.u.abs());
            let Scaled { mantissa, exponent } = amplitude * series.envelope();
            let e_folds = series.span(length) + series.envelope_rise(heading * length);
            // Over the length of one e-fold, the rise is the value.
            walker.restart(State::new(mantissa, mantissa, length / e_folds, exponent));
        }
        ControlFlow::Continue(())
    }
}

/// The integral of psi^2 over a march whose last step counts up to s = `end`.
///
/// Growth panels are left out: psi^2 on them is below e^-76 of its size at the turning point.
pub(crate) fn squared_integral(stretches: &[Stretch], end: f64) -> Scaled {
    dispatch(SquaredIntegral(stretches, end))
}

struct SquaredIntegral<'a>(&'a [Stretch], f64);

impl Kernel for SquaredIntegral<'_> {
    type Output = Scaled;

    #[inline(always)]
    fn run<const FMA: bool>(self) -> Scaled {
        let (Self(stretches, end), gauss, mut total) = (self, &*GAUSS, Scaled::from(0.0));
        for (i, stretch) in stretches.iter().enumerate() {
            if let Stretch::Step(Step { polynomial, .. }) = stretch {
                let half = 0.5 * if i + 1 == stretches.len() { end } else { 1.0 };
                let points = (gauss.points + 1.0) * half;
                let values =
                    Lanes(horner_block::<FMA, false, LANES>(&polynomial.coefficients, &points.0).0);
                let integral = gauss.integrate(values * values) * half;
                total = total + Scaled::new(integral, 2 * polynomial.exponent) * polynomial.length;
            }
        }
        total
    }
}
