//! What the eigenvalue solver needs of a matrix: its rows, one at a time.
//!
//! The matrix is a differential operator on orthogonal polynomials: their own eigenvalues on the
//! diagonal, plus or minus c^2 times a multiplication that couples neighbours. With the vector
//! scaled by the norms of the polynomials, it is symmetric.

use pswf_special::internal::{Dd, Field};

/// The three entries of a row.
#[derive(Clone, Copy)]
pub struct Row<T> {
    /// The entry in the column before the diagonal. It is 0 in the first row.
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

    /// The reciprocal of the squared norm of polynomial `i`.
    #[inline(always)]
    fn weight(&self, _i: usize) -> f64 {
        1.0
    }

    /// The entry above the diagonal in row `i`, as x and c with the product x c^2, which may be
    /// below the range of doubles.
    fn above_in_factors(&self, i: usize) -> (Dd, f64);

    /// Eliminates along `order`, which runs from an end of the matrix, and calls
    /// `visit(i, pivot, ratio)` at each row. `ratio` is alpha at row i over alpha at the row that
    /// comes next. Returns what the eliminated rows add to the diagonal of that next row, over its
    /// entry towards them: the last ratio.
    #[inline(always)]
    fn eliminate<T: Field>(
        &self,
        shift: T,
        order: impl Iterator<Item = usize>,
        downwards: bool,
        mut visit: impl FnMut(usize, T, T),
    ) -> T {
        let mut ratio = T::from(0.0);
        for i in order {
            let row = self.row(i, shift);
            let (behind, ahead) = if downwards {
                (row.below, row.above)
            } else {
                (row.above, row.below)
            };
            let mut pivot = row.diagonal + behind * ratio;
            if pivot.size() < LEAST_PIVOT {
                pivot = T::from(LEAST_PIVOT);
            }
            ratio = -ahead.over(pivot);
            visit(i, pivot, ratio);
        }
        ratio
    }
}

/// Stands in for a pivot of zero. The two ratios around it multiply to the right value, and
/// neither overflows.
const LEAST_PIVOT: f64 = 1e-100;
