//! A stretch of x, with the way in which it is to be sampled.

use std::f64::consts::PI;
use std::sync::Arc;

use pswf_roots::Error;

use super::ladder::{self, RUNGS};
use super::rule::{GAUSS, GAUSS_NODES, Rule};
use super::samples::ulp;

/// Gauss's rule resolves this many radians on each side of its centre.
pub(super) const PLAIN_RADIANS: f64 = 5.5;
/// In a span of fewer doubles, the outer nodes of Gauss's rule run together.
const LEAST_DOUBLES: f64 = 2048.0;
/// Where a wave is sampled between its nodes. No tone that aliases is in step with all three.
const SPOT_CHECKS: [f64; 3] = [-0.577_215_664_9, 0.091_596_559_4, 0.618_033_988_7];

/// A fault that is even about the centre cancels in the moments. So the last spot check is there, at
/// this share of the way to the first node.
const CENTRAL: f64 = 0.5;

/// What is known of f at an end of a span.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum End {
    /// Nothing special. f is sampled there, since a step beyond the last node is invisible.
    Seam,
    /// One of a, b and `points`. f is sampled on a ladder.
    Given,
    /// A fault that was located. It has a ladder too.
    Found,
    /// The same, where f is known to stay bounded.
    Bounded,
    /// f loses its digits towards it. It has no ladder.
    Blurred(Blur),
}

/// Noise that grows towards an end.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Blur {
    /// Its size at this `distance`.
    pub noise: f64,
    pub distance: f64,
    /// The power of the distance by which it grows.
    pub power: f64,
    /// No tail is sampled closer than this.
    pub clean: f64,
}

impl End {
    pub fn has_ladder(self) -> bool {
        matches!(self, Self::Given | Self::Found | Self::Bounded)
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Shape {
    /// Gauss's rule.
    Plain,
    /// A prolate rule for this many `radians` on each side of the centre.
    Wave { radians: f64 },
    /// Gauss's rule in the logarithm of the distance from `origin`, which lies outside.
    Graded { origin: f64 },
    /// A power law towards the end on this `side`. The next would be `shrink` times as long.
    Tail { side: usize, shrink: f64 },
}

/// A sample that an earlier panel could not explain, and that its heirs must.
#[derive(Clone, Debug)]
pub(super) struct Witness {
    pub x: f64,
    pub values: Box<[f64]>,
}

#[derive(Clone, Debug)]
pub(super) struct Span {
    pub bounds: [f64; 2],
    pub ends: [End; 2],
    pub shape: Shape,
    /// Whether its wave is faster towards the ends, as a polynomial is. It then takes Gauss's rule of
    /// the same length. Its parts do not.
    pub is_crowded: bool,
    /// The bands that were too low for it.
    pub failures: u8,
    /// The cuts to wait before f is probed for a frequency again.
    pub wait: u8,
    /// The noise of each channel, if f has more than rounding gives it.
    pub noise: Option<Arc<[f64]>>,
    pub witnesses: Vec<Witness>,
    /// Its share of the values that its forebears took.
    pub spent: usize,
}

impl Span {
    pub fn new(bounds: [f64; 2], ends: [End; 2], shape: Shape) -> Self {
        Self {
            bounds,
            ends,
            shape,
            is_crowded: false,
            failures: 0,
            wait: 0,
            noise: None,
            witnesses: Vec::new(),
            spent: 0,
        }
    }

    pub fn length(&self) -> f64 {
        self.bounds[1] - self.bounds[0]
    }

    /// The largest |x|.
    pub fn reach(&self) -> f64 {
        self.bounds[0].abs().max(self.bounds[1].abs())
    }

    /// The spacing of its coarsest doubles.
    pub fn grain(&self) -> f64 {
        ulp(self.reach())
    }

    pub fn can_be_cut(&self) -> bool {
        self.length() >= 2.0 * LEAST_DOUBLES * self.grain()
    }

    /// Whether a double lies strictly inside.
    pub fn has_inside(&self) -> bool {
        self.bounds[0].next_up() < self.bounds[1]
    }

    /// The least distance from the end on `side` at which a tail is sampled.
    pub fn closest(&self, side: usize) -> f64 {
        let least = ladder::closest(self.bounds[side]);
        match self.ends[side] {
            End::Blurred(blur) => least.max(ladder::power_of_two_below(blur.clean)),
            _ => least,
        }
    }

    /// Whether `x` is strictly inside.
    pub fn holds(&self, x: f64) -> bool {
        self.bounds[0] < x && x < self.bounds[1]
    }

    pub fn noise(&self, channel: usize) -> f64 {
        self.noise.as_ref().map_or(0.0, |noise| noise[channel])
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
        self.bounds[side] + [distance, -distance][side]
    }

    /// The point that `t` is of [-1, 1], strictly inside. It is measured from the nearer end, so
    /// that the nodes share no rounding error.
    pub fn place(&self, t: f64) -> f64 {
        let [a, b] = self.bounds;
        let x = match self.shape {
            Shape::Graded { origin } => {
                let ratio = (b - origin) / (a - origin);
                origin + (a - origin) * ratio.powf(0.5 + 0.5 * t)
            }
            _ if t < 0.0 => a + (b - a) * (0.5 + 0.5 * t),
            _ => b - (b - a) * (0.5 - 0.5 * t),
        };
        x.max(a.next_up()).min(b.next_down())
    }

    /// The same, where -1 and 1 are the ends themselves.
    pub fn edge(&self, t: f64) -> f64 {
        match t.abs() < 1.0 {
            true => self.place(t),
            false => self.bounds[usize::from(t > 0.0)],
        }
    }

    /// The inverse of [`place`](Self::place).
    pub fn locate(&self, x: f64) -> f64 {
        let [a, b] = self.bounds;
        match self.shape {
            Shape::Graded { origin } => {
                let ln = |x: f64| ((x - origin) / (a - origin)).ln();
                2.0 * ln(x) / ln(b) - 1.0
            }
            _ => ((x - a) - (b - x)) / (b - a),
        }
    }

    /// dx / dt at `x`, over half the length.
    pub fn stretch(&self, x: f64) -> f64 {
        let [a, b] = self.bounds;
        match self.shape {
            Shape::Graded { origin } => (x - origin) / (b - a) * ((b - origin) / (a - origin)).ln(),
            _ => 1.0,
        }
    }

    /// The part between `from` and `to`, which keeps what is known there.
    pub fn part(&self, from: f64, to: f64, shape: Shape) -> Self {
        let bounds = [from.min(to), from.max(to)];
        let end = |side: usize| match bounds[side] == self.bounds[side] {
            true => self.ends[side],
            false => End::Seam,
        };
        let within = |witness: &&Witness| bounds[0] < witness.x && witness.x < bounds[1];
        Self {
            failures: self.failures,
            wait: self.wait.saturating_sub(1),
            noise: self.noise.clone(),
            witnesses: self.witnesses.iter().filter(within).cloned().collect(),
            ..Self::new(bounds, [end(0), end(1)], shape)
        }
    }

    /// The same for a wave that turns by `rate` radians over half of this whole span.
    pub fn wave(&self, from: f64, to: f64, rate: f64) -> Self {
        let shape = Shape::for_wave(rate * ((to - from) / self.length()).abs());
        self.part(from, to, shape)
    }

    /// The two parts on each side of a fault at `x`.
    pub fn broken_at(&self, x: f64) -> Vec<Self> {
        let mut parts = self.bounds.map(|end| self.wave(end, x, self.radians()));
        (parts[0].ends[1], parts[1].ends[0]) = (End::Found, End::Found);
        parts.into()
    }

    /// The equal parts into which a wave must be cut, to have at most about `most` nodes in each.
    pub fn pieces(&self, most: usize) -> f64 {
        (2.0 * self.radians() / PI / most as f64).ceil().max(1.0)
    }

    /// `count` equal parts, for a wave that turns at this `rate`.
    pub fn divided(&self, count: usize, rate: f64) -> impl Iterator<Item = Self> {
        let edge = move |k: usize| self.edge(2.0 * k as f64 / count as f64 - 1.0);
        (0..count).map(move |k| self.wave(edge(k), edge(k + 1), rate))
    }

    /// At most how many values it takes, in pieces of `most` nodes.
    pub fn cost(&self, most: usize) -> f64 {
        let at_end = |end: &End| if end.has_ladder() { RUNGS as f64 } else { 1.0 };
        let ends: f64 = self.ends.iter().map(at_end).sum();
        match self.shape {
            Shape::Plain | Shape::Graded { .. } => GAUSS_NODES as f64 + ends,
            Shape::Tail { side, .. } => {
                ladder::of_tail(self.length(), self.closest(side)).count() as f64
            }
            Shape::Wave { radians } => {
                let pieces = self.pieces(most);
                // Rounding the edges can make a piece longer, by a few doubles.
                let longest = radians * (1.0 / pieces + 2.0 * self.grain() / self.length());
                let each = Rule::nodes_for(longest) + (SPOT_CHECKS.len() + 3) as f64;
                pieces * each + ends - 2.0
            }
        }
    }

    /// Adds its points: the nodes, the spot checks, and then those at each end from the inside out.
    pub fn lay_out(&self, points: &mut Vec<f64>) -> Result<Option<Layout>, Error> {
        let (rule, spot_checks): (_, &[f64]) = match self.shape {
            Shape::Tail { side, .. } => {
                points.extend(
                    ladder::of_tail(self.length(), self.closest(side))
                        .map(|d| self.inward(side, d)),
                );
                return Ok(None);
            }
            Shape::Wave { radians } => (
                Arc::new(Rule::for_wave(radians, self.is_crowded)?),
                &SPOT_CHECKS,
            ),
            _ => (GAUSS.clone(), &[]),
        };
        points.extend(rule.nodes().iter().map(|&t| self.place(t)));
        points.extend(spot_checks.iter().map(|&t| self.place(t)));
        points.extend(
            spot_checks
                .first()
                .map(|_| self.place(CENTRAL * rule.nodes()[rule.len() / 2])),
        );
        let gap = (0.5 + 0.5 * rule.nodes()[0]) * self.length();
        let at_ends = [0, 1].map(|side| {
            let before = points.len();
            if self.ends[side] == End::Seam {
                points.push(self.bounds[side]);
            } else if self.ends[side].has_ladder() {
                points.extend(ladder::of_end(self.bounds[side], gap).map(|d| self.inward(side, d)));
            }
            points.len() - before
        });
        Ok(Some(Layout {
            rule,
            spot_checks: spot_checks.len() + spot_checks.len().min(1),
            at_ends,
        }))
    }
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

/// How the points of a span are arranged.
pub(super) struct Layout {
    pub rule: Arc<Rule>,
    pub spot_checks: usize,
    pub at_ends: [usize; 2],
}

impl Layout {
    /// Of the `values` at all the points, those at the end on `side`.
    pub fn at_end<'a>(&self, side: usize, values: &'a [f64]) -> &'a [f64] {
        &values[self.rule.len() + self.spot_checks + side * self.at_ends[0]..][..self.at_ends[side]]
    }
}
