//! Integration with no band limit given.
//!
//! The interval is cut into panels, and each must show that its nodes resolve f. Where one does not,
//! its samples tell why, and that picks the remedy:
//!
//! | f is | Remedy |
//! |---|---|
//! | smooth | Two shorter panels |
//! | rough all over | Probes find its frequency, for prolate rules of two nodes a period; or they find noise |
//! | rough in one place | A search finds the place, which becomes an end |
//! | rough at an end | Panels in the logarithm of the distance, and a power law for the last stretch |

// Each module uses only those that come before it in this list: samples, rule, ladder, span, tail,
// probe, search, survey, evidence, symptom, panel, blur, cuts, remedy, queue, goal, mesh, integral, options
// and weighted.
mod blur;
mod cuts;
mod evidence;
mod goal;
mod integral;
mod ladder;
mod mesh;
mod options;
mod panel;
mod probe;
mod queue;
mod remedy;
mod rule;
mod samples;
mod search;
mod span;
mod survey;
mod symptom;
mod tail;
mod weighted;

pub use integral::{Integral, Stretch};
pub use options::{Integrator, integrate};
pub(crate) use weighted::{Family, WeightedMesh};
