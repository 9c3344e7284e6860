//! Values of psi, from tables of O(log(c + n)) pieces, or for psi_0 from one polynomial.

mod batch;
mod block;
mod cells;
pub(crate) mod complex;
pub(crate) mod far;
mod few;
mod fit;
pub(crate) mod ordered;
mod piece;
pub(crate) mod positive_series;
pub(crate) mod table;

pub(crate) use batch::table_values;
pub(crate) use block::Outputs;
pub(crate) use piece::{Scaling, reflect};
