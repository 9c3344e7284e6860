//! The eigenvalues chi_n and lambda_n of the prolate spheroidal wave function psi_n, and its
//! Legendre coefficients, from the tridiagonal matrix of its differential operator. The same matrix
//! gives Slepian's discrete sequences: see [`Taper`].
//!
//! ```
//! let psi = pswf_eigen::Expansion::new(10.0, 0)?;
//! assert!((psi.chi() - 9.228304297249945).abs() < 1e-14);
//! # Ok::<(), pswf_eigen::Error>(())
//! ```
//!
//! psi_n has unit L2 norm on [-1, 1], and psi_n(1) > 0. For values of psi_n at any size and for
//! quadrature rules, depend on `pswf-quad`.

mod eigenpair;
mod estimate;
mod expansion;
mod inverse_iteration;
mod jacobi;
mod limits;
mod matrix;
mod sturm;
mod taper;
mod tridiagonal;

pub use expansion::Expansion;
pub use pswf_special::{Complex64, Error};
pub use taper::Taper;

/// What the higher `pswf` crates need from this one. Outside the compatibility promise.
#[doc(hidden)]
pub mod internal {
    pub use crate::eigenpair::Eigenpair;
    pub use crate::estimate::Estimate;
    pub use crate::expansion::{exact_eigenvalues, times_i_to_the};
    pub use crate::jacobi::{Jacobi, Means};
    pub use crate::limits::{check_c, check_n, check_whole};
}
