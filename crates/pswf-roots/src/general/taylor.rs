//! One Taylor step. Differentiating P u'' + Q u' + T u = 0 k times links the derivatives d_k of u:
//!
//!   P_0 d_(k+2) + (k P_1 + Q_0) d_(k+1) + (k (k - 1) P_2 + k Q_1 + T_0) d_k
//!       + k T_1 d_(k-1) + k (k - 1) T_2 d_(k-2) = 0.
//!
//! At a singular point P_0 = 0, and the same relation gives the regular solution from its value alone.
//!
//! The last terms set the length of the step. They hold the other solution too, which rounding
//! excites, so a step is also short enough to be stable.

use pswf_special::internal::{Field, reciprocal_power_of_two};

use super::equation::{Local, State};
use super::piece::{Piece, TERMS, reach};

/// The most radians in a step. The terms of a wave then cancel by a factor of 7 at most, and a step
/// has at most one root. It binds where a series ends early, as a polynomial's does.
const MOST_RADIANS: f64 = 2.0;
/// A series that reaches less far than this is formed again, in a shorter unit.
pub(super) const LEAST_REACH: f64 = 0.25;

/// Dividing by these rounds at random. Multiplying by their reciprocals would err one way.
pub(super) const FACTORIALS: [f64; TERMS] = {
    let (mut table, mut k) = ([1.0; TERMS], 1);
    while k < TERMS {
        table[k] = table[k - 1] * k as f64;
        k += 1;
    }
    table
};

/// The piece from `start` in the `direction` 1 or -1, and its length. `guess` is a length such as
/// that of the last step.
#[inline(always)]
pub(super) fn step(
    local: &Local,
    start: f64,
    state: State,
    direction: f64,
    guess: f64,
) -> (Piece, f64) {
    let most = longest(local, direction);
    let mut length = guess.min(most);
    loop {
        let per_unit = reciprocal_power_of_two(length);
        let unit = reciprocal_power_of_two(per_unit);
        let (local, mut terms) = (local.in_units(unit), [0.0; TERMS]);
        derivatives(
            &local,
            local.t[0],
            [state.value, state.slope * unit],
            &mut terms,
        );
        for k in 0..TERMS {
            terms[k] /= FACTORIALS[k];
        }
        // The slope keeps its own digits where the solution is nearly constant.
        let change = terms[1].abs() + terms[2].abs() + (terms[3].abs() + terms[4].abs());
        let reach = reach(&terms, change.min(terms[0].abs() + terms[1].abs()));
        length = most.min(reach * unit);
        if reach >= LEAST_REACH {
            let piece = Piece {
                start,
                per_unit,
                exponent: state.exponent,
                terms,
                growth: None,
            };
            return (piece, length);
        }
    }
}

/// The length of [`MOST_RADIANS`].
#[inline(always)]
pub(super) fn longest(local: &Local, direction: f64) -> f64 {
    if local.is_singular() {
        // The solution starts as a Bessel function of sqrt(z), or of z where T starts near 0. Beyond
        // 1/2 another singular point is near.
        let order = local.q[0] + 0.5;
        let lengths = [order / local.t[0].abs(), (order / local.t[1].abs()).sqrt()];
        lengths.into_iter().fold(0.5, f64::min)
    } else {
        // Where even the greater solution falls, its terms cancel twice as fast.
        let rate = local.t[0].abs().sqrt();
        MOST_RADIANS / (rate + (0.5 * local.q[0] * direction).max(0.0).min(rate))
    }
}

/// Writes the d_k that start with `value` and `rise`, for this `constant` of T.
#[inline(always)]
pub(super) fn derivatives<T: Field>(
    local: &Local,
    constant: T,
    [value, rise]: [T; 2],
    d: &mut [T; TERMS],
) {
    let Local { p, q, t } = local;
    // The factors come first, in SIMD, so that the recurrence waits for one product a term.
    let [mut next, mut own, mut one_back, mut two_back] = [[0.0; TERMS]; 4];
    for i in 0..TERMS {
        let (k, pairs) = (i as f64, (i * i - i) as f64);
        next[i] = -q[0] - k * p[1];
        own[i] = pairs * p[2] + k * q[1];
        one_back[i] = k * t[1];
        two_back[i] = pairs * t[2];
    }
    #[inline(always)]
    fn rest<T: Field>(d: [T; 3], two_back: f64, one_back: f64, own: T) -> T {
        d[0] * two_back + d[1] * one_back + d[2] * own
    }
    // It holds d_(k-2), d_(k-1) and d_k.
    let mut window = [T::from(0.0), T::from(0.0), value];
    d[0] = value;
    if local.is_singular() {
        for k in 0..TERMS - 1 {
            d[k + 1] = rest(window, two_back[k], one_back[k], constant + own[k]) * (1.0 / next[k]);
            window = [window[1], window[2], d[k + 1]];
        }
    } else {
        let mut last = rise;
        d[1] = rise;
        for k in 0..2 {
            d[k + 2] = last * next[k] - rest(window, two_back[k], one_back[k], constant + own[k]);
            (window, last) = ([window[1], window[2], last], d[k + 2]);
        }
        // From here on the window is read from `d`, since its lanes do not fit the registers of AVX2.
        for k in 2..TERMS - 2 {
            let window = [d[k - 2], d[k - 1], d[k]];
            last = last * next[k] - rest(window, two_back[k], one_back[k], constant + own[k]);
            d[k + 2] = last;
        }
    }
}
