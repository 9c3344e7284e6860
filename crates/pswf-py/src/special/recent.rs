//! The functions that are kept for calls on one point at a time, as in a loop or under `quad`.

use std::sync::{Mutex, PoisonError};

use pswf_quad::requests::Function;
use pyo3::prelude::*;

use super::function::Key;

/// How many are kept. One of order 0, or of a small size, holds some hundreds of kilobytes at most.
const MOST_KEPT: usize = 32;
/// The sum of the sizes of those that are kept beside the latest, which bounds their memory.
const MOST_SIZE: f64 = 1e5;

/// The latest is last. It is locked only with the GIL held, so no fork can find it locked.
static RECENT: Mutex<Vec<(Key, Function)>> = Mutex::new(Vec::new());

pub fn function(py: Python<'_>, key: Key) -> PyResult<Function> {
    let lock = || RECENT.lock().unwrap_or_else(PoisonError::into_inner);
    {
        let mut recent = lock();
        if let Some(index) = recent.iter().rposition(|(kept, _)| *kept == key) {
            let function = recent[index].1.clone();
            recent[index..].rotate_left(1);
            return Ok(function);
        }
    }
    let function = key.run(py, || key.request().build())?;
    let (mut recent, mut size) = (lock(), 0.0);
    let newest = recent.iter().rev().take(MOST_KEPT - 1);
    let fitting = newest.take_while(|(kept, _)| {
        size += kept.request().size();
        size <= MOST_SIZE
    });
    let dropped = recent.len() - fitting.count();
    recent.drain(..dropped);
    recent.push((key, function.clone()));
    Ok(function)
}
