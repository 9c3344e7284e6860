//! A stretch of x, with the way in which it is to be sampled.

use std::f64::consts::PI;
use std::rc::Rc;

use pswf_roots::Error;

use super::ladder::{self, RUNGS};
use super::map::Map;
use super::noise::Noise;
use super::rule::{GAUSS, GAUSS_NODES, Rule};
use super::samples::{Samples, ulp};

/// Gauss's rule resolves this many radians on each side of its centre.
pub const PLAIN_RADIANS: f64 = 5.5;
/// In a span of fewer doubles, the outer nodes of Gauss's rule run together.
const LEAST_DOUBLES: f64 = 2048.0;
/// Where a wave is sampled between its nodes. No tone that aliases is in step with all three.
const SPOT_CHECKS: [f64; 3] = [-0.577_215_664_9, 0.091_596_559_4, 0.618_033_988_7];
/// A fault that is even about the centre hardly shows in the moments of a wave. So one more spot check
/// is there, at this share of the way to the first node.
const CENTRAL: f64 = 0.5;
/// The ladders that close in on 0 start below this share of the length, and so between two nodes.
const FROM_ZERO: f64 = 0.713;
/// A graded span is plain again once its ends are within this ratio in distance.
pub const LEAST_GRADING: f64 = 8.0;

/// What is known of f at an end of a span.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum End {
    /// Nothing special. f is sampled there, since a step beyond the last node is invisible.
    Seam,
    /// One of a, b and `points`. f is sampled on a ladder.
    Given,
    /// A fault that was located to within this distance. It has a ladder too.
    Found(f64),
    /// The same, where f is known to stay bounded.
    Bounded(f64),
}

impl End {
    pub fn has_ladder(self) -> bool {
        self != Self::Seam
    }

    /// How far a sample may be from it, and yet belong to the other side.
    pub fn slack(self) -> f64 {
        match self {
            Self::Found(slack) | Self::Bounded(slack) => slack,
            Self::Seam | Self::Given => 0.0,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    /// Gauss's rule.
    Plain,
    /// A prolate rule for this many `radians` on each side of the centre.
    Wave { radians: f64 },
    /// Gauss's rule in the logarithm of the distance from `origin`, which lies outside.
    Graded { origin: f64 },
    /// A power law towards the end on this `side`. The next would be `shrink` times as long.
    Tail { side: usize, shrink: f64 },
    /// Gauss's rule across a `pole` at the centre, where t f(t) must be smooth. It gives the principal
    /// value. The next would be `shrink` times as long.
    Across { pole: f64, shrink: f64 },
}

impl Shape {
    /// The cheapest shape that resolves these `radians`.
    pub fn for_wave(radians: f64) -> Self {
        match radians > PLAIN_RADIANS {
            true => Self::Wave { radians },
            false => Self::Plain,
        }
    }
}

/// Where a span is sampled besides, when nothing is known of f yet.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Look {
    Nowhere,
    /// At its middle, and at one irregular place unless it has the spot checks of a wave.
    Middle,
    /// There, and on a ladder on each side of 0.
    Zero,
}

#[derive(Clone, Debug)]
pub struct Span {
    pub bounds: [f64; 2],
    pub ends: [End; 2],
    pub shape: Shape,
    pub look: Look,
    /// The index of the zone that holds it.
    pub zone: u32,
    /// The angular frequency that f is thought to stay below, or 0. Its rule may be denser.
    pub bandlimit: f64,
    /// Whether its wave is faster towards the ends, as a polynomial is. It then takes Gauss's rule of
    /// the same length. Its parts do not.
    pub is_crowded: bool,
    /// The bands that were too low for it.
    pub failures: u8,
    /// The cuts to wait before f is probed for a frequency again.
    pub wait: u8,
    pub noise: Noise,
    /// For each channel, whether it is left out here, since a driver has no more need of it.
    pub muted: Option<Rc<[bool]>>,
    /// At each end, the distance down to which no growing noise was found.
    pub heard: [f64; 2],
    /// The values that it took, with its share of those that its forebears took.
    pub spent: usize,
}

impl Span {
    pub fn new(bounds: [f64; 2], ends: [End; 2], shape: Shape) -> Self {
        let bandlimit = match shape {
            Shape::Wave { radians } => 2.0 * radians / (bounds[1] - bounds[0]),
            _ => 0.0,
        };
        Self {
            bounds,
            ends,
            shape,
            look: Look::Nowhere,
            zone: 0,
            bandlimit,
            is_crowded: false,
            failures: 0,
            wait: 0,
            noise: Noise::default(),
            muted: None,
            heard: [f64::INFINITY; 2],
            spent: 0,
        }
    }

    /// Bounds at about this `radius` from a `centre`, that are as nearly equally far from it as can be.
    pub fn around(centre: f64, radius: f64) -> [f64; 2] {
        let radius = (centre.abs() + radius) - centre.abs();
        [centre - radius, centre + radius]
    }

    pub fn length(&self) -> f64 {
        self.bounds[1] - self.bounds[0]
    }

    pub fn is_muted(&self, channel: usize) -> bool {
        self.muted
            .as_ref()
            .is_some_and(|muted| muted.get(channel) == Some(&true))
    }

    /// The largest |x|.
    pub fn reach(&self) -> f64 {
        self.bounds[0].abs().max(self.bounds[1].abs())
    }

    /// The spacing of its coarsest doubles.
    pub fn grain(&self) -> f64 {
        ulp(self.reach())
    }

    /// The least length of a span from `x` that has room for a tail.
    pub fn least_length(x: f64) -> f64 {
        LEAST_DOUBLES * LEAST_DOUBLES * ladder::closest(x)
    }

    pub fn can_be_cut(&self) -> bool {
        self.length() >= 2.0 * LEAST_DOUBLES * self.grain()
    }

    /// Whether a double lies strictly inside.
    pub fn has_inside(&self) -> bool {
        self.bounds[0].next_up() < self.bounds[1]
    }

    /// Whether `x` is strictly inside.
    pub fn holds(&self, x: f64) -> bool {
        self.bounds[0] < x && x < self.bounds[1]
    }

    /// Of some `samples` in the order of x, those that are its witnesses: inside it, or on a seam.
    pub fn select<'a>(&self, samples: Samples<'a>) -> Samples<'a> {
        let ([a, b], [low, high]) = (self.bounds, self.ends.map(End::has_ladder));
        let before = |&x: &f64| x < a || (low && x == a);
        let within = |&x: &f64| x < b || (!high && x == b);
        let points = samples.points;
        samples.slice(points.partition_point(before)..points.partition_point(within))
    }

    /// The radians that its rule resolves.
    pub fn radians(&self) -> f64 {
        match self.shape {
            Shape::Wave { radians } => radians,
            _ => 0.0,
        }
    }

    /// The mean distance between its nodes.
    pub fn spacing(&self) -> f64 {
        self.length() / Rule::nodes_for(self.radians())
    }

    /// The point at this distance from the end on `side`.
    pub fn inward(&self, side: usize, distance: f64) -> f64 {
        if side == 0 {
            self.bounds[0] + distance
        } else {
            self.bounds[1] - distance
        }
    }

    /// How t in [-1, 1] becomes x.
    pub fn map(&self) -> Map {
        match self.shape {
            Shape::Graded { origin } => Map::graded(self.bounds, origin),
            _ => Map::straight_on(self.bounds),
        }
    }

    /// The point that `t` is of [-1, 1], strictly inside.
    pub fn place(&self, t: f64) -> f64 {
        self.map().place(t)
    }

    /// The same, where -1 and 1 are the ends themselves.
    pub fn edge(&self, t: f64) -> f64 {
        match t.abs() < 1.0 {
            true => self.place(t),
            false => self.bounds[usize::from(t > 0.0)],
        }
    }

    /// The part between `from` and `to`, which keeps what is known there.
    pub fn part(&self, from: f64, to: f64, shape: Shape) -> Self {
        let bounds = [from.min(to), from.max(to)];
        let mut part = Self {
            zone: self.zone,
            failures: self.failures,
            wait: self.wait.saturating_sub(1),
            noise: self.noise.clone(),
            muted: self.muted.clone(),
            ..Self::new(bounds, [End::Seam; 2], shape)
        };
        for side in [0, 1] {
            if bounds[side] == self.bounds[side] {
                (part.ends[side], part.heard[side]) = (self.ends[side], self.heard[side]);
            }
        }
        part
    }

    /// The same for a wave that turns by `rate` radians over half of this whole span.
    pub fn wave(&self, from: f64, to: f64, rate: f64) -> Self {
        let shape = Shape::for_wave(rate * ((to - from) / self.length()).abs());
        self.part(from, to, shape)
    }

    /// The same, graded towards `origin` if that is worth while.
    pub fn graded(&self, origin: f64, from: f64, to: f64) -> Self {
        let ratio = (from - origin) / (to - origin);
        let ratio = ratio.max(ratio.recip());
        match ratio > LEAST_GRADING && ratio.is_finite() {
            true => self.part(from, to, Shape::Graded { origin }),
            false => self.part(from, to, Shape::Plain),
        }
    }

    /// The same, sampled as this span is.
    pub fn alike(&self, from: f64, to: f64) -> Self {
        let mut part = match self.shape {
            Shape::Graded { origin } => self.graded(origin, from, to),
            _ => self.wave(from, to, self.radians()),
        };
        part.bandlimit = part.bandlimit.min(self.bandlimit);
        part
    }

    /// The equal parts into which a wave must be cut, to have at most about `most` nodes in each.
    pub fn pieces(&self, most: usize) -> f64 {
        match self.shape {
            Shape::Wave { radians } => (2.0 * radians / PI / most as f64).ceil(),
            _ => 1.0,
        }
    }

    /// The ends of `count` equal parts.
    pub fn divided(&self, count: usize) -> impl Iterator<Item = (f64, f64)> {
        let edge = move |k: usize| self.edge(2.0 * k as f64 / count as f64 - 1.0);
        (0..count).map(move |k| (edge(k), edge(k + 1)))
    }

    /// At most how many values it takes, in pieces of `most` nodes.
    pub fn cost(&self, most: usize) -> f64 {
        let at_end = |end: &End| if end.has_ladder() { RUNGS } else { 1 };
        let looks = match self.look {
            Look::Nowhere => 0,
            Look::Middle => 2,
            Look::Zero => 2 + 2 * RUNGS,
        };
        let others = (self.ends.iter().map(at_end).sum::<usize>() + looks) as f64;
        match self.shape {
            Shape::Tail { side, .. } => {
                ladder::of_tail(self.length(), self.bounds[side]).count() as f64
            }
            Shape::Wave { radians } => {
                let pieces = self.pieces(most);
                // Rounding the edges can make a piece longer, by a few doubles.
                let longest = radians * (1.0 / pieces + 2.0 * self.grain() / self.length());
                let each = Rule::nodes_for(longest) + (SPOT_CHECKS.len() + 3) as f64;
                pieces * each + others - 2.0
            }
            _ => GAUSS_NODES as f64 + others,
        }
    }

    /// The points of the ladder at the end on `side`, from the outside in.
    pub fn rungs(&self, side: usize, rule: &Rule) -> impl DoubleEndedIterator<Item = f64> {
        let gap = (0.5 + 0.5 * rule.nodes()[0]) * self.length();
        ladder::of_end(self.bounds[side], gap).map(move |d| self.inward(side, d))
    }

    /// Adds its nodes, and then its other points in the order of x. A seam that is among the `known`
    /// points is left out. It gives the rule of a wave.
    pub fn lay_out(&self, known: &[f64], points: &mut Vec<f64>) -> Result<Option<Rc<Rule>>, Error> {
        let (map, start) = (self.map(), points.len());
        let wave = match self.shape {
            Shape::Tail { side, .. } => {
                let distances = ladder::of_tail(self.length(), self.bounds[side]);
                points.extend(distances.map(|d| self.inward(side, d)));
                if side == 0 {
                    points[start..].reverse();
                }
                return Ok(None);
            }
            Shape::Wave { radians } => Some(Rule::for_wave(radians, self.is_crowded)?),
            _ => None,
        };
        let rule = wave.as_deref().unwrap_or(&GAUSS);
        map.place_all(rule.nodes(), points);
        let others = points.len();
        let at_end = |side: usize, points: &mut Vec<f64>| match self.ends[side] {
            End::Seam if [known.first(), known.last()][side] == Some(&self.bounds[side]) => {}
            End::Seam => points.push(self.bounds[side]),
            _ => points.extend(self.rungs(side, rule)),
        };
        at_end(0, points);
        points[others..].reverse();
        if wave.is_some() {
            let central = CENTRAL * rule.nodes()[rule.len() / 2];
            points.extend(SPOT_CHECKS.iter().chain([&central]).map(|&t| map.place(t)));
        }
        if self.look != Look::Nowhere {
            // At 0 itself many formulas give 0 / 0, and its ladders see all that it would.
            let middle = Some(map.place(0.0)).filter(|&x| x != 0.0 || self.look != Look::Zero);
            points.extend(
                middle
                    .into_iter()
                    .chain(wave.is_none().then(|| map.place(PI / 8.0))),
            );
        }
        if self.look == Look::Zero {
            let distances = ladder::of_end(0.0, FROM_ZERO * self.length());
            points.extend(distances.flat_map(|d| [-d, d]).filter(|&x| self.holds(x)));
        }
        at_end(1, points);
        if !points[others..].is_sorted() {
            points[others..].sort_unstable_by(f64::total_cmp);
        }
        Ok(wave)
    }
}
