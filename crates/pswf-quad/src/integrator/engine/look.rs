//! Where to look for what no sample has shown yet.
//!
//! - The first look takes in the middle of each span, and closes in on 0.
//! - An f with one fault is likely to have another, so no gap is left wide beside the mean gap.
//! - Samples that are all 0 say nothing, and more are taken at every scale of distance from the
//!   ends and from 0.

use std::f64::consts::FRAC_PI_2;

use super::ladder::{self, RUNG_RATIO};
use super::panel::Panel;
use super::queue::{Queue, Zone};
use super::rule::GAUSS_NODES;
use super::samples::{jitter, ulp};
use super::span::{Look, Shape, Span};

/// The values of a first look at one span: its nodes, two ladders, its middle and one more.
pub const LEAST_VALUES: usize = GAUSS_NODES + 2 * ladder::RUNGS + 2;
/// The ladders of a first look reach this share of the length.
const FIRST_DEPTH: f64 = 1e-14;
/// Most functions have their features at a scale near 1, so any ladder goes on down to this distance.
const UNIT: f64 = 1e-3;
/// No gap is over this many mean gaps. It is under 8, since a caller may take some values of its own.
const WIDEST: f64 = 7.5;
/// A gap that is filled is left with this many, and so is not too wide once the mean has shrunk.
const FILLED: f64 = 5.8;
/// The points in a gap are moved by up to half this share of their spacing.
const IRREGULARITY: f64 = 0.1;
/// While an entry is 0 at every sample: the points of each round, evenly spread and on each ray.
pub const BLIND_ROUNDS: [(usize, usize); 3] = [(96, 16), (512, 96), (1800, 320)];
/// A ray runs down to [`UNIT`], and at least to this share of the length.
const BLIND_DEPTH: f64 = 1e-9;

/// Makes some `spans` a first look, with the ladders at 0 if the `queue` has room for them.
pub fn first(spans: &mut [Span], queue: &Queue) {
    let is_whole = |span: &&mut Span| matches!(span.shape, Shape::Plain | Shape::Wave { .. });
    spans
        .iter_mut()
        .filter(is_whole)
        .for_each(|span| span.look = Look::Middle);
    let holds_zero = |span: &Span| span.look == Look::Middle && span.holds(0.0);
    if let Some(index) = spans.iter().position(holds_zero) {
        spans[index].look = Look::Zero;
        if !queue.has_room_for(spans) {
            spans[index].look = Look::Middle;
        }
    }
}

/// Each point from which f may have its features at any distance, with the signed distance to the far end.
fn rays([a, b]: [f64; 2]) -> impl Iterator<Item = (f64, f64)> {
    let from_zero = (a < 0.0 && 0.0 < b).then_some([(0.0, a), (0.0, b)]);
    [(a, b - a), (b, a - b)]
        .into_iter()
        .chain(from_zero.into_iter().flatten())
}

/// Whether the ladders of a first look at a `span` stop short of the scale of 1.
pub fn is_very_long(span: &Span) -> bool {
    FIRST_DEPTH * span.length() > RUNG_RATIO * UNIT
}

/// The rungs that such a first look lacks.
pub fn deeper_rungs(span: &Span) -> impl Iterator<Item = f64> {
    let start = FIRST_DEPTH * span.length();
    rays(span.bounds).flat_map(move |(origin, reach)| {
        let distances = std::iter::successors(Some(start), |d| Some(d / RUNG_RATIO));
        let wanted =
            distances.take_while(move |&d| d > (RUNG_RATIO * UNIT).max(RUNG_RATIO * ulp(origin)));
        wanted.map(move |d| origin + (d / RUNG_RATIO).copysign(reach))
    })
}

/// The points of one of the [`BLIND_ROUNDS`] between some `bounds`.
pub fn blind(bounds: [f64; 2], round: usize) -> Vec<f64> {
    let ((even, on_ray), length) = (BLIND_ROUNDS[round], bounds[1] - bounds[0]);
    let shares = |count: usize| {
        (0..count).map(move |k| (k as f64 + 0.5 + 0.3 * jitter(k as f64, length)) / count as f64)
    };
    let mut points: Vec<f64> = shares(even)
        .map(|share| bounds[0] + length * share)
        .collect();
    for (origin, reach) in rays(bounds) {
        let least = (BLIND_DEPTH * length).min(UNIT).max(4.0 * ulp(origin));
        let (low, high) = (least.ln(), reach.abs().ln());
        let distances = shares(on_ray).map(|share| (low + (high - low) * share).exp());
        points.extend(distances.map(|d| origin + d.copysign(reach)));
    }
    points
}

/// The points that fill the wide gaps between the samples of some `panels`.
pub fn gaps(panels: &[Panel], zones: &[Zone]) -> Vec<f64> {
    let mut points = Vec::new();
    let scale = |zone: usize, x: f64| {
        zones[zone]
            .origin
            .map_or(x, |origin| (x - origin).abs().ln())
    };
    let extent = |span: &Span| {
        (scale(span.zone as usize, span.bounds[1]) - scale(span.zone as usize, span.bounds[0]))
            .abs()
    };
    // The values and the extent of each zone.
    let mut sums = vec![(0, 0.0); zones.len()];
    for span in panels.iter().map(|panel| &panel.span) {
        let sum = &mut sums[span.zone as usize];
        *sum = (sum.0 + span.spent, sum.1 + extent(span));
    }
    for panel in panels {
        let (span, zone) = (&panel.span, panel.span.zone as usize);
        // What fills one zone with faults is likely to go on in the next.
        let mean = sums[zone].1 / sums[zone].0.max(sums[zone.saturating_sub(1)].0 / 2) as f64;
        let widest = match (span.shape, zones[zone].origin) {
            (Shape::Tail { .. }, _) => extent(span),
            (Shape::Graded { origin }, Some(own)) if origin == own => {
                extent(span) * FRAC_PI_2 / GAUSS_NODES as f64
            }
            (_, origin) => {
                let nearest = origin.map_or(1.0, |origin| {
                    span.bounds
                        .map(|end| (end - origin).abs())
                        .into_iter()
                        .fold(f64::INFINITY, f64::min)
                });
                span.map().widest_gap(span.length() / span.spacing()) / nearest
            }
        };
        if widest <= WIDEST * mean {
            continue;
        }
        let edges = [&span.bounds[..1], &panel.points(), &span.bounds[1..]].concat();
        for gap in edges.windows(2) {
            let (width, extent) = (
                gap[1] - gap[0],
                (scale(zone, gap[1]) - scale(zone, gap[0])).abs(),
            );
            if extent > WIDEST * mean && width > RUNG_RATIO * span.grain() {
                let parts = (extent / (FILLED * mean)).ceil();
                let place =
                    |k: f64| gap[0] + width * ((k + IRREGULARITY * jitter(gap[0], k)) / parts);
                points.extend((1..parts as usize).map(|k| place(k as f64)));
            }
        }
    }
    points
}
