//! psi off the real axis, by marching straight up from it.
//!
//! All roots of psi are real (the paper's Remark 1), so |psi| grows along the way and the march keeps
//! relative accuracy. Like the real march, it takes Taylor steps near singular and turning points and
//! crosses whole panels elsewhere.

use pswf_special::Complex64;
use pswf_special::internal::{Dd, Field, GAUSS, Scaled};

use crate::ode::equation::{Equation, EquationPoint};
use crate::ode::taylor::State;
use crate::phase::panel::APPROACH;
use crate::phase::series::{Asymptotics, series_hold};

/// Growth past e^this overflows in every normalisation, and is cut here so that exponents fit.
const MOST_GROWTH: f64 = 3e16;

/// psi(x + i y) as a mantissa and a power of 2, from its state at `x`, for x >= 0 and y > 0.
pub(crate) fn climb(equation: &Equation, x: f64, start: State<f64>, y: f64) -> (Complex64, i64) {
    let (base, chi) = (equation.at(x.into()).map(Complex64::from), equation.chi());
    let rise = Complex64::new(0.0, start.rise);
    let mut state = State::new(start.value.into(), rise, start.length, start.exponent);
    let mut height = Dd::default();
    loop {
        let (point, left) = (base.shift(Complex64::I * height.hi), (-height + y).hi);
        let unit = APPROACH * point.clearance(chi);
        let width = unit.min(left);
        let series =
            width > 0.0 && series_hold(&point) && series_hold(&point.shift(Complex64::I * width));
        let length = if series {
            state = cross(&point, unit, width, &state);
            width
        } else {
            state.step(&point, Complex64::I, left).length
        };
        if length >= left {
            return (state.value, state.exponent);
        }
        height = height + length;
    }
}

/// sin and cos of `a + i b` over e^|b|, and e^|b|, given `turn` = exp(i a).
pub(super) fn damped_sin_cos(turn: Complex64, b: f64) -> (Complex64, Complex64, Scaled) {
    let sinh = (-0.5 * (-2.0 * b.abs()).exp_m1()).copysign(b);
    let cosh = 1.0 - sinh.abs();
    (
        Complex64::new(turn.im * cosh, turn.re * sinh),
        Complex64::new(turn.re * cosh, -turn.im * sinh),
        Scaled::exp(b.abs().min(MOST_GROWTH).into()),
    )
}

/// Crosses a panel on which psi = envelope (A cos(theta) + B sin(theta)).
///
/// Rates are taken over `unit`, the full width that a panel may have here, so that their squares
/// stay in range however small `width` is.
fn cross(
    point: &EquationPoint<Complex64>,
    unit: f64,
    width: f64,
    state: &State<Complex64>,
) -> State<Complex64> {
    let (h, start) = (Complex64::I * unit, Asymptotics::at(point));
    let first_span = start.span_squared(h).root();
    let span = |series: &Asymptotics<Complex64>| {
        let root = series.span_squared(h).root();
        if (root * first_span.conj()).re < 0.0 {
            -root
        } else {
            root
        }
    };
    let at = |share: f64| Asymptotics::at(&point.shift(Complex64::I * (width * share)));
    let points = GAUSS.points.0.into_iter().zip(GAUSS.weights.0);
    let change: Complex64 = points
        .map(|(s, w)| (span(&at(0.5 + 0.5 * s)) - first_span) * w)
        .sum();
    let theta = (first_span + 0.5 * change) * (width / unit);

    let end = at(1.0);
    let last_span = span(&end);
    let ratio = point.u.over(end.point.u) * point.v.over(end.point.v) * first_span.over(last_span);
    let (sine, cosine, growth) = damped_sin_cos(Complex64::cis(theta.re), theta.im);
    let envelope = ratio.root() * growth.mantissa;
    let rise = state.rise * (unit / state.length);
    let a = state.value;
    let b = (rise - state.value * start.envelope_rise(h)).over(first_span);
    let value = (a * cosine + b * sine) * envelope;
    let rise = (b * cosine - a * sine) * envelope * last_span + value * end.envelope_rise(h);
    // Over the length of one radian, the rise is about as large as the value.
    let radians = last_span.size();
    let exponent = state.exponent + growth.exponent;
    State::new(value, rise / radians, unit / radians, exponent)
}
