//! The barycentric formula as matrices that act on the samples.
//!
//! Differentiating it at node i gives D_ij = (v_j / v_i) / (x_i - x_j) for j other than i. Each row
//! sums to 0, since a constant is reproduced, and that gives the diagonal.

use nalgebra::DMatrix;
use pswf_roots::Error;
use pswf_special::internal::{Dd, out_of_range, show, wide, zeroed};

use super::barycentric::nearest;
use super::gaps::{GAUSS_WEIGHTS, Gap};
use super::grid::Interpolator;

impl Interpolator {
    /// The most entries in a matrix, which then takes 2 GB.
    pub const MAX_MATRIX_LEN: usize = 250_000_000;

    /// The matrix that takes samples at the nodes to values at `points`, with a row for each point.
    ///
    /// ```
    /// use pswf_quad::{DVector, Interpolator};
    ///
    /// let grid = Interpolator::for_bandlimit(30.0, 1e-12)?;
    /// let samples = DVector::from_column_slice(grid.nodes()).map(|x| (25.0 * x).cos());
    /// let values = grid.interpolation_matrix(&[-1.0, 0.2])? * samples;
    /// assert!((values[1] - 5_f64.cos()).abs() < 1e-12);
    /// # Ok::<(), pswf_quad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// A point is outside the interval; the matrix would have more than
    /// [`MAX_MATRIX_LEN`](Self::MAX_MATRIX_LEN) entries; or the system has no room for it.
    pub fn interpolation_matrix(&self, points: &[f64]) -> Result<DMatrix<f64>, Error> {
        if let Some(&x) = points.iter().find(|&&x| !self.interval.contains(x)) {
            let valid = format!("in {}", self.interval);
            return Err(out_of_range("point", show(x), valid));
        }
        let (mut matrix, nodes) = (self.zero_matrix(points.len())?, self.nodes());
        // Each row is multiplied through by its distance from the nearest node, which may be 0.
        let (mut offsets, mut sums) = (zeroed(points.len())?, RowSums::new(points.len())?);
        for (offset, &x) in offsets.iter_mut().zip(points) {
            *offset = x - nodes[nearest(nodes, x)];
        }
        wide(
            #[inline(always)]
            || {
                let rows = points.len().max(1);
                for (j, column) in matrix.as_mut_slice().chunks_exact_mut(rows).enumerate() {
                    let (node, weight) = (nodes[j], self.weights[j]);
                    for ((entry, x), offset) in column.iter_mut().zip(points).zip(&offsets) {
                        let share = offset / (x - node);
                        *entry = weight * if *x == node { 1.0 } else { share };
                    }
                    sums.add(column);
                }
                let sums = sums.finish();
                for column in matrix.as_mut_slice().chunks_exact_mut(rows) {
                    column
                        .iter_mut()
                        .zip(&sums)
                        .for_each(|(entry, sum)| *entry /= sum);
                }
            },
        );
        Ok(matrix)
    }

    /// The square matrix that takes samples at the nodes to derivatives at the nodes.
    ///
    /// ```
    /// use pswf_quad::{DVector, Interpolator};
    ///
    /// let grid = Interpolator::for_interval(0.0, 2.0, 30.0, 1e-12)?;
    /// let x = DVector::from_column_slice(grid.nodes());
    /// let slopes = grid.differentiation_matrix()? * x.map(|x| (25.0 * x).sin());
    /// let errors = slopes - x.map(|x| 25.0 * (25.0 * x).cos());
    /// assert!(errors.iter().all(|error| error.abs() < 1e-9));
    /// # Ok::<(), pswf_quad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The matrix would have more than [`MAX_MATRIX_LEN`](Self::MAX_MATRIX_LEN) entries, as from
    /// 15,812 nodes, or the system has no room for it.
    pub fn differentiation_matrix(&self) -> Result<DMatrix<f64>, Error> {
        let (mut matrix, nodes) = (self.zero_matrix(self.len())?, self.nodes());
        let mut sums = RowSums::new(self.len())?;
        wide(
            #[inline(always)]
            || {
                let columns = matrix.as_mut_slice().chunks_exact_mut(self.len());
                for (j, column) in columns.enumerate() {
                    let (node, weight) = (nodes[j], self.weights[j]);
                    for ((entry, x), v) in column.iter_mut().zip(nodes).zip(self.weights.iter()) {
                        *entry = weight / v / (x - node);
                    }
                    column[j] = 0.0;
                    sums.add(column);
                }
            },
        );
        matrix.set_partial_diagonal(sums.finish().iter().map(|sum| -sum));
        Ok(matrix)
    }

    /// The square matrix that takes samples at the nodes to the integrals from the start of the
    /// interval to each node. [`quadrature_weights`](Self::quadrature_weights) is the row for its end.
    ///
    /// ```
    /// use pswf_quad::{DVector, Interpolator};
    ///
    /// let grid = Interpolator::for_interval(0.0, 2.0, 30.0, 1e-12)?;
    /// let x = DVector::from_column_slice(grid.nodes());
    /// let integrals = grid.integration_matrix()? * x.map(|x| (25.0 * x).cos());
    /// let errors = integrals - x.map(|x| (25.0 * x).sin() / 25.0);
    /// assert!(errors.iter().all(|error| error.abs() < 1e-12));
    /// # Ok::<(), pswf_quad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`differentiation_matrix`](Self::differentiation_matrix).
    pub fn integration_matrix(&self) -> Result<DMatrix<f64>, Error> {
        let (mut matrix, nodes) = (self.zero_matrix(self.len())?, self.nodes());
        let (mut terms, mut row) = (zeroed(self.len())?, zeroed(self.len())?);
        // The rows are written as columns, which are contiguous.
        for (i, mut column) in matrix.column_iter_mut().enumerate() {
            let gap = Gap::before(self, i, 1.0);
            let anchor = nodes[gap.anchor];
            for (h, weight) in gap.offsets.into_iter().zip(GAUSS_WEIGHTS) {
                for ((term, v), node) in terms.iter_mut().zip(self.weights.iter()).zip(nodes) {
                    *term = v * (h / (anchor - node + h));
                }
                let share = weight / terms.iter().sum::<f64>();
                for (entry, term) in row.iter_mut().zip(&terms) {
                    *entry += gap.width * (share * term);
                }
            }
            column.copy_from_slice(&row);
        }
        matrix.transpose_mut();
        Ok(matrix)
    }

    /// Zeros, with a column for each node.
    fn zero_matrix(&self, rows: usize) -> Result<DMatrix<f64>, Error> {
        let (len, most) = (rows.saturating_mul(self.len()), Self::MAX_MATRIX_LEN);
        if len > most {
            let valid = format!("at most {most} entries; fit needs no matrix");
            let size = format!("{rows} by {}", self.len());
            return Err(out_of_range("the matrix's size", size, valid));
        }
        Ok(DMatrix::from_vec(rows, self.len(), zeroed(len)?))
    }
}

/// The sum of each row of a matrix, with what rounding drops from it. Once a row's largest entry is
/// in its sum, each of the others would otherwise add an error of that size's last place.
struct RowSums {
    sums: Vec<f64>,
    lost: Vec<f64>,
}

impl RowSums {
    fn new(rows: usize) -> Result<Self, Error> {
        Ok(Self {
            sums: zeroed(rows)?,
            lost: zeroed(rows)?,
        })
    }

    #[inline(always)]
    fn add(&mut self, column: &[f64]) {
        for ((sum, lost), &entry) in self.sums.iter_mut().zip(&mut self.lost).zip(column) {
            let exact = Dd::sum(*sum, entry);
            (*sum, *lost) = (exact.hi, *lost + exact.lo);
        }
    }

    fn finish(mut self) -> Vec<f64> {
        self.sums
            .iter_mut()
            .zip(&self.lost)
            .for_each(|(sum, lost)| *sum += lost);
        self.sums
    }
}
