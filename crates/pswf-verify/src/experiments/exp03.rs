//! Experiment 3: bounds on the gaps between the roots beyond 1.

use super::report::{Experiment, Report, row};
use super::shared::{TABULATED_ROOTS, pi, relative_error, squared_distances};
use crate::error::Result;

pub const EXPERIMENT: Experiment = Experiment {
    title: "The spacing of the roots beyond 1",
    in_paper: "Theorem 32: Tables 2 and 3",
    shows: "The `gap` xₖ₊₁ − xₖ lies between π (xₖ² − 1) / √(1 + c² (xₖ² − 1)²) and \
        (π / c) √((xₖ² − 1) / (xₖ² − x₀²)). The errors of these bounds are relative to the gap.",
    compute,
};

const HEADER: &str = "c,n,k,gap,lower_bound,upper_bound,lower_error,upper_error";

fn compute(report: &mut Report) -> Result<()> {
    for (name, c, n) in [("exp03a", 100, 90), ("exp03b", 100, 110)] {
        let psi = report.psi(c, n)?;
        let limit = pi(&psi) / c;
        let mut previous = report.real(f64::INFINITY);
        for (k, pair) in (1..).zip(psi.roots_outside(TABULATED_ROOTS)?.windows(2)) {
            let gap = pair[1].x.clone() - &pair[0].x;
            let (over_one, over_x0) = squared_distances(&psi, &pair[0].x);
            let lower = pi(&psi) * &over_one / ((over_one.clone() * c).square() + 1u32).sqrt();
            let upper = (over_one / over_x0).sqrt() * &limit;
            report.claim(
                "Each gap lies between its bounds.",
                lower <= gap && gap <= upper,
            );
            report.claim(
                "The gaps shrink, and stay above π / c.",
                limit <= gap && gap <= previous,
            );
            previous.clone_from(&gap);
            let [below, above] = [&lower, &upper].map(|bound| relative_error(bound, &gap));
            let cells = row(&[c, n, k], [gap, lower, upper, below, above]);
            report.push(name, HEADER, cells);
        }
        report.scalar(&psi, "order_abs_lambda", psi.lambda_abs());
    }
    Ok(())
}
