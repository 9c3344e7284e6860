//! Random (c, n) from every regime, and from both sides of every switch between methods.

use std::f64::consts::FRAC_2_PI;

use fastrand::Rng;

use crate::between;

/// Draws c and n, neither far above the size given unless the function is cheap to verify.
type Regime = fn(&mut Rng, f64) -> (f64, usize);

pub const REGIMES: [Regime; 10] = [
    // c of 0 or a subnormal, and around 1e-10, below which lambda and chi have shortcuts
    |rng, _| {
        let c = [0.0, 5e-324, 1e-250, 1e-10, 1e-3][rng.usize(..5)];
        (c * between(rng, 0.6, 3.0), rng.usize(..130))
    },
    // The matrix, and n = 11, where the closed form takes over
    |rng, _| (between(rng, 1e-3, 300.0), rng.usize(..44)),
    // n = 44 and n = 64, where the phase method does
    |rng, size| {
        let c = between(rng, 0.1, size);
        (c, rng.usize(42..46) + 20 * rng.usize(..2))
    },
    // c = 64, where psi_0 stops being one polynomial, and c = 80, where the closed form starts for low n
    |rng, _| (between(rng, 40.0, 100.0), rng.usize(..2) * rng.usize(..13)),
    // Low orders at large c
    |rng, size| {
        let c = between(rng, 300.0, (30.0 * size).min(4e6));
        (c, between(rng, 1.0, 200.0) as usize - 1)
    },
    // Well below 2c / pi
    |rng, size| {
        let c = between(rng, 100.0, size);
        (c, (FRAC_2_PI * c * rng.f64()) as usize)
    },
    // Just below, where lambda saturates and the leakage changes method
    |rng, size| near_plunge(rng, size, -35.0, -2.0),
    // 2c / pi itself
    |rng, size| near_plunge(rng, size, -2.0, 3.0),
    // The orders of practical rules, to past where lambda drops out of the weights
    |rng, size| near_plunge(rng, size, 3.0, 100.0),
    // Well above
    |rng, size| {
        let n = between(rng, 64.0, size);
        (n * between(rng, 1e-4, 1.5), n as usize)
    },
];

fn near_plunge(rng: &mut Rng, size: f64, low: f64, high: f64) -> (f64, usize) {
    let c = between(rng, 20.0, size);
    (c, (FRAC_2_PI * c + low + (high - low) * rng.f64()) as usize)
}
