//! From one of SciPy's names and the m, n and c of an entry, to the library's function.

use std::hash::{Hash, Hasher};

use pswf_quad::{Error, Normalization, Prolate, Spheroidal};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::layout::INPUTS;
use crate::call::{attached, detached};

/// A given characteristic value may be off by this share of 1 + |chi|, as one of five digits is.
const CV_SHARE: f64 = 1e-4;
/// Nor may it be off by more than this share of sqrt(1 + |chi|), since the next chi is some
/// 2 sqrt(chi) away.
const CV_SHARE_OF_ROOT: f64 = 0.1;

/// A function up to this [`Key::size`] is set up in under a millisecond, so it keeps the GIL.
const MOST_BRIEF_SIZE: f64 = 1000.0;

/// Why a call ends early.
pub enum Stop {
    Library(Error),
    Python(PyErr),
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self::Library(error)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Quantity {
    Chi,
    Angular,
    RadialFirst,
    RadialSecond,
}

/// What one of SciPy's names stands for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Kind {
    quantity: Quantity,
    oblate: bool,
    pub takes_cv: bool,
}

impl Kind {
    pub fn named(name: &str) -> PyResult<Self> {
        let mut words = name.split('_');
        let oblate = words.next() == Some("obl");
        let quantity = match words.next() {
            Some("cv") => Quantity::Chi,
            Some("ang1") => Quantity::Angular,
            Some("rad1") => Quantity::RadialFirst,
            Some("rad2") => Quantity::RadialSecond,
            _ => return Err(PyValueError::new_err(format!("there is no {name}"))),
        };
        Ok(Self {
            quantity,
            oblate,
            takes_cv: words.next().is_some(),
        })
    }

    /// Whether it takes x, and gives values and slopes.
    pub fn has_points(self) -> bool {
        self.quantity != Quantity::Chi
    }

    /// The function that an entry names, or `None` if its result is NaN.
    pub fn key(self, [m, n, c, cv, _]: [f64; INPUTS]) -> Result<Option<Key>, Stop> {
        if [m, n, c, cv].iter().any(|x| x.is_nan()) {
            return Ok(None);
        }
        let (m, n) = (whole("m", m)?, whole("n", n)?);
        // Adding 0 makes -0 the same key.
        let (kind, c) = (self, (c + 0.0).to_bits());
        Ok((m <= n).then_some(Key { kind, m, n, c }))
    }
}

fn whole(name: &str, value: f64) -> Result<usize, Stop> {
    let valid = match value as usize {
        usize::MAX if value.is_finite() => "far smaller",
        number if number as f64 == value => return Ok(number),
        _ => "a whole number, 0 or more",
    };
    let message = format!("{name} = {value:?} is out of range: it must be {valid}");
    Err(Stop::Python(PyValueError::new_err(message)))
}

/// All that defines a [`Function`].
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Key {
    kind: Kind,
    m: usize,
    n: usize,
    /// The bits of c.
    c: u64,
}

impl Hash for Key {
    /// One word takes a third of the time of three. The orders go where round values of c have zeros.
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.c ^ self.n as u64 ^ ((self.m as u64) << 20));
    }
}

impl Key {
    fn c(self) -> f64 {
        f64::from_bits(self.c)
    }

    /// Whether [`Prolate`] serves it, which has wider limits and takes any real x.
    fn is_tuned(self) -> bool {
        self.m == 0 && !self.kind.oblate && self.kind.quantity != Quantity::RadialSecond
    }

    /// What the time and memory of its set-up are proportional to.
    pub fn size(self) -> f64 {
        match self.is_tuned() {
            true => 0.0,
            false => self.n as f64 + self.c(),
        }
    }

    /// Runs `work` on its function, without the GIL if that can take long.
    pub fn run<T: Send>(
        self,
        py: Python<'_>,
        work: impl FnOnce() -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        match self.size() <= MOST_BRIEF_SIZE {
            true => attached(py, work),
            false => detached(py, work),
        }
    }

    /// Gives now the refusal that using it would give, at no cost if there is none.
    pub fn check(self) -> Result<(), Error> {
        let (most_c, most_n) = match self.is_tuned() {
            true => (Prolate::MAX_C, Prolate::MAX_N),
            false => (Spheroidal::MAX_C, Spheroidal::MAX_N as u64),
        };
        let takes_zero = matches!(self.kind.quantity, Quantity::Chi | Quantity::Angular);
        let c = self.c();
        if (c > 0.0 || (c == 0.0 && takes_zero)) && c <= most_c && self.n as u64 <= most_n {
            return Ok(());
        }
        self.build()?.at(2.0).map(drop)
    }

    pub fn build(self) -> Result<Function, Error> {
        let (Self { kind, m, n, .. }, c) = (self, self.c());
        if self.is_tuned() {
            let psi = Prolate::new(c, n)?;
            return Ok(match kind.quantity {
                Quantity::Chi => Function::Chi(psi.chi()),
                Quantity::Angular => Function::Tuned(psi.normalized(Normalization::Flammer)?),
                _ => Function::Tuned(psi.normalized(Normalization::Radial)?),
            });
        }
        let s = match kind.oblate {
            true => Spheroidal::oblate(c, m, n)?,
            false => Spheroidal::prolate(c, m, n)?,
        };
        Ok(match kind.quantity {
            Quantity::Chi => Function::Chi(s.chi()),
            Quantity::Angular => Function::Angular(s.normalized(Normalization::Flammer)?),
            Quantity::RadialFirst => Function::RadialFirst(s),
            Quantity::RadialSecond => Function::RadialSecond(s),
        })
    }

    /// The warning to give, if `cv` was given and is plainly not the chi of `function`.
    pub fn complaint(self, function: &Function, cv: f64) -> Option<String> {
        let chi = self.kind.takes_cv.then(|| function.chi())?;
        let scale = 1.0 + chi.abs();
        let allowed = (CV_SHARE * scale).min(CV_SHARE_OF_ROOT * scale.sqrt());
        ((cv - chi).abs() > allowed).then(|| {
            format!(
                "cv = {cv:?} is not the characteristic value for m = {}, n = {} and c = {:?}: \
                 the result is for the right one, {chi:?}",
                self.m,
                self.n,
                self.c()
            )
        })
    }
}

/// One function of x, in SciPy's scaling. Clones share their tables.
#[derive(Clone)]
pub enum Function {
    Chi(f64),
    Tuned(Prolate),
    Angular(Spheroidal),
    RadialFirst(Spheroidal),
    RadialSecond(Spheroidal),
}

impl Function {
    fn chi(&self) -> f64 {
        match self {
            Self::Chi(chi) => *chi,
            Self::Tuned(psi) => psi.chi(),
            Self::Angular(s) | Self::RadialFirst(s) | Self::RadialSecond(s) => s.chi(),
        }
    }

    /// The value and the slope. chi is a constant.
    pub fn at(&self, x: f64) -> Result<(f64, f64), Error> {
        match self {
            Self::Chi(chi) => Ok((*chi, 0.0)),
            Self::Tuned(psi) => psi.check_room_at(x).map(|()| psi.eval_with_derivative(x)),
            Self::Angular(s) => Ok(s.eval_with_derivative(x)),
            Self::RadialFirst(s) => s.radial_first(x),
            Self::RadialSecond(s) => s.radial_second(x),
        }
    }

    /// The same at each point. `slopes` is not touched for chi.
    pub fn at_each(&self, x: &[f64], values: &mut [f64], slopes: &mut [f64]) -> Result<(), Error> {
        match self {
            Self::Chi(chi) => values.fill(*chi),
            Self::Tuned(psi) => psi.eval_many_with_derivative(x, values, slopes),
            Self::Angular(s) => s.eval_many_with_derivative(x, values, slopes),
            Self::RadialFirst(s) => s.radial_first_many(x, values, slopes)?,
            Self::RadialSecond(s) => s.radial_second_many(x, values, slopes)?,
        }
        Ok(())
    }
}
