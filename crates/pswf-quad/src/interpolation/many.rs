//! Values at many points. Each point waits in a queue for its leaf, so that those which share their
//! near nodes are summed together, in SIMD and from the cache.

use std::mem::take;
use std::sync::atomic::Ordering;

use pswf_special::internal::reserved;

use super::interpolant::Interpolant;
use super::multipole::{FarField, LEAST_OFFSET, Leaves, WIDTH};
use crate::shared::sum::Scalar;

/// The far field takes as long to build as about this many sums over all the nodes.
const POINTS_WORTH_A_FAR_FIELD: usize = 100;
/// Up to this many nodes a sum over all takes under a microsecond. Small calls can then go on
/// using it, and give the same bits whatever came before.
const MOST_NODES_FOR_PLAIN_SUMS: usize = 2048;
/// The points that a queue holds, a multiple of [`WIDTH`]. With as many points as nodes few queues
/// fill, so the leaves are served in order. A power of 2 would make the queues collide in the cache.
const QUEUE: usize = 72;
/// The points whose leaves are found at a time.
const BLOCK: usize = 128;

/// The indices of points in one leaf.
type Queue = [u32; QUEUE];

/// The leaf that a queue holds points of, and how many. It is kept apart from them, in the cache.
#[derive(Clone, Copy, Default)]
struct Head {
    leaf: u32,
    len: u32,
}

impl<T: Scalar> Interpolant<T> {
    /// Sets `out[i]` to the value at `xs[i]`, in O(n + M) time for M points in any order.
    ///
    /// The values are those of [`eval`](Self::eval) up to rounding, and keep the stated error. At a
    /// node it is the sample itself, and outside the interval it is NaN.
    ///
    /// The O(n) part is a table that is kept for later calls, so M may be spread over many of them.
    /// It is not built for the first hundred points, or if the system has no room for it: they
    /// take O(n) each. So the last bits of a value can depend on the size of the call, and with
    /// thousands of nodes on the calls before it.
    ///
    /// ```
    /// let grid = pswf_quad::Interpolator::for_interval(0.0, 1.0, 2e4, 1e-9)?;
    /// let samples: Vec<f64> = grid.nodes().iter().map(|t| (1e4 * t).sin()).collect();
    /// let times: Vec<f64> = (0..8000).map(|k| f64::from(k) / 8000.0).collect();
    /// let mut values = vec![0.0; times.len()];
    /// grid.fit(&samples)?.eval_many(&times, &mut values);
    /// assert!((values[4000] - 5e3_f64.sin()).abs() < 1e-9);
    /// # Ok::<(), pswf_quad::Error>(())
    /// ```
    ///
    /// # Panics
    ///
    /// If the slices differ in length.
    pub fn eval_many(&self, xs: &[f64], out: &mut [T]) {
        assert_eq!(
            xs.len(),
            out.len(),
            "eval_many needs one output for each point"
        );
        if self.is_worth_a_far_field(xs.len())
            && let Ok(far_field) = self.far_field()
        {
            self.eval_by_leaf(far_field, xs, out);
        } else {
            for (y, &x) in out.iter_mut().zip(xs) {
                *y = self.eval(x);
            }
        }
    }

    fn is_worth_a_far_field(&self, points: usize) -> bool {
        let so_far = || self.cache.points.fetch_add(points, Ordering::Relaxed) + points;
        points >= POINTS_WORTH_A_FAR_FIELD
            || self.grid().len() > MOST_NODES_FOR_PLAIN_SUMS
                && (self.cache.far_field.get().is_some() || so_far() >= POINTS_WORTH_A_FAR_FIELD)
    }

    pub(super) fn eval_by_leaf(&self, far_field: &FarField, xs: &[f64], out: &mut [T]) {
        // With fewer points than leaves, or no room, leaves share queues. Then the time depends on
        // the points alone.
        let count = far_field.leaves.len().min(xs.len().next_power_of_two());
        let mut room = (reserved(count), reserved(count));
        let mut spare = ([Head::default()], [[0; QUEUE]]);
        let (heads, queues): (&mut [Head], &mut [Queue]) = match &mut room {
            (Ok(heads), Ok(queues)) => {
                heads.resize(count, Head::default());
                queues.resize(count, [0; QUEUE]);
                (heads, queues)
            }
            _ => (&mut spare.0, &mut spare.1),
        };
        let most = u32::MAX as usize;
        for (xs, out) in xs.chunks(most).zip(out.chunks_mut(most)) {
            self.eval_in_queues(far_field, heads, queues, xs, out);
        }
    }

    /// There is an empty queue for each leaf, or their number is a power of 2.
    fn eval_in_queues(
        &self,
        far_field: &FarField,
        heads: &mut [Head],
        queues: &mut [Queue],
        xs: &[f64],
        out: &mut [T],
    ) {
        let (mask, mut leaves) = (heads.len().next_power_of_two() - 1, [0; BLOCK]);
        for (block, xs) in xs.chunks(BLOCK).enumerate() {
            far_field.leaves.find(xs, &mut leaves[..xs.len()]);
            for (i, (&x, &leaf)) in xs.iter().zip(&leaves).enumerate() {
                let (index, slot) = (block * BLOCK + i, leaf as usize & mask);
                if leaf == Leaves::OUTSIDE {
                    out[index] = T::from_parts(|_| f64::NAN);
                    continue;
                }
                let (head, queue) = (&mut heads[slot], &mut queues[slot]);
                if head.leaf != leaf || head.len == QUEUE as u32 {
                    self.serve(far_field, head, queue, out);
                    head.leaf = leaf;
                }
                // A point waits where its value will go, so that both take one cache miss.
                (queue[head.len as usize], out[index]) = (index as u32, T::from(x));
                head.len += 1;
            }
        }
        for (head, queue) in heads.iter_mut().zip(queues) {
            self.serve(far_field, head, queue, out);
        }
    }

    /// Replaces the points of a queue by their values, and empties it.
    fn serve(&self, far_field: &FarField, head: &mut Head, queue: &Queue, out: &mut [T]) {
        let (leaf, indices) = (head.leaf as usize, &queue[..take(&mut head.len) as usize]);
        let Some(&first) = indices.first() else {
            return;
        };
        // Read in a loop of their own, their cache misses overlap. Spare lanes repeat the first.
        let mut points = [out[first as usize].part(0); QUEUE];
        for (x, &index) in points.iter_mut().zip(indices) {
            *x = out[index as usize].part(0);
        }
        let (samples, nodes) = (&self.samples, self.grid().nodes());
        let (unscale, mut offsets) = (samples.unscaling(0), [0.0; WIDTH]);
        for (indices, &xs) in indices.chunks(WIDTH).zip(points.as_chunks().0) {
            let anchors = Leaves::nearest(nodes, leaf, xs);
            for i in 0..WIDTH {
                offsets[i] = (xs[i] - nodes[anchors[i]]) * far_field.leaves.scale;
            }
            let rises = far_field.rises(samples, leaf, anchors, offsets);
            for (i, &index) in indices.iter().enumerate() {
                let sample = samples.values[anchors[i]];
                let base = samples.scaled(sample);
                out[index as usize] = match offsets[i].abs() < LEAST_OFFSET {
                    true => sample,
                    false => unscale([base[0] + rises[0][i], base[1] + rises[1][i]]),
                };
            }
        }
    }
}
