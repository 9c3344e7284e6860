//! The automatic integrator, on a Python function that takes arrays.

use numpy::PyArray1;
use pswf_quad::{Complex64, Integral, Integrator};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::call::attached;
use crate::integrand::{Integrand, Number, ended};

/// Its ends, its evaluations and its band limit.
type Stretch = (f64, f64, usize, Option<f64>);
/// The cause, the place and the message.
type Shortfall = (&'static str, (f64, f64), String);
/// The entries of the value, the error estimate, and the rest.
type Outcome<'py> = (Bound<'py, PyAny>, f64, Vec<Stretch>, Option<Shortfall>);

/// `f` is as an [`Integrand`] takes it. The run is real until `f` is complex, and then starts again
/// with what is left of the cap.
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
    let (py, mut f) = (f.py(), Integrand::new(f));
    if let Some(outcome) = run::<f64>(py, &mut f, &capped(0), a, b)? {
        return Ok(outcome);
    }
    let rest = capped(f.lost());
    let outcome = run::<Complex64>(py, &mut f, &rest, a, b)?;
    Ok(outcome.expect("a complex run takes all values"))
}

/// The outcome, unless `f` is complex and `T` is not.
fn run<'py, T: Number>(
    py: Python<'py>,
    f: &mut Integrand<'_>,
    integrator: &Integrator,
    a: f64,
    b: f64,
) -> PyResult<Option<Outcome<'py>>> {
    let sample = |x: &[f64], values: &mut Vec<T>| f.sample(py, &[x], values);
    let run = attached(py, || Ok(integrator.integrate_many(sample, a, b)))?;
    ended(run)?.map(|found| outcome(py, found)).transpose()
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
