//! The root in each step of a stride over which psi changes sign, by Newton's method in SIMD.

use pswf_special::internal::{Dd, Field, Kernel, Scaled, compensated_step, ldexp};

use super::stride::{COMPENSATED, DdRow, Row, STEPS, Stride};
use super::taylor::TERMS;

/// Newton's method starts from the secant on a step of under 2 radians, and needs 2 to 4 steps.
const MOST_NEWTON_STEPS: usize = 12;
/// After a correction this small the error is its square, and one compensated step ends it.
const NEWTON_TOL: f64 = 3e-5;

/// A root that the march passed.
#[derive(Clone, Copy, Debug)]
pub struct Root {
    /// Where it is.
    pub t: Dd,
    /// |psi'| there.
    pub slope: Scaled,
    /// Where it is in its step, from 0 to 1.
    pub(crate) s: f64,
}

impl Root {
    /// `top / (p psi'^2)`, which is the form of every weight.
    pub fn over_p_slope_squared(&self, top: Scaled) -> f64 {
        let (t, slope) = (self.t, self.slope);
        let p = (-t + 1.0) * (t + 1.0);
        let bottom = p * Dd::product(slope.mantissa, slope.mantissa);
        ldexp(top.mantissa / bottom.hi, top.exponent - 2 * slope.exponent)
    }
}

/// A root for each step. It means nothing for a step that has none.
#[derive(Default)]
pub(super) struct StrideRoots {
    t: DdRow,
    s: Row,
    rise: DdRow,
}

/// Finds them, given the steps that hold one.
pub(super) struct Locate<'a>(pub &'a Stride, pub &'a [bool; STEPS]);

impl Kernel for Locate<'_> {
    type Output = StrideRoots;

    #[inline(always)]
    fn run<const FMA: bool>(self) -> StrideRoots {
        let Self(stride, crossed) = self;
        let (a, mut roots) = (&stride.psi[..TERMS], StrideRoots::default());
        let s = &mut roots.s;
        for i in 0..STEPS {
            s[i] = (a[0][i] / (a[0][i] - stride.last_values[i])).clamp(0.0, 1.0);
        }
        for _ in 0..MOST_NEWTON_STEPS {
            let ([value, rise], mut unsettled) = (horner::<FMA>(a, *s), false);
            for i in 0..STEPS {
                s[i] -= if crossed[i] { value[i] / rise[i] } else { 0.0 };
                unsettled |= crossed[i] & (value[i].abs() > NEWTON_TOL * rise[i].abs());
            }
            if !unsettled {
                break;
            }
        }
        let [mut values, mut rises] = [DdRow::default(); 2];
        [values.hi, rises.hi] = horner::<FMA>(&a[COMPENSATED..], *s);
        for (&hi, &lo) in a.iter().zip(&stride.errors[..COMPENSATED]).rev() {
            for i in 0..STEPS {
                rises.set(i, compensated_step(rises.get(i), s[i], values.get(i)));
                let term = Dd::new(hi[i], lo[i]);
                values.set(i, compensated_step(values.get(i), s[i], term));
            }
        }
        for i in 0..STEPS {
            let (value, rise, h) = (values.get(i), rises.get(i), stride.h[i]);
            let correction = -(value.hi + value.lo) / rise.hi;
            let t = stride.starts.get(i) + Dd::product(s[i], h) + correction * h;
            // psi'' = 2 t psi' / p at a root carries the slope across the last correction.
            let bend = 2.0 * (t.hi / (1.0 + t.hi)) * (h / (-t + 1.0).hi);
            roots.t.set(i, t);
            s[i] += correction;
            (roots.rise.hi[i], roots.rise.lo[i]) =
                (rise.hi, rise.lo + rise.hi * (bend * correction));
        }
        roots
    }
}

impl StrideRoots {
    /// That of step `i`, which has this `length`, and terms with the factor 2^`exponent`.
    #[inline(always)]
    pub fn get(&self, i: usize, length: f64, exponent: i64) -> Root {
        let (rise, length) = (self.rise.get(i), Scaled::from(length));
        let slope = (rise / length.mantissa.into()).hi.abs();
        Root {
            t: self.t.get(i),
            slope: Scaled::new(slope, exponent - length.exponent),
            s: self.s[i],
        }
    }
}

/// The sum of the series on each step at its own `s`, and its derivative.
#[inline(always)]
fn horner<const FMA: bool>(terms: &[Row], s: Row) -> [Row; 2] {
    let [mut value, mut rise] = [Row::default(); 2];
    for &term in terms.iter().rev() {
        rise = rise.times_plus::<FMA>(s, value);
        value = value.times_plus::<FMA>(s, term);
    }
    [value, rise]
}
