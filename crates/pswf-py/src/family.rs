//! The spheroidal functions, and the prolate functions on a ball and with a weight.

use numpy::PyArray1;
use pswf_quad::{Complex64, Error};
use pyo3::prelude::*;

use crate::arrays::{Array, In, Out, check_len, map_pairs, view};
use crate::call::{attached, detached, sized};

/// What the cost of a function's tables grows with.
fn size(c: f64, orders: usize) -> usize {
    (c as usize).saturating_add(orders)
}

/// The value and the slope that `fill` writes, for a function of this `size`.
fn at(
    py: Python<'_>,
    size: usize,
    fill: impl FnOnce(&mut [f64], &mut [f64]) -> Result<(), Error> + Send,
) -> PyResult<(f64, f64)> {
    let (mut value, mut slope) = ([0.0], [0.0]);
    sized(py, size, || fill(&mut value, &mut slope))?;
    Ok((value[0], slope[0]))
}

#[pyclass(frozen, module = "pswf._core")]
pub struct Spheroidal(pswf_quad::Spheroidal);

#[pymethods]
impl Spheroidal {
    #[new]
    fn new(py: Python<'_>, oblate: bool, c: f64, m: usize, n: usize, norm: &str) -> PyResult<Self> {
        let build = || {
            let unit = match oblate {
                true => pswf_quad::Spheroidal::oblate(c, m, n)?,
                false => pswf_quad::Spheroidal::prolate(c, m, n)?,
            };
            match norm.parse()? {
                norm if norm == unit.normalization() => Ok(unit),
                norm => unit.normalized(norm),
            }
        };
        sized(py, size(c, n), build).map(Self)
    }

    fn normalized(&self, py: Python<'_>, norm: &str) -> PyResult<Self> {
        attached(py, || self.0.normalized(norm.parse()?)).map(Self)
    }

    #[classattr]
    const MAX_C: f64 = pswf_quad::Spheroidal::MAX_C;
    #[classattr]
    const MAX_N: usize = pswf_quad::Spheroidal::MAX_N;

    fn c(&self) -> f64 {
        self.0.c()
    }

    fn m(&self) -> usize {
        self.0.m()
    }

    fn n(&self) -> usize {
        self.0.n()
    }

    fn is_oblate(&self) -> bool {
        self.0.is_oblate()
    }

    fn norm(&self) -> &'static str {
        self.0.normalization().name()
    }

    fn chi(&self) -> f64 {
        self.0.chi()
    }

    fn size(&self) -> usize {
        size(self.0.c(), self.0.n())
    }

    fn eval_with_derivative(&self, py: Python<'_>, x: f64) -> PyResult<(f64, f64)> {
        at(py, self.size(), |v, s| self.0.fill(&[x], v, s))
    }

    #[pyo3(signature = (x, values, slopes=None))]
    fn fill(&self, x: In<'_>, values: Out<'_>, slopes: Option<Out<'_>>) -> PyResult<()> {
        map_pairs(&x, values, slopes, |x, v, s| self.0.fill(x, v, s))
    }

    fn radial_first(&self, py: Python<'_>, x: f64) -> PyResult<(f64, f64)> {
        sized(py, self.size(), || self.0.radial_first(x))
    }

    fn radial_second(&self, py: Python<'_>, x: f64) -> PyResult<(f64, f64)> {
        sized(py, self.size(), || self.0.radial_second(x))
    }

    fn radial_many(
        &self,
        second: bool,
        x: In<'_>,
        values: Out<'_>,
        slopes: Out<'_>,
    ) -> PyResult<()> {
        map_pairs(&x, values, Some(slopes), |x, values, slopes| match second {
            true => self.0.radial_second_many(x, values, slopes),
            false => self.0.radial_first_many(x, values, slopes),
        })
    }

    fn radial_scaled(
        &self,
        second: bool,
        x: In<'_>,
        values: Out<'_>,
        slopes: Out<'_>,
        mut exponents: Out<'_, i64>,
    ) -> PyResult<()> {
        let exponents = exponents.as_slice_mut()?;
        check_len(x.len()?, exponents.len())?;
        map_pairs(&x, values, Some(slopes), |x, values, slopes| {
            for (i, &x) in x.iter().enumerate() {
                (values[i], slopes[i], exponents[i]) = match second {
                    true => self.0.radial_second_scaled(x)?,
                    false => self.0.radial_first_scaled(x)?,
                };
            }
            Ok(())
        })
    }
}

#[pyclass(frozen, module = "pswf._core")]
pub struct SpheroidalBasis(pswf_quad::SpheroidalBasis);

#[pymethods]
impl SpheroidalBasis {
    #[new]
    fn new(py: Python<'_>, oblate: bool, c: f64, m: usize, count: usize) -> PyResult<Self> {
        let build = match oblate {
            true => pswf_quad::SpheroidalBasis::oblate,
            false => pswf_quad::SpheroidalBasis::prolate,
        };
        detached(py, || build(c, m, count)).map(Self)
    }

    #[classattr]
    const MAX_LEN: usize = pswf_quad::SpheroidalBasis::MAX_LEN;

    fn normalized(&self, py: Python<'_>, norm: &str) -> PyResult<Self> {
        attached(py, || self.0.normalized(norm.parse()?)).map(Self)
    }

    fn chi<'py>(this: &Bound<'py, Self>) -> Array<'py> {
        view(this, |basis| basis.0.chi())
    }

    fn functions(&self, py: Python<'_>) -> PyResult<Vec<Spheroidal>> {
        let functions = detached(py, || self.0.functions())?;
        Ok(functions.into_iter().map(Spheroidal).collect())
    }

    /// Writes the radial functions of the `kind` 1 or 2, or for 0 the angular ones.
    #[pyo3(signature = (kind, x, values, slopes=None, exponents=None))]
    fn fill(
        &self,
        kind: u8,
        x: In<'_>,
        mut values: Out<'_>,
        mut slopes: Option<Out<'_>>,
        mut exponents: Option<Out<'_, i64>>,
    ) -> PyResult<()> {
        let (basis, py, x, values) = (&self.0, x.py(), x.as_slice()?, values.as_slice_mut()?);
        let slopes = slopes.as_mut().map(Out::as_slice_mut).transpose()?;
        let exponents = exponents.as_mut().map(Out::as_slice_mut).transpose()?;
        detached(py, || match (kind, slopes, exponents) {
            (_, None, _) => basis.eval_many(x, values),
            (0, Some(slopes), _) => basis.eval_many_with_derivative(x, values, slopes),
            (1, Some(slopes), None) => basis.radial_first_many(x, values, slopes),
            (_, Some(slopes), None) => basis.radial_second_many(x, values, slopes),
            (1, Some(slopes), Some(e)) => basis.radial_first_scaled_many(x, values, slopes, e),
            (_, Some(slopes), Some(e)) => basis.radial_second_scaled_many(x, values, slopes, e),
        })
    }
}

#[pyclass(frozen, module = "pswf._core")]
pub struct GeneralizedProlate(pswf_quad::GeneralizedProlate);

#[pymethods]
impl GeneralizedProlate {
    #[staticmethod]
    fn on_ball(py: Python<'_>, c: f64, dim: usize, l: usize, n: usize) -> PyResult<Self> {
        let build = || pswf_quad::GeneralizedProlate::on_ball(c, dim, l, n);
        sized(py, size(c, n), build).map(Self)
    }

    #[staticmethod]
    fn weighted(py: Python<'_>, c: f64, alpha: f64, n: usize) -> PyResult<Self> {
        let build = || pswf_quad::GeneralizedProlate::weighted(c, alpha, n);
        sized(py, size(c, n), build).map(Self)
    }

    #[classattr]
    const MAX_C: f64 = pswf_quad::GeneralizedProlate::MAX_C;
    #[classattr]
    const MAX_N: usize = pswf_quad::GeneralizedProlate::MAX_N;

    fn c(&self) -> f64 {
        self.0.c()
    }

    fn n(&self) -> usize {
        self.0.n()
    }

    fn dim(&self) -> Option<usize> {
        self.0.dim()
    }

    fn l(&self) -> Option<usize> {
        self.0.l()
    }

    fn alpha(&self) -> Option<f64> {
        self.0.alpha()
    }

    fn size(&self) -> usize {
        let orders = self.0.n() + self.0.l().unwrap_or(0) + self.0.dim().unwrap_or(0);
        size(self.0.c(), orders)
    }

    fn lambda_(&self, py: Python<'_>) -> PyResult<Complex64> {
        sized(py, self.size(), || Ok(self.0.lambda()))
    }

    fn ln_lambda_abs(&self, py: Python<'_>) -> PyResult<f64> {
        sized(py, self.size(), || Ok(self.0.ln_lambda_abs()))
    }

    fn mu(&self, py: Python<'_>) -> PyResult<f64> {
        sized(py, self.size(), || self.0.mu())
    }

    fn leakage(&self, py: Python<'_>) -> PyResult<f64> {
        detached(py, || self.0.leakage())
    }

    fn roots<'py>(&self, py: Python<'py>) -> PyResult<Array<'py>> {
        let roots = sized(py, self.size(), || self.0.try_roots())?;
        Ok(PyArray1::from_vec(py, roots))
    }

    fn eval_with_derivative(&self, py: Python<'_>, x: f64) -> PyResult<(f64, f64)> {
        at(py, self.size(), |v, s| self.0.fill(&[x], v, s))
    }

    #[pyo3(signature = (x, values, slopes=None))]
    fn fill(&self, x: In<'_>, values: Out<'_>, slopes: Option<Out<'_>>) -> PyResult<()> {
        map_pairs(&x, values, slopes, |x, v, s| self.0.fill(x, v, s))
    }
}
