//! Points at which one function after another is evaluated, as those of a basis are.

use pswf_special::Error;

use super::Prolate;
use crate::eval::ordered::Ordered;

/// With fewer points, most pieces would hold none.
const LEAST_POINTS: usize = 128;
/// Sorting the points takes as long as this many functions save by it.
const LEAST_FUNCTIONS: usize = 6;

/// Points with the work that their functions share.
pub struct SharedPoints<'a> {
    xs: &'a [f64],
    /// The largest size, or NaN.
    farthest: f64,
    ordered: Option<Ordered>,
}

impl<'a> SharedPoints<'a> {
    /// The most points that stay in the cache with their values.
    pub const MAX_LEN: usize = 1 << 14;

    /// At most [`MAX_LEN`](Self::MAX_LEN) points, for this many `functions`.
    pub fn new(xs: &'a [f64], functions: usize) -> Result<Self, Error> {
        // The bits of sizes order as the sizes do, with NaN above them all.
        let farthest = f64::from_bits(xs.iter().fold(0, |most, x| x.abs().to_bits().max(most)));
        let pays = farthest <= 1.0 && xs.len() >= LEAST_POINTS && functions >= LEAST_FUNCTIONS;
        let ordered = pays.then(|| Ordered::new(xs)).transpose()?;
        Ok(Self {
            xs,
            farthest,
            ordered,
        })
    }

    /// The same as [`eval`](Self::eval) for a `psi` at unit norm, which is left with no more tables than
    /// it has. Fresh memory for a table takes as long as the table, and this way the next reuses it.
    pub fn eval_once(&mut self, psi: &Prolate, out: &mut [f64]) -> Result<(), Error> {
        match psi.has_tables_for(self.farthest) {
            true => self.eval(psi, out),
            false => self.eval(&Prolate::of(psi.spectrum().clone())?, out),
        }
    }

    /// Sets `out` as [`Prolate::eval_many`] does, or gives an error if its tables have no room.
    pub fn eval(&mut self, psi: &Prolate, out: &mut [f64]) -> Result<(), Error> {
        match self.farthest <= 1.0 {
            true => psi.check_room_at(self.farthest)?,
            false => psi.check_room()?,
        }
        match &mut self.ordered {
            Some(ordered) if psi.series().is_none() => {
                ordered.values(&psi.inside().table, psi.scaling(), self.xs, out)
            }
            _ => psi.eval_many(self.xs, out),
        }
        Ok(())
    }
}
