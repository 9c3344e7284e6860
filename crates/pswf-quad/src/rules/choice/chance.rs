//! Rules with too few nodes for their band, which meet a very loose budget by chance.
//!
//! Such a rule ends near the turning point sqrt(chi) / c, and covers only the middle of the interval.
//! Its error at w = 0, the length that it leaves out, falls as n grows, while its aliases rise: so
//! only the first orders that cover enough can do. No model tells which, so they are measured.

use std::f64::consts::PI;

use pswf_eigen::internal::Estimate;
use pswf_roots::Error;

use super::{Chosen, NARROW_BAND, first_within};
use crate::rules::dense::DenseRule;
use crate::rules::dense::gaussian::build;
use crate::rules::dense::moments::Moments;
use crate::rules::weights::{Method, StandardRule};
use crate::shared::search::least;

/// From this error up, on a band that is measured, a rule may meet it by chance. So may
/// Gauss-Legendre, which otherwise has a larger error than the paper's rule at every order.
pub(super) const NARROW_BAND_ERROR: f64 = 0.5;
/// No Gaussian rule with fewer than c / pi nodes has an error below this, within the limit on n.
const LEAST_GAUSSIAN_ERROR: f64 = 0.2;
/// Aliasing rises unevenly with n, so this many of them are tried.
const GAUSSIAN_ORDERS: usize = 4;
/// No Gaussian rule serves a wider band than this.
const MOST_BAND: f64 = 1e4;
/// The first alias of an unresolved rule is 2 pi max(Ai) = 3.37 times (sqrt(chi) / |delta|)^(1/3).
/// The others can cancel a part of it, but not down to this.
const LEAST_ALIAS: f64 = 2.6;
/// Aliases add up unevenly, so this many Christoffel rules are tried on each side of the likeliest.
const CHRISTOFFEL_ORDERS: usize = 21;
/// The steps in which the c that just covers enough of the interval is found.
const C_STEP: f64 = 1.0 / 4096.0;
/// How many c below that are tried, ever further apart and down to Gauss-Legendre: on a narrow band,
/// where few nodes leave most to chance, and on a wide one.
const C_TRIES: (u32, u32) = (64, 8);

/// The first of the paper's rules, or of Gauss-Legendre's, below `resolved` nodes that is within `most`.
pub(super) fn paper(band: f64, most: f64, resolved: usize) -> Result<Option<Chosen>, Error> {
    let pairs = (1..resolved).flat_map(|n| [(0.5 * band, n), (0.0, n)]);
    let rules = pairs.map(|(c, n)| StandardRule::new(c, n, Method::Auto));
    first_within(rules, band, most)
}

/// A Christoffel rule below `resolved` nodes, wherever another kind would find one. Its c is at most
/// `most_share` of the band: a larger c lowers its aliases, and leaves out more of the interval.
pub(super) fn christoffel(
    band: f64,
    budget: f64,
    resolved: usize,
    most_share: f64,
) -> Result<Option<Chosen>, Error> {
    let (narrow, reach) = (band <= NARROW_BAND, reach(budget));
    let aliases_fit = band <= MOST_BAND
        && LEAST_ALIAS.powi(3) * reach <= budget.powi(3) * 0.5 * band * (1.0 - reach * reach);
    if !(aliases_fit || narrow && budget >= NARROW_BAND_ERROR) {
        return Ok(None);
    }
    let covers = |c: f64, n: usize| {
        let values = StandardRule::christoffel(c, n)?.written_out();
        Ok(2.0 - values[n..].iter().sum::<f64>() <= budget)
    };
    let tries = if narrow { C_TRIES.0 } else { C_TRIES.1 };
    let likeliest = least(1, resolved, |n| covers(0.5 * band, n))?;
    let lowest = likeliest.saturating_sub(CHRISTOFFEL_ORDERS).max(1);
    for n in lowest..resolved.min(likeliest + CHRISTOFFEL_ORDERS) {
        let too_large = |steps: usize| {
            let c = steps as f64 * C_STEP;
            Ok(c > most_share * band || !covers(c, n)?)
        };
        let largest = (least(1, (n as f64 / C_STEP) as usize, too_large)? - 1) as f64 * C_STEP;
        let shares = (0..=tries).map(|k| 1.0 - (f64::from(k) / f64::from(tries)).powi(2));
        let rules = shares.map(|share| StandardRule::christoffel(share * largest, n));
        if let Some(found) = first_within(rules, band, budget)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// The least Gaussian rule below c / pi nodes that is within `budget`.
pub(super) fn gaussian(moments: &mut Moments, budget: f64) -> Result<Option<DenseRule>, Error> {
    if budget < LEAST_GAUSSIAN_ERROR {
        return Ok(None);
    }
    let c = moments.c();
    let (plunge, reach) = ((c / PI) as usize, reach(budget));
    // Its turning point is that of psi_{2n}.
    let turns_beyond = |n: usize| {
        Ok(n >= plunge || Estimate::new(c, 2.0 * n as f64).delta >= c * c * (reach * reach - 1.0))
    };
    let first = least(1, least(1, plunge, turns_beyond)?, |n| {
        Ok(n >= plunge || 2.0 - build(moments, n)?.weights.iter().sum::<f64>() <= budget)
    })?;
    for n in (first..=plunge).take(GAUSSIAN_ORDERS) {
        let rule = build(moments, n)?;
        if rule.accuracy.truncation <= budget {
            return Ok(Some(rule));
        }
    }
    Ok(None)
}

/// How far from 0 a rule must reach, to leave out no more than `budget` of the length.
fn reach(budget: f64) -> f64 {
    (1.0 - 0.5 * budget).max(0.0)
}
