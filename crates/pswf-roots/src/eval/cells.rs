//! The piece of a point without a search: the range is cut into equal cells, and nearly every cell lies
//! within one piece. They take 16 kB, so a table gets them only once it has been asked for many points.

use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use pswf_special::internal::reserved;

/// Under 1% of this many cells meet more than one piece. It is a power of two, so that a point finds its
/// cell without rounding.
const CELLS: usize = 8192;
/// In place of the piece of a cell that meets several, or none.
const MIXED: u16 = u16::MAX;
/// Outside, the cells reach this far. It is a power of two too.
const REACH: f64 = 4.0;
/// Searching for this many points takes as long as laying out the cells in fresh memory.
const LEAST_POINTS: usize = 256;

pub(super) struct Cells {
    /// The piece of each cell from x = 0 up, and one more entry for all that is beyond them.
    pieces: Box<[u16; CELLS + 1]>,
    /// Cells for each unit of x.
    density: f64,
}

impl Cells {
    /// Gives each piece the cells that lie wholly inside it. Piece i reaches from the size of `edges[i]` to
    /// that of the next edge, and none goes past `last`, which is 0 inside. `None` if there is no room.
    fn new(edges: &[f64], last: f64) -> Option<Self> {
        let density = CELLS as f64 / if last > 0.0 { REACH } else { 1.0 };
        let mut pieces = reserved(CELLS + 1).ok()?;
        pieces.resize(CELLS + 1, MIXED);
        for (piece, &edge) in edges.iter().enumerate().take(MIXED.into()) {
            let end = edges.get(piece + 1).map_or(last, |next| next.min(last));
            let (low, high) = (edge.abs().min(end.abs()), edge.abs().max(end.abs()));
            // A cell that starts at an edge is left out, since that point may belong to either side.
            let first = ((low * density) as usize).saturating_add(usize::from(low > 0.0));
            let past = ((high * density) as usize).min(CELLS);
            if first < past && edge < end {
                pieces[first..past].fill(piece as u16);
            }
        }
        let pieces = pieces.try_into().ok()?;
        Some(Self { pieces, density })
    }

    /// The cell of the size of `x`.
    #[inline(always)]
    pub fn of(&self, x: f64) -> u32 {
        /// Added to a whole number, this leaves it in the low bits. A cast would not vectorise.
        const SHIFT: f64 = (1_u64 << 52) as f64;
        let (cell, last) = ((x.abs() * self.density).floor(), CELLS as f64);
        (if cell < last { cell } else { last } + SHIFT).to_bits() as u32
    }

    /// The piece of a cell, if it has just one.
    #[inline(always)]
    pub fn piece(&self, cell: u32) -> Option<usize> {
        let piece = self.pieces[cell as usize];
        (piece != MIXED).then_some(piece.into())
    }
}

/// Cells that are laid out when they start to pay.
#[derive(Default)]
pub(super) struct LazyCells {
    /// The points so far, less any that two threads counted at once.
    asked: AtomicUsize,
    cells: OnceLock<Option<Cells>>,
}

impl LazyCells {
    /// The cells for this many more `points`, if there are any yet. The rest is as for [`Cells::new`].
    #[inline(always)]
    pub fn get(&self, points: usize, edges: &[f64], last: f64) -> Option<&Cells> {
        if let Some(cells) = self.cells.get() {
            return cells.as_ref();
        }
        let asked = self.asked.load(Relaxed).saturating_add(points);
        self.asked.store(asked, Relaxed);
        let cells =
            (asked >= LEAST_POINTS).then(|| self.cells.get_or_init(|| Cells::new(edges, last)));
        cells?.as_ref()
    }
}
