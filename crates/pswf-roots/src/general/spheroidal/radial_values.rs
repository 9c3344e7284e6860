//! The radial functions as users call them.

use pswf_special::Error;
use pswf_special::internal::{Scaled, kept, out_of_range, unscaled};

use super::parameters::Parameters;
use super::{Angular, Spheroidal, fill_tuned};
use crate::general::inside::{alone, check_lengths};

use crate::general::radial::{Kind, Radial, stand_in};
use crate::prolate::normalization::Normalization;

impl Spheroidal {
    /// The radial function of the first kind at `x`, and its slope. They are NaN below x = 1 if
    /// prolate, and below x = 0 if oblate.
    ///
    /// # Errors
    ///
    /// c is 0, where there are no radial functions, or the system has no room for a table.
    pub fn radial_first(&self, x: f64) -> Result<(f64, f64), Error> {
        self.radial_at(Kind::First, x)
    }

    /// The same for the second kind. At the prolate x = 1 it is -infinity, and its slope infinity.
    ///
    /// # Errors
    ///
    /// As for the first kind, or this is a prolate m = 0 past [`MAX_C`](Self::MAX_C) or [`MAX_N`](Self::MAX_N).
    pub fn radial_second(&self, x: f64) -> Result<(f64, f64), Error> {
        self.radial_at(Kind::Second, x)
    }

    /// Sets `values[i]` and `slopes[i]` as [`radial_first`](Self::radial_first) gives them at `xs[i]`.
    ///
    /// # Errors
    ///
    /// As for [`radial_first`](Self::radial_first).
    ///
    /// # Panics
    ///
    /// If the slices differ in length.
    pub fn radial_first_many(
        &self,
        xs: &[f64],
        values: &mut [f64],
        slopes: &mut [f64],
    ) -> Result<(), Error> {
        self.fill_any(Some(Kind::First), xs, values, slopes)
    }

    /// Sets `values[i]` and `slopes[i]` as [`radial_second`](Self::radial_second) gives them at `xs[i]`.
    ///
    /// # Errors
    ///
    /// As for [`radial_second`](Self::radial_second).
    ///
    /// # Panics
    ///
    /// If the slices differ in length.
    pub fn radial_second_many(
        &self,
        xs: &[f64],
        values: &mut [f64],
        slopes: &mut [f64],
    ) -> Result<(), Error> {
        self.fill_any(Some(Kind::Second), xs, values, slopes)
    }

    /// The first kind as `(value, slope, exponent)`, where both are to be multiplied by `2^exponent`.
    /// The larger is from 1 to 2 in size. This keeps the digits of values beyond the range of doubles.
    ///
    /// ```
    /// let s = pswf_roots::Spheroidal::oblate(1.0, 0, 400)?;
    /// assert_eq!(s.radial_first(0.5)?, (0.0, 0.0));
    /// let (first, second) = (s.radial_first_scaled(0.5)?, s.radial_second_scaled(0.5)?);
    /// let wronskian = (first.0 * second.1 - first.1 * second.0) * ((first.2 + second.2) as f64).exp2();
    /// assert!((wronskian - 0.8).abs() < 1e-13);
    /// # Ok::<(), pswf_roots::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As for [`radial_first`](Self::radial_first).
    pub fn radial_first_scaled(&self, x: f64) -> Result<(f64, f64, i64), Error> {
        if let Angular::Tuned(psi) = &self.angular {
            let (value, slope) = self.radial_first(x)?;
            if value.abs().min(slope.abs()) >= f64::MIN_POSITIVE || !x.is_finite() || x < 1.0 {
                return Ok(with_one_exponent([value.into(), slope.into()]));
            } else if self.c() > Self::MAX_C || self.n() > Self::MAX_N {
                // Within those limits the march serves, which keeps more digits at a tiny c.
                let first = psi.normalized(Normalization::Radial)?;
                return Ok(with_one_exponent(first.scaled_at(x)));
            }
        }
        self.radial_scaled(Kind::First, x)
    }

    /// The same for the second kind.
    ///
    /// # Errors
    ///
    /// As for [`radial_second`](Self::radial_second).
    pub fn radial_second_scaled(&self, x: f64) -> Result<(f64, f64, i64), Error> {
        self.radial_scaled(Kind::Second, x)
    }

    fn radial_at(&self, kind: Kind, x: f64) -> Result<(f64, f64), Error> {
        alone(|value, slope| self.fill_any(Some(kind), &[x], value, slope))
    }

    /// Writes a radial `kind`, or for `None` the angular function, whose `slopes` may be empty.
    pub(super) fn fill_any(
        &self,
        kind: Option<Kind>,
        xs: &[f64],
        values: &mut [f64],
        slopes: &mut [f64],
    ) -> Result<(), Error> {
        let Some(kind) = kind else {
            return self.fill(xs, values, slopes);
        };
        check_lengths(xs, &[values, slopes]);
        match (&self.angular, kind) {
            (Angular::Tuned(psi), Kind::First) if self.c() > 0.0 => {
                let first = psi.normalized(Normalization::Radial)?;
                fill_tuned(&first, |x| x >= 1.0, xs, values, slopes)
            }
            _ => self.radial()?.fill(kind, xs, values, slopes),
        }
    }

    fn radial_scaled(&self, kind: Kind, x: f64) -> Result<(f64, f64, i64), Error> {
        Ok(with_one_exponent(self.radial()?.scaled(kind, x)?))
    }

    fn radial(&self) -> Result<&Radial, Error> {
        let build = || {
            let Parameters { c, m, n, oblate } = self.shared.parameters;
            if c == 0.0 {
                return Err(out_of_range("c", 0, "above 0 for a radial function"));
            }
            let chi = match (&self.angular, stand_in(c)) {
                (Angular::General(..), (_, 0)) => self.shared.chi,
                (_, (c, _)) => Parameters { c, m, n, oblate }.solve()?.0,
            };
            Ok(Box::new(Radial::new(c, m, n, oblate, chi)))
        };
        kept(&self.shared.radial, build).map(Box::as_ref)
    }
}

/// Two numbers as multiples of the larger one's power of 2.
pub(super) fn with_one_exponent([value, slope]: [Scaled; 2]) -> (f64, f64, i64) {
    let size = |x: Scaled| x.mantissa.is_normal().then_some(x.exponent);
    let exponent = size(value).max(size(slope)).unwrap_or(0);
    let share = |x: Scaled| unscaled(x.mantissa, x.exponent - exponent);
    (share(value), share(slope), exponent)
}
