//! `cargo xtask plots`: the pictures of the README and the manual, from measured errors.

use std::f64::consts::PI;

use pswf_quad::{Error, Quadrature};
use pswf_verify::experiments::{Panel, Style::Line};

use crate::Result;
use crate::error_model::measure::{RuleError, by_size};
use crate::experiments::plot;

/// Errors below this power of ten are rounding, and are not drawn.
const FLOOR: i32 = -14;

pub fn run() -> Result<()> {
    for (name, panel) in [("convergence", convergence()?), ("frequency", frequency()?)] {
        let path = crate::in_project("docs").join(format!("{name}.svg"));
        std::fs::write(path, plot::svg(&[panel])?)?;
    }
    Ok(())
}

/// The error over one band against the number of nodes.
fn convergence() -> Result<Panel> {
    const BANDLIMIT: f64 = 1000.0;
    let point = |rule: Quadrature| (rule.len() as f64, RuleError::new(&rule).largest(BANDLIMIT));
    let chosen = |choose: fn(f64, f64) -> std::result::Result<Quadrature, Error>| {
        let tols = (2..=56).map(|k| 10_f64.powf(-0.25 * f64::from(k)));
        let mut points = tols
            .map(|tol| Ok(point(choose(BANDLIMIT, tol)?)))
            .collect::<Result<Vec<_>>>()?;
        points.dedup();
        Result::Ok(points)
    };
    let legendre = (300..=548)
        .step_by(2)
        .map(|n| Ok(point(Quadrature::new(0.0, n)?)));
    let christoffel = chosen(Quadrature::christoffel_for_bandlimit)?;
    let title = format!("The integral of exp(i w x) over [-1, 1], for every w up to {BANDLIMIT}");
    Ok(Panel::new(title, "Number of nodes", "Largest error")
        .log_down_to(FLOOR)
        .curve("Christoffel rule", Line, christoffel)
        .curve("The paper's rule", Line, chosen(Quadrature::for_bandlimit)?)
        .curve("Gauss-Legendre", Line, legendre.collect::<Result<_>>()?))
}

/// The errors of rules with the same number of nodes against the frequency.
fn frequency() -> Result<Panel> {
    const BANDLIMIT: f64 = 100.0;
    const TOL: f64 = 1e-10;
    const STEP: f64 = 0.125;
    let christoffel = Quadrature::christoffel_for_bandlimit(BANDLIMIT, TOL)?;
    let n = christoffel.len();
    // An error changes sign about every pi, so its largest over that span is a smooth curve.
    let envelope = |rule: Quadrature| {
        let (error, span) = (RuleError::new(&rule), (PI / STEP) as usize + 1);
        let frequencies = (0..=(1.15 * BANDLIMIT / STEP) as usize).map(|k| k as f64 * STEP);
        let errors: Vec<_> = frequencies.map(|w| (w, error.at(w))).collect();
        let largest = |last: usize| {
            let recent = errors[last.saturating_sub(span)..=last]
                .iter()
                .map(|point| point.1);
            (errors[last].0, recent.max_by(by_size).unwrap_or(f64::NAN))
        };
        (0..errors.len()).step_by(4).map(largest).collect()
    };
    let paper = Quadrature::new(0.5 * BANDLIMIT, n)?;
    let gaussian = Quadrature::gaussian(BANDLIMIT, n)?;
    let title = format!("Four rules of {n} nodes, on exp(i w x) over [-1, 1]");
    Ok(Panel::new(title, "Frequency w", "Error")
        .log_down_to(FLOOR)
        .curve("Christoffel rule", Line, envelope(christoffel))
        .curve("The paper's rule", Line, envelope(paper))
        .curve("Gauss-Legendre", Line, envelope(Quadrature::new(0.0, n)?))
        .curve("Gaussian rule", Line, envelope(gaussian))
        .mark("Band limit", BANDLIMIT))
}
