//! Square systems A x = b by conjugate gradients on A^T A (Hestenes and Stiefel, 1952).
//!
//! Column j of A holds the values, or the slopes, of orthogonal functions at node j. Scaled to unit
//! length such columns are close to orthogonal, so the steps are few whatever n is, and a solve
//! costs n^2 where elimination would cost n^3.

use nalgebra::{DMatrix, DVector};
use pswf_roots::Error;

/// About ten times the most that any c and n have been seen to take.
const MOST_STEPS: usize = 300;

/// A square matrix A, ready for solves.
pub(super) struct System<'a> {
    transposed: &'a DMatrix<f64>,
    /// The reciprocal of the squared length of each column of A.
    preconditioner: DVector<f64>,
}

impl<'a> System<'a> {
    /// From A^T, which has a row for each unknown.
    pub fn new(transposed: &'a DMatrix<f64>) -> Self {
        let mut squares = DVector::zeros(transposed.nrows());
        for equation in transposed.column_iter() {
            squares.zip_apply(&equation, |sum: &mut f64, entry| *sum += entry * entry);
        }
        Self {
            transposed,
            preconditioner: squares.map(f64::recip),
        }
    }

    /// An x for which b - A x is no longer than `tol`.
    pub fn solve(&self, b: DVector<f64>, tol: f64) -> Result<DVector<f64>, Error> {
        let (mut x, mut direction) = (DVector::zeros(b.len()), DVector::zeros(b.len()));
        let (mut residual, mut previous) = (b, 1.0);
        for _ in 0..MOST_STEPS {
            if residual.norm() <= tol {
                return Ok(x);
            }
            let gradient = self.transposed * &residual;
            let descent = gradient.component_mul(&self.preconditioner);
            let size = gradient.dot(&descent);
            direction.axpy(1.0, &descent, size / previous);
            let image = self.transposed.tr_mul(&direction);
            let length = size / image.norm_squared();
            x.axpy(length, &direction, 1.0);
            residual.axpy(-length, &image, 1.0);
            previous = size;
        }
        Err(Error::NoConvergence("the method of conjugate gradients"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_elimination_on_columns_of_any_scale() {
        let a = DMatrix::from_fn(12, 12, |i, j| {
            (i as f64 * (j as f64 + 0.4) / 4.0).cos() * 10_f64.powi(j as i32)
        });
        let b = DVector::from_fn(12, |i, _| 1.0 + i as f64);
        let x = System::new(&a.transpose()).solve(b.clone(), 1e-15).unwrap();
        let ratios = x.component_div(&a.lu().solve(&b).unwrap());
        assert!(ratios.iter().all(|ratio| (ratio - 1.0).abs() < 1e-12));
    }

    #[test]
    fn a_system_with_no_solution_is_an_error() {
        let a = DMatrix::repeat(2, 2, 1.0);
        let b = DVector::from_vec(vec![1.0, 0.0]);
        let outcome = System::new(&a).solve(b, 1e-10);
        assert!(matches!(outcome, Err(Error::NoConvergence(_))));
    }
}
