//! Values and roots of the prolate spheroidal wave functions psi_n, from their differential
//! equation, at a cost that does not grow with c. [`Spheroidal`] and [`GeneralizedProlate`] are the
//! rest of the family.
//!
//! ```
//! let psi = pswf_roots::Prolate::new(1000.0, 667)?;
//! let roots = psi.roots();
//! assert_eq!(roots.len(), 667);
//! assert!(psi.eval(roots[400]).abs() < 1e-12);
//! # Ok::<(), pswf_roots::Error>(())
//! ```
//!
//! For quadrature rules and interpolation as well, depend on `pswf-quad`, which re-exports this.

// Each module uses only those that come after it in this list:
// general, prolate, root_table and eval and antiderivative, spectrum, solution, phase and paper, ode.
mod antiderivative;
mod eval;
mod general;
mod ode;
mod paper;
mod phase;
mod prolate;
mod root_table;
mod solution;
mod spectrum;

pub use general::{GeneralizedProlate, Spheroidal, SpheroidalBasis};
pub use prolate::Prolate;
pub use prolate::normalization::Normalization;
pub use prolate::roots::{RootsOutside, RootsOutsideWithDerivatives};
pub use pswf_eigen::Expansion;
pub use pswf_special::{Complex64, Error};

/// What the higher `pswf` crates need from this one. Outside the compatibility promise.
#[doc(hidden)]
pub mod internal {
    pub use crate::general::{Eigenfunction, Function, Quantity, Request, Root, Run};
    pub use crate::paper::exact_series::ExactSeries;
    pub use crate::paper::prufer::prufer_roots;
    pub use crate::prolate::room::inside_bytes;
    pub use crate::prolate::shared_points::SharedPoints;
    pub use crate::root_table::{Affine, RootSamples, RootTable, ValueParts};
    pub use crate::solution::Handover;
    pub use crate::spectrum::Spectrum;
}
