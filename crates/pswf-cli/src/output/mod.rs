//! Takes a table to where the user wants it.

mod destination;
mod draft;
mod format;
#[cfg(unix)]
mod interrupt;

use std::path::{Path, PathBuf};

use anyhow::{Result, ensure};

use crate::plot;
use crate::progress::Progress;
use crate::table::Table;
use destination::{Destination, Flow};
use format::Format;

/// The options that every subcommand has.
#[derive(clap::Args)]
#[command(next_help_heading = "Output")]
pub struct Output {
    /// Write to this file, not to standard output
    #[arg(short, long, value_name = "FILE", default_value = "-")]
    #[arg(hide_default_value = true)]
    output: PathBuf,

    /// [default: by the ending of the file's name, or else csv]
    #[arg(long, ignore_case = true)]
    format: Option<Format>,

    /// Show no summary and no progress; warnings still show
    #[arg(short, long)]
    quiet: bool,
}

impl Output {
    /// Builds a table, draws it if there is a path for a `plot`, and writes it.
    pub fn deliver(
        &self,
        plot: Option<&Path>,
        build: impl FnOnce() -> Result<Table>,
    ) -> Result<()> {
        // A file that cannot be written is refused before the work, which may be long.
        let asked = self.format.or_else(|| Format::of(&self.output));
        let format = asked.unwrap_or(Format::Csv);
        let mut data = Destination::open(&self.output)?;
        let picture = plot.map(Destination::open).transpose()?;
        ensure!(
            !(format == Format::Npy && data.is_terminal()),
            "--format npy is binary, and the output is a terminal: give -o FILE.npy, or redirect it"
        );
        ensure!(
            !picture.as_ref().is_some_and(|it| it.is_same_as(&data)),
            "the plot and the table would both go to {}: they need different files",
            data.name
        );

        // The reader of a pipe may be a pager, which has the screen to itself.
        let is_piped = data.is_pipe() || picture.as_ref().is_some_and(Destination::is_pipe);
        let shows_progress = !self.quiet && !is_piped;
        let spinner = Progress::start(shows_progress, "computing", None);
        let mut table = build()?;
        drop(spinner);
        if asked.is_none() {
            table.report.warnings.push(format!(
                "{} gets CSV, whatever its ending says: the formats are csv, json and npy",
                data.name
            ));
        }

        // The plot comes first, so that it does not wait for a long table or depend on its reader.
        if let Some(mut picture) = picture {
            let spinner = Progress::start(shows_progress, "drawing", None);
            let svg = plot::svg(&table.figure, &mut table.rows)?;
            drop(spinner);
            picture.write(svg.as_bytes())?;
            picture.finish()?;
        }

        // On a terminal the rows would push the report out of sight, and tear a progress bar.
        let on_screen = data.is_terminal();
        if !on_screen {
            table.report.print(self.quiet);
        }
        let total = Some(table.rows.len());
        let bar = Progress::start(shows_progress && !on_screen, "writing", total);
        stream(&mut table, format, &mut data, &bar)?;
        data.finish()?;
        drop(bar);
        if on_screen {
            table.report.print(self.quiet);
        }
        Ok(())
    }
}

fn stream(table: &mut Table, format: Format, to: &mut Destination, bar: &Progress) -> Result<()> {
    // The head leaves with the first rows, so that a failure there writes nothing.
    let mut bytes = format.head(table);
    for (i, block) in table.rows.blocks().enumerate() {
        format.push_rows(&mut bytes, table.rows.get(block.clone())?, i == 0);
        if to.write(&bytes)? == Flow::Closed {
            return Ok(());
        }
        bytes.clear();
        bar.advance(block.len());
    }
    bytes.extend_from_slice(format.tail());
    to.write(&bytes).map(drop)
}
