//! The scalings of psi_n that the literature and other software use.

use std::fmt;
use std::str::FromStr;

use pswf_special::Error;
use pswf_special::internal::out_of_range;

/// How psi_n is scaled. Pass one to [`Prolate::normalized`](crate::Prolate::normalized).
///
/// ```
/// use pswf_roots::{Normalization, Prolate};
///
/// // SciPy's pro_ang1(0, 3, 5, 0.4)
/// let angular = Prolate::new(5.0, 3)?.normalized(Normalization::Flammer)?;
/// assert!((angular.eval(0.4) + 0.26679795781983).abs() < 1e-14);
/// assert_eq!("flammer".parse(), Ok(Normalization::Flammer));
/// # Ok::<(), pswf_roots::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Normalization {
    /// `unit`: the L2 norm on [-1, 1] is 1, and psi(1) > 0.
    #[default]
    Unit,
    /// `flammer`: equal to P_n at 0, in value for even n and in slope for odd n. SciPy's `pro_ang1`.
    Flammer,
    /// `meixner-schafke`: the squared norm is 2 / (2n + 1), as for P_n. The DLMF's and Mathematica's.
    MeixnerSchafke,
    /// `slepian`: the norm on the whole line is 1, so the squared norm on [-1, 1] is mu. Needs c > 0.
    Slepian,
    /// `peak`: psi(0) = 1, as for a window. Needs an even n.
    Peak,
    /// `radial`: the radial function of the first kind, psi |lambda| / (2 psi(1)), which tends to
    /// sin(c x - n pi / 2) / (c x). SciPy's `pro_rad1`. Needs c > 0.
    Radial,
}

impl Normalization {
    /// Every normalisation.
    pub const ALL: &'static [Self] = &[
        Self::Unit,
        Self::Flammer,
        Self::MeixnerSchafke,
        Self::Slepian,
        Self::Peak,
        Self::Radial,
    ];

    /// The name that it is displayed as and parsed from.
    pub fn name(self) -> &'static str {
        match self {
            Self::Unit => "unit",
            Self::Flammer => "flammer",
            Self::MeixnerSchafke => "meixner-schafke",
            Self::Slepian => "slepian",
            Self::Peak => "peak",
            Self::Radial => "radial",
        }
    }
}

impl fmt::Display for Normalization {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Normalization {
    type Err = Error;

    /// Parses a [`name`](Self::name), in any case and with or without the umlaut.
    fn from_str(text: &str) -> Result<Self, Error> {
        let plain = text.to_lowercase().replace('ä', "a").replace("ae", "a");
        let plain = plain.replace('_', "-");
        let found = Self::ALL.iter().copied().find(|one| one.name() == plain);
        found.ok_or_else(|| {
            let names: Vec<&str> = Self::ALL.iter().map(|one| one.name()).collect();
            let valid = format!("one of {}", names.join(", "));
            out_of_range("normalization", format!("{text:?}"), valid)
        })
    }
}
