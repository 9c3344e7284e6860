//! The half t >= 0 of a symmetric rule, which integrates an even function over [0, 1].

use pswf_roots::{Error, Prolate};

/// Ascending nodes and their weights. For odd n the first node is 0, with half its weight.
pub(super) struct HalfRule {
    pub nodes: Vec<f64>,
    pub weights: Vec<f64>,
    /// The index of the first positive node: n mod 2.
    pub first_positive: usize,
}

impl HalfRule {
    /// The roots of psi_n, with weights proportional to 1 / ((1 - t^2) psi_n'^2). That is the
    /// Gaussian weight in both classical limits: Legendre's at c = 0, and Hermite's at large c.
    pub fn on_roots(c: f64, n: usize) -> Result<Self, Error> {
        let (mut nodes, mut weights) = (vec![0.0; n.div_ceil(2)], vec![0.0; n.div_ceil(2)]);
        Prolate::new(c, n)?.fill_roots(n / 2, &mut nodes, &mut weights)?;
        for (slope, t) in weights.iter_mut().zip(&nodes) {
            *slope = 1.0 / ((1.0 - t) * (1.0 + t) * *slope * *slope);
        }
        if n % 2 == 1 {
            weights[0] *= 0.5;
        }
        Ok(Self {
            nodes,
            weights,
            first_positive: n % 2,
        })
    }

    /// Whether the nodes ascend inside the interval, and the weights are positive.
    pub fn is_proper(&self) -> bool {
        let ends = [&[0.0], &self.nodes[self.first_positive..], &[1.0]].concat();
        ends.is_sorted_by(|a, b| a < b) && self.weights.iter().all(|&w| w > 0.0)
    }

    /// The nodes and weights on [-1, 1].
    pub fn mirrored(&self) -> (Vec<f64>, Vec<f64>) {
        let mirror = |half: &[f64], sign: f64| -> Vec<f64> {
            let left = half[self.first_positive..].iter().rev().map(|x| sign * x);
            left.chain(half.iter().copied()).collect()
        };
        let (nodes, mut weights) = (mirror(&self.nodes, -1.0), mirror(&self.weights, 1.0));
        if self.first_positive == 1 {
            weights[nodes.len() / 2] *= 2.0;
        }
        (nodes, weights)
    }
}
