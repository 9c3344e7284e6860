//! The arithmetic shared by doubles, double-doubles, complex numbers and SIMD lanes, so that each
//! recurrence is written once.

use std::ops::{Add, Mul, Neg, Sub};

use num_complex::Complex64;

use crate::double_double::Dd;
use crate::simd::mul_add;

/// A number type that recurrences can run in.
pub trait Field:
    Copy
    + From<f64>
    + Neg<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Add<f64, Output = Self>
    + Mul<f64, Output = Self>
{
    /// The relative size of a rounding error.
    const EPSILON: f64 = f64::EPSILON;

    /// `self / divisor`, with no overflow on the way.
    fn over(self, divisor: Self) -> Self;

    /// The modulus, within a factor of 2.
    fn size(self) -> f64;

    /// The principal square root.
    fn root(self) -> Self;

    /// `self * factor`, to the precision of this type.
    #[inline(always)]
    fn times(self, factor: Dd) -> Self {
        self * factor.hi
    }

    /// `self * factor + term`, fused for doubles where that is fast.
    #[inline(always)]
    fn times_plus<const FMA: bool>(self, factor: Self, term: Self) -> Self {
        self * factor + term
    }
}

impl Field for f64 {
    #[inline(always)]
    fn over(self, divisor: Self) -> Self {
        self / divisor
    }
    #[inline(always)]
    fn size(self) -> f64 {
        self.abs()
    }
    #[inline(always)]
    fn root(self) -> Self {
        self.sqrt()
    }
    #[inline(always)]
    fn times_plus<const FMA: bool>(self, factor: Self, term: Self) -> Self {
        mul_add::<FMA>(self, factor, term)
    }
}

impl Field for Dd {
    const EPSILON: f64 = f64::EPSILON * f64::EPSILON;

    #[inline(always)]
    fn over(self, divisor: Self) -> Self {
        self / divisor
    }
    #[inline(always)]
    fn size(self) -> f64 {
        self.hi.abs()
    }
    #[inline(always)]
    fn root(self) -> Self {
        self.sqrt()
    }
    #[inline(always)]
    fn times(self, factor: Dd) -> Self {
        self * factor
    }
}

impl Field for Complex64 {
    #[inline]
    fn over(self, divisor: Self) -> Self {
        let size = divisor.size();
        (self / size) / (divisor / size)
    }
    #[inline]
    fn size(self) -> f64 {
        self.re.abs().max(self.im.abs())
    }
    /// Unlike the polar form, this keeps the relative accuracy of a small real or imaginary part.
    #[inline]
    fn root(self) -> Self {
        let large = (0.5 * (self.norm() + self.re.abs())).sqrt();
        if large == 0.0 {
            return self;
        }
        let small = self.im.abs() / (2.0 * large);
        if self.re >= 0.0 {
            Self::new(large, small.copysign(self.im))
        } else {
            Self::new(small, large.copysign(self.im))
        }
    }
}
