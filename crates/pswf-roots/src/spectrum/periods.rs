//! chi_n, mu_n and the norm in closed form, from the two periods of the phase.
//!
//! To leading order, the phase S is the integral of sqrt(q / p) over the part of [0, 1] where that is
//! real, and the barrier B = pi eta is its integral between 1 and the turning point. Both are complete
//! elliptic integrals, and [`CORRECTIONS`] turns each into an asymptotic series. Then
//!
//!   S = (n + 1/2) pi / 2,    (1 - mu) / mu = exp(2 B),    psi(1)^2 = (1 - mu) pi / (4 dS/dchi).
//!
//! The leading order is in double-double, since a phase of 1e13 is needed to 1e-16. Each higher order
//! is taken at chi + i h for a tiny h, so its imaginary part is h times its derivative by chi.
//!
//! [`Estimate`] is the first two orders in doubles. It also holds in the plunge, where these cancel.

use std::array::from_fn;
use std::f64::consts::{FRAC_PI_2, PI};

use pswf_eigen::internal::Estimate;
use pswf_special::internal::{Dd, Elliptic, Kernel, Scaled, dispatch};
use pswf_special::{Complex64, Error};

use super::corrections::CORRECTIONS;
use super::stirling;
use crate::ode::equation::Equation;

/// The orders have poles at eta = 0, which cancel with those of Stirling's series. From |eta| = 1 on,
/// no digit is lost to that.
const LEAST_BARRIER: f64 = PI;
/// The first order left out is below 1e-16 from this n on, and for every n from this c on.
/// Together they keep eta and n from both being small.
const LEAST_N: usize = 11;
const LEAST_C: f64 = 80.0;
/// Below this c, chi is n (n + 1) plus c^2 times the mean of t^2 over P_n^2, and lambda is c^n times a
/// constant, both to 20 digits. The parameter of the periods could underflow.
const LEAST_C_IN_RANGE: f64 = 1e-10;
/// For n = 0 the terms of Stirling's series grow, and their rounding would outweigh any later order.
const ORDERS_AT_ZERO: usize = 5;
/// The step h, over the distance to the nearest pole. Its square is below rounding.
const NUDGE: f64 = 1e-12;
/// Newton's method, with a second-order term, starts from the estimate and takes one to three steps.
const MOST_STEPS: usize = 8;
/// It ends at a step whose second-order effect on both periods is below this.
const LAST_SECOND_ORDER: f64 = 5e-17;

/// Whether the closed form is right to the last digit.
pub(super) fn hold(c: f64, n: usize, estimate: &Estimate) -> bool {
    (n >= LEAST_N || c >= LEAST_C) && estimate.barrier.abs() >= LEAST_BARRIER
}

/// The equation of psi_n, from S = (n + 1/2) pi / 2, and the odds (1 - mu) / mu = exp(2 B).
pub(super) fn solve(c: f64, n: usize, estimate: &Estimate) -> Result<(Equation, Scaled), Error> {
    if c < LEAST_C_IN_RANGE {
        let legendre = Dd::product(n as f64, n as f64 + 1.0);
        let mean_square = 0.5 + 0.5 / (4.0 * legendre.hi - 3.0);
        let shrink = (Scaled::from(c) / LEAST_C_IN_RANGE).powi(2 * n as u64 + 1);
        let odds = solve(LEAST_C_IN_RANGE, n, estimate)?.1 / shrink;
        return Ok((Equation::new(c, legendre + c * c * mean_square), odds));
    }
    let (nu, delta) = (n as f64 + 0.5, Dd::from(estimate.delta));
    let mut equation = Equation { c, delta };
    for _ in 0..MOST_STEPS {
        let [phase, barrier] = dispatch(Periods(&equation, n));
        let miss = (phase.value - Dd::PI * (0.5 * nu)).hi;
        // miss + S' step + S'' step^2 / 2 = 0, to second order.
        let (linear, bend) = (-miss / phase.slope, phase.bend(&equation));
        let step = linear * (1.0 - 0.5 * linear * bend / phase.slope);
        equation.delta = equation.delta + step;
        if step * step * (bend.abs() + barrier.bend(&equation).abs()) <= LAST_SECOND_ORDER {
            let odds = Scaled::exp((barrier.value + step * barrier.slope) * 2.0);
            return Ok((equation, odds));
        }
    }
    Err(Error::NoConvergence("Newton's method for chi"))
}

/// dS/dchi, for the equation of psi_n.
pub(super) fn phase_by_chi(equation: &Equation, n: usize) -> f64 {
    let c = equation.c.max(LEAST_C_IN_RANGE);
    dispatch(Periods(&Equation { c, ..*equation }, n))[0].slope
}

/// A period, and its derivative by chi.
#[derive(Clone, Copy)]
struct Period {
    value: Dd,
    slope: f64,
}

impl Period {
    /// The second derivative, to leading order: both periods solve 4 chi delta I'' + I = 0.
    #[inline(always)]
    fn bend(&self, equation: &Equation) -> f64 {
        -self.value.hi / (4.0 * equation.chi() * equation.delta.hi)
    }
}

/// A number for each order, from the leading one. Those that are left out are 0.
type Series = [Complex64; CORRECTIONS.len() + 1];

/// S and B for this equation, to the orders that suit this n.
struct Periods<'a>(&'a Equation, usize);

impl Kernel for Periods<'_> {
    type Output = [Period; 2];

    #[inline(always)]
    fn run<const FMA: bool>(self) -> [Period; 2] {
        let Self(equation, n) = self;
        let orders = if n == 0 {
            ORDERS_AT_ZERO
        } else {
            CORRECTIONS.len()
        };
        let leading = leading(equation);
        let h = NUDGE * equation.chi().min(equation.delta.hi.abs());
        let (a, b) = factors(equation, h, orders);
        // Order k of a period I is a_k I + b_k dI/dchi.
        let series = leading.map(|period| {
            let value = Complex64::new(period.value.hi, h * period.slope);
            let slope = Complex64::new(period.slope, h * period.bend(equation));
            from_fn(|k| a[k] * value + b[k] * slope)
        });
        let higher = higher_orders(&series, orders);
        from_fn(|i| Period {
            value: leading[i].value + higher[i].re,
            slope: leading[i].slope + higher[i].im / h,
        })
    }
}

/// S and B to leading order. Let r^2 be the larger of chi and c^2, and m the smaller over the larger.
/// With K and E for the parameter m, and K' and E' for 1 - m,
///
///   chi > c^2:  S = r E,                  B = r (K' - E'),
///   chi < c^2:  S = r (E - (1 - m) K),    B = r (m K' - E'),
///
/// and in both cases dS/dchi = K / (2 r) and dB/dchi = K' / (2 r).
#[inline(always)]
fn leading(&Equation { c, delta }: &Equation) -> [Period; 2] {
    let (c_squared, above) = (Dd::product(c, c), delta.hi > 0.0);
    let chi = c_squared + delta;
    let (small, large) = if above {
        (c_squared, chi)
    } else {
        (chi, c_squared)
    };
    let (m, complement, r) = (small / large, delta.abs() / large, large.sqrt());
    let (inner, outer) = (Elliptic::new(m, complement), Elliptic::new(complement, m));
    // Each period over r K or r K', from the deficit 1 - E / K.
    let (phase, barrier) = if above {
        (-inner.deficit + 1.0, outer.deficit)
    } else {
        (m - inner.deficit, outer.deficit - complement)
    };
    let period = |k: Dd, share: Dd| Period {
        value: r * k * share,
        slope: 0.5 * (k / r).hi,
    };
    [period(inner.k, phase), period(outer.k, barrier)]
}

/// a_k = A_k / (chi delta)^(2k - 1) and b_k = B_k / (chi delta)^(2k - 2), at chi + i h.
#[inline(always)]
fn factors(equation: &Equation, h: f64, orders: usize) -> (Series, Series) {
    // chi and delta are scaled to about 1, which keeps their powers in range. A_k and B_k have the
    // degrees 3k - 2 and 3k - 3, so a_k then lacks the factor scale^-k, and b_k lacks scale^(1 - k).
    let scale = equation.chi().max(equation.delta.hi.abs());
    let [chi, delta] = [equation.chi(), equation.delta.hi].map(|x| Complex64::new(x, h) / scale);
    let mut powers_of_delta = [Complex64::ONE; 3 * CORRECTIONS.len()];
    for j in 1..powers_of_delta.len() {
        powers_of_delta[j] = powers_of_delta[j - 1] * delta;
    }
    let polynomial = |coefficients: &[f64]| {
        let terms = coefficients.iter().rev().zip(&powers_of_delta);
        terms.fold(Complex64::ZERO, |sum, (a, power)| sum * chi + power * a)
    };
    let product = chi * delta;
    let (per_order, mut size) = ((product * product).inv() / scale, product);
    let (mut a, mut b) = (Series::default(), Series::default());
    a[0] = Complex64::ONE;
    for (k, [big_a, big_b]) in (1..=orders).zip(CORRECTIONS) {
        size *= per_order;
        a[k] = size * polynomial(big_a);
        b[k] = size * product * scale * polynomial(big_b);
    }
    (a, b)
}

/// What S and B have beyond their leading order: the sum of the other orders, less what those lack
/// of Binet(i eta) / i in S, and of Binet(nu) / 2 in B.
#[inline(always)]
fn higher_orders([phase, barrier]: &[Series; 2], orders: usize) -> [Complex64; 2] {
    let sum = |series: &Series| series[1..].iter().rev().sum::<Complex64>();
    let (mut of_phase, mut of_barrier) = (sum(phase), sum(barrier));
    // nu is the n + 1/2 that this chi belongs to, which is not yet the one sought.
    let nu = (phase[0] + of_phase) / FRAC_PI_2;
    of_barrier -= 0.5 * stirling::shortfall(&phase[..orders], FRAC_PI_2, nu, Complex64::ONE);
    let eta = (barrier[0] + of_barrier) / PI;
    of_phase -= stirling::shortfall(&barrier[..orders], PI, eta, Complex64::I);
    [of_phase, of_barrier]
}
