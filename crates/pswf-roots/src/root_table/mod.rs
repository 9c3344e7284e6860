//! The roots of psi_n in (-1, 1), each with one value, such as a weight, in constant time apiece.
//!
//! Root k is counted from t = 1. The first few are listed. On each panel after them the root is a
//! linear function of k plus a small polynomial, and the value is smooth(k) + (-1)^k alternating(k).
//! A root then costs two or three Horner sums, which range in SIMD across consecutive k.

mod fill;
mod fit;
pub(crate) mod slopes;

use pswf_special::Error;
use pswf_special::internal::{LANES, Lanes, dispatch, out_of_range};

use self::fit::Fit;
use crate::phase::inverse::roots_up_to;
use crate::phase::series::Asymptotics;
use crate::solution::interior::Interior;

/// Beside the turning point, k grows by 1.66 across a panel, and a fit over that would be ten ulps out
/// at its ends. A panel with more than this ratio gets two fits.
const MOST_RATIO: f64 = 1.45;

/// What is known at the points of a panel where a value is sampled.
pub struct RootSamples {
    /// The asymptotic series.
    pub series: Asymptotics<Lanes>,
    /// pi / theta', which is the distance between roots.
    pub spacings: Lanes,
}

/// The two slowly varying parts of a value, at the points of a panel.
#[derive(Clone, Copy, Debug)]
pub struct ValueParts {
    /// The part that is the same for even and odd k.
    pub smooth: Lanes,
    /// The part that is multiplied by (-1)^k, unless it is negligible.
    pub alternating: Option<Lanes>,
}

/// Maps a root t to `centre + scale t`, and multiplies its value by `scale`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Affine {
    /// The image of 0.
    pub centre: f64,
    /// The image of 1, less the centre.
    pub scale: f64,
}

impl Affine {
    /// No change.
    pub const IDENTITY: Self = Self {
        centre: 0.0,
        scale: 1.0,
    };
}

/// Roots `first` to `last`. With j = k - `middle`, the polynomials are in j / reach.
#[derive(Clone, Debug)]
struct RootRange {
    first: usize,
    last: usize,
    middle: f64,
    inverse_reach: f64,
    origin: f64,
    spacing: f64,
    residual: TrimmedFit,
    smooth: TrimmedFit,
    alternating: Option<TrimmedFit>,
}

/// Coefficients, and how many of them are in use.
type TrimmedFit = ([f64; LANES], usize);

/// All n roots with their values.
#[derive(Clone, Debug)]
pub struct RootTable {
    n: usize,
    listed: Vec<(f64, f64)>,
    ranges: Vec<RootRange>,
    /// The value at -t over the value at t.
    mirror: f64,
}

impl RootTable {
    /// A table of the roots t >= 0 and their values, listed from t = 1 inwards.
    pub fn from_list(n: usize, listed: Vec<(f64, f64)>, mirror: f64) -> Self {
        Self {
            n,
            listed,
            ranges: Vec::new(),
            mirror,
        }
    }

    /// A table with `marched` as the values at the marched roots, and `parts` beyond them.
    /// `parts` runs in SIMD if it is marked `#[inline(always)]`.
    pub fn new(
        interior: &Interior,
        marched: impl Iterator<Item = f64>,
        parts: impl Fn(&RootSamples) -> ValueParts,
        mirror: f64,
    ) -> Self {
        let listed = interior.roots.iter().map(|root| root.t.hi).zip(marched);
        let mut table = Self::from_list(interior.n, listed.collect(), mirror);
        table.ranges.reserve_exact(interior.waves.len());
        let mut first = table.listed.len() + 1;
        for wave in &interior.waves {
            let end = match wave.is_central() {
                true => interior.n.div_ceil(2),
                false => roots_up_to(wave.end_phase) as usize,
            };
            while first <= end {
                let last = match !wave.is_central() && end as f64 > MOST_RATIO * first as f64 {
                    true => (first as f64 * end as f64).sqrt() as usize,
                    false => end,
                };
                let range = dispatch(Fit(interior, wave, [first, last], &parts));
                table.ranges.push(range);
                first = last + 1;
            }
        }
        table
    }

    /// Refuses a stretch of `first`, `roots` and `values` that [`fill`](Self::fill) cannot write.
    pub fn check(&self, first: usize, roots: &[f64], values: &[f64]) -> Result<(), Error> {
        if roots.len() != values.len() {
            let valid = format!("{}, the length of the first", roots.len());
            let name = "the length of the second slice";
            return Err(out_of_range(name, values.len(), valid));
        }
        if first > self.n || roots.len() > self.n - first {
            let end = format!("{first} + {}", roots.len());
            let valid = format!("at most n = {}", self.n);
            return Err(out_of_range("first + length", end, valid));
        }
        Ok(())
    }

    /// The number of roots.
    pub fn n(&self) -> usize {
        self.n
    }
}
