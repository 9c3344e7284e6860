//! Discrete prolate sequences.

use numpy::PyArray1;
use pswf_quad::check_room;
use pswf_quad::{Taper, windows};
use pyo3::prelude::*;

use crate::arrays::{Array, In, Out};
use crate::call::{detached, exception, sized};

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
            for (k, taper) in (first..).zip(values.chunks_mut(len)) {
                windows::match_scipy_sign(k, taper);
            }
        }
        Ok(())
    })
}

/// What SciPy's norm "subsample", or else "approximate", divides the tapers by.
#[pyfunction]
pub fn taper_peak(tapers: In<'_>, len: usize, nw: f64, subsample: bool) -> PyResult<f64> {
    let samples = tapers.as_slice()?;
    sized(tapers.py(), samples.len(), || match subsample {
        true => Ok(windows::subsample_peak(samples, len)),
        false => Ok(windows::approximate_peak(samples, len, nw)),
    })
}

/// The tapers one after another, their concentrations, and any warning. `present` holds NumPy's
/// booleans as bytes, since those need not be 0 or 1 as Rust's must.
#[pyfunction]
pub fn tapers_with_gaps<'py>(
    present: In<'py, u8>,
    nw: f64,
    count: usize,
) -> PyResult<(Array<'py>, Vec<f64>, Option<String>)> {
    let (py, bytes) = (present.py(), present.as_slice()?);
    check_room(bytes.len()).map_err(exception)?;
    let tapers = detached(py, || {
        let present: Vec<bool> = bytes.iter().map(|&byte| byte != 0).collect();
        windows::dpss_with_gaps(&present, nw, count)
    })?;
    let shares = tapers.concentrations().to_vec();
    let warning = tapers.warning().map(|it| it.to_string());
    Ok((
        PyArray1::from_vec(py, tapers.into_values()),
        shares,
        warning,
    ))
}
