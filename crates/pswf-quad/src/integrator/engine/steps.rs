//! Finds the steps among some samples, and closes in on all of them at once.
//!
//! A step is a jump between two neighbours that is far steeper than f on each side. Each round divides
//! its bracket into equal parts. A step keeps its height, while the changes beside it shrink.

use std::array::from_fn;

use super::noise;
use super::samples::{Samples, index_of_largest, ulp};
use super::span::Span;

/// The parts of a bracket.
const PARTS: usize = 8;
/// A jump is this many times as steep as f somewhere within [`REACH`] samples on each side.
const STEEPER: f64 = 16.0;
const REACH: usize = 3;
/// Between them the jumps hold this share of all the changes. Those of a sawtooth hold a half.
const LEAST_SHARE: f64 = 0.3;
/// A step's height stays within this factor of what the first round found.
const STEADY: f64 = 2.0;
/// In a round, a typical change beside a step falls by [`PARTS`], and surely by this.
const LEAST_FALL: f64 = 3.0;
/// Near 0 the doubles never run out, and a bracket ends at this share of the span.
const NARROWEST: f64 = 1e-20;

#[derive(Clone, Copy)]
struct Bracket {
    x: [f64; 2],
    f: [f64; 2],
    /// The height of the step, once a round has measured it.
    height: Option<f64>,
    /// A typical change beside it, in the last round.
    beside: f64,
}

pub struct Steps {
    open: Vec<Bracket>,
    /// Each place, and how far the step may be from it.
    found: Vec<(f64, f64)>,
}

impl Steps {
    /// The jumps in one channel of some `samples`, which are in order.
    pub fn among(samples: Samples, channel: usize) -> Option<Self> {
        let (x, f) = (samples.points, samples.channel(channel));
        let gaps: Vec<usize> = (1..x.len()).filter(|&i| x[i - 1] < x[i]).collect();
        let change = |i: usize| (0.5 * f[i] - 0.5 * f[i - 1]).abs();
        let slopes: Vec<f64> = gaps
            .iter()
            .map(|&i| change(i) / (x[i] - x[i - 1]))
            .collect();
        let is_jump = |&k: &usize| {
            let is_flat = |near: &[f64]| near.iter().any(|slope| STEEPER * slope < slopes[k]);
            is_flat(&slopes[k.saturating_sub(REACH)..k])
                && is_flat(&slopes[k + 1..(k + 1 + REACH).min(slopes.len())])
                && change(gaps[k]) > noise::SPREAD * noise::rounding(f[gaps[k]].abs())
        };
        let jumps: Vec<usize> = (0..gaps.len()).filter(is_jump).map(|k| gaps[k]).collect();
        let sum = |gaps: &[usize]| gaps.iter().map(|&i| change(i)).sum::<f64>();
        let bracket = |&i: &usize| Bracket {
            x: [x[i - 1], x[i]],
            f: [f[i - 1], f[i]],
            height: None,
            beside: change(i) * (2.0 * LEAST_FALL / STEEPER),
        };
        (sum(&jumps) > LEAST_SHARE * sum(&gaps)).then(|| Self {
            open: jumps.iter().map(bracket).collect(),
            found: Vec::new(),
        })
    }

    pub fn points(&self) -> impl Iterator<Item = f64> + '_ {
        self.open.iter().flat_map(|bracket| {
            let [from, to] = bracket.x;
            (1..PARTS).map(move |k| from + (to - from) * (k as f64 / PARTS as f64))
        })
    }

    /// Reads one channel of the samples at those points. It gives the steps, once all are located.
    pub fn advance(
        mut self,
        span: &Span,
        samples: Samples,
        channel: usize,
    ) -> Result<Vec<(f64, f64)>, Self> {
        let rounds = samples
            .points
            .chunks(PARTS - 1)
            .zip(samples.channel(channel).chunks(PARTS - 1));
        for (bracket, (x, f)) in std::mem::take(&mut self.open).into_iter().zip(rounds) {
            let Some(next) = bracket.narrowed(x, f) else {
                continue;
            };
            let ([from, to], width) = (next.x, next.x[1] - next.x[0]);
            if from <= 0.0 && 0.0 <= to && span.holds(0.0) && bracket.height.is_some() {
                self.found.push((0.0, 0.0));
            } else if width <= ulp(from).max(ulp(to)).max(NARROWEST * span.length()) {
                self.found.push((from, width));
            } else {
                self.open.push(next);
            }
        }
        if !self.open.is_empty() {
            return Err(self);
        }
        self.found.sort_by(|a, b| a.0.total_cmp(&b.0));
        Ok(self.found)
    }
}

impl Bracket {
    /// The part with the step, from the values `f` at the inner points `x`, unless there is none.
    fn narrowed(&self, x: &[f64], f: &[f64]) -> Option<Self> {
        let with_ends = |ends: [f64; 2], inner: &[f64]| -> [f64; PARTS + 1] {
            from_fn(|k| *inner.get(k.wrapping_sub(1)).unwrap_or(&ends[k / PARTS]))
        };
        let (x, f) = (with_ends(self.x, x), with_ends(self.f, f));
        let mut changes: [f64; PARTS] = from_fn(|k| (f[k + 1] - f[k]).abs());
        let part = index_of_largest(changes);
        let height = changes[part];
        changes.sort_unstable_by(f64::total_cmp);
        let (beside, first) = (changes[PARTS / 2 - 1], self.height.unwrap_or(height));
        let is_steady = first <= STEADY * height && height <= STEADY * first;
        // Beside noise, the changes stop falling.
        let is_alone = LEAST_FALL * beside <= self.beside || STEEPER.powi(2) * beside < height;
        (is_steady && is_alone).then_some(Self {
            x: [x[part], x[part + 1]],
            f: [f[part], f[part + 1]],
            height: Some(first),
            beside,
        })
    }
}
