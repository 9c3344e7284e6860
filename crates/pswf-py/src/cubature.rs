//! Rules on regions, and with a weight.

use pswf_quad::{Cubature, Error, WeightedQuadrature};
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use rmp_serde::encode;

use crate::arrays::{Array, Values, sum_line, view};
use crate::call::{detached, sized};
use crate::held::{opened, stored, sum_rows};

enum Rule {
    Region(Cubature),
    Weighted(WeightedQuadrature),
}

/// Evaluates an expression that suits both types of rule.
macro_rules! either {
    ($table:expr, $rule:ident => $expression:expr) => {
        match &$table.0 {
            Rule::Region($rule) => $expression,
            Rule::Weighted($rule) => $expression,
        }
    };
}

/// A `Cubature` or a `WeightedQuadrature`.
#[pyclass(frozen, module = "pswf._core")]
pub struct Table(Rule);

#[pymethods]
impl Table {
    #[staticmethod]
    fn annulus(
        py: Python<'_>,
        bandlimit: f64,
        tol: Option<f64>,
        center: [f64; 2],
        radius: f64,
        inner: f64,
    ) -> PyResult<Self> {
        region(py, || {
            Cubature::annulus(bandlimit, tol, center, radius, inner)
        })
    }

    #[staticmethod]
    fn shell(
        py: Python<'_>,
        bandlimit: f64,
        tol: Option<f64>,
        center: [f64; 3],
        radius: f64,
        inner: f64,
    ) -> PyResult<Self> {
        region(py, || {
            Cubature::shell(bandlimit, tol, center, radius, inner)
        })
    }

    #[staticmethod]
    fn sphere(
        py: Python<'_>,
        bandlimit: f64,
        tol: Option<f64>,
        center: [f64; 3],
        radius: f64,
    ) -> PyResult<Self> {
        region(py, || Cubature::sphere(bandlimit, tol, center, radius))
    }

    #[staticmethod]
    fn r#box(
        py: Python<'_>,
        bandlimit: f64,
        tol: Option<f64>,
        intervals: Vec<[f64; 2]>,
    ) -> PyResult<Self> {
        let intervals: Vec<(f64, f64)> = intervals.into_iter().map(Into::into).collect();
        region(py, || Cubature::r#box(bandlimit, tol, &intervals))
    }

    #[staticmethod]
    fn triangle(
        py: Python<'_>,
        bandlimit: f64,
        tol: Option<f64>,
        vertices: [[f64; 2]; 3],
    ) -> PyResult<Self> {
        region(py, || Cubature::triangle(bandlimit, tol, vertices))
    }

    #[staticmethod]
    fn gegenbauer(py: Python<'_>, bandlimit: f64, tol: Option<f64>, alpha: f64) -> PyResult<Self> {
        let rule = || WeightedQuadrature::gegenbauer(alpha, bandlimit, tol);
        detached(py, rule).map(Rule::Weighted).map(Self)
    }

    #[staticmethod]
    fn radial(py: Python<'_>, bandlimit: f64, tol: Option<f64>, dim: usize) -> PyResult<Self> {
        let rule = || WeightedQuadrature::radial(dim, bandlimit, tol);
        detached(py, rule).map(Rule::Weighted).map(Self)
    }

    /// Opens the library's stored form, which the library checks, from MessagePack.
    #[staticmethod]
    fn from_bytes(py: Python<'_>, weighted: bool, bytes: &[u8]) -> PyResult<Self> {
        opened(py, bytes, || {
            Ok(match weighted {
                true => rmp_serde::from_slice(bytes).map(Rule::Weighted),
                false => rmp_serde::from_slice(bytes).map(Rule::Region),
            })
        })
        .map(Self)
    }

    fn to_bytes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        either!(self, rule => stored(py, rule.nodes().len() + rule.len(), |writer| {
            encode::write_named(writer, rule)
        }))
    }

    #[classattr]
    const MAX_LEN: usize = Cubature::MAX_LEN;
    #[classattr]
    const MAX_WEIGHTED_LEN: usize = WeightedQuadrature::MAX_LEN;

    /// The number of nodes, the band limit and the error estimate.
    fn summary(&self) -> (usize, f64, f64) {
        either!(self, rule => (rule.len(), rule.bandlimit(), rule.error_estimate()))
    }

    fn warning(&self, py: Python<'_>, tol: Option<f64>) -> PyResult<Option<String>> {
        let warning = either!(self, rule => sized(py, rule.len(), || Ok(rule.warning(tol))))?;
        Ok(warning.map(|warning| warning.to_string()))
    }

    fn nodes<'py>(this: &Bound<'py, Self>) -> Array<'py> {
        view(this, |table| either!(table, rule => rule.nodes()))
    }

    fn weights<'py>(this: &Bound<'py, Self>) -> Array<'py> {
        view(this, |table| either!(table, rule => rule.weights()))
    }

    fn integrate_line<'py>(&self, samples: &Bound<'py, PyAny>) -> Option<Bound<'py, PyAny>> {
        either!(self, rule => sum_line(
            samples,
            rule.len(),
            |real| rule.integrate_samples(real),
            |complex| rule.integrate_samples(complex),
        ))
    }

    /// Writes the integral of each of the signals that follow one another in `samples`.
    fn integrate_rows(&self, samples: Values<'_>, out: &Bound<'_, PyAny>) -> PyResult<()> {
        either!(self, rule => match samples {
            Values::Real(rows) => sum_rows(&rows, rule.weights(), out, |row| rule.integrate_samples(row)),
            Values::Complex(rows) => sum_rows(&rows, rule.weights(), out, |row| rule.integrate_samples(row)),
        })
    }
}

fn region(
    py: Python<'_>,
    rule: impl FnOnce() -> Result<Cubature, Error> + Send,
) -> PyResult<Table> {
    detached(py, rule).map(Rule::Region).map(Table)
}
