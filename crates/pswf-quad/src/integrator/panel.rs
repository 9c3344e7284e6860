//! A span that has been sampled: its share of the integral, its error, and what is wrong with it.

use pswf_roots::Error;
use pswf_special::Cause;
use pswf_special::internal::reserved;

use super::evidence::{Check, Evidence, Part, Reader, Source};

use super::rule::CHECKED;
use super::samples::{Samples, index_of_largest};
use super::span::{End, Layout, Shape, Span, Witness};
use super::symptom::{self, Approach, Symptom};
use super::tail;
use crate::shared::sum::largest;

/// The central spot check stands for this many nodes, since a singularity hides most of itself.
const CENTRAL_NODES: f64 = 16.0;
/// This near to an end, as a share of the length, a formula may give 0 / 0.
const NEAR_END: f64 = 1e-7;

pub(super) struct Panel {
    pub span: Span,
    pub parts: Box<[Part]>,
    /// What is wrong, in the `worst` channel.
    pub symptom: Symptom,
    pub worst: usize,
    /// What the ladder shows, at each end.
    pub approach: [Approach; 2],
    /// The size of the moments.
    pub moments: f64,
    /// Why it is not refined, once that is known.
    pub stuck: Option<Cause>,
    /// If the mesh keeps them: each node, with its weight times each channel there.
    pub terms: Vec<f64>,
}

/// What a panel needs to know of the whole.
pub(super) struct Setting<'a> {
    /// The error that each channel is allowed, or nothing at first.
    pub allowed: &'a [f64],
    /// b - a.
    pub length: f64,
    pub keeps_terms: bool,
}

impl Setting<'_> {
    /// The channel that is furthest from its goal.
    fn worst(&self, parts: &[Part]) -> usize {
        let scale = |channel: usize| self.allowed.get(channel).unwrap_or(&parts[channel].size);
        let shares = parts.iter().enumerate();
        index_of_largest(shares.map(|(i, part)| part.error / scale(i).max(f64::MIN_POSITIVE)))
    }
}

impl Panel {
    /// The panel of a `span`, from the samples that it laid out.
    pub fn new(
        mut span: Span,
        layout: Option<&Layout>,
        samples: Samples,
        setting: &Setting,
    ) -> Result<Self, Error> {
        span.spent += samples.points.len();
        match (layout, span.shape) {
            (Some(layout), _) => Self::of_rule(span, layout, samples, setting),
            (None, Shape::Tail { side, .. }) => Self::of_tail(span, side, samples, setting),
            (None, _) => unreachable!("only a tail has no rule"),
        }
    }

    fn of_rule(
        mut span: Span,
        layout: &Layout,
        samples: Samples,
        setting: &Setting,
    ) -> Result<Self, Error> {
        let (rule, at_nodes) = (&*layout.rule, samples.split_at(layout.rule.len()).0);
        if let Some(index) = at_nodes.lone_fault()? {
            return Self::of_pole(span, samples, index);
        }
        let checks = checks(&span, layout, samples, setting.length)?;
        let mut reader = Reader::new(&span, rule, samples, &checks);
        let mut terms = Vec::new();
        let (mut parts, mut last) = (Vec::with_capacity(samples.channels), None);
        if setting.keeps_terms {
            terms = reserved(rule.len() * (1 + samples.channels))?;
            terms.extend(at_nodes.points);
        }
        for channel in 0..samples.channels {
            let evidence = reader.read(channel);
            parts.push(evidence.part.times(span.length()));
            if setting.keeps_terms {
                let weighted = reader.values(channel).iter().zip(rule.weights());
                terms.extend(weighted.map(|(f, w)| f * (0.5 * w * span.length())));
            }
            last = Some(evidence);
        }
        let worst = setting.worst(&parts);
        let (mut symptom, mut approach, mut moments) = (Symptom::None, [Approach::Smooth; 2], 0.0);
        if let Some(last) = last.filter(|_| parts[worst].error > 0.0) {
            let evidence = if worst + 1 == parts.len() {
                last
            } else {
                reader.read(worst)
            };
            let values = reader.values(worst);
            approach = [0, 1].map(|side| {
                symptom::approach(
                    span.bounds[side],
                    layout.at_end(side, samples.channel(worst)),
                )
            });
            moments = largest(&evidence.moments[..CHECKED]);
            symptom = symptom::diagnose(&span, rule, values, &checks, &evidence);
            if let (Shape::Wave { .. }, Symptom::Spread, Some(side)) = (
                span.shape,
                symptom,
                approach.iter().position(|&end| end == Approach::Singular),
            ) {
                symptom = Symptom::End(side);
            }
            span.witnesses = witnesses(&span, symptom, samples, &checks, &evidence);
        }
        Ok(Self {
            span,
            parts: parts.into(),
            symptom,
            worst,
            approach,
            moments,
            stuck: None,
            terms,
        })
    }

    /// A node has landed on a point where f is infinite.
    fn of_pole(span: Span, samples: Samples, index: usize) -> Result<Self, Error> {
        if samples.at(index).any(f64::is_nan) {
            return Err(samples.refusal(index));
        }
        let unknown = Part {
            error: f64::INFINITY,
            ..Part::default()
        };
        Ok(Self {
            span,
            parts: vec![unknown; samples.channels].into(),
            symptom: Symptom::Point(samples.points[index]),
            worst: 0,
            approach: Default::default(),
            moments: 0.0,
            stuck: None,
            terms: Vec::new(),
        })
    }

    fn of_tail(
        span: Span,
        side: usize,
        samples: Samples,
        setting: &Setting,
    ) -> Result<Self, Error> {
        let is_far =
            |i: &usize| (samples.points[*i] - span.bounds[side]).abs() > NEAR_END * setting.length;
        let mut far = (0..samples.points.len()).take_while(is_far);
        if let Some(index) = far.find(|&i| samples.at(i).any(f64::is_nan)) {
            return Err(samples.refusal(index));
        }
        let fit = |channel: usize| tail::fit(&span, side, samples, channel);
        let fits: Vec<tail::Fit> = (0..samples.channels).map(fit).collect();
        let part = |fit: &tail::Fit| Part {
            value: fit.mean,
            size: fit.size,
            error: fit.error,
            random: 0.0,
            rounding: f64::EPSILON * fit.size + fit.rounding,
        };
        let parts: Box<[Part]> = fits
            .iter()
            .map(|fit| part(fit).times(span.length()))
            .collect();
        let worst = setting.worst(&parts);
        let mut terms = Vec::new();
        if setting.keeps_terms {
            terms.push(span.inward(side, fits[0].centroid * span.length()));
            terms.extend(parts.iter().map(|part| part.value));
        }
        Ok(Self {
            stuck: None,
            symptom: Symptom::Tail(fits[worst].trend),
            span,
            parts,
            worst,
            approach: [if fits[worst].collapses {
                Approach::Irregular
            } else {
                Approach::Singular
            }; 2],
            moments: f64::INFINITY,
            terms,
        })
    }
}

/// The samples beside the nodes, and the witnesses. `whole` is b - a.
fn checks(span: &Span, layout: &Layout, samples: Samples, whole: f64) -> Result<Vec<Check>, Error> {
    let (nodes, mut next) = (layout.rule.len(), layout.rule.len());
    let mut checks = Vec::with_capacity(samples.points.len() - nodes + span.witnesses.len());
    let mut add = |index: usize, share: f64, source: Source, near_end: bool| {
        let x = samples.points[index];
        if samples.at(index).all(f64::is_finite) {
            checks.push(Check { x, share, source });
        } else if !near_end && samples.at(index).any(f64::is_nan) {
            return Err(samples.refusal(index));
        }
        Ok(())
    };
    for later in (0..layout.spot_checks).rev() {
        let share = if later == 0 {
            (CENTRAL_NODES / nodes as f64).min(1.0)
        } else {
            1.0
        };
        add(next, share, Source::Spot(next), false)?;
        next += 1;
    }
    for side in [0, 1] {
        // A fault among the outer nodes of a wave shows better at the end than in the moments.
        let gap = 0.5 + 0.5 * layout.rule.nodes()[0];
        let mut share = if layout.spot_checks > 0 {
            4.0 / nodes as f64
        } else {
            gap
        };
        for _ in 0..layout.at_ends[side] {
            let distance = (samples.points[next] - span.bounds[side]).abs();
            let near_end = span.ends[side] != End::Seam && distance < NEAR_END * whole;
            add(next, share, Source::End(side, next), near_end)?;
            (next, share) = (next + 1, distance / span.length());
        }
    }
    let witness = |(index, witness): (usize, &Witness)| Check {
        x: witness.x,
        share: 4.0 / nodes as f64,
        source: Source::Witness(index),
    };
    checks.extend(span.witnesses.iter().enumerate().map(witness));
    Ok(checks)
}

/// The samples that the heirs of a panel must explain: the one that it missed by the most, and the
/// one at which it is roughest. Otherwise a narrow peak could be seen once, and lost. The ends are
/// sampled afresh.
fn witnesses(
    span: &Span,
    symptom: Symptom,
    samples: Samples,
    checks: &[Check],
    evidence: &Evidence,
) -> Vec<Witness> {
    let sample = |index: usize| Witness {
        x: samples.points[index],
        values: samples.at(index).collect(),
    };
    let missed = checks
        .iter()
        .zip(&evidence.misses)
        .filter(|(check, miss)| **miss > 0.0 && !matches!(check.source, Source::End(..)));
    let worst = missed.max_by(|a, b| (a.0.share * a.1).total_cmp(&(b.0.share * b.1)));
    let missed = worst.map(|(check, _)| match check.source {
        Source::Spot(index) | Source::End(_, index) => sample(index),
        Source::Witness(index) => span.witnesses[index].clone(),
    });
    let roughest = match symptom {
        Symptom::Fault { node, .. } => Some(sample(node)),
        _ => None,
    };
    missed.into_iter().chain(roughest).collect()
}
