//! The engine: it resolves f into panels, and never calls f.
//!
//! A [`Run`] says which points it wants, and takes their values. It keeps four rules, for each
//! entry of an array:
//!
//! 1. **Every sample is a witness.** A panel inherits all the samples that were ever taken inside it,
//!    and its interpolant must pass through them. See `resolution`.
//! 2. **Noise is a measured size at a place.** It excuses a miss up to that size. See `noise`.
//! 3. **No gap is wide**, beside the mean gap between samples. See `look`.
//! 4. **Look where people put things**: at the middle, at 0 and at the ends. See `look` and `holes`.
//!
//! The samples of a panel that fails tell why, and that picks the remedy:
//!
//! | f is | Remedy |
//! |---|---|
//! | smooth | Two shorter panels |
//! | rough all over | A `survey` finds its frequency, for prolate rules of two nodes a period; or it finds noise |
//! | level but for `steps` | Each is located, and becomes an end |
//! | rough in one place | A `search` finds the place, which becomes an end |
//! | rough at an end | Panels in the logarithm of the distance, and a power law for the `tail` |

// Each module uses only those that come before it in this list: samples, record, rule, ladder, probe,
// noise, map, span, holes, resolution, tail, symptom, panel, steps, search, survey, cuts, remedy, queue,
// goal, glance, look, doubt and run.
mod cuts;
mod doubt;
mod glance;
mod goal;
mod holes;
mod ladder;
mod look;
mod map;
mod noise;
mod panel;
mod probe;
mod queue;
mod record;
mod remedy;
mod resolution;
mod rule;
mod run;
mod samples;
mod search;
mod span;
mod steps;
mod survey;
mod symptom;
mod tail;

pub use goal::{Blame, Goal, Total};
pub use look::LEAST_VALUES;
pub use panel::Panel;
pub use record::Record;
pub use resolution::Part;
pub use run::{Run, Task};
pub use samples::{Form, Samples, divided_difference, index_of_largest, ulp};
pub use span::{End, Shape, Span};
