//! Slepian's tapers for a record with gaps, as Chave defines them (Geophys. J. Int. 218, 2019).

use pswf_eigen::Taper;
use pswf_roots::Error;
use pswf_special::internal::{out_of_range, reserved, show, zeroed};

use super::kernel;
use super::scipy::{make_first_lobe_positive, match_scipy_sign};
use crate::rules::warning::Warning;

/// The most samples in all the tapers of one call, which then take 8 GB.
const MOST_SAMPLES: usize = 1_000_000_000;
/// The most that 2 NW and the count may be. A dense eigenproblem of this size takes some seconds.
const MOST_WIDTH: f64 = 2000.0;
/// The most samples present, times the square of the larger of those two: a minute or two of work.
const MOST_WORK: f64 = 1e11;
/// With no gap, each of the first 2 NW - 1 tapers has a higher concentration, for NW up to 1000.
const POOR: f64 = 0.75;

/// The tapers of one record, from [`dpss_with_gaps`], in order of falling concentration.
#[derive(Clone, Debug, PartialEq)]
pub struct Tapers {
    values: Vec<f64>,
    concentrations: Vec<f64>,
    warning: Option<Warning>,
}

impl Tapers {
    /// Each taper. It has a sample for every time, which is 0 in a gap, and its squares sum to 1.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[f64]> {
        (self.values).chunks(self.values.len() / self.concentrations.len())
    }

    /// The tapers one after another, without a copy.
    pub fn into_values(self) -> Vec<f64> {
        self.values
    }

    /// The share of each taper's energy that lies in the band, from 0 to 1.
    pub fn concentrations(&self) -> &[f64] {
        &self.concentrations
    }

    /// Says so if the gaps spoil a taper that would be good without them.
    pub fn warning(&self) -> Option<Warning> {
        self.warning
    }
}

/// The first `count` of Slepian's tapers for a record with gaps.
///
/// `present` says for each of M equally spaced times whether it has a sample. Of all sequences that
/// are 0 in the gaps, the first taper has the largest share of its energy within `nw` / M cycles a
/// sample of zero. Each later one has the largest share among those orthogonal to the ones before.
/// Where these shares agree to rounding, only the span of those tapers is determined.
///
/// In each taper, the first sample whose square is above 1 / M is positive. With no gap they are
/// those of [`Taper`], with [SciPy's signs](match_scipy_sign). The time is proportional to M.
///
/// ```
/// let present: Vec<bool> = (0..1000).map(|t| !(400..450).contains(&t)).collect();
/// let tapers = pswf_quad::windows::dpss_with_gaps(&present, 4.0, 5)?;
/// assert!(tapers.iter().all(|taper| taper.len() == 1000 && taper[420] == 0.0));
/// assert!(tapers.concentrations().iter().all(|&share| share > 0.98));
/// # Ok::<(), pswf_quad::Error>(())
/// ```
///
/// # Errors
///
/// - No sample is present, M is above [`Taper::MAX_LEN`], or `nw` is not strictly between 0 and M / 2.
/// - `count` is 0, is above the number of samples present, or times M is above 1e9.
/// - There is a gap between two samples, and the larger of 2 `nw` and `count` is above 2000, or its
///   square times the number of samples present is above 1e11.
/// - There is no memory for the tapers.
pub fn dpss_with_gaps(present: &[bool], nw: f64, count: usize) -> Result<Tapers, Error> {
    let (len, found) = (present.len(), present.iter().filter(|&&it| it).count());
    check(len, found, nw, count)?;
    let first = present.iter().take_while(|&&it| !it).count();
    let is_unbroken = present[first..][..found].iter().all(|&it| it);
    if !is_unbroken {
        check_work(found, nw, count)?;
    }

    let mut values = zeroed(len * count)?;
    let concentrations = if is_unbroken {
        fill_unbroken(len, first, found, nw, &mut values)?
    } else {
        let mut times = reserved(found)?;
        times.extend((0..len as u32).filter(|&t| present[t as usize]));
        kernel::solve(&times, nw / len as f64, count, &mut values)?
    };
    for (k, taper) in values.chunks_mut(len).enumerate() {
        match found == len {
            true => match_scipy_sign(k, taper),
            false => make_first_lobe_positive(taper, 1.0 / len as f64),
        }
    }
    let mut usually_good = concentrations.iter().take((2.0 * nw - 1.0) as usize);
    let poor = usually_good.position(|&share| share < POOR && found < len);
    Ok(Tapers {
        warning: poor.map(|k| Warning::PoorConcentration {
            k,
            concentration: concentrations[k],
        }),
        values,
        concentrations,
    })
}

/// One run of `found` samples is a shorter record. [`Taper`] gives Slepian's own sequences for it,
/// even where the concentrations agree to rounding.
fn fill_unbroken(
    len: usize,
    first: usize,
    found: usize,
    nw: f64,
    values: &mut [f64],
) -> Result<Vec<f64>, Error> {
    let mut concentrations = zeroed(values.len() / len)?;
    let (count, share) = (concentrations.len(), found as f64 / len as f64);
    // Rounding must not take it to either end of its range.
    let nw = (nw * share).clamp(0_f64.next_up(), (0.5 * found as f64).next_down());
    let packed = &mut values[..count * found];
    Taper::fill_many(found, nw, 0, packed, &mut concentrations)?;
    for k in (0..count).rev().filter(|_| found < len) {
        values.copy_within(k * found..(k + 1) * found, k * len + first);
        values[k * len..][..first].fill(0.0);
        values[k * len..][first + found..len].fill(0.0);
    }
    Ok(concentrations)
}

fn check(len: usize, found: usize, nw: f64, count: usize) -> Result<(), Error> {
    let half = 0.5 * len as f64;
    if found == 0 {
        Err(out_of_range(
            "the number of samples present",
            0,
            "1 or more",
        ))
    } else if len > Taper::MAX_LEN {
        let valid = format!("at most {}", show(Taper::MAX_LEN as f64));
        Err(out_of_range("the length of the record", len, valid))
    } else if !(nw > 0.0 && nw < half) {
        let valid = format!("above 0 and below {}, half the record's length", show(half));
        Err(out_of_range("nw", show(nw), valid))
    } else if count == 0 || count > found.min(MOST_SAMPLES / len) {
        let valid = format!(
            "from 1 to the {found} samples present, with at most {} samples in all the tapers",
            show(MOST_SAMPLES as f64)
        );
        Err(out_of_range("the number of tapers", count, valid))
    } else {
        Ok(())
    }
}

fn check_work(found: usize, nw: f64, count: usize) -> Result<(), Error> {
    let most = MOST_WIDTH.min((MOST_WORK / found as f64).sqrt().floor());
    let valid = |most: f64| format!("at most {most} for {found} samples with gaps between them");
    if 2.0 * nw > most {
        Err(out_of_range("nw", show(nw), valid(0.5 * most)))
    } else if count as f64 > most {
        Err(out_of_range("the number of tapers", count, valid(most)))
    } else {
        Ok(())
    }
}
