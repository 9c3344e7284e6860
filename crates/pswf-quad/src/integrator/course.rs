//! One integral on its way: a run of the engine on some limits, and what it comes to.

use pswf_roots::{Complex64, Error};
use pswf_special::internal::out_of_range;
use pswf_special::{Cause, Shortfall};

use super::engine::{Blame, Run, Samples, Span, Task, Total, index_of_largest};
use super::integral::{Integral, Stretch};
use super::limits::Limits;
use super::unbounded::Unbounded;
use super::values::Values;
use crate::shared::sum::Scalar;

/// What is asked of an integral.
#[derive(Clone, Copy)]
pub(super) struct Plan {
    pub task: Task,
    /// A guess at the highest angular frequency in f, or 0.
    pub bandlimit: f64,
    /// The share of its full density that the scan of an infinite range has.
    pub density: f64,
}

/// Like the engine, it says which points it wants, and takes their values.
pub(super) struct Course {
    pub run: Run,
    pub plan: Plan,
    /// -1 if b is below a.
    sign: f64,
    bounds: [f64; 2],
    unbounded: Option<Box<Unbounded>>,
}

impl Course {
    pub fn new(plan: Plan) -> Self {
        Self {
            run: Run::new(plan.task),
            plan,
            sign: 1.0,
            bounds: [0.0; 2],
            unbounded: None,
        }
    }

    /// Plans its first look at some `limits`.
    pub fn start(&mut self, limits: &Limits) -> Result<(), Error> {
        limits.check()?;
        self.sign = if limits.b < limits.a { -1.0 } else { 1.0 };
        self.bounds = limits.bounds();
        let [low, high] = self.bounds;
        if low == high {
            return Ok(());
        }
        let is_plain = limits.is_finite() && limits.points.is_empty() && limits.poles.is_empty();
        // A hint that the cap cannot pay for may be wrong.
        for bandlimit in [self.plan.bandlimit, 0.0] {
            if is_plain && self.cover(&mut [Limits::span(low, high, bandlimit)])? {
                return Ok(());
            }
            let (mut spans, hull) = limits.spans(bandlimit)?;
            if !limits.is_finite() {
                self.unbounded = Some(Box::new(Unbounded::new(
                    [low, high],
                    hull,
                    self.plan.density,
                )));
            }
            if self.cover(&mut spans)? {
                return Ok(());
            }
        }
        let (spans, cap) = (limits.spans(0.0)?.0, self.plan.task.cap);
        let least = self.least_values(&spans);
        Err(match self.run.affords(least) {
            false => out_of_range("max_evaluations", cap, format!("at least {least} here")),
            true => out_of_range(
                "points",
                format!("{} points", spans.len() - 1),
                "fewer, or integrated in parts",
            ),
        })
    }

    /// The values of a first look at some `spans`, and at any infinite range beyond them.
    fn least_values(&self, spans: &[Span]) -> f64 {
        let beyond = self.unbounded.as_deref().map_or(0, Unbounded::least_values);
        self.run.cost_of_first_look(spans) + beyond as f64
    }

    /// Gives the run some `spans`, if it can afford them and any infinite range beyond them.
    fn cover(&mut self, spans: &mut [Span]) -> Result<bool, Error> {
        let is_alone = self.unbounded.is_none();
        if !is_alone && !self.run.affords(self.least_values(spans)) {
            return Ok(false);
        }
        self.run.first_look(spans, is_alone)
    }

    /// Has it sample `x` too, once it has been started and before it has taken any value.
    pub fn look_at(&mut self, x: f64) {
        self.run.look_at([x]);
        if let Some(unbounded) = &mut self.unbounded {
            unbounded.look_at(x);
        }
    }

    /// Adds the points that it wants next. It has none once it has finished.
    pub fn wanted(&mut self, points: &mut Vec<f64>) -> Result<(), Error> {
        match &mut self.unbounded {
            Some(unbounded) => unbounded.wanted(&mut self.run, points),
            None => self.run.wanted(points),
        }
    }

    pub fn take(&mut self, samples: Samples) -> Result<(), Error> {
        match &mut self.unbounded {
            Some(unbounded) => unbounded.take(&mut self.run, samples),
            None => self.run.take(samples),
        }
    }

    /// Whether the points that it wants are at all scales of distance, and most of them of no account.
    pub fn is_scanning(&self) -> bool {
        self.unbounded
            .as_ref()
            .is_some_and(|unbounded| unbounded.is_scanning())
    }

    /// Runs to its end, with `f` to give the values at some points.
    pub fn finish<E: From<Error>>(
        &mut self,
        f: &mut impl FnMut(&[f64], &mut Values) -> Result<(), E>,
    ) -> Result<(), E> {
        let (mut points, mut values) = (Vec::new(), Values::default());
        loop {
            points.clear();
            self.wanted(&mut points)?;
            if points.is_empty() {
                return Ok(());
            }
            f(&points, &mut values)?;
            self.take(values.at(&points))?;
        }
    }

    /// The real or the imaginary `part` of an `entry` of the integral.
    pub fn part(&self, entry: usize, part: usize) -> f64 {
        let channel = self.run.form().channels_of(entry).nth(part);
        let total = channel.and_then(|channel| self.run.totals.get(channel));
        total.map_or(0.0, |total| self.sign * total.value + 0.0)
    }

    pub fn number<T: Scalar>(&self, entry: usize) -> T {
        T::from_parts(|part| self.part(entry, part))
    }

    /// The modulus of one `part` of the totals of an `entry`.
    pub fn modulus(&self, entry: usize, part: fn(&Total) -> f64) -> f64 {
        match self.run.totals.is_empty() {
            true => 0.0,
            false => Total::modulus(&self.run.totals, self.run.form(), entry, part),
        }
    }

    /// The entry that is furthest from its goal, and what is to blame, unless all have met it.
    pub fn blame(&self) -> Option<(usize, Blame)> {
        let totals = &self.run.totals;
        if totals.iter().all(Total::is_met) {
            return None;
        }
        let excess = |total: &Total| match total.is_met() {
            true => 0.0,
            false => total.estimate() / total.allowed,
        };
        let channel = index_of_largest(totals.iter().map(excess));
        let mut blame = totals[channel].blame(self.run.panels(), channel);
        let failure = self
            .unbounded
            .as_ref()
            .and_then(|unbounded| unbounded.failure(channel));
        // Where f has died away too slowly, running out of values is only the effect.
        if let (None | Some(Cause::Evaluations), Some((cause, place))) = (blame.cause, failure) {
            (blame.cause, blame.place, blame.is_pole) = (Some(cause), place, false);
        }
        Some((channel % self.run.form().entries(), blame))
    }

    /// What to say of an `entry` that has missed its goal.
    pub fn shortfall(&self, entry: usize, blame: Blame) -> Shortfall {
        let values =
            (0..self.run.form().entries().max(1)).map(|entry| self.number::<Complex64>(entry));
        let mut shortfall = Shortfall::new(
            blame.cause.unwrap_or(Cause::Rounding),
            blame.place,
            values.collect(),
            (
                self.modulus(entry, Total::estimate),
                self.modulus(entry, |total| total.allowed),
            ),
            self.run.evaluations(),
        );
        let is_inside = self.bounds[0] < blame.place.0 && blame.place.0 < self.bounds[1];
        shortfall.advice = match (blame.is_pole, is_inside) {
            (true, _) => ": that is no simple pole, so there is no principal value",
            (false, true) => ". For the principal value across a simple pole, name it in `poles`",
            (false, false) => "",
        };
        shortfall
    }

    /// Its result, which has this `value` of so many `entries`.
    pub fn integral<T>(&self, value: T, entries: usize) -> Integral<T> {
        let entry_estimates: Vec<f64> = (0..entries)
            .map(|entry| self.modulus(entry, Total::estimate))
            .collect();
        let mut stretches: Vec<Stretch> = self.run.spans().map(stretch).collect();
        stretches.sort_unstable_by(|a, b| a.interval.0.total_cmp(&b.interval.0));
        // The values that no panel took went to the look ahead.
        let spent: usize = stretches.iter().map(|stretch| stretch.evaluations).sum();
        if let Some(last) = stretches.last_mut() {
            last.evaluations += self.run.evaluations() - spent;
        }
        Integral {
            value,
            error_estimate: entry_estimates.iter().copied().fold(0.0, f64::max),
            entry_estimates,
            evaluations: self.run.evaluations(),
            stretches,
            shortfall: self
                .blame()
                .map(|(entry, blame)| self.shortfall(entry, blame)),
        }
    }
}

fn stretch(span: &Span) -> Stretch {
    Stretch {
        interval: span.bounds.into(),
        evaluations: span.spent,
        bandlimit: (span.bandlimit > 0.0).then_some(span.bandlimit),
    }
}
