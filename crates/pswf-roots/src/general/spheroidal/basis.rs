//! A run of degrees of one order, as users call it.

use std::fmt;
use std::ops::Range;
use std::sync::Arc;

use pswf_eigen::internal::check_whole;
use pswf_special::Error;
use pswf_special::internal::{LANES, Scaled, check_room, out_of_range, reserved, unscaled};

use super::Spheroidal;
use super::group::Group;
use super::parameters::{Parameters, check_normalization};
use super::radial_values::with_one_exponent;
use crate::general::equation::State;
use crate::general::radial::Kind;
use crate::general::side_by_side::Point;
use crate::prolate::normalization::Normalization;

/// From this c + n on, psi_n is quicker alone than in a march whose cost grows with c + n.
const LEAST_TUNED_SIZE: f64 = 3000.0;
/// Lanes take no long steps in a barrier. Below this c, that of the radial functions is so deep that
/// the rounding of their many short steps would show.
const LEAST_RADIAL_C: f64 = 1e-3;
/// A function is also quicker alone when it is nearly all barrier: when that takes this many times the
/// steps of its waves and [`SHALLOW_STEPS`] together.
const MOST_BARRIER: f64 = 32.0;
/// The short steps that a function alone takes before its barrier is deep enough for long ones.
const SHALLOW_STEPS: f64 = 400.0;
/// The bytes for each degree when all of its group's tracks are full.
const BYTES: usize = 24_000;

/// The spheroidal functions of one c and one order m, for a run of degrees n. Sums over n, as in
/// scattering, need just these.
///
/// It gives what a [`Spheroidal`] of each degree gives, to the same accuracy but not to the last bit,
/// and about ten times faster. Time grows like c + n for each degree. Pass all the points at once: a
/// further point costs far less than a further call.
///
/// The calls on many points fill matrices with one column for each degree, stored column after column:
/// entry `j * xs.len() + i` is for the degree of index j, at `xs[i]`. They give an error if a slice has
/// another length, or if the system has no room. The radial functions also give one if c is 0.
///
/// ```
/// use pswf_roots::SpheroidalBasis;
///
/// let (c, x) = (100.0, 1.5);
/// let basis = SpheroidalBasis::prolate(c, 2, 180)?; // n = 2, 3, ..., 181
/// for (first, second) in basis.radial_first(x)?.iter().zip(basis.radial_second(x)?) {
///     let wronskian = first.0 * second.1 - first.1 * second.0;
///     assert!((wronskian * c * (x * x - 1.0) - 1.0).abs() < 1e-13);
/// }
/// # Ok::<(), pswf_roots::Error>(())
/// ```
#[derive(Clone)]
pub struct SpheroidalBasis {
    lowest: Parameters,
    normalization: Normalization,
    chi: Arc<[f64]>,
    /// Each stretch of twice [`LANES`] degrees has a group of either parity.
    groups: Arc<[Group]>,
}

/// Where the results go. Slopes and exponents are left out if their slices are empty.
pub(super) struct Outputs<'a>(pub &'a mut [f64], pub &'a mut [f64], pub &'a mut [i64]);

#[expect(
    clippy::len_without_is_empty,
    reason = "a basis has at least one function"
)]
impl SpheroidalBasis {
    /// The most degrees, for which there must then be 2.4 GB of room.
    pub const MAX_LEN: usize = 100_000;

    /// The prolate functions of the degrees n = m, ..., m + `count` - 1, with unit L2 norm.
    ///
    /// # Errors
    ///
    /// `c` is negative, NaN or past [`Spheroidal::MAX_C`]; a degree is past [`Spheroidal::MAX_N`];
    /// `count` is 0 or past [`MAX_LEN`](Self::MAX_LEN); or the system has no room.
    pub fn prolate(c: f64, m: usize, count: usize) -> Result<Self, Error> {
        let (n, oblate) = (m, false);
        Self::new(Parameters { c, m, n, oblate }, count)
    }

    /// The same for the oblate shape.
    pub fn oblate(c: f64, m: usize, count: usize) -> Result<Self, Error> {
        let (n, oblate) = (m, true);
        Self::new(Parameters { c, m, n, oblate }, count)
    }

    /// The same for a run that need not start at n = m: `lowest` and the `count` - 1 degrees after it,
    /// in its scaling.
    pub fn starting_at(lowest: &Spheroidal, count: usize) -> Result<Self, Error> {
        Self::new(lowest.shared.parameters, count)?.normalized(lowest.normalization)
    }

    pub(super) fn new(lowest: Parameters, count: usize) -> Result<Self, Error> {
        let lowest = lowest.checked()?;
        let most = Self::MAX_LEN.min(Spheroidal::MAX_N + 1 - lowest.n);
        check_whole("count", count, 1, most as u64)?;
        check_room(count.saturating_mul(BYTES))?;
        let group = |j: usize| Group::new(lowest.above(j), (count - j).div_ceil(2).min(LANES));
        let starts = (0..count).filter(|j| j % (2 * LANES) < 2);
        let groups: Arc<[Group]> = starts.map(group).collect::<Result<_, _>>()?;
        let mut chi = vec![0.0; count];
        for one in groups.iter().flat_map(|group| &group.members) {
            chi[one.parameters.n - lowest.n] = one.parameters.chi(one.kappa).hi;
        }
        Ok(Self {
            lowest,
            normalization: Normalization::Unit,
            chi: chi.into(),
            groups,
        })
    }

    /// The same functions with their angular parts in one of the scalings of
    /// [`Spheroidal::normalized`]. Any other is an error.
    pub fn normalized(&self, normalization: Normalization) -> Result<Self, Error> {
        check_normalization(normalization)?;
        Ok(Self {
            normalization,
            ..self.clone()
        })
    }

    /// The parameter c.
    pub fn c(&self) -> f64 {
        self.lowest.c
    }

    /// The order m.
    pub fn m(&self) -> usize {
        self.lowest.m
    }

    /// The number of degrees.
    pub fn len(&self) -> usize {
        self.chi.len()
    }

    /// The degrees n.
    pub fn degrees(&self) -> Range<usize> {
        self.lowest.n..self.lowest.n + self.len()
    }

    /// Whether it is oblate, and not prolate.
    pub fn is_oblate(&self) -> bool {
        self.lowest.oblate
    }

    /// The scaling of its angular functions.
    pub fn normalization(&self) -> Normalization {
        self.normalization
    }

    /// The eigenvalue chi of each degree.
    pub fn chi(&self) -> &[f64] {
        &self.chi
    }

    /// A new [`Spheroidal`] for each degree, or an error if the system has no room.
    pub fn functions(&self) -> Result<Vec<Spheroidal>, Error> {
        (0..self.len()).map(|j| self.function(j)).collect()
    }

    /// Each angular function at `x`. They are NaN outside [-1, 1].
    pub fn eval(&self, x: f64) -> Result<Vec<f64>, Error> {
        let mut values = vec![0.0; self.len()];
        self.eval_many(&[x], &mut values).map(|()| values)
    }

    /// Each angular function at `x`, with its slope.
    pub fn eval_with_derivative(&self, x: f64) -> Result<Vec<(f64, f64)>, Error> {
        self.pairs(None, x)
    }

    /// Each radial function of the first kind at `x`, with its slope, as in [`Spheroidal::radial_first`].
    pub fn radial_first(&self, x: f64) -> Result<Vec<(f64, f64)>, Error> {
        self.pairs(Some(Kind::First), x)
    }

    /// The same for the second kind.
    pub fn radial_second(&self, x: f64) -> Result<Vec<(f64, f64)>, Error> {
        self.pairs(Some(Kind::Second), x)
    }

    /// The first kind as `(value, slope, exponent)`, as in [`Spheroidal::radial_first_scaled`].
    pub fn radial_first_scaled(&self, x: f64) -> Result<Vec<(f64, f64, i64)>, Error> {
        self.triples(Kind::First, x)
    }

    /// The same for the second kind.
    pub fn radial_second_scaled(&self, x: f64) -> Result<Vec<(f64, f64, i64)>, Error> {
        self.triples(Kind::Second, x)
    }

    /// Fills the matrix of [`eval`](Self::eval) at each point.
    pub fn eval_many(&self, xs: &[f64], out: &mut [f64]) -> Result<(), Error> {
        self.fill(None, xs, 1, Outputs(out, &mut [], &mut []))
    }

    /// Fills the matrices of [`eval_with_derivative`](Self::eval_with_derivative).
    pub fn eval_many_with_derivative(
        &self,
        xs: &[f64],
        values: &mut [f64],
        slopes: &mut [f64],
    ) -> Result<(), Error> {
        self.fill(None, xs, 2, Outputs(values, slopes, &mut []))
    }

    /// Fills the matrices of [`radial_first`](Self::radial_first).
    pub fn radial_first_many(
        &self,
        xs: &[f64],
        values: &mut [f64],
        slopes: &mut [f64],
    ) -> Result<(), Error> {
        self.fill(Some(Kind::First), xs, 2, Outputs(values, slopes, &mut []))
    }

    /// Fills the matrices of [`radial_second`](Self::radial_second).
    pub fn radial_second_many(
        &self,
        xs: &[f64],
        values: &mut [f64],
        slopes: &mut [f64],
    ) -> Result<(), Error> {
        self.fill(Some(Kind::Second), xs, 2, Outputs(values, slopes, &mut []))
    }

    /// Fills the matrices of [`radial_first_scaled`](Self::radial_first_scaled).
    pub fn radial_first_scaled_many(
        &self,
        xs: &[f64],
        values: &mut [f64],
        slopes: &mut [f64],
        exponents: &mut [i64],
    ) -> Result<(), Error> {
        let out = Outputs(values, slopes, exponents);
        self.fill(Some(Kind::First), xs, 3, out)
    }

    /// Fills the matrices of [`radial_second_scaled`](Self::radial_second_scaled).
    pub fn radial_second_scaled_many(
        &self,
        xs: &[f64],
        values: &mut [f64],
        slopes: &mut [f64],
        exponents: &mut [i64],
    ) -> Result<(), Error> {
        let out = Outputs(values, slopes, exponents);
        self.fill(Some(Kind::Second), xs, 3, out)
    }

    fn function(&self, j: usize) -> Result<Spheroidal, Error> {
        Spheroidal::new(self.lowest.above(j))?.normalized(self.normalization)
    }

    fn pairs(&self, kind: Option<Kind>, x: f64) -> Result<Vec<(f64, f64)>, Error> {
        let (mut values, mut slopes) = (vec![0.0; self.len()], vec![0.0; self.len()]);
        self.fill(kind, &[x], 2, Outputs(&mut values, &mut slopes, &mut []))?;
        Ok(values.into_iter().zip(slopes).collect())
    }

    fn triples(&self, kind: Kind, x: f64) -> Result<Vec<(f64, f64, i64)>, Error> {
        let len = self.len();
        let (mut values, mut slopes, mut powers) = (vec![0.0; len], vec![0.0; len], vec![0; len]);
        let out = Outputs(&mut values, &mut slopes, &mut powers);
        self.fill(Some(kind), &[x], 3, out)?;
        let triple = |j: usize| (values[j], slopes[j], powers[j]);
        Ok((0..len).map(triple).collect())
    }

    /// Fills the first `wanted` of the outputs with a radial `kind`, or with the angular functions.
    pub(super) fn fill(
        &self,
        kind: Option<Kind>,
        xs: &[f64],
        wanted: usize,
        out: Outputs<'_>,
    ) -> Result<(), Error> {
        let len = xs.len().saturating_mul(self.len());
        let lengths = [out.0.len(), out.1.len(), out.2.len()];
        if let Some(other) = lengths[..wanted].iter().find(|&&one| one != len) {
            return Err(out_of_range("out.len()", other, len));
        }
        let highest @ Parameters { c, m, n, .. } = self.lowest.above(self.len() - 1);
        let is_tuned = highest.is_tuned() && highest.size() >= LEAST_TUNED_SIZE;
        let is_deep = |barrier: f64, waves: f64| barrier > MOST_BARRIER * (waves + SHALLOW_STEPS);
        let (order, roots) = (m as f64, (n - m) as f64);
        let is_alone = match kind {
            None => is_tuned || is_deep(c + order, roots),
            Some(Kind::First) if is_tuned => true,
            Some(_) => c < LEAST_RADIAL_C || is_deep(order, c + roots),
        };
        match is_alone {
            true => self.one_by_one(kind, xs, out),
            false => self.side_by_side(kind, xs, out),
        }
    }

    /// No function is kept, since the tables of all could fill the memory.
    fn one_by_one(&self, kind: Option<Kind>, xs: &[f64], out: Outputs<'_>) -> Result<(), Error> {
        let Outputs(values, slopes, exponents) = out;
        for j in 0..self.len() {
            let (s, column) = (self.function(j)?, j * xs.len()..(j + 1) * xs.len());
            if exponents.is_empty() {
                let slopes = slopes.get_mut(column.clone()).unwrap_or_default();
                s.fill_any(kind, xs, &mut values[column], slopes)?;
                continue;
            }
            for (place, &x) in column.zip(xs) {
                (values[place], slopes[place], exponents[place]) = match kind {
                    Some(Kind::First) => s.radial_first_scaled(x)?,
                    _ => s.radial_second_scaled(x)?,
                };
            }
        }
        Ok(())
    }

    fn side_by_side(&self, kind: Option<Kind>, xs: &[f64], out: Outputs<'_>) -> Result<(), Error> {
        let (Outputs(values, slopes, exponents), mut points) = (out, reserved(xs.len())?);
        for (place, &x) in xs.iter().enumerate() {
            // `min` takes NaN to the end.
            let key = kind.map_or(x.abs(), |_| x).min(f64::INFINITY);
            points.push(Point { key, x, place });
        }
        points.sort_unstable_by(|a, b| a.key.total_cmp(&b.key));

        for group in self.groups.iter() {
            // Its tracks are built on first use, from small allocations.
            check_room(0)?;
            let first = group.members[0].parameters.n - self.lowest.n;
            let put = |place: usize, lane: usize, state: State| {
                let place = (first + 2 * lane) * xs.len() + place;
                if let Some(exponent) = exponents.get_mut(place) {
                    let parts = [state.value, state.slope].map(|x| Scaled::new(x, state.exponent));
                    (values[place], slopes[place], *exponent) = with_one_exponent(parts);
                    return;
                }
                values[place] = unscaled(state.value, state.exponent);
                if let Some(slope) = slopes.get_mut(place) {
                    *slope = unscaled(state.slope, state.exponent);
                }
            };
            match kind {
                Some(kind) => group.radials().visit(kind, &points, put),
                None => group.visit(self.normalization, &points, put),
            }
        }
        Ok(())
    }
}

impl fmt::Debug for SpheroidalBasis {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("SpheroidalBasis")
            .field("lowest", &self.lowest)
            .field("len", &self.len())
            .field("normalization", &self.normalization)
            .finish_non_exhaustive()
    }
}
