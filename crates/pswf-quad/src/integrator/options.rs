//! The public calls, and the checks on what they are given.

use pswf_roots::Error;
use pswf_special::internal::{out_of_range, show};

use super::goal::Goal;
use super::integral::Integral;
use super::mesh::{Mesh, Task};
use super::queue::Queue;
use super::samples::{Sampler, one_by_one};
use super::span::{End, Shape, Span};
use crate::shared::sum::{Integrand, Scalar};

/// Unless a cap is given, averaging out noise may take this many values. f may be slow.
const MOST_FOR_NOISE: usize = 1 << 17;
/// A hint is raised by this, since one that is only just too low costs a second rule.
const HINT_MARGIN: f64 = 1.02;

/// The integral of `f` from `a` to `b`, to 1e-12 of the integral of |f|, or to what doubles can give.
///
/// `f` may be real or complex, or an array of either. It may oscillate, and may have steps, kinks,
/// peaks and integrable singularities anywhere. It is never called at `a` or `b`. [`Integrator`] has
/// the options.
///
/// ```
/// let wave = pswf_quad::integrate(|x| (1000.0 * x).cos(), -1.0, 1.0)?;
/// assert!((wave.value - 1000_f64.sin() / 500.0).abs() < 1e-12);
/// assert!(wave.evaluations < 900);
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
    max_evaluations: Option<usize>,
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

    /// The integral of `f` from `a` to `b`. `b` may be below `a`.
    ///
    /// # Errors
    ///
    /// [`Error::ToleranceNotMet`] has the best value, the place and the likely cause, if f is too
    /// noisy or too singular, has no integral, or needs more than `max_evaluations`.
    ///
    /// The others are: the interval is infinite; an option is negative or NaN, or both tolerances are
    /// 0; `max_evaluations` is below 46 for each stretch between `points`; f is NaN, or is infinite at
    /// more than single points; or the integral overflows.
    pub fn integrate<T: Integrand>(
        &self,
        f: impl FnMut(f64) -> T,
        a: f64,
        b: f64,
    ) -> Result<Integral<T>, Error> {
        let integral = self.run(&mut OneByOne(f), T::WIDTH, a, b)?;
        Ok(integral.map(|value| {
            let mut parts = value.into_iter();
            T::put_together(&mut || parts.next().unwrap_or(0.0))
        }))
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
        f: impl FnMut(&[f64], &mut Vec<T>) -> Result<(), E>,
        a: f64,
        b: f64,
    ) -> Result<Integral<Vec<T>>, E> {
        let integral = self.run(&mut Batched(f, Vec::new()), T::PARTS, a, b)?;
        Ok(integral.map(|value| {
            value
                .chunks(T::PARTS)
                .map(|parts| T::from_parts(|i| parts[i]))
                .collect()
        }))
    }

    fn run<S: Sampler>(
        &self,
        f: &mut S,
        width: usize,
        a: f64,
        b: f64,
    ) -> Result<Integral<Vec<f64>>, S::Error> {
        self.check(a, b)?;
        let cap = self
            .max_evaluations
            .unwrap_or(Self::DEFAULT_MAX_EVALUATIONS);
        let task = Task {
            goal: self.goal,
            width,
            most_for_noise: self.max_evaluations.unwrap_or(MOST_FOR_NOISE),
            most_nodes: cap.max(Self::DEFAULT_MAX_EVALUATIONS) as f64,
            weighting: None,
        };
        let queue = self.first_spans(a.min(b), a.max(b), cap)?;
        let mesh = Mesh::new(f, queue, (b - a).abs(), task)?;
        let mut integral = Integral::of(&mesh, width, if b < a { -1.0 } else { 1.0 });
        match integral.shortfall.take_if(|_| !self.best_effort) {
            Some(shortfall) => Err(Error::ToleranceNotMet(Box::new(shortfall)).into()),
            None => Ok(integral),
        }
    }

    fn check(&self, a: f64, b: f64) -> Result<(), Error> {
        let interval = || format!("[{}, {}]", show(a), show(b));
        if !(b - a).is_finite() {
            let valid = "finite, with a finite length: for an infinite range, change the variable";
            return Err(out_of_range("interval", interval(), valid));
        }
        if a != b && a.min(b).next_up() == a.max(b) {
            return Err(out_of_range(
                "interval",
                interval(),
                "long enough to hold a double",
            ));
        }
        let Goal { tol, rtol } = self.goal;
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
        match self.points.iter().any(|point| point.is_nan()) {
            true => Err(out_of_range("points", f64::NAN, "numbers")),
            false => Ok(()),
        }
    }

    /// A queue with a span between each two of the ends and the points.
    fn first_spans(&self, low: f64, high: f64, cap: usize) -> Result<Queue, Error> {
        let mut inner: Vec<f64> = self
            .points
            .iter()
            .copied()
            .filter(|&x| low < x && x < high)
            .collect();
        inner.sort_by(f64::total_cmp);
        let spans = |bandlimit: f64| -> Vec<Span> {
            let edges = [low]
                .into_iter()
                .chain(inner.iter().copied())
                .zip(inner.iter().copied().chain([high]));
            let span = |(a, b): (f64, f64)| {
                Span::new(
                    [a, b],
                    [End::Given; 2],
                    Shape::for_wave(0.5 * HINT_MARGIN * bandlimit * (b - a)),
                )
            };
            edges.map(span).filter(Span::has_inside).collect()
        };
        let mut queue = Queue::new(cap);
        // A hint that the cap cannot pay for may be wrong.
        if queue.add(spans(self.bandlimit), 0) || queue.add(spans(0.0), 0) {
            return Ok(queue);
        }
        let least = queue.cost(&spans(0.0));
        Err(match least > cap as f64 {
            true => out_of_range("max_evaluations", cap, format!("at least {least} here")),
            false => out_of_range(
                "points",
                format!("{} points", inner.len()),
                "fewer, or integrated in parts",
            ),
        })
    }
}

struct OneByOne<F>(F);

impl<T: Integrand, F: FnMut(f64) -> T> Sampler for OneByOne<F> {
    type Error = Error;

    fn sample(&mut self, points: &[f64], values: &mut Vec<f64>) -> Result<(), Error> {
        one_by_one(&mut self.0, points, values);
        Ok(())
    }
}

/// A function of many points, and room for its values.
pub(super) struct Batched<F, T>(pub F, pub Vec<T>);

impl<T: Scalar, E: From<Error>, F: FnMut(&[f64], &mut Vec<T>) -> Result<(), E>> Sampler
    for Batched<F, T>
{
    type Error = E;

    fn sample(&mut self, points: &[f64], values: &mut Vec<f64>) -> Result<(), E> {
        self.1.clear();
        self.0(points, &mut self.1)?;
        for entry in self.1.chunks(points.len()) {
            for index in 0..T::PARTS {
                values.extend(entry.iter().map(|value| value.part(index)));
            }
        }
        Ok(())
    }
}
