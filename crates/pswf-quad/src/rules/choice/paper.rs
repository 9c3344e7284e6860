//! The choice of n for the paper's rule, whose c is half the band.

use std::f64::consts::FRAC_PI_2;

use pswf_eigen::internal::Estimate;
use pswf_roots::Error;
use pswf_roots::internal::Spectrum;

use super::{Chosen, NARROW_BAND, chance, first_within, plunge_end, with_rounding};
use crate::rules::error_model::{Model, UNRESOLVED};
use crate::rules::weights::{Method, StandardRule};
use crate::shared::search::least;

/// How many orders below the model's are measured.
const MEASURED_ORDERS: usize = 2;
/// The first guess at n is never further out than this, unless its error is too far out to tell.
const MOST_SHIFT: f64 = 30.0;
/// That guess takes the error as this many times mu, and has this floor in [`plunge_end`].
const GUESS: (f64, f64) = (100.0, 1.0);

/// The most that the model can be over the measured error, for even and for odd n, up to each band.
/// An order that misses by more is not built. The test below prints what these are rounded up from.
const EXCESS: [(f64, [f64; 2]); 3] = [
    (38.0, [8.6, 4.8]),
    (52.0, [5.5, 2.4]),
    (NARROW_BAND, [3.2, 2.4]),
];
/// The same for the lowest orders, on any band.
const LOW_ORDERS: (usize, [f64; 2]) = (6, [32.0, 7.5]);
/// Below this error the first peak stands alone, and the excess depends on little but its place.
const LONE_PEAK_ERROR: f64 = 1e-5;
/// The excess there, for a peak up to each share of the band. It grows as the band cuts the peak off.
const LONE_PEAK_EXCESS: [(f64, [f64; 2]); 4] = [
    (0.7, [2.4, 1.6]),
    (0.8, [3.0, 1.8]),
    (0.83, [3.5, 1.85]),
    (0.9, [6.5, 1.95]),
];

/// The least rule whose truncation error over `band` is within `budget`.
pub(crate) fn least_rule(band: f64, budget: f64) -> Result<Chosen, Error> {
    if budget >= UNRESOLVED {
        return Ok((StandardRule::new(0.0, 1, Method::Auto)?, UNRESOLVED));
    }
    let (c, barrier) = (0.5 * band, 0.5 * (GUESS.0 / budget).ln().max(1.0));
    let mut rules = Candidates::new(c);
    let guess = rules.corrected(plunge_end(c, barrier, GUESS.1) as usize, budget);
    // Even orders do better than odd ones, so the error only falls steadily over pairs of orders.
    let enough = |n: usize| Ok(rules.error(n) <= budget || (n > 1 && rules.error(n - 1) <= budget));
    let n = least(1, guess, enough)?;

    if band <= NARROW_BAND {
        let most = with_rounding(band, budget);
        let shorter = if budget >= chance::NARROW_BAND_ERROR {
            chance::paper(band, most, n)?
        } else {
            let mut likely: Vec<_> = (n.saturating_sub(MEASURED_ORDERS).max(1)..n).collect();
            likely.retain(|&n| rules.error(n) <= rules.most_excess(n) * most);
            first_within(likely.into_iter().map(|n| rules.rule(n)), band, most)?
        };
        if let Some((rule, error)) = shorter {
            return Ok((rule, error.min(budget)));
        }
    }
    Ok((rules.rule(n)?, rules.error(n)))
}

/// The rules for one c, with the estimates that have been asked for so far.
struct Candidates {
    c: f64,
    known: Vec<(usize, Estimate, f64)>,
}

impl Candidates {
    fn new(c: f64) -> Self {
        Self {
            c,
            known: Vec::new(),
        }
    }

    fn estimate(&mut self, n: usize) -> (Estimate, f64) {
        if let Some(&(_, estimate, error)) = self.known.iter().find(|known| known.0 == n) {
            return (estimate, error);
        }
        let estimate = Estimate::new(self.c, n as f64);
        let error = Model::FITTED.paper(self.c, n, &estimate);
        self.known.push((n, estimate, error));
        (estimate, error)
    }

    /// The truncation error by the model.
    fn error(&mut self, n: usize) -> f64 {
        self.estimate(n).1
    }

    /// The most that this can be over the measured error.
    fn most_excess(&mut self, n: usize) -> f64 {
        let ((estimate, error), band) = (self.estimate(n), 2.0 * self.c);
        let peak = (self.c * self.c + estimate.delta).sqrt() / band;
        if n <= LOW_ORDERS.0 {
            return LOW_ORDERS.1[n % 2];
        }
        let look_up = |table: &[(f64, [f64; 2])], x: f64| {
            let row = table.iter().find(|row| x <= row.0);
            row.map_or(f64::INFINITY, |row| row.1[n % 2])
        };
        match error < LONE_PEAK_ERROR {
            true => look_up(&EXCESS, band).min(look_up(&LONE_PEAK_EXCESS, peak)),
            false => look_up(&EXCESS, band),
        }
    }

    /// A better guess than `n` for the order with this error, from how fast lambda falls there.
    fn corrected(&mut self, n: usize, budget: f64) -> usize {
        let n = n.max(1);
        let (estimate, error) = self.estimate(n);
        // An order adds pi / 2 to the phase. The error falls like lambda, or like its square once
        // sqrt(chi) is beyond 2c.
        let is_beyond = estimate.delta > 3.0 * self.c * self.c;
        let power = if is_beyond { 2.0 } else { 1.0 };
        let fall = power * FRAC_PI_2 * estimate.barrier / (estimate.delta * estimate.slope);
        let shift = ((error / budget).ln() / fall)
            .ceil()
            .clamp(-MOST_SHIFT, MOST_SHIFT);
        n.saturating_add_signed(shift as isize)
    }

    fn rule(&mut self, n: usize) -> Result<StandardRule, Error> {
        let estimate = self.estimate(n).0;
        Spectrum::from_estimate(self.c, n, estimate).map(StandardRule::of_spectrum)
    }
}

#[cfg(test)]
mod tests {
    use super::chance::NARROW_BAND_ERROR;
    use super::*;

    /// With `--nocapture` it prints the largest excess that it finds under each limit.
    #[test]
    fn no_order_that_could_pass_goes_unmeasured() {
        let mut found = std::collections::BTreeMap::new();
        for band in (0..1500).map(|k| NARROW_BAND * (-1e-5 * f64::from(k * k)).exp()) {
            let mut rules = Candidates::new(0.5 * band);
            for n in 1..100 {
                // Below this, rounding is most of what is measured.
                if rules.error(n) < 1e-15 {
                    break;
                }
                let measured = |rule: Result<StandardRule, Error>| {
                    rule.unwrap().largest_error(band, f64::INFINITY).unwrap()
                };
                let (error, limit) = (measured(rules.rule(n)), rules.most_excess(n));
                let excess = rules.error(n) / error.max(with_rounding(band, 0.0));
                assert!(
                    excess < limit || error > NARROW_BAND_ERROR,
                    "{band} {n} {excess}"
                );
                let most = found.entry(limit.to_string()).or_insert(0.0);
                if error <= NARROW_BAND_ERROR {
                    *most = excess.max(*most);
                }
                let legendre = measured(StandardRule::new(0.0, n, Method::Auto));
                assert!(
                    legendre > error.min(NARROW_BAND_ERROR) - 1e-15,
                    "{band} {n}"
                );
            }
        }
        println!("{found:?}");
    }
}
