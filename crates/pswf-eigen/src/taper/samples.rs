//! A whole taper from its first half: its norm, its signs and its mirror image.

use pswf_special::internal::{Dd, Kernel, dispatch};

use super::block::{BLOCK, sum};
use super::equation::DifferenceEquation;
use super::march::march;

/// Fills `values` with the solution of unit norm, which is `odd` or even about its middle, and
/// then changes the sign of every other sample if `alternate`. Returns the place of a sample that
/// is near the largest, in the first half.
pub(super) fn fill(
    equation: &DifferenceEquation,
    odd: bool,
    alternate: bool,
    values: &mut [f64],
) -> usize {
    dispatch(Fill(equation, odd, alternate, values))
}

struct Fill<'a>(&'a DifferenceEquation, bool, bool, &'a mut [f64]);

impl Kernel for Fill<'_> {
    type Output = usize;

    #[inline(always)]
    fn run<const FMA: bool>(self) -> usize {
        let Self(equation, odd, alternate, values) = self;
        let (len, sign) = (values.len(), |flip| if flip { -1.0 } else { 1.0 });
        // The middle sample of an odd sequence is 0.
        values[len / 2] = 0.0;
        let marched = if odd { len / 2 } else { len.div_ceil(2) };
        let (left, right) = values.split_at_mut(marched);
        march(equation, len, left);

        let (half_energy, peak) = energy_and_peak(left);
        let middle = left.get(len / 2).map_or(0.0, |v| v * v);
        let scale = 1.0 / (half_energy * 2.0 + -middle).sqrt().hi;
        let scales = [scale, scale * sign(alternate)];
        // Adding 0 turns an underflow to -0 into 0.
        for (j, v) in left.iter_mut().enumerate() {
            *v = *v * if j % 2 == 0 { scales[0] } else { scales[1] } + 0.0;
        }
        let mirror = sign(odd != (alternate && len % 2 == 0));
        let (originals, images) = (&left[..len / 2], &mut right[len.div_ceil(2) - marched..]);
        for (image, v) in images.iter_mut().zip(originals.iter().rev()) {
            *image = v * mirror + 0.0;
        }
        peak
    }
}

/// The sum of squares, and the place of the largest sample in the block that adds most to it.
#[inline(always)]
fn energy_and_peak(values: &[f64]) -> (Dd, usize) {
    let (mut total, mut most, mut start) = (Dd::default(), 0.0, 0);
    let mut squares = [0.0; BLOCK];
    for (index, block) in values.chunks(BLOCK).enumerate() {
        for (square, v) in squares.iter_mut().zip(block) {
            *square = v * v;
        }
        let energy = sum(&mut squares, block.len());
        total = total + energy;
        if energy > most {
            (most, start) = (energy, index * BLOCK);
        }
    }
    let (mut peak, mut largest) = (start, 0.0);
    for (j, v) in values.iter().enumerate().skip(start).take(BLOCK) {
        if v.abs() >= largest {
            (peak, largest) = (j, v.abs());
        }
    }
    (total, peak)
}
