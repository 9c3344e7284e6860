//! Many integrals at once. Each has its own run, and the points that all of them want go to f in one call.

use pswf_roots::Error;
use pswf_special::internal::out_of_range;

use super::course::{Course, Plan};
use super::engine::LEAST_VALUES;
use super::integral::Integral;
use super::limits::Limits;
use super::options::Integrator;
use super::values::Values;
use crate::shared::sum::Scalar;

/// No more runs start once a call of f has this many points. They and their runs stay in the cache.
const BATCH: usize = 1 << 13;
/// No run adds to a call that has this many.
const MOST_POINTS: usize = 1 << 17;
/// Once the runs hold this many bytes between them, only the oldest goes on.
const MOST_BYTES: usize = 1 << 26;

/// Integrals that share a function.
pub(super) trait Batch {
    type Error: From<Error>;

    /// Sets up the next integral, which has this `index`. It gives nothing once there are no more.
    fn start(&mut self, index: usize) -> Option<Result<Course, Error>>;

    /// Is told of a `course` before and after each of its steps, so that all can share one cap.
    fn attend(&mut self, _index: usize, _course: &mut Course, _is_after: bool) {}

    /// Gives the values at some `points`. Each of the `owners` is an index, and how many of them it has.
    fn sample(
        &mut self,
        owners: &[(usize, usize)],
        points: &[f64],
        values: &mut Values,
    ) -> Result<(), Self::Error>;

    fn finish(&mut self, index: usize, outcome: Result<&Course, Error>);
}

/// Runs all the integrals of a `batch`.
pub(super) fn drive<B: Batch>(batch: &mut B) -> Result<(), B::Error> {
    // Each run, with its index and the number of points that it has asked for. `None` is a free place.
    let mut active: Vec<(Option<Course>, usize, usize)> = Vec::new();
    let (mut points, mut sampled, mut values) = (Vec::new(), Vec::new(), Values::default());
    let (mut started, mut is_exhausted, mut owners) = (0, false, Vec::new());
    let mut is_crowded = false;
    loop {
        let (mut rest, mut held) = (values.at(&sampled), 0);
        let oldest = active
            .iter()
            .filter(|run| run.0.is_some())
            .map(|run| run.1)
            .min();
        owners.clear();
        let mut place = 0;
        while place < active.len() || (!is_exhausted && !is_crowded && points.len() < BATCH) {
            if place == active.len() {
                active.push((None, 0, 0));
            }
            let (slot, index, asked) = &mut active[place];
            if slot.is_none() && !is_exhausted && !is_crowded && points.len() < BATCH {
                match batch.start(started) {
                    None => is_exhausted = true,
                    Some(Err(error)) => batch.finish(started, Err(error)),
                    Some(Ok(course)) => (*slot, *index, *asked) = (Some(course), started, 0),
                }
                started += 1;
                continue;
            }
            let Some(course) = slot else {
                place += 1;
                continue;
            };
            let (samples, before);
            ((samples, rest), before) = (rest.split_at(*asked), points.len());
            let may_go_on = Some(*index) == oldest || (!is_crowded && before < MOST_POINTS);
            batch.attend(*index, course, false);
            let mut outcome = if *asked > 0 {
                course.take(samples)
            } else {
                Ok(())
            };
            if may_go_on {
                outcome = outcome.and_then(|()| course.wanted(&mut points));
            }
            batch.attend(*index, course, true);
            *asked = points.len() - before;
            if outcome.is_err() || (may_go_on && *asked == 0) {
                points.truncate(before);
                batch.finish(*index, outcome.map(|()| &*course));
                *slot = None;
                continue;
            }
            owners.push((*index, *asked));
            (held, place) = (held + course.run.held().0, place + 1);
        }
        if owners.is_empty() && is_exhausted {
            return Ok(());
        }
        is_crowded = held > MOST_BYTES;
        if !points.is_empty() {
            batch.sample(&owners, &points, &mut values)?;
        }
        std::mem::swap(&mut points, &mut sampled);
        points.clear();
    }
}

impl Integrator {
    /// An integral for each of some `limits`, each with a mesh of its own. `f(k, x)` is the integrand of
    /// the k-th. The tolerance and the cap hold for each, and one that fails spoils no other.
    ///
    /// ```
    /// use pswf_quad::Integrator;
    ///
    /// let powers = [0.5, -1.0, 2.0];
    /// let found = Integrator::new().integrate_each(|k, x: f64| x.powf(powers[k]), [(0.0, 1.0); 3])?;
    /// assert!((found[0].as_ref().unwrap().value - 2.0 / 3.0).abs() < 1e-12);
    /// assert!(found[1].is_err() && found[2].is_ok());
    /// # Ok::<(), pswf_quad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// An option is not valid. Each integral has its own errors, as for [`integrate`](Self::integrate).
    pub fn integrate_each<T: Scalar>(
        &self,
        mut f: impl FnMut(usize, f64) -> T,
        limits: impl IntoIterator<Item: Into<Limits>>,
    ) -> Result<Vec<Result<Integral<T>, Error>>, Error> {
        let many = |indices: &[usize], x: &[f64], values: &mut Vec<T>| {
            values.extend(indices.iter().zip(x).map(|(&k, &x)| f(k, x)));
            Ok::<(), Error>(())
        };
        let mut outcomes = Vec::new();
        self.integrate_each_many(many, limits, |index, outcome| {
            outcomes.push((index, outcome))
        })?;
        outcomes.sort_unstable_by_key(|outcome| outcome.0);
        Ok(outcomes.into_iter().map(|outcome| outcome.1).collect())
    }

    /// The same for a function that takes many points at once, and may fail.
    ///
    /// `f(indices, x, values)` fills the empty `values` with one number for each point of `x`, which
    /// belongs to the integral of that index. `done` is given each index with its outcome, in no fixed
    /// order. The `limits` are read a batch at a time, so any number of them take bounded memory.
    ///
    /// # Errors
    ///
    /// The first that `f` gives; `f` gives too many or too few numbers; or an option is not valid.
    pub fn integrate_each_many<T: Scalar, E: From<Error>>(
        &self,
        f: impl FnMut(&[usize], &[f64], &mut Vec<T>) -> Result<(), E>,
        limits: impl IntoIterator<Item: Into<Limits>>,
        done: impl FnMut(usize, Result<Integral<T>, Error>),
    ) -> Result<(), E> {
        if let Some(cap) = self.max_evaluations.filter(|&cap| cap < LEAST_VALUES) {
            return Err(
                out_of_range("max_evaluations", cap, format!("at least {LEAST_VALUES}")).into(),
            );
        }
        drive(&mut Each {
            integrator: self,
            plan: self.plan()?,
            limits: limits.into_iter().map(Into::into),
            f,
            done,
            indices: Vec::new(),
            numbers: Vec::new(),
        })
    }
}

struct Each<'a, L, F, D, T> {
    integrator: &'a Integrator,
    plan: Plan,
    limits: L,
    f: F,
    done: D,
    indices: Vec<usize>,
    numbers: Vec<T>,
}

impl<L, F, D, T, E> Batch for Each<'_, L, F, D, T>
where
    L: Iterator<Item = Limits>,
    F: FnMut(&[usize], &[f64], &mut Vec<T>) -> Result<(), E>,
    D: FnMut(usize, Result<Integral<T>, Error>),
    T: Scalar,
    E: From<Error>,
{
    type Error = E;

    fn start(&mut self, _: usize) -> Option<Result<Course, Error>> {
        let (limits, mut course) = (
            self.integrator.limits(self.limits.next()?),
            Course::new(self.plan),
        );
        Some(course.start(&limits).map(|()| course))
    }

    fn sample(
        &mut self,
        owners: &[(usize, usize)],
        points: &[f64],
        values: &mut Values,
    ) -> Result<(), E> {
        self.indices.clear();
        for &(index, count) in owners {
            self.indices.extend(std::iter::repeat_n(index, count));
        }
        self.numbers.clear();
        (self.f)(&self.indices, points, &mut self.numbers)?;
        Ok(values.of_numbers(&self.numbers, points.len())?)
    }

    fn finish(&mut self, index: usize, outcome: Result<&Course, Error>) {
        let integral = outcome.map(|course| course.integral(course.number(0), 1));
        (self.done)(
            index,
            integral.and_then(|integral| self.integrator.accept(integral)),
        );
    }
}
