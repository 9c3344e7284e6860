//! The coefficient of psi_k in f is the integral of f psi_k. The integrator's mesh for f and the
//! last function gives them all, on the part of the interval where the basis is not negligible.

use std::f64::consts::{FRAC_PI_2, PI};

use pswf_roots::internal::SharedPoints;
use pswf_roots::{Error, Prolate};
use pswf_special::internal::{check_tol, reserved};

use super::Basis;
use crate::integrator::{Family, WeightedMesh};
use crate::shared::sum::{Scalar, check_values, weighted_sum};

/// The first panels have about this many radians of the last function on each side of their centres.
const PANEL_RADIANS: f64 = 300.0;
/// They resolve at least this frequency, so that no two samples are 0.013 of the reach apart.
const LEAST_FREQUENCY: f64 = 230.0;
/// A panel's frequency is highest at its outer edge, where its nodes crowd. This much more than its
/// mean frequency is enough.
const UNEVENNESS: f64 = 1.15;
/// The most samples, which take 540 MB if f is complex.
const MOST_SAMPLES: usize = 1 << 24;
/// Beyond the first panels, the samples times the functions are at most this: some seconds of work.
const MOST_WORK: usize = 1 << 30;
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
        let many = |x: &[f64], values: &mut Vec<T>| {
            values.extend(x.iter().map(|&x| f(x)));
            Ok(())
        };
        self.expand_many(many, tol)
    }

    /// The same for an `f` that may fail, and fills its empty second argument with a value for each
    /// of many points.
    #[doc(hidden)]
    pub fn expand_many<T: Scalar, E: From<Error>>(
        &self,
        f: impl FnMut(&[f64], &mut Vec<T>) -> Result<(), E>,
        tol: f64,
    ) -> Result<Vec<T>, E> {
        check_tol(tol)?;
        self.last().check_room()?;
        let reach = self.reach();
        // With x = reach sin(a), the last function turns by about this much over a quarter turn of a.
        let turn = FRAC_PI_2 * reach * self.last().chi().sqrt();
        // An odd count puts no edge at 0, where formulas most often cancel.
        let count = (turn / PANEL_RADIANS) as usize | 1;
        let edge = |k: usize| reach * (PI * (k as f64 / count as f64 - 0.5)).sin();
        let edges: Vec<f64> = (0..=count).map(edge).collect();
        let least = |ends: &[f64]| 0.5 * LEAST_FREQUENCY * (ends[1] - ends[0]) / reach;
        let radians = edges
            .windows(2)
            .map(|ends| least(ends).max(UNEVENNESS * turn / count as f64));
        let family = Family {
            edges: &edges,
            radians: &radians.collect::<Vec<f64>>(),
            // The first term leads above the plunge, at x = 1, and the second far below it, at 0.
            peak: (self.len() as f64).sqrt() * 1.3 + self.c().powf(0.25),
            guide: |x: &[f64], values: &mut [f64]| {
                // The mesh may have taken the room that there was for the table.
                self.last().check_room_at(0.0)?;
                self.last().eval_many(x, values);
                Ok(())
            },
        };
        let most = MOST_SAMPLES.min(4 * turn as usize + MOST_WORK / self.len());
        let coefficients = self.project(&WeightedMesh::new(f, family, tol, most)?)?;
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
    fn project<T: Scalar>(&self, mesh: &WeightedMesh) -> Result<Vec<T>, Error> {
        let (mut all, mut sums) = (mesh.terms::<T>().peekable(), reserved(self.len())?);
        sums.resize(self.len(), T::from(0.0));
        let mut chunk: (Vec<f64>, Vec<T>) = (reserved(CHUNK)?, reserved(CHUNK)?);
        let mut values = reserved(CHUNK)?;
        while all.peek().is_some() {
            chunk.0.clear();
            chunk.1.clear();
            chunk.extend(all.by_ref().take(CHUNK));
            let (nodes, terms) = &chunk;
            values.resize(nodes.len(), 0.0);
            let mut points = SharedPoints::new(nodes, self.len())?;
            for (sum, psi) in sums.iter_mut().zip(&self.functions) {
                points.eval(psi, &mut values)?;
                *sum = *sum + weighted_sum(terms, &values, &mut |term| term);
            }
        }
        Ok(sums)
    }
}
