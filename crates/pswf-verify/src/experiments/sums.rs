//! Sums over the nodes, of the form sum of w_j psi_m(t_j) with m even.
//!
//! Such a sum is linear in the coefficients of psi_m. Once the moments sum of w_j P_k(t_j) are
//! known, each m costs only a dot product.

use rayon::prelude::*;
use rug::{Assign, Float};

use super::shared::{integral, sum};
use crate::error::Result;
use crate::one_precision::legendre::Recurrence;

use crate::one_precision::{Node, Psi};

/// Nodes per parallel task. It is fixed, so that the order of summation is too.
const CHUNK: usize = 64;

/// The moments of degree 0, 2, 4, ... of some weights on the nodes of psi_n.
pub struct LegendreMoments(Vec<Float>);

impl LegendreMoments {
    /// For the quadrature weights W_j.
    pub fn of_rule(psi: &Psi) -> Result<Self> {
        Self::new(psi, |node| node.weight.clone())
    }

    /// For (448), P_{n,m} = sum of psi_m(t_j) Psi(t_j) / psi_n'(t_j), less its factor -i for even n. Here
    /// Psi(t) is the integral over [0, 1] of psi_n(x) exp(-i c x t).
    ///
    /// At a root, Psi is -i G for even n and G for odd n, where G has sin(c x t) or cos(c x t) for
    /// the exponential. G solves the equation of psi_n with the right side -c psi(0) t or psi'(0).
    /// That is a multiple of the right side for Phi in the weights, so G follows from W_j with no
    /// further integral. Experiment 11 checks this against Gauss-Legendre quadrature.
    pub fn of_p(psi: &Psi) -> Result<Self> {
        let right_side = if psi.parity() == 0 {
            -(psi.c.clone() * &psi.at_origin)
        } else {
            psi.at_origin.clone()
        };
        let factor = right_side / psi.forcing();
        let end_squared = psi.at_one().clone().square();
        Self::new(psi, |node| {
            let from_end = end_squared.clone() / psi.ode.p(&node.x) / node.dpsi.clone().square();
            (node.weight.clone() / 2u32 - from_end) * &factor
        })
    }

    /// `weight` must be the same at a node and at its mirror image.
    fn new(psi: &Psi, weight: impl Fn(&Node) -> Float + Sync) -> Result<Self> {
        // The series of psi_m is no longer than that of psi_n, but for the shift in parity.
        let zeros = vec![psi.real(0); psi.alpha.len() + 1];
        let of_chunk = |nodes: &[Node]| {
            let (mut moments, mut term) = (zeros.clone(), psi.real(0));
            for node in nodes {
                let weight = weight(node) * multiplicity(node);
                let mut p = Recurrence::first_kind(&node.x);
                for (i, moment) in moments.iter_mut().enumerate() {
                    term.assign(&weight * p.at(2 * i));
                    *moment += &term;
                }
            }
            moments
        };
        let parts: Vec<_> = psi.half_rule()?.par_chunks(CHUNK).map(of_chunk).collect();
        let total = |i: usize| sum(psi.bits(), parts.iter().map(|part| part[i].clone()));
        Ok(Self((0..zeros.len()).map(total).collect()))
    }

    /// The sum for psi_m, with m < n even.
    pub fn apply(&self, psi_m: &Psi) -> Float {
        let pairs = self.0.iter().zip(&psi_m.alpha);
        sum(psi_m.bits(), pairs.map(|(moment, a)| moment.clone() * a))
    }
}

/// The error of the rule of `psi` on one psi_m, for even m > 2c / pi, in O(n) operations.
///
/// Such a psi_m oscillates on all of [-1, 1], so a march from node to node is stable.
pub fn error_by_march(psi: &Psi, psi_m: &Psi) -> Result<Float> {
    let mut point = psi_m.origin();
    let mut error = integral(psi_m);
    for node in psi.half_rule()? {
        point = psi_m.ode.march(point, &node.x);
        error -= point.value.clone() * &node.weight * multiplicity(node);
    }
    Ok(error)
}

/// How many nodes of the whole rule a node in [0, 1) stands for.
pub fn multiplicity(node: &Node) -> u32 {
    if node.x.is_zero() { 1 } else { 2 }
}

/// The largest even m below n.
pub fn last_even(n: usize) -> usize {
    (n - 1) / 2 * 2
}
