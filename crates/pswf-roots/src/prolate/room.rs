//! Room for the tables of a function.
//!
//! They are built on first use, by calls that cannot fail, out of small allocations that abort if the
//! system refuses them. A program that must outlive that asks for the room beforehand.

use pswf_special::Error;
use pswf_special::internal::check_room;

use super::Prolate;
use crate::solution::exterior::far_field;

/// The most that all the tables take, and what sorting a batch of points takes, is this many bytes.
const ALL_BYTES: f64 = 500e3;
/// And this many more for each factor of e between 1 and the far field.
const OUTSIDE_GROWTH: f64 = 6e3;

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
        let reach = far_field(&self.spectrum().equation).min(f64::MAX);
        check_room((ALL_BYTES + OUTSIDE_GROWTH * reach.ln()) as usize)
    }
}
