//! G(x), the integral of psi from x to 1, for 0 <= x <= 1 and psi(1) = 1.
//!
//! A Taylor step is integrated term by term. On a panel, let P be the slowly varying solution of
//! (p P')' + q P = 1. By Green's identity p (P psi' - P' psi) has the derivative -psi, so it is G
//! up to a constant, however many waves or e-folds the panel holds.
//!
//! G is summed from t = 1, the way that psi grows, so it has relative accuracy in a tail.

use pswf_special::internal::{Dd, GAUSS, LANES, Scaled, horner_with_slope};

use crate::ode::taylor::{State, TaylorPolynomial};
use crate::phase::panel::Panel;
use crate::phase::waves::Wave;
use crate::solution::march::{Step, Stretch};
use crate::solution::moments::step_integral;

/// G on the stretches and waves inside, in the order of the march.
#[derive(Default)]
pub(crate) struct Antiderivative {
    starts: Vec<Dd>,
    /// On each, G is a constant plus a part.
    parts: Vec<(Scaled, Part)>,
}

enum Part {
    Step(TaylorPolynomial<f64>),
    Panel(Forced),
}

impl Antiderivative {
    pub fn new(stretches: &[Stretch], waves: &[Wave]) -> Self {
        let (mut table, mut last_step) = (Self::default(), None);
        // A join may fall between two doubles, so psi there is taken from the step beside it.
        for stretch in stretches {
            match stretch {
                Stretch::Step(step) => {
                    let so_far = table.at(step.start, || state_on(step, step.start));
                    table.push(step.start, so_far, Part::Step(step.polynomial));
                    last_step = Some(step);
                }
                Stretch::Growth(growth) => table.push_panel(&growth.panel, last_step.take()),
            }
        }
        for wave in waves {
            table.push_panel(&wave.panel, last_step.take());
        }
        table
    }

    fn push(&mut self, start: Dd, constant: Scaled, part: Part) {
        self.starts.push(start);
        self.parts.push((constant, part));
    }

    /// Adds a panel that follows `step`, or else follows another panel and has its constant.
    fn push_panel(&mut self, panel: &Panel, step: Option<&Step>) {
        let (start, forced) = (panel.start(), Forced::new(panel));
        let constant = match step {
            Some(step) => {
                let state = state_on(step, start);
                self.at(start, || state) + forced.bracket(start, &state) * -1.0
            }
            None => self.parts[self.parts.len() - 1].0,
        };
        self.push(start, constant, Part::Panel(forced));
    }

    /// G(`x`), given a way to find psi and psi' there.
    pub fn at(&self, x: Dd, state: impl FnOnce() -> State<f64>) -> Scaled {
        let passed = self.starts.partition_point(|&start| start > x);
        let Some(index) = passed.checked_sub(1) else {
            return 0.0.into();
        };
        match &self.parts[index] {
            (constant, Part::Step(step)) => {
                *constant + step_integral(step, (self.starts[index] - x).hi)
            }
            (constant, Part::Panel(forced)) => *constant + forced.bracket(x, &state()),
        }
    }
}

/// psi at `t` on a step inwards, with its slope towards t = 1.
fn state_on(step: &Step, t: Dd) -> State<f64> {
    let s = (t - step.start).hi / step.h;
    let (value, rise) = horner_with_slope(&step.polynomial.coefficients, s);
    State::new(value, -rise, -step.h, step.polynomial.exponent)
}

/// P on a panel, as a polynomial in (t - `mid`) / `radius`.
struct Forced {
    mid: Dd,
    radius: f64,
    coefficients: [f64; LANES],
}

impl Forced {
    fn new(panel: &Panel) -> Self {
        Self {
            mid: panel.mid,
            radius: panel.radius,
            coefficients: GAUSS.fit(panel.series(GAUSS.points).forced(0, 1.0)),
        }
    }

    /// p (P psi' - P' psi) at `t`.
    fn bracket(&self, t: Dd, psi: &State<f64>) -> Scaled {
        let s = (t - self.mid).hi / self.radius;
        let (value, rise) = horner_with_slope(&self.coefficients, s);
        let wronskian = value * psi.rise / psi.length - rise / self.radius * psi.value;
        Scaled::new((-t + 1.0).hi * (1.0 + t.hi) * wronskian, psi.exponent)
    }
}
