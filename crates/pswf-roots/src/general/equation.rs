//! The equations that are marched: P u'' + Q u' + T u = 0, with P and T quadratic in z, and Q linear.
//!
//! A singular point that a march starts from is put at z = 0, where doubles are densest.

use pswf_special::internal::{Dd, Lanes, Scaled, binary_exponent, half_power, unscaled};

/// The three polynomials, lowest power first. The rounding of a constant would err the same way at
/// every step, so those that are not small whole numbers are double-doubles.
#[derive(Clone, Copy, Debug)]
pub(super) struct Equation {
    pub p: [f64; 3],
    pub q: [Dd; 2],
    pub t: [Dd; 3],
}

/// The same polynomials about one point, divided by P there, or by P' where P = 0.
#[derive(Clone, Copy, Debug)]
pub(super) struct Local {
    pub p: [f64; 3],
    pub q: [f64; 2],
    pub t: [f64; 3],
}

impl Equation {
    /// P, Q and T at `z`.
    #[inline(always)]
    pub fn values(&self, z: f64) -> [Dd; 3] {
        let Self { p, q, t } = self;
        [
            Dd::sum(p[2] * z, p[1]) * z + p[0],
            (q[1] * z).plus(q[0]),
            ((t[2] * z).plus(t[1]) * z).plus(t[0]),
        ]
    }

    #[inline(always)]
    pub fn about(&self, z: f64) -> Local {
        self.about_each(z, &[]).0
    }

    /// The same, and the constant of T in each equation whose T is greater by one of `offsets`.
    #[inline(always)]
    pub fn about_each<const N: usize>(&self, z: f64, offsets: &[Dd; N]) -> (Local, Lanes<N>) {
        let (Self { p, q, t }, [p0, q0, t0]) = (self, self.values(z));
        let (p1, singular) = (Dd::sum(p[1], 2.0 * p[2] * z), p0.hi == 0.0);
        let divisor = if singular { p1 } else { p0 };
        let over = 1.0 / divisor.hi;
        // A small whole number times `over` is often a tie, which a faint term then breaks one way.
        let share = |x: Dd| {
            let first = x.hi * over;
            let rest = (-first).mul_add(divisor.hi, x.hi) + (x.lo - first * divisor.lo);
            first + rest * over
        };
        let mut constants = Lanes::default();
        for i in 0..N {
            constants[i] = share(t0.plus(offsets[i]));
        }
        let local = Local {
            p: [if singular { 0.0 } else { 1.0 }, share(p1), p[2] * over],
            q: [share(q0), share(q[1])],
            t: [share(t0), share(t[1] + 2.0 * t[2].hi * z), t[2].hi * over],
        };
        (local, constants)
    }
}

impl Local {
    #[inline(always)]
    pub fn is_singular(&self) -> bool {
        self.p[0] == 0.0
    }

    /// The same for a variable that counts in lengths of `unit`.
    #[inline(always)]
    pub fn in_units(&self, unit: f64) -> Self {
        let Self { p, q, t } = self;
        let first = if self.is_singular() { 1.0 } else { unit };
        let (second, third) = (first * unit, first * unit * unit);
        Self {
            p: [p[0], p[1] * first, p[2] * second],
            q: [q[0] * first, q[1] * second],
            t: [t[0] * second, t[1] * third, t[2] * third * unit],
        }
    }
}

/// A solution's value and slope at one point, both to be multiplied by `2^exponent`.
#[derive(Clone, Copy, Debug)]
pub(super) struct State {
    pub value: f64,
    pub slope: f64,
    pub exponent: i64,
}

impl State {
    pub fn new(value: f64, slope: f64) -> Self {
        Self {
            value,
            slope,
            exponent: 0,
        }
    }

    /// The same solution, with the power of 2 in `size` moved into its exponent.
    #[inline(always)]
    pub fn rescaled(self, size: f64) -> Self {
        let exponent = binary_exponent(size);
        let mantissa = unscaled(1.0, -exponent);
        self.times(Scaled { mantissa, exponent })
    }

    /// The solution times a constant.
    #[inline(always)]
    pub fn times(self, factor: Scaled) -> Self {
        Self {
            value: self.value * factor.mantissa,
            slope: self.slope * factor.mantissa,
            exponent: self.exponent + factor.exponent,
        }
    }
}

/// What multiplies a solution by `base^(m/2)`, where `base` >= 0 is a function whose slope is `2 rise`.
#[inline(always)]
pub(super) fn raising(m: usize, base: Dd, rise: f64) -> impl Fn(State) -> State {
    let inner = match m > 0 && base.hi > 0.0 {
        true => Some((m as f64 * rise / base.hi, half_power(base, m))),
        false => None,
    };
    move |state| {
        let State { value, slope, .. } = state;
        // At an end the value is the limit from inside, down to the sign of its 0.
        let zero = 0_f64.copysign(value);
        let slope = match (m, inner) {
            (_, Some((rate, power))) => {
                let slope = slope + rate * value;
                return State { slope, ..state }.times(power);
            }
            (0, _) => return state,
            (1, _) => f64::INFINITY.copysign(rise * value),
            (2, _) => 2.0 * rise * value,
            _ => zero * rise,
        };
        State {
            value: zero,
            slope,
            ..state
        }
    }
}
