//! Runs the remedies of many panels side by side, so that f is called as seldom as can be.

use std::collections::VecDeque;
use std::rc::Rc;

use pswf_roots::Error;
use pswf_special::Cause;
use pswf_special::internal::check_room;

use super::panel::Panel;
use super::record::Record;
use super::remedy::{Inquiry, Remedy};
use super::rule::Rule;
use super::samples::{Form, Samples};
use super::span::{Look, Span};
use super::survey::Scope;

/// A call of f is for about this many doubles at most: they stay in the cache, and Ctrl-C is soon seen.
const BATCH: usize = 1 << 17;
/// The nodes of a wave, at least and at most. The longest spends 1.5% of them on its ends.
const WAVE_NODES: (usize, usize) = (256, 4096);
/// The panels take about this many bytes at most, and their samples as many again.
pub const MOST_BYTES: usize = 1 << 27;
/// Beyond this many bytes of samples, a panel that has passed drops its own.
const KEPT_BYTES: usize = 1 << 22;
/// A panel has passed if it has no stray, and has used this much of its share of the allowed error.
const PASSED: f64 = 1e-3;
/// What a panel takes, and what it takes more for each channel.
const PANEL_BYTES: (usize, usize) = (size_of::<Panel>() + 32, 48);
/// From this many channels on, the small vectors of a round are large enough to ask the system about.
const WIDE: usize = 256;

enum Work {
    /// A span, the samples that it inherits, and the rule of its wave once it is laid out.
    Sample(Span, Record, Option<Rc<Rule>>),
    Ask(Box<(Panel, Inquiry)>),
}

struct Job {
    work: Work,
    /// The values that it may take, and those that it has asked for.
    promised: usize,
    asked: usize,
}

/// A part of the range that has its own scale of length.
pub struct Zone {
    pub length: f64,
    /// If it spans many scales of distance from a point, its gaps are measured in the logarithm of that.
    pub origin: Option<f64>,
    /// Whether its panels keep their samples, whatever they take.
    pub keeps_samples: bool,
}

/// The error that is allowed, and what else a remedy needs to know of the whole.
#[derive(Default)]
pub struct Context {
    pub zones: Vec<Zone>,
    /// For each channel, as in [`Scope`]. They are empty at first.
    pub allowed: Vec<f64>,
    pub sizes: Vec<f64>,
    pub peaks: Vec<f64>,
    pub most_nodes: f64,
    pub longest_tail: f64,
}

impl Context {
    pub fn zone(&self, span: &Span) -> &Zone {
        &self.zones[span.zone as usize]
    }

    pub fn scope(&self, span: &Span) -> Scope<'_> {
        Scope {
            most_nodes: self.most_nodes,
            length: self.zone(span).length,
            allowed: &self.allowed,
            sizes: &self.sizes,
            peaks: &self.peaks,
            longest_tail: self.longest_tail,
        }
    }
}

/// The panels, and the work that will add to them.
#[derive(Default)]
pub struct Queue {
    /// In no order. With the jobs, they cover the range.
    pub panels: Vec<Panel>,
    jobs: VecDeque<Job>,
    /// The values of f that were taken.
    pub evaluations: usize,
    /// Those that the jobs may take.
    pub promised: usize,
    /// Together they may not pass this.
    pub cap: usize,
    /// What f returns, once that is known.
    pub form: Option<Form>,
    /// The samples that the panels hold.
    pub bytes: usize,
}

impl Queue {
    pub fn is_idle(&self) -> bool {
        self.jobs.is_empty()
    }

    fn channels(&self) -> usize {
        self.form.map_or(1, |form| form.channels.max(1))
    }

    fn wave_nodes(&self) -> usize {
        (16 * BATCH / self.channels()).clamp(WAVE_NODES.0, WAVE_NODES.1)
    }

    /// At most how many values some `spans` take.
    pub fn cost(&self, spans: &[Span]) -> f64 {
        spans.iter().map(|span| span.cost(self.wave_nodes())).sum()
    }

    /// About how much memory it takes.
    pub fn held(&self) -> usize {
        let each = PANEL_BYTES.0 + PANEL_BYTES.1 * self.channels();
        self.bytes + each * (self.panels.len() + self.jobs.len())
    }

    pub fn affords(&self, values: f64, panels: f64) -> bool {
        let most = MOST_BYTES / (PANEL_BYTES.0 + PANEL_BYTES.1 * self.channels());
        let count = (self.panels.len() + self.jobs.len()) as f64 + panels;
        let has_room = panels == 0.0 || count <= most.max(WAVE_NODES.0) as f64;
        has_room && values <= self.cap.saturating_sub(self.evaluations + self.promised) as f64
    }

    fn push(&mut self, work: Work, promised: usize) {
        self.promised += promised;
        self.jobs.push_back(Job {
            work,
            promised,
            asked: 0,
        });
    }

    /// Whether the cap and the memory allow for some `spans`.
    pub fn has_room_for(&self, spans: &[Span]) -> bool {
        let most = self.wave_nodes();
        self.affords(
            self.cost(spans),
            spans.iter().map(|span| span.pieces(most)).sum(),
        )
    }

    /// Plans to sample `spans`. They share the `known` samples, which are in order, and what was `spent`.
    pub fn add(&mut self, spans: &[Span], known: Samples, mut spent: usize) -> Result<(), Error> {
        let (most, first) = (self.wave_nodes(), self.jobs.len());
        let mut length: f64 = spans.iter().map(Span::length).sum();
        let mut push = |mut span: Span| {
            if span.has_inside() {
                span.spent = ((spent as f64 * (span.length() / length)) as usize).min(spent);
                (spent, length) = (spent - span.spent, length - span.length());
                let (cost, known) = (span.cost(usize::MAX), Record::of(span.select(known))?);
                self.push(Work::Sample(span, known, None), cost as usize);
            }
            Ok::<(), Error>(())
        };
        for span in spans {
            match span.pieces(most) as usize {
                1 => push(span.clone())?,
                count => {
                    for (from, to) in span.divided(count) {
                        let mut piece = span.alike(from, to);
                        if span.look == Look::Zero && piece.holds(0.0) {
                            piece.look = Look::Zero;
                        }
                        push(piece)?;
                    }
                }
            }
        }
        if let Some(Work::Sample(span, ..)) = self.jobs.get_mut(first).map(|job| &mut job.work) {
            span.spent += spent;
        }
        Ok(())
    }

    /// Makes a panel of a plain `span` whose `samples` were taken outside the queue.
    pub fn adopt(&mut self, span: Span, samples: Samples, context: &Context) -> Result<(), Error> {
        let asked = samples.len();
        self.jobs.push_back(Job {
            work: Work::Sample(span, Record::default(), None),
            promised: 0,
            asked,
        });
        self.take(samples, context)
    }

    /// Takes a panel out from among the others.
    pub fn remove(&mut self, index: usize) -> Panel {
        self.bytes -= self.panels[index].bytes();
        self.panels.swap_remove(index)
    }

    /// Puts a panel among the others.
    fn keep(&mut self, mut panel: Panel, context: &Context) {
        let zone = context.zone(&panel.span);
        if self.bytes > KEPT_BYTES && !zone.keeps_samples {
            let share = PASSED * panel.span.length() / zone.length;
            let allowed = |channel: usize| context.allowed.get(channel).unwrap_or(&0.0);
            let mut parts = panel.parts.iter().enumerate();
            if !panel.has_strays && parts.all(|(i, part)| part.error <= share * allowed(i)) {
                panel.drop_samples();
            } else if self.bytes > MOST_BYTES {
                panel.drop_samples();
                panel.stuck = panel.stuck.or(Some(Cause::Evaluations));
            }
        }

        self.bytes += panel.bytes();
        self.panels.push(panel);
    }

    /// Starts on a remedy. A panel that cannot have it goes back among the others, with the reason.
    pub fn start(
        &mut self,
        mut panel: Panel,
        remedy: Remedy,
        context: &Context,
    ) -> Result<(), Error> {
        let stuck = match remedy {
            Remedy::Cut(spans) if !spans.iter().any(Span::has_inside) => Some(Cause::Singularity),
            Remedy::Cut(spans) if self.has_room_for(&spans) => {
                return self.add(&spans, panel.sorted()?.samples(), panel.span.spent);
            }
            Remedy::Ask(inquiry) => {
                let cost = inquiry.cost(&panel.span);
                if self.affords(cost as f64, 0.0) {
                    self.push(Work::Ask(Box::new((panel, inquiry))), cost);
                    return Ok(());
                }
                Some(Cause::Evaluations)
            }
            Remedy::Cut(_) => Some(Cause::Evaluations),
            Remedy::Judge => panel.stuck,
            Remedy::Stop(cause) => Some(cause),
        };
        // An inquiry may have given it witnesses that it has not answered yet.
        if panel.has_samples() {
            panel.judge(context.zone(&panel.span).length)?;
        }
        panel.stuck = stuck;
        self.keep(panel, context);
        Ok(())
    }

    /// Adds the points of the next jobs.
    pub fn lay_out(&mut self, points: &mut Vec<f64>) -> Result<(), Error> {
        // Until the number of channels is known, a batch is as short as a wave.
        let room = self.form.map_or(WAVE_NODES.1, |_| BATCH / self.channels());
        let start = points.len();
        points.reserve(self.promised.min(room));
        for job in &mut self.jobs {
            let before = points.len();
            if before - start > room {
                break;
            }
            match &mut job.work {
                Work::Sample(span, known, wave) => {
                    *wave = span.lay_out(known.samples().points, points)?
                }
                Work::Ask(asked) => asked.1.add_points(&asked.0.span, points),
            }
            job.asked = points.len() - before;
        }
        Ok(())
    }

    /// Takes the samples at those points.
    pub fn take(&mut self, mut rest: Samples, context: &Context) -> Result<(), Error> {
        if rest.form.channels >= WIDE {
            check_room(PANEL_BYTES.0 * rest.form.channels)?;
        }
        while rest.len() > 0
            && let Some(job) = self.jobs.pop_front()
        {
            let samples;
            (samples, rest) = rest.split_at(job.asked);
            (self.evaluations, self.promised) =
                (self.evaluations + job.asked, self.promised - job.promised);
            match job.work {
                Work::Sample(span, known, wave) => {
                    let length = context.zone(&span).length;
                    self.keep(
                        Panel::new(span, wave, samples, known.samples(), length)?,
                        context,
                    );
                }
                Work::Ask(asked) => {
                    let (mut panel, inquiry) = *asked;
                    let scope = context.scope(&panel.span);
                    let remedy = inquiry.answer(&mut panel, samples, &scope)?;
                    self.start(panel, remedy, context)?;
                }
            }
        }
        Ok(())
    }

    /// Takes on a `form` with more channels, in which f has been 0 so far.
    pub fn widen(&mut self, form: Form) -> Result<(), Error> {
        for job in &mut self.jobs {
            match &mut job.work {
                Work::Sample(_, known, _) => known.widen(form)?,
                Work::Ask(asked) => asked.0.widen(form)?,
            }
        }
        self.panels
            .iter_mut()
            .try_for_each(|panel| panel.widen(form))?;
        (self.form, self.bytes) = (Some(form), self.panels.iter().map(Panel::bytes).sum());
        Ok(())
    }
}
