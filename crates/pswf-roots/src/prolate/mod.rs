//! One prolate spheroidal wave function: its eigenvalues and its values.

mod end_value;
mod integral;
mod leakage;
pub(crate) mod normalization;
pub(crate) mod room;
pub(crate) mod roots;
mod scaling;
pub(crate) mod shared_points;
mod tables;
mod transform;
mod values;

use std::fmt;
use std::hint::black_box;
use std::sync::{Arc, OnceLock};

use pswf_eigen::Expansion;
use pswf_eigen::internal::times_i_to_the;
use pswf_special::internal::{Scaled, reserved};
use pswf_special::{Complex64, Error};

use crate::antiderivative::Antiderivative;
use crate::prolate::normalization::Normalization;
use crate::root_table::{RootTable, slopes};
use crate::solution::Handover;
use crate::solution::exterior::Exterior;
use crate::solution::interior::Interior;
use crate::spectrum::{self, Spectrum};

/// The prolate spheroidal wave function psi_n of order zero, for the parameter c.
///
/// It solves ((1 - x^2) psi')' + (chi - c^2 x^2) psi = 0, and lambda psi(x) is the integral of
/// exp(i c x t) psi(t) over [-1, 1]. Unless [`normalized`](Self::normalized) otherwise, it has unit
/// L2 norm on [-1, 1] and psi(1) > 0. At c = 0 it is a multiple of Legendre's P_n.
///
/// Creating one finds chi. Everything else is worked out when first asked for, in time and memory
/// that grow like log(c + n), and is shared between clones.
///
/// ```
/// use pswf_roots::Prolate;
///
/// let psi = Prolate::new(100.0, 0)?;
/// assert!((psi.chi() - 99.24810110898325).abs() < 1e-13);
/// // The tails have relative accuracy.
/// assert!((psi.eval(1.0) / 3.121510863315893e-42 - 1.0).abs() < 1e-13);
/// # Ok::<(), pswf_roots::Error>(())
/// ```
#[derive(Clone)]
pub struct Prolate {
    shared: Arc<Shared>,
    normalization: Normalization,
    /// psi(1), unless the normalisation is the default. Everything shared has psi(1) = 1.
    end_value: Option<Scaled>,
}

struct Shared {
    spectrum: Spectrum,
    lazy: Lazy,
}

/// What is worked out when first asked for.
#[derive(Default)]
struct Lazy {
    interior: OnceLock<Interior>,
    exterior: OnceLock<Exterior>,
    /// psi(1) at unit norm, from the closed form if that holds, and else from `interior`.
    closed_end_value: OnceLock<Option<Scaled>>,
    marched_end_value: OnceLock<Scaled>,
    /// The same as values take it.
    unit_scale: OnceLock<Scaled>,
    tables: tables::Tables,
    roots: OnceLock<RootTable>,
    antiderivative: OnceLock<Antiderivative>,
    /// The function whose transform serves when c is tiny.
    stand_in: OnceLock<Option<Prolate>>,
}

impl Prolate {
    /// The largest `c`.
    pub const MAX_C: f64 = spectrum::MAX_C;
    /// The largest `n`.
    pub const MAX_N: u64 = spectrum::MAX_N;

    /// psi_n for the parameter `c`.
    ///
    /// # Errors
    ///
    /// `c` is negative, NaN or above [`MAX_C`](Self::MAX_C), or `n` is above [`MAX_N`](Self::MAX_N),
    /// or the system has no room.
    pub fn new(c: f64, n: usize) -> Result<Self, Error> {
        Self::of(Spectrum::new(c, n)?)
    }

    /// The function at unit norm, with no table yet.
    fn of(spectrum: Spectrum) -> Result<Self, Error> {
        let lazy = Lazy::default();
        // `Arc::new` has no way to fail, so it is left a block of its size: this, and its two counts.
        black_box(reserved::<(Shared, [usize; 2])>(1)?);
        Ok(Self {
            shared: Arc::new(Shared { spectrum, lazy }),
            normalization: Normalization::Unit,
            end_value: None,
        })
    }

    /// The parameter c.
    pub fn c(&self) -> f64 {
        self.spectrum().equation.c
    }

    /// The order n, which is the number of roots in (-1, 1).
    pub fn n(&self) -> usize {
        self.spectrum().n
    }

    /// The scaling of its values.
    pub fn normalization(&self) -> Normalization {
        self.normalization
    }

    /// The eigenvalue chi_n of the differential equation.
    pub fn chi(&self) -> f64 {
        self.spectrum().equation.chi()
    }

    /// The eigenvalue lambda_n = i^n |lambda_n| of the finite Fourier transform.
    pub fn lambda(&self) -> Complex64 {
        times_i_to_the(self.n(), self.spectrum().lambda_abs().value())
    }

    /// ln |lambda_n|, which is finite where lambda_n underflows, unless c = 0.
    pub fn ln_lambda_abs(&self) -> f64 {
        self.spectrum().lambda_abs().ln()
    }

    /// mu_n = c |lambda_n|^2 / (2 pi): the share of the energy of psi that lies in [-1, 1].
    pub fn mu(&self) -> f64 {
        self.spectrum().mu().value()
    }

    /// The alpha_k of psi = sum of alpha_k P_k, from k = 0 until they are negligible.
    ///
    /// # Errors
    ///
    /// The size is past the limits of [`Expansion`], which this solves anew on each call.
    pub fn legendre_coefficients(&self) -> Result<Vec<f64>, Error> {
        self.check_room()?;
        let (scale, expansion) = (self.scale_from_unit(), Expansion::new(self.c(), self.n())?);
        let mut coefficients = reserved(expansion.coefficients().len())?;
        let scaled = |&alpha: &f64| (scale * alpha).value();
        coefficients.extend(expansion.coefficients().iter().map(scaled));
        Ok(coefficients)
    }

    pub(crate) fn spectrum(&self) -> &Spectrum {
        &self.shared.spectrum
    }

    fn lazy(&self) -> &Lazy {
        &self.shared.lazy
    }

    pub(crate) fn interior(&self) -> &Interior {
        let march = || self.spectrum().interior(Handover::LATE);
        self.lazy().interior.get_or_init(march)
    }

    pub(crate) fn exterior(&self) -> &Exterior {
        let march = || Exterior::new(&self.spectrum().equation);
        self.lazy().exterior.get_or_init(march)
    }

    /// The roots inside, with psi' at unit norm.
    pub(crate) fn root_table(&self) -> &RootTable {
        let build = || slopes::table(self.interior(), self.unit_end_value());
        self.lazy().roots.get_or_init(build)
    }

    fn closed_end_value(&self) -> Option<Scaled> {
        let find = || self.spectrum().unit_end_value();
        *self.lazy().closed_end_value.get_or_init(find)
    }

    /// psi(1) at unit norm.
    pub(crate) fn unit_end_value(&self) -> Scaled {
        let march = || self.interior().unit_end_value();
        self.closed_end_value()
            .unwrap_or_else(|| *self.lazy().marched_end_value.get_or_init(march))
    }

    #[inline]
    pub(crate) fn end_value(&self) -> Scaled {
        self.end_value
            .unwrap_or_else(|| *self.lazy().unit_scale.get_or_init(|| self.unit_scale()))
    }

    /// What turns a value at unit norm into one in this normalisation.
    pub(crate) fn scale_from_unit(&self) -> Scaled {
        self.end_value
            .map_or(1.0.into(), |end| end / self.unit_scale())
    }
}

impl fmt::Debug for Prolate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Prolate")
            .field("c", &self.c())
            .field("n", &self.n())
            .field("chi", &self.chi())
            .field("normalization", &self.normalization)
            .finish_non_exhaustive()
    }
}
