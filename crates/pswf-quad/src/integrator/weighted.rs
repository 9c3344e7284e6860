//! A rule for f times any of a family of functions, from the mesh that resolves f.
//!
//! A panel integrates twice the band that it resolves. So a mesh that resolves both f and the
//! fastest function of the family, the *guide*, integrates f times each of them.

use pswf_roots::Error;
use pswf_special::Cause;

use super::goal::Goal;
use super::mesh::{Mesh, Task, Weighting};
use super::options::Batched;
use super::queue::Queue;
use super::samples::Sampler;
use super::span::{End, Shape, Span};
use crate::shared::sum::Scalar;

/// f is scaled by this, so that its integral is finite wherever its values are.
const SCALE: f64 = 0.25;

/// Functions with a mean square of 1 / (b - a) or less on [a, b].
pub(crate) struct Family<'a, G> {
    /// The first panels lie between these, from a to b.
    pub edges: &'a [f64],
    /// The radians that each must resolve on each side of its centre.
    pub radians: &'a [f64],
    /// No function is larger.
    pub peak: f64,
    /// Writes the guide at some points.
    pub guide: G,
}

/// Nodes with their weights times f, whose sums with any function of a family are within a tolerance.
pub(crate) struct WeightedMesh(Mesh);

impl WeightedMesh {
    /// The mesh for `tol`, or for what rounding allows, with at most `most` values of `f`.
    pub fn new<T: Scalar, E: From<Error>>(
        f: impl FnMut(&[f64], &mut Vec<T>) -> Result<(), E>,
        family: Family<impl FnMut(&[f64], &mut [f64]) -> Result<(), Error>>,
        tol: f64,
        most: usize,
    ) -> Result<Self, E> {
        const ROUGH: Error =
            Error::NoConvergence("the expansion of a function too rough for its tol");
        let count = family.radians.len();
        let length = family.edges[count] - family.edges[0];
        let span = |i: usize| {
            let ends =
                [i == 0, i + 1 == count].map(|outer| if outer { End::Given } else { End::Seam });
            Span::new(
                [family.edges[i], family.edges[i + 1]],
                ends,
                Shape::for_wave(family.radians[i]),
            )
        };
        let mut queue = Queue::new(most);
        if !queue.add((0..count).map(span).collect(), 0) {
            return Err(ROUGH.into());
        }
        let task = Task {
            goal: Goal {
                tol: Some(SCALE * tol * length.sqrt()),
                rtol: None,
            },
            width: T::PARTS,
            most_for_noise: most,
            most_nodes: most as f64,
            weighting: Some(Weighting {
                peak: family.peak * length.sqrt(),
            }),
        };
        let mesh = Mesh::new(
            &mut Guided(Batched(f, Vec::new()), family.guide),
            queue,
            length,
            task,
        )?;
        let is_sound = |channel: usize| {
            let total = &mesh.totals[channel];
            total.is_met() || total.blame(&mesh.queue.panels, channel).0 == Cause::Rounding
        };
        (0..mesh.totals.len())
            .all(is_sound)
            .then_some(Self(mesh))
            .ok_or(ROUGH.into())
    }

    /// Each node, with its weight times f.
    pub fn terms<T: Scalar>(&self) -> impl Iterator<Item = (f64, T)> {
        self.0.queue.panels.iter().flat_map(|panel| {
            // The nodes, each part of f, and the guide.
            let len = panel.terms.len() / (T::PARTS + 2);
            let value =
                move |j: usize| T::from_parts(|part| panel.terms[(part + 1) * len + j] / SCALE);
            (0..len).map(move |j| (panel.terms[j], value(j)))
        })
    }
}

/// f, and the guide as one more channel.
struct Guided<F, G>(F, G);

impl<F: Sampler, G: FnMut(&[f64], &mut [f64]) -> Result<(), Error>> Sampler for Guided<F, G> {
    type Error = F::Error;

    fn sample(&mut self, points: &[f64], values: &mut Vec<f64>) -> Result<(), F::Error> {
        self.0.sample(points, values)?;
        let own = values.len();
        values.iter_mut().for_each(|value| *value *= SCALE);
        values.resize(own + points.len(), 0.0);
        Ok(self.1(points, &mut values[own..])?)
    }
}
