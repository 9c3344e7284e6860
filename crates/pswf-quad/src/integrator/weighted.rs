//! A rule for f times any of a family of functions, from the mesh that resolves f.
//!
//! A panel integrates twice the band that it resolves. So a mesh that resolves both f and the
//! fastest function of the family, the *guide*, integrates f times each of them.

use pswf_roots::Error;
use pswf_special::Cause;

use super::course::{Course, Plan};
use super::engine::{End, Goal, Panel, Samples, Shape, Span, Task, Total};
use super::values::Values;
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
pub(crate) struct WeightedMesh(Course);

impl WeightedMesh {
    /// The mesh for `tol`, or for what rounding allows, with at most `most` values of `f`.
    pub fn new<T: Scalar, E: From<Error>>(
        mut f: impl FnMut(&[f64], &mut Vec<T>) -> Result<(), E>,
        mut family: Family<impl FnMut(&[f64], &mut [f64]) -> Result<(), Error>>,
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
        let task = Task {
            goal: Goal {
                tol: Some(SCALE * tol * length.sqrt()),
                ..Goal::default()
            },
            cap: most,
            most_for_noise: most,
            most_nodes: most as f64,
            blind_rounds: Task::BLIND_ROUNDS,
            weighting: Some(family.peak * length.sqrt()),
        };
        let mut course = Course::new(Plan {
            task,
            bandlimit: 0.0,
            density: 1.0,
        });
        let mut spans: Vec<Span> = (0..count).map(span).collect();
        if course
            .run
            .cover(&mut spans, Samples::default(), None, true)?
            .is_none()
        {
            return Err(ROUGH.into());
        }
        let mut numbers = Vec::new();
        course.finish(&mut |points: &[f64], values: &mut Values| {
            numbers.clear();
            f(points, &mut numbers)?;
            values.form.is_complex = T::PARTS == 2;
            values.of_numbers(&numbers, points.len())?;
            // The guide is one more channel, and no part of a number.
            let own = values.rows.len();
            values.rows.iter_mut().for_each(|value| *value *= SCALE);
            values.rows.resize(own + points.len(), 0.0);
            (values.form.channels, values.form.is_complex) = (T::PARTS + 1, false);
            Ok::<(), E>((family.guide)(points, &mut values.rows[own..])?)
        })?;
        let is_sound = |(channel, total): (usize, &Total)| {
            total.is_met()
                || total.blame(course.run.panels(), channel).cause == Some(Cause::Rounding)
        };
        match course.run.totals.iter().enumerate().all(is_sound) {
            true => Ok(Self(course)),
            false => Err(ROUGH.into()),
        }
    }

    /// Each node, with its weight times f.
    pub fn terms<T: Scalar>(&self) -> impl Iterator<Item = (f64, T)> {
        self.0.run.panels().iter().flat_map(|panel: &Panel| {
            let mut parts = [Vec::new(), Vec::new()];
            for (channel, terms) in parts.iter_mut().enumerate().take(T::PARTS) {
                panel.terms(channel, |x, term| terms.push((x, term / SCALE)));
            }
            (0..parts[0].len())
                .map(move |j| (parts[0][j].0, T::from_parts(|part| parts[part][j].1)))
        })
    }
}
