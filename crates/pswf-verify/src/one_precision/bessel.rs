//! psi beyond 1 and beyond its turning point, as a series of spherical Bessel functions.
//!
//! With r = sqrt(x^2 - 1),
//!
//! ```text
//! psi(x) = psi(1) / alpha_0           * sum of alpha_k |P_k(0)|  j_k(c r)    for even n,
//! psi(x) = 3 psi(1) x / (c alpha_1 r) * sum of alpha_k |P_k'(0)| j_k(c r)    for odd n.
//! ```
//!
//! These expand psi(x) psi(t) in spherical waves at t = 0. The better-known series in j_k(c x) does
//! so at t = 1, and its terms cancel down to psi(1), which can be as small as e^-c.
//!
//! They replace the integrals of sections 5.5.1 and 5.5.2 of the paper, which cancel down to lambda.

use std::f64::consts::LN_2;
use std::mem::swap;

use rug::ops::SubFrom;
use rug::{Assign, Float};

use super::legendre;
use super::psi::Psi;
use crate::scalar::exponent;

impl Psi {
    /// psi and psi' at `x` > 1, for c > 0. The precision of `x` may be higher than the working one.
    pub(super) fn bessel_series(&self, x: &Float) -> (Float, Float) {
        let (bits, parity) = (self.bits(), self.parity());
        let r = ((x.clone() - 1u32) * (x.clone() + 1u32)).sqrt();
        let z = r.clone() * &self.exact_c;
        let j = spherical_bessel(&z, 2 * self.alpha.len() + 1, bits);

        let (mut sum, mut dsum) = (self.real(0), self.real(0));
        let terms = self.alpha.iter().zip(legendre::at_origin(parity, bits));
        for (k, (a, p)) in (parity..).step_by(2).zip(terms) {
            let factor = p.abs() * a;
            let dj = self.real(&j[k.saturating_sub(1)] * k) - self.real(&j[k + 1] * (k + 1));
            dsum += dj / (2 * k + 1) * &factor;
            sum += factor * &j[k];
        }
        let dsum = dsum * &self.c * x / &r;
        let scale = self.at_one().clone() / &self.alpha[0];
        if parity == 0 {
            return (sum * &scale, dsum * &scale);
        }
        let scale = scale * 3u32 / &self.c / &r;
        let slope = dsum * x - self.real(&sum / &r) / &r;
        (sum * x * &scale, slope * &scale)
    }
}

/// j_0(z), ..., j_{count-1}(z) for z > 0, by j_{k-1} + j_{k+1} = (2k + 1) j_k / z.
///
/// The recurrence is stable upwards while k < z. Otherwise it runs downwards, from so far up that
/// its arbitrary start has died away.
pub fn spherical_bessel(z: &Float, count: usize, bits: u32) -> Vec<Float> {
    let (sin, cos) = z.clone().sin_cos(Float::new(bits));
    let inverse = Float::with_val(bits, z.recip_ref());
    let j0 = Float::with_val(bits, &sin * &inverse);
    let j1 = (j0.clone() - cos) * &inverse;
    if *z > count {
        return upwards(j0, j1, &inverse, count);
    }

    let mut j = Vec::with_capacity(count);
    let [mut above, mut current, mut term] = [0, 1, 0].map(|v| Float::with_val(bits, v));
    for k in (1..=downward_start(z, count, bits)).rev() {
        term.assign(&current * &inverse);
        term *= 2 * k + 1;
        above.sub_from(&term);
        swap(&mut above, &mut current);
        if k <= count {
            j.push(current.clone());
        }
    }
    j.reverse();
    // Scale by the larger of the two, since either may be at a zero. For small z the formula for
    // j_1 cancels, but j_0 is near 1.
    let scale = if *z < 1 || exponent(&j0) >= exponent(&j1) {
        j0 / &j[0]
    } else {
        j1 / &j[1]
    };
    j.iter_mut().for_each(|v| *v *= &scale);
    j
}

/// y_0(z), ..., y_{count-1}(z) for z > 0, by the same recurrence, which for them is stable upwards.
pub fn spherical_neumann(z: &Float, count: usize, bits: u32) -> Vec<Float> {
    let (sin, cos) = z.clone().sin_cos(Float::new(bits));
    let inverse = Float::with_val(bits, z.recip_ref());
    let y0 = Float::with_val(bits, -cos * &inverse);
    let y1 = (y0.clone() - sin) * &inverse;
    upwards(y0, y1, &inverse, count)
}

fn upwards(first: Float, second: Float, inverse: &Float, count: usize) -> Vec<Float> {
    let mut all = vec![first, second];
    for k in 1..count - 1 {
        all.push(all[k].clone() * inverse * (2 * k + 1) - &all[k - 1]);
    }
    all
}

/// An order at which j_k(z) is 2^-bits of j_count(z). It falls by exp(acosh(k / z)) per order.
fn downward_start(z: &Float, count: usize, bits: u32) -> usize {
    // Taking a tiny z for a larger one only overestimates the order.
    let z = z.to_f64().max(f64::EPSILON);
    let (mut k, mut left) = (count, f64::from(bits) * LN_2);
    while left > 0.0 {
        k += 1;
        left -= (k as f64 / z).acosh();
    }
    k
}
