//! The loop of `pswf.special`: one of SciPy's spheroidal functions, on arguments that broadcast.

mod function;
mod layout;
mod recent;
mod sweep;

use numpy::{PyArrayDyn, PyArrayMethods, PyReadonlyArrayDyn, PyUntypedArrayMethods};
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyFloat, PyInt, PyTuple};

use self::function::{Kind, Stop};
use self::layout::{CV, INPUTS, Layout, X};
use crate::call::{attached, detached};

/// What SciPy's function `name` returns for `inputs`, or `None` if one of them needs converting.
///
/// `warn` is called with a message if a characteristic value among them is not the function's.
#[pyfunction]
pub fn special<'py>(
    name: &str,
    inputs: &Bound<'py, PyTuple>,
    warn: &Bound<'py, PyAny>,
) -> PyResult<Option<Bound<'py, PyAny>>> {
    let (py, kind) = (inputs.py(), Kind::named(name)?);
    // An input that the function does not take is 0.
    let mut operands = [const { Operand::Number(0.0) }; INPUTS];
    let places = (0..INPUTS).filter(|&place| place != CV || kind.takes_cv);
    for (place, input) in places.zip(inputs) {
        match Operand::of(&input)? {
            Some(operand) => operands[place] = operand,
            None => return Ok(None),
        }
    }
    let (results, complaint) = match operands.iter().all(|one| one.shape().is_empty()) {
        true => on_numbers(py, kind, &operands)?,
        false => on_arrays(py, kind, &operands)?,
    };
    if let Some(message) = complaint {
        warn.call1((message,))?;
    }
    Ok(Some(match results {
        (values, None) => values,
        (values, Some(slopes)) => (values, slopes).into_pyobject(py)?.into_any(),
    }))
}

/// The values, the slopes unless the values are chi, and what there is to warn of.
type Results<'py> = (
    (Bound<'py, PyAny>, Option<Bound<'py, PyAny>>),
    Option<String>,
);

fn on_numbers<'py>(
    py: Python<'py>,
    kind: Kind,
    operands: &[Operand<'py>; INPUTS],
) -> PyResult<Results<'py>> {
    let numbers = operands.each_ref().map(|operand| operand.entries()[0]);
    let ((value, slope), complaint) = match kind.key(numbers) {
        Ok(Some(key)) => {
            let function = recent::function(py, key)?;
            let pair = key.run(py, || function.at(numbers[X]))?;
            (pair, key.complaint(function.chi(), numbers[CV]))
        }
        Ok(None) => ((f64::NAN, f64::NAN), None),
        Err(stop) => return raise(py, stop),
    };
    static FLOAT64: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let scalar = |x: f64| FLOAT64.import(py, "numpy", "float64")?.call1((x,));
    let slope = kind.has_points().then(|| scalar(slope)).transpose()?;
    Ok(((scalar(value)?, slope), complaint))
}

fn on_arrays<'py>(
    py: Python<'py>,
    kind: Kind,
    operands: &[Operand<'py>; INPUTS],
) -> PyResult<Results<'py>> {
    let shapes = operands.each_ref().map(Operand::shape);
    let shape = layout::broadcast(shapes)?;
    // NumPy allocates, so that a shape that is too large is an exception.
    static EMPTY: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
    let sizes = PyTuple::new(py, &shape)?;
    let empty = || EMPTY.import(py, "numpy", "empty")?.call1((&sizes,));
    let (values, slopes) = (empty()?, kind.has_points().then(empty).transpose()?);
    if shape.contains(&0) {
        return Ok(((values, slopes), None));
    }

    let writer = |array: &Bound<'py, PyAny>| -> PyResult<_> {
        Ok(array.cast::<PyArrayDyn<f64>>()?.try_readwrite()?)
    };
    let mut writers = (writer(&values)?, slopes.as_ref().map(writer).transpose()?);
    let outputs = match &mut writers {
        (values, Some(slopes)) => [values.as_slice_mut()?, slopes.as_slice_mut()?],
        (values, None) => [values.as_slice_mut()?, &mut []],
    };
    let layout = Layout::new(&shape, shapes);
    let inputs = operands.each_ref().map(Operand::entries);
    let outcome = detached(py, || Ok(sweep::fill(kind, &layout, inputs, outputs)))?;
    Ok(((values, slopes), outcome.or_else(|stop| raise(py, stop))?))
}

fn raise<T>(py: Python<'_>, stop: Stop) -> PyResult<T> {
    match stop {
        Stop::Library(error) => attached(py, || Err(error)),
        Stop::Python(error) => Err(error),
    }
}

enum Operand<'py> {
    Number(f64),
    /// In C order, and aligned.
    Array(PyReadonlyArrayDyn<'py, f64>),
}

impl<'py> Operand<'py> {
    /// `None` for all but plain numbers and plain arrays of doubles.
    fn of(input: &Bound<'py, PyAny>) -> PyResult<Option<Self>> {
        static INTEGER: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        Ok(if let Ok(number) = input.cast::<PyFloat>() {
            Some(Self::Number(number.value()))
        } else if input.is_instance_of::<PyInt>() {
            input.extract().ok().map(Self::Number)
        } else if let Ok(array) = input.cast_exact::<PyArrayDyn<f64>>() {
            match array.is_c_contiguous() && array.is_aligned() {
                true => Some(Self::Array(array.try_readonly()?)),
                false => None,
            }
        } else if input.is_instance(INTEGER.import(input.py(), "numpy", "integer")?)? {
            input.extract().ok().map(|n: i64| Self::Number(n as f64))
        } else {
            None
        })
    }

    fn shape(&self) -> &[usize] {
        match self {
            Self::Number(_) => &[],
            Self::Array(array) => array.shape(),
        }
    }

    fn entries(&self) -> &[f64] {
        match self {
            Self::Number(number) => std::slice::from_ref(number),
            Self::Array(array) => array.as_slice().unwrap_or_default(),
        }
    }
}
