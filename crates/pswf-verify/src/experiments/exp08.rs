//! Experiment 8: 1 / psi_n is a rational function on [-1, 1], up to an error of order |lambda_n|.

use rug::Float;

use super::figure::{Panel, Style, points};
use super::pole_remainder::PoleRemainder;
use super::report::{Experiment, Report, row};
use super::shared::sum;
use crate::error::Result;
use crate::one_precision::Psi;

pub const EXPERIMENT: Experiment = Experiment {
    title: "1/ψₙ is nearly rational",
    in_paper: "Theorem 58: Table 9, Figures 5 and 6",
    shows: "I(t) = 1/ψₙ(t) − Σ 1 / (ψₙ′(tⱼ)(t − tⱼ)) is what remains of 1/ψₙ without its poles in \
        (−1, 1). Its maximum `i_norm` is proven to be at most |λₙ| × `i_max`, where `i_max` = \
        24 ln(2/|λₙ|) + 13 χₙ^¼ + 40 c |λₙ| + 2√2. In fact it is smaller than |λₙ|, by `ratio`. \
        The paper's text names n = 90 and 91 for the figures; these follow its captions. Its text \
        also puts `i_max` below 1000, which the last two rows exceed.",
    compute,
};

/// The roots on each side that make up I_50.
const OUTER_POLES: usize = 50;

fn compute(report: &mut Report) -> Result<()> {
    for (c, orders) in [
        (100, [80, 81, 90, 91]),
        (200, [146, 147, 158, 159]),
        (400, [274, 275, 288, 289]),
        (800, [530, 531, 546, 547]),
    ] {
        for n in orders {
            let psi = report.psi(c, n)?;
            let remainder = PoleRemainder::new(&psi)?;
            let (norm, lambda, most) = (remainder.norm(), psi.lambda_abs(), i_max(&psi));
            let ends = [0, remainder.values.len() - 1];
            let at_an_end = ends.iter().any(|&i| *remainder.values[i].as_abs() == norm);
            report.claim(
                "|I| is larger at ±1 than at 3 (n + 1) points between.",
                at_an_end,
            );
            report.claim("`i_norm` ≤ |λₙ| × `i_max`.", norm <= lambda.clone() * &most);
            let ratio = lambda.clone() / &norm;
            let header = "c,n,i_norm,abs_lambda,ratio,i_max";
            report.push("exp08", header, row(&[c, n], [norm, lambda, ratio, most]));
        }
    }
    for (name, caption, n) in [
        (
            "exp08a",
            "I, and the sum I₅₀ of the poles at ±x₁, …, ±x₅₀. For even n its terms alternate \
            without dying out, which leaves a nearly constant offset.",
            80,
        ),
        ("exp08b", "The same for odd n, where the sum converges.", 81),
    ] {
        let psi = report.psi(100, n)?;
        report.scalar(&psi, "abs_lambda", psi.lambda_abs());
        report.figure(name, caption, vec![panel(&psi)?]);
    }
    Ok(())
}

fn i_max(psi: &Psi) -> Float {
    let lambda = psi.lambda_abs();
    (2u32 / lambda.clone()).ln() * 24u32
        + psi.chi.clone().root(4) * 13u32
        + lambda * &psi.c * 40u32
        + psi.real(8).sqrt()
}

fn panel(psi: &Psi) -> Result<Panel> {
    let PoleRemainder { t, values } = PoleRemainder::new(psi)?;
    let roots = psi.roots_outside(OUTER_POLES)?;
    let mirror_sign = if psi.parity() == 0 { -1 } else { 1 };
    let outer = |t: &Float| {
        let terms = roots.iter().map(|root| {
            ((t.clone() - &root.x).recip() + (t.clone() + &root.x).recip() * mirror_sign)
                / &root.dpsi
        });
        sum(psi.bits(), terms)
    };
    let partial: Vec<_> = t.iter().map(outer).collect();
    let title = format!("c = {}, n = {}", psi.c.to_f64(), psi.n);
    Ok(Panel::new(title, "t", "I(t)")
        .curve("I", Style::Line, points(&t, &values))
        .curve("I₅₀", Style::Dashed, points(&t, &partial)))
}
