//! The inner loop, which writes out roots and their values.

use std::array::from_fn;

use pswf_special::internal::{Kernel, dispatch, mul_add};

use super::{Affine, RootRange, RootTable, TrimmedFit};

/// Roots in one pass of the inner loop: enough independent sums to hide the latency of an FMA,
/// and few enough to stay in the registers of AVX2.
const BLOCK: usize = 32;
/// Roots that are mirrored at a time, while they are still in the first-level cache.
const MIRRORED: usize = 1024;

struct Fill<'a>(&'a RootTable, usize, Affine, &'a mut [f64], &'a mut [f64]);

impl Kernel for Fill<'_> {
    type Output = ();

    #[inline(always)]
    fn run<const FMA: bool>(self) {
        let Self(table, first, map, roots, values) = self;
        let half = table.n / 2;
        if roots.len() < table.n || map.centre != 0.0 {
            return table.write::<FMA>(first, map, roots, values);
        }
        // The whole of a symmetric table: the right half is a copy of the left.
        let (left_roots, right_roots) = roots.split_at_mut(half);
        let (left_values, right_values) = values.split_at_mut(half);
        let (middle_root, right_roots) = right_roots.split_at_mut(table.n % 2);
        let (middle_value, right_values) = right_values.split_at_mut(table.n % 2);
        table.write::<FMA>(half, map, middle_root, middle_value);
        let left = left_roots
            .chunks_mut(MIRRORED)
            .zip(left_values.chunks_mut(MIRRORED));
        let right = right_roots
            .rchunks_mut(MIRRORED)
            .zip(right_values.rchunks_mut(MIRRORED));
        for (i, (left, right)) in left.zip(right).enumerate() {
            table.write::<FMA>(i * MIRRORED, map, left.0, left.1);
            reflect(left.0, -1.0, right.0);
            reflect(left.1, table.mirror, right.1);
        }
    }
}

#[inline(always)]
fn reflect(from: &[f64], sign: f64, to: &mut [f64]) {
    for (y, x) in to.iter_mut().zip(from.iter().rev()) {
        *y = sign * x;
    }
}

impl RootTable {
    /// Writes the roots from index `first`, counted from 0 at t = -1, and their values.
    /// The slices have one length, and end at or before root n.
    pub fn fill(&self, first: usize, map: Affine, roots: &mut [f64], values: &mut [f64]) {
        dispatch(Fill(self, first, map, roots, values));
    }

    #[inline(always)]
    fn write<const FMA: bool>(
        &self,
        first: usize,
        map: Affine,
        roots: &mut [f64],
        values: &mut [f64],
    ) {
        let mut done = 0;
        while done < roots.len() {
            let index = first + done;
            // Left of 0, k rises with the index; from 0 on it falls.
            let left = index < self.n / 2;
            let (k, step, mirror) = if left {
                (index + 1, 1.0, self.mirror)
            } else {
                (self.n - index, -1.0, 1.0)
            };
            let side = Side {
                step,
                centre: map.centre,
                scale: -step * map.scale,
                gain: mirror * map.scale,
            };
            if let Some(&(t, value)) = self.listed.get(k - 1) {
                (roots[done], values[done]) = (side.place::<FMA>(t), value * side.gain);
                done += 1;
                continue;
            }
            let range = &self.ranges[self.ranges.partition_point(|range| range.last < k)];
            let further = if left {
                range.last.min(self.n / 2) - k
            } else {
                k - range.first
            };
            let end = roots.len().min(done + further + 1);
            range.fill::<FMA>(k, side, &mut roots[done..end], &mut values[done..end]);
            done = end;
        }
    }
}

/// How one half of the interval is written.
#[derive(Clone, Copy)]
struct Side {
    /// The change in k from one index to the next.
    step: f64,
    centre: f64,
    scale: f64,
    gain: f64,
}

impl Side {
    #[inline(always)]
    fn place<const FMA: bool>(self, t: f64) -> f64 {
        mul_add::<FMA>(self.scale, t, self.centre)
    }
}

impl RootRange {
    /// Every lane does the same operations on its own k, so the bits do not depend on where a
    /// block starts.
    #[inline(always)]
    fn fill<const FMA: bool>(&self, k: usize, side: Side, roots: &mut [f64], values: &mut [f64]) {
        let mut j: [f64; BLOCK] = from_fn(|i| k as f64 - self.middle + side.step * i as f64);
        let signs: [f64; BLOCK] = from_fn(|i| if (k + i).is_multiple_of(2) { 1.0 } else { -1.0 });
        for (roots, values) in roots.chunks_mut(BLOCK).zip(values.chunks_mut(BLOCK)) {
            let mut s = j;
            for s in &mut s {
                *s *= self.inverse_reach;
            }
            let mut t = horner_block::<FMA>(&self.residual, &s);
            for (t, j) in t.iter_mut().zip(&mut j) {
                *t = side.place::<FMA>(self.origin + mul_add::<FMA>(*j, self.spacing, *t));
                *j += side.step * BLOCK as f64;
            }
            store(roots, &t);

            let mut value = horner_block::<FMA>(&self.smooth, &s);
            if let Some(alternating) = &self.alternating {
                let alternating = horner_block::<FMA>(alternating, &s);
                for i in 0..BLOCK {
                    value[i] += signs[i] * alternating[i];
                }
            }
            for value in &mut value {
                *value *= side.gain;
            }
            store(values, &value);
        }
    }
}

#[inline(always)]
fn horner_block<const FMA: bool>(
    (coefficients, len): &TrimmedFit,
    s: &[f64; BLOCK],
) -> [f64; BLOCK] {
    let mut sums = [coefficients[len - 1]; BLOCK];
    for &a in coefficients[..len - 1].iter().rev() {
        for i in 0..BLOCK {
            sums[i] = mul_add::<FMA>(sums[i], s[i], a);
        }
    }
    sums
}

/// A whole block is stored straight from registers; only the last goes through `memcpy`.
#[inline(always)]
fn store(out: &mut [f64], block: &[f64; BLOCK]) {
    match out.first_chunk_mut::<BLOCK>() {
        Some(whole) => *whole = *block,
        None => {
            let copy = *block;
            out.copy_from_slice(&copy[..out.len()]);
        }
    }
}
