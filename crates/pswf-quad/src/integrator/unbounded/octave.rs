//! One octave of a ray: its sums with and without the fade, and whether its waves have an integral.
//!
//! The fade gives a number for sin x too. An integral exists only if the area of a half period shrinks,
//! which is the swing of the antiderivative.

use pswf_special::Cause;

use super::super::engine::{Panel, Part, Run};
use super::fade::fade;

/// A band limit that has grown by less than this from one octave to the next serves for the third.
pub const STEADY: f64 = 1.3;
/// A wave converges if the area of its half periods falls faster than the first power of the distance,
/// and diverges if it falls more slowly than the second. The third is clear even from the nodes alone.
const AREA_POWERS: (f64, f64, f64) = (-0.04, -0.02, -0.45);
/// The area of a chirp falls, unless its crests grow faster than this power.
pub const GROWING: f64 = 0.1;
/// The power of a chirp's area has settled if the last octave keeps this share of it.
const LASTING: f64 = 0.85;
/// An octave of fewer values than this has only a few periods.
const FEW: usize = 100;
/// Unless it is clear, the interpolant is sampled this many times as densely as the nodes. Octaves of
/// [`MANY`] values are all sampled alike, and need none of that, unless they hold a chirp. Then a stretch of
/// about [`WINDOW`] values in their middle serves.
const FINER: usize = 4;
const MANY: usize = 30_000;
const WINDOW: f64 = 4000.0;
/// Where the mean of f adds this many times the swing of the antiderivative in an octave, the swing is
/// that of the mean, and no longer that of the wave.
const MOSTLY_MEAN: f64 = 2.0;

/// A stretch from one distance to twice that.
pub struct Octave {
    pub zone: u32,
    /// From its near end to its far end.
    pub bounds: [f64; 2],
    pub distance: f64,
    /// The values that its panels had taken when they were last read.
    pub spent: usize,
    /// For each channel: its part, and its integral with the fade.
    pub sums: Vec<(Part, f64)>,
    /// The highest angular frequency in it, once that was asked for.
    pub bandlimit: Option<f64>,
}

/// Why a wave whose crests follow this `power`, and that may be a chirp, has no integral that can be called, whatever its `sums`
/// are extrapolated to. An error up to `allowed` does not matter.
pub fn objection(
    run: &Run,
    octaves: &[Octave],
    channel: usize,
    (power, is_chirp): (f64, bool),
    sums: &[f64],
    allowed: f64,
) -> Option<Cause> {
    let ([.., first, middle, last], [.., a, b, c]) = (octaves, sums) else {
        return None;
    };
    let part = last.sums[channel].0;
    if power < -1.0 + 2.0 * AREA_POWERS.0 || part.error > part.size {
        return None;
    }
    if (c - b).abs() > MOSTLY_MEAN * last.swing(run, channel, 1).0 {
        // Its mean cannot outgrow its crests for ever.
        let growth = ((c - b) / (b - a)).log2();
        return match (-1e-3..power + 1.1).contains(&growth) {
            true => Some(Cause::Divergence),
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
    let rough = |octave: &Octave| octave.swing(run, channel, 1);
    let is_clear = match is_chirp {
        true => power <= GROWING,
        false => area_power(rough(first), rough(last), 2.0) < AREA_POWERS.2,
    };
    if is_clear {
        return None;
    }
    let factor = if last.spent < MANY || is_chirp {
        FINER
    } else {
        1
    };
    let swing = |octave: &Octave| octave.swing(run, channel, factor);
    let far = swing(last);
    match area_power(swing(first), far, 2.0) {
        // The frequency of a chirp may still be on its way to a power at which the area stops falling.
        power
            if is_chirp
                && power < AREA_POWERS.1
                && area_power(swing(middle), far, 1.0) > LASTING * power =>
        {
            Some(Cause::Tail)
        }
        // A few periods give only a rough power.
        power if power < AREA_POWERS.0 && (power < 0.5 * AREA_POWERS.2 || first.spent > FEW) => {
            None
        }
        power if power > AREA_POWERS.1 => Some(Cause::Divergence),
        _ => Some(Cause::Tail),
    }
}

impl Octave {
    /// Brings its sums up to date.
    pub fn read(&mut self, run: &Run) {
        let channels = run.form().channels;
        let spent = self.panels(run).map(|panel| panel.span.spent).sum();
        if spent == self.spent && self.sums.len() == channels {
            return;
        }
        let (mut sums, [near, far]) = (vec![(Part::default(), 0.0); channels], self.bounds);
        for panel in self.panels(run) {
            let mut fades = Vec::new();
            for (channel, (whole, faded)) in sums.iter_mut().enumerate() {
                let mut node = 0;
                panel.terms(channel, |x, term| {
                    fades.extend((channel == 0).then(|| fade((x - near) / (far - near))));
                    (*faded, node) = (*faded + fades[node] * term, node + 1);
                });
                *whole = whole.plus(panel.parts[channel]);
            }
        }
        (self.spent, self.sums) = (spent, sums);
    }

    pub fn panels<'a>(&self, run: &'a Run) -> impl Iterator<Item = &'a Panel> + use<'a> {
        let zone = self.zone;
        run.panels()
            .iter()
            .filter(move |panel| panel.span.zone == zone)
    }

    /// The standard deviation of the antiderivative of a `channel`, and the root mean square of f, from terms
    /// `factor` times as dense as the nodes. The slope of the fade weights them, so that part of a period
    /// at an end does not count.
    fn swing(&self, run: &Run, channel: usize, factor: usize) -> (f64, f64) {
        let length = match factor > 1 && self.spent >= MANY {
            true => self.distance * WINDOW / self.spent as f64,
            false => self.distance,
        };
        let low = self.bounds[0].midpoint(self.bounds[1]) - 0.5 * length;
        let overlaps =
            |panel: &&Panel| panel.span.bounds[0] < low + length && low < panel.span.bounds[1];
        let mut panels: Vec<&Panel> = self.panels(run).filter(overlaps).collect();
        panels.sort_by(|a, b| a.span.bounds[0].total_cmp(&b.span.bounds[0]));
        let unit = self.sums[channel].0.size.max(f64::MIN_POSITIVE);
        let (mut integral, mut before, mut moments) = (0.0, (0.0, 1.0), [0.0; 3]);
        for panel in panels {
            panel.fine_terms(channel, factor, |x, term| {
                let share = (x - low) / length;
                if !(0.0..=1.0).contains(&share) {
                    return;
                }
                let fade = fade(share);
                let (weight, f) = (
                    before.1 - fade,
                    term / unit / (share - before.0).max(f64::EPSILON),
                );
                let terms = [integral, integral * integral, f * f];
                moments = [0, 1, 2].map(|i| moments[i] + weight * terms[i]);
                (integral, before) = (integral + term / unit, (share, fade));
            });
        }
        let deviation = (moments[1] - moments[0] * moments[0]).max(0.0).sqrt();
        (unit * deviation, unit / length * moments[2].sqrt())
    }
}
