//! Experiment 5: bounds on the ratio of the slopes at neighbouring roots beyond 1.

use super::report::{Experiment, Report, row};
use super::shared::{TABULATED_ROOTS, relative_error, squared_distances};
use crate::error::Result;

pub const EXPERIMENT: Experiment = Experiment {
    title: "Slopes at neighbouring roots",
    in_paper: "Theorem 35: Tables 4 and 5",
    shows: "For neighbouring roots x < y beyond 1, `dpsi_ratio` = |ψₙ′(y) / ψₙ′(x)| lies between \
        (x² − 1) / (y² − 1) and √((x² − 1)(y² − x₀²) / ((x² − x₀²)(y² − 1))). The errors of these \
        bounds are relative to the ratio.",
    compute,
};

const HEADER: &str = "c,n,k,dpsi_ratio,lower_bound,upper_bound,lower_error,upper_error";

fn compute(report: &mut Report) -> Result<()> {
    let mut first_slopes = vec![];
    for (name, c, n) in [("exp05a", 100, 80), ("exp05b", 200, 160)] {
        let psi = report.psi(c, n)?;
        let roots = psi.roots_outside(TABULATED_ROOTS)?;
        for (k, pair) in (1..).zip(roots.windows(2)) {
            let ratio = (pair[1].dpsi.clone() / &pair[0].dpsi).abs();
            let (x_over_one, x_over_x0) = squared_distances(&psi, &pair[0].x);
            let (y_over_one, y_over_x0) = squared_distances(&psi, &pair[1].x);
            let lower = x_over_one / y_over_one;
            let upper = (y_over_x0 / x_over_x0 * &lower).sqrt();
            report.claim(
                "Each ratio lies between its bounds.",
                lower <= ratio && ratio <= upper,
            );
            let [below, above] = [&lower, &upper].map(|bound| relative_error(bound, &ratio));
            let cells = row(&[c, n, k], [ratio, lower, upper, below, above]);
            report.push(name, HEADER, cells);
        }
        report.scalar(&psi, "abs_lambda", psi.lambda_abs());
        first_slopes.push((psi, roots[0].dpsi.clone().abs()));
    }
    for (psi, slope) in first_slopes {
        report.scalar(&psi, "order_abs_dpsi_x1", slope);
    }
    Ok(())
}
