//! The frequency of f at one place, from 16 samples in a small window.
//!
//! A wave that turns by z radians over half the window has f = -z^2 times its second integral. In
//! Legendre coefficients that is, whatever its phase,
//!
//!   a_k = -z^2 [a_(k-2) / ((2k - 1) (2k - 3)) - 2 a_k / ((2k - 1) (2k + 3)) + a_(k+2) / ((2k + 3) (2k + 5))].
//!
//! In a mixture, a_k weighs each frequency by its k-th power. So the highest k above the noise gives
//! nearly the highest frequency, and a lower k shows by how much that may be off.

use std::array::from_fn;
use std::sync::LazyLock;

use pswf_special::internal::{GAUSS, LANES};
use pswf_special::legendre;

use super::samples::variation;
use crate::shared::sum::largest;

/// The samples of a probe.
pub const POINTS: usize = LANES;
/// They resolve this many radians.
pub const MOST_RADIANS: f64 = 9.0;
/// Then the last pair of coefficients is below these shares of the pairs from a_8 and from a_12.
const LEAST_FALL: (f64, f64) = (0.02, 0.3);
/// Coefficients are noise up to this many times that of a sample.
const NOISE_GAIN: f64 = 8.0;
/// A coefficient that is used is this many times above the noise.
const LEAST_SIGNAL: f64 = 100.0;
/// A wave is ignored below this share of the roughness that would be.
const NEGLIGIBLE: f64 = 0.01;
/// The doubt in a frequency: at least, for each share by which two estimates differ, and at most.
const DOUBT: (f64, f64, f64) = (0.003, 4.0, 0.5);

/// Row j: what sample j adds to each a_k.
static TRANSFORM: LazyLock<[[f64; POINTS]; POINTS]> = LazyLock::new(|| {
    let (t, w) = (GAUSS.points.0, GAUSS.weights.0);
    from_fn(|j| from_fn(|k| (k as f64 + 0.5) * w[j] * legendre::p(k, t[j]).0))
});

/// Where the samples lie in the window [-1, 1].
pub fn points() -> [f64; POINTS] {
    GAUSS.points.0
}

#[derive(Clone, Copy)]
pub enum Reading {
    /// f turns by about this many radians over half the window, give or take a share `doubt` of that.
    Resolved { radians: f64, doubt: f64 },
    /// It is rough, by about this much in each sample.
    Rough(f64),
}

impl Reading {
    pub fn roughness(&self) -> f64 {
        if let Self::Rough(size) = *self {
            size
        } else {
            0.0
        }
    }
}

/// Reads one channel. x is rounded by `grain` times the window, f has this much `noise` besides,
/// and roughness below `quiet` is noise too.
pub fn read(f: &[f64], grain: f64, noise: f64, quiet: f64) -> Reading {
    let (still, size) = (
        Reading::Resolved {
            radians: 0.0,
            doubt: 0.0,
        },
        largest(f),
    );
    if size < f64::MIN_POSITIVE {
        return still;
    }
    let f: [f64; POINTS] = from_fn(|j| f[j] / size);
    let mut a = [0.0; POINTS];
    for (row, f) in TRANSFORM.iter().zip(f) {
        a.iter_mut().zip(row).for_each(|(a, entry)| *a += entry * f);
    }
    let norm = |x: f64, y: f64| (x * x + y * y).sqrt();
    let pair = |k: usize| norm(a[k], a[k + 1]);
    let second_integral = |k: usize| {
        let odd = 2.0 * k as f64 - 1.0;
        a[k - 2] / (odd * (odd - 2.0)) - 2.0 * a[k] / (odd * (odd + 4.0))
            + a[k + 2] / ((odd + 4.0) * (odd + 6.0))
    };
    let radians = |k: usize| (pair(k) / norm(second_integral(k), second_integral(k + 1))).sqrt();

    let (last, quiet) = (pair(POINTS - 2), quiet / size);
    let mut noise = NOISE_GAIN * (f64::EPSILON + variation(&f, grain) + noise / size);
    if last > noise && (last > LEAST_FALL.0 * pair(8) || last > LEAST_FALL.1 * pair(12)) {
        if last > quiet {
            let high = a[POINTS / 2..].iter().map(|a| a * a).sum::<f64>();
            // Noise of size 1 gives each of these coefficients a mean square of about 1.7.
            return Reading::Rough(size * (high / (1.7 * (POINTS / 2) as f64)).sqrt());
        }
        noise = last;
    }
    let Some(k) = (3..POINTS - 3).rfind(|&k| pair(k) > LEAST_SIGNAL * noise) else {
        return still;
    };
    let z = radians(k).min(2.0 * MOST_RADIANS);
    if norm(a[0], a[1] / z.min(1.0)) < NEGLIGIBLE * quiet {
        return still;
    }
    let spread = if k >= 5 {
        (radians(k - 2) / z - 1.0).abs()
    } else {
        1.0
    };
    Reading::Resolved {
        radians: z,
        doubt: (DOUBT.0 + DOUBT.1 * spread).min(DOUBT.2),
    }
}
