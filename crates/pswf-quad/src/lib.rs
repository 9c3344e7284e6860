//! Integrals, interpolation and windows for functions that oscillate, and the spheroidal wave
//! functions behind them.
//!
//! ```
//! use pswf_quad::{Quadrature, integrate};
//!
//! let (f, exact) = (|x: f64| (900.0 * x).cos(), 900_f64.sin() / 450.0);
//! assert!((integrate(f, -1.0, 1.0)?.value - exact).abs() < 1e-12);
//!
//! // Exact to 1e-10 for every exp(i w x) with |w| <= 1000. Gauss-Legendre needs 540 nodes.
//! let rule = Quadrature::christoffel_for_bandlimit(1000.0, 1e-10)?;
//! assert!(rule.len() == 337 && (rule.integrate(f) - exact).abs() < 1e-10);
//! # Ok::<(), pswf_quad::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | integrate any function on an interval | [`integrate`], or [`Integrator`] for its options |
//! | integrate on a fixed rule for a band limit | [`Quadrature::christoffel_for_bandlimit`], or [`Quadrature::for_bandlimit`] as in the paper |
//! | integrate on the fewest nodes, at a cost of n^2 | [`Quadrature::gaussian_for_bandlimit`] |
//! | pick the [`Kind`] of rule at run time | [`Quadrature::of_kind_for_interval`] |
//! | stream a rule that is too large to hold | [`RulePlan`] |
//! | integrate on a disc, a sphere, a ball, a box or a triangle | [`Cubature`] |
//! | integrate with a weight, or a radial profile | [`WeightedQuadrature`] |
//! | interpolate, resample or differentiate | [`Interpolator`], which gives an [`Interpolant`] or a [`DMatrix`] |
//! | expand a function in psi_0, psi_1, ... | [`Basis`] |
//! | evaluate psi_n, its roots and its eigenvalues | [`Prolate`] |
//! | evaluate spheroidal functions of any order, shape and kind | [`Spheroidal`] |
//! | evaluate them for all degrees at once, as for scattering | [`SpheroidalBasis`] |
//! | evaluate prolate functions on a ball, or with a weight | [`GeneralizedProlate`] |
//! | choose and use psi_0 as a window or kernel | [`Prolate::for_leakage`], [`Prolate::for_end_value`], [`Prolate::integral`], [`Prolate::transform`] |
//! | taper a sampled signal with Slepian's discrete sequences | [`Taper`], or [`windows::dpss_with_gaps`] if samples are missing |
//! | see the orders that the paper's theorems give | [`Orders`] |
//!
//! # Two parameters
//!
//! - `bandlimit` is the highest angular frequency in your function: it is made of exp(i w x) with
//!   |w| <= `bandlimit`. For a frequency f in hertz, w = 2 pi f.
//! - `c` is the parameter of psi_n. The quadrature rule for a `bandlimit` on [-1, 1] has
//!   c = `bandlimit` / 2, and the Christoffel rule a little more. A Gaussian rule, an interpolator
//!   and a basis have c = `bandlimit`.
//!
//! # Features
//!
//! - `rayon` fills large rules on all cores, with the same bits.
//! - `serde` lets a [`Quadrature`], a [`Cubature`] and a [`WeightedQuadrature`] be stored and read back.

// Each folder uses only those that come before it in this order, and its `mod.rs` names them:
// shared, rules, then interpolation, cubature, integrator and windows, then basis and stored.
mod basis;
mod cubature;
mod integrator;
mod interpolation;
mod rules;
mod shared;
#[cfg(feature = "serde")]
mod stored;
pub mod windows;

pub use nalgebra::{DMatrix, DVector};
pub use pswf_eigen::Taper;
pub use pswf_roots::{
    Complex64, Error, Expansion, GeneralizedProlate, Normalization, Prolate, RootsOutside,
    RootsOutsideWithDerivatives, Spheroidal, SpheroidalBasis,
};
#[doc(hidden)]
pub use pswf_special::internal::check_room;
pub use pswf_special::{Cause, Remedy, Shortfall};

pub use basis::Basis;
pub use cubature::{Cubature, WeightedQuadrature};
pub use integrator::{Integral, Integrator, Limits, Stretch, integrate};
pub use interpolation::{Interpolant, Interpolator};
/// What `pswf.special` needs to choose a method. Outside the compatibility promise.
#[doc(hidden)]
pub mod requests {
    pub use pswf_roots::internal::{Function, Quantity, Request, Run};
}
pub use rules::bounds::Orders;
#[doc(hidden)]
pub use rules::error_model::internal;
pub use rules::kind::Kind;
pub use rules::plan::RulePlan;
pub use rules::quadrature::Quadrature;
pub use rules::warning::Warning;
pub use rules::weights::Method;
pub use shared::sum::{Integrand, Scalar};
