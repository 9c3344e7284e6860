//! Samples of f at all scales of distance along a ray.
//!
//! The *heights* are single samples, dense at the scales that most functions have and sparse out to the
//! ends of the doubles. A *probe* is four samples close together. Their third difference is tiny for any
//! power law, and shows a wave or noise.

use std::array::from_fn;
use std::iter::successors;

use pswf_roots::Error;

use super::super::engine::{Form, Record, Samples, divided_difference, ulp};

/// Places are *octaves*: the logarithm of the distance to the base 2. From each of these to the next,
/// the heights have the given number in an octave.
const DENSITIES: [(f64, f64); 5] = [
    (-14.0, 1.5),
    (-2.0, 8.0),
    (16.0, 4.0),
    (28.0, 2.0),
    (48.0, 0.0),
];

/// Beyond them each step is this many times the last, out to these octaves.
const GROWTH: f64 = 1.3;
const REACH: (f64, f64) = (-990.0, 1010.0);
/// No sample is at a round distance, where a periodic f would be in step with it.
const OFFSET: f64 = 0.070_710_678;
/// No sample is within this many doubles of the origin.
const LEAST_DOUBLES: f64 = 64.0;
/// The samples of a probe lie this share of the distance further out. On equal steps, the third difference
/// of a staircase would often be 0.
pub const PROBE: [f64; 4] = [0.0, 1.93e-4, 5.17e-4, 7.31e-4];

/// The size of the third difference of `f` on the `x` of a probe, with weights whose sizes sum to 1.
pub fn third_difference(x: &[f64], f: impl Fn(usize) -> f64) -> f64 {
    let (weights, gain) = divided_difference::<4>(&from_fn(|i| (x[i] - x[0]) / (x[3] - x[0])));
    (0..4).map(|i| weights[i] / gain * f(i)).sum::<f64>().abs()
}

pub struct Scan {
    pub origin: f64,
    /// 1 or -1.
    pub direction: f64,
    /// Both are in the order of x.
    heights: Record,
    probes: Record,
    /// These are in the order in which they were asked for.
    far: Record,
    /// Whether the points that were last asked for are probes, unless they are the far ones.
    is_probing: Option<bool>,
}

/// What to sample next, at some octaves.
pub enum Request {
    Heights(Vec<f64>),
    Probes(Vec<f64>),
    /// These are distances.
    Far(Vec<f64>),
}

impl Scan {
    pub fn new(origin: f64, direction: f64) -> Self {
        Self {
            origin,
            direction,
            heights: Record::default(),
            probes: Record::default(),
            far: Record::default(),
            is_probing: None,
        }
    }

    /// The octaves of the first heights, at this `share` of their full density.
    pub fn first_octaves(share: f64) -> Vec<f64> {
        let outward = |from: f64, end: f64| {
            let steps = successors(Some(end.signum() / share), move |step| {
                Some(step * (1.0 + (GROWTH - 1.0) / share))
            });
            let octaves = steps.scan(from, |octave, step| {
                Some(std::mem::replace(octave, *octave + step))
            });
            octaves
                .take_while(move |octave| octave.abs() < end.abs())
                .chain([end])
        };
        let mut octaves: Vec<f64> = outward(DENSITIES[0].0 - 1.0, REACH.0).collect();
        octaves.reverse();
        for pair in DENSITIES.windows(2) {
            octaves.extend(Self::between(pair[0].0, pair[1].0, share * pair[0].1));
        }
        octaves.extend(outward(DENSITIES[4].0, REACH.1));
        octaves
    }

    /// Octaves from one up to another, with this `density`.
    pub fn between(from: f64, to: f64, density: f64) -> impl Iterator<Item = f64> {
        let (from, to) = (from.max(REACH.0), to.min(REACH.1));
        (0..((to - from) * density).ceil() as usize).map(move |k| from + k as f64 / density)
    }

    /// The point at this `distance`.
    pub fn at(&self, distance: f64) -> f64 {
        self.origin + self.direction * distance
    }

    /// The octave that gives a sample at `x`, if that lies on the ray.
    pub fn octave_of(&self, x: f64) -> Option<f64> {
        Some((self.direction * (x - self.origin)).log2() - OFFSET)
            .filter(|octave| octave.is_finite())
    }

    /// Adds the points of a `request`.
    pub fn lay_out(&mut self, request: &Request, points: &mut Vec<f64>) {
        let (octaves, is_probing) = match request {
            Request::Heights(octaves) => (octaves, false),
            Request::Probes(octaves) => (octaves, true),
            Request::Far(distances) => {
                self.is_probing = None;
                return points.extend(distances.iter().map(|&distance| self.at(distance)));
            }
        };
        self.is_probing = Some(is_probing);
        let (start, grain) = (points.len(), LEAST_DOUBLES * ulp(self.origin));
        let distances = octaves.iter().map(|octave| (octave + OFFSET).exp2());
        let distances =
            distances.filter(|&distance| distance > grain && self.at(2.0 * distance).is_finite());
        if is_probing {
            let distances = distances.filter(|&distance| PROBE[1] * distance > grain);
            points.extend(
                distances
                    .flat_map(|distance| PROBE.map(|share| self.at(distance + share * distance))),
            );
        } else {
            points.extend(distances.map(|distance| self.at(distance)));
        }
        if self.direction < 0.0 {
            points[start..].reverse();
        }
    }

    pub fn take(&mut self, samples: Samples) -> Result<(), Error> {
        match self.is_probing {
            Some(true) => self.probes = Record::sorted(self.probes(), samples)?,
            Some(false) => self.heights = Record::sorted(self.heights(), samples)?,
            None => self.far = Record::of(samples)?,
        }
        Ok(())
    }

    pub fn widen(&mut self, form: Form) -> Result<(), Error> {
        let mut records = [&mut self.heights, &mut self.probes, &mut self.far].into_iter();
        records.try_for_each(|record| match record.samples().form == form {
            true => Ok(()),
            false => record.widen(form),
        })
    }

    pub fn heights(&self) -> Samples<'_> {
        self.heights.samples()
    }

    pub fn probes(&self) -> Samples<'_> {
        self.probes.samples()
    }

    pub fn far(&self) -> Samples<'_> {
        self.far.samples()
    }

    /// The indices of `count` samples in the order of x, from the origin outwards.
    pub fn outwards(&self, count: usize) -> impl Iterator<Item = usize> + use<> {
        let is_backwards = self.direction < 0.0;
        (0..count).map(move |i| if is_backwards { count - 1 - i } else { i })
    }

    /// All its samples, in the order of x.
    pub fn all(&self) -> Result<Record, Error> {
        let probes = Record::sorted(self.heights(), self.probes())?;
        Record::sorted(probes.samples(), self.far())
    }
}
