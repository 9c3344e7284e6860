//! The public calls, and the checks on what they are given.

use pswf_roots::Error;
use pswf_special::internal::{out_of_range, show};

use super::course::{Course, Plan};
use super::engine::{Goal, Task};
use super::integral::Integral;
use super::limits::Limits;
use super::values::Values;
use crate::shared::sum::{Integrand, Scalar};

/// Unless a cap is given, averaging out noise may take this many values. f may be slow.
const MOST_FOR_NOISE: usize = 1 << 17;

/// The integral of `f` from `a` to `b`, to 1e-12 of the integral of |f|, or to what doubles can give.
///
/// `f` may be real or complex, or an array of either. It may oscillate, and may have steps, kinks,
/// peaks and integrable singularities anywhere. It is never called at `a` or `b`, and either may be
/// infinite. [`Integrator`] has the options, and integrals of several variables.
///
/// ```
/// let wave = pswf_quad::integrate(|x| (1000.0 * x).cos(), -1.0, 1.0)?;
/// assert!((wave.value - 1000_f64.sin() / 500.0).abs() < 1e-12);
/// assert!(wave.evaluations < 900);
///
/// let dirichlet = pswf_quad::integrate(|x| x.sin() / x, 0.0, f64::INFINITY)?;
/// assert!((dirichlet.value - std::f64::consts::FRAC_PI_2).abs() < 1e-11);
///
/// let [arc, moment] = pswf_quad::integrate(|x| [1.0, x].map(|y| y / (1.0 - x * x).sqrt()), 0.0, 1.0)?.value;
/// assert!((arc - std::f64::consts::FRAC_PI_2).abs() < 1e-12 && (moment - 1.0).abs() < 1e-12);
/// # Ok::<(), pswf_quad::Error>(())
/// ```
///
/// # Errors
///
/// As for [`Integrator::integrate`].
pub fn integrate<T: Integrand>(
    f: impl FnMut(f64) -> T,
    a: f64,
    b: f64,
) -> Result<Integral<T>, Error> {
    Integrator::new().integrate(f, a, b)
}

/// The options of [`integrate`].
///
/// The error that is allowed is the larger of `tol` and `rtol` times the value, and one that is left
/// out counts as 0. Each entry of an array is held to that on its own.
///
/// ```
/// use pswf_quad::{Cause, Error, Integrator};
///
/// let integrator = Integrator::new().tol(1e-10).points([0.3]);
/// let step = integrator.integrate(|x| f64::from(x > 0.3), 0.0, 1.0)?;
/// assert!((step.value - 0.7).abs() < 1e-10);
///
/// let Err(Error::ToleranceNotMet(best)) = integrator.integrate(|x| 1.0 / x, 0.0, 1.0) else {
///     panic!("1 / x has no integral");
/// };
/// assert_eq!((best.cause, best.place), (Cause::Divergence, (0.0, 0.0)));
/// # Ok::<(), pswf_quad::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Integrator {
    goal: Goal,
    bandlimit: f64,
    points: Vec<f64>,
    poles: Vec<f64>,
    pub(super) max_evaluations: Option<usize>,
    best_effort: bool,
}

impl Integrator {
    /// The cap on evaluations, unless [`max_evaluations`](Self::max_evaluations) gives another.
    pub const DEFAULT_MAX_EVALUATIONS: usize = 10_000_000;

    /// The defaults of [`integrate`].
    pub fn new() -> Self {
        Self::default()
    }

    /// Allows this absolute error.
    pub fn tol(mut self, tol: f64) -> Self {
        self.goal.tol = Some(tol);
        self
    }

    /// Allows this share of the value. An integral that is 0 to rounding gets the default instead.
    pub fn rtol(mut self, rtol: f64) -> Self {
        self.goal.rtol = Some(rtol);
        self
    }

    /// A guess at the highest angular frequency in f, which saves looking for it. It is checked, so
    /// a wrong one only costs values. The first samples are then at most pi / `bandlimit` apart,
    /// which also serves to find a narrow peak.
    pub fn bandlimit(mut self, bandlimit: f64) -> Self {
        self.bandlimit = bandlimit;
        self
    }

    /// Places where f is not smooth, in any order. f is never called there. Those outside the
    /// interval are ignored.
    pub fn points(mut self, points: impl IntoIterator<Item = f64>) -> Self {
        self.points = points.into_iter().collect();
        self
    }

    /// Simple poles of f, across which Cauchy's principal value is taken. f is the whole integrand, and
    /// is never called there. Those outside the interval are ignored.
    ///
    /// ```
    /// let integrator = pswf_quad::Integrator::new().poles([1.0]);
    /// let found = integrator.integrate(|x| 1.0 / (x - 1.0), 0.0, 3.0)?;
    /// assert!((found.value - 2_f64.ln()).abs() < 1e-13);
    /// # Ok::<(), pswf_quad::Error>(())
    /// ```
    pub fn poles(mut self, poles: impl IntoIterator<Item = f64>) -> Self {
        self.poles = poles.into_iter().collect();
        self
    }

    /// Takes no more values of f than this.
    pub fn max_evaluations(mut self, most: usize) -> Self {
        self.max_evaluations = Some(most);
        self
    }

    /// Makes a missed tolerance no error: the result then has a [`shortfall`](Integral::shortfall).
    pub fn best_effort(mut self) -> Self {
        self.best_effort = true;
        self
    }

    /// The integral of `f` from `a` to `b`. `b` may be below `a`, and either may be infinite.
    ///
    /// # Errors
    ///
    /// [`Error::ToleranceNotMet`] has the best value, the place and the likely cause, if f is too
    /// noisy or too singular, has no integral, or needs more than `max_evaluations`.
    ///
    /// The others are: a limit is NaN; an option is negative or NaN, or both tolerances are 0;
    /// `max_evaluations` is below 46 for each stretch between `points`, or some hundreds for an
    /// infinite end; f is NaN or infinite at more than single points, before it has died away; or the
    /// integral overflows.
    pub fn integrate<T: Integrand>(
        &self,
        mut f: impl FnMut(f64) -> T,
        a: f64,
        b: f64,
    ) -> Result<Integral<T>, Error> {
        let mut course = Course::new(self.plan()?);
        course.start(&self.limits(Limits::new(a, b)))?;
        course.finish(&mut |points, values: &mut Values| values.one_by_one(&mut f, points))?;
        let mut double = 0;
        let value = T::put_together(&mut || {
            double += 1;
            course.part((double - 1) / T::WIDTH, (double - 1) % T::WIDTH)
        });
        self.accept(course.integral(value, T::DOUBLES / T::WIDTH))
    }

    /// The same for a function that takes many points at once, may fail, and may have any number of
    /// entries.
    ///
    /// `f(x, values)` fills the empty `values` with its first entry at each point of `x`, then its
    /// second, and so on. The value has one number for each entry, or none if `a` = `b`.
    ///
    /// ```
    /// use pswf_quad::{Error, Integrator};
    ///
    /// let powers = |x: &[f64], values: &mut Vec<f64>| {
    ///     values.extend((1..=3).flat_map(|n| x.iter().map(move |x| x.powi(n))));
    ///     Ok::<(), Error>(())
    /// };
    /// let moments = Integrator::new().integrate_many(powers, 0.0, 1.0)?.value;
    /// assert!((moments[2] - 0.25).abs() < 1e-15);
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The first that `f` gives; `f` changes its number of entries; or as for
    /// [`integrate`](Self::integrate).
    pub fn integrate_many<T: Scalar, E: From<Error>>(
        &self,
        mut f: impl FnMut(&[f64], &mut Vec<T>) -> Result<(), E>,
        a: f64,
        b: f64,
    ) -> Result<Integral<Vec<T>>, E> {
        let (mut course, mut numbers) = (Course::new(self.plan()?), Vec::new());
        course.start(&self.limits(Limits::new(a, b)))?;
        course.finish(&mut |points, values: &mut Values| {
            numbers.clear();
            f(points, &mut numbers)?;
            Ok::<(), E>(values.of_many(&numbers, points.len())?)
        })?;
        let entries = course.run.form().entries();
        let value = (0..entries).map(|entry| course.number(entry)).collect();
        Ok(self.accept(course.integral(value, entries))?)
    }

    /// Its own points and poles, added to some `limits`.
    pub(super) fn limits(&self, limits: Limits) -> Limits {
        limits
            .points(self.points.iter().copied())
            .poles(self.poles.iter().copied())
    }

    /// Makes a shortfall an error, unless the best effort will do.
    pub(super) fn accept<T>(&self, mut integral: Integral<T>) -> Result<Integral<T>, Error> {
        match integral.shortfall.take_if(|_| !self.best_effort) {
            Some(shortfall) => Err(Error::ToleranceNotMet(Box::new(shortfall))),
            None => Ok(integral),
        }
    }

    /// What the options ask of one integral, if they are valid.
    pub(super) fn plan(&self) -> Result<Plan, Error> {
        let Goal { tol, rtol, .. } = self.goal;
        for (name, value) in [
            ("tol", tol),
            ("rtol", rtol),
            ("bandlimit", Some(self.bandlimit)),
        ] {
            if let Some(value) = value.filter(|value| !(value.is_finite() && *value >= 0.0)) {
                return Err(out_of_range(name, show(value), "finite, and 0 or more"));
            }
        }
        if tol.or(rtol).is_some() && tol.unwrap_or(0.0) + rtol.unwrap_or(0.0) == 0.0 {
            let name = if tol.is_some() { "tol" } else { "rtol" };
            return Err(out_of_range(
                name,
                0,
                "above 0, unless the other tolerance is",
            ));
        }
        let cap = self
            .max_evaluations
            .unwrap_or(Self::DEFAULT_MAX_EVALUATIONS);
        let task = Task {
            goal: self.goal,
            cap,
            most_for_noise: self.max_evaluations.unwrap_or(MOST_FOR_NOISE),
            most_nodes: cap.max(Self::DEFAULT_MAX_EVALUATIONS) as f64,
            blind_rounds: Task::BLIND_ROUNDS,
            weighting: None,
        };
        Ok(Plan {
            task,
            bandlimit: self.bandlimit,
            density: 1.0,
        })
    }
}
