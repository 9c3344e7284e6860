//! `cargo xtask experiments`: runs the paper's experiments, and writes or checks their files.

mod files;
mod outcome;
mod page;
pub mod plot;

use std::collections::BTreeSet;
use std::path::PathBuf;
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use pswf_verify::experiments::ALL;

use self::outcome::{Outcome, Tally};
use crate::Result;

/// How often the progress bar's clock is redrawn.
const TICK: Duration = Duration::from_millis(250);

#[derive(clap::Args)]
pub struct Args {
    /// The experiments to run, from 1 to 15 [default: all]
    #[arg(value_name = "NUMBER", value_parser = clap::value_parser!(u8).range(1..=ALL.len() as i64))]
    numbers: Vec<u8>,
    /// Where the files go [default: docs/experiments]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Write nothing, and fail if the files there are not what would be written
    #[arg(long)]
    check: bool,
}

pub fn run(args: &Args) -> Result<()> {
    let mut numbers: BTreeSet<_> = args.numbers.iter().map(|&n| usize::from(n)).collect();
    if numbers.is_empty() {
        numbers.extend(1..=ALL.len());
    }
    let usual = crate::in_project("docs/experiments");
    let out = args.out.as_ref().unwrap_or(&usual);
    if !args.check {
        // Before the long part, so that a bad directory is refused at once.
        files::create_directories(out)?;
    }

    let outcomes = compute(&numbers)?;
    let mut files = files::per_experiment(&outcomes)?;
    // A few experiments must not replace the project's page of all of them.
    if numbers.len() == ALL.len() || args.out.is_some() {
        files.extend(files::shared(&outcomes));
    }
    let mut failures: Vec<_> = outcomes.iter().flat_map(Outcome::failures).collect();
    let done = if args.check {
        let advice = "is out of date: run `cargo xtask experiments`";
        let stale = files::stale(out, &files);
        failures.extend(stale.map(|path| format!("{} {advice}", path.display())));
        "are up to date in"
    } else {
        files::write(out, &files)?;
        "written to"
    };

    eprintln!("{}", Tally::of(&outcomes));
    if !failures.is_empty() {
        return Err(failures.join("\nerror: ").into());
    }
    eprintln!("{} files {done} {}", files.len(), out.display());
    Ok(())
}

/// Runs the experiments in turn. Each one spreads over all cores by itself.
fn compute(numbers: &BTreeSet<usize>) -> Result<Vec<Outcome>> {
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed} {msg}")?;
    let bar = ProgressBar::new(numbers.len() as u64).with_style(style);
    bar.enable_steady_tick(TICK);
    let outcomes = numbers.iter().map(|&number| {
        let (title, start) = (ALL[number - 1].title, Instant::now());
        bar.set_message(title);
        let outcome = Outcome::compute(number).map_err(|e| format!("experiment {number}: {e}"))?;
        // The bar is hidden where there is no terminal, but these lines are not.
        let seconds = start.elapsed().as_secs_f64();
        bar.suspend(|| eprintln!("experiment {number:2} {seconds:6.1} s  {title}"));
        bar.inc(1);
        Ok(outcome)
    });
    let outcomes = outcomes.collect();
    bar.finish_and_clear();
    outcomes
}
