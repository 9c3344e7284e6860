//! The matrix of `family/series.rs` in doubles: a first kappa, by Sturm bisection, and where to cut
//! the matrix. The working precision confirms both.
//!
//! For psi_n the bisection is Step 1 of section 5.1 of the paper, in the bracket of its Theorem 5.

use std::f64::consts::LN_2;

/// The equation, and the number k of the roots of u in (0, 1).
#[derive(Clone, Copy)]
pub struct Rough {
    pub a: f64,
    pub b: f64,
    pub s: f64,
    pub k: usize,
}

impl Rough {
    /// chi of psi_n, which is x^e u(x^2) for the parity e of n.
    pub fn chi(c: f64, n: usize) -> f64 {
        let (e, k) = ((n % 2) as f64, n / 2);
        let (a, b, s) = (0.0, e - 0.5, c * c);
        Self { a, b, s, k }.bisect() + 2.0 * e
    }

    /// The eigenvalue of index j at s = 0.
    fn unperturbed(&self, j: usize) -> f64 {
        4.0 * j as f64 * (j as f64 + self.a + self.b + 1.0)
    }

    /// The diagonal entry of row j, and the size of the one that joins it to the next.
    fn row(&self, j: usize) -> (f64, f64) {
        let (Self { a, b, s, .. }, i) = (*self, j as f64 + 1.0);
        let t = 2.0 * j as f64 + a + b;
        let (first, second) = match j {
            0 => (1.0, 1.0),
            _ => ((a + b) / t, (i + a + b) / (t + 1.0)),
        };
        let middle = 0.5 * (1.0 + (b - a) * first / (t + 2.0));
        let link = (i * (i + a) * (i + b) * second / (t + 3.0)).sqrt() / (t + 2.0);
        (self.unperturbed(j) + s * middle, s.abs() * link)
    }

    /// The row from which the coefficients fall off, which is k at the least.
    pub fn turning_row(&self, kappa: f64) -> usize {
        let within_reach = |&j: &usize| self.unperturbed(j) + self.s.min(0.0) <= kappa;
        let oscillates = |&j: &usize| {
            let (diagonal, link) = self.row(j);
            diagonal - link - self.row(j - 1).1 <= kappa
        };
        let later = (self.k + 1..).take_while(within_reach);
        later.filter(oscillates).last().unwrap_or(self.k)
    }

    /// How many rows it takes for the coefficients to fall by `bits`.
    pub fn rows(&self, kappa: f64, bits: u32) -> usize {
        let (mut j, mut left) = (self.turning_row(kappa), f64::from(bits) * LN_2);
        while left > 0.0 {
            j += 1;
            let (diagonal, link) = self.row(j);
            left -= ((diagonal - kappa) / (2.0 * link)).max(1.0).acosh();
        }
        j + 2
    }

    /// kappa, which lies between its value at s = 0 and that plus s.
    pub fn bisect(&self) -> f64 {
        let mut low = self.unperturbed(self.k) + self.s.min(0.0);
        let mut high = low + self.s.abs();
        let rows: Vec<_> = (0..self.rows(high, f64::MANTISSA_DIGITS))
            .map(|j| self.row(j))
            .collect();
        for _ in 0..f64::MANTISSA_DIGITS {
            let middle = 0.5 * (low + high);
            let (mut carried, mut below) = (0.0, 0);
            for &(diagonal, link) in &rows {
                let pivot = match diagonal - middle - carried {
                    0.0 => f64::MIN_POSITIVE,
                    pivot => pivot,
                };
                below += usize::from(pivot < 0.0);
                carried = link * link / pivot;
            }
            *(if below > self.k { &mut high } else { &mut low }) = middle;
        }
        0.5 * (low + high)
    }
}
