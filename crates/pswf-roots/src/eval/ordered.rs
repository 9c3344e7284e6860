//! Values of many functions at the same points of [-1, 1], which are sorted once for all of them.
//!
//! In the order of the march, the points of a piece are a run. It is evaluated in whole blocks, whose
//! last lanes reach into the next run, and are then written over.

use pswf_special::Error;
use pswf_special::internal::{Lanes, reserved, zeroed};

use super::block::{Blockwise, LEAST_BLOCK, in_blocks};
use super::piece::{Piece, Scaling};
use super::table::Table;

/// The points past the last that the widest block can reach.
const PADDING: usize = 4 * LEAST_BLOCK;

pub(crate) struct Ordered {
    /// The points by falling size, and then zeros.
    points: Vec<f64>,
    /// Their sizes, negated as the edges of a table are. Infinity follows them.
    keys: Vec<f64>,
    /// The place of each point among them.
    ranks: Vec<u32>,
    /// The values of the last function, in the same order.
    values: Vec<f64>,
}

impl Ordered {
    /// For fewer than 2^32 points, all in [-1, 1].
    pub fn new(xs: &[f64]) -> Result<Self, Error> {
        let (len, mut order) = (xs.len(), reserved(xs.len())?);
        // The bits of sizes order as the sizes do.
        order.extend(xs.iter().zip(0_u32..).map(|(x, i)| (!x.abs().to_bits(), i)));
        order.sort_unstable_by_key(|&(key, _)| key);
        let (mut points, mut keys, mut ranks) = (
            zeroed(len + PADDING)?,
            zeroed(len + PADDING)?,
            reserved(len)?,
        );
        keys[len..].fill(f64::INFINITY);
        ranks.resize(len, 0);
        for (rank, &(_, i)) in order.iter().enumerate() {
            let x = xs[i as usize];
            (points[rank], keys[rank], ranks[i as usize]) = (x, -x.abs(), rank as u32);
        }
        let values = zeroed(points.len())?;
        Ok(Self {
            points,
            keys,
            ranks,
            values,
        })
    }

    /// psi_n at each point, from a `table` inside.
    pub fn values(&mut self, table: &Table, scaling: Scaling, out: &mut [f64]) {
        in_blocks(Runs(self, table, scaling));
        for (y, &rank) in out.iter_mut().zip(&self.ranks) {
            *y = self.values[rank as usize];
        }
    }

    /// Evaluates `N` points from `start` on as if they were in `piece`, whose keys are below `end`.
    /// Returns how many of them are.
    #[inline(always)]
    fn block<const FMA: bool, const N: usize>(
        &mut self,
        piece: Piece<'_>,
        scaling: Scaling,
        start: usize,
        end: f64,
    ) -> usize {
        let count = self.keys[start..start + N]
            .iter()
            .filter(|&&key| key < end)
            .count();
        let xs = Lanes(self.points[start..].as_chunks().0[0]);
        self.values[start..start + N]
            .copy_from_slice(&piece.values::<FMA, false, N>(scaling, xs)[0].0);
        count
    }
}

struct Runs<'a>(&'a mut Ordered, &'a Table, Scaling);

impl Blockwise for Runs<'_> {
    type Output = ();
    const SLOPE: bool = false;

    #[inline(always)]
    fn run<const FMA: bool, const N: usize>(self) {
        let (Self(ordered, table, scaling), mut start) = (self, 0);
        for index in 0..table.len() {
            let end = table
                .edges
                .get(index + 1)
                .map_or(f64::INFINITY, |&edge| edge);
            if ordered.keys[start] < end
                && let Some(piece) = table.piece(index)
            {
                while ordered.keys[start + N - LEAST_BLOCK] < end {
                    start += ordered.block::<FMA, N>(piece, scaling, start, end);
                }
                while N > LEAST_BLOCK && ordered.keys[start] < end {
                    start += ordered.block::<FMA, LEAST_BLOCK>(piece, scaling, start, end);
                }
            }
        }
    }
}
