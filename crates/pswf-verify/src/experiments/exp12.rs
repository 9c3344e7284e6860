//! Experiment 12: the error of the rule on psi_m for m < n, against its bounds and |lambda_n|.

use std::f64::consts::FRAC_2_PI;

use rayon::prelude::*;
use rug::Float;

use super::figure::{Panel, Style};
use super::pole_remainder::PoleRemainder;
use super::report::{Experiment, Report, row};
use super::shared::{integral, proven_bound};
use super::sums::{LegendreMoments, error_by_march, last_even};
use crate::error::Result;
use crate::one_precision::Psi;

pub const EXPERIMENT: Experiment = Experiment {
    title: "The quadrature error on ψₘ",
    in_paper: "Theorems 60 and 62, and Conjecture 2: Tables 16 to 18, Figure 9",
    shows: "`quad_error` is the integral of ψₘ less Σ Wⱼ ψₘ(tⱼ). Its proven bound is `c_nm` = \
        (1 − |λₙ/λₘ|²) max |I| + |λₙ| (|λₙ/λₘ| |ψₘ(0)| + c |Pₙ,ₘ|). The last even m < n has the \
        largest error and the smallest integral, and even there the error is below |λₙ|.",
    compute,
};

/// The figure has every even m from here on. Below, all four errors are under its axis.
const DETAIL_FROM: usize = 6290;

/// Below that, the figure has every so-manieth m, since the integral varies slowly.
const STRIDE: usize = 16;

/// The lowest power of ten in the figure.
const FLOOR: i32 = -32;

fn compute(report: &mut Report) -> Result<()> {
    every_m(report)?;
    large_c(report)?;
    last_m(report)
}

fn check_error(report: &mut Report, psi: &Psi, error: &Float) {
    let size = error.as_abs();
    report.claim(
        "|`quad_error`| ≤ |λₙ| (24 ln(1/|λₙ|) + 6 χₙ).",
        *size <= proven_bound(psi),
    );
    report.claim(
        "|`quad_error`| ≤ |λₙ|, as the paper conjectures. At far larger c that \
        [fails](../paper.md#conjecture-2-is-false).",
        *size <= psi.lambda_abs(),
    );
}

fn every_m(report: &mut Report) -> Result<()> {
    let (c, n) = (50, 40);
    let psi = report.psi(c, n)?;
    let (lambda, i_norm) = (psi.lambda_abs(), PoleRemainder::new(&psi)?.norm());
    let quadrature = LegendreMoments::of_rule(&psi)?;
    let p = LegendreMoments::of_p(&psi)?;
    for m in (0..n).step_by(2) {
        let psi_m = report.psi(c, m)?;
        let error = integral(&psi_m) - quadrature.apply(&psi_m);
        let ratio = &lambda / psi_m.lambda_abs();
        let bound = (1u32 - ratio.clone().square()) * &i_norm
            + ((ratio * &psi_m.at_origin).abs() + p.apply(&psi_m).abs() * c) * &lambda;
        report.claim("|`quad_error`| ≤ `c_nm`.", *error.as_abs() <= bound);
        check_error(report, &psi, &error);
        let values = [integral(&psi_m), error, bound.clone(), bound / &lambda];
        let header = "c,n,m,integral,quad_error,c_nm,c_nm_over_lambda";
        report.push("exp12a", header, row(&[c, n, m], values));
    }
    report.scalar(&psi, "abs_lambda", lambda);
    Ok(())
}

fn large_c(report: &mut Report) -> Result<()> {
    let (c, orders) = (10000, [6393, 6401, 6414, 6425]);
    let psis = report.psis(c, &orders)?;
    for psi in &psis {
        let cells = row(&[c, psi.n], [psi.lambda_abs()]);
        report.push("exp12b", "c,n,abs_lambda", cells);
    }
    if !report.draws {
        return Ok(());
    }

    let rules = psis
        .iter()
        .map(LegendreMoments::of_rule)
        .collect::<Result<Vec<_>>>()?;
    let all_m = (0..DETAIL_FROM)
        .step_by(STRIDE)
        .chain((DETAIL_FROM..orders[3]).step_by(2));
    let samples = all_m.collect::<Vec<_>>().into_par_iter().map(|m| {
        let psi_m = report.psi(c, m)?;
        let whole = integral(&psi_m);
        let errors = rules.iter().map(|rule| &whole - rule.apply(&psi_m));
        Ok((m, whole.clone(), errors.collect::<Vec<_>>()))
    });
    let samples = samples.collect::<Result<Vec<_>>>()?;
    for (m, _, errors) in &samples {
        for (psi, error) in psis.iter().zip(errors).filter(|(psi, _)| *m < psi.n) {
            check_error(report, psi, error);
        }
    }

    let panel = |title: String, from: usize| {
        let shown = || samples.iter().filter(move |(m, ..)| *m >= from);
        let integrals = shown().map(|(m, whole, _)| (*m as f64, whole.to_f64()));
        let panel = Panel::new(title, "even m", "integral and |error|")
            .log_down_to(FLOOR)
            .curve("integral of ψₘ", Style::Line, integrals.collect())
            .mark("m = 2c/π", c as f64 * FRAC_2_PI);
        orders.iter().enumerate().fold(panel, |panel, (i, n)| {
            let below = shown().filter(|(m, ..)| m < n);
            let errors = below.map(|(m, _, errors)| (*m as f64, errors[i].to_f64().abs()));
            let label = format!("|error|, n = {n}");
            panel.curve(&label, Style::Markers, errors.collect())
        })
    };
    let panels = vec![
        panel(format!("c = {c}"), 0),
        panel("Its right end".into(), DETAIL_FROM),
    ];
    let caption = "The integral of ψₘ, and the error of four rules on it. The lower plot has every \
        even m; to its left the upper one has every 16th m.";
    report.figure("exp12", caption, panels);
    Ok(())
}

fn last_m(report: &mut Report) -> Result<()> {
    for (c, orders) in [
        (250, [179, 184, 188]),
        (500, [339, 345, 350]),
        (1000, [659, 665, 671]),
        (2000, [1297, 1304, 1311]),
        (4000, [2572, 2579, 2587]),
        (8000, [5119, 5128, 5136]),
        (16000, [10213, 10222, 10231]),
    ] {
        for n in orders {
            let (psi, psi_m) = (report.psi(c, n)?, report.psi(c, last_even(n))?);
            let error = error_by_march(&psi, &psi_m)?;
            check_error(report, &psi, &error);
            let cells = row(
                &[c, n, psi_m.n],
                [integral(&psi_m), error, psi.lambda_abs()],
            );
            report.push("exp12c", "c,n,m,integral,quad_error,abs_lambda", cells);
        }
    }
    Ok(())
}
