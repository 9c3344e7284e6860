//! The `pswf-verify` command: quadrature rules to any number of digits, and proofs of their error.

mod rule_file;

use std::error::Error;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Duration;

use clap::{Parser, ValueEnum};
use indicatif::{ProgressBar, ProgressStyle};
use pswf_verify::{Prolate, Root, certify_with_progress};
use rug::Float;
use rug::float::Round;

/// The digits of a printed bound. They resolve the gap between the two.
const BOUND_DIGITS: usize = 10;

/// Prolate spheroidal quadrature rules to any number of digits, and proofs of any rule's error
#[derive(Parser)]
#[command(version)]
enum Command {
    /// Print the n-node rule on [-1, 1] as CSV, with every number correctly rounded
    ///
    /// The nodes are the roots of psi_n. The rule integrates exp(i w x) for |w| <= 2c once n is a
    /// little above 2c/pi, and c = 0 gives Gauss-Legendre. Time is linear in n.
    /// max(c, n) * digits^2 must not exceed 1e11.
    #[command(allow_negative_numbers = true)]
    Rule {
        /// The parameter of psi_n, from 0 to 5000000, read as an exact decimal
        #[arg(long, allow_hyphen_values = true)]
        c: String,
        /// The number of nodes, from 1 to 5000000
        #[arg(long, value_parser = node_count)]
        n: usize,
        /// Significant digits, from 1 to 10000
        #[arg(long, default_value_t = 34)]
        digits: u32,
        /// Which weights go with the nodes
        #[arg(long, value_enum, default_value_t = Kind::Prolate)]
        kind: Kind,
    },
    /// Prove bounds on the error of any rule on exp(i w x), for all |w| <= B
    ///
    /// Prints lower,upper,frequency. The largest error is between the two bounds, and is at least
    /// the lower one at that frequency. Each number that is read counts as the double nearest to it.
    /// With n nodes and R half the length of the interval, n and B R must not exceed 1e6, nor
    /// their product 4e9.
    Certify {
        /// A text table with the columns node and weight, or `-` for standard input
        #[arg(value_name = "RULE.csv")]
        file: PathBuf,
        /// The highest angular frequency
        #[arg(long, value_name = "B", allow_hyphen_values = true)]
        bandlimit: f64,
        /// The interval of integration
        #[arg(long, value_name = "A,B", default_value = "-1,1")]
        #[arg(value_parser = ends, allow_hyphen_values = true)]
        interval: (f64, f64),
    },
}

#[derive(Clone, Copy, ValueEnum)]
enum Kind {
    /// The rule of Osipov and Rokhlin, whose error is of order lambda
    Prolate,
    /// The Christoffel rule, whose error is of order lambda^2
    Christoffel,
}

fn main() -> ExitCode {
    let (header, rows) = match Command::parse() {
        Command::Rule { c, n, digits, kind } => ("node,weight", rule(&c, n, digits, kind)),
        Command::Certify {
            file,
            bandlimit,
            interval,
        } => ("lower,upper,frequency", certify(&file, interval, bandlimit)),
    };
    match rows.and_then(|rows| Ok(print(header, &rows)?)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error}");
            ExitCode::FAILURE
        }
    }
}

/// The library checks the upper limit.
fn node_count(text: &str) -> Result<usize, &'static str> {
    text.parse()
        .ok()
        .filter(|&n| n > 0)
        .ok_or("must be a whole number from 1 to 5000000")
}

fn ends(text: &str) -> Result<(f64, f64), &'static str> {
    let number = |text: &str| text.trim().parse().ok();
    let ends = text
        .split_once(',')
        .and_then(|(a, b)| number(a).zip(number(b)));
    ends.ok_or("must be two numbers, as in 0,2.5")
}

/// The one row of the CSV, with each bound rounded outwards.
fn certify(path: &Path, (a, b): (f64, f64), bandlimit: f64) -> Result<Vec<String>, Box<dyn Error>> {
    let warn = |text: &str| eprintln!("warning: {text}");
    let rule = match path == Path::new("-") {
        true => rule_file::read(io::stdin(), warn),
        false => {
            File::open(path).map_or_else(|it| Err(it.to_string()), |it| rule_file::read(it, warn))
        }
    };
    let [nodes, weights] =
        rule.map_err(|cause| format!("cannot read a rule from {path:?}: {cause}"))?;
    if a < b && nodes.iter().any(|x| !(a..=b).contains(x)) {
        warn(&format!(
            "a node lies outside [{a:?}, {b:?}]: --interval gives another interval"
        ));
    }
    let style = ProgressStyle::with_template("proving {wide_bar} {percent}%, {elapsed} so far")?;
    let bar = ProgressBar::new(1).with_style(style);
    bar.enable_steady_tick(Duration::from_secs(1));
    let proof = certify_with_progress(&nodes, &weights, (a, b), bandlimit, |done, total| {
        bar.set_length(total as u64);
        bar.set_position(done as u64);
    });
    bar.finish_and_clear();
    let proof = proof?;
    let text = |bound: &Float, round| bound.to_string_radix_round(10, Some(BOUND_DIGITS), round);
    let lower = text(&proof.lower, Round::Down);
    let upper = text(&proof.upper, Round::Up);
    Ok(vec![format!("{lower},{upper},{:?}", proof.frequency)])
}

/// The rows of the CSV.
fn rule(c: &str, n: usize, digits: u32, kind: Kind) -> Result<Vec<String>, Box<dyn Error>> {
    let psi = Prolate::new(c, n, digits)?;
    let weights = match kind {
        Kind::Prolate => psi.weights()?,
        Kind::Christoffel => psi.christoffel_weights()?,
    };
    let row = |(root, weight): (Root, Float)| {
        Some(rounded(&root.x, digits)? + "," + &rounded(&weight, digits)?)
    };
    let rows = psi.roots()?.into_iter().zip(weights).map(row);
    // The library's spare bits leave a chance of about 1e-18 per number.
    let undecided = "a number is too close to a tie to be rounded: ask for one digit more";
    Ok(rows.collect::<Option<_>>().ok_or(undecided)?)
}

/// `x` to `digits` significant digits, if all numbers within two units of its last place round alike.
fn rounded(x: &Float, digits: u32) -> Option<String> {
    if x.is_zero() {
        return Some("0".into());
    }
    let [low, high] = [Float::next_down, Float::next_up].map(|nudge| {
        let mut end = x.clone();
        nudge(&mut end);
        nudge(&mut end);
        format!("{end:.*e}", digits as usize)
    });
    (low == high).then_some(low)
}

fn print(header: &str, rows: &[String]) -> io::Result<()> {
    let mut out = BufWriter::new(io::stdout().lock());
    let written = writeln!(out, "{header}")
        .and_then(|()| rows.iter().try_for_each(|row| writeln!(out, "{row}")))
        .and_then(|()| out.flush());
    match written {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        other => other,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_near_tie_is_not_rounded() {
        let text = |x: f64, digits| rounded(&Float::with_val(100, x), digits);
        assert_eq!(text(0.125, 2), None);
        assert_eq!(text(0.125, 4).as_deref(), Some("1.250e-1"));
        assert_eq!(text(1.0, 3).as_deref(), Some("1.00e0"));
    }
}
