//! Long products, which need both the digits of a double-double and an exponent of their own.

use std::ops::{Div, Mul};

use crate::double_double::Dd;
use crate::scaled::{Scaled, ldexp, unscaled};

/// Two mantissas within this factor of 1 multiply with no underflow, even in the low part.
const RANGE: f64 = 1e100;

/// The number `mantissa 2^exponent`.
#[derive(Clone, Copy, Debug)]
pub struct Wide {
    mantissa: Dd,
    exponent: i64,
}

impl Wide {
    /// `mantissa 2^exponent`.
    #[inline(always)]
    pub fn new(mantissa: Dd, exponent: i64) -> Self {
        if (1.0 / RANGE..RANGE).contains(&mantissa.hi.abs()) {
            return Self { mantissa, exponent };
        }
        let high = Scaled::from(mantissa.hi);
        Self {
            mantissa: Dd::new(high.mantissa, ldexp(mantissa.lo, -high.exponent)),
            exponent: exponent + high.exponent,
        }
    }

    /// The product of `count` terms, which start at `first` and change by `step`.
    pub fn progression(first: f64, step: f64, count: usize) -> Self {
        let terms = (0..count).map(|i| first + step * i as f64);
        terms.fold(1.0.into(), |product: Self, term| product * term)
    }

    /// The power `n`.
    #[inline(always)]
    pub fn powi(self, n: usize) -> Self {
        let Some(top) = n.checked_ilog2() else {
            return 1.0.into();
        };
        let mut power = self;
        for bit in (0..top).rev() {
            power = power * power;
            if n >> bit & 1 == 1 {
                power = power * self;
            }
        }
        power
    }

    /// The same number with the digits of a double.
    #[inline(always)]
    pub fn rounded(self) -> Scaled {
        Scaled::new(self.mantissa.hi, self.exponent)
    }

    /// The same number with the range of a double.
    pub fn plain(self) -> Dd {
        let Self { mantissa, exponent } = self;
        Dd::new(
            unscaled(mantissa.hi, exponent),
            unscaled(mantissa.lo, exponent),
        )
    }
}

impl From<Dd> for Wide {
    #[inline(always)]
    fn from(x: Dd) -> Self {
        Self::new(x, 0)
    }
}

impl From<f64> for Wide {
    #[inline(always)]
    fn from(x: f64) -> Self {
        Self::new(x.into(), 0)
    }
}

impl<T: Into<Self>> Mul<T> for Wide {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: T) -> Self {
        let other: Self = other.into();
        let exponent = self.exponent + other.exponent;
        Self::new(self.mantissa * other.mantissa, exponent)
    }
}

impl<T: Into<Self>> Div<T> for Wide {
    type Output = Self;
    #[inline(always)]
    fn div(self, other: T) -> Self {
        let other: Self = other.into();
        let exponent = self.exponent - other.exponent;
        Self::new(self.mantissa / other.mantissa, exponent)
    }
}

/// `base^(m/2)`, for a `base` above 0.
#[inline(always)]
pub fn half_power(base: Dd, m: usize) -> Scaled {
    let odd = if m % 2 == 1 { base.hi.sqrt() } else { 1.0 };
    let whole = Wide::from(base).powi(m / 2);
    Scaled::new(whole.mantissa.hi * odd, whole.exponent)
}
