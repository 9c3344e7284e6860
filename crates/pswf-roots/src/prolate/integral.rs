//! The integral of psi_n between two points of [-1, 1].

use pswf_special::internal::Scaled;

use super::Prolate;
use crate::antiderivative::Antiderivative;
use crate::solution::moments::step_integral;

/// No Taylor step spans more radians or e-folds than this, so a longer span is not tried as one.
const MOST_SHORT_PHASE: f64 = 2.0;

impl Prolate {
    /// The integral of psi from `a` to `b`, both in [-1, 1] and in either order. A point outside
    /// [-1, 1], or NaN, gives NaN.
    ///
    /// At unit norm it is right to 1e-14. Between two points of an exponentially small tail it is
    /// right to 1e-12 relative, so ask for `integral(x, 1.0)` rather than subtract from the whole.
    /// The cost does not grow with c or n.
    ///
    /// ```
    /// let psi = pswf_roots::Prolate::new(40.0, 0)?;
    /// assert!((psi.integral(-1.0, 1.0) - 0.7468723611403286).abs() < 1e-14);
    /// assert!((psi.integral(0.9, 1.0) / 6.29563600328484e-12 - 1.0).abs() < 1e-12);
    /// # Ok::<(), pswf_roots::Error>(())
    /// ```
    pub fn integral(&self, a: f64, b: f64) -> f64 {
        if !(a.abs() <= 1.0 && b.abs() <= 1.0) {
            return f64::NAN;
        }
        let (near, far) = (a.abs().min(b.abs()), a.abs().max(b.abs()));
        // Whether the integral is that from `near` to `far`, or its negative.
        let (folded, forwards) = if self.n() % 2 == 1 {
            (self.between(near, far), a.abs() <= b.abs())
        } else if (a < 0.0) == (b < 0.0) {
            (self.between(near, far), a <= b)
        } else {
            (self.between(0.0, near) + self.between(0.0, far), a <= b)
        };
        (folded * self.end_value()).value() * if forwards { 1.0 } else { -1.0 }
    }

    /// The integral of the solution with psi(1) = 1, for 0 <= `low` <= `high` <= 1.
    fn between(&self, low: f64, high: f64) -> Scaled {
        let span = high - low;
        if span == 0.0 {
            return 0.0.into();
        }
        // Over a short span two values of the antiderivative would cancel.
        let point = self.spectrum().equation.at(high.into());
        if span * span * point.q.abs() <= MOST_SHORT_PHASE.powi(2) * (1.0 - low) * (1.0 + low) {
            let mut state = self.state(high);
            state.rise = -state.rise;
            let step = state.step(&point, -1.0, span);
            if step.length == span {
                return step_integral(&step, span);
            }
        }
        let march = &self.inside().table;
        let build = || Antiderivative::new(&march.stretches, &march.waves);
        let table = self.lazy().antiderivative.get_or_init(build);
        let from = |x: f64| table.at(x.into(), || self.state(x));
        from(low) + from(high) * -1.0
    }
}
