//! Experiment 14: four choices of the order n that reach an accuracy eps.

use std::f64::consts::FRAC_2_PI;

use rayon::prelude::*;
use rug::Float;
use rug::float::Constant;
use rug::ops::Pow;

use super::report::{Cell, Experiment, Report, row};
use super::shared::proven_bound;
use super::sums::{error_by_march, last_even};
use crate::error::Result;
use crate::one_precision::Psi;

pub const EXPERIMENT: Experiment = Experiment {
    title: "Orders that reach an accuracy",
    in_paper: "Theorems 62, 64 and 65: Table 19",
    shows: "`n1` is the least n with |λₙ| < ε, which suffices by the conjecture of experiment 12. \
        `n2` is the least n whose proven bound |λₙ| (24 ln(1/|λₙ|) + 6 χₙ) is below ε. `n3` and `n4` \
        are explicit: `n3` = ⌊2c/π + (α / 2π) ln(16 e c / α)⌋ with α = (4√6 / π) ln(6⁵ · 14340 c³ / ε), \
        and `n4` = ⌊2c/π + (10 + 1.5 ln c + 0.5 ln(1/ε)) ln(c / 2)⌋.",
    compute,
};

/// Up to this c the error of the rule is measured too. Beyond it, round-off at the lower precision
/// comes near 1e-50.
const MEASURED_UP_TO: usize = 2000;

struct Orders {
    c: usize,
    decades: i32,
    eps: Float,
    n: [usize; 4],
    lambdas: [Float; 2],
    /// The proven bound at n3 + 1.
    bound_past_n3: Float,
}

fn compute(report: &mut Report) -> Result<()> {
    let cases: Vec<_> = (0..9)
        .flat_map(|i| [10, 25, 50].map(|decades| (250 << i, decades)))
        .collect();
    let all = cases
        .into_par_iter()
        .map(|(c, decades)| orders(report, c, decades));
    for found in all.collect::<Result<Vec<_>>>()? {
        let Orders { c, eps, n, .. } = found;
        report.claim("`n1` < `n2` < `n3` < `n4`.", n.is_sorted_by(|a, b| a < b));
        report.claim(
            "The proven bound at n = `n3` + 1 is below ε.",
            found.bound_past_n3 < eps,
        );
        if c <= MEASURED_UP_TO {
            let error = error_by_march(&report.psi(c, n[0])?, &report.psi(c, last_even(n[0]))?)?;
            let claim =
                "For c ≤ 2000, the rule of order `n1` errs by less than ε on its last even ψₘ.";
            report.claim(claim, error.abs() < eps);
        }
        let mut cells = row(&[c], []);
        cells.push(Cell::Given(format!("1E-{}", found.decades)));
        cells.extend(n.map(Cell::Count));
        cells.extend(found.lambdas.map(Cell::Real));
        let header = "c,eps,n1,n2,n3,n4,abs_lambda_n1,abs_lambda_n2";
        report.push("exp14", header, cells);
    }
    Ok(())
}

fn orders(report: &Report, c: usize, decades: i32) -> Result<Orders> {
    let eps = report.real(10).pow(-decades);
    let (n3, n4) = explicit(&report.real(c), &eps);
    // At 2c / pi, |lambda| is about 1 / sqrt(c) and far above eps.
    let start = (c as f64 * FRAC_2_PI) as usize;
    let past_n3 = || report.psi(c, n3 + 1);
    let first = least(report, c, start, past_n3()?, |psi| psi.lambda_abs() < eps)?;
    let second = least(report, c, first.n - 1, past_n3()?, |psi| {
        proven_bound(psi) < eps
    })?;
    Ok(Orders {
        c,
        decades,
        n: [first.n, second.n, n3, n4],
        lambdas: [first.lambda_abs(), second.lambda_abs()],
        bound_past_n3: proven_bound(&past_n3()?),
        eps,
    })
}

/// The first psi_n that is `good`, by bisection between an order that is not and a psi that is.
fn least(
    report: &Report,
    c: usize,
    mut too_low: usize,
    mut enough: Psi,
    good: impl Fn(&Psi) -> bool,
) -> Result<Psi> {
    while enough.n - too_low > 1 {
        let psi = report.psi(c, too_low.midpoint(enough.n))?;
        if good(&psi) {
            enough = psi;
        } else {
            too_low = psi.n;
        }
    }
    Ok(enough)
}

/// n3 and n4.
fn explicit(c: &Float, eps: &Float) -> (usize, usize) {
    let real = |value: u32| Float::with_val(c.prec(), value);
    let pi = Float::with_val(c.prec(), Constant::Pi);
    let (ln_c, digits) = (c.clone().ln(), -eps.clone().ln());
    let base = c.clone() * 2u32 / &pi;
    let logs = real(6u32.pow(5) * 14340).ln() + ln_c.clone() * 3u32 + &digits;
    let alpha = real(6).sqrt() * 4u32 / &pi * logs;
    let n3 = ((c.clone() * 16u32 / &alpha).ln() + 1u32) * alpha / pi / 2u32 + &base;
    let n4 = (ln_c * 1.5f64 + digits / 2u32 + 10u32) * (c.clone() / 2u32).ln() + base;
    (n3.floor().to_f64() as usize, n4.floor().to_f64() as usize)
}
