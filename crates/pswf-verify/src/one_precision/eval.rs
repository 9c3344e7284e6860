//! psi and psi' anywhere, by whichever method does not cancel there.
//!
//! With the turning point x_0 = sqrt(chi) / c, and x >= 0 by symmetry:
//!
//! | Where | psi | Method |
//! |---|---|---|
//! | x <= min(x_0, 1) | oscillates | Legendre series |
//! | x_0 < x <= 1 | falls | march inwards from 1 |
//! | 1 < x <= x_0 | grows | march outwards from 1 |
//! | x > max(x_0, 1) | oscillates | Bessel series |
//! | x + iy | grows with \|y\|, as all its roots are real | march from x |
//!
//! Only the first is the paper's method, in equations (595) and (596).

use rug::{Complex, Float, Rational};

use super::legendre;
use super::psi::Psi;
use super::taylor::{Ode, SolutionPoint};
use crate::error::{Error, Result};
use crate::limits::MAX_GROWTH;
use crate::scalar::{Scalar, exponent};

impl Psi {
    /// psi(1), which is positive.
    pub fn at_one(&self) -> &Float {
        &self.path_from_one()[0].value
    }

    /// psi(x) by the Legendre series. For |x| <= 1 its absolute error is round-off.
    pub fn series(&self, x: &Float) -> Float {
        legendre::Recurrence::first_kind(x).sum(&self.alpha, self.parity())
    }

    /// psi and psi' at a real point, each to relative accuracy away from its roots.
    pub fn eval(&self, x: &Rational) -> Result<(Float, Float)> {
        let right = self.eval_right(&x.as_abs())?;
        Ok(self.mirrored(*x < 0, right))
    }

    /// psi and psi' at `re` + i `im`.
    pub fn eval_complex(&self, re: &Rational, im: &Rational) -> Result<(Complex, Complex)> {
        let height = self.real(im).abs();
        let (c, delta) = (self.c.to_f64(), self.ode.delta.to_f64());
        let rise = (height.clone() + 1u32).acosh().to_f64();
        let growth = (height * c).to_f64() + delta.abs().sqrt() * rise;
        refuse_growth("the imaginary part", &self.real(im), growth)?;

        let x = self.real(&*re.as_abs());
        let y = self.real(im) * if *re < 0 { -1 } else { 1 };
        let to = Complex::from((x.clone(), y));
        let ode = Ode::<Complex>::new(&self.c, &self.chi);
        // Steps shrink with the distance to 1, so start from 1 itself when that is close.
        let reach = ode.reach_from_one() / 2u32;
        let start = if (x.clone() - 1u32).abs() < reach {
            let mut point = ode.at_one(self.at_one().clone().into());
            let first = to.imag().clone().clamp(&-reach.clone(), &reach);
            ode.step(&mut point, Complex::from((x, first)), |_, _| {});
            point
        } else {
            let (value, slope) = self.eval_right(&re.as_abs())?;
            SolutionPoint {
                x: x.into(),
                value: value.into(),
                slope: slope.into(),
            }
        };
        let end = ode.march(start, &to);
        Ok(self.mirrored(*re < 0, (end.value, end.slope)))
    }

    /// psi and psi' at -x from those at x, if `negative`.
    pub(super) fn mirrored<T: Scalar>(
        &self,
        negative: bool,
        (mut psi, mut dpsi): (T, T),
    ) -> (T, T) {
        match (negative, self.parity()) {
            (true, 0) => dpsi *= -1,
            (true, _) => psi *= -1,
            (false, _) => {}
        }
        (psi, dpsi)
    }

    fn eval_right(&self, exact: &Rational) -> Result<(Float, Float)> {
        let (x, turning) = (self.real(exact), self.turning_point());
        if self.c.is_zero() || (x <= 1 && x <= turning) {
            return Ok(legendre::sum_with_derivative(
                &self.alpha,
                self.parity(),
                &x,
            ));
        }
        let start = if x <= 1 {
            let path = self.path_from_one();
            &path[path.partition_point(|point| point.x >= x) - 1]
        } else if x <= turning || x.clone() - 1u32 <= self.ode.reach_from_one() {
            let growth = self.ode.delta.to_f64().max(0.0).sqrt() * x.clone().acosh().to_f64();
            refuse_growth("x", &x, growth)?;
            &self.path_from_one()[0]
        } else {
            // The phase c x must be right to the working precision after the point.
            let whole_bits = exponent(&(x * &self.c)).max(0) as u32;
            return Ok(self.bessel_series(&Float::with_val(self.bits() + whole_bits, exact)));
        };
        let end = self.ode.march(start.clone(), &x);
        Ok((end.value, end.slope))
    }

    /// psi at 1 and, if the turning point is inside, at each step from 1 down to it.
    pub(super) fn path_from_one(&self) -> &[SolutionPoint] {
        self.path_from_one.get_or_init(|| {
            let join = self.turning_point().min(&self.real(1));
            let mut point = self.ode.at_one(self.real(1));
            let mut path = vec![point.clone()];
            while !self.ode.step_towards(&mut point, &join) {
                path.push(point.clone());
            }
            // psi has no root from its turning point to 1.
            let scale = self.series(&join) / point.value;
            for point in &mut path {
                point.value *= &scale;
                point.slope *= &scale;
            }
            path
        })
    }
}

/// Refuses a march that may have to follow more than `MAX_GROWTH` e-folds.
fn refuse_growth(name: &'static str, value: &Float, growth: f64) -> Result<()> {
    if growth <= MAX_GROWTH {
        return Ok(());
    }
    let expected = format!("so small that psi grows by at most exp({MAX_GROWTH:e}) on the way");
    Err(Error::invalid(name, format!("{value:.6e}"), expected))
}
