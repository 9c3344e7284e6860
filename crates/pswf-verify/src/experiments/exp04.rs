//! Experiment 4: two monotone measures of the size of psi_n beyond its turning point.

use rug::Float;

use super::figure::{Panel, Style, points};
use super::report::{Experiment, Report};
use super::shared::{eval, grid, squared_distances};
use crate::error::Result;

pub const EXPERIMENT: Experiment = Experiment {
    title: "Two monotone envelopes",
    in_paper: "Theorem 34: Figures 3 and 4",
    shows: "With p = x² − 1 and q = c² x² − χₙ, the envelope Q = ψₙ² + (p / q) ψₙ′² falls beyond the \
        turning point, while Q̃ = p q Q rises. Between them they pin down how fast ψₙ decays.",
    compute,
};

const SAMPLES: usize = 500;

fn compute(report: &mut Report) -> Result<()> {
    let (c, n) = (10, 8);
    let psi = report.psi(c, n)?;
    let start = psi.turning_point() + report.real(c).recip();
    let x = grid(&start, &(start.clone() + 1u32), SAMPLES);
    let (mut falling, mut rising) = (vec![], vec![]);
    for x in &x {
        let (value, slope) = eval(&psi, x)?;
        let (p, over_x0) = squared_distances(&psi, x);
        let q = over_x0 * (c * c);
        let envelope = value.square() + slope.square() * &p / &q;
        rising.push(p * q * &envelope);
        falling.push(envelope);
    }
    report.claim(
        "Q falls from each of 500 points to the next.",
        falling.is_sorted_by(|a, b| a > b),
    );
    report.claim(
        "Q̃ rises from each of them to the next.",
        rising.is_sorted_by(|a, b| a < b),
    );
    let panel = |y_label, label, values: &[Float]| {
        let panel = Panel::new(format!("c = {c}, n = {n}"), "x", y_label);
        vec![panel.curve(label, Style::Line, points(&x, values))]
    };
    let caption = "Q, from x₀ + 1/c to x₀ + 1/c + 1.";
    report.figure("exp04a", caption, panel("Q(x)", "Q", &falling));
    let caption = "Q̃ = p q Q on the same interval.";
    report.figure("exp04b", caption, panel("p(x) q(x) Q(x)", "p q Q", &rising));
    Ok(())
}
