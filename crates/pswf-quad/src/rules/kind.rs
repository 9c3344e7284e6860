//! The four kinds of rule.

use std::fmt;
use std::str::FromStr;

use pswf_roots::Error;
use pswf_special::internal::out_of_range;

/// A kind of rule, for [`Quadrature::of_kind`](crate::Quadrature::of_kind) and its kin. At c = 0
/// each is Gauss-Legendre.
///
/// ```
/// use pswf_quad::{Kind, Quadrature};
///
/// let rule = Quadrature::of_kind_for_interval("gaussian".parse()?, -1.0, 1.0, 100.0, 1e-10)?;
/// assert_eq!((rule.kind(), rule.len()), (Kind::Gaussian, 44));
/// # Ok::<(), pswf_quad::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// `prolate`: the rule of Osipov and Rokhlin's paper, on the roots of psi_n.
    #[default]
    Prolate,
    /// `christoffel`: the same nodes, with weights for which fewer will do.
    Christoffel,
    /// `gaussian`: exact for psi_0 to psi_{2n-1}, on the fewest nodes, at a cost of n^2.
    Gaussian,
    /// `interpolatory`: the roots of psi_n, exact for psi_0 to psi_{n-1}, at a cost of n^2.
    Interpolatory,
}

impl Kind {
    /// Every kind.
    pub const ALL: &'static [Self] = &[
        Self::Prolate,
        Self::Christoffel,
        Self::Gaussian,
        Self::Interpolatory,
    ];

    /// The name that it is displayed as and parsed from.
    pub fn name(self) -> &'static str {
        match self {
            Self::Prolate => "prolate",
            Self::Christoffel => "christoffel",
            Self::Gaussian => "gaussian",
            Self::Interpolatory => "interpolatory",
        }
    }

    /// Whether a [`RulePlan`](crate::RulePlan) can be of this kind. The others cost n^2, and have at
    /// most [`MAX_DENSE_LEN`](crate::Quadrature::MAX_DENSE_LEN) nodes.
    pub fn has_plan(self) -> bool {
        matches!(self, Self::Prolate | Self::Christoffel)
    }

    /// The widest band that it serves on [-1, 1], over c.
    pub(crate) fn band_per_c(self) -> f64 {
        if self == Self::Gaussian { 1.0 } else { 2.0 }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Kind {
    type Err = Error;

    /// Parses a [`name`](Self::name), in any case.
    fn from_str(text: &str) -> Result<Self, Error> {
        let named = |kind: &Self| kind.name().eq_ignore_ascii_case(text);
        let found = Self::ALL.iter().copied().find(named);
        found.ok_or_else(|| refusal(format_args!("{text:?}"), |_| true, ""))
    }
}

/// The error for a call that takes only the kinds that are `valid` for its `purpose`.
pub(crate) fn refusal(kind: impl fmt::Display, valid: fn(Kind) -> bool, purpose: &str) -> Error {
    let kinds = Kind::ALL.iter().copied().filter(|&kind| valid(kind));
    let names = kinds.map(Kind::name).collect::<Vec<_>>().join(", ");
    out_of_range("kind", kind, format!("one of {names}{purpose}"))
}
