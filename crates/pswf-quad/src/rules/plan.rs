//! A rule before it is written out: small for any n, and able to give any stretch of itself.

use std::fmt;
use std::mem::replace;

use pswf_roots::Error;
use pswf_roots::internal::{Affine, Spectrum};
use pswf_special::internal::{check_room, check_tol, out_of_range, show};

use crate::rules::error_model::{Accuracy, Model, budget};
use crate::rules::kind::{Kind, refusal};
use crate::rules::warning::Warning;
use crate::rules::weights::{Method, StandardRule};
use crate::rules::{bounds, choice};
use crate::shared::interval::Interval;

/// The nodes that one thread writes at a time: enough to outweigh handing them over.
#[cfg(feature = "rayon")]
const TASK: usize = 1 << 15;

/// The paper's rule or the Christoffel rule as a recipe of some kilobytes, for rules too large to hold.
///
/// Its constructors are those of [`Quadrature`](crate::Quadrature), and
/// [`fill`](Self::fill) gives any stretch of that rule, bit for bit.
///
/// ```
/// let plan = pswf_quad::RulePlan::new(1e9, 636_619_844)?;
/// let (mut nodes, mut weights) = ([0.0; 4], [0.0; 4]);
/// plan.fill(plan.len() / 2 - 2, &mut nodes, &mut weights)?;
/// assert_eq!(nodes[0], -nodes[3]);
/// assert!((weights[1] / (nodes[2] - nodes[1]) - 1.0).abs() < 1e-6);
/// # Ok::<(), pswf_quad::Error>(())
/// ```
#[derive(Clone)]
pub struct RulePlan {
    pub(crate) rule: StandardRule,
    pub(crate) accuracy: Accuracy,
}

#[expect(clippy::len_without_is_empty, reason = "a rule has at least one node")]
impl RulePlan {
    /// The plan of [`Quadrature::for_bandlimit`](crate::Quadrature::for_bandlimit).
    ///
    /// # Errors
    ///
    /// As for [`for_interval`](Self::for_interval).
    pub fn for_bandlimit(bandlimit: f64, tol: f64) -> Result<Self, Error> {
        Self::for_interval(-1.0, 1.0, bandlimit, tol)
    }

    /// The plan of [`Quadrature::for_interval`](crate::Quadrature::for_interval).
    ///
    /// # Errors
    ///
    /// `tol` is not positive; the interval is empty or not finite; `bandlimit` (b - a) / 2 is
    /// negative or above 2e12; or the nodes would not be distinct doubles inside the interval.
    pub fn for_interval(a: f64, b: f64, bandlimit: f64, tol: f64) -> Result<Self, Error> {
        Self::of_kind_for_interval(Kind::Prolate, a, b, bandlimit, tol)
    }

    /// The plan of [`Quadrature::new`](crate::Quadrature::new).
    ///
    /// # Errors
    ///
    /// `c` is negative, NaN or above 1e12; `n` is 0; or `n` is so large that the last node would
    /// round to 1. That happens near n = 2e8 for small c, and 1e5 above 2c / pi at c = 1e12.
    pub fn new(c: f64, n: usize) -> Result<Self, Error> {
        Self::with_method(c, n, Method::Auto)
    }

    /// The same rule as [`new`](Self::new), by a chosen method.
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new), and past the limits of the [`Method`].
    pub fn with_method(c: f64, n: usize, method: Method) -> Result<Self, Error> {
        check_room(0)?;
        Self::over_widest_band(StandardRule::new(c, n, method)?)
    }

    /// The plan of
    /// [`Quadrature::christoffel_for_bandlimit`](crate::Quadrature::christoffel_for_bandlimit).
    ///
    /// # Errors
    ///
    /// As for [`for_interval`](Self::for_interval).
    pub fn christoffel_for_bandlimit(bandlimit: f64, tol: f64) -> Result<Self, Error> {
        Self::christoffel_for_interval(-1.0, 1.0, bandlimit, tol)
    }

    /// The plan of
    /// [`Quadrature::christoffel_for_interval`](crate::Quadrature::christoffel_for_interval).
    ///
    /// # Errors
    ///
    /// As for [`for_interval`](Self::for_interval).
    pub fn christoffel_for_interval(
        a: f64,
        b: f64,
        bandlimit: f64,
        tol: f64,
    ) -> Result<Self, Error> {
        Self::of_kind_for_interval(Kind::Christoffel, a, b, bandlimit, tol)
    }

    /// The plan of [`Quadrature::christoffel`](crate::Quadrature::christoffel).
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new).
    pub fn christoffel(c: f64, n: usize) -> Result<Self, Error> {
        Self::of_kind(Kind::Christoffel, c, n)
    }

    /// The plan of [`Quadrature::of_kind`](crate::Quadrature::of_kind).
    ///
    /// # Errors
    ///
    /// As for [`new`](Self::new), and for a kind that [has no plan](Kind::has_plan).
    pub fn of_kind(kind: Kind, c: f64, n: usize) -> Result<Self, Error> {
        check_room(0)?;
        Self::over_widest_band(StandardRule::of_kind(kind, c, n)?)
    }

    /// The plan of [`Quadrature::of_kind_for_interval`](crate::Quadrature::of_kind_for_interval).
    ///
    /// # Errors
    ///
    /// As for [`for_interval`](Self::for_interval), and for a kind that [has no plan](Kind::has_plan).
    pub fn of_kind_for_interval(
        kind: Kind,
        a: f64,
        b: f64,
        bandlimit: f64,
        tol: f64,
    ) -> Result<Self, Error> {
        let least_rule = match kind {
            Kind::Prolate => choice::paper::least_rule,
            Kind::Christoffel => choice::christoffel::least_rule,
            _ => return Err(refusal(kind, Kind::has_plan, " for a plan")),
        };
        let interval = Interval::new(a, b)?;
        let band = interval.standard_bandlimit(bandlimit, kind.band_per_c())?;
        check_tol(tol)?;
        check_room(0)?;
        let (rule, truncation) = least_rule(band, budget(interval, band, tol))?;
        Self::of_rule(rule, Accuracy::new(band, truncation))?.on_interval(a, b)
    }

    fn over_widest_band(rule: StandardRule) -> Result<Self, Error> {
        let (spectrum, c) = (&rule.spectrum, rule.spectrum.equation.c);
        let band = rule.kind.band_per_c() * c;
        let truncation =
            Model::FITTED.truncation(rule.kind, c, spectrum.n, band, &spectrum.estimate);
        Self::of_rule(rule, Accuracy::new(band, truncation))
    }

    /// The plan of a rule on [-1, 1], unless its last node rounds to 1.
    fn of_rule(rule: StandardRule, accuracy: Accuracy) -> Result<Self, Error> {
        let plan = Self { rule, accuracy };
        let (c, n) = (plan.c(), plan.len());
        plan.check_holds().map_err(|_| {
            let most = show(choice::most_nodes(c));
            let valid = format!(
                "at most about {most} for c = {}, or the last node rounds to 1",
                show(c)
            );
            out_of_range("n", n, valid)
        })?;
        Ok(plan)
    }

    /// The same rule, moved to [a, b].
    ///
    /// # Errors
    ///
    /// The interval is empty or not finite, or the nodes would not be distinct doubles inside it.
    pub fn on_interval(mut self, a: f64, b: f64) -> Result<Self, Error> {
        let interval = Interval::new(a, b)?;
        if replace(&mut self.accuracy.interval, interval) != interval {
            self.check_holds()?;
        }
        Ok(self)
    }

    /// The nodes are closest, and the weights least, at the ends or at the centre.
    fn check_holds(&self) -> Result<(), Error> {
        let (n, interval) = (self.len(), self.accuracy.interval);
        let node = |index: usize, map: Affine| {
            let (mut x, mut w) = ([0.0], [0.0]);
            self.rule.table.fill(index, map, &mut x, &mut w);
            (x[0], w[0])
        };
        let (mut gap, mut weight) = (f64::INFINITY, f64::INFINITY);
        for index in [0, (n - 1) / 2] {
            let (t, w) = node(index, Affine::IDENTITY);
            weight = weight.min(w);
            if index + 1 < n {
                gap = gap.min(node(index + 1, Affine::IDENTITY).0 - t);
            }
        }
        let outermost = (node(0, interval.map()).0, node(n - 1, interval.map()).0);
        interval.check_holds(n, outermost, gap, weight)
    }

    /// The number of nodes.
    pub fn len(&self) -> usize {
        self.rule.table.n()
    }

    /// Writes the nodes from index `first` on, counting from 0 at the lowest, and their weights.
    ///
    /// # Errors
    ///
    /// The slices differ in length, or reach past the last node.
    pub fn fill(&self, first: usize, nodes: &mut [f64], weights: &mut [f64]) -> Result<(), Error> {
        self.rule.table.check(first, nodes, weights)?;
        let map = self.accuracy.interval.map();
        #[cfg(feature = "rayon")]
        if nodes.len() >= 2 * TASK {
            use rayon::prelude::*;
            let tasks = nodes.par_chunks_mut(TASK).zip(weights.par_chunks_mut(TASK));
            tasks
                .enumerate()
                .for_each(|(i, (x, w))| self.rule.table.fill(first + i * TASK, map, x, w));
            return Ok(());
        }
        self.rule.table.fill(first, map, nodes, weights);
        Ok(())
    }

    /// Which rule it is.
    pub fn kind(&self) -> Kind {
        self.rule.kind
    }

    /// The parameter c of the psi_n whose roots are the nodes.
    pub fn c(&self) -> f64 {
        self.rule.spectrum.equation.c
    }

    /// See [`Quadrature::interval`](crate::Quadrature::interval).
    pub fn interval(&self) -> (f64, f64) {
        (self.accuracy.interval.a, self.accuracy.interval.b)
    }

    /// See [`Quadrature::bandlimit`](crate::Quadrature::bandlimit).
    pub fn bandlimit(&self) -> f64 {
        self.accuracy.bandlimit()
    }

    /// See [`Quadrature::error_estimate`](crate::Quadrature::error_estimate).
    pub fn error_estimate(&self) -> f64 {
        self.accuracy.estimate()
    }

    /// See [`Quadrature::warning`](crate::Quadrature::warning).
    pub fn warning(&self, tol: Option<f64>) -> Option<Warning> {
        Warning::of_rule(self.kind(), self.c(), self.len(), self.accuracy, tol)
    }

    /// See [`Quadrature::proven_bound`](crate::Quadrature::proven_bound).
    pub fn proven_bound(&self) -> Option<f64> {
        bounds::proven(self.bounded_spectrum()?, self.accuracy.interval)
    }

    /// See [`Quadrature::conjectured_bound`](crate::Quadrature::conjectured_bound).
    pub fn conjectured_bound(&self) -> Option<f64> {
        bounds::conjectured(self.bounded_spectrum()?, self.accuracy.interval)
    }

    /// The eigenvalues, if this is the paper's rule: the only one that its bounds are about.
    pub(crate) fn bounded_spectrum(&self) -> Option<&Spectrum> {
        (self.kind() == Kind::Prolate).then_some(&self.rule.spectrum)
    }
}

impl fmt::Debug for RulePlan {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("RulePlan")
            .field("c", &self.c())
            .field("len", &self.len())
            .field("interval", &self.interval())
            .finish_non_exhaustive()
    }
}
