//! Unevaluated sums of two doubles, good to about 31 digits (Dekker, 1971).
//!
//! They hold the few quantities in which large terms cancel: positions, phases and chi - c^2.
//! The type is local so that it inlines into kernels compiled for FMA.

use std::f64::consts;
use std::ops::{Add, Div, Mul, Neg, Sub};

/// The number `hi + lo`, where `hi` is that sum rounded to a double.
#[derive(Clone, Copy, Debug, Default, PartialEq, PartialOrd)]
pub struct Dd {
    /// The nearest double.
    pub hi: f64,
    /// The rest.
    pub lo: f64,
}

impl Dd {
    /// pi.
    pub const PI: Self = Self::new(consts::PI, 1.224_646_799_147_353_2e-16);
    /// ln 2.
    pub const LN_2: Self = Self::new(consts::LN_2, 2.319_046_813_846_299_6e-17);

    /// From its two parts, as they are.
    #[inline(always)]
    pub const fn new(hi: f64, lo: f64) -> Self {
        Self { hi, lo }
    }

    /// `top / bottom`, for tables made at compile time. `bottom` is below 2^26.
    pub const fn ratio(top: usize, bottom: usize) -> Self {
        let (top, bottom) = (top as f64, bottom as f64);
        let hi = top / bottom;
        // Each half of `hi` times `bottom` is exact.
        let upper = f64::from_bits(hi.to_bits() >> 27 << 27);
        let lo = ((top - upper * bottom) - (hi - upper) * bottom) / bottom;
        Self { hi, lo }
    }

    /// `a + b`, exactly.
    #[inline(always)]
    pub fn sum(a: f64, b: f64) -> Self {
        let hi = a + b;
        let b_part = hi - a;
        let lo = (a - (hi - b_part)) + (b - b_part);
        Self { hi, lo }
    }

    /// `a * b`, exactly.
    #[inline(always)]
    pub fn product(a: f64, b: f64) -> Self {
        let hi = a * b;
        let lo = a.mul_add(b, -hi);
        Self { hi, lo }
    }

    /// `a + b` where `|a| >= |b|`.
    #[inline(always)]
    fn ordered_sum(a: f64, b: f64) -> Self {
        let hi = a + b;
        let lo = b - (hi - a);
        Self { hi, lo }
    }

    /// `self + other`, to 31 digits of the larger of the two. It takes half the work of `+`.
    #[inline(always)]
    pub fn plus(self, other: Self) -> Self {
        let high = Self::sum(self.hi, other.hi);
        Self::ordered_sum(high.hi, high.lo + (self.lo + other.lo))
    }

    /// Adds a `term` to a running sum whose low part gathers what rounding drops.
    #[inline(always)]
    pub fn gathered(self, term: f64) -> Self {
        let exact = Self::sum(self.hi, term);
        Self::new(exact.hi, self.lo + exact.lo)
    }

    /// `self` times a power of 2.
    #[inline(always)]
    pub fn scaled(self, power: f64) -> Self {
        Self::new(self.hi * power, self.lo * power)
    }

    /// The absolute value.
    #[inline(always)]
    pub fn abs(self) -> Self {
        if self.hi < 0.0 { -self } else { self }
    }

    /// The square root.
    #[inline(always)]
    pub fn sqrt(self) -> Self {
        let root = self.hi.sqrt();
        let rest = (-root).mul_add(root, self.hi) + self.lo;
        // The least double makes the root of 0 come out as 0, without a branch.
        Self::ordered_sum(root, rest / (2.0 * root + f64::MIN_POSITIVE))
    }

    /// Splits into a whole number and a fraction of at most 1/2 in size.
    #[inline(always)]
    pub fn split_whole(self) -> (Self, f64) {
        let high = self.hi.round_ties_even();
        let rest = Self::sum(self.hi - high, self.lo);
        let low = rest.hi.round_ties_even();
        (Self::sum(high, low), (rest.hi - low) + rest.lo)
    }
}

impl From<f64> for Dd {
    #[inline(always)]
    fn from(hi: f64) -> Self {
        Self { hi, lo: 0.0 }
    }
}

impl From<Dd> for f64 {
    #[inline(always)]
    fn from(x: Dd) -> Self {
        x.hi
    }
}

impl Neg for Dd {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        Self::new(-self.hi, -self.lo)
    }
}

impl Add for Dd {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        let (high, low) = (Self::sum(self.hi, other.hi), Self::sum(self.lo, other.lo));
        let partial = Self::ordered_sum(high.hi, high.lo + low.hi);
        Self::ordered_sum(partial.hi, partial.lo + low.lo)
    }
}

impl Add<f64> for Dd {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: f64) -> Self {
        let high = Self::sum(self.hi, other);
        Self::ordered_sum(high.hi, high.lo + self.lo)
    }
}

impl Sub for Dd {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self + -other
    }
}

impl Mul for Dd {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        let high = Self::product(self.hi, other.hi);
        Self::ordered_sum(high.hi, high.lo + (self.hi * other.lo + self.lo * other.hi))
    }
}

impl Mul<f64> for Dd {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: f64) -> Self {
        let high = Self::product(self.hi, other);
        Self::ordered_sum(high.hi, high.lo + self.lo * other)
    }
}

impl Div for Dd {
    type Output = Self;
    #[inline(always)]
    fn div(self, other: Self) -> Self {
        let first = self.hi / other.hi;
        let rest = (-first).mul_add(other.hi, self.hi) + (self.lo - first * other.lo);
        Self::ordered_sum(first, rest / other.hi)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn operations_undo_each_other_to_thirty_digits() {
        let x = Dd::PI / Dd::LN_2;
        assert!((x * Dd::LN_2 - Dd::PI).hi.abs() < 2e-31);
        assert!((x.sqrt() * x.sqrt() - x).hi.abs() < 2e-31);
        assert!((Dd::ratio(5, 8930) * 1786.0 + -1.0).hi.abs() < 1e-31);
        assert_eq!(((x + 1e10) - x).hi, 1e10);
    }

    #[test]
    fn the_fraction_survives_a_whole_part_beyond_doubles() {
        let (whole, fraction) = Dd::sum(1e20, 7.25).split_whole();
        assert_eq!((whole, fraction), (Dd::sum(1e20, 7.0), 0.25));
    }
}
