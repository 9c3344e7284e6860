//! The error that rounding adds to a rule or an interpolator, scaled to [-1, 1].
//!
//! Rounding moves node j by e_j, and a rule's sum by that of i w e_j W_j exp(i w t_j). At most
//! frequencies these terms are random. But the nodes are almost evenly spaced, so the e_j form a
//! sawtooth: a tone, whose pitch drifts with the spacing. Where it meets w, the terms add up in step
//! for as long as it stays there. With `turn` the band times the spacing of the doubles, that leaves
//!
//! - turn^(4/3) from the centre, where the spacing of the nodes is stationary;
//! - turn^(3/2) from anywhere else, which is all that there is when the centre is 0.

use std::f64::consts::TAU;

use super::Model;
use crate::shared::interval::Interval;

/// A rule's nodes are 2 pi / (band + e) apart. Over most of the interval e is below this, for as
/// long as the truncation error is not far below the tone.
const MOST_EXCESS_RATE: f64 = 64.0;
/// Doubles up to this many times finer than the coarsest of an interval add to its tone.
const FINEST_DOUBLES: f64 = 4.0;
/// No tolerance needs more nodes of an interpolator than the band plus this.
const NEEDED_BEYOND_BAND: f64 = 32.0;

/// The rounding error over a band.
pub(crate) struct Rounding {
    /// The part that is there at every frequency.
    pub random: f64,
    /// What may be there at the frequency where the truncation error peaks.
    pub at_peak: f64,
    /// The most at any frequency.
    largest: f64,
}

impl Rounding {
    /// Rounding is seldom at its worst where truncation peaks, so only half of the `common` error is
    /// taken to lie there. The tone has a frequency of its own, which is seldom that one.
    fn new(random: f64, common: f64, tone: Tone) -> Self {
        Self {
            random,
            at_peak: (0.5 * common).hypot(tone.at_peak),
            largest: common.max(random + tone.loudest),
        }
    }

    /// The largest error together with `truncation`.
    pub fn with(&self, truncation: f64) -> f64 {
        (truncation + self.at_peak).max(self.largest)
    }
}

/// The error that adds up in step.
struct Tone {
    /// Its size where the nodes are a whole number of doubles apart, so that all harmonics of the
    /// sawtooth meet at one frequency.
    loudest: f64,
    /// The part of that which can lie where the truncation error peaks.
    at_peak: f64,
}

impl Model {
    /// The rounding error of a rule.
    pub(super) fn rule_rounding(&self, interval: Interval, band: f64) -> Rounding {
        // Moving a node rounds it a second time.
        let coarseness = if interval == Interval::STANDARD {
            1.0
        } else {
            2.0 * (1.0 + offset(interval))
        };
        // With only a few nodes the errors do not average out, and grow like w.
        let random =
            self.rounding_of_weights + self.rounding_of_nodes * band.sqrt().min(band) * coarseness;
        let turn = band * f64::EPSILON * offset(interval);
        let common = random + self.common_tone * turn * turn.cbrt();
        Rounding::new(random, common, self.tone(interval, band, band, 0.0, 1.0))
    }

    /// The rounding error of an interpolator with `n` nodes.
    pub(crate) fn interpolation_rounding(
        &self,
        interval: Interval,
        band: f64,
        n: usize,
    ) -> Rounding {
        let coarseness = interval.reach() / interval.half_length();
        let surplus = (n as f64 / (band + NEEDED_BEYOND_BAND)).max(1.0);
        let random = (self.rounding_of_samples + self.rounding_of_phases * band * coarseness)
            * (1.0 + self.surplus_growth * surplus.ln());
        // Rounding w x in the samples makes a sawtooth, as rounding x does. At an end the cardinal
        // functions are sqrt(band) times a rule's weights, and so is the tone.
        let turn = ulp(band * offset(interval));
        let gain = self.interpolation_tone * band.sqrt();
        let tone = self.tone(interval, band, 2.0 * band, turn, gain);
        Rounding::new(random, random, tone)
    }

    /// `gain` times the tone of nodes 2 pi / `rate` apart, for a central turn of at least `least_turn`.
    fn tone(&self, interval: Interval, band: f64, rate: f64, least_turn: f64, gain: f64) -> Tone {
        // The central nodes may reach past a power of 2 that the centre is below.
        let coarsest = ulp(interval.reach()) / interval.half_length();
        let turn = (band * coarsest.min(f64::EPSILON * offset(interval))).max(least_turn);
        let central = gain * self.central_tone * turn * turn.cbrt();
        let turn = band * f64::EPSILON;
        let outer = gain * self.outer_tone * turn * turn.sqrt();

        // The tone meets the peaks where some nodes are a whole number of doubles apart.
        let meets = |ulp: f64| {
            let doubles = |rate: f64| (TAU * FINEST_DOUBLES / (rate * ulp)).floor();
            doubles(rate) != doubles(rate + MOST_EXCESS_RATE)
        };
        let at_peak = match (meets(coarsest), meets(ulp(1.0))) {
            (true, _) => central + outer,
            // The nodes are rounded on [-1, 1] before they are moved.
            (false, true) => outer,
            (false, false) => 0.0,
        };
        Tone {
            loudest: central + outer,
            at_peak,
        }
    }
}

/// The spacing of the doubles just below `x`, which is at least 0.
fn ulp(x: f64) -> f64 {
    x - x.next_down()
}

/// How many half lengths the centre is from 0.
fn offset(interval: Interval) -> f64 {
    interval.map().centre.abs() / interval.half_length()
}
