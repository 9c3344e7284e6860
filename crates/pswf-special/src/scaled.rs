//! Doubles with an exponent of their own, for values such as lambda_5000(1) = exp(-44521).

use std::ops::{Add, Div, Mul};

use crate::double_double::Dd;

const MANTISSA_BITS: u32 = 52;
const BIAS: i64 = 1023;

#[inline(always)]
fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + BIAS) as u64) << MANTISSA_BITS)
}

/// `floor(log2 |x|)` for a normal `x`, and -1023 for anything smaller.
#[inline(always)]
pub fn binary_exponent(x: f64) -> i64 {
    (x.abs().to_bits() >> MANTISSA_BITS) as i64 - BIAS
}

/// A power of 2 within a factor of 4 of `1 / |x|`, for a normal `x`.
#[inline(always)]
pub fn reciprocal_power_of_two(x: f64) -> f64 {
    power_of_two(-binary_exponent(x).min(BIAS - 1))
}

/// `x 2^exponent`, for `|x|` between 2^-960 and 2^960 or `|exponent|` below 2045.
/// Beyond the range of doubles it is a zero or an infinity with the sign of `x`.
#[inline(always)]
pub fn ldexp(x: f64, exponent: i64) -> f64 {
    let (first, second) = ldexp_factors(exponent);
    x * first * second
}

/// The two powers of 2 that [`ldexp`] multiplies by. Both are normal, and so is the first times a mantissa.
#[inline(always)]
pub fn ldexp_factors(exponent: i64) -> (f64, f64) {
    let exponent = exponent.clamp(2 - 2 * BIAS, 2 * BIAS - 2);
    let half = exponent >> 1;
    (power_of_two(half), power_of_two(exponent - half))
}

/// `x 2^exponent` for any `x` and `exponent`, rounded once.
#[inline(always)]
pub fn unscaled(x: f64, exponent: i64) -> f64 {
    match exponent.abs() < BIAS {
        true => x * power_of_two(exponent),
        false => Scaled::new(x, exponent).value(),
    }
}

/// The number `mantissa 2^exponent`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scaled {
    /// Zero, or between 1 and 2 in size.
    pub mantissa: f64,
    /// The power of 2.
    pub exponent: i64,
}

impl Scaled {
    /// `x 2^exponent`.
    #[inline]
    pub fn new(x: f64, exponent: i64) -> Self {
        let (mantissa, exponent) = if x.is_normal() {
            let own = binary_exponent(x);
            let bits = x.to_bits().wrapping_sub((own as u64) << MANTISSA_BITS);
            (f64::from_bits(bits), exponent + own)
        } else if x.is_subnormal() {
            return Self::new(x * power_of_two(64), exponent - 64);
        } else {
            (x, 0)
        };
        Self { mantissa, exponent }
    }

    /// `e^x`, to full relative accuracy however large `x` is.
    #[inline(always)]
    pub fn exp(x: Dd) -> Self {
        let (whole, fraction) = (x / Dd::LN_2).split_whole();
        Self::new(fraction.exp2(), whole.hi as i64 + whole.lo as i64)
    }

    /// The nearest double, which may be zero or infinite.
    #[inline]
    pub fn value(self) -> f64 {
        ldexp(self.mantissa, self.exponent)
    }

    /// The logarithm of the absolute value.
    pub fn ln(self) -> f64 {
        match self.value().abs() {
            plain if plain.is_normal() || self.mantissa == 0.0 => plain.ln(),
            _ => (Dd::LN_2 * self.exponent as f64 + self.mantissa.abs().ln()).hi,
        }
    }

    /// The absolute value.
    pub fn abs(self) -> Self {
        Self {
            mantissa: self.mantissa.abs(),
            ..self
        }
    }

    /// The power `n`.
    pub fn powi(self, n: u64) -> Self {
        let mut power = Self::from(1.0);
        for bit in (0..u64::BITS - n.leading_zeros()).rev() {
            power = power * power * if n >> bit & 1 == 1 { self } else { 1.0.into() };
        }
        power
    }

    /// The square root.
    pub fn sqrt(self) -> Self {
        let even = ldexp(self.mantissa, self.exponent & 1);
        Self::new(even.sqrt(), self.exponent >> 1)
    }
}

impl From<f64> for Scaled {
    #[inline]
    fn from(x: f64) -> Self {
        Self::new(x, 0)
    }
}

impl<T: Into<Self>> Mul<T> for Scaled {
    type Output = Self;
    #[inline]
    fn mul(self, other: T) -> Self {
        let other: Self = other.into();
        let exponent = self.exponent + other.exponent;
        Self::new(self.mantissa * other.mantissa, exponent)
    }
}

impl<T: Into<Self>> Div<T> for Scaled {
    type Output = Self;
    #[inline]
    fn div(self, other: T) -> Self {
        let other: Self = other.into();
        let exponent = self.exponent - other.exponent;
        Self::new(self.mantissa / other.mantissa, exponent)
    }
}

impl Add for Scaled {
    type Output = Self;
    #[inline]
    fn add(self, other: Self) -> Self {
        if self.mantissa == 0.0 {
            return other;
        }
        if other.mantissa == 0.0 {
            return self;
        }
        let exponent = self.exponent.max(other.exponent);
        let aligned = |x: Self| ldexp(x.mantissa, x.exponent - exponent);
        Self::new(aligned(self) + aligned(other), exponent)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use approx::assert_relative_eq;

    #[test]
    fn every_size_of_double_comes_back_unchanged() {
        for x in [0.0, 5e-324, -3e-310, 1.0, -0.3, f64::MAX] {
            assert_eq!(Scaled::from(x).value(), x);
        }
    }

    #[test]
    fn values_beyond_doubles_keep_their_digits_and_sign() {
        let huge = Scaled::exp(Dd::from(1e6));
        assert_eq!((huge * -1.0).value(), f64::NEG_INFINITY);
        assert_relative_eq!(huge.sqrt().ln(), 5e5, max_relative = 3e-16);
        let ratio = (huge + huge) / Scaled::exp(Dd::from(1e6 - 1.0));
        assert_relative_eq!(ratio.value(), 2.0 * 1f64.exp(), max_relative = 5e-16);
    }
}
