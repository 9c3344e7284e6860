//! The result of an automatic integration.

use pswf_roots::Complex64;
use pswf_special::{Cause, Shortfall};

use super::goal::Total;
use super::mesh::Mesh;
use super::panel::Panel;
use super::samples::index_of_largest;
use super::span::Shape;

/// The place of a shortfall covers the panels with at least this share of the worst one's error.
const LEAST_BLAME: f64 = 0.1;

/// What [`integrate`](crate::integrate) found.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Integral<T> {
    /// The integral.
    pub value: T,
    /// What its error is likely to be below. For an array it is the largest of the entries'.
    pub error_estimate: f64,
    /// The values of f that were taken.
    pub evaluations: usize,
    /// The stretches into which the interval was cut, from the lowest x up.
    pub stretches: Vec<Stretch>,
    /// Why the tolerance was missed. It can be there only after
    /// [`best_effort`](crate::Integrator::best_effort), since that is otherwise an error.
    pub shortfall: Option<Shortfall>,
}

/// A part of the interval of an [`Integral`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stretch {
    /// Its lower and upper end.
    pub interval: (f64, f64),
    /// The values of f that it took, with its share of those that led to it.
    pub evaluations: usize,
    /// The angular frequency that f stays below there, if f is a wave of two periods or more.
    pub bandlimit: Option<f64>,
}

impl<T> Integral<T> {
    /// The highest angular frequency that was found, if f is a wave anywhere. If f has no fault
    /// or narrow peak, a [`Quadrature`](crate::Quadrature) for a tenth more takes about half the
    /// values. Check such a rule once against this result.
    pub fn bandlimit(&self) -> Option<f64> {
        let found = self
            .stretches
            .iter()
            .filter_map(|stretch| stretch.bandlimit);
        found.reduce(f64::max)
    }

    pub(super) fn map<U>(self, convert: impl FnOnce(T) -> U) -> Integral<U> {
        Integral {
            value: convert(self.value),
            error_estimate: self.error_estimate,
            evaluations: self.evaluations,
            stretches: self.stretches,
            shortfall: self.shortfall,
        }
    }
}

impl Integral<Vec<f64>> {
    /// Each channel of a `mesh` times `sign`, where a number has `width` channels.
    pub(super) fn of(mesh: &Mesh, width: usize, sign: f64) -> Self {
        let value: Vec<f64> = mesh
            .totals
            .iter()
            .map(|total| sign * total.value + 0.0)
            .collect();
        let estimate = |number: &[Total]| number.iter().map(Total::estimate).reduce(f64::hypot);
        let mut stretches: Vec<Stretch> = mesh.queue.panels.iter().map(stretch).collect();
        stretches.sort_unstable_by(|a, b| a.interval.0.total_cmp(&b.interval.0));
        Self {
            error_estimate: mesh
                .totals
                .chunks(width)
                .filter_map(estimate)
                .fold(0.0, f64::max),
            evaluations: mesh.queue.evaluations,
            stretches,
            shortfall: missed(mesh, &value, width),
            value,
        }
    }
}

fn stretch(panel: &Panel) -> Stretch {
    let span = &panel.span;
    Stretch {
        interval: span.bounds.into(),
        evaluations: span.spent,
        bandlimit: (span.radians() > 0.0).then(|| 2.0 * span.radians() / span.length()),
    }
}

/// What to say of the channel that is furthest from its goal, unless all have met it.
fn missed(mesh: &Mesh, values: &[f64], width: usize) -> Option<Shortfall> {
    if mesh.totals.iter().all(Total::is_met) {
        return None;
    }
    let excess = |total: &Total| {
        if total.is_met() {
            0.0
        } else {
            total.estimate() / total.allowed
        }
    };
    let (channel, panels) = (
        index_of_largest(mesh.totals.iter().map(excess)),
        &mesh.queue.panels,
    );
    let total = &mesh.totals[channel];
    let (cause, share) = total.blame(panels, channel);
    let worst = &panels[index_of_largest(panels.iter().map(&share))];
    let place = match (cause, worst.span.shape) {
        (Cause::Divergence | Cause::Singularity, Shape::Tail { side, .. }) => {
            (worst.span.bounds[side], worst.span.bounds[side])
        }
        (Cause::Singularity, _) => worst.span.bounds.into(),
        _ => {
            let blamed = panels
                .iter()
                .filter(|panel| share(panel) >= LEAST_BLAME * share(worst));
            let hull = |(a, b): (f64, f64), panel: &Panel| {
                (a.min(panel.span.bounds[0]), b.max(panel.span.bounds[1]))
            };
            blamed.fold(worst.span.bounds.into(), hull)
        }
    };
    let number = |parts: &[f64]| Complex64::new(parts[0], parts.get(1).copied().unwrap_or(0.0));
    let (values, root) = (
        values.chunks(width).map(number).collect(),
        (width as f64).sqrt(),
    );
    let errors = (root * total.estimate(), root * total.allowed);
    Some(Shortfall::new(
        cause,
        place,
        values,
        errors,
        mesh.queue.evaluations,
    ))
}
