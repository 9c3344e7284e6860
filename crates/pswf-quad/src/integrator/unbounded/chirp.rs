//! Whether a wave that looks steady is a chirp in the end.
//!
//! J0(k x) cos(x^2) has the frequencies k + 2 x and k - 2 x. Near 0 they pass for k, and the fade removes
//! both. But the second comes to rest at x = k / 2, and there lies a share of the integral. So a few probes
//! far out, in windows that would resolve the wave as it starts, tell whether it has sped up.

use super::super::engine::Samples;
use super::octave::Octave;
use super::scan::{PROBE, third_difference};
use crate::shared::sum::largest;

/// The places of the probes, as shares of their distance.
const PLACES: [f64; 3] = [1.0, 1.0137, 1.0319];
/// In their windows the wave that starts has the first roughness, and one that is 100 times as fast the second.
const ROUGHNESS: (f64, f64) = (1e-9, 1e-3);
/// They are as wide as a probe is this many times further in. The rounding of the phase is then still faint.
const FARTHEST: f64 = 3e10;
/// They keep within this share of the distance at which f dies, since it may die of rounding.
const ALIVE: f64 = 1.0 / 64.0;
/// Once the highest frequency has grown by the first factor, any other has passed its rest. If the crests
/// grow too it must be the second, since only the area of the waves beyond tells whether there is an integral.
const GROWTH: (f64, f64) = (4.0, 16.0);
/// Crests grow if their power is above this. The area of a chirp falls unless they do.
pub const GROWING: f64 = 0.1;

/// Three narrow probes far out.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub struct FarProbes {
    /// Each is as wide as an ordinary probe at this distance.
    width: f64,
    distance: f64,
}

impl FarProbes {
    pub const POINTS: usize = PLACES.len() * PROBE.len();

    /// Those for a wave that has this `roughness` in the probe at its `start`, and lasts to an `end`.
    /// Both of their numbers are rounded, so that the channels of an array can share them.
    pub fn new(start: f64, roughness: f64, end: f64) -> Self {
        let round = |x: f64| x.log2().round().exp2();
        let width = round(start * (ROUGHNESS.0 / roughness).cbrt());
        let distance = (FARTHEST * width).min(round(ALIVE * end));
        Self { width, distance }
    }

    pub fn distances(self) -> impl Iterator<Item = f64> {
        let probe = move |place: f64| PROBE.map(|share| place * self.distance + share * self.width);
        PLACES.into_iter().flat_map(probe)
    }

    /// Whether the `samples` there show that a `channel` has sped up. One of them may hold a step.
    pub fn are_rough(samples: Samples, channel: usize) -> bool {
        let least = ROUGHNESS.1 * largest(samples.channel(channel));
        let is_rough = |index: &usize| {
            let own = samples.slice(PROBE.len() * index..PROBE.len() * (index + 1));
            let f = own.channel(channel);
            third_difference(own.points, |i| f[i] - f[0]) > least + own.error(0)
        };
        2 * (0..PLACES.len()).filter(is_rough).count() > PLACES.len()
    }
}

/// The index of the first of some `octaves` by which a chirp is under way. Its crests follow this `power`.
pub fn under_way(octaves: &[Octave], power: f64) -> Option<usize> {
    let growth = if power > GROWING { GROWTH.1 } else { GROWTH.0 };
    let mut least = f64::INFINITY;
    octaves.iter().position(|octave| {
        let bandlimit = octave.bandlimit.filter(|&bandlimit| bandlimit > 0.0);
        least = bandlimit.map_or(least, |bandlimit| least.min(bandlimit));
        bandlimit.is_some_and(|bandlimit| bandlimit >= growth * least)
    })
}
