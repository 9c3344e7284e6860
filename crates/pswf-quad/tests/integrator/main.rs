//! The automatic integrator, through its public calls.
//!
//! For a long run of the property tests, set `PROPTEST_CASES`. `--nocapture` shows their counts.

mod finite;
mod mixtures;
mod options;
mod shortfalls;
mod support;
