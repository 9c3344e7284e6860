//! A proof of the largest error of any rule on exp(i w x), for |w| <= B. It uses only MPFR.
//!
//! Let t_j be the nodes less the middle of the interval, and h half its length. The error has the size
//! of E(w) = sum of W_j exp(i w t_j) - 2 sin(w h) / w, which is the same at -w. With R the largest of h
//! and the |t_j|, and S = 2 h + sum of |W_j|, the k-th derivative of E is at most S R^k.
//!
//! 1. **Truncation.** [0, B] is cut into stretches of radius r <= 16 / R. On each, the Taylor
//!    polynomial T of E with K terms is within S (r R)^K / K! of it. K makes that at most e / 2, for a
//!    slack e = S 2^-bits.
//! 2. **Rounding.** A sample of E is the Taylor polynomial of the sum, less the integral. Each operation
//!    is correctly rounded, with unit u = 2^-(bits + 56). The terms' sizes add up to at most
//!    S exp(r R) < 2^24 S, and each meets at most n + 5 K + 10 < 2^21 roundings. Those of the frequency,
//!    the phases and the t_j count as at most 16 B R < 2^24 more. So rounding adds under e / 100.
//! 3. **Between the samples.** With w = centre + r cos(v), T is a trigonometric polynomial in v of degree
//!    below K. At a distance d < pi / 2K from where |T| is largest, it is at least cos(K d) of that
//!    (M. Riesz's lemma, for the real part of a multiple of T). So if cells of radii d_i cover
//!    0 <= v <= pi, and s_i is the sample at the centre of each,
//!
//!    max |E| <= the largest of (|s_i| + 2 e) / cos(K d_i).
//!
//!    That needs only 1.52 e. The rest covers the rounding of this formula, and of S, R and e.
//!
//! The cell with the largest bound is halved until that bound is close to a sample. The lower bound is
//! |E| - e at one frequency, summed directly. `bits` doubles until e is a small share of the result.

use std::collections::BinaryHeap;
use std::sync::atomic::{AtomicUsize, Ordering};

use rayon::prelude::*;
use rug::float::{OrdFloat, Round};
use rug::{Complex, Float};

use crate::error::{Error, Result};

/// The most nodes, and the largest B R. Step 2 relies on both.
const MOST_NODES: usize = 1_000_000;
const MOST_BAND: f64 = 1e6;
/// The largest product of the two, which takes some tens of minutes.
const MOST_WORK: f64 = 4e9;
/// The largest r R. Longer stretches save few terms, and need more guard bits.
const REACH: f64 = 16.0;
/// What step 2 adds to `bits` for the working precision.
const GUARD_BITS: u32 = 56;
/// The first `bits`. It fills two words, and resolves the rounding of any rule in doubles.
const FIRST_BITS: u32 = 72;
/// `bits` doubles at most this often, which keeps K below 2^14.
const MOST_DOUBLINGS: u32 = 10;
/// The slack must be this many bits below the upper bound.
const RESOLVED_BITS: u32 = 12;
/// A bound this close above a sample is good enough.
const CLOSE: f64 = 1.0 + 1e-6;
/// A flat error would need every cell to be tiny for that. This many halvings for each first cell
/// take K d from pi / 4 to pi / 16, where the bound is within 2%.
const SPLITS_PER_CELL: u64 = 3;
/// The sum of two doubles is exact in this many bits.
const EXACT_BITS: u32 = 2200;

/// What [`certify`] proves of a rule's largest error over its band.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Certificate {
    /// The error at `frequency` is at least this.
    pub lower: Float,
    /// The error is at most this at every frequency of the band.
    pub upper: Float,
    /// An angular frequency from 0 to the band limit.
    pub frequency: f64,
}

/// Proves bounds on the largest error of a rule for the integral of exp(i w x) over `interval`, among
/// all |w| <= `bandlimit`. Every number counts as exact, and so does the rule's sum.
///
/// The nodes may be in any order, and outside the interval. The upper bound is at most 1.03 times the
/// lower. The time is proportional to the number of nodes times the band limit.
///
/// ```
/// // Simpson's rule is worst at the edge of this band.
/// let (nodes, weights) = ([0.0, 3.0, 6.0], [1.0, 4.0, 1.0]);
/// let proof = pswf_verify::certify(&nodes, &weights, (0.0, 6.0), 0.1)?;
/// assert!(2.688e-4 < proof.lower && proof.upper < 2.689e-4 && proof.frequency == 0.1);
/// # Ok::<(), pswf_verify::Error>(())
/// ```
///
/// # Errors
///
/// - A number is not finite, the band limit is negative, or the interval's ends do not ascend.
/// - There is not one weight for each of 1 to 1 000 000 nodes.
/// - B R is above 1e6, or times the number of nodes above 4e9. B is the band limit, and R the distance
///   from the middle of the interval to its end or to the farthest node.
pub fn certify(
    nodes: &[f64],
    weights: &[f64],
    interval: (f64, f64),
    bandlimit: f64,
) -> Result<Certificate> {
    certify_with_progress(nodes, weights, interval, bandlimit, |_, _| {})
}

/// The same as [`certify`]. It calls `progress` from any thread, with the steps that are done and their
/// total. The count starts again if more precision is needed.
///
/// # Errors
///
/// As for [`certify`].
pub fn certify_with_progress(
    nodes: &[f64],
    weights: &[f64],
    (a, b): (f64, f64),
    bandlimit: f64,
    progress: impl Fn(usize, usize) + Sync,
) -> Result<Certificate> {
    check(nodes, weights, (a, b), bandlimit)?;
    if bandlimit == 0.0 {
        // Only here can the error be exactly 0, which no slack resolves. MPFR's sum rounds once.
        let terms = weights.iter().copied().chain([a, -b]);
        let terms: Vec<Float> = terms.map(|x| Float::with_val(53, x)).collect();
        let size = |round| {
            Float::with_val_round(53, Float::sum(terms.iter()), round)
                .0
                .abs()
        };
        let (down, up) = (size(Round::Down), size(Round::Up));
        return Ok(Certificate {
            lower: down.clone().min(&up),
            upper: down.max(&up),
            frequency: 0.0,
        });
    }
    for bits in (0..=MOST_DOUBLINGS).map(|doublings| FIRST_BITS << doublings) {
        let proof = Proof::new(nodes, weights, (a, b), bandlimit, bits)?;
        let done = AtomicUsize::new(0);
        let on_stretch = |index| {
            let found = proof.on_stretch(index);
            progress(done.fetch_add(1, Ordering::Relaxed) + 1, proof.stretches);
            found
        };
        let (uppers, peaks): (Vec<_>, Vec<_>) =
            (0..proof.stretches).into_par_iter().map(on_stretch).unzip();
        let upper = uppers.iter().fold(proof.real(0.0), Float::max);
        if upper > proof.slack.clone() << RESOLVED_BITS {
            // No sample is at an end of the band, where most rules are worst.
            let peak = highest(peaks).1.clamp(0.0, bandlimit);
            let (size, frequency) = highest([peak, 0.0, bandlimit].map(|w| (proof.error_at(w), w)));
            return Ok(Certificate {
                lower: (size - &proof.slack).max(&proof.real(0.0)),
                upper,
                frequency,
            });
        }
    }
    Err(Error::NoConvergence("the precision of the proof"))
}

/// The size of the error at a frequency, and that frequency.
type Sample = (Float, f64);

fn highest(samples: impl IntoIterator<Item = Sample>) -> Sample {
    let most = samples.into_iter().max_by(|x, y| x.0.total_cmp(&y.0));
    most.expect("there is always a sample")
}

/// The quantities of the argument, at one precision.
struct Proof<'a> {
    /// The t_j.
    offsets: Vec<Float>,
    weights: &'a [f64],
    /// h, e and r.
    half: Float,
    slack: Float,
    radius: Float,
    stretches: usize,
    /// K.
    terms: u32,
}

impl<'a> Proof<'a> {
    fn new(
        nodes: &[f64],
        weights: &'a [f64],
        (a, b): (f64, f64),
        band: f64,
        bits: u32,
    ) -> Result<Self> {
        let precision = bits + GUARD_BITS;
        let middle = (Float::with_val(EXACT_BITS, a) + b) >> 1_u32;
        let offset = |&x: &f64| Float::with_val(precision, x - &middle);
        let (offsets, half): (Vec<Float>, _) = (nodes.iter().map(offset).collect(), offset(&b));
        let extent = offsets
            .iter()
            .fold(half.clone(), |most, t| most.max(&t.as_abs()));
        let whole = (extent.clone() * band).to_f64();
        let most = MOST_BAND.min(MOST_WORK / nodes.len() as f64);
        if whole > most {
            let expected = format!(
                "at most {:e} for {} nodes, on an interval or with nodes that reach {:e} from its middle",
                (most / extent.clone()).to_f64(),
                nodes.len(),
                extent.to_f64()
            );
            return Err(Error::invalid("bandlimit", format!("{band:e}"), expected));
        }

        let stretches = (0.5 * whole / REACH).ceil().max(1.0) as usize;
        let radius = Float::with_val(precision, band) / (2 * stretches as u32);
        let reach = extent * &radius;
        // A quarter of the slack, for the half of step 1, leaves room for the rounding of this loop.
        let (mut terms, mut remainder) = (1, reach.clone() << bits);
        while remainder > 0.25 {
            terms += 1;
            remainder = remainder * &reach / terms;
        }
        let size = weights
            .iter()
            .fold(half.clone() * 2_u32, |sum, w| sum + w.abs());
        Ok(Self {
            offsets,
            weights,
            half,
            slack: size >> bits,
            radius,
            stretches,
            terms,
        })
    }

    fn real(&self, x: f64) -> Float {
        Float::with_val(self.half.prec(), x)
    }

    /// The first `terms` Taylor coefficients of the rule's sum, about the frequency `centre`.
    fn series(&self, centre: &Float, terms: u32) -> Vec<Complex> {
        let precision = self.half.prec();
        let mut moments = vec![Complex::new(precision); terms as usize];
        for (t, &weight) in self.offsets.iter().zip(self.weights) {
            let (sine, cosine) = (centre.clone() * t).sin_cos(self.real(0.0));
            let mut term = Complex::from((cosine * weight, sine * weight));
            for moment in &mut moments {
                *moment += &term;
                term *= t;
            }
        }
        for (k, moment) in (0..).zip(&mut moments) {
            *moment /= Float::with_val(precision, Float::factorial(k));
            (0..k % 4).for_each(|_| moment.mul_i_mut(false));
        }
        moments
    }

    /// |E(w)|, from the rule's `sum` there.
    fn size_of_error(&self, sum: Complex, w: &Float) -> Float {
        let integral = match w.is_zero() {
            true => self.half.clone(),
            false => (w.clone() * &self.half).sin() / w,
        };
        let (real, imaginary) = sum.into_real_imag();
        (real - integral * 2_u32).hypot(&imaginary)
    }

    fn error_at(&self, w: f64) -> Float {
        let w = self.real(w);
        self.size_of_error(self.series(&w, 1).remove(0), &w)
    }

    /// The bound of step 3 on one stretch, and the highest sample.
    fn on_stretch(&self, index: usize) -> (Float, Sample) {
        let centre = self.radius.clone() * (2 * index as u32 + 1);
        let series = self.series(&centre, self.terms);
        let margin = self.slack.clone() * 2_u32;
        // Cell i of `count` has its centre at v = (i + 1/2) pi / count. `count` is a power of two, so
        // these doubles are exact.
        let cell = |i: u64, count: u64, peak: &mut Sample| {
            let step = self.real((i as f64 + 0.5) / count as f64).cos_pi() * &self.radius;
            let zero = Complex::new(step.prec());
            let sum = series
                .iter()
                .rfold(zero, |sum, coefficient| sum * &step + coefficient);
            let w = step + &centre;
            let size = self.size_of_error(sum, &w);
            if size > peak.0 {
                *peak = (size.clone(), w.to_f64());
            }
            let cosine = self
                .real(0.5 * f64::from(self.terms) / count as f64)
                .cos_pi();
            (OrdFloat::from((size + &margin) / cosine), i, count)
        };

        let first = u64::from(2 * self.terms).next_power_of_two();
        let (mut upper, mut peak) = (self.real(f64::INFINITY), (self.real(0.0), 0.0));
        let mut cells: BinaryHeap<_> = (0..first).map(|i| cell(i, first, &mut peak)).collect();
        for _ in 0..=SPLITS_PER_CELL * first {
            let (bound, i, count) = cells.pop().expect("the cells cover the stretch");
            upper.min_mut(bound.as_float());
            if upper <= (peak.0.clone() + &margin) * CLOSE {
                break;
            }
            cells.extend([2 * i, 2 * i + 1].map(|i| cell(i, 2 * count, &mut peak)));
        }
        (upper, peak)
    }
}

fn check(nodes: &[f64], weights: &[f64], (a, b): (f64, f64), bandlimit: f64) -> Result<()> {
    let not_finite = |values: &[f64]| values.iter().copied().find(|x| !x.is_finite());
    Err(if !(1..=MOST_NODES).contains(&nodes.len()) {
        let expected = format!("from 1 to {MOST_NODES}");
        Error::invalid("the number of nodes", nodes.len(), expected)
    } else if weights.len() != nodes.len() {
        Error::invalid("the number of weights", weights.len(), "that of the nodes")
    } else if let Some(x) = not_finite(nodes).or(not_finite(weights)) {
        Error::invalid("a node or a weight", x, "finite")
    } else if not_finite(&[a, b]).is_some() || a >= b {
        let expected = "finite, with its lower end first";
        Error::invalid("interval", format!("{a:?},{b:?}"), expected)
    } else if !(bandlimit >= 0.0 && bandlimit.is_finite()) {
        Error::invalid("bandlimit", bandlimit, "finite, and 0 or more")
    } else {
        return Ok(());
    })
}
