//! Run-time choice of the instruction set.
//!
//! A kernel is plain Rust on small arrays. It is inlined into one function for each instruction
//! set and vectorised there, so a dependent crate needs no compiler flags.

use std::cell::Cell;

use pulp::{Arch, Simd, WithSimd};

/// AVX2, AVX-512 and NEON come with a fused multiply-add. WebAssembly's SIMD has none, and there it
/// would be a call into a library.
const SIMD_HAS_FMA: bool = cfg!(any(
    target_arch = "x86",
    target_arch = "x86_64",
    target_arch = "aarch64"
));

thread_local! {
    static CHOSEN: Cell<Option<Arch>> = const { Cell::new(None) };
}

/// A hot loop. `run`, and all that it calls, must be `#[inline(always)]`.
pub trait Kernel: Sized {
    /// What it returns.
    type Output;

    /// Runs the loop. `FMA` tells whether a fused multiply-add is one instruction.
    fn run<const FMA: bool>(self) -> Self::Output;

    /// Runs it on AVX-512, whose registers hold four times as much as those of AVX2 or NEON.
    #[inline(always)]
    fn run_wide(self) -> Self::Output {
        self.run::<true>()
    }
}

struct Adapter<K>(K);

impl<K: Kernel> WithSimd for Adapter<K> {
    type Output = K::Output;

    #[inline(always)]
    fn with_simd<S: Simd>(self, _: S) -> K::Output {
        if const { S::IS_SCALAR || !SIMD_HAS_FMA } {
            self.0.run::<false>()
        } else if const { size_of::<S::f64s>() == 64 } {
            self.0.run_wide()
        } else {
            self.0.run::<true>()
        }
    }
}

/// Runs `kernel` with the widest instructions that this processor has.
#[inline]
pub fn dispatch<K: Kernel>(kernel: K) -> K::Output {
    let arch = CHOSEN.get().unwrap_or_default();
    arch.dispatch(Adapter(kernel))
}

/// Runs a plain loop with those instructions. `work` must be an `#[inline(always)]` closure. Only its
/// own calls of `f64::mul_add` are fused, so its bits are the same on any processor.
#[inline]
pub fn wide<T>(work: impl FnOnce() -> T) -> T {
    struct Loop<F>(F);

    impl<T, F: FnOnce() -> T> Kernel for Loop<F> {
        type Output = T;

        #[inline(always)]
        fn run<const FMA: bool>(self) -> T {
            self.0()
        }
    }
    dispatch(Loop(work))
}

/// `a * b + c`, fused only where that is fast.
#[inline(always)]
pub fn mul_add<const FMA: bool>(a: f64, b: f64, c: f64) -> f64 {
    if FMA { a.mul_add(b, c) } else { a * b + c }
}

/// Calls `test` once for each instruction set that this processor has, passing its name.
/// Kernels dispatched from this thread use that set.
pub fn on_each_instruction_set(mut test: impl FnMut(&str)) {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    let wide = [
        ("avx2", pulp::x86::V3::try_new().map(Arch::V3)),
        ("avx512", pulp::x86::V4::try_new().map(Arch::V4)),
    ];
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    let wide = [("native", Some(Arch::new()))];

    for (name, arch) in [("scalar", Some(Arch::Scalar))].into_iter().chain(wide) {
        if arch.is_some() {
            CHOSEN.set(arch);
            test(name);
        }
    }
    CHOSEN.set(None);
}
