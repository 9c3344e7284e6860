//! From one of SciPy's names and the m, n and c of an entry, to what is asked of the library.

use std::hash::{Hash, Hasher};

use pswf_quad::Error;
use pswf_quad::requests::{Quantity, Request};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use super::layout::INPUTS;
use crate::call::{attached, detached};

/// A given characteristic value may be off by this share of 1 + |chi|, as one of five digits is.
const CV_SHARE: f64 = 1e-4;
/// Nor may it be off by more than this share of sqrt(1 + |chi|), since the next chi is some
/// 2 sqrt(chi) away.
const CV_SHARE_OF_ROOT: f64 = 0.1;

/// A function up to this [`Request::size`] is set up in under a millisecond, so it keeps the GIL.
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

/// A [`Request`] that can be hashed.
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

    pub fn request(self) -> Request {
        Request::new(
            self.kind.quantity,
            self.kind.oblate,
            self.c(),
            self.m,
            self.n,
        )
    }

    /// An order in which the degrees of one c and m follow each other.
    pub fn rank(self) -> (u64, usize, usize) {
        (self.c, self.m, self.n)
    }

    /// Runs `work` on its function, without the GIL if that can take long.
    pub fn run<T: Send>(
        self,
        py: Python<'_>,
        work: impl FnOnce() -> Result<T, Error> + Send,
    ) -> PyResult<T> {
        match self.request().size() <= MOST_BRIEF_SIZE {
            true => attached(py, work),
            false => detached(py, work),
        }
    }

    /// The warning to give, if `cv` was given and is plainly not `chi`.
    pub fn complaint(self, chi: f64, cv: f64) -> Option<String> {
        let scale = 1.0 + chi.abs();
        let allowed = (CV_SHARE * scale).min(CV_SHARE_OF_ROOT * scale.sqrt());
        (self.kind.takes_cv && (cv - chi).abs() > allowed).then(|| {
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
