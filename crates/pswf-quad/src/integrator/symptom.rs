//! What kind of trouble the samples of a panel show, and where. This only guides the refinement:
//! a wrong guess costs values, and never accuracy.

use std::array::from_fn;
use std::f64::consts::PI;
use std::sync::LazyLock;

use super::evidence::{Check, Evidence, Source};
use super::ladder::RUNG_RATIO;
use super::rule::{CHECKED, GAUSS, GAUSS_NODES, MOMENTS, Rule};
use super::samples::{divided_difference, index_of_largest};
use super::span::{Shape, Span};
use super::tail::Trend;
use crate::shared::sum::largest;

/// The nodes in a fourth difference.
const WINDOW: usize = 5;
const WINDOWS: usize = GAUSS_NODES + 1 - WINDOW;
/// One fault changes the sign of the fourth differences up to five times, and a wave more often.
const LEAST_SIGN_CHANGES: usize = 7;
/// Moments that fall by this much from the last to the first are those of a smooth function.
const LEAST_FALL: f64 = 25.0;
/// Roughness is in a few places if its peak is this many times its median.
const LEAST_CONTRAST: f64 = 50.0;
/// On a wave, it is in one place if it is this many times lower everywhere else.
const LEAST_WAVE_CONTRAST: f64 = 4.0;
/// Roughness beyond this t is more often the skirt of a peak at the end than a fault.
const NEAR_END: f64 = 0.82;
/// Below this share of f, falling moments need only one more cut, and level ones may be noise.
const FAINT: f64 = 1e-6;
/// A miss is the cause, and not an effect, if it stands for this many times the other evidence.
const LEAST_LEAD: f64 = 3.0;
/// The steps of s^0.7 fall this many times more slowly than those of a smooth function.
const LEAST_SLOWING: f64 = 3.0;
/// The rate of a power times a logarithm changes by less than this share from rung to rung.
const MOST_CHANGE: f64 = 0.1;
/// A step that is below this share of f may be noise.
const LEAST_STEP: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Symptom {
    /// Nothing but rounding or known noise.
    None,
    /// f is smooth, and the panel too long. It is hardest near this t.
    Smooth(f64),
    /// f is rough all over, as an unresolved wave or noise is.
    Spread,
    /// f is rough between two values of t, and roughest at this node.
    Fault { between: [f64; 2], node: usize },
    /// A wave is smooth, but too fast between two values of t.
    Fast([f64; 2]),
    /// f is rough at the end on this side.
    End(usize),
    /// f is rough close to that end.
    NearEnd(usize),
    /// Something happens at this x, which the nodes do not see.
    Point(f64),
    /// f does not follow a power law closely enough.
    Tail(Trend),
}

impl Symptom {
    /// Whether the samples may be the skirts of a far taller peak.
    pub fn is_suspect(self) -> bool {
        matches!(
            self,
            Self::Fault { .. } | Self::End(_) | Self::NearEnd(_) | Self::Point(_)
        )
    }
}

pub(super) fn diagnose(
    span: &Span,
    rule: &Rule,
    values: &[f64],
    checks: &[Check],
    evidence: &Evidence,
) -> Symptom {
    if let Some(symptom) = from_misses(checks, evidence) {
        return symptom;
    }
    match span.shape {
        Shape::Wave { .. } => from_moments(rule, values, evidence),
        _ => from_differences(span, values, evidence),
    }
}

/// What the steps of f between the rungs of a ladder look like.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Approach {
    /// They fall as the distances do.
    #[default]
    Smooth,
    /// They fall much more slowly or rise, at a steady rate: a root, a logarithm or a negative power.
    Singular,
    /// They have no steady rate: a step, a peak or noise.
    Irregular,
}

pub(super) fn approach(end: f64, rungs: &[f64]) -> Approach {
    if rungs.iter().any(|f| !f.is_finite()) {
        return Approach::Irregular;
    }
    // Away from 0, the last rungs are rounded to a few doubles, and have another rate.
    let steady = rungs.len().saturating_sub(if end == 0.0 { 0 } else { 2 });
    let step = |k: usize| rungs[k + 1] - rungs[k];
    let counts = |k: usize| step(k).abs() > LEAST_STEP * rungs[k].abs().max(rungs[k + 1].abs());
    let is_unsteady = |k: usize| {
        let change = (step(k + 1) / step(k)) / (step(k) / step(k - 1));
        (counts(k) || counts(k + 1)) && !(1.0 - MOST_CHANGE..1.0 + MOST_CHANGE).contains(&change)
    };
    match () {
        () if (1..steady.saturating_sub(2)).any(is_unsteady) => Approach::Irregular,
        () if rungs.len() > 2 && counts(0) && step(1) == 0.0 => Approach::Irregular,
        () if rungs.len() > 3
            && counts(2)
            && step(2).abs() > step(1).abs() * LEAST_SLOWING / RUNG_RATIO =>
        {
            Approach::Singular
        }
        () => Approach::Smooth,
    }
}

/// The symptom, if the evidence is mostly one miss.
fn from_misses(checks: &[Check], evidence: &Evidence) -> Option<Symptom> {
    let misses = || checks.iter().zip(&evidence.misses);
    let weights = || misses().map(|(check, miss)| check.share * miss);
    let check = checks.get(index_of_largest(weights()))?;
    let same_cause = |other: &Check| match (check.source, other.source) {
        (Source::End(side, _), Source::End(other, _)) => side == other,
        (one, other) => one == other,
    };
    let own: f64 = misses()
        .filter(|(other, _)| same_cause(other))
        .map(|(c, miss)| c.share * miss)
        .sum();
    if own < LEAST_LEAD * (evidence.part.error - own) {
        return None;
    }
    Some(match check.source {
        Source::End(side, _) => Symptom::End(side),
        Source::Spot(_) if check.share == 1.0 => Symptom::Spread,
        Source::Spot(_) | Source::Witness(_) => Symptom::Point(check.x),
    })
}

/// Whether the moments fall as those of a smooth function do.
fn falls(evidence: &Evidence) -> bool {
    largest(&evidence.moments[MOMENTS - 3..]) > LEAST_FALL * largest(&evidence.moments[..3])
}

/// Row i: the fourth divided difference on the nodes from i on, scaled so that its sizes sum to 1.
static DIFFERENCES: LazyLock<[[f64; WINDOW]; WINDOWS]> = LazyLock::new(|| {
    from_fn(|i| {
        let (row, gain) = divided_difference(&from_fn(|j| GAUSS.nodes()[i + j]));
        row.map(|entry| entry / gain)
    })
});

/// The symptom on Gauss's nodes.
fn from_differences(span: &Span, values: &[f64], evidence: &Evidence) -> Symptom {
    let dot = |i: usize| {
        DIFFERENCES[i]
            .iter()
            .zip(&values[i..])
            .map(|(a, f)| a * f)
            .sum()
    };
    let differences: [f64; WINDOWS] = from_fn(dot);
    let signs = || {
        differences
            .iter()
            .filter(|d| d.abs() > evidence.noise)
            .map(|d| d.is_sign_positive())
    };
    let changes = signs().zip(signs().skip(1)).filter(|(a, b)| a != b).count();
    let peak = index_of_largest(differences.map(f64::abs));
    let (node, t) = (peak + WINDOW / 2, GAUSS.nodes());
    let mut sizes = differences.map(f64::abs);
    let median = *sizes.select_nth_unstable_by(WINDOWS / 2, f64::total_cmp).1;
    let falls = falls(evidence);
    let is_faint = largest(&evidence.moments[..CHECKED]) < FAINT * evidence.part.size;
    let is_level = LEAST_CONTRAST * median > differences[peak].abs();
    match () {
        () if changes >= LEAST_SIGN_CHANGES && !(falls && is_faint) => Symptom::Spread,
        // A mild singularity has falling moments too.
        () if peak == 0 && span.ends[0].has_ladder() => Symptom::End(0),
        () if peak == WINDOWS - 1 && span.ends[1].has_ladder() => Symptom::End(1),
        () if falls => Symptom::Smooth(t[node]),
        () if is_level && is_faint => Symptom::Spread,
        () if is_level => Symptom::Smooth(t[node]),
        () if peak == 0 => Symptom::End(0),
        () if peak == WINDOWS - 1 => Symptom::End(1),
        () if t[node].abs() > NEAR_END => Symptom::NearEnd(usize::from(t[node] > 0.0)),
        () => Symptom::Fault {
            between: [t[node - 2], t[node + 2]],
            node,
        },
    }
}

/// The symptom on a wave. With t = cos(angle), the moments are the cosine coefficients of what the
/// rule cannot resolve, so their tapered series shows where that is.
fn from_moments(rule: &Rule, values: &[f64], evidence: &Evidence) -> Symptom {
    const STEPS: usize = 4 * MOMENTS;
    /// The half width of the taper's main lobe, in steps.
    const LOBE: usize = 9;
    let angle = |step: usize| PI * step as f64 / STEPS as f64;
    let height = |step: usize| {
        let term = |(k, moment): (usize, &f64)| {
            let taper = (0.5 * PI * k as f64 / MOMENTS as f64).cos().powi(2);
            moment
                * taper
                * if k == 0 {
                    0.5
                } else {
                    (k as f64 * angle(step)).cos()
                }
        };
        evidence
            .moments
            .iter()
            .enumerate()
            .map(term)
            .sum::<f64>()
            .abs()
    };
    let heights: [f64; STEPS + 1] = from_fn(height);
    let peak = index_of_largest(heights);
    let (from, to) = (peak.saturating_sub(LOBE), (peak + LOBE).min(STEPS));
    if LEAST_WAVE_CONTRAST * largest(&heights[..from]).max(largest(&heights[to + 1..]))
        >= heights[peak]
    {
        return Symptom::Spread;
    }
    let between =
        [(peak + LOBE / 2).min(STEPS), peak.saturating_sub(LOBE / 2)].map(|step| angle(step).cos());
    if falls(evidence) {
        return Symptom::Fast(between);
    }
    let [first, last] = between.map(|t| rule.nodes().partition_point(|&node| node < t));
    let node = first + index_of_largest(values[first..last].iter().map(|f| f.abs()));
    Symptom::Fault {
        between,
        node: node.min(rule.len() - 1),
    }
}
