//! The largest error of a rule on a line over its band, which is cut into windows of frequencies.
//!
//! `measure` has [`sweep`] look in every window, as a rule with aliases needs. For the rules of a
//! region, whose bands can be far wider, [`under_envelope`] has it look in O(log band) of them.
//!
//! The error of a Christoffel rule that resolves its band is a wave under a smooth envelope, which is
//! highest at an end of the band or else has one broad hump. At a distance d below the top of the band
//! the phase of that wave is below d + 2 sqrt(L d), where L is about the logarithm of the error. So
//! frequencies are taken at equal steps of this phase, in windows that each hold two crests or more.
//! The windows lie ever further apart away from each end, and are then filled in around the highest.

use std::array::from_fn;
use std::f64::consts::TAU;

use pswf_special::internal::{Block, LANES};

use super::sum::largest;

/// L, for an error at the level of rounding.
const DEPTH: f64 = 36.0;
/// The step in phase, in radians.
const STEP: f64 = 0.6;
/// A crest is up to 1 / cos(`STEP` / 2) times the nearest sample.
const BETWEEN_SAMPLES: f64 = 1.06;
/// Further aliases beat with the first, so a crest in a gap can be this many times one beside it.
const BETWEEN_WINDOWS: f64 = 1.5;
/// On a narrow band the error is instead a polynomial with up to 10 crests, which these resolve.
const LEAST_WINDOWS: usize = 4;

/// The largest size of `errors` over the frequencies from 0 to `band`, which it is given in turns.
/// The sweep stops once that is above `most` or is NaN.
pub(crate) fn under_envelope(band: f64, most: f64, errors: impl Fn(&Block) -> Block) -> f64 {
    let whole = band + 2.0 * (DEPTH * band).sqrt();
    let windows = LEAST_WINDOWS.max((whole / (STEP * LANES as f64)).ceil() as usize);
    let step = whole / (windows * LANES - 1) as f64;
    let in_window = |window: usize| {
        let turns = from_fn(|i| {
            let phase = step * (window * LANES + i) as f64;
            let root = phase / ((DEPTH + phase).sqrt() + DEPTH.sqrt());
            (band - root * root).max(0.0) / TAU
        });
        BETWEEN_SAMPLES * largest(&errors(&turns))
    };

    // The rungs are 0, 1, 2, 4, ... windows from each end.
    let rungs = std::iter::successors(Some(0), |&rung| Some(1.max(2 * rung)));
    let ladder = rungs
        .take_while(|&rung| 2 * rung < windows)
        .flat_map(|rung| [rung, windows - 1 - rung]);
    sweep(ladder, most, in_window)
}

/// The largest error `in_window`, among the `windows` and those that close in on the highest of them,
/// with a margin for any that were not seen. It stops at one that is above `most` or is NaN.
pub(super) fn sweep(
    mut windows: impl Iterator<Item = usize>,
    most: f64,
    in_window: impl Fn(usize) -> f64,
) -> f64 {
    let mut seen: Vec<(usize, f64)> = Vec::new();
    while let Some(window) = windows.next().or_else(|| beside_the_highest(&seen)) {
        if let Err(place) = seen.binary_search_by_key(&window, |seen| seen.0) {
            let error = in_window(window);
            if error > most || error.is_nan() {
                return error;
            }
            seen.insert(place, (window, error));
        }
    }
    let between = |pair: &[(usize, f64)]| {
        let margin = match pair[1].0 - pair[0].0 {
            1 => 1.0,
            _ => BETWEEN_WINDOWS,
        };
        margin * pair[0].1.max(pair[1].1)
    };
    largest(&seen.windows(2).map(between).collect::<Vec<f64>>())
}

/// The middle of the wider gap beside the window with the largest error, if there is one. Closing the
/// other first would compare near neighbours, which differ more by chance than by the envelope.
fn beside_the_highest(seen: &[(usize, f64)]) -> Option<usize> {
    let highest = (0..seen.len()).max_by(|&i, &j| seen[i].1.total_cmp(&seen[j].1))?;
    let near = &seen[highest.saturating_sub(1)..seen.len().min(highest + 2)];
    let gaps = near.windows(2).map(|pair| (pair[0].0, pair[1].0));
    let (low, high) = gaps.max_by_key(|(low, high)| high - low)?;
    (high - low > 1).then(|| low.midpoint(high))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_finds_a_hump_anywhere_in_the_band() {
        for band in [0.5, 30.0, 1e3, 1e6] {
            for place in [0.0, 0.003, 0.37, 0.9, 1.0] {
                let width = 20.0 + 0.1 * band * f64::min(place, 1.0 - place);
                let error = |w: f64| {
                    let distance = w - place * band;
                    (-(distance / width).powi(2)).exp() * distance.cos()
                };
                let found = under_envelope(band, 2.0, |turns| turns.map(|u| error(TAU * u)));
                assert!((1.0..1.6).contains(&found), "{band} {place} {found}");
            }
        }
    }

    #[test]
    fn an_error_that_is_nan_gives_nan() {
        let errors = |turns: &Block| turns.map(|u| (u - 1.0).sqrt());
        assert!(under_envelope(100.0, f64::INFINITY, errors).is_nan());
    }
}
