//! One octave of a ray: its sums with and without the fade, and the swing of its antiderivative.

use super::super::engine::{Panel, Part, Run};
use super::fade::fade;

/// A band limit that has grown by less than this from one octave to the next serves for the third.
pub const STEADY: f64 = 1.3;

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
    /// at an end does not count. Only a `window` in the middle is read, which is this share of the octave.
    pub fn swing(&self, run: &Run, channel: usize, factor: usize, window: f64) -> (f64, f64) {
        let length = window * self.distance;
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
