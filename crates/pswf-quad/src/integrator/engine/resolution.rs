//! Is this panel resolved? The error of a rule on one channel, from its samples.
//!
//! The evidence is in the moments of its rule, and in the *misses* of its interpolant at its
//! witnesses. Evidence that noise can explain gives a random error, and such errors add as squares.
//! Any other gives an error that adds in full, with a margin for what hides between the nodes.
//!
//! A miss far above what the moments would lead one to expect is a *stray*: a sign of something that
//! the nodes do not see, and whose size is unknown.

use std::array::from_fn;

use super::map::Map;
use super::noise::{self, SPREAD, UNDERFLOW};
use super::rule::{BLOCK, CHECKED, GAUSS_NODES, MOMENTS, Rule, Sums};
use super::samples::{Samples, ulp, variation};
use super::span::{End, Shape, Span};
use crate::shared::sum::largest;

/// Where the moments fall, the error is below this many times the largest that is checked.
const SMOOTH_SAFETY: f64 = 4.0;
/// A fault shows in all moments alike. |x|^-0.9 hides about half of this times what they show.
const ROUGH_SAFETY: f64 = 120.0;
/// Roughness all over hides nothing, and its error is below this many times its size.
const SPREAD_SAFETY: f64 = 8.0;
/// A miss stands for this many times the stretch between the samples on each side of it.
const MISS_SAFETY: f64 = 2.0;
/// Noise makes an error above this many times the mean square moment once in a thousand panels.
const NOISE_SAFETY: f64 = 6.0;
/// The noise of one node is seldom above this many times what was measured there.
const ONE_NODE_SAFETY: f64 = 2.0;
/// Interpolation magnifies noise by up to this, and by the root of the number of nodes at an end.
const LEBESGUE: f64 = 4.0;
/// A stray is this many times what the moments could explain.
const STRAY: f64 = 4.0;
/// Moments that fall by more than this over three are no noise.
const LEAST_FALL: f64 = 10.0;
/// Those that fall by more than this are no fault either.
const PLAIN_FALL: f64 = 5.0;
/// Rounded nodes are corrected for, where they are off by more than this share of the span.
const LEAST_SHIFT: f64 = 4e-15;
/// If f changes by more than this share from one double to the next, that is a fault and not rounding.
const MOST_STEP: f64 = 1e-4;

/// One channel's share of the integral.
#[derive(Clone, Copy, Debug, Default)]
pub struct Part {
    pub value: f64,
    /// The integral of |f|.
    pub size: f64,
    /// The error that a finer mesh would remove.
    pub error: f64,
    /// The error from rounding and noise, which averages out.
    pub random: f64,
    /// The error from rounding that does not.
    pub rounding: f64,
    /// The errors that came with the values.
    pub given: f64,
}

impl Part {
    pub fn plus(self, other: Self) -> Self {
        Self {
            value: self.value + other.value,
            size: self.size + other.size,
            error: self.error + other.error,
            random: self.random + other.random,
            rounding: self.rounding + other.rounding,
            given: self.given + other.given,
        }
    }

    pub fn times(self, length: f64) -> Self {
        Self {
            value: self.value * length,
            size: self.size * length,
            error: self.error * length,
            random: self.random * length,
            rounding: self.rounding * length,
            given: self.given * length,
        }
    }
}

/// The strays in one part of a span.
#[derive(Clone, Copy, Debug, Default)]
pub struct Strays {
    /// Their share of the error.
    pub error: f64,
    /// The largest share of one, and its miss.
    worst: f64,
    pub miss: f64,
    /// That one, and the samples on each side of it.
    pub x: f64,
    pub between: [f64; 2],
}

/// What one channel shows. All are means over t, to be multiplied by the measure of the span's map.
#[derive(Clone, Copy)]
pub struct Evidence {
    pub part: Part,
    pub moments: [f64; MOMENTS],
    /// The noise that one sample may have.
    pub noise: f64,
    /// About how far the samples are from any function that the nodes resolve.
    pub scatter: f64,
    /// Before the first node, after the last, and among the nodes.
    pub strays: [Strays; 3],
    /// Whether most of the witnesses among the nodes are strays, as when a tone aliases.
    pub is_aliased: bool,
    /// Whether the moments fall so fast, or are so small, that f is plainly smooth at the nodes.
    pub is_smooth: bool,
    /// The miss that noise excuses, that which the moments lead one to expect, and the mean size of the values.
    excused: f64,
    expected: f64,
    size: f64,
}

impl Evidence {
    pub fn has_strays(&self) -> bool {
        self.strays.iter().any(|strays| strays.error > 0.0)
    }

    /// Drops the margin for a fault, where the roughness has proved to be all over.
    pub fn spread(&mut self) {
        let [last, checked] = [CHECKED / 2, CHECKED].map(|count| largest(&self.moments[..count]));
        let margin = error_of_moments(last, checked) - SPREAD_SAFETY * self.scatter;
        self.part.error -= margin.clamp(0.0, self.part.error);
    }
}

/// Reads the channels of one panel.
pub struct Reader<'a> {
    pub span: &'a Span,
    pub rule: &'a Rule,
    map: Map,
    nodes: Samples<'a>,
    witnesses: Samples<'a>,
    /// Where the samples really lie in [-1, 1], if rounding has moved them enough to matter.
    actual: Option<[f64; GAUSS_NODES]>,
    /// The last channel that was read, times its factor and at the true nodes, if that differs from f.
    adjusted: Option<[f64; GAUSS_NODES]>,
}

impl<'a> Reader<'a> {
    pub fn new(span: &'a Span, rule: &'a Rule, nodes: Samples<'a>, witnesses: Samples<'a>) -> Self {
        let ([a, b], map) = (span.bounds, span.map());
        let nearest = match span.shape {
            Shape::Graded { origin } => (a - origin).abs().min((b - origin).abs()),
            _ => span.length(),
        };
        let grain = ulp(span.reach().min(a.abs().min(b.abs()) + nearest));
        let moved = span.radians() == 0.0 && grain > LEAST_SHIFT * nearest;
        let actual = moved.then(|| map.locate_all(from_fn(|j| nodes.points[j])));
        Self {
            span,
            rule,
            map,
            nodes,
            witnesses,
            actual: actual.filter(|t: &[f64; GAUSS_NODES]| t.is_sorted_by(|a, b| a < b)),
            adjusted: None,
        }
    }

    fn is_straight(&self) -> bool {
        matches!(self.span.shape, Shape::Plain | Shape::Wave { .. })
    }

    /// f times this is what must be smooth in t.
    #[inline]
    fn factor(&self, x: f64) -> f64 {
        match self.span.shape {
            Shape::Across { pole, .. } => 2.0 * (x - pole) / self.span.length(),
            _ => self.map.stretch(x),
        }
    }

    /// Makes `channel` the one that [`values`](Self::values) gives.
    pub fn turn_to(&mut self, channel: usize) {
        if self.actual.is_some() || !self.is_straight() {
            let raw = self.nodes.channel(channel);
            let mut values = from_fn(|j| raw[j] * self.factor(self.nodes.points[j]));
            if let Some(actual) = &self.actual {
                self.rule.move_to_nodes(actual, &mut values);
            }
            self.adjusted = Some(values);
        }
    }

    /// The values at the nodes, for the `channel` that it has turned to.
    pub fn values(&self, channel: usize) -> &[f64] {
        match &self.adjusted {
            Some(values) => values,
            None => self.nodes.channel(channel),
        }
    }

    pub fn read(&mut self, channel: usize) -> Evidence {
        let mut evidence = self.read_nodes(channel);
        self.call_witnesses(channel, &mut evidence);
        evidence
    }

    /// The evidence of the nodes alone.
    pub fn read_nodes(&mut self, channel: usize) -> Evidence {
        self.turn_to(channel);
        let sums = self.rule.sums(self.values(channel));
        let (of_f, of_x) = (
            noise::rounding(sums.size),
            self.rounding_of_x(channel, sums.size),
        );
        let (rounding, measured) = (SPREAD * (of_f + of_x), self.measured_noise(channel));
        let root = (self.rule.len() as f64).sqrt();

        let [last, checked] = [CHECKED / 2, CHECKED].map(|count| largest(&sums.moments[..count]));
        let mut part = self.sum_up(channel, &sums, of_x);
        if checked * root <= rounding + measured && checked <= LEAST_FALL * last.max(of_f) {
            part.random = NOISE_SAFETY * root_mean_square(&sums.moments[..CHECKED], checked);
            if self.span.noise.grows_within(channel, self.span.bounds) {
                // It is nearly all at one node, and the moments are then no more than one draw of it.
                part.random = part.random.max(ONE_NODE_SAFETY / SPREAD * measured / root);
            }
        } else {
            part.error = error_of_moments(last, checked);
        }
        Evidence {
            part,
            moments: sums.moments,
            noise: rounding + measured,
            scatter: root * checked,
            strays: Default::default(),
            is_aliased: false,
            is_smooth: part.error == 0.0 || (checked > PLAIN_FALL * last && part.error < part.size),
            // Measured noise excuses no more than the panel itself shows.
            excused: LEBESGUE * root * (rounding + measured.min(checked * root)),
            expected: LEBESGUE * root * last,
            size: sums.size,
        }
    }

    /// The mean of `values` at the nodes, by the weights of the rule in x.
    fn mean_of(&self, values: &[f64]) -> f64 {
        let terms = values
            .iter()
            .zip(self.rule.weights())
            .zip(self.nodes.points);
        (terms.map(|((f, w), &x)| 0.5 * w * f * self.map.stretch(x))).sum()
    }

    /// All of a part but the errors that the evidence gives.
    fn sum_up(&self, channel: usize, sums: &Sums, of_x: f64) -> Part {
        let (mut value, mut size) = (sums.mean, sums.size);
        if let Shape::Across { .. } = self.span.shape {
            let (rule, values) = (self.rule, self.values(channel));
            let terms =
                || (0..rule.len()).map(|j| 0.5 * rule.weights()[j] / rule.nodes()[j] * values[j]);
            (value, size) = (terms().sum(), terms().map(f64::abs).sum());
        }
        let rounding = self.lasting_rounding(channel, size, of_x);
        let mut given = 0.0;
        if let Some([errors, sizes]) = self.nodes.riders() {
            (given, size) = (self.mean_of(errors), size.max(self.mean_of(sizes)));
        }
        Part {
            value,
            size,
            rounding,
            given,
            ..Part::default()
        }
    }

    /// Rounding x moves f by its slope times the spacing of the doubles. This is the mean of that.
    fn rounding_of_x(&self, channel: usize, size: f64) -> f64 {
        let (span, values, raw) = (self.span, self.values(channel), self.nodes.channel(channel));
        let grain = span.grain() / span.length();
        match span.shape {
            Shape::Graded { origin } => {
                variation(raw, ulp(origin) / self.map.measure()) + variation(values, f64::EPSILON)
            }
            // The pole itself may be a double away from where it is said to be.
            Shape::Across { .. } => (grain * largest(raw)).min(MOST_STEP * size),
            Shape::Plain => variation(values, grain).min(MOST_STEP * size),
            _ => variation(values, grain),
        }
    }

    /// The most that a typical value may be off by, beyond rounding.
    fn measured_noise(&self, channel: usize) -> f64 {
        let (noise, nodes) = (&self.span.noise, self.nodes);
        if !noise.is_measured() && !nodes.form.has_riders {
            return 0.0;
        }
        let level = noise.level(channel, largest(nodes.channel(channel)));
        let at_node = |(j, &x): (usize, &f64)| {
            let size = SPREAD * level.max(noise.likely(channel, x)) + nodes.error(j);
            size * self.factor(x).abs() * self.rule.weights()[j]
        };
        let sizes: Vec<f64> = nodes.points.iter().enumerate().map(at_node).collect();
        0.5 * nodes.len() as f64 * root_mean_square(&sizes, largest(&sizes))
    }

    /// Adds the misses that noise does not excuse to the `evidence` of the nodes.
    pub fn call_witnesses(&self, channel: usize, evidence: &mut Evidence) {
        let Evidence {
            size,
            excused,
            expected,
            ..
        } = *evidence;
        let (values, witnesses) = (self.values(channel), self.witnesses);
        let inner = self.nodes.points[0]..=self.nodes.points[self.nodes.len() - 1];
        // An interpolant that is known to be worthless is not worth its time.
        let height = (evidence.part.error > size).then(|| LEBESGUE * largest(values));
        // Misses that the moments lead one to expect are many, and only the largest of them counts.
        let is_plain = evidence.part.error > 0.0
            && !self.span.noise.is_measured()
            && !witnesses.form.has_riders;
        let (ordinary, mut most) = (
            if is_plain {
                excused.max(expected)
            } else {
                excused
            },
            0.0,
        );
        let (mut strays, mut sum) = (0, 0.0);
        for (block, points) in witnesses.points.chunks(BLOCK).enumerate() {
            // A short block is filled up with its first sample.
            let padded = |row: &[f64]| {
                let mut block = [row[0]; BLOCK];
                block[..points.len()].copy_from_slice(&row[..points.len()]);
                block
            };
            let (x, mut f) = (
                padded(points),
                padded(&witnesses.channel(channel)[block * BLOCK..]),
            );
            let t = self.map.locate_all(x);
            if !self.is_straight() {
                f = from_fn(|i| f[i] * self.factor(x[i]));
            }
            let found = match height {
                Some(height) => f.map(|f| f.max(-height).min(height)),
                None => self.rule.interpolate(values, size, &t),
            };
            let misses: [f64; BLOCK] = from_fn(|i| (f[i] - found[i]).abs());
            if misses
                .iter()
                .fold(true, |all, &miss| all & (miss <= excused))
            {
                continue;
            }
            for (i, &x) in points.iter().enumerate() {
                let (miss, index) = (misses[i], block * BLOCK + i);
                // A tone that aliases shows in the misses far more than in the moments.
                if inner.contains(&x) && miss > excused && miss.is_finite() {
                    evidence.scatter = evidence.scatter.max(miss / LEBESGUE);
                }
                if miss <= ordinary || !f[i].is_finite() {
                    most = if miss > most && miss > excused && miss <= ordinary {
                        miss
                    } else {
                        most
                    };
                    continue;
                }
                let noise = SPREAD * self.span.noise.grown(channel, x) + witnesses.error(index);
                if miss <= excused + noise * self.factor(x).abs() {
                    continue;
                }
                let between = self.neighbours(index);
                let share = (between[1] - between[0])
                    / (self.map.measure()
                        * self
                            .map
                            .stretch(between[0])
                            .min(self.map.stretch(between[1])));
                let error = MISS_SAFETY * share * miss;
                evidence.part.error += error;
                let (place, gain) = match inner.contains(&x) {
                    true => (2, 1.0),
                    false => (usize::from(x > *inner.end()), LEBESGUE),
                };
                let is_astray = |side: usize| {
                    (x - self.span.bounds[side]).abs() >= self.span.ends[side].slack()
                };
                if miss > STRAY * excused.max(gain * expected) && is_astray(0) && is_astray(1) {
                    evidence.strays[place].add(error, miss, x, between);
                    if place == 2 {
                        (strays, sum) = (strays + 1, sum + miss);
                    }
                }
            }
        }
        evidence.part.error += MISS_SAFETY * most;
        if evidence.part.error.is_nan() {
            evidence.part.error = f64::INFINITY;
        }
        if strays > 2 && self.span.radians() > 0.0 {
            let count = witnesses
                .points
                .iter()
                .filter(|x| inner.contains(x))
                .count();
            evidence.is_aliased = 4 * strays >= 3 * count;
            if evidence.is_aliased {
                evidence.part.error += MISS_SAFETY * sum / count as f64;
            }
        }
    }

    /// The nearest sample or end on each side of a witness.
    fn neighbours(&self, index: usize) -> [f64; 2] {
        let (witnesses, nodes, [a, b]) =
            (self.witnesses.points, self.nodes.points, self.span.bounds);
        let next = nodes.partition_point(|&node| node < witnesses[index]);
        let before = |points: &[f64]| points.last().copied().unwrap_or(a);
        let after = |points: &[f64]| points.first().copied().unwrap_or(b);
        [
            before(&witnesses[..index]).max(before(&nodes[..next])),
            after(&witnesses[index + 1..]).min(after(&nodes[next..])),
        ]
    }

    /// The rounding that does not average out: that of the sum; that of a wave's nodes, which is in
    /// step, as `error_model::rounding` explains; that of a pole's place; and that of a fault's.
    fn lasting_rounding(&self, channel: usize, size: f64, of_x: f64) -> f64 {
        let (span, nodes) = (self.span, self.rule.len());
        let underflow = match size < f64::MIN_POSITIVE / f64::EPSILON {
            true => UNDERFLOW.min(size) * nodes as f64,
            false => 0.0,
        };
        let in_step = match span.shape {
            Shape::Wave { .. } => {
                // Next to an end, t is far coarser than x may be.
                let at_ends = [0, nodes - 1].map(|j| self.nodes.channel(channel)[j].abs());
                of_x * (of_x / size).min(1.0).cbrt()
                    + 0.25 * f64::EPSILON * at_ends[0].max(at_ends[1])
            }
            Shape::Across { .. } => 2.0 * of_x,
            _ => 0.0,
        };
        let at_fault = |side: usize| match span.ends[side] {
            End::Found(_) | End::Bounded(_) => {
                let f = self.nodes.channel(channel)[side * (nodes - 1)];
                ulp(span.bounds[side]) / self.map.measure() * f.abs()
            }
            _ => 0.0,
        };
        2.0 * f64::EPSILON * size + underflow + in_step + at_fault(0) + at_fault(1)
    }
}

impl Strays {
    fn add(&mut self, error: f64, miss: f64, x: f64, between: [f64; 2]) {
        self.error += error;
        if error >= self.worst {
            (self.worst, self.miss, self.x, self.between) = (error, miss, x, between);
        }
    }
}

/// The error that covers a smooth f and a fault alike, from the largest of the `last` moments and of all
/// that are `checked`.
fn error_of_moments(last: f64, checked: f64) -> f64 {
    (SMOOTH_SAFETY * checked).max(ROUGH_SAFETY * last)
}

/// That of `values`, of which the `largest` is known.
fn root_mean_square(values: &[f64], largest: f64) -> f64 {
    if !(f64::MIN_POSITIVE..f64::INFINITY).contains(&largest) {
        return largest;
    }
    let scale = largest.recip();
    let squares = values.iter().map(|x| (x * scale).powi(2));
    largest * (squares.sum::<f64>() / values.len() as f64).sqrt()
}

#[cfg(test)]
mod tests {
    use super::super::rule::GAUSS;
    use super::super::samples::Form;
    use super::*;

    /// The evidence of `f` on [0, 1], with one witness at 0.5.
    fn read(f: impl Fn(f64) -> f64) -> Evidence {
        let span = Span::new([0.0, 1.0], [End::Given; 2], Shape::Plain);
        let mut points: Vec<f64> = GAUSS.nodes().iter().map(|&t| span.place(t)).collect();
        points.push(0.5);
        let values: Vec<f64> = points.iter().map(|&x| f(x)).collect();
        let form = Form {
            channels: 1,
            ..Form::default()
        };
        let (nodes, witnesses) = Samples::new(&points, &values, form).split_at(GAUSS_NODES);
        Reader::new(&span, &GAUSS, nodes, witnesses).read(0)
    }

    #[test]
    fn a_smooth_function_has_only_rounding_errors() {
        let part = read(f64::exp).part;
        assert!(part.error == 0.0 && part.random + part.rounding < 3e-15);
        assert!((part.value - 1_f64.exp_m1()).abs() <= part.rounding);
    }

    #[test]
    fn the_error_covers_a_wave_a_kink_and_a_singularity() {
        for s in (1..200).map(|k| 0.005 * f64::from(k) + 1e-4) {
            let parts = [
                read(|x| (100.0 * s * x).cos()).part,
                read(|x| (x - s).abs()).part,
                read(|x| (x - s).abs().powf(-0.5)).part,
            ];
            let exact = [
                (100.0 * s).sin() / (100.0 * s),
                0.5 - s + s * s,
                2.0 * (s.sqrt() + (1.0 - s).sqrt()),
            ];
            for (part, exact) in parts.iter().zip(exact) {
                let estimate = part.error + part.random + part.rounding;
                assert!((part.value - exact).abs() <= estimate, "{s} {part:?}");
            }
        }
    }

    #[test]
    fn a_faint_miss_at_one_witness_is_a_stray() {
        let evidence = read(|x| x.exp() + 1e-11 * f64::from(x == 0.5));
        let stray = evidence.strays[2];
        assert!(stray.x == 0.5 && (stray.miss / 1e-11 - 1.0).abs() < 1e-3);
        assert!(evidence.part.error > 0.0);
    }
}
