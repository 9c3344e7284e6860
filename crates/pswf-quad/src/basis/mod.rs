//! psi_0 to psi_{n-1}, which are orthonormal on [-1, 1], and series in them.

mod expand;
mod mesh;
mod panel_rule;

use pswf_eigen::internal::{check_c, check_n};
use pswf_roots::{Error, Prolate};

use crate::dense::room::check_room;
use crate::sum::{Scalar, check_values, size};

/// The functions psi_0 to psi_{n-1} for one c: the orthonormal basis on [-1, 1] that represents
/// functions of band limit c with the fewest terms.
///
/// The coefficients of such a function fall like |lambda_k| once k is above 2c / pi. Evaluating all
/// the functions, or a series, takes O(n) time a point, and an expansion takes O(n^2). Each
/// function keeps a table from its first use: about 60 kB, and up to 450 kB at the largest c.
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
}

#[expect(
    clippy::len_without_is_empty,
    reason = "a basis has at least one function"
)]
impl Basis {
    /// The most functions, whose tables then take from 0.6 to 4.5 GB.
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
        check_room(c, n)?;
        let functions = (0..n)
            .map(|k| Prolate::new(c, k))
            .collect::<Result<_, _>>()?;
        Ok(Self { functions })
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

    /// The sum of `coefficients[k]` psi_k(`x`).
    ///
    /// Outside [-1, 1] it is the continuation of the series. There psi_k grows to about
    /// 1 / |lambda_k|, and magnifies any error in its coefficient by as much.
    ///
    /// # Errors
    ///
    /// There is not one coefficient for each function, or one is not finite.
    pub fn sum<T: Scalar>(&self, coefficients: &[T], x: f64) -> Result<T, Error> {
        check_values("coefficients", coefficients, self.len())?;
        // A term that is absent costs nothing, and stays absent where its function overflows.
        let terms = coefficients
            .iter()
            .zip(&self.functions)
            .filter(|&(&a, _)| size(a) != 0.0 || x.is_nan());
        Ok(terms.fold(T::from(0.0), |sum, (&a, psi)| sum + a * psi.eval(x)))
    }
}
