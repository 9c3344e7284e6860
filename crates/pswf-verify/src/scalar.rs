//! The arithmetic that MPFR's real numbers and MPC's complex ones share, and their sizes.

use std::ops::{AddAssign, DivAssign, MulAssign, SubAssign};

use rug::{Assign, Complex, Float};

use crate::error::{Error, Result};

/// What [`exponent`] gives for zero: less than any other, with room to do arithmetic on it.
pub const NO_EXPONENT: i64 = i64::MIN / 8;

/// The e with 2^(e-1) <= |x| < 2^e.
pub fn exponent(x: &Float) -> i64 {
    x.get_exp().map_or(NO_EXPONENT, i64::from)
}

/// Passes on a value that vanishes only for c = 0, unless it has underflowed.
pub fn nonzero(what: &'static str, c: &Float, value: Float) -> Result<Float> {
    // Results this close to the end of the range may have been through an underflow.
    let floor = i64::from(rug::float::exp_min()) + i64::from(c.prec());
    if c.is_zero() || exponent(&value) > floor {
        Ok(value)
    } else {
        Err(Error::Unrepresentable(what))
    }
}

/// The precision of lengths that only steer a march. Doubles would lack the range.
pub const STEERING_BITS: u32 = 64;

/// A real or complex number.
pub trait Scalar:
    Clone
    + PartialEq
    + From<Float>
    + for<'a> Assign<&'a Self>
    + for<'a> AddAssign<&'a Self>
    + for<'a> SubAssign<&'a Self>
    + for<'a> MulAssign<&'a Self>
    + for<'a> DivAssign<&'a Self>
    + MulAssign<i64>
    + DivAssign<i64>
{
    /// log2 of the modulus, to within 1.
    fn size(&self) -> i64;
    /// The modulus, roughly.
    fn modulus(&self) -> Float;
    fn is_finite(&self) -> bool;
    fn round(&mut self, bits: u32);

    fn plus(mut self, other: &Self) -> Self {
        self += other;
        self
    }
    fn minus(mut self, other: &Self) -> Self {
        self -= other;
        self
    }
    fn times(mut self, other: &Self) -> Self {
        self *= other;
        self
    }
    fn over(mut self, other: &Self) -> Self {
        self /= other;
        self
    }
}

impl Scalar for Float {
    fn is_finite(&self) -> bool {
        Float::is_finite(self)
    }
    fn round(&mut self, bits: u32) {
        self.set_prec(bits);
    }
    fn size(&self) -> i64 {
        exponent(self)
    }
    fn modulus(&self) -> Float {
        Float::with_val(STEERING_BITS, self.abs_ref())
    }
}

impl Scalar for Complex {
    fn is_finite(&self) -> bool {
        self.real().is_finite() && self.imag().is_finite()
    }
    fn round(&mut self, bits: u32) {
        self.set_prec(bits);
    }
    fn size(&self) -> i64 {
        exponent(self.real()).max(exponent(self.imag()))
    }
    fn modulus(&self) -> Float {
        Float::with_val(STEERING_BITS, self.abs_ref())
    }
}
