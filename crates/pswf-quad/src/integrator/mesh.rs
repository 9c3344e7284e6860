//! The adaptive loop: which panels to refine, and when to stop.
//!
//! Each round refines, all at once, the panels whose errors stand in the way of the goal. Once the
//! estimate meets it, two doubts remain, on which a limited number of values is spent. The samples
//! of a fault may be the skirts of a far taller peak, and samples that are all 0 say nothing.

use pswf_special::Cause;
use pswf_special::internal::out_of_range;

use super::goal::{Goal, Total};
use super::panel::Panel;
use super::queue::Queue;
use super::remedy::{Context, Remedy, denser, remedy};
use super::samples::Sampler;
use super::span::Span;

/// The values that doubts may take in all.
const PATIENCE: usize = 20_000;
/// A fault is followed until it could not hide a peak this narrow, as a share of the interval.
const NARROWEST_PEAK: f64 = 1e-9;
/// However loose the tolerance, doubts last while the error, or such a peak, may be above this share
/// of the integral of |f|.
const MOST_SHARE: f64 = 1e-3;
/// They last too while such a peak may be this many times the allowed error. So one that only just
/// matters is found if it is 1e-6 of the interval wide: the error of a fault has a margin of 40.
const FAINT_PEAK: f64 = 4e4;
/// Where f is 0 at every sample, it gets this many times as many.
const DENSER_IF_ZERO: f64 = 100.0;
/// Averaging out rounding errors may take this many times the values, and noise any number.
const MOST_FOR_ROUNDING: f64 = 16.0;

/// A tail has one node, so it may be only this long if f is to be weighted.
const STRAIGHT: f64 = 1e-20;
/// A guide is resolved to this share of its size. What is left lies just past its band, where the
/// rules still integrate it.
const GUIDE_SHARE: f64 = 1e-9;

/// What a mesh is for.
pub(super) struct Task {
    pub goal: Goal,
    /// The channels in each number: 2 if they are complex.
    pub width: usize,
    /// Noise is averaged out, if that takes no more values than this.
    pub most_for_noise: usize,
    /// No wave that needs more nodes than this is looked for.
    pub most_nodes: f64,
    /// Set where f is to be integrated against other functions afterwards.
    pub weighting: Option<Weighting>,
}

/// Functions against which f will be integrated. The last channel is the fastest of them.
pub(super) struct Weighting {
    /// Their largest size, over their root mean square.
    pub peak: f64,
}

pub(super) struct Mesh {
    pub queue: Queue,
    pub totals: Vec<Total>,
    task: Task,
    /// b - a.
    length: f64,
    /// What is left of [`PATIENCE`].
    patience: usize,
}

impl Mesh {
    /// Refines the spans in a `queue`, which cover this `length`, as far as the `task` needs.
    pub fn new<S: Sampler>(
        f: &mut S,
        queue: Queue,
        length: f64,
        task: Task,
    ) -> Result<Self, S::Error> {
        let mut mesh = Self {
            queue,
            totals: Vec::new(),
            task,
            length,
            patience: PATIENCE,
        };
        mesh.run(f, &[])?;
        while mesh.refine(f)? || mesh.average(f)? || mesh.dispel_doubts(f)? {}
        Ok(mesh)
    }

    fn context<'a>(&self, allowed: &'a [f64]) -> Context<'a> {
        Context {
            allowed,
            length: self.length,
            most_nodes: self.task.most_nodes,
            longest_tail: if self.task.weighting.is_some() {
                STRAIGHT
            } else {
                f64::INFINITY
            },
        }
    }

    /// Does the jobs, and adds up.
    fn run<S: Sampler>(&mut self, f: &mut S, allowed: &[f64]) -> Result<(), S::Error> {
        let context = self.context(allowed);
        self.queue.run(f, &context, self.task.weighting.is_some())?;
        let channels = 0..self.queue.channels.unwrap_or(0);
        self.totals.clear();
        self.totals
            .extend(channels.map(|channel| Total::of(&self.queue.panels, channel)));
        if !self
            .totals
            .iter()
            .all(|total| total.value.is_finite() && total.size.is_finite())
        {
            return Err(out_of_range("the integral of |f|", "inf", "finite").into());
        }
        let own = self.totals.len() - usize::from(self.task.weighting.is_some());
        let (own, guide) = self.totals.split_at_mut(own);
        own.chunks_mut(self.task.width)
            .for_each(|number| self.task.goal.allow(number));
        if let Some(weighting) = &self.task.weighting {
            guide[0].allowed = GUIDE_SHARE * guide[0].size;
            for total in own {
                // A fault counts at the peak of a function, and noise by its mean square.
                (total.open, total.stuck) =
                    (total.open * weighting.peak, total.stuck * weighting.peak);
            }
        }
        Ok(())
    }

    /// What the errors of the open panels should come to, in each channel.
    fn targets(&self) -> Vec<f64> {
        let gain = |channel: usize| match &self.task.weighting {
            Some(weighting) if channel + 1 < self.totals.len() => weighting.peak,
            _ => 1.0,
        };
        let totals = self.totals.iter().enumerate();
        totals
            .map(|(channel, total)| total.target() / gain(channel))
            .collect()
    }

    /// Gives each panel for which `step` has a remedy that remedy. It tells whether there was any.
    fn treat<S: Sampler>(
        &mut self,
        f: &mut S,
        allowed: &[f64],
        mut step: impl FnMut(&Panel, &Context) -> Option<Remedy>,
    ) -> Result<bool, S::Error> {
        let (context, mut any) = (self.context(allowed), false);
        // From the back, since a panel that is refused returns there.
        for index in (0..self.queue.panels.len()).rev() {
            if self.queue.panels[index].stuck.is_none()
                && let Some(remedy) = step(&self.queue.panels[index], &context)
            {
                let panel = self.queue.panels.swap_remove(index);
                self.queue.start(panel, remedy);
                any = true;
            }
        }
        if any {
            self.run(f, allowed)?;
        }
        Ok(any)
    }

    /// Refines all but the panels whose errors, times their `weight`, come to half the `targets`.
    fn bring_within<S: Sampler>(
        &mut self,
        f: &mut S,
        targets: &[f64],
        allowed: &[f64],
        weight: impl Fn(&Panel) -> f64,
    ) -> Result<bool, S::Error> {
        let score = |panel: &Panel| {
            let shares = panel
                .parts
                .iter()
                .zip(targets)
                .map(|(part, target)| part.error / target.max(f64::from_bits(1)));
            weight(panel) * shares.fold(0.0, f64::max)
        };
        let open = self
            .queue
            .panels
            .iter()
            .filter(|panel| panel.stuck.is_none());
        let mut scores: Vec<f64> = open.map(score).collect();
        scores.sort_by(f64::total_cmp);
        let mut sum = 0.0;
        let Some(least) = scores.into_iter().find(|score| {
            sum += score;
            sum > 0.5
        }) else {
            return Ok(false);
        };
        self.treat(f, allowed, |panel, context| {
            (score(panel) >= least).then(|| remedy(panel, context))
        })
    }

    /// One round for the errors that a finer mesh removes.
    fn refine<S: Sampler>(&mut self, f: &mut S) -> Result<bool, S::Error> {
        if self
            .totals
            .iter()
            .all(|total| total.is_met() || total.open <= total.target())
        {
            return Ok(false);
        }
        let targets = self.targets();
        self.bring_within(f, &targets, &targets, |_| 1.0)
    }

    /// One round for the random error, if enough values can bring it down. It falls like their root.
    fn average<S: Sampler>(&mut self, f: &mut S) -> Result<bool, S::Error> {
        let spare = |total: &Total| total.allowed - (total.estimate() - total.scatter());
        let reducible = |(_, total): &(usize, &Total)| !total.is_met() && spare(total) > 0.0;
        let Some((channel, total)) = self.totals.iter().enumerate().find(reducible) else {
            return Ok(false);
        };
        let factor = 2.0 * (total.scatter() / spare(total)).powi(2);
        let evaluations = self.queue.evaluations as f64;
        let most = match total.noise > total.random {
            true => self.task.most_for_noise as f64,
            false => (self.task.most_for_noise as f64).min(MOST_FOR_ROUNDING * evaluations),
        };
        // Panels with less than this have a quarter of the allowed square between them.
        let least = 0.5 * spare(total) / (self.queue.panels.len() as f64).sqrt();
        let is_loud = |panel: &Panel| panel.stuck.is_none() && panel.parts[channel].random > least;
        let loud = self.queue.panels.iter().filter(|panel| is_loud(panel));
        let nodes: f64 = loud.map(|panel| panel.span.cost(usize::MAX)).sum();
        if evaluations + factor * nodes > most.min(self.queue.cap as f64) {
            return Ok(false);
        }
        let allowed: Vec<f64> = self.totals.iter().map(|total| total.allowed).collect();
        self.treat(f, &allowed, |panel, _| {
            is_loud(panel).then(|| denser(&panel.span, factor))
        })
    }

    /// One round for what the estimate may have missed.
    fn dispel_doubts<S: Sampler>(&mut self, f: &mut S) -> Result<bool, S::Error> {
        let is_blank = self.totals.iter().all(|total| total.size == 0.0) && !self.totals.is_empty();
        let is_rough = |panel: &Panel| panel.symptom.is_suspect();
        let is_vague = self
            .totals
            .iter()
            .any(|total| total.open > MOST_SHARE * total.size);
        if self.patience == 0 || !(is_blank || is_vague || self.queue.panels.iter().any(is_rough)) {
            return Ok(false);
        }
        let (cap, before, length) = (self.queue.cap, self.queue.evaluations, self.length);
        self.queue.cap = cap.min(before.saturating_add(self.patience));
        let was_stuck = |panel: &&Panel| panel.stuck == Some(Cause::Evaluations);
        let refused = self.queue.panels.iter().filter(was_stuck).count();
        let mut targets = self.targets();
        let mut shares = Vec::with_capacity(targets.len());
        for (target, total) in targets.iter_mut().zip(&self.totals) {
            *target = target.min(MOST_SHARE * total.size);
            shares.push((MOST_SHARE * total.size).min(FAINT_PEAK * *target));
        }
        let any = if is_blank && self.patience == PATIENCE {
            self.treat(f, &targets, |panel, _| Some(look_closer(&panel.span)))?
        } else {
            let doubt = |panel: &Panel| match is_rough(panel) {
                true => (panel.span.spacing() / length / NARROWEST_PEAK).max(1.0),
                false => 1.0,
            };
            self.bring_within(f, &shares, &targets, doubt)?
        };
        self.queue.cap = cap;
        self.patience = self
            .patience
            .saturating_sub(self.queue.evaluations - before);
        // A panel that only patience has refused may still be refined if it has to be.
        if self.queue.panels.iter().filter(was_stuck).count() > refused {
            self.patience = 0;
            for panel in &mut self.queue.panels {
                panel.stuck = panel.stuck.filter(|&cause| cause != Cause::Evaluations);
            }
            self.run(f, &targets)?;
        }
        Ok(any)
    }
}

/// Denser samples where f seems to be 0. A large interval often stands for the whole line, with all
/// of f near 0, so 0 gets ladders.
fn look_closer(span: &Span) -> Remedy {
    match denser(span, DENSER_IF_ZERO) {
        Remedy::Cut(parts) if span.holds(0.0) => Remedy::Cut(parts[0].broken_at(0.0)),
        remedy => remedy,
    }
}
