//! The Fourier transform of psi_n cut off at -1 and 1. It is lambda psi(w / c), by equation (37) of
//! the paper (Section 2.1), with the exponents of both factors kept apart.

use std::f64::consts::TAU;

use pswf_eigen::internal::times_i_to_the;
use pswf_special::Complex64;
use pswf_special::internal::{Dd, Scaled};

use super::Prolate;
use crate::solution::exterior::far_field;

/// 2^-30. Where c and w are both below it, the transform is homogeneous in them, of degree n, to
/// the last digit.
const SMALL_W: f64 = 1.0 / (1 << 30) as f64;
/// A c that changes no digit of the transform from [`SMALL_W`] on. It stands in for any below it.
const LEAST_C: f64 = SMALL_W * SMALL_W;

impl Prolate {
    /// The integral of exp(i `w` x) psi(x) over [-1, 1], for any real `w`. It is real for even n and
    /// imaginary for odd n. NaN gives NaN.
    ///
    /// At unit norm it is right to 1e-13. Small values keep the relative accuracy of psi's own.
    ///
    /// ```
    /// use pswf_roots::Prolate;
    ///
    /// let psi = Prolate::new(10.0, 0)?;
    /// assert!((psi.transform(4.0) - psi.lambda() * psi.eval(0.4)).norm() < 1e-14);
    /// // At c = 0, psi_0 is the constant 1 / sqrt(2).
    /// let sinc = Prolate::new(0.0, 0)?.transform(3.0);
    /// assert!((sinc.re - 2_f64.sqrt() * 3_f64.sin() / 3.0).abs() < 1e-14);
    /// # Ok::<(), pswf_roots::Error>(())
    /// ```
    pub fn transform(&self, w: f64) -> Complex64 {
        if w.is_nan() {
            return Complex64::new(w, w);
        }
        let size = (self.transform_over_phase(w.abs()) * self.end_value()).value();
        let flipped = w < 0.0 && self.n() % 2 == 1;
        times_i_to_the(self.n(), if flipped { -size } else { size })
    }

    /// The transform of the solution with psi(1) = 1, over i^n, for `w` >= 0.
    fn transform_over_phase(&self, w: f64) -> Scaled {
        let (c, n, equation) = (self.c(), self.n(), &self.spectrum().equation);
        if w.is_infinite() {
            0.0.into()
        } else if c < LEAST_C {
            let build = || Self::new(LEAST_C, n).ok();
            let stand_in = self.lazy().stand_in.get_or_init(build);
            let shrink = (c / LEAST_C).max(w / SMALL_W).min(1.0);
            let w = if w == 0.0 { w } else { w / shrink };
            let value = stand_in.as_ref().map(|psi| psi.transform_over_phase(w));
            value.unwrap_or(f64::NAN.into()) * Scaled::from(shrink).powi(n as u64)
        } else if w / c < far_field(equation) {
            self.spectrum().lambda_abs() * self.value_between_doubles(Dd::from(w) / c.into())
        } else {
            // The far field of psi, in terms of w, since w / c may overflow.
            let turn = Complex64::cis(w) * Complex64::cis(0.5 * equation.delta.hi / w);
            Scaled::from((turn * times_i_to_the(n, 2.0).conj()).im) / w
        }
    }

    /// The solution with psi(1) = 1, at `x` >= 0. Rounding x would shift its phase by up to 1e-16 w.
    fn value_between_doubles(&self, x: Dd) -> Scaled {
        let equation = &self.spectrum().equation;
        // The steps lead away from t = 1, as the march does, so that psi does not decay along them.
        let (heading, start) = match (x < Dd::from(1.0), x.lo) {
            (true, lo) => (-1.0, if lo > 0.0 { x.hi.next_up() } else { x.hi }),
            (false, lo) => (1.0, if lo < 0.0 { x.hi.next_down() } else { x.hi }),
        };
        let (mut state, mut left) = (self.state(start), (x + -start).hi.abs());
        state.rise *= heading;
        let mut point = equation.at(start.into());
        if start > 2.0 && point.oscillates() {
            // Far out, whole waves fit between two doubles.
            left %= TAU * (point.u * point.v / point.q).sqrt();
        }
        let mut t = Dd::from(start);
        while left > 0.0 {
            let length = state.step(&point, heading, left).length;
            (t, left) = (t + heading * length, left - length);
            point = equation.at(t);
        }
        Scaled::new(state.value, state.exponent)
    }
}
