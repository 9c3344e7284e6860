//! The panels on which psi oscillates, from the junction to t = 0 or out to any distance.

use pswf_special::internal::{Dd, GAUSS, Kernel, LANES, dispatch};

use super::panel::{DEPART, Panel};
use crate::ode::equation::{Equation, room_outside};

/// The radius of the panel around t = 0, over the distance to the nearest singular or turning
/// point: the same proportion as on every other panel.
const CENTRAL_RADIUS: f64 = DEPART / (2.0 + DEPART);

/// A panel with the phase at its start. Root k, counted from t = 1, has phase k pi.
#[derive(Clone, Debug)]
pub(crate) struct Wave {
    pub panel: Panel,
    pub start_phase: Dd,
    /// The phase at its end, which for the central panel is t = 0.
    pub end_phase: Dd,
}

impl Wave {
    /// Whether this is the panel around t = 0, of which only the first half is new.
    pub fn is_central(&self) -> bool {
        self.panel.mid.hi == 0.0
    }

    /// The phase at the middle, and the panel's polynomial.
    ///
    /// The central panel is measured from t = 0, where symmetry fixes the phase for order `n`.
    #[inline(always)]
    pub fn phase(&self, n: usize) -> (Dd, [f64; LANES]) {
        let mut polynomial = self.panel.polynomial();
        if self.is_central() {
            (1..LANES).step_by(2).for_each(|odd| polynomial[odd] = 0.0);
            return (Dd::PI * (0.5 * (n as f64 + 1.0)), polynomial);
        }
        let middle = self.start_phase + self.panel.first_half(&polynomial);
        (middle, polynomial)
    }

    /// The derivative with respect to chi of the phase that it adds.
    ///
    /// Between two roots, or a root and t = 0, the integral of psi^2 is the sum of these times the
    /// squared amplitude: apply Green's identity to psi and its derivative with respect to chi.
    pub fn phase_by_chi(&self) -> f64 {
        let series = self.panel.series(GAUSS.points);
        let whole = GAUSS.integrate(series.span(self.panel.radius) * series.log_rate_by_chi());
        whole * if self.is_central() { 0.5 } else { 1.0 }
    }
}

/// The panels beyond a junction, in the order of the march.
#[derive(Clone, Debug)]
pub(crate) struct Waves {
    equation: Equation,
    t: Dd,
    phase: Dd,
    ended: bool,
}

impl Waves {
    pub fn new(equation: &Equation, t: Dd, count: usize) -> Self {
        Self {
            equation: *equation,
            t,
            phase: Dd::PI * count as f64,
            ended: false,
        }
    }
}

impl Iterator for Waves {
    type Item = Wave;

    fn next(&mut self) -> Option<Wave> {
        dispatch(self)
    }
}

impl Kernel for &mut Waves {
    type Output = Option<Wave>;

    #[inline(always)]
    fn run<const FMA: bool>(self) -> Option<Wave> {
        if self.ended {
            return None;
        }
        let (equation, start_phase) = (&self.equation, self.phase);
        let (point, chi) = (equation.at(self.t), equation.chi());
        let mut width = DEPART * point.clearance(chi);
        if point.u < 0.0 {
            let left = room_outside(point.t);
            self.ended = width >= left;
            width = width.min(left);
        } else {
            let left = point.t - CENTRAL_RADIUS * (chi.sqrt() / equation.c).min(1.0);
            if left <= 16.0 * f64::EPSILON * point.t {
                self.ended = true;
                let panel = Panel::new(equation, Dd::from(point.t), -point.t);
                // The panel starts at the nearest double, and the phase over the gap is added.
                let gap = self.t.lo * (point.q / (point.u * point.v)).sqrt();
                let end_phase = start_phase + panel.total * 0.5 + gap;
                return Some(Wave {
                    panel,
                    start_phase,
                    end_phase,
                });
            }
            // Two equal panels rather than a sliver, whose fit would have a noisy derivative.
            width = -if left <= width {
                left
            } else {
                width.min(0.5 * left)
            };
        }
        let panel = Panel::new(equation, self.t, 0.5 * width);
        self.t = self.t + width;
        self.phase = start_phase + panel.total;
        Some(Wave {
            panel,
            start_phase,
            end_phase: self.phase,
        })
    }
}
