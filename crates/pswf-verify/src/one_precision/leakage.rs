//! The leakage 1 - mu, to relative accuracy.
//!
//! It is about psi(1)^2 / c. As a rule, mu is computed again with that many more bits. For c = 1e6
//! this would take millions of bits, so a very small leakage comes from
//!
//! ```text
//! 1 - mu = 2 psi(1)^2 / (d chi / d n),
//! ```
//!
//! whose error is of the order of the leakage itself, relatively. It holds because 1 / mu - 1 is the
//! integral of psi^2 outside [-1, 1]; Green's identity turns that into the rate at which chi moves
//! the phase of psi at infinity; and that phase is -(n + 1) pi / 2. The derivative is Newton's series
//! in the forward differences of chi_n, chi_{n+1}, ..., whose j-th term is about j! / (2c / pi - n)^j.

use rug::Float;

use super::psi::Psi;
use super::{eigen, guess};
use crate::error::{Error, Result};
use crate::scalar::exponent;

/// The subtraction may lose this many bits without a second solution. The guard bits cover them.
const HARMLESS_LOSS: i64 = 16;

/// The formula serves once the subtraction would lose this many times the working precision. Then
/// 2c / pi - n is over twice the number of bits, and the j-th term is negligible by j = bits / 4.
const DEEP: i64 = 12;

/// chi / (d chi / d n) is below 2^this. Each order of difference loses one bit more.
const DIFFERENCE_GUARD: u32 = 32;

impl Psi {
    /// 1 - mu.
    pub fn leakage(&self) -> Result<Float> {
        self.leakage.get_or_init(|| self.find_leakage()).clone()
    }

    fn find_leakage(&self) -> Result<Float> {
        let plain = 1u32 - self.mu();
        if exponent(&plain) > -HARMLESS_LOSS {
            return Ok(plain);
        }
        let loss = exponent(&self.c) - 2 * exponent(self.at_one());
        if loss < DEEP * i64::from(self.bits()) {
            self.leakage_by_subtraction(loss.max(0) as u32)
        } else {
            self.leakage_by_differences()
        }
    }

    fn leakage_by_subtraction(&self, loss: u32) -> Result<Float> {
        let hint = Some(self.chi.to_f64());
        let finer = Psi::with_hint(&self.exact_c, self.n, self.bits() + loss, hint)?;
        Ok(self.real(1u32 - finer.mu()))
    }

    fn leakage_by_differences(&self) -> Result<Float> {
        let most_orders = self.bits() / 3;
        let c = Float::with_val(self.bits() + most_orders + DIFFERENCE_GUARD, &self.exact_c);
        // The differences that end at the newest chi, from order 0 upwards.
        let mut diagonal: Vec<Float> = Vec::new();
        let mut derivative = self.real(0);
        for order in 0..=most_orders as usize {
            let n = self.n + order;
            let mut difference = eigen::solve(&c, n, guess::chi_in_doubles(&self.exact_c, n))?.chi;
            for older in &mut diagonal {
                std::mem::swap(older, &mut difference);
                difference = &*older - difference;
            }
            diagonal.push(difference.clone());
            if order == 0 {
                continue;
            }
            let term = difference / order;
            if exponent(&term) < exponent(&derivative) - i64::from(self.bits()) {
                return Ok(self.at_one().clone().square() * 2u32 / derivative);
            }
            derivative += if order % 2 == 1 { term } else { -term };
        }
        Err(Error::NoConvergence("the series for the leakage"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_methods_agree_on_both_sides_of_their_switch() {
        // At 128 bits the switch is at a leakage of 2^-1536.
        for (c, n, deep) in [
            (530, 0, false),
            (550, 0, true),
            (2000, 770, false),
            (2000, 745, true),
        ] {
            let psi = Psi::new(&c.into(), n, 128).unwrap();
            let loss = exponent(&psi.c) - 2 * exponent(psi.at_one());
            assert_eq!(loss >= DEEP * 128, deep, "c = {c}, n = {n}: {loss}");
            let ratio = psi.leakage_by_differences().unwrap()
                / psi.leakage_by_subtraction(loss as u32).unwrap();
            assert!((ratio - 1u32).abs() < 1e-30, "c = {c}, n = {n}");
        }
    }
}
