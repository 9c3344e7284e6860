//! From C's arguments to Rust's, with every check that a pointer allows. The checks on arrays
//! are inlined, since their calls would take as long as a few values do.

use std::ffi::c_int;
use std::fmt::Display;
use std::mem::MaybeUninit;
use std::ptr::{self, NonNull};
use std::slice;

use crate::status::{Failure, Outcome};

/// Refuses the call with this `message`, unless the condition `holds`.
pub(crate) fn require(holds: bool, message: impl Display) -> Outcome {
    holds.then_some(()).ok_or_else(|| Failure::refusal(message))
}

/// What a pointer that must not be null points to.
pub(crate) fn given<T>(name: &str, pointer: Option<T>) -> Outcome<T> {
    pointer.ok_or_else(|| Failure::refusal(format_args!("{name} must not be NULL")))
}

/// Gives C the object that `build` makes, or a null pointer if that fails.
pub(crate) fn create<T>(
    name: &str,
    place: Option<&mut MaybeUninit<*mut T>>,
    build: impl FnOnce() -> Outcome<T>,
) -> Outcome {
    let place = given(name, place)?.write(ptr::null_mut());
    *place = Box::into_raw(Box::new(build()?));
    Ok(())
}

/// The one of `all` that a constant of the header stands for.
pub(crate) fn chosen<T: Copy>(name: &str, code: c_int, all: &[(c_int, T)]) -> Outcome<T> {
    let found = all.iter().find(|pair| pair.0 == code).map(|pair| pair.1);
    found.ok_or_else(|| Failure::refusal(format_args!("{name} = {code} is no pswf_{name}")))
}

/// Where an array of `len` entries starts, if there can be such an array.
#[inline(always)]
fn start<T>(name: &str, first: *const T, len: usize) -> Outcome<*mut T> {
    if len == 0 {
        return Ok(ptr::dangling_mut());
    }
    let fits = len <= isize::MAX as usize / size_of::<T>();
    require(fits, format_args!("{name} would be larger than memory"))?;
    require(first.is_aligned(), format_args!("{name} is not aligned"))?;
    Ok(given(name, NonNull::new(first.cast_mut()))?.as_ptr())
}

/// An array to read.
///
/// # Safety
///
/// Unless it is null, `first` points to `len` entries that nothing changes during the call.
#[inline(always)]
pub(crate) unsafe fn input<'a, T>(name: &str, first: *const T, len: usize) -> Outcome<&'a [T]> {
    // SAFETY: `start` checks the address and the size, and the caller promises the rest.
    Ok(unsafe { slice::from_raw_parts(start(name, first, len)?, len) })
}

/// An array to write. It is refused if it overlaps the `others` of its call.
///
/// # Safety
///
/// Unless it is null, `first` points to room for `len` entries that nothing else uses during the call.
#[inline(always)]
pub(crate) unsafe fn output<'a, T>(
    name: &str,
    first: *mut T,
    len: usize,
    others: &[&[f64]],
) -> Outcome<&'a mut [T]> {
    let first = start(name, first, len)?;
    let (low, high) = (first.addr(), first.wrapping_add(len).addr());
    let mut ranges = others.iter().map(|other| other.as_ptr_range());
    let apart = ranges.all(|other| other.start.addr().max(low) >= other.end.addr().min(high));
    require(apart, format_args!("{name} must not overlap another array"))?;
    // SAFETY: `start` checks the address and the size, and the caller promises the rest. C may not have
    // set the entries, but the library writes each before it reads it.
    Ok(unsafe { slice::from_raw_parts_mut(first, len) })
}

/// The points of a call, its values, and its slopes unless they are null.
type Points<'a> = (&'a [f64], &'a mut [f64], Option<&'a mut [f64]>);

/// `len` points, and room for `width` values and slopes at each.
///
/// # Safety
///
/// As for [`input`] and [`output`].
#[inline(always)]
pub(crate) unsafe fn points<'a>(
    len: usize,
    width: usize,
    x: *const f64,
    values: *mut f64,
    slopes: *mut f64,
) -> Outcome<Points<'a>> {
    let size = len.saturating_mul(width);
    // SAFETY: the caller promises each of the three arrays.
    unsafe {
        let x = input("x", x, len)?;
        let values = output("values", values, size, &[x])?;
        let slopes = (!slopes.is_null()).then(|| output("slopes", slopes, size, &[x, values]));
        Ok((x, values, slopes.transpose()?))
    }
}
