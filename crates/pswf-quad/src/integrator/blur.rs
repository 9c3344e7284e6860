//! Whether f loses its digits towards an end, as (1 - cos x) / x^2 does towards 0.
//!
//! Such an f is 0, or wild, on the last rungs of a ladder, and so is one with a step or a peak
//! there. What tells them apart is further out: a faint noise that grows towards the end. Probes
//! at ever smaller distances look for it. Noise that stays level, as that of exp(x) - 1 or of a large
//! phase does, is no blur, however small f becomes beside it.

use super::panel::Panel;
use super::probe::{self, Reading};
use super::samples::{divided_difference, ulp};
use super::span::{Blur, Span};
use crate::shared::sum::largest;

/// The distance of the first probe, as a share of the span. It is no round number, at which a fault may lie.
const FIRST: f64 = 1.0 / 1063.0;
/// Each is this many times closer than the last.
const RATIO: f64 = 64.0;
const MOST_PROBES: usize = 4;
/// The half width of a probe, as a share of its distance.
const WIDTH: f64 = 1.0 / 256.0;
/// Roughness above this share of f is a fault or a fast wave, and no rounding.
const FAINT: f64 = 1e-3;
/// So is roughness of which one half of the probe has less than this share.
const ONE_SIDED: f64 = 1e-3;
/// Noise grows if it is this many times that of the last probe, in size and as a share of f.
const LEAST_GROWTH: (f64, f64) = (4.0, 10.0);
/// Or if it is this many times the panel's moments, and the rounding of f.
const OVER_MOMENTS: f64 = 100.0;
/// Noise below this share of f may be that of a large phase, and the probes go on. From so little, not
/// even a fifth power grows to be more than faint at the next.
const QUIET: f64 = 1e-12;
/// Where one probe is all that there is, noise is taken to grow by this power.
const USUAL_POWER: f64 = 2.0;
/// f is believed as far as its noise is below this share of it.
const CLEAN: f64 = 1e-5;

pub(super) struct Check {
    pub side: usize,
    round: usize,
    /// The noise at the last probe, and the size of f there.
    last: Option<(f64, f64)>,
}

pub(super) enum Verdict {
    Open(Check),
    Blurred(Blur),
    Sharp,
}

impl Check {
    pub fn new(side: usize) -> Self {
        Self {
            side,
            round: 0,
            last: None,
        }
    }

    fn distance(&self, span: &Span) -> f64 {
        span.length() * FIRST / RATIO.powi(self.round as i32)
    }

    /// The spacing of the doubles, over the width of the probe.
    fn grain(&self, span: &Span) -> f64 {
        let distance = self.distance(span);
        ulp(span.inward(self.side, distance)) / (2.0 * WIDTH * distance)
    }

    /// Whether the doubles are fine enough for its next probe.
    pub fn fits(&self, span: &Span) -> bool {
        self.round < MOST_PROBES && self.grain(span) < FAINT / RATIO
    }

    pub fn points(&self, span: &Span) -> [f64; probe::POINTS] {
        probe::points().map(|t| span.inward(self.side, self.distance(span) * (1.0 + WIDTH * t)))
    }

    /// Reads the `values` at those points, in the worst channel of the `panel`.
    pub fn advance(self, panel: &Panel, values: &[f64]) -> Verdict {
        let span = &panel.span;
        let (size, distance) = (largest(values), self.distance(span));
        let noise = match size
            .is_finite()
            .then(|| probe::read(values, self.grain(span), 0.0, 0.0))
        {
            Some(Reading::Rough(noise)) if noise < FAINT * size && is_even(values, noise) => {
                Some(noise)
            }
            _ => None,
        };
        let blurred = |noise: f64, size: f64, distance: f64, power: f64| {
            let clean = distance * (noise / (CLEAN * size)).powf(power.recip());
            Verdict::Blurred(Blur {
                noise,
                distance,
                power,
                clean,
            })
        };
        let mean = panel.parts[panel.worst].size / span.length();
        let is_loud = |noise: f64, size: f64| noise > QUIET * size.max(mean);
        let growth =
            |(last, last_size): (f64, f64), noise: f64| (noise / size) / (last / last_size);
        // Only the first probe is near enough to the nodes for their moments to say that f is clean.
        let stands_out = |noise: f64| {
            noise > OVER_MOMENTS * panel.moments.max(0.5 * f64::EPSILON * size)
                && (self.round == 0 || is_loud(noise, size))
        };
        match (self.last, noise) {
            (None, Some(noise)) if stands_out(noise) => blurred(noise, size, distance, USUAL_POWER),
            (Some(last), Some(noise))
                if !(noise > LEAST_GROWTH.0 * last.0 && growth(last, noise) > LEAST_GROWTH.1) =>
            {
                Verdict::Sharp
            }
            (Some(last), Some(noise)) if is_loud(noise, size) => {
                // Terms that cancel lose at least a first power, so less is the scatter of a probe.
                let power = growth(last, noise).log(RATIO).max(1.0);
                blurred(noise, size, distance, power)
            }
            // By now the noise has swamped f.
            (Some((last, size)), None) if is_loud(last, size) => {
                blurred(last, size, RATIO * distance, USUAL_POWER)
            }
            _ => {
                let next = Self {
                    round: self.round + 1,
                    last: noise.map(|noise| (noise, size)),
                    ..self
                };
                if next.fits(span) {
                    Verdict::Open(next)
                } else {
                    Verdict::Sharp
                }
            }
        }
    }
}

/// Whether each half of a probe has its share of the `noise`, as its highest divided difference shows.
fn is_even(values: &[f64], noise: f64) -> bool {
    const HALF: usize = probe::POINTS / 2;
    let points = probe::points();
    let mut halves = points.as_chunks::<HALF>().0.iter().zip(values.chunks(HALF));
    halves.all(|(t, f)| {
        let (weights, gain) = divided_difference(t);
        let difference: f64 = weights.iter().zip(f).map(|(w, f)| w * f).sum();
        difference.abs() > ONE_SIDED * noise * gain
    })
}
