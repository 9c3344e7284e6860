//! Sums of M_v(z) = Gamma(v + 1) J_v(z) / (z / 2)^v, for any order v >= -1/2, to about 1e-16.
//!
//! M_v(|k|) is the mean of exp(i k . x) over the unit sphere in 2v + 2 dimensions. So M_(-1/2) is the
//! cosine, M_0 is J_0, and M_(1/2)(z) is sin(z) / z. For small z it comes from the recurrence
//!
//!   M_(v-1) = M_v - q M_(v+1) / (v (v + 1)),    q = z^2 / 4,
//!
//! run downwards from any start and scaled by Neumann's sum (DLMF 10.23.15),
//!
//!   1 = sum of q^k Gamma(v + k) / (k! Gamma(v + 2k)) M_(v+2k).
//!
//! For large z it is Hankel's expansion (DLMF 10.17.3), or is negligible.

use std::f64::consts::{PI, TAU};

use crate::double_double::Dd;
use crate::lanes::LANES;
use crate::simd::{Kernel, dispatch, mul_add};
use crate::turns::sin_cos_turns;

/// Frequencies that lie within a few units of each other, or a value for each.
pub type Block = [f64; LANES];

/// A term below this is lost in rounding.
const NEGLIGIBLE: f64 = 1e-17;
/// From this z on, and from v^2 / 2, the terms of Hankel's expansion fall until they are negligible.
const LEAST_HANKEL: f64 = 25.0;
/// They then are within this many.
const HANKEL_TERMS: usize = 24;

/// M_v for one order.
pub struct MeanWave {
    order: f64,
    /// Hankel's expansion serves from this z on.
    far: f64,
    /// From this z on the function is negligible.
    reach: f64,
    /// The coefficients of the powers of 1 / z in that expansion, with their signs in P and Q.
    hankel: [f64; HANKEL_TERMS],
    /// The height of the waves is this over z^(v + 1/2).
    height: f64,
}

impl MeanWave {
    /// For the order v.
    pub fn new(order: f64) -> Self {
        let mut hankel = [1.0; HANKEL_TERMS];
        for k in 1..HANKEL_TERMS {
            let (half_odd, sign) = (k as f64 - 0.5, if k % 2 == 0 { -1.0 } else { 1.0 });
            hankel[k] =
                sign * hankel[k - 1] * (order - half_odd) * (order + half_odd) / (2 * k) as f64;
        }
        // Up to z = v it is below exp(-q / (v + 1)), and everywhere below Gamma(v + 1) (2 / z)^v.
        let bell = 2.0 * (-NEGLIGIBLE.ln()).sqrt() * (order + 1.0).sqrt();
        let reach = match order {
            _ if bell <= order => bell,
            ..=0.0 => f64::INFINITY,
            _ => 2.0 * ((libm::lgamma(order + 1.0) - NEGLIGIBLE.ln()) / order).exp(),
        };
        let (far, height) = match order {
            -0.5 => (0.0, 1.0),
            _ => (
                LEAST_HANKEL.max(0.5 * order * order),
                libm::tgamma(order + 1.0) * order.exp2() * (2.0 / PI).sqrt(),
            ),
        };
        Self {
            order,
            far,
            reach,
            hankel,
            height,
        }
    }

    /// M_v(2 pi u) for each u of `turns`.
    pub fn at(&self, turns: &Block) -> Block {
        self.sum(&[1.0], &[1.0], turns)
    }

    /// The sum of `weights[j]` M_v(2 pi u `points[j]`) for each u of `turns`, which descend.
    pub fn sum(&self, points: &[f64], weights: &[f64], turns: &Block) -> Block {
        dispatch(Sum(self, points, weights, turns))
    }

    /// The values at 2 pi `x` times `turns`, by the recurrence.
    #[inline(always)]
    fn by_recurrence<const FMA: bool>(&self, x: f64, turns: &Block) -> Block {
        let (v, mut q) = (self.order, *turns);
        for q in &mut q {
            *q = (PI * x * *q) * (PI * x * *q);
        }
        // The coefficient of M_(v+2k+2) in Neumann's sum, over q times that of M_(v+2k).
        let ratio = |k: f64| match k {
            0.0 => 1.0 / (v + 1.0),
            _ => (v + k) / (v + 2.0 * k) / ((k + 1.0) * (v + 2.0 * k + 1.0)),
        };
        let (mut k, mut term) = (0.0, 1.0);
        while term > NEGLIGIBLE {
            (k, term) = (k + 1.0, term * q[0] * ratio(k));
        }
        let (mut above, mut value, mut sum) = ([1.0; LANES], [1.0; LANES], [1.0; LANES]);
        while k > 0.0 {
            let top = v + 2.0 * k;
            let factors = [-1.0 / top / (top + 1.0), -1.0 / top / (top - 1.0)];
            k -= 1.0;
            let ratio = ratio(k);
            for i in 0..LANES {
                above[i] = mul_add::<FMA>(factors[0] * q[i], above[i], value[i]);
                value[i] = mul_add::<FMA>(factors[1] * q[i], value[i], above[i]);
                sum[i] = mul_add::<FMA>(ratio * q[i], sum[i], value[i]);
            }
        }
        for i in 0..LANES {
            value[i] /= sum[i];
        }
        value
    }

    /// The same values by Hankel's expansion, without the factor (2 pi u)^-(v + 1/2) of their height.
    #[inline(always)]
    fn by_expansion<const FMA: bool>(&self, x: f64, turns: &Block) -> Block {
        let (least, mut power, mut pairs) = (TAU * x * turns[LANES - 1], 1.0, 0);
        while 2 * pairs < HANKEL_TERMS && self.hankel[2 * pairs].abs() > NEGLIGIBLE * power {
            (pairs, power) = (pairs + 1, power * least * least);
        }
        let (mut inverse, mut even, mut odd) = (*turns, [0.0; LANES], [0.0; LANES]);
        for u in &mut inverse {
            *u = 1.0 / (TAU * x * *u);
        }
        for pair in self.hankel[..2 * pairs].chunks_exact(2).rev() {
            for i in 0..LANES {
                even[i] = mul_add::<FMA>(even[i], inverse[i] * inverse[i], pair[0]);
                odd[i] = mul_add::<FMA>(odd[i], inverse[i] * inverse[i], pair[1]);
            }
        }
        let power = self.order + 0.5;
        let (height, lag) = (self.height / x.powf(power), (0.25 * power).fract());
        for i in 0..LANES {
            let angle = Dd::product(x, turns[i]);
            let fraction = angle.hi - angle.hi.round_ties_even();
            let (sine, cosine) = sin_cos_turns::<FMA>(fraction - lag, angle.lo);
            even[i] = height * (even[i] * cosine - odd[i] * inverse[i] * sine);
        }
        even
    }
}

/// cos(2 pi `x` u) for each u of `turns`.
#[inline(always)]
fn cosines<const FMA: bool>(x: f64, turns: &Block) -> Block {
    let mut values = *turns;
    for u in &mut values {
        let angle = Dd::product(x, *u);
        *u = sin_cos_turns::<FMA>(angle.hi, angle.lo).1;
    }
    values
}

struct Sum<'a>(&'a MeanWave, &'a [f64], &'a [f64], &'a Block);

impl Kernel for Sum<'_> {
    type Output = Block;

    #[inline(always)]
    fn run<const FMA: bool>(self) -> Block {
        let Self(wave, points, weights, turns) = self;
        let decay = turns.map(|u| (TAU * u).powf(-0.5 - wave.order));
        let (mut sums, mut lost) = ([0.0; LANES], [0.0; LANES]);
        for (x, &weight) in points.iter().map(|x| x.abs()).zip(weights) {
            let least = TAU * x * turns[LANES - 1];
            let (values, factors) = if wave.far == 0.0 {
                (cosines::<FMA>(x, turns), &[1.0; LANES])
            } else if least >= wave.reach {
                continue;
            } else if least >= wave.far {
                (wave.by_expansion::<FMA>(x, turns), &decay)
            } else {
                (wave.by_recurrence::<FMA>(x, turns), &[1.0; LANES])
            };
            for i in 0..LANES {
                let sum = Dd::sum(sums[i], weight * (values[i] * factors[i]));
                (sums[i], lost[i]) = (sum.hi, lost[i] + sum.lo);
            }
        }
        for i in 0..LANES {
            sums[i] += lost[i];
        }
        sums
    }
}

#[cfg(test)]
mod tests {
    use std::array::from_fn;

    use super::*;
    use crate::simd::on_each_instruction_set;

    /// Poisson's integral of cos(z cos t) sin(t)^2v, for which the midpoint rule is exact.
    fn by_integral(order: i32, z: f64) -> f64 {
        let angles = (0..2000).map(|j| PI * (f64::from(j) + 0.5) / 2000.0);
        let (sum, mass) = angles.fold((0.0, 0.0), |(sum, mass), t| {
            let weight = t.sin().powi(2 * order);
            (sum + weight * (z * t.cos()).cos(), mass + weight)
        });
        sum / mass
    }

    #[test]
    fn it_is_right_on_both_sides_of_each_switch() {
        on_each_instruction_set(|name| {
            for order in [0, 1, 7, 8, 18, 40, 150, 170, 1000] {
                let wave = MeanWave::new(f64::from(order));
                for switch in [1.0, wave.far, wave.reach].into_iter().filter(|&z| z < 1e3) {
                    for low in [switch - 1.0, switch + 0.01] {
                        let turns = from_fn(|i| (low + 0.6 * (LANES - 1 - i) as f64) / TAU);
                        for (found, u) in wave.at(&turns).into_iter().zip(turns) {
                            let error = (found - by_integral(order, TAU * u)).abs();
                            assert!(error < 4e-15, "{name} {order} {} {error}", TAU * u);
                        }
                    }
                }
            }
        });
    }

    #[test]
    fn orders_that_are_not_whole_obey_the_recurrence_and_give_the_sine() {
        for low in [0.0, 3.0, 24.0, 26.0, 300.0] {
            let turns = from_fn(|i| (low + 0.6 * (LANES - i) as f64) / TAU);
            for v in [0.5, 0.500_001, 0.8, 3.3] {
                let [below, at, above] = [v - 1.0, v, v + 1.0].map(|v| MeanWave::new(v).at(&turns));
                for (i, z) in turns.into_iter().map(|u| TAU * u).enumerate() {
                    let from_above = at[i] - 0.25 * z * z * above[i] / (v * (v + 1.0));
                    assert!((from_above - below[i]).abs() < 1e-14, "{v} {z}");
                    assert!(v != 0.5 || (at[i] - z.sin() / z).abs() < 1e-15, "{z}");
                }
            }
        }
    }
}
