//! Whether the wave in which f ends has settled, and has an integral.
//!
//! The fade gives a number for sin x too. An integral exists only if the area of a half period shrinks,
//! which is the swing of the antiderivative.

use pswf_special::Cause;

use super::super::engine::Run;
use super::chirp::{FarProbes, GROWING};
use super::envelope::{Crests, FAR};
use super::octave::{Octave, STEADY};

/// A wave converges if the area of its half periods falls faster than the first power of the distance,
/// and diverges if it falls more slowly than the second. The third is clear even from the nodes alone.
const AREA_POWERS: (f64, f64, f64) = (-0.04, -0.02, -0.45);
/// The power of a chirp's area has settled if the last octave keeps the first share of it, and is below the second.
const LASTING: (f64, f64) = (0.85, -0.12);
/// An octave of fewer values than this has only a few periods.
const FEW: usize = 100;
/// Unless it is clear, the interpolant is sampled this many times as densely as the nodes. Octaves of
/// [`MANY`] values are all sampled alike, and need none of that, unless they hold a chirp.
const FINER: usize = 4;
const MANY: usize = 30_000;
/// A chirp is read on at most this share of each octave, and on at most this many values.
const WINDOW: (f64, f64) = (0.33, 2000.0);
/// Where the mean of f adds this many times the swing of the antiderivative in an octave, the swing is
/// that of the mean, and no longer that of the wave.
const MOSTLY_MEAN: f64 = 2.0;

/// A mean or an area that grows has settled once its power changes by less than this from one octave to the next.
const STEADY_GROWTH: f64 = 0.05;
/// A mean shows in the far heights if it should be this many of their standard deviations.
const VISIBLE: f64 = 3.5;
/// Crests have yet to bend if their power is above the last by this much, and by the second share of that.
const UNBENT: (f64, f64) = (0.3, 0.6);
/// A wave slows down if its frequency falls to this share in two octaves.
const SLOWER: f64 = 0.87;
/// A wave that the fade has removed has at least this many half periods within the reach.
const LEAST_PERIODS: f64 = 40.0;

/// What a scan shows of it.
#[derive(Clone, Copy)]
pub struct Wave {
    pub crests: Crests,
    /// The probes that tell whether it is a chirp, and their answer.
    pub far_probes: FarProbes,
    pub is_chirp: bool,
    /// If it is cut off at its end, its height and its mass there.
    pub cut: Option<(f64, f64)>,
}

impl Wave {
    /// Whether the crests of a `channel` fall about as fast in the last of some `octaves` as they will in the end.
    pub fn has_bent(&self, octaves: &[Octave], channel: usize) -> bool {
        let ([.., first, _, last], power) = (octaves, self.crests.power) else {
            return true;
        };
        let [near, far] = [first, last].map(|octave| octave.sums[channel].0.size);
        let most = power + UNBENT.0.max(-UNBENT.1 * power);
        near == 0.0 || 0.5 * (far / near).log2() - 1.0 <= most
    }

    /// What its cut may take from the integral beyond a `reach`: the area of half a period, and what is left of the
    /// `mean` that was extrapolated.
    pub fn lost(&self, reach: f64, mean: f64) -> f64 {
        let fall = (-1.0 - self.crests.power).max(0.0);
        self.cut.map_or(0.0, |(height, mass)| {
            height * reach / LEAST_PERIODS + mean.abs().min(mass / fall)
        })
    }

    /// Why it has no integral that can be called, whatever the `sums` of its `octaves` are extrapolated to. An
    /// error up to `allowed` does not matter.
    pub fn objection(
        &self,
        run: &Run,
        octaves: &[Octave],
        channel: usize,
        sums: &[f64],
        allowed: f64,
    ) -> Option<Cause> {
        let (power, is_chirp) = (self.crests.power, self.is_chirp);
        let ([.., first, middle, last], [.., a, b, c]) = (octaves, sums) else {
            return None;
        };
        let part = last.sums[channel].0;
        if power < -1.0 + 2.0 * AREA_POWERS.0 || part.error > part.size {
            return None;
        }
        let rough = |octave: &Octave| octave.swing(run, channel, 1, 1.0);
        let (swing, height) = rough(last);
        if (c - b).abs() > MOSTLY_MEAN * swing {
            // Its mean cannot outgrow its crests for ever.
            let growth = ((c - b) / (b - a)).log2();
            return match (-1e-3..power + 1.1).contains(&growth) {
                // A slow beat passes for a mean. It has no steady power, or else is gone from the far heights.
                true => {
                    let before = sums
                        .len()
                        .checked_sub(4)
                        .map_or(growth, |i| ((b - a) / (a - sums[i])).log2());
                    let bias = (c - b) / (last.distance * height);
                    let is_gone = growth > power + 0.9
                        && bias.abs() * (FAR as f64).sqrt() > VISIBLE
                        && self.crests.bias / bias < 0.5;
                    ((growth - before).abs() < STEADY_GROWTH && !is_gone)
                        .then_some(Cause::Divergence)
                }
                // Nor can the wave be judged yet, if its crests will far outlast the mean.
                false => (growth < 0.0
                    && power > AREA_POWERS.2
                    && last.bandlimit <= first.bandlimit.map(|first| STEADY * first))
                .then_some(if power > AREA_POWERS.1 && last.bandlimit > Some(0.0) {
                    Cause::Divergence
                } else {
                    Cause::Tail
                }),
            };
        }
        // The power of the area, with that of the height here replaced by the one that it has in the end.
        let area_power = |near: (f64, f64), far: (f64, f64), octaves: f64| match far.0 > allowed {
            true => ((far.0 / near.0) / (far.1 / near.1)).log2() / octaves + power,
            false => f64::NEG_INFINITY,
        };
        let is_clear = match is_chirp {
            true => power <= GROWING,
            false => area_power(rough(first), (swing, height), 2.0) < AREA_POWERS.2,
        };
        if is_clear {
            return None;
        }
        let swing = |octave: &Octave| match is_chirp {
            true => octave.swing(
                run,
                channel,
                FINER,
                WINDOW.0.min(WINDOW.1 / octave.spent as f64),
            ),
            false => octave.swing(run, channel, if last.spent < MANY { FINER } else { 1 }, 1.0),
        };
        let (far, late) = (swing(last), |far| area_power(swing(middle), far, 1.0));
        match area_power(swing(first), far, 2.0) {
            // The frequency of a chirp may still be on its way to a power at which the area stops falling.
            power
                if is_chirp
                    && power < AREA_POWERS.1
                    && late(far) > LASTING.1.min(LASTING.0 * power) =>
            {
                Some(Cause::Tail)
            }
            // A few periods give only a rough power.
            power
                if power < AREA_POWERS.0 && (power < 0.5 * AREA_POWERS.2 || first.spent > FEW) =>
            {
                None
            }
            power if power > AREA_POWERS.1 && (late(far) - power).abs() < STEADY_GROWTH => {
                Some(Cause::Divergence)
            }
            _ => Some(Cause::Tail),
        }
    }
}

/// Whether the frequency falls over the last of some `octaves`. A part of the wave may then come to rest further
/// on, as that of J0(100 sqrt x) sin x does.
pub fn slows_down(octaves: &[Octave]) -> bool {
    let [.., first, middle, last] = octaves else {
        return false;
    };
    let [first, middle, last] = [first, middle, last].map(|octave| octave.bandlimit.unwrap_or(0.0));
    0.0 < last && last < middle && middle < first && last < SLOWER * first
}
