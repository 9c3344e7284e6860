//! The automatic integrator, on Python functions that are as an [`Integrand`] takes them.
//!
//! The library is given complex numbers, and takes them as real until one is not. The GIL is held
//! throughout: between two calls of a function the library takes a few milliseconds at most.

use numpy::{PyArray1, PyReadonlyArray2};
use pswf_quad::{Complex64, Error, Integral, Integrator, Limits};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyFloat;

use crate::arrays::Out;
use crate::call::attached;
use crate::integrand::{Integrand, Stop};

/// `tol`, `rtol` and `max_evaluations`.
type Options = (Option<f64>, Option<f64>, Option<usize>);
/// Its ends, its evaluations and its band limit.
type Stretch = (f64, f64, usize, Option<f64>);
/// The cause, the place and the message.
type Shortfall = (&'static str, (f64, f64), String);
/// The value, the error estimate, those of an array's entries, and the rest.
type Outcome<'py> = (
    Bound<'py, PyAny>,
    f64,
    Option<Bound<'py, PyAny>>,
    Vec<Stretch>,
    Option<Shortfall>,
);

fn integrator((tol, rtol, most): Options) -> Integrator {
    let integrator = Integrator::new().best_effort();
    let integrator = tol.into_iter().fold(integrator, Integrator::tol);
    let integrator = rtol.into_iter().fold(integrator, Integrator::rtol);
    most.into_iter()
        .fold(integrator, Integrator::max_evaluations)
}

#[pyfunction]
pub fn integrate<'py>(
    f: &Bound<'py, PyAny>,
    limits: (f64, f64),
    options: Options,
    bandlimit: f64,
    points: Vec<f64>,
    poles: Vec<f64>,
) -> PyResult<Outcome<'py>> {
    let integrator = integrator(options)
        .bandlimit(bandlimit)
        .points(points)
        .poles(poles);
    let (py, mut f) = (f.py(), Integrand::new(f));
    let sample = |x: &[f64], values: &mut Vec<Complex64>| f.sample(py, &[x], values);
    let integral = attached(py, || {
        Ok(integrator.integrate_many(sample, limits.0, limits.1))
    })??;
    outcome(py, &integral.value, &integral, f.is_complex)
}

/// Each row of `table` has a, b, so many `points`, and then the poles of one integral. It gives whether
/// f was complex, and the first integral that failed, with the reason.
#[pyfunction]
pub fn integrate_each<'py>(
    f: &Bound<'py, PyAny>,
    table: PyReadonlyArray2<'py, f64>,
    points: usize,
    options: Options,
    mut out: (Out<'py, Complex64>, Out<'py>, Out<'py, i64>, Out<'py, bool>),
) -> PyResult<(bool, Option<(usize, String)>)> {
    let (py, mut f, table, mut first) = (f.py(), Integrand::new(f), table.as_array(), None);
    let limits = table.rows().into_iter().map(|row| {
        let marks = || row.iter().copied().skip(2);
        Limits::new(row[0], row[1])
            .points(marks().take(points))
            .poles(marks().skip(points))
    });
    let (values, estimates) = (out.0.as_slice_mut()?, out.1.as_slice_mut()?);
    let (evaluations, converged) = (out.2.as_slice_mut()?, out.3.as_slice_mut()?);
    let done = |index: usize, outcome: Result<Integral<Complex64>, Error>| {
        let failure = match outcome {
            Ok(integral) => {
                (values[index], estimates[index]) = (integral.value, integral.error_estimate);
                integral
                    .shortfall
                    .map(|missed| Error::ToleranceNotMet(missed.into()))
            }
            Err(error) => Some(error),
        };
        converged[index] = failure.is_none();
        if let Some(failure) =
            failure.filter(|_| first.as_ref().is_none_or(|(first, _)| index < *first))
        {
            first = Some((index, failure.to_string()));
        }
    };
    let sample = |indices: &[usize], x: &[f64], values: &mut Vec<Complex64>| {
        indices
            .chunk_by(|a, b| a == b)
            .for_each(|run| evaluations[run[0]] += run.len() as i64);
        f.sample_each(py, indices, x, values)
    };
    attached(py, || {
        Ok(integrator(options).integrate_each_many(sample, limits, done))
    })??;
    Ok((f.is_complex, first))
}

/// Each of `limits` has the lower limit of a variable, its points and its upper limit. Each of those is a
/// float, or a function of the variables before it.
#[pyfunction]
pub fn integrate_nested<'py>(
    f: &Bound<'py, PyAny>,
    limits: Vec<Vec<Bound<'py, PyAny>>>,
    options: Options,
) -> PyResult<Outcome<'py>> {
    let (py, mut f) = (f.py(), Integrand::new(f));
    let ranges = |outer: &[&[f64]], ranges: &mut Vec<Limits>| {
        let count = outer.first().map_or(1, |column| column.len());
        // One row for each entry.
        let mut rows: Vec<f64> = Vec::new();
        for entry in &limits[outer.len()] {
            match entry.is_instance_of::<PyFloat>() {
                true => rows.resize(rows.len() + count, entry.extract()?),
                false => Integrand::new(entry).sample(py, outer, &mut rows)?,
            }
        }
        let last = rows.len() - count;
        let points = |i: usize| rows[..last].iter().copied().skip(count + i).step_by(count);
        ranges.extend((0..count).map(|i| Limits::new(rows[i], rows[last + i]).points(points(i))));
        Ok::<(), Stop>(())
    };
    let sample = |columns: &[&[f64]], values: &mut Vec<Complex64>| f.sample(py, columns, values);
    let integral = attached(py, || {
        Ok(integrator(options).integrate_nested_many(sample, limits.len(), ranges))
    })??;
    outcome(py, &[integral.value], &integral, f.is_complex)
}

/// A value with one entry is a Python number, and any other a flat array.
fn outcome<'py, T>(
    py: Python<'py>,
    value: &[Complex64],
    integral: &Integral<T>,
    is_complex: bool,
) -> PyResult<Outcome<'py>> {
    let estimates =
        (value.len() != 1).then(|| PyArray1::from_slice(py, &integral.entry_estimates).into_any());
    let value = match (value, is_complex) {
        ([one], false) => one.re.into_bound_py_any(py)?,
        ([one], true) => one.into_bound_py_any(py)?,
        (_, false) => PyArray1::from_iter(py, value.iter().map(|one| one.re)).into_any(),
        (_, true) => PyArray1::from_slice(py, value).into_any(),
    };
    let stretch = |part: &pswf_quad::Stretch| {
        (
            part.interval.0,
            part.interval.1,
            part.evaluations,
            part.bandlimit,
        )
    };
    let missed = integral.shortfall.as_ref();
    Ok((
        value,
        integral.error_estimate,
        estimates,
        integral.stretches.iter().map(stretch).collect(),
        missed.map(|missed| (missed.cause.name(), missed.place, missed.to_string())),
    ))
}
