//! The frequency of f across a span, and the cheapest waves that cover it.
//!
//! Probes at a few places zoom in until each resolves f. More are put between those that differ by
//! enough to pay for them. If most never resolve f, it is noisy, and they tell by how much.

use std::f64::consts::PI;
use std::sync::Arc;

use pswf_roots::Error;

use super::probe::{self, MOST_RADIANS, Reading};
use super::samples::Samples;
use super::span::{PLAIN_RADIANS, Span};

/// The first places in [-1, 1]. They keep off the ends, which may be singular, and any symmetry.
const PLACES: [f64; 4] = [-0.968, -0.293, 0.379, 0.971];
/// The half width of the first windows.
const FIRST_RADIUS: f64 = 1.0 / 560.0;
/// A window that is too wide shrinks by this.
const ZOOM: f64 = 12.0;
/// Where the frequency is roughly known, a window has this many radians.
const AIMED_RADIANS: f64 = 4.0;
/// A window holds at least this many doubles.
const LEAST_DOUBLES: f64 = 4096.0;
/// Locating a fault takes about this many values.
const FAULT_COST: f64 = 500.0;
/// One more wave costs about this many nodes, beyond those that its band needs.
const OVERHEAD: f64 = 50.0;
/// A gap gets a probe if it takes this many nodes more at its higher frequency than at its lower.
const LEAST_WASTE: f64 = 250.0;
/// With this many probes, a chirp wastes about 2% of its nodes.
const MOST_PROBES: usize = 48;
/// Between two probes, the frequency is taken to rise by at most this factor.
const MOST_HUMP: f64 = 1.5;

/// A frequency that rises and falls has crests between the probes, and side bands beyond them.
const CREST_WIDENING: f64 = 1.2;
/// At the outer places a polynomial is 4 times as fast as at the inner ones, and a chirp 2.6 times. A
/// degree above this many times the inner rate is that of something steeper.
const LEAST_CROWDING: f64 = 2.8;
/// The degrees for which that is worth a try, and fits one rule.
const CROWDED: (f64, f64) = (30.0, 3000.0);

struct Probe {
    t: f64,
    radius: f64,
    state: State,
    /// The roughness of each channel in the last window that was too wide.
    roughness: Vec<f64>,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Open,
    /// The highest frequency is between these, in radians over half the span.
    Between(f64, f64),
    /// No window resolves f.
    Lost,
}

pub(super) struct Survey {
    /// In the order of t.
    probes: Vec<Probe>,
    /// The least rate that the outcome may have.
    least: f64,
    /// The most nodes that could be afforded.
    most_nodes: f64,
    /// The length of the interval, over that of the span.
    scale: f64,
}

pub(super) enum Outcome {
    /// It needs more samples.
    Open(Survey),
    /// These cover the span.
    Waves(Vec<Span>),
    /// Each channel has this much noise.
    Noise(Arc<[f64]>),
    /// f is no wave.
    Nothing,
}

impl Survey {
    /// A survey for a wave of at `least` this rate, that takes at most `most_nodes`.
    pub fn new(least: f64, most_nodes: f64, scale: f64) -> Self {
        Self {
            probes: PLACES.map(|t| Probe::new(t, least)).into(),
            least,
            most_nodes,
            scale,
        }
    }

    pub fn fits(span: &Span) -> bool {
        FIRST_RADIUS * span.length() >= LEAST_DOUBLES * span.grain()
    }

    pub fn points<'a>(&'a self, span: &'a Span) -> impl Iterator<Item = f64> + 'a {
        let open = self
            .probes
            .iter()
            .filter(|probe| probe.state == State::Open);
        open.flat_map(|probe| probe::points().map(|t| span.place(probe.t + probe.radius * t)))
    }

    /// Reads the samples at [`points`](Self::points). A wave below `negligible` in a channel is ignored.
    pub fn advance(
        mut self,
        span: &Span,
        mut samples: Samples,
        negligible: impl Fn(usize) -> f64,
    ) -> Result<Outcome, Error> {
        for probe in self
            .probes
            .iter_mut()
            .filter(|probe| probe.state == State::Open)
        {
            let own;
            (own, samples) = samples.split_at(probe::POINTS);
            if own.lone_fault()?.is_some() {
                return Ok(Outcome::Nothing);
            }
            let grain = span.grain() / (probe.radius * span.length());
            let read = |channel: usize| {
                probe::read(
                    own.channel(channel),
                    grain,
                    span.noise(channel),
                    negligible(channel),
                )
            };
            let readings: Vec<Reading> = (0..own.channels).map(read).collect();
            if let Some((low, high)) = rates(&readings) {
                // If no wave explains why the last window failed, f is rounded to fine steps.
                let is_staircase = !probe.roughness.is_empty()
                    && ZOOM * high < AIMED_RADIANS
                    && FAULT_COST * self.scale / (ZOOM * probe.radius) > self.most_nodes;
                probe.state = match is_staircase {
                    true => State::Lost,
                    false => State::Between(low / probe.radius, high / probe.radius),
                };
                continue;
            }
            probe.roughness = readings.iter().map(Reading::roughness).collect();
            let nodes = 2.0 * MOST_RADIANS / (PI * probe.radius);
            match nodes < self.most_nodes && ZOOM * LEAST_DOUBLES * grain < 1.0 {
                true => probe.radius /= ZOOM,
                false => probe.state = State::Lost,
            }
        }
        if self.probes.iter().any(|probe| probe.state == State::Open) {
            return Ok(Outcome::Open(self));
        }
        let lost = || {
            self.probes
                .iter()
                .filter(|probe| probe.state == State::Lost)
        };
        if 2 * lost().count() > self.probes.len() {
            let most = |channel: usize| {
                lost()
                    .map(|probe| probe.roughness[channel])
                    .fold(span.noise(channel), f64::max)
            };
            return Ok(Outcome::Noise((0..samples.channels).map(most).collect()));
        }
        let profile: Option<Vec<Rate>> = self.probes.iter().map(Probe::rate).collect();
        let Some(profile) = profile else {
            return Ok(Outcome::Nothing);
        };
        if self.least == 0.0
            && let Some(wave) = crowded(span, &profile)
        {
            return Ok(Outcome::Waves(vec![wave]));
        }
        let wasteful = profile
            .windows(2)
            .filter(|gap| waste(gap[0], gap[1]) > LEAST_WASTE);
        let between = wasteful
            .map(|gap| Probe::new(gap[0].t.midpoint(gap[1].t), gap[0].high.max(gap[1].high)));
        let more: Vec<Probe> = between.collect();
        if !more.is_empty() && self.probes.len() + more.len() <= MOST_PROBES {
            self.probes.extend(more);
            self.probes.sort_by(|a, b| a.t.total_cmp(&b.t));
            return Ok(Outcome::Open(self));
        }
        Ok(cover(span, &profile, self.least))
    }
}

impl Probe {
    fn new(t: f64, rate: f64) -> Self {
        Self {
            t,
            radius: FIRST_RADIUS.min(AIMED_RADIANS / rate),
            state: State::Open,
            roughness: Vec::new(),
        }
    }

    fn rate(&self) -> Option<Rate> {
        match self.state {
            State::Between(low, high) => Some(Rate {
                t: self.t,
                low,
                high,
            }),
            _ => None,
        }
    }
}

/// The bounds on the highest frequency of any channel, if all are resolved.
fn rates(readings: &[Reading]) -> Option<(f64, f64)> {
    readings.iter().try_fold(
        (0.0, 0.0),
        |(low, high): (f64, f64), reading| match *reading {
            Reading::Resolved { radians, doubt } => Some((
                low.max(radians * (1.0 - doubt)),
                high.max(radians * (1.0 + doubt)),
            )),
            Reading::Rough(_) => None,
        },
    )
}

/// The bounds on the rate at `t`.
#[derive(Clone, Copy)]
struct Rate {
    t: f64,
    low: f64,
    high: f64,
}

/// The nodes that a gap surely takes more at its higher end's rate than at its lower end's.
fn waste(left: Rate, right: Rate) -> f64 {
    (left.low - right.high).max(right.low - left.high) * (right.t - left.t) / PI
}

/// One wave on Gauss's nodes, if the first probes show that it suits f. A polynomial of degree n
/// has the rate n / sqrt(1 - t^2), which no cover of even waves follows to the end.
fn crowded(span: &Span, profile: &[Rate]) -> Option<Span> {
    let degree = |rate: &Rate| rate.high * (1.0 - rate.t * rate.t).sqrt();
    let [first, left, right, last] = profile else {
        return None;
    };
    let (inner, outer) = (left.high.max(right.high), first.high.max(last.high));
    let most = profile.iter().map(degree).fold(0.0, f64::max);
    let suits = outer > LEAST_CROWDING * inner
        && most < LEAST_CROWDING * inner
        && (CROWDED.0..CROWDED.1).contains(&most);
    suits.then(|| Span {
        is_crowded: true,
        ..span.wave(
            span.bounds[0],
            span.bounds[1],
            0.5 * PI * CREST_WIDENING * most,
        )
    })
}

/// Waves for the gaps of a `profile`. Neighbours are joined unless two are surely cheaper than one.
fn cover(span: &Span, profile: &[Rate], least: f64) -> Outcome {
    let last = profile.len() - 2;
    let is_crest = |i: usize| {
        [&profile[..i], &profile[i..]]
            .iter()
            .all(|side| side.iter().any(|rate| rate.high < profile[i].low))
    };
    let widening = if (1..=last).any(is_crest) {
        CREST_WIDENING
    } else {
        1.0
    };
    let mut runs: Vec<(f64, f64, Rate)> = Vec::new();
    for (i, gap) in profile.windows(2).enumerate() {
        let (from, to) = (
            if i == 0 { -1.0 } else { gap[0].t },
            if i == last { 1.0 } else { gap[1].t },
        );
        // The parabolas through each neighbour show a hump inside, or a rise towards an end.
        let triples = profile[i.saturating_sub(1)..]
            .windows(3)
            .take(1 + usize::from(i > 0));
        let curves =
            triples.flat_map(|triple| [from, from.midpoint(to), to].map(|t| parabola(triple, t)));
        let high = gap[0].high.max(gap[1].high);
        // The spectrum of a chirp reaches past its highest frequency, by the root of its slope.
        let sweep = (2.0 * waste(gap[0], gap[1]).max(0.0) * PI).sqrt() / (gap[1].t - gap[0].t);
        let rate = Rate {
            t: from,
            low: gap[0].low.max(gap[1].low).max(least),
            high: (widening * curves.fold(high, f64::max).min(MOST_HUMP * high) + sweep).max(least),
        };
        match runs.last_mut() {
            Some((start, end, run))
                if ((rate.low - run.high) * (from - *start))
                    .max((run.low - rate.high) * (to - from))
                    < PI * OVERHEAD =>
            {
                (*end, run.low, run.high) = (to, run.low.max(rate.low), run.high.max(rate.high));
            }
            _ => runs.push((from, to, rate)),
        }
    }
    if runs.iter().all(|run| run.2.high <= PLAIN_RADIANS) {
        return Outcome::Nothing;
    }
    let wave =
        |&(from, to, rate): &(f64, f64, Rate)| span.wave(span.edge(from), span.edge(to), rate.high);
    Outcome::Waves(runs.iter().map(wave).collect())
}

/// The parabola through the upper bounds of three rates, at `t`.
fn parabola(rates: &[Rate], t: f64) -> f64 {
    let slope = |a: Rate, b: Rate| (b.high - a.high) / (b.t - a.t);
    let (first, second) = (slope(rates[0], rates[1]), slope(rates[1], rates[2]));
    rates[0].high
        + (t - rates[0].t)
            * (first + (t - rates[1].t) * (second - first) / (rates[2].t - rates[0].t))
}
