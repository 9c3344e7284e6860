//! What the kernels for many points share: the size of a block, and where its results go.

use pswf_special::internal::{Kernel, dispatch};

use super::piece::Jet;

/// The fewest points that are evaluated side by side. They take hardly longer than one.
pub(super) const LEAST_BLOCK: usize = 8;

/// A loop over blocks of `N` points, which gives the same bits for every `N`.
pub(super) trait Blockwise {
    type Output;
    /// Whether it finds slopes too, which doubles the sums of each point.
    const SLOPE: bool;

    fn run<const FMA: bool, const N: usize>(self) -> Self::Output;
}

/// Runs `work` on blocks with enough sums to hide the latency of an FMA, and no more than fit in registers.
pub(super) fn in_blocks<B: Blockwise>(work: B) -> B::Output {
    dispatch(InBlocks(work))
}

struct InBlocks<B>(B);

impl<B: Blockwise> Kernel for InBlocks<B> {
    type Output = B::Output;

    #[inline(always)]
    fn run<const FMA: bool>(self) -> B::Output {
        if B::SLOPE {
            self.0.run::<FMA, LEAST_BLOCK>()
        } else {
            self.0.run::<FMA, { 2 * LEAST_BLOCK }>()
        }
    }

    #[inline(always)]
    fn run_wide(self) -> B::Output {
        self.0.run::<true, { 4 * LEAST_BLOCK }>()
    }
}

/// A place for psi at each point, and for psi' unless that slice is empty.
pub(crate) struct Outputs<'a> {
    pub values: &'a mut [f64],
    pub slopes: &'a mut [f64],
}

impl Outputs<'_> {
    /// Writes those of `N` points, from number `first` on.
    #[inline(always)]
    pub(super) fn set<const SLOPE: bool, const N: usize>(
        &mut self,
        first: usize,
        [values, slopes]: Jet<N>,
    ) {
        self.values[first..first + N].copy_from_slice(&values.0);
        if SLOPE {
            self.slopes[first..first + N].copy_from_slice(&slopes.0);
        }
    }
}
