//! One long step deep in a barrier, where Taylor steps would be as many as the solution has digits
//! to gain. The rate r = u' / u varies slowly there, and obeys Riccati's equation
//!
//!   P r^2 + Q r + T = -P r'.
//!
//! Solving the quadratic as a power series, with the last r on the right, gains one order of the WKB
//! series each time. The two roots differ by sqrt(D) / |P|, where D = Q^2 - 4 P T. The march follows
//! the solution that grows faster. Nothing is left of the other this far into a barrier, unless the
//! march has just started there.

use pswf_special::internal::{Dd, reciprocal_power_of_two};

use super::equation::{Equation, Local, State};
use super::piece::{Growth, Piece, TERMS, reach};

/// Roots of P and D must be so far away that the two solutions part by e to this power on the way.
/// From here on a step costs less than the Taylor steps that it replaces.
const LEAST_DEPTH: f64 = 400.0;
/// This many leave an error of about `SWEEPS! / (LEAST_DEPTH / 2)^SWEEPS`, which is 4e-17.
const SWEEPS: usize = 10;

/// A step takes this share of the series' reach. The terms after the first are rounded doubles, and
/// their errors add up over the hundreds of steps that a tiny c takes.
const SHARE: f64 = 0.5;
/// A solution whose rate is this close to r holds no more of the other one than rounding puts there.
const MOST_MISMATCH: f64 = 2e-15;

/// A length within which P and D have no complex root, if this is deep in a barrier.
#[inline(always)]
pub(super) fn clearance(local: &Local) -> Option<f64> {
    let Local { p, q, t } = local;
    let gap = q[0] * q[0] - 4.0 * t[0];
    // The first test of P, with no root taken. Nearly every call ends here.
    if gap <= LEAST_DEPTH * LEAST_DEPTH * (p[1] * p[1] + p[2].abs()) || local.is_singular() {
        return None;
    }
    let length = LEAST_DEPTH / gap.sqrt();
    let Local { p, q, t } = local.in_units(length);
    let change = (2.0 * q[0] * q[1] - 4.0 * (t[1] + p[1] * t[0])).abs()
        + (q[1] * q[1] - 4.0 * (t[2] + p[1] * t[1] + p[2] * t[0])).abs()
        + 4.0 * ((p[1] * t[2] + p[2] * t[1]).abs() + (p[2] * t[2]).abs());
    (p[1].abs() + p[2].abs() < 1.0 && change < LEAST_DEPTH * LEAST_DEPTH).then_some(length)
}

/// The piece from `start` in the `direction` 1 or -1, and its length. `guess` is at least the
/// [`clearance`]. There is none while the solution holds some of the other one.
pub(super) fn step(
    equation: &Equation,
    start: f64,
    state: State,
    direction: f64,
    guess: f64,
) -> Option<(Piece, f64)> {
    let per_unit = reciprocal_power_of_two(guess);
    let unit = 1.0 / per_unit;
    let mut terms = rate(&equation.about(start).in_units(unit), direction);
    let length = SHARE * unit * reach(&terms, terms[0].abs() + terms[1].abs());

    // The first term is most of a large exponent, so Newton's method gives it more digits.
    let ([p, q, t], r) = (equation.values(start), terms[0] * per_unit);
    let bend = terms[1] * per_unit * per_unit;
    let residual = p * (Dd::product(r, r) + bend) + q * r + t;
    let gap = 2.0 * r + q.hi / p.hi;
    let allowed = MOST_MISMATCH * (gap.abs() + r.abs()) * state.value.abs();
    if (state.slope - r * state.value).abs() > allowed {
        return None;
    }
    let rate = Dd::sum(r, -residual.hi / (gap * p.hi)).scaled(unit);
    terms[0] = 0.0;
    for (k, term) in terms.iter_mut().enumerate() {
        *term /= (k + 1) as f64;
    }
    let value = state.value;
    let piece = Piece {
        start,
        per_unit,
        exponent: state.exponent,
        terms,
        growth: Some(Growth { value, rate }),
    };
    Some((piece, length))
}

/// The Taylor series of r.
fn rate(local: &Local, direction: f64) -> [f64; TERMS] {
    // The top terms lack their successors, and the fault moves down one term with each sweep.
    const LEN: usize = TERMS + SWEEPS / 2;
    let Local { p, q, t } = local;
    let mut r = [0.0; LEN + 1];
    for _ in 0..SWEEPS {
        let constant = t[0] + r[1];
        let gap = direction * (q[0] * q[0] - 4.0 * constant).sqrt();
        r[0] = match gap * q[0] > 0.0 {
            true => -2.0 * constant / (gap + q[0]),
            false => 0.5 * (gap - q[0]),
        };
        // The last two terms of r' + r^2.
        let mut last = [r[1] + r[0] * r[0], 0.0];
        for k in 1..LEN {
            let known = (1..k).fold((k + 1) as f64 * r[k + 1], |sum, i| sum + r[i] * r[k - i]);
            let linear = q[1] * r[k - 1] + t.get(k).unwrap_or(&0.0);
            r[k] = -(known + linear + p[1] * last[0] + p[2] * last[1]) / gap;
            last = [known + 2.0 * r[0] * r[k], last[0]];
        }
    }
    std::array::from_fn(|k| r[k])
}
