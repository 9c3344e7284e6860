//! psi_n at one working precision, and its eigenvalues: section 5.2 of the paper.
//!
//! lambda is the eigenvalue in lambda psi(x) = integral over [-1, 1] of psi(t) exp(i c x t). At
//! x = 0 this and its derivative give
//!
//! ```text
//! lambda psi(0) = 2 alpha_0    for even n,        lambda psi'(0) = 2 i c alpha_1 / 3    for odd n.
//! ```

use std::sync::OnceLock;

use rug::float::Constant;
use rug::{Assign, Complex, Float, Rational};

use super::taylor::{Ode, SolutionPoint};
use super::{eigen, guess, legendre};
use crate::error::Result;

/// A root of psi in (-1, 1), with the slope and the weight there.
#[derive(Clone, Debug)]
pub struct Node {
    pub x: Float,
    pub dpsi: Float,
    pub weight: Float,
}

/// psi_n at one working precision.
pub struct Psi {
    pub(super) exact_c: Rational,
    pub c: Float,
    pub n: usize,
    pub chi: Float,
    /// Entry i multiplies P_k with k = 2i + n mod 2.
    pub alpha: Vec<Float>,
    /// psi(0) for even n, and psi'(0) for odd n.
    pub at_origin: Float,
    pub ode: Ode,
    // What the methods of the same names have found.
    pub(super) path_from_one: OnceLock<Vec<SolutionPoint>>,
    pub(super) half_rule: OnceLock<Result<Vec<Node>>>,
    pub(super) leakage: OnceLock<Result<Float>>,
}

impl Psi {
    pub fn new(c: &Rational, n: usize, bits: u32) -> Result<Self> {
        Self::with_hint(c, n, bits, guess::chi_in_doubles(c, n))
    }

    /// As [`Self::new`], given an estimate of chi. A wrong one costs only time.
    pub fn with_hint(exact_c: &Rational, n: usize, bits: u32, hint: Option<f64>) -> Result<Self> {
        let c = Float::with_val(bits, exact_c);
        let eigen::Eigenpair { chi, mut alpha } = eigen::solve(&c, n, hint)?;
        let at_origin = alpha.iter().zip(legendre::at_origin(n % 2, bits));
        let mut origin = at_origin.fold(Float::new(bits), |sum, (a, p)| sum + p * a);
        // psi(1) > 0 may be lost in round-off. But floor(n / 2) roots lie between it and 0.
        if origin.is_sign_negative() != (n / 2 % 2 == 1) {
            alpha.iter_mut().chain([&mut origin]).for_each(|a| *a *= -1);
        }
        Ok(Self {
            exact_c: exact_c.clone(),
            ode: Ode::new(&c, &chi),
            c,
            n,
            chi,
            alpha,
            at_origin: origin,
            path_from_one: OnceLock::new(),
            half_rule: OnceLock::new(),
            leakage: OnceLock::new(),
        })
    }

    pub fn bits(&self) -> u32 {
        self.c.prec()
    }

    pub fn parity(&self) -> usize {
        self.n % 2
    }

    /// `value` at the working precision.
    pub fn real<T>(&self, value: T) -> Float
    where
        Float: Assign<T>,
    {
        Float::with_val(self.bits(), value)
    }

    /// psi and psi' at 0.
    pub fn origin(&self) -> SolutionPoint {
        let (x, mut value, mut slope) = (self.real(0), self.real(0), self.real(0));
        [&mut value, &mut slope][self.parity()].assign(&self.at_origin);
        SolutionPoint { x, value, slope }
    }

    /// x_0 = sqrt(chi) / c, which is infinite for c = 0.
    pub fn turning_point(&self) -> Float {
        if self.c.is_zero() {
            self.real(f64::INFINITY)
        } else {
            self.chi.clone().sqrt() / &self.c
        }
    }

    pub fn lambda_abs(&self) -> Float {
        let even = (self.alpha[0].clone() * 2u32 / &self.at_origin).abs();
        if self.parity() == 0 {
            even
        } else {
            even * &self.c / 3u32
        }
    }

    /// i^n |lambda|.
    pub fn lambda(&self) -> Complex {
        let size = self.lambda_abs() * if self.n % 4 < 2 { 1 } else { -1 };
        match self.parity() {
            0 => (size, self.real(0)).into(),
            _ => (self.real(0), size).into(),
        }
    }

    /// c |lambda|^2 / (2 pi).
    pub fn mu(&self) -> Float {
        self.lambda_abs().square() * &self.c / self.real(Constant::Pi) / 2u32
    }
}
