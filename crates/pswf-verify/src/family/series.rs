//! u = sum of d_j p_j(y), at one working precision.
//!
//! The p_j are orthonormal on [0, 1] under y^b (1 - y)^a, and Y is the matrix that multiplies them by
//! y. With t = 2j + a + b and i = j + 1,
//!
//! ```text
//! Y_jj = (1 + (b - a) (a + b) / (t (t + 2))) / 2,
//! Y_ji^2 = i (i + a) (i + b) (i + a + b) / ((t + 1) (t + 2)^2 (t + 3)).
//! ```
//!
//! kappa and d are an eigenvalue and its vector of the matrix 4 j (j + a + b + 1) + s Y.

use rug::ops::{CompleteRound, Pow};
use rug::{Assign, Float, Rational};

use crate::error::{Error, Result};
use crate::ladder::Problem;
use crate::one_precision::rough::Rough;
use crate::one_precision::twisted::{MAX_CORRECTIONS, ROUND_OFF_BITS, Row, eliminate};
use crate::scalar::{NO_EXPONENT, exponent};

/// The most times that a series is made half as long again. That makes it 3000 times as long.
const MAX_LENGTHENINGS: usize = 20;

/// A value and its derivative.
pub type Pair = (Float, Float);

/// The equation, with s = c^2 or -c^2, and the number k of the roots of u in (0, 1).
#[derive(Clone, Debug)]
pub struct Equation {
    pub a: Rational,
    pub b: Rational,
    pub c: Rational,
    pub oblate: bool,
    pub k: usize,
}

impl Equation {
    fn s(&self) -> Rational {
        self.c.clone().square() * if self.oblate { -1 } else { 1 }
    }
}

impl Problem for Equation {
    type Solution = Series;

    fn size(&self) -> f64 {
        let degree = 2.0 * self.k as f64 + self.a.to_f64() + self.b.to_f64();
        degree.max(self.c.to_f64()).max(1.0)
    }

    fn solve(&self, bits: u32) -> Result<Series> {
        let [a, b, s] = [&self.a, &self.b, &self.s()].map(Rational::to_f64);
        let rough = Rough { a, b, s, k: self.k };
        let kappa = rough.bisect();
        let (twist, rows) = (rough.turning_row(kappa), rough.rows(kappa, bits));
        let mut series = Series::new(self, Float::with_val(bits, kappa), twist, rows)?;
        // The polynomials are largest at an end, so what is long enough for both mostly serves all.
        for end in [0, 1] {
            let y = series.real(end);
            if let (_, Some(longer)) = series.lengthened(|series| series.terms(&y))? {
                series = longer;
            }
        }
        Ok(series)
    }
}

/// The solution with unit norm under the weight, and u(1) > 0.
pub struct Series {
    pub equation: Equation,
    pub kappa: Float,
    pub d: Vec<Float>,
    /// p_0.
    pub constant: Float,
    /// Y_jj and Y_ji.
    entries: Vec<Pair>,
    twist: usize,
}

impl Series {
    /// Refines `kappa`, at its own precision, with the matrix cut to so many rows.
    fn new(equation: &Equation, mut kappa: Float, twist: usize, rows: usize) -> Result<Self> {
        let bits = kappa.prec();
        let real = |x: &Rational| Float::with_val(bits, x);
        // 1 + a may be tiny, so it is formed exactly.
        let [a1, b1] = [&equation.a, &equation.b].map(|x| real(&(x.clone() + 1)));
        let (s, sum) = (real(&equation.s()), a1.clone() + &b1);
        let entries: Vec<Pair> = (0..rows).map(|j| entries(&a1, &b1, j)).collect();
        let mut d = vec![Float::new(bits); rows];
        for _ in 0..MAX_CORRECTIONS {
            let load = |j: usize, row: &mut Row| {
                // The first row has nothing below it, and what is put there is multiplied by 0.
                row.below.assign(&s * &entries[j.saturating_sub(1)].1);
                row.above.assign(&s * &entries[j].1);
                row.pivot.assign(&sum + (j as i64 - 1));
                row.pivot *= 4 * j;
                row.pivot += &s * &entries[j].0;
                row.pivot -= &kappa;
            };
            let (residual, negative_pivots) = eliminate(load, &kappa, twist, &mut d);
            let norm2 = d.iter().fold(Float::new(bits), |sum, d| {
                sum + d.square_ref().complete(bits)
            });
            let correction = residual / &norm2;
            kappa += &correction;
            let last_place = exponent(&kappa).max(exponent(&s)) - i64::from(bits);
            if !correction.is_zero() && exponent(&correction) > last_place + ROUND_OFF_BITS {
                continue;
            }
            if negative_pivots != equation.k {
                break;
            }
            // d_0 vanishes for no s other than 0, so it keeps the sign that it has for small s.
            let negative = equation.oblate && equation.k % 2 == 1;
            let flip = !s.is_zero() && d[0].is_sign_negative() != negative;
            let scale = norm2.recip_sqrt() * if flip { -1 } else { 1 };
            d.iter_mut().for_each(|d| *d *= &scale);
            let ln_mass = a1.ln_gamma() + b1.ln_gamma() - sum.ln_gamma();
            return Ok(Self {
                equation: equation.clone(),
                kappa,
                d,
                constant: (ln_mass / -2i32).exp(),
                entries,
                twist,
            });
        }
        Err(Error::NoConvergence("the iteration for chi"))
    }

    pub fn bits(&self) -> u32 {
        self.kappa.prec()
    }

    /// `x` at the working precision.
    pub fn real<T>(&self, x: T) -> Float
    where
        Float: Assign<T>,
    {
        Float::with_val(self.bits(), x)
    }

    /// d_j p_j(y) and d_j p_j'(y), for each j.
    pub fn terms(&self, y: &Float) -> Vec<Pair> {
        let zero = self.real(0);
        let (mut last, mut link) = ((zero.clone(), zero.clone()), &zero);
        let mut this = (self.constant.clone(), zero.clone());
        let mut terms = Vec::with_capacity(self.d.len());
        for (d, (middle, next_link)) in self.d.iter().zip(&self.entries) {
            terms.push((self.real(d * &this.0), self.real(d * &this.1)));
            let offset = self.real(y - middle);
            let slope = (self.real(&offset * &this.1) + &this.0 - last.1 * link) / next_link;
            let value = (offset * &this.0 - last.0 * link) / next_link;
            (last, this, link) = (this, (value, slope), next_link);
        }
        terms
    }

    /// The sums of two series in the d_j, each taken until its terms are below its own round-off.
    pub fn sum(&self, terms: impl Fn(&Self) -> Vec<Pair>) -> Result<Pair> {
        let (terms, _) = self.lengthened(terms)?;
        let zero = (self.real(0), self.real(0));
        let add = |(a, b): Pair, (c, d): Pair| (a + c, b + d);
        Ok(terms.into_iter().fold(zero, add))
    }

    /// Enough of the terms, and the longer series that it took if this one is too short.
    fn lengthened(&self, terms: impl Fn(&Self) -> Vec<Pair>) -> Result<(Vec<Pair>, Option<Self>)> {
        let mut longer: Option<Self> = None;
        for _ in 0..MAX_LENGTHENINGS {
            let series = longer.as_ref().unwrap_or(self);
            let terms = terms(series);
            let is_spent = |part: fn(&Pair) -> &Float| {
                let sizes = || terms.iter().map(|term| exponent(part(term)));
                // One term alone may be small by chance.
                let (last, most) = (sizes().rev().take(2).max(), sizes().max());
                last == Some(NO_EXPONENT) || last < most.map(|most| most - i64::from(self.bits()))
            };
            if is_spent(|term| &term.0) && is_spent(|term| &term.1) {
                return Ok((terms, longer));
            }
            let (kappa, rows) = (self.kappa.clone(), series.d.len() * 3 / 2 + 2);
            longer = Some(Self::new(&self.equation, kappa, self.twist, rows)?);
        }
        Err(Error::NoConvergence("a series"))
    }

    /// u(y) and u'(y), for y in [0, 1].
    pub fn at(&self, y: &Float) -> Result<Pair> {
        self.sum(|series| series.terms(y))
    }

    /// x^power u(x^2) and its derivative in x.
    pub fn times_power(&self, x: &Rational, power: u32) -> Result<Pair> {
        let (u, du) = self.at(&self.real(x.clone().square()))?;
        let x = self.real(x);
        let to_the = |power: u32| x.clone().pow(power);
        let slope = du * to_the(power + 1) * 2u32 + to_the(power.saturating_sub(1)) * power * &u;
        Ok((u * to_the(power), slope))
    }
}

/// Y_jj and Y_ji, from a + 1 and b + 1.
fn entries(a1: &Float, b1: &Float, j: usize) -> Pair {
    let sum_plus = |k: usize, less: i64| a1.clone() + b1 + (k as i64 - less);
    let mut middle = (b1.clone() - a1) / sum_plus(2 * j, 0);
    let mut link = (a1.clone() + j) * (b1.clone() + j) * (j + 1) / sum_plus(2 * j + 1, 0);
    // At j = 0 these two ratios are 1, even where they read 0 / 0.
    if j > 0 {
        middle *= sum_plus(0, 2) / sum_plus(2 * j, 2);
        link *= sum_plus(j, 1) / sum_plus(2 * j, 1);
    }
    ((middle + 1u32) / 2u32, link.sqrt() / sum_plus(2 * j, 0))
}
