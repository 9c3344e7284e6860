//! The *fade*, which falls from 1 to 0 across an octave as the antiderivative of psi_0 does.
//!
//! Its slope is psi_0, whose transform is below 1e-13 beyond its band. So the integral of f times the
//! fade has lost every wave with eleven or more periods in the octave, whatever its frequency.

use std::array::from_fn;
use std::f64::consts::PI;
use std::sync::LazyLock;

use pswf_roots::Prolate;

/// The parameter of psi_0, which is also the least radians of a wave over half the octave.
const BAND: f64 = 33.0;
/// The fade is tabulated in this many pieces, each a Chebyshev series of this many terms.
const PIECES: usize = 128;
const TERMS: usize = 9;

static TABLE: LazyLock<Vec<[f64; TERMS]>> = LazyLock::new(|| {
    let psi = Prolate::new(BAND, 0).expect("it is within every limit");
    let angle = |j: usize| PI * (j as f64 + 0.5) / TERMS as f64;
    let piece = |piece: usize| {
        let t = |j: usize| (2.0 * piece as f64 + 1.0 + angle(j).cos()) / PIECES as f64 - 1.0;
        let values: [f64; TERMS] = from_fn(|j| psi.integral(t(j), 1.0) / psi.integral(-1.0, 1.0));
        from_fn(|k| {
            let terms = (0..TERMS).map(|j| values[j] * (k as f64 * angle(j)).cos());
            terms.sum::<f64>() * if k == 0 { 1.0 } else { 2.0 } / TERMS as f64
        })
    };
    (0..PIECES).map(piece).collect()
});

/// The fade at this `share` of the way across.
pub fn fade(share: f64) -> f64 {
    let place = share * PIECES as f64;
    let piece = (place as usize).min(PIECES - 1);
    let (t, series) = (2.0 * (place - piece as f64) - 1.0, &TABLE[piece]);
    let step = |(last, before): (f64, f64), term: &f64| (term - before + 2.0 * t * last, last);
    let (last, before) = series[1..].iter().rev().fold((0.0, 0.0), step);
    series[0] - before + t * last
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Quadrature;

    #[test]
    fn it_leaves_of_a_wave_only_what_comes_from_its_start() {
        let rule = Quadrature::christoffel_for_interval(0.0, 1.0, 2000.0, 1e-14).unwrap();
        for w in [2.0 * BAND + 1.0, 100.0, 333.0, 1500.0] {
            let found =
                rule.integrate(|x| [(w * x).cos(), (w * x).sin()].map(|wave| wave * fade(x)));
            assert!(found[0].hypot(found[1] - 1.0 / w) < 1e-14, "{w} {found:?}");
        }
    }
}
