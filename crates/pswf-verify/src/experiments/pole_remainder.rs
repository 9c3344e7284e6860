//! What is left of 1 / psi without its poles in (-1, 1): the function I of the paper's Theorem 56.

use rayon::prelude::*;
use rug::Float;

use super::shared::{largest, sum};
use crate::error::Result;
use crate::one_precision::{Node, Psi};

/// The samples of I between neighbouring roots, as in the paper.
const SAMPLES_PER_GAP: u32 = 3;

/// I(t) = 1 / psi(t) - sum of 1 / (psi'(t_j) (t - t_j)), sampled on [-1, 1].
pub struct PoleRemainder {
    /// +-1, and points that keep clear of the roots.
    pub t: Vec<Float>,
    pub values: Vec<Float>,
}

impl PoleRemainder {
    pub fn new(psi: &Psi) -> Result<Self> {
        let rule = psi.rule()?;
        let mut ends = vec![psi.real(-1)];
        ends.extend(rule.iter().map(|node| node.x.clone()).chain([psi.real(1)]));
        let mut t = vec![psi.real(-1)];
        for gap in ends.windows(2) {
            let step = (gap[1].clone() - &gap[0]) / (SAMPLES_PER_GAP + 1);
            t.extend((1..=SAMPLES_PER_GAP).map(|i| step.clone() * i + &gap[0]));
        }
        t.push(psi.real(1));
        let values = t
            .par_iter()
            .map(|t| psi.series(t).recip() - pole_sum(&rule, t))
            .collect();
        Ok(Self { t, values })
    }

    /// The largest |I|.
    pub fn norm(&self) -> Float {
        largest(&self.values)
    }
}

/// The sum of 1 / (psi'(t_j) (t - t_j)).
pub fn pole_sum(rule: &[Node], t: &Float) -> Float {
    let pole = |node: &Node| ((t.clone() - &node.x) * &node.dpsi).recip();
    sum(t.prec(), rule.iter().map(pole))
}
