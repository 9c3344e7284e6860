//! The difference equation of a taper, with its eigenvalue.
//!
//! A sequence of order k has a phase of k pi / 2 at its middle, so c and chi are needed to more
//! digits than a double holds.

use pswf_special::Error;
use pswf_special::internal::Dd;

use super::matrix::{Couplings, Discrete};
use crate::estimate::Estimate;
use crate::inverse_iteration::eigenvalue;
use crate::limits::MAX_TERMS;
use crate::matrix::Matrix;
use crate::sturm::Search;

/// The eigenvalues are closer together than those of the continuous problem by at most this
/// factor. It comes from the logarithm that both have at chi = c^2, at different orders.
const CROWDING: f64 = 8.0;

/// The coefficient chi - c^2 t_j^2, as `first + rise j (len - 1 - j)`: a product that is exact.
pub(super) struct DifferenceEquation {
    first: Dd,
    rise: Dd,
}

impl DifferenceEquation {
    /// The equation of order `k`, or `None` if its matrix is too large.
    pub fn new(couplings: &Couplings, k: usize) -> Result<Option<Self>, Error> {
        let (len, size, sine) = (couplings.len, couplings.len as f64, couplings.sine);
        let c = sine.hi * size;
        // Differences understate derivatives, so chi is below that of the continuous problem.
        let mut search = Search::near(c, k, &Estimate::new(c, k as f64));
        if search.ceiling.sqrt().min(size) > MAX_TERMS as f64 {
            return Ok(None);
        }
        search.guess -= shortfall(c, k, &search) / (size * size);
        search.spacing /= CROWDING;
        let matrix = Discrete {
            couplings,
            parity: k % 2,
            rows: (Matrix::new(c, k, search.ceiling).rows).min((len - k % 2).div_ceil(2)),
        };
        let chi = eigenvalue(&matrix, &search)?.chi;
        let end = sine * (size - 1.0);
        Ok(Some(Self {
            first: chi - end * end,
            rise: sine * sine * 4.0,
        }))
    }

    /// The coefficient for this `product`, as two parts that are not rounded into each other.
    #[inline(always)]
    pub fn q(&self, product: f64) -> Dd {
        let gain = Dd::product(self.rise.hi, product);
        let Dd { hi, lo } = Dd::sum(self.first.hi, gain.hi);
        let lo = lo + gain.lo + self.rise.lo.mul_add(product, self.first.lo);
        Dd { hi, lo }
    }
}

/// How far chi lies below that of the continuous problem, times len^2, to first order.
///
/// It is the mean of c^2 t^2 q under psi_k^2, where q = chi - c^2 t^2 is the local degree squared.
/// Integration by parts takes that to the mean of q, which is the phase over twice its slope.
fn shortfall(c: f64, k: usize, continuous: &Search) -> f64 {
    let chi = continuous.guess;
    let mean_q = 0.5 * (k as f64 + 0.5) * continuous.spacing;
    (c * c * mean_q + (chi - c * c) * (chi - mean_q)) / 3.0
}
