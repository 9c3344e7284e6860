//! A stride: eight Taylor steps along the real axis, taken side by side in SIMD.
//!
//! On a step of signed length h, psi(start + h s) is the sum of a_k s^k. Its *value* is a_0 and its *rise*
//! is a_1 = h psi'. Those come from the step before, but the equation is linear, so nearly all the work
//! can be done before they are known. [`Stride::solve`] lists the stages.

use std::hint::black_box;

use pswf_special::internal::{Dd, Field, Lanes, mul_add};

use super::equation::Equation;
use super::residuals;
use super::taylor::{MOST_PHASE, Recurrence, RegularRecurrence, TERMS, next_term};

/// The steps of a stride, which fill the widest register.
pub(crate) const STEPS: usize = 8;
/// Two more terms than a step keeps. They measure its truncation, which would bias every step alike.
const ROWS: usize = TERMS + 2;
/// The terms whose rounding is found. Later ones are below 1e-3 of the step, and so are their errors.
pub(super) const COMPENSATED: usize = 9;
/// In a plain march, the weights before this one are quotients. Later terms are under a tenth of a step.
const UNBIASED: usize = 4;
/// Adding and subtracting this many times a step's size rounds its terms so that their sums are exact.
const SPLITTER: f64 = (1 << 20) as f64;

/// What a march does about rounding. In plain doubles each step adds an ulp or so, of either sign.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) enum Precision {
    /// It marches the errors too, for nodes and weights, which would otherwise be twenty ulps out.
    #[default]
    Compensated,
    /// It leaves them, in half the time. Values are promised to 50 ulps and one more for each root.
    Plain,
}

impl Precision {
    /// The phase of a step, and the share of its size that the two extra terms may have: about four
    /// times what they have in a sine. A plain march takes them to its next step, so they do not add up.
    #[inline(always)]
    pub(super) fn phase_and_tail(self) -> (f64, f64) {
        match self {
            Self::Compensated => (MOST_PHASE, 4e-18),
            Self::Plain => (2.0, 1e-16),
        }
    }
}

/// One number for each step.
pub(super) type Row = Lanes<STEPS>;
/// a_0, a_1 and so on, on each step.
type Series = [Row; ROWS];
/// psi and its rise over some length, with what rounding took from each.
pub(super) type End = [Dd; 2];

/// One double-double for each step.
#[derive(Clone, Copy, Default)]
pub(super) struct DdRow {
    pub hi: Row,
    pub lo: Row,
}

impl DdRow {
    #[inline(always)]
    pub fn get(&self, i: usize) -> Dd {
        Dd::new(self.hi[i], self.lo[i])
    }

    #[inline(always)]
    pub fn set(&mut self, i: usize, x: Dd) {
        (self.hi[i], self.lo[i]) = (x.hi, x.lo);
    }
}

/// The steps, and the solution on them. Lanes past the last step in use repeat it.
#[derive(Default)]
#[repr(C, align(64))] // No row straddles two cache lines.
pub(crate) struct Stride {
    pub(super) starts: DdRow,
    /// The signed lengths.
    pub(super) h: Row,
    /// psi at the end of each.
    pub(super) last_values: Row,
    pub(super) psi: Series,
    /// What rounding took from `psi`.
    pub(super) errors: Series,
    /// Those of [`residuals::coefficients`].
    coefficients: [DdRow; 6],
    weights: [[Row; 4]; ROWS - 2],
    /// The solutions that start with (a_0, a_1) = (1, 0) and (0, 1), and the value and rise at their ends.
    basis: [Series; 2],
    basis_ends: [[Row; 2]; 2],
    /// The length of each step over that of the one before.
    stretch: DdRow,
    /// The value and the rise at the start of the stride, and at the end of each step.
    joints: [[f64; 2]; STEPS + 1],
    /// a_1 / a_0 if the first step is from t = 1, where the equation fixes it.
    regular_rise: Option<f64>,
    pub(super) precision: Precision,
}

impl Stride {
    #[inline(always)]
    pub(super) fn new(precision: Precision) -> Self {
        Self {
            precision,
            ..Self::default()
        }
    }

    /// Solves on the first `len` steps, from `first`, whose rise is over the signed length `last_h`.
    /// Returns how many steps are short enough for their terms, and the end of the last of those.
    #[inline(always)]
    pub(super) fn solve<const FMA: bool>(
        &mut self,
        equation: &Equation,
        len: usize,
        first: End,
        last_h: f64,
    ) -> (usize, End) {
        self.set_recurrence(equation);
        self.expand_basis::<FMA>();
        self.chain::<FMA>([first[0].hi, first[1].hi], last_h);
        expand::<FMA>(&self.weights, &mut self.psi, &[]);
        let len = (0..len).position(|i| self.too_long(i)).unwrap_or(len);
        if self.precision == Precision::Plain {
            return (len, self.joints[len].map(Dd::from));
        }
        self.expand_own_errors::<FMA>();
        let last = self.chain_errors::<FMA>(len, [first[0].lo, first[1].lo]);
        (len, last)
    }

    /// The weights in a_{k+2} = w_0 a_{k-2} + w_1 a_{k-1} + w_2 a_k + w_3 a_{k+1}.
    #[inline(always)]
    fn set_recurrence(&mut self, equation: &Equation) {
        // On copies, which nothing else can refer to, the loop vectorises.
        let (own, starts, h, mut rows) = (*equation, self.starts, self.h, [DdRow::default(); 6]);
        for i in 0..STEPS {
            let exact = residuals::coefficients(&own.exactly_at(starts.get(i)), h[i]);
            for j in 0..rows.len() {
                rows[j].set(i, exact[j]);
            }
        }
        self.coefficients = rows;
        let [p0, p1, p2, q0, q1, q2] = &self.coefficients;
        let recurrence = Recurrence {
            p: [p1.hi.over(p0.hi), p2.hi.over(p0.hi)],
            q: [q0.hi.over(p0.hi), q1.hi.over(p0.hi), q2.hi.over(p0.hi)],
        };
        for (k, rows) in self.weights.iter_mut().enumerate() {
            *rows = recurrence.weights(k);
            // Otherwise the compiler lays its vectors across the terms, and scatters them.
            black_box(rows);
        }
        if self.precision == Precision::Plain {
            // The factors in the weights are rounded alike on every step, and those of the largest terms
            // would shift the phase by 6e-17 each time. A quotient is rounded without bias.
            for k in 1..UNBIASED {
                let top = recurrence.q[0] + recurrence.p[1] * (k * (k + 1)) as f64;
                self.weights[k][2] = top.over(Row::from(-(((k + 1) * (k + 2)) as f64)));
            }
        }
        self.regular_rise = None;
        if self.starts.get(0) == Dd::from(1.0) {
            let regular = RegularRecurrence::new(&equation.at(1.0.into()), self.h[0]);
            for (k, rows) in self.weights.iter_mut().enumerate() {
                [rows[0][0], rows[1][0], rows[2][0], rows[3][0]] = regular.weights(k);
            }
            self.regular_rise = Some(regular.rise());
        }
    }

    /// The two solutions, which end with the value sum(a_k) and the rise sum(k a_k).
    #[inline(always)]
    fn expand_basis<const FMA: bool>(&mut self) {
        for (j, series) in self.basis.iter_mut().enumerate() {
            series[j] = 1.0.into();
            expand::<FMA>(&self.weights, series, &[]);
        }
        let ([first, second], mut ends) = (&self.basis, [[Row::default(); 2]; 2]);
        for k in 0..ROWS {
            // From the smallest term up, the sums round least. That matters only if nothing makes up for it.
            let k = if self.precision == Precision::Plain {
                ROWS - 1 - k
            } else {
                k
            };
            add_term::<FMA>(&mut ends[0], k, first[k]);
            add_term::<FMA>(&mut ends[1], k, second[k]);
        }
        self.basis_ends = ends;
    }

    /// The end of step `i` from its start: `value` times that of one solution, plus `rise` times the other's.
    #[inline(always)]
    fn through<const FMA: bool>(&self, i: usize, value: f64, rise: f64) -> [f64; 2] {
        let [first, second] = &self.basis_ends;
        [0, 1].map(|j| mul_add::<FMA>(value, first[j][i], rise * second[j][i]))
    }

    /// a_0 and a_1 of psi on each step in turn: the last value, and the last rise times the stretch.
    #[inline(always)]
    fn chain<const FMA: bool>(&mut self, first: [f64; 2], last_h: f64) {
        let mut before = Row::from(last_h);
        before.0[1..].copy_from_slice(&self.h.0[..STEPS - 1]);
        for i in 0..STEPS {
            self.stretch.set(i, Dd::from(self.h[i]) / before[i].into());
        }
        self.joints[0] = first;
        for i in 0..STEPS {
            let [value, rise] = self.joints[i];
            let rise = match self.regular_rise {
                Some(ratio) if i == 0 => ratio * value,
                _ => rise * self.stretch.hi[i],
            };
            (self.psi[0][i], self.psi[1][i]) = (value, rise);
            self.joints[i + 1] = self.through::<FMA>(i, value, rise);
            self.last_values[i] = self.joints[i + 1][0];
        }
    }

    /// Whether the terms that step `i` leaves out would count.
    #[inline(always)]
    fn too_long(&self, i: usize) -> bool {
        let size = |k: usize| self.psi[k][i].abs();
        size(TERMS) + size(TERMS + 1) > self.precision.phase_and_tail().1 * size(0).max(size(1))
    }

    /// The errors that each step makes by itself, from a start that is taken as exact. They obey the
    /// recurrence of the terms, driven by its residuals: e_{k+2} = w_0 e_{k-2} + .. + w_3 e_{k+1} + r_k.
    #[inline(always)]
    fn expand_own_errors<const FMA: bool>(&mut self) {
        let mut driving = [Row::default(); COMPENSATED - 2];
        let mut a = [0.0.into(), 0.0.into(), 0.0.into(), self.psi[0], self.psi[1]];
        for (k, row) in driving.iter_mut().enumerate() {
            a = [a[1], a[2], a[3], a[4], self.psi[k + 2]];
            for i in 0..STEPS {
                let exact = std::array::from_fn(|j| self.coefficients[j].get(i));
                let terms = [a[0][i], a[1][i], a[2][i], a[3][i], a[4][i]];
                row[i] = residuals::correction::<FMA>(exact, k as f64, terms);
            }
        }
        self.errors[..2].fill(Row::default());
        if self.regular_rise.is_some() {
            // There each correction belongs to the term before.
            self.errors[1][0] = driving[0][0];
            for k in 0..driving.len() {
                driving[k][0] = driving.get(k + 1).map_or(0.0, |row| row[0]);
            }
        }
        expand::<FMA>(&self.weights, &mut self.errors, &driving);
    }

    /// sum(a_k + e_k) and sum(k (a_k + e_k)), as a part that has no rounding and a small rest.
    #[inline(always)]
    fn exact_ends<const FMA: bool>(&self) -> [[Row; 2]; 2] {
        let splitter = (self.psi[0].abs() + self.psi[1].abs()) * SPLITTER;
        let [mut high, mut low] = [[Row::default(); 2]; 2];
        for k in (0..ROWS).rev() {
            let rounded = (self.psi[k] + splitter) - splitter;
            add_term::<FMA>(&mut high, k, rounded);
            add_term::<FMA>(&mut low, k, self.errors[k] + (self.psi[k] - rounded));
        }
        [high, low]
    }

    /// The error at each joint in turn: the exact end less the joint, plus the last error taken through
    /// the step. What a step inherits, times the two solutions, joins its own errors. Returns joint `len`.
    #[inline(always)]
    fn chain_errors<const FMA: bool>(&mut self, len: usize, mut error: [f64; 2]) -> End {
        let ([high, low], mut inherited) = (self.exact_ends::<FMA>(), [Row::default(); 2]);
        for i in 0..len {
            let (rise, stretch, end) = (self.joints[i][1], self.stretch.get(i), self.joints[i + 1]);
            let rise_error = match self.regular_rise {
                Some(ratio) if i == 0 => ratio * error[0],
                _ => Dd::product(rise, stretch.hi).lo + rise * stretch.lo + error[1] * stretch.hi,
            };
            (inherited[0][i], inherited[1][i]) = (error[0], rise_error);
            let carried = self.through::<FMA>(i, error[0], rise_error);
            error = [0, 1].map(|j| ((high[j][i] - end[j]) + low[j][i]) + carried[j]);
            self.last_values[i] += error[0];
        }
        for k in 0..TERMS {
            let own = inherited[0].times_plus::<FMA>(self.basis[0][k], self.errors[k]);
            self.errors[k] = inherited[1].times_plus::<FMA>(self.basis[1][k], own);
        }
        [0, 1].map(|j| Dd::sum(self.joints[len][j], error[j]))
    }
}

/// Finds the terms of `series` from a_2 on, and adds `added` to the first of them.
#[inline(always)]
fn expand<const FMA: bool>(weights: &[[Row; 4]; ROWS - 2], series: &mut Series, added: &[Row]) {
    let mut a = [0.0.into(), 0.0.into(), series[0], series[1]];
    for (k, &weights) in weights.iter().enumerate() {
        let term = next_term::<Row, FMA>(weights, a);
        let term = added.get(k).map_or(term, |&more| term + more);
        (series[k + 2], a) = (term, [a[1], a[2], a[3], term]);
    }
}

/// Adds a_k to the value at s = 1, and k a_k to the rise.
#[inline(always)]
fn add_term<const FMA: bool>([value, rise]: &mut [Row; 2], k: usize, term: Row) {
    *value = *value + term;
    *rise = term.times_plus::<FMA>((k as f64).into(), *rise);
}
