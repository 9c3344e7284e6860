//! The difference operator of a taper, on discrete Legendre polynomials.
//!
//! On `len` equally spaced samples they take the place of the P_k. The matrix ends at k = len - 1,
//! and multiplication by t couples k - 1 and k less strongly, by the factor sqrt(1 - k^2 / len^2).

use pswf_special::internal::{Dd, Field};

use crate::matrix::Matrix;
use crate::tridiagonal::{Row, Tridiagonal};

/// Legendre's matrix, with the weaker coupling.
pub(super) struct Discrete {
    continuous: Matrix,
    len: f64,
}

impl Discrete {
    /// The matrix that holds the sequence of order `n`, given that chi_n <= `chi_most`.
    pub fn new(c: Dd, n: usize, chi_most: f64, len: usize) -> Self {
        let mut continuous = Matrix::new(c.hi, n, chi_most);
        continuous.c_squared = c * c;
        continuous.rows = continuous.rows.min((len - n % 2).div_ceil(2));
        let len = len as f64;
        Self { continuous, len }
    }

    /// k^2 / len^2.
    #[inline(always)]
    fn share<T: Field>(&self, k: f64) -> T {
        T::from(k * k).over(T::from(self.len) * self.len)
    }

    /// What weakens the coupling of k - 1 and k + 1.
    #[inline(always)]
    fn coupling<T: Field>(&self, k: f64) -> T {
        ((-self.share::<T>(k) + 1.0) * (-self.share::<T>(k + 1.0) + 1.0)).root()
    }
}

impl Tridiagonal for Discrete {
    #[inline(always)]
    fn rows(&self) -> usize {
        self.continuous.rows
    }

    #[inline(always)]
    fn row<T: Field>(&self, i: usize, shift: T) -> Row<T> {
        let (k, row) = (self.continuous.degree(i), self.continuous.row(i, shift));
        let loss =
            |k: f64| self.continuous.entry::<T>(k * k, 4.0 * k * k - 1.0) * self.share::<T>(k);
        Row {
            below: row.below * self.coupling::<T>(k - 1.0),
            diagonal: row.diagonal - loss(k) - loss(k + 1.0),
            above: row.above * self.coupling::<T>(k + 1.0),
        }
    }

    #[inline(always)]
    fn weight(&self, i: usize) -> f64 {
        self.continuous.weight(i)
    }

    fn above_in_factors(&self, i: usize) -> (Dd, f64) {
        let (above, c) = self.continuous.above_in_factors(i);
        (
            above * self.coupling::<Dd>(self.continuous.degree(i) + 1.0),
            c,
        )
    }
}
