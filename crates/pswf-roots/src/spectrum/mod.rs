//! chi_n and lambda_n, each by the method that is fastest for its c and n.
//!
//! The closed form of [`periods`] serves nearly all. It leaves small c and n to the paper's matrix, and
//! the few orders around 2c / pi, where mu is near 1/2, to [`shooting`].

mod corrections;
mod periods;
mod shooting;
mod stirling;

use std::f64::consts::{FRAC_PI_4, TAU};
use std::sync::OnceLock;

use pswf_eigen::Expansion;
use pswf_eigen::internal::{Eigenpair, Estimate, check_c, check_n, exact_eigenvalues};
use pswf_special::Error;
use pswf_special::internal::Scaled;

use crate::ode::equation::Equation;
use crate::solution::Handover;
use crate::solution::exterior::{self, Exterior};
use crate::solution::interior::Interior;

/// The largest c. Near it the first root is within 1e-13 of t = 1, a thousand doubles away.
pub(crate) const MAX_C: f64 = 1e12;
/// The largest n. Root numbers, and their halves, are exact in doubles.
pub(crate) const MAX_N: u64 = 10_000_000_000_000;
/// Below this n the matrix is faster than shooting.
const LEAST_SHOOTING_N: usize = 64;
/// Below this barrier 1 - mu is under 1.3e-14, and its estimate, good to 10%, gives lambda to the
/// last digit. The rounding noise of the matrix would hide that lambda falls with n.
const SATURATED_BARRIER: f64 = -16.0;
/// Up to this mu, subtracting it from 1 costs no bit.
const MOST_PLAIN_MU: f64 = 0.5;

/// The eigenvalues of psi_n.
#[derive(Clone, Debug)]
pub struct Spectrum {
    /// The order.
    pub n: usize,
    /// c and chi.
    pub equation: Equation,
    /// The rough estimates that they were found from.
    pub estimate: Estimate,
    source: Source,
    /// Left until it is asked for, where it takes more than the odds.
    lambda_abs: OnceLock<Scaled>,
}

/// The method that gave chi, with what it leaves for lambda.
#[derive(Clone, Debug)]
enum Source {
    /// The closed form, and its odds (1 - mu) / mu.
    Periods(Scaled),
    Matrix(Eigenpair),
    Shooting,
}

impl Spectrum {
    /// Checks the limits and finds chi_n.
    pub fn new(c: f64, n: usize) -> Result<Self, Error> {
        let c = check_c(c, MAX_C)?;
        check_n(n, 0, MAX_N)?;
        Self::from_estimate(c, n, Estimate::new(c, n as f64))
    }

    /// The same for a c and n within the limits, whose estimate is at hand.
    pub fn from_estimate(c: f64, n: usize, estimate: Estimate) -> Result<Self, Error> {
        let (equation, source) = if periods::hold(c, n, &estimate) {
            let (equation, odds) = periods::solve(c, n, &estimate)?;
            (equation, Source::Periods(odds))
        } else if n < LEAST_SHOOTING_N {
            let pair = Eigenpair::new(c, n, &estimate)?;
            (Equation::new(c, pair.chi()), Source::Matrix(pair))
        } else {
            (shooting::solve(c, n, &estimate)?, Source::Shooting)
        };
        Ok(Self {
            n,
            equation,
            estimate,
            source,
            lambda_abs: OnceLock::new(),
        })
    }

    /// The eigenvalues that the matrix gave.
    pub fn of_expansion(expansion: &Expansion) -> Self {
        let (pair, estimate) = exact_eigenvalues(expansion);
        Self {
            n: expansion.n(),
            equation: Equation::new(expansion.c(), pair.chi()),
            estimate,
            source: Source::Matrix(pair),
            lambda_abs: OnceLock::new(),
        }
    }

    /// |lambda_n|.
    pub fn lambda_abs(&self) -> Scaled {
        let (c, kept) = (self.equation.c, &self.lambda_abs);
        match &self.source {
            Source::Periods(_) => lambda_of_mu(c, self.mu()),
            _ if self.estimate.barrier < SATURATED_BARRIER => lambda_of_mu(c, self.mu()),
            Source::Matrix(pair) => *kept.get_or_init(|| pair.lambda_abs()),
            Source::Shooting => *kept.get_or_init(|| exterior::lambda_abs(&self.equation)),
        }
    }

    /// mu_n = c |lambda_n|^2 / (2 pi), the paper's equation (42).
    pub fn mu(&self) -> Scaled {
        match self.source {
            Source::Periods(odds) => Scaled::from(1.0) / (odds + 1.0.into()),
            _ if self.estimate.barrier < SATURATED_BARRIER => self.estimate.ln_mu().exp().into(),
            _ => self.lambda_abs() * self.lambda_abs() * self.equation.c / TAU,
        }
    }

    /// 1 - mu_n, given a way to find psi(1) at unit norm.
    ///
    /// The energy of psi on the whole line is 1 / mu times that on [-1, 1]. So (1 - mu) / mu, the
    /// odds, is the energy outside over the energy inside: two sums of positive terms, in which
    /// nothing cancels however close mu is to 1.
    pub fn leakage(&self, unit_end_value: impl FnOnce() -> Scaled) -> Scaled {
        let mu = self.mu();
        match self.source {
            _ if mu.value() <= MOST_PLAIN_MU => (1.0 - mu.value()).into(),
            Source::Periods(odds) => mu * odds,
            _ => {
                let end = unit_end_value();
                mu * Exterior::new(&self.equation).squared_norm() * end * end
            }
        }
    }

    /// The same, where it needs no psi(1).
    fn closed_leakage(&self) -> Option<Scaled> {
        matches!(self.source, Source::Periods(_)).then(|| self.leakage(|| f64::NAN.into()))
    }

    /// psi(1) at unit norm, where it is known without a march.
    pub fn unit_end_value(&self) -> Option<Scaled> {
        let leakage = self.closed_leakage()?;
        let slope = periods::phase_by_chi(&self.equation, self.n);
        Some((leakage * (FRAC_PI_4 / slope)).sqrt())
    }

    /// psi_n on [0, 1].
    pub fn interior(&self, handover: Handover) -> Interior {
        let mut interior = Interior::new(self.equation, self.n, handover);
        if let Some(leakage) = self.closed_leakage() {
            interior.settle_growth(leakage, || periods::phase_by_chi(&self.equation, self.n));
        }
        interior
    }
}

fn lambda_of_mu(c: f64, mu: Scaled) -> Scaled {
    if c == 0.0 { mu } else { (mu * TAU / c).sqrt() }
}
