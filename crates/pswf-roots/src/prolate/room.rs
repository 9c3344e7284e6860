//! Room for the tables of a function.
//!
//! They are built on first use, by calls that cannot fail, out of small allocations that abort if the
//! system refuses them. A program that must outlive that asks for the room beforehand.
//!
//! `cargo test -p pswf-quad --test memory -- --nocapture` prints what the constants must be.

use pswf_special::Error;
use pswf_special::internal::check_room;

use super::Prolate;

/// The most that all the tables take together, with what a batch of points is sorted in.
const ALL_BYTES: f64 = 1.4e6;
/// And this many more for each factor of e in 1 / c, which is how much farther out the waves start.
const OUTSIDE_GROWTH: f64 = 18e3;

/// Once evaluated on [-1, 1], a function keeps at most this many bytes at c = 0.
const INSIDE_BYTES: f64 = 100e3;
/// And this many more for each factor of e in c. The most seen is 204 kB, at c = 1e12.
const INSIDE_GROWTH: f64 = 5e3;

/// The bytes that `count` functions keep once they are evaluated on [-1, 1].
pub fn inside_bytes(c: f64, count: usize) -> usize {
    (count as f64 * (INSIDE_BYTES + INSIDE_GROWTH * c.ln_1p())) as usize
}

impl Prolate {
    /// An error unless the system has room for every table that this function may yet build.
    ///
    /// Values, roots, integrals, lambda and the leakage build tables on first use, and like any Rust
    /// code they abort if memory runs out. Call this just before one of them to get an error instead.
    /// It costs one allocation, whose pages are never touched.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfMemory`].
    pub fn check_room(&self) -> Result<(), Error> {
        let farther = self.c().recip().min(f64::MAX);
        let e_folds = if farther > 1.0 { farther.ln() } else { 0.0 };
        check_room((ALL_BYTES + OUTSIDE_GROWTH * e_folds) as usize)
    }

    /// The same for the value and the derivative at one point. It costs nothing once their table is built.
    ///
    /// It serves the Python package, and is outside the compatibility promise.
    ///
    /// # Errors
    ///
    /// [`Error::OutOfMemory`].
    #[doc(hidden)]
    #[inline]
    pub fn check_room_at(&self, x: f64) -> Result<(), Error> {
        match self.has_tables_for(x.abs()) {
            true => Ok(()),
            false => self.check_room(),
        }
    }
}
