//! Random powers, decays and waves on [0, inf], whose integrals are known.

use std::f64::consts::{FRAC_PI_2, PI};

use libm::tgamma;
use pswf_quad::{Cause, Complex64, Integrator};

use crate::support::{Draws, INF, cases};

const FAMILIES: [&str; 3] = ["powers", "decays", "waves"];

/// A function of unit scale, with two parameters.
#[derive(Clone, Copy, Debug)]
enum Tail {
    Beta(f64, f64),
    TwoPowers(f64, f64),
    Gamma(f64, f64),
    Damped(f64, f64),
    Sine(f64),
    SineSquared(f64),
    Lorentz(f64),
    Bessel(i32, f64),
    Chirp(f64),
}

impl Tail {
    fn draw(draws: &mut Draws, family: usize) -> Self {
        match (family, draws.below(5)) {
            (0, 0..3) => Self::Beta(draws.between(-0.8, 3.0), draws.decades(-1.0, 0.8)),
            (0, _) => Self::TwoPowers(draws.between(0.2, 3.0), draws.between(0.2, 3.0)),
            (1, 0..3) => Self::Gamma(draws.between(-0.8, 8.0), draws.between(0.5, 3.0)),
            (1, _) => Self::Damped(draws.between(-0.5, 2.0), draws.decades(-1.0, 2.5)),
            (_, 0) => Self::Sine(draws.between(0.2, 1.8)),
            (_, 1) => Self::SineSquared(draws.between(1.2, 2.8)),
            (_, 2) => Self::Lorentz(draws.decades(-3.0, 1.0)),
            (_, 3) => Self::Bessel(draws.below(4) as i32, draws.between(-0.8, 0.3)),
            _ => Self::Chirp(draws.between(1.3, 4.0)),
        }
    }

    fn at(self, x: f64) -> f64 {
        match self {
            Self::Beta(p, q) => (x / (1.0 + x)).powf(p) * (1.0 + x).powf(-1.0 - q),
            Self::TwoPowers(p, q) => (1.0 + x).powf(-1.0 - p) + (1.0 + x).powf(-1.0 - q),
            Self::Gamma(p, q) => x.powf(p) * (-x.powf(q)).exp(),
            Self::Damped(p, w) => x.powf(p) * (-x).exp() * (w * x).cos(),
            Self::Sine(p) => x.sin() / x * x.powf(1.0 - p),
            Self::SineSquared(p) => (x.sin() / x).powi(2) * x.powf(2.0 - p),
            Self::Lorentz(w) => (w * x).cos() / (1.0 + x * x),
            Self::Bessel(n, p) => libm::jn(n, x) * x.powf(p),
            Self::Chirp(q) => x.powf(q).cos(),
        }
    }

    /// Most are Mellin transforms, as in section 1.14 of the DLMF.
    fn integral(self) -> f64 {
        match self {
            Self::Beta(p, q) => tgamma(p + 1.0) * tgamma(q) / tgamma(p + 1.0 + q),
            Self::TwoPowers(p, q) => 1.0 / p + 1.0 / q,
            Self::Gamma(p, q) => tgamma((p + 1.0) / q) / q,
            Self::Damped(p, w) => tgamma(p + 1.0) * Complex64::new(1.0, w).powf(-1.0 - p).re,
            Self::Sine(p) => FRAC_PI_2 / (tgamma(p) * (FRAC_PI_2 * p).sin()),
            Self::SineSquared(p) => -PI * (p - 3.0).exp2() / (tgamma(p) * (FRAC_PI_2 * p).cos()),
            Self::Lorentz(w) => FRAC_PI_2 * (-w).exp(),
            Self::Bessel(n, p) => {
                let half = 0.5 * f64::from(n + 1);
                p.exp2() * tgamma(half + 0.5 * p) / tgamma(half - 0.5 * p)
            }
            Self::Chirp(q) => tgamma(1.0 + 1.0 / q) * (FRAC_PI_2 / q).cos(),
        }
    }
}

#[derive(Debug, Default)]
struct Counts {
    integrals: usize,
    above_estimate: usize,
    silently_above_tol: usize,
    warnings: usize,
}

#[test]
fn the_estimate_holds_on_random_tails() {
    let (mut counts, mut draws) = (FAMILIES.map(|_| Counts::default()), Draws(1956));
    let mut faults = Vec::new();
    for family in (0..FAMILIES.len()).cycle().take(cases(600)) {
        let tail = Tail::draw(&mut draws, family);
        let decades = [1.5, 12.0][draws.below(2)];
        let scale = draws.decades(-decades, decades);
        // A wave's integral can be far smaller than the wave.
        let (exact, size) = (
            scale * tail.integral(),
            scale * tail.integral().abs().max(1.0),
        );
        let tol = size * draws.decades(-11.0, -3.0);
        let case = format!("{tail:?} at a scale of {scale:e}, to {tol:e}");
        let outcome =
            Integrator::new()
                .tol(tol)
                .best_effort()
                .integrate(|x| tail.at(x / scale), 0.0, INF);
        let found = outcome.unwrap_or_else(|error| panic!("{case}: {error}"));
        let (error, cause) = (
            (found.value - exact).abs(),
            found.shortfall.map(|missed| missed.cause),
        );
        // The closed form rounds too.
        let (is_estimated, is_within) =
            (error <= found.error_estimate + 2e-14 * size, error <= tol);
        let count = &mut counts[family];
        count.integrals += 1;
        count.above_estimate += usize::from(!is_estimated);
        count.silently_above_tol += usize::from(!is_within && cause.is_none());
        count.warnings += usize::from(cause.is_some());
        if cause.map_or(!is_within, |cause| cause == Cause::Divergence) {
            faults.push(format!("{case}: off by {error:e}, {cause:?}"));
        }
    }
    for (family, count) in FAMILIES.iter().zip(&counts) {
        println!("{family}: {count:?}");
    }
    assert!(faults.is_empty(), "{faults:#?}");
    for count in counts {
        assert!(
            50 * count.above_estimate <= count.integrals && 50 * count.warnings <= count.integrals
        );
    }
}
