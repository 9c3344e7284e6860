//! The spheroidal functions, and those of a ball and of a weight, against `pswf-verify`.
//!
//! As for psi_n, only `pswf-verify` decides what is compared, and on what scale.

mod cases;
mod size;

use fastrand::Rng;
use pswf_quad::{GeneralizedProlate, Spheroidal};
use pswf_verify::rug::Float;

use self::cases::Kind;
pub use self::cases::{Case, Place, REGIMES};
use self::size::Equation;
use super::compare::{BEYOND_RANGE, DIGITS, RANGE, on_same_side};
use super::promises;
use super::worst::WorstErrors;
use crate::{Result, between};

/// Points drawn for each function of x.
const POINTS: usize = 4;
/// Roots at which the sign and the size of the exact function are looked at.
const ROOTS: usize = 3;
/// `pswf-verify` finds the leakage, and the oblate second kind at 0, by cancelling up to 3c bits.
const MOST_CANCELLING_C: f64 = 400.0;
/// Its march towards a focus takes time like m log(1 / distance), which is kept below this.
const MOST_MARCH: f64 = 3e3;

type Exact = (Float, Float);

struct Comparison<'a> {
    case: Case,
    rng: &'a mut Rng,
    worst: &'a mut WorstErrors<Place>,
}

pub fn function(case: Case, rng: &mut Rng, worst: &mut WorstErrors<Place>) -> Result<()> {
    let (Case { c, n, kind }, mut comparison) = (case, Comparison { case, rng, worst });
    match kind {
        Kind::Prolate { m } => comparison.spheroidal(
            &Spheroidal::prolate(c, m, n)?,
            &pswf_verify::Spheroidal::prolate(c, m, n, DIGITS)?,
        ),
        Kind::Oblate { m } => comparison.spheroidal(
            &Spheroidal::oblate(c, m, n)?,
            &pswf_verify::Spheroidal::oblate(c, m, n, DIGITS)?,
        ),
        Kind::Ball { dim, l } => comparison.generalized(
            &GeneralizedProlate::on_ball(c, dim, l, n)?,
            &pswf_verify::GeneralizedProlate::on_ball(c, dim, l, n, DIGITS)?,
        ),
        Kind::Weight { alpha } => comparison.generalized(
            &GeneralizedProlate::weighted(c, alpha, n)?,
            &pswf_verify::GeneralizedProlate::weighted(c, alpha, n, DIGITS)?,
        ),
    }
}

/// A double times a power of two.
fn wide(x: f64, exponent: i64) -> Float {
    Float::with_val(f64::MANTISSA_DIGITS, x) << exponent as isize
}

impl Comparison<'_> {
    fn note(&mut self, quantity: &'static str, error: f64, promised: f64, x: Option<f64>) {
        self.worst
            .note(quantity, error, promised, Place(self.case, x));
    }

    /// Notes an error of 1 unless `holds`.
    fn require(&mut self, fault: &'static str, holds: bool, x: Option<f64>) {
        self.note(fault, f64::from(!holds), 0.5, x);
    }

    /// The error of a double over `size`, or that it is beyond the range of doubles where that is.
    fn double(
        &mut self,
        quantity: &'static str,
        (found, exact, size): (f64, &Float, &Float),
        promised: f64,
        x: Option<f64>,
    ) {
        if RANGE.contains(&size.to_f64()) {
            let error = ((exact.clone() - found) / size).to_f64().abs();
            return self.note(quantity, error, promised, x);
        }
        let same_sign = exact.is_zero() || found.is_sign_negative() == exact.is_sign_negative();
        // Among waves, a value near a root has no sign to speak of.
        let signless = exact.clone().abs() < size.clone() * promised;
        let holds = on_same_side(found, size.to_f64()) && same_sign;
        self.require(BEYOND_RANGE, holds || (signless && !found.is_nan()), x);
    }

    fn relative(&mut self, quantity: &'static str, found: f64, exact: &Float, promised: f64) {
        self.double(quantity, (found, exact, &exact.as_abs()), promised, None);
    }

    fn pair(
        &mut self,
        rows: [&'static str; 2],
        found: (f64, f64),
        exact: &Exact,
        at: (&Equation, f64),
    ) {
        let (sizes, x) = (at.0.sizes(at.1, exact), Some(at.1));
        let promised = self.promised(at.1);
        self.double(rows[0], (found.0, &exact.0, &sizes.0), promised, x);
        let promised = promises::SLOPE_FACTOR * promised;
        self.double(rows[1], (found.1, &exact.1, &sizes.1), promised, x);
    }

    fn promised(&self, x: f64) -> f64 {
        promises::family(self.case.c, self.case.degree(), x)
    }

    fn spheroidal(&mut self, s: &Spheroidal, exact: &pswf_verify::Spheroidal) -> Result<()> {
        let chi = exact.chi()?;
        self.relative("chi, relative", s.chi(), &chi, promises::FAMILY_CHI);
        let equation = Equation::inside(self.case, &chi);
        for _ in 0..POINTS {
            let x = equation.draw(self.rng);
            // For m = 1 the slope is infinite at the ends.
            let x = if s.m() == 1 {
                x.clamp((-1f64).next_up(), 1f64.next_down())
            } else {
                x
            };
            let rows = ["angular, over its size", "slope, angular"];
            let (found, exact) = (s.eval_with_derivative(x), exact.eval_with_derivative(x)?);
            self.pair(rows, found, &exact, (&equation, x));
        }
        if self.case.c > 0.0 {
            let equation = Equation::radial(self.case, &chi);
            for _ in 0..POINTS {
                self.radial(s, exact, &equation)?;
            }
        }
        Ok(())
    }

    fn radial(
        &mut self,
        s: &Spheroidal,
        exact: &pswf_verify::Spheroidal,
        equation: &Equation,
    ) -> Result<()> {
        let (Case { c, n, kind }, rng) = (self.case, &mut *self.rng);
        let (least, turning) = (f64::from(!s.is_oblate()), (n as f64 / c).hypot(1.0));
        let nearest = (-MOST_MARCH / s.m() as f64).exp().max(f64::EPSILON);
        let x = match rng.usize(..6) {
            0 if matches!(kind, Kind::Oblate { .. }) && c <= MOST_CANCELLING_C => 0.0,
            0 | 1 => least + between(rng, nearest, 1.0),
            2 => least + nearest + 2.0 * rng.f64(),
            3 => least + turning * between(rng, 0.1, 10.0),
            4 => least + between(rng, 1.0, turning.min(f64::MAX) + 1.0),
            _ => (turning + 30.0 / c) * between(rng, 1.0, 1e6),
        }
        .min(f64::MAX);
        for (rows, plain, (value, slope, exponent), exact) in [
            (
                ["first kind, over its size", "slope, first kind"],
                s.radial_first(x)?,
                s.radial_first_scaled(x)?,
                exact.radial_first(x)?,
            ),
            (
                ["second kind, over its size", "slope, second kind"],
                s.radial_second(x)?,
                s.radial_second_scaled(x)?,
                exact.radial_second(x)?,
            ),
        ] {
            self.pair(rows, plain, &exact, (equation, x));
            let sizes = equation.sizes(x, &exact);
            // One exponent serves both, so the smaller may underflow beside the larger.
            let floor = sizes.0.clone().max(&sizes.1) * RANGE.start;
            for (found, exact, size) in [
                (value, exact.0, sizes.0),
                (slope, exact.1, sizes.1 * promises::SLOPE_FACTOR),
            ] {
                let error = ((wide(found, exponent) - exact) / size.max(&floor))
                    .to_f64()
                    .abs();
                self.note(
                    "both kinds, with an exponent",
                    error,
                    self.promised(x),
                    Some(x),
                );
            }
        }
        Ok(())
    }

    fn generalized(
        &mut self,
        f: &GeneralizedProlate,
        exact: &pswf_verify::GeneralizedProlate,
    ) -> Result<()> {
        let equation = Equation::inside(self.case, &exact.chi()?);
        for _ in 0..POINTS {
            let x = equation.draw(self.rng);
            let rows = [
                "on a ball or with a weight, over its size",
                "slope, on a ball or with a weight",
            ];
            let (found, exact) = (f.eval_with_derivative(x), exact.eval_with_derivative(x)?);
            self.pair(rows, found, &exact, (&equation, x));
        }

        let (ln_lambda, found) = (exact.lambda_abs()?.ln(), f.ln_lambda_abs());
        let error = match ln_lambda == found {
            true => 0.0,
            false => ((ln_lambda.clone() - found) / (ln_lambda.abs() / 1000u32 + 1u32))
                .to_f64()
                .abs(),
        };
        let row = "ln lambda, over 1 + abs(ln lambda) / 1000";
        self.note(row, error, promises::FAMILY_LN_LAMBDA, None);
        if let Kind::Ball { .. } = self.case.kind {
            let [mu, leakage] = [f.mu()?, f.leakage()?];
            self.relative("mu, relative", mu, &exact.mu()?, promises::FAMILY_MU);
            if self.case.c <= MOST_CANCELLING_C || !self.case.is_far_below_plunge() {
                self.relative(
                    "leakage, relative",
                    leakage,
                    &exact.leakage()?,
                    promises::FAMILY_MU,
                );
            }
        }

        let roots = f.roots();
        let in_order = roots.len() == self.case.n && roots.is_sorted_by(|a, b| a < b);
        self.require("roots: too few, or out of order", in_order, None);
        for _ in 0..ROOTS.min(roots.len()) {
            let ends = [0, roots.len() - 1, self.rng.usize(..roots.len())];
            let root = roots[ends[self.rng.usize(..ends.len())]];
            let (value, slope) = exact.eval_with_derivative(root)?;
            let error = if value.is_zero() {
                0.0
            } else {
                (value / slope).to_f64().abs()
            };
            self.note("roots, absolute", error, promises::FAMILY_ROOT, Some(root));
        }
        Ok(())
    }
}
