//! Tapers for a record with gaps, and SciPy's signs for a [`Taper`](crate::Taper).

// This folder may use `rules` and `shared`.

mod gaps;
mod kernel;
mod scipy;

pub use gaps::{Tapers, dpss_with_gaps};
pub use scipy::match_scipy_sign;
#[doc(hidden)]
pub use scipy::{approximate_peak, subsample_peak};
