//! The roots of u. A step of the march has at most one, so a change of sign finds each, and Newton's
//! method on the step's polynomial refines it. No table is kept.

use pswf_special::Error;
use pswf_special::internal::{Dd, Scaled, reserved};

use super::eigenfunction::{Course, Eigenfunction, end_value};
use super::march::{March, Node};
use super::piece::{Piece, sum_and_slope};

/// After a correction of this share, the error is its square.
const NEWTON_TOL: f64 = 1e-9;
/// Newton's method takes about four steps. This many would let bisection finish alone.
const MOST_STEPS: usize = 60;

/// A root of u.
#[derive(Clone, Copy, Debug)]
pub struct Root {
    /// sqrt(y).
    pub x: f64,
    /// 1 - y, to relative accuracy.
    pub complement: f64,
    /// du/dy, for u(0) = 1.
    pub slope: Scaled,
}

impl Eigenfunction {
    /// The k roots, ascending.
    ///
    /// # Errors
    ///
    /// The system has no room for them.
    pub fn roots(&self) -> Result<Vec<Root>, Error> {
        let ([lower, upper], mut roots) = (self.courses(), reserved(self.k + 1)?);
        if self.k == 0 {
            return Ok(roots);
        }
        let root = |y: Dd, complement: Dd, slope: Scaled| Root {
            x: y.sqrt().hi,
            complement: complement.hi,
            slope,
        };
        let (junction, _) = search(&lower, |y, slope| roots.push(root(y, -y + 1.0, slope)));
        let below = roots.len();
        let (_, last) = search(&upper, |z, slope| roots.push(root(-z + 1.0, z, slope)));
        debug_assert!(roots.len() == self.k || roots.len() == self.k + 1);
        // Both marches may find a root at the junction.
        roots.truncate(self.k);
        if let Some(piece) = last {
            let factor = end_value(junction, piece.at(Dd::sum(1.0, -junction.z))) * -1.0;
            for root in &mut roots[below..] {
                root.slope = root.slope * factor;
            }
        }
        roots[below..].reverse();
        Ok(roots)
    }
}

/// Gives each root of a march and the slope there to `found`. Returns its last node and piece.
fn search(course: &Course, mut found: impl FnMut(Dd, Scaled)) -> (Node, Option<Piece>) {
    let (mut march, mut last) = (March::new(&course.equation, course.start, course.end), None);
    let mut before = course.start.state.value;
    while let Some(piece) = march.next() {
        let after = march.node.state.value;
        if (before > 0.0) != (after > 0.0) {
            let (t, rise) = refine(&piece, (march.node.z - piece.start) * piece.per_unit);
            let slope = Scaled::new(rise * piece.per_unit, piece.exponent);
            found(Dd::sum(piece.start, t / piece.per_unit), slope);
        }
        (before, last) = (after, Some(piece));
    }
    (march.node, last)
}

/// The root of a piece between t = 0 and `end`, and the slope there.
fn refine(piece: &Piece, end: f64) -> (f64, f64) {
    let (at, first) = (|t| sum_and_slope(&piece.terms, t), piece.terms[0]);
    let (mut lower, mut upper) = (0.0, end);
    let mut t = end * first / (first - at(end).0);
    for _ in 0..MOST_STEPS {
        let (value, rise) = at(t);
        let change = value / rise;
        if change.abs() <= NEWTON_TOL * t {
            t -= change;
            break;
        }
        match (value > 0.0) == (first > 0.0) {
            true => lower = t,
            false => upper = t,
        }
        t -= change;
        if !(lower..=upper).contains(&t) {
            t = 0.5 * (lower + upper);
        }
    }
    (t, at(t).1)
}
