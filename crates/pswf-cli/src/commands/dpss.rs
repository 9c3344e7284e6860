//! `pswf dpss`.

use std::path::PathBuf;

use anyhow::{Context, Result, ensure};
use pswf_quad::Taper;
use pswf_quad::windows::dpss_with_gaps;

use crate::figure::{Across, Figure, Panel, Scale};
use crate::number::show;
use crate::output::Output;
use crate::plot::Plot;
use crate::points::{self, Content, Decimal};
use crate::report::{Fact, Report};
use crate::table::{Rows, Table};
use crate::values::{Column, Span, count_to, real};

/// A row has a sample of each taper, so all are held at once. This many samples take 2 GB.
const MOST_SAMPLES: usize = 250_000_000;
/// The panels of a plot: all the good tapers of the usual NW = 4, and still a small file.
const MOST_PLOTTED: usize = 7;

const COLUMNS: &str = "\
Columns: taperK for each K, with unit norm and a positive first sample
With gaps they are 0 there, and the first sample whose square is above 1 / M is positive";

#[derive(clap::Args)]
#[command(after_help = COLUMNS)]
pub struct Args {
    /// The number of samples, from 1 to 1e8
    #[arg(long, value_name = "M")]
    #[arg(value_parser = count_to::<1, { Taper::MAX_LEN }>, allow_hyphen_values = true)]
    #[arg(required_unless_present = "present")]
    len: Option<usize>,

    /// For a record with gaps: a text or .npy file, or `-` for standard input, with an entry for
    /// each of the M times. It is 1 or true if the sample is present, and 0 or false if not
    #[arg(long, value_name = "FILE")]
    present: Option<PathBuf>,

    /// The column of --present, by name or counted from 1 [default: present, or else the first]
    #[arg(long, value_name = "NAME|NUMBER", value_parser = Column::parse, requires = "present")]
    column: Option<Column>,

    /// The decimal mark of --present, for a file that can be read both ways
    #[arg(long, value_name = "MARK", ignore_case = true, requires = "present")]
    decimal: Option<Decimal>,

    /// The time-bandwidth product, below M / 2: the band reaches to NW / M cycles a sample
    #[arg(long, value_parser = real, allow_hyphen_values = true)]
    nw: f64,

    /// The order, or a range of orders, below M
    #[arg(long, value_name = "K|FIRST-LAST", default_value = "0")]
    #[arg(value_parser = Span::parse::<0>, allow_hyphen_values = true)]
    k: Span,

    #[command(flatten)]
    pub output: Output,

    #[command(flatten)]
    pub plot: Plot,
}

impl Args {
    /// The mask may be typed at the terminal, so it is read before any spinner starts.
    pub fn deliver(&self) -> Result<()> {
        let read = |path| points::read(path, Content::Mask, self.column.as_ref(), self.decimal);
        let read = self.present.as_deref().map(read).transpose()?;
        let (mask, notes) = read.unwrap_or_default();
        let present: Vec<bool> = mask.into_iter().map(|entry| entry == 1.0).collect();
        (self.output).deliver(self.plot.path(), || self.table(&present, notes))
    }

    fn table(&self, present: &[bool], mut warnings: Vec<String>) -> Result<Table> {
        let (len, nw, Span { first, last }) = (self.len.unwrap_or(present.len()), self.nw, self.k);
        ensure!(
            present.is_empty() || present.len() == len,
            "--len is {len}, but --present has {} entries",
            present.len()
        );
        let solved = self.tapers(len, present, &mut warnings);
        let (tapers, concentrations) = match self.present {
            Some(_) => {
                solved.with_context(|| format!("--present gives a record of length {len}"))?
            }
            None => solved?,
        };
        let facts = vec![
            ("len", Fact::Count(len)),
            ("nw", Fact::Exact(nw)),
            ("concentrations", Fact::List(concentrations)),
        ];
        let columns: Vec<String> = (first..=last).map(|k| format!("taper{k}")).collect();

        let shown = columns.len().min(MOST_PLOTTED);
        let panel = |i: usize| {
            let column = i * (columns.len() - 1) / (shown - 1).max(1);
            Panel {
                column,
                label: columns[column].clone().into(),
                scale: Scale::Linear,
            }
        };
        let title = format!("Slepian tapers of {len} samples, NW = {}", show(nw));
        let panels: Vec<Panel> = (0..shown).map(panel).collect();
        let figure = Figure::new(title, "sample", &panels).across(Across::Row);
        let rows = Rows::held(tapers, columns.len(), |tapers, k| &tapers[k]);
        let mut report = Report::new("dpss", facts);
        report.warnings = warnings;
        Ok(Table::new(&columns, rows, report, figure))
    }

    /// The samples of each order that is asked for, and the concentrations.
    fn tapers(
        &self,
        len: usize,
        present: &[bool],
        warnings: &mut Vec<String>,
    ) -> Result<(Vec<Vec<f64>>, Vec<f64>)> {
        let (Span { first, last }, has_gaps) = (self.k, present.contains(&false));
        // With gaps, an order comes with all those below it.
        let (lowest, most) = (if has_gaps { 0 } else { first }, MOST_SAMPLES / len);
        // A length or an order out of range is left for the library to name, before any work.
        ensure!(
            last - lowest < most || len > Taper::MAX_LEN || last >= len,
            "k = {lowest}-{last} is out of range: it must be at most {most} orders at len = {len}, \
             for at most {} samples in all",
            show(MOST_SAMPLES as f64)
        );
        if has_gaps {
            let tapers = dpss_with_gaps(present, self.nw, last.saturating_add(1))?;
            warnings.extend(tapers.warning().map(|it| it.to_string()));
            let samples = tapers.iter().skip(first).map(<[f64]>::to_vec);
            return Ok((samples.collect(), tapers.concentrations()[first..].into()));
        }
        let downwards = (first..=last).rev().map(|k| Taper::new(len, self.nw, k));
        let tapers = downwards.collect::<Result<Vec<_>, _>>()?;
        let concentrations = tapers.iter().rev().map(Taper::concentration).collect();
        let samples = tapers.into_iter().rev().map(Taper::into_values);
        Ok((samples.collect(), concentrations))
    }
}
