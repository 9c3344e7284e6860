//! The quadrature rule: the roots t_j of psi in (-1, 1), and their weights
//!
//! ```text
//! W_j = integral over [-1, 1] of psi(t) / (psi'(t_j) (t - t_j)) = -2 Phi(t_j) / psi'(t_j),
//! ```
//!
//! where Phi = sum of alpha_k Q_k. Phi solves the equation of psi with the right side -c^2 f, where
//! f = alpha_0 t + alpha_1 / 3. So V = (1 - t^2)(psi Phi' - psi' Phi) has V' = -c^2 f psi, and
//!
//! ```text
//! W_j = 2 V(t_j) / ((1 - t_j^2) psi'(t_j)^2).
//! ```
//!
//! The march that finds the roots integrates V' on its way, so a weight costs O(1).
//!
//! In the paper these are Definition 2, Corollary 5, Theorem 68 and, for odd n, Theorem 69.

use rug::Float;

use super::legendre;
use super::psi::{Node, Psi};
use super::roots::{Root, RootMarch};

use crate::error::{Error, Result};

impl Psi {
    /// All n nodes, ascending.
    pub fn rule(&self) -> Result<Vec<Node>> {
        let right = self.half_rule()?;
        let left = right.iter().rev().filter(|node| node.x > 0).map(|node| {
            let (_, dpsi) = self.mirrored(true, (self.real(0), node.dpsi.clone()));
            Node {
                x: -node.x.clone(),
                dpsi,
                weight: node.weight.clone(),
            }
        });
        Ok(left.chain(right.iter().cloned()).collect())
    }

    /// The nodes in [0, 1), ascending.
    pub fn half_rule(&self) -> Result<&[Node]> {
        self.half_rule
            .get_or_init(|| self.march_rule())
            .as_deref()
            .map_err(Error::clone)
    }

    /// c^2 f / t for even n, and c^2 f for odd n.
    pub fn forcing(&self) -> Float {
        self.ode.c2.clone() * &self.alpha[0] / (2 * self.parity() + 1)
    }

    fn march_rule(&self) -> Result<Vec<Node>> {
        // By the Wronskian of P_k and Q_k, Q_k'(0) = 1 / P_k(0) or Q_k(0) = -1 / P_k'(0).
        let origin = legendre::at_origin(self.parity(), self.bits());
        let phi = self
            .alpha
            .iter()
            .zip(origin)
            .fold(self.real(0), |sum, (a, p)| sum + a / p);
        let (v_origin, forcing) = (phi * &self.at_origin, self.forcing());
        let node = |Root { x, dpsi }, moment: &Float| {
            let v = v_origin.clone() - forcing.clone() * moment;
            let weight = v * 2u32 / self.ode.p(&x) / dpsi.clone().square();
            Node { x, dpsi, weight }
        };

        let mut nodes = Vec::with_capacity(self.n.div_ceil(2));
        let mut march = RootMarch::new(self, self.origin());
        if self.parity() == 1 {
            let (x, dpsi) = (self.real(0), self.at_origin.clone());
            nodes.push(node(Root { x, dpsi }, &march.moment));
        }
        for _ in 0..self.n / 2 {
            nodes.push(node(march.next_root()?, &march.moment));
        }
        // psi(1) > 0, so psi rises through its last root. This also checks the count of roots.
        if nodes.last().is_some_and(|last| last.dpsi <= 0) {
            return Err(Error::NoConvergence("the march through the roots"));
        }
        Ok(nodes)
    }
}
