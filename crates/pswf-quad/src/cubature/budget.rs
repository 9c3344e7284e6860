//! How `tol` is spent: first on rounding, then on the outer rule, and the rest on the inner rules.
//!
//! Errors are shares of the region's size, which is the sum of the weights.

use std::f64::consts::TAU;

use pswf_roots::Error;
use pswf_special::internal::{check_tol, out_of_range, show};

use crate::rules::error_model::MOST_EXCUSED;
use crate::rules::warning::USELESS_ERROR;

/// The error allowed when no `tol` is given.
const DEFAULT_TOL: f64 = 1e-12;
/// A larger error leaves no correct digit, so no rule is built for one. The size of [-1, 1] is 2.
pub(super) const LOOSEST: f64 = 0.5 * USELESS_ERROR;
/// Keeps the estimate within `tol` whatever is lost in summing the errors of 1e7 inner rules.
const WITHIN: f64 = 1.0 - 1e-8;
/// Truncation is never pushed below this share of rounding, where more nodes would gain nothing.
const LEAST_TRUNCATION: f64 = 1.0 / 16.0;
/// The most of a budget that an outer rule takes. Leaving the inner rules only the rest costs about as
/// many nodes as one more of them would.
pub(super) const OUTER_SHARE: f64 = 0.8;

/// Rounding at frequency 0: the weights are products of up to four factors, each a few ulps off.
const ROUNDING_OF_WEIGHTS: f64 = 10.0 * f64::EPSILON;
/// Rounding errors that are independent add up to at most this many times the root of their squares'
/// sum. It allows for five standard deviations, and for nodes that are mirror images.
const SCATTER: f64 = 2.0;
/// Evenly spaced nodes can round in step with a wave, as `rules/error_model/rounding.rs` explains. This is
/// twice the loudest such tone that is measured there.
const TONE: f64 = 0.5;

/// The error that rounding adds along one axis, on which the phase of a wave reaches `phase`, and the
/// weight is spread over about `places` coordinates that round independently.
pub(super) fn rounding_of_nodes(phase: f64, places: f64) -> f64 {
    let turn = f64::EPSILON * phase;
    turn * (SCATTER / places.sqrt() + TONE * turn.cbrt()).min(SCATTER)
}

/// The same for a region that covers the stretch from `low` to `high` of the axis.
pub(super) fn rounding_along(bandlimit: f64, (low, high): (f64, f64)) -> f64 {
    let phase = bandlimit * low.abs().max(high.abs());
    rounding_of_nodes(phase, least_nodes(bandlimit * (high - low)))
}

/// All the rounding of a rule on [-1, 1].
pub(super) fn standard_rounding(band: f64) -> f64 {
    ROUNDING_OF_WEIGHTS + rounding_along(band, (-1.0, 1.0))
}

/// The fewest nodes on a line along which the phase of a wave changes by `phase`: one a period.
pub(super) fn least_nodes(phase: f64) -> f64 {
    (phase / TAU).max(1.0)
}

/// What is asked of a rule.
#[derive(Clone, Copy)]
pub(super) struct Request {
    pub bandlimit: f64,
    pub tol: Option<f64>,
}

impl Request {
    pub fn new(bandlimit: f64, tol: Option<f64>) -> Result<Self, Error> {
        if !(bandlimit >= 0.0 && bandlimit.is_finite()) {
            let valid = "finite and at least 0";
            return Err(out_of_range("bandlimit", show(bandlimit), valid));
        }
        tol.map_or(Ok(()), check_tol)?;
        let bandlimit = bandlimit.abs();
        Ok(Self { bandlimit, tol })
    }

    /// Refuses a rule of `count` or more `things`, if that is above `most`.
    pub fn check_count(self, count: f64, most: usize, things: &str) -> Result<(), Error> {
        if count <= most as f64 {
            return Ok(());
        }
        let count = match count {
            count @ ..1e12 => format!("{}", count.ceil()),
            count @ ..1e308 => format!("{count:.2e}"),
            _ => "1e308".into(),
        };
        let valid = format!(
            "low enough for a rule of at most {most} {things}, and this one needs {count} or more"
        );
        Err(out_of_range("bandlimit", show(self.bandlimit), valid))
    }

    /// The error that is allowed on a region of this `size`.
    pub fn share_of(self, size: f64) -> f64 {
        WITHIN * self.tol.map_or(DEFAULT_TOL, |tol| tol / size)
    }

    /// The budget for a region of this `size`, where rounding the nodes adds `rounding_of_nodes`.
    pub fn budget(self, size: f64, rounding_of_nodes: f64) -> Budget {
        let rounding = ROUNDING_OF_WEIGHTS + rounding_of_nodes;
        let least = (LEAST_TRUNCATION * rounding).min(MOST_EXCUSED);
        Budget {
            size,
            rounding,
            truncation: (self.share_of(size) - rounding).clamp(least, LOOSEST),
        }
    }
}

/// The error that a rule may have.
pub(super) struct Budget {
    size: f64,
    pub rounding: f64,
    /// What is left for the error in exact arithmetic.
    pub truncation: f64,
}

impl Budget {
    /// The absolute error of a rule that has this error in exact arithmetic.
    pub fn estimate(&self, truncation: f64) -> f64 {
        // Positive weights cannot be further out than this.
        let most = 2.0 + ROUNDING_OF_WEIGHTS;
        self.size * (truncation + self.rounding).clamp(0.0, most)
    }
}

/// Deals a budget out to inner rules in turn.
///
/// The nodes of each grow with the logarithm of its error, so equal shares need the fewest in all,
/// and light rules may be coarse. What one does not use goes to those that follow.
pub(super) struct Shares {
    left: f64,
    waiting: usize,
    /// The error of the outer rule and of the inner rules so far.
    pub spent: f64,
}

impl Shares {
    /// For `count` inner rules, under an outer rule that has the error `outer`.
    pub fn new(budget: f64, outer: f64, count: usize) -> Self {
        Self {
            left: budget - outer.min(OUTER_SHARE * budget),
            waiting: count,
            spent: outer,
        }
    }

    /// Has `choose` find one rule for the next `count` nodes, which have this `weight` together. It
    /// is given the error that the rule may have, and returns the rule and its error.
    pub fn spend<T>(
        &mut self,
        count: usize,
        weight: f64,
        choose: impl FnOnce(f64) -> Result<(T, f64), Error>,
    ) -> Result<T, Error> {
        let share = self.left * (count as f64 / self.waiting as f64);
        let (rule, error) = choose((share / weight).min(LOOSEST))?;
        self.left -= share.min(weight * error);
        self.waiting -= count;
        self.spent += weight * error;
        Ok(rule)
    }
}
