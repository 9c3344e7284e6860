//! Allocation of large arrays, which fails with an error where `vec!` would abort.

use std::hint::black_box;
use std::sync::OnceLock;

use crate::error::Error;

/// Covers the small vectors around a table, and the steps in which an allocator grows its heap.
const SPARE_BYTES: usize = 1 << 20;
/// Some vectors of this size leave most of that.
const SMALL_BYTES: usize = SPARE_BYTES / 16;

/// An error unless the system has room for `bytes` more, and some to spare. It touches no page.
///
/// Call it before work that is made of small allocations, each of which would abort if it failed.
pub fn check_room(bytes: usize) -> Result<(), Error> {
    let (mut probe, bytes) = (Vec::<u8>::new(), bytes.saturating_add(SPARE_BYTES));
    let room = probe.try_reserve_exact(bytes);
    // The compiler may otherwise drop an allocation that is never used.
    black_box(probe);
    room.map_err(|_| Error::OutOfMemory(bytes))
}

/// `len` zeros, or an error if the system has no room. Pages are not touched until written.
pub fn zeroed(len: usize) -> Result<Vec<f64>, Error> {
    let values = bytemuck::allocation::try_zeroed_vec(len)
        .map_err(|()| Error::OutOfMemory(len.saturating_mul(size_of::<f64>())))?;
    #[cfg(target_os = "linux")]
    ask_for_huge_pages(&values);
    Ok(values)
}

/// An empty vector with room for `len` items, or an error if the system has none.
pub fn reserved<T>(len: usize) -> Result<Vec<T>, Error> {
    let mut items = Vec::new();
    items
        .try_reserve_exact(len)
        .map_err(|_| Error::OutOfMemory(len.saturating_mul(size_of::<T>())))?;
    #[cfg(target_os = "linux")]
    ask_for_huge_pages(items.spare_capacity_mut());
    Ok(items)
}

/// Adds an item to a vector that may grow large, unless the system has no room.
pub fn push<T>(items: &mut Vec<T>, item: T) -> Result<(), Error> {
    if items.len() == items.capacity() {
        let bytes = 2 * size_of_val(items.as_slice());
        items
            .try_reserve(1)
            .map_err(|_| Error::OutOfMemory(bytes))?;
        check_spare(bytes)?;
    }
    items.push(item);
    Ok(())
}

/// The `items` in a vector, or an error if the system has no room for as many as they say they are.
pub fn collected<T>(items: impl Iterator<Item = T>) -> Result<Vec<T>, Error> {
    let mut all = reserved(items.size_hint().0)?;
    all.extend(items);
    check_spare(size_of_val(all.as_slice())).map(|()| all)
}

/// What is in `cell`, which `build` fills first if it is empty. After an error it stays empty.
#[inline(always)]
pub fn kept<T>(cell: &OnceLock<T>, build: impl FnOnce() -> Result<T, Error>) -> Result<&T, Error> {
    match cell.get() {
        Some(value) => Ok(value),
        None => build().map(|value| cell.get_or_init(|| value)),
    }
}

/// An error if an allocation of `bytes` took the room for the small ones that follow it.
fn check_spare(bytes: usize) -> Result<(), Error> {
    match bytes < SMALL_BYTES {
        true => Ok(()),
        false => check_room(0),
    }
}

/// Faulting in small pages takes several times as long as computing the nodes that fill them.
#[cfg(target_os = "linux")]
#[expect(unsafe_code, reason = "the standard library has no madvise")]
fn ask_for_huge_pages<T>(items: &[T]) {
    /// The bytes in a huge page on x86-64. It is a multiple of every ordinary page size.
    const HUGE_PAGE: usize = 2 << 20;
    let first = items.as_ptr().cast::<u8>();
    let skipped = first.align_offset(HUGE_PAGE);
    let len = size_of_val(items).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if len > 0 {
        let start = first.wrapping_add(skipped);
        // SAFETY: the range is whole pages inside a live allocation, and this advice changes neither
        // their contents nor their access. If the kernel declines it, nothing happens.
        unsafe { libc::madvise(start.cast_mut().cast(), len, libc::MADV_HUGEPAGE) };
    }
}
