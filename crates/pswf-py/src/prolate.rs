//! One function psi_n, and its Legendre series.

use numpy::{PyArray1, PyArrayDyn, PyArrayMethods, PyUntypedArrayMethods};
use pswf_quad::Complex64;
use pyo3::prelude::*;

use crate::arrays::{Array, In, Out, check_len, map_all, map_each, map_pairs, view};
use crate::call::{attached, detached, quietly};

/// Up to this many points take some tens of microseconds, for which the GIL is not worth releasing.
const MOST_SHORT: usize = 2048;

type Shaped<'py> = Bound<'py, PyArrayDyn<f64>>;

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

#[pyclass(frozen, module = "pswf._core")]
pub struct Prolate(pub pswf_quad::Prolate);

#[pymethods]
impl Prolate {
    #[new]
    fn new(py: Python<'_>, c: f64, n: usize) -> PyResult<Self> {
        // Checked now, memory runs out while there is still enough of it to raise an exception.
        let build = || pswf_quad::Prolate::new(c, n).and_then(|psi| psi.check_room().map(|()| psi));
        attached(py, build).map(Self)
    }

    #[staticmethod]
    fn for_leakage(py: Python<'_>, leakage: f64, n: usize) -> PyResult<Self> {
        detached(py, || pswf_quad::Prolate::for_leakage(leakage, n)).map(Self)
    }

    #[staticmethod]
    fn for_end_value(py: Python<'_>, value: f64, n: usize) -> PyResult<Self> {
        detached(py, || pswf_quad::Prolate::for_end_value(value, n)).map(Self)
    }

    fn normalized(&self, py: Python<'_>, norm: &str) -> PyResult<Self> {
        attached(py, || self.0.normalized(norm.parse()?)).map(Self)
    }

    #[classattr]
    const MAX_C: f64 = pswf_quad::Prolate::MAX_C;
    #[classattr]
    const MAX_N: u64 = pswf_quad::Prolate::MAX_N;
    #[classattr]
    const MAX_ROOTS: usize = pswf_quad::Prolate::MAX_ROOTS;

    fn c(&self) -> f64 {
        self.0.c()
    }

    fn n(&self) -> usize {
        self.0.n()
    }

    fn norm(&self) -> &'static str {
        self.0.normalization().name()
    }

    fn chi(&self) -> f64 {
        self.0.chi()
    }

    fn lambda_(&self, py: Python<'_>) -> PyResult<Complex64> {
        self.brief(py, || self.0.lambda())
    }

    fn ln_lambda_abs(&self, py: Python<'_>) -> PyResult<f64> {
        self.brief(py, || self.0.ln_lambda_abs())
    }

    fn mu(&self, py: Python<'_>) -> PyResult<f64> {
        self.brief(py, || self.0.mu())
    }

    fn leakage(&self, py: Python<'_>) -> PyResult<f64> {
        self.brief(py, || self.0.leakage())
    }

    fn eval_with_derivative(&self, py: Python<'_>, x: f64) -> PyResult<(f64, f64)> {
        attached(py, || {
            self.0
                .check_room_at(x)
                .map(|()| self.0.eval_with_derivative(x))
        })
    }

    /// psi and psi' in the shape of `x`, or `None` unless that is a short array of doubles.
    fn short_with_derivative<'py>(
        &self,
        x: &Bound<'py, PyAny>,
    ) -> PyResult<Option<[Shaped<'py>; 2]>> {
        on_short_array(&self.0, x, |xs, [values, slopes]| {
            self.0.eval_many_with_derivative(xs, values, slopes)
        })
    }

    #[pyo3(signature = (x, values, slopes=None))]
    fn fill(&self, x: In<'_>, values: Out<'_>, slopes: Option<Out<'_>>) -> PyResult<()> {
        map_pairs(&x, values, slopes, |x, values, slopes| {
            self.0.check_room()?;
            match slopes {
                [] => self.0.eval_many(x, values),
                _ => self.0.eval_many_with_derivative(x, values, slopes),
            }
            Ok(())
        })
    }

    fn eval_complex(&self, z: In<'_, Complex64>, out: Out<'_, Complex64>) -> PyResult<()> {
        attached(z.py(), || self.0.check_room())?;
        map_each(&z, out, |z| Ok(self.0.eval_complex(z)))
    }

    fn integral(&self, py: Python<'_>, a: f64, b: f64) -> PyResult<f64> {
        self.brief(py, || self.0.integral(a, b))
    }

    fn integral_many(&self, a: In<'_>, b: In<'_>, out: Out<'_>) -> PyResult<()> {
        let b = b.as_slice()?;
        check_len(a.len(), b.len())?;
        map_all(&a, out, |a, out| {
            self.0.check_room()?;
            for ((integral, &a), &b) in out.iter_mut().zip(a).zip(b) {
                *integral = self.0.integral(a, b);
            }
            Ok(())
        })
    }

    fn transform(&self, py: Python<'_>, w: f64) -> PyResult<Complex64> {
        self.brief(py, || self.0.transform(w))
    }

    fn transform_many(&self, w: In<'_>, out: Out<'_, Complex64>) -> PyResult<()> {
        attached(w.py(), || self.0.check_room())?;
        map_each(&w, out, |w| Ok(self.0.transform(w)))
    }

    fn fill_roots(&self, first: usize, mut roots: Out<'_>, mut slopes: Out<'_>) -> PyResult<()> {
        let (py, roots, slopes) = (roots.py(), roots.as_slice_mut()?, slopes.as_slice_mut()?);
        detached(py, || self.0.fill_roots(first, roots, slopes))
    }

    fn fill_roots_outside(
        &self,
        first: usize,
        mut roots: Out<'_>,
        mut slopes: Out<'_>,
    ) -> PyResult<()> {
        let (py, roots, slopes) = (roots.py(), roots.as_slice_mut()?, slopes.as_slice_mut()?);
        detached(py, || {
            self.0.check_room()?;
            let found = self.0.roots_outside_with_derivatives().skip(first);
            for ((root, slope), pair) in roots.iter_mut().zip(slopes).zip(found) {
                (*root, *slope) = pair;
            }
            Ok(())
        })
    }

    fn legendre_coefficients<'py>(&self, py: Python<'py>) -> PyResult<Array<'py>> {
        let coefficients = detached(py, || self.0.legendre_coefficients())?;
        Ok(PyArray1::from_vec(py, coefficients))
    }
}

impl Prolate {
    /// Runs `work`, which is brief and may build tables, if there is room for them.
    pub fn brief<T>(&self, py: Python<'_>, work: impl FnOnce() -> T) -> PyResult<T> {
        attached(py, || self.0.check_room().map(|()| work()))
    }
}

#[pyclass(frozen, module = "pswf._core")]
pub struct Expansion(pswf_quad::Expansion);

#[pymethods]
impl Expansion {
    #[new]
    fn new(py: Python<'_>, c: f64, n: usize) -> PyResult<Self> {
        detached(py, || pswf_quad::Expansion::new(c, n)).map(Self)
    }

    #[classattr]
    const MAX_C: f64 = pswf_quad::Expansion::MAX_C;
    #[classattr]
    const MAX_N: usize = pswf_quad::Expansion::MAX_N;
    #[classattr]
    const MAX_LEN: usize = pswf_quad::Expansion::MAX_LEN;

    fn c(&self) -> f64 {
        self.0.c()
    }

    fn n(&self) -> usize {
        self.0.n()
    }

    fn chi(&self) -> f64 {
        self.0.chi()
    }

    fn lambda_(&self, py: Python<'_>) -> Complex64 {
        quietly(py, || self.0.lambda())
    }

    fn ln_lambda_abs(&self, py: Python<'_>) -> f64 {
        quietly(py, || self.0.ln_lambda_abs())
    }

    fn coefficients<'py>(this: &Bound<'py, Self>) -> Array<'py> {
        view(this, |series| series.0.coefficients())
    }
}
