//! `pswf roots`.

use anyhow::{Context, Result, ensure};
use pswf_quad::Prolate;

use super::shared::{Function, Stretch, report_on, title_of};
use crate::figure::{Figure, Panel, Scale};
use crate::output::Output;
use crate::plot::Plot;
use crate::report::Fact;
use crate::table::{Rows, Table};
use crate::values::count;

/// The roots outside come only in order, so a plot cannot sample them. Passing through this many
/// takes some seconds.
const MOST_PLOTTED_OUTSIDE: usize = 10_000_000;

/// The sign of the slope alternates, which says nothing.
const PANELS: &[Panel] = &[Panel::new(1, "ψ′(root)", Scale::Magnitude)];

#[derive(clap::Args)]
#[command(after_help = "Columns: root, dpsi")]
pub struct Args {
    #[command(flatten)]
    function: Function,

    /// The first COUNT roots beyond 1, in place of the n roots inside (-1, 1)
    #[arg(long, value_name = "COUNT", conflicts_with = "rows")]
    #[arg(value_parser = count::<0>, allow_hyphen_values = true)]
    outside: Option<usize>,

    #[command(flatten)]
    stretch: Stretch,

    #[command(flatten)]
    pub output: Output,

    #[command(flatten)]
    pub plot: Plot,
}

impl Args {
    pub fn table(&self) -> Result<Table> {
        let psi = self.function.psi()?;
        let mut report = report_on("roots", &psi);
        let figure = Figure::new(format!("Roots of {}", title_of(&psi)), "root", PANELS);
        report.facts.extend(self.stretch.facts());
        let rows = if let Some(count) = self.outside {
            ensure!(
                count <= MOST_PLOTTED_OUTSIDE || self.plot.path().is_none(),
                "outside = {count} is out of range: with --plot it must be from 0 to \
                 {MOST_PLOTTED_OUTSIDE}"
            );
            report.facts.push(("outside", Fact::Count(count)));
            outside(psi, count)?
        } else {
            let indices = self.stretch.within(psi.n())?;
            Rows::new(indices, move |first, [roots, slopes]| {
                Ok(psi.fill_roots(first, roots, slopes)?)
            })
        };
        Ok(Table::new(&["root", "dpsi"], rows, report, figure))
    }
}

fn outside(psi: Prolate, count: usize) -> Result<Rows> {
    ensure!(
        psi.c() > 0.0 || count == 0,
        "c = 0 is out of range: it must be above 0 for psi to have roots outside (-1, 1)"
    );
    let (mut roots, mut next) = (psi.roots_outside_with_derivatives(), 0);
    Ok(Rows::each(0..count, move |i| {
        if i < next {
            (roots, next) = (psi.roots_outside_with_derivatives(), 0);
        }
        let (root, slope) = roots.nth(i - next).context("the roots outside ran out")?;
        next = i + 1;
        Ok([root, slope])
    }))
}
