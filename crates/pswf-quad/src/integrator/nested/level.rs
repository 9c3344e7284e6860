//! The integrals over one variable, whose values are those of the next level, or of f.
//!
//! An inner integral comes with its error, which is noise of a known size to the outer run. It is added
//! with the outer weights, and only the total is judged. It comes with its integral of |f| too, so the
//! default tolerance is a share of that over the whole region.

use pswf_roots::{Complex64, Error};
use pswf_special::internal::out_of_range;
use pswf_special::{Cause, Shortfall};

use super::super::course::{Course, Plan};
use super::super::each::{Batch, drive};
use super::super::engine::{Form, Goal, LEAST_VALUES, Total};
use super::super::integral::Integral;
use super::super::limits::Limits;
use super::super::values::Values;
use super::leads::{self, Lead};

/// The inner integrals may use this share of the error that the outer one is allowed.
const INNER_SHARE: f64 = 0.125;
/// They may always be off by this share of their integrals of |f|, which is near what doubles can give.
const LEAST_SHARE: f64 = 2e-14;
/// Far out on an infinite range, an inner integral may be hopeless and of no account. So while that is
/// scanned, each may take only this many values.
const MOST_FOR_SCAN: usize = 20_000;
/// A ridge is followed down to this share of the largest inner integral.
const FAINT: f64 = 1e-16;
/// A run keeps this many of the failures inside it: those with the largest errors.
const MOST_FAILURES: usize = 64;

/// What all the variables share.
#[expect(clippy::type_complexity, reason = "each is named only here")]
pub struct Whole<'a, E> {
    pub f: &'a mut dyn FnMut(&[&[f64]], &mut Values) -> Result<(), E>,
    pub limits: &'a mut dyn FnMut(&[&[f64]], &mut Vec<Limits>) -> Result<(), E>,
    pub plan: Plan,
    pub variables: usize,
    /// The points that were taken of each variable. Those of the last are the values of f.
    pub taken: Vec<usize>,
    /// The values of f that the innermost runs have taken or planned.
    pub promised: usize,
    pub is_complex: bool,
}

/// What an integral is to start with.
#[derive(Clone, Default)]
pub struct Start {
    goal: Goal,
    leads: Vec<Lead>,
    /// Whether its neighbours have found f to be other than 0.
    has_neighbours: bool,
    /// Whether it is for the scan of an infinite range outside it.
    is_for_scan: bool,
    /// Whether it was 0 at every sample, next to one that found something narrow.
    is_second_try: bool,
}

impl Start {
    /// That of the outermost integral.
    pub fn outermost(goal: Goal) -> Self {
        Self {
            goal,
            ..Self::default()
        }
    }
}

/// What an integral has come to.
#[derive(Clone, Default)]
pub struct Outcome {
    pub value: Complex64,
    pub error: f64,
    size: f64,
    leads: Vec<Lead>,
    pub failure: Option<Box<Error>>,
}

/// What a run knows of the integrals inside it.
#[derive(Default)]
struct Inside {
    /// In the order of x: those that found something narrow, with their leads.
    leads: Vec<(f64, Vec<Lead>)>,
    /// Those that failed, with their errors.
    failures: Vec<(f64, f64, Error)>,
    /// The largest integral of |f|.
    size: f64,
    is_scanning: bool,
}

/// The integrals over one variable, at many points of the outer ones.
pub struct Level<'a, 'b, E> {
    whole: &'a mut Whole<'b, E>,
    outer: Vec<Vec<f64>>,
    limits: Vec<Limits>,
    starts: Vec<Start>,
    /// There are none for the innermost variable.
    insides: Vec<Inside>,
    pub outcomes: Vec<Outcome>,
    /// For the outermost: its result, and the error that it was allowed.
    pub top: Option<(Integral<()>, f64)>,
    /// The outer variables at each point of a call.
    columns: Vec<Vec<f64>>,
}

impl<'a, 'b, E: From<Error>> Level<'a, 'b, E> {
    pub fn new(
        whole: &'a mut Whole<'b, E>,
        outer: Vec<Vec<f64>>,
        starts: Vec<Start>,
    ) -> Result<Self, E> {
        let mut limits = Vec::with_capacity(starts.len());
        (whole.limits)(
            &outer.iter().map(Vec::as_slice).collect::<Vec<_>>(),
            &mut limits,
        )?;
        if limits.len() != starts.len() {
            let given = format!("{} ranges for {} points", limits.len(), starts.len());
            return Err(out_of_range("limits", given, "one range for each point").into());
        }
        let count = if outer.len() + 1 < whole.variables {
            starts.len()
        } else {
            0
        };
        Ok(Self {
            whole,
            limits,
            insides: (0..count).map(|_| Inside::default()).collect(),
            outcomes: vec![Outcome::default(); starts.len()],
            starts,
            top: None,
            columns: vec![Vec::new(); outer.len()],
            outer,
        })
    }

    fn is_innermost(&self) -> bool {
        self.insides.is_empty()
    }

    /// The more points of this variable that the cap can pay for, at what one has cost so far.
    fn allowance(&self) -> usize {
        let Whole {
            plan,
            promised,
            taken,
            variables,
            ..
        } = &*self.whole;
        let least = LEAST_VALUES.pow((variables - 1 - self.outer.len()) as u32);
        let cost = taken[variables - 1]
            .checked_div(taken[self.outer.len()])
            .unwrap_or(0);
        plan.task.cap.saturating_sub(*promised) / cost.max(least)
    }

    /// What the integral at `x` inside the one of this `index` is to start with.
    fn start_inside(&self, index: usize, x: f64) -> Start {
        let (goal, limits, inside) = (
            self.starts[index].goal,
            &self.limits[index],
            &self.insides[index],
        );
        // An infinite range has no length over which to spread an error.
        let tol = goal.tol.filter(|&tol| tol > 0.0 && limits.is_finite());
        let share = match (tol, goal.tol) {
            (Some(_), _) => goal.share.unwrap_or(0.0),
            (None, Some(_)) => Goal::DEFAULT_SHARE,
            (None, None) => goal.share.unwrap_or(Goal::DEFAULT_SHARE),
        };
        Start {
            goal: Goal {
                tol: tol.map(|tol| INNER_SHARE * tol / (limits.b - limits.a).abs()),
                rtol: None,
                share: Some((INNER_SHARE * share).max(LEAST_SHARE)),
            },
            leads: leads::at(&inside.leads, x),
            has_neighbours: inside.size > 0.0,
            is_for_scan: inside.is_scanning || self.starts[index].is_for_scan,
            is_second_try: false,
        }
    }

    /// The integrals inside at some `points`, of which each of the `owners` has so many. An innermost one
    /// that has lost the ridge of its neighbour looks again, with the leads of that.
    fn integrate_inside(
        &mut self,
        owners: &[(usize, usize)],
        points: &[f64],
    ) -> Result<Vec<Outcome>, E> {
        let indices = owners
            .iter()
            .flat_map(|&(index, count)| std::iter::repeat_n(index, count));
        let indices: Vec<usize> = indices.collect();
        let (mut outcomes, mut tries) = (
            vec![Outcome::default(); points.len()],
            vec![0; points.len()],
        );
        let mut open: Vec<usize> = (0..points.len()).collect();
        while !open.is_empty() {
            let start = |&i: &usize| Start {
                is_second_try: tries[i] > 0,
                ..self.start_inside(indices[i], points[i])
            };
            let columns = self.columns.iter().map(Vec::as_slice).chain([points]);
            let outer = columns
                .map(|column| open.iter().map(|&i| column[i]).collect())
                .collect();
            let starts = open.iter().map(start).collect();
            let mut inner = Level::new(self.whole, outer, starts)?;
            drive(&mut inner)?;
            let most_tries = 1 + usize::from(inner.is_innermost());
            for (i, outcome) in open.into_iter().zip(inner.outcomes) {
                self.insides[indices[i]].note(points[i], &outcome);
                (outcomes[i], tries[i]) = (outcome, tries[i] + 1);
            }
            let is_ridge = |i: usize| {
                !outcomes[i].leads.is_empty()
                    && outcomes[i].size > FAINT * self.insides[indices[i]].size
            };
            let has_lost = |&i: &usize| {
                let mut beside = [i.wrapping_sub(1), i + 1].into_iter();
                tries[i] < most_tries
                    && outcomes[i].size == 0.0
                    && beside.any(|j| indices.get(j) == Some(&indices[i]) && is_ridge(j))
            };
            open = (0..points.len()).filter(has_lost).collect();
        }
        Ok(outcomes)
    }

    /// The integrals that have failed inside the one of this `index`.
    fn failures_inside(&self, index: usize) -> &[(f64, f64, Error)] {
        self.insides
            .get(index)
            .map_or(&[], |inside| &inside.failures)
    }

    /// The failure of the integral of this `index`, which has run its `course`.
    fn failure(&self, index: usize, course: &Course) -> Option<Error> {
        let (entry, blame) = course.blame()?;
        let within = self
            .failures_inside(index)
            .iter()
            .filter(|failure| (blame.place.0..=blame.place.1).contains(&failure.0));
        match (blame.cause, within.max_by(|a, b| a.1.total_cmp(&b.1))) {
            (None, Some(failure)) => Some(failure.2.clone()),
            // The inner integrals are as good as doubles can give, and no more was asked.
            (None, None)
                if self.starts[index]
                    .goal
                    .tol
                    .or(self.starts[index].goal.rtol)
                    .is_none() =>
            {
                None
            }
            _ => Some(self.named(index, course.shortfall(entry, blame))),
        }
    }

    /// A `shortfall` of the integral of this `index`, with its variable and the values of those outside it.
    fn named(&self, index: usize, mut shortfall: Shortfall) -> Error {
        shortfall.advice = "";
        shortfall.outer = Some(self.outer.iter().map(|column| column[index]).collect());
        Error::ToleranceNotMet(Box::new(shortfall))
    }
}

impl<E: From<Error>> Batch for Level<'_, '_, E> {
    type Error = E;

    fn start(&mut self, index: usize) -> Option<Result<Course, Error>> {
        let (start, mut plan) = (self.starts.get(index)?, self.whole.plan);
        plan.task.goal = start.goal;
        if start.is_for_scan && self.is_innermost() {
            plan.task.cap = plan.task.cap.min(MOST_FOR_SCAN);
        }
        if self.whole.variables > 1 {
            // Looking on costs its values to the power of the number of variables.
            let is_finite = self.limits[index].is_finite();
            let is_alone = self.whole.variables == 2 && !start.has_neighbours;
            plan.task.blind_rounds = match start.is_second_try {
                true => 2,
                false => usize::from(is_finite) * (1 + usize::from(is_alone)),
            };
        }
        let mut course = Course::new(plan);
        course.run.allow(self.allowance());
        let outcome = course.start(&self.limits[index]);
        start.leads.iter().for_each(|lead| course.look_at(lead[0]));
        if let Some(inside) = self.insides.get_mut(index) {
            let deeper = start.leads.iter().filter(|lead| lead.len() > 1);
            inside.leads = deeper
                .map(|lead| (lead[0], vec![lead[1..].to_vec()]))
                .collect();
            inside.leads.sort_by(|a, b| a.0.total_cmp(&b.0));
        }
        self.attend(index, &mut course, true);
        Some(outcome.map(|()| course))
    }

    fn attend(&mut self, index: usize, course: &mut Course, is_after: bool) {
        if let Some(inside) = self.insides.get_mut(index) {
            inside.is_scanning = course.is_scanning();
        }
        let own = if self.is_innermost() {
            course.run.committed()
        } else {
            0
        };
        if is_after {
            self.whole.promised += own;
        } else {
            course.run.allow(self.allowance());
            self.whole.promised -= own;
        }
    }

    fn sample(
        &mut self,
        owners: &[(usize, usize)],
        points: &[f64],
        values: &mut Values,
    ) -> Result<(), E> {
        for (column, outer) in self.columns.iter_mut().zip(&self.outer) {
            column.clear();
            owners.iter().for_each(|&(index, count)| {
                column.extend(std::iter::repeat_n(outer[index], count))
            });
        }
        if self.is_innermost() {
            let columns: Vec<&[f64]> = self
                .columns
                .iter()
                .map(Vec::as_slice)
                .chain([points])
                .collect();
            self.whole.taken[self.outer.len()] += points.len();
            values.form.is_complex = self.whole.is_complex;
            (self.whole.f)(&columns, values)?;
            self.whole.is_complex = values.form.is_complex;
            return Ok(());
        }
        let outcomes = self.integrate_inside(owners, points)?;
        self.whole.taken[self.outer.len()] += points.len();

        let is_complex = self.whole.is_complex;
        values.form = Form {
            channels: 1 + usize::from(is_complex),
            is_complex,
            has_riders: true,
        };
        let rows: [fn(&Outcome) -> f64; 4] = [
            |one| one.error,
            |one| one.size,
            |one| one.value.re,
            |one| one.value.im,
        ];
        values.rows.clear();
        rows[..values.form.rows()]
            .iter()
            .for_each(|row| values.rows.extend(outcomes.iter().map(row)));
        Ok(())
    }

    fn finish(&mut self, index: usize, outcome: Result<&Course, Error>) {
        let mut found = match outcome {
            Ok(course) => {
                if self.outer.is_empty() {
                    self.top = Some((
                        course.integral((), 1),
                        course.modulus(0, |total| total.allowed),
                    ));
                }
                Outcome {
                    value: course.number(0),
                    error: course.modulus(0, Total::estimate),
                    size: course.modulus(0, |total| total.size),
                    leads: leads::of(
                        course,
                        self.insides.get(index).map_or(&[], |inside| &inside.leads),
                    ),
                    failure: self.failure(index, course).map(Box::new),
                }
            }
            Err(
                Error::OutOfRange {
                    name: "max_evaluations",
                    ..
                }
                | Error::NoConvergence(_),
            ) if !self.outer.is_empty() => {
                let place = self.limits[index].bounds().into();
                let missed = Shortfall::new(
                    Cause::Evaluations,
                    place,
                    Vec::new(),
                    (f64::INFINITY, 0.0),
                    0,
                );
                Outcome {
                    error: f64::INFINITY,
                    failure: Some(Box::new(self.named(index, missed))),
                    ..Outcome::default()
                }
            }
            Err(error) => {
                // A value that is not finite stands for the failure inside.
                let failures = self.failures_inside(index);
                let inner = failures.iter().rfind(|failure| failure.1.is_infinite());
                let inner =
                    inner.filter(|_| matches!(error, Error::OutOfRange { name: "f(x)", .. }));
                Outcome {
                    error: f64::INFINITY,
                    failure: Some(Box::new(inner.map_or(error, |failure| failure.2.clone()))),
                    ..Outcome::default()
                }
            }
        };
        // The run outside takes one that has no integral as a singular point, if it is alone.
        if !self.outer.is_empty() {
            match found.failure.as_deref() {
                Some(Error::ToleranceNotMet(missed)) if missed.cause == Cause::Divergence => {
                    found.value.re = f64::INFINITY
                }
                Some(Error::ToleranceNotMet(_)) | None => {}
                Some(_) => found.value.re = f64::NAN,
            }
        }
        self.outcomes[index] = found;
    }
}

impl Inside {
    /// Takes note of the `outcome` at `x`.
    fn note(&mut self, x: f64, outcome: &Outcome) {
        self.size = self.size.max(outcome.size);
        if !outcome.leads.is_empty() {
            let place = self.leads.partition_point(|known| known.0 < x);
            self.leads.insert(place, (x, outcome.leads.clone()));
        }
        if let Some(failure) = outcome.failure.clone() {
            self.failures.push((x, outcome.error, *failure));
            if self.failures.len() > 2 * MOST_FAILURES {
                self.failures.sort_by(|a, b| a.1.total_cmp(&b.1));
                // Every other one, so that they stay spread over all sizes.
                let mut is_kept = false;
                self.failures.retain(|_| {
                    is_kept = !is_kept;
                    is_kept
                });
            }
        }
    }
}
