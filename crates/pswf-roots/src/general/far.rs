//! The radial functions far out, as an amplitude and a phase that both vary slowly.
//!
//! Let P = x^2 - sigma, with sigma = 1 if prolate and -1 if oblate, and delta = chi - sigma c^2. Then
//!
//!   first + i second = sqrt(M / P) exp(i theta) / c,    theta' = c / M.
//!
//! M is a sum of two squared solutions, so it obeys Appell's linear equation of the third order. That
//! gives its series in 1 / P, with M_0 = 1:
//!
//!   (k + 1) c^2 M_(k+1) = (k + 1/2) (delta - k (k + 1)) M_k - sigma k (k^2 - m^2) M_(k-1).
//!
//! The series of the functions themselves need c x beyond n^2. This one holds from about twice the
//! turning point, once c x is above 22. With 1 / M = sum of r_k / P^k, the phase is
//!
//!   theta = c x (sum of b_k / P^k) - (n + 1) pi / 2,    (1 - 2k) b_k = r_k + 2 (k - 1) sigma b_(k-1).

use std::f64::consts::TAU;

use pswf_special::internal::{Dd, Scaled, sin_cos_turns};

use super::equation::State;
use super::piece::{TERMS, reach, sum_and_slope};

/// The series are not used below this c sqrt(P), where their least term is 1e-17. Where they end
/// early, as for tiny c, a small first kind would be a difference of large parts.
const LEAST_RADIANS: f64 = 20.0;
/// The phase has a branch point at |P| = 1, and its series reaches a fifth of the way there.
const LEAST_P: f64 = 5.0;
/// Up to this c x, a double-double holds the phase in turns to 1e-19.
const MOST_PLAIN_PHASE: f64 = 1e12;
/// A power of 2 above every c, by which x is divided where c x would overflow.
const OVERFLOW_SHIFT: f64 = (1 << 20) as f64;
/// 1 / (2 pi).
const PER_TURN: Dd = Dd::new(0.159_154_943_091_895_35, -9.839_338_337_591_243e-18);

/// The two series, in the variable `unit / P`.
#[derive(Debug)]
pub(super) struct Far {
    c: f64,
    sigma: f64,
    /// (n + 1) pi / 2, in turns.
    lag: f64,
    unit: f64,
    modulus: [f64; TERMS],
    /// The b_k, without b_0 = 1.
    phase: [f64; TERMS],
    /// The least x at which they hold.
    pub start: f64,
}

impl Far {
    #[inline(always)]
    pub fn new(c: f64, m: usize, n: usize, sigma: f64, delta: Dd) -> Self {
        let (m, s) = (m as f64, c * c);
        let turning = (delta.hi.abs() / s + m / c).max(1.0);
        let unit = (LEAST_P * turning).max(LEAST_RADIANS * LEAST_RADIANS / s);
        let (over, step) = (1.0 / (s * unit), sigma / unit);

        let mut modulus = [1.0; TERMS];
        for i in 0..TERMS - 1 {
            let (k, before) = (i as f64, modulus[i.saturating_sub(1)]);
            let share = over / (k + 1.0);
            let near = (k + 0.5) * ((delta.hi - k * (k + 1.0)) + delta.lo) * share;
            modulus[i + 1] = near * modulus[i] - step * k * (k - m) * (k + m) * share * before;
        }
        let mut phase = [0.0; TERMS];
        let mut reciprocal = modulus.map(|term| -term);
        for i in 1..TERMS {
            let (k, known) = (i as f64, reciprocal[i]);
            for (later, term) in reciprocal[i + 1..].iter_mut().zip(&modulus[1..]) {
                *later -= known * term;
            }
            phase[i] = (known + 2.0 * (k - 1.0) * step * phase[i - 1]) * (1.0 / (1.0 - 2.0 * k));
        }
        // An error in the phase's series is multiplied by c x.
        let radians = (s * unit).sqrt();
        let reach = reach(&modulus, 1.0).min(reach(&phase, 1.0 / radians));
        Self {
            c,
            sigma,
            lag: ((n + 1) % 4) as f64 / 4.0,
            unit,
            modulus,
            phase,
            start: (unit / reach.min(1.0) + sigma).sqrt(),
        }
    }

    /// The first kind and the second, at a finite x from `start` on.
    #[inline(always)]
    pub fn at(&self, x: f64) -> [State; 2] {
        // P itself could overflow.
        let (c, inverse) = (self.c, 1.0 / x);
        let x_over_p = 1.0 / (x - self.sigma * inverse);
        let t = self.unit * inverse * x_over_p;
        let (modulus, rise) = sum_and_slope(&self.modulus, t);
        let rest = sum_and_slope(&self.phase, t).0 * x * (c / TAU);
        let turns = self.turns(x) + rest + -self.lag;
        let (sine, cosine) = sin_cos_turns::<false>(turns.hi, turns.lo);

        let over = 1.0 / modulus;
        let (fall, rate) = (x_over_p * (1.0 + t * rise * over), c * over);
        let amplitude = Scaled::from((modulus * x * x_over_p).sqrt() / c) / x;
        [
            State::new(cosine, -fall * cosine - rate * sine).times(amplitude),
            State::new(sine, rate * cosine - fall * sine).times(amplitude),
        ]
    }

    /// c x / (2 pi), but for a whole number.
    #[inline(always)]
    fn turns(&self, x: f64) -> Dd {
        let phase = Dd::product(self.c, x);
        if phase.hi <= MOST_PLAIN_PHASE {
            return phase * PER_TURN;
        }
        let shift = match phase.hi.is_finite() {
            true => 1.0,
            false => OVERFLOW_SHIFT,
        };
        let phase = Dd::product(self.c, x / shift);
        // The sine and cosine reduce any double exactly.
        let reduced = |angle: f64| libm::atan2(libm::sin(angle), libm::cos(angle));
        (Dd::sum(reduced(phase.hi), reduced(phase.lo)) * PER_TURN).scaled(shift)
    }
}
