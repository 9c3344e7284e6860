//! Values of psi at a few points, which seldom share a piece.
//!
//! The polynomials are summed a point at a time. Each stage is a loop of its own, short enough for the
//! processor to work on several points at once, and the sines of all the waves are taken together in SIMD.

use pswf_special::internal::{Kernel, Lanes};

use super::block::{LEAST_BLOCK, Outputs};
use super::piece::{Parts, Scaling, Shape};
use super::table::Table;

/// The points that go through the stages together.
const CHUNK: usize = 4 * LEAST_BLOCK;

/// Gives psi_n at each x whose size the table covers, and returns whether any was not.
pub(super) struct Few<'a, 'b, const SLOPE: bool>(
    pub &'a Table,
    pub Scaling,
    pub &'a [f64],
    pub &'a mut Outputs<'b>,
);

impl<const SLOPE: bool> Kernel for Few<'_, '_, SLOPE> {
    type Output = bool;

    #[inline(always)]
    fn run<const FMA: bool>(self) -> bool {
        let Self(table, scaling, xs, out) = self;
        let (cells, mut strays) = (table.cells(xs.len()), false);
        let (mut indices, mut waiting) = ([0; CHUNK], [None; CHUNK]);
        let mut blocks = [Parts::<LEAST_BLOCK>::default(); CHUNK / LEAST_BLOCK];
        for (chunk, points) in xs.chunks(CHUNK).enumerate() {
            for (index, &x) in indices.iter_mut().zip(points) {
                *index = table.find(cells, x);
            }
            let mut waves = 0;
            for (i, (&index, &x)) in (chunk * CHUNK..).zip(indices.iter().zip(points)) {
                let Some(piece) = table.piece(index) else {
                    strays = true;
                    continue;
                };
                let Shape::Wave(fit) = piece.shape else {
                    out.set::<SLOPE, 1>(i, piece.values::<FMA, SLOPE, 1>(scaling, Lanes([x])));
                    continue;
                };
                let parts = fit.parts::<FMA, SLOPE, 1>(Lanes([x]));
                let (block, lane) = (&mut blocks[waves / LEAST_BLOCK], waves % LEAST_BLOCK);
                for order in 0..1 + usize::from(SLOPE) {
                    block.amplitude[order][lane] = parts.amplitude[order][0];
                    block.phase[order][lane] = parts.phase[order][0];
                }
                (waiting[waves], waves) = (Some((i, &fit.frame)), waves + 1);
            }
            // Each block's amplitudes become its values.
            for block in &mut blocks[..waves.div_ceil(LEAST_BLOCK)] {
                let jet = block.wave::<FMA>();
                block.amplitude[..1 + usize::from(SLOPE)]
                    .copy_from_slice(&jet[..1 + usize::from(SLOPE)]);
                // Otherwise the compiler lays its vectors across the blocks.
                std::hint::black_box(block);
            }
            for (wave, &(i, frame)) in waiting[..waves].iter().flatten().enumerate() {
                let ([values, rises], lane) =
                    (&blocks[wave / LEAST_BLOCK].amplitude, wave % LEAST_BLOCK);
                let jet = [Lanes([values[lane]]), Lanes([rises[lane]])];
                out.set::<SLOPE, 1>(
                    i,
                    frame.scaled::<SLOPE, 1>(scaling, Lanes([xs[i]]), jet, None),
                );
            }
        }
        strays
    }
}
