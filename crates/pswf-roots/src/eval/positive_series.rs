//! psi_0 on [-1, 1] as one polynomial in y = 1 - x^2, which needs no look-up.
//!
//! psi_0 is even and entire, and its roots are real and beyond 1. So every term of its series in y is
//! positive, and Horner's rule keeps relative accuracy even in the tails. With a_0 = psi(1),
//!
//!   4 (k + 1)^2 a_{k+1} = (4 k^2 + 2 k - delta) a_k - c^2 a_{k-1}.
//!
//! Past the largest term this recurrence is unstable, but in double-double what it adds stays below the
//! rounding of the sum.

use std::f64::consts::FRAC_1_SQRT_2;

use pswf_special::internal::{Dd, Kernel, dispatch, horner_block, mul_add, wide};

use super::block::{Blockwise, Outputs, in_blocks};
use crate::ode::equation::Equation;

/// Up to this c the polynomial, which then has 70 terms, is faster than a table.
pub(crate) const MOST_C: f64 = 64.0;
const MOST_TERMS: usize = 80;
/// The series ends at a term below this share of the sum.
const TAIL_TOL: f64 = 1e-17;

#[derive(Clone, Debug)]
pub(crate) struct PositiveSeries(Vec<f64>);

impl PositiveSeries {
    /// For the psi_0 with psi(1) = 1.
    pub fn new(equation: &Equation) -> Self {
        wide(
            #[inline(always)]
            || Self::expand(equation),
        )
    }

    #[inline(always)]
    fn expand(equation: &Equation) -> Self {
        let c_squared = Dd::product(equation.c, equation.c);
        let (mut terms, mut largest) = (Vec::with_capacity(MOST_TERMS), 0);
        let (mut older, mut newer) = (Dd::default(), Dd::from(1.0));
        terms.push(1.0);
        while terms.len() % 2 == 1
            || (terms.len() < MOST_TERMS && newer.hi > TAIL_TOL * terms[largest])
        {
            let k = (terms.len() - 1) as f64;
            let next = (-equation.delta + k * (4.0 * k + 2.0)) * newer - c_squared * older;
            (older, newer) = (newer, next / (4.0 * (k + 1.0) * (k + 1.0)).into());
            if newer.hi > terms[largest] {
                largest = terms.len();
            }
            terms.push(newer.hi);
        }
        Self(terms)
    }

    /// `scale` times psi and psi' at one point of [-1, 1].
    pub fn at<const SLOPE: bool>(&self, x: f64, scale: f64) -> (f64, f64) {
        dispatch(One::<SLOPE>(self, x, scale))
    }

    /// The same at each point. Returns whether any was outside [-1, 1], and needs another way.
    pub fn values<const SLOPE: bool>(&self, xs: &[f64], out: &mut Outputs<'_>, scale: f64) -> bool {
        in_blocks(Many::<SLOPE>(self, xs, out, scale))
    }

    /// The same for the whole blocks of `xs`.
    #[inline(always)]
    fn blocks<const FMA: bool, const SLOPE: bool, const N: usize>(
        &self,
        xs: &[f64],
        out: &mut Outputs<'_>,
        scale: f64,
    ) -> bool {
        // The bits of sizes order as the sizes do, with NaN above them all.
        let mut farthest = [0; N];
        for (i, block) in xs.as_chunks::<N>().0.iter().enumerate() {
            let (values, slopes) = self.block::<FMA, SLOPE, N>(block, scale);
            out.values.as_chunks_mut().0[i] = values;
            if SLOPE {
                out.slopes.as_chunks_mut().0[i] = slopes.map(|slope| slope + 0.0);
            }
            for (most, x) in farthest.iter_mut().zip(block) {
                *most = x.abs().to_bits().max(*most);
            }
        }
        farthest.iter().any(|&bits| bits > 1_f64.to_bits())
    }

    #[inline(always)]
    fn block<const FMA: bool, const SLOPE: bool, const N: usize>(
        &self,
        xs: &[f64; N],
        scale: f64,
    ) -> ([f64; N], [f64; N]) {
        let mut y = *xs;
        for y in &mut y {
            *y = if FMA || y.abs() < FRAC_1_SQRT_2 {
                mul_add::<FMA>(-*y, *y, 1.0)
            } else {
                (1.0 - *y) * (1.0 + *y)
            };
        }
        let (mut values, mut slopes) = horner_block::<FMA, SLOPE, N>(&self.0, &y);
        for i in 0..N {
            values[i] *= scale;
            slopes[i] *= xs[i] * (-2.0 * scale);
        }
        (values, slopes)
    }
}

struct One<'a, const SLOPE: bool>(&'a PositiveSeries, f64, f64);

impl<const SLOPE: bool> Kernel for One<'_, SLOPE> {
    type Output = (f64, f64);

    #[inline(always)]
    fn run<const FMA: bool>(self) -> (f64, f64) {
        let ([value], [slope]) = self.0.block::<FMA, SLOPE, 1>(&[self.1], self.2);
        (value, slope + 0.0)
    }
}

struct Many<'a, 'b, const SLOPE: bool>(&'a PositiveSeries, &'a [f64], &'a mut Outputs<'b>, f64);

impl<const SLOPE: bool> Blockwise for Many<'_, '_, SLOPE> {
    type Output = bool;
    const SLOPE: bool = SLOPE;

    #[inline(always)]
    fn run<const FMA: bool, const N: usize>(self) -> bool {
        let Self(series, xs, out, scale) = self;
        let whole = xs.len() - xs.len() % N;
        let strays = series.blocks::<FMA, SLOPE, N>(xs, out, scale);
        if whole == xs.len() {
            return strays;
        }
        // The rest is padded to one more block. Its length is hidden, or the loop would not vectorise.
        let (last, [mut values, mut slopes]) = (&xs[whole..], [[0.0; N]; 2]);
        let block: [f64; N] = std::array::from_fn(|i| last[i.min(last.len() - 1)]);
        let mut padded = Outputs {
            values: &mut values,
            slopes: &mut slopes,
        };
        let more =
            series.blocks::<FMA, SLOPE, N>(std::hint::black_box(&block[..]), &mut padded, scale);
        out.values[whole..].copy_from_slice(&values[..last.len()]);
        if SLOPE {
            out.slopes[whole..].copy_from_slice(&slopes[..last.len()]);
        }
        strays || more
    }
}
