//! Experiment 9: the expansion of psi_n(t) / (t - t_j) in the psi_m.

use rayon::prelude::*;
use rug::{Complex, Float};

use super::figure::{Panel, Style, points};
use super::report::{Experiment, Report, row};
use super::shared::{gauss_for_products, grid, sum};
use crate::error::Result;
use crate::one_precision::{Node, Psi};

pub const EXPERIMENT: Experiment = Experiment {
    title: "Expanding ψₙ(t) / (t − tⱼ)",
    in_paper: "Theorem 59: Tables 10 to 12, Figure 7",
    shows: "The `integral` of ψₙ(t) ψₘ(t) / (t − tⱼ) over [−1, 1] equals `factor` × (A + B), with \
        `factor` = |λₘ|² ψₘ(tⱼ) / (|λₘ|² − |λₙ|²). A is the integral of ψₙ(t) / (t − tⱼ), and B is \
        i c λₙ times the integral of ψₙ(x) exp(−i c x tⱼ) over [0, 1]. `e_m` is the difference of the \
        two sides, with all integrals by Gauss-Legendre quadrature.",
    compute,
};

/// An even count, so that the grid is not likely to meet t_j.
const SAMPLES: usize = 1000;

fn compute(report: &mut Report) -> Result<()> {
    let all: Vec<_> = (0..20).collect();
    let some: Vec<_> = (0..340).step_by(20).chain([339]).collect();
    for (name, c, n, j, orders) in [("exp09b", 10, 20, 13, all), ("exp09c", 500, 340, 226, some)] {
        let psi = report.psi(c, n)?;
        let quotient = Quotient::new(&psi, j)?;
        let (a, (b, imaginary)) = (quotient.a(), quotient.b(&psi).into_real_imag());
        report.vanishing("B is real.", imaginary);
        let cells = row(&[c, n, j], [psi.lambda_abs(), a.clone(), b.clone()]);
        report.push("exp09a", "c,n,j,abs_lambda,a_nj,b_nj", cells);

        let total = a + b;
        for m in orders {
            let psi_m = report.psi(c, m)?;
            let integral = quotient.inner_product(&psi_m);
            let factor = psi_m.series(&quotient.root) * psi_m.mu() / (psi_m.mu() - psi.mu());
            let difference = &integral - factor.clone() * &total;
            let error = report.vanishing("`e_m` vanishes to the working precision.", difference);
            let header = "c,n,j,m,integral,factor,e_m";
            report.push(name, header, row(&[c, n, j, m], [integral, factor, error]));
        }
    }

    let (c, n, j) = (10, 20, 13);
    let psi = report.psi(c, n)?;
    let root = &psi.rule()?[j - 1].x;
    let t = grid(&report.real(-1), &report.real(1), SAMPLES);
    let quotient = |t: &Float| psi.series(t) / (t.clone() - root);
    let values: Vec<_> = t.iter().map(quotient).collect();
    let label = "ψₙ(t) / (t − tⱼ)";
    let panel = Panel::new(format!("c = {c}, n = {n}, j = {j}"), "t", label)
        .curve(label, Style::Line, points(&t, &values))
        .mark("t = tⱼ", root.to_f64());
    let caption = "The quotient vanishes at every root of ψₙ but tⱼ.";
    report.figure("exp09", caption, vec![panel]);
    Ok(())
}

/// psi_n(t) / (t - t_j) on a Gauss-Legendre rule.
struct Quotient {
    root: Float,
    gauss: Vec<Node>,
    /// The samples, times their weights.
    weighted: Vec<Float>,
}

impl Quotient {
    fn new(psi: &Psi, j: usize) -> Result<Self> {
        let root = psi.rule()?.swap_remove(j - 1).x;
        let gauss = gauss_for_products(psi)?;
        let sample = |node: &Node| psi.series(&node.x) / (node.x.clone() - &root) * &node.weight;
        Ok(Self {
            weighted: gauss.iter().map(sample).collect(),
            root,
            gauss,
        })
    }

    fn a(&self) -> Float {
        sum(self.root.prec(), self.weighted.iter().cloned())
    }

    fn b(&self, psi: &Psi) -> Complex {
        let mut integral = Complex::new(psi.bits());
        for node in &self.gauss {
            let x = (node.x.clone() + 1u32) / 2u32;
            let phase = -(x.clone() * &psi.c * &self.root);
            integral += Complex::from((psi.real(0), phase)).exp() * psi.series(&x) * &node.weight;
        }
        (integral / 2u32 * psi.lambda() * &psi.c).mul_i(false)
    }

    fn inner_product(&self, psi_m: &Psi) -> Float {
        let pairs = self.gauss.par_iter().zip(&self.weighted);
        let terms: Vec<_> = pairs.map(|(node, w)| psi_m.series(&node.x) * w).collect();
        sum(psi_m.bits(), terms)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_misprinted_row_belongs_to_another_case() {
        let psi = Psi::new(&500.into(), 345, 128).unwrap();
        let quotient = Quotient::new(&psi, 230).unwrap();
        let row = [
            psi.lambda_abs(),
            quotient.a(),
            quotient.b(&psi).real().clone(),
        ];
        assert_eq!(
            row.map(|x| format!("{x:.5e}")),
            ["2.7418e-10", "-1.9569e0", "-1.7690e-10"]
        );
    }
}
