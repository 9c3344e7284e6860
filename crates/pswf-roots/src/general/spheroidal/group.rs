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
use crate::general::radial::{Radial, Radials};
use crate::general::side_by_side::{Point, States, Track, in_lanes, times};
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
    pub fn scales(&self, normalization: Normalization) -> [Scaled; LANES] {
        in_lanes(
            &self.members,
            |&Member {
                 parameters, energy, ..
             }| {
                let centre = || match parameters.oblate {
                    true => self.halves().end_values[parameters.k() - self.lowest.u.k],
                    false => 1.0.into(),
                };
                let size = parameters.scale(normalization, || energy, centre);
                self.lowest.signed(size, parameters.k())
            },
        )
    }

    /// Calls `put` with the place of each point, and the angular functions there times their `scales`.
    /// The `points` ascend in size.
    pub fn visit(
        &self,
        scales: &[Scaled; LANES],
        points: &[Point],
        mut put: impl FnMut(usize, &States),
    ) {
        let (inside, halves) = (&self.lowest, self.halves());
        let (points, outside) = points.split_at(points.partition_point(|point| point.key <= 1.0));
        for point in outside {
            put(point.place, &[State::new(f64::NAN, f64::NAN); LANES]);
        }
        // One march starts from x = 0, and the other from x = 1.
        let is_inner =
            |point: &Point| (inside.arguments(point.x).0.hi <= halves.junction) != inside.mirrored;
        let (inner, outer) = points.split_at(points.partition_point(is_inner));
        let upper_scales = from_fn(|i| scales[i] * halves.end_values[i]);
        let mut along = |is_upper: bool, points: &mut dyn Iterator<Item = &Point>| {
            let mut read = halves.tracks[usize::from(is_upper)].reader();
            for point in points {
                let (y, complement) = inside.arguments(point.x);
                let states = match is_upper {
                    true => times(read(complement), &upper_scales).map(|u| State {
                        slope: -u.slope,
                        ..u
                    }),
                    false => times(read(y), scales),
                };
                put(point.place, &states.map(inside.around(point.x)));
            }
        };
        along(inside.mirrored, &mut inner.iter());
        along(!inside.mirrored, &mut outer.iter().rev());
    }

    fn halves(&self) -> &Halves {
        self.halves.get_or_init(|| {
            let (u, courses) = (&self.lowest.u, self.lowest.u.courses());
            let offsets = in_lanes(&self.members, |one| (one.kappa - u.kappa).scaled(0.25));
            let junction = courses[0].end;
            let tracks = courses.map(|course| {
                Track::new(
                    course.equation,
                    offsets,
                    [0.0, course.end],
                    [course.start.state; LANES],
                )
            });
            let ((lower, length), upper) = (
                tracks[0].last(),
                tracks[1].reader()(Dd::sum(1.0, -junction)),
            );
            let end_values = from_fn(|i| {
                let (z, state) = (junction, lower[i]);
                end_value(Node { z, state, length }, upper[i])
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
