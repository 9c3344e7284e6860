//! What to do about a panel whose error is too large.

use std::f64::consts::PI;
use std::sync::Arc;

use pswf_roots::Error;
use pswf_special::Cause;

use super::panel::Panel;
use super::rule::{GAUSS_NODES, Rule};
use super::samples::Samples;
use super::search::{Progress, Search};
use super::span::{End, PLAIN_RADIANS, Shape, Span};
use super::survey::{Outcome, Survey};
use super::symptom::Symptom;
use super::tail::{self, Trend};

/// Each time that a band proves too low, the next is at least this many times higher. After the
/// last, f is taken to be no wave.
const WIDENING: [f64; 3] = [1.25, 1.7, 2.0];
/// A survey takes as many values as this many more radians do, so a shorter wave just gets those.
const SURVEY_RADIANS: f64 = 100.0;
/// The band rises by this where the trouble is in one place, and so more likely a fault.
const LOCAL_WIDENING: f64 = 1.15;
/// A plain span that is rough near an end is cut at this t.
const TOWARDS_END: f64 = 0.6;
/// A smooth one is cut at this share of the t where it is hardest.
const TOWARDS_HARDEST: f64 = 0.4;
/// A wave that is rough at a seam is cut at this t.
const END_SHARE: f64 = 0.9;
/// After probes have found no wave, this many cuts pass before they try again.
const WAIT: u8 = 4;
/// The share of a span that is graded towards a rough end.
const GRADED_SHARE: f64 = 0.25;
/// The first tail is this much shorter than that, and the ratio is squared for each later one.
const FIRST_SHRINK: f64 = 1.0 / 16384.0;
/// It is squared down to this, which a graded span covers in a few cuts.
const LEAST_SHRINK: f64 = 1e-40;
/// A graded span is plain again once its ends are within this ratio in distance.
const LEAST_GRADING: f64 = 8.0;
/// The samples that tell whether a rung is noisy, and their spacing as a share of its distance.
const GRAIN: (usize, f64) = (12, 1.0 / 128.0);
/// Waves below this share of the allowed error, spread over the interval, are ignored.
const NEGLIGIBLE: f64 = 1e-3;

pub(super) enum Remedy {
    /// Replace the panel with these.
    Cut(Vec<Span>),
    /// Learn more first.
    Ask(Inquiry),
    Stop(Cause),
}

pub(super) enum Inquiry {
    Survey(Survey),
    Search(Search),
    /// Whether f is noise at the rung `x` on this `side`, where it is off by `miss`.
    Grain {
        side: usize,
        x: f64,
        miss: f64,
    },
}

/// What a remedy needs to know of the whole.
pub(super) struct Context<'a> {
    /// The error that each channel is allowed.
    pub allowed: &'a [f64],
    /// b - a.
    pub length: f64,
    /// No wave that needs more nodes than this is looked for.
    pub most_nodes: f64,
    /// No tail is longer, where doubles allow.
    pub longest_tail: f64,
}

/// The first step for a panel.
pub(super) fn remedy(panel: &Panel, context: &Context) -> Remedy {
    let span = &panel.span;
    match (span.shape, panel.symptom) {
        (Shape::Tail { side, shrink }, Symptom::Tail(trend)) => deepen(span, side, shrink, trend),
        (_, Symptom::Point(x)) if x.abs() < span.spacing() && span.holds(0.0) => {
            Remedy::Cut(span.broken_at(0.0))
        }
        (_, Symptom::Point(x)) => Remedy::Cut(span.broken_at(x)),
        _ if !span.can_be_cut() && span.ends.contains(&End::Bounded) => {
            Remedy::Stop(Cause::Rounding)
        }
        _ if !span.can_be_cut() => Remedy::Stop(Cause::Singularity),
        (Shape::Graded { origin }, _) => halve_graded(span, origin),
        (_, Symptom::Rung { side, x, miss }) => Remedy::Ask(Inquiry::Grain { side, x, miss }),
        (_, Symptom::End(side)) => towards_end(span, side, context),
        (Shape::Wave { .. }, Symptom::Fault { between, .. } | Symptom::Fast(between)) => {
            isolate(span, between)
        }
        (Shape::Wave { radians }, _) if radians < SURVEY_RADIANS && span.failures == 0 => {
            let wider = span.wave(span.bounds[0], span.bounds[1], radians + SURVEY_RADIANS);
            Remedy::Cut(vec![Span {
                failures: 1,
                ..wider
            }])
        }
        (Shape::Wave { radians }, _) => match WIDENING.get(usize::from(span.failures)) {
            Some(factor) if Survey::fits(span) => survey(span, factor * radians, context),
            _ => shatter(span),
        },
        (_, Symptom::Fault { between, .. }) => {
            let bracket = between.map(|t| span.place(t));
            // 0 is where formulas most often cancel or are singular, and where doubles never run out.
            match bracket[0] < 0.0 && 0.0 < bracket[1] {
                true => Remedy::Cut(span.broken_at(0.0)),
                false => Remedy::Ask(Inquiry::Search(Search::new(span, bracket))),
            }
        }
        (_, Symptom::Spread) if span.wait == 0 && Survey::fits(span) => survey(span, 0.0, context),
        (_, Symptom::NearEnd(side)) => halve(span, [-TOWARDS_END, TOWARDS_END][side]),
        (_, Symptom::Smooth(t)) => halve(span, TOWARDS_HARDEST * t),
        _ => halve(span, 0.0),
    }
}

/// Parts with `factor` times the nodes, over which noise averages out.
pub(super) fn denser(span: &Span, factor: f64) -> Remedy {
    match span.shape {
        Shape::Graded { origin } if span.can_be_cut() => halve_graded(span, origin),
        Shape::Plain | Shape::Wave { .. } if span.can_be_cut() => {
            let rate = 0.5 * PI * factor * Rule::nodes_for(span.radians());
            Remedy::Cut(vec![span.wave(span.bounds[0], span.bounds[1], rate)])
        }
        _ => Remedy::Stop(Cause::Rounding),
    }
}

impl Inquiry {
    /// The values that it takes next.
    pub fn cost(&self, span: &Span) -> usize {
        match self {
            Self::Survey(survey) => survey.points(span).count(),
            Self::Search(search) => search.points().len(),
            Self::Grain { .. } => GRAIN.0,
        }
    }

    pub fn add_points(&self, span: &Span, points: &mut Vec<f64>) {
        match *self {
            Self::Survey(ref survey) => points.extend(survey.points(span)),
            Self::Search(ref search) => points.extend(search.points()),
            Self::Grain { side, x, .. } => {
                let spacing = GRAIN.1 * (x - span.bounds[side]);
                points.extend((0..GRAIN.0).map(|j| x + j as f64 * spacing));
            }
        }
    }

    /// The next step, from the samples at those points.
    pub fn answer(
        self,
        panel: &mut Panel,
        samples: Samples,
        context: &Context,
    ) -> Result<Remedy, Error> {
        let (span, channel) = (&mut panel.span, panel.worst);
        span.spent += samples.points.len();
        Ok(match self {
            Self::Search(search) => {
                match search.advance(span, samples, channel, context.allowed[channel])? {
                    Progress::Found(x) => Remedy::Cut(span.broken_at(x)),
                    Progress::Smooth { x, width } => around_peak(span, x, width),
                    Progress::Next(search) => Remedy::Ask(Self::Search(search)),
                }
            }
            Self::Survey(survey) => {
                let negligible =
                    |channel: usize| NEGLIGIBLE * context.allowed[channel] / context.length;
                let outcome = survey.advance(span, samples, negligible)?;
                after_survey(span, outcome, panel.singular)
            }
            Self::Grain { side, x, miss } if is_erratic(samples.channel(channel), miss) => {
                let mut blurred = span.part(span.bounds[0], span.bounds[1], span.shape);
                blurred.ends[side] = End::Blurred(miss * (x - span.bounds[side]).abs());
                blurred.witnesses.clear();
                Remedy::Cut(vec![blurred])
            }
            Self::Grain { side, .. } => towards_end(span, side, context),
        })
    }
}

fn survey(span: &Span, least: f64, context: &Context) -> Remedy {
    Remedy::Ask(Inquiry::Survey(Survey::new(
        least,
        context.most_nodes,
        context.length / span.length(),
    )))
}

fn after_survey(span: &mut Span, outcome: Outcome, singular: [bool; 2]) -> Remedy {
    let is_wave = span.radians() > 0.0;
    match outcome {
        Outcome::Open(survey) => Remedy::Ask(Inquiry::Survey(survey)),
        Outcome::Waves(mut waves) => {
            for wave in &mut waves {
                (wave.wait, wave.failures) = (WAIT, if is_wave { span.failures + 1 } else { 0 });
            }
            for side in [0, 1].into_iter().filter(|&side| singular[side]) {
                let at_end =
                    |wave: &Span| wave.bounds[side] == span.bounds[side] && wave.radians() > 0.0;
                if let Some(index) = waves.iter().position(at_end) {
                    let parts = with_plain_end(&waves.swap_remove(index), side);
                    waves.extend(parts);
                }
            }
            Remedy::Cut(waves)
        }
        // Above the noise there may yet be a wave, so the span is judged again.
        Outcome::Noise(noise) if is_louder(&noise, span) => {
            let mut noisy = span.part(span.bounds[0], span.bounds[1], span.shape);
            noisy.noise = Some(noise);
            Remedy::Cut(vec![noisy])
        }
        Outcome::Noise(_) | Outcome::Nothing if is_wave => shatter(span),
        Outcome::Noise(_) | Outcome::Nothing => {
            span.wait = WAIT;
            halve(span, 0.0)
        }
    }
}

fn is_louder(noise: &Arc<[f64]>, span: &Span) -> bool {
    let louder = |(channel, &size): (usize, &f64)| size > 2.0 * span.noise(channel);
    noise.iter().enumerate().any(louder)
}

/// Whether most second differences of `f` are near the size of the `miss`. A step makes only two so.
fn is_erratic(f: &[f64], miss: f64) -> bool {
    let large = f
        .windows(3)
        .filter(|f| (f[0] - 2.0 * f[1] + f[2]).abs() > 0.1 * miss);
    2 * large.count() >= f.len() - 2
}

/// An irregular t near 0, so that no pattern in f lines up with the cuts.
fn near_middle(span: &Span) -> f64 {
    let bits = span.bounds[0].to_bits() ^ span.bounds[1].to_bits().rotate_left(17);
    let draw =
        (bits.wrapping_add(1).wrapping_mul(0x9E37_79B9_7F4A_7C15) >> 40) as f64 / (1 << 24) as f64;
    0.12 * (draw - 0.5)
}

/// Two plain parts that meet near `t`.
fn halve(span: &Span, t: f64) -> Remedy {
    let cut = span.place(t + near_middle(span));
    Remedy::Cut(
        span.bounds
            .map(|end| span.part(end, cut, Shape::Plain))
            .into(),
    )
}

/// Parts that grow on each side of a smooth peak at `x`.
fn around_peak(span: &Span, x: f64, width: f64) -> Remedy {
    let mut parts = Vec::new();
    let [from, to] = span.bounds.map(|end| {
        let reach = (end - x).abs();
        if reach < LEAST_GRADING * LEAST_GRADING * width {
            parts.push(span.part(x, end, Shape::Plain));
            return x;
        }
        let [near, far] =
            [width, GRADED_SHARE * reach].map(|distance| x + distance.copysign(end - x));
        parts.extend([
            graded(span, x, near, far),
            span.part(far, end, Shape::Plain),
        ]);
        near
    });
    parts.extend((from < to).then(|| span.part(from, to, Shape::Plain)));
    Remedy::Cut(parts)
}

fn halve_graded(span: &Span, origin: f64) -> Remedy {
    let cut = span.place(near_middle(span));
    Remedy::Cut(span.bounds.map(|end| graded(span, origin, cut, end)).into())
}

fn graded(span: &Span, origin: f64, from: f64, to: f64) -> Span {
    let ratio = (from - origin) / (to - origin);
    match ratio.max(ratio.recip()) > LEAST_GRADING {
        true => span.part(from, to, Shape::Graded { origin }),
        false => span.part(from, to, Shape::Plain),
    }
}

/// Plain parts with as many nodes in all as the wave has.
fn shatter(span: &Span) -> Remedy {
    let count = (Rule::nodes_for(span.radians()) / GAUSS_NODES as f64).ceil() as usize + 1;
    let wait = |part: Span| Span { wait: WAIT, ..part };
    Remedy::Cut(span.divided(count, 0.0).map(wait).collect())
}

/// Cuts a wave on each side of a rough stretch.
fn isolate(span: &Span, between: [f64; 2]) -> Remedy {
    let edges = [-1.0, between[0], between[1], 1.0].map(|t| span.edge(t));
    let rates = [1.0, LOCAL_WIDENING, 1.0].map(|factor| factor * span.radians());
    Remedy::Cut(
        (0..3)
            .map(|i| span.wave(edges[i], edges[i + 1], rates[i]))
            .collect(),
    )
}

/// A wave as a short plain part at the end on `side`, and the rest.
fn with_plain_end(span: &Span, side: usize) -> [Span; 2] {
    let cut = span.inward(
        side,
        span.length() * (PLAIN_RADIANS / span.radians()).min(0.5),
    );
    [
        span.part(span.bounds[side], cut, Shape::Plain),
        span.wave(cut, span.bounds[1 - side], span.radians()),
    ]
}

/// Closes in on a rough end.
fn towards_end(span: &Span, side: usize, context: &Context) -> Remedy {
    let (origin, far) = (span.bounds[side], span.bounds[1 - side]);
    if span.radians() > 0.0 {
        return match span.ends[side].has_ladder() {
            true => Remedy::Cut(with_plain_end(span, side).into()),
            false => isolate(span, [[-1.0, -END_SHARE], [END_SHARE, 1.0]][side]),
        };
    }
    let (reach, least) = (GRADED_SHARE * span.length(), tail::least_length(origin));
    if !matches!(span.ends[side], End::Given | End::Found) || reach < least {
        return halve(span, [-TOWARDS_END, TOWARDS_END][side]);
    }
    let length = (reach * FIRST_SHRINK).min(context.longest_tail);
    let cut = span.inward(side, reach);
    let mut parts = with_tail(span, side, cut, length, FIRST_SHRINK);
    parts.push(span.part(cut, far, Shape::Plain));
    Remedy::Cut(parts)
}

/// A tail of about this `length`, and a graded part from there to `far`.
fn with_tail(span: &Span, side: usize, far: f64, length: f64, shrink: f64) -> Vec<Span> {
    let origin = span.bounds[side];
    let length = tail::power_of_two_below(length.max(tail::least_length(origin)));
    let cut = span.inward(side, length);
    vec![
        span.part(origin, cut, Shape::Tail { side, shrink }),
        graded(span, origin, cut, far),
    ]
}

fn deepen(span: &Span, side: usize, shrink: f64, trend: Trend) -> Remedy {
    if span.length() >= 2.0 * tail::least_length(span.bounds[side]) {
        let next = (shrink * shrink).max(LEAST_SHRINK);
        return Remedy::Cut(with_tail(
            span,
            side,
            span.bounds[1 - side],
            span.length() * shrink,
            next,
        ));
    }
    if trend != Trend::Bounded {
        return Remedy::Stop(Cause::Singularity);
    }
    let mut plain = span.part(span.bounds[0], span.bounds[1], Shape::Plain);
    plain.ends[side] = End::Bounded;
    Remedy::Cut(vec![plain])
}
