//! What the user of a rule or an interpolator should be told. The command and Python show these.

use std::f64::consts::PI;
use std::fmt;

use pswf_eigen::internal::Estimate;
use pswf_special::internal::show;

use crate::rules::dense;
use crate::rules::error_model::{Accuracy, Model, budget};
use crate::rules::kind::Kind;
use crate::shared::interval::Interval;
use crate::shared::search::least;

/// An error above this on [-1, 1], where a wave has height 1, leaves no correct digit.
pub(crate) const USELESS_ERROR: f64 = 0.1;
/// Where rounding takes more than this share of the integral of 1, the origin is badly placed. On
/// [-1, 1] it stays below that for every band.
pub(crate) const COARSE_SHARE: f64 = 1e-4;
/// The error on [-1, 1] for which a number of nodes is advised. It is the default `tol` there.
const ADVISED_ERROR: f64 = 1e-12;

/// Why a rule, an interpolator or a taper is less accurate than was asked for, or than its user may think.
///
/// ```
/// use pswf_quad::{Quadrature, Warning};
///
/// // One picosecond, on which 1e-12 is the size of the integral itself.
/// let rule = Quadrature::for_interval(0.0, 1e-12, 6e13, 1e-12)?;
/// assert!(matches!(rule.warning(Some(1e-12)), Some(Warning::TolNearLength { .. })));
/// let advice = Quadrature::new(100.0, 40)?.warning(None).unwrap().to_string();
/// assert!(advice.starts_with("n = 40 is too few nodes for c = 100"));
/// # Ok::<(), pswf_quad::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Warning {
    /// Doubles cannot give `tol`.
    #[non_exhaustive]
    TolBelowRounding {
        /// What was asked for.
        tol: f64,
        /// What they give.
        error_estimate: f64,
    },
    /// A rule's `tol` is over a twentieth of the length of its interval, which is the integral of 1.
    #[non_exhaustive]
    TolNearLength {
        /// What was asked for.
        tol: f64,
        /// That length.
        length: f64,
    },
    /// The same for a rule on a region, or with a weight.
    #[non_exhaustive]
    TolNearSize {
        /// What was asked for.
        tol: f64,
        /// The integral of 1.
        size: f64,
    },
    /// An interpolator's `tol` is over a tenth of the height of a wave, which is 1.
    #[non_exhaustive]
    TolNearHeight {
        /// What was asked for.
        tol: f64,
    },
    /// The gaps of a record leave one of its first 2 NW - 1 tapers with a concentration below 0.75.
    #[non_exhaustive]
    PoorConcentration {
        /// The order of the first such taper.
        k: usize,
        /// Its concentration.
        concentration: f64,
    },
    /// A rule has too few nodes for its c to give a correct digit.
    #[non_exhaustive]
    TooFewNodes {
        /// Its kind.
        kind: Kind,
        /// Its c.
        c: f64,
        /// Its number of nodes.
        n: usize,
        /// Its error.
        error_estimate: f64,
        /// About how many nodes give 12 digits, or all that doubles can, and the error then. It is
        /// `None` if they are too many for a `usize`.
        ample: Option<(usize, f64)>,
    },
    /// A rule is so far from 0, for its band, that rounding leaves fewer than four digits.
    #[non_exhaustive]
    CoarseDoubles {
        /// Its error.
        error_estimate: f64,
    },
}

impl Warning {
    /// For a rule that was built for this `tol`, or for none.
    pub(crate) fn of_rule(
        kind: Kind,
        c: f64,
        n: usize,
        accuracy: Accuracy,
        tol: Option<f64>,
    ) -> Option<Self> {
        let (half, error_estimate) = (accuracy.interval.half_length(), accuracy.estimate());
        match tol {
            Some(tol) if tol > USELESS_ERROR * half => Some(Self::TolNearLength {
                tol,
                length: 2.0 * half,
            }),
            Some(tol) => Self::unless_met(tol, error_estimate),
            None if error_estimate > 2.0 * half * accuracy.truncation.max(COARSE_SHARE) => {
                Some(Self::CoarseDoubles { error_estimate })
            }
            None if error_estimate <= USELESS_ERROR * half => None,
            None => Some(Self::TooFewNodes {
                kind,
                c,
                n,
                error_estimate,
                ample: ample(kind, c, n, accuracy),
            }),
        }
    }

    /// For an interpolator that was built for this `tol`.
    pub(crate) fn of_interpolator(error_estimate: f64, tol: f64) -> Option<Self> {
        if tol > USELESS_ERROR {
            return Some(Self::TolNearHeight { tol });
        }
        Self::unless_met(tol, error_estimate)
    }

    /// For a `tol` that is below the `error_estimate`.
    pub(crate) fn unless_met(tol: f64, error_estimate: f64) -> Option<Self> {
        (error_estimate > tol).then_some(Self::TolBelowRounding {
            tol,
            error_estimate,
        })
    }
}

/// The order above `n` at which the model puts the same c within [`ADVISED_ERROR`], and its error.
fn ample(kind: Kind, c: f64, n: usize, accuracy: Accuracy) -> Option<(usize, f64)> {
    let band = kind.band_per_c() * c;
    let truncation = budget(Interval::STANDARD, band, ADVISED_ERROR);
    let error = |n: usize| Model::FITTED.truncation(kind, c, n, band, &Estimate::new(c, n as f64));
    let n = least(n, (band / PI) as usize, |n| Ok(error(n) <= truncation)).ok()?;
    Some((n, accuracy.with_truncation(truncation).estimate()))
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::TolBelowRounding {
                tol,
                error_estimate,
            } => write!(
                f,
                "tol = {} is below what doubles can give here: expect errors up to {error_estimate:.2e}",
                show(tol)
            ),
            Self::TolNearLength { tol, length } => write!(
                f,
                "tol = {} is too large beside the length of the interval, {}, for the rule to \
                 mean anything: tol is an absolute error",
                show(tol),
                show(length)
            ),
            Self::TolNearSize { tol, size } => write!(
                f,
                "tol = {} is too large beside the integral of 1, which is {}, for the rule to \
                 mean anything: tol is an absolute error",
                show(tol),
                show(size)
            ),
            Self::TolNearHeight { tol } => write!(
                f,
                "tol = {} is too large for the values to mean anything: it is the error on a wave \
                 of height 1",
                show(tol)
            ),
            Self::PoorConcentration { k, concentration } => write!(
                f,
                "the gaps leave taper {k} with only {concentration:.3} of its energy in the band, \
                 so it and all later ones leak"
            ),
            Self::TooFewNodes {
                kind,
                c,
                n,
                error_estimate,
                ample,
            } => {
                let (least, c) = ((kind.band_per_c() * c / PI).ceil(), show(c));
                write!(
                    f,
                    "n = {n} is too few nodes for c = {c}, and errors reach {error_estimate:.2e}"
                )?;
                let Some((ample, error)) = ample else {
                    return Ok(());
                };
                f.write_str(": ")?;
                if (n as f64) < least {
                    write!(f, "they fall only from n = {least} on, and ")?;
                }
                write!(f, "about n = {ample} brings them to {error:.0e}")?;
                if !kind.has_plan() && ample > dense::MAX_LEN {
                    f.write_str(", which is more than this kind can have")?;
                }
                Ok(())
            }
            Self::CoarseDoubles { error_estimate } => write!(
                f,
                "doubles are so coarse here that errors reach {error_estimate:.2e}: \
                 move the origin nearer"
            ),
        }
    }
}
