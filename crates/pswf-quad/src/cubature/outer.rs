//! The outer rules: Christoffel rules on a line, for each weight that a region needs.
//!
//! Let u be the prolate function for the weight y^b (1 - y)^a on [0, 1], with the roots y_j. The rule
//! has the nodes sqrt(y_j), and weights in proportion to 1 / (y_j (1 - y_j) u'(y_j)^2). It is measured
//! on M_b(w sqrt(y)), whose mean is M_(a+b+1)(w).
//!
//! That is for an even order, twice the number of roots. An odd order takes u for b + 1, divides those
//! weights by y_j, and adds a node at 0 with the weight 1 / ((b + 1) u(0)^2), as Radau's rule does.

use std::array::from_fn;
use std::f64::consts::TAU;

use pswf_roots::Error;
use pswf_roots::internal::Eigenfunction;
use pswf_special::internal::{Block, MeanWave, Scaled, collected, ldexp};

use super::budget::{LOOSEST, standard_rounding};
use super::line::{Line, SPARE_ORDERS, Search, highest_order, order_for};
use crate::rules::choice::christoffel::shifted;
use crate::rules::quadrature::Quadrature;

/// The side lobes of the error fall like (2c - band)^-(a + 3/4). The best excess of c over half the
/// band is in proportion to that power, and this is the power of the rule with no weight.
const PLAIN_FALL: f64 = 0.75;
/// For high powers the order is hard to guess and matters little, as the surplus nodes are too light to
/// keep. So the search then takes longer steps: this share of the powers, up to this share of the order.
const COARSE_STEP: (f64, f64) = (0.1, 0.015);
/// Beyond this power a weight is a Gaussian bell to all the digits of a double, so its rule is the one
/// for this power, made narrower.
const STEEPEST: f64 = 1e15;

/// The weight y^b (1 - y)^a on [0, 1], where y is the square of a node.
#[derive(Clone, Copy)]
pub(super) struct Jacobi {
    pub a: f64,
    pub b: f64,
    /// Whether 0 may be a node.
    pub centre: bool,
}

impl Jacobi {
    /// The weight r^(dim - 1).
    pub fn radial(dim: usize, centre: bool) -> Self {
        let b = 0.5 * dim as f64 - 1.0;
        Self { a: 0.0, b, centre }
    }

    /// The least rule whose error is within `allowed`, where its estimate will allow for `rounding`.
    pub fn least_rule(self, band: f64, allowed: f64, rounding: f64) -> Result<Line, Error> {
        let Self { a, b, centre } = self;
        let (wave, mean) = (MeanWave::new(b), MeanWave::new(a + b + 1.0));
        let errors = |line: &Line, turns: &Block| {
            difference(wave.sum(&line.points, &line.weights, turns), mean.at(turns))
        };
        let search = Search {
            band,
            allowed,
            rounding,
            errors: &errors,
        };
        let order = self.guess(band, allowed);
        let coarse = (COARSE_STEP.0 * (a + b)).min(COARSE_STEP.1 * order) as usize;
        let step = (1 + coarse) * if centre { 1 } else { 2 };
        let highest = highest_order(band).div_ceil(step);
        search.least(order / step as f64, highest, |n| self.rule(band, step * n))
    }

    /// About the least order. It only starts the search, which takes a try or two more if it is out.
    fn guess(self, band: f64, allowed: f64) -> f64 {
        /// The mean of a wave over a sphere starts to fall at about this phase, and the error with it.
        const FALLING: f64 = 10.0;
        /// A power a above the first of these narrows the interval. The order falls by about
        /// sqrt(1 + the second times the excess / (band + the third)).
        const STEEP: [f64; 3] = [4.0, 5.5, 300.0];
        let fall = (1.0 + band / FALLING).powf((self.b + 0.5).min(1.0));
        let narrowing = STEEP[1] * ((self.a - STEEP[0]).max(0.0) / (band + STEEP[2]));
        (order_for(band, (allowed * fall).min(LOOSEST)) - self.b.max(0.0))
            / (1.0 + narrowing).sqrt()
    }

    /// The rule of this `order` that suits `band`. For a band of 0 it is Gauss's or Radau's.
    fn rule(self, band: f64, order: usize) -> Result<Line, Error> {
        let (a, b, odd) = (self.a.min(STEEPEST), self.b, order % 2);
        let width = (STEEPEST / self.a.max(STEEPEST)).sqrt();
        let degree = order as f64 + a + b + 0.5;
        let excess = (shifted(1.0, 1) - 0.5) * (1.0 + a / PLAIN_FALL).max(0.0);
        let c = width * band * (0.5 + excess / degree.max(1.0));
        let roots = match order / 2 {
            0 => Vec::new(),
            k => Eigenfunction::new(a, b + odd as f64, c, k)?.roots()?,
        };
        // The slopes are on the scale u(0) = 1.
        let centre = (odd == 1).then(|| (0.0, Scaled::from(b + 1.0)));
        let others = roots.iter().map(|root| {
            let slope = root.slope * root.x.powi(1 + odd as i32);
            (width * root.x, slope * slope * root.complement)
        });
        let nodes = centre.into_iter().chain(others);
        let least = nodes.clone().map(|(_, divisor)| divisor.exponent).min();
        let weight = |divisor: Scaled| {
            ldexp(
                1.0 / divisor.mantissa,
                least.unwrap_or(0) - divisor.exponent,
            )
        };
        Line::new(nodes.map(|(x, divisor)| (x, weight(divisor))))
    }
}

/// The Christoffel rule of order `n` for `band` on [-1, 1], with each node moved by `place`, and each
/// weight multiplied by `density` there.
fn plain_rule(
    band: f64,
    n: usize,
    place: impl Fn(f64) -> f64,
    density: impl Fn(f64) -> f64,
) -> Result<Line, Error> {
    let rule = Quadrature::christoffel(shifted(band, n), n)?;
    let moved = rule.iter().map(|(t, weight)| (place(t), weight));
    Line::new(moved.map(|(x, weight)| (x, weight * density(x))))
}

/// The least rule for the radii of an annulus or a shell of radius 1, with the weight r^(dim - 1).
///
/// The closed form of its integrals cancels if it is thin, so it is measured beside a larger rule.
pub(super) fn hollow(dim: usize, thickness: f64, band: f64, allowed: f64) -> Result<Line, Error> {
    let (across, power) = (0.5 * thickness * band, dim as i32 - 1);
    let depth = |t: f64| 0.5 * thickness * (1.0 - t);
    let in_radius = |n: usize| plain_rule(across, n, |t| 1.0 - depth(t), |r| r.powi(power));
    let root = |t: f64| (1.0 - (2.0 - thickness) * depth(t)).sqrt();
    let in_square = |n: usize| plain_rule(0.0, n, root, |r| r.powi(power - 1));

    let (highest, wave) = (highest_order(across), MeanWave::new(0.5 * dim as f64 - 1.0));
    let larger = in_radius(highest + SPARE_ORDERS)?;
    let sum = |line: &Line, turns: &Block| wave.sum(&line.points, &line.weights, turns);
    let search = Search {
        band,
        allowed,
        rounding: standard_rounding(band),
        errors: &|line, turns| difference(sum(line, turns), sum(&larger, turns)),
    };
    let line = search.least(order_for(across, allowed), highest, in_radius)?;
    search.shortened(line, in_square)
}

/// The least rule for exp(i w t) on [-1, 1] with the weight 1 + t, which is a triangle's width.
pub(super) fn wedge(band: f64, allowed: f64) -> Result<Line, Error> {
    let [cosine, sine, moment] = [-0.5, 0.5, 1.5].map(MeanWave::new);
    // The mean of cos(w t) is M_(1/2)(w). That of sin(w t) / w = t M_(1/2)(w t) is M_(3/2)(w) / 3.
    let errors = |line: &Line, turns: &Block| {
        let real = cosine.sum(&line.points, &line.weights, turns);
        let real = difference(real, sine.at(turns));
        let imaginary = sine.sum(&line.points, &line.levers, turns);
        let imaginary = difference(imaginary, moment.at(turns));
        from_fn(|i| real[i].hypot(TAU / 3.0 * turns[i] * imaginary[i]))
    };
    let search = Search {
        band,
        allowed,
        rounding: standard_rounding(band),
        errors: &errors,
    };
    let (guess, highest) = (order_for(band, allowed) + 1.0, highest_order(band));
    let levered = |mut line: Line| {
        line.levers = collected(line.iter().map(|(t, weight)| 3.0 * t * weight))?;
        Ok(line)
    };
    let plain = |n: usize| levered(plain_rule(band, n, |t| t, |t| 1.0 + t)?);
    let line = search.least(guess, highest, plain)?;
    // With t = 2y - 1 the weight is y, as it is for the radii in four dimensions.
    search.shortened(line, |n| {
        let mut line = Jacobi::radial(4, false).rule(0.0, 2 * n)?;
        line.points
            .iter_mut()
            .for_each(|x| *x = 2.0 * *x * *x - 1.0);
        levered(line)
    })
}

fn difference(found: Block, exact: Block) -> Block {
    from_fn(|i| found[i] - exact[i])
}
