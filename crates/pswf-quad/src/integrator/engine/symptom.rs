//! What kind of trouble the samples of a panel show, and where. This only guides the refinement:
//! a wrong guess costs values, and never accuracy.

use std::array::from_fn;
use std::f64::consts::PI;
use std::sync::LazyLock;

use super::holes::Hole;
use super::ladder::RUNG_RATIO;
use super::resolution::{Evidence, Strays};
use super::rule::{CHECKED, GAUSS, GAUSS_NODES, MOMENTS};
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
/// The moments are those of one sample if this share of their squares is left over, and they are below the
/// second share of f. A wave that aliases can look the same. Those above the third number of
/// times the first few are f's own.
const SPIKE: (f64, f64, f64) = (0.2, 1e-6, 3.0);
/// Strays are the cause, and not an effect, if they stand for this many times the other evidence.
const LEAST_LEAD: f64 = 3.0;
/// The steps of s^0.7 fall this many times more slowly than those of a smooth function.
const LEAST_SLOWING: f64 = 3.0;
/// The rate of a power times a logarithm changes by less than this share from rung to rung.
const MOST_CHANGE: f64 = 0.1;
/// A step that is below this share of f may be noise.
const LEAST_STEP: f64 = 1e-6;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Symptom {
    /// f is smooth, and the panel too long. It is hardest near this t.
    Smooth(f64),
    /// f is rough all over, as an unresolved wave or noise is.
    Spread,
    /// f is rough between two values of t.
    Fault([f64; 2]),
    /// A wave is smooth, but too fast between two values of t.
    Fast([f64; 2]),
    /// f is rough at the end on this side.
    End(usize),
    /// f is rough close to that end.
    NearEnd(usize),
    /// Something happens at `x` that the nodes do not see. The samples on each side lie at `between`.
    Stray { x: f64, between: [f64; 2] },
    /// f is not finite at a point.
    Hole(Hole),
    /// f does not follow a power law closely enough.
    Tail(Trend),
}

/// The symptom of a channel, from its `values` at the nodes and its `evidence`.
pub fn diagnose(span: &Span, values: &[f64], evidence: &Evidence) -> Symptom {
    let strays = &evidence.strays;
    let most = index_of_largest(strays.map(|strays| strays.error));
    if strays[most].error >= LEAST_LEAD * (evidence.part.error - strays[most].error) {
        return of_strays(evidence, most);
    }
    match span.shape {
        _ if evidence.is_aliased => Symptom::Spread,
        Shape::Wave { .. } => from_moments(evidence),
        _ => match (
            from_differences(span, values, evidence),
            (!evidence.is_smooth).then(|| spike(evidence)).flatten(),
        ) {
            (Symptom::Spread | Symptom::Smooth(_), Some(node)) => match at_node(node) {
                // A search would not see it either.
                Symptom::Fault(between) => Symptom::Stray {
                    x: span.place(GAUSS.nodes()[node]),
                    between: between.map(|t| span.place(t)),
                },
                symptom => symptom,
            },
            (symptom, _) => symptom,
        },
    }
}

/// The symptom of the strays in one of the three places.
pub fn of_strays(evidence: &Evidence, place: usize) -> Symptom {
    let Strays { x, between, .. } = evidence.strays[place];
    match place {
        2 if evidence.is_aliased => Symptom::Spread,
        2 => Symptom::Stray { x, between },
        side => Symptom::End(side),
    }
}

/// What the steps of f between the rungs of a ladder look like.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum Approach {
    /// They fall as the distances do.
    #[default]
    Smooth,
    /// They fall much more slowly or rise, at a steady rate: a root, a logarithm or a negative power.
    Singular,
    /// They have no steady rate: a step, a peak or noise.
    Irregular,
}

pub fn approach(end: f64, rungs: &[f64]) -> Approach {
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
    let signs = differences
        .iter()
        .filter(|d| d.abs() > evidence.noise)
        .map(|d| d.is_sign_positive());
    let mut last = None;
    let changes = signs
        .filter(|&sign| last.replace(sign) == Some(!sign))
        .count();
    let peak = index_of_largest(differences.map(f64::abs));
    let (node, t) = (peak + WINDOW / 2, GAUSS.nodes());

    let falls = falls(evidence);
    let is_faint = largest(&evidence.moments[..CHECKED]) < FAINT * evidence.part.size;
    let is_near_peak = |d: &&f64| LEAST_CONTRAST * d.abs() > differences[peak].abs();
    let is_level = differences.iter().filter(is_near_peak).count() >= WINDOWS - WINDOWS / 2;
    match () {
        () if changes >= LEAST_SIGN_CHANGES && !(falls && is_faint) => Symptom::Spread,
        // A mild singularity has falling moments too.
        () if peak == 0 && span.ends[0].has_ladder() => Symptom::End(0),
        () if peak == WINDOWS - 1 && span.ends[1].has_ladder() => Symptom::End(1),
        () if falls => Symptom::Smooth(t[node]),
        () if is_level && (is_faint || span.noise.is_measured()) => Symptom::Spread,
        () if is_level => Symptom::Smooth(t[node]),
        () => at_node(node),
    }
}

/// The symptom of roughness around one of Gauss's nodes.
fn at_node(node: usize) -> Symptom {
    let (t, reach) = (GAUSS.nodes(), WINDOW / 2);
    let side = usize::from(t[node] > 0.0);
    match () {
        () if node <= reach || node + reach + 1 >= GAUSS_NODES => Symptom::End(side),
        () if t[node].abs() > NEAR_END => Symptom::NearEnd(side),
        () => Symptom::Fault([t[node - reach], t[node + reach]]),
    }
}

/// The node that is out of line, if there is just one. It gives moments m_k that go like T_k(t), for
/// which m_(k-1) + m_(k+1) = 2 t m_k. They show it even where the differences of a smooth f swamp it.
fn spike(evidence: &Evidence) -> Option<usize> {
    let scale = largest(&evidence.moments[..=CHECKED]);
    let m = evidence.moments.map(|moment| moment / scale);
    let beside = |k: usize| m[k.abs_diff(1)] + m[k + 1];
    // Noise passes for a spike on a few moments, so all count that f itself does not swamp.
    let level = m
        .iter()
        .take_while(|moment| moment.abs() <= SPIKE.2)
        .count();
    let sum = |term: &dyn Fn(usize) -> f64| (0..level.max(1) - 1).map(term).sum::<f64>();
    let squares = sum(&|k| m[k] * m[k]);
    let t = 0.5 * sum(&|k| m[k] * beside(k)) / squares;
    let left_over = sum(&|k| (beside(k) - 2.0 * t * m[k]).powi(2));
    let distances = GAUSS.nodes().iter().map(|node| -(node - t).abs());
    (t.abs() < 1.0 && left_over < SPIKE.0 * squares && scale < SPIKE.1 * evidence.part.size)
        .then(|| index_of_largest(distances))
}

/// The symptom on a wave. With t = cos(angle), the moments are the cosine coefficients of what the
/// rule cannot resolve, so their tapered series shows where that is.
fn from_moments(evidence: &Evidence) -> Symptom {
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
    match falls(evidence) {
        true => Symptom::Fast(between),
        false => Symptom::Fault(between),
    }
}
