//! The options that several subcommands share.

use std::ops::Range;

use anyhow::{Result, bail, ensure};
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use pswf_quad::{Normalization, Prolate};

use crate::number::show;
use crate::report::{Fact, Report};
use crate::values::{Span, count, real};

/// The parameter c, given outright or by the leakage or the end value that it leads to.
#[derive(clap::Args)]
#[group(required = true, multiple = false)]
pub struct Parameter {
    /// The parameter c of psi_n, from 0 to 1e12
    #[arg(long, value_parser = real, allow_hyphen_values = true)]
    pub c: Option<f64>,

    /// In place of --c: the share 1 - mu of the energy of psi_n that lies outside [-1, 1]
    #[arg(long, value_name = "L", value_parser = real, allow_hyphen_values = true)]
    leakage: Option<f64>,

    /// In place of --c: the value psi_n(1) at unit norm, whatever --norm is
    #[arg(long, value_name = "V", value_parser = real, allow_hyphen_values = true)]
    end_value: Option<f64>,
}

impl Parameter {
    /// Refuses several orders unless they share a c.
    pub fn check_orders(&self, Span { first, last }: Span) -> Result<()> {
        ensure!(
            self.c.is_some() || first == last,
            "n = {first}-{last} must be a single order without --c, since each has its own c"
        );
        Ok(())
    }

    pub fn psi(&self, n: usize) -> Result<Prolate> {
        Ok(match (self.c, self.leakage, self.end_value) {
            (Some(c), ..) => Prolate::new(c, n)?,
            (_, Some(leakage), _) => Prolate::for_leakage(leakage, n)?,
            (.., Some(value)) => Prolate::for_end_value(value, n)?,
            _ => bail!("give --c, --leakage or --end-value"),
        })
    }
}

/// The options that choose one psi_n.
#[derive(clap::Args)]
pub struct Function {
    #[command(flatten)]
    parameter: Parameter,

    /// The order, from 0 to 1e13
    #[arg(long, value_parser = count::<0>, allow_hyphen_values = true)]
    n: usize,

    #[command(flatten)]
    scaling: Scaling,
}

impl Function {
    pub fn psi(&self) -> Result<Prolate> {
        Ok(self.parameter.psi(self.n)?.normalized(self.scaling.norm)?)
    }
}

/// The choice of a scaling.
#[derive(clap::Args)]
pub struct Scaling {
    /// How psi_n is scaled; `unit` has L2 norm 1 on [-1, 1]
    #[arg(long, value_name = "NAME", default_value = "unit")]
    #[arg(value_parser = normalization(), ignore_case = true)]
    pub norm: Normalization,
}

fn normalization() -> impl TypedValueParser<Value = Normalization> {
    let names = Normalization::ALL.iter().map(|&norm| {
        let spellings: &[&str] = match norm {
            Normalization::MeixnerSchafke => &["meixner-schäfke", "meixner-schaefke"],
            _ => &[],
        };
        PossibleValue::new(norm.name()).aliases(spellings)
    });
    PossibleValuesParser::new(names).try_map(|name| name.parse::<Normalization>())
}

/// The summary of a result about `psi`.
pub fn report_on(command: &'static str, psi: &Prolate) -> Report {
    let facts = vec![
        ("c", Fact::Exact(psi.c())),
        ("n", Fact::Count(psi.n())),
        ("norm", Fact::Name(psi.normalization().name())),
        ("chi", Fact::Exact(psi.chi())),
    ];
    Report::new(command, facts)
}

/// The words for `psi` in the title of a plot.
pub fn title_of(psi: &Prolate) -> String {
    let (c, n, norm) = (show(psi.c()), psi.n(), psi.normalization());
    format!("ψ for c = {c}, n = {n}, norm = {norm}")
}

/// The choice of a stretch of rows.
#[derive(clap::Args)]
pub struct Stretch {
    /// Only these rows, counted from 1
    #[arg(long, value_name = "FIRST-LAST")]
    #[arg(value_parser = Span::parse::<1>, allow_hyphen_values = true)]
    rows: Option<Span>,
}

impl Stretch {
    /// The chosen indices, from 0, among `len` rows.
    pub fn within(&self, len: usize) -> Result<Range<usize>> {
        match self.rows {
            None => Ok(0..len),
            Some(Span { first, last }) if last <= len => Ok(first - 1..last),
            Some(Span { first, last }) => {
                bail!("rows = {first}-{last} is out of range: they must be from 1 to n = {len}")
            }
        }
    }

    pub fn facts(&self) -> impl Iterator<Item = (&'static str, Fact)> {
        self.rows.into_iter().flat_map(|Span { first, last }| {
            [
                ("first_row", Fact::Count(first)),
                ("last_row", Fact::Count(last)),
            ]
        })
    }
}
