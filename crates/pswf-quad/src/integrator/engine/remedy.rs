//! What to do about a panel that has failed.

use pswf_roots::Error;
use pswf_special::Cause;

use super::cuts::{self, WAIT};
use super::noise::{self, Heard, Level, Listener, Measurement};
use super::panel::{Diagnosis, Panel};

use super::samples::Samples;
use super::search::{Progress, Search};
use super::span::{End, Shape, Span};
use super::steps::Steps;
use super::survey::{Outcome, Scope, Survey};
use super::symptom::{Approach, Symptom};
use super::tail::Trend;

/// Each time that a band proves too low, the next is at least this many times higher. After the
/// last, f is taken to be no wave.
const WIDENING: [f64; 3] = [1.25, 1.7, 2.0];
/// A survey takes as many values as this many more radians do, so a shorter wave just gets those.
const SURVEY_RADIANS: f64 = 100.0;
/// A smooth span is cut at this share of the t where it is hardest.
const TOWARDS_HARDEST: f64 = 0.4;
/// The first probe for noise is at this share of the span from the point. It is no round number, at
/// which a fault may lie.
const FIRST_PROBE: f64 = 1.0 / 1063.0;

/// Where noise grows towards the end, each tail is only this much shorter than the last.
const NOISY_SHRINK: f64 = 1.0 / 16.0;
/// A shorter tail aims at this share of the allowed error.
const TAIL_SHARE: f64 = 0.01;
/// The roughness that has made a panel fail is above this share of its mean error.
const SOUGHT: f64 = 2e-3;
/// A panel's scatter is the noise that was measured if their ratio is between these.
const AS_LOUD: (f64, f64) = (0.1, 6.0);
/// Noise is new if it is this many times what was known.
const LOUDER: f64 = 2.0;
/// There is no principal value if the error is still this share of the integral of |f| across the pole,
/// and that is more than the second share of all of it. So it does not shrink with the span.
const NO_PRINCIPAL_VALUE: (f64, f64) = (0.01, 1e-4);

pub enum Remedy {
    /// Replace the panel with these.
    Cut(Vec<Span>),
    /// Learn more first.
    Ask(Inquiry),
    /// Judge it again, on what is known now.
    Judge,
    Stop(Cause),
}

pub enum Inquiry {
    /// More witnesses, at these points.
    Look(Vec<f64>),
    Survey(Diagnosis, Survey),
    Search(Diagnosis, Box<Search>),
    /// If there are no steps, any search that was put aside for them goes on.
    Steps(Diagnosis, Steps, Option<Box<Search>>),
    Listen(Diagnosis, Listener),
}

/// The next step for a panel.
pub fn remedy(panel: &mut Panel, diagnosis: Diagnosis, scope: &Scope) -> Result<Remedy, Error> {
    let Diagnosis {
        channel, symptom, ..
    } = diagnosis;
    if let Some(listener) = listener(&panel.span, diagnosis) {
        return Ok(Remedy::Ask(Inquiry::Listen(diagnosis, listener)));
    }
    let may_be_noise = match symptom {
        Symptom::Smooth(_) => panel.span.noise.is_measured(),
        _ => symptom == Symptom::Spread,
    };
    if may_be_noise && take_as_noise(panel, channel) {
        return Ok(Remedy::Judge);
    }
    let has_rule = !matches!(panel.span.shape, Shape::Tail { .. } | Shape::Across { .. });
    let may_have_steps = match symptom {
        Symptom::Hole(_) | Symptom::Fast(_) | Symptom::Smooth(_) => false,
        Symptom::End(side) => panel.approach(side, channel) != Approach::Singular,
        _ => true,
    };
    if has_rule
        && may_have_steps
        && !std::mem::replace(&mut panel.has_no_steps, true)
        && let Some(steps) = Steps::among(panel.sorted()?.samples(), channel)
    {
        return Ok(Remedy::Ask(Inquiry::Steps(diagnosis, steps, None)));
    }
    Ok(cut(panel, diagnosis, scope))
}

/// The probes that tell whether a formula cancels, unless that is known.
fn listener(span: &Span, diagnosis: Diagnosis) -> Option<Listener> {
    let (origin, distance) = diagnosis.cancels?;
    let side = usize::from(span.bounds[1] - origin < origin - span.bounds[0]);
    let first = (FIRST_PROBE * span.length()).min(span.heard[side] / 64.0);
    let listener = Listener::new(origin, [first, -first][side], distance);
    listener.filter(|_| !span.noise.grows_within(diagnosis.channel, [origin; 2]))
}

/// Takes the roughness of a panel for noise with no survey, in each channel where it is as faint as
/// rounding, or as loud as was measured where f is larger. It tells whether that holds for the `failed` one.
fn take_as_noise(panel: &mut Panel, failed: usize) -> bool {
    let level = |channel: usize| {
        let (part, noise) = (panel.parts[channel], &panel.span.noise);
        let (height, elsewhere) = (
            part.size / panel.span.length(),
            noise.level(channel, f64::INFINITY),
        );
        let is_faint = elsewhere > 0.0 || part.error < noise::PHASE.sqrt() * part.size;
        let (diagnosis, evidence) =
            (is_faint && part.error > 0.0).then(|| panel.examine(channel))?;
        let size = evidence.filter(|evidence| !evidence.has_strays())?.scatter;
        let level = match diagnosis.symptom {
            Symptom::Spread | Symptom::Smooth(_)
                if (AS_LOUD.0..AS_LOUD.1).contains(&(size / elsewhere)) =>
            {
                Level {
                    size: elsewhere,
                    height: 0.0,
                }
            }
            Symptom::Spread if size < noise::PHASE * height => Level { size, height },
            _ => return None,
        };
        (level.size > LOUDER * noise.level(channel, height)).then_some(level)
    };
    if level(failed).is_none() {
        return false;
    }
    let levels = (0..panel.parts.len()).map(|channel| level(channel).unwrap_or_default());
    let levels = Measurement::Level(levels.collect());
    panel.span.noise.add(levels);
    true
}

/// The remedy for a symptom that is neither noise nor steps.
fn cut(panel: &Panel, diagnosis: Diagnosis, scope: &Scope) -> Remedy {
    let (span, channel) = (&panel.span, diagnosis.channel);
    // 0 is where formulas most often cancel or are singular, and where doubles never run out.
    let is_zero = |[from, to]: [f64; 2]| from < 0.0 && 0.0 < to && span.holds(0.0);
    let at_zero = || match panel.plateau(0.0, channel) {
        Some(width) => cuts::around_peak(span, 0.0, width),
        None => cuts::at_faults(span, &[(0.0, 0.0)]),
    };
    let sought = (channel, SOUGHT * panel.parts[channel].error / span.length());
    let survey = |least: f64| Remedy::Ask(Inquiry::Survey(diagnosis, Survey::new(least, sought)));
    Remedy::Cut(match (span.shape, diagnosis.symptom) {
        (Shape::Tail { side, shrink }, Symptom::Tail(trend)) => {
            let is_noisy = span.noise.grows_within(channel, [span.bounds[side]; 2]);
            let cause = match trend {
                Trend::Divergent => Cause::Divergence,
                _ if is_noisy => Cause::Noise,
                _ => Cause::Singularity,
            };
            // The error of a tail that is all but bounded falls nearly as fast as its length.
            let enough =
                (TAIL_SHARE * scope.allowed[channel] / panel.parts[channel].error).powf(1.5);
            let shrink = match trend {
                _ if is_noisy => NOISY_SHRINK,
                Trend::Bounded | Trend::Mild if enough < 1.0 => {
                    shrink.max(enough.min(NOISY_SHRINK))
                }
                _ => shrink,
            };
            let parts = cuts::deepen(span, side, shrink, trend, panel.hole_at(side));
            return parts.map_or(Remedy::Stop(cause), Remedy::Cut);
        }
        (Shape::Across { pole, shrink }, _) => {
            let part = panel.parts[channel];
            let holds_up = part.error > NO_PRINCIPAL_VALUE.0 * part.size
                && part.size > NO_PRINCIPAL_VALUE.1 * scope.sizes[channel];
            let cause = if holds_up {
                Cause::Divergence
            } else {
                Cause::Singularity
            };
            return cuts::towards_pole(span, pole, shrink, scope.length)
                .map_or(Remedy::Stop(cause), Remedy::Cut);
        }
        (_, Symptom::Hole(hole)) if hole.is_final => return Remedy::Stop(Cause::Singularity),
        (_, Symptom::Hole(hole)) => cuts::at_faults(span, &[(hole.x, hole.slack)]),
        (_, Symptom::Stray { x, .. }) if is_zero([x - span.spacing(), x + span.spacing()]) => {
            at_zero()
        }
        _ if !span.can_be_cut() => {
            let is_bounded = span.ends.iter().any(|end| matches!(end, End::Bounded(_)));
            return Remedy::Stop(if is_bounded {
                Cause::Rounding
            } else {
                Cause::Singularity
            });
        }
        (_, Symptom::Stray { x, between }) => cuts::around_stray(span, x, between),
        (Shape::Graded { origin }, _) => cuts::halve_graded(span, origin),
        (_, Symptom::End(side)) => match panel.plateau(span.bounds[side], channel) {
            Some(width) => cuts::around_peak(span, span.bounds[side], width),
            None => cuts::towards_end(span, side, scope.longest_tail, panel.hole_at(side)),
        },
        (Shape::Wave { .. }, Symptom::Fault(between) | Symptom::Fast(between)) => {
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
            Some(factor) if Survey::fits(span) => return survey(factor * radians),
            _ => cuts::shatter(span),
        },
        (_, Symptom::Fault(between)) => match between.map(|t| span.place(t)) {
            bracket if is_zero(bracket) => at_zero(),
            bracket => {
                return Remedy::Ask(Inquiry::Search(
                    diagnosis,
                    Search::new(span, bracket).into(),
                ));
            }
        },
        (_, Symptom::Spread) if span.wait == 0 && Survey::fits(span) => return survey(0.0),
        (_, Symptom::NearEnd(side)) => cuts::halve_towards(span, side),
        (_, Symptom::Smooth(t)) => cuts::halve(span, TOWARDS_HARDEST * t),
        _ => cuts::halve(span, 0.0),
    })
}

/// The remedy that gives a span `factor` times the nodes.
pub fn denser(span: &Span, factor: f64) -> Remedy {
    cuts::denser(span, factor).map_or(Remedy::Stop(Cause::Rounding), Remedy::Cut)
}

impl Inquiry {
    /// The values that it takes next.
    pub fn cost(&self, span: &Span) -> usize {
        match self {
            Self::Look(points) => points.len(),
            Self::Survey(_, survey) => survey.points(span).count(),
            Self::Search(_, search) => search.points().len(),
            Self::Steps(_, steps, _) => steps.points().count(),
            Self::Listen(_, listener) => listener.points().len(),
        }
    }

    pub fn add_points(&self, span: &Span, points: &mut Vec<f64>) {
        match self {
            Self::Look(own) => points.extend(own),
            Self::Survey(_, survey) => points.extend(survey.points(span)),
            Self::Search(_, search) => points.extend(search.points()),
            Self::Steps(_, steps, _) => points.extend(steps.points()),
            Self::Listen(_, listener) => points.extend(listener.points()),
        }
    }

    /// The next step, from the `samples` at those points, which the `panel` keeps.
    pub fn answer(
        self,
        panel: &mut Panel,
        samples: Samples,
        scope: &Scope,
    ) -> Result<Remedy, Error> {
        panel.add(samples)?;
        let span = &mut panel.span;
        Ok(match self {
            Self::Look(_) => Remedy::Judge,
            Self::Listen(diagnosis, listener) => match listener.advance(samples, diagnosis.channel)
            {
                Heard::Open(listener) => Remedy::Ask(Self::Listen(diagnosis, listener)),
                Heard::Noise(measurement) => {
                    span.noise.add(measurement);
                    Remedy::Judge
                }
                Heard::Nothing(distance) => {
                    let is_heard =
                        |end: f64| diagnosis.cancels.is_some_and(|(origin, _)| origin == end);
                    if let Some(side) = span.bounds.into_iter().position(is_heard) {
                        span.heard[side] = distance;
                    }
                    remedy(
                        panel,
                        Diagnosis {
                            cancels: None,
                            ..diagnosis
                        },
                        scope,
                    )?
                }
            },
            // The panel knows what to make of a hole, unless it is one that it would ignore.
            Self::Survey(diagnosis, _)
            | Self::Search(diagnosis, _)
            | Self::Steps(diagnosis, ..)
                if !samples.is_finite() =>
            {
                panel.judge(scope.length)?;
                match panel.examine(diagnosis.channel).0 {
                    hole @ Diagnosis {
                        symptom: Symptom::Hole(_),
                        ..
                    } => cut(panel, hole, scope),
                    _ => Remedy::Cut(cuts::halve(&panel.span, 0.0)),
                }
            }
            Self::Search(diagnosis, search) => {
                let channel = diagnosis.channel;
                match search.advance(span, samples, channel, scope.allowed[channel]) {
                    Progress::Found(x, slack) => Remedy::Cut(cuts::at_faults(span, &[(x, slack)])),
                    Progress::Smooth { x, width } => Remedy::Cut(cuts::around_peak(span, x, width)),
                    Progress::Step(steps, search) => {
                        Remedy::Ask(Self::Steps(diagnosis, steps, Some(search.into())))
                    }
                    Progress::Next(search) => Remedy::Ask(Self::Search(diagnosis, search.into())),
                }
            }
            Self::Steps(diagnosis, steps, search) => {
                match (steps.advance(span, samples, diagnosis.channel), search) {
                    (Err(steps), search) => Remedy::Ask(Self::Steps(diagnosis, steps, search)),
                    (Ok(found), _) if !found.is_empty() => {
                        Remedy::Cut(cuts::at_faults(span, &found))
                    }
                    (Ok(_), Some(search)) => Remedy::Ask(Self::Search(diagnosis, search)),
                    (Ok(_), None) => cut(panel, diagnosis, scope),
                }
            }
            Self::Survey(diagnosis, survey) => {
                let outcome = survey.advance(span, samples, scope);
                after_survey(panel, diagnosis, outcome)
            }
        })
    }
}

fn after_survey(panel: &mut Panel, diagnosis: Diagnosis, outcome: Outcome) -> Remedy {
    let (span, is_wave) = (&panel.span, panel.span.radians() > 0.0);
    let is_louder = |(channel, level): (usize, &Level)| {
        level.size > LOUDER * span.noise.level(channel, level.height)
    };
    match outcome {
        Outcome::Open(survey) => Remedy::Ask(Inquiry::Survey(diagnosis, survey)),
        Outcome::Waves(mut waves) => {
            for wave in &mut waves {
                (wave.wait, wave.failures) = (WAIT, if is_wave { span.failures + 1 } else { 0 });
            }
            for side in [0, 1] {
                let at_end =
                    |wave: &Span| wave.bounds[side] == span.bounds[side] && wave.radians() > 0.0;
                if panel.approach(side, diagnosis.channel) == Approach::Singular
                    && let Some(index) = waves.iter().position(at_end)
                {
                    let parts = cuts::with_plain_end(&waves.swap_remove(index), side);
                    waves.extend(parts);
                }
            }
            Remedy::Cut(waves)
        }
        // Above the noise there may yet be a wave, so the panel is judged again.
        Outcome::Noise(levels) if levels.iter().enumerate().any(is_louder) => {
            panel.span.noise.add(Measurement::Level(levels));
            Remedy::Judge
        }
        Outcome::Noise(_) | Outcome::Nothing if is_wave => Remedy::Cut(cuts::shatter(span)),
        Outcome::Noise(_) | Outcome::Nothing => {
            panel.span.wait = WAIT;
            Remedy::Cut(cuts::halve(&panel.span, 0.0))
        }
    }
}
