//! Values of psi at many points in any order.
//!
//! A counting sort brings the points of each piece together. They are then evaluated in SIMD, with that
//! piece's coefficients in every lane, and the results are read back in the order of the points. Each
//! stage is a loop of its own, so that no load waits for a store whose address is not yet known.

use pswf_special::internal::{Kernel, Lanes, dispatch, reserved, zeroed};

use super::block::{Blockwise, LEAST_BLOCK, Outputs, in_blocks};
use super::cells::Cells;
use super::few::Few;
use super::piece::{Piece, Scaling};
use super::table::Table;

/// Sorting pays from this many points for each piece of the table.
const POINTS_A_PIECE: usize = 5;
/// And from this many on any table, since a long one has most of its points on a few panels.
const SURELY_SORTED: usize = 320;
/// Points that are sorted at a time. With fewer, the last block of each piece wastes too many lanes.
/// With more, they leave the cache.
const CHUNK: usize = 8192;

/// psi_n, and its slope if `SLOPE`, at each x whose size `table` covers. Returns whether any was not, and
/// needs another way.
pub(crate) fn table_values<const SLOPE: bool>(
    table: &Table,
    scaling: Scaling,
    xs: &[f64],
    out: &mut Outputs<'_>,
) -> bool {
    let sorts = xs.len() >= SURELY_SORTED.min(POINTS_A_PIECE * table.len());
    let strays = sorts
        .then(|| dispatch(Sort::<SLOPE>(table, scaling, xs, out)))
        .flatten();
    strays.unwrap_or_else(|| dispatch(Few::<SLOPE>(table, scaling, xs, out)))
}

/// Gives `None` if there is no room to sort in.
struct Sort<'a, 'b, const SLOPE: bool>(&'a Table, Scaling, &'a [f64], &'a mut Outputs<'b>);

impl<const SLOPE: bool> Kernel for Sort<'_, '_, SLOPE> {
    type Output = Option<bool>;

    #[inline(always)]
    fn run<const FMA: bool>(self) -> Option<bool> {
        let Self(table, scaling, xs, out) = self;
        let (cells, len) = (table.cells(xs.len())?, xs.len().min(CHUNK));
        let room = len.next_multiple_of(LEAST_BLOCK) + LEAST_BLOCK * table.len().min(len);
        let mut doubles = zeroed(room * (1 + usize::from(SLOPE)) + LEAST_BLOCK).ok()?;
        // No block straddles two cache lines.
        let skipped = doubles.as_ptr().align_offset(64).min(LEAST_BLOCK);
        let (sorted, rest) = doubles[skipped..].split_at_mut(room);
        let slopes = if SLOPE { rest } else { &mut [] };
        // The points that the table does not cover go to one more piece, and stay there.
        let mut numbers = reserved(len + table.len() + 1).ok()?;
        numbers.resize(len + table.len() + 1, 0);
        let ((places, starts), mut strays) = (numbers.split_at_mut(len), false);
        for (chunk, xs) in xs.chunks(CHUNK).enumerate() {
            let places = &mut places[..xs.len()];
            for (cell, &x) in places.iter_mut().zip(xs) {
                *cell = cells.of(x);
            }
            starts.fill(0);
            count(table, cells, xs, places, starts);
            strays |= starts[table.len()] > 0;
            let mut total = 0;
            for count in &mut *starts {
                (*count, total) = (total, total + count.next_multiple_of(LEAST_BLOCK as u32));
            }
            deal(xs, starts, places, sorted);
            for (index, ends) in starts.windows(2).enumerate() {
                let range = ends[0] as usize..ends[1] as usize;
                if !range.is_empty()
                    && let Some(piece) = table.piece(index)
                {
                    let slopes = slopes.get_mut(range.clone()).unwrap_or_default();
                    let values = &mut sorted[range];
                    in_blocks(OnPiece::<SLOPE>(piece, scaling, Outputs { values, slopes }));
                }
            }
            let covered = starts[table.len()] as usize;
            read_back(&sorted[..covered], places, &mut out.values[chunk * CHUNK..]);
            if SLOPE {
                read_back(&slopes[..covered], places, &mut out.slopes[chunk * CHUNK..]);
            }
        }
        Some(strays)
    }
}

// The scalar stages stay out of line, where their loops have the registers to themselves.

/// Counts the points of each piece, and turns the cell of each point into its piece times [`CHUNK`] plus
/// its rank in that piece.
#[inline(never)]
fn count(table: &Table, cells: &Cells, xs: &[f64], places: &mut [u32], counts: &mut [u32]) {
    for (place, x) in places.iter_mut().zip(xs) {
        let piece = cells.piece(*place).unwrap_or_else(|| search(table, x));
        *place = (piece * CHUNK) as u32 + counts[piece];
        counts[piece] += 1;
    }
}

#[cold]
fn search(table: &Table, x: &f64) -> usize {
    table.search(*x)
}

/// Turns those into places in `sorted`, and puts the points there.
#[inline(never)]
fn deal(xs: &[f64], starts: &[u32], places: &mut [u32], sorted: &mut [f64]) {
    for (place, &x) in places.iter_mut().zip(xs) {
        *place = starts[*place as usize / CHUNK] + *place % CHUNK as u32;
        sorted[*place as usize] = x;
    }
}

/// Leaves `out` as it is at each place past the end of `sorted`.
#[inline(never)]
fn read_back(sorted: &[f64], places: &[u32], out: &mut [f64]) {
    for (y, &place) in out.iter_mut().zip(places) {
        if let Some(&value) = sorted.get(place as usize) {
            *y = value;
        }
    }
}

/// Replaces the points of one piece by their values. They are a whole number of the least blocks.
struct OnPiece<'a, const SLOPE: bool>(Piece<'a>, Scaling, Outputs<'a>);

impl<const SLOPE: bool> Blockwise for OnPiece<'_, SLOPE> {
    type Output = ();
    const SLOPE: bool = SLOPE;

    #[inline(always)]
    fn run<const FMA: bool, const N: usize>(self) {
        let (Self(piece, scaling, mut out), mut done) = (self, 0);
        while let Some(&xs) = out.values[done..].first_chunk() {
            out.set::<SLOPE, N>(done, piece.values::<FMA, SLOPE, N>(scaling, Lanes(xs)));
            done += N;
        }
        while N > LEAST_BLOCK
            && let Some(&xs) = out.values[done..].first_chunk()
        {
            let jet = piece.values::<FMA, SLOPE, LEAST_BLOCK>(scaling, Lanes(xs));
            out.set::<SLOPE, LEAST_BLOCK>(done, jet);
            done += LEAST_BLOCK;
        }
    }
}
