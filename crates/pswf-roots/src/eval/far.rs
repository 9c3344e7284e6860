//! The far field, where to the last digit
//!
//!   psi(z) = 2 sin(c z - n pi / 2 + delta / (2 c z)) / (|lambda| c z).
//!
//! It is the first term of the paper's Theorem 48, with one more term in the phase.

use pswf_eigen::internal::times_i_to_the;
use pswf_special::Complex64;
use pswf_special::internal::{Dd, Field, Scaled};

use super::complex::damped_sin_cos;
use crate::ode::taylor::State;
use crate::spectrum::Spectrum;

/// exp(i c x), with the product reduced exactly where it is a double.
fn carrier(c: f64, x: f64) -> Complex64 {
    let product = Dd::product(c, x);
    if product.hi.is_finite() {
        return Complex64::cis(product.hi) * Complex64::cis(product.lo);
    }
    // The whole part of c may multiply x modulo 2 pi.
    Complex64::cis(c.trunc() * Complex64::cis(x).arg()) * carrier(c.fract(), x)
}

/// psi(z) with its slope towards larger Re z, for Re z >= 0 and Im z >= 0.
pub(crate) fn state(spectrum: &Spectrum, z: Complex64) -> State<Complex64> {
    let (c, size) = (spectrum.equation.c, z.size());
    let unit_over_z = Complex64::from(size).over(z);
    let over_cz = unit_over_z / size / c;
    let shift = over_cz * (0.5 * spectrum.equation.delta.hi);
    let turn = carrier(c, z.re) * times_i_to_the(spectrum.n, 1.0).conj() * Complex64::cis(shift.re);
    let (sine, cosine, growth) = damped_sin_cos(turn, c * z.im + shift.im);

    let scale = growth * 2.0 / (spectrum.lambda_abs() * c * Scaled::from(size));
    let factor = unit_over_z * scale.mantissa;
    let rise = (cosine - sine * over_cz) * factor;
    State::new(sine * factor, rise, 1.0 / c, scale.exponent)
}
