//! A function of the family on [-1, 1]: x^p (1 - x^2)^(m/2) u, where u has the argument x^2, or
//! 1 - x^2 for the oblate shape.

use pswf_special::Error;
use pswf_special::internal::{Dd, Scaled, Wide, unscaled, wide};

use super::eigenfunction::{Eigenfunction, Halves};
use super::equation::{State, raising};

#[derive(Debug)]
pub(super) struct Inside {
    pub u: Eigenfunction,
    /// Whether the argument of u is 1 - x^2.
    pub mirrored: bool,
    pub p: usize,
    pub m: usize,
}

impl Inside {
    /// The scale of this `size` that makes the function positive just inside x = 1, if u has `k` roots.
    pub fn signed(&self, size: Scaled, k: usize) -> Scaled {
        let flipped = !self.mirrored && k % 2 == 1;
        size.abs() * if flipped { -1.0 } else { 1.0 }
    }

    /// u at x = 0.
    pub fn centre(&self, halves: &Halves) -> Scaled {
        match self.mirrored {
            true => halves.end_value,
            false => 1.0.into(),
        }
    }

    /// Writes the function times `scale` at each point, and its slope unless `slopes` is empty.
    pub fn fill(
        &self,
        halves: &Halves,
        scale: Scaled,
        xs: &[f64],
        values: &mut [f64],
        slopes: &mut [f64],
    ) {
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
        let (y, complement) = self.arguments(x);
        self.around(x)(halves.at(y, complement))
    }

    /// The argument of u at `x`, and 1 less it.
    #[inline(always)]
    pub fn arguments(&self, x: f64) -> (Dd, Dd) {
        let y = Dd::product(x, x);
        match self.mirrored {
            true => (-y + 1.0, y),
            false => (y, -y + 1.0),
        }
    }

    /// What turns u and its slope into the function and its slope at `x`.
    #[inline(always)]
    pub fn around(&self, x: f64) -> impl Fn(State) -> State {
        let (p, rise) = (self.p, if self.mirrored { -2.0 * x } else { 2.0 * x });
        let raise = raising(self.m, -Dd::product(x, x) + 1.0, -x);
        let power = match p > 1 {
            true => Some(Wide::from(x).powi(p - 1).rounded()),
            false => None,
        };
        move |mut state| {
            state.slope *= rise;
            if p > 0 {
                state.slope = p as f64 * state.value + x * state.slope;
                state.value *= x;
            }
            raise(power.map_or(state, |power| state.times(power)))
        }
    }
}

/// The value and slope that `fill` writes for one point.
pub(super) fn alone(
    fill: impl FnOnce(&mut [f64], &mut [f64]) -> Result<(), Error>,
) -> Result<(f64, f64), Error> {
    let (mut value, mut slope) = ([0.0], [0.0]);
    fill(&mut value, &mut slope).map(|()| (value[0], slope[0]))
}

/// For the calls that have no way to give an error, should the system have no room for a table.
#[track_caller]
pub(super) fn or_panic<T>(result: Result<T, Error>) -> T {
    result.unwrap_or_else(|error| panic!("{error}"))
}

/// Panics unless there is one result of each kind for each point.
#[track_caller]
pub(super) fn check_lengths(xs: &[f64], results: &[&[f64]]) {
    let fit = results.iter().all(|one| one.len() == xs.len());
    assert!(fit, "there must be one output for each point");
}
