//! The error of a rule on one channel, from its samples.
//!
//! The evidence is in the moments of its rule, and in the *misses* of its interpolant at other
//! samples. Evidence that rounding or known noise can explain gives a random error, and such errors
//! add as squares. Any other gives an error that adds in full, with a margin for what hides between
//! the nodes.

use std::array::from_fn;

use super::rule::{CHECKED, GAUSS_NODES, MOMENTS, Rule};
use super::samples::{Samples, ulp, variation};
use super::span::{End, Shape, Span};
use crate::shared::sum::largest;

/// Where the moments fall, the error is below this many times the largest that is checked.
const SMOOTH_SAFETY: f64 = 4.0;
/// A fault shows in all moments alike. |x|^-0.9 hides about half of this times what they show.
const ROUGH_SAFETY: f64 = 120.0;
/// Noise makes an error above this many times the mean square moment once in a thousand panels.
const NOISE_SAFETY: f64 = 6.0;
/// Rounding x, and what f does with it, gives up to this many times the noise of one rounding.
const ROUNDINGS: f64 = 8.0;
/// Interpolation magnifies noise by up to this, or by the root of the number of nodes at an end.
const LEBESGUE: f64 = 4.0;
/// Moments that fall by more than this over three are no noise.
const LEAST_FALL: f64 = 10.0;
/// Rounded nodes are corrected for, where they are off by more than this share of the span.
const LEAST_SHIFT: f64 = 4e-15;
/// The spacing of the subnormal doubles, and the few times that a term is rounded to it.
const UNDERFLOW: f64 = f64::from_bits(8);
/// If f changes by more than this share from one double to the next, that is a fault and not rounding.
const MOST_STEP: f64 = 1e-4;

/// One channel's share of the integral.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Part {
    pub value: f64,
    /// The integral of |f|.
    pub size: f64,
    /// The error that a finer mesh would remove.
    pub error: f64,
    /// The error from rounding and noise, which averages out.
    pub random: f64,
    /// The error from rounding that does not.
    pub rounding: f64,
}

impl Part {
    pub fn times(self, length: f64) -> Self {
        Self {
            value: self.value * length,
            size: self.size * length,
            error: self.error * length,
            random: self.random * length,
            rounding: self.rounding * length,
        }
    }
}

/// A sample that the interpolant must pass through.
#[derive(Clone, Copy)]
pub(super) struct Check {
    pub x: f64,
    /// The share of the span for which it stands.
    pub share: f64,
    pub source: Source,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Source {
    /// A spot check, by its index among the samples.
    Spot(usize),
    /// A seam or a rung, by its side and that index.
    End(usize, usize),
    /// A witness, by its index in the span.
    Witness(usize),
}

/// What one channel shows. All are means over the span.
pub(super) struct Evidence {
    pub part: Part,
    pub moments: [f64; MOMENTS],
    /// The noise that one sample may have.
    pub noise: f64,

    /// The size of the miss at each check, or 0 if noise explains it.
    pub misses: Vec<f64>,
}

/// Reads the channels of one panel.
pub(super) struct Reader<'a> {
    span: &'a Span,
    rule: &'a Rule,
    samples: Samples<'a>,
    checks: &'a [Check],
    /// Where the samples really lie in [-1, 1], if rounding has moved them enough to matter.
    actual: Option<[f64; GAUSS_NODES]>,
    /// The last channel that was read, times dx / dt and at the true nodes, if that differs from f.
    adjusted: Option<[f64; GAUSS_NODES]>,
}

impl<'a> Reader<'a> {
    pub fn new(span: &'a Span, rule: &'a Rule, samples: Samples<'a>, checks: &'a [Check]) -> Self {
        let nearest = match span.shape {
            Shape::Graded { origin } => (span.bounds[0] - origin)
                .abs()
                .min((span.bounds[1] - origin).abs()),
            _ => span.length(),
        };
        let grain = ulp(span
            .reach()
            .min(span.bounds[0].abs().min(span.bounds[1].abs()) + nearest));
        let moved = span.radians() == 0.0 && grain > LEAST_SHIFT * nearest;
        let actual = moved.then(|| from_fn(|j| span.locate(samples.points[j])));
        Self {
            span,
            rule,
            samples,
            checks,
            actual: actual.filter(|t: &[f64; GAUSS_NODES]| t.is_sorted_by(|a, b| a < b)),
            adjusted: None,
        }
    }

    /// The values at the nodes, for the `channel` that was read last.
    pub fn values(&self, channel: usize) -> &[f64] {
        match &self.adjusted {
            Some(values) => values,
            None => &self.samples.channel(channel)[..self.rule.len()],
        }
    }

    pub fn read(&mut self, channel: usize) -> Evidence {
        self.adjust(channel);
        let (span, sums) = (self.span, self.rule.sums(self.values(channel)));
        let of_x = self.rounding_of_x(channel, sums.size);
        let of_f = f64::EPSILON * sums.size + UNDERFLOW;
        let noise = ROUNDINGS * (of_f + of_x + span.noise(channel));
        // The largest moment that noise can explain.
        let explained = noise / (self.rule.len() as f64).sqrt() + self.blur();

        let [last, checked] = [CHECKED / 2, CHECKED].map(|count| largest(&sums.moments[..count]));
        let (inside, random) = match checked <= explained && checked <= LEAST_FALL * last.max(of_f)
        {
            true => (
                0.0,
                NOISE_SAFETY * root_mean_square(&sums.moments[..CHECKED], checked),
            ),
            false => ((SMOOTH_SAFETY * checked).max(ROUGH_SAFETY * last), 0.0),
        };
        let misses = self.misses(channel, explained, of_f);
        let outside = misses
            .iter()
            .zip(self.checks)
            .map(|(miss, check)| miss * check.share);
        let error = inside + outside.sum::<f64>();
        let part = Part {
            value: sums.mean,
            size: sums.size,
            error: if error.is_nan() { f64::INFINITY } else { error },
            random,
            rounding: self.lasting_rounding(channel, sums.size, of_x),
        };
        Evidence {
            part,
            moments: sums.moments,
            noise,
            misses,
        }
    }

    fn adjust(&mut self, channel: usize) {
        if self.actual.is_some() || matches!(self.span.shape, Shape::Graded { .. }) {
            let raw = self.samples.channel(channel);
            let mut values = from_fn(|j| raw[j] * self.span.stretch(self.samples.points[j]));
            if let Some(actual) = &self.actual {
                self.rule.move_to_nodes(actual, &mut values);
            }
            self.adjusted = Some(values);
        }
    }

    /// Rounding x moves f by its slope times the spacing of the doubles. This is the mean of that.
    fn rounding_of_x(&self, channel: usize, size: f64) -> f64 {
        let (span, values) = (self.span, self.values(channel));
        match span.shape {
            Shape::Graded { origin } => {
                let raw = &self.samples.channel(channel)[..values.len()];
                variation(raw, ulp(origin) / span.length()) + variation(values, f64::EPSILON)
            }
            Shape::Plain => variation(values, span.grain() / span.length()).min(MOST_STEP * size),
            _ => variation(values, span.grain() / span.length()),
        }
    }

    /// What the noise at a blurred end adds to a moment. Most is at the first node.
    fn blur(&self) -> f64 {
        let gap = 0.5 + 0.5 * self.rule.nodes()[0];
        let at_end = |end: &End| match end {
            End::Blurred(blur) => {
                blur.noise * (blur.distance / (gap * self.span.length())).powf(blur.power)
            }
            _ => 0.0,
        };
        ROUNDINGS * gap * self.span.ends.iter().map(at_end).sum::<f64>()
    }

    /// The miss at each check, where noise has `explained` moments and f is rounded by `of_f`.
    fn misses(&self, channel: usize, explained: f64, of_f: f64) -> Vec<f64> {
        let (span, raw) = (self.span, self.samples.channel(channel));
        let (root, mut rung) = ((self.rule.len() as f64).sqrt(), None);
        let miss = |check: &Check| {
            // A rung that is as good as level with the one before has nothing to add to it.
            if let Source::End(side, index) = check.source
                && let Some((other, f)) = rung.replace((side, raw[index]))
                && other == side
                && (raw[index] - f).abs() * check.share <= of_f
            {
                return 0.0;
            }
            let (f, gain) = match check.source {
                Source::Spot(index) => (raw[index], LEBESGUE),
                Source::End(_, index) => (raw[index], LEBESGUE * root),
                Source::Witness(index) => (span.witnesses[index].values[channel], LEBESGUE * root),
            };
            let expected = self
                .rule
                .interpolate(self.values(channel), span.locate(check.x));
            let size = (f * span.stretch(check.x) - expected).abs();
            if size <= gain * explained * root {
                0.0
            } else {
                size
            }
        };
        self.checks.iter().map(miss).collect()
    }

    /// The rounding that does not average out: that of the sum; that of a wave's nodes, which is in
    /// step, as `error_model::rounding` explains; and that of a fault's place.
    fn lasting_rounding(&self, channel: usize, size: f64, of_x: f64) -> f64 {
        let (span, nodes) = (self.span, self.rule.len());
        let of_sum = 2.0 * f64::EPSILON * size + UNDERFLOW.min(size) * nodes as f64;
        let in_step = match span.shape {
            Shape::Wave { .. } => of_x * (of_x / size).min(1.0).cbrt(),
            _ => 0.0,
        };
        let at_fault = |side: usize| match span.ends[side] {
            End::Found | End::Bounded => {
                let f = self.samples.channel(channel)[side * (nodes - 1)];
                ulp(span.bounds[side]) / span.length() * f.abs()
            }
            _ => 0.0,
        };
        of_sum + in_step + at_fault(0) + at_fault(1)
    }
}

/// That of `values`, of which the `largest` is known.
fn root_mean_square(values: &[f64], largest: f64) -> f64 {
    let squares = values
        .iter()
        .map(|x| (x / largest.max(f64::MIN_POSITIVE)).powi(2));
    largest.max(f64::MIN_POSITIVE) * (squares.sum::<f64>() / values.len() as f64).sqrt()
}
