//! One quantity of one function in SciPy's scaling, by the method that suits it: [`Prolate`] for psi_n,
//! a [`SpheroidalBasis`] for a run of degrees, and otherwise a [`Spheroidal`].

use pswf_special::Error;
use pswf_special::internal::zeroed;

use super::basis::Outputs;
use super::parameters::Parameters;
use super::{Spheroidal, SpheroidalBasis};
use crate::general::inside::alone;
use crate::general::radial::Kind;
use crate::prolate::Prolate;
use crate::prolate::normalization::Normalization;

/// Fewer degrees than this are as quick one by one.
const LEAST_RUN: usize = 8;

/// What is asked of a function.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantity {
    /// Its eigenvalue, which is the same at every point.
    Chi,
    /// Its angular function, in Flammer's scaling.
    Angular,
    /// Its radial function of the first kind.
    RadialFirst,
    /// That of the second kind.
    RadialSecond,
}

impl Quantity {
    fn kind(self) -> Option<Kind> {
        match self {
            Self::RadialFirst => Some(Kind::First),
            Self::RadialSecond => Some(Kind::Second),
            _ => None,
        }
    }
}

/// All that defines a [`Function`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Request(Quantity, Parameters);

impl Request {
    /// Nothing is checked yet.
    pub fn new(quantity: Quantity, oblate: bool, c: f64, m: usize, n: usize) -> Self {
        Self(quantity, Parameters { c, m, n, oblate })
    }

    /// Whether [`Prolate`] serves it, which has wider limits and takes any real x.
    fn is_tuned(self) -> bool {
        self.1.is_tuned() && self.0 != Quantity::RadialSecond
    }

    /// What the time and memory of its set-up are proportional to.
    pub fn size(self) -> f64 {
        if self.is_tuned() { 0.0 } else { self.1.size() }
    }

    /// Gives now the refusal that using it would give, at no cost if there is none.
    pub fn check(self) -> Result<(), Error> {
        let Self(quantity, Parameters { c, n, .. }) = self;
        let (most_c, most_n) = match self.is_tuned() {
            true => (Prolate::MAX_C, Prolate::MAX_N),
            false => (Spheroidal::MAX_C, Spheroidal::MAX_N as u64),
        };
        let takes_zero = matches!(quantity, Quantity::Chi | Quantity::Angular);
        if (c > 0.0 || (c == 0.0 && takes_zero)) && c <= most_c && n as u64 <= most_n {
            return Ok(());
        }
        self.build()?.at(2.0).map(drop)
    }

    /// The function, alone.
    pub fn build(self) -> Result<Function, Error> {
        let Self(quantity, parameters) = self;
        if !self.is_tuned() {
            let s = Spheroidal::new(parameters)?;
            return Ok(match quantity {
                Quantity::Chi => Function::Chi(s.chi()),
                _ => Function::General(quantity, s.normalized(Normalization::Flammer)?),
            });
        }
        let psi = Prolate::new(parameters.c, parameters.n)?;
        Ok(match quantity {
            Quantity::Chi => Function::Chi(psi.chi()),
            Quantity::Angular => Function::Tuned(psi.normalized(Normalization::Flammer)?),
            _ => Function::Tuned(psi.normalized(Normalization::Radial)?),
        })
    }

    /// The functions of `count` degrees from its own on, for one after another to be evaluated.
    pub fn run(self, count: usize) -> Result<Run, Error> {
        let basis = || SpheroidalBasis::new(self.1, count)?.normalized(Normalization::Flammer);
        let is_worth_it = count >= LEAST_RUN && !self.is_tuned();
        Ok(Run {
            lowest: self,
            basis: is_worth_it.then(basis).transpose()?,
            known: None,
            alone: None,
        })
    }
}

/// One function of x. Clones share their tables.
#[derive(Clone)]
pub enum Function {
    /// A constant.
    Chi(f64),
    /// psi_n, in the scaling of the angular or the radial function.
    Tuned(Prolate),
    /// Any other.
    General(Quantity, Spheroidal),
}

impl Function {
    /// Its eigenvalue.
    pub fn chi(&self) -> f64 {
        match self {
            Self::Chi(chi) => *chi,
            Self::Tuned(psi) => psi.chi(),
            Self::General(_, s) => s.chi(),
        }
    }

    /// The value and the slope.
    pub fn at(&self, x: f64) -> Result<(f64, f64), Error> {
        match self {
            Self::Tuned(psi) => psi.check_room_at(x).map(|()| psi.eval_with_derivative(x)),
            _ => alone(|value, slope| self.fill(&[x], value, slope)),
        }
    }

    fn fill(&self, xs: &[f64], values: &mut [f64], slopes: &mut [f64]) -> Result<(), Error> {
        match self {
            Self::Chi(chi) => values.fill(*chi),
            Self::Tuned(psi) => psi.eval_many_with_derivative(xs, values, slopes),
            Self::General(quantity, s) => s.fill_any(quantity.kind(), xs, values, slopes)?,
        }
        Ok(())
    }
}

/// Neighbouring degrees. The first points that one is asked for are worked out for all, since the
/// others usually have the same. At any other points a degree goes alone.
pub struct Run {
    lowest: Request,
    basis: Option<SpheroidalBasis>,
    /// Those points, and the matrices of values and slopes.
    known: Option<[Vec<f64>; 3]>,
    /// The last degree that went alone, with its index.
    alone: Option<(usize, Function)>,
}

impl Run {
    /// The eigenvalue of the degree of index `j`.
    pub fn chi(&mut self, j: usize) -> Result<f64, Error> {
        match &self.basis {
            Some(basis) => Ok(basis.chi()[j]),
            None => self.alone(j).map(Function::chi),
        }
    }

    /// Writes its values and slopes at `xs`. `slopes` is not touched for chi.
    pub fn fill(
        &mut self,
        j: usize,
        xs: &[f64],
        values: &mut [f64],
        slopes: &mut [f64],
    ) -> Result<(), Error> {
        if let (Some(basis), None) = (&self.basis, &self.known) {
            if self.lowest.0 == Quantity::Chi {
                values.fill(basis.chi()[j]);
                return Ok(());
            }
            let len = xs.len().saturating_mul(basis.len());
            let (mut values, mut slopes) = (zeroed(len)?, zeroed(len)?);
            let out = Outputs(&mut values, &mut slopes, &mut []);
            basis.fill(self.lowest.0.kind(), xs, 2, out)?;
            self.known = Some([xs.to_vec(), values, slopes]);
        }
        let bits = |x: &f64| x.to_bits();
        match &self.known {
            Some([points, all, all_slopes]) if points.iter().map(bits).eq(xs.iter().map(bits)) => {
                values.copy_from_slice(&all[j * xs.len()..][..xs.len()]);
                slopes.copy_from_slice(&all_slopes[j * xs.len()..][..xs.len()]);
                Ok(())
            }
            _ => self.alone(j)?.fill(xs, values, slopes),
        }
    }

    fn alone(&mut self, j: usize) -> Result<&Function, Error> {
        let Request(quantity, lowest) = self.lowest;
        let function = match self.alone.take() {
            Some((index, function)) if index == j => function,
            _ => Request(quantity, lowest.above(j)).build()?,
        };
        Ok(&self.alone.insert((j, function)).1)
    }
}
