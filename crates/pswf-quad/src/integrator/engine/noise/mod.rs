//! What is the noise here?
//!
//! Every f has the rounding of its values and of x. Any more must be measured, and a measurement
//! holds only for the span where it was taken, and for the parts of that span. It is one of two kinds:
//!
//! - *Level* noise, as that of float32 or of a solver. It is taken to shrink where f does. If it does
//!   not, the panel there fails, and its own scatter shows that.
//! - Noise that *grows* like a power towards a point, as that of (1 - cos x) / x^2 does towards 0.
//!   The [`Listener`] measures that.
//!
//! Noise excuses a miss up to its size, and no more.

mod listener;

use std::iter::successors;
use std::rc::Rc;

pub use listener::{Heard, Listener};

/// Rounding x, and what f does with it, gives up to this many times the noise of one rounding. So may
/// a sample have this many times the noise that was measured.
pub const SPREAD: f64 = 8.0;
/// The spacing of the subnormal doubles, and the few times that a term is rounded to it.
pub const UNDERFLOW: f64 = f64::from_bits(8);

/// A measured power may be off by this.
const POWER_DOUBT: f64 = 0.35;
/// A probe leaves roughness alone, whatever it is, if this many times its size over the whole zone is
/// within the allowed error.
const LEFT_ALONE: f64 = 8.0;
/// So is roughness below this share of f, which the rounding of a phase of some thousands gives.
pub const PHASE: f64 = 5e-13;
/// Steps below this share of f are those of float32, or finer.
const SINGLE: f64 = 3e-7;
/// Steps below this share of the largest f anywhere are the rounding of terms that cancel.
const CANCELLED: f64 = 2e-15;
/// Locating a step and sampling beside it takes about this many values.
const STEP_COST: f64 = 170.0;

/// The noise of one rounding of a value of this size.
pub fn rounding(size: f64) -> f64 {
    f64::EPSILON * size + UNDERFLOW
}

/// The size up to which roughness all over counts as noise with no more ado, where f has this `height`
/// and this much error is `allowed` for each unit of length.
pub fn left_alone(height: f64, allowed: f64) -> f64 {
    (PHASE * height).max(allowed / LEFT_ALONE)
}

/// Whether steps are noise. They have this `size` where f has this `height`, and f is at most `peak`
/// anywhere. Steps above rounding are followed, if the `budget` of values allows for their `count`.
pub fn steps_are_noise(size: f64, height: f64, peak: f64, count: f64, budget: f64) -> bool {
    size < (SINGLE * height).max(CANCELLED * peak) || STEP_COST * count > budget
}

/// The noise of one channel where f has a given height.
#[derive(Clone, Copy, Debug, Default)]
pub struct Level {
    pub size: f64,
    pub height: f64,
}

/// The noise of one channel at a given distance from a point, and the powers by which it grows:
/// further out, and further in.
#[derive(Clone, Copy, Debug, Default)]
pub struct Growth {
    pub size: f64,
    pub powers: [f64; 2],
}

#[derive(Debug)]
pub enum Measurement {
    Level(Vec<Level>),
    Growing {
        origin: f64,
        distance: f64,
        channels: Vec<Growth>,
    },
}

/// All that was measured for a span: the latest, and those before it.
#[derive(Clone, Debug, Default)]
pub struct Noise(Option<Rc<(Measurement, Noise)>>);

impl Noise {
    pub fn add(&mut self, measurement: Measurement) {
        *self = Self(Some(Rc::new((measurement, self.clone()))));
    }

    fn measurements(&self) -> impl Iterator<Item = &Measurement> {
        successors(self.0.as_deref(), |link| link.1.0.as_deref()).map(|link| &link.0)
    }

    pub fn is_measured(&self) -> bool {
        self.0.is_some()
    }

    /// The level noise of a `channel`, where f is at most this `height`.
    pub fn level(&self, channel: usize, height: f64) -> f64 {
        let levels = self.measurements().filter_map(|one| match one {
            Measurement::Level(channels) => channels.get(channel),
            Measurement::Growing { .. } => None,
        });
        let sizes = levels.map(|level| level.size * (height / level.height).min(1.0));
        sizes.fold(0.0, f64::max)
    }

    /// Whether a `channel` has more than the rounding of a large phase, where f has this mean `height`.
    pub fn is_loud(&self, channel: usize, height: f64) -> bool {
        self.level(channel, height) > 2.0 * PHASE * height || self.growths(channel).next().is_some()
    }

    /// Each point towards which a `channel` grows noisy, with a distance and the noise there.
    fn growths(&self, channel: usize) -> impl Iterator<Item = (f64, f64, Growth)> {
        self.measurements().filter_map(move |one| match one {
            Measurement::Growing {
                origin,
                distance,
                channels,
            } => {
                let growth = channels.get(channel).filter(|growth| growth.size > 0.0);
                growth.map(|&growth| (*origin, *distance, growth))
            }
            Measurement::Level(_) => None,
        })
    }

    /// Whether it grows towards a point between these `bounds`, or on one.
    pub fn grows_within(&self, channel: usize, [from, to]: [f64; 2]) -> bool {
        self.growths(channel)
            .any(|(origin, ..)| (from..=to).contains(&origin))
    }

    /// What the growing noise of a `channel` may be at `x`.
    pub fn grown(&self, channel: usize, x: f64) -> f64 {
        self.grown_with(channel, x, POWER_DOUBT)
    }

    /// What it is likely to be.
    pub fn likely(&self, channel: usize, x: f64) -> f64 {
        self.grown_with(channel, x, 0.0)
    }

    fn grown_with(&self, channel: usize, x: f64, doubt: f64) -> f64 {
        let sizes = self.growths(channel).map(|(origin, distance, growth)| {
            let ratio = distance / (x - origin).abs();
            growth.size
                * ratio.powf(if ratio > 1.0 {
                    growth.powers[1] + doubt
                } else {
                    growth.powers[0]
                })
        });
        sizes.fold(0.0, f64::max)
    }

    /// All the measured noise of a `channel` at `x`, where f is at most this `height`.
    pub fn at(&self, channel: usize, x: f64, height: f64) -> f64 {
        self.level(channel, height).max(self.grown(channel, x))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_measurement_holds_for_its_own_channel_place_and_height() {
        let (mut noise, growth) = (Noise::default(), |size| Growth {
            size,
            powers: [2.0; 2],
        });
        noise.add(Measurement::Level(vec![Level {
            size: 0.25,
            height: 4.0,
        }]));
        let before = noise.clone();
        noise.add(Measurement::Growing {
            origin: 1.0,
            distance: 0.5,
            channels: vec![growth(0.0), growth(1e-9)],
        });
        let levels = [1.0, 4.0, 1e9].map(|height| noise.at(0, 1.001, height));
        assert_eq!(levels, [0.0625, 0.25, 0.25]);
        assert_eq!(noise.at(1, 2.0, 1.0), 0.25e-9);
        assert!((4e-9..6e-9).contains(&noise.at(1, 0.75, 1.0)));
        assert_eq!([noise.at(2, 2.0, 1.0), before.at(1, 2.0, 1.0)], [0.0; 2]);
    }

    #[test]
    fn steps_are_noise_only_if_they_are_rounding_or_too_many_to_follow() {
        assert!(steps_are_noise(6e-8, 1.0, 1.0, 100.0, 1e7));
        assert!(steps_are_noise(2e-16, 1e-12, 1.0, 100.0, 1e7));
        assert!(steps_are_noise(1.0, 1.0, 1.0, 1e6, 1e7));
        assert!(!steps_are_noise(1e-4, 1.0, 1.0, 1e4, 1e7));
    }
}
