//! Experiment 1: where the roots and extrema of psi_n lie, on either side of chi = c^2.

use rug::Float;

use super::figure::{Panel, Style, points};
use super::report::{Experiment, Report};
use super::shared::{bisect, eval, grid};
use crate::error::Result;
use crate::one_precision::Psi;

pub const EXPERIMENT: Experiment = Experiment {
    title: "The shape of ψₙ",
    in_paper: "Theorems 13, 16 and 29: Figures 1 and 2",
    shows: "The turning point x₀ = √χₙ / c lies inside (−1, 1) when χₙ < c², and outside when \
        χₙ > c². In the first case ψₙ dies away before it reaches 1. In the second it grows up to x₀, \
        and then oscillates with a size that goes like 1/|λₙ|.",
    compute,
};

const C: usize = 20;
const SAMPLES: usize = 1000;

fn compute(report: &mut Report) -> Result<()> {
    for (name, caption, n) in [
        (
            "exp01a",
            "ψₙ with its turning point inside the interval.",
            9,
        ),
        (
            "exp01b",
            "ψₙ with its turning point outside the interval.",
            14,
        ),
    ] {
        let psi = report.psi(C, n)?;
        let x0 = psi.turning_point();
        report.scalar(&psi, "chi", psi.chi.clone());
        report.scalar(&psi, "sqrt_chi_over_c", x0.clone());
        report.scalar(&psi, "abs_lambda", psi.lambda_abs());

        let x = grid(&report.real(-1.5), &report.real(1.5), SAMPLES);
        let (values, slopes): (Vec<_>, Vec<_>) =
            x.iter().map(|x| eval(&psi, x)).collect::<Result<_>>()?;
        let extrema = (1..SAMPLES)
            .filter(|&i| (slopes[i - 1] < 0) != (slopes[i] < 0))
            .map(|i| bisect(|x| Ok(eval(&psi, x)?.1), &x[i - 1], &x[i]))
            .collect::<Result<Vec<_>>>()?;
        check_order(report, &psi, &extrema)?;

        let panel = Panel::new(format!("c = {C}, n = {n}"), "x", "ψₙ(x)")
            .curve("ψₙ", Style::Line, points(&x, &values))
            .mark("x = 1", 1.0)
            .mark("x = x₀", x0.to_f64());
        report.figure(name, caption, vec![panel]);
    }
    Ok(())
}

fn check_order(report: &mut Report, psi: &Psi, extrema: &[Float]) -> Result<()> {
    let x0 = psi.turning_point();
    let roots: Vec<_> = psi.rule()?.into_iter().map(|node| node.x).collect();
    let inside: Vec<_> = extrema
        .iter()
        .filter(|s| *s.as_abs() < 1)
        .cloned()
        .collect();
    let right = &inside[inside.len() / 2..];
    let heights: Vec<_> = right.iter().map(|s| psi.series(s).abs()).collect();
    report.claim(
        "The extrema in (−1, 1) grow in size away from 0.",
        heights.is_sorted(),
    );
    if x0 < 1 {
        report.claim(
            "For χₙ < c², n + 1 extrema enclose the n roots by turns, all within (−x₀, x₀).",
            encloses(&inside, &roots) && inside.iter().all(|s| *s.as_abs() < x0),
        );
        return Ok(());
    }
    report.claim(
        "For χₙ > c², the n roots enclose n − 1 extrema by turns, each smaller than ψₙ(1).",
        encloses(&roots, &inside) && heights.iter().all(|h| h < psi.at_one()),
    );
    let beyond: Vec<_> = extrema.iter().filter(|y| **y > 1).collect();
    let outside = psi.roots_outside(beyond.len())?;
    let chain = beyond
        .iter()
        .zip(&outside)
        .flat_map(|(y, root)| [*y, &root.x]);
    report.claim(
        "For χₙ > c², extrema and roots alternate beyond x₀, starting with an extremum.",
        !beyond.is_empty() && [&x0].into_iter().chain(chain).is_sorted(),
    );
    Ok(())
}

/// Whether each gap of `outer` holds exactly one point of `inner`.
fn encloses(outer: &[Float], inner: &[Float]) -> bool {
    outer.len() == inner.len() + 1
        && outer
            .windows(2)
            .zip(inner)
            .all(|(gap, x)| gap[0] < *x && *x < gap[1])
}
