//! The limits on a problem's size. They keep a call within a few gigabytes and a few tens of
//! minutes.

use crate::error::{Error, Result};

/// The largest c. The Legendre series can have about c / 2 terms.
pub const MAX_C: u32 = 5_000_000;

/// The largest n. The Legendre series has at least n / 2 terms.
pub const MAX_N: usize = 5_000_000;

/// The most digits. One root then takes seconds.
pub const MAX_DIGITS: u32 = 10_000;

/// The largest max(c, n) digits^2, to which the time for a rule is roughly proportional.
pub const MAX_WORK: f64 = 1e11;

/// The most e-folds of growth that an evaluation follows. Each costs a few Taylor terms.
pub const MAX_GROWTH: f64 = 2e7;

/// Nonzero inputs lie between 10^-this and 10^this, which takes in every double.
pub const MAX_DECADES: u32 = 1000;

/// Refuses an order, a degree or a count that is above [`MAX_N`].
pub fn check_order(name: &'static str, value: usize) -> Result<()> {
    if value > MAX_N {
        return Err(Error::invalid(name, value, format!("at most {MAX_N}")));
    }
    Ok(())
}

/// Refuses a number of digits that is out of range, or too many for `size` terms or roots.
pub fn check_digits(digits: u32, size: f64) -> Result<()> {
    if !(1..=MAX_DIGITS).contains(&digits) {
        let expected = format!("from 1 to {MAX_DIGITS}");
        return Err(Error::invalid("digits", digits, expected));
    }
    let most = (MAX_WORK / size).sqrt().floor();
    if f64::from(digits) > most {
        let expected = format!(
            "at most {most} for a problem of size {size}, since size * digits^2 is limited to \
             {MAX_WORK:e}"
        );
        return Err(Error::invalid("digits", digits, expected));
    }
    Ok(())
}
