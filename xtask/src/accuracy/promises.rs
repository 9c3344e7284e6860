//! What docs/accuracy.md promises. The sweep fails if any error is above its entry here.

/// Nodes and roots inside (-1, 1), in ulps of the correctly rounded ones.
pub const NODE_ULPS: f64 = 1.0;
/// Weights, in ulps of the correctly rounded ones.
pub const WEIGHT_ULPS: f64 = 8.0;
/// psi' at the roots inside, relative.
pub const SLOPE_AT_ROOT: f64 = 1e-14;

/// chi, relative.
pub const CHI: f64 = 4e-16;
/// ln |lambda|, over 1 + |ln |lambda|| / 50.
pub const LN_LAMBDA: f64 = 2e-14;
/// 1 - mu, relative.
pub const LEAKAGE: f64 = 1e-13;

/// psi on [-1, 1], over its amplitude.
pub fn psi(c: f64, n: f64, x: f64) -> f64 {
    2e-16 * (50.0 + n + c.sqrt() + c * x.abs())
}
/// A cap on [`psi`] for n up to 100 above 2c / pi.
pub const PSI_NEAR_PLUNGE: f64 = 1e-13;
/// psi in its exponentially small tails, relative.
pub const PSI_IN_TAILS: f64 = 1e-13;
/// psi outside [-1, 1] may be off by this many times [`psi`].
pub const OUTSIDE_FACTOR: f64 = 5.0;
/// psi' may be off by this many times what is promised for psi at the same point.
pub const SLOPE_FACTOR: f64 = 2.0;
/// psi at a complex point of this modulus, relative.
pub fn psi_complex(c: f64, n: f64, modulus: f64) -> f64 {
    1e-12 + OUTSIDE_FACTOR * psi(c, n, modulus)
}

/// Roots beyond 1, relative.
pub const ROOT_OUTSIDE: f64 = 5e-16;
/// psi' at them, relative.
pub const SLOPE_AT_ROOT_OUTSIDE: f64 = 1e-13;

/// A spheroidal function, or one of a ball or a weight, over its size.
pub fn family(c: f64, degree: f64, x: f64) -> f64 {
    1e-15 * (50.0 + degree + c * x.abs().max(1.0))
}
/// Its chi, relative.
pub const FAMILY_CHI: f64 = 1e-15;
/// Its ln |lambda|, over 1 + |ln |lambda|| / 1000.
pub const FAMILY_LN_LAMBDA: f64 = 1e-12;
/// Its mu and its leakage, relative.
pub const FAMILY_MU: f64 = 2e-12;
/// Its roots, absolute.
pub const FAMILY_ROOT: f64 = 1e-15;
