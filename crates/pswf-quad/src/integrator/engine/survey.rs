//! The frequency of f across a span, and the cheapest waves that cover it.
//!
//! Probes at a few places zoom in until each resolves f. More are put between those that differ by
//! enough to pay for them. If most never resolve f, it is noisy, and they tell by how much.

use std::f64::consts::PI;

use super::noise::{self, Level};
use super::probe::{self, MOST_RADIANS, Reading};
use super::samples::Samples;
use super::span::{PLAIN_RADIANS, Span};
use crate::shared::sum::largest;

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
/// Roughness below this share of f is more likely noise than a wave, and the window shrinks twice over.
const FAINT: f64 = 1e-11;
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
    roughness: Vec<Level>,
}

#[derive(Clone, Copy, PartialEq)]
enum State {
    Open,
    /// The highest frequency is between these, in radians over half the span.
    Between(f64, f64),
    /// No window resolves f.
    Lost,
}

pub struct Survey {
    /// In the order of t.
    probes: Vec<Probe>,
    /// The least rate that the outcome may have.
    least: f64,
    /// The channel that has failed, and the roughness from which on that may be why.
    sought: (usize, f64),
}

/// What a survey, and any other remedy, needs to know of the whole.
pub struct Scope<'a> {
    /// The most nodes that could be afforded.
    pub most_nodes: f64,
    /// The length of the zone.
    pub length: f64,
    /// The error that each channel is allowed.
    pub allowed: &'a [f64],
    /// The integral of |f|, and its largest mean on a panel, in each channel.
    pub sizes: &'a [f64],
    pub peaks: &'a [f64],
    /// No tail is longer, where doubles allow.
    pub longest_tail: f64,
}

pub enum Outcome {
    /// It needs more samples.
    Open(Survey),
    /// These cover the span.
    Waves(Vec<Span>),
    /// Each channel has this much noise.
    Noise(Vec<Level>),
    /// f is no wave.
    Nothing,
}

impl Survey {
    /// A survey for a wave of at `least` this rate, or for the roughness that is `sought`.
    pub fn new(least: f64, sought: (usize, f64)) -> Self {
        Self {
            probes: PLACES.map(|t| Probe::new(t, least)).into(),
            least,
            sought,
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
        let map = span.map();
        open.flat_map(move |probe| probe::points().map(|t| map.place(probe.t + probe.radius * t)))
    }

    /// Reads the samples at [`points`](Self::points), which are finite.
    pub fn advance(mut self, span: &Span, mut samples: Samples, scope: &Scope) -> Outcome {
        let channels = samples.form.channels;
        for probe in &mut self.probes {
            if probe.state == State::Open {
                let own;
                (own, samples) = samples.split_at(probe::POINTS);
                probe.advance(span, own, scope, self.sought);
            }
        }
        let count = |state: State| {
            self.probes
                .iter()
                .filter(|probe| probe.state == state)
                .count()
        };
        if count(State::Open) > 0 {
            return Outcome::Open(self);
        }
        if 2 * count(State::Lost) > self.probes.len() {
            let loudest = |channel: usize| {
                let lost = self
                    .probes
                    .iter()
                    .filter(|probe| probe.state == State::Lost);
                let levels = lost.filter_map(|probe| probe.roughness.get(channel).copied());
                levels
                    .max_by(|a, b| a.size.total_cmp(&b.size))
                    .unwrap_or_default()
            };
            return Outcome::Noise((0..channels).map(loudest).collect());
        }
        let profile: Option<Vec<Rate>> = self.probes.iter().map(Probe::rate).collect();
        let Some(profile) = profile else {
            return Outcome::Nothing;
        };
        if self.least == 0.0
            && let Some(wave) = crowded(span, &profile)
        {
            return Outcome::Waves(vec![wave]);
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
            return Outcome::Open(self);
        }
        cover(span, &profile, self.least)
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

    fn advance(&mut self, span: &Span, samples: Samples, scope: &Scope, sought: (usize, f64)) {
        let width = self.radius * span.length();
        let (grain, channels) = (span.grain() / width, 0..samples.form.channels);
        let given = samples.riders().map_or(0.0, |[errors, _]| largest(errors));
        let height = |channel: usize| largest(samples.channel(channel));
        let read = |channel: usize| {
            let noise = match span.noise.is_measured() {
                // The window may be at a zero of f, where noise need not shrink.
                true => span.noise.at(channel, samples.points[0], f64::INFINITY),
                false => 0.0,
            };
            let quiet = noise::left_alone(height(channel), scope.allowed[channel] / scope.length);
            let quiet = match () {
                () if span.is_muted(channel) => f64::INFINITY,
                () if channel == sought.0 => quiet.min(sought.1),
                () => quiet,
            };
            probe::read(samples.channel(channel), grain, noise + given, quiet)
        };
        let readings: Vec<Reading> = channels.map(read).collect();
        if let Some((low, high)) = rates(&readings) {
            // If no wave explains why the last window failed, f has steps, about one to this window.
            let count = scope.length / (ZOOM * width);
            let is_noise = |(level, &peak): (&Level, &f64)| {
                level.size > 0.0
                    && noise::steps_are_noise(
                        level.size,
                        level.height,
                        peak,
                        count,
                        scope.most_nodes,
                    )
            };
            let has_steps =
                ZOOM * high < AIMED_RADIANS && self.roughness.iter().zip(scope.peaks).any(is_noise);
            self.state = match has_steps {
                true => State::Lost,
                false => State::Between(low / self.radius, high / self.radius),
            };
            return;
        }
        let level = |(channel, reading): (usize, &Reading)| Level {
            size: reading.roughness(),
            height: height(channel),
        };
        self.roughness = readings.iter().enumerate().map(level).collect();
        let is_faint = self
            .roughness
            .iter()
            .all(|level| level.size <= FAINT * level.height);
        for _ in 0..=usize::from(is_faint) {
            let nodes = 2.0 * MOST_RADIANS / (PI * self.radius);
            let has_doubles = self.radius * span.length() > ZOOM * LEAST_DOUBLES * span.grain();
            match nodes < scope.most_nodes && has_doubles {
                true => self.radius /= ZOOM,
                false => self.state = State::Lost,
            }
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
