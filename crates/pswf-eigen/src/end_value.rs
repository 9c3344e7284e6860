//! psi_n(1) to about 25 digits, for a c so small beside n that doubles could hardly tell it from its
//! value at c = 0. It is the sum of the Legendre coefficients.

use pswf_special::Error;
use pswf_special::internal::Dd;

use crate::expansion::{Expansion, exact_eigenvalues};
use crate::matrix::Matrix;
use crate::tridiagonal::Tridiagonal;

/// psi_n(1)^2 at unit norm, for c below pi n / 2 + 1, where the coefficient of P_n is not tiny.
pub fn squared_end_value(c: f64, n: usize) -> Result<Dd, Error> {
    let chi = exact_eigenvalues(&Expansion::new(c, n)?).0.chi();
    let (matrix, twist) = (Matrix::new(c, n, chi.hi), n / 2);
    let mut vector = vec![Dd::from(1.0); matrix.rows];
    let mut keep = |i: usize, pivot: Dd, ahead: Dd| vector[i] = -ahead / pivot;
    matrix.eliminate(chi, 0..twist, true, &mut keep);
    matrix.eliminate(chi, (twist + 1..matrix.rows).rev(), false, keep);
    let (mut sum, mut norm) = (Dd::default(), Dd::default());
    for i in (0..=twist).rev().chain(twist + 1..matrix.rows) {
        let nearer = twist.clamp(i.saturating_sub(1), i + 1);
        vector[i] = vector[i] * vector[nearer];
        sum = sum + vector[i];
        norm = norm + vector[i] * vector[i] / Dd::from(matrix.degree(i) + 0.5);
    }
    Ok(sum * sum / norm)
}
