//! The roots of psi_n, inside (-1, 1) and beyond 1, with psi' at each.
//!
//! psi' is that at the exact root. Near t = 1 it differs from psi' at the rounded root by about
//! 1e-16 / (1 - t) of itself.
//!
//! Those inside are the nodes of the paper's Definition 2, and those beyond 1 the x_k of its section 4.1.1.

use std::iter::FusedIterator;

use pswf_eigen::internal::check_n;
use pswf_special::Error;
use pswf_special::internal::{Scaled, zeroed};

use crate::ode::equation::Equation;
use crate::ode::stride_roots::Root;
use crate::phase::inverse::{Inverse, roots_up_to};
use crate::phase::series::Asymptotics;
use crate::phase::waves::{Wave, Waves};
use crate::prolate::Prolate;
use crate::root_table::Affine;

/// Derivatives that are not wanted go to a buffer of this many, which stays in the cache.
const SCRATCH: usize = 1024;

impl Prolate {
    /// The most roots that [`roots`](Self::roots) returns at once: 2 GB of them.
    pub const MAX_ROOTS: usize = 250_000_000;

    /// The n roots in (-1, 1), ascending.
    ///
    /// # Panics
    ///
    /// Where [`try_roots`](Self::try_roots) gives an error: more roots than memory can hold.
    pub fn roots(&self) -> Vec<f64> {
        self.try_roots().unwrap_or_else(|error| panic!("{error}"))
    }

    /// The n roots in (-1, 1), ascending.
    ///
    /// # Errors
    ///
    /// n is above [`MAX_ROOTS`](Self::MAX_ROOTS), or the system has no room for them.
    /// [`fill_roots`](Self::fill_roots) serves any n.
    pub fn try_roots(&self) -> Result<Vec<f64>, Error> {
        check_n(self.n(), 0, Self::MAX_ROOTS as u64)?;
        let (mut roots, mut scratch) = (zeroed(self.n())?, [0.0; SCRATCH]);
        self.check_room()?;
        for (i, part) in roots.chunks_mut(SCRATCH).enumerate() {
            let slopes = &mut scratch[..part.len()];
            self.root_table()
                .fill(i * SCRATCH, Affine::IDENTITY, part, slopes);
        }
        Ok(roots)
    }

    /// Writes the roots in (-1, 1) from index `first` on, counting from 0 at the lowest, and psi'
    /// at each. Every root costs the same, wherever it is. For n above 2e8 or so, the outermost
    /// roots can be so close that they round to the same double, or to -1 and 1.
    ///
    /// ```
    /// let psi = pswf_roots::Prolate::new(1e12, 636_619_772_401)?;
    /// let (mut roots, mut slopes) = ([0.0; 2], [0.0; 2]);
    /// psi.fill_roots(psi.n() / 2, &mut roots, &mut slopes)?;
    /// assert_eq!(roots[0], 0.0);
    /// assert!((roots[1] * psi.chi().sqrt() / std::f64::consts::PI - 1.0).abs() < 1e-15);
    /// # Ok::<(), pswf_roots::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// The slices differ in length, or reach past the last root, or the system has no room.
    pub fn fill_roots(
        &self,
        first: usize,
        roots: &mut [f64],
        derivatives: &mut [f64],
    ) -> Result<(), Error> {
        if self.lazy().roots.get().is_none() || self.end_value.is_some() {
            self.check_room()?;
        }
        let (table, scale) = (self.root_table(), self.scale_from_unit());
        table.check(first, roots, derivatives)?;
        table.fill(first, Affine::IDENTITY, roots, derivatives);
        if scale != 1.0.into() {
            derivatives
                .iter_mut()
                .for_each(|slope| *slope = (scale * *slope).value());
        }
        Ok(())
    }

    /// The roots beyond 1, ascending and without end. Those below -1 are their negatives.
    ///
    /// At c = 0 there are none. A root beyond the largest double is infinite.
    ///
    /// ```
    /// let psi = pswf_roots::Prolate::new(1.0, 0)?;
    /// let third = psi.roots_outside().nth(2).unwrap();
    /// assert!((third - 9.460875892504361).abs() < 1e-14);
    /// # Ok::<(), pswf_roots::Error>(())
    /// ```
    pub fn roots_outside(&self) -> RootsOutside {
        RootsOutside(self.roots_outside_with_derivatives())
    }

    /// The same roots as [`roots_outside`](Self::roots_outside), each with psi' there.
    /// At a root beyond the largest double, psi' is NaN.
    pub fn roots_outside_with_derivatives(&self) -> RootsOutsideWithDerivatives {
        let exterior = self.exterior();
        RootsOutsideWithDerivatives {
            equation: exterior.equation,
            end_value: self.end_value(),
            amplitude: exterior.amplitude(),
            count: 0,
            marched: exterior.roots.clone(),
            waves: exterior.waves(),
            current: None,
        }
    }
}

/// The iterator of [`Prolate::roots_outside`].
#[derive(Clone, Debug)]
pub struct RootsOutside(RootsOutsideWithDerivatives);

impl Iterator for RootsOutside {
    type Item = f64;

    fn next(&mut self) -> Option<f64> {
        self.nth(0)
    }

    /// It skips roots without finding them, so its cost grows only like log `skipped`.
    fn nth(&mut self, skipped: usize) -> Option<f64> {
        self.0.nth(skipped).map(|(root, _)| root)
    }
}

impl FusedIterator for RootsOutside {}

/// The iterator of [`Prolate::roots_outside_with_derivatives`].
#[derive(Clone, Debug)]
pub struct RootsOutsideWithDerivatives {
    equation: Equation,
    end_value: Scaled,
    amplitude: Scaled,
    /// The roots that lie behind. It is too wide for any number of calls to overflow.
    count: u128,
    marched: Vec<Root>,
    waves: Option<Waves>,
    /// The panel in use, its inverse, and the number of its last root.
    current: Option<(Wave, Inverse, f64)>,
}

impl RootsOutsideWithDerivatives {
    /// Root `k` and |psi'| there, unless it is beyond the largest double.
    fn on_waves(&mut self, k: f64) -> Option<(f64, Scaled)> {
        if self.current.as_ref().is_none_or(|(_, _, last)| *last < k) {
            let waves = self.waves.as_mut()?;
            let wave = waves.find(|wave| roots_up_to(wave.end_phase) >= k)?;
            let (inverse, last) = (Inverse::new(&wave, 0), roots_up_to(wave.end_phase));
            self.current = Some((wave, inverse, last));
        }
        let (Wave { panel, .. }, inverse, _) = self.current.as_ref()?;
        let linear = inverse.linear_root(k);
        let root =
            panel.mid + (linear + inverse.offset::<false, 1>(&[linear.hi])[0]) * panel.radius;
        let series = Asymptotics::at(&self.equation.at(root));
        let slope = self.amplitude * series.envelope() * series.span(panel.radius) / panel.radius;
        Some((root.hi, slope))
    }
}

impl Iterator for RootsOutsideWithDerivatives {
    type Item = (f64, f64);

    fn next(&mut self) -> Option<(f64, f64)> {
        self.nth(0)
    }

    /// It skips roots without finding them, so its cost grows only like log `skipped`.
    fn nth(&mut self, skipped: usize) -> Option<(f64, f64)> {
        if self.equation.c == 0.0 {
            return None;
        }
        let index = self.count + skipped as u128;
        let marched = self.marched.get(index.try_into().unwrap_or(usize::MAX));
        let marched = marched.map(|root| (root.t.hi, root.slope));
        self.count = index + 1;
        let found = marched.or_else(|| self.on_waves(self.count as f64));
        let sign = if index % 2 == 1 { 1.0 } else { -1.0 };
        Some(found.map_or((f64::INFINITY, f64::NAN), |(root, slope)| {
            (root, sign * (slope * self.end_value).value())
        }))
    }
}

impl FusedIterator for RootsOutsideWithDerivatives {}
