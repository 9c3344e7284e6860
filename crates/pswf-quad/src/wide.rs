//! A plain loop, compiled for the widest instructions that the processor has.

use pswf_special::internal::{Kernel, dispatch};

struct Loop<F>(F);

impl<T, F: FnOnce() -> T> Kernel for Loop<F> {
    type Output = T;

    #[inline(always)]
    fn run<const FMA: bool>(self) -> T {
        self.0()
    }
}

/// Runs `work`, a closure that must be `#[inline(always)]`. Its bits are the same on any processor.
#[inline]
pub(crate) fn wide<T>(work: impl FnOnce() -> T) -> T {
    dispatch(Loop(work))
}
