//! The adaptive loop, turned inside out: which panels to refine, and when to stop.
//!
//! Each round refines, all at once, the panels whose errors stand in the way of the goal. Once the
//! estimate meets it, noise is averaged out, doubts are followed, and the run looks where no sample is.

use pswf_roots::Error;
use pswf_special::internal::{out_of_range, reserved};

use super::goal::{Goal, Total};
use super::panel::Panel;
use super::queue::{Context, MOST_BYTES, Queue, Zone};
use super::remedy::{Inquiry, Remedy, denser, remedy};
use super::samples::{Form, Samples, index_of_largest};
use super::span::{Shape, Span};
use super::symptom::Symptom;
use super::{doubt, glance, look};

/// The values that doubts may take in all.
const PATIENCE: usize = 20_000;
/// Roughness at an end is followed until it could not hide a peak this narrow, as a share of the zone.
const NARROWEST_PEAK: f64 = 1e-9;
/// However loose the tolerance, doubts last while the error, or such a peak, may be above this share
/// of the integral of |f|.
const MOST_SHARE: f64 = 1e-3;
/// They last too while such a peak may be this many times the allowed error. So one that only just
/// matters is found if it is 1e-6 of the zone wide: the error of a fault has a margin of 40.
const FAINT_PEAK: f64 = 4e4;
/// The scatter of a wave or of noise is below this many times its mean size.
const PEAKED: f64 = 3.0;
/// Averaging out rounding errors may take this many times the values, and noise any number.
const MOST_FOR_ROUNDING: f64 = 16.0;
/// A tail has one node, so it may be only this long if f is to be weighted.
const STRAIGHT: f64 = 1e-20;
/// A guide is resolved to this share of its size. What is left lies just past its band, where the
/// rules still integrate it.
const GUIDE_SHARE: f64 = 1e-9;

/// What a run is for.
#[derive(Clone, Copy)]
pub struct Task {
    pub goal: Goal,
    /// The most values that it may take.
    pub cap: usize,
    /// Noise is averaged out, if that takes no more values than this.
    pub most_for_noise: usize,
    /// No wave that needs more nodes than this is looked for.
    pub most_nodes: f64,
    /// The rounds in which it looks on, while an entry is 0 at every sample.
    pub blind_rounds: usize,
    /// Set where f is to be integrated against other functions afterwards: their largest size, over their
    /// root mean square. The last channel is then the fastest of them, the *guide*.
    pub weighting: Option<f64>,
}

impl Task {
    pub const BLIND_ROUNDS: usize = look::BLIND_ROUNDS.len();
}

pub struct Run {
    queue: Queue,
    context: Context,
    task: Task,
    /// For each channel, as of the last whole round.
    pub totals: Vec<Total>,
    /// For each channel, the integral outside the panels and its error, if a driver knows of any.
    beyond: Vec<(f64, f64)>,
    /// Points that are still to be sampled.
    leads: Vec<f64>,
    /// The values that doubts have taken, and the count at which the round for some began.
    doubted: (usize, Option<usize>),
    blind_rounds: usize,
    is_finished: bool,
    /// A lone plain span, while it is being glanced at and once that has settled it.
    glance: Option<Span>,
}

impl Run {
    pub fn new(task: Task) -> Self {
        let mut queue = Queue::default();
        queue.cap = task.cap;
        Self {
            queue,
            context: Context::default(),
            task,
            totals: Vec::new(),
            beyond: Vec::new(),
            leads: Vec::new(),
            doubted: (0, None),
            blind_rounds: 0,
            is_finished: false,
            glance: None,
        }
    }

    pub fn panels(&self) -> &[Panel] {
        &self.queue.panels
    }

    pub fn form(&self) -> Form {
        self.queue.form.unwrap_or_default()
    }

    pub fn evaluations(&self) -> usize {
        self.queue.evaluations
    }

    /// The spans that cover its range.
    pub fn spans(&self) -> impl Iterator<Item = &Span> {
        self.glance
            .iter()
            .chain(self.queue.panels.iter().map(|panel| &panel.span))
    }

    /// The values that it has taken, or has planned to.
    pub fn committed(&self) -> usize {
        self.queue.evaluations + self.queue.promised
    }

    /// Lets it commit to `more` values, within the cap of its task.
    pub fn allow(&mut self, more: usize) {
        self.queue.cap = self.committed().saturating_add(more).min(self.task.cap);
    }

    /// Whether the cap has room for this many more `values`.
    pub fn affords(&self, values: f64) -> bool {
        self.queue.affords(values, 0.0)
    }

    /// Counts `values` that a driver has taken.
    pub fn spend(&mut self, values: usize) {
        self.queue.evaluations += values;
    }

    pub fn blind_rounds(&self) -> usize {
        self.task.blind_rounds
    }

    /// Whether it wants no more, until it is given more range or another value beyond it.
    pub fn is_finished(&self) -> bool {
        self.is_finished
    }

    /// Sets the integral outside the panels and its error, for each channel. It tells whether they are new.
    /// A run with any such range cannot look on by itself.
    pub fn set_beyond(&mut self, beyond: Vec<(f64, f64)>) -> bool {
        let is_new = beyond != self.beyond;
        (self.beyond, self.is_finished) = (beyond, self.is_finished && !is_new);
        is_new
    }

    /// About how much memory it takes, and whether that is all that it may.
    pub fn held(&self) -> (usize, bool) {
        (self.queue.held(), self.queue.bytes > MOST_BYTES)
    }

    /// At most how many values a first look at some `spans` needs.
    pub fn cost_of_first_look(&self, spans: &[Span]) -> f64 {
        let mut spans = spans.to_vec();
        look::first(&mut spans, &Queue::default());
        self.queue.cost(&spans)
    }

    /// Plans a first look at some `spans`, if there is room for it. No more range will follow if it `is_alone`.
    pub fn first_look(&mut self, spans: &mut [Span], is_alone: bool) -> Result<bool, Error> {
        look::first(spans, &self.queue);
        if let [span] = spans
            && span.shape == Shape::Plain
            && is_alone
            && !look::is_very_long(span)
            && self.affords(span.cost(0))
        {
            (self.queue.promised, self.glance) = (span.cost(0) as usize, Some(span.clone()));
            return Ok(true);
        }
        let is_covered = self
            .cover(spans, Samples::default(), None, false)?
            .is_some();
        for span in spans
            .iter()
            .filter(|span| is_covered && look::is_very_long(span))
        {
            self.look_at(look::deeper_rungs(span));
        }
        Ok(is_covered)
    }

    /// Adds a [`Zone`] that is covered by some `spans`, if there is room for them, and gives its index.
    /// They must pass through the `known` samples, which are in order.
    pub fn cover(
        &mut self,
        spans: &mut [Span],
        known: Samples,
        origin: Option<f64>,
        keeps_samples: bool,
    ) -> Result<Option<u32>, Error> {
        let zone = self.context.zones.len() as u32;
        spans.iter_mut().for_each(|span| span.zone = zone);
        if !self.queue.has_room_for(spans) {
            return Ok(None);
        }
        let length = spans.iter().map(Span::length).sum();
        self.context.zones.push(Zone {
            length,
            origin,
            keeps_samples,
        });
        self.is_finished = false;
        self.queue.add(spans, known, 0)?;
        Ok(Some(zone))
    }

    /// Has it sample some points too, once it has had its first look.
    pub fn look_at(&mut self, points: impl IntoIterator<Item = f64>) {
        self.leads.extend(points);
    }

    /// Adds the points that it wants next. It has none once it has finished.
    pub fn wanted(&mut self, points: &mut Vec<f64>) -> Result<(), Error> {
        if let Some(span) = &self.glance {
            if !self.is_finished {
                points.reserve(self.queue.promised);
                span.lay_out(&[], points)?;
            }
            return Ok(());
        }
        while self.queue.is_idle() {
            self.is_finished = !self.plan()?;
            if self.is_finished {
                return Ok(());
            }
        }
        self.queue.lay_out(points)
    }

    /// Takes the values at those points. Real values may be followed by complex ones.
    pub fn take(&mut self, samples: Samples) -> Result<(), Error> {
        self.expect(samples.form)?;
        if let Some(mut span) = self.glance.take() {
            self.queue.promised = 0;
            if self.settles(&span, samples)? {
                (span.spent, self.queue.evaluations) = (samples.len(), samples.len());
                (self.glance, self.is_finished) = (Some(span), true);
                return Ok(());
            }
            self.context.zones.push(Zone {
                length: span.length(),
                origin: None,
                keeps_samples: false,
            });
            return self.queue.adopt(span, samples, &self.context);
        }
        self.queue.take(samples, &self.context)
    }

    /// Whether a glance at the `samples` of a `span` leaves nothing to do.
    fn settles(&mut self, span: &Span, samples: Samples) -> Result<bool, Error> {
        self.totals = reserved(samples.form.channels)?;
        glance::judge(span, samples, &mut self.totals);
        if self.totals.len() < samples.form.channels || !self.leads.is_empty() {
            return Ok(false);
        }
        self.task.goal.allow(&mut self.totals, samples.form);
        let is_sure = |total: &Total| {
            total.is_met() && total.open < MOST_SHARE * total.size && total.size.is_finite()
        };
        Ok(self.totals.iter().all(is_sure))
    }

    /// Makes ready for values of this `form`.
    pub fn expect(&mut self, form: Form) -> Result<(), Error> {
        let known = *self.queue.form.get_or_insert(form);
        if form.entries() != known.entries() || form.channels < known.channels {
            let given = format!("{} numbers", form.entries());
            let valid = "as many numbers for each point, in every call";
            return Err(out_of_range("f(x)", given, valid));
        }
        if form != known {
            self.queue.widen(form)?;
            let Context {
                allowed,
                sizes,
                peaks,
                ..
            } = &mut self.context;
            [allowed, sizes, peaks]
                .into_iter()
                .for_each(|real| real.extend_from_within(..));
            self.totals.resize(form.channels, Total::default());
        }
        Ok(())
    }

    /// Starts the next round. It tells whether there is one.
    fn plan(&mut self) -> Result<bool, Error> {
        if let Some(start) = self.doubted.1.take() {
            self.doubted.0 += self.queue.evaluations - start;
        }
        self.add_up()?;
        let leads = std::mem::take(&mut self.leads);
        Ok(self.look(leads)?
            || self.refine()?
            || self.average()?
            || self.follow_doubts()?
            || self.look_on()?
            || self.look(look::gaps(&self.queue.panels, &self.context.zones))?)
    }

    fn add_up(&mut self) -> Result<(), Error> {
        let mut form = self.form();
        if self.totals.is_empty() {
            self.totals = reserved(form.channels)?;
        }
        self.totals.clear();
        let totals = (0..form.channels).map(|channel| Total::of(&self.queue.panels, channel));
        self.totals.extend(totals);
        for (total, (value, error)) in self.totals.iter_mut().zip(&self.beyond) {
            (total.value, total.given) = (total.value + value, total.given + error);
        }
        let is_finite = |total: &Total| total.value.is_finite() && total.size.is_finite();
        if !self.totals.iter().all(is_finite) {
            return Err(out_of_range("the integral of |f|", "inf", "finite"));
        }
        if let (Some(peak), Some((guide, own))) =
            (self.task.weighting, self.totals.split_last_mut())
        {
            guide.allowed = GUIDE_SHARE * guide.size;
            // A fault counts at the peak of a function, and noise by its mean square.
            own.iter_mut().for_each(|total| {
                (total.open, total.stuck) = (total.open * peak, total.stuck * peak)
            });
            (form.channels, form.is_complex) = (own.len(), own.len() == 2);
        }
        self.task.goal.allow(&mut self.totals, form);
        Ok(())
    }

    /// Tells the remedies what the errors of the open panels should come to, and of the rest of the whole.
    fn brief(&mut self, most_nodes: f64) {
        let (context, own) = (&mut self.context, self.totals.len() - 1);
        let gain = |channel: usize| self.task.weighting.filter(|_| channel < own).unwrap_or(1.0);
        let refill = |values: &mut Vec<f64>, value: &dyn Fn(usize, &Total) -> f64| {
            values.clear();
            values.extend(
                self.totals
                    .iter()
                    .enumerate()
                    .map(|(channel, total)| value(channel, total)),
            );
        };
        refill(&mut context.allowed, &|channel, total| {
            total.target() / gain(channel)
        });
        refill(&mut context.sizes, &|_, total| total.size);
        refill(&mut context.peaks, &|_, total| total.peak);
        context.most_nodes = most_nodes;
        context.longest_tail = self.task.weighting.map_or(f64::INFINITY, |_| STRAIGHT);
    }

    /// Gives each open panel for which `step` has a remedy that remedy. It tells whether there was any.
    fn treat(
        &mut self,
        mut step: impl FnMut(usize, &mut Panel, &Context) -> Result<Option<Remedy>, Error>,
    ) -> Result<bool, Error> {
        let mut any = false;
        // From the back, since a panel that is refused returns there.
        for index in (0..self.queue.panels.len()).rev() {
            let panel = &mut self.queue.panels[index];
            if panel.stuck.is_none()
                && let Some(remedy) = step(index, panel, &self.context)?
            {
                let panel = self.queue.remove(index);
                self.queue.start(panel, remedy, &self.context)?;
                any = true;
            }
        }
        Ok(any)
    }

    /// Refines all but the panels whose errors, times their `weight`, come to half the `targets`.
    fn bring_within(
        &mut self,
        targets: &[f64],
        weight: impl Fn(&Panel, usize, &Context) -> f64,
    ) -> Result<bool, Error> {
        let score = |panel: &Panel| {
            let share = |channel: usize| {
                panel.parts[channel].error / targets[channel].max(f64::from_bits(1))
            };
            let worst = index_of_largest((0..targets.len()).map(share));
            match panel.stuck.is_none() && share(worst) > 0.0 {
                true => (share(worst) * weight(panel, worst, &self.context), worst),
                false => (0.0, worst),
            }
        };
        let scores: Vec<(f64, usize)> = self.queue.panels.iter().map(score).collect();
        let mut sorted: Vec<f64> = scores.iter().map(|score| score.0).collect();
        sorted.sort_unstable_by(f64::total_cmp);
        let mut sum = 0.0;
        let Some(least) = sorted.into_iter().find(|score| {
            sum += score;
            sum > 0.5
        }) else {
            return Ok(false);
        };
        self.treat(|index, panel, context| match scores[index] {
            (score, _) if score < least => Ok(None),
            _ if !panel.has_samples() => Ok(Some(denser(&panel.span, 2.0))),
            (_, channel) => {
                remedy(panel, panel.examine(channel).0, &context.scope(&panel.span)).map(Some)
            }
        })
    }

    /// One round for the errors that a finer mesh removes.
    fn refine(&mut self) -> Result<bool, Error> {
        if self
            .totals
            .iter()
            .all(|total| total.is_met() || total.open <= total.target())
        {
            return Ok(false);
        }
        self.brief(self.task.most_nodes);
        self.bring_within(&self.context.allowed.clone(), |_, _, _| 1.0)
    }

    /// One round for the random error, if enough values can bring it down. It falls like their root.
    fn average(&mut self) -> Result<bool, Error> {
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
        // Denser nodes only come closer to a point towards which the noise grows.
        let is_loud = |panel: &Panel| {
            let grows = panel.span.noise.grows_within(channel, panel.span.bounds);
            panel.stuck.is_none() && panel.parts[channel].random > least && !grows
        };
        let loud = self.queue.panels.iter().filter(|panel| is_loud(panel));
        let nodes: f64 = loud.map(|panel| panel.span.cost(usize::MAX)).sum();
        if evaluations + factor * nodes > most.min(self.queue.cap as f64) {
            return Ok(false);
        }
        self.treat(|_, panel, _| Ok(is_loud(panel).then(|| denser(&panel.span, factor))))
    }

    /// One round for what the estimate may have missed.
    fn follow_doubts(&mut self) -> Result<bool, Error> {
        let is_sure =
            |panel: &Panel| panel.is_smooth || panel.parts.iter().all(|part| part.error == 0.0);
        let is_close = |total: &Total| total.open <= 0.5 * MOST_SHARE * total.size;
        if self.doubted.0 >= PATIENCE
            || (self.totals.iter().all(is_close) && self.queue.panels.iter().all(is_sure))
        {
            return Ok(false);
        }
        self.doubted.1 = Some(self.queue.evaluations);
        self.brief(self.task.most_nodes.min(PATIENCE as f64));
        let mut shares = Vec::with_capacity(self.totals.len());
        for (target, total) in self.context.allowed.iter_mut().zip(&self.totals) {
            *target = target.min(MOST_SHARE * total.size);
            shares.push((MOST_SHARE * total.size).min(FAINT_PEAK * *target));
        }
        let any = self.treat(|_, panel, context| {
            if std::mem::replace(&mut panel.is_cleared, true) {
                return Ok(None);
            }
            let scope = context.scope(&panel.span);
            let doubt = doubt::find(panel, scope.sizes, scope.length)?;
            doubt.map(|doubt| remedy(panel, doubt, &scope)).transpose()
        })?;
        let weight = |panel: &Panel, channel: usize, context: &Context| {
            let most =
                (panel.span.spacing() / context.zone(&panel.span).length / NARROWEST_PEAK).max(1.0);
            let matters = most * panel.parts[channel].error > MOST_SHARE * shares[channel];
            let has_rule = !matches!(panel.span.shape, Shape::Tail { .. }) && panel.has_samples();
            let Some((diagnosis, Some(evidence))) =
                (matters && has_rule && !panel.is_smooth).then(|| panel.examine(channel))
            else {
                return 1.0;
            };
            match diagnosis.symptom {
                Symptom::End(_) | Symptom::NearEnd(_) => most,
                // Roughness all over is no skirt, unless a few samples stand far above the rest.
                Symptom::Spread if evidence.scatter < PEAKED * evidence.part.size => 0.0,
                _ => 1.0,
            }
        };
        Ok(any || self.bring_within(&shares, weight)?)
    }

    /// One round for an entry that is 0 at every sample.
    fn look_on(&mut self) -> Result<bool, Error> {
        let form = self.form();
        let size = |entry: usize| Total::modulus(&self.totals, form, entry, |total| total.size);
        let own = form.entries() - usize::from(self.task.weighting.is_some());
        let is_blank = match self.task.weighting {
            Some(_) => (0..own).all(|part| size(part) == 0.0),
            None => (0..own).any(|entry| size(entry) == 0.0),
        };
        if !is_blank || !self.beyond.is_empty() || self.blind_rounds >= self.task.blind_rounds {
            return Ok(false);
        }
        let hull = |[a, b]: [f64; 2], panel: &Panel| {
            [a.min(panel.span.bounds[0]), b.max(panel.span.bounds[1])]
        };
        let bounds = self
            .queue
            .panels
            .iter()
            .fold([f64::INFINITY, f64::NEG_INFINITY], hull);
        self.blind_rounds += 1;
        self.look(look::blind(bounds, self.blind_rounds - 1))
    }

    /// One round that gives the panels some `points` as witnesses, as far as the cap allows.
    fn look(&mut self, mut points: Vec<f64>) -> Result<bool, Error> {
        if points.is_empty() {
            return Ok(false);
        }
        points.sort_unstable_by(f64::total_cmp);
        for index in (0..self.queue.panels.len()).rev() {
            let panel = &self.queue.panels[index];
            let [from, to] = panel.span.bounds;
            let own = &points
                [points.partition_point(|&x| x <= from)..points.partition_point(|&x| x < to)];
            let is_pole =
                |x: f64| matches!(panel.span.shape, Shape::Across { pole, .. } if x == pole);
            let own: Vec<f64> = own.iter().copied().filter(|&x| !is_pole(x)).collect();
            if own.is_empty() || !self.queue.affords(own.len() as f64, 0.0) {
                continue;
            }
            let remedy = match panel.has_samples() {
                true => Remedy::Ask(Inquiry::Look(own)),
                false if panel.stuck.is_none() => denser(&panel.span, 2.0),
                false => continue,
            };
            let panel = self.queue.remove(index);
            self.queue.start(panel, remedy, &self.context)?;
        }
        Ok(!self.queue.is_idle())
    }
}
