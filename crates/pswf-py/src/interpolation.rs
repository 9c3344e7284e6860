//! Interpolators, and the functions that they fit.

use numpy::PyArray1;
use pswf_quad::Complex64;
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::arrays::{Array, In, Out, Values, check_len, columns, map_all, map_each, view};
use crate::call::{detached, quietly};
use crate::rule::{Summary, summary};

#[pyclass(frozen, module = "pswf._core")]
pub struct Interpolator(pswf_quad::Interpolator);

#[pymethods]
impl Interpolator {
    #[new]
    fn new(py: Python<'_>, c: f64, n: usize) -> PyResult<Self> {
        detached(py, || pswf_quad::Interpolator::new(c, n)).map(Self)
    }

    #[staticmethod]
    fn for_interval(py: Python<'_>, a: f64, b: f64, bandlimit: f64, tol: f64) -> PyResult<Self> {
        let grid = || pswf_quad::Interpolator::for_interval(a, b, bandlimit, tol);
        detached(py, grid).map(Self)
    }

    fn on_interval(&self, py: Python<'_>, a: f64, b: f64) -> PyResult<Self> {
        detached(py, || self.0.clone().on_interval(a, b)).map(Self)
    }

    #[classattr]
    const MAX_LEN: usize = pswf_quad::Interpolator::MAX_LEN;
    #[classattr]
    const MAX_MATRIX_LEN: usize = pswf_quad::Interpolator::MAX_MATRIX_LEN;

    fn summary(&self, py: Python<'_>) -> Summary {
        quietly(py, || summary!(self.0))
    }

    fn warning(&self, py: Python<'_>, tol: Option<f64>) -> Option<String> {
        quietly(py, || Some(self.0.warning(tol?)?.to_string()))
    }

    fn check_estimate(&self, py: Python<'_>, bandlimit: f64, estimate: f64) -> PyResult<()> {
        detached(py, || self.0.check_estimate(bandlimit, estimate))
    }

    fn nodes<'py>(this: &Bound<'py, Self>) -> Array<'py> {
        view(this, |grid| grid.0.nodes())
    }

    fn fit(&self, py: Python<'_>, samples: Values<'_>) -> PyResult<Interpolant> {
        let fit = match samples {
            Values::Real(samples) => {
                let samples = samples.as_slice()?;
                detached(py, || self.0.fit(samples))?.into()
            }
            Values::Complex(samples) => {
                let samples = samples.as_slice()?;
                detached(py, || self.0.fit(samples))?.into()
            }
        };
        Ok(Interpolant(fit))
    }

    fn interpolation_matrix<'py>(&self, points: In<'py>) -> PyResult<Array<'py>> {
        let (py, points) = (points.py(), points.as_slice()?);
        columns(py, || self.0.interpolation_matrix(points))
    }

    fn differentiation_matrix<'py>(&self, py: Python<'py>) -> PyResult<Array<'py>> {
        columns(py, || self.0.differentiation_matrix())
    }

    fn integration_matrix<'py>(&self, py: Python<'py>) -> PyResult<Array<'py>> {
        columns(py, || self.0.integration_matrix())
    }

    fn quadrature_weights<'py>(&self, py: Python<'py>) -> PyResult<Array<'py>> {
        let weights = detached(py, || self.0.quadrature_weights())?;
        Ok(PyArray1::from_vec(py, weights))
    }
}

/// An interpolant of either kind, since a Python class cannot be generic.
enum Fit {
    Real(pswf_quad::Interpolant<f64>),
    Complex(pswf_quad::Interpolant<Complex64>),
}

impl From<pswf_quad::Interpolant<f64>> for Fit {
    fn from(f: pswf_quad::Interpolant<f64>) -> Self {
        Self::Real(f)
    }
}

impl From<pswf_quad::Interpolant<Complex64>> for Fit {
    fn from(f: pswf_quad::Interpolant<Complex64>) -> Self {
        Self::Complex(f)
    }
}

/// Compiles `$body` once for each kind.
macro_rules! either {
    ($fit:expr, $f:ident => $body:expr) => {
        match &$fit {
            Fit::Real($f) => $body,
            Fit::Complex($f) => $body,
        }
    };
}

#[pyclass(frozen, module = "pswf._core")]
pub struct Interpolant(Fit);

#[pymethods]
impl Interpolant {
    fn eval_many(&self, x: In<'_>, out: &Bound<'_, PyAny>) -> PyResult<()> {
        either!(self.0, f => map_all(&x, out.extract()?, |x, out| {
            f.eval_many(x, out);
            Ok(())
        }))
    }

    fn derivative(&self, x: In<'_>, out: &Bound<'_, PyAny>) -> PyResult<()> {
        either!(self.0, f => map_each(&x, out.extract()?, |x| Ok(f.derivative(x))))
    }

    fn differentiate(&self, py: Python<'_>) -> PyResult<Self> {
        either!(self.0, f => Ok(Self(detached(py, || f.differentiate())?.into())))
    }

    fn antiderivative(&self, py: Python<'_>) -> PyResult<Self> {
        either!(self.0, f => Ok(Self(detached(py, || f.antiderivative())?.into())))
    }

    fn integral(&self, py: Python<'_>) -> PyResult<Py<PyAny>> {
        either!(self.0, f => detached(py, || Ok(f.integral()))?.into_py_any(py))
    }

    fn grid(&self) -> Interpolator {
        either!(self.0, f => Interpolator(f.grid().clone()))
    }

    fn write_samples(&self, out: &Bound<'_, PyAny>) -> PyResult<()> {
        either!(self.0, f => {
            let mut out: Out<'_, _> = out.extract()?;
            let out = out.as_slice_mut()?;
            check_len(f.samples().len(), out.len())?;
            out.copy_from_slice(f.samples());
        });
        Ok(())
    }
}
