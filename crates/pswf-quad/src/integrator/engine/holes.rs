//! *Holes*: samples at which f is infinite or NaN.
//!
//! A hole between finite samples is a singular point. One on a ladder is no more than a formula that
//! overflows or gives 0 / 0 on its way to the end. A stretch of them is an error.

use pswf_roots::Error;

use super::record::Record;
use super::samples::Samples;
use super::span::{Shape, Span};

/// Holes within this share of the zone's length are at one point. Terms that cancel to second order
/// give 0 within 1e-8 of it.
const NARROW: f64 = 1e-7;

/// A singular point, and how far it may be from there.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hole {
    pub x: f64,
    pub slack: f64,
    /// Whether it takes in the nodes next to an end, so that no cut can help.
    pub is_final: bool,
}

/// The first hole that a `span` cannot ignore, in a zone of this `length`.
pub fn find(
    span: &Span,
    nodes: Samples,
    witnesses: Samples,
    length: f64,
) -> Result<Option<Hole>, Error> {
    let record = Record::sorted(witnesses, nodes)?;
    let (all, narrow) = (record.samples(), NARROW * length);
    let indices: Vec<usize> = (0..all.len()).collect();
    let is_hole = |&i: &usize| !all.at(i).all(f64::is_finite);
    let runs = indices.chunk_by(|a, b| is_hole(a) == is_hole(b));
    let mut found = None;
    for run in runs.filter(|run| is_hole(&run[0])) {
        let edges = [run[0], run[run.len() - 1]];
        let [from, to] = edges.map(|i| all.points[i]);
        let nan = run.iter().find(|&&i| all.at(i).any(f64::is_nan));
        let on_nodes = nodes.points.iter().filter(|x| (from..=to).contains(x));
        let on_nodes = on_nodes.count();
        let reach = |origin: f64| (from - origin).abs().max((to - origin).abs());
        let touches =
            |side: usize| span.ends[side].has_ladder() && edges[side] == side * (all.len() - 1);
        let is_by_end = |side: usize| {
            let is_near = span.ends[side].has_ladder() && reach(span.bounds[side]) <= narrow;
            is_near || (touches(side) && nan.is_none())
        };
        let is_by_zero = span.holds(0.0)
            && (reach(0.0) <= narrow.max(NARROW) || (from < 0.0 && 0.0 < to && nan.is_none()));
        if on_nodes == 0 && (is_by_end(0) || is_by_end(1) || is_by_zero) {
            continue;
        }
        let end = [0, 1].into_iter().find(|&side| touches(side));
        let width = end.map_or(to - from, |side| reach(span.bounds[side]));
        if width > narrow || (on_nodes > 1 && nan.is_some()) {
            // The first that is a node has the rounder digits, and is the easier to try by hand.
            let is_node = |i: &&usize| nodes.find(all.points[**i]).is_some();
            return Err(all.refusal(*run.iter().find(is_node).or(nan).unwrap_or(&run[0])));
        }
        let is_tail = matches!(span.shape, Shape::Tail { .. });
        found = found.or((!is_tail).then_some(Hole {
            x: from.midpoint(to),
            slack: to - from,
            is_final: end.is_some(),
        }));
    }
    Ok(found)
}
