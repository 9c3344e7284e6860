//! The equations of a symmetric rule: one for each of psi_0, psi_2, psi_4, ...

use nalgebra::{DMatrix, DVector};
use pswf_roots::internal::inside_bytes;
use pswf_roots::{Error, Prolate};
use pswf_special::internal::{Dd, check_room, zeroed};

use super::half_rule::HalfRule;

/// The integrals fall steadily past the plunge. Once one is this share of the first, the rest are
/// taken as 0, which saves finding their lambda.
const NEGLIGIBLE_INTEGRAL: f64 = 1e-20;
/// Slopes are differences over this share of a node's weight, which is about its spacing. They are
/// good to 1e-7, which only sets how fast Newton's method converges, at a fifth of the cost of psi'.
const DIFFERENCE_STEP: f64 = 2e-8;

/// Even prolate functions, and their integrals over [0, 1].
pub(crate) struct Moments {
    c: f64,
    functions: Vec<Prolate>,
    integrals: Vec<f64>,
}

impl Moments {
    /// With no function yet.
    pub fn new(c: f64) -> Self {
        Self {
            c,
            functions: Vec::new(),
            integrals: Vec::new(),
        }
    }

    pub fn c(&self) -> f64 {
        self.c
    }

    /// Makes sure of the first `count` functions.
    pub fn extend_to(&mut self, count: usize) -> Result<(), Error> {
        for k in self.functions.len()..count {
            check_room(inside_bytes(self.c, 1))?;
            let psi = Prolate::new(self.c, 2 * k)?;
            // This builds the table, while the room for it is certain.
            let centre = psi.eval(0.0);
            let negligible =
                k > 0 && self.integrals[k - 1] < NEGLIGIBLE_INTEGRAL * self.integrals[0];
            self.integrals.push(match negligible {
                true => 0.0,
                false => 0.5 * psi.lambda().re * centre,
            });
            self.functions.push(psi);
        }
        Ok(())
    }

    /// The integral of psi_0, which is the scale of every equation.
    pub fn scale(&self) -> f64 {
        self.integrals[0]
    }

    /// Scales the weights so that they integrate psi_0.
    pub(super) fn normalize(&self, rule: &mut HalfRule) {
        let psi = &self.functions[0];
        let values: Vec<f64> = rule.nodes.iter().map(|&t| psi.eval(t)).collect();
        let factor = self.scale() / dot(&rule.weights, &values).hi;
        rule.weights.iter_mut().for_each(|w| *w *= factor);
    }

    /// Sets column k of `transposed` to the derivatives of the rule's sum for function k: by each
    /// weight, and then, if there are more rows, by each positive node.
    pub(super) fn linearize(&self, rule: &HalfRule, transposed: &mut DMatrix<f64>) {
        let (rows, len) = (transposed.nrows(), rule.nodes.len());
        let (mut points, mut factors) = (rule.nodes.clone(), Vec::with_capacity(rows - len));
        for j in (rule.first_positive..).take(rows - len) {
            let nearby = rule.nodes[j] - DIFFERENCE_STEP * rule.weights[j];
            points.push(nearby);
            factors.push(rule.weights[j] / (rule.nodes[j] - nearby));
        }
        let columns = transposed.as_mut_slice().chunks_exact_mut(rows);
        for (column, psi) in columns.zip(&self.functions) {
            psi.eval_many(&points, column);
            let (by_weight, by_node) = column.split_at_mut(len);
            let values = &by_weight[rule.first_positive..];
            for ((entry, value), factor) in by_node.iter_mut().zip(values).zip(&factors) {
                *entry = (value - *entry) * factor;
            }
        }
    }

    /// What `weights` leave of each integral, at the nodes that `transposed` was filled for.
    pub fn defects(&self, weights: &[f64], transposed: &DMatrix<f64>) -> DVector<f64> {
        let columns = transposed.as_slice().chunks_exact(transposed.nrows());
        let defects = columns
            .zip(&self.integrals)
            .map(|(values, &integral)| (-dot(weights, values) + integral).hi);
        DVector::from_iterator(transposed.ncols(), defects)
    }
}

/// Room for a system of `size` equations, and for the vectors that solve it.
pub(super) fn square_matrix(size: usize) -> Result<DMatrix<f64>, Error> {
    let entries = zeroed(size * size)?;
    check_room(0)?;
    Ok(DMatrix::from_vec(size, size, entries))
}

/// A compensated sum. Whatever error it has, the solve passes on to the weights.
fn dot(weights: &[f64], values: &[f64]) -> Dd {
    let terms = weights.iter().zip(values).map(|(w, value)| w * value);
    let Dd { hi, lo } = terms.fold(Dd::default(), Dd::gathered);
    Dd::sum(hi, lo)
}
