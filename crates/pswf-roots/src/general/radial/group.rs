//! The radial functions of up to [`LANES`] degrees of one c and m, marched side by side.

use std::array::from_fn;
use std::sync::OnceLock;

use pswf_special::internal::{Dd, LANES, Scaled, half_power};

use super::{Kind, Radial, STAGES};
use crate::general::equation::raising;
use crate::general::side_by_side::{Point, Put, States, Track, in_lanes};

/// Where each track of the first kind ends, as a share of the way to the far field. The two kinds meet
/// at the first of these, which is always within the first of [`STAGES`].
const SHARES: [f64; 4] = [0.15, 0.3, 0.6, 1.0];

pub(in crate::general) struct Radials {
    /// None builds a table, and none has a stand-in for its c.
    each: Vec<Radial>,
    /// The least x at which every far field holds.
    far: f64,
    first: [OnceLock<Box<Track>>; SHARES.len()],
    scales: OnceLock<[Scaled; LANES]>,
    second: [OnceLock<Box<Track>>; STAGES.len()],
}

impl Radials {
    pub fn new(each: Vec<Radial>) -> Self {
        let far = each.iter().fold(0.0, |far, one| one.far.start.max(far));
        Self {
            each,
            far,
            first: Default::default(),
            scales: OnceLock::new(),
            second: Default::default(),
        }
    }

    /// Puts the functions at `points` that ascend.
    pub fn visit(&self, kind: Kind, points: &[Point], mut put: impl Put) {
        let (lowest, origin) = (&self.each[0], self.each[0].origin);
        let below = |x: f64| points.partition_point(|point| point.key < x);
        let is_singular = kind == Kind::Second && origin > 0.0;
        let start = match is_singular {
            true => below(origin.next_up()),
            false => below(origin),
        };
        let (mut rest, far) = points[start..].split_at(below(self.far) - start);
        for point in points[..start].iter().chain(far) {
            for (i, one) in self.each.iter().enumerate() {
                put(point.place, i, one.beyond_tables(kind, point.x));
            }
        }
        let mut finish = |point: &Point, states: States, scales: &[Scaled; LANES]| {
            let raise = raising(lowest.m, lowest.p(point.x), point.x);
            for (i, &scale) in scales[..self.each.len()].iter().enumerate() {
                put(point.place, i, raise(states.lane(i).times(scale)));
            }
        };
        let (z, mut stage) = (|point: &Point| Dd::sum(point.x, -origin), 0);
        while !rest.is_empty() {
            let own;
            if kind == Kind::First {
                (own, rest) = rest.split_at(rest.partition_point(|x| z(x).hi <= self.end(stage)));
                let (mut read, scales) = (self.first(stage).reader(), self.scales());
                own.iter().for_each(|x| finish(x, read(z(x)), scales));
            } else {
                (rest, own) = rest.split_at(rest.partition_point(|x| z(x).hi < lowest.end(stage)));
                let (mut read, ones) = (self.second(stage).reader(), [1.0.into(); LANES]);
                own.iter().rev().for_each(|x| finish(x, read(z(x)), &ones));
            }
            stage += 1;
        }
    }

    fn track(&self, ends: [f64; 2], states: States) -> Track {
        let equation = self.each[0].equation;
        let offsets = in_lanes(&self.each, |one| one.equation.t[0] - equation.t[0]);
        Track::new(equation, offsets, ends, states)
    }

    /// The z at which a track of the first kind ends.
    fn end(&self, stage: usize) -> f64 {
        SHARES[stage] * (self.far - self.each[0].origin)
    }

    fn first(&self, stage: usize) -> &Track {
        self.first[stage].get_or_init(|| {
            let (start, states) = match stage {
                0 => (0.0, States::new(in_lanes(&self.each, Radial::regular))),
                _ => (self.end(stage - 1), self.first(stage - 1).last.states),
            };
            Box::new(self.track([start, self.end(stage)], states))
        })
    }

    /// The Wronskian is the same everywhere, so the two kinds need only meet.
    fn scales(&self) -> &[Scaled; LANES] {
        self.scales.get_or_init(|| {
            let (lowest, z) = (&self.each[0], self.end(0));
            let (own, second) = (self.first(0).last.states, self.second(0).reader()(z.into()));
            let power = half_power(lowest.equation.values(z)[0], 2 * lowest.m + 2);
            from_fn(|i| lowest.scale(power, own.lane(i), second.lane(i)))
        })
    }

    fn second(&self, stage: usize) -> &Track {
        self.second[stage].get_or_init(|| {
            let lowest = &self.each[0];
            let (start, states) = match stage {
                0 => {
                    let far = in_lanes(&self.each, |one| one.handover(self.far));
                    (self.far - lowest.origin, States::new(far))
                }
                _ => (lowest.end(stage - 1), self.second(stage - 1).last.states),
            };
            Box::new(self.track([start, lowest.end(stage)], states))
        })
    }
}
