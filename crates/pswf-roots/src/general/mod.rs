//! The whole spheroidal family. With y = x^2, each of its functions is a power of x and of 1 - y,
//! times a solution u, regular at 0 and 1, of
//!
//!   y (1 - y) u'' + (b + 1 - (a + b + 2) y) u' + (kappa - s y) u / 4 = 0.
//!
//! | Function | a | b | s | It is |
//! |---|---|---|---|---|
//! | Spheroidal, with e the parity of n - m | m | e - 1/2 | c^2, or -c^2 if oblate | x^e (1 - y)^(m/2) u |
//! | With a weight, and e the parity of n | alpha | e - 1/2 | c^2 | x^e u |
//! | On a ball | 0 | l + dim / 2 - 1 | c^2 | x^l u |
//!
//! Putting 1 - y for y swaps a and b, and turns s and kappa into -s and kappa - s. So s = c^2 serves
//! the oblate shape too.
//!
//! The Jacobi matrix of `pswf-eigen` gives kappa and the norm. Values come from a march, since the matrix's series of
//! polynomials loses every digit in the tails.

// Each module uses only those that come after it in this list:
// spheroidal and generalized, radial and ball, far and inside, roots, eigenfunction, side_by_side, march,
// barrier and taylor, piece, equation.
mod ball;
mod barrier;
mod eigenfunction;
mod equation;
mod far;
mod generalized;
mod inside;
mod march;
mod piece;
mod radial;
mod roots;
mod side_by_side;
mod spheroidal;
mod taylor;

pub use eigenfunction::Eigenfunction;
pub use generalized::GeneralizedProlate;
pub use roots::Root;
pub use spheroidal::request::{Function, Quantity, Request, Run};
pub use spheroidal::{Spheroidal, SpheroidalBasis};
