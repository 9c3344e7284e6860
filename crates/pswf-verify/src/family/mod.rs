//! Spheroidal functions of any order, and the prolate functions of a ball and of a weight.
//!
//! With y = x^2, each is a power of x and of 1 - y, times a solution u, regular at 0 and 1, of
//!
//! ```text
//! y (1 - y) u'' + (b + 1 - (a + b + 2) y) u' + (kappa - s y) u / 4 = 0.
//! ```
//!
//! All that is here sums series of polynomials or of Bessel functions, and leaves their cancellation
//! to the ladder of precisions. Nothing comes from `pswf-quad`, not even a first guess.

mod generalized;
mod inwards;
mod radial;
mod series;
mod spheroidal;

pub use self::generalized::GeneralizedProlate;
pub use self::spheroidal::Spheroidal;
