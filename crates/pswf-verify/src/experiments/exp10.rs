//! Experiment 10: the size of P_{n,m}, a term in the bound on the quadrature error.

use std::f64::consts::FRAC_2_PI;

use rayon::prelude::*;
use rug::Float;

use super::figure::{Panel, Style};
use super::report::{Experiment, Report, row};
use super::shared::largest;
use super::sums::LegendreMoments;
use crate::error::Result;
use crate::one_precision::Psi;

pub const EXPERIMENT: Experiment = Experiment {
    title: "The size of Pₙ,ₘ",
    in_paper: "Theorem 61: Tables 13 and 14, Figure 8",
    shows: "Pₙ,ₘ = Σ ψₘ(tⱼ) Ψ(tⱼ) / ψₙ′(tⱼ), where Ψ(t) is the integral of ψₙ(x) exp(−i c x t) over \
        [0, 1]. It vanishes for odd m, and is imaginary for even n. The proven bound is \
        c |Pₙ,ₘ| ≤ √32 n², but c |Pₙ,ₘ| stays below 1. `abs_p` is taken at m = n − 2, and `max_abs_p` \
        over every even m < n.",
    compute,
};

/// Below every value in the figure, and far above the round-off in P, which is 2^-256 / |lambda_n|.
const FLOOR: i32 = -35;

fn compute(report: &mut Report) -> Result<()> {
    let c = 1000;
    let mut panel = Panel::new(format!("c = {c}"), "even m", "|Pₙ,ₘ|")
        .log_down_to(FLOOR)
        .mark("m = 2c/π", c as f64 * FRAC_2_PI);
    for (psi, sizes) in all_sizes(report, c, [670, 690, 710])? {
        let cells = row(
            &[c, psi.n],
            [psi.lambda_abs(), sizes[sizes.len() - 1].clone()],
        );
        report.push("exp10a", "c,n,abs_lambda,abs_p", cells);
        let plateau = &sizes[..=(c as f64 * FRAC_2_PI) as usize / 2];
        report.claim(
            "In the figure, |Pₙ,ₘ| < |λₙ| for m < 2c/π.",
            largest(plateau) < psi.lambda_abs(),
        );
        let points = sizes
            .iter()
            .enumerate()
            .map(|(i, p)| (2.0 * i as f64, p.to_f64()));
        panel = panel.curve(&format!("n = {}", psi.n), Style::Markers, points.collect());
    }
    let caption = "|Pₙ,ₘ| stays below |λₙ| up to m = 2c/π, and then grows exponentially.";
    report.figure("exp10", caption, vec![panel]);

    for (c, orders) in [
        (50, [47, 53, 57]),
        (100, [81, 87, 93]),
        (250, [179, 186, 193]),
        (500, [339, 348, 355]),
        (1000, [659, 668, 677]),
        (2000, [1297, 1307, 1317]),
        (4000, [2572, 2583, 2594]),
    ] {
        for (psi, sizes) in all_sizes(report, c, orders)? {
            let most = largest(&sizes);
            let cells = row(&[c, psi.n], [psi.lambda_abs(), most.clone(), most * c]);
            report.push("exp10b", "c,n,abs_lambda,max_abs_p,c_max_abs_p", cells);
        }
    }
    Ok(())
}

/// For each of the ascending `orders` n: psi_n, and |P_{n,m}| for m = 0, 2, ... below n.
fn all_sizes(report: &mut Report, c: usize, orders: [usize; 3]) -> Result<Vec<(Psi, Vec<Float>)>> {
    let psis = report.psis(c, &orders)?;
    let moments: Vec<_> = psis
        .iter()
        .map(LegendreMoments::of_p)
        .collect::<Result<_>>()?;
    let sizes_at = |i: usize| {
        let psi_m = report.psi(c, 2 * i)?;
        Ok(moments.iter().map(|p| p.apply(&psi_m).abs()).collect())
    };
    let halves = (0..orders[2].div_ceil(2)).into_par_iter();
    let by_m: Vec<Vec<Float>> = halves.map(sizes_at).collect::<Result<_>>()?;
    let with_sizes = psis.into_iter().enumerate().map(|(i, psi)| {
        let sizes: Vec<_> = by_m[..psi.n.div_ceil(2)]
            .iter()
            .map(|row| row[i].clone())
            .collect();
        let most = largest(&sizes);
        let bound = report.real(32).sqrt() * psi.n * psi.n / c;
        report.claim("c |Pₙ,ₘ| ≤ √32 n² for every even m < n.", most <= bound);
        report.claim(
            "The last even m gives the largest |Pₙ,ₘ|.",
            sizes.last() == Some(&most),
        );
        (psi, sizes)
    });
    Ok(with_sizes.collect())
}
