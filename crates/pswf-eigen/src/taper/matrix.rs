//! The difference operator of a taper, on discrete Legendre polynomials: k (k + 1) + c^2 T^2.
//!
//! T multiplies by t. It couples the degrees k - 1 and k, less strongly than on Legendre's own:
//!
//!   c^2 T_{k-1,k}^2 = sin^2(pi W) k^2 (len^2 - k^2) / (4 k^2 - 1).
//!
//! The diagonal of T^2 is the sum of two such squares, and the product of two opposite entries is
//! the product of two. So the row of degree k can take those of k and k + 1 as its outer entries.

use pswf_special::internal::{Dd, Field};

use crate::tridiagonal::{Row, Tridiagonal};

/// The rows of one parity.
pub(super) struct Discrete {
    pub sine_squared: Dd,
    pub len: f64,
    pub parity: usize,
    pub rows: usize,
}

impl Discrete {
    /// c^2 T_{k-1,k}^2. Within the limits, every product of integers is exact.
    #[inline(always)]
    fn coupling<T: Field>(&self, k: f64) -> T {
        let top = T::from(k * (self.len - k)) * (k * (self.len + k));
        (top.over(T::from(4.0 * k * k - 1.0))).times(self.sine_squared)
    }
}

impl Tridiagonal for Discrete {
    #[inline(always)]
    fn rows(&self) -> usize {
        self.rows
    }

    #[inline(always)]
    fn row<T: Field>(&self, i: usize, shift: T) -> Row<T> {
        let k = f64::from((2 * i + self.parity) as u32);
        let (below, above): (T, T) = (self.coupling(k), self.coupling(k + 1.0));
        Row {
            below,
            diagonal: below + above + (-shift + k * (k + 1.0)),
            above,
        }
    }
}
