//! `pswf eigen`.

use std::f64::consts::TAU;

use anyhow::{Result, ensure};
use pswf_quad::{Expansion, Prolate, SpheroidalBasis};

use super::shared::Parameter;
use crate::figure::{Across, Figure, Panel, Scale};
use crate::number::show;
use crate::output::Output;
use crate::plot::Plot;
use crate::report::{Fact, Report};
use crate::table::{Rows, Table};
use crate::values::{Family, Span};

/// The degrees that are found together: enough to share their work, and few enough to come promptly.
const DEGREES: usize = 64;

const COLUMNS: &str = "\
Columns:
  n              the order
  chi            the eigenvalue of the differential equation
  lambda_abs     |lambda_n|, where lambda_n = i^n |lambda_n| is that of the Fourier transform
  ln_lambda_abs  its logarithm, which does not underflow
  mu             c |lambda_n|^2 / (2 pi), the share of the energy inside [-1, 1]
  leakage        1 - mu, to full relative accuracy
With --oblate, or --m above 0: n, chi";

const PANELS: &[Panel] = &[
    Panel::new(1, "χ", Scale::Linear),
    Panel::new(3, "|λ|", Scale::FromLogarithm),
    Panel::new(4, "μ", Scale::Linear),
    Panel::new(5, "leakage 1 − μ", Scale::Either),
];

#[derive(clap::Args)]
#[command(after_help = COLUMNS)]
pub struct Args {
    #[command(flatten)]
    parameter: Parameter,

    /// The order, or a range of orders, from 0 to 1e13
    #[arg(long, value_name = "N|FIRST-LAST")]
    #[arg(value_parser = Span::parse::<0>, allow_hyphen_values = true)]
    n: Span,

    #[command(flatten)]
    family: Family,

    /// How chi and lambda are computed
    #[arg(long, default_value = "auto", ignore_case = true)]
    method: Method,

    #[command(flatten)]
    pub output: Output,

    #[command(flatten)]
    pub plot: Plot,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Method {
    /// The fastest for each c and n
    Auto,
    /// Sturm bisection and inverse iteration; for c up to 1e10 and n up to 2e7
    Paper,
}

impl Args {
    pub fn table(&self) -> Result<Table> {
        let (Span { first, last }, method) = (self.n, self.method);
        self.parameter.check_orders(self.n)?;
        if let (Some(c), false) = (self.parameter.c, self.family.is_psi()) {
            return self.spheroidal(c);
        }
        let c = self.parameter.psi(last)?.c();
        // If any order is past a limit the last is, and that must be known before a row is written.
        let last_row = row(c, last, method)?;
        let mut rows = Rows::each(0..self.n.len(), move |i| match first + i {
            n if n == last => Ok(last_row),
            n => row(c, n, method),
        });
        rows.slow = true;

        let name = match method {
            Method::Auto => "auto",
            Method::Paper => "paper",
        };
        let facts = vec![("c", Fact::Exact(c)), ("method", Fact::Name(name))];
        let title = format!("Eigenvalues for c = {}", show(c));
        let figure = Figure::new(title, "order n", PANELS).across(Across::WholeNumbers);
        let columns = ["n", "chi", "lambda_abs", "ln_lambda_abs", "mu", "leakage"];
        Ok(Table::new(
            &columns,
            rows,
            Report::new("eigen", facts),
            figure,
        ))
    }

    fn spheroidal(&self, c: f64) -> Result<Table> {
        let (Span { first, last }, family) = (self.n, self.family);
        ensure!(
            self.method == Method::Auto,
            "--method paper is only for the prolate shape with m = 0"
        );
        // If any degree is out of range an end is, and that must be known before a row is written.
        let last_chi = family
            .function(c, first)
            .and(family.function(c, last))?
            .chi();
        // Degrees are found together where they follow each other. A plot may leap over them.
        let (mut start, mut run) = (first, Vec::new());
        let mut rows = Rows::each(0..self.n.len(), move |i| {
            let n = first + i;
            if n < last && !(start..start + run.len()).contains(&n) {
                let (lowest, follows) = (family.function(c, n)?, n == start + run.len());
                let together = DEGREES.min(last - n);
                start = n;
                run = match follows && together > 1 {
                    true => SpheroidalBasis::starting_at(&lowest, together)?
                        .chi()
                        .into(),
                    false => vec![lowest.chi()],
                };
            }
            Ok([n as f64, if n < last { run[n - start] } else { last_chi }])
        });
        rows.slow = true;

        let (shape, m) = (family.shape(), family.m());
        let title = format!("Eigenvalues, {shape}, for c = {}, m = {m}", show(c));
        let figure = Figure::new(title, "degree n", &PANELS[..1]).across(Across::WholeNumbers);
        let report = Report::new("eigen", family.facts(c));
        Ok(Table::new(&["n", "chi"], rows, report, figure))
    }
}

fn row(c: f64, n: usize, method: Method) -> Result<[f64; 6]> {
    let psi = Prolate::new(c, n)?;
    let (chi, lambda_abs, ln_lambda_abs, mu) = match method {
        Method::Auto => (
            psi.chi(),
            psi.lambda().norm(),
            psi.ln_lambda_abs(),
            psi.mu(),
        ),
        Method::Paper => {
            let series = Expansion::new(c, n)?;
            let lambda_abs = series.lambda().norm();
            // Rounding can carry this past 1, which mu never is.
            let mu = (psi.c() / TAU * lambda_abs * lambda_abs).min(1.0);
            (series.chi(), lambda_abs, series.ln_lambda_abs(), mu)
        }
    };
    Ok([n as f64, chi, lambda_abs, ln_lambda_abs, mu, psi.leakage()])
}
