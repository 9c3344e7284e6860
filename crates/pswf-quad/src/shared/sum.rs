//! The values that can be integrated, and their pairwise sum.

use std::fmt::Debug;
use std::ops::{Add, Div, Mul, Sub};

use pswf_roots::{Complex64, Error};
use pswf_special::internal::out_of_range;

/// Terms that are added in turn. Longer sums are halved, so the error grows like log n.
const LEAF: usize = 16;

/// `f64` or [`Complex64`]: the values of an integrand or of samples. It cannot be implemented
/// outside this crate.
pub trait Scalar:
    Copy
    + Debug
    + Send
    + Sync
    + From<f64>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<f64, Output = Self>
    + Div<f64, Output = Self>
    + sealed::Sealed
{
}

impl Scalar for f64 {}
impl Scalar for Complex64 {}

/// What an integrand may return: a [`Scalar`], or an array of them, which may be nested. It cannot
/// be implemented outside this crate.
// It is no supertrait of `Scalar`, whose methods could clash with those of a caller's own traits.
pub trait Integrand: sealed::Summand {}

impl<T: Scalar> Integrand for T {}
impl<T: Integrand, const N: usize> Integrand for [T; N] {}

pub(crate) mod sealed {
    use std::array::from_fn;

    use super::{Complex64, Integrand, Scalar};

    /// The arithmetic of a weighted sum, and a value as the doubles that it is made of.
    pub trait Summand: Copy {
        /// The doubles in each number: 2 if they are complex.
        const WIDTH: usize;
        /// The doubles in all.
        const DOUBLES: usize;
        fn take_apart(self, take: &mut impl FnMut(f64));
        fn put_together(next: &mut impl FnMut() -> f64) -> Self;
        fn empty_sum() -> Self;
        fn plus(self, other: Self) -> Self;
        fn weighted(self, weight: f64) -> Self;
    }

    impl<T: Scalar> Summand for T {
        const WIDTH: usize = T::PARTS;
        const DOUBLES: usize = T::PARTS;
        fn take_apart(self, take: &mut impl FnMut(f64)) {
            (0..T::PARTS).for_each(|index| take(self.part(index)));
        }
        fn put_together(next: &mut impl FnMut() -> f64) -> Self {
            T::from_parts(|_| next())
        }
        fn empty_sum() -> Self {
            T::from(0.0)
        }
        fn plus(self, other: Self) -> Self {
            self + other
        }
        fn weighted(self, weight: f64) -> Self {
            self * weight
        }
    }

    impl<T: Integrand, const N: usize> Summand for [T; N] {
        const WIDTH: usize = T::WIDTH;
        const DOUBLES: usize = N * T::DOUBLES;
        fn take_apart(self, take: &mut impl FnMut(f64)) {
            self.into_iter().for_each(|item| item.take_apart(take));
        }
        fn put_together(next: &mut impl FnMut() -> f64) -> Self {
            from_fn(|_| T::put_together(next))
        }
        fn empty_sum() -> Self {
            [T::empty_sum(); N]
        }
        fn plus(self, other: Self) -> Self {
            from_fn(|index| self[index].plus(other[index]))
        }
        fn weighted(self, weight: f64) -> Self {
            from_fn(|index| self[index].weighted(weight))
        }
    }

    /// A value as its real parts, so that a loop over doubles serves both kinds.
    pub trait Sealed {
        const PARTS: usize;
        fn part(self, index: usize) -> f64;
        fn from_parts(part: impl FnMut(usize) -> f64) -> Self;
    }

    impl Sealed for f64 {
        const PARTS: usize = 1;
        #[inline]
        fn part(self, _: usize) -> f64 {
            self
        }
        fn from_parts(mut part: impl FnMut(usize) -> f64) -> Self {
            part(0)
        }
    }

    impl Sealed for Complex64 {
        const PARTS: usize = 2;
        #[inline]
        fn part(self, index: usize) -> f64 {
            [self.re, self.im][index]
        }
        fn from_parts(mut part: impl FnMut(usize) -> f64) -> Self {
            Self::new(part(0), part(1))
        }
    }
}

/// Whether each part of `value` is finite.
pub(crate) fn is_finite<T: Scalar>(value: T) -> bool {
    (0..T::PARTS).all(|index| value.part(index).is_finite())
}

/// The modulus of `value`.
pub(crate) fn size<T: Scalar>(value: T) -> f64 {
    (1..T::PARTS).fold(value.part(0).abs(), |size, index| {
        size.hypot(value.part(index))
    })
}

/// The largest size among `values`, or NaN if any is.
#[inline]
pub(crate) fn largest(values: &[f64]) -> f64 {
    let larger = |most: f64, x: f64| if x > most || x.is_nan() { x } else { most };
    values.iter().map(|x| x.abs()).fold(0.0, larger)
}

/// Refuses `values` unless there are `len` of them, all finite.
pub(crate) fn check_values<T: Scalar>(
    name: &'static str,
    values: &[T],
    len: usize,
) -> Result<(), Error> {
    if values.len() != len {
        let value = format!("a slice of length {}", values.len());
        return Err(out_of_range(name, value, format!("of length {len}")));
    }
    let Some(index) = values.iter().position(|&value| !is_finite(value)) else {
        return Ok(());
    };
    let value = format!("{:?} at index {index}", values[index]);
    Err(out_of_range(name, value, "finite"))
}

/// The sum of `weights` times `samples`, unless they differ in length or a sample is not finite.
pub(crate) fn sum_samples<T: Scalar>(samples: &[T], weights: &[f64]) -> Result<T, Error> {
    // A sample that is not finite shows in the sum, which spares a pass over them.
    let check = || check_values("samples", samples, weights.len());
    if samples.len() != weights.len() {
        check()?;
    }
    let sum = weighted_sum(samples, weights, &mut |sample| sample);
    if !is_finite(sum) {
        check()?;
    }
    Ok(sum)
}

/// The sum of `weights[j] f(items[j])`. `f` is called in the order of the items.
pub(crate) fn weighted_sum<X: Copy, T: Integrand>(
    items: &[X],
    weights: &[f64],
    f: &mut impl FnMut(X) -> T,
) -> T {
    if items.len() <= LEAF {
        return items
            .iter()
            .zip(weights)
            .fold(T::empty_sum(), |sum, (&x, &w)| sum.plus(f(x).weighted(w)));
    }
    let half = items.len() / 2;
    let left = weighted_sum(&items[..half], &weights[..half], f);
    left.plus(weighted_sum(&items[half..], &weights[half..], f))
}
