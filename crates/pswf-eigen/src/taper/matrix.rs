//! The difference operator of a taper, on discrete Legendre polynomials: k (k + 1) + c^2 T^2.
//!
//! T multiplies by t. It couples the degrees k - 1 and k, less strongly than on Legendre's own:
//!
//!   c^2 T_{k-1,k}^2 = sin^2(pi W) k^2 (len^2 - k^2) / (4 k^2 - 1).
//!
//! The diagonal of T^2 is the sum of two such squares, and the product of two opposite entries is
//! the product of two. So the row of degree k can take those of k and k + 1 as its outer entries.

use pswf_special::internal::{Dd, Field, wide};

use crate::tridiagonal::{Row, Tridiagonal};

/// The couplings that are worked out once: all that the usual `nw`, up to about 5, needs.
const KEPT: usize = 64;
/// The terms that sum the sine's Taylor series to 32 digits up to pi / 2.
const SINE_TERMS: usize = 18;

/// The c^2 T_{k-1,k}^2 of one length and band, which all its orders share.
pub(super) struct Couplings {
    pub len: usize,
    /// sin(pi W).
    pub sine: Dd,
    sine_squared: Dd,
    kept: [Dd; KEPT],
}

impl Couplings {
    /// Those for `len` samples and the half-width `band`.
    pub fn new(len: usize, band: Dd) -> Self {
        wide(
            #[inline(always)]
            move || {
                let sine = sin(Dd::PI * band);
                let mut couplings = Self {
                    len,
                    sine,
                    sine_squared: sine * sine,
                    kept: [Dd::default(); KEPT],
                };
                for k in 0..KEPT {
                    couplings.kept[k] = couplings.compute(f64::from(k as i32));
                }
                couplings
            },
        )
    }

    /// Within the limits, every product of integers is exact.
    #[inline(always)]
    fn compute<T: Field>(&self, k: f64) -> T {
        let len = f64::from(self.len as u32);
        let top = T::from(k * (len - k)) * (k * (len + k));
        (top.over(T::from(4.0 * k * k - 1.0))).times(self.sine_squared)
    }

    #[inline(always)]
    fn get<T: Field>(&self, k: usize) -> T {
        match self.kept.get(k) {
            Some(&kept) => T::from(1.0).times(kept),
            None => self.compute(f64::from(k as u32)),
        }
    }
}

/// sin x, for 0 <= x <= pi / 2.
#[inline(always)]
fn sin(x: Dd) -> Dd {
    let mut nested = Dd::from(1.0);
    for i in (1..SINE_TERMS).rev() {
        nested = -(nested * (x * x * Dd::ratio(1, 2 * i * (2 * i + 1)))) + 1.0;
    }
    x * nested
}

/// The rows of one parity.
pub(super) struct Discrete<'a> {
    pub couplings: &'a Couplings,
    pub parity: usize,
    pub rows: usize,
}

impl Tridiagonal for Discrete<'_> {
    #[inline(always)]
    fn rows(&self) -> usize {
        self.rows
    }

    #[inline(always)]
    fn row<T: Field>(&self, i: usize, shift: T) -> Row<T> {
        let degree = 2 * i + self.parity;
        let (below, above): (T, T) = (self.couplings.get(degree), self.couplings.get(degree + 1));
        let k = f64::from(degree as u32);
        Row {
            below,
            diagonal: below + above + (-shift + k * (k + 1.0)),
            above,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sine_has_thirty_digits() {
        assert!((sin(Dd::PI * 0.5) + -1.0).hi.abs() < 1e-31);
        assert!((sin(Dd::PI / 6.0.into()) + -0.5).hi.abs() < 1e-31);
    }
}
