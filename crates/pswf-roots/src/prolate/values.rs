//! Values of psi_n and of its derivative, at real and complex points.

use pswf_special::Complex64;
use pswf_special::internal::{Field, Scaled, ldexp};

use super::Prolate;
use crate::eval::{Outputs, Scaling, complex, far, reflect, table_values};
use crate::ode::taylor::State;
use crate::solution::exterior::far_field;

/// Fewer points than this are faster one by one.
const LEAST_BATCH: usize = 5;

impl Prolate {
    /// psi(x), for any real `x`.
    ///
    /// NaN gives NaN. A value beyond the range of doubles is an infinity or a zero of its sign.
    pub fn eval(&self, x: f64) -> f64 {
        self.at::<false>(x).0
    }

    /// psi(x), as [`eval`](Self::eval) gives it, and psi'(x).
    pub fn eval_with_derivative(&self, x: f64) -> (f64, f64) {
        self.at::<true>(x)
    }

    /// Sets `out[i]` to psi(`xs[i]`). It gives the same values as [`eval`](Self::eval), several
    /// times faster. The points may be in any order.
    ///
    /// # Panics
    ///
    /// If the slices differ in length.
    #[inline]
    pub fn eval_many(&self, xs: &[f64], out: &mut [f64]) {
        assert_eq!(
            xs.len(),
            out.len(),
            "eval_many needs one output for each point"
        );
        if xs.len() >= LEAST_BATCH {
            return self.batch_of_values(xs, out);
        }
        // Inlined, this is the caller's own loop.
        for (y, &x) in out.iter_mut().zip(xs) {
            *y = self.eval(x);
        }
    }

    /// Not generic, so that the kernels are compiled here and not again in each caller.
    #[inline(never)]
    fn batch_of_values(&self, xs: &[f64], out: &mut [f64]) {
        self.at_each::<false>(xs, out, &mut []);
    }

    /// Sets `values[i]` and `slopes[i]` to psi and psi' at `xs[i]`, as
    /// [`eval_with_derivative`](Self::eval_with_derivative) gives them.
    ///
    /// # Panics
    ///
    /// If the slices differ in length.
    pub fn eval_many_with_derivative(&self, xs: &[f64], values: &mut [f64], slopes: &mut [f64]) {
        assert!(
            xs.len() == values.len() && xs.len() == slopes.len(),
            "eval_many_with_derivative needs one value and one slope for each point"
        );
        self.at_each::<true>(xs, values, slopes);
    }

    /// psi(z), for any complex `z`. It costs some microseconds.
    ///
    /// Away from the roots, its relative error is at most 1e-12 + 1e-15 (50 + n + sqrt(c) + c |z|).
    /// On the imaginary axis the value is exactly real for even n, and imaginary for odd n.
    ///
    /// A part of the value that is beyond the range of doubles is an infinity or a zero of its
    /// sign. Off the real axis, an infinite `z` has no limit and gives NaN.
    pub fn eval_complex(&self, z: Complex64) -> Complex64 {
        if z.im == 0.0 && !z.is_nan() {
            return self.eval(z.re).into();
        }
        if !z.is_finite() {
            return Complex64::new(f64::NAN, f64::NAN);
        }
        let equation = &self.spectrum().equation;
        let folded = Complex64::new(z.re.abs(), z.im.abs());
        let (mantissa, exponent) = if folded.size() >= far_field(equation) {
            let state = far::state(self.spectrum(), folded);
            (state.value, state.exponent)
        } else {
            complex::climb(equation, folded.re, self.state(folded.re), folded.im)
        };
        let part = |x: f64| (self.end_value() * Scaled::new(x, exponent)).value();
        // On the imaginary axis psi is real for even n and imaginary for odd n.
        let signed = |x: f64, parity: usize| match z.re == 0.0 && parity % 2 == 1 {
            true => 0.0,
            false => reflect(z.re, part(x), parity),
        };
        let im = signed(mantissa.im, self.n() ^ 1) * z.im.signum();
        Complex64::new(signed(mantissa.re, self.n()), im)
    }

    pub(super) fn scaling(&self) -> Scaling {
        let (n, scale) = (self.n(), self.end_value());
        Scaling { n, scale }
    }

    /// psi(x), and psi'(x) if `SLOPE`.
    #[inline]
    fn at<const SLOPE: bool>(&self, x: f64) -> (f64, f64) {
        let (size, scaling) = (x.abs(), self.scaling());
        if size <= 1.0 {
            match self.series() {
                Some(series) => series.at::<SLOPE>(x, scaling.scale.value()),
                None => self.inside().table.at::<SLOPE>(scaling, x),
            }
        } else if let Some(table) = self.built_outside(size) {
            table.at::<SLOPE>(scaling, x)
        } else if size < self.far_field() {
            self.outside(size).at::<SLOPE>(scaling, x)
        } else {
            let (value, slope) = self.far_value(size);
            let n = scaling.n;
            (reflect(x, value, n), reflect(x, slope, n ^ 1))
        }
    }

    /// The same at each point: first those inside, then those that a table outside covers, then the rest.
    fn at_each<const SLOPE: bool>(&self, xs: &[f64], values: &mut [f64], slopes: &mut [f64]) {
        let (mut out, mut covered) = (Outputs { values, slopes }, -1.0);
        if xs.len() >= LEAST_BATCH {
            let scaling = self.scaling();
            let strays = !xs.iter().any(|x| x.abs() <= 1.0)
                || match self.series() {
                    Some(series) => series.values::<SLOPE>(xs, &mut out, scaling.scale.value()),
                    None => table_values::<SLOPE>(&self.inside().table, scaling, xs, &mut out),
                };
            if !strays {
                return;
            }
            let far = self.far_field();
            // The bits of sizes order as the sizes do, and their maximum vectorises.
            let near = xs
                .iter()
                .map(|x| if x.abs() < far { x.abs().to_bits() } else { 0 });
            covered = f64::from_bits(near.fold(1_f64.to_bits(), u64::max));
            if covered > 1.0 {
                table_values::<SLOPE>(self.outside(covered), scaling, xs, &mut out);
            }
        }
        for (i, &x) in xs.iter().enumerate() {
            if x.abs() > covered || x.is_nan() {
                let (value, slope) = self.at::<SLOPE>(x);
                out.values[i] = value;
                if SLOPE {
                    out.slopes[i] = slope;
                }
            }
        }
    }

    /// psi and psi' at an x in the far field, or NaN.
    fn far_value(&self, x: f64) -> (f64, f64) {
        if x.is_nan() {
            return (x, x);
        }
        let scale = self.end_value();
        if x.is_infinite() {
            let (constant, unbounded) = (scale.value(), f64::INFINITY.copysign(scale.mantissa));
            return match (self.c() > 0.0, self.n()) {
                (true, _) => (0.0, 0.0),
                (false, 0) => (constant, 0.0),
                (false, 1) => (unbounded, constant),
                (false, _) => (unbounded, unbounded),
            };
        }
        let state = self.state(x);
        let exponent = state.exponent + scale.exponent;
        let slope = scale * Scaled::new(state.rise, state.exponent) / state.length;
        (ldexp(state.value * scale.mantissa, exponent), slope.value())
    }

    /// psi and psi' at a finite x >= 0, each with an exponent of its own.
    pub(crate) fn scaled_at(&self, x: f64) -> [Scaled; 2] {
        let state = self.state(x);
        let part = |size: f64| self.end_value() * Scaled::new(size, state.exponent);
        [part(state.value), part(state.rise) / state.length]
    }

    /// The solution with psi(1) = 1, at a finite x >= 0.
    pub(super) fn state(&self, x: f64) -> State<f64> {
        if x <= 1.0 {
            self.inside().table.state(x)
        } else if x < self.far_field() {
            self.outside(x).state(x)
        } else {
            let far = far::state(self.spectrum(), x.into());
            State::new(far.value.re, far.rise.re, far.length, far.exponent)
        }
    }
}
