//! The paper's cardinal functions, from its Definition 2 in section 4.4:
//!
//!   phi_j(t) = psi_n(t) / (psi_n'(t_j) (t - t_j)).
//!
//! Next to t_j both psi_n and t - t_j vanish, and their quotient is taken as what it is: the mean
//! of psi_n' between t_j and t.

use pswf_roots::Error;
use pswf_special::internal::{GAUSS, Lanes, out_of_range};

use super::barycentric::nearest;
use super::grid::{Interpolator, root};

impl Interpolator {
    /// The paper's cardinal function of node `j`, counted from 0, at `x`. On [-1, 1] it is
    /// psi_n(x) / (psi_n'(t_j) (x - t_j)).
    ///
    /// It is 1 at that node, 0 at the others, and NaN outside the interval. Its integral is the
    /// weight of that node in [`Quadrature::new`](crate::Quadrature::new). It takes O(log n) time.
    ///
    /// ```
    /// use pswf_quad::{Interpolator, Quadrature};
    ///
    /// let (grid, fine) = (Interpolator::new(40.0, 41)?, Quadrature::new(0.0, 60)?);
    /// let integral = fine.integrate(|x| grid.cardinal(7, x).unwrap());
    /// assert!((integral - Quadrature::new(40.0, 41)?.weights()[7]).abs() < 1e-14);
    /// # Ok::<(), pswf_quad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `j` is not below [`len`](Self::len).
    pub fn cardinal(&self, j: usize, x: f64) -> Result<f64, Error> {
        if j >= self.len() {
            let valid = format!("from 0 to {}", self.len() - 1);
            return Err(out_of_range("j", j, valid));
        }
        if !self.interval.contains(x) {
            return Ok(f64::NAN);
        }
        let k = nearest(self.nodes(), x);
        // Measured from the nearest node, t keeps its digits on an interval far from 0.
        let near = root(&self.psi, k)?;
        let h = (x - self.nodes()[k]) / self.interval.half_length();
        if h == 0.0 {
            return Ok(f64::from(j == k));
        }
        let quotient = if j == k {
            // psi' has under a quarter of a wave here, which 16 points integrate exactly.
            let slope = |u: f64| self.psi.eval_with_derivative(near + 0.5 * h * (1.0 + u)).1;
            0.5 * GAUSS.integrate(Lanes(GAUSS.points.0.map(slope)))
        } else {
            self.psi.eval(near + h) / (near - root(&self.psi, j)? + h)
        };
        Ok(quotient * self.weights[j])
    }
}
