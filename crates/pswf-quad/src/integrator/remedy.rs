//! What to do about a panel whose error is too large.

use std::sync::Arc;

use pswf_roots::Error;
use pswf_special::Cause;

use super::blur::{self, Verdict};
use super::cuts::{self, WAIT};
use super::panel::Panel;
use super::samples::Samples;
use super::search::{Progress, Search};
use super::span::{End, Shape, Span};
use super::survey::{Outcome, Survey};
use super::symptom::{Approach, Symptom};
use super::tail::Trend;

/// Each time that a band proves too low, the next is at least this many times higher. After the
/// last, f is taken to be no wave.
const WIDENING: [f64; 3] = [1.25, 1.7, 2.0];
/// A survey takes as many values as this many more radians do, so a shorter wave just gets those.
const SURVEY_RADIANS: f64 = 100.0;
/// A smooth span is cut at this share of the t where it is hardest.
const TOWARDS_HARDEST: f64 = 0.4;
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
    Blur(blur::Check),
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
    if let (Shape::Tail { side, .. }, _) | (_, Symptom::End(side)) = (span.shape, panel.symptom)
        && panel.approach[side] == Approach::Irregular
        && span.ends[side].has_ladder()
        && blur::Check::new(side).fits(span)
    {
        return Remedy::Ask(Inquiry::Blur(blur::Check::new(side)));
    }
    // 0 is where formulas most often cancel or are singular, and where doubles never run out.
    let is_zero = |[from, to]: [f64; 2]| from < 0.0 && 0.0 < to && span.holds(0.0);
    Remedy::Cut(match (span.shape, panel.symptom) {
        (Shape::Tail { side, shrink }, Symptom::Tail(trend)) => {
            let parts = cuts::deepen(span, side, shrink, trend);
            let cause = match (trend, span.ends[side]) {
                (Trend::Divergent | Trend::Steep, _) => Cause::Divergence,
                (_, End::Blurred(_)) => Cause::Noise,
                _ => Cause::Singularity,
            };
            return parts.map_or(Remedy::Stop(cause), Remedy::Cut);
        }
        (_, Symptom::Point(x)) if is_zero([x - span.spacing(), x + span.spacing()]) => {
            span.broken_at(0.0)
        }
        (_, Symptom::Point(x)) => span.broken_at(x),
        _ if !span.can_be_cut() => {
            let is_bounded = span.ends.contains(&End::Bounded);
            return Remedy::Stop(if is_bounded {
                Cause::Rounding
            } else {
                Cause::Singularity
            });
        }
        (Shape::Graded { origin }, _) => cuts::halve_graded(span, origin),
        (_, Symptom::End(side)) => cuts::towards_end(span, side, context.longest_tail),
        (Shape::Wave { .. }, Symptom::Fault { between, .. } | Symptom::Fast(between)) => {
            cuts::isolate(span, between)
        }
        (Shape::Wave { radians }, _) if radians < SURVEY_RADIANS && span.failures == 0 => {
            let wider = span.wave(span.bounds[0], span.bounds[1], radians + SURVEY_RADIANS);
            vec![Span {
                failures: 1,
                ..wider
            }]
        }
        (Shape::Wave { radians }, _) => match WIDENING.get(usize::from(span.failures)) {
            Some(factor) if Survey::fits(span) => return survey(span, factor * radians, context),
            _ => cuts::shatter(span),
        },
        (_, Symptom::Fault { between, .. }) => match between.map(|t| span.place(t)) {
            bracket if is_zero(bracket) => span.broken_at(0.0),
            bracket => return Remedy::Ask(Inquiry::Search(Search::new(span, bracket))),
        },
        (_, Symptom::Spread) if span.wait == 0 && Survey::fits(span) => {
            return survey(span, 0.0, context);
        }
        (_, Symptom::NearEnd(side)) => cuts::halve_towards(span, side),
        (_, Symptom::Smooth(t)) => cuts::halve(span, TOWARDS_HARDEST * t),
        _ => cuts::halve(span, 0.0),
    })
}

/// The remedy that gives a span `factor` times the nodes.
pub(super) fn denser(span: &Span, factor: f64) -> Remedy {
    cuts::denser(span, factor).map_or(Remedy::Stop(Cause::Rounding), Remedy::Cut)
}

impl Inquiry {
    /// The values that it takes next.
    pub fn cost(&self, span: &Span) -> usize {
        match self {
            Self::Survey(survey) => survey.points(span).count(),
            Self::Search(search) => search.points().len(),
            Self::Blur(check) => check.points(span).len(),
        }
    }

    pub fn add_points(&self, span: &Span, points: &mut Vec<f64>) {
        match *self {
            Self::Survey(ref survey) => points.extend(survey.points(span)),
            Self::Search(ref search) => points.extend(search.points()),
            Self::Blur(ref check) => points.extend(check.points(span)),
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
                    Progress::Smooth { x, width } => Remedy::Cut(cuts::around_peak(span, x, width)),
                    Progress::Next(search) => Remedy::Ask(Self::Search(search)),
                }
            }
            Self::Survey(survey) => {
                let negligible =
                    |channel: usize| NEGLIGIBLE * context.allowed[channel] / context.length;
                let outcome = survey.advance(span, samples, negligible)?;
                after_survey(span, outcome, panel.approach)
            }
            Self::Blur(check) => {
                let (side, span) = (check.side, &panel.span);
                match check.advance(panel, samples.channel(channel)) {
                    Verdict::Open(check) => Remedy::Ask(Self::Blur(check)),
                    Verdict::Sharp => {
                        panel.approach[side] = Approach::Singular;
                        remedy(panel, context)
                    }
                    Verdict::Blurred(blur) => {
                        let mut blurred = span.part(span.bounds[0], span.bounds[1], span.shape);
                        blurred.ends[side] = End::Blurred(blur);
                        blurred.witnesses.clear();
                        Remedy::Cut(vec![blurred])
                    }
                }
            }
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

fn after_survey(span: &mut Span, outcome: Outcome, approach: [Approach; 2]) -> Remedy {
    let is_wave = span.radians() > 0.0;
    match outcome {
        Outcome::Open(survey) => Remedy::Ask(Inquiry::Survey(survey)),
        Outcome::Waves(mut waves) => {
            for wave in &mut waves {
                (wave.wait, wave.failures) = (WAIT, if is_wave { span.failures + 1 } else { 0 });
            }
            for side in [0, 1]
                .into_iter()
                .filter(|&side| approach[side] == Approach::Singular)
            {
                let at_end =
                    |wave: &Span| wave.bounds[side] == span.bounds[side] && wave.radians() > 0.0;
                if let Some(index) = waves.iter().position(at_end) {
                    let parts = cuts::with_plain_end(&waves.swap_remove(index), side);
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
        Outcome::Noise(_) | Outcome::Nothing if is_wave => Remedy::Cut(cuts::shatter(span)),
        Outcome::Noise(_) | Outcome::Nothing => {
            span.wait = WAIT;
            Remedy::Cut(cuts::halve(span, 0.0))
        }
    }
}

fn is_louder(noise: &Arc<[f64]>, span: &Span) -> bool {
    let louder = |(channel, &size): (usize, &f64)| size > 2.0 * span.noise(channel);
    noise.iter().enumerate().any(louder)
}
