//! The automatic integrator, through its public calls.
//!
//! For a long run of the property tests, set `PROPTEST_CASES`. `--nocapture` shows their counts.

mod each;
mod extremes;
mod finite;
mod infinite;
mod mixtures;
mod nested;
mod options;
mod poles;
mod published;
mod rules;
mod shortfalls;
mod support;
mod tails;
mod traps;
