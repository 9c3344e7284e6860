//! The difference equation of a taper, with its eigenvalue.
//!
//! A sequence of order k has a phase of k pi / 2 at its middle, so c and chi are needed to more
//! digits than a double holds.

use pswf_special::Error;
use pswf_special::internal::Dd;

use super::matrix::Discrete;
use crate::estimate::Estimate;
use crate::expansion::Expansion;
use crate::inverse_iteration::eigenpair;
use crate::sturm::Search;

/// The eigenvalues are closer together than those of the continuous problem by at most this
/// factor. It comes from the logarithm that both have at chi = c^2, at different orders.
const CROWDING: f64 = 8.0;
/// The terms that sum the sine's Taylor series to 32 digits up to pi / 2.
const SINE_TERMS: usize = 18;

/// The coefficient chi - c^2 t_j^2, as `first + rise j (len - 1 - j)`: a product that is exact.
pub(super) struct DifferenceEquation {
    first: Dd,
    rise: Dd,
}

impl DifferenceEquation {
    /// The equation of order `k` for the half-width `band`, or `None` if its matrix is too large.
    pub fn new(len: usize, band: Dd, k: usize) -> Result<Option<Self>, Error> {
        let (size, sine) = (len as f64, sin(Dd::PI * band));
        let c = sine * size;
        // Differences understate derivatives, so chi is below that of the continuous problem.
        let mut search = Search::near(c.hi, k, &Estimate::new(c.hi, k as f64));
        search.spacing /= CROWDING;
        if search.ceiling.sqrt().min(size) > Expansion::MAX_LEN as f64 {
            return Ok(None);
        }
        let chi = eigenpair(&Discrete::new(c, k, search.ceiling, len), &search)?.chi;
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

/// sin x, for 0 <= x <= pi / 2.
fn sin(x: Dd) -> Dd {
    let nested = (1..SINE_TERMS).rev().fold(Dd::from(1.0), |sum, i| {
        -(sum * x * x * Dd::ratio(1, 2 * i * (2 * i + 1))) + 1.0
    });
    x * nested
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_sine_has_thirty_digits() {
        assert!((sin(Dd::PI * 0.5) + -1.0).hi.abs() < 1e-31);
        assert!((sin(Dd::PI / 6.0.into()) + -0.5).hi.abs() < 1e-31);
    }
}
