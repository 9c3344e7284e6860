//! Samples on a grid, with the powers of 2 that are taken out of every sum over them, so that
//! nothing overflows or underflows.

use std::array::from_fn;

use pswf_roots::Error;
use pswf_special::internal::{binary_exponent, ldexp};

use super::grid::Interpolator;
use crate::shared::sum::{Scalar, check_values};

/// Scaling is by a power of 2 that stays within this exponent, and so is a normal double.
const MOST_EXPONENT: i64 = 1000;
/// Up to this exponent, no sum comes near the limits of doubles. Such numbers are left unscaled,
/// which saves multiplications.
const HARMLESS_EXPONENT: i64 = 64;
/// The real and the imaginary part.
pub(super) const MOST_PARTS: usize = 2;

/// The power of 2 to take out of numbers up to `size`.
pub(super) fn exponent_of(size: f64) -> i64 {
    let exponent = binary_exponent(size);
    if exponent.abs() <= HARMLESS_EXPONENT {
        return 0;
    }
    exponent.clamp(-MOST_EXPONENT, MOST_EXPONENT)
}

#[derive(Clone)]
pub(super) struct Samples<T> {
    pub grid: Interpolator,
    pub values: Vec<T>,
    /// For each part, the power of 2 that is taken out.
    pub exponents: [i64; MOST_PARTS],
    /// 2 to the minus those.
    pub scales: [f64; MOST_PARTS],
}

impl<T: Scalar> Samples<T> {
    /// Refuses `values`, by this `name`, unless there is a finite one for each node.
    pub fn new(name: &'static str, grid: &Interpolator, values: Vec<T>) -> Result<Self, Error> {
        // The upper half of a double's bits orders sizes, with infinity and NaN on top, and a
        // maximum of such integers runs in SIMD.
        let mut largest = [0; MOST_PARTS];
        for value in &values {
            for (part, largest) in largest[..T::PARTS].iter_mut().enumerate() {
                *largest = ((value.part(part).abs().to_bits() >> 32) as i32).max(*largest);
            }
        }
        let largest = largest.map(|bits| f64::from_bits((bits as u64) << 32));
        if values.len() != grid.len() || !largest.iter().all(|size| size.is_finite()) {
            check_values(name, &values, grid.len())?;
        }
        let exponents = largest.map(exponent_of);
        Ok(Self {
            grid: grid.clone(),
            values,
            exponents,
            scales: exponents.map(|exponent| ldexp(1.0, -exponent)),
        })
    }

    /// The parts of `value`, each without its power of 2.
    #[inline(always)]
    pub fn scaled(&self, value: T) -> [f64; MOST_PARTS] {
        from_fn(|part| value.part(part) * self.scales[part])
    }

    /// What gives back the value of [`scaled`](Self::scaled) parts, times 2^`shift`.
    #[inline]
    pub fn unscaling(&self, shift: i64) -> impl Fn([f64; MOST_PARTS]) -> T + use<T> {
        // The power of 2 may be beyond doubles, but its two halves are not.
        let halves = self.exponents.map(|exponent| {
            let exponent = (exponent + shift).clamp(-2 * MOST_EXPONENT, 2 * MOST_EXPONENT);
            [
                ldexp(1.0, exponent / 2),
                ldexp(1.0, exponent - exponent / 2),
            ]
        });
        move |parts| T::from_parts(|part| parts[part] * halves[part][0] * halves[part][1])
    }
}
