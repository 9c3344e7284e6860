//! `cargo xtask accuracy`: the double-precision library against `pswf-verify`.

mod batch;
mod cases;
mod compare;
mod family;
mod legendre;
mod promises;
mod worst;

use indicatif::ProgressBar;

use self::cases::REGIMES;
use self::worst::{Place, WorstErrors};
use crate::Result;

#[derive(clap::Args)]
pub struct Args {
    /// Functions drawn from each regime
    #[arg(long, default_value_t = 50)]
    count: usize,
    /// The seed of the draw
    #[arg(long, default_value_t = 1961)]
    seed: u64,
    /// The largest c and n for which every node is compared
    #[arg(long, default_value_t = 30_000, value_parser = clap::value_parser!(u32).range(200..=1_000_000))]
    size: u32,
    /// Sweep one of the two parts, and only print its table
    #[arg(long)]
    only: Option<Part>,
    /// Print the tables, and leave docs/appendix/measured.md as it is
    #[arg(long)]
    print: bool,
}

#[derive(Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
enum Part {
    /// psi_n and its rules
    Psi,
    /// The spheroidal functions, and those of a ball and of a weight
    Family,
}

/// The family has one round of its regimes for this many of psi_n's, since it draws four from each.
const ROUNDS_PER_FAMILY_ROUND: usize = 2;
/// One of its rounds in this many has the full size, at which a function can take seconds.
const ROUNDS_PER_LARGE_ROUND: usize = 8;
/// The size of the other rounds.
const SMALL_SIZE: u32 = 600;

pub fn run(args: &Args) -> Result<()> {
    let mut parts = Vec::new();
    if args.only != Some(Part::Family) {
        parts.push(sweep_psi(args)?);
    }
    if args.only != Some(Part::Psi) {
        parts.push(sweep_family(args));
    }
    let (tables, kept): (Vec<String>, Vec<bool>) = parts.into_iter().unzip();
    let tables = tables.join("\n");
    print!("{tables}");
    if !args.print && args.only.is_none() {
        crate::rewrite_generated("appendix/measured.md", &tables)?;
    }
    if kept.contains(&false) {
        return Err("an error is above what is promised".into());
    }
    Ok(())
}

/// The table, and whether it keeps the promises.
fn sweep_psi(args: &Args) -> Result<(String, bool)> {
    let (mut rng, mut worst) = (fastrand::Rng::with_seed(args.seed), WorstErrors::default());
    let total = args.count.saturating_mul(REGIMES.len());
    let bar = ProgressBar::new(total as u64);
    for draw in REGIMES.iter().cycle().take(total) {
        let (c, n) = draw(&mut rng, args.size.into());
        compare::function(c, n, &mut rng, &mut worst)
            .map_err(|e| format!("c = {c:e}, n = {n}: {e}"))?;
        bar.inc(1);
    }
    for _ in 0..total {
        legendre::function(&mut rng, &mut worst)?;
    }
    bar.finish_and_clear();

    let Args {
        count, seed, size, ..
    } = args;
    let table = format!(
        "`cargo xtask accuracy --count {count} --seed {seed} --size {size}`: {total} functions.\n\n{worst}"
    );
    Ok((table, worst.keeps_promises()))
}

/// The same for the family. A function that either side refuses breaks the promise.
fn sweep_family(args: &Args) -> (String, bool) {
    let (mut rng, mut worst) = (fastrand::Rng::with_seed(args.seed), WorstErrors::default());
    let rounds = args.count.div_ceil(ROUNDS_PER_FAMILY_ROUND);
    let draws = rounds.saturating_mul(family::REGIMES.len());
    let (bar, mut total, mut answered) = (ProgressBar::new(draws as u64), 0, true);
    for (i, &regime) in family::REGIMES.iter().cycle().take(draws).enumerate() {
        let size = match i / family::REGIMES.len() % ROUNDS_PER_LARGE_ROUND {
            1 => args.size,
            _ => args.size.min(SMALL_SIZE),
        };
        for case in family::Case::draw(regime, &mut rng, size.into()) {
            // Its own stream keeps one function's points from changing the functions after it.
            if let Err(error) = family::function(case, &mut rng.fork(), &mut worst) {
                eprintln!("{}: {error}", family::Place(case, None).text(worst::EXACT));
                answered = false;
            }
            total += 1;
        }
        bar.inc(1);
    }
    bar.finish_and_clear();
    let table = format!(
        "The same run, on {total} [spheroidal functions](../spheroidal.md) of any order and shape, of a ball \
         and of a weight:\n\n{worst}"
    );
    (table, answered && worst.keeps_promises())
}
