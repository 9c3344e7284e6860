//! What the error of a panel may not cover.
//!
//! A sample that is out of line may be on the skirt of a far taller peak. So a stray, or a fault among
//! the nodes, is followed however small it is. Where f is far too small to matter, only a hump is: the
//! rest is f dying away.

use pswf_roots::Error;

use super::panel::{Diagnosis, Panel};
use super::samples::index_of_largest;

use super::symptom::{self, Symptom};
use super::tail::Trend;

/// f does not matter where it is below this share of its mean over the zone.
const NEGLIGIBLE: f64 = 1e-16;
/// A hump is this many times higher than two samples in a row on each side of it.
const HUMP: f64 = 1e4;
/// It is no rounding of the subnormal doubles.
const LEAST_HUMP: f64 = 1e4 * f64::from_bits(1);

/// The first doubt of a `panel` that must be followed. Each channel has one of these integrals of |f|,
/// and its zone has this `length`.
pub fn find(panel: &Panel, sizes: &[f64], length: f64) -> Result<Option<Diagnosis>, Error> {
    let span = &panel.span;
    if !panel.has_samples() {
        return Ok(None);
    }
    let mut sorted = None;
    for (channel, part) in panel
        .parts
        .iter()
        .enumerate()
        .filter(|(_, part)| part.error > 0.0)
    {
        let least = NEGLIGIBLE * sizes[channel] / length;
        let (diagnosis, evidence) = panel.examine(channel);
        let Some(evidence) = evidence else {
            // A bounded tail that is nowhere near its law holds something else.
            let is_bounded =
                diagnosis.symptom == Symptom::Tail(Trend::Bounded) && panel.is_finite();
            match is_bounded && diagnosis.cancels.is_some() && part.size > least * span.length() {
                true => return Ok(Some(diagnosis)),
                false => continue,
            }
        };
        // A stray on a seam belongs to what the next panel has found.
        let counts = |&place: &usize| {
            let strays = evidence.strays[place];
            strays.miss > least && !span.bounds.contains(&strays.x)
        };
        if let Some(place) = [2, 0, 1].into_iter().find(counts) {
            let symptom = symptom::of_strays(&evidence, place);
            return Ok(Some(match (symptom, diagnosis.symptom) {
                (Symptom::Stray { .. }, Symptom::Fault(_)) => diagnosis,
                _ => panel.diagnosis(channel, symptom, &evidence),
            }));
        }
        if matches!(diagnosis.symptom, Symptom::Fault(_) | Symptom::Stray { .. })
            && part.error > least * span.length()
        {
            return Ok(Some(diagnosis));
        }
        if part.error > part.size {
            let samples = match &sorted {
                Some(record) => record,
                None => sorted.insert(panel.sorted()?),
            }
            .samples();
            let is_open = span.ends.map(|end| end.has_ladder());
            if let Some(index) = hump(samples.channel(channel), is_open) {
                let beside =
                    |i: usize, side: usize| *samples.points.get(i).unwrap_or(&span.bounds[side]);
                let symptom = Symptom::Stray {
                    x: samples.points[index],
                    between: [beside(index.wrapping_sub(1), 0), beside(index + 1, 1)],
                };
                return Ok(Some(Diagnosis {
                    symptom,
                    cancels: None,
                    ..diagnosis
                }));
            }
        }
    }
    Ok(None)
}

/// The index of the highest hump among some `values`. Beyond an end that `is_open`, f counts as 0.
fn hump(values: &[f64], is_open: [bool; 2]) -> Option<usize> {
    let lows = |side: usize| {
        let start = if is_open[side] { 0.0 } else { f64::INFINITY };
        let inward = (0..values.len()).map(|i| values[[i, values.len() - 1 - i][side]].abs());
        let lower = |(low, last): &mut (f64, f64), f: f64| {
            (*low, *last) = (low.min(last.max(f)), f);
            Some(*low)
        };
        inward
            .scan((start, f64::INFINITY), lower)
            .collect::<Vec<f64>>()
    };
    let (left, right) = (lows(0), lows(1));
    let heights = values.iter().zip(left.iter().zip(right.iter().rev()));
    let heights: Vec<f64> = heights
        .map(|(f, (left, right))| {
            match f.is_finite() && f.abs() > (HUMP * left.max(*right)).max(LEAST_HUMP) {
                true => f.abs(),
                false => 0.0,
            }
        })
        .collect();
    let index = index_of_largest(heights.iter().copied());
    // At the very end it is no hump, but the slope of something beyond.
    (heights[index] > 0.0 && 0 < index && index + 1 < values.len()).then_some(index)
}
