//! `pswf rule`.

use anyhow::{Result, anyhow, ensure};
use clap::ArgGroup;
use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use pswf_quad::{Error, Kind, Method, Quadrature, Remedy, RulePlan, Warning};

use super::shared::Stretch;
use crate::figure::{Figure, Panel, Scale};
use crate::number::show;
use crate::output::Output;
use crate::plot::Plot;
use crate::report::{Fact, Report};
use crate::table::{Rows, Table};
use crate::values::{count, interval, real};

const USAGE: &str = "\
pswf rule --bandlimit <B> [--tol <E>] [OPTIONS]
       pswf rule --c <C> --n <N> [OPTIONS]";

const PANELS: &[Panel] = &[Panel::new(1, "weight", Scale::Either)];

#[derive(clap::Args)]
#[command(group = ArgGroup::new("size").required(true))]
#[command(override_usage = USAGE, after_help = "Columns: node, weight")]
pub struct Args {
    /// The highest angular frequency to integrate: exp(i w x) with |w| <= B
    #[arg(long, group = "size", value_name = "B")]
    #[arg(value_parser = real, allow_hyphen_values = true)]
    bandlimit: Option<f64>,

    /// The absolute error allowed at each frequency of the band [default: the smaller of 1e-12 and
    /// 1e-10 times the length of the interval]
    #[arg(long, value_name = "E", conflicts_with = "c")]
    #[arg(value_parser = real, allow_hyphen_values = true)]
    tol: Option<f64>,

    /// In place of --bandlimit: the parameter c of the prolate functions
    #[arg(long, group = "size", requires = "n")]
    #[arg(value_parser = real, allow_hyphen_values = true)]
    c: Option<f64>,

    /// The number of nodes, with --c
    #[arg(long, conflicts_with = "bandlimit")]
    #[arg(value_parser = count::<1>, allow_hyphen_values = true)]
    n: Option<usize>,

    /// The interval of integration
    #[arg(long, value_name = "A,B", default_value = "-1,1")]
    #[arg(value_parser = interval, allow_hyphen_values = true)]
    interval: (f64, f64),

    /// Which rule
    #[arg(long, default_value = "prolate", ignore_case = true)]
    #[arg(value_parser = one_of(Kind::ALL, Kind::name, about_kind))]
    kind: Kind,

    /// How a prolate rule for --c and --n is computed; all give the same rule
    #[arg(long, default_value = "auto", ignore_case = true)]
    #[arg(value_parser = one_of(Method::ALL, Method::name, about_method))]
    method: Method,

    #[command(flatten)]
    stretch: Stretch,

    #[command(flatten)]
    pub output: Output,

    #[command(flatten)]
    pub plot: Plot,
}

fn about_kind(kind: Kind) -> &'static str {
    match kind {
        Kind::Prolate => "Osipov and Rokhlin's, on the roots of psi_n; of any size",
        Kind::Christoffel => {
            "The same nodes, with Christoffel's weights; needs fewer nodes, and is of any size"
        }
        Kind::Gaussian => {
            "Exact for psi_0 to psi_{2n-1}, with the fewest nodes; at most 3000 nodes"
        }
        Kind::Interpolatory => {
            "The roots of psi_n, exact for psi_0 to psi_{n-1}; at most 3000 nodes"
        }
        _ => "",
    }
}

fn about_method(method: Method) -> &'static str {
    match method {
        Method::Auto => "The fastest: constant time for each node, and constant memory",
        Method::Paper => {
            "The paper's, with its Algorithm 2 for the weights: time and memory grow like n"
        }
        Method::PaperSums => {
            "The paper's, with its Algorithm 1 for the weights: time grows like n^2"
        }
        _ => "",
    }
}

/// The parser of one of the library's choices, which lists them in the help.
fn one_of<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
    about: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let listed = |&one: &T| PossibleValue::new(name(one)).help(about(one));
    PossibleValuesParser::new(all.iter().map(listed)).try_map(move |text| {
        let named = |&one: &T| name(one).eq_ignore_ascii_case(&text);
        let found = all.iter().copied().find(named);
        found.ok_or("there is none of that name")
    })
}

/// A rule that streams, or one that is held whole.
enum Rule {
    Planned(RulePlan),
    Held(Quadrature),
}

/// Calls a method that both forms of rule have.
macro_rules! ask {
    ($rule:expr, $method:ident $(, $argument:expr)?) => {
        match &$rule {
            Rule::Planned(plan) => plan.$method($($argument)?),
            Rule::Held(rule) => rule.$method($($argument)?),
        }
    };
}

impl Args {
    pub fn table(&self) -> Result<Table> {
        let rule = self.rule()?;
        let (report, figure) = (self.report(&rule), self.figure(&rule));
        let indices = self.stretch.within(ask!(rule, len))?;
        let rows = match rule {
            Rule::Planned(plan) => Rows::new(indices, move |first, [nodes, weights]| {
                Ok(plan.fill(first, nodes, weights)?)
            }),
            Rule::Held(rule) => {
                Rows::each(indices, move |i| Ok([rule.nodes()[i], rule.weights()[i]]))
            }
        };
        Ok(Table::new(&["node", "weight"], rows, report, figure))
    }

    fn rule(&self) -> Result<Rule> {
        ensure!(
            self.method == Method::Auto || (self.kind == Kind::Prolate && self.c.is_some()),
            "--method {} needs --c, --n and --kind prolate; otherwise it must be auto",
            self.method.name()
        );
        if let Some(n) = self.n {
            // A slip in --rows should not cost the time that the rule takes.
            self.stretch.within(n)?;
        }
        self.build().map_err(in_terms_of_options)
    }

    fn build(&self) -> Result<Rule, Error> {
        let (kind, (a, b), tol) = (self.kind, self.interval, self.tol());
        let (c, n) = self.c.zip(self.n).unwrap_or_default();
        Ok(match (self.bandlimit, kind.has_plan()) {
            (Some(band), true) => {
                Rule::Planned(RulePlan::of_kind_for_interval(kind, a, b, band, tol)?)
            }
            (Some(band), false) => {
                Rule::Held(Quadrature::of_kind_for_interval(kind, a, b, band, tol)?)
            }
            (None, true) if kind == Kind::Prolate => {
                Rule::Planned(RulePlan::with_method(c, n, self.method)?.on_interval(a, b)?)
            }
            (None, true) => Rule::Planned(RulePlan::of_kind(kind, c, n)?.on_interval(a, b)?),
            (None, false) => Rule::Held(Quadrature::of_kind(kind, c, n)?.on_interval(a, b)?),
        })
    }

    fn report(&self, rule: &Rule) -> Report {
        let (estimate, (a, b)) = (ask!(rule, error_estimate), self.interval);
        let bandlimit = self.bandlimit.unwrap_or(ask!(rule, bandlimit));
        let tol = self.bandlimit.map_or(f64::NAN, |_| self.tol());
        let bound = |bound: Option<f64>| Fact::Rough(bound.unwrap_or(f64::NAN));
        let mut facts = vec![
            ("kind", Fact::Name(self.kind.name())),
            ("c", Fact::Exact(ask!(rule, c))),
            ("n", Fact::Count(ask!(rule, len))),
            ("interval", Fact::List(vec![a, b])),
            ("bandlimit", Fact::Exact(bandlimit)),
            ("tol", Fact::Exact(tol)),
            ("error_estimate", Fact::Rough(estimate)),
            ("proven_bound", bound(ask!(rule, proven_bound))),
            ("conjectured_bound", bound(ask!(rule, conjectured_bound))),
            ("method", Fact::Name(self.method.name())),
        ];
        facts.extend(self.stretch.facts());
        let mut report = Report::new("rule", facts);
        let warning = ask!(rule, warning, self.tol).map(|warning| match warning {
            Warning::TolBelowRounding { tol, .. } => format!(
                "the tolerance {} is below what doubles can give for this band limit and \
                 interval: expect errors up to {estimate:.2e}",
                show(tol)
            ),
            other => other.to_string(),
        });
        report.warnings.extend(warning);
        report
    }

    fn tol(&self) -> f64 {
        let (a, b) = self.interval;
        self.tol.unwrap_or(Quadrature::default_tol(a, b))
    }

    fn figure(&self, rule: &Rule) -> Figure {
        let (kind, c, n) = (self.kind.name(), show(ask!(rule, c)), ask!(rule, len));
        let title = format!("The {kind} rule for c = {c}, n = {n}");
        Figure::new(title, "node", PANELS)
    }
}

/// The library's remedy for a dense rule that is too large is a Rust function. Name the option.
fn in_terms_of_options(mut error: Error) -> anyhow::Error {
    if let Error::OutOfRange { remedy, .. } = &mut error
        && remedy
            .take_if(|remedy| *remedy == Remedy::FasterKind)
            .is_some()
    {
        return anyhow!("{error}; --kind prolate and christoffel build rules of any size");
    }
    error.into()
}
