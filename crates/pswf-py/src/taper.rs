//! Discrete prolate sequences.

use pswf_quad::Taper;
use pyo3::prelude::*;

use crate::arrays::Out;
use crate::call::detached;

/// SciPy takes a sample whose square is below this for noise, however long the taper is.
const SCIPY_NOISE: f64 = 1e-7;

/// Writes the tapers from order `first` on, one after another, and their concentrations.
#[pyfunction]
pub fn taper(
    len: usize,
    nw: f64,
    first: usize,
    mut values: Out<'_>,
    mut concentrations: Out<'_>,
    scipy_signs: bool,
) -> PyResult<()> {
    let py = values.py();
    let (values, concentrations) = (values.as_slice_mut()?, concentrations.as_slice_mut()?);
    detached(py, || {
        Taper::fill_many(len, nw, first, values, concentrations)?;
        if scipy_signs {
            let odd_orders = values.chunks_mut(len).skip(1 - first % 2).step_by(2);
            odd_orders.for_each(make_first_lobe_positive);
        }
        Ok(())
    })
}

/// SciPy's sign for an odd taper: the first sample whose square is above the mean is positive.
fn make_first_lobe_positive(values: &mut [f64]) {
    let least = SCIPY_NOISE.max(1.0 / values.len() as f64);
    if values
        .iter()
        .find(|&v| v * v > least)
        .is_some_and(|&v| v < 0.0)
    {
        // Unlike negation, this leaves no -0.
        values.iter_mut().for_each(|v| *v = 0.0 - *v);
    }
}
