//! Rules on regions, and with a weight.

use pswf_quad::{Cubature, Error, WeightedQuadrature};
use pyo3::exceptions::PyValueError;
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
    /// The rule from the library's function of this `name`, whose other arguments are the `domain`.
    #[new]
    fn new(name: &str, band: f64, tol: Option<f64>, domain: &Bound<'_, PyAny>) -> PyResult<Self> {
        let py = domain.py();
        match name {
            "annulus" => {
                let (center, radius, inner) = domain.extract()?;
                region(py, || Cubature::annulus(band, tol, center, radius, inner))
            }
            "shell" => {
                let (center, radius, inner) = domain.extract()?;
                region(py, || Cubature::shell(band, tol, center, radius, inner))
            }
            "sphere" => {
                let (center, radius) = domain.extract()?;
                region(py, || Cubature::sphere(band, tol, center, radius))
            }
            "box" => {
                let sides: Vec<[f64; 2]> = domain.extract()?;
                let intervals: Vec<(f64, f64)> = sides.into_iter().map(Into::into).collect();
                region(py, || Cubature::r#box(band, tol, &intervals))
            }
            "triangle" => {
                let vertices = domain.extract()?;
                region(py, || Cubature::triangle(band, tol, vertices))
            }
            "gegenbauer" => {
                let alpha = domain.extract()?;
                weighted(py, || WeightedQuadrature::gegenbauer(alpha, band, tol))
            }
            "radial" => {
                let dim = domain.extract()?;
                weighted(py, || WeightedQuadrature::radial(dim, band, tol))
            }
            _ => Err(PyValueError::new_err(format!("no rule is called {name}"))),
        }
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

fn weighted(
    py: Python<'_>,
    rule: impl FnOnce() -> Result<WeightedQuadrature, Error> + Send,
) -> PyResult<Table> {
    detached(py, rule).map(Rule::Weighted).map(Table)
}
