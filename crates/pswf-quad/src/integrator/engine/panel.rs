//! A span that has been sampled: its samples, and its share of the integral with the error of that.

use std::rc::Rc;

use pswf_roots::Error;
use pswf_special::Cause;
use pswf_special::internal::reserved;

use super::holes::{self, Hole};
use super::ladder::RUNGS;
use super::noise;
use super::probe::{self, Reading};
use super::record::Record;
use super::resolution::{Evidence, Part, Reader};
use super::rule::{BLOCK, GAUSS, Rule};
use super::samples::{Form, Samples};
use super::span::{Shape, Span};
use super::symptom::{self, Approach, Symptom};
use super::tail::{self, Fit};

/// An interpolant gets this many probes, each of these radians at its band limit. It has about the
/// third share of f as noise.
const PROBES: (usize, f64, f64) = (5, 6.0, 1e-13);

/// Roughness all over may be left alone, if its error is below this share of the integral of |f|.
const FAINT: f64 = 1e-2;

/// A plateau is below this share of its span. On it f stays within the second share of all its change, and
/// it is taken to reach the third number of times as far as its last sample.
const PLATEAU: (f64, f64, f64) = (1.0 / 256.0, 0.1, 8.0);

pub struct Panel {
    pub span: Span,
    /// The rule of a wave.
    wave: Option<Rc<Rule>>,
    /// The nodes, and then the witnesses in the order of x. It is empty once they were dropped.
    record: Record,
    pub parts: Vec<Part>,
    hole: Option<Hole>,
    /// What its first channel showed when it was last judged, if it had an error.
    finding: Option<Box<Finding>>,
    /// Whether any channel has a stray.
    pub has_strays: bool,
    /// Whether none has, and each is plainly smooth.
    pub is_smooth: bool,
    /// Why it is not refined, once that is known.
    pub stuck: Option<Cause>,
    /// Whether it was searched for steps.
    pub has_no_steps: bool,
    /// Whether it was searched for doubts, and had none that must be followed.
    pub is_cleared: bool,
}

/// What the samples of a channel show. It is kept so that they need not be read again.
#[allow(clippy::large_enum_variant)] // A panel keeps the whole of it in a box.
enum Finding {
    Rule(Evidence),
    Tail(Fit),
}

/// What is wrong with one channel of a panel.
#[derive(Clone, Copy, Debug)]
pub struct Diagnosis {
    pub channel: usize,
    pub symptom: Symptom,
    /// If the symptom may be that of a formula that cancels: the point, and how far from it that shows.
    pub cancels: Option<(f64, f64)>,
}

impl Panel {
    /// The panel of a `span`, in a zone of this `length`. It has laid out the `samples`, with the rule
    /// of a `wave` if it has one, and has the `known` ones too.
    pub fn new(
        mut span: Span,
        wave: Option<Rc<Rule>>,
        samples: Samples,
        known: Samples,
        length: f64,
    ) -> Result<Self, Error> {
        span.spent += samples.len();
        let mut panel = Self {
            span,
            wave,
            record: Record::default(),
            parts: reserved(samples.form.channels)?,
            hole: None,
            finding: None,
            has_strays: false,
            is_smooth: false,
            stuck: None,
            has_no_steps: false,
            is_cleared: false,
        };
        let (nodes, others) = samples.split_at(panel.nodes());
        panel.record = Record::joined(nodes, known, others)?;
        panel.judge(length)?;
        Ok(panel)
    }

    fn rule(&self) -> &Rule {
        self.wave.as_deref().unwrap_or(&GAUSS)
    }

    /// A tail has none: all its samples are witnesses.
    fn nodes(&self) -> usize {
        match self.span.shape {
            Shape::Tail { .. } => 0,
            _ => self.rule().len(),
        }
    }

    /// The samples at its nodes, and its witnesses.
    fn samples(&self) -> (Samples<'_>, Samples<'_>) {
        let samples = self.record.samples();
        samples.split_at(self.nodes().min(samples.len()))
    }

    /// All its samples, in the order of x.
    pub fn sorted(&self) -> Result<Record, Error> {
        let (nodes, witnesses) = self.samples();
        Record::sorted(witnesses, nodes)
    }

    /// The points of all its samples, in order.
    pub fn points(&self) -> Vec<f64> {
        let mut points = self.record.samples().points.to_vec();
        points.sort_by(f64::total_cmp);
        points
    }

    /// Keeps more `samples` as witnesses. It must be judged again before it is believed.
    pub fn add(&mut self, samples: Samples) -> Result<(), Error> {
        let (nodes, witnesses) = self.samples();
        (self.record, self.finding) = (Record::joined(nodes, witnesses, samples)?, None);
        self.span.spent += samples.len();
        Ok(())
    }

    pub fn bytes(&self) -> usize {
        self.record.bytes() + self.finding.as_deref().map_or(0, size_of_val)
    }

    pub fn has_samples(&self) -> bool {
        self.bytes() > 0
    }

    pub fn drop_samples(&mut self) {
        (self.record, self.finding) = (Record::default(), None);
    }

    /// Takes on a `form` with more channels, in which f is 0 here.
    pub fn widen(&mut self, form: Form) -> Result<(), Error> {
        self.parts.resize(form.channels, Part::default());
        self.record.widen(form)
    }

    fn reader(&self) -> Reader<'_> {
        let (nodes, witnesses) = self.samples();
        Reader::new(&self.span, self.rule(), nodes, witnesses)
    }

    /// Finds its parts from its samples, in a zone of this `length`.
    pub fn judge(&mut self, length: f64) -> Result<(), Error> {
        let mut parts = std::mem::take(&mut self.parts);
        let (samples, (nodes, witnesses)) = (self.record.samples(), self.samples());
        let hole = match samples.is_finite() {
            true => None,
            false => holes::find(&self.span, nodes, witnesses, length)?,
        };
        let (channels, length) = (0..samples.form.channels, self.span.map().measure());
        let (mut has_strays, mut is_smooth) = (false, hole.is_none() && nodes.len() > 0);
        let mut finding = None;
        parts.clear();
        if let Shape::Tail { side, .. } = self.span.shape {
            parts.extend(channels.map(|channel| {
                if self.span.is_muted(channel) {
                    return Part::default();
                }
                let fit = tail::fit(&self.span, side, samples, channel);
                if channel == 0 && fit.part.error > 0.0 {
                    finding = Some(Box::new(Finding::Tail(fit)));
                }
                fit.part.times(length)
            }));
        } else if hole.is_some() {
            let unknown = Part {
                error: f64::INFINITY,
                ..Part::default()
            };
            parts.resize(channels.len(), unknown);
        } else {
            let mut reader = self.reader();
            parts.extend(channels.map(|channel| {
                if self.span.is_muted(channel) {
                    return Part::default();
                }
                let mut evidence = reader.read(channel);
                if channel == 0 && evidence.part.error > 0.0 {
                    finding = Some(Box::new(Finding::Rule(evidence)));
                }
                let is_faint = !evidence.is_smooth
                    && evidence.part.error < FAINT * evidence.part.size
                    && !evidence.has_strays();
                if is_faint
                    && symptom::diagnose(&self.span, reader.values(channel), &evidence)
                        == Symptom::Spread
                {
                    evidence.spread();
                }
                has_strays |= evidence.has_strays();
                is_smooth &= evidence.is_smooth;
                evidence.part.times(length)
            }));
        }
        (self.parts, self.hole, self.has_strays) = (parts, hole, has_strays);
        (self.is_smooth, self.finding) = (is_smooth && !has_strays, finding);
        self.is_cleared = self.is_smooth;
        Ok(())
    }

    /// What is wrong with a `channel`, and the evidence if it has a rule.
    pub fn examine(&self, channel: usize) -> (Diagnosis, Option<Evidence>) {
        let plain = |symptom: Symptom, cancels| Diagnosis {
            channel,
            symptom,
            cancels,
        };
        let finding = self.finding.as_deref().filter(|_| channel == 0);
        match (self.span.shape, self.hole) {
            (_, Some(hole)) => (plain(Symptom::Hole(hole), None), None),
            (Shape::Tail { side, .. }, _) => {
                let fit = match finding {
                    Some(&Finding::Tail(fit)) => fit,
                    _ => tail::fit(&self.span, side, self.record.samples(), channel),
                };
                let cancels = fit
                    .collapse
                    .map(|distance| (self.span.bounds[side], distance));
                (plain(Symptom::Tail(fit.trend), cancels), None)
            }
            _ => {
                let mut reader = self.reader();
                let evidence = match finding {
                    Some(&Finding::Rule(evidence)) => {
                        reader.turn_to(channel);
                        evidence
                    }
                    _ => reader.read(channel),
                };
                let mut symptom = symptom::diagnose(&self.span, reader.values(channel), &evidence);
                if let (Shape::Wave { .. }, Symptom::Spread) = (self.span.shape, symptom) {
                    let mut sides = [0, 1].into_iter();
                    let singular =
                        sides.find(|&side| self.approach(side, channel) == Approach::Singular);
                    symptom = singular.map_or(symptom, Symptom::End);
                }
                (self.diagnosis(channel, symptom, &evidence), Some(evidence))
            }
        }
    }

    /// The diagnosis of a channel that has this `symptom` and `evidence`.
    pub fn diagnosis(&self, channel: usize, symptom: Symptom, evidence: &Evidence) -> Diagnosis {
        let span = &self.span;
        let cancels = match symptom {
            Symptom::End(side) if span.ends[side].has_ladder() => {
                let (end, strays) = (span.bounds[side], evidence.strays[side]);
                match self.approach(side, channel) {
                    Approach::Singular => None,
                    _ if strays.error > 0.0 => Some((end, (strays.x - end).abs())),
                    Approach::Irregular => Some((end, span.spacing() / self.nodes() as f64)),
                    Approach::Smooth => None,
                }
            }
            Symptom::Stray { x, .. } if span.holds(0.0) && x.abs() < span.spacing() => {
                Some((0.0, x.abs()))
            }
            _ => None,
        };
        Diagnosis {
            channel,
            symptom,
            cancels,
        }
    }

    /// What the ladder on one `side` shows of a `channel`.
    pub fn approach(&self, side: usize, channel: usize) -> Approach {
        let (span, witnesses) = (&self.span, self.samples().1);
        if !span.ends[side].has_ladder() {
            return Approach::Smooth;
        }
        let indices = span
            .rungs(side, self.rule())
            .filter_map(|x| witnesses.find(x));
        let mut rungs = [0.0; RUNGS];
        let count = rungs
            .iter_mut()
            .zip(indices)
            .map(|(rung, index)| *rung = witnesses.channel(channel)[index])
            .count();
        symptom::approach(span.bounds[side], &rungs[..count])
    }

    /// How far a `channel` of a plain panel is smooth around an `origin` that ladders close in on, if
    /// all that it does there is on a far smaller scale than the panel.
    pub fn plateau(&self, origin: f64, channel: usize) -> Option<f64> {
        let (samples, reach) = (self.record.samples(), PLATEAU.0 * self.span.length());
        let is_noisy = self.span.noise.grows_within(channel, [origin; 2]);
        if self.span.shape != Shape::Plain || is_noisy || !self.is_finite() {
            return None;
        }
        // Each sample, as its distance and its value.
        let pairs = samples.points.iter().zip(samples.channel(channel));
        let pairs = pairs.map(|(x, &f)| ((x - origin).abs(), f));
        let by_distance = |a: &(f64, f64), b: &(f64, f64)| a.0.total_cmp(&b.0);
        let level = pairs.clone().min_by(by_distance)?.1;
        let change = |&(_, f): &(f64, f64)| (f - level).abs();
        let most = pairs.clone().map(|pair| change(&pair)).fold(0.0, f64::max);
        let off = pairs.clone().filter(|pair| change(pair) > PLATEAU.1 * most);
        let end = off.min_by(by_distance)?.0;
        let mut near = pairs.filter(|pair| pair.0 < end);
        let (width, edge) = near.clone().max_by(by_distance)?;
        // Nothing on it may rise faster than a straight line does, as a root would.
        let is_below = |&(distance, f): &(f64, f64)| {
            (f - level).abs()
                <= PLATEAU.2 * ((edge - level).abs() * distance / width + noise::rounding(most))
        };
        let is_smooth = near.clone().count() > 2 && near.all(|pair| is_below(&pair));
        Some(PLATEAU.2 * width)
            .filter(|&width| is_smooth && width < reach && width > Span::least_length(origin))
    }

    /// Whether f is finite at all its samples.
    pub fn is_finite(&self) -> bool {
        self.record.samples().is_finite()
    }

    /// The distance from the end on one `side` within which f is not finite, or its fault may lie, and
    /// that of the next sample beyond.
    pub fn hole_at(&self, side: usize) -> (f64, f64) {
        let (witnesses, end) = (self.samples().1, self.span.bounds[side]);
        if self.is_finite() {
            return (0.0, 0.0);
        }
        let distance = |i: usize| (witnesses.points[i] - end).abs();
        let holes = (0..witnesses.len()).filter(|&i| !witnesses.at(i).all(f64::is_finite));
        let near = holes
            .map(distance)
            .filter(|&d| 2.0 * d < self.span.length());
        near.reduce(f64::max).map_or((0.0, 0.0), |hole| {
            let beyond = (0..witnesses.len()).map(distance).filter(|&d| d > hole);
            (
                hole.max(0.5 * self.span.ends[side].slack()),
                beyond.fold(self.span.length(), f64::min),
            )
        })
    }

    /// The highest angular frequency that probes find in the interpolant of a wave. A survey may have
    /// given it a far higher band limit.
    pub fn frequency(&self) -> f64 {
        let (span, nodes) = (&self.span, self.samples().0);
        if span.bandlimit == 0.0 || nodes.len() == 0 || self.hole.is_some() {
            return span.bandlimit;
        }
        let radius = (PROBES.1 / span.radians()).min(1.0 / PROBES.0 as f64);
        let read = |index: usize| {
            let (channel, centre) = (
                index / PROBES.0,
                (2 * (index % PROBES.0) + 1) as f64 / PROBES.0 as f64 - 1.0,
            );
            let size = self.parts[channel].size / span.length();
            let f = self.rule().interpolate(
                nodes.channel(channel),
                size,
                &probe::points().map(|t| centre + radius * t),
            );
            match probe::read(&f, 0.0, PROBES.2 * size, 0.0) {
                Reading::Resolved { radians, doubt } => {
                    2.0 * radians * (1.0 + doubt) / (radius * span.length())
                }
                Reading::Rough(_) => f64::INFINITY,
            }
        };
        (0..PROBES.0 * self.parts.len())
            .filter(|index| !span.is_muted(index / PROBES.0))
            .map(read)
            .fold(0.0, f64::max)
            .min(span.bandlimit)
    }

    /// Gives `take` each node of a `channel`, with its weight times f there. Their sum is its part.
    pub fn terms(&self, channel: usize, mut take: impl FnMut(f64, f64)) {
        let (span, value) = (&self.span, self.parts[channel].value);
        match (span.shape, self.hole) {
            (Shape::Tail { side, .. }, _) => {
                let centroid = tail::fit(span, side, self.record.samples(), 0).centroid;
                take(span.inward(side, centroid * span.length()), value);
            }
            (Shape::Across { pole: x, .. }, _) | (_, Some(Hole { x, .. })) => take(x, value),
            _ => {
                let mut reader = self.reader();
                reader.turn_to(channel);
                let weighted = reader.values(channel).iter().zip(self.rule().weights());
                let half = 0.5 * span.map().measure();
                for (&x, (f, w)) in self.samples().0.points.iter().zip(weighted) {
                    take(x, f * (w * half));
                }
            }
        }
    }

    /// As [`terms`](Self::terms), but if it can they are those of the midpoint rule on its interpolant,
    /// `factor` times as dense as the nodes. Their partial sums then follow the antiderivative.
    pub fn fine_terms(&self, channel: usize, factor: usize, mut take: impl FnMut(f64, f64)) {
        let (span, rule) = (&self.span, self.rule());
        if factor == 1
            || self.hole.is_some()
            || !matches!(span.shape, Shape::Plain | Shape::Wave { .. })
        {
            return self.terms(channel, take);
        }
        let (values, size) = (self.samples().0.channel(channel), self.parts[channel].size);
        let count = (factor * rule.len()).next_multiple_of(BLOCK);
        for first in (0..count).step_by(BLOCK) {
            let t = std::array::from_fn(|i| (2 * (first + i) + 1) as f64 / count as f64 - 1.0);
            for (t, f) in t
                .iter()
                .zip(rule.interpolate(values, size / span.length(), &t))
            {
                take(span.place(*t), f * span.length() / count as f64);
            }
        }
    }
}
