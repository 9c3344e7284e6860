//! The check on precision: compute at two working precisions, and climb until they agree.
//!
//! Round-off and truncation both shrink with the working precision. So when two rungs agree to the
//! wanted bits, the upper one is right to many more.

use std::f64::consts::LOG2_10;
use std::sync::OnceLock;

use rug::Float;

use crate::error::{Error, Result};
use crate::limits;
use crate::one_precision::Root;
use crate::scalar::Scalar;

/// Bits beyond the wanted ones on the lowest rung, for the cancellation within a Taylor step.
const GUARD_BITS: u32 = 32;

/// The first rung is this far below the second, and each further gap is twice the last.
const FIRST_GAP_BITS: u32 = 32;

/// The climb ends after this many extra bits, plus twice the wanted ones. That resolves psi at a
/// root given to the wanted digits, or to a thousand digits.
const MOST_EXTRA_BITS: u32 = 8192;

/// Bits that results carry beyond the digits asked for. They put the error below 10^-digits with
/// room to spare, so that rounding to those digits is all but always decided.
const SPARE_BITS: u32 = 64;

/// A function that is given exactly, and can be solved for at any precision.
pub trait Problem: Sync {
    type Solution: Send + Sync;
    /// About the larger of c and the degree.
    fn size(&self) -> f64;
    fn solve(&self, bits: u32) -> Result<Self::Solution>;
}

/// A function at rising working precisions, each solved when first needed.
pub struct PrecisionLadder<P: Problem> {
    pub problem: P,
    pub digits: u32,
    /// The precision of results.
    pub bits: u32,
    rungs: Vec<(u32, OnceLock<Result<P::Solution>>)>,
}

impl<P: Problem> PrecisionLadder<P> {
    /// Refuses a number of digits that is out of range, or too many for the problem.
    pub fn new(problem: P, digits: u32) -> Result<Self> {
        limits::check_digits(digits, problem.size())?;
        let bits = (f64::from(digits) * LOG2_10).ceil() as u32 + SPARE_BITS;
        // The outermost root is about 1 / n^2 from 1, and the matrix holds entries near c^2.
        let size_bits = (2 * problem.size() as usize + 1).ilog2() + 1;
        let lowest = bits + GUARD_BITS + 2 * size_bits;
        let rungs = (0..)
            .map(|i| FIRST_GAP_BITS * ((1 << i) - 1))
            .take_while(|&extra| extra <= MOST_EXTRA_BITS + 2 * bits)
            .map(|extra| (lowest + extra, OnceLock::new()))
            .collect();
        Ok(Self {
            problem,
            digits,
            bits,
            rungs,
        })
    }

    /// The result of `compute` once two rungs agree on it, rounded to the wanted bits.
    pub fn settle<T: Settle + Send>(
        &self,
        what: &'static str,
        compute: impl Fn(&P::Solution) -> Result<T> + Sync,
    ) -> Result<T> {
        let on = |rung: usize| {
            let (bits, solution) = &self.rungs[rung];
            let solution = solution.get_or_init(|| self.problem.solve(*bits));
            let mut result = compute(solution.as_ref().map_err(Error::clone)?)?;
            if result.numbers().iter().all(|x| x.is_finite()) {
                Ok(result)
            } else {
                Err(Error::Unrepresentable(what))
            }
        };
        let (lower, upper) = rayon::join(|| on(0), || on(1));
        let (mut lower, mut upper) = (lower?, upper?);
        let mut higher = 2..self.rungs.len();
        while !agree(&mut upper, &mut lower, self.bits) {
            lower = upper;
            upper = on(higher.next().ok_or(Error::NoConvergence(what))?)?;
        }
        upper.numbers().into_iter().for_each(|x| x.round(self.bits));
        Ok(upper)
    }
}

/// A result that can be compared between rungs.
pub trait Settle {
    /// The type of the numbers that it is made of.
    type Number: Scalar;
    fn numbers(&mut self) -> Vec<&mut Self::Number>;
}

/// Whether `a` is within 2^-bits of `b`, relatively.
pub fn close<T: Scalar>(a: &T, b: &T, bits: u32) -> bool {
    a == b || a.clone().minus(b).size() < a.size() - i64::from(bits)
}

fn agree<T: Settle>(a: &mut T, b: &mut T, bits: u32) -> bool {
    let (a, b) = (a.numbers(), b.numbers());
    a.len() == b.len() && a.into_iter().zip(b).all(|(a, b)| close(a, b, bits))
}

impl<T: Scalar> Settle for T {
    type Number = T;
    fn numbers(&mut self) -> Vec<&mut T> {
        vec![self]
    }
}

impl Settle for Root {
    type Number = Float;
    fn numbers(&mut self) -> Vec<&mut Float> {
        vec![&mut self.x, &mut self.dpsi]
    }
}

impl<T: Scalar> Settle for (T, T) {
    type Number = T;
    fn numbers(&mut self) -> Vec<&mut T> {
        vec![&mut self.0, &mut self.1]
    }
}

impl<T: Settle> Settle for Vec<T> {
    type Number = T::Number;
    fn numbers(&mut self) -> Vec<&mut T::Number> {
        self.iter_mut().flat_map(T::numbers).collect()
    }
}
