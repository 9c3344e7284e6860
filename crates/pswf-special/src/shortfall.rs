//! What an automatic integration knows when it cannot meet its tolerance.

use std::fmt;

use num_complex::Complex64;

use crate::error::show;

/// The likely reason why an integral missed its tolerance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cause {
    /// It needs more values of f than `max_evaluations`, or more panels than may be held.
    Evaluations,
    /// The values of f are noisy, or oscillate too fast to follow.
    Noise,
    /// f has no integral: it grows too fast towards a point, or does not die away towards infinity.
    Divergence,
    /// Too much of the integral lies closer to a point than doubles can come.
    Singularity,
    /// The tolerance is below the rounding errors of x and of f.
    Rounding,
    /// Towards infinity f dies away too slowly, or too irregularly, for its integral to be found.
    Tail,
}

impl Cause {
    /// Its name in lower case, as Python gives it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Evaluations => "evaluations",
            Self::Noise => "noise",
            Self::Divergence => "divergence",
            Self::Singularity => "singularity",
            Self::Rounding => "rounding",
            Self::Tail => "tail",
        }
    }
}

/// The best result of an integration that missed its tolerance, with the place and the cause.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Shortfall {
    /// The likely reason.
    pub cause: Cause,
    /// The stretch of x with the most of the error. Its ends are equal if it is one point.
    pub place: (f64, f64),
    /// The best value of each number that f returns, in order. See also [`value`](Self::value).
    pub values: Vec<Complex64>,
    /// The likely error, of the number that misses by the most. It is infinite if there is no integral.
    pub error_estimate: f64,
    /// The error that was allowed in that number.
    pub tol: f64,
    /// The values of f that were taken.
    pub evaluations: usize,
    /// With several variables: the values of those outside the one that [`place`](Self::place) is in. Its
    /// length is the index of that variable.
    pub outer: Option<Vec<f64>>,
    /// What its message adds. Outside the compatibility promise.
    #[doc(hidden)]
    pub advice: &'static str,
}

// No field is ever NaN.
impl Eq for Shortfall {}

impl Shortfall {
    /// The best value, where f returns one real number.
    pub fn value(&self) -> f64 {
        self.values.first().map_or(0.0, |value| value.re)
    }

    /// From its fields. The `errors` are the estimate and the tolerance.
    #[doc(hidden)]
    pub fn new(
        cause: Cause,
        place: (f64, f64),
        values: Vec<Complex64>,
        errors: (f64, f64),
        evaluations: usize,
    ) -> Self {
        Self {
            cause,
            place,
            values,
            error_estimate: errors.0,
            tol: errors.1,
            evaluations,
            outer: None,
            advice: "",
        }
    }
}

impl fmt::Display for Shortfall {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (a, b) = (show(self.place.0), show(self.place.1));
        let name = self
            .outer
            .as_ref()
            .map_or("x".into(), |outer| format!("variable {}", outer.len() + 1));
        let mut place = match a == b {
            true => format!("at {name} = {a}"),
            false => format!("between {name} = {a} and {b}"),
        };
        for (index, &x) in self.outer.iter().flatten().enumerate() {
            let joint = if index == 0 { "where" } else { "and" };
            place += &format!(", {joint} variable {} = {}", index + 1, show(x));
        }
        if self.cause == Cause::Divergence {
            return write!(f, "the integral seems to diverge {place}{}", self.advice);
        }
        let (estimate, tol) = (self.error_estimate, self.tol);
        write!(
            f,
            "the integral may be off by {estimate:.1e}, where {tol:.1e} is allowed: "
        )?;
        match self.cause {
            Cause::Evaluations => write!(
                f,
                "after {} values, f would still need more than max_evaluations allows {place}",
                self.evaluations
            ),
            Cause::Noise => write!(f, "f is noisy {place}, or oscillates too fast to follow"),
            Cause::Tail => write!(f, "f dies away too slowly or too irregularly {place}"),
            Cause::Rounding => write!(f, "that is below what doubles can give {place}"),
            Cause::Singularity | Cause::Divergence => write!(
                f,
                "f is singular {place}, and doubles cannot come close enough"
            ),
        }
    }
}
