//! One function in doubles and in extended precision, each error beside what is promised for it.
//!
//! Only `pswf-verify` decides what is compared, and on what scale: no result of the library under
//! test can excuse it from a comparison.

use std::f64::consts::FRAC_2_PI;

use fastrand::Rng;
use pswf_quad::{Complex64, Method, Prolate, Quadrature};
use pswf_verify::rug::Float;

use super::worst::WorstErrors;
use super::{batch, promises};
use crate::{Result, between};

/// Enough to measure an error of a hundredth of a double's rounding.
pub const DIGITS: u32 = 20;
/// Roots beyond 1 that are compared: well past the last that is marched to.
const ROOTS_OUTSIDE: usize = 40;
/// Points drawn for each kind of value.
const POINTS: usize = 4;
/// The row of the values that are beyond `RANGE`.
pub const BEYOND_RANGE: &str = "beyond the range of doubles: wrong side or sign";
/// Values beyond these have lost digits to the range of doubles.
pub const RANGE: std::ops::Range<f64> = 1e-300..1e300;

struct Comparison<'a> {
    psi: Prolate,
    exact: pswf_verify::Prolate,
    /// From `exact`.
    chi: f64,
    above_plunge: bool,
    worst: &'a mut WorstErrors,
}

pub fn function(c: f64, n: usize, rng: &mut Rng, worst: &mut WorstErrors) -> Result<()> {
    let exact = pswf_verify::Prolate::new(c, n, DIGITS)?;
    let mut comparison = Comparison {
        psi: Prolate::new(c, n)?,
        chi: exact.chi()?.to_f64(),
        exact,
        above_plunge: n as f64 > FRAC_2_PI * c,
        worst,
    };
    comparison.eigenvalues()?;
    if n > 0 {
        comparison.rules()?;
    }
    for _ in 0..POINTS {
        comparison.values(rng)?;
    }
    if c > 1e3 && n < 10 {
        comparison.out_of_the_tail(rng)?;
    }
    for same in batch::agreement(&comparison.psi, rng) {
        comparison.require("batch and single calls: other bits", same);
    }
    if c > 1e-290 {
        comparison.roots_outside()?;
    }
    Ok(())
}

fn miss(found: f64, exact: &Float) -> f64 {
    (exact.clone() - found).to_f64().abs()
}

/// The distance from the correctly rounded value, in units of its last place.
fn ulps(found: f64, exact: &Float) -> f64 {
    let rounded = exact.to_f64();
    (found - rounded).abs() / ulp(rounded)
}

fn ulp(x: f64) -> f64 {
    x.abs().next_up() - x.abs()
}

/// Whether `found` is about as far out as a `size` that is beyond `RANGE`. NaN is not.
pub fn on_same_side(found: f64, size: f64) -> bool {
    if size < 1.0 {
        found.abs() < 1e-299
    } else {
        found.abs() > 1e280
    }
}

impl Comparison<'_> {
    fn note(&mut self, quantity: &'static str, error: f64, promised: f64) {
        self.worst
            .note(quantity, error, promised, (self.psi.c(), self.psi.n()));
    }

    /// Notes an error of 1 unless `holds`.
    fn require(&mut self, fault: &'static str, holds: bool) {
        self.note(fault, f64::from(!holds), 0.5);
    }

    fn node(&mut self, quantity: &'static str, found: f64, exact: &Float) {
        self.note(quantity, ulps(found, exact), promises::NODE_ULPS);
    }

    fn relative(&mut self, quantity: &'static str, found: f64, exact: &Float, promised: f64) {
        self.scaled(quantity, found, exact, exact.to_f64().abs(), promised);
    }

    /// The error over `size`. Beyond the range of doubles, the value must be so too, with its sign.
    fn scaled(
        &mut self,
        quantity: &'static str,
        found: f64,
        exact: &Float,
        size: f64,
        promised: f64,
    ) {
        if RANGE.contains(&size) {
            return self.note(quantity, miss(found, exact) / size, promised);
        }
        let same_sign = exact.is_zero() || found.is_sign_negative() == exact.is_sign_negative();
        self.require(BEYOND_RANGE, on_same_side(found, size) && same_sign);
    }

    fn eigenvalues(&mut self) -> Result<()> {
        self.relative(
            "chi, relative",
            self.psi.chi(),
            &self.exact.chi()?,
            promises::CHI,
        );
        if self.psi.c() > 0.0 {
            let ln_lambda = self.exact.lambda_abs()?.ln();
            let size = 1.0 + 0.02 * ln_lambda.to_f64().abs();
            let error = miss(self.psi.ln_lambda_abs(), &ln_lambda) / size;
            self.note(
                "ln lambda, over 1 + abs(ln lambda) / 50",
                error,
                promises::LN_LAMBDA,
            );
        }
        let (found, exact) = (self.psi.leakage(), self.exact.leakage()?);
        self.relative("leakage, relative", found, &exact, promises::LEAKAGE);
        Ok(())
    }

    fn rules(&mut self) -> Result<()> {
        let (c, n) = (self.psi.c(), self.psi.n());
        let (roots, weights) = (self.exact.roots()?, self.exact.weights()?);
        let christoffel = self.exact.christoffel_weights()?;
        let by_paper = [
            "nodes by `Method::Paper`, ulps",
            "weights by `Method::Paper`, ulps",
        ];
        let of_christoffel = ["Christoffel nodes, ulps", "Christoffel weights, ulps"];
        for (rule, weights, names) in [
            (
                Quadrature::new(c, n)?,
                &weights,
                ["nodes, ulps", "weights, ulps"],
            ),
            (
                Quadrature::with_method(c, n, Method::Paper)?,
                &weights,
                by_paper,
            ),
            (Quadrature::christoffel(c, n)?, &christoffel, of_christoffel),
        ] {
            if rule.len() != n {
                return Err(format!("a rule has {} nodes", rule.len()).into());
            }
            for ((node, weight), (root, exact)) in rule.iter().zip(roots.iter().zip(weights)) {
                self.node(names[0], node, &root.x);
                self.note(names[1], ulps(weight, exact), promises::WEIGHT_ULPS);
            }
        }
        let (mut found, mut slopes) = (vec![f64::NAN; n], vec![f64::NAN; n]);
        self.psi.fill_roots(0, &mut found, &mut slopes)?;
        for ((x, slope), root) in found.into_iter().zip(slopes).zip(&roots) {
            self.node("roots inside, ulps", x, &root.x);
            self.relative(
                "psi' at them, relative",
                slope,
                &root.dpsi,
                promises::SLOPE_AT_ROOT,
            );
        }
        Ok(())
    }

    /// About the rate at which psi turns or grows at `x`, kept finite at the singular point and
    /// above zero at the turning point.
    fn rate(&self, x: f64) -> f64 {
        let (c, chi) = (self.psi.c(), self.chi);
        let p = (1.0 - x * x)
            .abs()
            .max(1.0 / (1.0 + c + (chi - c * c).abs()));
        let airy = (c * c * x.abs() * p.sqrt()).cbrt().powi(2);
        (((chi - (c * x).powi(2)).abs() + airy + 1.0) / p).sqrt()
    }

    fn values(&mut self, rng: &mut Rng) -> Result<()> {
        let (c, n) = (self.psi.c(), self.psi.n() as f64);
        let turning = (self.chi.sqrt() / c).min(1e3);
        let near = |rng: &mut Rng| between(rng, 1e-12, 1.0);
        let tail = (turning * (1.0 + 3.0 * near(rng).sqrt())).min(1.0);
        let inside = [
            rng.f64() * turning.min(1.0),
            -rng.f64(),
            1.0 - near(rng),
            tail,
            near(rng),
        ];
        let outside = [
            1.0 + near(rng),
            -turning.max(1.0) * between(rng, 1.0, 3.0),
            between(rng, 1.0, 1e12),
        ];
        for x in inside.into_iter().chain(outside) {
            let (value, slope) = self.psi.eval_with_derivative(x);
            let (exact, exact_slope) = self.exact.eval_with_derivative(x)?;
            let size = f64::hypot(
                exact.to_f64(),
                (exact_slope.clone() / self.rate(x)).to_f64(),
            );
            let promised = promises::psi(c, n, x);
            let (name, promised) = if x.abs() > 1.0 {
                (
                    "psi outside, over its amplitude",
                    promises::OUTSIDE_FACTOR * promised,
                )
            } else if x.abs() > turning && !self.above_plunge {
                ("psi in the tails, relative", promises::PSI_IN_TAILS)
            } else if self.above_plunge && n - FRAC_2_PI * c < 100.0 {
                (
                    "psi inside, n up to 2c/pi + 100, over its amplitude",
                    promised.min(promises::PSI_NEAR_PLUNGE),
                )
            } else {
                ("psi inside, other n, over its amplitude", promised)
            };
            self.scaled(name, value, &exact, size, promised);
            let slope_size = size * self.rate(x);
            if RANGE.contains(&size) && RANGE.contains(&slope_size) {
                let name = "psi', over its amplitude";
                self.scaled(
                    name,
                    slope,
                    &exact_slope,
                    slope_size,
                    promises::SLOPE_FACTOR * promised,
                );
            } else {
                self.require(BEYOND_RANGE, !slope.is_nan());
            }
        }

        let x = [inside[0], inside[2], tail, 1.0, outside[0], -outside[1]][rng.usize(..6)];
        self.complex(x, between(rng, 0.01, 600.0) / self.rate(x))
    }

    /// A point of the curve on which a low order has climbed from its tail back to about 1.
    fn out_of_the_tail(&mut self, rng: &mut Rng) -> Result<()> {
        let t = between(rng, 100.0, 2000.0) / self.psi.c();
        let z = Complex64::new(t * t, 2.0 * t).sqrt();
        self.complex(z.re, z.im)
    }

    fn complex(&mut self, x: f64, y: f64) -> Result<()> {
        let (c, n) = (self.psi.c(), self.psi.n() as f64);
        let found = self.psi.eval_complex(Complex64::new(x, y));
        let exact = self.exact.eval_complex(x, y)?.0;
        let size = exact.real().to_f64().hypot(exact.imag().to_f64());
        if RANGE.contains(&size) {
            let error = miss(found.re, exact.real()).hypot(miss(found.im, exact.imag()));
            self.note(
                "psi at complex points, relative",
                error / size,
                promises::psi_complex(c, n, x.hypot(y)),
            );
        } else {
            self.require(
                BEYOND_RANGE,
                !found.is_nan() && on_same_side(found.norm(), size),
            );
        }
        Ok(())
    }

    fn roots_outside(&mut self) -> Result<()> {
        let exact = self.exact.roots_outside(ROOTS_OUTSIDE)?;
        let mut found = self.psi.roots_outside_with_derivatives();
        for root in &exact {
            let (x, slope) = found.next().ok_or("the roots outside come to an end")?;
            self.relative(
                "roots outside, relative",
                x,
                &root.x,
                promises::ROOT_OUTSIDE,
            );
            self.relative(
                "psi' at those, relative",
                slope,
                &root.dpsi,
                promises::SLOPE_AT_ROOT_OUTSIDE,
            );
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ulps_count_from_the_correctly_rounded_value() {
        let third = Float::with_val(100, -1) / 3;
        let rounded: f64 = -1.0 / 3.0;
        assert_eq!(ulps(rounded, &third), 0.0);
        assert_eq!(ulps(rounded.next_up().next_up(), &third), 2.0);
        assert_eq!(ulps(-0.0, &Float::new(100)), 0.0);
        assert!(ulps(1e-300, &Float::new(100)) > 1e20 && ulps(f64::NAN, &third).is_nan());
    }
}
