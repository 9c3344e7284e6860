//! Long sequences are worked on in blocks, which vectorise and stay in the first-level cache.

/// The samples in a block.
pub(super) const BLOCK: usize = 256;

/// The sum of the first `len` terms, taken pairwise. It overwrites them.
#[inline(always)]
pub(super) fn sum(terms: &mut [f64; BLOCK], len: usize) -> f64 {
    terms[len..len.next_power_of_two()].fill(0.0);
    let mut width = BLOCK;
    while width > 1 {
        width /= 2;
        if width < len {
            let (low, high) = terms.split_at_mut(width);
            low.iter_mut().zip(high).for_each(|(a, b)| *a += *b);
        }
    }
    terms[0]
}
