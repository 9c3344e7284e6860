//! Runs the remedies of many panels side by side, so that f is called as seldom as can be.

use std::collections::VecDeque;

use pswf_special::Cause;
use pswf_special::internal::out_of_range;

use super::panel::{Panel, Setting};
use super::remedy::{Context, Inquiry, Remedy};
use super::samples::{Sampler, Samples};
use super::span::{Layout, Span};

/// A call of f is for about this many doubles at most: they stay in the cache, and Ctrl-C is soon seen.
const BATCH: usize = 1 << 17;
/// The nodes of a wave, at least and at most. The longest spends 1.5% of them on its ends.
const WAVE_NODES: (usize, usize) = (256, 4096);
/// The panels take about this many bytes at most, besides any terms.
const MOST_BYTES: usize = 1 << 27;
/// What a panel takes, and what it takes more for each channel.
const PANEL_BYTES: (usize, usize) = (320, 56);

enum Job {
    Sample(Span),
    Ask(Box<(Panel, Inquiry)>),
}

/// The panels, and the work that will add to them.
#[derive(Default)]
pub(super) struct Queue {
    /// In no order. With the jobs, they cover the interval.
    pub panels: Vec<Panel>,
    jobs: VecDeque<Job>,
    /// The values of f that were taken.
    pub evaluations: usize,
    /// Those that the jobs may take.
    promised: usize,
    /// Together they may not pass this.
    pub cap: usize,
    /// The doubles that f returns, once that is known.
    pub channels: Option<usize>,
    points: Vec<f64>,
    values: Vec<f64>,
}

impl Queue {
    pub fn new(cap: usize) -> Self {
        Self {
            cap,
            ..Self::default()
        }
    }

    fn wave_nodes(&self) -> usize {
        (16 * BATCH / self.channels.unwrap_or(1).max(1)).clamp(WAVE_NODES.0, WAVE_NODES.1)
    }

    /// At most how many values some `spans` take.
    pub fn cost(&self, spans: &[Span]) -> f64 {
        spans.iter().map(|span| span.cost(self.wave_nodes())).sum()
    }

    fn affords(&self, values: f64, panels: f64) -> bool {
        let bytes = PANEL_BYTES.0 + PANEL_BYTES.1 * self.channels.unwrap_or(1);
        let held = (self.panels.len() + self.jobs.len()) as f64;
        let has_room = held + panels <= (MOST_BYTES / bytes).max(WAVE_NODES.0) as f64;
        has_room && values <= self.cap.saturating_sub(self.evaluations + self.promised) as f64
    }

    /// Plans to sample `spans`, if the cap allows all of them. They share what was `spent` before.
    pub fn add(&mut self, spans: Vec<Span>, mut spent: usize) -> bool {
        let most = self.wave_nodes();
        if !self.affords(
            self.cost(&spans),
            spans.iter().map(|span| span.pieces(most)).sum(),
        ) {
            return false;
        }
        let mut length: f64 = spans.iter().map(Span::length).sum();
        let first = self.jobs.len();
        let mut push = |mut span: Span| {
            if span.has_inside() {
                span.spent = ((spent as f64 * (span.length() / length)) as usize).min(spent);
                (spent, length) = (spent - span.spent, length - span.length());
                self.promised += span.cost(usize::MAX) as usize;
                self.jobs.push_back(Job::Sample(span));
            }
        };
        for span in spans {
            match span.pieces(most) as usize {
                1 => push(span),
                count => span.divided(count, span.radians()).for_each(&mut push),
            }
        }
        if let Some(Job::Sample(span)) = self.jobs.get_mut(first) {
            span.spent += spent;
        }
        true
    }

    /// Starts on a remedy. A panel that cannot have it goes back among the others, with the reason.
    pub fn start(&mut self, mut panel: Panel, remedy: Remedy) {
        let cause = match remedy {
            Remedy::Cut(spans) if !spans.iter().any(Span::has_inside) => Cause::Singularity,
            Remedy::Cut(spans) => match self.add(spans, panel.span.spent) {
                true => return,
                false => Cause::Evaluations,
            },
            Remedy::Ask(inquiry) => {
                let cost = inquiry.cost(&panel.span);
                if self.affords(cost as f64, 0.0) {
                    self.promised += cost;
                    return self.jobs.push_back(Job::Ask(Box::new((panel, inquiry))));
                }
                Cause::Evaluations
            }
            Remedy::Stop(cause) => cause,
        };
        panel.stuck = Some(cause);
        self.panels.push(panel);
    }

    /// Works until no job is left.
    pub fn run<S: Sampler>(
        &mut self,
        f: &mut S,
        context: &Context,
        keeps_terms: bool,
    ) -> Result<(), S::Error> {
        let setting = Setting {
            allowed: context.allowed,
            length: context.length,
            keeps_terms,
        };
        let (mut points, mut values) = (
            std::mem::take(&mut self.points),
            std::mem::take(&mut self.values),
        );
        let mut batch: Vec<(Job, Option<Layout>, usize)> = Vec::new();
        while !self.jobs.is_empty() {
            points.clear();
            values.clear();
            // Until the number of channels is known, a batch is as short as a wave.
            let room = self
                .channels
                .map_or(WAVE_NODES.1, |channels| BATCH / channels.max(1));
            while points.len() <= room
                && let Some(job) = self.jobs.pop_front()
            {
                let before = points.len();
                let layout = match &job {
                    Job::Sample(span) => {
                        points.reserve(span.cost(usize::MAX) as usize);
                        span.lay_out(&mut points)?
                    }
                    Job::Ask(asked) => {
                        asked.1.add_points(&asked.0.span, &mut points);
                        None
                    }
                };
                batch.push((job, layout, points.len() - before));
            }
            f.sample(&points, &mut values)?;
            let channels = *self.channels.get_or_insert(values.len() / points.len());
            if values.len() != channels * points.len() {
                let valid = "as many numbers for each point, in every call";
                let given = format!("{} numbers for {} points", values.len(), points.len());
                return Err(out_of_range("f(x)", given, valid).into());
            }
            let mut rest = Samples::new(&points, &values);
            for (job, layout, count) in batch.drain(..) {
                let samples;
                (samples, rest) = rest.split_at(count);
                self.evaluations += count;
                match job {
                    Job::Sample(span) => {
                        self.promised -= span.cost(usize::MAX) as usize;
                        self.panels
                            .push(Panel::new(span, layout.as_ref(), samples, &setting)?);
                    }
                    Job::Ask(asked) => {
                        let (mut panel, inquiry) = *asked;
                        self.promised -= count;
                        let remedy = inquiry.answer(&mut panel, samples, context)?;
                        self.start(panel, remedy);
                    }
                }
            }
        }
        (self.points, self.values) = (points, values);
        Ok(())
    }
}
