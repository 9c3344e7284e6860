//! What is left beyond the last octave.
//!
//! Once the fade has removed the waves, the integral up to L tends to its limit as a sum of powers of L.
//! On L, 2 L, 4 L, ... that is a sum of geometric sequences, and each even column of Wynn's table removes
//! one more of them (Wynn, Math. Tables Aids Comput. 10, 1956). It would remove one that grows just as
//! well, so every column up to the one that is used must be settling.

use super::super::engine::{Part, index_of_largest};
use super::octave::Octave;

/// The table takes this many of the latest sums.
pub const MOST_SUMS: usize = 13;
/// Where the sums drift one way, an estimate goes on changing for this many times as long as the sums take to settle.
/// That covers a remainder that falls only like a power of log L.
const DRIFT: f64 = 4.0;

/// Changes within the noise are taken to shrink by at least this share each time.
const SLOWEST: f64 = 1e-4;
/// When the fade takes hold of the last wave, the changes drop at once by far more than the first number.
/// Two sums are then enough, with the second as a margin for a faint remainder that falls slowly.
const DROP: (f64, f64) = (1e-6, 300.0);
/// A limit has stalled once this many more octaves have not improved it.
const STALLED: usize = 2;

/// What some octaves in a row say of one channel.
pub struct Table {
    /// The faded integral from the start of the first to the end of each.
    pub sums: Vec<f64>,
    /// The integral of |f| over them.
    pub size: f64,
    /// The integral beyond the last, and its error. That is infinite unless the sums are settling.
    pub limit: (f64, f64),
    /// The share of that which is not from waves.
    pub mean: f64,
}

impl Table {
    pub fn of(octaves: &[Octave], channel: usize) -> Self {
        let (mut sums, mut plain, mut size) = (Vec::new(), 0.0, 0.0);
        for (whole, faded) in octaves.iter().map(|octave| octave.sums[channel]) {
            sums.push(plain + faded);
            (plain, size) = (plain + whole.value, size + whole.size);
        }
        let parts = octaves.iter().map(|octave| octave.sums[channel].0);
        let latest = parts.rev().take(2).fold(Part::default(), Part::plus);
        let noise = latest.random + 4.0 * f64::EPSILON * size;
        let unsettled = (sums.last().copied().unwrap_or(0.0), f64::INFINITY);
        let (value, error) =
            extrapolate(&sums, noise, noise + latest.error + latest.given).unwrap_or(unsettled);
        let (limit, mean) = ((value - plain, error), value - unsettled.0);
        Self {
            sums,
            size,
            limit,
            mean,
        }
    }
}

/// The integral beyond some `octaves` and its error, from the first of them alone, if the last few agree
/// with that and have not improved it.
pub fn stalled(octaves: &[Octave], channel: usize) -> Option<(f64, f64)> {
    let limit = |count: usize| {
        let (used, later) = octaves.split_at(count);
        let (value, error) = Table::of(&used[count.saturating_sub(MOST_SUMS)..], channel).limit;
        let covered = later.iter().map(|octave| octave.sums[channel].0.value);
        (value - covered.sum::<f64>(), error)
    };
    let limits: Vec<(f64, f64)> = (1..=octaves.len()).map(limit).collect();
    let index = index_of_largest(limits.iter().map(|limit| -limit.1));
    let (best, later) = limits.get(index..)?.split_first()?;
    let agrees =
        |other: &(f64, f64)| other.1.is_finite() && (other.0 - best.0).abs() <= other.1 + best.1;
    (later.len() >= STALLED && later.iter().all(agrees)).then_some(*best)
}

/// The limit of some `sums` and its error, unless they are not settling. A change within their `noise` is
/// random, and one within their `doubt` may be.
fn extrapolate(sums: &[f64], noise: f64, doubt: f64) -> Option<(f64, f64)> {
    let (mut below, mut column) = (vec![0.0; sums.len() + 1], sums.to_vec());
    // Each column magnifies the noise by about the gain.
    let (mut best, mut patience, mut gain) = (None::<(f64, f64)>, 0.0, 1_f64);
    for depth in 0.. {
        if depth % 2 == 0 {
            let [.., first, second, third] = column[..] else {
                break;
            };
            let (before, last) = (second - first, third - second);

            if !(last.abs() < before.abs() || last.abs() <= doubt.max(noise * gain.powi(depth))) {
                break;
            }
            if depth == 0 && before * last > 0.0 {
                gain = 2.0 / (1.0 - last / before).max(SLOWEST);
                patience = 0.5 * DRIFT * gain;
            }
            let drift = |change: f64| (change.abs() - noise).max(0.0);
            let error = last.abs()
                + match depth == 0 && last.abs() < DROP.0 * before.abs() {
                    true => DROP.1 * drift(last),
                    false => before.abs() + patience * drift(last).max(0.5 * drift(before)),
                };
            // Three estimates may agree by chance to far less than their noise.
            let error = error.max(f64::from(depth) / 8.0 * gain * gain * noise);
            if best.is_none_or(|best| error < best.1) {
                best = Some((third, error));
            }
        }
        let next = column
            .windows(2)
            .zip(&below[1..])
            .map(|(pair, below)| below + (pair[1] - pair[0]).recip());
        let next = next.collect();
        below = std::mem::replace(&mut column, next);
    }
    best
}

#[cfg(test)]
mod tests {
    use super::*;

    fn limit(sum: impl Fn(f64) -> f64) -> Option<(f64, f64)> {
        let sums: Vec<f64> = (10..21).map(|k| sum(2_f64.powi(k))).collect();
        extrapolate(&sums, 1e-15, 1e-15)
    }

    #[test]
    fn it_removes_powers_that_fall_and_no_others() {
        let (value, error) = limit(|x| 1.0 - x.powf(-0.3) + 5.0 * x.powf(-1.3)).unwrap();
        assert!(
            (value - 1.0).abs() <= error + 1e-13 && error < 1e-9,
            "{value} {error}"
        );
        assert_eq!(limit(f64::sqrt), None);
        assert!(limit(|x| 1.0 - 100.0 / x + 1e-13 * x).unwrap().1 > 1e-7);
        let (value, error) = limit(|x| 1.0 - 1.0 / x.ln()).unwrap();
        assert!((value - 1.0).abs() <= error);
    }
}
