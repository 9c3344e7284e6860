//! A fixed batch of doubles with elementwise arithmetic, which the compiler turns into SIMD.

use std::array::from_fn;
use std::ops::{Add, Index, IndexMut, Mul, Neg, Sub};

use crate::field::Field;
use crate::simd::mul_add;

/// The usual size of a batch: one value for each point of the Gauss rule on a panel.
pub const LANES: usize = 16;

/// One double in each lane.
#[derive(Clone, Copy, Debug)]
pub struct Lanes<const N: usize = LANES>(pub [f64; N]);

impl<const N: usize> Lanes<N> {
    /// The absolute value of each lane.
    #[inline(always)]
    pub fn abs(self) -> Self {
        self.map(f64::abs)
    }

    #[inline(always)]
    fn map(self, f: impl Fn(f64) -> f64) -> Self {
        Self(from_fn(|i| f(self.0[i])))
    }

    #[inline(always)]
    fn zip(self, other: Self, f: impl Fn(f64, f64) -> f64) -> Self {
        Self(from_fn(|i| f(self.0[i], other.0[i])))
    }

    /// The sum of the lanes, taken pairwise.
    #[inline(always)]
    pub fn sum(self) -> f64 {
        self.reduce(|a, b| a + b)
    }

    #[inline(always)]
    fn reduce(mut self, f: impl Fn(f64, f64) -> f64) -> f64 {
        let mut width = N / 2;
        while width > 0 {
            for i in 0..width {
                self.0[i] = f(self.0[i], self.0[i + width]);
            }
            width /= 2;
        }
        self.0[0]
    }
}

impl<const N: usize> From<f64> for Lanes<N> {
    #[inline(always)]
    fn from(x: f64) -> Self {
        Self([x; N])
    }
}

impl<const N: usize> Default for Lanes<N> {
    #[inline(always)]
    fn default() -> Self {
        Self([0.0; N])
    }
}

impl<const N: usize> Index<usize> for Lanes<N> {
    type Output = f64;
    #[inline(always)]
    fn index(&self, i: usize) -> &f64 {
        &self.0[i]
    }
}

impl<const N: usize> IndexMut<usize> for Lanes<N> {
    #[inline(always)]
    fn index_mut(&mut self, i: usize) -> &mut f64 {
        &mut self.0[i]
    }
}

impl<const N: usize> Neg for Lanes<N> {
    type Output = Self;
    #[inline(always)]
    fn neg(self) -> Self {
        self.map(|a| -a)
    }
}

impl<const N: usize> Add for Lanes<N> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: Self) -> Self {
        self.zip(other, |a, b| a + b)
    }
}

impl<const N: usize> Sub for Lanes<N> {
    type Output = Self;
    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        self.zip(other, |a, b| a - b)
    }
}

impl<const N: usize> Mul for Lanes<N> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        self.zip(other, |a, b| a * b)
    }
}

impl<const N: usize> Add<f64> for Lanes<N> {
    type Output = Self;
    #[inline(always)]
    fn add(self, other: f64) -> Self {
        self.map(|a| a + other)
    }
}

impl<const N: usize> Mul<f64> for Lanes<N> {
    type Output = Self;
    #[inline(always)]
    fn mul(self, other: f64) -> Self {
        self.map(|a| a * other)
    }
}

impl<const N: usize> Field for Lanes<N> {
    #[inline(always)]
    fn over(self, divisor: Self) -> Self {
        self.zip(divisor, |a, b| a / b)
    }
    #[inline(always)]
    fn size(self) -> f64 {
        self.abs().reduce(|a, b| if a > b { a } else { b })
    }
    #[inline(always)]
    fn root(self) -> Self {
        self.map(f64::sqrt)
    }
    #[inline(always)]
    fn times_plus<const FMA: bool>(mut self, factor: Self, term: Self) -> Self {
        for i in 0..N {
            self[i] = mul_add::<FMA>(self[i], factor[i], term[i]);
        }
        self
    }
}
