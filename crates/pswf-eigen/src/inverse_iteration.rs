//! Inverse iteration with Rayleigh shifts, by twisted factorisation (Parlett and Dhillon).
//!
//! Eliminating from both ends towards one row r solves (A - x) alpha = gamma e_r with alpha_r = 1.
//! That is a step of inverse iteration from the start vector e_r. The Rayleigh quotient of alpha is
//! x + gamma / |alpha|^2, and it is within gamma^2 / (|alpha|^2 gap) of an eigenvalue (Kato and
//! Temple). Neither needs alpha to be stored.
//!
//! Entries near c^2 cancel, and doubles lose about log10(c) digits of chi - c^2. The iteration
//! therefore ends in double-double arithmetic.
//!
//! This is Step 2 of section 5.1 of the paper, with no random start.

use pswf_special::Error;
use pswf_special::internal::{Dd, Field, Kernel, dispatch, zeroed};

use crate::sturm::{Bracket, Search};
use crate::tridiagonal::{Front, Tridiagonal};

/// Enough to halve the first bracket down to rounding. A good guess needs one to three.
const MOST_ROUGH_STEPS: usize = 200;
/// Convergence is quadratic: from what doubles give, one or two steps are the rule.
const MOST_FINE_STEPS: usize = 8;
/// The error left by doubles, as a share of the entries: their own rounding.
const ROUGH_TOL: f64 = f64::EPSILON;
/// The error left in the end. For small c, one step in double-double reaches it.
const FINE_TOL: f64 = 1e-30;
/// A twist row serves within this share of the spacing from where it was chosen. There the
/// eigenvalue sought is 7 times as near as any other, so its vector decides the choice.
const TWIST_REACH: f64 = 0.25;
/// A row's rounding counts by the square of the vector there. Where that has fallen below this,
/// doubles are as good as double-doubles are in the twist row.
const FAINT_SQUARE: f64 = 1e-17;

/// An eigenvalue, and where to anchor its vector.
#[derive(Clone, Copy, Debug)]
pub struct Eigenvalue {
    /// The eigenvalue, to 1e-30 of the entries.
    pub chi: Dd,
    /// A row where the vector is about its largest. Eliminating towards it gives each entry as a
    /// product of ratios, which has relative accuracy however small it is.
    pub twist: usize,
}

/// Finds the eigenvalue that `search` describes.
pub fn eigenvalue(matrix: &impl Tridiagonal, search: &Search) -> Result<Eigenvalue, Error> {
    let (rough, twist) = in_doubles(matrix, search)?;
    let mut chi = Dd::from(rough);
    for _ in 0..MOST_FINE_STEPS {
        let step = dispatch(Solve(matrix, twist, chi));
        chi = chi + step.correction;
        if step.poles == search.index && step.is_within(FINE_TOL, search) {
            return Ok(Eigenvalue {
                chi,
                twist: twist.row,
            });
        }
    }
    Err(Error::NoConvergence("inverse iteration"))
}

/// The eigenvalue as far as doubles give it, and its twist row. Bisection takes the place of any
/// step that heads for another eigenvalue or leaves the bracket.
fn in_doubles(matrix: &impl Tridiagonal, search: &Search) -> Result<(f64, Twist), Error> {
    let mut bracket = Bracket::new(search);
    let mut x = bracket.admit(search.guess.max(search.floor));
    let (mut twist, mut chosen_at) = (Twist::new(matrix, x)?, x);
    for _ in 0..MOST_ROUGH_STEPS {
        let serves = move |x: f64| (x - chosen_at).abs() <= TWIST_REACH * search.spacing;
        let step = dispatch(Solve(matrix, twist, x));
        let is_next_to_it = bracket.cut(x, step.poles + usize::from(step.correction < 0.0));
        if step.poles != search.index {
            x = bracket.middle();
        } else if !step.is_within(ROUGH_TOL, search) {
            x = bracket.admit(x + step.correction);
        } else if serves(x) {
            return Ok((x + step.correction, twist));
        }
        if is_next_to_it && !serves(x) {
            (twist, chosen_at) = (Twist::new(matrix, x)?, x);
        }
    }
    Err(Error::NoConvergence("Sturm bisection"))
}

/// Where the eigenvector nearest to some shift lies.
#[derive(Clone, Copy)]
struct Twist {
    /// The row with the least |gamma|, where it is about its largest.
    row: usize,
    /// The row from which on it is faint.
    tail: usize,
}

impl Twist {
    fn new(matrix: &impl Tridiagonal, shift: f64) -> Result<Self, Error> {
        // It holds the pivots from above, and then the square of each next entry over this one.
        let (rows, mut kept) = (matrix.rows(), zeroed(matrix.rows())?);
        matrix.eliminate(shift, 0..rows, true, |i, pivot, _| kept[i] = pivot);
        let (mut up, mut best, mut least) = (Front::new(), 0, f64::INFINITY);
        for (i, kept) in kept.iter_mut().enumerate().rev() {
            let row = matrix.row(i, shift);
            let (load, square) = up.load(row.above);
            let gamma = (std::mem::replace(kept, square) - load).abs();
            if gamma < least {
                (best, least) = (i, gamma);
            }
            up.advance(row, false);
        }
        // The rest of the tail adds up to the last square over the share lost in a row.
        let (mut tail, mut square) = (best + 1, kept[best]);
        while tail < rows && square > FAINT_SQUARE * (1.0 - kept[tail]) {
            (tail, square) = (tail + 1, square * kept[tail]);
        }
        Ok(Self { row: best, tail })
    }
}

/// What one twisted solve tells.
struct Step<T> {
    /// The Rayleigh quotient less the shift.
    correction: T,
    /// gamma^2 / |alpha|^2.
    squared_residual: f64,
    /// The size of the entries in the twist row.
    entries: f64,
    /// The negative pivots besides gamma. They count the poles of gamma below the shift, and between
    /// two poles its one zero is the eigenvalue with that index.
    poles: usize,
}

impl<T> Step<T> {
    /// Whether the Rayleigh quotient is right to this share of the entries.
    fn is_within(&self, tol: f64, search: &Search) -> bool {
        self.squared_residual <= tol * self.entries * search.spacing
    }
}

/// One twisted solve: the matrix, the twist and the shift.
struct Solve<'a, M, T>(&'a M, Twist, T);

impl<M: Tridiagonal, T: Field + Into<f64>> Kernel for Solve<'_, M, T> {
    type Output = Step<T>;

    #[inline(always)]
    fn run<const FMA: bool>(self) -> Step<T> {
        let Self(matrix, twist, shift) = self;
        let (mut down, mut faint, mut poles) = (Front::new(), Front::<f64>::new(), 0);
        for i in (twist.tail..matrix.rows()).rev() {
            faint.advance(matrix.row(i, shift.into()), false);
            poles += usize::from(faint.pivot < 0.0);
        }
        let mut up = faint.widened();
        for i in (twist.row + 1..twist.tail).rev() {
            up.advance(matrix.row(i, shift), false);
            poles += usize::from(up.pivot.into() < 0.0);
        }
        for i in 0..twist.row {
            down.advance(matrix.row(i, shift), true);
            poles += usize::from(down.pivot.into() < 0.0);
        }
        let row = matrix.row(twist.row, shift);
        let (before, after) = (down.load(row.below), up.load(row.above));
        let gamma = row.diagonal - before.0 - after.0;
        let correction = gamma.over(T::from(1.0) + (before.1 * down.norm + after.1 * up.norm));
        Step {
            correction,
            squared_residual: gamma.size() * correction.size(),
            entries: shift.size() + row.below.size() + row.above.size(),
            poles,
        }
    }
}
