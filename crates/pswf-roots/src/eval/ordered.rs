//! Values of many functions at the same points of [-1, 1], which are sorted once for all of them.
//!
//! In the order of the march, the points of a piece are a run. It is evaluated in whole blocks, whose
//! last lanes reach into the next run, and are then written over.

use pswf_special::Error;
use pswf_special::internal::{Lanes, Scaled, reserved, zeroed};

use super::block::{Blockwise, LEAST_BLOCK, in_blocks};
use super::piece::{Piece, Scaling, reflect};
use super::table::Table;

/// The points past the last that the widest block can reach.
const PADDING: usize = 4 * LEAST_BLOCK;

pub(crate) struct Ordered {
    /// The sizes of the points, falling and each only once, and then NaN, which is in no piece.
    sizes: Vec<f64>,
    /// The place of each point's size among them.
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
        let (mut sizes, mut ranks) = (reserved(len + PADDING)?, reserved(len)?);
        ranks.resize(len, 0);
        for (key, i) in order {
            let size = f64::from_bits(!key);
            if sizes.last() != Some(&size) {
                sizes.push(size);
            }
            ranks[i as usize] = sizes.len() as u32 - 1;
        }
        sizes.extend([f64::NAN; PADDING]);
        let values = zeroed(sizes.len())?;
        Ok(Self {
            sizes,
            ranks,
            values,
        })
    }

    /// psi_n at each of the same points `xs`, from a `table` inside.
    pub fn values(&mut self, table: &Table, scaling: Scaling, xs: &[f64], out: &mut [f64]) {
        in_blocks(Runs(self, table, scaling));
        let places = out.iter_mut().zip(&self.ranks).zip(xs);
        let value = |rank: u32| self.values[rank as usize];
        match scaling.n % 2 {
            0 => places.for_each(|((y, &rank), _)| *y = value(rank)),
            _ => places.for_each(|((y, &rank), &x)| *y = reflect(x, value(rank), 1)),
        }
    }

    /// Evaluates `N` sizes from `start` on as if they were in `piece`, whose sizes are above `least`.
    /// Returns how many of them are.
    #[inline(always)]
    fn block<const FMA: bool, const N: usize>(
        &mut self,
        piece: Piece<'_>,
        scale: Scaled,
        start: usize,
        least: f64,
    ) -> usize {
        let mut xs = Lanes(self.sizes[start..].as_chunks().0[0]);
        let [values, _] = piece.values::<FMA, false, N>(Scaling { n: 0, scale }, xs);
        self.values[start..start + N].copy_from_slice(&values.0);
        // Counted as whole numbers, the lanes would be taken out one by one.
        for i in 0..N {
            xs[i] = if xs[i] > least { 1.0 } else { 0.0 };
        }
        xs.sum() as usize
    }
}

struct Runs<'a>(&'a mut Ordered, &'a Table, Scaling);

impl Blockwise for Runs<'_> {
    type Output = ();
    const SLOPE: bool = false;

    #[inline(always)]
    fn run<const FMA: bool, const N: usize>(self) {
        let (Self(ordered, table, Scaling { scale, .. }), mut start) = (self, 0);
        for index in 0..table.len() {
            // The edges of a table inside are negated.
            let least = table.edges.get(index + 1).map_or(-1.0, |edge| -edge);
            if ordered.sizes[start] > least
                && let Some(piece) = table.piece(index)
            {
                // A whole block takes no longer than two of the least.
                while ordered.sizes[start + LEAST_BLOCK] > least {
                    start += ordered.block::<FMA, N>(piece, scale, start, least);
                }
                if ordered.sizes[start] > least {
                    start += ordered.block::<FMA, LEAST_BLOCK>(piece, scale, start, least);
                }
            }
        }
    }
}
