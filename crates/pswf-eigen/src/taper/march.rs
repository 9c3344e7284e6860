//! The samples of a taper, marched from its end to its middle:
//!
//!   flux -= q_j v_j,    v_{j+1} = v_j + flux / p_j,    from v_0 = 1 and no flux.
//!
//! The sequence grows or oscillates that way, so small samples keep their relative accuracy. In
//! doubles, rounding would still add up to 1e-12 over 1e8 samples. So the error of each operation is
//! found exactly, and carried by a second copy of the recurrence that runs beside the first.
//!
//! The recurrence is linear, so SIMD lanes can each cross a run of samples before its start is known:
//! once from a unit value, and once from a unit flux. The runs are then joined in order.

use pswf_special::internal::{Dd, Kernel, LANES, dispatch, mul_add};

use super::equation::DifferenceEquation;

/// The samples in a run. Step j grows by at most len / j, so a run grows by under 1e221.
const RUN: usize = 32;
/// The lanes of one AVX2 register. A short taper leaves any more idle.
const FEW_LANES: usize = 4;
/// 2^200. After a run that ends above it, all the samples so far are divided by it.
const LARGE: f64 = f64::from_bits((1023 + 200) << 52);

/// Fills `values` with the first samples of a sequence of `len`. The largest is at least 1, and no
/// square overflows.
pub(super) fn march(equation: &DifferenceEquation, len: usize, values: &mut [f64]) {
    if values.len() <= RUN * FEW_LANES {
        dispatch(March::<FEW_LANES>(equation, len as f64, values));
    } else {
        dispatch(March::<LANES>(equation, len as f64, values));
    }
}

struct March<'a, const N: usize>(&'a DifferenceEquation, f64, &'a mut [f64]);

impl<const N: usize> Kernel for March<'_, N> {
    type Output = ();

    #[inline(always)]
    fn run<const FMA: bool>(self) {
        let Self(equation, len, values) = self;
        let (mut v, mut flux, count) = (Dd::from(1.0), Dd::default(), values.len());
        // The samples before this one have underflowed.
        let mut alive = 0;
        let mut samples = [[[0.0; N]; 2]; RUN];
        for first in (0..count).step_by(RUN * N) {
            let [by_value, by_flux] =
                cross::<FMA, N>(equation, len, first, &mut samples[..count.min(RUN)]);
            for (lane, start) in (0..N).zip((first..count).step_by(RUN)) {
                let end = count.min(start + RUN);
                let mut run = [0.0; RUN];
                for (value, [a, b]) in run.iter_mut().zip(&samples) {
                    *value = mul_add::<FMA>(v.hi, a[lane], flux.hi * b[lane]);
                }
                values[start..end].copy_from_slice(&run[..end - start]);
                let (a, b) = (by_value.get(lane), by_flux.get(lane));
                (v, flux) = (v * a.0 + flux * b.0, v * a.1 + flux * b.1);
                while values[end - 1].abs() > LARGE {
                    (v, flux) = (v * (1.0 / LARGE), flux * (1.0 / LARGE));
                    let living = &mut values[alive..end];
                    living.iter_mut().for_each(|value| *value *= 1.0 / LARGE);
                    alive += living.iter().take_while(|&&value| value == 0.0).count();
                }
            }
        }
    }
}

/// Crosses the runs from sample `first` on, from a unit value and from a unit flux. Writes the
/// samples of both solutions, and returns their ends.
#[inline(always)]
fn cross<const FMA: bool, const N: usize>(
    equation: &DifferenceEquation,
    len: f64,
    first: usize,
    samples: &mut [[[f64; N]; 2]],
) -> [Solutions<N>; 2] {
    let mut solutions = [Solutions::new(1.0, 0.0), Solutions::new(0.0, 1.0)];
    let mut places: [f64; N] = std::array::from_fn(|lane| (first + lane * RUN) as f64);
    for row in samples {
        for (lane, j) in places.iter_mut().enumerate() {
            let rest = len - 1.0 - *j;
            let (q, p) = (equation.q(*j * rest), (*j + 1.0) * rest);
            row[0][lane] = solutions[0].step::<FMA>(lane, q, p);
            row[1][lane] = solutions[1].step::<FMA>(lane, q, p);
            *j += 1.0;
        }
    }
    solutions
}

/// A value and a flux in each lane, each with its rounding error.
struct Solutions<const N: usize> {
    v: [f64; N],
    v_error: [f64; N],
    flux: [f64; N],
    flux_error: [f64; N],
}

impl<const N: usize> Solutions<N> {
    #[inline(always)]
    fn new(v: f64, flux: f64) -> Self {
        Self {
            v: [v; N],
            v_error: [0.0; N],
            flux: [flux; N],
            flux_error: [0.0; N],
        }
    }

    #[inline(always)]
    fn get(&self, lane: usize) -> (Dd, Dd) {
        let v = Dd::sum(self.v[lane], self.v_error[lane]);
        (v, Dd::sum(self.flux[lane], self.flux_error[lane]))
    }

    /// Takes one step, and returns the sample that it started from.
    #[inline(always)]
    fn step<const FMA: bool>(&mut self, lane: usize, q: Dd, p: f64) -> f64 {
        let (v, v_error, over_p) = (self.v[lane], self.v_error[lane], 1.0 / p);
        let pull = Dd::product(q.hi, v);
        let flux = Dd::sum(self.flux[lane], -pull.hi);
        let lost = flux.lo - mul_add::<FMA>(q.lo, v, pull.lo);
        let flux_error = mul_add::<FMA>(-q.hi, v_error, self.flux_error[lane] + lost);
        let rise = flux.hi * over_p;
        let next = Dd::sum(v, rise);
        let remainder = (-rise).mul_add(p, flux.hi) + flux_error;
        (self.flux[lane], self.flux_error[lane]) = (flux.hi, flux_error);
        self.v[lane] = next.hi;
        self.v_error[lane] = mul_add::<FMA>(remainder, over_p, v_error + next.lo);
        v + v_error
    }
}
