//! The one error type of the `pswf` crates.

use std::fmt;

use crate::shortfall::Shortfall;

/// Why a call gave no result.
///
/// Its `Display` text names the value at fault and the valid range.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// An argument is not valid, or is past a stated limit.
    #[non_exhaustive]
    OutOfRange {
        /// The argument's name, such as `c` or `tol`.
        name: &'static str,
        /// The value that was given.
        value: String,
        /// What it must be.
        valid: String,
        /// Another call that can do what was asked. A program that has its own name for that
        /// call takes this out before it shows the message.
        remedy: Option<Remedy>,
    },
    /// The named iteration did not converge, so there is no number to trust.
    NoConvergence(&'static str),
    /// The system refused an allocation of this many bytes.
    OutOfMemory(usize),
    /// An automatic integration missed its tolerance. This holds its best value.
    ToleranceNotMet(Box<Shortfall>),
}

/// What to call in place of a call that is past its limit.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Remedy {
    /// A kind of rule whose cost grows like n, not n^2.
    FasterKind,
    /// A `RulePlan`, which gives a stretch at a time of a rule too large to hold.
    Plan,
}

impl Error {
    /// The same refusal, with what to call instead. Outside the compatibility promise.
    #[doc(hidden)]
    pub fn with_remedy(mut self, instead: Remedy) -> Self {
        if let Self::OutOfRange { remedy, .. } = &mut self {
            *remedy = Some(instead);
        }
        self
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::OutOfRange {
                name,
                value,
                valid,
                remedy,
            } => {
                let advice = match remedy {
                    None => "",
                    Some(Remedy::FasterKind) => "; Quadrature::for_bandlimit builds larger rules",
                    Some(Remedy::Plan) => "; a RulePlan streams larger rules",
                };
                write!(
                    f,
                    "{name} = {value} is out of range: it must be {valid}{advice}"
                )
            }
            Self::NoConvergence(what) => write!(f, "{what} did not converge"),
            Self::OutOfMemory(bytes) => write!(f, "could not allocate {bytes} bytes"),
            Self::ToleranceNotMet(shortfall) => shortfall.fmt(f),
        }
    }
}

impl std::error::Error for Error {}

/// An [`Error::OutOfRange`]; `valid` completes the sentence "it must be ...".
pub fn out_of_range(
    name: &'static str,
    value: impl fmt::Display,
    valid: impl fmt::Display,
) -> Error {
    Error::OutOfRange {
        name,
        value: value.to_string(),
        valid: valid.to_string(),
        remedy: None,
    }
}

/// A number as a message shows it: exactly, and with an exponent where that is shorter.
pub fn show(x: f64) -> String {
    let (plain, exponential) = (format!("{x}"), format!("{x:e}"));
    if plain.len() > exponential.len() + 2 {
        exponential
    } else {
        plain
    }
}

/// Refuses a tolerance that is not a positive number.
pub fn check_tol(tol: f64) -> Result<(), Error> {
    if tol > 0.0 && tol.is_finite() {
        Ok(())
    } else {
        Err(out_of_range("tol", show(tol), "finite and above 0"))
    }
}
