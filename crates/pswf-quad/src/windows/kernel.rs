//! The top eigenvectors of K_st = sin(2 pi W (s - t)) / (pi (s - t)), over any times s and t.
//!
//! That entry is W times the integral of cos(2 pi W x (s - t)) over [-1, 1], which the Christoffel
//! rule gives to rounding on about 2 NW + 14 nodes x_j. So K = W A A^T, where the columns of A are
//! sqrt(w_j) cos(2 pi W x_j t) and sqrt(w_j) sin(2 pi W x_j t).
//!
//! If v is an eigenvector of the small matrix A^T A, then A v is one of K. Rounding mixes the larger
//! eigenvectors into the smaller, and a QR factorization takes them out again. A is only ever held
//! a block of rows at a time, and the blocks have a QR factorization each, which one more joins.

use std::f64::consts::TAU;

use nalgebra::DMatrix;
use pswf_roots::Error;
use pswf_special::internal::{check_room, sin_cos_turns, wide};

use crate::rules::quadrature::Quadrature;

/// The rows of a block, which for the usual NW then stays in the processor's cache.
const LEAST_ROWS: usize = 512;
/// And its rows for each taper, so that joining the blocks is a small part of the work.
const ROWS_PER_TAPER: usize = 8;
/// The QR algorithm takes two or three sweeps for each eigenvalue.
const MOST_SWEEPS: usize = 30;
/// No more matrices of any one shape are held at once.
const COPIES: usize = 4;

/// Writes `count` eigenvectors for the half band W to `values`, each at the `times` of its own row,
/// and returns their eigenvalues. The times ascend, and are at least `count`.
pub(super) fn solve(
    times: &[u32],
    half_band: f64,
    count: usize,
    values: &mut [f64],
) -> Result<Vec<f64>, Error> {
    let (len, factor) = (values.len() / count, Factor::new(times, half_band)?);
    let (width, rows) = (factor.width(), LEAST_ROWS.max(ROWS_PER_TAPER * count));
    let total = (times.len() / rows).max(1);
    // The last block takes what is left over, so that none has fewer rows than there are tapers.
    let block = |i: usize| match i + 1 == total {
        true => &times[i * rows..],
        false => &times[i * rows..][..rows],
    };
    let entries = (width + 2 * rows) * width.max(count) + total * count * count;
    check_room(entries.saturating_mul(COPIES * size_of::<f64>()))?;

    let mut gram = DMatrix::zeros(width, width);
    for i in 0..total {
        let part = factor.rows(block(i));
        gram.gemm(1.0, &part.transpose(), &part, 1.0);
    }
    let (eigenvalues, vectors) = top_eigenpairs(gram, count)?;

    let write = |values: &mut [f64], times: &[u32], part: &DMatrix<f64>| {
        for (row, column) in values.chunks_mut(len).zip(part.column_iter()) {
            (times.iter().zip(&column)).for_each(|(&t, &v)| row[t as usize] = v);
        }
    };
    let mut triangles = DMatrix::zeros(total * count, count);
    for i in 0..total {
        let times = block(i);
        let (q, r) = (factor.rows(times) * &vectors).qr().unpack();
        write(values, times, &q);
        triangles.rows_mut(i * count, count).copy_from(&r);
    }
    let joined = triangles.qr().q();
    for i in 0..total {
        let times = block(i);
        let q = DMatrix::from_fn(times.len(), count, |j, k| {
            values[k * len + times[j] as usize]
        });
        write(values, times, &(q * joined.rows(i * count, count)));
    }
    let share = |eigenvalue: f64| (half_band * eigenvalue).clamp(0.0, 1.0);
    Ok(eigenvalues.into_iter().map(share).collect())
}

/// The matrix A.
struct Factor {
    /// The time from which the others are counted.
    middle: f64,
    /// For each node from 0 up, W x_j and the root of its weight and its mirror image's.
    waves: Vec<(f64, f64)>,
}

impl Factor {
    fn new(times: &[u32], half_band: f64) -> Result<Self, Error> {
        let (first, last) = (f64::from(times[0]), f64::from(times[times.len() - 1]));
        let band = TAU * half_band * (last - first);
        let rule = Quadrature::christoffel_for_bandlimit(band, f64::MIN_POSITIVE)?;
        let upper = rule.iter().skip(rule.len() / 2);
        let wave = |(x, w): (f64, f64)| (half_band * x, if x > 0.0 { 2.0 * w } else { w }.sqrt());
        Ok(Self {
            middle: first.midpoint(last),
            waves: upper.map(wave).collect(),
        })
    }

    fn width(&self) -> usize {
        2 * self.waves.len()
    }

    fn rows(&self, times: &[u32]) -> DMatrix<f64> {
        let times: Vec<f64> = times.iter().map(|&t| f64::from(t) - self.middle).collect();
        let mut rows = DMatrix::zeros(times.len(), self.width());
        let pairs = rows.as_mut_slice().chunks_mut(2 * times.len());
        for (pair, &(frequency, height)) in pairs.zip(&self.waves) {
            let (sines, cosines) = pair.split_at_mut(times.len());
            wide(
                #[inline(always)]
                || {
                    for ((sine, cosine), t) in sines.iter_mut().zip(cosines).zip(&times) {
                        let wave = sin_cos_turns::<false>(frequency * t, 0.0);
                        (*sine, *cosine) = (height * wave.0, height * wave.1);
                    }
                },
            );
        }
        rows
    }
}

/// The `count` largest eigenvalues, from the top down, and their vectors. Past the size of the
/// matrix both are 0, and the QR factorization makes up tapers that are orthogonal to the rest.
fn top_eigenpairs(mut gram: DMatrix<f64>, count: usize) -> Result<(Vec<f64>, DMatrix<f64>), Error> {
    // With a shift, the solver does not chase the digits of eigenvalues that are only rounding.
    let (width, shift) = (gram.nrows(), gram.amax());
    gram.set_diagonal(&gram.diagonal().add_scalar(shift));
    let eigen = gram.try_symmetric_eigen(f64::EPSILON, MOST_SWEEPS * width);
    let eigen = eigen.ok_or(Error::NoConvergence("the eigenproblem of the tapers"))?;
    let mut order: Vec<usize> = (0..width).collect();
    order.sort_by(|&i, &j| eigen.eigenvalues[j].total_cmp(&eigen.eigenvalues[i]));
    let (mut values, mut vectors) = (vec![0.0; count], DMatrix::zeros(width, count));
    for (k, j) in order.into_iter().take(count).enumerate() {
        values[k] = eigen.eigenvalues[j] - shift;
        vectors.set_column(k, &eigen.eigenvectors.column(j));
    }
    Ok((values, vectors))
}
