//! chi_n from Legendre's matrix, and on demand its vector, or lambda_n from the first coefficient:
//!
//!   lambda_n psi_n(0) = 2 alpha_0 (even n),    lambda_n psi_n'(0) = 2 i c alpha_1 / 3 (odd n).
//!
//! These are sections 5.1 and 5.2 of the paper, and its equations (595) to (598).

use pswf_special::Error;
use pswf_special::internal::{Dd, Kernel, Scaled, dispatch, out_of_range, reserved, show};

use crate::estimate::Estimate;
use crate::inverse_iteration::{Eigenvalue, eigenvalue};
use crate::limits::MAX_TERMS;
use crate::matrix::Matrix;
use crate::sturm::Search;
use crate::tridiagonal::Tridiagonal;

/// chi_n, with the matrix that its vector follows from. The vector has size 1 in the twist row.
#[derive(Clone, Copy, Debug)]
pub struct Eigenpair {
    matrix: Matrix,
    value: Eigenvalue,
}

impl Eigenpair {
    /// Finds chi_n for a valid `c` and `n`, from their `estimate`.
    pub fn new(c: f64, n: usize, estimate: &Estimate) -> Result<Self, Error> {
        let search = Search::near(c, n, estimate);
        let matrix = (search.ceiling.sqrt() <= MAX_TERMS as f64)
            .then(|| Matrix::new(c, n, search.ceiling))
            .filter(|matrix| 2 * matrix.rows <= MAX_TERMS)
            .ok_or_else(|| too_long(c, n))?;
        let value = eigenvalue(&matrix, &search)?;
        Ok(Self { matrix, value })
    }

    /// chi_n.
    pub fn chi(&self) -> Dd {
        self.value.chi
    }

    /// |lambda_n|.
    pub fn lambda_abs(&self) -> Scaled {
        let (first, centre) = dispatch(FirstAndCentre(self));
        let moment = match self.matrix.parity {
            0 => first * 2.0,
            _ => first * self.matrix.c / 1.5,
        };
        (moment / centre).abs()
    }

    /// psi_n(1)^2 at unit norm, from the sum of the coefficients. Where that does not cancel it has
    /// about 25 digits, which tell it from its value at c = 0 however small c is beside n.
    pub fn squared_end_value(&self) -> Result<Dd, Error> {
        let (vector, norm) = self.vector()?;
        let sum = vector.iter().fold(Dd::default(), |sum, &alpha| sum + alpha);
        Ok(sum * sum / norm)
    }

    /// The coefficients of the parity of n, and the squared L2 norm of their series. Since
    /// lambda_n / i^n is positive, a positive first coefficient makes psi_n(1) positive.
    pub(crate) fn vector(&self) -> Result<(Vec<Dd>, Dd), Error> {
        let mut vector = reserved(self.matrix.rows)?;
        vector.resize(self.matrix.rows, Dd::default());
        let norm = dispatch(Vector(self, &mut vector));
        Ok((vector, norm))
    }
}

fn too_long(c: f64, n: usize) -> Error {
    let most = (MAX_TERMS as f64).powi(2) / (2.0 * c);
    let valid = format!(
        "below about {most:.0e} for a Legendre expansion at c = {}, which has at most {MAX_TERMS} terms",
        show(c)
    );
    out_of_range("n", n, valid)
}

/// The first coefficient, and the value (even) or slope (odd) of the series at 0. That is summed
/// from each end by Horner's rule in the ratios of the coefficients, so none is stored.
struct FirstAndCentre<'a>(&'a Eigenpair);

impl Kernel for FirstAndCentre<'_> {
    type Output = (Scaled, f64);

    #[inline(always)]
    fn run<const FMA: bool>(self) -> (Scaled, f64) {
        let (matrix, Eigenvalue { chi, twist }) = (&self.0.matrix, self.0.value);
        // c^2 and the first coefficient may be below the range of doubles, so exponents are kept apart.
        let (c, mut first, mut exponent) = (Scaled::from(matrix.c), Dd::from(1.0), 0);
        let (mut head, mut tail, mut legendre) = (Dd::default(), Dd::default(), Dd::from(1.0));
        matrix.eliminate(
            chi,
            0..twist,
            true,
            #[inline(always)]
            |i, pivot, _| {
                let ratio_over_c_squared = -matrix.factors::<Dd>(i)[2] / pivot;
                head = (head + legendre) * (ratio_over_c_squared * matrix.c_squared);
                legendre = legendre * matrix.step_at_centre(i);
                first = first * (ratio_over_c_squared * Dd::product(c.mantissa, c.mantissa));
                let own = Scaled::from(first.hi).exponent;
                first = first.scaled(Scaled::new(1.0, -own).value());
                exponent += own + 2 * c.exponent;
            },
        );
        let upwards = (twist + 1..matrix.rows).rev();
        matrix.eliminate(
            chi,
            upwards,
            false,
            #[inline(always)]
            |i, pivot, ahead| {
                tail = (tail + 1.0) * (-ahead / pivot * matrix.step_at_centre(i - 1));
            },
        );
        let centre = head + legendre * (tail + 1.0);
        (Scaled::new(first.hi, exponent), centre.hi)
    }
}

/// Fills a vector with the coefficients, and returns their squared norm.
struct Vector<'a>(&'a Eigenpair, &'a mut [Dd]);

impl Kernel for Vector<'_> {
    type Output = Dd;

    #[inline(always)]
    fn run<const FMA: bool>(self) -> Dd {
        let (matrix, Eigenvalue { chi, twist }, vector) = (&self.0.matrix, self.0.value, self.1);
        let (tail, mut sign) = (twist + 1..matrix.rows, 1.0);
        // The first coefficient may underflow, so its sign is that of the pivots on the way to it.
        matrix.eliminate(chi, 0..twist, true, |i, pivot, ahead| {
            (vector[i], sign) = (-ahead / pivot, -sign * pivot.hi.signum());
        });
        matrix.eliminate(chi, tail.clone().rev(), false, |i, pivot, ahead| {
            vector[i] = -ahead / pivot;
        });
        vector[twist] = sign.into();
        for i in (0..twist).rev() {
            vector[i] = flush(vector[i] * vector[i + 1]);
        }
        for i in tail {
            vector[i] = flush(vector[i] * vector[i - 1]);
        }
        let mut norm = Dd::default();
        for (i, &alpha) in vector.iter().enumerate() {
            norm = norm + alpha * alpha / Dd::from(matrix.degree(i) + 0.5);
        }
        norm
    }
}

/// Zero in place of a subnormal, which could stick at 5e-324 when the ratios are above 1/2.
#[inline(always)]
fn flush(x: Dd) -> Dd {
    if x.hi.abs() < f64::MIN_POSITIVE {
        Dd::default()
    } else {
        x
    }
}
