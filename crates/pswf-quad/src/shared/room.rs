//! Room for the tables of many prolate functions.
//!
//! A function builds its table when it is first evaluated, out of small allocations that abort if
//! they fail. Thousands of tables add up, so the room for them is asked for beforehand.
//!
//! `cargo test -p pswf-quad --test memory -- --nocapture` prints what the constants must be.

use pswf_roots::Error;
use pswf_special::internal;

/// Once evaluated on [-1, 1], a function keeps at most this many bytes at c = 0.
const TABLE_BYTES: f64 = 100e3;
/// And this many more for each factor of e in c. The most seen is 204 kB, at c = 1e12.
const TABLE_GROWTH: f64 = 5e3;
/// What a batch of points is sorted in.
const SORTING_BYTES: f64 = 200e3;

/// An error unless the system has room for this many more `tables` at `c`. It touches no page.
pub(crate) fn check_room(c: f64, tables: usize) -> Result<(), Error> {
    let bytes = tables as f64 * (TABLE_BYTES + TABLE_GROWTH * c.ln_1p());
    internal::check_room((bytes + SORTING_BYTES) as usize)
}
