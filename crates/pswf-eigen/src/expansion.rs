//! psi_n as a Legendre series, at unit norm.

use std::sync::OnceLock;

use pswf_special::internal::{Dd, Scaled, zeroed};
use pswf_special::{Complex64, Error};

use crate::eigenpair::Eigenpair;
use crate::estimate::Estimate;
use crate::limits::{MAX_TERMS, check_c, check_n};

/// The Legendre expansion of psi_n, with its eigenvalues, by the method of Osipov and Rokhlin.
///
/// Time and memory grow like n + sqrt((n + 1) c).
///
/// ```
/// use pswf_eigen::Expansion;
///
/// // At c = 0, psi_2 is P_2 scaled to unit norm.
/// let psi = Expansion::new(0.0, 2)?;
/// assert_eq!(psi.chi(), 6.0);
/// assert_eq!(psi.coefficients()[..3], [0.0, 0.0, 2.5_f64.sqrt()]);
///
/// // lambda keeps its digits far below the range of doubles.
/// let tiny = Expansion::new(1.0, 5000)?;
/// assert!((tiny.ln_lambda_abs() + 44521.47063458537).abs() < 1e-10);
/// # Ok::<(), pswf_eigen::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Expansion {
    c: f64,
    n: usize,
    pair: Eigenpair,
    lambda_abs: OnceLock<Scaled>,
    estimate: Estimate,
    coefficients: Vec<f64>,
}

impl Expansion {
    /// The largest `c`.
    pub const MAX_C: f64 = 1e10;
    /// The largest `n`.
    pub const MAX_N: usize = 20_000_000;
    /// The most coefficients. It admits every `n` up to [`MAX_N`](Self::MAX_N) at c <= 1e7, and
    /// `n` up to 30,000 at c = 1e10.
    pub const MAX_LEN: usize = MAX_TERMS;

    /// Expands psi_n for the parameter `c`.
    ///
    /// # Errors
    ///
    /// `c` is negative or NaN, or the size is past one of the three limits above, or the system has no
    /// room.
    pub fn new(c: f64, n: usize) -> Result<Self, Error> {
        let c = check_c(c, Self::MAX_C)?;
        check_n(n, 0, Self::MAX_N as u64)?;
        let estimate = Estimate::new(c, n as f64);
        let pair = Eigenpair::new(c, n, &estimate)?;
        let (vector, norm) = pair.vector()?;
        let scale = Dd::from(1.0) / norm.sqrt();
        let mut coefficients = zeroed(2 * vector.len())?;
        for (alpha, entry) in coefficients[n % 2..].iter_mut().step_by(2).zip(&vector) {
            *alpha = (*entry * scale).hi;
        }
        Ok(Self {
            c,
            n,
            pair,
            lambda_abs: OnceLock::new(),
            estimate,
            coefficients,
        })
    }

    /// The parameter c.
    pub fn c(&self) -> f64 {
        self.c
    }

    /// The order n.
    pub fn n(&self) -> usize {
        self.n
    }

    /// The eigenvalue chi_n of the differential equation.
    pub fn chi(&self) -> f64 {
        self.pair.chi().hi
    }

    /// The eigenvalue lambda_n = i^n |lambda_n| of the finite Fourier transform.
    pub fn lambda(&self) -> Complex64 {
        times_i_to_the(self.n, self.lambda_abs().value())
    }

    /// ln |lambda_n|, which is finite where lambda_n underflows, unless c = 0.
    pub fn ln_lambda_abs(&self) -> f64 {
        self.lambda_abs().ln()
    }

    /// The alpha_k of psi_n = sum of alpha_k P_k, from k = 0 until they are negligible.
    /// Those whose parity is not that of n are zero.
    pub fn coefficients(&self) -> &[f64] {
        &self.coefficients
    }

    fn lambda_abs(&self) -> Scaled {
        *self.lambda_abs.get_or_init(|| self.pair.lambda_abs())
    }
}

/// chi_n with all its digits and its matrix, and the estimate that it was found from.
pub fn exact_eigenvalues(expansion: &Expansion) -> (Eigenpair, Estimate) {
    (expansion.pair, expansion.estimate)
}

/// `i^n x`.
pub fn times_i_to_the(n: usize, x: f64) -> Complex64 {
    match n % 4 {
        0 => Complex64::new(x, 0.0),
        1 => Complex64::new(0.0, x),
        2 => Complex64::new(-x, 0.0),
        _ => Complex64::new(0.0, -x),
    }
}
