//! Where the nodes of a rule on [-1, 1] lie in x.

use std::f64::consts::FRAC_PI_2;

/// The map from t in [-1, 1] to x in [a, b]. It is straight, unless it has the logarithm of the ratio
/// of the distances of a and b from an origin.
#[derive(Clone, Copy)]
pub struct Map {
    a: f64,
    b: f64,
    origin: f64,
    log_ratio: f64,
}

impl Map {
    pub fn straight_on([a, b]: [f64; 2]) -> Self {
        Self {
            a,
            b,
            origin: 0.0,
            log_ratio: 0.0,
        }
    }

    /// The map that is straight in the logarithm of the distance from an `origin` outside.
    pub fn graded([a, b]: [f64; 2], origin: f64) -> Self {
        let log_ratio = ((b - origin) / (a - origin)).ln();
        Self {
            a,
            b,
            origin,
            log_ratio,
        }
    }

    /// The end that is nearer to `t`, and the signed share of the way from it. Points are measured from
    /// there, so that the nodes share no rounding error.
    #[inline]
    fn nearer_end(self, t: f64) -> (f64, f64) {
        match t < 0.0 {
            true => (self.a, 0.5 + 0.5 * t),
            false => (self.b, 0.5 * t - 0.5),
        }
    }

    #[inline]
    fn straight(self, t: f64) -> f64 {
        let (end, share) = self.nearer_end(t);
        end + (self.b - self.a) * share
    }

    fn bent(self, t: f64) -> f64 {
        let (end, share) = self.nearer_end(t);
        self.origin + (end - self.origin) * (self.log_ratio * share).exp()
    }

    /// The point of `t`, strictly inside.
    pub fn place(self, t: f64) -> f64 {
        let x = match self.log_ratio == 0.0 {
            true => self.straight(t),
            false => self.bent(t),
        };
        x.max(self.a.next_up()).min(self.b.next_down())
    }

    /// Adds the points of some `nodes`, which are in order, and half of them below 0.
    pub fn place_all(self, nodes: &[f64], points: &mut Vec<f64>) {
        let start = points.len();
        match self.log_ratio == 0.0 {
            true => {
                // One loop for each half, so that neither branches.
                let (left, right) = nodes.split_at(nodes.len() / 2);
                points.extend(
                    left.iter()
                        .map(|t| self.a + (self.b - self.a) * (0.5 + 0.5 * t)),
                );
                points.extend(
                    right
                        .iter()
                        .map(|t| self.b + (self.b - self.a) * (0.5 * t - 0.5)),
                );
            }
            false => points.extend(nodes.iter().map(|&t| self.bent(t))),
        }
        if !(self.a < points[start] && points[points.len() - 1] < self.b) {
            points.truncate(start);
            points.extend(nodes.iter().map(|&t| self.place(t)));
        }
    }

    /// The inverse of [`place`](Self::place).
    #[inline]
    pub fn locate(self, x: f64) -> f64 {
        match self.log_ratio == 0.0 {
            true => ((x - self.a) - (self.b - x)) / (self.b - self.a),
            false => 2.0 * ((x - self.origin) / (self.a - self.origin)).ln() / self.log_ratio - 1.0,
        }
    }

    /// The same for many points.
    #[inline]
    pub fn locate_all<const N: usize>(self, mut points: [f64; N]) -> [f64; N] {
        let straight = Self {
            log_ratio: 0.0,
            ..self
        };
        match self.log_ratio == 0.0 {
            true => points.iter_mut().for_each(|x| *x = straight.locate(*x)),
            false => points.iter_mut().for_each(|x| *x = self.locate(*x)),
        }
        points
    }

    /// The widest gap between `nodes` of Gauss's, or of any rule that is more even.
    pub fn widest_gap(self, nodes: f64) -> f64 {
        FRAC_PI_2 / nodes * self.measure() * (0.9 / self.log_ratio.abs().sqrt()).min(1.0)
    }

    /// Twice the largest dx / dt.
    pub fn measure(self) -> f64 {
        match self.log_ratio == 0.0 {
            true => self.b - self.a,
            false => (self.farthest() * self.log_ratio).abs().min(f64::MAX),
        }
    }

    fn farthest(self) -> f64 {
        (if self.log_ratio > 0.0 { self.b } else { self.a }) - self.origin
    }

    /// dx / dt at `x`, as a share of the largest.
    #[inline]
    pub fn stretch(self, x: f64) -> f64 {
        match self.log_ratio == 0.0 {
            true => 1.0,
            false => (x - self.origin) / self.farthest(),
        }
    }
}
