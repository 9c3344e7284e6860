//! The `pswf` command.
//!
//! Each subcommand turns its arguments into a [`table::Table`], whose rows are computed on demand.
//! [`output`] streams it, and [`plot`] draws it.

mod commands;
mod figure;
mod number;
mod output;
mod plot;
mod points;
mod progress;
mod report;
mod table;
mod values;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use commands::{cubature, dpss, eigen, eval, order, roots, rule};

const EXAMPLES: &str = "\
Examples:
  pswf rule --bandlimit 1000 --tol 1e-10
  pswf rule --c 40 --n 41 -o rule.npy
  pswf cubature disc --bandlimit 20 --tol 1e-10 --plot disc.svg
  pswf eigen --c 100 --n 0-120 --plot eigen.svg
  pswf eval --leakage 1e-9 --n 0 --norm peak --grid -1,1,513
  pswf eval --c 10 --m 2 --n 5 --oblate --radial second --grid 0,3,301
  pswf roots --c 20 --n 9 --outside 5
  pswf dpss --len 512 --nw 4 --k 0-6";

/// Prolate spheroidal wave functions psi_n, and quadrature rules for bandlimited functions.
#[derive(Parser)]
#[command(name = "pswf", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Nodes and weights of a quadrature rule
    Rule(rule::Args),
    /// Nodes and weights of a rule on a disc, a ball, a sphere, a box or a triangle
    Cubature(cubature::Args),
    /// The eigenvalues chi, lambda and mu, and the leakage 1 - mu
    Eigen(eigen::Args),
    /// The four orders n at which the paper's error bounds fall below a tolerance
    Order(order::Args),
    /// Values of psi_n or of another spheroidal function, and of its derivative, integral or transform
    Eval(eval::Args),
    /// Roots of psi_n, with the derivative at each
    Roots(roots::Args),
    /// Slepian's discrete prolate sequences, the tapers of multitaper spectra
    Dpss(dpss::Args),
}

fn main() -> ExitCode {
    let outcome = match Cli::parse().command {
        Command::Rule(args) => args.output.deliver(args.plot.path(), || args.table()),
        Command::Cubature(args) => args.deliver(),
        Command::Eigen(args) => args.output.deliver(args.plot.path(), || args.table()),
        Command::Order(args) => args.output.deliver(None, || args.table()),
        // The points may be typed at the terminal, where a spinner would be in the way.
        Command::Eval(args) => args
            .table()
            .and_then(|table| args.output.deliver(args.plot.path(), || Ok(table))),
        Command::Dpss(args) => args.deliver(),
        Command::Roots(args) => args.output.deliver(args.plot.path(), || args.table()),
    };
    match outcome {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            report::say(format_args!("error: {error:#}"));
            ExitCode::FAILURE
        }
    }
}
