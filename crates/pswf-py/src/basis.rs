//! psi_0 to psi_{n-1}, and series in them.

use numpy::PyArray1;
use pswf_quad::Complex64;
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;

use crate::arrays::{In, Out, Values, map_all};
use crate::call::detached;
use crate::integrand::{Integrand, Number, Stop};
use crate::prolate::Prolate;

#[pyclass(frozen, module = "pswf._core")]
pub struct Basis(pswf_quad::Basis);

#[pymethods]
impl Basis {
    #[new]
    fn new(py: Python<'_>, c: f64, n: usize) -> PyResult<Self> {
        detached(py, || pswf_quad::Basis::new(c, n)).map(Self)
    }

    #[classattr]
    const MAX_LEN: usize = pswf_quad::Basis::MAX_LEN;

    fn functions(&self) -> Vec<Prolate> {
        self.0.functions().iter().cloned().map(Prolate).collect()
    }

    fn len(&self) -> usize {
        self.0.len()
    }

    fn c(&self) -> f64 {
        self.0.c()
    }

    fn eval_many(&self, x: In<'_>, mut out: Out<'_>) -> PyResult<()> {
        let (py, x, out) = (x.py(), x.as_slice()?, out.as_slice_mut()?);
        detached(py, || self.0.eval_many(x, out))
    }

    fn sum(&self, coefficients: Values<'_>, x: In<'_>, out: &Bound<'_, PyAny>) -> PyResult<()> {
        match coefficients {
            Values::Real(terms) => {
                let terms = terms.as_slice()?;
                map_all(&x, out.extract()?, |x, out| self.0.sum_many(terms, x, out))
            }
            Values::Complex(terms) => {
                let terms = terms.as_slice()?;
                map_all(&x, out.extract()?, |x, out| self.0.sum_many(terms, x, out))
            }
        }
    }

    /// The coefficients of `f`, which is as an [`Integrand`] takes it. They are real unless it is
    /// complex somewhere, and then the expansion starts again.
    fn expand<'py>(&self, f: &Bound<'py, PyAny>, tol: f64) -> PyResult<Option<Bound<'py, PyAny>>> {
        let (py, mut f) = (f.py(), Integrand::new(f));
        match self.expand_as::<f64>(py, &mut f, tol)? {
            None => self.expand_as::<Complex64>(py, &mut f, tol),
            real => Ok(real),
        }
    }
}

impl Basis {
    /// Holds the GIL only while `f` runs. Ctrl-C may leave this thread running as Python shuts down.
    fn expand_as<'py, T: Number>(
        &self,
        py: Python<'py>,
        f: &mut Integrand<'_>,
        tol: f64,
    ) -> PyResult<Option<Bound<'py, PyAny>>> {
        let sample = |x: &[f64], values: &mut Vec<T>| {
            Python::try_attach(|py| f.sample(py, &[x], values))
                .unwrap_or_else(|| Err(PyRuntimeError::new_err("Python is shutting down").into()))
        };
        match detached(py, || Ok(self.0.expand_many(sample, tol)))? {
            Err(Stop::Complex) => Ok(None),
            run => Ok(Some(PyArray1::from_vec(py, run?).into_any())),
        }
    }
}
