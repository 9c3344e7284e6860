//! Values of f, as the engine sees them: one *channel* for each double that f returns.

use std::array::from_fn;

use pswf_roots::Error;
use pswf_special::internal::{out_of_range, show};

use crate::shared::sum::Integrand;

/// A function that takes many points at once.
pub(super) trait Sampler {
    type Error: From<Error>;

    /// Fills the empty `values` with one channel after another, each with a value for each point.
    fn sample(&mut self, points: &[f64], values: &mut Vec<f64>) -> Result<(), Self::Error>;
}

/// Samples as a [`Sampler`] does, for a function of one point.
pub(super) fn one_by_one<T: Integrand>(
    f: &mut impl FnMut(f64) -> T,
    points: &[f64],
    values: &mut Vec<f64>,
) {
    values.resize(T::DOUBLES * points.len(), 0.0);
    for (mut index, &x) in points.iter().enumerate() {
        f(x).take_apart(&mut |part| {
            values[index] = part;
            index += points.len();
        });
    }
}

/// A run of the points of one call, with their values.
#[derive(Clone, Copy)]
pub(super) struct Samples<'a> {
    pub points: &'a [f64],
    /// It starts at the first of `points`.
    values: &'a [f64],
    stride: usize,
    pub channels: usize,
}

impl<'a> Samples<'a> {
    pub fn new(points: &'a [f64], values: &'a [f64]) -> Self {
        Self {
            points,
            values,
            stride: points.len(),
            channels: values.len() / points.len(),
        }
    }

    /// The first `count` points, and the rest.
    pub fn split_at(self, count: usize) -> (Self, Self) {
        let (first, points) = self.points.split_at(count);
        let values = self.values.get(count..).unwrap_or_default();
        let head = Self {
            points: first,
            ..self
        };
        let rest = Self {
            points,
            values,
            ..self
        };
        (head, rest)
    }

    pub fn channel(self, channel: usize) -> &'a [f64] {
        &self.values[channel * self.stride..][..self.points.len()]
    }

    /// All the channels at one point.
    pub fn at(self, index: usize) -> impl Iterator<Item = f64> + 'a {
        (0..self.channels).map(move |channel| self.channel(channel)[index])
    }

    /// The point at which f is not finite, if there is just one. More are an error.
    pub fn lone_fault(self) -> Result<Option<usize>, Error> {
        let is_sound = |channel| {
            self.channel(channel)
                .iter()
                .fold(true, |all, f| all & f.is_finite())
        };
        if (0..self.channels).all(is_sound) {
            return Ok(None);
        }
        let mut faults = (0..self.points.len()).filter(|&i| !self.at(i).all(f64::is_finite));
        match (faults.next(), faults.next()) {
            (Some(first), Some(_)) => Err(self.refusal(first)),
            (lone, _) => Ok(lone),
        }
    }

    /// The error for a point at which f is not finite.
    pub fn refusal(self, index: usize) -> Error {
        let value = self.at(index).find(|f| !f.is_finite()).unwrap_or(f64::NAN);
        let place = show(self.points[index]);
        out_of_range("f(x)", format!("{value} at x = {place}"), "finite")
    }
}

/// The spacing of the doubles at `x`.
pub(super) fn ulp(x: f64) -> f64 {
    let size = x.abs().max(f64::from_bits(1));
    size - size.next_down()
}

/// The weights of the highest divided difference on the points `t`, and the sum of their sizes.
pub(super) fn divided_difference<const N: usize>(t: &[f64; N]) -> ([f64; N], f64) {
    let others = |j: usize| (0..N).filter(move |&k| k != j).map(move |k| t[j] - t[k]);
    let row: [f64; N] = from_fn(|j| others(j).product::<f64>().recip());
    (row, row.iter().map(|x| x.abs()).sum())
}

/// The index of the largest of `sizes`.
pub(super) fn index_of_largest(sizes: impl IntoIterator<Item = f64>) -> usize {
    let most = sizes
        .into_iter()
        .enumerate()
        .max_by(|a, b| a.1.total_cmp(&b.1));
    most.map_or(0, |(index, _)| index)
}

/// The sum of the sizes of the steps between `values`, times `factor`.
pub(super) fn variation(values: &[f64], factor: f64) -> f64 {
    let step = |a: &f64, b: &f64| (a * factor - b * factor).abs();
    let ((before, rest), (after, last)) = (
        values[..values.len() - 1].as_chunks::<4>(),
        values[1..].as_chunks::<4>(),
    );
    let mut sums = [0.0; 4];
    for (a, b) in before.iter().zip(after) {
        sums = from_fn(|i| sums[i] + step(&a[i], &b[i]));
    }
    rest.iter()
        .zip(last)
        .map(|(a, b)| step(a, b))
        .chain(sums)
        .sum()
}
