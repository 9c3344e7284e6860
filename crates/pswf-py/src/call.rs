//! What surrounds each call of the library: its errors, the GIL, and the floating-point flags.

use std::panic::{AssertUnwindSafe, catch_unwind};

use numpy::PY_UFUNC_API;
use pswf_quad::{Error, Remedy};
use pyo3::exceptions::{PyMemoryError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;

/// A failure to converge is a `ValueError` too, as it is in `numpy.linalg`.
pub fn exception(mut error: Error) -> PyErr {
    // The library's remedy for a dense rule that is too large is a Rust function.
    if let Error::OutOfRange { remedy, .. } = &mut error
        && remedy
            .take_if(|remedy| *remedy == Remedy::FasterKind)
            .is_some()
    {
        let advice = "Quadrature.for_bandlimit builds larger rules of the kind 'christoffel'";
        return PyValueError::new_err(format!("{error}; {advice}"));
    }
    let message = error.to_string();
    match error {
        Error::OutOfMemory(_) => PyMemoryError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

/// Runs `work`, and clears the processor's floating-point flags.
///
/// The library divides by zero and overflows on the way to right results. Inside a loop of NumPy's,
/// such as `np.vectorize`, the flags would become warnings.
#[expect(unsafe_code, reason = "all of NumPy's C interface is unsafe")]
pub fn quietly<T>(py: Python<'_>, work: impl FnOnce() -> T) -> T {
    let result = work();
    // SAFETY: it takes no argument, and changes only this thread's floating-point flags.
    unsafe { PY_UFUNC_API.PyUFunc_clearfperr(py) };
    result
}

/// Runs `work`, which is brief and may fail, [`quietly`].
///
/// A panic becomes a `RuntimeError`: PyO3's own class for it is no `Exception`, and passes through
/// every handler. Another thread can cause one, by writing to an array that the library is reading.
pub fn attached<T>(py: Python<'_>, work: impl FnOnce() -> Result<T, Error>) -> PyResult<T> {
    // The library's objects are immutable, and a table that was not finished is built again.
    match quietly(py, || catch_unwind(AssertUnwindSafe(work))) {
        Ok(result) => result.map_err(exception),
        Err(panic) => {
            let text = panic.downcast_ref::<String>().map(String::as_str);
            let cause = text.or(panic.downcast_ref().copied()).unwrap_or_default();
            Err(PyRuntimeError::new_err(format!(
                "pswf failed: {cause}. Unless another thread changed an argument, this is a bug"
            )))
        }
    }
}

/// The same as [`attached`], while other Python threads run too.
pub fn detached<T: Send>(
    py: Python<'_>,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> PyResult<T> {
    attached(py, || py.detach(work))
}

/// [`attached`] or [`detached`], for work on this many numbers.
pub fn sized<T: Send>(
    py: Python<'_>,
    len: usize,
    work: impl FnOnce() -> Result<T, Error> + Send,
) -> PyResult<T> {
    /// Some microseconds of work. Once another thread has the GIL, it may keep it for 5 ms.
    const MOST_BRIEF_LEN: usize = 4096;
    match len <= MOST_BRIEF_LEN {
        true => attached(py, work),
        false => detached(py, work),
    }
}
