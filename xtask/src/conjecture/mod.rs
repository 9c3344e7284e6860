//! `cargo xtask conjecture`: the error of the paper's rule on psi_{n-1} at 200 bits, for odd n near
//! 2c / pi. Conjecture 2 says that it is at most |lambda_n|. No double-precision code takes part.
//!
//! A sum over 600 million nodes would take hours, so it becomes an integral. Let Phi(z) be half the
//! integral of psi_n(t) / (z - t). By residues, the error on g is the integral of
//! g Phi / (pi i psi_n) around [-1, 1]. Open that path to the lines Re z = -1 and 1, which give the
//! same, and integrate by parts with (Phi / psi_n)' = V / (p psi_n^2). On z = 1 + i y,
//!
//! ```text
//! error = (4 / pi) Im of the integral over y > 0 of G V / (p psi_n^2),    V = 1 - i c^2 f N,
//! ```
//!
//! where G and N are the integrals over y of g and psi_n, psi_n(1) = 1, and
//! f = |lambda psi_n'(0)| / (2c). The top of the same line gives chi and lambda, for there
//!
//! ```text
//! c y exp(-c y) psi_n tends to exp(i (n pi / 2 - c)) / |lambda|.
//! ```
//!
//! docs/methods.md derives V, f, that limit and the norm.

mod line;

use std::iter::zip;

use pswf_verify::rug::float::Constant;
use pswf_verify::rug::{Complex, Float};

use self::line::{BITS, Equation, Point, STEP, p, real};
use crate::Result;

/// c, n, and whether the conjecture holds there. All but the last have the first odd n above
/// 2c / pi. The last has the order that the conjecture gives for a tolerance of 1.3e-7.
const CASES: [(f64, u32, bool); 5] = [
    (1e6, 636_621, true),
    (3e7, 19_098_595, true),
    (5e7, 31_830_989, false),
    (1e9, 636_619_773, false),
    (1e9, 636_619_801, false),
];

/// The secant method ends once it would move delta by less than this times c. A difference over
/// that distance gives a slope to about as much, and loses only as many digits to rounding.
const SETTLED: f64 = 1e-28;

/// It takes about eight.
const MAX_SECANT_STEPS: usize = 20;

pub fn run() -> Result<()> {
    println!("c,n,error,lambda_abs,ratio");
    for (c, n, holds) in CASES {
        let (error, lambda) = error_and_lambda(c, n)?;
        let error = error.abs();
        let ratio = error.clone() / &lambda;
        println!("{c:e},{n},{error:.20e},{lambda:.20e},{ratio:.20}");
        if !ratio.is_finite() || (ratio <= 1) != holds {
            return Err("that is not what docs/paper.md says".into());
        }
    }
    Ok(())
}

/// The integral of psi_{n-1} at unit norm less the rule's sum, and |lambda_n|. n is odd.
fn error_and_lambda(c: f64, n: u32) -> Result<(Float, Float)> {
    let (psi, g) = (Eigenfunction::new(c, n)?, Eigenfunction::new(c, n - 1)?);
    let source = psi.lambda.clone() * psi.slope_at_centre() * c / 2_u32;
    let terms = zip(&psi.points, &g.points).map(|(psi, g)| {
        let v = (psi.y.clone() * -c).exp() - (psi.integral.clone() * &source).mul_i(false);
        v * &g.integral * &psi.y / (p(&psi.y) * psi.value.clone().square())
    });
    let integral = terms.fold(real(0.0), |sum, term| sum + term.imag()) * STEP;
    Ok((integral * g.end_value() * 4_u32 / pi(), psi.lambda))
}

fn pi() -> Float {
    Float::with_val(BITS, Constant::Pi)
}

struct Eigenfunction {
    equation: Equation,
    points: Vec<Point>,
    lambda: Float,
    /// The derivative of the phase at the top of the line with respect to chi.
    phase_slope: Float,
}

impl Eigenfunction {
    /// Finds by the secant method the delta at which the phase comes to n pi / 2 - c.
    fn new(c: f64, n: u32) -> Result<Self> {
        let target = pi() * n / 2_u32 - c;
        let miss = |points: &[Point]| phase(points) - &target;
        let at = |delta| Equation { c, delta };
        let (mut equation, mut step) = (at(real(c)), real(c));
        let mut last_miss = miss(&at(real(0.0)).march());
        for _ in 0..MAX_SECANT_STEPS {
            let points = equation.march();
            let this_miss = miss(&points);
            step *= this_miss.clone() / (last_miss - &this_miss);
            if step.clone().abs() < SETTLED * c {
                let beside = at(equation.delta.clone() + SETTLED * c).march();
                let top = points.last().expect("the line has points");
                let limit = top.value.clone() * &top.y * c;
                return Ok(Self {
                    lambda: limit.abs().real().clone().recip(),
                    phase_slope: (miss(&beside) - this_miss) / (SETTLED * c),
                    equation,
                    points,
                });
            }
            equation.delta += &step;
            last_miss = this_miss;
        }
        Err(format!("chi did not settle at c = {c:e}, n = {n}").into())
    }

    /// C^2 = 2 / (pi (1 - mu)), where psi = C sin(theta) / sqrt(p theta') inside the interval.
    fn amplitude_squared(&self) -> Float {
        let two_pi_mu = self.lambda.clone().square() * self.equation.c;
        4_u32 / (pi() * 2_u32 - two_pi_mu)
    }

    /// |psi'(0)|, for odd n.
    fn slope_at_centre(&self) -> Float {
        (self.amplitude_squared() * self.equation.rate_at_centre()).sqrt()
    }

    /// psi(1) at unit norm.
    fn end_value(&self) -> Float {
        (self.amplitude_squared() * &self.phase_slope * 2_u32).recip_sqrt()
    }
}

/// The argument of the last value, followed from 0. It turns by far less than pi in a step.
fn phase(points: &[Point]) -> Float {
    let turn = |pair: &[Point]| Complex::arg(pair[1].value.clone() / &pair[0].value);
    let turns = points.windows(2).map(turn);
    turns.fold(real(0.0), |sum, turn| sum + turn.real())
}

#[cfg(test)]
mod tests {
    use pswf_verify::Prolate;

    use super::*;

    #[test]
    fn the_integral_gives_what_a_sum_over_the_nodes_does() {
        for (c, n) in [(300.0, 191), (200.0, 137)] {
            let [psi, g] = [n, n - 1].map(|n| Prolate::new(c, n as usize, 40).unwrap());
            let mut summed = g.lambda().unwrap().real() * g.eval(0.0).unwrap();
            for (root, weight) in zip(psi.roots().unwrap(), psi.weights().unwrap()) {
                summed -= weight * g.eval(&root.x).unwrap();
            }
            let (error, lambda) = error_and_lambda(c, n).unwrap();
            for (found, exact) in [(error, summed), (lambda, psi.lambda_abs().unwrap())] {
                let miss = (found / exact - 1_u32).abs();
                assert!(miss < 1e-25, "{c} {n}: {miss:.3e}");
            }
        }
    }
}
