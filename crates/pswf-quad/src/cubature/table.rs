//! The nodes and weights of a rule in any dimension, written out.

use std::fmt;

use pswf_roots::Error;
use pswf_special::internal::{out_of_range, show, zeroed};

use super::budget::{LOOSEST, Request};

use crate::rules::warning::{COARSE_SHARE, Warning};
use crate::shared::sum::{Integrand, weighted_sum};

/// The most nodes in a rule.
pub(super) const MAX_LEN: usize = 100_000_000;
/// The most coordinates and weights in a rule, which then takes 4 GB.
const MAX_VALUES: usize = 500_000_000;
/// The most nodes in an outer rule, which takes some seconds to find.
pub(super) const MAX_LINE_LEN: usize = 2_000_000;

/// Refuses `count` or more nodes in `dim` dimensions, if that is too many.
pub(super) fn check_len(request: Request, dim: usize, count: f64) -> Result<(), Error> {
    request.check_count(count, MAX_LEN.min(MAX_VALUES / (dim + 1)), "nodes")
}

/// What a rule is for: the name of a region or a weight, and the numbers that fix it.
#[derive(Clone)]
pub(super) struct Domain {
    pub name: &'static str,
    pub parameters: Vec<f64>,
}

impl Domain {
    pub fn new(name: &'static str, parameters: impl IntoIterator<Item = f64>) -> Self {
        let parameters = parameters.into_iter().collect();
        Self { name, parameters }
    }

    /// The refusal of this domain; `valid` completes the sentence "it must be ...".
    pub fn refuse(&self, valid: &str) -> Error {
        /// Enough for every region but a box of over four dimensions.
        const MOST_SHOWN: usize = 8;
        let shown = self.parameters.iter().take(MOST_SHOWN);
        let mut numbers: Vec<String> = shown.copied().map(show).collect();
        if self.parameters.len() > MOST_SHOWN {
            numbers.push(format!("and {} more", self.parameters.len() - MOST_SHOWN));
        }
        let value = format!("{}({})", self.name, numbers.join(", "));
        out_of_range("region", value, valid)
    }

    /// Refuses it unless a size, or the least of the weights, keeps its digits.
    pub fn check_size(&self, size: f64) -> Result<(), Error> {
        match size.is_normal() && (4.0 * size).is_finite() {
            true => Ok(()),
            false => Err(self.refuse("of a size whose weights are within the range of doubles")),
        }
    }

    /// Refuses it unless doubles can tell its nodes from its edge, which is `clearance` away from them,
    /// where rounding moves a coordinate by `f64::EPSILON` times `reach`.
    pub fn check_clearance(&self, clearance: f64, reach: f64) -> Result<(), Error> {
        /// A node is rounded up to four times, by half an ulp in each of three coordinates.
        const ROUNDINGS: f64 = 4.0;
        if clearance > ROUNDINGS * f64::EPSILON * reach {
            return Ok(());
        }
        Err(self.refuse("wide enough, for its distance from 0, to hold its nodes in doubles"))
    }
}

#[derive(Clone)]
pub(super) struct Table {
    pub domain: Domain,
    pub dim: usize,
    /// Each coordinate of all the nodes in turn, and then the weights.
    pub values: Vec<f64>,
    pub bandlimit: f64,
    pub error_estimate: f64,
}

impl Table {
    /// A rule of `len` nodes that are yet to be written, unless that is too many.
    pub fn blank(
        domain: Domain,
        dim: usize,
        len: f64,
        request: Request,
        error_estimate: f64,
    ) -> Result<Self, Error> {
        check_len(request, dim, len)?;
        Ok(Self {
            domain,
            dim,
            values: zeroed((dim + 1) * len as usize)?,
            bandlimit: request.bandlimit,
            error_estimate,
        })
    }

    /// Each coordinate, and then the weights, to write to.
    pub fn columns(&mut self) -> Vec<&mut [f64]> {
        let len = self.len();
        self.values.chunks_exact_mut(len).collect()
    }

    pub fn len(&self) -> usize {
        self.values.len() / (self.dim + 1)
    }

    pub fn nodes(&self) -> &[f64] {
        &self.values[..self.dim * self.len()]
    }

    pub fn weights(&self) -> &[f64] {
        &self.values[self.dim * self.len()..]
    }

    /// The sum of the weights times `f` of the index of each node, which it is given in order.
    pub fn sum<T: Integrand>(&self, mut f: impl FnMut(usize) -> T) -> T {
        let mut next = 0;
        weighted_sum(self.weights(), self.weights(), &mut |_| {
            next += 1;
            f(next - 1)
        })
    }

    pub fn warning(&self, tol: Option<f64>) -> Option<Warning> {
        let (size, error_estimate) = (self.sum(|_| 1.0), self.error_estimate);
        match tol {
            Some(tol) if tol > LOOSEST * size => Some(Warning::TolNearSize { tol, size }),
            Some(tol) => Warning::unless_met(tol, error_estimate),
            None => (error_estimate > COARSE_SHARE * size)
                .then_some(Warning::CoarseDoubles { error_estimate }),
        }
    }

    pub fn debug(&self, name: &str, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct(name)
            .field(self.domain.name, &self.domain.parameters)
            .field("bandlimit", &self.bandlimit)
            .field("len", &self.len())
            .finish_non_exhaustive()
    }
}

/// Splits the next `count` values off the front of a column.
pub(super) fn take<'a>(column: &mut &'a mut [f64], count: usize) -> &'a mut [f64] {
    column.split_off_mut(..count).unwrap_or_default()
}
