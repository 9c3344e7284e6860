//! Inverse iteration with Rayleigh shifts, by twisted factorisation (Parlett and Dhillon).
//!
//! Eliminating from both ends towards one row r solves (A - x) alpha = gamma e_r with alpha_r = 1.
//! That is a step of inverse iteration from the start vector e_r, and each alpha_k is a product of
//! ratios, so it has relative accuracy however small it is.
//!
//! Entries near c^2 cancel, and doubles lose about log10(c) digits of chi - c^2. The iteration
//! therefore ends in double-double arithmetic.
//!
//! This is Step 2 of section 5.1 of the paper, with no random start.

use pswf_special::Error;
use pswf_special::internal::{Dd, Field, Kernel, Scaled, dispatch, reserved, zeroed};

use crate::sturm::{Search, isolate};
use crate::tridiagonal::Tridiagonal;

/// Convergence is quadratic: four steps in each precision is the most seen.
const MOST_STEPS: usize = 12;
/// After a correction of this share of the spacing, doubles have nothing more to give: either the
/// error is its square, or rounding at c = 1e10 hides it.
const ROUGH_TOL: f64 = 1e-5;
/// The error of the vector is the last correction over the spacing.
const FINE_TOL: f64 = 2e-16;

/// An eigenvalue and its vector, scaled to 1 in the twist row.
pub struct Eigenpair {
    /// The eigenvalue.
    pub chi: Dd,
    /// The vector.
    pub(crate) vector: Vec<Dd>,
    /// Its squared norm.
    pub(crate) norm: Dd,
    /// Its first entry, which may be far below the range of doubles.
    pub(crate) first: Scaled,
}

impl Eigenpair {
    /// The size of the first entry of the vector of unit norm, to relative accuracy.
    pub fn unit_first_entry(&self) -> Scaled {
        self.first.abs() / self.norm.sqrt().hi
    }
}

/// Finds the eigenpair that `search` describes.
pub fn eigenpair(matrix: &impl Tridiagonal, search: &Search) -> Result<Eigenpair, Error> {
    let ((lower, upper), spacing) = (isolate(matrix, search)?, search.spacing);
    let mut rough = 0.5 * (lower + upper);
    let twist = twist_row(matrix, rough)?;
    converge(matrix, twist, &mut rough, ROUGH_TOL * spacing)?;
    let mut chi = Dd::from(rough);
    let (vector, norm) = converge(matrix, twist, &mut chi, FINE_TOL * spacing)?;
    let margin = ROUGH_TOL * spacing;
    if !(lower - margin..=upper + margin).contains(&chi.hi) {
        return Err(Error::NoConvergence("inverse iteration"));
    }
    let first = match vector[0].hi {
        plain if plain.abs() > LEAST_PLAIN => plain.into(),
        _ => tiny_first_entry(matrix, twist, chi),
    };
    Ok(Eigenpair {
        chi,
        vector,
        norm,
        first,
    })
}

/// Above this, no product on the way to the first entry has lost bits to underflow.
const LEAST_PLAIN: f64 = 1e-200;

/// The product of the ratios again, with c^2 and the exponent kept apart.
fn tiny_first_entry(matrix: &impl Tridiagonal, twist: usize, chi: Dd) -> Scaled {
    let (mut product, mut exponent) = (Dd::from(1.0), 0);
    matrix.eliminate(chi, 0..twist, true, |i, pivot, _| {
        let (above, c) = matrix.above_in_factors(i);
        let c = Scaled::from(c);
        product = -(product * above / pivot) * c.mantissa * c.mantissa;
        let own = Scaled::from(product.hi).exponent;
        product = product * Scaled::new(1.0, -own).value();
        exponent += own + 2 * c.exponent;
    });
    Scaled::new(product.hi, exponent)
}

/// The row with the least |gamma|, where the eigenvector is about its largest.
fn twist_row(matrix: &impl Tridiagonal, shift: f64) -> Result<usize, Error> {
    let mut pivots = zeroed(matrix.rows())?;
    matrix.eliminate(shift, 0..matrix.rows(), true, |i, pivot, _| {
        pivots[i] = pivot
    });
    let (mut best, mut least) = (0, f64::INFINITY);
    matrix.eliminate(shift, (0..matrix.rows()).rev(), false, |i, pivot, _| {
        let gamma = (pivots[i] + pivot - matrix.row(i, shift).diagonal).abs();
        if gamma < least {
            (best, least) = (i, gamma);
        }
    });
    Ok(best)
}

/// Moves `chi` until its correction is below `tol`, and returns the last vector and its squared norm.
fn converge<T: Field>(
    matrix: &impl Tridiagonal,
    twist: usize,
    chi: &mut T,
    tol: f64,
) -> Result<(Vec<T>, T), Error> {
    let mut vector = reserved(matrix.rows())?;
    vector.resize(matrix.rows(), T::from(0.0));
    for _ in 0..MOST_STEPS {
        let (correction, norm) = dispatch(Step {
            matrix,
            twist,
            shift: *chi,
            vector: &mut vector,
        });
        *chi = *chi + correction;
        if correction.size() <= tol {
            return Ok((vector, norm));
        }
    }
    Err(Error::NoConvergence("inverse iteration"))
}

/// One twisted solve, which fills `vector` and returns the Rayleigh correction to `shift`, with
/// the squared norm.
struct Step<'a, M, T> {
    matrix: &'a M,
    twist: usize,
    shift: T,
    vector: &'a mut [T],
}

impl<M: Tridiagonal, T: Field> Kernel for Step<'_, M, T> {
    type Output = (T, T);

    #[inline(always)]
    fn run<const FMA: bool>(self) -> (T, T) {
        let (matrix, twist, vector) = (self.matrix, self.twist, self.vector);
        let mut keep = |i: usize, _: T, ratio: T| vector[i] = ratio;
        let before = matrix.eliminate(self.shift, 0..twist, true, &mut keep);
        let after = matrix.eliminate(self.shift, (twist + 1..matrix.rows()).rev(), false, keep);
        let row = matrix.row(twist, self.shift);
        let gamma = row.diagonal + row.below * before + row.above * after;

        vector[twist] = T::from(1.0);
        for i in (0..twist).rev() {
            vector[i] = flush(vector[i] * vector[i + 1]);
        }
        for i in twist + 1..matrix.rows() {
            vector[i] = flush(vector[i] * vector[i - 1]);
        }
        let mut norm = T::from(0.0);
        for (i, &alpha) in vector.iter().enumerate() {
            norm = norm + (alpha * alpha).over(T::from(matrix.weight(i)));
        }
        (gamma.over(norm * matrix.weight(twist)), norm)
    }
}

/// Zero in place of a subnormal, which could stick at 5e-324 when the ratios are above 1/2.
#[inline(always)]
fn flush<T: Field>(x: T) -> T {
    if x.size() < f64::MIN_POSITIVE {
        T::from(0.0)
    } else {
        x
    }
}
