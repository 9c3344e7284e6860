//! Quadrature rules, their plans, and the orders of the paper's theorems.

use pswf_quad::{Kind, Method, Orders, check_room};
use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::arrays::{Array, Out, Values, sum_line, view};
use crate::call::{attached, detached, exception, quietly};
use crate::held::{opened, stored, sum_rows};

/// c, the number of nodes, the interval, the band limit and the error estimate.
pub type Summary = (f64, usize, (f64, f64), f64, f64);

/// The [`Summary`] of a rule, a plan or an interpolator.
macro_rules! summary {
    ($of:expr) => {
        (
            $of.c(),
            $of.len(),
            $of.interval(),
            $of.bandlimit(),
            $of.error_estimate(),
        )
    };
}
pub(crate) use summary;

#[pyclass(frozen, module = "pswf._core")]
pub struct RulePlan(pswf_quad::RulePlan);

#[pymethods]
impl RulePlan {
    /// The method is that of the paper's rule. The other kind has only one.
    #[new]
    fn new(py: Python<'_>, kind: &str, c: f64, n: usize, method: &str) -> PyResult<Self> {
        let method = Method::ALL.iter().copied().find(|one| one.name() == method);
        let method = method.ok_or_else(|| PyValueError::new_err("there is no such method"))?;
        let plan = || match kind.parse()? {
            Kind::Prolate => pswf_quad::RulePlan::with_method(c, n, method),
            kind => pswf_quad::RulePlan::of_kind(kind, c, n),
        };
        detached(py, plan).map(Self)
    }

    #[staticmethod]
    fn for_interval(
        py: Python<'_>,
        kind: &str,
        a: f64,
        b: f64,
        bandlimit: f64,
        tol: f64,
    ) -> PyResult<Self> {
        let plan =
            || pswf_quad::RulePlan::of_kind_for_interval(kind.parse()?, a, b, bandlimit, tol);
        detached(py, plan).map(Self)
    }

    #[classattr]
    #[pyo3(name = "KINDS")]
    fn kinds() -> Vec<&'static str> {
        let planned = Kind::ALL.iter().filter(|kind| kind.has_plan());
        planned.map(|kind| kind.name()).collect()
    }

    #[classattr]
    #[pyo3(name = "METHODS")]
    fn methods() -> Vec<&'static str> {
        Method::ALL.iter().map(|method| method.name()).collect()
    }

    fn kind(&self) -> &'static str {
        self.0.kind().name()
    }

    fn on_interval(&self, py: Python<'_>, a: f64, b: f64) -> PyResult<Self> {
        attached(py, || self.0.clone().on_interval(a, b)).map(Self)
    }

    fn summary(&self, py: Python<'_>) -> Summary {
        quietly(py, || summary!(self.0))
    }

    fn warning(&self, py: Python<'_>, tol: Option<f64>) -> Option<String> {
        quietly(py, || Some(self.0.warning(tol)?.to_string()))
    }

    fn bounds(&self, py: Python<'_>) -> (Option<f64>, Option<f64>) {
        quietly(py, || (self.0.proven_bound(), self.0.conjectured_bound()))
    }

    fn check_estimate(&self, py: Python<'_>, bandlimit: f64, estimate: f64) -> PyResult<()> {
        detached(py, || self.0.check_estimate(bandlimit, estimate))
    }

    fn fill(&self, first: usize, mut nodes: Out<'_>, mut weights: Out<'_>) -> PyResult<()> {
        let (py, nodes, weights) = (nodes.py(), nodes.as_slice_mut()?, weights.as_slice_mut()?);
        detached(py, || self.0.fill(first, nodes, weights))
    }
}

#[pyclass(frozen, module = "pswf._core")]
pub struct Quadrature(pswf_quad::Quadrature);

#[pymethods]
impl Quadrature {
    #[staticmethod]
    fn from_plan(py: Python<'_>, plan: &RulePlan) -> PyResult<Self> {
        detached(py, || pswf_quad::Quadrature::from_plan(&plan.0)).map(Self)
    }

    #[new]
    fn new(py: Python<'_>, kind: &str, c: f64, n: usize) -> PyResult<Self> {
        detached(py, || pswf_quad::Quadrature::of_kind(kind.parse()?, c, n)).map(Self)
    }

    #[staticmethod]
    fn for_interval(
        py: Python<'_>,
        kind: &str,
        a: f64,
        b: f64,
        bandlimit: f64,
        tol: f64,
    ) -> PyResult<Self> {
        let rule =
            || pswf_quad::Quadrature::of_kind_for_interval(kind.parse()?, a, b, bandlimit, tol);
        detached(py, rule).map(Self)
    }

    #[staticmethod]
    fn default_tol(py: Python<'_>, a: f64, b: f64) -> f64 {
        quietly(py, || pswf_quad::Quadrature::default_tol(a, b))
    }

    /// Opens the library's stored form, which the library checks, from MessagePack.
    #[staticmethod]
    fn from_bytes(py: Python<'_>, kind: &str, bytes: &[u8]) -> PyResult<Self> {
        let mut reader = rmp_serde::Deserializer::from_read_ref(bytes);
        let read = || {
            Ok(pswf_quad::Quadrature::deserialize_as(
                kind.parse()?,
                &mut reader,
            ))
        };
        opened(py, bytes, read).map(Self)
    }

    fn to_bytes<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        stored(py, 2 * self.0.len(), |writer| {
            rmp_serde::encode::write_named(writer, &self.0)
        })
    }

    fn on_interval(&self, py: Python<'_>, a: f64, b: f64) -> PyResult<Self> {
        check_room(2 * size_of_val(self.0.nodes())).map_err(exception)?;
        detached(py, || self.0.clone().on_interval(a, b)).map(Self)
    }

    #[classattr]
    #[pyo3(name = "KINDS")]
    fn kinds() -> Vec<&'static str> {
        Kind::ALL.iter().map(|kind| kind.name()).collect()
    }

    fn kind(&self) -> &'static str {
        self.0.kind().name()
    }

    #[classattr]
    const MAX_LEN: usize = pswf_quad::Quadrature::MAX_LEN;
    #[classattr]
    const MAX_DENSE_LEN: usize = pswf_quad::Quadrature::MAX_DENSE_LEN;

    fn summary(&self, py: Python<'_>) -> Summary {
        quietly(py, || summary!(self.0))
    }

    fn warning(&self, py: Python<'_>, tol: Option<f64>) -> Option<String> {
        quietly(py, || Some(self.0.warning(tol)?.to_string()))
    }

    fn bounds(&self, py: Python<'_>) -> (Option<f64>, Option<f64>) {
        quietly(py, || (self.0.proven_bound(), self.0.conjectured_bound()))
    }

    fn nodes<'py>(this: &Bound<'py, Self>) -> Array<'py> {
        view(this, |rule| rule.0.nodes())
    }

    fn weights<'py>(this: &Bound<'py, Self>) -> Array<'py> {
        view(this, |rule| rule.0.weights())
    }

    fn integrate_line<'py>(&self, samples: &Bound<'py, PyAny>) -> Option<Bound<'py, PyAny>> {
        let rule = &self.0;
        sum_line(
            samples,
            rule.len(),
            |real| rule.integrate_samples(real),
            |complex| rule.integrate_samples(complex),
        )
    }

    /// Writes the integral of each of the signals that follow one another in `samples`.
    fn integrate_rows(&self, samples: Values<'_>, out: &Bound<'_, PyAny>) -> PyResult<()> {
        let (rule, weights) = (&self.0, self.0.weights());
        match samples {
            Values::Real(rows) => sum_rows(&rows, weights, out, |row| rule.integrate_samples(row)),
            Values::Complex(rows) => {
                sum_rows(&rows, weights, out, |row| rule.integrate_samples(row))
            }
        }
    }
}

/// The four orders, and whether the first may fail.
#[pyfunction]
pub fn orders(py: Python<'_>, c: f64, tol: f64) -> PyResult<Py<PyAny>> {
    let found = detached(py, || Orders::new(c, tol))?;
    (found.n1, found.n2, found.n3, found.n4, found.n1_may_fail).into_py_any(py)
}
