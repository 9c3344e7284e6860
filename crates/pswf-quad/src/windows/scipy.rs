//! The sign and the scales of `scipy.signal.windows.dpss`.

use std::f64::consts::PI;

use pswf_special::internal::Dd;

/// SciPy takes a sample whose square is below this for noise, however long the taper is.
const SCIPY_NOISE: f64 = 1e-7;

/// Gives the samples of a [`Taper`](crate::Taper) of order `k` the sign that SciPy's `dpss` has.
///
/// For even `k` they have it already: their sum is positive. For odd `k`, the first sample whose
/// square is above max(1e-7, 1 / len) becomes positive.
///
/// ```
/// let mut taper = pswf_quad::Taper::new(8, 1.5, 5)?.into_values();
/// pswf_quad::windows::match_scipy_sign(5, &mut taper);
/// assert!(taper[0] < 0.0 && taper[1] > 0.0);
/// # Ok::<(), pswf_quad::Error>(())
/// ```
pub fn match_scipy_sign(k: usize, taper: &mut [f64]) {
    if k % 2 == 1 {
        make_first_lobe_positive(taper, SCIPY_NOISE.max(1.0 / taper.len() as f64));
    }
}

/// Makes the first sample whose square is above `least` positive.
pub(super) fn make_first_lobe_positive(taper: &mut [f64], least: f64) {
    let first = taper.iter().find(|&v| v * v > least);
    if first.is_some_and(|&v| v < 0.0) {
        // Unlike negation, this leaves no -0.
        taper.iter_mut().for_each(|v| *v = 0.0 - *v);
    }
}

/// What SciPy's `norm="approximate"` divides by. `tapers` holds those of orders 0, 1 and so on, each
/// of `len` samples, one after another.
///
/// It is their highest sample. For an even `len` the peak lies between two samples, and a formula
/// in `nw` makes up for that.
pub fn approximate_peak(tapers: &[f64], len: usize, nw: f64) -> f64 {
    let between = if len.is_multiple_of(2) { nw } else { 0.0 };
    highest(tapers) * (1.0 + between / (len as f64).powi(2))
}

/// What SciPy's `norm="subsample"` divides the same `tapers` by.
///
/// For an odd `len` it is their highest sample. For an even one it is the first taper at its centre,
/// by trigonometric interpolation.
pub fn subsample_peak(tapers: &[f64], len: usize) -> f64 {
    if len % 2 == 1 {
        return highest(tapers);
    }
    // The two halves of the taper are alike.
    let mut sum = Dd::default();
    for (j, v) in tapers.iter().take(len).skip(len / 2).enumerate() {
        let term = v / (PI * (j as f64 + 0.5) / len as f64).tan();
        sum = sum + if j % 2 == 0 { term } else { -term };
    }
    2.0 * sum.hi / len as f64
}

fn highest(samples: &[f64]) -> f64 {
    samples.iter().copied().fold(0.0, f64::max)
}
