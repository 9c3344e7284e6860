//! `psi(x)` for one number or a short array. A `__call__` written in Python would cost five to fifty
//! times the values themselves.

use std::sync::OnceLock;

use numpy::{PyArrayDyn, PyArrayMethods, PyUntypedArrayMethods};
use pyo3::exceptions::PyTypeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyComplex, PyDict, PyFloat, PyInt, PyTuple};

use crate::call::attached;
use crate::prolate::Prolate;

/// Up to this many points take some tens of microseconds, for which the GIL is not worth releasing.
const MOST_SHORT: usize = 2048;

pub type Shaped<'py> = Bound<'py, PyArrayDyn<f64>>;

/// `K` arrays of the shape of `x`, which `fill` writes from the values of `psi`. `None` unless `x` is a short,
/// plain array of doubles in C order, with at least one axis.
pub fn on_short_array<'py, const K: usize>(
    psi: &pswf_quad::Prolate,
    x: &Bound<'py, PyAny>,
    fill: impl FnOnce(&[f64], [&mut [f64]; K]),
) -> PyResult<Option<[Shaped<'py>; K]>> {
    let short = |x: &&Shaped<'_>| x.ndim() > 0 && x.len() <= MOST_SHORT && x.is_c_contiguous();
    let array = x.cast_exact::<PyArrayDyn<f64>>().ok().filter(short);
    let points = array.and_then(|array| array.try_readonly().ok());
    let Some((points, Ok(xs))) = points.as_ref().map(|points| (points, points.as_slice())) else {
        return Ok(None);
    };
    // It also makes sure of the results, whose allocation would panic.
    attached(x.py(), || psi.check_room())?;
    let results = [(); K].map(|()| PyArrayDyn::zeros(x.py(), points.shape(), false));
    let mut guards = results.each_ref().map(|result| result.readwrite());
    let slices = guards
        .each_mut()
        .map(|guard| guard.as_slice_mut().unwrap_or_default());
    attached(x.py(), || {
        fill(xs, slices);
        Ok(())
    })?;
    drop(guards);
    Ok(Some(results))
}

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
            let is_real = x.is_instance_of::<PyFloat>() || x.is_instance_of::<PyInt>();
            if is_real && let Ok(x) = x.extract() {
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
