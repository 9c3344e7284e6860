//! What every rule that is held whole shares: its sums over a batch, and its stored form.

use std::io::Write;

use numpy::Element;
use pswf_quad::{Error, Scalar, check_room};
use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyBytes;
use rmp_serde::{decode, encode};

use crate::arrays::{In, Out};
use crate::call::{detached, exception};

/// The bytes of a double in MessagePack, and more than those of the other fields of a rule.
const STORED_DOUBLE: usize = 9;
const STORED_REST: usize = 1024;

/// Writes to `out` the `sum` of each of the `rows`, which have an entry for each of the `weights`.
pub fn sum_rows<T: Scalar + Element>(
    rows: &In<'_, T>,
    weights: &[f64],
    out: &Bound<'_, PyAny>,
    sum: impl Fn(&[T]) -> Result<T, Error> + Send,
) -> PyResult<()> {
    let (py, rows, mut out) = (out.py(), rows.as_slice()?, out.extract::<Out<'_, T>>()?);
    let out = out.as_slice_mut()?;
    detached(py, move || {
        for (integral, row) in out.iter_mut().zip(rows.chunks(weights.len())) {
            // The library refuses what is not finite. Python lets it through, as NumPy's sums do.
            let terms = row.iter().zip(weights).map(|(&x, &weight)| x * weight);
            *integral = sum(row).unwrap_or_else(|_| terms.fold(0.0.into(), |sum, term| sum + term));
        }
        Ok(())
    })
}

/// What `read` makes of a rule's `bytes` of MessagePack.
pub fn opened<T: Send>(
    py: Python<'_>,
    bytes: &[u8],
    read: impl FnOnce() -> Result<Result<T, decode::Error>, Error> + Send,
) -> PyResult<T> {
    // The lists grow by doubling as they are read, and are then joined.
    check_room(bytes.len().saturating_mul(3)).map_err(exception)?;
    detached(py, read)?.map_err(|error| {
        PyValueError::new_err(format!("the stored rule cannot be opened: {error}"))
    })
}

/// The bytes that `write` gives for a rule of this many `doubles`.
pub fn stored(
    py: Python<'_>,
    doubles: usize,
    write: impl FnOnce(&mut dyn Write) -> Result<(), encode::Error>,
) -> PyResult<Bound<'_, PyBytes>> {
    let size = doubles * STORED_DOUBLE + STORED_REST;
    // They are written to a buffer, and copied from there.
    check_room(size.saturating_mul(2)).map_err(exception)?;
    PyBytes::new_with_writer(py, size, |writer| {
        write(writer).map_err(|error| PyMemoryError::new_err(error.to_string()))
    })
}
