//! The ways to cut a span. Each gives parts that cover it.

use std::f64::consts::PI;

use super::ladder;
use super::rule::{GAUSS_NODES, Rule};
use super::span::{End, PLAIN_RADIANS, Shape, Span};
use super::tail::Trend;

/// The band rises by this where the trouble is in one place, and so more likely a fault.
const LOCAL_WIDENING: f64 = 1.15;
/// A plain span that is rough near an end is cut at this t.
const TOWARDS_END: f64 = 0.6;
/// A wave that is rough at a seam is cut at this t.
const END_SHARE: f64 = 0.9;
/// After probes have found no wave, this many cuts pass before they try again.
pub(super) const WAIT: u8 = 4;
/// The share of a span that is graded towards a rough end.
const GRADED_SHARE: f64 = 0.25;
/// The first tail is this much shorter than that, and the ratio is squared for each later one.
const FIRST_SHRINK: f64 = 1.0 / 16384.0;
/// It is squared down to this, which a graded span covers in a few cuts.
const LEAST_SHRINK: f64 = 1e-40;
/// A tail is at least this many times its closest rung, or rounding x spoils more than a shorter one
/// gains. The second is the least that holds its rungs, for where there is more to gain.
const LEAST_TAIL: (f64, f64) = (16384.0, 256.0);
/// A graded span is plain again once its ends are within this ratio in distance.
const LEAST_GRADING: f64 = 8.0;

/// An irregular t near 0, so that no pattern in f lines up with the cuts.
fn near_middle(span: &Span) -> f64 {
    let bits = span.bounds[0].to_bits() ^ span.bounds[1].to_bits().rotate_left(17);
    let draw =
        (bits.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40) as f64 / (1 << 24) as f64;
    0.12 * (draw - 0.5)
}

/// Two plain parts that meet near `t`.
pub(super) fn halve(span: &Span, t: f64) -> Vec<Span> {
    let cut = span.place(t + near_middle(span));
    span.bounds
        .map(|end| span.part(end, cut, Shape::Plain))
        .into()
}

/// Parts that grow on each side of a smooth peak at `x`.
pub(super) fn around_peak(span: &Span, x: f64, width: f64) -> Vec<Span> {
    let mut parts = Vec::new();
    let [from, to] = span.bounds.map(|end| {
        let reach = (end - x).abs();
        if reach < LEAST_GRADING * LEAST_GRADING * width {
            parts.push(span.part(x, end, Shape::Plain));
            return x;
        }
        let [near, far] =
            [width, GRADED_SHARE * reach].map(|distance| x + distance.copysign(end - x));
        parts.extend([
            graded(span, x, near, far),
            span.part(far, end, Shape::Plain),
        ]);
        near
    });
    parts.extend((from < to).then(|| span.part(from, to, Shape::Plain)));
    parts
}

/// Two parts of about equal ratio.
pub(super) fn halve_graded(span: &Span, origin: f64) -> Vec<Span> {
    let cut = span.place(near_middle(span));
    span.bounds.map(|end| graded(span, origin, cut, end)).into()
}

fn graded(span: &Span, origin: f64, from: f64, to: f64) -> Span {
    let ratio = (from - origin) / (to - origin);
    match ratio.max(ratio.recip()) > LEAST_GRADING {
        true => span.part(from, to, Shape::Graded { origin }),
        false => span.part(from, to, Shape::Plain),
    }
}

/// Plain parts with as many nodes in all as the wave has.
pub(super) fn shatter(span: &Span) -> Vec<Span> {
    let count = (Rule::nodes_for(span.radians()) / GAUSS_NODES as f64).ceil() as usize + 1;
    let wait = |part: Span| Span { wait: WAIT, ..part };
    span.divided(count, 0.0).map(wait).collect()
}

/// Cuts a wave on each side of a rough stretch.
pub(super) fn isolate(span: &Span, between: [f64; 2]) -> Vec<Span> {
    let edges = [-1.0, between[0], between[1], 1.0].map(|t| span.edge(t));
    let rates = [1.0, LOCAL_WIDENING, 1.0].map(|factor| factor * span.radians());
    (0..3)
        .map(|i| span.wave(edges[i], edges[i + 1], rates[i]))
        .collect()
}

/// A wave as a short plain part at the end on `side`, and the rest.
pub(super) fn with_plain_end(span: &Span, side: usize) -> [Span; 2] {
    let cut = span.inward(
        side,
        span.length() * (PLAIN_RADIANS / span.radians()).min(0.5),
    );
    [
        span.part(span.bounds[side], cut, Shape::Plain),
        span.wave(cut, span.bounds[1 - side], span.radians()),
    ]
}

/// Closes in on a rough end.
pub(super) fn towards_end(span: &Span, side: usize, longest_tail: f64) -> Vec<Span> {
    if span.radians() > 0.0 {
        return match span.ends[side] != End::Seam {
            true => with_plain_end(span, side).into(),
            false => isolate(span, [[-1.0, -END_SHARE], [END_SHARE, 1.0]][side]),
        };
    }
    let (reach, least) = (
        GRADED_SHARE * span.length(),
        least_tail(span, side, Trend::Integrable),
    );
    if matches!(span.ends[side], End::Seam | End::Bounded) || reach < 2.0 * least {
        return halve_towards(span, side);
    }
    let length = (reach * FIRST_SHRINK).min(longest_tail).max(least);
    let cut = span.inward(side, reach);
    let mut parts = with_tail(span, side, cut, length, FIRST_SHRINK);
    parts.push(span.part(cut, span.bounds[1 - side], Shape::Plain));
    parts
}

fn least_tail(span: &Span, side: usize, trend: Trend) -> f64 {
    let is_short = trend == Trend::Mild || !span.ends[side].has_ladder();
    span.closest(side) * if is_short { LEAST_TAIL.1 } else { LEAST_TAIL.0 }
}

/// A tail of about this `length`, and a graded part from there to `far`.
fn with_tail(span: &Span, side: usize, far: f64, length: f64, shrink: f64) -> Vec<Span> {
    let origin = span.bounds[side];
    let length = ladder::power_of_two_below(length);
    let cut = span.inward(side, length);
    vec![
        span.part(origin, cut, Shape::Tail { side, shrink }),
        graded(span, origin, cut, far),
    ]
}

/// A shorter tail and a graded part; or a plain part, if f is bounded and no tail is shorter.
pub(super) fn deepen(span: &Span, side: usize, shrink: f64, trend: Trend) -> Option<Vec<Span>> {
    // A mild singularity gets its shortest tail only after the usual one has failed.
    let mut lengths = [Trend::Integrable, trend]
        .into_iter()
        .map(|trend| least_tail(span, side, trend));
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
    plain.ends[side] = End::Bounded;
    (trend == Trend::Bounded && span.ends[side].has_ladder()).then(|| vec![plain])
}

/// The same span with `factor` times the nodes, over which noise averages out.
pub(super) fn denser(span: &Span, factor: f64) -> Option<Vec<Span>> {
    let rate = 0.5 * PI * factor * Rule::nodes_for(span.radians());
    match span.shape {
        Shape::Tail { .. } => None,
        _ if !span.can_be_cut() => None,
        Shape::Graded { origin } => Some(halve_graded(span, origin)),
        _ => Some(vec![span.wave(span.bounds[0], span.bounds[1], rate)]),
    }
}

/// Two plain parts, of which that on `side` is the shorter.
pub(super) fn halve_towards(span: &Span, side: usize) -> Vec<Span> {
    halve(span, [-TOWARDS_END, TOWARDS_END][side])
}
