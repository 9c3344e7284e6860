//! Closes in on a step, a kink, a peak or a singular point, so that it can become an end.
//!
//! Each round takes equally spaced samples. The fault is within a spacing of the centre of the largest
//! fourth differences, and the next round covers that.

use std::array::from_fn;

use super::noise;
use super::samples::{Samples, index_of_largest, ulp, variation};
use super::span::Span;
use super::steps::Steps;
use crate::shared::sum::largest;

/// The samples of a round. It narrows the bracket six times.
const POINTS: usize = 20;
/// The half width of the next bracket, in spacings.
const REACH: f64 = 1.25;
/// The fourth differences of a smooth function fall 1300 times in a round, and those of a kink 6.
const SMOOTH_FALL: f64 = 300.0;
/// A bounded fault is located until this share of the allowed error lies in the bracket, and the
/// bracket is the second share of the span. No peak that is wider can then pass for a kink.
const SHARE: (f64, f64) = (1e-4, 1e-7);
/// In this round, a step stands out from all but the steepest f.
const STEP_ROUND: usize = 1;
/// A search stays within this t. What is closer to an end is left to its ladder or its seam.
const INSIDE: f64 = 0.999;

/// f is singular on one side only if its steps are this many times those on the other.
const ONE_SIDED: f64 = 1e3;

pub struct Search {
    points: [f64; POINTS],
    spacing: f64,
    /// Whether the points are neighbouring doubles.
    is_last: bool,
    round: usize,
    /// The largest difference in the first round, and in the last.
    heights: [f64; 2],
}

pub enum Progress {
    /// The fault, and how far it may be from there.
    Found(f64, f64),
    /// It looks like a step, which takes fewer values to follow. If it is none, the search goes on.
    Step(Steps, Search),
    /// f is smooth after all, with a peak or a bend of about this half width.
    Smooth {
        x: f64,
        width: f64,
    },
    Next(Search),
}

impl Search {
    /// A search between two points of a `span` that can be cut.
    pub fn new(span: &Span, [from, to]: [f64; 2]) -> Self {
        let [low, high] = [span.place(-INSIDE), span.place(INSIDE)];
        // The points are doubles at equal distances, and two lie beyond each end of the bracket.
        let reach = from.abs().max(to.abs());
        let grain = ulp(reach + POINTS as f64 * ulp(reach));
        let spacing = ((to - from) / (POINTS - 5) as f64 / grain).floor().max(1.0) * grain;
        let spacing = spacing.min((high - low) / POINTS as f64);
        let first = (from.midpoint(to) / grain).round() * grain - (POINTS / 2) as f64 * spacing;
        let first = first.min(high - POINTS as f64 * spacing).max(low);
        Self {
            points: from_fn(|j| (first + j as f64 * spacing).min(high)),
            spacing,
            is_last: spacing <= grain,
            round: 0,
            heights: [0.0; 2],
        }
    }

    pub fn points(&self) -> &[f64] {
        &self.points
    }

    /// Follows one `channel`, in which this much error is `allowed`. The `samples` are finite.
    pub fn advance(&self, span: &Span, samples: Samples, channel: usize, allowed: f64) -> Progress {
        let f = samples.channel(channel);
        let difference = |i: usize| {
            let weights = [0.0625, -0.25, 0.375, -0.25, 0.0625];
            weights
                .iter()
                .zip(&f[i..])
                .map(|(w, f)| w * f)
                .sum::<f64>()
                .abs()
        };
        let differences: [f64; POINTS - 4] = from_fn(difference);
        let peak = index_of_largest(differences) + 2;
        let height = differences[peak - 2];
        let near = (peak - 2).saturating_sub(3)..(peak + 2).min(differences.len());
        let squares = near.map(|i| {
            (
                (i + 2) as f64 - peak as f64,
                (differences[i] / height.max(f64::MIN_POSITIVE)).powi(2),
            )
        });
        let (moment, mass) = squares
            .fold((0.0, f64::MIN_POSITIVE), |(moment, mass), (at, square)| {
                (moment + at * square, mass + square)
            });
        let x = self.points[peak] + self.spacing * (moment / mass);
        let bracket = [x - REACH * self.spacing, x + REACH * self.spacing];
        if span.holds(0.0) && bracket[0] <= 0.0 && 0.0 <= bracket[1] {
            return Progress::Found(0.0, 0.0);
        }
        if self.is_last {
            return Progress::Found(self.points[last_double(f, peak)], self.spacing);
        }
        let first = if self.round == 0 {
            height
        } else {
            self.heights[0]
        };
        let measured = span.noise.at(channel, x, largest(f)) + samples.error(peak);
        let noise = 4.0 * (noise::rounding(largest(f)) + measured);
        let change = variation(f, 1.0);
        if SMOOTH_FALL * height < self.heights[1].min(change) && height > noise {
            // A fourth difference is about the change times the fourth power of spacing over width.
            let width = self.spacing * (change / height).powf(0.25);
            return Progress::Smooth { x, width };
        }
        // Round by round the heights of a logarithm scatter by less than 4, and those of a power grow.
        let is_bounded = self.round > 0 && height <= 4.0 * first;
        let is_close =
            height * self.spacing <= SHARE.0 * allowed && self.spacing <= SHARE.1 * span.length();
        if height <= noise || (is_bounded && is_close) {
            return Progress::Found(x, REACH * self.spacing);
        }
        let next = Self {
            round: self.round + 1,
            heights: [first, height],
            ..Self::new(span, bracket)
        };
        match (self.round == STEP_ROUND).then(|| Steps::among(samples, channel)) {
            Some(Some(steps)) => Progress::Step(steps, next),
            _ => Progress::Next(next),
        }
    }
}

/// Among neighbouring doubles, the singular point. If f is singular on one side only, that is the
/// last point of the other side.
fn last_double(f: &[f64], peak: usize) -> usize {
    let [left, right] = [f[peak - 1] - f[peak - 2], f[peak + 1] - f[peak + 2]].map(f64::abs);
    let [down, up] = [f[peak] - f[peak - 1], f[peak] - f[peak + 1]].map(f64::abs);
    match () {
        () if ONE_SIDED * left < right && down > right => peak - 1,
        () if ONE_SIDED * right < left && up > left => peak + 1,
        () => peak,
    }
}
