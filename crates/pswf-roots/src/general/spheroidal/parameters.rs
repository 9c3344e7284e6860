//! From c, m, n and the shape to the family's equation. With p the parity of n - m, u has
//! (n - m - p) / 2 roots, and
//!
//!   chi = kappa + (m + p) (m + p + 1).
//!
//! The oblate u is taken as a function of 1 - x^2, which raises its kappa by c^2.

use pswf_eigen::internal::{check_c, check_n, check_whole};
use pswf_special::Error;
use pswf_special::internal::{Dd, Scaled, Wide, central_binomial};

use super::Spheroidal;
use crate::general::eigenfunction::Eigenfunction;
use crate::general::inside::Inside;
use crate::general::march::check_room_for;
use crate::prolate::normalization::Normalization;

#[derive(Clone, Copy)]
pub(super) struct Parameters {
    pub c: f64,
    pub m: usize,
    pub n: usize,
    pub oblate: bool,
}

impl Parameters {
    /// chi, and the angular function.
    pub fn solve(self) -> Result<(Dd, Inside), Error> {
        let (Self { m, n, oblate, .. }, most) = (self, Spheroidal::MAX_N as u64);
        let c = check_c(self.c, Spheroidal::MAX_C)?;
        check_whole("m", m, 0, most)?;
        check_n(n, m, most)?;
        check_room_for(c + n as f64)?;
        let p = (n - m) % 2;
        let (order, half, lowest) = (m as f64, p as f64 - 0.5, (m + p) as f64);
        let (a, b) = if oblate { (half, order) } else { (order, half) };
        let u = Eigenfunction::new(a, b, c, (n - m) / 2)?;
        let mirror = Dd::product(c, c).scaled(oblate.into());
        let chi = u.kappa - mirror + lowest * (lowest + 1.0);
        let mirrored = oblate;
        Ok((chi, Inside { u, mirrored, p, m }))
    }

    /// What multiplies the angular function in a normalisation.
    pub fn scale(self, inside: &Inside, normalization: Normalization) -> Scaled {
        let (m, n, p) = (self.m, self.n as f64, inside.p as f64);
        let lowest = n - m as f64;
        match normalization {
            Normalization::Flammer => {
                // The size of P_n^m at 0, or of its slope.
                let plain = central_binomial(inside.u.k) * if p > 0.0 { lowest } else { 1.0 };
                let size = Wide::progression(lowest + 1.0 + p, 2.0, m).rounded() * plain;
                inside.signed(size / inside.centre())
            }
            Normalization::MeixnerSchafke => {
                let factorials = Wide::progression(lowest + 1.0, 1.0, 2 * m);
                inside.scale_for(factorials.rounded() / (n + 0.5))
            }
            _ => inside.scale_for(1.0.into()),
        }
    }
}
