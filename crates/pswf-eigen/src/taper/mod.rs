//! Slepian's discrete prolate spheroidal sequences.
//!
//! With M samples and W = NW / M, the sequence of order k solves the difference equation
//!
//!   p_j (v_{j+1} - v_j) - p_{j-1} (v_j - v_{j-1}) + (chi - c^2 t_j^2) v_j = 0,
//!
//! where p_j = (j + 1) (M - 1 - j), t_j = (2 j + 1 - M) / M and c = M sin(pi W). As a matrix on the
//! samples it has entries of size M^2 and gaps of size 1, which doubles cannot resolve. So chi comes
//! from the matrix on discrete Legendre polynomials, and the samples from a march.
//!
//! Changing the sign of every other sample takes (W, k) to (1/2 - W, M - 1 - k). The lower of the
//! two orders is the one that is solved for.

mod block;
mod concentration;
mod equation;
mod march;
mod matrix;
mod samples;

use pswf_special::Error;
use pswf_special::internal::{Dd, out_of_range, show, zeroed};

use crate::expansion::Expansion;
use equation::DifferenceEquation;

/// A discrete prolate spheroidal sequence, also called a DPSS or Slepian taper.
///
/// Of all sequences of `len` samples, that of order k = 0 has the largest share of its energy at
/// frequencies within `nw / len` cycles a sample of zero. That of order k has the largest share
/// among those orthogonal to the lower orders. The share is near 1 for k below about 2 `nw` - 1.
///
/// Samples are right to 1e-13 of the largest, and the small ones at the ends to 1e-12 relative.
///
/// ```
/// use pswf_eigen::Taper;
///
/// // SciPy's dpss(512, 4, norm=2)
/// let taper = Taper::new(512, 4.0, 0)?;
/// assert!((taper.values()[0] / 4.333644149679333e-6 - 1.0).abs() < 1e-14);
/// assert!((taper.concentration() - 0.9999999997060643).abs() < 1e-15);
/// # Ok::<(), pswf_eigen::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Taper {
    values: Vec<f64>,
    concentration: f64,
}

impl Taper {
    /// The most samples.
    pub const MAX_LEN: usize = 100_000_000;

    /// The sequence of order `k` on `len` samples, for the time-bandwidth product `nw`.
    ///
    /// Time and memory are proportional to `len`.
    ///
    /// # Errors
    ///
    /// - `len` is 0 or above [`MAX_LEN`](Self::MAX_LEN), `nw` is not strictly between 0 and
    ///   `len / 2`, or `k` is not below `len`.
    /// - The matrix would need more than [`Expansion::MAX_LEN`] terms. That takes a `len` above
    ///   25,000,000 and a `k` more than 3,000,000 from both 0 and `len`.
    /// - There is no memory for the samples.
    pub fn new(len: usize, nw: f64, k: usize) -> Result<Self, Error> {
        check(len, nw, k)?;
        let (size, alternate) = (len as f64, 2 * k >= len);
        let (width, order) = if alternate {
            (Dd::sum(0.5 * size, -nw), len - 1 - k)
        } else {
            (nw.into(), k)
        };
        let equation = DifferenceEquation::new(len, width / size.into(), order)?
            .ok_or_else(|| too_much_work(len, nw, k))?;
        let mut values = zeroed(len)?;
        let peak = samples::fill(&equation, order % 2 == 1, alternate, &mut values);
        let band = Dd::from(nw) / size.into();
        Ok(Self {
            concentration: concentration::of(&values, k % 2 == 1, peak, band),
            values,
        })
    }

    /// The samples. Their squares sum to 1, and the first is positive, unless it underflows to 0.
    /// They are symmetric about the middle for even k, and antisymmetric for odd k.
    pub fn values(&self) -> &[f64] {
        &self.values
    }

    /// The samples, without a copy.
    pub fn into_values(self) -> Vec<f64> {
        self.values
    }

    /// The share of its energy that lies in the band, from 0 to 1, with an absolute error below
    /// 1e-14. It is the eigenvalue that SciPy calls the ratio.
    pub fn concentration(&self) -> f64 {
        self.concentration
    }
}

fn check(len: usize, nw: f64, k: usize) -> Result<(), Error> {
    let half = 0.5 * len as f64;
    if !(1..=Taper::MAX_LEN).contains(&len) {
        let valid = format!("from 1 to {}", show(Taper::MAX_LEN as f64));
        Err(out_of_range("len", len, valid))
    } else if !(nw > 0.0 && nw < half) {
        let valid = format!("above 0 and below len / 2 = {}", show(half));
        Err(out_of_range("nw", show(nw), valid))
    } else if k >= len {
        Err(out_of_range("k", k, format!("below len = {len}")))
    } else {
        Ok(())
    }
}

fn too_much_work(len: usize, nw: f64, k: usize) -> Error {
    let valid = format!(
        "nearer to 0 or to len = {len} at nw = {}, for the matrix to have at most {} terms; \
         within 3e6 is always near enough",
        show(nw),
        Expansion::MAX_LEN
    );
    out_of_range("k", k, valid)
}
