//! Experiment 13: the error of the rule on cos(c a x), within its band and up to twice that.

use std::mem::swap;

use rug::Float;

use super::figure::{Panel, Style, points};
use super::report::{Experiment, Report};
use super::shared::{grid, largest};
use super::sums::multiplicity;
use crate::error::Result;
use crate::one_precision::Psi;

pub const EXPERIMENT: Experiment = Experiment {
    title: "The quadrature error on waves",
    in_paper: "Conjecture 3: Figures 10 and 11",
    shows: "The error on cos(c a x) is 2 sin(c a) / (c a) − Σ Wⱼ cos(c a tⱼ). It is of the order \
        |λₙ|² √n for a ≤ 1, and below |λₙ| all the way to a = 2. So the rule also serves for twice \
        its band limit.",
    compute,
};

/// Steps per unit of a. The error oscillates with period 2 pi / c or more, so this gives at least
/// 25 points to a period.
const STEPS: usize = 4000;

/// "Of the order of" is taken to mean within this factor.
const ORDER: u32 = 10;

fn compute(report: &mut Report) -> Result<()> {
    let (c, n) = (1000, 650);
    let psi = report.psi(c, n)?;
    let a = grid(&report.real(0), &report.real(2), 2 * STEPS + 1);
    let errors = errors(&psi, &a)?;
    let (lambda, in_band) = (psi.lambda_abs(), largest(&errors[..=STEPS]));
    let expected = lambda.clone().square() * report.real(n).sqrt();
    report.claim(
        "On [0, 1] the error is largest at a = 1.",
        in_band == *errors[STEPS].as_abs(),
    );
    report.claim("There it is below 10 |λₙ|² √n.", in_band < expected * ORDER);
    report.claim("On [0, 2] it is below |λₙ|.", largest(&errors) < lambda);
    report.scalar(&psi, "lambda", psi.lambda().real().clone());
    report.scalar(&psi, "max_error_a_0_1", in_band);

    let panel = |title: String, last: usize| {
        let curve = points(&a[..=last], &errors);
        Panel::new(title, "a", "error").curve("error on cos(c a x)", Style::Line, curve)
    };
    let title = format!("c = {c}, n = {n}");
    let detail = panel(
        "The same without the last hundredth".into(),
        STEPS - STEPS / 100,
    );
    let caption = "The error within the band. It plunges just before a = 1.";
    report.figure("exp13a", caption, vec![panel(title.clone(), STEPS), detail]);
    let caption = "The error up to twice the band limit.";
    report.figure("exp13b", caption, vec![panel(title, 2 * STEPS)]);
    Ok(())
}

/// The error at each point of a grid `a` that starts at 0.
fn errors(psi: &Psi, a: &[Float]) -> Result<Vec<Float>> {
    let exact = |a: &Float| {
        let phase = a.clone() * &psi.c;
        if phase.is_zero() {
            psi.real(2)
        } else {
            phase.clone().sin() * 2u32 / phase
        }
    };
    let mut errors: Vec<_> = a.iter().map(exact).collect();
    for node in psi.half_rule()? {
        // cos((i + 1) h) = 2 cos(h) cos(i h) - cos((i - 1) h) is far cheaper than a cosine.
        let cos = (node.x.clone() * &psi.c * &a[1]).cos();
        let mut current = node.weight.clone() * multiplicity(node);
        let mut previous = current.clone() * &cos;
        let twice = cos * 2u32;
        for error in &mut errors {
            *error -= &current;
            previous = &twice * &current - previous;
            swap(&mut previous, &mut current);
        }
    }
    Ok(errors)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_printed_bound_fails_only_near_the_end() {
        let psi = Psi::new(&1000.into(), 650, 128).unwrap();
        let errors = errors(&psi, &grid(&psi.real(0), &psi.real(1), STEPS + 1)).unwrap();
        let first_excess = errors
            .iter()
            .position(|error| *error.as_abs() > 4e-9)
            .unwrap();
        assert_eq!(first_excess * 1000 / STEPS, 996);
    }
}
