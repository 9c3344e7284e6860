//! An eigenvector of a tridiagonal matrix, for an eigenvalue chi that is nearly right.
//!
//! Eliminating from both ends towards one row, the twist, gives each entry as a product of ratios,
//! so that even the tiniest has full relative accuracy. What is left over in the twist row gives the
//! Rayleigh correction to chi. By Cauchy's interlacing theorem, the number of the other pivots that
//! are negative is the index of the eigenvalue.

use rug::ops::NegAssign;
use rug::{Assign, Float};

/// Each correction doubles the digits, so 20 reach any precision from a guess worth having.
pub const MAX_CORRECTIONS: usize = 20;

/// Round-off leaves corrections of a few units in the last place of chi + c^2. One below 2^this
/// such units ends the iteration.
pub const ROUND_OFF_BITS: i64 = 8;

/// A row of the matrix less chi.
pub struct Row {
    pub below: Float,
    pub pivot: Float,
    pub above: Float,
}

/// Fills `alpha` with the vector that is 1 at `twist` and satisfies every other row. Returns
/// the residual of that row, and how many of the other pivots are negative.
pub fn eliminate(
    load: impl Fn(usize, &mut Row),
    chi: &Float,
    twist: usize,
    alpha: &mut [Float],
) -> (Float, usize) {
    let zero = Float::new(chi.prec());
    let mut row = Row {
        below: zero.clone(),
        pivot: zero.clone(),
        above: zero.clone(),
    };
    let (len, mut negative_pivots) = (alpha.len(), 0);
    // Leaves in each entry its ratio to its neighbour on the side of the twist.
    let mut sweep = |rows: &mut dyn Iterator<Item = usize>| {
        let mut ratio = zero.clone();
        for i in rows {
            load(i, &mut row);
            let pivot = &mut row.pivot;
            let (behind, ahead) = match i < twist {
                true => (&row.below, &row.above),
                false => (&row.above, &row.below),
            };
            ratio *= behind;
            *pivot += &ratio;
            if pivot.is_zero() {
                // A change within round-off, which keeps the ratios finite.
                pivot.assign(chi >> chi.prec());
            }
            negative_pivots += usize::from(pivot.is_sign_negative());
            ratio.assign(ahead / &*pivot);
            ratio.neg_assign();
            alpha[i].assign(&ratio);
        }
        ratio
    };
    let from_below = sweep(&mut (0..twist));
    let from_above = sweep(&mut (twist + 1..len).rev());

    alpha[twist].assign(1);
    for i in (0..twist).rev() {
        let (lower, upper) = alpha.split_at_mut(i + 1);
        lower[i] *= &upper[0];
    }
    for i in twist + 1..alpha.len() {
        let (lower, upper) = alpha.split_at_mut(i);
        upper[0] *= &lower[i - 1];
    }
    load(twist, &mut row);
    let residual = row.pivot + row.below * from_below + row.above * from_above;
    (residual, negative_pivots)
}
