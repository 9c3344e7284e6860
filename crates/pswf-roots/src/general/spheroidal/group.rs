//! The degrees of a basis that are worked out side by side: n, n + 2, n + 4 and so on. Degrees of one
//! parity have one matrix, and equations that differ only in kappa.

use std::array::from_fn;
use std::sync::OnceLock;

use pswf_special::Error;
use pswf_special::internal::{Dd, LANES, Scaled};

use super::parameters::Parameters;
use crate::general::eigenfunction::end_value;
use crate::general::equation::State;
use crate::general::inside::Inside;
use crate::general::march::Node;
use crate::general::radial::{Radial, group::Radials};
use crate::general::side_by_side::{Point, Put, States, Track, in_lanes};
use crate::prolate::normalization::Normalization;

pub(super) struct Group {
    pub members: Vec<Member>,
    lowest: Inside,
    halves: OnceLock<Box<Halves>>,
    radials: OnceLock<Box<Radials>>,
}

pub(super) struct Member {
    pub parameters: Parameters,
    pub kappa: Dd,
    /// The integral of u^2 times its weight.
    energy: Scaled,
}

/// Each u, marched from y = 0 and from y = 1. The well of a higher degree holds that of a lower one,
/// so all can meet where the lowest does.
struct Halves {
    tracks: [Track; 2],
    junction: f64,
    /// Each u(1).
    end_values: [Scaled; LANES],
}

impl Group {
    /// `count` degrees from the `lowest` on, at most [`LANES`] of them.
    pub fn new(lowest: Parameters, count: usize) -> Result<Self, Error> {
        let found = lowest.matrix().side_by_side(lowest.k(), count)?;
        let inside = lowest.inside(found[0].0);
        let (mass, degrees) = (inside.u.mass(), (lowest.n..).step_by(2));
        let members = degrees.zip(found).map(|(n, (kappa, mean))| Member {
            parameters: Parameters { n, ..lowest },
            kappa,
            energy: mean * mass,
        });
        Ok(Self {
            members: members.collect(),
            lowest: inside,
            halves: OnceLock::new(),
            radials: OnceLock::new(),
        })
    }

    /// What multiplies each angular function in a normalisation.
    fn scales(&self, normalization: Normalization) -> [Scaled; LANES] {
        in_lanes(&self.members, |one| {
            let k = one.parameters.k();
            let centre = || match self.lowest.mirrored {
                true => self.halves().end_values[k - self.lowest.u.k],
                false => 1.0.into(),
            };
            let size = one.parameters.scale(normalization, || one.energy, centre);
            self.lowest.signed(size, k)
        })
    }

    /// Puts the angular functions at `points` that ascend in size.
    pub fn visit(&self, normalization: Normalization, points: &[Point], mut put: impl Put) {
        let (inside, halves, lanes) = (&self.lowest, self.halves(), 0..self.members.len());
        let (points, outside) = points.split_at(points.partition_point(|point| point.key <= 1.0));
        for point in outside {
            let nan = State::new(f64::NAN, f64::NAN);
            lanes.clone().for_each(|i| put(point.place, i, nan));
        }
        // One march starts from x = 0, and the other from x = 1.
        let is_lower = |point: &Point| inside.arguments(point.x).0.hi <= halves.junction;
        let turn = points.partition_point(|point| is_lower(point) != inside.mirrored);
        let mut readers = halves.tracks.each_ref().map(Track::reader);
        let scales = &self.scales(normalization);
        let upper_scales = from_fn(|i| scales[i] * halves.end_values[i]);
        for point in points[..turn].iter().chain(points[turn..].iter().rev()) {
            let ((y, complement), around) = (inside.arguments(point.x), inside.around(point.x));
            let (states, sign, scales) = match is_lower(point) {
                true => (readers[0](y), 1.0, scales),
                false => (readers[1](complement), -1.0, &upper_scales),
            };
            for i in lanes.clone() {
                let mut u = states.lane(i).times(scales[i]);
                u.slope *= sign;
                put(point.place, i, around(u));
            }
        }
    }

    fn halves(&self) -> &Halves {
        self.halves.get_or_init(|| {
            let (u, courses) = (&self.lowest.u, self.lowest.u.courses());
            let offsets = in_lanes(&self.members, |one| (one.kappa - u.kappa).scaled(0.25));
            let (junction, start) = (courses[0].end, States::new([courses[0].start.state; LANES]));
            let tracks =
                courses.map(|one| Track::new(one.equation, offsets, [0.0, one.end], start));
            let (lower, upper) = (tracks[0].last, tracks[1].reader()(Dd::sum(1.0, -junction)));
            let end_values = from_fn(|i| {
                let (z, state, length) = (junction, lower.states.lane(i), lower.length);
                end_value(Node { z, state, length }, upper.lane(i))
            });
            Box::new(Halves {
                tracks,
                junction,
                end_values,
            })
        })
    }

    pub fn radials(&self) -> &Radials {
        self.radials.get_or_init(|| {
            let each = self.members.iter().map(|member| {
                let Parameters { c, m, n, oblate } = member.parameters;
                Radial::new(c, m, n, oblate, member.parameters.chi(member.kappa))
            });
            Box::new(Radials::new(each.collect()))
        })
    }
}
