//! Taylor steps along (1 - x^2) y'' - 2x y' + (chi - c^2 x^2) y = 0, real or complex.
//!
//! The terms a_k = y^(k)(x) h^k / k! of a step from x to x + h obey
//!
//! ```text
//! (1 - x^2)(k + 1)(k + 2) a_{k+2} = 2xh (k + 1)^2 a_{k+1} + h^2 (k (k + 1) + c^2 x^2 - chi) a_k
//!                                   + 2 c^2 x h^3 a_{k-1} + c^2 h^4 a_{k-2}.
//! ```
//!
//! This is equation (73) of the paper, with its misprint put right: the term in a_{k-1} has a 2.
//! At x = 1 the left side vanishes, and the rest gives the solution that is regular there.
//! A march keeps relative accuracy wherever the solution grows or oscillates along it.

use rug::Float;

use crate::scalar::{NO_EXPONENT, STEERING_BITS, Scalar};

/// A step covers at most this part of the distance to +-1. psi is entire, but round-off brings in
/// the other solution, whose terms fall only by this factor.
pub const REACH: f64 = 1.0 / 3.0;

/// A step spans at most this many e-folds or radians. Longer steps take fewer terms per e-fold,
/// about four at this length, but their terms cancel by more bits.
const MAX_SPAN: u32 = 32;

/// A solution's value and slope at a point.
#[derive(Clone, Debug)]
pub struct SolutionPoint<T = Float> {
    pub x: T,
    pub value: T,
    pub slope: T,
}

/// The differential equation.
pub struct Ode<T = Float> {
    pub c2: T,
    /// chi - c^2.
    pub delta: T,
    one: T,
    bits: u32,
}

impl<T: Scalar> Ode<T> {
    pub fn new(c: &Float, chi: &Float) -> Self {
        let (bits, c2) = (c.prec(), c.clone().square());
        let delta = T::from(chi.clone() - &c2);
        Self {
            c2: T::from(c2),
            delta,
            one: T::from(Float::with_val(bits, 1)),
            bits,
        }
    }

    /// 1 - x^2, without cancellation.
    pub fn p(&self, x: &T) -> T {
        self.one.clone().minus(x).times(&self.one.clone().plus(x))
    }

    /// The regular solution with the given value at 1, where the equation fixes its slope.
    pub fn at_one(&self, value: T) -> SolutionPoint<T> {
        let mut slope = value.clone().times(&self.delta);
        slope /= 2;
        SolutionPoint {
            x: self.one.clone(),
            value,
            slope,
        }
    }

    /// How far a step from 1 may go: about a radian, which is short of the nearest root.
    pub fn reach_from_one(&self) -> Float {
        let rate = self.c2.modulus().sqrt().max(&(self.delta.modulus() * 2u32));
        rate.recip().min(&Float::with_val(STEERING_BITS, REACH))
    }

    /// Moves `point` to `to` in as many steps as it takes. The real parts must not be negative, and
    /// the straight path must not run into 1.
    pub fn march(&self, mut point: SolutionPoint<T>, to: &T) -> SolutionPoint<T> {
        while !self.step_towards(&mut point, to) {}
        point
    }

    /// Takes the longest safe step towards `to`, and tells whether it has arrived.
    pub fn step_towards(&self, point: &mut SolutionPoint<T>, to: &T) -> bool {
        let way = to.clone().minus(&point.x);
        let distance = way.modulus();
        if distance.is_zero() {
            return true;
        }
        let along = |length: &Float| {
            let part = T::from(Float::with_val(STEERING_BITS, length / &distance));
            way.clone().times(&part).plus(&point.x)
        };
        let from_one = self.one.clone().minus(&point.x).modulus();
        let length = if from_one.is_zero() {
            self.reach_from_one()
        } else {
            // The rate vanishes at a turning point, so look at the far end as well.
            let near = (from_one * REACH)
                .min(&distance)
                .min(&self.longest_span(&point.x));
            self.longest_span(&along(&near)).min(&near)
        };
        let arrives = length >= distance;
        let next = if arrives { to.clone() } else { along(&length) };
        self.step(point, next, |_, _| {});
        arrives
    }

    /// `MAX_SPAN` over the local rate of growth or oscillation, sqrt |c^2 + delta / (1 - x^2)|.
    fn longest_span(&self, x: &T) -> Float {
        let squared_rate = self.delta.clone().over(&self.p(x)).plus(&self.c2);
        squared_rate.modulus().recip_sqrt() * MAX_SPAN
    }

    /// Moves `point` to `to` in one step, and shows each term a_k to `each`.
    pub fn step(&self, point: &mut SolutionPoint<T>, to: T, mut each: impl FnMut(i64, &T)) {
        let h = to.clone().minus(&point.x);
        if h.modulus().is_zero() {
            return;
        }
        let mut terms = TermRecurrence::new(self, point, &h);
        each(0, &point.value);
        // The slope is the sum of k a_k / h, so it is the terms from a_1 on that set the scale.
        let mut scaled = point.slope.clone().times(&h);
        let mut slope = scaled.clone();
        each(1, &scaled);
        point.value += &scaled;
        let (mut largest, mut previous) = (scaled.size(), scaled.size());
        for k in 2.. {
            let term = terms.next(k);
            each(k, term);
            point.value += term;
            scaled.assign(term);
            scaled *= k;
            slope += &scaled;
            // Two small terms in a row, since at x = 0 every other one vanishes.
            let size = scaled.size();
            largest = largest.max(size);
            let negligible = (largest - i64::from(self.bits)).max(NO_EXPONENT);
            if size.max(previous) <= negligible {
                break;
            }
            previous = size;
        }
        point.slope = slope.over(&h);
        point.x = to;
    }
}

/// The recurrence for the terms of one step.
struct TermRecurrence<T> {
    /// The last four terms, the newest first.
    window: [T; 4],
    /// 2xh, h^2, h^2 (c^2 x^2 - chi), 2 c^2 x h^3 and c^2 h^4, all over the leading factor.
    factors: [T; 5],
    from_one: bool,
    sum: T,
    scratch: T,
}

impl<T: Scalar> TermRecurrence<T> {
    fn new(ode: &Ode<T>, point: &SolutionPoint<T>, h: &T) -> Self {
        let zero = T::from(Float::new(ode.bits));
        let p = ode.p(&point.x);
        let from_one = p.modulus().is_zero();
        let two_xh = point.x.clone().plus(&point.x).times(h);
        let h2 = h.clone().times(h);
        let potential = zero
            .clone()
            .minus(&ode.c2.clone().times(&p))
            .minus(&ode.delta);
        let leading = if from_one {
            zero.clone().minus(&two_xh)
        } else {
            p
        };
        let inverse = ode.one.clone().over(&leading);
        let c2h2 = ode.c2.clone().times(&h2);
        let [first, second] = [two_xh, h2].map(|f| f.times(&inverse));
        let factors = [
            first.clone(),
            second.clone(),
            potential.times(&second),
            first.times(&c2h2),
            second.times(&c2h2),
        ];
        let a1 = point.slope.clone().times(h);
        let window = [a1, point.value.clone(), zero.clone(), zero.clone()];
        Self {
            window,
            factors,
            from_one,
            sum: zero.clone(),
            scratch: zero,
        }
    }

    /// a_m, for m = 2, 3, ... in turn.
    fn next(&mut self, m: i64) -> &T {
        let (window, factors) = (&mut self.window, &self.factors);
        let (sum, scratch) = (&mut self.sum, &mut self.scratch);
        let back = if self.from_one { 1 } else { 2 };
        let (k, older) = (m - back as i64, &window[back - 1..]);
        sum.assign(&factors[1]);
        *sum *= k * (k + 1);
        *sum += &factors[2];
        *sum *= &older[0];
        for (factor, term) in factors[3..].iter().zip(&older[1..]) {
            scratch.assign(factor);
            *scratch *= term;
            *sum += &*scratch;
        }
        if self.from_one {
            *sum /= m * m;
        } else {
            scratch.assign(&factors[0]);
            *scratch *= &window[0];
            *scratch *= (k + 1) * (k + 1);
            *sum += &*scratch;
            *sum /= m * (m - 1);
        }
        window.rotate_right(1);
        std::mem::swap(&mut window[0], sum);
        &window[0]
    }
}
