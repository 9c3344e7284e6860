//! An infinite range, as a run that is given more and more of it.
//!
//! Each infinite end is a *ray* from the last finite place. First a `scan` samples f at all scales of
//! distance along it, and the `outlook` reads from that where f dies away, or has settled into its last
//! power law or wave. The run then resolves f up to there. If f has not died, it goes on an octave at
//! a time, and the `remainder` is extrapolated from integrals that the `fade` has freed of their waves.
//! That number counts only if the `wave` has an integral, and a `chirp` is first followed until it shows as one.

mod chirp;
mod envelope;
mod fade;
mod octave;
mod outlook;
mod ray;
mod remainder;
mod scan;
mod wave;

use pswf_roots::Error;
use pswf_special::Cause;

use super::engine::{Run, Samples};
use ray::Ray;

/// The remainders are found again at most this many times with no new sample.
const MOST_IDLE: usize = 4;

pub(super) struct Unbounded {
    rays: Vec<Ray>,
    /// The points that the scan of each ray has asked for.
    asked: [usize; 2],
    is_scanning: bool,
}

impl Unbounded {
    /// The rays from the `hull` of the finite spans to those of the `bounds` that are infinite. Their
    /// scans have this share of the full `density`.
    pub fn new(bounds: [f64; 2], hull: [f64; 2], density: f64) -> Self {
        let sides = [0, 1]
            .into_iter()
            .filter(|&side| bounds[side].is_infinite());
        Self {
            rays: sides
                .map(|side| Ray::new(hull[side], bounds[side].signum(), density))
                .collect(),
            asked: [0; 2],
            is_scanning: true,
        }
    }

    pub fn is_scanning(&self) -> bool {
        self.is_scanning
    }

    /// The fewest values with which it can give any result.
    pub fn least_values(&self) -> usize {
        self.rays.iter().map(Ray::least_values).sum()
    }

    /// Has its scans take in `x` too. They must not have started.
    pub fn look_at(&mut self, x: f64) {
        self.rays.iter_mut().for_each(|ray| ray.look_at(x));
    }

    pub fn wanted(&mut self, run: &mut Run, points: &mut Vec<f64>) -> Result<(), Error> {
        let start = points.len();
        if self.is_scanning {
            for (ray, asked) in self.rays.iter_mut().zip(&mut self.asked) {
                let before = points.len();
                ray.scan(run, points)?;
                *asked = points.len() - before;
            }
            self.is_scanning = points.len() > start;
        }
        let mut idle = 0;
        while points.len() == start {
            let mut has_changed = false;
            if run.is_finished() || run.evaluations() == 0 || self.rays.iter().any(Ray::is_bare) {
                for ray in &mut self.rays {
                    has_changed |= ray.advance(run)?;
                }
                let sum = |channel: usize| {
                    let remainders = self.rays.iter().map(|ray| ray.remainder(channel));
                    remainders.fold((0.0, 0.0), |sum, one| (sum.0 + one.0, sum.1 + one.1))
                };
                // What is allowed depends on the remainder, and that on what is allowed.
                idle = if has_changed { 0 } else { idle + 1 };
                has_changed |= run.set_beyond((0..run.form().channels).map(sum).collect());
                if !has_changed || idle > MOST_IDLE {
                    run.wanted(points)?;
                    break;
                }
            }
            run.wanted(points)?;
        }
        Ok(())
    }

    pub fn take(&mut self, run: &mut Run, mut samples: Samples) -> Result<(), Error> {
        run.expect(samples.form)?;
        for (ray, &asked) in self.rays.iter_mut().zip(&self.asked) {
            ray.widen(samples.form)?;
            if self.is_scanning {
                let own;
                (own, samples) = samples.split_at(asked);
                ray.take(own)?;
            }
        }
        if self.is_scanning {
            Ok(())
        } else {
            run.take(samples)
        }
    }

    /// Why the remainder of a `channel` is not known, and where.
    pub fn failure(&self, channel: usize) -> Option<(Cause, (f64, f64))> {
        let failures = self.rays.iter().filter_map(|ray| ray.failure(channel));
        failures.max_by_key(|failure| failure.0 == Cause::Divergence)
    }
}
