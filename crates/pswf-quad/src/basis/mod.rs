//! psi_0 to psi_{n-1}, which are orthonormal on [-1, 1], and series in them.
//!
//! This folder may use `integrator` and `shared`.

mod expand;

use std::sync::OnceLock;

use pswf_eigen::internal::{check_c, check_n};
use pswf_roots::internal::{SharedPoints, inside_bytes};
use pswf_roots::{Error, Prolate};
use pswf_special::internal::{check_room, out_of_range, zeroed};

use crate::shared::sum::{Scalar, check_values, size};

/// From this many functions on, their tables are megabytes, for which the system must clear new pages.
const LEAST_LARGE: usize = 128;

/// The functions psi_0 to psi_{n-1} for one c: the orthonormal basis on [-1, 1] that represents
/// functions of band limit c with the fewest terms.
///
/// The coefficients of such a function fall like |lambda_k| once k is above 2c / pi. Evaluating all
/// the functions, or a series, takes O(n) time a point, and an expansion takes O(n^2). Each
/// function keeps a table once it is used: 20 to 100 kB, and up to 210 kB at the largest c.
///
/// ```
/// use pswf_quad::Basis;
///
/// let basis = Basis::new(50.0, 60)?;
/// let coefficients = basis.expand(|x| (42.0 * x).cos(), 1e-13)?;
/// assert!((basis.sum(&coefficients, 0.5)? - 21_f64.cos()).abs() < 1e-12);
/// # Ok::<(), pswf_quad::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Basis {
    functions: Vec<Prolate>,
    /// Set by the first matrix of a large basis. That is often the only one, so its tables are not kept.
    used: OnceLock<()>,
}

#[expect(
    clippy::len_without_is_empty,
    reason = "a basis has at least one function"
)]
impl Basis {
    /// The most functions, for whose tables there must then be from 1 to 2.4 GB of room.
    pub const MAX_LEN: usize = 10_000;

    /// The first `n` functions for the parameter `c`: psi_0 to psi_{n-1}.
    ///
    /// # Errors
    ///
    /// `c` is negative, NaN or above 1e12; `n` is 0 or above [`MAX_LEN`](Self::MAX_LEN); or the
    /// system has no room for the tables.
    pub fn new(c: f64, n: usize) -> Result<Self, Error> {
        check_c(c, Prolate::MAX_C)?;
        check_n(n, 1, Self::MAX_LEN as u64)?;
        // `eval` builds the tables, and has no way to fail.
        check_room(inside_bytes(c, n))?;
        let functions = (0..n)
            .map(|k| Prolate::new(c, k))
            .collect::<Result<_, _>>()?;
        let used = OnceLock::new();
        Ok(Self { functions, used })
    }

    /// The parameter c.
    pub fn c(&self) -> f64 {
        self.functions[0].c()
    }

    /// The number of functions.
    pub fn len(&self) -> usize {
        self.functions.len()
    }

    /// The functions in order, for their derivatives and eigenvalues.
    pub fn functions(&self) -> &[Prolate] {
        &self.functions
    }

    /// The value of each function at `x`, which may be any real number, as in [`Prolate::eval`].
    pub fn eval(&self, x: f64) -> Vec<f64> {
        self.functions.iter().map(|psi| psi.eval(x)).collect()
    }

    /// Sets `out[k * xs.len() + i]` to psi_k(`xs[i]`): a matrix with one column for each function, stored
    /// column after column. It gives the same values as [`eval`](Self::eval), many times faster.
    ///
    /// ```
    /// use pswf_quad::{Basis, DMatrix};
    ///
    /// let (basis, xs) = (Basis::new(10.0, 12)?, [-0.5, 0.1, 0.9]);
    /// let mut matrix = DMatrix::zeros(xs.len(), basis.len());
    /// basis.eval_many(&xs, matrix.as_mut_slice())?;
    /// assert_eq!(matrix[(2, 7)], basis.eval(0.9)[7]);
    /// # Ok::<(), pswf_quad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `out` has another length than that matrix, or the system has no room.
    pub fn eval_many(&self, xs: &[f64], out: &mut [f64]) -> Result<(), Error> {
        check_outputs(out.len(), xs.len().saturating_mul(self.len()))?;
        let is_first = self.len() >= LEAST_LARGE && self.used.set(()).is_ok();
        let eval = match is_first && xs.len() <= SharedPoints::MAX_LEN {
            true => SharedPoints::eval_once,
            false => SharedPoints::eval,
        };
        for (chunk, part) in xs.chunks(SharedPoints::MAX_LEN).enumerate() {
            let mut points = SharedPoints::new(part, self.len())?;
            for (psi, column) in self.functions.iter().zip(out.chunks_mut(xs.len())) {
                eval(
                    &mut points,
                    psi,
                    &mut column[chunk * SharedPoints::MAX_LEN..][..part.len()],
                )?;
            }
        }
        Ok(())
    }

    /// The sum of `coefficients[k]` psi_k(`x`).
    ///
    /// Outside [-1, 1] it is the continuation of the series. There psi_k grows to about
    /// 1 / |lambda_k|, and magnifies any error in its coefficient by as much.
    ///
    /// # Errors
    ///
    /// There is not one coefficient for each function, or one is not finite, or the system has no room.
    pub fn sum<T: Scalar>(&self, coefficients: &[T], x: f64) -> Result<T, Error> {
        let mut out = [T::from(0.0)];
        self.sum_many(coefficients, &[x], &mut out)?;
        Ok(out[0])
    }

    /// Sets `out[i]` to the [`sum`](Self::sum) at `xs[i]`, with the same bits and many times faster.
    ///
    /// # Errors
    ///
    /// Those of [`sum`](Self::sum), or the two slices differ in length.
    pub fn sum_many<T: Scalar>(
        &self,
        coefficients: &[T],
        xs: &[f64],
        out: &mut [T],
    ) -> Result<(), Error> {
        check_values("coefficients", coefficients, self.len())?;
        check_outputs(out.len(), xs.len())?;
        let mut values = zeroed(xs.len().min(SharedPoints::MAX_LEN))?;
        for (xs, sums) in xs
            .chunks(SharedPoints::MAX_LEN)
            .zip(out.chunks_mut(SharedPoints::MAX_LEN))
        {
            let (mut points, values) =
                (SharedPoints::new(xs, self.len())?, &mut values[..xs.len()]);
            for (sum, &x) in sums.iter_mut().zip(xs) {
                *sum = T::from(1.0) * if x.is_nan() { x } else { 0.0 };
            }
            // A term that is absent costs nothing, and stays absent where its function overflows.
            for (&a, psi) in coefficients
                .iter()
                .zip(&self.functions)
                .filter(|&(&a, _)| size(a) != 0.0)
            {
                points.eval(psi, values)?;
                for (sum, &value) in sums.iter_mut().zip(&*values) {
                    *sum = *sum + a * value;
                }
            }
        }
        Ok(())
    }
}

fn check_outputs(found: usize, wanted: usize) -> Result<(), Error> {
    match found == wanted {
        true => Ok(()),
        false => Err(out_of_range("out.len()", found, wanted)),
    }
}
