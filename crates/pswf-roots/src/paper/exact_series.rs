//! A Taylor step in double-double, for the paper's marches from one root to the next.
//!
//! These are its sums (605), (606), (613) and (614), with as many terms as they need, not 30 or 60.

use pswf_special::Error;
use pswf_special::internal::{Dd, Field, horner_compensated, horner_with_slope};

use crate::ode::equation::EquationPoint;
use crate::ode::taylor::{MOST_TERMS, Recurrence, next_term};

/// Terms below this share of the step end it. Ten million steps with this error, adding up at
/// random, still leave every digit of a double.
const TAIL_TOL: f64 = 1e-21;
/// Terms below this share are found in doubles, whose rounding is then as small.
const HEAD_TOL: f64 = TAIL_TOL / f64::EPSILON * 8.0;

/// A Taylor series with as many terms as it needs for |s| <= 1.
#[derive(Clone, Debug)]
pub struct ExactSeries {
    high: [f64; MOST_TERMS],
    /// The low halves of the first `head` terms.
    low: [f64; MOST_TERMS],
    head: usize,
    len: usize,
}

impl ExactSeries {
    /// Expands y(t + h s), where (p y')' + q y = `forcing[0] + forcing[1] t`.
    #[inline(always)]
    pub fn new(
        point: &EquationPoint<Dd>,
        h: Dd,
        (value, slope): (Dd, Dd),
        forcing: [f64; 2],
    ) -> Result<Self, Error> {
        let exact = Recurrence::new(point, h);
        let scale = point.squared_over_p(h);
        let zero = Dd::default();
        let forced = [
            scale * (point.t * forcing[1] + forcing[0]) * 0.5,
            scale * (h * forcing[1]) * Dd::ratio(1, 6),
        ];
        let mut window = [zero, zero, value, slope * h];
        let size = value.size().max(window[3].size());
        let (mut high, mut low, mut len) = ([0.0; MOST_TERMS], [0.0; MOST_TERMS], 2);
        (high[0], low[0], high[1], low[1]) = (value.hi, value.lo, window[3].hi, window[3].lo);
        while len < MOST_TERMS && (len < 4 || exceeds(&high[len - 3..len], HEAD_TOL * size)) {
            let mut term = next_term::<_, false>(exact.weights(len - 2), window);
            if let Some(&part) = forced.get(len - 2) {
                term = term + part;
            }
            (high[len], low[len], len) = (term.hi, term.lo, len + 1);
            window = [window[1], window[2], window[3], term];
        }
        let (head, mut window) = (len, window.map(f64::from));
        let plain = Recurrence {
            p: exact.p.map(f64::from),
            q: exact.q.map(f64::from),
        };
        while exceeds(&window[1..], TAIL_TOL * size) {
            if len == MOST_TERMS {
                return Err(Error::NoConvergence("a Taylor series"));
            }
            let term = next_term::<_, false>(plain.weights(len - 2), window);
            (high[len], len) = (term, len + 1);
            window = [window[1], window[2], window[3], term];
        }
        Ok(Self {
            high,
            low,
            head,
            len,
        })
    }

    /// The sum at `s`, and its derivative in `s`.
    #[inline(always)]
    pub fn at(&self, s: f64) -> (Dd, Dd) {
        horner_compensated(&self.high[..self.len], &self.low[..self.head], s)
    }

    /// The same in doubles.
    #[inline(always)]
    pub fn roughly_at(&self, s: f64) -> (f64, f64) {
        horner_with_slope(&self.high[..self.len], s)
    }
}

#[inline(always)]
fn exceeds(terms: &[f64], bound: f64) -> bool {
    terms.iter().any(|term| term.abs() > bound)
}
