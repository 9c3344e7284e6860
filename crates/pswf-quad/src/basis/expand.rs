//! The coefficient of psi_k in f is the integral of f psi_k. Gauss-Legendre rules on adaptive panels
//! find it, on the part of the interval where the basis is not negligible.

use pswf_roots::{Error, Prolate};
use pswf_special::internal::{check_tol, reserved};

use super::Basis;
use super::mesh::{Extent, Mesh};
use crate::dense::room::check_room;
use crate::sum::{Scalar, check_values, weighted_sum};

/// Beyond its turning point, psi_{n-1} is taken as 0 once it is below this. The lower orders have
/// fallen further by then.
const NEGLIGIBLE_VALUE: f64 = 1e-20;
/// The search for that point grows by this factor, and so overshoots by no more.
const REACH_GROWTH: f64 = 1.1;
/// The nodes at which each function is evaluated at a time. They stay in the cache.
const CHUNK: usize = 4096;

impl Basis {
    /// The coefficients of `f`, which may be real or complex: its integrals against each function
    /// over [-1, 1], to within `tol`. A `tol` below rounding, which is from 2e-14 times the size of
    /// `f` and grows like the root of the number of samples, is met as far as doubles can.
    ///
    /// `f` need not be bandlimited or smooth. It is sampled more finely around each jump, kink or
    /// integrable singularity, and never at -1 or 1. The first samples are at most 0.013 apart, and
    /// a spike or a box that fits between two of them can go unseen.
    ///
    /// ```
    /// let basis = pswf_quad::Basis::new(10.0, 1)?;
    /// let step = basis.expand(|x| f64::from(x > 0.02), 1e-13)?;
    /// assert!((step[0] - 0.497504).abs() < 1e-6);
    /// # Ok::<(), pswf_quad::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `tol` is not positive; `f` or a coefficient is not finite; `f` is too noisy for `tol` at 16
    /// million samples, or fewer for a large basis; `f` is so singular that more than `tol` of its
    /// integral lies between two doubles; or the system has no room.
    pub fn expand<T: Scalar>(
        &self,
        mut f: impl FnMut(f64) -> T,
        tol: f64,
    ) -> Result<Vec<T>, Error> {
        check_tol(tol)?;
        let reach = self.reach();
        let extent = Extent {
            len: self.len(),
            reach,
            rate: reach * self.last().chi().sqrt(),
            // The first term leads above the plunge, at x = 1, and the second far below it, at 0.
            peak: 2.0 * (self.len() as f64).sqrt() + self.c().powf(0.25),
        };
        let coefficients = self.project(&Mesh::new(extent, &mut f, tol)?)?;
        check_values("coefficients", &coefficients, self.len())?;
        Ok(coefficients)
    }

    fn last(&self) -> &Prolate {
        &self.functions[self.len() - 1]
    }

    /// The |x| beyond which every function is negligible, or 1.
    fn reach(&self) -> f64 {
        if self.last().chi() >= self.c() * self.c() {
            return 1.0;
        }
        let mut x = self.last().chi().sqrt() / self.c();
        while x < 1.0 && self.last().eval(x).abs() > NEGLIGIBLE_VALUE {
            x *= REACH_GROWTH;
        }
        x.min(1.0)
    }

    /// The sums of f psi_k over a mesh.
    fn project<T: Scalar>(&self, mesh: &Mesh<T>) -> Result<Vec<T>, Error> {
        let (mut pairs, mut sums) = (mesh.pairs().peekable(), reserved(self.len())?);
        sums.resize(self.len(), T::from(0.0));
        let (mut nodes, mut values) = (reserved(CHUNK)?, reserved(CHUNK)?);
        // The weighted even and odd parts of f. Each psi_k sees only one of them.
        let mut parts = [reserved(CHUNK)?, reserved(CHUNK)?];
        while pairs.peek().is_some() {
            nodes.clear();
            parts.iter_mut().for_each(Vec::clear);
            for (x, right, left) in pairs.by_ref().take(CHUNK) {
                nodes.push(x);
                parts[0].push(right + left);
                parts[1].push(right - left);
            }
            values.resize(nodes.len(), 0.0);
            for (sum, psi) in sums.iter_mut().zip(&self.functions) {
                // The mesh may have taken the room that there was for the tables.
                check_room(self.c(), 1)?;
                psi.eval_many(&nodes, &mut values);
                *sum = *sum + weighted_sum(&parts[psi.n() % 2], &values, &mut |part| part);
            }
        }
        Ok(sums)
    }
}
