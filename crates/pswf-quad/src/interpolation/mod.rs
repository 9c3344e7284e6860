//! Interpolation on the roots t_j of psi_n, by the barycentric formula
//!
//!   r(x) = (sum of v_j f_j / (x - t_j)) / (sum of v_j / (x - t_j)),    v_j = 1 / psi_n'(t_j).
//!
//! The denominator is the part of 1 / psi_n that its poles in (-1, 1) make up, so r is the sum of
//! the paper's cardinal functions, corrected to be exact for constants. It never evaluates psi_n.
//!
//! `barycentric` adds the terms one by one, for one point. `multipole` gives the sums in O(1) a point,
//! for `many` and `calculus`.
//!
//! This folder may use `rules` and `shared`.

mod barycentric;
mod calculus;
mod cardinal;
mod gaps;
mod grid;
mod integral;
mod interpolant;
mod many;
mod matrices;
mod multipole;
mod samples;

pub use grid::Interpolator;
pub use interpolant::Interpolant;
