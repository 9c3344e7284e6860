//! The eigenvalues of a function on a ball. With D = dim + 2 l, and the mean of u over u(0),
//!
//!   |lambda|^2 = (2 pi)^dim c^(2l) mean^2 / (2^D Gamma(D / 2 + 1)^2),    mu = (c / (2 pi))^dim |lambda|^2.
//!
//! These are formed in double-doubles, so subtraction gives 1 - mu until it is small. Beyond that,
//! d ln mu / d ln c = Phi(1)^2 gives it as an integral in which nothing cancels:
//!
//!   -ln mu = integral from c to infinity of Phi(1)^2 / c.
//!
//! The integrand is then nearly an exponential, which suits the Gauss-Laguerre rule.

use pswf_special::Error;
use pswf_special::internal::{Dd, Scaled, Wide};

use super::eigenfunction::Eigenfunction;

/// mu is right to 1e-25 at the limits, so subtraction keeps every digit above this. Below it, the
/// integrand's rate of decay has no singular point within 20 of its own lengths.
const LEAST_BY_SUBTRACTION: f64 = 1e-9;
/// The nodes and weights of the Gauss-Laguerre rule with 12 points.
const LAGUERRE: [(f64, f64); 12] = [
    (0.115_722_117_358_020_68, 0.264_731_371_055_443_2),
    (0.611_757_484_515_130_7, 0.377_759_275_873_137_96),
    (1.512_610_269_776_418_8, 0.244_082_011_319_877_56),
    (2.833_751_337_743_507_3, 0.090_449_222_211_680_93),
    (4.599_227_639_418_348_4, 0.020_102_381_154_634_096),
    (6.844_525_453_115_177, 0.002_663_973_541_865_315_7),
    (9.621_316_842_456_867, 2.032_315_926_629_993_9e-4),
    (13.006_054_993_306_348, 8.365_055_856_819_799e-6),
    (17.116_855_187_462_257, 1.668_493_876_540_910_3e-7),
    (22.151_090_379_397_004, 1.342_391_030_515_004e-9),
    (28.487_967_250_984, 3.061_601_635_035_020_7e-12),
    (37.099_121_044_466_92, 8.148_077_467_426_241e-16),
];
/// An integrand below 2 to this power has an integral that rounds to 0.
const LEAST_EXPONENT: i64 = -1100;

/// The dimension of a ball, and the degree of a harmonic on it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Ball {
    pub dim: usize,
    pub l: usize,
}

impl Ball {
    /// The integral of u^2 times its weight, when Phi has unit norm.
    pub const ENERGY: f64 = 2.0;

    pub fn eigenfunction(self, c: Dd, n: usize) -> Result<Eigenfunction, Error> {
        Eigenfunction::new(0.0, self.l as f64 + 0.5 * self.dim as f64 - 1.0, c, n)
    }

    /// |lambda|^2 / (2 pi)^dim.
    fn reduced_square(self, c: f64, u: &Eigenfunction) -> Wide {
        let d = self.dim + 2 * self.l;
        let root = u.means().of_u / Wide::progression(0.5 * d as f64, -1.0, d.div_ceil(2));
        let divisor = if d % 2 == 1 { Dd::PI } else { 1.0.into() };
        root * root * Wide::from(c).powi(2 * self.l) / Wide::new(divisor, d as i64)
    }

    pub fn lambda_abs(self, c: f64, u: &Eigenfunction) -> Scaled {
        let turns = Wide::from(Dd::PI.scaled(2.0)).powi(self.dim);
        (self.reduced_square(c, u) * turns).rounded().sqrt()
    }

    pub fn mu(self, c: f64, u: &Eigenfunction) -> Dd {
        (self.reduced_square(c, u) * Wide::from(c).powi(self.dim)).plain()
    }

    /// 1 - mu.
    pub fn leakage(self, c: f64, u: &Eigenfunction) -> Result<f64, Error> {
        let plain = (-self.mu(c, u) + 1.0).hi;
        match plain >= LEAST_BY_SUBTRACTION {
            true => Ok(plain),
            false => self.integrated_leakage(c, u),
        }
    }

    fn integrated_leakage(self, c: f64, u: &Eigenfunction) -> Result<f64, Error> {
        let first = integrand(c, u)?;
        if first.exponent < LEAST_EXPONENT {
            return Ok(0.0);
        }
        let share = |offset: f64| {
            let c = Dd::sum(c, offset);
            Ok((integrand(c.hi, &self.eigenfunction(c, u.k)?)? / first).value())
        };
        // The integrand falls by e within 1/2 to 50, so one step finds that length.
        let length = -1.0 / share(1.0)?.ln();
        let mut sum = 0.0;
        for (t, weight) in LAGUERRE.into_iter().rev() {
            sum += weight * t.exp() * share(t * length)?;
        }
        Ok(-(first * (-sum * length)).value().exp_m1())
    }
}

/// Phi(1)^2 / c.
fn integrand(c: f64, u: &Eigenfunction) -> Result<Scaled, Error> {
    let end = u.halves()?.end_value;
    Ok(end * end * Ball::ENERGY / (u.energy() * c))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_two_ways_to_the_leakage_agree_where_they_meet() {
        let cases = [
            (1, 0, 0),
            (2, 0, 0),
            (3, 4, 7),
            (2, 1, 300),
            (2, 3000, 0),
            (900, 0, 20),
        ];
        for (dim, l, n) in cases {
            let ball = Ball { dim, l };
            let plain = |c: f64| {
                let u = ball.eigenfunction(c.into(), n).unwrap();
                ((-ball.mu(c, &u) + 1.0).hi, u)
            };
            let (mut lower, mut upper) = (1.0, 5000.0);
            for _ in 0..20 {
                let c = 0.5 * (lower + upper);
                match plain(c).0 > LEAST_BY_SUBTRACTION {
                    true => lower = c,
                    false => upper = c,
                }
            }
            let (expected, u) = plain(upper);
            let error = ball.integrated_leakage(upper, &u).unwrap() / expected - 1.0;
            assert!(error.abs() < 1e-13, "{dim} {l} {n}: {error:e}");
        }
    }

    #[test]
    fn the_laguerre_rule_gives_the_factorials() {
        let mut factorial = 1.0;
        for power in 0..24 {
            let sum: f64 = LAGUERRE.iter().map(|(t, w)| w * t.powi(power)).sum();
            assert!((sum / factorial - 1.0).abs() < 4e-15, "{power}");
            factorial *= f64::from(power + 1);
        }
    }
}
