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
use concentration::Sinc;
use equation::DifferenceEquation;
use matrix::Couplings;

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
        check(len, Self::MAX_LEN, nw, k)?;
        let mut band = Band::new(len, nw);
        let equation = band.equation(k)?;
        let mut values = zeroed(len)?;
        Ok(Self {
            concentration: band.fill(k, &equation, &mut values),
            values,
        })
    }

    /// Writes the sequences of orders `first`, `first + 1` and so on to `values`, one after another,
    /// and one concentration for each to `concentrations`, whose length says how many.
    ///
    /// Each has the same bits as from [`new`](Self::new), and short ones come sooner. `len` may be one
    /// more than [`MAX_LEN`](Self::MAX_LEN), since a periodic window is a taper less its last sample.
    ///
    /// ```
    /// use pswf_eigen::Taper;
    ///
    /// let (mut values, mut concentrations) = (vec![0.0; 7 * 256], [0.0; 7]);
    /// Taper::fill_many(256, 4.0, 0, &mut values, &mut concentrations)?;
    /// assert_eq!(&values[256..512], Taper::new(256, 4.0, 1)?.values());
    /// assert!(concentrations.iter().all(|&share| share > 0.93));
    /// # Ok::<(), pswf_eigen::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// Those of [`new`](Self::new) for any of the orders, or `values` has not `len` samples for each.
    pub fn fill_many(
        len: usize,
        nw: f64,
        first: usize,
        values: &mut [f64],
        concentrations: &mut [f64],
    ) -> Result<(), Error> {
        let count = concentrations.len();
        let last = first.saturating_add(count.saturating_sub(1));
        check(len, Self::MAX_LEN + 1, nw, last)?;
        if Some(values.len()) != len.checked_mul(count) {
            let valid = format!("len = {len} for each of the {count} concentrations");
            return Err(out_of_range("values.len()", values.len(), valid));
        }
        let mut band = Band::new(len, nw);
        for ((k, row), share) in (first..).zip(values.chunks_mut(len)).zip(concentrations) {
            let equation = band.equation(k)?;
            *share = band.fill(k, &equation, row);
        }
        Ok(())
    }

    /// The samples. Their squares sum to 1, and the first is positive, unless it underflows to 0.
    /// They are symmetric about the middle for even k, and antisymmetric for odd k.
    ///
    /// For odd k from about 2 `nw` on, SciPy's `dpss` may have the other sign.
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

/// What the tapers of one length and band share.
struct Band {
    len: usize,
    nw: f64,
    /// Those of W for the lower half of the orders, and of 1/2 - W for the upper, once needed.
    couplings: [Option<Couplings>; 2],
    sinc: Sinc,
}

impl Band {
    fn new(len: usize, nw: f64) -> Self {
        Self {
            len,
            nw,
            couplings: [None, None],
            sinc: Sinc::new(len, Dd::from(nw) / (len as f64).into()),
        }
    }

    /// Whether order `k` is found by changing the sign of every other sample, and of which order.
    fn solved_for(&self, k: usize) -> (bool, usize) {
        (2 * k >= self.len, k.min(self.len - 1 - k))
    }

    fn equation(&mut self, k: usize) -> Result<DifferenceEquation, Error> {
        let (len, nw, size) = (self.len, self.nw, self.len as f64);
        let (alternate, order) = self.solved_for(k);
        let couplings = self.couplings[usize::from(alternate)].get_or_insert_with(|| {
            let width = if alternate {
                Dd::sum(0.5 * size, -nw)
            } else {
                nw.into()
            };
            Couplings::new(len, width / size.into())
        });
        DifferenceEquation::new(couplings, order)?.ok_or_else(|| too_much_work(len, nw, k))
    }

    /// Writes the samples of order `k`, and returns their concentration.
    fn fill(&self, k: usize, equation: &DifferenceEquation, values: &mut [f64]) -> f64 {
        let (alternate, order) = self.solved_for(k);
        let peak = samples::fill(equation, order % 2 == 1, alternate, values);
        self.sinc.concentration(values, k % 2 == 1, peak)
    }
}

fn check(len: usize, most: usize, nw: f64, k: usize) -> Result<(), Error> {
    let half = 0.5 * len as f64;
    if !(1..=most).contains(&len) {
        let valid = format!("from 1 to {}", show(most as f64));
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
