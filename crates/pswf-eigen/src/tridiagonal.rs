//! What the eigenvalue solver needs of a matrix: its rows, one at a time.
//!
//! The two entries that couple neighbouring rows must not differ in sign. The matrix is then similar
//! to a symmetric one, with the same pivots:
//!
//!   pivot_i = diagonal_i - below_i above_{i-1} / pivot_{i-1}.

use pswf_special::internal::Field;

/// Stands in for a pivot of zero. The two ratios around it multiply to the right value, and
/// neither overflows.
const LEAST_PIVOT: f64 = 1e-100;

/// The three entries of a row.
#[derive(Clone, Copy)]
pub struct Row<T> {
    /// The entry in the column before the diagonal. In the first row, any finite number will do.
    pub below: T,
    /// The entry on the diagonal.
    pub diagonal: T,
    /// The entry in the column after it.
    pub above: T,
}

/// A tridiagonal matrix. Entries are computed on demand: at the limits they would fill a gigabyte.
pub trait Tridiagonal {
    /// The number of rows: enough for the eigenvector that is sought to die out.
    fn rows(&self) -> usize;

    /// Row `i` of the matrix less `shift` times the identity. It must be `#[inline(always)]`.
    fn row<T: Field>(&self, i: usize, shift: T) -> Row<T>;

    /// Eliminates along `order`, which runs from an end of the matrix, and calls
    /// `visit(i, pivot, ahead)` at each row. `ahead` is its entry towards the row that comes next,
    /// so `-ahead / pivot` is the vector at row i over the vector at that row.
    #[inline(always)]
    fn eliminate<T: Field>(
        &self,
        shift: T,
        order: impl Iterator<Item = usize>,
        downwards: bool,
        mut visit: impl FnMut(usize, T, T),
    ) {
        let mut front = Front::new();
        for i in order {
            front.advance(self.row(i, shift), downwards);
            visit(i, front.pivot, front.ahead);
        }
    }
}

/// An elimination from one end, at the last row that it has reached.
#[derive(Clone, Copy)]
pub(crate) struct Front<T> {
    pub pivot: T,
    ahead: T,
    /// The squared norm of the symmetric matrix's vector so far, if it is 1 in this row. It is also
    /// the rate at which the pivot falls as the shift rises.
    pub norm: f64,
}

impl<T: Field> Front<T> {
    /// Before the first row.
    #[inline(always)]
    pub fn new() -> Self {
        Self {
            pivot: T::from(1.0),
            ahead: T::from(0.0),
            norm: 0.0,
        }
    }

    /// What the rows so far take from the diagonal of the next, whose entry towards them is
    /// `behind`, and the square of the vector's entry here over its entry there.
    #[inline(always)]
    pub fn load(&self, behind: T) -> (T, f64) {
        let load = (behind * self.ahead).over(self.pivot);
        (load, load.size() / self.pivot.size())
    }

    /// Eliminates one more row.
    #[inline(always)]
    pub fn advance(&mut self, row: Row<T>, downwards: bool) {
        let (behind, ahead) = if downwards {
            (row.below, row.above)
        } else {
            (row.above, row.below)
        };
        let (load, square) = self.load(behind);
        let mut pivot = row.diagonal - load;
        if pivot.size() < LEAST_PIVOT {
            pivot = T::from(LEAST_PIVOT);
        }
        (self.pivot, self.ahead, self.norm) = (pivot, ahead, square * self.norm + 1.0);
    }
}

impl Front<f64> {
    /// The same, to go on in another precision.
    #[inline(always)]
    pub fn widened<T: Field>(self) -> Front<T> {
        Front {
            pivot: self.pivot.into(),
            ahead: self.ahead.into(),
            norm: self.norm,
        }
    }
}
