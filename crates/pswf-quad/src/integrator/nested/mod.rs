//! Integrals of several variables, as a run whose values are many runs.

mod leads;
mod level;

use pswf_roots::Error;
use pswf_special::internal::out_of_range;

use super::each::drive;
use super::engine::LEAST_VALUES;
use super::integral::Integral;
use super::limits::Limits;
use super::options::Integrator;
use crate::shared::sum::Scalar;
use level::{Level, Start, Whole};

impl Integrator {
    /// The cap on evaluations for several variables, unless [`max_evaluations`](Self::max_evaluations)
    /// gives another.
    pub const DEFAULT_MAX_NESTED_EVALUATIONS: usize = 500_000_000;

    /// The integral of `f` over several variables. It takes them outermost first, and each of `limits`
    /// gives the range of one from the variables before it. The tolerance and the cap hold for the whole.
    ///
    /// ```
    /// use pswf_quad::{Integrator, Limits};
    /// use std::f64::consts::PI;
    ///
    /// // Over the triangle 0 < y < x < pi.
    /// let found = Integrator::new().integrate_nested(
    ///     |[x, y]| (x + y).cos(),
    ///     [&|_| Limits::new(0.0, PI), &|outer| Limits::new(0.0, outer[0])],
    /// )?;
    /// assert!((found.value + 2.0).abs() < 1e-12);
    /// # Ok::<(), pswf_quad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`integrate`](Self::integrate), where a [`Shortfall`](crate::Shortfall) also names its variable. The cap must
    /// be at least 46 to the power of the number of variables. Points and poles belong in the `limits`.
    #[expect(
        clippy::type_complexity,
        reason = "an alias would be one more public name"
    )]
    pub fn integrate_nested<T: Scalar, const N: usize>(
        &self,
        mut f: impl FnMut([f64; N]) -> T,
        limits: [&dyn Fn(&[f64]) -> Limits; N],
    ) -> Result<Integral<T>, Error> {
        let point = |columns: &[&[f64]], i: usize| {
            std::array::from_fn(|k| columns.get(k).map_or(0.0, |column| column[i]))
        };
        let many = |columns: &[&[f64]], values: &mut Vec<T>| {
            values.extend((0..columns[0].len()).map(|i| f(point(columns, i))));
            Ok::<(), Error>(())
        };
        let ranges = |outer: &[&[f64]], ranges: &mut Vec<Limits>| {
            let count = outer.first().map_or(1, |column| column.len());
            ranges.extend((0..count).map(|i| limits[outer.len()](&point(outer, i)[..outer.len()])));
            Ok(())
        };
        self.integrate_nested_many(many, N, ranges)
    }

    /// The same for functions that take many points at once, and may fail.
    ///
    /// Both are given a slice for each variable. `f(columns, values)` fills the empty `values` with one
    /// number for each point. `limits(outer, ranges)` fills the empty `ranges` with that of the next
    /// variable at each point of the `outer` ones, or with one range if there are none.
    ///
    /// # Errors
    ///
    /// The first that `f` or `limits` gives; either gives too many or too few; or as for
    /// [`integrate_nested`](Self::integrate_nested).
    pub fn integrate_nested_many<T: Scalar, E: From<Error>>(
        &self,
        mut f: impl FnMut(&[&[f64]], &mut Vec<T>) -> Result<(), E>,
        variables: usize,
        mut limits: impl FnMut(&[&[f64]], &mut Vec<Limits>) -> Result<(), E>,
    ) -> Result<Integral<T>, E> {
        let cap = self
            .max_evaluations
            .unwrap_or(Self::DEFAULT_MAX_NESTED_EVALUATIONS);
        let least = (LEAST_VALUES as f64).powf(variables as f64);
        if variables == 0 {
            return Err(out_of_range("the number of variables", 0, "1 or more").into());
        } else if (cap as f64) < least {
            return Err(out_of_range(
                "max_evaluations",
                cap,
                format!("at least {least} for {variables} variables"),
            )
            .into());
        } else if self.limits(Limits::default()) != Limits::default() {
            return Err(out_of_range(
                "points and poles",
                "options",
                "given in the limits of their variable",
            )
            .into());
        }
        let mut plan = self.plan()?;
        // The counts of values multiply.
        (plan.task.cap, plan.density) = (cap, [1.0, 0.5, 0.25][variables.min(3) - 1]);
        let mut numbers = Vec::new();
        let mut whole = Whole {
            f: &mut |columns, values| {
                numbers.clear();
                f(columns, &mut numbers)?;
                Ok(values.of_numbers(&numbers, columns[0].len())?)
            },
            limits: &mut limits,
            plan,
            variables,
            taken: vec![0; variables],
            promised: 0,
            is_complex: false,
        };
        let mut level = Level::new(
            &mut whole,
            Vec::new(),
            vec![Start::outermost(plan.task.goal)],
        )?;
        drive(&mut level)?;
        let (outcome, top) = (level.outcomes.remove(0), level.top.take());
        let (evaluations, value) = (
            whole.taken[variables - 1],
            T::from_parts(|part| [outcome.value.re, outcome.value.im][part]),
        );
        let mut shortfall = match outcome.failure.map(|failure| *failure) {
            Some(Error::ToleranceNotMet(shortfall)) => Some(*shortfall),
            Some(error) => return Err(error.into()),
            None => None,
        };
        let mut stretches = top
            .as_ref()
            .map_or(Vec::new(), |top| top.0.stretches.clone());
        // Each stretch has its share of the values of f.
        let (mut left, mut points) = (evaluations, whole.taken[0]);
        for stretch in &mut stretches {
            let share =
                ((left as f64 * stretch.evaluations as f64 / points as f64) as usize).min(left);
            (points, left, stretch.evaluations) =
                (points - stretch.evaluations, left - share, share);
        }
        stretches
            .iter_mut()
            .take(1)
            .for_each(|first| first.evaluations += left);
        if let Some(shortfall) = &mut shortfall {
            (shortfall.values, shortfall.evaluations) = (vec![outcome.value], evaluations);
            (shortfall.error_estimate, shortfall.tol) =
                (outcome.error, top.map_or(0.0, |top| top.1));
        }
        Ok(self.accept(Integral {
            value,
            error_estimate: outcome.error,
            entry_estimates: vec![outcome.error],
            evaluations,
            stretches,
            shortfall,
        })?)
    }
}
