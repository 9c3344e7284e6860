//! Legendre functions, and the other classical building blocks of the `pswf` crates.
//!
//! ```
//! use pswf_special::legendre;
//!
//! let (p, slope) = legendre::p(2, 0.5);
//! assert_eq!((p, slope), (-0.125, 1.5));
//! ```
//!
//! For prolate functions and quadrature rules, depend on `pswf-quad`.

mod bessel;
mod double_double;
mod elliptic;
mod error;
mod field;
mod gamma;
mod gauss;
mod lanes;
pub mod legendre;
mod memory;
mod polynomial;
mod product;
mod scaled;
mod shortfall;
mod simd;
mod turns;

pub use error::{Error, Remedy};
pub use num_complex::Complex64;
pub use shortfall::{Cause, Shortfall};

/// What the higher `pswf` crates need from this one. Outside the compatibility promise.
#[doc(hidden)]
pub mod internal {
    pub use crate::bessel::{Block, MeanWave};
    pub use crate::double_double::Dd;
    pub use crate::elliptic::Elliptic;
    pub use crate::error::{check_tol, out_of_range, show};
    pub use crate::field::Field;
    pub use crate::gamma::{HALF_STIRLING, beta, binet, central_binomial, stirling_remainder};
    pub use crate::gauss::GAUSS;
    pub use crate::lanes::{LANES, Lanes};
    pub use crate::memory::{check_room, collected, kept, push, reserved, zeroed};
    pub use crate::polynomial::{
        compensated_step, horner, horner_block, horner_compensated, horner_with_slope,
    };
    pub use crate::product::{Wide, half_power};
    pub use crate::scaled::{
        Scaled, binary_exponent, ldexp, ldexp_factors, reciprocal_power_of_two, unscaled,
    };
    pub use crate::simd::{Kernel, dispatch, mul_add, on_each_instruction_set, wide};
    pub use crate::turns::{cos_turns, sin_cos_turns, sin_turns};

    /// Legendre series in any [`Field`].
    pub mod legendre {
        pub use crate::legendre::series::{p_series, q_series};
    }
}
