//! NumPy's broadcasting, split into the axes that change the function and those that change only x.
//!
//! An **entry** is one place along the first kind. Each entry has the same points around it, in
//! **runs** that are contiguous both in x and in the results.

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

/// The inputs are m, n, c, cv and x, in that order.
pub const INPUTS: usize = 5;
pub const CV: usize = 3;
pub const X: usize = 4;
/// The results, which follow the inputs.
pub const OUT: usize = INPUTS;

/// An index into each input, and into the results. All are in C order.
pub type Offsets = [usize; INPUTS + 1];

/// The length of the axis that is `back` before the last, which is 1 if there is none.
fn extent(shape: &[usize], back: usize) -> usize {
    shape.iter().rev().nth(back).copied().unwrap_or(1)
}

/// The shape of the results.
pub fn broadcast(shapes: [&[usize]; INPUTS]) -> PyResult<Vec<usize>> {
    let rank = shapes.iter().map(|shape| shape.len()).max().unwrap_or(0);
    let axis = |back| {
        let extents = shapes.iter().map(|shape| extent(shape, back));
        let mut long = extents.filter(|&len| len != 1);
        let len = long.next().unwrap_or(1);
        long.all(|other| other == len).then_some(len)
    };
    let shape: Option<_> = (0..rank).rev().map(axis).collect();
    shape.ok_or_else(|| {
        let arrays: Vec<_> = shapes.iter().filter(|shape| !shape.is_empty()).collect();
        PyValueError::new_err(format!(
            "operands could not be broadcast together with shapes {arrays:?}"
        ))
    })
}

/// Some of the axes, from the last to the first, each with its length and strides.
#[derive(Default)]
pub struct Axes(Vec<(usize, Offsets)>);

impl Axes {
    /// The number of places along them.
    pub fn count(&self) -> usize {
        self.0.iter().map(|(len, _)| len).product()
    }

    pub fn offsets(&self, mut place: usize) -> Offsets {
        let mut offsets = Offsets::default();
        for &(len, strides) in &self.0 {
            let index;
            // The slowest axis, which is often the only one, needs no division.
            (index, place) = match place < len {
                true => (place, 0),
                false => (place % len, place / len),
            };
            for (offset, stride) in offsets.iter_mut().zip(strides) {
                *offset += index * stride;
            }
        }
        offsets
    }
}

pub struct Layout {
    pub entries: Axes,
    /// The start of each run, from the offsets of its entry.
    pub runs: Axes,
    pub run_len: usize,
}

impl Layout {
    /// For results of a `shape` that is not empty, and that fits in memory.
    pub fn new(shape: &[usize], inputs: [&[usize]; INPUTS]) -> Self {
        let (mut entries, mut runs, mut run_len) = (Axes::default(), Axes::default(), 1);
        let mut sizes: Offsets = [1; _];
        for (back, &len) in shape.iter().rev().enumerate().filter(|(_, len)| **len > 1) {
            let varies = |i: usize| i == OUT || extent(inputs[i], back) > 1;
            let strides = std::array::from_fn(|i| if varies(i) { sizes[i] } else { 0 });
            if (0..X).any(varies) {
                entries.0.push((len, strides));
            } else if entries.0.is_empty() {
                run_len *= len;
            } else {
                runs.0.push((len, strides));
            }
            sizes = std::array::from_fn(|i| sizes[i] * if varies(i) { len } else { 1 });
        }
        Self {
            entries,
            runs,
            run_len,
        }
    }
}
