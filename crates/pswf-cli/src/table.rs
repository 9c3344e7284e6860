//! A result whose rows are computed on demand, so that any number of them fits in memory.

use std::ops::Range;

use anyhow::Result;

use crate::figure::Figure;
use crate::report::Report;

/// Rows that take nanoseconds come about this many cells at a time. Their text is some 200 kB: one
/// efficient write, and still within the cache.
const BLOCK_CELLS: usize = 8192;

/// Writes the rows from an index on, into columns of equal length.
type Fill = dyn FnMut(usize, &mut [Vec<f64>]) -> Result<()>;

/// What a subcommand gives.
pub struct Table {
    pub columns: Vec<String>,
    pub rows: Rows,
    pub report: Report,
    pub figure: Figure,
}

impl Table {
    pub fn new(columns: &[impl ToString], rows: Rows, report: Report, figure: Figure) -> Self {
        let columns = columns.iter().map(ToString::to_string).collect();
        Self {
            columns,
            rows,
            report,
            figure,
        }
    }
}

/// The body of a table.
pub struct Rows {
    /// The indices that `fill` is asked for.
    pub indices: Range<usize>,
    /// Each row takes microseconds or more, so it is written as soon as it is known.
    pub slow: bool,
    fill: Box<Fill>,
    block: Vec<Vec<f64>>,
}

impl Rows {
    /// Rows of `WIDTH` numbers. `fill` writes those from an index on, one slice for each column.
    pub fn new<const WIDTH: usize>(
        indices: Range<usize>,
        mut fill: impl FnMut(usize, [&mut [f64]; WIDTH]) -> Result<()> + 'static,
    ) -> Self {
        Self::with_width(WIDTH, indices, move |first, block| {
            let block: &mut [Vec<f64>; WIDTH] = block.try_into()?;
            fill(first, block.each_mut().map(Vec::as_mut_slice))
        })
    }

    /// The same, for a `width` that the user chooses.
    pub fn with_width(
        width: usize,
        indices: Range<usize>,
        fill: impl FnMut(usize, &mut [Vec<f64>]) -> Result<()> + 'static,
    ) -> Self {
        Self {
            indices,
            slow: false,
            fill: Box::new(fill),
            block: vec![Vec::new(); width],
        }
    }

    /// Rows that are computed one by one.
    pub fn each<const WIDTH: usize>(
        indices: Range<usize>,
        mut row: impl FnMut(usize) -> Result<[f64; WIDTH]> + 'static,
    ) -> Self {
        Self::new::<WIDTH>(indices, move |first, mut columns| {
            for i in 0..columns[0].len() {
                for (column, value) in columns.iter_mut().zip(row(first + i)?) {
                    column[i] = value;
                }
            }
            Ok(())
        })
    }

    /// Rows whose columns are held whole, and which `column` gives by their index.
    pub fn held<T: 'static>(owner: T, width: usize, column: fn(&T, usize) -> &[f64]) -> Self {
        Self::with_width(width, 0..column(&owner, 0).len(), move |first, block| {
            for (index, part) in block.iter_mut().enumerate() {
                let end = first + part.len();
                part.copy_from_slice(&column(&owner, index)[first..end]);
            }
            Ok(())
        })
    }

    pub fn len(&self) -> usize {
        self.indices.len()
    }

    /// The columns of the rows at `indices`.
    pub fn get(&mut self, indices: Range<usize>) -> Result<&[Vec<f64>]> {
        for column in &mut self.block {
            column.resize(indices.len(), 0.0);
        }
        (self.fill)(indices.start, &mut self.block)?;
        Ok(&self.block)
    }

    /// All the indices, in stretches of a good size for [`get`](Self::get).
    pub fn blocks(&self) -> impl Iterator<Item = Range<usize>> + use<> {
        let most = BLOCK_CELLS.div_ceil(self.block.len());
        let (size, end) = (if self.slow { 1 } else { most }, self.indices.end);
        let starts = self.indices.clone().step_by(size);
        starts.map(move |start| start..end.min(start.saturating_add(size)))
    }
}
