//! The automatic integrator, on a Python function that takes arrays.

use numpy::{Element, PyArray1, PyArrayDyn, PyArrayMethods};
use pswf_quad::{Complex64, Error, Integral, Integrator, Scalar};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::call::attached;

/// Its ends, its evaluations and its band limit.
type Stretch = (f64, f64, usize, Option<f64>);
/// The cause, the place and the message.
type Shortfall = (&'static str, (f64, f64), String);
/// The entries of the value, the error estimate, and the rest.
type Outcome<'py> = (Bound<'py, PyAny>, f64, Vec<Stretch>, Option<Shortfall>);

/// Why a run ended early.
enum Stop {
    Library(Error),
    Raised(PyErr),
    /// `f` has given complex values in a real run.
    Complex,
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Library(error)
    }
}

/// `f` gives a float64 or complex128 array in C order, with the points along its last axis. The run
/// is real until `f` is complex, and then starts again with what is left of the cap.
///
/// The GIL is held throughout: between two calls of `f` the library takes a few milliseconds at most.
#[pyfunction]
#[expect(
    clippy::too_many_arguments,
    reason = "they are those of `pswf.integrate`"
)]
pub fn integrate<'py>(
    f: &Bound<'py, PyAny>,
    a: f64,
    b: f64,
    tol: Option<f64>,
    rtol: Option<f64>,
    bandlimit: f64,
    points: Vec<f64>,
    max_evaluations: Option<usize>,
) -> PyResult<Outcome<'py>> {
    let mut integrator = Integrator::new()
        .best_effort()
        .bandlimit(bandlimit)
        .points(points);
    if let Some(tol) = tol {
        integrator = integrator.tol(tol);
    }
    if let Some(rtol) = rtol {
        integrator = integrator.rtol(rtol);
    }
    let capped = |spent: usize| match max_evaluations {
        Some(most) => integrator
            .clone()
            .max_evaluations(most.saturating_sub(spent)),
        None => integrator.clone(),
    };
    let mut function = Function {
        f,
        calls: 0,
        evaluations: 0,
        first: None,
    };
    if let Some(outcome) = function.integrate::<f64>(&capped(0), a, b)? {
        return Ok(outcome);
    }
    let spent = if function.first.is_some() {
        0
    } else {
        function.evaluations
    };
    let outcome = function.integrate::<Complex64>(&capped(spent), a, b)?;
    Ok(outcome.expect("a complex run takes all values"))
}

struct Function<'a, 'py> {
    f: &'a Bound<'py, PyAny>,
    calls: usize,
    evaluations: usize,
    /// The values of the first call, if they ended the real run.
    first: Option<(usize, Bound<'py, PyAny>)>,
}

impl<'py> Function<'_, 'py> {
    /// The outcome, unless `f` is complex and `T` is not.
    fn integrate<T: Number>(
        &mut self,
        integrator: &Integrator,
        a: f64,
        b: f64,
    ) -> PyResult<Option<Outcome<'py>>> {
        let py = self.f.py();
        let run = attached(py, || {
            match integrator.integrate_many(|x, values| self.sample::<T>(x, values), a, b) {
                Err(Stop::Library(error)) => Err(error),
                run => Ok(run),
            }
        })?;
        match run {
            Ok(integral) => outcome(py, integral).map(Some),
            Err(Stop::Raised(error)) => Err(error),
            Err(_) => Ok(None),
        }
    }

    fn sample<T: Number>(&mut self, x: &[f64], values: &mut Vec<T>) -> Result<(), Stop> {
        let py = self.f.py();
        let result = match self.first.take() {
            Some((len, result)) if len == x.len() => result,
            _ => {
                // A ufunc runs no Python code that would see a Ctrl-C.
                py.check_signals().map_err(Stop::Raised)?;
                (self.calls, self.evaluations) = (self.calls + 1, self.evaluations + x.len());
                self.f
                    .call1((PyArray1::from_slice(py, x),))
                    .map_err(Stop::Raised)?
            }
        };
        if copy::<f64, T>(&result, values)? || T::copy_complex(&result, values)? {
            return Ok(());
        }
        self.first = (self.calls == 1).then_some((x.len(), result));
        Err(Stop::Complex)
    }
}

/// Adds the entries of an array to `values`, if they are of the type `S`.
fn copy<S: Element + Copy + Into<T>, T>(
    array: &Bound<'_, PyAny>,
    values: &mut Vec<T>,
) -> Result<bool, Stop> {
    let Ok(array) = array.cast::<PyArrayDyn<S>>() else {
        return Ok(false);
    };
    let entries = array.to_vec().map_err(|error| Stop::Raised(error.into()))?;
    values.extend(entries.into_iter().map(Into::into));
    Ok(true)
}

trait Number: Scalar + Element + for<'py> IntoPyObject<'py> {
    fn copy_complex(array: &Bound<'_, PyAny>, values: &mut Vec<Self>) -> Result<bool, Stop>;
}

impl Number for f64 {
    fn copy_complex(_: &Bound<'_, PyAny>, _: &mut Vec<Self>) -> Result<bool, Stop> {
        Ok(false)
    }
}

impl Number for Complex64 {
    fn copy_complex(array: &Bound<'_, PyAny>, values: &mut Vec<Self>) -> Result<bool, Stop> {
        copy::<Self, Self>(array, values)
    }
}

/// A value with one entry is a Python number, and any other a flat array.
fn outcome<T: Number>(py: Python<'_>, integral: Integral<Vec<T>>) -> PyResult<Outcome<'_>> {
    let value = match *integral.value {
        [one] => one.into_bound_py_any(py)?,
        _ => PyArray1::from_vec(py, integral.value).into_any(),
    };
    let stretches = integral.stretches.iter();
    Ok((
        value,
        integral.error_estimate,
        stretches
            .map(|part| {
                (
                    part.interval.0,
                    part.interval.1,
                    part.evaluations,
                    part.bandlimit,
                )
            })
            .collect(),
        integral
            .shortfall
            .map(|missed| (missed.cause.name(), missed.place, missed.to_string())),
    ))
}
