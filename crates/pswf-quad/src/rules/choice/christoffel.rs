//! The choice of c and n for the Christoffel rule.
//!
//! Its error has a narrow peak at w = 2c. A c just above half the band limit moves that peak out of
//! the band, which gains more than the larger c costs.

use pswf_eigen::internal::Estimate;
use pswf_roots::internal::Spectrum;
use pswf_roots::{Error, Prolate};

use super::{Chosen, PLUNGE_FLOOR, chance, plunge_end, with_rounding};
use crate::rules::error_model::{Model, UNRESOLVED};
use crate::rules::weights::StandardRule;
use crate::shared::search::least_found;

/// lambda^2 grows about like c^(2n), and the side lobes fall like (2c - band)^(-3/4). Their product
/// is least where c is above half the band by 3/8 of it over n. The minimum is flat, and this little
/// more keeps three nodes ahead of the paper's three, whose two peaks partly cancel.
const SHIFT: f64 = 0.47;

/// Above this band the paper's rule has many times the error at the same order.
const MOST_ROUNDED_BAND: f64 = 1.0;
/// On it, the model of one or two nodes can be this many times the measured error of the paper's rule.
const MODEL_EXCESS: f64 = 1.3;
/// The first guess takes the error as this many times mu.
const GUESS: f64 = 10.0;

/// The least rule whose truncation error over `band` is within `budget`.
pub(crate) fn least_rule(band: f64, budget: f64) -> Result<Chosen, Error> {
    if budget >= UNRESOLVED {
        return Ok((StandardRule::christoffel(0.0, 1)?, UNRESOLVED));
    }
    // The paper's rule may not be shorter, and on a narrow band its measured error has room for rounding.
    let most = match band < MOST_ROUNDED_BAND {
        true => budget + MODEL_EXCESS * (with_rounding(band, budget) - budget),
        false => budget,
    };
    let guess = plunge_end(0.5 * band, 0.5 * (GUESS / budget).ln(), PLUNGE_FLOOR).round();
    let (n, (c, estimate, truncation)) = least_found(1, guess as usize, |n| {
        let c = shifted(band, n);
        let estimate = Estimate::new(c, n as f64);
        let error = Model::FITTED.christoffel(c, band, &estimate);
        Ok((error <= most).then_some((c, estimate, error.min(budget))))
    })?;
    if let Some(found) = chance::christoffel(band, budget, n, shifted(1.0, 1))? {
        return Ok(found);
    }
    let spectrum = Spectrum::from_estimate(c, n, estimate)?;
    Ok((StandardRule::christoffel_of(spectrum), truncation))
}

/// The c for `n` nodes. At the limit on c a part of the shift would only do harm.
pub(crate) fn shifted(band: f64, n: usize) -> f64 {
    let c = 0.5 * band * (1.0 + SHIFT / n as f64);
    if c <= Prolate::MAX_C { c } else { 0.5 * band }
}
