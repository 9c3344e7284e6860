//! The 16-point Gauss-Legendre rule, for integrating and fitting smooth functions on a panel.

use std::array::from_fn;
use std::f64::consts::PI;
use std::sync::LazyLock;

use crate::double_double::Dd;
use crate::lanes::{LANES, Lanes};
use crate::legendre::{self, only, series::p_series};

/// Newton steps that take the cosine guess, good to 3 digits, past 32.
const NEWTON_STEPS: usize = 5;

/// The rule on [-1, 1].
pub static GAUSS: LazyLock<Gauss> = LazyLock::new(Gauss::new);

/// Points, weights, and the matrices that turn values at the points into a polynomial.
pub struct Gauss {
    /// The points, ascending.
    pub points: Lanes,
    /// Their weights.
    pub weights: Lanes,
    /// What rounding took from the points and from the weights.
    low: [Lanes; 2],
    /// Row i: the Legendre coefficients of the polynomial that is 1 at point i and 0 at the rest.
    cardinal: [Lanes; LANES],
    /// Row k: the monomial coefficients of P_k.
    monomials: [Lanes; LANES],
}

impl Gauss {
    fn new() -> Self {
        let exact: [(Dd, Dd); LANES] = from_fn(|i| {
            let mut x = Dd::from(-(PI * (i as f64 + 0.75) / (LANES as f64 + 0.5)).cos());
            for _ in 0..NEWTON_STEPS {
                let (value, slope) = p_series(only(LANES), x);
                x = x - value / slope;
            }
            let slope = p_series(only(LANES), x).1;
            (x, Dd::from(2.0) / ((-(x * x) + 1.0) * slope * slope))
        });
        let cardinal = exact.map(|(x, w)| {
            Lanes(from_fn(|k| {
                (k as f64 + 0.5) * w.hi * legendre::p(k, x.hi).0
            }))
        });
        let mut monomials = [Lanes::from(0.0); LANES];
        (monomials[0].0[0], monomials[1].0[1]) = (1.0, 1.0);
        for k in 2..LANES {
            let (last, before, degree) = (monomials[k - 1].0, monomials[k - 2].0, k as f64);
            monomials[k] = Lanes(from_fn(|j| {
                let raised = if j == 0 { 0.0 } else { last[j - 1] };
                ((2.0 * degree - 1.0) * raised - (degree - 1.0) * before[j]) / degree
            }));
        }
        Self {
            points: Lanes(exact.map(|(x, _)| x.hi)),
            weights: Lanes(exact.map(|(_, w)| w.hi)),
            low: [
                Lanes(exact.map(|(x, _)| x.lo)),
                Lanes(exact.map(|(_, w)| w.lo)),
            ],
            cardinal,
            monomials,
        }
    }

    /// Point `i` and its weight, in double-double.
    #[inline(always)]
    pub fn exact(&self, i: usize) -> (Dd, Dd) {
        let point = Dd::new(self.points[i], self.low[0][i]);
        (point, Dd::new(self.weights[i], self.low[1][i]))
    }

    /// The integral over [-1, 1] of the function with these values at the points.
    #[inline(always)]
    pub fn integrate(&self, values: Lanes) -> f64 {
        (values * self.weights).sum()
    }

    /// The monomial coefficients of the polynomial through these values.
    ///
    /// The two matrices are applied in turn: the Legendre coefficients of a smooth function fall
    /// faster than the entries of the second grow, whereas their product would lose five digits.
    #[inline(always)]
    pub fn fit(&self, values: Lanes) -> [f64; LANES] {
        self.fit_within(values, 0.0).0
    }

    /// The same without its last Legendre terms below `tol`, and how many terms are left.
    #[inline(always)]
    pub fn fit_within(&self, values: Lanes, tol: f64) -> ([f64; LANES], usize) {
        let level = values.0[LANES / 2];
        let (mut series, mut len) = (combine(&self.cardinal, values + -level), LANES);
        while len > 2 && series.0[len - 1].abs() < tol {
            len -= 1;
            series.0[len] = 0.0;
        }
        let mut coefficients = combine(&self.monomials, series).0;
        coefficients[0] += level;
        (coefficients, len)
    }
}

#[inline(always)]
fn combine(rows: &[Lanes; LANES], factors: Lanes) -> Lanes {
    let mut total = Lanes::from(0.0);
    for (row, factor) in rows.iter().zip(factors.0).rev() {
        total = total + *row * factor;
    }
    total
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::polynomial::horner;
    use approx::assert_relative_eq;

    #[test]
    fn the_exact_rule_integrates_degree_thirty_to_thirty_digits() {
        let term = |(x, w): (Dd, Dd)| (0..30).fold(w, |product, _| product * x);
        let total = (0..LANES).fold(Dd::default(), |sum, i| sum + term(GAUSS.exact(i)));
        assert!((total * 15.5 + -1.0).hi.abs() < 1e-29);
    }

    #[test]
    fn a_fit_holds_to_the_ends_of_the_panel() {
        let fit = GAUSS.fit(Lanes(GAUSS.points.0.map(|s| 1.0 / (6.0 + s))));
        for s in [-1.0, -0.2, 1.0] {
            assert_relative_eq!(horner(&fit, s), 1.0 / (6.0 + s), max_relative = 2e-15);
        }
    }
}
