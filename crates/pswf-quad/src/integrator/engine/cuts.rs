//! The ways to cut a span. Each gives parts that cover it.

use std::f64::consts::PI;

use super::ladder;
use super::rule::{GAUSS_NODES, Rule};
use super::samples::{jitter, ulp};
use super::span::{End, LEAST_GRADING, PLAIN_RADIANS, Shape, Span};
use super::tail::Trend;

/// The band rises by this where the trouble is in one place, and so more likely a fault.
const LOCAL_WIDENING: f64 = 1.15;
/// A plain span that is rough near an end is cut at this t.
const TOWARDS_END: f64 = 0.6;
/// A wave that is rough at a seam is cut at this t.
const END_SHARE: f64 = 0.9;
/// After probes have found no wave, this many cuts pass before they try again.
pub const WAIT: u8 = 4;
/// The share of a span that is graded towards a rough end.
const GRADED_SHARE: f64 = 0.25;
/// The first tail is this much shorter than that, and the ratio is squared for each later one.
const FIRST_SHRINK: f64 = 1.0 / 16384.0;
/// It is squared down to this, which a graded span covers in a few cuts.
const LEAST_SHRINK: f64 = 1e-40;
/// A tail is at least this many times its closest rung, or rounding x spoils more than a shorter one
/// gains. The second is the least that holds its rungs, for where there is more to gain.
const LEAST_TAIL: (f64, f64) = (16384.0, 256.0);
/// It is at least this many times as long as a stretch where f is not finite, and so has its law's rungs well clear of it.
const BEYOND_HOLE: f64 = 1024.0;

/// A cut near the middle is within half this t of it.
const IRREGULARITY: f64 = 0.12;
/// A span across a pole holds at least this many doubles on each side.
const LEAST_ACROSS: f64 = 65536.0;

/// An irregular t near 0, so that no pattern in f lines up with the cuts.
fn near_middle(span: &Span) -> f64 {
    IRREGULARITY * jitter(span.bounds[0], span.bounds[1])
}

/// The parts between some `faults`, which are in order. Each has its place and its slack.
pub fn at_faults(span: &Span, faults: &[(f64, f64)]) -> Vec<Span> {
    let outer = |side: usize| (span.bounds[side], span.ends[side]);
    let inner = faults.iter().map(|&(x, slack)| (x, End::Found(slack)));
    let edges: Vec<(f64, End)> = [outer(0)]
        .into_iter()
        .chain(inner)
        .chain([outer(1)])
        .collect();
    let part = |pair: &[(f64, End)]| Span {
        ends: [pair[0].1, pair[1].1],
        ..span.alike(pair[0].0, pair[1].0)
    };
    edges.windows(2).map(part).collect()
}

/// A part of its own for the stretch `between` the samples on each side of `x`.
pub fn around_stray(span: &Span, x: f64, between: [f64; 2]) -> Vec<Span> {
    let edges = [span.bounds[0], between[0], between[1], span.bounds[1]];
    let parts: Vec<Span> = edges
        .windows(2)
        .map(|pair| span.alike(pair[0], pair[1]))
        .collect();
    match parts[1].can_be_cut() {
        true => parts,
        false => at_faults(span, &[(x, between[1] - between[0])]),
    }
}

/// A shorter span across a pole, and a part on each side, unless it is as short as the doubles and the
/// `length` of its zone allow.
pub fn towards_pole(span: &Span, pole: f64, shrink: f64, length: f64) -> Option<Vec<Span>> {
    let least = (LEAST_ACROSS * ulp(pole)).max(LEAST_SHRINK * length);
    let radius = (0.5 * span.length() * shrink).max(least);
    let [from, to] = Span::around(pole, radius);
    // Short of a wave, only a fault at the pole makes it fail again and again.
    let shrink = (shrink * shrink.sqrt()).max(LEAST_SHRINK);
    (span.length() >= 4.0 * least).then(|| {
        vec![
            span.graded(pole, span.bounds[0], from),
            span.part(from, to, Shape::Across { pole, shrink }),
            span.graded(pole, to, span.bounds[1]),
        ]
    })
}

/// Two plain parts that meet near `t`.
pub fn halve(span: &Span, t: f64) -> Vec<Span> {
    let cut = span.place(t + near_middle(span));
    span.bounds
        .map(|end| span.part(end, cut, Shape::Plain))
        .into()
}

/// Parts that grow on each side of a smooth peak at `x`.
pub fn around_peak(span: &Span, x: f64, width: f64) -> Vec<Span> {
    let mut parts = Vec::new();
    let [from, to] = span.bounds.map(|end| {
        let reach = (end - x).abs();
        if reach < LEAST_GRADING * LEAST_GRADING * width {
            parts.push(span.part(x, end, Shape::Plain));
            return x;
        }
        let [near, far] =
            [width, GRADED_SHARE * reach].map(|distance| x + distance.copysign(end - x));
        parts.extend([span.graded(x, near, far), span.part(far, end, Shape::Plain)]);
        near
    });
    parts.extend((from < to).then(|| span.part(from, to, Shape::Plain)));
    parts
}

/// Two parts of about equal ratio.
pub fn halve_graded(span: &Span, origin: f64) -> Vec<Span> {
    let cut = span.place(near_middle(span));
    span.bounds.map(|end| span.graded(origin, cut, end)).into()
}

/// Plain parts with as many nodes in all as the wave has.
pub fn shatter(span: &Span) -> Vec<Span> {
    let count = (Rule::nodes_for(span.radians()) / GAUSS_NODES as f64).ceil() as usize + 1;
    let part = |(from, to)| Span {
        wait: WAIT,
        ..span.part(from, to, Shape::Plain)
    };
    span.divided(count).map(part).collect()
}

/// Cuts a wave on each side of a rough stretch.
pub fn isolate(span: &Span, between: [f64; 2]) -> Vec<Span> {
    let edges = [-1.0, between[0], between[1], 1.0].map(|t| span.edge(t));
    let rates = [1.0, LOCAL_WIDENING, 1.0].map(|factor| factor * span.radians());
    (0..3)
        .map(|i| span.wave(edges[i], edges[i + 1], rates[i]))
        .collect()
}

/// A wave as a short plain part at the end on `side`, and the rest.
pub fn with_plain_end(span: &Span, side: usize) -> [Span; 2] {
    let cut = span.inward(
        side,
        span.length() * (PLAIN_RADIANS / span.radians()).min(0.5),
    );
    [
        span.part(span.bounds[side], cut, Shape::Plain),
        span.wave(cut, span.bounds[1 - side], span.radians()),
    ]
}

/// Closes in on a rough end, where f may have a `hole`, as `Panel::hole_at` gives it.
pub fn towards_end(span: &Span, side: usize, longest_tail: f64, hole: (f64, f64)) -> Vec<Span> {
    if span.radians() > 0.0 {
        return match span.ends[side] != End::Seam {
            true => with_plain_end(span, side).into(),
            false => isolate(span, [[-1.0, -END_SHARE], [END_SHARE, 1.0]][side]),
        };
    }
    let (reach, least) = (
        GRADED_SHARE * span.length(),
        least_tail(span, side, Trend::Unbounded, hole),
    );
    if matches!(span.ends[side], End::Seam | End::Bounded(_)) || reach < 2.0 * least {
        return halve_towards(span, side);
    }
    let length = (reach * FIRST_SHRINK).min(longest_tail).max(least);
    let cut = span.inward(side, reach);
    let mut parts = with_tail(span, side, cut, length, FIRST_SHRINK);
    parts.push(span.part(cut, span.bounds[1 - side], Shape::Plain));
    parts
}

fn least_tail(span: &Span, side: usize, trend: Trend, hole: (f64, f64)) -> f64 {
    let rungs = if trend == Trend::Mild {
        LEAST_TAIL.1
    } else {
        LEAST_TAIL.0
    };
    // The hole may reach as far as the next sample, so a tail comes closer to that by steps.
    let beyond = (BEYOND_HOLE * hole.1).min(span.length() / 16.0);
    (rungs * ladder::closest(span.bounds[side]))
        .max(BEYOND_HOLE * hole.0)
        .max(beyond)
}

/// A tail of about this `length`, and a graded part from there to `far`.
fn with_tail(span: &Span, side: usize, far: f64, length: f64, shrink: f64) -> Vec<Span> {
    let origin = span.bounds[side];
    let length = ladder::power_of_two_below(length);
    let cut = span.inward(side, length);
    vec![
        span.part(origin, cut, Shape::Tail { side, shrink }),
        span.graded(origin, cut, far),
    ]
}

/// A shorter tail and a graded part; or a plain part, if f is bounded and no tail is shorter.
pub fn deepen(
    span: &Span,
    side: usize,
    shrink: f64,
    trend: Trend,
    hole: (f64, f64),
) -> Option<Vec<Span>> {
    // A mild singularity gets its shortest tail only after the usual one has failed.
    let mut lengths = [Trend::Unbounded, trend]
        .into_iter()
        .map(|trend| least_tail(span, side, trend, hole));
    if trend != Trend::Divergent
        && let Some(least) = lengths.find(|&least| span.length() >= 2.0 * least)
    {
        let (length, next) = (
            (span.length() * shrink).max(least),
            (shrink * shrink).max(LEAST_SHRINK),
        );
        return Some(with_tail(span, side, span.bounds[1 - side], length, next));
    }
    let mut plain = span.part(span.bounds[0], span.bounds[1], Shape::Plain);
    plain.ends[side] = End::Bounded(span.ends[side].slack());
    (trend == Trend::Bounded).then(|| vec![plain])
}

/// The same span with `factor` times the nodes, over which noise averages out.
pub fn denser(span: &Span, factor: f64) -> Option<Vec<Span>> {
    let rate = 0.5 * PI * factor * Rule::nodes_for(span.radians());
    match span.shape {
        Shape::Tail { .. } | Shape::Across { .. } => None,
        _ if !span.can_be_cut() => None,
        Shape::Graded { origin } => Some(halve_graded(span, origin)),
        _ => Some(vec![Span {
            bandlimit: span.bandlimit,
            ..span.wave(span.bounds[0], span.bounds[1], rate)
        }]),
    }
}

/// Two plain parts, of which that on `side` is the shorter.
pub fn halve_towards(span: &Span, side: usize) -> Vec<Span> {
    halve(span, [-TOWARDS_END, TOWARDS_END][side])
}
