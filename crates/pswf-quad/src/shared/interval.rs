//! The interval of a rule, and whether doubles can hold the rule's nodes on it.

use std::fmt;

use pswf_roots::internal::Affine;
use pswf_roots::{Error, Prolate};
use pswf_special::internal::{out_of_range, show, wide};

/// Neighbours stay distinct if they are more than one double apart before rounding. The rest is a
/// margin for their own errors.
const LEAST_GAP_IN_DOUBLES: f64 = 2.0;

/// A finite interval [a, b] with a < b.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Interval {
    pub a: f64,
    pub b: f64,
}

impl Interval {
    pub const STANDARD: Self = Self { a: -1.0, b: 1.0 };

    pub fn new(a: f64, b: f64) -> Result<Self, Error> {
        let interval = Self { a, b };
        if a < b && (b - a).is_finite() {
            Ok(interval)
        } else {
            Err(interval.refuse("[a, b] with a < b and a finite length"))
        }
    }

    fn refuse(self, valid: impl fmt::Display) -> Error {
        out_of_range("interval", self, valid)
    }

    pub fn half_length(self) -> f64 {
        0.5 * (self.b - self.a)
    }

    /// The map from [-1, 1].
    pub fn map(self) -> Affine {
        Affine {
            centre: self.a.midpoint(self.b),
            scale: self.half_length(),
        }
    }

    /// The image of `t` under [`map`](Self::map).
    pub fn place(self, t: f64) -> f64 {
        let map = self.map();
        map.scale.mul_add(t, map.centre)
    }

    /// Replaces each of `points` by its image.
    pub fn place_all(self, points: &mut [f64]) {
        let Affine { centre, scale } = self.map();
        wide(
            #[inline(always)]
            || {
                for t in points {
                    *t = scale.mul_add(*t, centre);
                }
            },
        );
    }

    /// Whether a <= x <= b.
    pub fn contains(self, x: f64) -> bool {
        self.a <= x && x <= self.b
    }

    /// The largest |x| in it.
    pub fn reach(self) -> f64 {
        self.a.abs().max(self.b.abs())
    }

    /// The band limit on [-1, 1] that matches `bandlimit` here. It may be at most `per_c` times
    /// the largest c.
    pub fn standard_bandlimit(self, bandlimit: f64, per_c: f64) -> Result<f64, Error> {
        let (standard, most) = (bandlimit * self.half_length(), per_c * Prolate::MAX_C);
        if bandlimit >= 0.0 && standard <= most {
            return Ok(standard.abs());
        }
        let most = (most / self.half_length()).min(f64::MAX);
        let valid = format!("from 0 to {}", show(most));
        Err(out_of_range("bandlimit", show(bandlimit), valid))
    }

    /// Refuses to hold `n` nodes unless they stay distinct and strictly inside, with weights that
    /// keep their digits. `outermost` are the first and last node once mapped. The least gap and
    /// the least weight are those on [-1, 1].
    pub fn check_holds(
        self,
        n: usize,
        outermost: (f64, f64),
        least_gap: f64,
        least_weight: f64,
    ) -> Result<(), Error> {
        let (half, spacing) = (self.half_length(), self.reach() - self.reach().next_down());
        let inside = self.a < outermost.0 && outermost.1 < self.b;
        if inside
            && least_gap * half >= LEAST_GAP_IN_DOUBLES * spacing
            && (least_weight * half).is_normal()
        {
            return Ok(());
        }
        Err(self.refuse(format!(
            "long enough, for its distance from 0, to hold n = {n} distinct nodes in doubles"
        )))
    }
}

impl fmt::Display for Interval {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "[{}, {}]", show(self.a), show(self.b))
    }
}
