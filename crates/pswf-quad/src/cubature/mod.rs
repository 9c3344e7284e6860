//! Rules on regions, and with a weight.
//!
//! A rule on a region is an outer rule on a line, and an inner rule for each of its nodes:
//!
//! | Region | Outer rule | Inner rule |
//! |---|---|---|
//! | Disc, annulus | Radii | A ring of equally spaced nodes |
//! | Sphere | Heights | The same |
//! | Ball, shell | Radii | A sphere's rule |
//! | Triangle | Distances from a corner | A Christoffel rule along the row |
//! | Box | A Christoffel rule | The rule of the box of the other sides |
//!
//! The error on a plane wave is then at most that of the outer rule on the exact inner integrals, plus
//! those of the inner rules, each times its weight. Weights sum to 1 until the rule is written out,
//! so every error here is a share of the region's size. A [`WeightedQuadrature`] is an outer rule alone.
//!
//! This folder may use `rules` and `shared`.

mod bounds;
mod budget;
mod line;
mod outer;
mod product;
mod region;
mod round;
#[cfg(feature = "serde")]
mod stored;
mod table;
mod triangle;
mod weighted;

pub use region::Cubature;
pub use weighted::WeightedQuadrature;
