//! The prolate operator on Legendre series. The coefficients of psi = sum of alpha_k P_k satisfy
//!
//!   c^2 below_k alpha_{k-2} + (k (k + 1) + c^2 middle_k) alpha_k + c^2 above_k alpha_{k+2}
//!       = chi alpha_k,
//!
//! so even and odd k each form a tridiagonal matrix. It is similar to the paper's symmetric one,
//! (87) of its Theorem 18, and its entries are rational, which suits the double-double pass.

use pswf_special::internal::{Dd, Field};

use crate::tridiagonal::{Row, Tridiagonal};

/// Coefficients are kept until they have fallen by this factor past their turning point. That is
/// well below rounding even in a derivative at t = 1, which weights them by k^2.
const TAIL_DECAY: f64 = 1e22;
/// Rows that cover the error of the decay model at small k.
const SPARE_ROWS: usize = 2;

/// The quotients of [`fractions`], none of which is negative, for the degrees that a small c and n
/// need. It spares each pass three divisions a row.
static FIRST_FACTORS: [[Dd; 3]; 128] = {
    let (mut table, mut entry) = ([[Dd::ratio(0, 1); 3]; 128], 0);
    while entry < 3 * table.len() {
        let (top, bottom) = fractions((entry / 3) as f64)[entry % 3];
        table[entry / 3][entry % 3] = Dd::ratio(top.abs() as usize, bottom.abs() as usize);
        entry += 1;
    }
    table
};

/// The rows of one parity, cut where the eigenvectors of interest have died out.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Matrix {
    pub c: f64,
    pub c_squared: Dd,
    pub parity: usize,
    pub rows: usize,
}

impl Matrix {
    /// The matrix that holds psi_n, given that chi_n <= `chi_most`.
    pub fn new(c: f64, n: usize, chi_most: f64) -> Self {
        let turning_degree = (chi_most + 0.25).sqrt() - 0.5;
        let mut matrix = Self {
            c,
            c_squared: Dd::product(c, c),
            parity: n % 2,
            rows: n.max(turning_degree as usize) / 2 + 1,
        };
        let mut decay = 1.0;
        while decay < TAIL_DECAY {
            // For large k the recurrence is alpha_{k-2} + 2 x alpha_k + alpha_{k+2} = 0.
            let k = matrix.degree(matrix.rows);
            let x = 1.0 + 2.0 * (k * (k + 1.0) - chi_most).max(0.0) / (c * c);
            decay *= x + (x * x - 1.0).sqrt();
            matrix.rows += 1;
        }
        matrix.rows += SPARE_ROWS;
        matrix
    }

    /// The degree k of row `i`.
    #[inline(always)]
    pub fn degree(&self, i: usize) -> f64 {
        f64::from((2 * i + self.parity) as u32)
    }

    /// below_k, middle_k and above_k, without their factor c^2.
    #[inline(always)]
    pub fn factors<T: Field>(&self, i: usize) -> [T; 3] {
        if let Some([below, middle, above]) = FIRST_FACTORS.get(2 * i + self.parity) {
            let one = T::from(1.0);
            return [one.times(*below), one.times(*middle), one.times(*above)];
        }
        let [below, middle, above] = fractions(self.degree(i));
        [quotient(below), quotient(middle), quotient(above)]
    }

    /// P_{k+2}(0) / P_k(0) for even k, and the same for the slopes for odd k.
    #[inline(always)]
    pub fn step_at_centre(&self, i: usize) -> Dd {
        let (k, parity) = (self.degree(i), self.degree(0));
        quotient((-(k + 1.0 + parity), k + 2.0 - parity))
    }
}

impl Tridiagonal for Matrix {
    #[inline(always)]
    fn rows(&self) -> usize {
        self.rows
    }

    #[inline(always)]
    fn row<T: Field>(&self, i: usize, shift: T) -> Row<T> {
        let (k, [below, middle, above]) = (self.degree(i), self.factors::<T>(i));
        Row {
            below: below.times(self.c_squared),
            diagonal: middle.times(self.c_squared) + (-shift + k * (k + 1.0)),
            above: above.times(self.c_squared),
        }
    }
}

/// below_k, middle_k and above_k as fractions. Within the limits, every product is exact.
#[inline(always)]
const fn fractions(k: f64) -> [(f64, f64); 3] {
    [
        (k * (k - 1.0), (2.0 * k - 3.0) * (2.0 * k - 1.0)),
        (2.0 * k * (k + 1.0) - 1.0, (2.0 * k - 1.0) * (2.0 * k + 3.0)),
        ((k + 1.0) * (k + 2.0), (2.0 * k + 3.0) * (2.0 * k + 5.0)),
    ]
}

#[inline(always)]
fn quotient<T: Field>((top, bottom): (f64, f64)) -> T {
    T::from(top).over(T::from(bottom))
}
