//! The phase across one panel, t = mid + radius s with -1 <= s <= 1.
//!
//! The phase is split into a linear part, whose products are formed exactly, and a small rest.
//! So its error is that of the rest, and does not grow with c.

use pswf_special::internal::{
    Dd, Field, GAUSS, Kernel, LANES, Lanes, dispatch, horner, reciprocal_power_of_two,
};

use super::series::Asymptotics;
use crate::ode::equation::{Equation, EquationPoint};

/// The width of a panel over its distance from the singular or turning point behind it. The error
/// of a 16-point fit then falls like 12^-16, and that of the integral like its square.
pub(crate) const DEPART: f64 = 0.4;
/// The same panel, measured from its far end.
pub(crate) const APPROACH: f64 = DEPART / (1.0 + DEPART);
/// A rest of more radians than this is integrated in double-double, so that no panel adds more
/// than about 2e-15 to the error of the phase.
const MOST_PLAIN_PHASE: f64 = 12.0;
/// Among the roots inside, so is a rest above this share of sqrt(chi) times the reach of the waves.
/// Its rounding would move the roots next to the central panel by an ulp.
const MOST_PLAIN_SHARE: f64 = 0.01;
/// So is every rest where psi still grows beyond this t. A tiny c has a thousand such panels, which are
/// all alike, so that their errors would add up to 1e-12.
const LEAST_FAR_GROWTH: f64 = 1e8;

/// The rate of the phase on one panel. The phase rises with s.
#[derive(Clone, Debug)]
pub(crate) struct Panel {
    pub mid: Dd,
    /// Negative inside the interval, where the march goes towards t = 0.
    pub radius: f64,
    /// The equation at `mid`.
    pub point: EquationPoint<f64>,
    /// The linear part, in radians for each unit of t.
    pub rate: f64,
    /// The rest, in radians for each unit of s, at the Gauss points.
    rest: Lanes,
    /// The phase across the whole panel.
    pub total: Dd,
}

impl Panel {
    /// The panel from `start` to `start + 2 radius`.
    #[inline(always)]
    pub fn new(equation: &Equation, start: Dd, radius: f64) -> Self {
        dispatch(Sample(equation, start + radius, radius))
    }

    /// Where it starts.
    pub fn start(&self) -> Dd {
        self.mid + -self.radius
    }

    /// The linear part, in radians for each unit of s.
    pub fn linear(&self) -> Dd {
        Dd::product(self.rate, self.radius.abs())
    }

    /// The series at these values of s.
    #[inline(always)]
    pub fn series(&self, s: Lanes) -> Asymptotics<Lanes> {
        Asymptotics::at(&self.point.map(Lanes::from).shift(s * self.radius))
    }

    /// 1 / sqrt(|p| theta') at the Gauss points, formed so that it cannot overflow.
    #[inline(always)]
    pub fn envelope(&self) -> Lanes {
        let (h, length) = (GAUSS.points * self.radius, self.radius.abs());
        let (u, v) = ((-h + self.point.u).abs(), h + self.point.v);
        let span = self.rest + self.rate * length;
        Lanes::from(1.0).over((u.over(length.into()) * span).root() * v.root())
    }

    /// The rest as a polynomial: the phase at s, less that at the middle, is
    /// `(linear + polynomial(s)) s`.
    #[inline(always)]
    pub fn polynomial(&self) -> [f64; LANES] {
        let mut coefficients = GAUSS.fit(self.rest);
        for (k, a) in coefficients.iter_mut().enumerate() {
            *a /= (k + 1) as f64;
        }
        coefficients
    }

    /// The phase from the start to the middle.
    #[inline(always)]
    pub fn first_half(&self, polynomial: &[f64; LANES]) -> Dd {
        self.linear() + horner(polynomial, -1.0)
    }
}

struct Sample<'a>(&'a Equation, Dd, f64);

impl Kernel for Sample<'_> {
    type Output = Panel;

    #[inline(always)]
    fn run<const FMA: bool>(self) -> Panel {
        let Self(equation, mid, radius) = self;
        let (gauss, exact) = (&*GAUSS, equation.exactly_at(mid));
        let point = exact.map(f64::from);
        let series = Asymptotics::at(&point.map(Lanes::from).shift(gauss.points * radius));
        let (span, carrier) = (series.span(radius), equation.c * radius.abs());
        let middle_span = span.0[LANES / 2];

        let (mut rate, mut rest) = (0.0, span);
        if point.oscillates() && middle_span > 0.5 * carrier {
            // theta' - c, from theta'^2 - c^2 = (delta + q correction) / p, which does not cancel.
            let above = series.point.q * series.correction + equation.delta.hi;
            let squares = above * series.point.squared_over_p(radius.into());
            (rate, rest) = (equation.c, squares.over(span + carrier));
        }
        let mut integral = Dd::from(gauss.integrate(rest));
        let (chi, mut most_plain) = (equation.chi(), MOST_PLAIN_PHASE);
        if point.u > 0.0 && point.q > 0.0 {
            most_plain = most_plain.min(MOST_PLAIN_SHARE * chi.sqrt().min(chi / equation.c));
        } else if point.t > LEAST_FAR_GROWTH && point.q > 0.0 {
            most_plain = 0.0;
        }
        if integral.hi.abs() > most_plain {
            rate = middle_span / radius.abs();
            let (linear, mut high, mut low) = (Dd::product(rate, radius.abs()), rest, rest);
            // Halves are kept in arrays of their own and summed afterwards, so that this vectorises.
            for i in 0..LANES {
                let (s, weight) = gauss.exact(i);
                let leading = leading_span(&exact, s * radius, radius.abs());
                let correction = series.correction.0[i];
                let higher = leading.hi * correction / (1.0 + (1.0 + correction).sqrt());
                let rest_here = leading.plus(-linear) + higher;
                let term = rest_here * weight;
                (rest.0[i], high.0[i], low.0[i]) = (rest_here.hi, term.hi, term.lo);
            }
            integral = Dd::from(low.sum());
            for term in high.0 {
                integral = integral.gathered(term);
            }
        }
        Panel {
            mid,
            radius,
            point,
            rate,
            rest,
            total: Dd::product(rate, 2.0 * radius.abs()) + integral,
        }
    }
}

/// `length` times sqrt|q / p| at a distance `h` from the middle of a panel, across which nothing cancels.
#[inline(always)]
fn leading_span(mid: &EquationPoint<Dd>, h: Dd, length: f64) -> Dd {
    // Far outside, p itself would overflow.
    let scale = reciprocal_power_of_two(length);
    let p = mid.u.plus(-h).scaled(scale) * mid.v.plus(h).scaled(scale);
    let ch = h * mid.c;
    let q = mid.q.plus(-ch * (mid.t * (2.0 * mid.c)).plus(ch));
    (q / p).abs().sqrt() * (length * scale)
}
