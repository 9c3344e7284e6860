//! A rule on a line, and the search for the least order at which its measured error will do.

use std::f64::consts::TAU;

use pswf_roots::Error;
use pswf_special::internal::{Block, collected};

use crate::rules::choice::{PLUNGE_FLOOR, plunge_end};
use crate::shared::search::least_found;
use crate::shared::sum::weighted_sum;
use crate::shared::sweep::under_envelope;

/// The order for this error is never passed, since rounding would hide what more nodes gain.
const LEAST_ERROR: f64 = 1e-20;
/// Orders on top of that, for narrow bands and for the powers of the radius in a weight.
pub(super) const SPARE_ORDERS: usize = 3;
/// Millions of roots leave the weights some 1e-12 off. An error above this at that order, and above
/// rounding, is a failure to converge.
const FAILURE: f64 = 1e-9;
/// The least order is about one above [`plunge_end`]. A search takes two tries from it or from the one before.
const PLUNGE_LAG: f64 = 0.7;
/// A measured error holds the rounding of the nodes, for which an estimate makes room apart. So this
/// share of that room is taken off it.
const MEASURED_ROUNDING: f64 = 0.5;
/// Above this order a Gauss rule for polynomials is never shorter than a Christoffel rule.
const MOST_GAUSS_ORDER: usize = 24;

/// A rule on a line, whose weights sum to 1.
pub(super) struct Line {
    /// Ascending.
    pub points: Vec<f64>,
    pub weights: Vec<f64>,
    /// For a weight that is not even, 3 times each point times its weight.
    pub levers: Vec<f64>,
    /// Its largest error over the band in exact arithmetic.
    pub error: f64,
}

impl Line {
    /// The rule with these `nodes`, whose weights are scaled to a sum of 1, before it is measured.
    pub fn new(nodes: impl Iterator<Item = (f64, f64)> + Clone) -> Result<Self, Error> {
        let points = collected(nodes.clone().map(|node| node.0))?;
        let mut weights = collected(nodes.map(|node| node.1))?;
        let sum = weighted_sum(&weights, &weights, &mut |_| 1.0);
        weights.iter_mut().for_each(|weight| *weight /= sum);
        Ok(Self {
            points,
            weights,
            levers: Vec::new(),
            error: f64::INFINITY,
        })
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = (f64, f64)> + DoubleEndedIterator + Clone {
        let points = self.points.iter().copied();
        points.zip(self.weights.iter().copied())
    }

    /// Whether the nodes are over a period apart where they are heaviest. The error then has peaks
    /// inside the band, which a sweep could miss.
    fn aliases(&self, band: f64) -> bool {
        let len = self.points.len();
        let heaviest = (0..len).max_by(|&i, &j| self.weights[i].total_cmp(&self.weights[j]));
        let heaviest = heaviest.unwrap_or(0);
        let near = &self.points[heaviest.saturating_sub(1)..len.min(heaviest + 2)];
        len > 1 && near.windows(2).all(|pair| band * (pair[1] - pair[0]) > TAU)
    }
}

/// About the order at which the Christoffel rule with no weight has this error on [-1, 1].
pub(super) fn order_for(band: f64, error: f64) -> f64 {
    plunge_end(0.5 * band, -0.5 * error.ln(), PLUNGE_FLOOR) + PLUNGE_LAG
}

/// The order past which a rule for `band` on [-1, 1] cannot improve.
pub(super) fn highest_order(band: f64) -> usize {
    order_for(band, LEAST_ERROR) as usize + SPARE_ORDERS
}

/// The search for the least rule whose error over `band` is within `allowed`.
pub(super) struct Search<'a> {
    pub band: f64,
    pub allowed: f64,
    /// What the rule's estimate will allow for rounding, at the least.
    pub rounding: f64,
    /// The errors of a rule at frequencies in turns.
    pub errors: &'a dyn Fn(&Line, &Block) -> Block,
}

impl Search<'_> {
    /// The rule with its error, if that is within `most`.
    fn measured(&self, mut line: Line, most: f64) -> Option<Line> {
        if line.aliases(self.band) {
            return None;
        }
        let (excused, errors) = (MEASURED_ROUNDING * self.rounding, self.errors);
        let error = under_envelope(self.band, most + excused, |turns| errors(&line, turns));
        line.error = (error - excused).clamp(0.0, f64::INFINITY);
        (line.error <= most).then_some(line)
    }

    /// The least of the rules that `build` gives for the orders up to `highest`, or else the last.
    pub fn least(
        &self,
        guess: f64,
        highest: usize,
        build: impl Fn(usize) -> Result<Line, Error>,
    ) -> Result<Line, Error> {
        let guess = (highest - 1).min(guess.round() as usize);
        let (_, mut found) = least_found(1, guess, |n| match n < highest {
            true => Ok(self.measured(build(n)?, self.allowed).map(Some)),
            false => Ok(Some(None)),
        })?;
        if found.is_none() {
            let most = self.allowed.max(self.rounding).max(FAILURE);
            found = self.measured(build(highest)?, most);
        }
        found.ok_or(Error::NoConvergence("the search for a rule's order"))
    }

    /// `line`, or a shorter rule from `gauss`. On a narrow band that can save a node or more, by being
    /// exact for polynomials times the weight.
    pub fn shortened(
        &self,
        mut line: Line,
        gauss: impl Fn(usize) -> Result<Line, Error>,
    ) -> Result<Line, Error> {
        while (2..=MOST_GAUSS_ORDER).contains(&line.points.len())
            && let Some(shorter) = self.measured(gauss(line.points.len() - 1)?, self.allowed)
        {
            line = shorter;
        }
        Ok(line)
    }
}
