//! Experiment 11: the split of the integral of psi_m on which the error bound rests.

use super::pole_remainder::{PoleRemainder, pole_sum};
use super::report::{Experiment, Report, row};
use super::shared::{gauss_for_products, integral, sum};
use super::sums::LegendreMoments;
use crate::error::Result;

pub const EXPERIMENT: Experiment = Experiment {
    title: "Splitting the integral of ψₘ",
    in_paper: "Theorem 60: Table 15",
    shows: "Let φⱼ(t) = ψₙ(t) / (ψₙ′(tⱼ)(t − tⱼ)). The `integral` of ψₘ is the sum of `s_m`, that of \
        ψₘ Σ φⱼ, and the `defect`, that of ψₘ (1 − Σ φⱼ). Here `s_m` comes from its closed form \
        (i c λₙ Pₙ,ₘ + Σ Wⱼ ψₘ(tⱼ)) |λₘ|² / (|λₘ|² − |λₙ|²), and the defect from Gauss-Legendre \
        quadrature. `xi_m` is the defect over max |I|, and `residual` is `integral` − `s_m` − `defect`.",
    compute,
};

fn compute(report: &mut Report) -> Result<()> {
    let (c, n) = (50, 40);
    let psi = report.psi(c, n)?;
    let i_norm = PoleRemainder::new(&psi)?.norm();
    let quadrature = LegendreMoments::of_rule(&psi)?;
    let p = LegendreMoments::of_p(&psi)?;
    // For even n, lambda is real and the factor -i of P meets the i in front.
    let p_factor = psi.lambda().real().clone() * c;
    let (rule, gauss) = (psi.rule()?, gauss_for_products(&psi)?);
    let shortfalls: Vec<_> = gauss
        .iter()
        .map(|node| (1u32 - psi.series(&node.x) * pole_sum(&rule, &node.x)) * &node.weight)
        .collect();

    for m in (0..n).step_by(2) {
        let psi_m = report.psi(c, m)?;
        let whole = integral(&psi_m);
        let gain = psi_m.mu() / (psi_m.mu() - psi.mu());
        let s = (p.apply(&psi_m) * &p_factor + quadrature.apply(&psi_m)) * gain;
        let terms = gauss
            .iter()
            .zip(&shortfalls)
            .map(|(node, w)| psi_m.series(&node.x) * w);
        let defect = sum(psi.bits(), terms);
        let xi = defect.clone() / &i_norm;
        report.claim("|`xi_m`| ≤ 1.", *xi.as_abs() <= 1);
        let difference = whole.clone() - &s - &defect;
        let residual =
            report.vanishing("`residual` vanishes to the working precision.", difference);
        let cells = row(&[c, n, m], [whole, s, defect, xi, residual]);
        report.push("exp11", "c,n,m,integral,s_m,defect,xi_m,residual", cells);
    }
    report.scalar(&psi, "i_norm", i_norm);
    Ok(())
}
