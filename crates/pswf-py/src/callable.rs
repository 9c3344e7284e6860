//! `psi(x)` for one number or a short array. A `__call__` written in Python would cost five to fifty
//! times the values themselves.

use std::sync::OnceLock;

use pyo3::exceptions::PyTypeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyComplex, PyDict, PyFloat, PyTuple};

use crate::arrays::plain_real;
use crate::call::attached;
use crate::prolate::{Prolate, on_short_array};

/// The base of the public `Prolate`, whose `_values` serves every other `x`.
#[pyclass(frozen, subclass, module = "pswf._core")]
pub struct CallableProlate(OnceLock<Prolate>);

#[pymethods]
impl CallableProlate {
    /// The arguments are those of the subclass.
    #[new]
    #[pyo3(signature = (*_args, **_kwargs))]
    fn new(_args: &Bound<'_, PyTuple>, _kwargs: Option<&Bound<'_, PyDict>>) -> Self {
        Self(OnceLock::new())
    }

    fn _bind(&self, psi: &Prolate) -> PyResult<()> {
        let bound = self.0.set(Prolate(psi.0.clone()));
        bound.map_err(|_| PyTypeError::new_err("a Prolate cannot be changed"))
    }

    fn __call__<'py>(
        this: &Bound<'py, Self>,
        x: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let py = this.py();
        if let Some(core @ Prolate(psi)) = this.get().0.get() {
            if let Some(x) = plain_real(x)? {
                let value = attached(py, || psi.check_room_at(x).map(|()| psi.eval(x)))?;
                return Ok(PyFloat::new(py, value).into_any());
            } else if let Some([values]) =
                on_short_array(psi, x, |xs, [out]| psi.eval_many(xs, out))?
            {
                return Ok(values.into_any());
            } else if x.is_instance_of::<PyComplex>() {
                let z = x.extract()?;
                return Ok(core
                    .brief(py, || psi.eval_complex(z))?
                    .into_pyobject(py)?
                    .into_any());
            }
        }
        this.call_method1(intern!(py, "_values"), (x,))
    }
}
