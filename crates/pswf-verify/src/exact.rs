//! Inputs, held as exact fractions so that each working precision rounds them afresh.

use rug::ops::Pow;
use rug::{Float, Integer, Rational};

use crate::error::{Error, Result};
use crate::limits::{MAX_C, MAX_DECADES};

/// A real number that is taken exactly as given: an `f64`, a decimal `&str`, or a `&Float`.
///
/// It must be 0, or from 1e-1000 to 1e1000 in size.
///
/// ```
/// use pswf_verify::Prolate;
///
/// // The double 0.1 is not one tenth, and at 30 digits that shows.
/// let from_text = Prolate::new("0.1", 0, 30)?.chi()?;
/// let from_double = Prolate::new(0.1, 0, 30)?.chi()?;
/// let change = (from_double / from_text - 1u32).to_f64();
/// assert!(1.1e-16 < change && change < 1.2e-16);
/// # Ok::<(), pswf_verify::Error>(())
/// ```
pub trait Exact: sealed::Sealed {}

impl Exact for f64 {}
impl Exact for &str {}
impl Exact for &Float {}

mod sealed {
    pub trait Sealed {
        /// `None` for what is not a finite number, or is too extreme to write out.
        fn fraction(&self) -> Option<rug::Rational>;
        /// How a message shows the input.
        fn text(&self) -> String;
    }
}

impl sealed::Sealed for f64 {
    fn fraction(&self) -> Option<Rational> {
        Rational::from_f64(*self)
    }

    fn text(&self) -> String {
        format!("{self:?}")
    }
}

impl sealed::Sealed for &Float {
    fn fraction(&self) -> Option<Rational> {
        // A decade is less than four bits.
        let moderate = self
            .get_exp()
            .is_none_or(|e| e.unsigned_abs() <= 4 * MAX_DECADES);
        moderate.then(|| self.to_rational())?
    }

    fn text(&self) -> String {
        format!("{self:.17e}")
    }
}

impl sealed::Sealed for &str {
    fn fraction(&self) -> Option<Rational> {
        let (mantissa, exponent) = self.split_once(['e', 'E']).unwrap_or((self, "0"));
        let unsigned = mantissa.strip_prefix(['+', '-']).unwrap_or(mantissa);
        let (whole, decimals) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let digits = format!("{whole}{decimals}");
        if !digits.bytes().all(|b| b.is_ascii_digit()) {
            return None;
        }
        let magnitude: Integer = digits.parse().ok()?;
        let exponent: i32 = exponent.parse().ok()?;
        if magnitude == 0 {
            return Some(Rational::new());
        }
        if exponent.unsigned_abs() as usize > MAX_DECADES as usize + digits.len() {
            return None;
        }
        let shift = exponent.checked_sub(i32::try_from(decimals.len()).ok()?)?;
        let value = Rational::from(10).pow(shift) * magnitude;
        Some(if mantissa.starts_with('-') {
            -value
        } else {
            value
        })
    }

    fn text(&self) -> String {
        if self.is_empty() {
            "empty".into()
        } else {
            (*self).into()
        }
    }
}

/// The exact value of the argument called `name`.
pub fn fraction(name: &'static str, input: &impl Exact) -> Result<Rational> {
    let largest = Rational::from(10).pow(MAX_DECADES);
    let smallest = largest.clone().recip();
    input
        .fraction()
        .filter(|x| *x == 0 || (&smallest..=&largest).contains(&&*x.as_abs()))
        .ok_or_else(|| {
            let expected =
                format!("a decimal number: 0, or from 1e-{MAX_DECADES} to 1e{MAX_DECADES} in size");
            refuse(name, input, expected)
        })
}

/// The exact value of c, which must be within its limits.
pub fn parameter(c: &impl Exact) -> Result<Rational> {
    let exact = fraction("c", c)?;
    if !(0..=MAX_C).contains(&exact) {
        return Err(refuse("c", c, format!("from 0 to {MAX_C}")));
    }
    Ok(exact)
}

/// The exact value of a point x, which must be from `least` to 1.
pub fn within(x: &impl Exact, least: i32) -> Result<Rational> {
    let exact = fraction("x", x)?;
    if !(least..=1).contains(&exact) {
        return Err(refuse("x", x, format!("from {least} to 1")));
    }
    Ok(exact)
}

/// The error for an argument that is not what it has to be.
pub fn refuse(name: &'static str, input: &impl Exact, expected: String) -> Error {
    Error::invalid(name, input.text(), expected)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_are_read_exactly() {
        for (text, numerator, denominator) in [
            ("40", 40, 1),
            ("0.1", 1, 10),
            ("-.25E+01", -5, 2),
            ("+3.", 3, 1),
            ("125e-5", 1, 800),
            ("-0e999999", 0, 1),
        ] {
            assert_eq!(
                fraction("x", &text),
                Ok(Rational::from((numerator, denominator)))
            );
        }
    }

    #[test]
    fn what_is_no_moderate_number_is_refused() {
        let malformed = [
            "", ".", "-", "e5", "1e", "1.2.3", "--1", "1_0", " 1", "nan", "inf", "½",
        ];
        let extreme = [
            "1e1001",
            "1e-1001",
            "1e2000000000",
            "1e99999999999999999999",
        ];
        for text in malformed.into_iter().chain(extreme) {
            assert!(fraction("x", &text).is_err(), "{text}");
        }
        assert!(fraction("x", &f64::NAN).is_err());
        assert!(fraction("x", &&(Float::with_val(53, 1) << 1_000_000_000u32)).is_err());
        assert!(fraction("x", &"1e1000").is_ok() && fraction("x", &5e-324).is_ok());
    }
}
