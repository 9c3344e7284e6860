//! *Ladders*: samples that close in on a point at which f is never called.

use std::iter::successors;

use super::samples::ulp;

/// Each rung of a ladder is this many times closer to the end than the one before.
pub const RUNG_RATIO: f64 = 128.0;
/// With these, the last rung is about 1e-16 of the length from the end.
pub const RUNGS: usize = 6;
/// No rung is fewer doubles from the end, since a step may be found one double off.
const LEAST_RUNG: f64 = 2.0;
/// Within this many times the least distance, where any doubt is final unless the end is 0, a tail has a rung for each
/// factor of 4.
const LAST_RUNGS: f64 = 4096.0;
/// The first rungs of a tail, as shares of its length. Most of its integral lies among them.
const FIRST_RUNGS: [f64; 4] = [1.0, 0.75, 0.375, 0.125];
/// Below this distance from 0, formulas overflow or underflow on their way.
const CLOSEST: f64 = 1e-300;

/// The distances of the rungs from an `end`, whose nearest node is this `gap` away.
pub fn of_end(end: f64, gap: f64) -> impl DoubleEndedIterator<Item = f64> {
    let least = LEAST_RUNG * ulp(end);
    let mut rungs = [gap / RUNG_RATIO; RUNGS];
    (1..RUNGS).for_each(|k| rungs[k] = rungs[k - 1] / RUNG_RATIO);
    let mut count = RUNGS;
    while count > 0 && RUNG_RATIO * rungs[count - 1] <= 2.0 * least {
        count -= 1;
    }
    rungs
        .into_iter()
        .take(count)
        .map(move |d| if d < least { least } else { d })
}

/// Lengths are powers of two, so that the samples lie at exact distances.
pub fn power_of_two_below(x: f64) -> f64 {
    const EXPONENT: u64 = 0x7FF << 52;
    f64::from_bits(x.to_bits() & EXPONENT).max(f64::MIN_POSITIVE)
}

/// The least distance from `origin` at which f is sampled: a power of two.
pub fn closest(origin: f64) -> f64 {
    power_of_two_below((LEAST_RUNG * ulp(origin)).max(CLOSEST))
}

/// The distances of a tail's samples. Their exponents grow by a third each time, until the last few.
pub fn of_tail(length: f64, origin: f64) -> impl Iterator<Item = f64> {
    let powers = successors(Some(6_u64), |k| Some(k + 1 + k / 3));
    // In two steps, since the factor itself may be below the least double.
    let scale = |k: u64| f64::from_bits(1023_u64.saturating_sub(k) << 52);
    let closest = closest(origin).min(length / 256.0);
    let dense_from = (closest * if origin == 0.0 { 4.0 } else { LAST_RUNGS }).min(length / 64.0);
    let sparse = (FIRST_RUNGS.into_iter().map(move |share| share * length))
        .chain(powers.map(move |k| length * scale(k / 2) * scale(k - k / 2)))
        .take_while(move |&d| d >= dense_from);
    let dense = successors(Some(power_of_two_below(dense_from) / 4.0), |d| {
        Some(d / 4.0)
    });
    sparse
        .chain(dense.take_while(move |&d| d > closest))
        .chain([closest])
}
