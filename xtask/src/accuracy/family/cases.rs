//! Random members of the family, from every regime.

use std::f64::consts::FRAC_2_PI;

use fastrand::Rng;

use crate::accuracy::worst;
use crate::between;

#[derive(Clone, Copy)]
pub enum Kind {
    Prolate { m: usize },
    Oblate { m: usize },
    Ball { dim: usize, l: usize },
    Weight { alpha: f64 },
}

#[derive(Clone, Copy)]
pub struct Case {
    pub c: f64,
    pub n: usize,
    pub kind: Kind,
}

/// Draws c, an order such as m, and the degree above that order, none far above the size given.
type Regime = fn(&mut Rng, f64) -> [f64; 3];

pub const REGIMES: [Regime; 7] = [
    // c of 0 or next to it
    |rng, _| {
        let c = [0.0, 5e-324, 1e-250, 1e-30, 1e-8, 1e-3][rng.usize(..6)];
        let c = c * between(rng, 0.6, 3.0);
        [c, count(rng, 30.0), count(rng, 60.0)]
    },
    // What most people use
    |rng, _| [between(rng, 0.05, 60.0), count(rng, 8.0), count(rng, 40.0)],
    // Low degrees at large c, with long tails
    |rng, size| [between(rng, 30.0, size), count(rng, 30.0), count(rng, 30.0)],
    // Around 2c / pi, where the oblate chi crosses 0 and lambda plunges
    |rng, size| {
        let c = between(rng, 10.0, size);
        let order = count(rng, 10.0);
        [c, order, FRAC_2_PI * c + 40.0 * (rng.f64() - 0.5)]
    },
    // High orders
    |rng, size| {
        let c = between(rng, 0.1, size);
        [c, between(rng, 20.0, size), count(rng, 50.0)]
    },
    // High degrees
    |rng, size| {
        let c = between(rng, 0.1, size);
        [c, count(rng, 20.0), between(rng, 40.0, size)]
    },
    // All three alike
    |rng, size| {
        let scale = between(rng, 10.0, size);
        [rng.f64(), 0.5 * rng.f64(), 0.5 * rng.f64()].map(|share| share * scale)
    },
];

/// A whole number from 0 to `most`, with the small ones favoured.
fn count(rng: &mut Rng, most: f64) -> f64 {
    (between(rng, 1.0, most + 2.0) - 1.0).floor()
}

impl Case {
    /// The four kinds, each drawn from `regime`.
    pub fn draw(regime: Regime, rng: &mut Rng, size: f64) -> [Self; 4] {
        [0, 1, 2, 3].map(|kind| {
            let [c, order, above] = regime(rng, size);
            let (m, n) = (order as usize, above as usize);
            let (kind, n) = match kind {
                0 => (Kind::Prolate { m }, m + n),
                1 => (Kind::Oblate { m }, m + n),
                2 => {
                    let dim = [1, 2, 2, 3, 4 + count(rng, order) as usize][rng.usize(..5)];
                    (Kind::Ball { dim, l: m }, n / 2)
                }
                _ => {
                    let near_least = between(rng, 1e-6, 1.0);
                    let alpha = order + [0.0, -0.5, rng.f64(), near_least - 1.0][rng.usize(..4)];
                    (Kind::Weight { alpha }, n)
                }
            };
            Self { c, n, kind }
        })
    }

    /// The degree of the polynomial or the harmonic that it is at c = 0.
    pub fn degree(self) -> f64 {
        match self.kind {
            Kind::Ball { l, .. } => 2.0 * self.n as f64 + l as f64,
            _ => self.n as f64,
        }
    }

    /// Whether the leakage may be below some 1e-200.
    pub fn is_far_below_plunge(self) -> bool {
        2.0 * self.n as f64 + 200.0 < FRAC_2_PI * self.c
    }
}

/// A function, and the point if there is one.
#[derive(Clone, Copy)]
pub struct Place(pub Case, pub Option<f64>);

impl worst::Place for Place {
    const HEADING: &str = "At";

    fn text(&self, digits: usize) -> String {
        let Self(Case { c, n, kind }, x) = self;
        let kind = match kind {
            Kind::Prolate { m } => format!("prolate, m = {m}"),
            Kind::Oblate { m } => format!("oblate, m = {m}"),
            Kind::Ball { dim, l } => format!("dim = {dim}, l = {l}"),
            Kind::Weight { alpha } => format!("alpha = {alpha:.digits$e}"),
        };
        let x = x.map_or(String::new(), |x| format!(", x = {x:.digits$e}"));
        format!("{kind}, n = {n}, c = {c:.digits$e}{x}")
    }
}
