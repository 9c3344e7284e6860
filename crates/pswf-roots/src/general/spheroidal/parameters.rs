//! From c, m, n and the shape to the family's equation. With p the parity of n - m, u has
//! (n - m - p) / 2 roots, and
//!
//!   chi = kappa + (m + p) (m + p + 1).
//!
//! The oblate u is taken as a function of 1 - x^2, which raises its kappa by c^2.

use pswf_eigen::internal::{Jacobi, check_c, check_n, check_whole};
use pswf_special::Error;
use pswf_special::internal::{Dd, Scaled, Wide, central_binomial, check_room, out_of_range};

use super::Spheroidal;
use crate::general::eigenfunction::Eigenfunction;
use crate::general::inside::Inside;
use crate::prolate::normalization::Normalization;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Parameters {
    pub c: f64,
    pub m: usize,
    pub n: usize,
    pub oblate: bool,
}

impl Parameters {
    /// The same with no -0, or an error if one is out of range.
    pub fn checked(self) -> Result<Self, Error> {
        let c = check_c(self.c, Spheroidal::MAX_C)?;
        let most = Spheroidal::MAX_N as u64;
        check_whole("m", self.m, 0, most)?;
        check_n(self.n, self.m, most).map(|()| Self { c, ..self })
    }

    /// Whether this is psi_n, which [`Prolate`](crate::Prolate) gives at a cost that does not grow with c.
    pub fn is_tuned(self) -> bool {
        self.m == 0 && !self.oblate
    }

    /// Those of the degree n + `j`.
    pub fn above(self, j: usize) -> Self {
        let n = self.n + j;
        Self { n, ..self }
    }

    /// What the time and memory of a march grow like.
    pub fn size(self) -> f64 {
        self.c + self.n as f64
    }

    /// The number of roots of u.
    pub fn k(self) -> usize {
        (self.n - self.m) / 2
    }

    fn p(self) -> usize {
        (self.n - self.m) % 2
    }

    pub fn matrix(self) -> Jacobi {
        let (order, half) = (self.m as f64, self.p() as f64 - 0.5);
        match self.oblate {
            true => Jacobi::new(half, order, self.c.into()),
            false => Jacobi::new(order, half, self.c.into()),
        }
    }

    pub fn chi(self, kappa: Dd) -> Dd {
        let mirror = Dd::product(self.c, self.c).scaled(self.oblate.into());
        let lowest = (self.m + self.p()) as f64;
        kappa - mirror + lowest * (lowest + 1.0)
    }

    /// The angular function.
    pub fn inside(self, kappa: Dd) -> Inside {
        Inside {
            u: Eigenfunction::known(self.matrix(), self.k(), kappa),
            mirrored: self.oblate,
            p: self.p(),
            m: self.m,
        }
    }

    /// chi, and the angular function.
    pub fn solve(self) -> Result<(Dd, Inside), Error> {
        let checked = self.checked()?;
        check_room(0)?;
        let kappa = checked.matrix().kappa(self.k())?;
        Ok((checked.chi(kappa), checked.inside(kappa)))
    }

    /// The size of what multiplies the angular function in a normalisation. It needs either the
    /// integral of u^2 times its weight, or u at x = 0.
    pub fn scale(
        self,
        normalization: Normalization,
        energy: impl FnOnce() -> Scaled,
        centre: impl FnOnce() -> Scaled,
    ) -> Scaled {
        let (m, n, p) = (self.m, self.n as f64, self.p() as f64);
        let lowest = n - m as f64;
        match normalization {
            Normalization::Flammer => {
                // The size of P_n^m at 0, or of its slope.
                let plain = central_binomial(self.k()) * if p > 0.0 { lowest } else { 1.0 };
                Wide::progression(lowest + 1.0 + p, 2.0, m).rounded() * plain / centre()
            }
            Normalization::MeixnerSchafke => {
                let factorials = Wide::progression(lowest + 1.0, 1.0, 2 * m);
                (factorials.rounded() / (n + 0.5) / energy()).sqrt()
            }
            _ => (Scaled::from(1.0) / energy()).sqrt(),
        }
    }
}

/// Refuses a scaling that only psi_n has.
pub(super) fn check_normalization(normalization: Normalization) -> Result<(), Error> {
    use Normalization::{Flammer, MeixnerSchafke, Unit};
    if matches!(normalization, Unit | Flammer | MeixnerSchafke) {
        return Ok(());
    }
    let valid = format!("one of {Unit}, {Flammer}, {MeixnerSchafke}");
    let name = format!("{:?}", normalization.name());
    Err(out_of_range("normalization", name, valid))
}
