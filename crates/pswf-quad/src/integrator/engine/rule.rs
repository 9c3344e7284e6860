//! The rule of one panel, and the two checks that its samples allow.
//!
//! A panel takes the Christoffel rule on the n roots t_j of psi_n, with c = 0 if f is no wave. The
//! rule integrates a band of 2c, and interpolates a band of c with the barycentric weights
//!
//!   b_j = 1 / psi'(t_j), which is a multiple of (-1)^j sqrt(w_j (1 - t_j^2)).
//!
//! We ask for the second, which can be checked. The *moments*, sums of b_j T_k(t_j) f(t_j), vanish
//! for small k if the nodes resolve f: at c = 0 they span the last Legendre coefficients. And the
//! interpolant must pass through any other sample. The first moment is the difference of the two
//! rules on the odd and the even nodes, so these are two rules that check each other, planned as one.

use std::array::from_fn;
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::LazyLock;

use pswf_roots::Error;
use pswf_special::internal::wide;

use crate::rules::choice::{PLUNGE_FLOOR, plunge_end};
use crate::rules::quadrature::Quadrature;

/// With these, a panel resolves about what one of QUADPACK's integrates.
pub const GAUSS_NODES: usize = 32;
/// The moments that must vanish: too many for all to be small by accident.
pub const CHECKED: usize = 6;
/// The moments that are formed. The others show how fast they fall, and where f is rough.
pub const MOMENTS: usize = 12;
/// A rule for a wave interpolates it to exp(-this), which is rounding.
const DEPTH: f64 = 33.0;
/// At the very edge of the band T_k magnifies a moment about 7^k times. A c this much higher avoids that.
const SHIFT: f64 = 4.0;
/// The nodes that the shift and the moments take. A test of this module holds all three constants.
const ROOM: f64 = 14.0;
/// Sums run in this many lanes.
const LANES: usize = 4;
type Lanes = [f64; LANES];

/// The interpolant is taken at this many points at once.
pub const BLOCK: usize = 16;
/// From this many nodes on, the lengths of rules are [`COARSE_STEP`] apart, so that they are few.
const COARSE: f64 = 1024.0;
const COARSE_STEP: f64 = 16.0;
/// A thread keeps rules with this many nodes in all, which take 3 MB.
const MOST_KEPT: usize = 1 << 17;

/// Gauss-Legendre's rule.
pub static GAUSS: LazyLock<Rule> =
    LazyLock::new(|| Rule::new(0.0, GAUSS_NODES).expect("it is within every limit"));

/// The rules for waves that were last built, by their length and whether they are Gauss's. Building
/// one takes longer than most f do on its nodes.
#[derive(Default)]
struct Store {
    rules: BTreeMap<(usize, bool), Rc<Rule>>,
    nodes: usize,
}

thread_local! {
    static STORE: RefCell<Store> = RefCell::default();
}

/// A rule on [-1, 1], with a multiple of four nodes.
pub struct Rule {
    inner: Quadrature,
    /// The b_j. Their sizes sum to 1.
    barycentric: Vec<f64>,
}

impl Rule {
    /// A rule that resolves exp(i w t) for |w| <= `radians`. It depends only on its length.
    /// If it `is_crowded`, it is Gauss's of that length.
    pub fn for_wave(radians: f64, is_crowded: bool) -> Result<Rc<Self>, Error> {
        let n = Self::nodes_for(radians) as usize;
        STORE.with_borrow_mut(|store| {
            if let Some(rule) = store.rules.get(&(n, is_crowded)) {
                return Ok(rule.clone());
            }
            let c = match is_crowded {
                true => 0.0,
                false => Self::radians_for(n) + SHIFT,
            };
            let rule = Rc::new(Self::new(c, n)?);
            if store.nodes > MOST_KEPT {
                *store = Store::default();
            }
            store.nodes += n;
            store.rules.insert((n, is_crowded), rule.clone());
            Ok(rule)
        })
    }

    /// Its length: two nodes a period, the width of the plunge, and room for the moments.
    pub fn nodes_for(radians: f64) -> f64 {
        if radians == 0.0 {
            return GAUSS_NODES as f64;
        }
        let least = (plunge_end(radians, DEPTH, PLUNGE_FLOOR) + ROOM).max(GAUSS_NODES as f64);
        let step = match least < COARSE {
            true => LANES as f64,
            false => COARSE_STEP,
        };
        (least / step).ceil() * step
    }

    /// The most radians for which `n` nodes are enough, by bisection.
    fn radians_for(n: usize) -> f64 {
        let (mut low, mut high) = (0.0, 2.0 * n as f64);
        while high - low > 1e-3 {
            let middle = f64::midpoint(low, high);
            match Self::nodes_for(middle) <= n as f64 {
                true => low = middle,
                false => high = middle,
            }
        }
        low
    }

    fn new(c: f64, n: usize) -> Result<Self, Error> {
        let inner = Quadrature::christoffel(c, n)?;
        let pairs = inner.nodes().iter().zip(inner.weights());
        let mut barycentric: Vec<f64> = pairs
            .map(|(t, w)| (w * (1.0 - t) * (1.0 + t)).sqrt())
            .collect();
        let scale = barycentric.iter().sum::<f64>().recip();
        for pair in barycentric.chunks_exact_mut(2) {
            (pair[0], pair[1]) = (pair[0] * scale, -pair[1] * scale);
        }
        Ok(Self { inner, barycentric })
    }

    pub fn len(&self) -> usize {
        self.barycentric.len()
    }

    pub fn nodes(&self) -> &[f64] {
        self.inner.nodes()
    }

    pub fn weights(&self) -> &[f64] {
        self.inner.weights()
    }

    /// What the samples at the nodes add up to.
    pub fn sums(&self, samples: &[f64]) -> Sums {
        // The lanes are added up out here. Inside, that would lead the compiler to vectorise the wrong way.
        let (mean, size, moments) = wide(
            #[inline(always)]
            || sums(self, samples),
        );
        Sums {
            mean: total(mean),
            size: total(size),
            moments: from_fn(|k| total(moments[k])),
        }
    }

    /// The interpolant of `samples`, whose mean is about this `size`, at each of `t`.
    pub fn interpolate(&self, samples: &[f64], size: f64, t: &[f64; BLOCK]) -> [f64; BLOCK] {
        // In this unit no term overflows.
        let unit = size.max(f64::MIN_POSITIVE / f64::EPSILON);
        let mut values = wide(
            #[inline(always)]
            || folded(self, samples, unit, t),
        );
        if values
            .iter()
            .fold(true, |all, value| all & value.is_finite())
        {
            return values;
        }
        for (value, &t) in values.iter_mut().zip(t) {
            if !value.is_finite() {
                // It is on a node.
                *value = barycentric(self.nodes(), &self.barycentric, samples, t);
            }
        }
        values
    }

    /// Turns samples at `actual`, which are the nodes after rounding, into samples at the nodes.
    pub fn move_to_nodes(&self, actual: &[f64; GAUSS_NODES], samples: &mut [f64]) {
        let mut weights = [1.0; GAUSS_NODES];
        for (i, other) in actual.iter().enumerate() {
            for (j, weight) in weights.iter_mut().enumerate() {
                // With the factor 2 the products stay near the number of nodes.
                *weight *= if i == j {
                    1.0
                } else {
                    2.0 * (actual[j] - other)
                };
            }
        }
        let weights = weights.map(|product| (product * GAUSS_NODES as f64).recip());
        let moved: [f64; GAUSS_NODES] =
            from_fn(|j| barycentric(actual, &weights, samples, self.nodes()[j]));
        samples.copy_from_slice(&moved);
    }
}

/// Means over a panel, which cannot overflow.
pub struct Sums {
    /// That of f.
    pub mean: f64,
    /// That of |f|.
    pub size: f64,
    pub moments: [f64; MOMENTS],
}

#[inline(always)]
fn sums(rule: &Rule, samples: &[f64]) -> (Lanes, Lanes, [Lanes; MOMENTS]) {
    let (mut mean, mut lost, mut size) = ([0.0; LANES], [0.0; LANES], [0.0; LANES]);
    let mut moments = [[0.0; LANES]; MOMENTS];
    let nodes = lanes(rule.nodes()).iter().zip(lanes(rule.weights()));
    for ((t, w), (b, f)) in nodes.zip(lanes(&rule.barycentric).iter().zip(lanes(samples))) {
        let (mut last, mut next) = ([0.0; LANES], [0.0; LANES]);
        for i in 0..LANES {
            // Kahan's sum, so that a long panel rounds no more than a short one.
            let term = 0.5 * w[i] * f[i];
            let (part, before) = (term - lost[i], mean[i]);
            mean[i] += part;
            lost[i] = (mean[i] - before) - part;
            size[i] += term.abs();
            last[i] = b[i] * f[i];
            next[i] = last[i] * t[i];
        }
        for moment in &mut moments {
            for i in 0..LANES {
                moment[i] += last[i];
                (last[i], next[i]) = (next[i], 2.0 * t[i] * next[i] - last[i]);
            }
        }
    }
    (mean, size, moments)
}

/// The barycentric formula at many points. The nodes t_j and -t_j share the denominator t^2 - t_j^2,
/// and two such pairs share one division.
#[inline(always)]
fn folded(rule: &Rule, samples: &[f64], unit: f64, t: &[f64; BLOCK]) -> [f64; BLOCK] {
    let (n, scale, square) = (rule.len(), unit.recip(), t.map(|t| t * t));
    let (nodes, weights, samples) = (&rule.nodes()[..n], &rule.barycentric[..n], &samples[..n]);
    let (mut odd, mut even, mut below) = ([0.0; BLOCK], [0.0; BLOCK], [0.0; BLOCK]);
    let pair = |j: usize| {
        let (node, b) = (nodes[j], weights[j]);
        let (f, mirror) = (samples[j] * scale, samples[n - 1 - j] * scale);
        let moment = b * node;
        (node * node, b * (f - mirror), moment * (f + mirror), moment)
    };
    for j in (0..n / 2).step_by(2) {
        let (first, second) = (pair(j), pair(j + 1));
        for i in 0..BLOCK {
            let (u, v) = (square[i] - first.0, square[i] - second.0);
            let shared = (u * v).recip();
            let (u, v) = (shared * v, shared * u);
            odd[i] += first.1 * u + second.1 * v;
            even[i] += first.2 * u + second.2 * v;
            below[i] += first.3 * u + second.3 * v;
        }
    }
    let mut values = [0.0; BLOCK];
    for i in 0..BLOCK {
        values[i] = (t[i] * odd[i] + even[i]) / (2.0 * below[i]) * unit;
    }
    values
}

/// The sum of b_j f_j / (t - t_j) over that of b_j / (t - t_j).
fn barycentric(nodes: &[f64], weights: &[f64], samples: &[f64], t: f64) -> f64 {
    wide(
        #[inline(always)]
        || {
            let next = nodes.partition_point(|&node| node < t);
            let beside = [next.saturating_sub(1), next.min(nodes.len() - 1)];
            let nearest = beside[usize::from(t - nodes[beside[0]] > nodes[beside[1]] - t)];
            // In units of this distance no term overflows, and with this level the largest is exact.
            let (unit, level) = (t - nodes[nearest], samples[nearest]);
            if unit == 0.0 {
                return level;
            }
            let (mut above, mut below) = ([0.0; LANES], [0.0; LANES]);
            for ((node, b), f) in lanes(nodes).iter().zip(lanes(weights)).zip(lanes(samples)) {
                for i in 0..LANES {
                    let term = b[i] * unit / (t - node[i]);
                    above[i] += term * f[i] - term * level;
                    below[i] += term;
                }
            }
            level + total(above) / total(below)
        },
    )
}

#[inline(always)]
fn lanes(values: &[f64]) -> &[Lanes] {
    values.as_chunks().0
}

#[inline(always)]
fn total([a, b, c, d]: Lanes) -> f64 {
    (a + b) + (c + d)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::shared::sum::largest;

    #[test]
    fn a_rule_resolves_its_band_to_rounding_and_little_more() {
        for n in [36, 48, 64, 100, 232, 680, 4128] {
            let radians = Rule::radians_for(n);
            let rule = Rule::for_wave(radians, false).unwrap();
            let moment = |w: f64| {
                let samples: Vec<f64> = rule.nodes().iter().map(|t| (w * t + 0.7).cos()).collect();
                largest(&rule.sums(&samples).moments[..CHECKED])
            };
            let within = [0.0, 0.5, 1.0, 2.0, 5.0].map(|below| moment(radians - below));
            let rounding = 4.0 * f64::EPSILON * (1.0 + radians.sqrt());
            assert!(largest(&within) < rounding, "{radians}: {within:?}");
            assert!(moment(radians + 30.0) > 100.0 * rounding, "{radians}");
        }
    }
}
