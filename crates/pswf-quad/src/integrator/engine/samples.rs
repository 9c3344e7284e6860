//! Values of f, as the engine sees them: one *channel* for each double that f returns.

use std::array::from_fn;
use std::ops::Range;

use pswf_roots::Error;
use pswf_special::internal::{out_of_range, show};

/// What comes with each point: a row of doubles for each rider, and then one for each channel.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Form {
    /// The real parts of all the numbers come first, and then any imaginary parts.
    pub channels: usize,
    pub is_complex: bool,
    /// Whether the values are integrals. Two *riders* then give the error of each, and its integral of |f|.
    pub has_riders: bool,
}

impl Form {
    pub fn riders(self) -> usize {
        2 * usize::from(self.has_riders)
    }

    pub fn rows(self) -> usize {
        self.riders() + self.channels
    }

    /// The numbers that f returns.
    pub fn entries(self) -> usize {
        self.channels >> usize::from(self.is_complex)
    }

    /// The one or two channels of an `entry`.
    pub fn channels_of(self, entry: usize) -> impl Iterator<Item = usize> + Clone {
        (0..=usize::from(self.is_complex)).map(move |part| entry + part * self.entries())
    }
}

/// Some points, with their values.
#[derive(Clone, Copy, Default)]
pub struct Samples<'a> {
    pub points: &'a [f64],
    /// It starts at the first of `points`.
    rows: &'a [f64],
    stride: usize,
    pub form: Form,
}

impl<'a> Samples<'a> {
    /// `rows` has one row after another, each with a value for each point.
    pub fn new(points: &'a [f64], rows: &'a [f64], form: Form) -> Self {
        Self {
            points,
            rows,
            stride: points.len(),
            form,
        }
    }

    pub fn len(self) -> usize {
        self.points.len()
    }

    pub fn slice(self, range: Range<usize>) -> Self {
        Self {
            rows: self.rows.get(range.start..).unwrap_or_default(),
            points: &self.points[range],
            ..self
        }
    }

    /// The first `count` points, and the rest.
    pub fn split_at(self, count: usize) -> (Self, Self) {
        (self.slice(0..count), self.slice(count..self.len()))
    }

    pub fn row(self, row: usize) -> &'a [f64] {
        match self.points.is_empty() {
            true => &[],
            false => &self.rows[row * self.stride..][..self.len()],
        }
    }

    pub fn channel(self, channel: usize) -> &'a [f64] {
        self.row(self.form.riders() + channel)
    }

    /// The error that came with the value at `index`.
    pub fn error(self, index: usize) -> f64 {
        match self.form.has_riders {
            true => self.row(0)[index],
            false => 0.0,
        }
    }

    /// The errors and the sizes that came with the values.
    pub fn riders(self) -> Option<[&'a [f64]; 2]> {
        self.form.has_riders.then(|| [self.row(0), self.row(1)])
    }

    /// All the channels at one point.
    pub fn at(self, index: usize) -> impl Iterator<Item = f64> + 'a {
        (0..self.form.channels).map(move |channel| self.channel(channel)[index])
    }

    /// The index of the sample at `x`, if the points are in order and hold it.
    pub fn find(self, x: f64) -> Option<usize> {
        let index = self.points.partition_point(|&point| point < x);
        (self.points.get(index) == Some(&x)).then_some(index)
    }

    pub fn is_finite(self) -> bool {
        let is_sound = |channel| {
            let values = self.channel(channel).iter();
            values.fold(true, |all, f| all & f.is_finite())
        };
        (0..self.form.channels).all(is_sound)
    }

    /// The error for a point at which f is not finite.
    pub fn refusal(self, index: usize) -> Error {
        let value = self.at(index).find(|f| !f.is_finite()).unwrap_or(f64::NAN);
        let place = show(self.points[index]);
        out_of_range("f(x)", format!("{value} at x = {place}"), "finite")
    }
}

/// The spacing of the doubles at `x`.
pub fn ulp(x: f64) -> f64 {
    let size = x.abs().max(f64::from_bits(1));
    size - size.next_down()
}

/// The weights of the highest divided difference on the points `t`, and the sum of their sizes.
pub fn divided_difference<const N: usize>(t: &[f64; N]) -> ([f64; N], f64) {
    let others = |j: usize| (0..N).filter(move |&k| k != j).map(move |k| t[j] - t[k]);
    let row: [f64; N] = from_fn(|j| others(j).product::<f64>().recip());
    (row, row.iter().map(|x| x.abs()).sum())
}

/// The index of the largest of `sizes`.
pub fn index_of_largest(sizes: impl IntoIterator<Item = f64>) -> usize {
    let most = sizes
        .into_iter()
        .enumerate()
        .max_by(|a, b| a.1.total_cmp(&b.1));
    most.map_or(0, |(index, _)| index)
}

/// The sum of the sizes of the steps between `values`, times `factor`.
pub fn variation(values: &[f64], factor: f64) -> f64 {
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

/// A number in [-0.5, 0.5) that depends irregularly on two others, so that no pattern in f lines up
/// with what it places.
pub fn jitter(a: f64, b: f64) -> f64 {
    let bits = a.to_bits() ^ b.to_bits().rotate_left(17);
    let mixed = bits.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    (mixed >> 40) as f64 / f64::from(1 << 24) - 0.5
}
