//! The pages that hold Rust examples, so that `cargo test` runs them.

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
mod readme {}
#[cfg(doctest)]
#[doc = include_str!("../../docs/choosing.md")]
mod choosing {}
#[cfg(doctest)]
#[doc = include_str!("../../docs/integrate.md")]
mod integrate {}
#[cfg(doctest)]
#[doc = include_str!("../../docs/infinite.md")]
mod infinite {}
#[cfg(doctest)]
#[doc = include_str!("../../docs/many.md")]
mod many {}
#[cfg(doctest)]
#[doc = include_str!("../../docs/regions.md")]
mod regions {}
#[cfg(doctest)]
#[doc = include_str!("../../docs/interpolation.md")]
mod interpolation {}
#[cfg(doctest)]
#[doc = include_str!("../../docs/windows.md")]
mod windows {}
#[cfg(doctest)]
#[doc = include_str!("../../docs/other-software.md")]
mod other_software {}
#[cfg(doctest)]
#[doc = include_str!("../../crates/pswf-special/README.md")]
mod special {}
#[cfg(doctest)]
#[doc = include_str!("../../crates/pswf-eigen/README.md")]
mod eigen {}
#[cfg(doctest)]
#[doc = include_str!("../../crates/pswf-roots/README.md")]
mod roots {}
#[cfg(doctest)]
#[doc = include_str!("../../crates/pswf-quad/README.md")]
mod quad {}
