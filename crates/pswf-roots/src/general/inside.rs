//! A function of the family on [-1, 1]: x^p (1 - x^2)^(m/2) u, where u has the argument x^2, or
//! 1 - x^2 for the oblate shape.

use pswf_special::internal::{Dd, Scaled, Wide, unscaled, wide};

use super::eigenfunction::{Eigenfunction, Halves};
use super::equation::State;

#[derive(Debug)]
pub(super) struct Inside {
    pub u: Eigenfunction,
    /// Whether the argument of u is 1 - x^2.
    pub mirrored: bool,
    pub p: usize,
    pub m: usize,
}

impl Inside {
    /// The scale of this `size` that makes the function positive just inside x = 1.
    pub fn signed(&self, size: Scaled) -> Scaled {
        let flipped = !self.mirrored && self.u.k % 2 == 1;
        size.abs() * if flipped { -1.0 } else { 1.0 }
    }

    /// The scale that makes the integral of u^2 times its weight equal to `energy`.
    pub fn scale_for(&self, energy: Scaled) -> Scaled {
        self.signed((energy / self.u.energy()).sqrt())
    }

    /// u at x = 0.
    pub fn centre(&self) -> Scaled {
        match self.mirrored {
            true => self.u.halves().end_value(),
            false => 1.0.into(),
        }
    }

    /// Writes the function times `scale` at each point, and its slope unless `slopes` is empty.
    pub fn fill(&self, scale: Scaled, xs: &[f64], values: &mut [f64], slopes: &mut [f64]) {
        let halves = self.u.halves();
        wide(
            #[inline(always)]
            || {
                for (i, (&x, value)) in xs.iter().zip(values).enumerate() {
                    let found = self.at(halves, x).times(scale);
                    *value = unscaled(found.value, found.exponent);
                    if let Some(slope) = slopes.get_mut(i) {
                        *slope = unscaled(found.slope, found.exponent);
                    }
                }
            },
        );
    }

    #[inline(always)]
    fn at(&self, halves: &Halves, x: f64) -> State {
        if !(-1.0..=1.0).contains(&x) {
            return State::new(f64::NAN, f64::NAN);
        }
        let y = Dd::product(x, x);
        let complement = -y + 1.0;
        let (arguments, rise) = match self.mirrored {
            true => ((complement, y), -2.0 * x),
            false => ((y, complement), 2.0 * x),
        };
        let mut state = halves.at(arguments.0, arguments.1);
        state.slope *= rise;
        if self.p > 0 {
            state.slope = self.p as f64 * state.value + x * state.slope;
            state.value *= x;
        }
        if self.p > 1 {
            state = state.times(Wide::from(x).powi(self.p - 1).rounded());
        }
        state.raised(self.m, complement, -x)
    }
}

/// The value and slope that `fill` writes for one point.
pub(super) fn alone(fill: impl FnOnce(&mut [f64], &mut [f64])) -> (f64, f64) {
    let (mut value, mut slope) = ([0.0], [0.0]);
    fill(&mut value, &mut slope);
    (value[0], slope[0])
}

/// Panics unless there is one result of each kind for each point.
#[track_caller]
pub(super) fn check_lengths(xs: &[f64], results: &[&[f64]]) {
    let fit = results.iter().all(|one| one.len() == xs.len());
    assert!(fit, "there must be one output for each point");
}
