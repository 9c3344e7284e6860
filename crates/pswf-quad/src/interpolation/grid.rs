//! The nodes of an interpolator and their barycentric weights.

use std::fmt;
use std::sync::{Arc, OnceLock};

use pswf_eigen::internal::check_c;
use pswf_roots::{Error, Prolate};
use pswf_special::internal::{check_tol, out_of_range, show, zeroed};

use crate::rules::choice::interpolator::{choose, lowest};
use crate::rules::error_model::interpolation as model;
use crate::rules::plan::RulePlan;
use crate::rules::warning::Warning;
use crate::shared::interval::Interval;
use crate::shared::search::least;

/// The weights belong to the exact roots. They keep the formula free of poles while rounding moves
/// each node by a small share of its distance from the next, or from the end: so that distance
/// must be this many times what a quadrature rule needs.
const ROOM: f64 = 8.0;
/// The widest band on [-1, 1]. At any tolerance it needs fewer than [`Interpolator::MAX_LEN`] nodes.
const MOST_BAND: f64 = 3.9e8;

/// Nodes at which to sample a bandlimited function, to get its values and derivatives anywhere on
/// the interval.
///
/// The nodes are the roots of psi_n: distinct, ascending and strictly inside the interval. There
/// are about two to the shortest wavelength, where polynomials need pi. Setting up takes O(n) time
/// and memory, and clones share it.
///
/// A point outside the interval gives NaN, or an error from a call that can fail. Nothing is
/// extrapolated.
///
/// ```
/// use pswf_quad::Interpolator;
///
/// let grid = Interpolator::for_bandlimit(1000.0, 1e-10)?;
/// assert!(grid.len() <= 681); // Chebyshev needs about 1080.
/// let samples: Vec<f64> = grid.nodes().iter().map(|x| (987.0 * x).sin()).collect();
/// let f = grid.fit(&samples)?;
/// assert!((f.eval(0.5) - 493.5_f64.sin()).abs() < 1e-10);
/// assert!((f.derivative(0.5) - 987.0 * 493.5_f64.cos()).abs() < 1e-7);
/// # Ok::<(), pswf_quad::Error>(())
/// ```
#[derive(Clone)]
pub struct Interpolator {
    pub(super) psi: Prolate,
    pub(super) interval: Interval,
    nodes: Arc<Vec<f64>>,
    /// 1 / psi'(t_j), on [-1, 1].
    pub(super) weights: Arc<Vec<f64>>,
    /// The paper's rule on the same roots, once an integral has needed it.
    pub(super) rule: Arc<OnceLock<RulePlan>>,
    /// The grid with one node more, once an antiderivative has needed it.
    pub(super) finer: Arc<OnceLock<Interpolator>>,
    /// The band limit on [-1, 1], and the largest error over it in exact arithmetic.
    band: f64,
    truncation: f64,
}

#[expect(clippy::len_without_is_empty, reason = "there is at least one node")]
impl Interpolator {
    /// The most nodes, which then take 4 GB with their weights.
    pub const MAX_LEN: usize = 250_000_000;

    /// Nodes on [-1, 1] that reproduce every exp(i w x) with |w| <= `bandlimit` to within `tol`.
    ///
    /// They are the roots of psi_n for c = `bandlimit`, with n at most four above the least that
    /// would do. A `tol` below what doubles can give, about 1e-15 (`bandlimit` + 2), is met as far
    /// as they can, and then [`error_estimate`](Self::error_estimate) is above it.
    ///
    /// # Errors
    ///
    /// As for [`for_interval`](Self::for_interval).
    pub fn for_bandlimit(bandlimit: f64, tol: f64) -> Result<Self, Error> {
        Self::for_interval(-1.0, 1.0, bandlimit, tol)
    }

    /// The same as [`for_bandlimit`](Self::for_bandlimit), on [a, b]. `tol` is an error in a value,
    /// so the length of the interval does not change what it means.
    ///
    /// # Errors
    ///
    /// `tol` is not positive; the interval is empty or not finite; `bandlimit` is negative, or needs
    /// more than [`MAX_LEN`](Self::MAX_LEN) nodes; the system has no room for them; or doubles are
    /// too coarse to place them in the interval.
    pub fn for_interval(a: f64, b: f64, bandlimit: f64, tol: f64) -> Result<Self, Error> {
        let interval = Interval::new(a, b)?;
        let band = interval.standard_bandlimit(bandlimit, MOST_BAND / Prolate::MAX_C)?;
        check_tol(tol)?;
        let (c, n, truncation) = choose(interval, band, tol)?;
        Self::build(Prolate::new(c, n)?, interval, band, truncation)
    }

    /// The `n` roots of psi_n on [-1, 1], which serve band limits up to `c`.
    ///
    /// At c = 0 it is polynomial interpolation at the Gauss-Legendre nodes.
    ///
    /// # Errors
    ///
    /// `c` is negative, NaN or above 3.9e8; `n` is at most 2c / pi, which is under two nodes to a
    /// wavelength, or is above [`MAX_LEN`](Self::MAX_LEN); the system has no room; or `n` is so
    /// large that doubles are too coarse for the nodes next to the ends, as from 4e7 at small c.
    pub fn new(c: f64, n: usize) -> Result<Self, Error> {
        let c = check_c(c, MOST_BAND)?;
        let lowest = lowest(c);
        if !(lowest..=Self::MAX_LEN).contains(&n) {
            let valid = format!(
                "from {lowest} to {} for c = {}, since interpolation needs n above 2c / pi",
                Self::MAX_LEN,
                show(c)
            );
            return Err(out_of_range("n", n, valid));
        }
        let psi = Prolate::new(c, n)?;
        psi.check_room()?;
        if check_spacing(&psi, Interval::STANDARD).is_err() {
            let cramped =
                |n: usize| Ok(check_spacing(&Prolate::new(c, n)?, Interval::STANDARD).is_err());
            let valid = format!(
                "at most about {} for c = {}, or doubles are too coarse for the last nodes",
                least(lowest, n, cramped)? - 1,
                show(c)
            );
            return Err(out_of_range("n", n, valid));
        }
        Self::build(psi, Interval::STANDARD, c, model::truncation(c, n))
    }

    /// The same nodes, moved to [a, b].
    ///
    /// # Errors
    ///
    /// The interval is empty or not finite, doubles are too coarse to place the nodes in it, or the
    /// system has no room.
    pub fn on_interval(self, a: f64, b: f64) -> Result<Self, Error> {
        Self::build(self.psi, Interval::new(a, b)?, self.band, self.truncation)
    }

    fn build(psi: Prolate, interval: Interval, band: f64, truncation: f64) -> Result<Self, Error> {
        psi.check_room()?;
        check_spacing(&psi, interval)?;
        let n = psi.n();
        let (mut nodes, mut weights) = (zeroed(n)?, zeroed(n)?);
        psi.fill_roots(0, &mut nodes, &mut weights)?;
        if interval != Interval::STANDARD {
            interval.place_all(&mut nodes);
        }
        weights.iter_mut().for_each(|slope| *slope = slope.recip());
        Ok(Self {
            psi,
            interval,
            nodes: Arc::new(nodes),
            weights: Arc::new(weights),
            rule: Arc::default(),
            finer: Arc::default(),
            band,
            truncation,
        })
    }

    /// The nodes, ascending.
    #[inline]
    pub fn nodes(&self) -> &[f64] {
        &self.nodes
    }

    /// The number of nodes.
    #[inline]
    pub fn len(&self) -> usize {
        self.nodes.len()
    }

    /// The parameter c of the psi_n whose roots are the nodes. It is 0 where
    /// [`for_bandlimit`](Self::for_bandlimit) finds that a constant will do.
    pub fn c(&self) -> f64 {
        self.psi.c()
    }

    /// The ends of its interval.
    pub fn interval(&self) -> (f64, f64) {
        (self.interval.a, self.interval.b)
    }

    /// The band that [`error_estimate`](Self::error_estimate) is for: the one that was asked for,
    /// or c on [-1, 1] for the nodes of [`new`](Self::new).
    pub fn bandlimit(&self) -> f64 {
        self.band / self.interval.half_length()
    }

    /// The largest error in the value of any exp(i w x) with |w| <= [`bandlimit`](Self::bandlimit),
    /// anywhere on the interval, rounding included. It is an estimate that errs on the high side,
    /// and is not proven.
    pub fn error_estimate(&self) -> f64 {
        model::estimate(self.interval, self.band, self.len(), self.truncation)
    }

    /// What a user who asked for `tol` should be told, if anything.
    pub fn warning(&self, tol: f64) -> Option<Warning> {
        Warning::of_interpolator(self.error_estimate(), tol)
    }
}

/// Refuses an interval whose doubles are too coarse for the roots of `psi`.
fn check_spacing(psi: &Prolate, interval: Interval) -> Result<(), Error> {
    // For n above 2c / pi no two roots are closer than the last is to 1.
    let last = root(psi, psi.n() - 1)?;
    let gap = (1.0 - last) / ROOM;
    let outermost = (interval.place(-last), interval.place(last));
    interval.check_holds(psi.n(), outermost, gap, gap)
}

/// Root `index` of `psi` on [-1, 1], counting from 0 at the lowest.
pub(super) fn root(psi: &Prolate, index: usize) -> Result<f64, Error> {
    let mut root = [0.0];
    psi.fill_roots(index, &mut root, &mut [0.0])?;
    Ok(root[0])
}

impl fmt::Debug for Interpolator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Interpolator")
            .field("psi", &self.psi)
            .field("interval", &self.interval)
            .finish_non_exhaustive()
    }
}
