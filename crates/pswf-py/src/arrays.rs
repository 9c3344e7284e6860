//! Arrays on their way in and out.

use numpy::ndarray::ArrayView1;
use numpy::npyffi::{_PyArray_GET_ITEM_DATA, NPY_ARRAY_WRITEABLE};
use numpy::{
    Element, PyArray1, PyArrayMethods, PyReadonlyArray1, PyReadwriteArray1, PyUntypedArrayMethods,
};
use pswf_quad::{Complex64, DMatrix, Error};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pyclass::boolean_struct::True;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBool, PyFloat, PyInt};
use pyo3::{IntoPyObjectExt, PyClass};

use crate::call::{detached, sized};

pub type In<'py, T = f64> = PyReadonlyArray1<'py, T>;
pub type Out<'py, T = f64> = PyReadwriteArray1<'py, T>;
pub type Array<'py, T = f64> = Bound<'py, PyArray1<T>>;

/// Samples or coefficients, of either kind.
pub enum Values<'py> {
    Real(In<'py>),
    Complex(In<'py, Complex64>),
}

/// A derived one would spend ten microseconds on the message for "not real".
impl<'py> FromPyObject<'_, 'py> for Values<'py> {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        match object.cast::<PyArray1<f64>>() {
            Ok(array) => Ok(Self::Real(array.try_readonly()?)),
            Err(_) => object.extract().map(Self::Complex),
        }
    }
}

/// The value of a float, an int or a bool. Their subclasses may have units, but for NumPy's float.
pub fn plain_real(value: &Bound<'_, PyAny>) -> PyResult<Option<f64>> {
    static FLOAT64: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let is_plain = value.is_exact_instance_of::<PyFloat>()
        || value.is_exact_instance_of::<PyInt>()
        || value.is_exact_instance_of::<PyBool>()
        || value.is_exact_instance(FLOAT64.import(value.py(), "numpy", "float64")?);
    Ok(is_plain.then(|| value.extract().ok()).flatten())
}

/// What `real` or `complex` makes of one signal of `len` samples, if it is an array that needs no
/// conversion and is short enough for Ctrl-C to wait. That is most calls, and spares them Python.
pub fn sum_line<'py>(
    samples: &Bound<'py, PyAny>,
    len: usize,
    real: impl FnOnce(&[f64]) -> Result<f64, Error> + Send,
    complex: impl FnOnce(&[Complex64]) -> Result<Complex64, Error> + Send,
) -> Option<Bound<'py, PyAny>> {
    /// A millisecond of work.
    const MOST_LEN: usize = 1 << 20;
    fn sum<'py, T: Element + Sync + IntoPyObject<'py>>(
        samples: &Bound<'py, PyAny>,
        len: usize,
        work: impl FnOnce(&[T]) -> Result<T, Error> + Send,
    ) -> Option<Bound<'py, PyAny>> {
        let array = samples
            .cast_exact::<PyArray1<T>>()
            .ok()?
            .try_readonly()
            .ok()?;
        let line = array
            .as_slice()
            .ok()
            .filter(|line| line.len() == len && len <= MOST_LEN)?;
        sized(samples.py(), len, || work(line))
            .ok()?
            .into_bound_py_any(samples.py())
            .ok()
    }
    sum(samples, len, real).or_else(|| sum(samples, len, complex))
}

/// Refuses what the library's batch calls would panic on.
pub fn check_len(points: usize, results: usize) -> PyResult<()> {
    match points == results {
        true => Ok(()),
        false => Err(PyValueError::new_err("there must be one result a point")),
    }
}

/// Has `work` write one result for each point, without the GIL.
pub fn map_all<X: Element + Sync, Y: Element>(
    x: &In<'_, X>,
    mut out: Out<'_, Y>,
    work: impl FnOnce(&[X], &mut [Y]) -> Result<(), Error> + Send,
) -> PyResult<()> {
    let (py, x, out) = (x.py(), x.as_slice()?, out.as_slice_mut()?);
    check_len(x.len(), out.len())?;
    detached(py, || work(x, out))
}

/// The same as [`map_all`], for `work` that also writes slopes. They are empty if none are wanted.
pub fn map_pairs(
    x: &In<'_>,
    values: Out<'_>,
    slopes: Option<Out<'_>>,
    work: impl FnOnce(&[f64], &mut [f64], &mut [f64]) -> Result<(), Error> + Send,
) -> PyResult<()> {
    let Some(mut slopes) = slopes else {
        return map_all(x, values, |x, values| work(x, values, &mut []));
    };
    let slopes = slopes.as_slice_mut()?;
    check_len(x.len(), slopes.len())?;
    map_all(x, values, |x, values| work(x, values, slopes))
}

/// The same as [`map_all`], for `work` on one point at a time.
pub fn map_each<X: Element + Copy + Sync, Y: Element>(
    x: &In<'_, X>,
    out: Out<'_, Y>,
    work: impl Fn(X) -> Result<Y, Error> + Send,
) -> PyResult<()> {
    map_all(x, out, move |x, out| {
        for (y, &x) in out.iter_mut().zip(x) {
            *y = work(x)?;
        }
        Ok(())
    })
}

/// A read-only array on the memory of `owner`, which it keeps alive.
#[expect(unsafe_code, reason = "NumPy has no safe way to share Rust's memory")]
pub fn view<'py, Owner: PyClass<Frozen = True> + Sync>(
    owner: &Bound<'py, Owner>,
    part: fn(&Owner) -> &[f64],
) -> Array<'py> {
    let values = ArrayView1::from(part(owner.get()));
    // SAFETY: the slice lives as long as `owner`, which becomes the array's base. A frozen class
    // gives no mutable access, so the slice is never moved or changed. NumPy refuses to make the
    // array writeable again, since its base exports no buffer.
    let array = unsafe { PyArray1::borrow_from_array(&values, owner.clone().into_any()) };
    // `readwrite().make_nonwriteable()` would panic while another thread reads the same memory.
    // SAFETY: the array is new, so nothing else refers to its flags.
    unsafe { (*_PyArray_GET_ITEM_DATA(array.as_array_ptr())).flags &= !NPY_ARRAY_WRITEABLE };
    array
}

/// The entries of a matrix, column after column, with no copy.
pub fn columns(
    py: Python<'_>,
    matrix: impl FnOnce() -> Result<DMatrix<f64>, Error> + Send,
) -> PyResult<Array<'_>> {
    Ok(PyArray1::from_vec(py, detached(py, matrix)?.data.into()))
}
