//! Osipov and Rokhlin's two algorithms for the weights, on the roots of their Prüfer march.
//!
//! Algorithm 1 sums Phi = sum of alpha_k Q_k at each root, in O(n^2). Algorithm 2 sums it once and
//! carries it from root to root by Taylor series, in O(n).
//!
//! Both are in section 5.4 of the paper.

use pswf_roots::internal::{ExactSeries, RootTable, Spectrum, prufer_roots};
use pswf_roots::{Error, Expansion};
use pswf_special::internal::legendre::q_series;
use pswf_special::internal::{Dd, Kernel, dispatch, reserved};

/// Phi is singular at t = 1, so Algorithm 2 sums it at the last roots. The step before them goes
/// 0.38 of the way to the singularity. See Step 3 and Remark 21 of the paper.
pub(crate) const LAST_ROOTS: usize = 4;

/// The rule, with Phi summed at the last `summed` roots and marched to the others.
pub(crate) fn table(
    expansion: &Expansion,
    spectrum: &Spectrum,
    summed: usize,
) -> Result<RootTable, Error> {
    let roots = prufer_roots(expansion, &spectrum.equation)?;
    let mut listed = dispatch(Weights(expansion.coefficients(), spectrum, &roots, summed))?;
    listed.reverse();
    Ok(RootTable::from_list(spectrum.n, listed, 1.0))
}

struct Weights<'a>(&'a [f64], &'a Spectrum, &'a [(Dd, Dd)], usize);

impl Kernel for Weights<'_> {
    type Output = Result<Vec<(f64, f64)>, Error>;

    #[inline(always)]
    fn run<const FMA: bool>(self) -> Self::Output {
        let Self(alpha, spectrum, roots, summed) = self;
        let c = spectrum.equation.c;
        let forcing = [-c * c * alpha[1] / 3.0, -c * c * alpha[0]];
        let mut listed = reserved(roots.len())?;
        let mut phi = (Dd::default(), Dd::default());
        for (j, &(t, slope)) in roots.iter().enumerate() {
            phi = if j == 0 || roots.len() - j <= summed {
                q_series(alpha.iter().copied(), t)
            } else {
                let point = spectrum.equation.exactly_at(roots[j - 1].0);
                let h = t - roots[j - 1].0;
                let (value, rise) = ExactSeries::new(&point, h, phi, forcing)?.at(1.0);
                (value, rise / h)
            };
            listed.push((t.hi, -2.0 * (phi.0 / slope).hi));
        }
        Ok(listed)
    }
}
