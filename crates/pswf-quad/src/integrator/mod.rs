//! Integration with no band limit given. This folder may use `rules` and `shared`.
//!
//! One [`engine`] resolves f into panels, and never calls f. All else drives it:
//!
//! | Module | Is |
//! |---|---|
//! | `course` | One integral on its way: a run of the engine on some `limits` |
//! | `unbounded` | A run that is given more and more of an infinite range |
//! | `each` | Many runs, whose points are joined into one call of f |
//! | `nested` | A run whose values are many runs |
//! | `weighted` | A run whose panels are kept, for `Basis::expand` |

// Each module uses only those that come before it in this list: engine, values, limits, unbounded,
// integral, course, options, each, nested and weighted.
mod course;
mod each;
mod engine;
mod integral;
mod limits;
mod nested;
mod options;
mod unbounded;
mod values;
mod weighted;

pub use integral::{Integral, Stretch};
pub use limits::Limits;
pub use options::{Integrator, integrate};
pub(crate) use weighted::{Family, WeightedMesh};
