//! The subcommands.

pub mod cubature;
pub mod dpss;
pub mod eigen;
pub mod eval;
pub mod order;
pub mod roots;
pub mod rule;
mod shared;
