//! Rules on an interval with a weight.

use std::f64::consts::TAU;
use std::fmt;
use std::iter::{Copied, Zip};
use std::slice::Iter;

use pswf_roots::Error;
use pswf_special::internal::{beta, out_of_range, show};

use super::budget::{Budget, Request, least_nodes, rounding_of_nodes};
use super::line::Line;
use super::outer::Jacobi;
use super::table::{Domain, MAX_LINE_LEN, Table};
use crate::rules::warning::Warning;
use crate::shared::sum::{Integrand, Scalar, sum_samples, weighted_sum};

/// The largest `dim`, whose nodes are within 1e-9 of 1.
const MAX_DIM: usize = 1_000_000_000;
/// Nodes whose weights come to less than this share are always left out, as they may underflow.
const WEIGHTLESS: f64 = 1e-18;
/// A steep weight is a bell, nearly all of which is within this over sqrt(alpha + 1) of 0.
const BELL: f64 = 2.0;

/// A rule for bandlimited functions times a weight: (1 - x^2)^alpha, or a power of the radius.
///
/// The weight is part of the rule, so leave it out of the integrand. The nodes ascend and lie strictly
/// inside the interval, and the weights are positive.
///
/// ```
/// use pswf_quad::WeightedQuadrature;
///
/// // The integral of cos(100 x) / sqrt(1 - x^2) is pi J_0(100). Gauss-Chebyshev needs 69 nodes.
/// let rule = WeightedQuadrature::gegenbauer(-0.5, 100.0, 1e-10)?;
/// assert!(rule.len() <= 45);
/// let integral = rule.integrate(|x| (100.0 * x).cos());
/// assert!((integral - std::f64::consts::PI * 0.019_985_850_304_223).abs() < 1e-10);
/// # Ok::<(), pswf_quad::Error>(())
/// ```
///
/// `tol` is as for a [`Cubature`](crate::Cubature), and so is storing it with the `serde` feature.
#[derive(Clone)]
pub struct WeightedQuadrature(pub(super) Table);

#[expect(clippy::len_without_is_empty, reason = "a rule has at least one node")]
impl WeightedQuadrature {
    /// The limit on the nodes that a band needs, which is one for each period of its fastest wave.
    pub const MAX_LEN: usize = MAX_LINE_LEN;

    /// The rule for (1 - x^2)^`alpha` on [-1, 1] that integrates every exp(i w x) with
    /// |w| <= `bandlimit` to within `tol`. It has about `bandlimit` / pi nodes, and fewer for large
    /// `alpha`, but the time to find them goes by `bandlimit` alone.
    ///
    /// # Errors
    ///
    /// `alpha` is not finite and above -1; `bandlimit` is negative, or is above pi times
    /// [`MAX_LEN`](Self::MAX_LEN); or `tol` is not positive.
    pub fn gegenbauer(
        alpha: f64,
        bandlimit: f64,
        tol: impl Into<Option<f64>>,
    ) -> Result<Self, Error> {
        if !(alpha > -1.0 && alpha.is_finite()) {
            return Err(out_of_range("alpha", show(alpha), "finite and above -1"));
        }
        let request = Request::new(bandlimit, tol.into())?;
        check_band(bandlimit, 2.0)?;
        // As alpha nears -1 the weight gathers on the outermost nodes, so their errors do not average out.
        let phase = bandlimit * (BELL / (alpha + 1.0).sqrt()).min(1.0);
        let places = least_nodes(2.0 * phase).powf((4.0 * (alpha + 1.0)).min(1.0));
        let size = beta(alpha, -0.5);
        let budget = request.budget(size, rounding_of_nodes(phase, places));
        let weight = Jacobi {
            a: alpha,
            b: -0.5,
            centre: true,
        };
        let half = least_line(weight, request, &budget)?;
        let shared = |(x, weight): (f64, f64)| (x, if x == 0.0 { weight } else { 0.5 * weight });
        let mirrored = half.iter().rev().filter(|node| node.0 > 0.0);
        let nodes = mirrored.map(|(x, weight)| (-x, weight)).chain(half.iter());
        let domain = Domain::new("gegenbauer", [alpha]);
        let estimate = budget.estimate(half.error);
        Self::write(domain, request, size, estimate, nodes.map(shared))
    }

    /// The rule for r^(`dim` - 1) on [0, 1] that integrates to within `tol` the mean, over the sphere of
    /// radius r in `dim` dimensions, of every exp(i k . x) with |k| <= `bandlimit`.
    ///
    /// That mean is J_0(k r) for `dim` = 2, and sin(k r) / (k r) for 3. So the integrand must be a
    /// smooth function of r^2. The rule has about `bandlimit` / (2 pi) nodes.
    ///
    /// ```
    /// let rule = pswf_quad::WeightedQuadrature::radial(3, 50.0, 1e-12)?;
    /// let integral = rule.integrate(|r| (50.0 * r).sin() / (50.0 * r));
    /// assert!((integral - (50_f64.sin() - 50.0 * 50_f64.cos()) / 125_000.0).abs() < 1e-12);
    /// # Ok::<(), pswf_quad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `dim` is 0 or above 1e9; `bandlimit` is negative, or is above 2 pi times
    /// [`MAX_LEN`](Self::MAX_LEN); or `tol` is not positive.
    pub fn radial(dim: usize, bandlimit: f64, tol: impl Into<Option<f64>>) -> Result<Self, Error> {
        if !(1..=MAX_DIM).contains(&dim) {
            return Err(out_of_range("dim", dim, format!("from 1 to {MAX_DIM}")));
        }
        let request = Request::new(bandlimit, tol.into())?;
        check_band(bandlimit, 1.0)?;
        // In two dimensions or more the mean of a wave falls at least like the root of its phase.
        let phase = match dim {
            1 => bandlimit,
            _ => bandlimit.min(bandlimit.sqrt()),
        };
        let (size, places) = (1.0 / dim as f64, least_nodes(bandlimit));
        let budget = request.budget(size, rounding_of_nodes(phase, places));
        let line = least_line(Jacobi::radial(dim, false), request, &budget)?;
        let domain = Domain::new("radial", [dim as f64]);
        let estimate = budget.estimate(line.error);
        Self::write(domain, request, size, estimate, line.iter())
    }

    /// The rule with these `nodes`, whose weights are shares of `size`.
    fn write(
        domain: Domain,
        request: Request,
        size: f64,
        estimate: f64,
        nodes: impl Iterator<Item = (f64, f64)> + Clone,
    ) -> Result<Self, Error> {
        let mut table = Table::blank(domain, 1, nodes.clone().count() as f64, request, estimate)?;
        let (inside, mut columns) = (1_f64.next_down(), table.columns());
        for (index, (x, weight)) in nodes.enumerate() {
            (columns[0][index], columns[1][index]) = (x.clamp(-inside, inside), size * weight);
        }
        Ok(Self(table))
    }

    /// The nodes, ascending.
    pub fn nodes(&self) -> &[f64] {
        self.0.nodes()
    }

    /// The weights, in the order of the nodes.
    pub fn weights(&self) -> &[f64] {
        self.0.weights()
    }

    /// The number of nodes.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// Each node with its weight, as in `for (x, w) in &rule`.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (f64, f64)> + DoubleEndedIterator + Clone {
        self.into_iter()
    }

    /// The integral of `f` times the weight, summed pairwise. `f` may return a real or complex number,
    /// or an array of them.
    pub fn integrate<T: Integrand>(&self, mut f: impl FnMut(f64) -> T) -> T {
        weighted_sum(self.nodes(), self.weights(), &mut f)
    }

    /// The same for the function that has these real or complex `samples` at the nodes.
    ///
    /// # Errors
    ///
    /// There is not one sample for each node, or one is not finite.
    pub fn integrate_samples<T: Scalar>(&self, samples: &[T]) -> Result<T, Error> {
        sum_samples(samples, self.weights())
    }

    /// The band limit that it was built for.
    pub fn bandlimit(&self) -> f64 {
        self.0.bandlimit
    }

    /// The largest error on any wave of its band, rounding included. It is measured where it peaks,
    /// errs on the high side, and is not proven.
    pub fn error_estimate(&self) -> f64 {
        self.0.error_estimate
    }

    /// What its user should be told, if anything. Pass the `tol` that it was built for.
    pub fn warning(&self, tol: Option<f64>) -> Option<Warning> {
        self.0.warning(tol)
    }
}

/// Refuses a band that has too many periods on an interval of this `length`. A steep weight keeps few
/// of the nodes, but only after all are found.
fn check_band(bandlimit: f64, length: f64) -> Result<(), Error> {
    let most = TAU * MAX_LINE_LEN as f64 / length;
    if bandlimit <= most {
        return Ok(());
    }
    let valid = format!("at most {}", most.floor());
    Err(out_of_range("bandlimit", show(bandlimit), valid))
}

/// The least rule for `weight`, without the nodes at its ends that are too light to matter.
fn least_line(weight: Jacobi, request: Request, budget: &Budget) -> Result<Line, Error> {
    let mut line = weight.least_rule(request.bandlimit, budget.truncation, budget.rounding)?;
    let most = budget.truncation.max(line.error + WEIGHTLESS);
    let (mut first, mut last) = (0, line.points.len() - 1);
    loop {
        let lighter = line.weights[first].min(line.weights[last]);
        if first == last || line.error + lighter > most {
            break;
        }
        line.error += lighter;
        match line.weights[first] == lighter {
            true => first += 1,
            false => last -= 1,
        }
    }
    for column in [&mut line.points, &mut line.weights] {
        column.truncate(last + 1);
        column.drain(..first);
    }
    Ok(line)
}

impl<'a> IntoIterator for &'a WeightedQuadrature {
    type Item = (f64, f64);
    type IntoIter = Zip<Copied<Iter<'a, f64>>, Copied<Iter<'a, f64>>>;

    fn into_iter(self) -> Self::IntoIter {
        let nodes = self.nodes().iter().copied();
        nodes.zip(self.weights().iter().copied())
    }
}

impl fmt::Debug for WeightedQuadrature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.debug("WeightedQuadrature", f)
    }
}
