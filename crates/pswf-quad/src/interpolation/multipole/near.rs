//! The barycentric formula at points of one leaf: its near nodes one by one, and then its far field.
//!
//! A point is x = x_k + h for a node x_k beside it. It is never rounded to a double, and the result
//! is the rise from that node, which keeps its digits however small h is:
//!
//!   r(x) - f_k = (sum of v_j (f_j - f_k) / (x - x_j)) / (sum of v_j / (x - x_j)).

use std::array::from_fn;

use pswf_special::internal::{Kernel, dispatch};

use super::cauchy::{Pack, Sums, WIDTH, over, plus, times, times_plus};
use super::leaves::LEAF;
use super::proxies::PROXIES;
use super::tree::FarField;
use crate::interpolation::samples::{MOST_PARTS, Samples};
use crate::shared::sum::Scalar;

/// The least |h| that has a rise: 2^-400. Its square is still a normal double, and it is so far
/// below any gap between nodes that the rise over it is the slope times h, to the last digit.
pub const LEAST_OFFSET: f64 = f64::from_bits((1023 - 400) << 52);

impl FarField {
    /// The scaled parts of r(x) - f_k at points of `leaf`, where `anchors` are the k and `offsets`
    /// the scaled h. `samples` are those that it was built from.
    pub fn rises<T: Scalar>(
        &self,
        samples: &Samples<T>,
        leaf: usize,
        anchors: [usize; WIDTH],
        offsets: Pack,
    ) -> [Pack; MOST_PARTS] {
        dispatch(Rises {
            far_field: self,
            samples,
            leaf,
            anchors,
            offsets,
        })
    }
}

struct Rises<'a, T> {
    far_field: &'a FarField,
    samples: &'a Samples<T>,
    leaf: usize,
    anchors: [usize; WIDTH],
    offsets: Pack,
}

impl<T: Scalar> Rises<'_, T> {
    /// The sums over the far nodes, for the x_k in `origins` and the scaled -f_k in `drops`.
    #[inline(always)]
    fn far<const FMA: bool>(&self, origins: Pack, drops: &[Pack; MOST_PARTS]) -> Sums {
        let FarField {
            leaves,
            bases,
            fields,
        } = self.far_field;
        let (span, base) = (leaves.span(0, self.leaf), bases[self.leaf]);
        let distances = from_fn(|i| origins[i] * leaves.scale - span.centre + self.offsets[i]);
        let u = over(distances, [span.radius; WIDTH]);
        let mut sums = PROXIES.interpolate::<FMA>(fields.values.of::<T>(self.leaf), u);
        for part in 0..T::PARTS {
            let rises = from_fn(|i| base[part] + drops[part][i]);
            sums[1 + part] = times_plus::<FMA>(rises, sums[0], sums[1 + part]);
        }
        sums
    }

    /// The sums over the near nodes, with this `scale` of lengths and these `scales` of samples.
    #[inline(always)]
    fn near<const FMA: bool>(
        &self,
        origins: Pack,
        drops: &[Pack; MOST_PARTS],
        scale: f64,
        scales: [f64; MOST_PARTS],
    ) -> Sums {
        let Samples { grid, values, .. } = self.samples;
        let near = &self.far_field.fields.near[self.leaf];
        let near = near.start * LEAF..(near.end * LEAF).min(grid.len());
        let (nodes, last_node) = grid.nodes()[near.clone()].as_chunks::<2>();
        let (weights, last_weight) = grid.weights[near.clone()].as_chunks::<2>();
        let (values, last_value) = values[near].as_chunks::<2>();

        let from =
            |x: f64| times_plus::<FMA>(from_fn(|i| origins[i] - x), [scale; WIDTH], self.offsets);
        let rise = |value: T, part: usize| {
            times_plus::<FMA>(
                [value.part(part); WIDTH],
                [scales[part]; WIDTH],
                drops[part],
            )
        };
        let mut sums = Sums::default();
        // Two terms at a time are brought to a common denominator.
        for ((x, v), f) in nodes.iter().zip(weights).zip(values) {
            let (a, b) = (from(x[0]), from(x[1]));
            let reciprocal = over([1.0; WIDTH], times(a, b));
            let (first, second) = (times([v[0]; WIDTH], b), times([v[1]; WIDTH], a));
            sums[0] = times_plus::<FMA>(plus(first, second), reciprocal, sums[0]);
            for part in 0..T::PARTS {
                let numerator =
                    times_plus::<FMA>(first, rise(f[0], part), times(second, rise(f[1], part)));
                sums[1 + part] = times_plus::<FMA>(numerator, reciprocal, sums[1 + part]);
            }
        }
        if let (&[x], &[v], &[f]) = (last_node, last_weight, last_value) {
            let term = over([v; WIDTH], from(x));
            sums[0] = plus(sums[0], term);
            for part in 0..T::PARTS {
                sums[1 + part] = times_plus::<FMA>(term, rise(f, part), sums[1 + part]);
            }
        }
        sums
    }
}

impl<T: Scalar> Kernel for Rises<'_, T> {
    type Output = [Pack; MOST_PARTS];

    #[inline(always)]
    fn run<const FMA: bool>(self) -> Self::Output {
        let (samples, scale) = (self.samples, self.far_field.leaves.scale);
        let (mut origins, mut drops) = (Pack::default(), Self::Output::default());
        for (i, &k) in self.anchors.iter().enumerate() {
            origins[i] = samples.grid.nodes()[k];
            let parts = samples.scaled(samples.values[k]);
            for (drop, part) in drops[..T::PARTS].iter_mut().zip(parts) {
                drop[i] = -part;
            }
        }
        // Given constants, the compiler leaves out the scaling.
        let near = match scale == 1.0 && samples.scales == [1.0; MOST_PARTS] {
            true => self.near::<FMA>(origins, &drops, 1.0, [1.0; MOST_PARTS]),
            false => self.near::<FMA>(origins, &drops, scale, samples.scales),
        };
        let far = match self.far_field.fields.near[self.leaf].len() < self.far_field.leaves.len() {
            true => self.far::<FMA>(origins, &drops),
            false => Sums::default(),
        };
        let mut rises = Self::Output::default();
        for part in 0..T::PARTS {
            rises[part] = over(plus(near[1 + part], far[1 + part]), plus(near[0], far[0]));
        }
        rises
    }
}
