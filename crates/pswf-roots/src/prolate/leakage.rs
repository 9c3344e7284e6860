//! The leakage 1 - mu, and its inverse.

use std::f64::consts::FRAC_PI_2;

use pswf_special::Error;
use pswf_special::internal::{Scaled, out_of_range, show};

use crate::prolate::Prolate;

/// Newton's method takes under 15 steps from its start, for any leakage that a double can hold.
const MOST_STEPS: usize = 60;
/// After a step that changes the logarithm of the odds by less than this, its square is left.
const NEWTON_TOL: f64 = 1e-8;

impl Prolate {
    /// 1 - mu: the share of the energy of psi that lies outside [-1, 1], to full relative accuracy.
    ///
    /// ```
    /// let leakage = pswf_roots::Prolate::new(100.0, 0)?.leakage();
    /// assert!((leakage / 9.76846765989955e-86 - 1.0).abs() < 1e-12);
    /// # Ok::<(), pswf_roots::Error>(())
    /// ```
    pub fn leakage(&self) -> f64 {
        self.scaled_leakage().value()
    }

    fn scaled_leakage(&self) -> Scaled {
        self.spectrum().leakage(|| self.unit_end_value())
    }

    /// The psi_n whose [`leakage`](Self::leakage) is the one given. Read its parameter from
    /// [`c`](Self::c). With `n = 0` it is the most concentrated window for that leakage.
    ///
    /// ```
    /// let window = pswf_roots::Prolate::for_leakage(4.408808063162299e-8, 0)?;
    /// assert!((window.c() - 10.0).abs() < 1e-13);
    /// # Ok::<(), pswf_roots::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// `leakage` is not strictly between 0 and 1, or it needs a c above [`MAX_C`](Self::MAX_C).
    pub fn for_leakage(leakage: f64, n: usize) -> Result<Self, Error> {
        if !(leakage > 0.0 && leakage < 1.0) {
            let valid = "above 0 and below 1";
            return Err(out_of_range("leakage", show(leakage), valid));
        }
        let target = leakage.ln() - (-leakage).ln_1p();
        // mu is about 1/2 here.
        let mut c = (FRAC_PI_2 * (n as f64 + 0.5)).min(Self::MAX_C);
        for _ in 0..MOST_STEPS {
            let psi = Self::new(c, n)?;
            psi.check_room()?;
            let (found, end) = (psi.scaled_leakage(), psi.unit_end_value());
            let miss = (found / psi.spectrum().mu()).ln() - target;
            // d ln mu / d ln c = 2 psi(1)^2. The log odds are about linear in c where they are
            // negative, and in ln c where they are positive.
            let step = miss * (found / (end * end * 2.0)).value();
            if c == Self::MAX_C && step > f64::EPSILON {
                // The leakage at the limit itself may have been rounded down.
                return if leakage < found.value() {
                    Err(past_the_limit(leakage, &psi))
                } else {
                    Ok(psi)
                };
            }
            c = (c * if step > 0.0 { 1.0 + step } else { step.exp() }).min(Self::MAX_C);
            if miss.abs() < NEWTON_TOL || step.abs() < f64::EPSILON {
                return Self::new(c, n);
            }
        }
        Err(Error::NoConvergence("the search for c"))
    }
}

/// The refusal of a `leakage` below that of `last`, whose c is the largest.
fn past_the_limit(leakage: f64, last: &Prolate) -> Error {
    let least = last.leakage();
    if least < 1.0 {
        let valid = format!(
            "at least {} at this n, for c to be within its limit",
            show(least)
        );
        out_of_range("leakage", show(leakage), valid)
    } else {
        let most = Prolate::MAX_C / FRAC_PI_2;
        let valid = format!("below about {most:.3e}, for c to be within its limit");
        out_of_range("n", last.n(), valid)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The orders whose plunge is near the largest c, on both sides of it.
    fn at_the_limit() -> impl Iterator<Item = (f64, usize)> {
        let orders = (636_619_771_000_u64..636_619_772_460).step_by(29);
        let orders = orders.filter_map(|n| usize::try_from(n).ok());
        orders.flat_map(|n| [0.0, 0.01, 3.0].map(|gap| (Prolate::MAX_C - gap, n)))
    }

    #[test]
    fn searches_find_a_c_at_the_limit_and_just_below_it() {
        for (c, n) in at_the_limit() {
            let psi = Prolate::new(c, n).unwrap();
            let found = Prolate::for_leakage(psi.leakage(), n).unwrap();
            // A leakage near 1 has lost digits to its own rounding.
            let allowed = 1e-3 + 1e-14 / psi.mu();
            assert!((found.c() - c).abs() < allowed, "{c} {n}");
            let found = Prolate::for_end_value(psi.eval(1.0), n).unwrap();
            assert!((found.c() / c - 1.0).abs() < 1e-13, "{c} {n}");
        }
    }

    #[test]
    fn searches_refuse_a_c_just_past_the_limit() {
        for (_, n) in at_the_limit().step_by(9) {
            let psi = Prolate::new(Prolate::MAX_C, n).unwrap();
            let leakage = Prolate::for_leakage(0.9 * psi.leakage(), n).unwrap_err();
            let end = Prolate::for_end_value(0.9 * psi.eval(1.0), n).unwrap_err();
            for refusal in [leakage, end] {
                assert!(
                    refusal.to_string().contains("within its limit"),
                    "{refusal}"
                );
            }
        }
    }
}
