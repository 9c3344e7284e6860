//! The roots of psi_n in [0, 1) as Osipov and Rokhlin find them, one after another from t = 0.
//!
//! Prüfer's angle, tan(theta) = -sqrt(p / q) psi' / psi, rises by pi from one root to the next, and
//!
//!   dt / dtheta = 1 / (sqrt(q / p) - v sin(2 theta)),    v = (p q)' / (4 p q).
//!
//! Runge-Kutta on this gives the next root to about four digits, and Newton's method on the Taylor
//! series at the last root gives the rest. The march is in double-double: in doubles its errors
//! would add up to 1e-10 in the last weights of a large rule.
//!
//! This is section 5.3 of the paper. The angle is (148) of its Theorem 23, and its inverse solves
//! (599).

use std::f64::consts::{FRAC_PI_2, PI};

use pswf_eigen::Expansion;
use pswf_special::Error;
use pswf_special::internal::legendre::p_series;
use pswf_special::internal::{Dd, Kernel, dispatch, reserved};

use crate::ode::equation::{Equation, EquationPoint};
use crate::paper::exact_series::ExactSeries;

/// Fourth-order steps from one root to the next. Even next to t = 1 they leave an error of 1e-3.
const RUNGE_KUTTA_STEPS: usize = 6;
/// Newton steps in doubles: the errors run 1e-3, 1e-6, 1e-12, 1e-16.
const ROUGH_NEWTON_STEPS: usize = 3;
/// The last step is in double-double. A larger correction means that the guess was not near a root.
const NEWTON_TOL: f64 = 1e-11;

/// The roots t >= 0, ascending, each with psi' there.
pub fn prufer_roots(expansion: &Expansion, equation: &Equation) -> Result<Vec<(Dd, Dd)>, Error> {
    dispatch(Roots(expansion, equation))
}

struct Roots<'a>(&'a Expansion, &'a Equation);

impl Kernel for Roots<'_> {
    type Output = Result<Vec<(Dd, Dd)>, Error>;

    #[inline(always)]
    fn run<const FMA: bool>(self) -> Self::Output {
        let Self(expansion, equation) = self;
        let (n, zero) = (expansion.n(), Dd::default());
        let mut roots = reserved(n.div_ceil(2))?;
        let mut t = zero;
        let mut data = p_series(expansion.coefficients().iter().copied(), zero);
        if n % 2 == 1 {
            roots.push((t, data.1));
        }
        let (from_centre, from_root) = (sines(0.0), sines(-FRAC_PI_2));
        while roots.len() < n.div_ceil(2) {
            let point = equation.exactly_at(t);
            let h = match roots.is_empty() {
                true => distance_to_root(&point.map(f64::from), FRAC_PI_2, &from_centre),
                false => distance_to_root(&point.map(f64::from), PI, &from_root),
            };
            let series = ExactSeries::new(&point, h.into(), data, [0.0; 2])?;
            let mut s = 1.0;
            for _ in 0..ROUGH_NEWTON_STEPS {
                let (value, rise) = series.roughly_at(s);
                s -= value / rise;
            }
            let (value, rise) = series.at(s);
            let correction = (value / rise).hi;
            if !(correction.abs() < NEWTON_TOL && (s - 1.0).abs() < 0.1) {
                return Err(Error::NoConvergence("Newton's method for a root"));
            }
            // psi'' = 2 t psi' / p at a root carries the slope across the correction.
            let root = t + Dd::sum(s, -correction) * h;
            let change = -correction * h * 2.0 * root.hi / ((-root + 1.0).hi * (1.0 + root.hi));
            let slope = rise / h.into();
            (t, data) = (root, (zero, slope + slope.hi * change));
            roots.push((t, data.1));
        }
        Ok(roots)
    }
}

/// sin(2 theta) at each half step from `start` to pi / 2.
fn sines(start: f64) -> [f64; 2 * RUNGE_KUTTA_STEPS + 1] {
    let half_step = (FRAC_PI_2 - start) / (2 * RUNGE_KUTTA_STEPS) as f64;
    std::array::from_fn(|i| (2.0 * (start + half_step * i as f64)).sin())
}

/// The distance over which Prüfer's angle rises by `angle`, by the classical Runge-Kutta method.
#[inline(always)]
fn distance_to_root(
    point: &EquationPoint<f64>,
    angle: f64,
    sines: &[f64; 2 * RUNGE_KUTTA_STEPS + 1],
) -> f64 {
    let step = angle / RUNGE_KUTTA_STEPS as f64;
    let advance = |h: f64, sine: f64| {
        let EquationPoint { c, t, u, v, q } = point.shift(h);
        let p = u * v;
        step / ((q / p).sqrt() + 0.5 * t * (1.0 / p + c * c / q) * sine)
    };
    let mut h = 0.0;
    for i in (0..2 * RUNGE_KUTTA_STEPS).step_by(2) {
        let k1 = advance(h, sines[i]);
        let k2 = advance(h + 0.5 * k1, sines[i + 1]);
        let k3 = advance(h + 0.5 * k2, sines[i + 1]);
        let k4 = advance(h + k3, sines[i + 2]);
        h += (k1 + 2.0 * (k2 + k3) + k4) / 6.0;
    }
    h
}
