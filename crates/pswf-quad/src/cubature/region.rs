//! The public type of the rules on regions.

use std::fmt;

use pswf_roots::Error;

use super::budget::Request;
use super::round::Round;
use super::table::{MAX_LEN, Table};
use super::{product, triangle};
use crate::rules::warning::Warning;
use crate::shared::sum::{Integrand, Scalar, sum_samples};

/// A rule for bandlimited functions on a disc, an annulus, a sphere, a ball, a shell, a box or a
/// triangle.
///
/// It integrates every plane wave exp(i k . x) with |k| <= `bandlimit` to within `tol`. The weights are
/// positive, and the nodes lie in the region.
///
/// ```
/// use pswf_quad::Cubature;
///
/// let rule = Cubature::ball(20.0, 1e-10, [0.0; 3], 1.0)?;
/// let integral = rule.integrate(|p| (12.0 * p[0] + 16.0 * p[2]).cos());
/// let exact = 4.0 * std::f64::consts::PI * (20_f64.sin() - 20.0 * 20_f64.cos()) / 8000.0;
/// assert!((integral - exact).abs() <= rule.error_estimate());
/// assert!(rule.error_estimate() <= 1e-10);
/// # Ok::<(), pswf_quad::Error>(())
/// ```
///
/// `tol` is absolute. `None` stands for 1e-12 of the region's size. One below what doubles can give is
/// met as far as they can, and then [`error_estimate`](Self::error_estimate) is above it.
///
/// With the `serde` feature it can be stored, in a form that later releases keep reading. That form has
/// a checksum, which refuses a rule that is damaged beyond the last few digits of its numbers.
///
/// # Errors
///
/// Each constructor refuses a `bandlimit` that is negative or not finite; a `tol` that is not positive;
/// a region that is empty, not finite, or too thin for doubles at its distance from 0; and a rule of
/// more than [`MAX_LEN`](Self::MAX_LEN) nodes.
#[derive(Clone)]
pub struct Cubature(pub(super) Table);

#[expect(clippy::len_without_is_empty, reason = "a rule has at least one node")]
impl Cubature {
    /// The most nodes in a rule, which then takes 3.2 GB in three dimensions. In more than four, the
    /// limit is what takes 4 GB.
    pub const MAX_LEN: usize = MAX_LEN;

    /// The rule on a disc. It has about (`bandlimit` `radius`)^2 / (4 pi) nodes, of which the centre
    /// may be one.
    pub fn disc(
        bandlimit: f64,
        tol: impl Into<Option<f64>>,
        center: [f64; 2],
        radius: f64,
    ) -> Result<Self, Error> {
        Self::annulus(bandlimit, tol, center, radius, 0.0)
    }

    /// The rule on a disc with a hole. With an `inner_radius` of 0 it is that of [`disc`](Self::disc).
    pub fn annulus(
        bandlimit: f64,
        tol: impl Into<Option<f64>>,
        center: [f64; 2],
        radius: f64,
        inner_radius: f64,
    ) -> Result<Self, Error> {
        let request = Request::new(bandlimit, tol.into())?;
        solid(["disc", "annulus"], request, &center, radius, inner_radius)
    }

    /// The rule on the surface of a ball. It has about (`bandlimit` `radius`)^2 / pi nodes.
    pub fn sphere(
        bandlimit: f64,
        tol: impl Into<Option<f64>>,
        center: [f64; 3],
        radius: f64,
    ) -> Result<Self, Error> {
        let request = Request::new(bandlimit, tol.into())?;
        let round = Round::new("sphere", &center, &[radius])?;
        round.surface(request).map(Self)
    }

    /// The rule on a solid ball. It has about (`bandlimit` `radius`)^3 / (6 pi^2) nodes, of which the
    /// centre may be one.
    pub fn ball(
        bandlimit: f64,
        tol: impl Into<Option<f64>>,
        center: [f64; 3],
        radius: f64,
    ) -> Result<Self, Error> {
        Self::shell(bandlimit, tol, center, radius, 0.0)
    }

    /// The rule on a hollow ball. With an `inner_radius` of 0 it is that of [`ball`](Self::ball).
    pub fn shell(
        bandlimit: f64,
        tol: impl Into<Option<f64>>,
        center: [f64; 3],
        radius: f64,
        inner_radius: f64,
    ) -> Result<Self, Error> {
        let request = Request::new(bandlimit, tol.into())?;
        solid(["ball", "shell"], request, &center, radius, inner_radius)
    }

    /// The rule on a box, with one of the `intervals` for each dimension. The nodes form a grid, in
    /// which the last coordinate varies fastest. Rust spells the name `r#box`.
    ///
    /// ```
    /// let rule = pswf_quad::Cubature::r#box(5.0, None, &[(0.0, 1.0), (0.0, 2.0)])?;
    /// let integral = rule.integrate(|p| (3.0 * p[0]).cos() * (4.0 * p[1]).cos());
    /// assert!((integral - 3_f64.sin() * 8_f64.sin() / 12.0).abs() < 2e-12);
    /// # Ok::<(), pswf_quad::Error>(())
    /// ```
    #[doc(alias("rectangle", "cuboid"))]
    pub fn r#box(
        bandlimit: f64,
        tol: impl Into<Option<f64>>,
        intervals: &[(f64, f64)],
    ) -> Result<Self, Error> {
        product::rule(Request::new(bandlimit, tol.into())?, intervals).map(Self)
    }

    /// The rule on a triangle, whose `vertices` may be in any order. Its nodes are in rows, and it is
    /// refused if its sides are so long that it needs over 2,000,000 of them.
    pub fn triangle(
        bandlimit: f64,
        tol: impl Into<Option<f64>>,
        vertices: [[f64; 2]; 3],
    ) -> Result<Self, Error> {
        triangle::rule(Request::new(bandlimit, tol.into())?, vertices).map(Self)
    }

    /// The number of coordinates of a node.
    pub fn dim(&self) -> usize {
        self.0.dim
    }

    /// The number of nodes.
    pub fn len(&self) -> usize {
        self.0.len()
    }

    /// The first coordinate of all the nodes, then the second, and so on: a matrix of
    /// [`dim`](Self::dim) rows and [`len`](Self::len) columns.
    pub fn nodes(&self) -> &[f64] {
        self.0.nodes()
    }

    /// One coordinate of all the nodes: x for an `axis` of 0, y for 1, and so on.
    ///
    /// # Panics
    ///
    /// `axis` is not below [`dim`](Self::dim).
    pub fn coordinates(&self, axis: usize) -> &[f64] {
        let dim = self.dim();
        assert!(axis < dim, "a rule in {dim} dimensions has no axis {axis}");
        &self.nodes()[axis * self.len()..][..self.len()]
    }

    /// The weights, in the order of the nodes. They sum to the region's size.
    pub fn weights(&self) -> &[f64] {
        self.0.weights()
    }

    /// The integral of `f`, summed pairwise. `f` is given the coordinates of each node in turn, and
    /// may return a real or complex number, or an array of them.
    pub fn integrate<T: Integrand>(&self, mut f: impl FnMut(&[f64]) -> T) -> T {
        let (nodes, len, mut point) = (self.nodes(), self.len(), vec![0.0; self.dim()]);
        self.0.sum(|index| {
            for (axis, x) in point.iter_mut().enumerate() {
                *x = nodes[axis * len + index];
            }
            f(&point)
        })
    }

    /// The integral of the function that has these real or complex `samples` at the nodes. It has
    /// the bits of [`integrate`](Self::integrate).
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

    /// The largest error on any exp(i k . x) with |k| <= [`bandlimit`](Self::bandlimit), rounding
    /// included. It errs on the high side, and is not proven.
    pub fn error_estimate(&self) -> f64 {
        self.0.error_estimate
    }

    /// What its user should be told, if anything. Pass the `tol` that it was built for.
    pub fn warning(&self, tol: Option<f64>) -> Option<Warning> {
        self.0.warning(tol)
    }
}

/// The rule on a disc or a ball, which has the second of its `names` if it has a hole.
fn solid(
    names: [&'static str; 2],
    request: Request,
    center: &[f64],
    radius: f64,
    inner_radius: f64,
) -> Result<Cubature, Error> {
    let round = match inner_radius == 0.0 {
        true => Round::new(names[0], center, &[radius])?,
        false => Round::new(names[1], center, &[radius, inner_radius])?,
    };
    // Adding 0 turns -0 into 0.
    round.solid(request, inner_radius + 0.0).map(Cubature)
}

impl fmt::Debug for Cubature {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.debug("Cubature", f)
    }
}
