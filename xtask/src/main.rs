//! Upkeep of the project, run as `cargo xtask COMMAND`.

mod accuracy;
mod bench;
mod certify;
mod conjecture;
mod error_model;
mod experiments;
mod fixtures;
mod plots;

use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

/// Upkeep of the project
#[derive(Parser)]
#[command(bin_name = "cargo xtask")]
enum Command {
    /// Recompute the paper's tables and figures, and hold them against the printed values
    Experiments(experiments::Args),
    /// Hold the double-precision library against pswf-verify on seeded random functions
    Accuracy(accuracy::Args),
    /// Hold each error estimate against the measured error, and refit the model's constants
    ErrorModel(error_model::Args),
    /// Prove the error of our rules on a grid, and hold it against each tolerance and estimate
    Certify(certify::Args),
    /// Recompute the right values that the tests read, with pswf-verify
    Fixtures(fixtures::Args),
    /// Recompute at 200 bits the counterexamples to the paper's Conjecture 2
    Conjecture,
    /// Draw the pictures of the README and the manual
    Plots,
    /// Run the benchmarks, and rewrite the performance table
    Bench,
}

fn main() -> ExitCode {
    let outcome = match Command::parse() {
        Command::Experiments(args) => experiments::run(&args),
        Command::Accuracy(args) => accuracy::run(&args),
        Command::ErrorModel(args) => error_model::run(&args),
        Command::Certify(args) => certify::run(&args),
        Command::Fixtures(args) => fixtures::run(&args),
        Command::Conjecture => conjecture::run(),
        Command::Plots => plots::run(),
        Command::Bench => bench::run(),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

/// A number between two bounds, uniform in its logarithm.
fn between(rng: &mut fastrand::Rng, low: f64, high: f64) -> f64 {
    low * (high / low).powf(rng.f64())
}

/// `x` to this many significant digits.
fn rounded(x: f64, digits: usize) -> f64 {
    format!("{x:.*e}", digits - 1).parse().unwrap_or(x)
}

/// The full name of a path within the project, wherever the command is run from.
fn in_project(path: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).with_file_name(path)
}

/// Replaces the part of a page under `docs` that lies between its two markers.
fn rewrite_generated(page: &str, text: &str) -> Result<()> {
    const BEGIN: &str = "<!-- begin generated -->\n";
    const END: &str = "<!-- end generated -->";
    let path = in_project("docs").join(page);
    let old = std::fs::read_to_string(&path).map_err(|e| format!("{}: {e}", path.display()))?;
    let parts = old
        .split_once(BEGIN)
        .and_then(|(head, rest)| Some((head, rest.split_once(END)?.1)));
    let (head, tail) = parts.ok_or_else(|| format!("{} has lost its markers", path.display()))?;
    std::fs::write(&path, [head, BEGIN, text, END, tail].concat())?;
    Ok(())
}
