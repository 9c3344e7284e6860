//! Orders beyond the reach of `pswf-verify`, at c = 0, where psi_n is Legendre's P_n.

use fastrand::Rng;
use pswf_quad::{Complex64, Normalization, Prolate};
use pswf_verify::rug::float::Constant;
use pswf_verify::rug::{Complex, Float};

use super::promises;
use super::worst::WorstErrors;
use crate::{Result, between};

const BITS: u32 = 192;
/// Each term of the series is below 1 / (n sin(theta)) of the one before, which here is 1e-3.
const TERMS: u32 = 10;

/// Compares one P_n at a real point, and at a complex one above it.
pub fn function(rng: &mut Rng, worst: &mut WorstErrors) -> Result<()> {
    let n = between(rng, 1e5, Prolate::MAX_N as f64) as usize;
    let psi = Prolate::new(0.0, n)?.normalized(Normalization::MeixnerSchafke)?;
    let x = 1.0 - between(rng, 1e-4, 1.0);
    let y = between(rng, 1e-3, 600.0) * (1.0 - x * x).sqrt() / n as f64;
    let amplitude = (std::f64::consts::FRAC_2_PI / n as f64 / (1.0 - x * x).sqrt()).sqrt();
    let promised = promises::psi(0.0, n as f64, x);
    for (quantity, y, promised) in [
        ("P_n for n up to 1e13, over its amplitude", 0.0, promised),
        (
            "the same at complex points",
            y,
            promises::psi_complex(0.0, n as f64, x),
        ),
    ] {
        let (found, exact) = (psi.eval_complex(Complex64::new(x, y)), stieltjes(n, x, y));
        let error = (found - exact).norm() / exact.norm().max(amplitude);
        worst.note(quantity, error, promised, (0.0, n));
    }
    Ok(())
}

/// P_n(x + i y) by Stieltjes' series in the angle theta whose cosine that is.
fn stieltjes(n: usize, x: f64, y: f64) -> Complex64 {
    let (n, pi) = (n as f64, Float::with_val(BITS, Constant::Pi));
    let theta = Complex::with_val(BITS, (x, y)).acos();
    let twice_sine: Complex = theta.clone().sin() * 2;
    let ln_gamma = |x: f64| Float::with_val(BITS, x).ln_gamma();
    let scale: Float = (ln_gamma(n + 1.0) - ln_gamma(n + 1.5)).exp() * 2 / pi.clone().sqrt();
    let mut factor = twice_sine.clone().sqrt().recip() * scale;
    let mut sum = Complex::new(BITS);
    for m in (0..TERMS).map(f64::from) {
        let angle = theta.clone() * (n + m + 0.5) - pi.clone() * (0.5 * m + 0.25);
        sum += angle.cos() * &factor;
        factor = factor * (m + 0.5).powi(2) / (m + 1.0) / (n + m + 1.5) / &twice_sine;
    }
    Complex64::new(sum.real().to_f64(), sum.imag().to_f64())
}
