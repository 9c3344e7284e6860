//! The least rules on a circle and on the heights of a sphere, from a bound on Bessel functions.
//!
//! For z < v, J_v(z) rises with z, and with s^2 = v^2 - z^2
//!
//!   J_v(z) <= exp(s) (z / (v + s))^v / sqrt(2 pi s).
//!
//! This is the first term of Debye's expansion, so it is within a few percent wherever it is small.
//! The errors below are those of the mean of a plane wave, whose phase varies by z from the centre.

use std::f64::consts::{FRAC_PI_2, TAU};

use pswf_roots::Error;
use pswf_special::internal::central_binomial;

use crate::shared::search::least_found;

/// The bound without its divisor, and s. The first falls at least geometrically as v grows.
fn debye(v: f64, z: f64) -> (f64, f64) {
    let s = ((v - z) * (v + z)).sqrt();
    ((s - v * ((v + s) / z).ln()).exp(), s)
}

/// About the order at which 2 J_v(z) has fallen to `error`. It only starts a search.
fn order_for(z: f64, error: f64) -> f64 {
    // The exponent is that of Airy's function for large z, and a step of Newton's method does the rest.
    let depth = -error.ln();
    let v = z + 0.5 * (9.0 * depth * depth * z).cbrt() + 1.0;
    let s = ((v - z) * (v + z)).sqrt();
    (depth + s - 0.5 * (FRAC_PI_2 * s).ln()) / ((v + s) / z).ln()
}

/// The error of `m` > z equally spaced nodes on a circle. They take each harmonic of the wave whose
/// order is a multiple of m for a constant, so it is at most 2 (J_m + J_2m + ...).
fn ring_error(m: usize, z: f64) -> f64 {
    let (fall, s) = debye(m as f64, z);
    2.0 * fall / ((1.0 - fall) * (TAU * s).sqrt())
}

/// The error of `n` > z / 2 Gauss-Legendre heights, with the exact mean over each circle.
///
/// The wave is the sum of (2l + 1) i^l j_l(z) P_l, and the first term that the rule misses has l = 2n.
/// Its errors on the later P_l are that on P_2n times the coefficients of sqrt(1 - t), or less, and
/// j_l falls by t or more in each step of 2.
fn heights_error(n: usize, z: f64) -> f64 {
    if z == 0.0 {
        return 0.0;
    }
    let (v, central) = ((2 * n) as f64 + 0.5, central_binomial(n));
    let (fall, s) = debye(v, z);
    let spherical = fall / z.sqrt() * (FRAC_PI_2 / (TAU * s)).sqrt();
    let missed = central_binomial(2 * n) / (central * central * (v + 0.5));
    2.0 * v * spherical * missed * (1.0 + (z / (v + s)).powi(2))
}

/// The least count from `lowest` on whose `error` is within `allowed`, and that error.
fn least_within(
    lowest: usize,
    guess: f64,
    allowed: f64,
    error: impl Fn(usize) -> f64,
) -> Result<(usize, f64), Error> {
    least_found(lowest, guess.ceil() as usize, |count| {
        Ok(Some(error(count)).filter(|error| (0.0..=allowed).contains(error)))
    })
}

/// The fewest nodes on a circle whose error is within `allowed`, and that error.
pub(super) fn least_ring(z: f64, allowed: f64) -> Result<(usize, f64), Error> {
    let guess = order_for(z, allowed);
    least_within(z as usize + 1, guess, allowed, |m| ring_error(m, z))
}

/// The same for the heights of a sphere.
pub(super) fn least_heights(z: f64, allowed: f64) -> Result<(usize, f64), Error> {
    let guess = 0.5 * order_for(z, allowed);
    least_within(z as usize / 2 + 1, guess, allowed, |n| heights_error(n, z))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Quadrature;

    const PHASES: [f64; 7] = [1e-4, 0.3, 1.0, 4.0, 20.0, 150.0, 2000.0];
    const ERRORS: [f64; 4] = [0.05, 1e-3, 1e-7, 1e-11];

    #[test]
    fn the_bound_on_a_ring_holds_and_is_close() {
        for (z, allowed) in PHASES.into_iter().flat_map(|z| ERRORS.map(|e| (z, e))) {
            let (m, bound) = least_ring(z, allowed).unwrap();
            let ratio = bound / (2.0 * libm::jn(m as i32, z));
            assert!((1.0..2.0).contains(&ratio), "{z} {m} {ratio}");
        }
    }

    #[test]
    fn the_bound_on_the_heights_holds_and_is_close() {
        for (z, allowed) in PHASES.into_iter().flat_map(|z| ERRORS.map(|e| (z, e))) {
            let (n, bound) = least_heights(z, allowed).unwrap();
            let found = Quadrature::new(0.0, n)
                .unwrap()
                .integrate(|x| (z * x).cos());
            let error = (0.5 * found - z.sin() / z).abs();
            assert!(error < bound + 1e-14, "{z} {n} {error} {bound}");
            assert!(bound < 2.0 * error + 1e-14, "{z} {n} {error} {bound}");
        }
    }
}
