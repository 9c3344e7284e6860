//! Interpolators, and the functions that they fit.

use numpy::{Element, PyArray1};
use pswf_quad::{Complex64, Error, Scalar, check_room};
use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;

use crate::arrays::{Array, In, Out, Values, columns, view};
use crate::call::{detached, exception, quietly, sized};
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

    /// Fits each of the signals that follow one another in `samples`.
    fn fit(&self, py: Python<'_>, samples: Values<'_>) -> PyResult<Interpolant> {
        let (grid, n) = (&self.0, self.0.len());
        Ok(Interpolant(match samples {
            Values::Real(samples) => {
                each(py, samples.as_slice()?.chunks(n), |row| grid.fit(row))?.into()
            }
            Values::Complex(samples) => {
                each(py, samples.as_slice()?.chunks(n), |row| grid.fit(row))?.into()
            }
        }))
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

/// The interpolants of a batch, of either kind, since a Python class cannot be generic.
enum Fits {
    Real(Vec<pswf_quad::Interpolant<f64>>),
    Complex(Vec<pswf_quad::Interpolant<Complex64>>),
}

impl From<Vec<pswf_quad::Interpolant<f64>>> for Fits {
    fn from(fits: Vec<pswf_quad::Interpolant<f64>>) -> Self {
        Self::Real(fits)
    }
}

impl From<Vec<pswf_quad::Interpolant<Complex64>>> for Fits {
    fn from(fits: Vec<pswf_quad::Interpolant<Complex64>>) -> Self {
        Self::Complex(fits)
    }
}

/// What `work` makes of each of `items`, without the GIL.
fn each<I, T: Send>(
    py: Python<'_>,
    items: impl ExactSizeIterator<Item = I> + Send,
    work: impl Fn(I) -> Result<T, Error> + Send,
) -> PyResult<Vec<T>> {
    /// An interpolant takes under this many bytes beside its arrays, in allocations that would
    /// end the process if they failed.
    const OVERHEAD: usize = 1024;
    check_room(OVERHEAD.saturating_mul(items.len())).map_err(exception)?;
    detached(py, move || items.map(work).collect())
}

/// Has `work` write a row of `len` results for each of `fits`, for as many rows as `out` holds.
fn rows<T: Scalar + Element>(
    fits: &[pswf_quad::Interpolant<T>],
    len: usize,
    out: &Bound<'_, PyAny>,
    work: impl Fn(&pswf_quad::Interpolant<T>, &mut [T]) + Send,
) -> PyResult<()> {
    let mut table: Out<'_, T> = out.extract()?;
    let table = table.as_slice_mut()?;
    detached(out.py(), move || {
        let rows = table.chunks_exact_mut(len.max(1));
        fits.iter().zip(rows).for_each(|(f, row)| work(f, row));
        Ok(())
    })
}

/// Compiles `$body` once for each kind.
macro_rules! either {
    ($fit:expr, $f:ident => $body:expr) => {
        match &$fit {
            Fits::Real($f) => $body,
            Fits::Complex($f) => $body,
        }
    };
}

#[pyclass(frozen, module = "pswf._core")]
pub struct Interpolant(Fits);

#[pymethods]
impl Interpolant {
    /// The value of the first signal, at one point.
    fn value(&self, py: Python<'_>, x: f64) -> PyResult<Py<PyAny>> {
        either!(self.0, fits => {
            let mut value = [Default::default()];
            if let Some(f) = fits.first() {
                sized(py, f.grid().len(), || {
                    f.eval_many(&[x], &mut value);
                    Ok(())
                })?;
            }
            value[0].into_py_any(py)
        })
    }

    /// Writes a row of values for each signal from `first` on.
    fn eval_many(&self, first: usize, x: In<'_>, out: &Bound<'_, PyAny>) -> PyResult<()> {
        let x = x.as_slice()?;
        either!(self.0, fits => {
            let fits = fits.get(first..).unwrap_or_default();
            rows(fits, x.len(), out, |f, row| f.eval_many(x, row))
        })
    }

    fn derivative(&self, first: usize, x: In<'_>, out: &Bound<'_, PyAny>) -> PyResult<()> {
        let x = x.as_slice()?;
        either!(self.0, fits => {
            let fits = fits.get(first..).unwrap_or_default();
            rows(fits, x.len(), out, |f, row| {
                row.iter_mut().zip(x).for_each(|(y, &x)| *y = f.derivative(x));
            })
        })
    }

    fn differentiate(&self, py: Python<'_>) -> PyResult<Self> {
        either!(self.0, fits => Ok(Self(each(py, fits.iter(), |f| f.differentiate())?.into())))
    }

    fn antiderivative(&self, py: Python<'_>) -> PyResult<Self> {
        either!(self.0, fits => Ok(Self(each(py, fits.iter(), |f| f.antiderivative())?.into())))
    }

    fn write_integrals(&self, out: &Bound<'_, PyAny>) -> PyResult<()> {
        either!(self.0, fits => rows(fits, 1, out, |f, row| row[0] = f.integral()))
    }

    fn write_samples(&self, out: &Bound<'_, PyAny>) -> PyResult<()> {
        either!(self.0, fits => {
            let len = fits.first().map_or(0, |f| f.grid().len());
            rows(fits, len, out, |f, row| row.copy_from_slice(f.samples()))
        })
    }

    fn grid(&self) -> Option<Interpolator> {
        either!(self.0, fits => Some(Interpolator(fits.first()?.grid().clone())))
    }
}
