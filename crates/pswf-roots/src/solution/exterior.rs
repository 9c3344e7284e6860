//! psi beyond t = 1, scaled to psi(1) = 1: the march outwards, then the phase function.
//!
//! Far out, the Fourier transform that defines lambda is dominated by the ends of the interval:
//!
//!   psi(x) ~ 2 sin(c x - n pi / 2) / (|lambda| c x).
//!
//! So the amplitude C of the waves gives |lambda| = 2 / (C sqrt(c)). This replaces section 5.5 of
//! the paper, whose Theorem 48 starts with the same far form.

use std::ops::ControlFlow;

use pswf_special::internal::Scaled;

use super::Handover;
use crate::ode::equation::Equation;
use crate::ode::stride::Precision;
use crate::ode::stride_roots::Root;
use crate::phase::series::{Asymptotics, series_hold};
use crate::phase::waves::{Wave, Waves};
use crate::solution::march::{Stretch, USUAL_STRETCHES, march, squared_integral};

/// The far field starts this many times beyond 1, 1 / c and the turning point. What its formula
/// leaves out is smaller by the square of this.
const FAR: f64 = 1e8;

/// The root at which the phase function takes over: psi = amplitude envelope(t) sin(theta) beyond
/// it, and theta = `count` pi at it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Junction {
    pub root: Root,
    pub count: usize,
    pub amplitude: Scaled,
}

impl Junction {
    fn new(equation: &Equation, root: Root, count: usize) -> Self {
        let point = equation.at(root.t);
        let (series, length) = (Asymptotics::at(&point), point.u.abs());
        let amplitude = root.slope * length / series.envelope() / series.span(length);
        Self {
            root,
            count,
            amplitude,
        }
    }
}

/// |lambda|, for a c large enough to have a junction.
pub(crate) fn lambda_abs(equation: &Equation) -> Scaled {
    let amplitude = Exterior::new(equation)
        .junction
        .map_or(f64::NAN.into(), |j| j.amplitude);
    Scaled::from(2.0 / equation.c.sqrt()) / amplitude
}

/// Where the far field starts. It is infinite for the smallest c.
pub(crate) fn far_field(equation: &Equation) -> f64 {
    FAR * (equation.chi().max(1.0).sqrt() / equation.c).max(1.0)
}

/// psi_n beyond 1.
#[derive(Clone, Debug)]
pub(crate) struct Exterior {
    pub equation: Equation,
    pub stretches: Vec<Stretch>,
    /// The roots that were marched to, ascending. The last is the junction, if there is one.
    pub roots: Vec<Root>,
    pub junction: Option<Junction>,
}

impl Exterior {
    pub fn new(equation: &Equation) -> Self {
        Self::up_to(equation, f64::INFINITY, Precision::Compensated, 1)
    }

    /// For a table of the values as far as `reach`.
    pub fn for_values(equation: &Equation, reach: f64) -> Self {
        Self::up_to(equation, reach, Precision::Plain, Handover::VALUES.root)
    }

    /// Marches to the first root, from `first_root` on, at which the series hold. There is no junction if
    /// it passes `reach` first, as it does for c = 0.
    fn up_to(equation: &Equation, reach: f64, precision: Precision, first_root: usize) -> Self {
        let (mut stretches, mut roots) = (Vec::with_capacity(USUAL_STRETCHES), Vec::new());
        let outcome = march(precision, first_root, equation, 1.0, |stretch, root| {
            let start = stretch.start();
            if start.hi > reach {
                return ControlFlow::Break(None);
            }
            stretches.push(stretch);
            if let Some((root, count)) = root {
                roots.push(root);
                if series_hold(&equation.at(start)) {
                    return ControlFlow::Break(Some(Junction::new(equation, root, count)));
                }
            }
            ControlFlow::Continue(())
        });
        let junction = outcome.break_value().flatten();
        Self {
            equation: *equation,
            stretches,
            roots,
            junction,
        }
    }

    /// That of the waves, or 0 if there are none.
    pub fn amplitude(&self) -> Scaled {
        self.junction.map_or(0.0.into(), |it| it.amplitude)
    }

    /// The panels from the junction on, without end.
    pub fn waves(&self) -> Option<Waves> {
        self.junction
            .map(|junction| Waves::new(&self.equation, junction.root.t, junction.count))
    }

    /// The panels from the junction to `reach`, or to the far field if that is nearer.
    pub fn waves_up_to(&self, reach: f64) -> impl Iterator<Item = Wave> + use<> {
        let end = far_field(&self.equation).min(reach);
        let waves = self.waves().into_iter().flatten();
        waves.take_while(move |wave| wave.panel.start().hi <= end)
    }

    /// The integral of psi^2 over |t| > 1.
    pub fn squared_norm(&self) -> Scaled {
        let Some(junction) = self.junction else {
            return f64::INFINITY.into();
        };
        let (mut by_chi, mut end) = (0.0, f64::INFINITY);
        for wave in self.waves_up_to(f64::INFINITY) {
            // p < 0 out here, so the phase falls as chi rises.
            by_chi -= wave.phase_by_chi();
            end = wave.panel.mid.hi + wave.panel.radius;
        }
        let waves =
            junction.amplitude * junction.amplitude * (by_chi + 0.5 / (self.equation.c * end));
        (squared_integral(&self.stretches, junction.root.s) + waves) * 2.0
    }
}
