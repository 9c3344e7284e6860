//! `pswf eval`.

use std::ops::RangeInclusive;
use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use clap::ArgGroup;
use pswf_quad::{Basis, Error, Prolate, SpheroidalBasis};

use super::shared::{Parameter, Scaling, report_on, title_of};
use crate::figure::{Across, Figure, Panel, Scale};
use crate::number::show;
use crate::output::Output;
use crate::plot::Plot;
use crate::points::{self, Content, Decimal};
use crate::report::{Fact, Report};
use crate::table::{Rows, Table};
use crate::values::{Column, Family, Grid, Span, count, real};

const PANELS: &[Panel] = &[
    Panel::new(1, "ψ(x)", Scale::Linear),
    Panel::new(1, "ψ(x)", Scale::LogIfWide),
    Panel::new(2, "ψ′(x)", Scale::Linear),
    Panel::new(2, "ψ′(x)", Scale::LogIfWide),
];

const COLUMNS: &str = "\
Columns: x, psi, dpsi, and with --integral-from also integral
With --transform: w, re, im
With a range of n: n, x, psi, dpsi, with every n at one point before the next point
With --m, --oblate or --radial, psi and dpsi are the value and the slope of that function";

#[derive(clap::Args)]
#[command(group = ArgGroup::new("where").required(true), after_help = COLUMNS)]
pub struct Args {
    #[command(flatten)]
    parameter: Parameter,

    /// The order, from 0 to 1e13, or a range of up to 10000 orders
    #[arg(long, value_name = "N|FIRST-LAST", value_parser = orders, allow_hyphen_values = true)]
    n: (Span, bool),

    #[command(flatten)]
    scaling: Scaling,

    #[command(flatten)]
    family: Family,

    /// The radial function of this kind, for x >= 1 if prolate and x >= 0 if oblate
    #[arg(long, value_name = "KIND", ignore_case = true)]
    #[arg(conflicts_with_all = ["norm", "integral_from", "transform"])]
    radial: Option<Radial>,

    /// These points, which for psi_n may lie outside [-1, 1]
    #[arg(long, group = "where", value_name = "X,Y,..", value_delimiter = ',')]
    #[arg(value_parser = real, allow_hyphen_values = true)]
    at: Vec<f64>,

    /// COUNT equally spaced points from A to B
    #[arg(long, group = "where", value_name = "A,B,COUNT")]
    #[arg(value_parser = Grid::parse, allow_hyphen_values = true)]
    grid: Option<Grid>,

    /// A column of a text or .npy file, or of standard input for `-`
    #[arg(long, group = "where", value_name = "FILE")]
    points: Option<PathBuf>,

    /// The column of --points, by name or counted from 1 [default: x, or else the first]
    #[arg(long, value_name = "NAME|NUMBER", value_parser = Column::parse)]
    #[arg(conflicts_with_all = ["at", "grid"])]
    column: Option<Column>,

    /// The decimal mark of --points, for a file that can be read both ways
    #[arg(long, value_name = "MARK", ignore_case = true)]
    #[arg(conflicts_with_all = ["at", "grid"])]
    decimal: Option<Decimal>,

    /// Add the integral of psi from A to x; both must be in [-1, 1]
    #[arg(long, value_name = "A", value_parser = real, allow_hyphen_values = true)]
    integral_from: Option<f64>,

    /// Take the points as frequencies w, and give the integral of exp(i w x) psi(x) over [-1, 1]
    #[arg(long, conflicts_with = "integral_from")]
    transform: bool,

    #[command(flatten)]
    pub output: Output,

    #[command(flatten)]
    pub plot: Plot,
}

#[derive(Clone, Copy, clap::ValueEnum)]
enum Radial {
    /// It tends to sin(c x - n pi / 2) / (c x)
    First,
    /// It tends to -cos(c x - n pi / 2) / (c x)
    Second,
}

/// The orders, and whether they are written as a range, which decides the columns.
fn orders(text: &str) -> Result<(Span, bool), String> {
    match count::<0>(text) {
        Ok(n) => Ok((Span { first: n, last: n }, false)),
        Err(_) => Span::parse::<0>(text).map(|span| (span, true)),
    }
}

/// Writes the values and the slopes at some points, for one degree after another.
type Fill = Box<dyn Fn(&[f64], &mut [f64], &mut [f64]) -> Result<(), Error>>;

/// The point at each index.
type Point = Box<dyn Fn(usize) -> f64>;

impl Args {
    pub fn table(&self) -> Result<Table> {
        let (span, is_range) = self.n;
        self.parameter.check_orders(span)?;
        let psi = self.parameter.psi(span.first)?;
        if !self.family.is_psi() || self.radial.is_some() || is_range {
            return self.spheroidal(&psi);
        }
        let psi = psi.normalized(self.scaling.norm)?;
        let mut report = report_on("eval", &psi);
        let (count, point) = self.points(&mut report.warnings)?;
        report.facts.push(("points", Fact::Count(count)));
        if self.transform {
            return Ok(transform(psi, count, point, report));
        }

        let mut figure = Figure::new(title_of(&psi), "x", PANELS);
        let mut columns = vec!["x", "psi", "dpsi"];
        let start = self.integral_from;
        if let Some(a) = start {
            ensure!(
                a.abs() <= 1.0,
                "--integral-from {} is out of range: it must be from -1 to 1",
                show(a)
            );
            report.facts.push(("integral_from", Fact::Exact(a)));
            if self.strays(count, &point, -1.0..=1.0) {
                let warning = "the integral is NaN at the points outside [-1, 1]";
                report.warnings.push(warning.into());
            }
            figure.panels.push(Panel::new(3, "integral", Scale::Linear));
            columns.push("integral");
        }
        let rows = Rows::with_width(columns.len(), 0..count, move |first, block| {
            let [xs, values, slopes, rest @ ..] = block else {
                unreachable!("there are at least three columns");
            };
            xs.iter_mut().zip(first..).for_each(|(x, i)| *x = point(i));
            psi.eval_many_with_derivative(xs, values, slopes);
            if let (Some(a), [integrals]) = (start, rest) {
                for (integral, &x) in integrals.iter_mut().zip(&*xs) {
                    *integral = psi.integral(a, x);
                }
            }
            Ok(())
        });
        Ok(Table::new(&columns, rows, report, figure))
    }

    /// The table of the spheroidal functions that have the c of `psi`, from its n on.
    fn spheroidal(&self, psi: &Prolate) -> Result<Table> {
        let (family, radial, (span, is_range)) = (self.family, self.radial, self.n);
        let (c, n, norm, len) = (psi.c(), psi.n(), self.scaling.norm, span.len());
        ensure!(
            !self.transform && self.integral_from.is_none(),
            "--transform and --integral-from are only for the prolate shape with m = 0, and one n"
        );
        let (degrees, most) = (format!("{n}-{}", span.last), Basis::MAX_LEN);
        ensure!(
            len <= most,
            "n = {degrees} is out of range: it must hold at most {most} orders"
        );
        let (chi, fill) = self.functions(psi)?;
        // A refusal must come before a row is written.
        fill(&[f64::NAN], &mut vec![0.0; len], &mut vec![0.0; len])?;

        let outside = f64::from(family.shape() == "prolate")..=f64::INFINITY;
        let ((key, word), labels, range) = match radial {
            None => (("norm", norm.name()), ["S(x)", "S′(x)"], -1.0..=1.0),
            Some(Radial::First) => (("radial", "first"), ["R₁(x)", "R₁′(x)"], outside),
            Some(Radial::Second) => (("radial", "second"), ["R₂(x)", "R₂′(x)"], outside),
        };
        let mut report = Report::new("eval", family.facts(c));
        let (count, point) = self.points(&mut report.warnings)?;
        let word_fact = (key, Fact::Name(word));
        report.facts.extend(match is_range {
            true => [
                ("first_n", Fact::Count(n)),
                ("last_n", Fact::Count(span.last)),
                word_fact,
            ],
            false => [("n", Fact::Count(n)), word_fact, ("chi", Fact::Exact(chi))],
        });
        report.facts.push(("points", Fact::Count(count)));
        if (radial.is_some() || !family.is_psi()) && self.strays(count, &point, range.clone()) {
            report.warnings.push(match radial {
                None => "the function is NaN at the points outside [-1, 1]".into(),
                Some(_) => format!("the function is NaN at the points below {}", range.start()),
            });
        }

        let (shape, m, extra) = (family.shape(), family.m(), usize::from(is_range));
        let degrees = if is_range { degrees } else { n.to_string() };
        let title = format!(
            "Spheroidal, {shape}, for c = {}, m = {m}, n = {degrees}, {key} = {word}",
            show(c)
        );
        let relabel =
            |old: &Panel| Panel::new(old.column + extra, labels[old.column - 1], old.scale);
        let mut figure = Figure::new(title, "x", &PANELS.iter().map(relabel).collect::<Vec<_>>());
        if is_range {
            (figure.across, figure.x_label) = (Across::WholeNumbers, "degree n");
        }
        let total = count.checked_mul(len).context("there are too many rows")?;
        let rows = Rows::with_width(3 + extra, 0..total, move |first, block| {
            let rows = first..first + block[0].len();
            let xs: Vec<f64> = (first / len..rows.end.div_ceil(len)).map(&point).collect();
            let (mut values, mut slopes) = (vec![0.0; xs.len() * len], vec![0.0; xs.len() * len]);
            fill(&xs, &mut values, &mut slopes)?;
            for (i, j, row) in rows.map(|row| (row / len - first / len, row % len, row - first)) {
                let place = j * xs.len() + i;
                let cells = [(n + j) as f64, xs[i], values[place], slopes[place]];
                for (column, cell) in block.iter_mut().zip(&cells[1 - extra..]) {
                    column[row] = *cell;
                }
            }
            Ok(())
        });
        let columns = &["n", "x", "psi", "dpsi"][1 - extra..];
        Ok(Table::new(columns, rows, report, figure))
    }

    /// The chi of the lowest of those functions, and what evaluates them all.
    fn functions(&self, psi: &Prolate) -> Result<(f64, Fill)> {
        let (c, norm, radial, (span, is_range)) = (psi.c(), self.scaling.norm, self.radial, self.n);
        if self.family.is_psi() && radial.is_none() {
            let each = (span.first..=span.last).map(|n| Prolate::new(c, n)?.normalized(norm));
            let each = each.collect::<Result<Vec<_>, _>>()?;
            let fill: Fill = Box::new(move |xs, values, slopes| {
                let columns = values.chunks_mut(xs.len()).zip(slopes.chunks_mut(xs.len()));
                for (psi, (values, slopes)) in each.iter().zip(columns) {
                    psi.eval_many_with_derivative(xs, values, slopes);
                }
                Ok(())
            });
            return Ok((psi.chi(), fill));
        }
        let s = self.family.function(c, span.first)?.normalized(norm)?;
        if is_range {
            // A last degree that is past its limit is refused by its own name.
            self.family.function(c, span.last)?;
        }
        let chi = s.chi();
        let basis = is_range
            .then(|| SpheroidalBasis::starting_at(&s, span.len()))
            .transpose()?;
        let fill: Fill = Box::new(move |xs, values, slopes| match (&basis, radial) {
            (Some(basis), None) => basis.eval_many_with_derivative(xs, values, slopes),
            (Some(basis), Some(Radial::First)) => basis.radial_first_many(xs, values, slopes),
            (Some(basis), Some(Radial::Second)) => basis.radial_second_many(xs, values, slopes),
            (None, Some(Radial::First)) => s.radial_first_many(xs, values, slopes),
            (None, Some(Radial::Second)) => s.radial_second_many(xs, values, slopes),
            (None, None) => {
                s.eval_many_with_derivative(xs, values, slopes);
                Ok(())
            }
        });
        Ok((chi, fill))
    }

    /// Whether one of the points is a number outside `range`.
    fn strays(&self, count: usize, point: &Point, range: RangeInclusive<f64>) -> bool {
        // The farthest points of a grid are its ends.
        let step = self.grid.map_or(1, |_| (count - 1).max(1));
        let mut points = (0..count).step_by(step).map(point);
        points.any(|x| x < *range.start() || x > *range.end())
    }

    /// The number of points, and each of them.
    fn points(&self, warnings: &mut Vec<String>) -> Result<(usize, Point)> {
        if let Some(grid) = self.grid {
            return Ok((grid.count, Box::new(move |i| grid.point(i))));
        }
        let (xs, notes) = match &self.points {
            Some(path) => points::read(path, Content::Points, self.column.as_ref(), self.decimal)?,
            None => (self.at.clone(), Vec::new()),
        };
        warnings.extend(notes);
        Ok((xs.len(), Box::new(move |i| xs[i])))
    }
}

fn transform(psi: Prolate, count: usize, point: Point, report: Report) -> Table {
    // The other part is 0.
    let (column, label) = [(1, "real part"), (2, "imaginary part")][psi.n() % 2];
    let panels = [Scale::Linear, Scale::LogIfWide].map(|scale| Panel::new(column, label, scale));
    let figure = Figure::new(format!("Transform of {}", title_of(&psi)), "w", &panels);
    let rows = Rows::each(0..count, move |i| {
        let w = point(i);
        let value = psi.transform(w);
        Ok([w, value.re, value.im])
    });
    Table::new(&["w", "re", "im"], rows, report, figure)
}
