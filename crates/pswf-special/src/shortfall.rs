//! What an automatic integration knows when it cannot meet its tolerance.

use std::fmt;

/// The likely reason why a tolerance was not met.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// The cap on evaluations was reached.
    Evaluations,
}

/// The best result of an integration that missed its tolerance, with the place and the cause.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shortfall {
    /// The likely reason.
    pub cause: Cause,
}

impl fmt::Display for Shortfall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the tolerance was not met: {:?}", self.cause)
    }
}
