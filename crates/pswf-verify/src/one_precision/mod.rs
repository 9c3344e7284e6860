//! The mathematics at one working precision, with no check of how many bits survive.
//!
//! `psi` holds the function, and the modules that import it add its methods.

pub mod bessel;
mod christoffel;
mod eigen;
mod eval;
pub mod guess;
mod leakage;
pub mod legendre;
mod psi;
mod roots;
pub mod rough;
pub mod taylor;
pub mod twisted;
mod weights;

pub use self::psi::{Node, Psi};
pub use self::roots::Root;
