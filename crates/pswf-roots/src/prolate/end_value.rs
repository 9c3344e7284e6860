//! The c at which psi_n(1) has a given value.
//!
//! At unit norm psi_n(1) is sqrt(n + 1/2) at c = 0. It falls slowly until c is near pi n / 2, and
//! exponentially from there on. The search is on its drop: the logarithm of the factor that it has
//! fallen by. That starts like c^2 / n^4 + c^4 / n^4, so c has its digits only if a small drop has
//! relative accuracy.

use std::f64::consts::FRAC_PI_2;

use pswf_eigen::internal::{Eigenpair, Estimate, check_n};
use pswf_special::Error;
use pswf_special::internal::{Dd, Scaled, out_of_range, show};

use super::Prolate;

/// Halving every other step takes a bracket of 1e12 down to the last digit of a c of 1e-8.
const MOST_STEPS: usize = 250;
/// The search ends at a step of this share of c.
const STEP_TOL: f64 = 2.0 * f64::EPSILON;
/// The rounding of a value and of its logarithm, as a share of the drop or of 1.
const DROP_ROUNDING: f64 = 4.0 * f64::EPSILON;
/// Up to this c / (n + 1/2) the drop is too flat to take from a double: it is under about 0.1.
const MOST_FLAT_RATIO: f64 = 1.4;
/// At a fixed c / (n + 1/2), a flat drop is a series in 1 / (n + 1/2)^2. The cubic through these
/// orders gives it to the last digit for any higher one.
const ORDERS: [usize; 4] = [256, 512, 1024, 2048];

impl Prolate {
    /// The psi_n whose value at 1, at unit norm, is `value`. Read its parameter from
    /// [`c`](Self::c), which is right to 1e-13 relative. With `n = 0` this is the usual way to
    /// choose the kernel of a non-uniform FFT or an Ewald sum for a tolerance.
    ///
    /// ```
    /// let kernel = pswf_roots::Prolate::for_end_value(1e-6, 0)?;
    /// assert!((kernel.c() - 16.893689873133074).abs() < 1e-13);
    /// # Ok::<(), pswf_roots::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `value` is not above 0 and at most sqrt(n + 1/2), which is the value at c = 0, or it needs a
    /// c above [`MAX_C`](Self::MAX_C), or `n` is above [`MAX_N`](Self::MAX_N).
    pub fn for_end_value(value: f64, n: usize) -> Result<Self, Error> {
        check_n(n, 0, Self::MAX_N)?;
        let top = (n as f64 + 0.5).sqrt();
        let refuse = |least: &str| {
            let valid = format!("{least} and at most sqrt(n + 1/2) = {}", show(top));
            out_of_range("end value", show(value), valid)
        };
        if !(value > 0.0 && value <= top) {
            return Err(refuse("above 0"));
        }
        if value == top {
            return Self::new(0.0, n);
        }
        let target = if value > 0.5 * top {
            drop_of_square(Dd::product(value, value), n)
        } else {
            drop_of(value.into(), n)
        };
        // The square root is about linear in c where the drop starts.
        let miss = |drop: f64| drop.sqrt() - target.sqrt();

        let (mut low, mut stride) = ((0.0, miss(0.0)), 0.0);
        let mut c = FRAC_PI_2 * (n as f64 + 0.5);
        loop {
            c = (c + stride).min(Self::MAX_C);
            let drop = drop_at(c, n)?;
            if drop >= target {
                let found = root(|c| drop_at(c, n).map(miss), low, (c, miss(drop)))?;
                return Self::new(found, n);
            }
            if c == Self::MAX_C {
                // The value at the limit itself may have been rounded down.
                if target - drop <= DROP_ROUNDING * (1.0 + drop) {
                    return Self::new(c, n);
                }
                let least = show(top * (-drop).exp());
                return Err(refuse(&format!(
                    "at least {least}, for c to be within its limit,"
                )));
            }
            // The drop rises by less than c does.
            (low, stride) = ((c, miss(drop)), 2.0 * stride + 1.0 + target - drop);
        }
    }
}

/// The drop of psi_n(1) at `c`.
fn drop_at(c: f64, n: usize) -> Result<f64, Error> {
    let order = |n: usize| n as f64 + 0.5;
    let flat = |c: f64, n: usize| {
        let pair = Eigenpair::new(c, n, &Estimate::new(c, n as f64))?;
        Ok(drop_of_square(pair.squared_end_value()?, n))
    };
    if c > MOST_FLAT_RATIO * order(n) {
        let psi = Prolate::new(c, n)?;
        psi.check_room()?;
        return Ok(drop_of(psi.unit_end_value(), n));
    }
    if n <= ORDERS[ORDERS.len() - 1] {
        return flat(c, n);
    }
    let node = |n: usize| order(n).powi(-2);
    let term = |&k: &usize| {
        let others = ORDERS.iter().filter(|&&j| j != k);
        let lagrange = others.map(|&j| (node(n) - node(j)) / (node(k) - node(j)));
        Ok(lagrange.product::<f64>() * flat(c / order(n) * order(k), k)?)
    };
    ORDERS.iter().map(term).sum()
}

fn drop_of(end_value: Scaled, n: usize) -> f64 {
    -(end_value / (n as f64 + 0.5).sqrt()).ln()
}

/// The same from the square, with relative accuracy however small it is.
fn drop_of_square(square: Dd, n: usize) -> f64 {
    let at_zero = n as f64 + 0.5;
    (0.5 * ((square + -at_zero).hi / at_zero).ln_1p()).abs()
}

/// The root of the rising function `f` between two points (x, f(x)): the secant method, with a
/// bisection in place of any step that leaves the bracket or is too slow to shrink.
fn root(
    f: impl Fn(f64) -> Result<f64, Error>,
    mut older: (f64, f64),
    mut newer: (f64, f64),
) -> Result<f64, Error> {
    let (mut low, mut high, mut steps) = (older.0, newer.0, [f64::INFINITY; 2]);
    for _ in 0..MOST_STEPS {
        let step = newer.1 * (older.0 - newer.0) / (newer.1 - older.1);
        let mut x = newer.0 + step;
        if !((low..=high).contains(&x) && step.abs() < 0.5 * steps[0]) {
            x = low.midpoint(high);
        }
        steps = [steps[1], (x - newer.0).abs()];
        if steps[1] <= STEP_TOL * x {
            return Ok(x);
        }
        (older, newer) = (newer, (x, f(x)?));
        *(if newer.1 < 0.0 { &mut low } else { &mut high }) = x;
    }
    Err(Error::NoConvergence("the search for c"))
}
