//! The compiled half of `_integrand.py`: its loop over single points, and its values as the library
//! takes them.

use numpy::{Element, PyArray1, PyArrayDyn, PyArrayMethods};
use pswf_quad::{Complex64, Error, Scalar, check_room};
use pyo3::exceptions::{PyStopIteration, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyIterator, PyList, PyTuple};
use pyo3::{IntoPyObjectExt, intern};

use crate::arrays::{Out, plain_real};
use crate::call::exception;

/// A function that is compiled runs no Python code that would see a Ctrl-C, so it is looked for after
/// this many points.
const SIGNAL_POINTS: usize = 1024;
/// The bytes of a Python float in a list, and of the double that its value becomes.
const FLOAT_IN_LIST: usize = 48;

/// Writes the plain real numbers among the `results` of f to `out`. The `integrand` gets the others,
/// and the exceptions.
#[pyfunction]
pub fn gather<'py>(
    results: Bound<'py, PyIterator>,
    mut out: Out<'py>,
    integrand: &Bound<'py, PyAny>,
) -> PyResult<()> {
    gather_into(results, out.as_slice_mut()?, integrand)
}

/// The same as [`gather`]. Where a result is passed on, `out` gets NaN.
fn gather_into<'py>(
    mut results: Bound<'py, PyIterator>,
    out: &mut [f64],
    integrand: &Bound<'py, PyAny>,
) -> PyResult<()> {
    let py = integrand.py();
    for (index, out) in out.iter_mut().enumerate() {
        if (index + 1) % SIGNAL_POINTS == 0 {
            py.check_signals()?;
        }
        let (method, other) = match results.next() {
            Some(Ok(value)) => match plain_real(&value)? {
                Some(value) => {
                    *out = value;
                    continue;
                }
                None => (intern!(py, "keep"), value),
            },
            Some(Err(error)) => (intern!(py, "excuse"), error.into_bound_py_any(py)?),
            None => return Err(PyStopIteration::new_err("f raised StopIteration")),
        };
        integrand.call_method1(method, (index, other))?;
        *out = f64::NAN;
    }
    Ok(())
}

/// Why a run ended early.
pub enum Stop {
    Failed(PyErr),
    /// `f` has given complex values in a real run.
    Complex,
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Failed(exception(error))
    }
}

impl From<PyErr> for Stop {
    fn from(error: PyErr) -> Self {
        Self::Failed(error)
    }
}

impl From<Stop> for PyErr {
    fn from(stop: Stop) -> Self {
        match stop {
            Stop::Failed(error) => error,
            Stop::Complex => PyTypeError::new_err("a limit must be real, not complex"),
        }
    }
}

/// An `Explored` of `_integrand.py`.
pub struct Integrand<'a> {
    f: &'a Py<PyAny>,
    /// Whether it has given an array of complex numbers.
    pub is_complex: bool,
}

impl<'a> Integrand<'a> {
    pub fn new(f: &'a Bound<'_, PyAny>) -> Self {
        Self {
            f: f.as_unbound(),
            is_complex: false,
        }
    }

    /// Adds to `values` the first entry of `f` at each point, then its second, and so on.
    pub fn sample<T: Number>(
        &mut self,
        py: Python<'_>,
        columns: &[&[f64]],
        values: &mut Vec<T>,
    ) -> Result<(), Stop> {
        let f = self.ready(py, columns[0].len() * columns.len())?;
        let takes_floats = f
            .getattr(intern!(py, "vectorized"))?
            .is(PyBool::new(py, false))
            && !f.getattr(intern!(py, "needs_arrays"))?.is_truthy()?;
        let result = if takes_floats {
            // No array is made unless one is needed: they would cost as much as math.exp.
            let floats = one_by_one(f, columns)?;
            if floats.iter().all(|value| value.is_finite()) {
                return Ok(extend(values, &floats)?);
            }
            f.call_method1(intern!(py, "finish"), (PyArray1::from_vec(py, floats),))?
        } else {
            let arrays = columns.iter().map(|x| PyArray1::from_slice(py, x));
            f.call_method1(intern!(py, "sample"), PyTuple::new(py, arrays)?)?
        };
        self.read(&result, values)
    }

    /// The same where each point of `x` belongs to the integral of one of the `indices`.
    pub fn sample_each(
        &mut self,
        py: Python<'_>,
        indices: &[usize],
        x: &[f64],
        values: &mut Vec<Complex64>,
    ) -> Result<(), Stop> {
        let f = self.ready(py, 2 * x.len())?;
        let indices = PyArray1::from_iter(py, indices.iter().map(|&index| index as isize));
        let result = f.call_method1(
            intern!(py, "sample_each"),
            (indices, PyArray1::from_slice(py, x)),
        )?;
        self.read(&result, values)
    }

    /// The function, unless there was a Ctrl-C or there is no room to pass it this many `doubles`.
    fn ready<'py>(&self, py: Python<'py>, doubles: usize) -> Result<&'a Bound<'py, PyAny>, Stop> {
        py.check_signals()?;
        // The allocations of PyO3 and of NumPy's crate would panic.
        if doubles > SIGNAL_POINTS {
            check_room(FLOAT_IN_LIST * doubles)?;
        }
        Ok(self.f.bind(py))
    }

    fn read<T: Number>(
        &mut self,
        result: &Bound<'_, PyAny>,
        values: &mut Vec<T>,
    ) -> Result<(), Stop> {
        if copy::<f64, T>(result, values)? {
            return Ok(());
        }
        self.is_complex = true;
        T::copy_complex(result, values)?
            .then_some(())
            .ok_or(Stop::Complex)
    }
}

/// What [`gather`] makes of the results of `f` on floats.
fn one_by_one(f: &Bound<'_, PyAny>, columns: &[&[f64]]) -> PyResult<Vec<f64>> {
    let (py, mut floats) = (f.py(), vec![0.0; columns[0].len()]);
    let lists: PyResult<Vec<_>> = columns.iter().map(|&x| PyList::new(py, x)).collect();
    let results = f.call_method1(intern!(py, "results"), PyTuple::new(py, lists?)?)?;
    gather_into(results.try_iter()?, &mut floats, f).map(|()| floats)
}

/// Adds the entries of an array to `values`, if they are of the type `S`.
fn copy<S: Element + Copy + Into<T>, T>(
    array: &Bound<'_, PyAny>,
    values: &mut Vec<T>,
) -> PyResult<bool> {
    let Ok(array) = array.cast::<PyArrayDyn<S>>() else {
        return Ok(false);
    };
    extend(values, array.try_readonly()?.as_slice()?).map(|()| true)
}

fn extend<S: Copy + Into<T>, T>(values: &mut Vec<T>, entries: &[S]) -> PyResult<()> {
    let room = values.try_reserve(entries.len());
    room.map_err(|_| exception(Error::OutOfMemory(entries.len() * size_of::<T>())))?;
    values.extend(entries.iter().map(|&entry| entry.into()));
    Ok(())
}

/// The type of the values in a run.
pub trait Number: Scalar + Element + for<'py> IntoPyObject<'py> {
    fn copy_complex(array: &Bound<'_, PyAny>, values: &mut Vec<Self>) -> PyResult<bool>;
}

impl Number for f64 {
    fn copy_complex(_: &Bound<'_, PyAny>, _: &mut Vec<Self>) -> PyResult<bool> {
        Ok(false)
    }
}

impl Number for Complex64 {
    fn copy_complex(array: &Bound<'_, PyAny>, values: &mut Vec<Self>) -> PyResult<bool> {
        copy::<Self, Self>(array, values)
    }
}
