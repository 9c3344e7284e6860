//! Refusal of parameters that are not valid or are past a limit.

use pswf_special::Error;
use pswf_special::internal::{out_of_range, show};

/// The most terms in a series of polynomials, of both parities.
pub(crate) const MAX_TERMS: usize = 25_000_000;

/// Refuses `c` unless 0 <= c <= `most`, and returns it with -0 turned into 0.
pub fn check_c(c: f64, most: f64) -> Result<f64, Error> {
    if (0.0..=most).contains(&c) {
        Ok(c.abs())
    } else {
        let valid = format!("from 0 to {}", show(most));
        Err(out_of_range("c", show(c), valid))
    }
}

/// Refuses `n` unless `least` <= n <= `most`.
pub fn check_n(n: usize, least: usize, most: u64) -> Result<(), Error> {
    check_whole("n", n, least, most)
}

/// The same for a whole number of another `name`.
pub fn check_whole(name: &'static str, n: usize, least: usize, most: u64) -> Result<(), Error> {
    if n >= least && n as u64 <= most {
        Ok(())
    } else {
        let valid = format!("from {least} to {}", show(most as f64));
        Err(out_of_range(name, n, valid))
    }
}
