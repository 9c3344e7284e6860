//! A real solution on its way along the axis, a stride at a time.
//!
//! The steps of a stride are laid out before psi is known on them, from how fast the equation lets it
//! turn or grow. A step that proves too long ends its stride, and is cut for the next.

use pswf_special::internal::{Dd, Kernel, dispatch, ldexp};

use super::equation::{Equation, EquationPoint, room_outside};
use super::stride::{Precision, STEPS, Stride};
use super::stride_roots::{Locate, Root, StrideRoots};
use super::taylor::{MOST_REACH, RETRY, State, TERMS, TaylorPolynomial, regular_length};

/// Near a turning point the last terms of a step feel q this many steps away, through its slope, and
/// through its curvature. With these, Airy's and Weber's equations have the tail of a sine.
const FELT_SLOPE: f64 = 5.5;
const FELT_CURVATURE: f64 = 24.0;

/// A plain march turns compensated after this many strides, by when its error may be 1e-14. Only for a
/// tiny c does it go on much longer: for thousands of steps outside, all of them rounded alike.
const MOST_PLAIN_STRIDES: usize = 16;

/// One Taylor step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Step {
    pub start: Dd,
    /// The signed length.
    pub h: f64,
    pub polynomial: TaylorPolynomial<f64>,
}

pub(crate) struct Walker {
    pub equation: Equation,
    /// -1 inwards, +1 outwards.
    pub heading: f64,
    pub t: Dd,
    pub state: State<f64>,
    /// Whether it is at the end of the way: t = 0, or the largest double.
    pub ended: bool,
    /// What rounding took from the value and from the rise.
    errors: [f64; 2],
    /// The last stride, with its number, the exponent of its terms and the steps of it that hold a root.
    stride: Stride,
    strides: usize,
    exponent: i64,
    crossed: [bool; STEPS],
    /// Those roots, once one has been asked for.
    roots: Option<StrideRoots>,
}

impl Walker {
    /// At t = 1, with psi = 1.
    #[inline(always)]
    pub fn new(equation: &Equation, heading: f64, precision: Precision) -> Self {
        Self {
            equation: *equation,
            heading,
            t: Dd::from(1.0),
            state: State::new(1.0, 0.0, 1.0, 0),
            ended: false,
            errors: [0.0; 2],
            stride: Stride::new(precision),
            strides: 0,
            exponent: 0,
            crossed: [false; STEPS],
            roots: None,
        }
    }

    /// Goes on from a state that was found another way.
    pub fn restart(&mut self, state: State<f64>) {
        (self.state, self.errors) = (state, [0.0; 2]);
    }

    /// The distance from `t` to the end of the way.
    #[inline(always)]
    pub fn room(&self, t: Dd) -> f64 {
        if self.heading < 0.0 {
            t.hi
        } else {
            room_outside(t.hi)
        }
    }

    /// Takes a stride, and returns how many steps it has.
    pub fn advance(&mut self) -> usize {
        self.strides += 1;
        if self.strides > MOST_PLAIN_STRIDES {
            self.stride.precision = Precision::Compensated;
        }
        dispatch(self)
    }

    /// Step `i` of that stride.
    #[inline(always)]
    pub fn step(&self, i: usize) -> Step {
        let (Stride { psi, errors, .. }, h) = (&self.stride, self.stride.h[i]);
        let mut coefficients = [0.0; TERMS];
        for k in 0..TERMS {
            coefficients[k] = psi[k][i] + errors[k][i];
        }
        Step {
            start: self.stride.starts.get(i),
            h,
            polynomial: TaylorPolynomial {
                coefficients,
                length: h.abs(),
                exponent: self.exponent,
            },
        }
    }

    /// Whether that step holds a root.
    pub fn crosses(&self, i: usize) -> bool {
        self.crossed[i]
    }

    /// The root in a step that holds one.
    #[inline(always)]
    pub fn root(&mut self, i: usize) -> Root {
        let locate = || dispatch(Locate(&self.stride, &self.crossed));
        let roots = self.roots.get_or_insert_with(locate);
        roots.get(i, self.stride.h[i].abs(), self.exponent)
    }

    /// Lays out the next steps. Returns how many, and whether the last reaches the end of the way.
    #[inline(always)]
    fn lay_out(&mut self) -> (usize, bool) {
        let (mut t, mut point) = (self.t, self.equation.at(self.t));
        let (mut usual, mut most, mut len, mut ends) =
            (self.state.length, self.state.advice, 0, false);
        let (mut start, mut h) = (t, 0.0);
        for i in 0..STEPS {
            if !ends {
                let (natural, left) = (self.natural_length(&point, usual).min(most), self.room(t));
                (start, h, ends) = (t, self.heading * natural.min(left), natural >= left);
                usual = if point.u == 0.0 {
                    natural
                } else {
                    0.5 * usual + 0.5 * natural
                };
                (t, point, most, len) = (t + h, point.shift(h), f64::INFINITY, len + 1);
            }
            self.stride.starts.set(i, start);
            self.stride.h[i] = h;
        }
        (len, ends)
    }

    /// A length that the terms should resolve, given the `usual` one of the last few steps.
    #[inline(always)]
    fn natural_length(
        &self,
        &EquationPoint { c, t, u, v, q }: &EquationPoint<f64>,
        usual: f64,
    ) -> f64 {
        let (u, delta) = (u.abs(), self.equation.delta.hi.abs());
        if u == 0.0 {
            return regular_length(c, delta);
        }
        // q / p is c^2 + delta / p, and only where those two cancel does it change fast for its size.
        let change = FELT_SLOPE * 2.0 * (t / v) + FELT_CURVATURE * (usual / v);
        let felt = q.abs() + delta.min((c * u) * (c * v)) * change * (usual / u);
        u * MOST_REACH.min(self.stride.precision.phase_and_tail().0 / (felt * (u / v)).sqrt())
    }
}

impl Kernel for &mut Walker {
    type Output = usize;

    #[inline(always)]
    fn run<const FMA: bool>(self) -> usize {
        let old = self.state;
        let [value_error, rise_error] = self.errors;
        let first = [
            Dd::new(old.value, value_error),
            Dd::new(old.rise, rise_error),
        ];
        // The tail falls like length^24, so this loop ends.
        let (len, [value, rise]) = loop {
            let (planned, ends) = self.lay_out();
            let (len, last) =
                self.stride
                    .solve::<FMA>(&self.equation, planned, first, self.heading * old.length);
            self.ended = ends && len == planned;
            self.state.advice = if len < planned {
                RETRY * self.stride.h[len].abs()
            } else {
                f64::INFINITY
            };
            if len > 0 {
                break (len, last);
            }
        };
        let (h, advice) = (self.stride.h[len - 1], self.state.advice);
        self.t = self.stride.starts.get(len - 1) + h;
        self.state = State {
            advice,
            ..State::new(value.hi, rise.hi, h.abs(), old.exponent)
        };
        self.errors =
            [value.lo, rise.lo].map(|error| ldexp(error, old.exponent - self.state.exponent));
        self.exponent = old.exponent;

        let mut before = old.value;
        for (i, &after) in self.stride.last_values.0.iter().enumerate() {
            (self.crossed[i], before) = (i < len && (before < 0.0) != (after < 0.0), after);
        }
        self.roots = None;
        len
    }
}
