//! psi_0 to psi_{n-1}, and series in them.

use numpy::PyArray1;
use pswf_quad::{Complex64, Scalar};
use pyo3::prelude::*;
use pyo3::types::PyComplex;

use crate::arrays::{In, Out, Values, map_all};
use crate::call::detached;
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

    /// The coefficients of `f`, which returns a `float` or a `complex`. They are real unless it
    /// returns a `complex` somewhere, and then the expansion starts again.
    fn expand<'py>(&self, f: &Bound<'py, PyAny>, tol: f64) -> PyResult<Bound<'py, PyAny>> {
        let (py, mut is_complex) = (f.py(), false);
        let real = self.expand_as(f, tol, |value| {
            is_complex = value.is_instance_of::<PyComplex>();
            value.extract::<f64>()
        });
        if !is_complex {
            return Ok(PyArray1::from_vec(py, real?).into_any());
        }
        let complex = self.expand_as(f, tol, |value| value.extract::<Complex64>())?;
        Ok(PyArray1::from_vec(py, complex).into_any())
    }
}

impl Basis {
    /// Holds the GIL only while `f` runs. After an exception the library is given NaN, at which it
    /// stops, and the exception takes the place of its error.
    fn expand_as<T: Scalar>(
        &self,
        f: &Bound<'_, PyAny>,
        tol: f64,
        mut read: impl FnMut(&Bound<'_, PyAny>) -> PyResult<T> + Send,
    ) -> PyResult<Vec<T>> {
        let (py, f, mut raised) = (f.py(), f.as_unbound(), None);
        let sample = |x: f64| {
            if raised.is_none() {
                match Python::attach(|py| read(&f.bind(py).call1((x,))?)) {
                    Ok(value) => return value,
                    Err(error) => raised = Some(error),
                }
            }
            f64::NAN.into()
        };
        let coefficients = detached(py, || self.0.expand(sample, tol));
        raised.map_or(coefficients, Err)
    }
}
