//! Neighbouring inner runs are each other's witnesses: each looks first where the nearest on either side
//! found something narrow. So the short chords at the top of a small disc are not lost.

use super::super::course::Course;
use super::super::engine::{End, Panel, Shape};

/// A run passes on this many leads at most, each from a stretch below this share of its range.
const LEADS: (usize, f64) = (4, 0.1);

/// The value of each variable, from some one inwards, at a place where f has something narrow.
pub type Lead = Vec<f64>;

/// The leads for the integral at `x`, from those that are `known` at other points, in their order.
pub fn at(known: &[(f64, Vec<Lead>)], x: f64) -> Vec<Lead> {
    let next = known.partition_point(|one| one.0 < x);
    let beside = &known[next.saturating_sub(1)..(next + 1).min(known.len())];
    let mut leads: Vec<Lead> = beside
        .iter()
        .flat_map(|one| one.1.iter().cloned())
        .collect();
    // What is narrow may move with x, as a ridge does.
    if let [(from, left), (to, right)] = beside {
        let between = |(left, right): (&Lead, &Lead)| {
            let pairs = left.iter().zip(right);
            pairs
                .map(|(left, right)| left + (right - left) * ((x - from) / (to - from)))
                .collect()
        };
        leads.extend(left.iter().zip(right).map(between));
    }
    leads
}

/// The middles of the narrowest stretches of a `course` that lie between two faults or hold its peak,
/// each with the leads of the nearest of the `deeper` integrals.
pub fn of(course: &Course, deeper: &[(f64, Vec<Lead>)]) -> Vec<Lead> {
    let panels = course.run.panels();
    if panels.len() < 3 {
        return Vec::new();
    }
    let is_fault = |end: End| matches!(end, End::Found(_) | End::Bounded(_));
    let mut faults: Vec<f64> = panels
        .iter()
        .filter(|panel| is_fault(panel.span.ends[0]))
        .map(|panel| panel.span.bounds[0])
        .collect();
    faults.sort_by(f64::total_cmp);
    let mut stretches: Vec<[f64; 2]> = faults.windows(2).map(|pair| [pair[0], pair[1]]).collect();
    let height = |panel: &&Panel| {
        panel.parts.iter().map(|part| part.size).sum::<f64>() / panel.span.length()
    };
    let peak = panels
        .iter()
        .max_by(|a, b| height(a).total_cmp(&height(b)))
        .map(|panel| &panel.span);
    stretches.extend(
        peak.filter(|span| span.shape == Shape::Plain && span.ends == [End::Seam; 2])
            .map(|span| span.bounds),
    );
    let length: f64 = panels.iter().map(|panel| panel.span.length()).sum();
    stretches.retain(|[from, to]| to - from < LEADS.1 * length);
    stretches.sort_by(|a, b| (a[1] - a[0]).total_cmp(&(b[1] - b[0])));
    stretches.truncate(LEADS.0);
    stretches.sort_by(|a, b| a[0].total_cmp(&b[0]));
    let lead = |[from, to]: [f64; 2]| {
        let middle = from.midpoint(to);
        let nearest = deeper
            .iter()
            .min_by(|a, b| (a.0 - middle).abs().total_cmp(&(b.0 - middle).abs()));
        [middle]
            .into_iter()
            .chain(nearest.into_iter().flat_map(|known| known.1[0].clone()))
            .collect()
    };
    stretches.into_iter().map(lead).collect()
}
