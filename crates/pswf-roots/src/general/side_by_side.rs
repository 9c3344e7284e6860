//! The march of [`march`](super::march) for neighbouring degrees at once, one in each SIMD lane.
//!
//! Their equations differ only in the constant of T, so they can share their Taylor steps: each is
//! as long as the fastest lane allows. A lane is as stable as it would be alone, and has an exponent
//! of its own, so tails keep their relative accuracy. No series is summed that could cancel.

use std::array::from_fn;

use pswf_special::internal::{Dd, Field, LANES, Lanes, reciprocal_power_of_two, wide};

use super::equation::{Equation, Local, State};
use super::march::RANGE;
use super::piece::{TERMS, least_reach};
use super::taylor::{FACTORIALS, LEAST_REACH, derivatives, longest};

/// The most nodes that a track keeps, which fill 25 kB. When they are full, every other one is dropped.
const MOST_KEPT: usize = 64;
/// The steps between them until then. Marching this far costs about as much as a call's set-up.
const LEAST_STRIDE: usize = 4;

/// The solution in each lane.
#[derive(Clone, Copy)]
pub(super) struct States {
    value: Lanes,
    slope: Lanes,
    exponent: [i64; LANES],
}

impl States {
    #[inline(always)]
    pub fn new(each: [State; LANES]) -> Self {
        Self {
            value: Lanes(each.map(|state| state.value)),
            slope: Lanes(each.map(|state| state.slope)),
            exponent: each.map(|state| state.exponent),
        }
    }

    #[inline(always)]
    pub fn lane(&self, i: usize) -> State {
        State {
            value: self.value[i],
            slope: self.slope[i],
            exponent: self.exponent[i],
        }
    }
}

/// Takes the place of a point, the index of a lane, and the function there.
pub(super) trait Put: FnMut(usize, usize, State) {}
impl<F: FnMut(usize, usize, State)> Put for F {}

/// A point, its place among the user's, and the size by which it is sorted. That is never NaN.
pub(super) struct Point {
    pub key: f64,
    pub x: f64,
    pub place: usize,
}

/// What `f` makes of each item. The last fills the lanes that are left over.
#[inline(always)]
pub(super) fn in_lanes<T, U: Copy>(items: &[T], f: impl Fn(&T) -> U) -> [U; LANES] {
    let mut lanes = [f(&items[items.len() - 1]); LANES];
    for (lane, item) in lanes.iter_mut().zip(&items[..items.len() - 1]) {
        *lane = f(item);
    }
    lanes
}

/// Where a step starts.
#[derive(Clone, Copy)]
pub(super) struct Node {
    z: f64,
    /// The length of the last step, or a guess for the first.
    pub length: f64,
    pub states: States,
}

/// The solutions on one step, by their derivatives in t = (z - `start`) `per_unit`.
#[derive(Default)]
#[repr(C, align(64))]
struct Piece {
    derivatives: [Lanes; TERMS],
    start: f64,
    per_unit: f64,
    exponent: [i64; LANES],
}

impl Piece {
    #[inline(always)]
    fn at(&self, z: Dd) -> States {
        let t = ((z.hi - self.start) + z.lo) * self.per_unit;
        States {
            value: sum(&self.derivatives, t),
            slope: sum(&self.derivatives[1..], t) * self.per_unit,
            exponent: self.exponent,
        }
    }
}

/// The sum of `d[k]` t^k / k!. A march waits for it, so the even and the odd terms go side by side.
#[inline(always)]
fn sum(d: &[Lanes], t: f64) -> Lanes {
    let shares: [f64; TERMS] = from_fn(|k| t * t / ((k + 1) * (k + 2)) as f64);
    let (mut even, mut odd) = (d[TERMS - 2], d.get(TERMS - 1).copied().unwrap_or_default());
    for k in (0..TERMS / 2 - 1).rev() {
        even = even * shares[2 * k] + d[2 * k];
        odd = odd * shares[2 * k + 1] + d[2 * k + 1];
    }
    even + odd * t
}

/// The solutions between two points. It keeps a few nodes, and a value is marched to from the one
/// before it. The steps are always the same, so a value does not depend on which others are asked for.
pub(super) struct Track {
    equation: Equation,
    /// What each lane adds to T.
    offsets: [Dd; LANES],
    direction: f64,
    end: f64,
    nodes: Vec<Node>,
    pub last: Node,
}

impl Track {
    pub fn new(
        equation: Equation,
        offsets: [Dd; LANES],
        [start, end]: [f64; 2],
        states: States,
    ) -> Self {
        let (z, length) = (start, start.max(1.0));
        let mut node = Node { z, length, states };
        let mut track = Self {
            equation,
            offsets,
            direction: (end - start).signum(),
            end,
            nodes: Vec::new(),
            last: node,
        };
        let (mut piece, mut stride, mut steps) = (Piece::default(), LEAST_STRIDE, 0_usize);
        while node.z != end {
            if steps.is_multiple_of(stride) {
                if track.nodes.len() == MOST_KEPT {
                    track.nodes = track.nodes.iter().copied().step_by(2).collect();
                    stride *= 2;
                }
                track.nodes.push(node);
            }
            track.advance(&mut node, &mut piece);
            steps += 1;
        }
        track.last = node;
        track
    }

    /// What gives the solutions at a point. The points must come in the order of the march.
    pub fn reader(&self) -> impl FnMut(Dd) -> States {
        let (mut next, mut piece) = (None, Piece::default());
        move |z| {
            let reached =
                |node: &Node| (z.hi - node.z) * self.direction >= 0.0 && node.z != self.end;
            if next.as_ref().is_none_or(reached) {
                let kept = &self.nodes[self.nodes[1..].partition_point(reached)];
                let is_nearer = |node: &Node| (node.z - kept.z) * self.direction > 0.0;
                let node = next.insert(next.filter(is_nearer).unwrap_or(*kept));
                self.advance(node, &mut piece);
                while reached(node) {
                    self.advance(node, &mut piece);
                }
            }
            wide(
                #[inline(always)]
                || piece.at(z),
            )
        }
    }

    /// Forms the piece that starts at `node`, and moves `node` to its far end.
    fn advance(&self, node: &mut Node, piece: &mut Piece) {
        wide(
            #[inline(always)]
            || {
                let length = self.form(node, piece);
                let z = match length < (self.end - node.z) * self.direction {
                    true => node.z + length * self.direction,
                    false => self.end,
                };
                let mut states = piece.at(z.into());
                let sizes = states.value.abs() + states.slope.abs() * length;
                let fits = |all: bool, &size: &f64| all & (size < RANGE) & (size > 1.0 / RANGE);
                if !sizes.0.iter().fold(true, fits) {
                    states = States::new(from_fn(|i| states.lane(i).rescaled(sizes[i])));
                }
                *node = Node { z, length, states };
            },
        );
    }

    /// Writes the piece as [`taylor::step`](super::taylor::step) forms one, and gives its length.
    #[inline(always)]
    fn form(&self, node: &Node, piece: &mut Piece) -> f64 {
        let (local, constants) = self.equation.about_each(node.z, &self.offsets);
        let with_constant = |constant: f64| Local {
            t: [constant, local.t[1], local.t[2]],
            ..local
        };
        let most = longest(&with_constant(constants.size()), self.direction);
        let mut length = node.length.min(most);
        (piece.start, piece.exponent) = (node.z, node.states.exponent);
        loop {
            piece.per_unit = reciprocal_power_of_two(length);
            let unit = reciprocal_power_of_two(piece.per_unit);
            let (local, d) = (with_constant(1.0).in_units(unit), &mut piece.derivatives);
            let first = [node.states.value, node.states.slope * unit];
            derivatives(&local, constants * local.t[0], first, d);
            let [mut tails, mut sizes] = [[0.0; LANES]; 2];
            for i in 0..LANES {
                let term = |k: usize| d[k][i].abs() * (1.0 / FACTORIALS[k]);
                tails[i] = term(TERMS - 2) + term(TERMS - 1);
                sizes[i] = term(1) + term(0).min(term(2) + term(3) + term(4));
            }
            let reach = least_reach(tails, sizes);
            length = most.min(reach * unit);
            if reach >= LEAST_REACH {
                return length;
            }
        }
    }
}
