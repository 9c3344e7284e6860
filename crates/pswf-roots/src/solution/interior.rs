//! psi on [0, 1], scaled to psi(1) = 1: the march from t = 1, then the phase function to t = 0.

use std::f64::consts::FRAC_2_PI;
use std::ops::ControlFlow;

use pswf_special::internal::{Dd, Scaled, dispatch};

use super::Handover;
use super::moments::Moments;
use crate::ode::equation::{Equation, EquationPoint};
use crate::ode::stride::Precision;
use crate::ode::stride_roots::Root;
use crate::phase::series::Asymptotics;
use crate::phase::waves::{Wave, Waves};
use crate::solution::march::{Step, Stretch, USUAL_STRETCHES, march, squared_integral};

/// psi_n between 0 and 1. Its size is O(log(c + n)).
#[derive(Clone, Debug)]
pub struct Interior {
    /// The order.
    pub n: usize,
    /// c and chi.
    pub equation: Equation,
    /// The roots that were marched to, from t = 1 inwards.
    pub roots: Vec<Root>,
    /// |psi(0)| for even n, |psi'(0)| for odd n.
    pub centre: Scaled,
    /// C in psi = C envelope sin(theta), on the waves.
    pub amplitude: Scaled,
    pub(crate) stretches: Vec<Stretch>,
    /// For each root, the stretch that it is in.
    homes: Vec<usize>,
    pub(crate) waves: Vec<Wave>,
}

impl Interior {
    /// Marches and lays out the panels.
    pub(crate) fn new(equation: Equation, n: usize, handover: Handover) -> Self {
        let hands_over = n >= handover.least_n;
        let marched = if hands_over { handover.root } else { n / 2 };
        let first_root = match handover.precision {
            Precision::Compensated => 1,
            Precision::Plain if hands_over => marched,
            Precision::Plain => n + 1,
        };
        let mut stretches = Vec::with_capacity(USUAL_STRETCHES);
        let found = (marched + 2).saturating_sub(first_root);
        let (mut roots, mut homes) = (Vec::with_capacity(found), Vec::with_capacity(found));
        let visit = |stretch, root| {
            stretches.push(stretch);
            if let Some((root, count)) = root
                && count <= marched
            {
                roots.push(root);
                homes.push(stretches.len() - 1);
                if hands_over && count == marched {
                    return ControlFlow::Break(root);
                }
            }
            ControlFlow::Continue(())
        };
        let outcome = march(handover.precision, first_root, &equation, -1.0, visit);

        let (centre, amplitude, waves) = match outcome {
            ControlFlow::Break(junction) => {
                // At a root psi'^2 = C^2 theta' / p, and psi(0)^2 or psi'(0)^2 is C^2 over or times theta'.
                let at_junction = equation.exactly_at(junction.t);
                let at_centre = equation.exactly_at(Dd::default());
                let square = at_junction.u * at_junction.v / rate(&at_junction);
                let central = match n % 2 {
                    0 => square / rate(&at_centre),
                    _ => square * rate(&at_centre),
                };
                let Scaled { mantissa, exponent } = junction.slope;
                let size = |square: Dd| Scaled::new((square.sqrt() * mantissa).hi, exponent);
                let waves = Waves::new(&equation, junction.t, marched);
                (size(central), size(square), waves.collect())
            }
            ControlFlow::Continue(state) => {
                let size = [state.value, state.rise / state.length][n % 2];
                let centre = Scaled::new(size.abs(), state.exponent);
                if n % 2 == 1 {
                    roots.push(Root {
                        t: Dd::default(),
                        slope: centre,
                        s: 1.0,
                    });
                    homes.push(stretches.len() - 1);
                }
                (centre, Scaled::from(0.0), Vec::new())
            }
        };
        Self {
            n,
            equation,
            roots,
            centre,
            amplitude,
            stretches,
            homes,
            waves,
        }
    }

    /// Each growth panel adds an error of up to 2e-15 to the size of all that follows. This takes their
    /// sum out, given 1 - mu = 2 / (pi C^2), and the derivative by chi of the phase at t = 0, which is
    /// the squared norm over 2 C^2.
    pub(crate) fn settle_growth(&mut self, leakage: Scaled, phase_by_chi: impl FnOnce() -> f64) {
        let is_growth = |stretch: &Stretch| matches!(stretch, Stretch::Growth(_));
        let Some(first) = self.stretches.iter().position(is_growth) else {
            return;
        };
        let square = match self.waves.is_empty() {
            true => self.squared_norm() / (2.0 * phase_by_chi()),
            false => self.amplitude * self.amplitude,
        };
        let factor = (FRAC_2_PI / (square * leakage).value()).sqrt();
        for stretch in &mut self.stretches[first..] {
            match stretch {
                Stretch::Step(Step { polynomial, .. }) => {
                    polynomial.coefficients = polynomial.coefficients.map(|a| a * factor);
                }
                Stretch::Growth(growth) => growth.amplitude = growth.amplitude * factor,
            }
        }
        let slopes = self.roots.iter_mut().map(|root| &mut root.slope);
        for size in slopes.chain([&mut self.centre, &mut self.amplitude]) {
            *size = *size * factor;
        }
    }

    /// psi(0) for even n, psi'(0) for odd n.
    pub(crate) fn signed_centre(&self) -> Scaled {
        self.centre * if self.n % 4 < 2 { 1.0 } else { -1.0 }
    }

    /// psi(1) at unit norm.
    pub fn unit_end_value(&self) -> Scaled {
        Scaled::from(1.0) / self.squared_norm().sqrt()
    }

    /// The integral of psi^2 over [-1, 1].
    fn squared_norm(&self) -> Scaled {
        let end = if self.waves.is_empty() {
            1.0
        } else {
            self.roots[self.roots.len() - 1].s
        };
        let by_chi: f64 = self.waves.iter().map(Wave::phase_by_chi).sum();
        (squared_integral(&self.stretches, end) + self.amplitude * self.amplitude * by_chi) * 2.0
    }

    /// For each marched root, the integral of t^`power` psi from it to 1. `power` is 0 or 1.
    ///
    /// Growth panels are left out: psi on them is below e^-38 of its size at the turning point.
    pub fn moments(&self, power: usize) -> Vec<Scaled> {
        dispatch(Moments(&self.stretches, &self.roots, &self.homes, power))
    }
}

/// theta' at a point where the series holds.
fn rate(point: &EquationPoint<Dd>) -> Dd {
    let correction = Asymptotics::at(&point.map(f64::from)).correction;
    (point.q * Dd::sum(1.0, correction) / (point.u * point.v)).sqrt()
}
