//! The weights of the paper's rule: W_j is the integral of psi(t) / (psi'(t_j) (t - t_j)).
//!
//! With Phi = sum of alpha_k Q_k, they are W_j = -2 Phi(t_j) / psi'(t_j), and Phi solves
//!
//!   (p Phi')' + q Phi = -c^2 f,    f = alpha_0 t + alpha_1 / 3.
//!
//! These are the paper's Definition 2, Corollary 5 and Theorem 68.

mod christoffel;
mod paper;
mod phase;

use pswf_eigen::internal::{check_c, check_n};
use pswf_roots::internal::{Affine, RootTable, Spectrum};
use pswf_roots::{Error, Expansion, Prolate};

use crate::rules::kind::{Kind, refusal};
use crate::shared::measure::largest_error;

/// Algorithm 1 takes about ten seconds at this n, or at this c.
const MOST_SUMMED: (usize, f64) = (30_000, 1e6);

/// How the nodes and weights of the paper's rule are computed. All give the same rule, to the
/// same accuracy.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// The fastest: a short march from each end, and between them the phase method, which gives each
    /// node in constant time.
    #[default]
    Auto,
    /// The paper's: Sturm bisection, inverse iteration, the Prüfer march, and its Algorithm 2 for
    /// the weights. It takes O(n) time and memory, within the limits of [`Expansion`].
    Paper,
    /// The same with its Algorithm 1 for the weights, which takes O(n^2) time. It is limited to
    /// n <= 30,000 and c <= 1e6.
    PaperSums,
}

impl Method {
    /// Every method.
    pub const ALL: &'static [Self] = &[Self::Auto, Self::Paper, Self::PaperSums];

    /// Its name in the command and in Python.
    pub fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::Paper => "paper",
            Self::PaperSums => "paper-sums",
        }
    }
}

/// A rule on [-1, 1] whose nodes are the roots of psi_n, with the eigenvalues of that function.
#[derive(Clone)]
pub(crate) struct StandardRule {
    pub kind: Kind,
    pub table: RootTable,
    pub spectrum: Spectrum,
}

impl StandardRule {
    /// The rule of a kind that has a plan, by [`Method::Auto`].
    pub fn of_kind(kind: Kind, c: f64, n: usize) -> Result<Self, Error> {
        match kind {
            Kind::Prolate => Self::new(c, n, Method::Auto),
            Kind::Christoffel => Self::christoffel(c, n),
            _ => Err(refusal(kind, Kind::has_plan, " for a plan")),
        }
    }

    /// The Christoffel rule.
    pub fn christoffel(c: f64, n: usize) -> Result<Self, Error> {
        check_n(n, 1, Prolate::MAX_N)?;
        Spectrum::new(c, n).map(Self::christoffel_of)
    }

    /// The same, from its eigenvalues.
    pub fn christoffel_of(spectrum: Spectrum) -> Self {
        Self {
            kind: Kind::Christoffel,
            table: christoffel::table(&spectrum),
            spectrum,
        }
    }

    /// The paper's rule, by [`Method::Auto`].
    pub fn of_spectrum(spectrum: Spectrum) -> Self {
        let table = phase::table(&spectrum);
        Self {
            kind: Kind::Prolate,
            table,
            spectrum,
        }
    }

    /// The nodes and then the weights, of a rule of some thousand nodes at most.
    pub fn written_out(&self) -> Vec<f64> {
        let mut values = vec![0.0; 2 * self.table.n()];
        let (nodes, weights) = values.split_at_mut(self.table.n());
        self.table.fill(0, Affine::IDENTITY, nodes, weights);
        values
    }

    /// Its error over `band`, as [`largest_error`] measures it.
    pub fn largest_error(&self, band: f64, most: f64) -> Result<f64, Error> {
        let values = self.written_out();
        let (nodes, weights) = values.split_at(self.table.n());
        largest_error(nodes, weights, band, most)
    }

    /// The paper's rule.
    pub fn new(c: f64, n: usize, method: Method) -> Result<Self, Error> {
        let c = check_c(c, Prolate::MAX_C)?;
        check_n(n, 1, Prolate::MAX_N)?;
        let summed = match method {
            Method::Auto => return Spectrum::new(c, n).map(Self::of_spectrum),
            Method::Paper => paper::LAST_ROOTS,
            Method::PaperSums => {
                check_n(n, 1, MOST_SUMMED.0 as u64)?;
                check_c(c, MOST_SUMMED.1)?;
                n
            }
        };
        let expansion = Expansion::new(c, n)?;
        let spectrum = Spectrum::of_expansion(&expansion);
        let table = paper::table(&expansion, &spectrum, summed)?;
        Ok(Self {
            kind: Kind::Prolate,
            table,
            spectrum,
        })
    }
}
