//! Whether f loses its digits towards a point, as (1 - cos x) / x^2 does towards 0.
//!
//! Such an f is 0, or wild, on the last rungs of a ladder, and so is one with a step or a peak
//! there. What tells them apart is further out: a faint noise that grows towards the point. Probes
//! at ever smaller distances look for noise, and one more beside the first that finds it gives the
//! power. It must grow both in size and as a share of f. That of exp(x) - 1 does only the second, and
//! that of exp(-x) in float32 only the first.

use super::super::probe::{self, Reading};
use super::super::samples::{Samples, divided_difference, ulp};
use super::{Growth, Level, Measurement, POWER_DOUBT};
use crate::shared::sum::largest;

/// Each probe is this many times closer than the last, until one finds noise.
const RATIO: f64 = 64.0;
/// The two that measure it are this many times apart.
const PAIR: f64 = 16.0;
/// A second try is at this many times the distance.
const RETRY: f64 = 1.37;
/// The half width of a probe, as a share of its distance. It resolves any power of the distance.
const WIDTH: f64 = 1.0 / 64.0;
/// A probe holds at least this many doubles.
const LEAST_DOUBLES: f64 = 65536.0;
/// Roughness above this share of f is a fault or a fast wave, and no rounding.
const FAINT: f64 = 0.02;
/// So is roughness of which one half of the probe has less than this share.
const ONE_SIDED: f64 = 1e-3;
/// Noise above this share of f may have swamped it at the next probe inwards, so the second is outwards.
const LOUD: f64 = 1e-7;
/// Noise below this share of f is too near the rounding of f for its growth to show.
const QUIET: f64 = 2e-14;
/// Terms that cancel lose at least a first power as a share of f, and f itself shrinks by less than
/// one if the noise is to matter. Anything below these powers is the scatter of a probe.
const LEAST_POWERS: (f64, f64) = (0.3, 0.6);

pub struct Listener {
    origin: f64,
    /// That of the next probe, from the origin. It has a sign.
    pub offset: f64,
    /// With no noise found, no probe is closer than this.
    least: f64,
    /// The distance of the first probe that found noise, and what it found.
    first: Option<(f64, Vec<Level>)>,
    has_retried: bool,
}

pub enum Heard {
    Open(Listener),
    Noise(Measurement),
    /// No noise grows, down to this distance.
    Nothing(f64),
}

impl Listener {
    /// Probes from `origin` plus `offset` inwards, which look for the cause of a miss at this
    /// `distance`. There are none if the doubles are too coarse, or it is too far out.
    pub fn new(origin: f64, offset: f64, distance: f64) -> Option<Self> {
        Self {
            origin,
            offset,
            least: distance / RATIO,
            first: None,
            has_retried: false,
        }
        .if_it_fits()
    }

    fn if_it_fits(self) -> Option<Self> {
        let is_wanted = self.first.is_some() || self.offset.abs() >= self.least;
        (is_wanted && LEAST_DOUBLES * self.grain() < 1.0).then_some(self)
    }

    /// The spacing of the doubles, over the width of the probe.
    fn grain(&self) -> f64 {
        ulp(self.origin + self.offset) / (2.0 * WIDTH * self.offset.abs())
    }

    pub fn points(&self) -> [f64; probe::POINTS] {
        probe::points().map(|t| self.origin + self.offset * (1.0 + WIDTH * t))
    }

    /// Reads the samples at those points. One `channel` guides the probes, and all are measured.
    pub fn advance(mut self, samples: Samples, channel: usize) -> Heard {
        let hear = |channel: usize| hear(samples.channel(channel), self.grain());
        let levels: Vec<Level> = (0..samples.form.channels).map(hear).collect();
        let (distance, share) = (self.offset.abs(), share(levels[channel]));
        match self.first.take() {
            None if share > QUIET => {
                self.offset *= if share > LOUD { PAIR } else { PAIR.recip() };
                self.first = Some((distance, levels));
            }
            None => self.offset /= RATIO,
            // A probe fails to hear noise once in some hundreds, so one beside it gets a try.
            Some(first) if share == 0.0 && !self.has_retried => {
                (self.first, self.has_retried, self.offset) =
                    (Some(first), true, RETRY * self.offset);
            }
            Some(first) => {
                let [(far, outer), (distance, inner)] = match first.0 > distance {
                    true => [first, (distance, levels)],
                    false => [(distance, levels), first],
                };
                let pairs = outer.iter().zip(&inner);
                let channels: Vec<Growth> =
                    pairs.map(|(a, b)| growth(*a, *b, far / distance)).collect();
                if channels[channel].size > 0.0 {
                    return Heard::Noise(Measurement::Growing {
                        origin: self.origin,
                        distance,
                        channels,
                    });
                }
                // Level noise may hide one that grows, further in.
                self.offset = (distance / RATIO).copysign(self.offset);
            }
        }
        let heard = Heard::Nothing(distance.min(RATIO * self.offset.abs()));
        self.if_it_fits().map_or(heard, Heard::Open)
    }
}

fn share(level: Level) -> f64 {
    level.size / level.height.max(f64::MIN_POSITIVE)
}

/// The noise in the `values` of a probe, which is 0 unless it is faint and even.
fn hear(values: &[f64], grain: f64) -> Level {
    let height = largest(values);
    let reading = (height.is_finite()).then(|| probe::read(values, grain, 0.0, 0.0));
    match reading {
        Some(Reading::Rough(size)) if size < FAINT * height && is_even(values, size) => {
            Level { size, height }
        }
        _ => Level::default(),
    }
}

/// The growth from one probe to another that is `ratio` times closer, if it is that of terms that cancel.
fn growth(outer: Level, inner: Level, ratio: f64) -> Growth {
    let power = (inner.size / outer.size).log(ratio);
    let relative = (share(inner) / share(outer)).log(ratio);
    // So close to the point, an f that has an integral grows by less than a first power.
    match power > LEAST_POWERS.0
        && relative > LEAST_POWERS.1
        && power - relative < 1.0 + POWER_DOUBT
    {
        true => Growth {
            size: inner.size,
            // Terms that cancel lose a whole power.
            powers: [power, power - relative + (relative - POWER_DOUBT).ceil()],
        },
        false => Growth::default(),
    }
}

/// Whether each half of a probe has its share of the `noise`, as its highest divided difference shows.
fn is_even(values: &[f64], noise: f64) -> bool {
    const HALF: usize = probe::POINTS / 2;
    let points = probe::points();
    let mut halves = points.as_chunks::<HALF>().0.iter().zip(values.chunks(HALF));
    halves.all(|(t, f)| {
        let (weights, gain) = divided_difference(t);
        let difference: f64 = weights.iter().zip(f).map(|(w, f)| w * f).sum();
        difference.abs() > ONE_SIDED * noise * gain
    })
}

#[cfg(test)]
mod tests {
    use super::super::super::samples::Form;
    use super::*;

    /// The power by which the noise of `f` grows towards 0.
    fn power(f: fn(f64) -> f64) -> Option<f64> {
        let mut listener = Listener::new(0.0, 9e-4, 1e-8).unwrap();
        let form = Form {
            channels: 1,
            ..Form::default()
        };
        loop {
            let points = listener.points();
            match listener.advance(Samples::new(&points, &points.map(f), form), 0) {
                Heard::Open(next) => listener = next,
                Heard::Noise(Measurement::Growing { channels, .. }) => {
                    return Some(channels[0].powers[0]);
                }
                _ => return None,
            }
        }
    }

    #[test]
    fn only_a_formula_that_cancels_and_divides_grows_noisy() {
        assert!((power(|x| (1.0 - x.cos()) / (x * x)).unwrap() - 2.0).abs() < 0.4);
        assert!((power(|x| x / (x.exp() - 1.0)).unwrap() - 1.0).abs() < 0.4);
        assert_eq!(power(|x| x.exp() - 1.0), None);
        assert_eq!(power(|x| f64::from(x.powf(-0.5) as f32)), None);
        assert_eq!(power(|x| x.ln() + f64::from(x < 1e-6)), None);
    }
}
