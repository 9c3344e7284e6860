//! Values of psi at a few points, which seldom share a piece.
//!
//! The polynomials are summed a point at a time. Each stage is a loop of its own, short enough for the
//! processor to work on several points at once, and the sines of all the waves are taken together in SIMD.

use pswf_special::internal::{Kernel, Lanes};

use super::block::{LEAST_BLOCK, Outputs};
use super::piece::{Jet, Piece, Scaling, product, sine};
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
        let orders = 1 + usize::from(SLOPE);
        let (mut indices, mut waiting) = ([0; CHUNK], [None; CHUNK]);
        // The phases of the points on waves, which become their sines.
        let mut blocks = [Jet::<LEAST_BLOCK>::default(); CHUNK / LEAST_BLOCK];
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
                let Piece::Wave(fit) = piece else {
                    out.set::<SLOPE, 1>(i, piece.values::<FMA, SLOPE, 1>(scaling, Lanes([x])));
                    continue;
                };
                let (phase, _) = fit.phase::<FMA, SLOPE, 1>(Lanes([x]));
                for (row, y) in blocks[waves / LEAST_BLOCK][..orders].iter_mut().zip(phase) {
                    row[waves % LEAST_BLOCK] = y[0];
                }
                (waiting[waves], waves) = (Some((i, fit)), waves + 1);
            }
            for block in &mut blocks[..waves.div_ceil(LEAST_BLOCK)] {
                let sines = sine::<FMA, LEAST_BLOCK>(*block);
                block[..orders].copy_from_slice(&sines[..orders]);
                // Otherwise the compiler lays its vectors across the blocks.
                std::hint::black_box(block);
            }
            for (wave, &(i, fit)) in waiting[..waves].iter().flatten().enumerate() {
                let ([sines, rises], lane) = (&blocks[wave / LEAST_BLOCK], wave % LEAST_BLOCK);
                let (x, sine) = (Lanes([xs[i]]), [Lanes([sines[lane]]), Lanes([rises[lane]])]);
                let jet = product::<FMA, 1>(fit.amplitude::<FMA, SLOPE, 1>(x), sine);
                out.set::<SLOPE, 1>(i, fit.frame.scaled::<SLOPE, 1>(scaling, x, jet, None));
            }
        }
        strays
    }
}
