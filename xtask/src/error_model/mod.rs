//! `cargo xtask error-model`: measured errors against `error_estimate`, and the constants behind it.

mod cases;
pub mod measure;
mod refit;
mod spectrum;

use indicatif::ProgressBar;

use self::cases::{REGIMES, SUBJECTS, Sample};
use self::measure::by_size;
use self::refit::short;
use crate::Result;

#[derive(clap::Args)]
pub struct Args {
    /// Band limits drawn from the whole range, for each row of the table
    #[arg(long, default_value_t = 20, value_parser = clap::value_parser!(u16).range(1..))]
    count: u16,
    /// The seed of the draw
    #[arg(long, default_value_t = 1961)]
    seed: u64,
    /// The largest band limit whose whole band is measured. It takes 300 bytes for each unit
    #[arg(long, default_value_t = 1_000_000, value_parser = clap::value_parser!(u32).range(1000..=30_000_000))]
    size: u32,
    /// Print the tables, and leave docs/appendix/fits.md as it is
    #[arg(long)]
    print: bool,
}

pub fn run(args: &Args) -> Result<()> {
    let (count, seed, size) = (args.count, args.seed, args.size);
    let (mut rng, mut samples) = (fastrand::Rng::with_seed(seed), vec![]);
    let mut rows = String::new();
    let bar = ProgressBar::new((SUBJECTS.len() * REGIMES.len()) as u64);
    for (subject, kind) in SUBJECTS {
        for (name, regime) in REGIMES {
            bar.inc(1);
            let bands = regime.bands(kind, size.into(), count.into(), &mut rng);
            let Some(&most) = bands.first() else {
                continue;
            };
            let first = samples.len();
            for band in bands {
                let sample = regime.sample(kind, band, &mut rng);
                samples.push(sample.map_err(|e| format!("{subject}, {name}, band {band:e}: {e}"))?);
            }
            let (most, shares) = (short(most), summary(&samples[first..]));
            rows += &format!("| {subject} | {name} | {most} | {shares} |\n");
        }
    }
    bar.finish_and_clear();

    let tables = format!(
        "`cargo xtask error-model --count {count} --seed {seed} --size {size}`:\n\n\
         | Rule | Cases | Band limits up to | Count | Median share | Largest share |\n\
         |---|---|--:|--:|--:|--:|\n{rows}\n{}",
        refit::table(&samples)
    );
    print!("{tables}");
    if !args.print {
        crate::rewrite_generated("appendix/fits.md", &tables)?;
    }
    verdict(&samples)
}

/// The count, and the median and largest share of the estimate that the error takes.
fn summary(samples: &[Sample]) -> String {
    let mut shares: Vec<_> = samples.iter().map(|it| it.error / it.estimate).collect();
    shares.sort_by(by_size);
    let count = shares.len();
    let (median, largest) = (shares[count / 2], shares[count - 1]);
    format!("{count} | {median:.2} | {largest:.2}")
}

/// Names each case whose error is above its estimate, or where either is NaN.
fn verdict(samples: &[Sample]) -> Result<()> {
    let holds = |sample: &Sample| sample.error <= sample.estimate;
    for sample in samples.iter().filter(|sample| !holds(sample)) {
        eprintln!("{sample:?}");
    }
    match samples.iter().all(holds) {
        true => Ok(()),
        false => Err("an error is above its estimate".into()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_error_above_its_estimate_fails_and_so_does_nan() {
        let passes = |error: f64, estimate: f64| {
            verdict(&[Sample {
                estimate,
                error,
                ..Sample::default()
            }])
            .is_ok()
        };
        assert!(passes(0.5, 1.0));
        assert!(!passes(1.5, 1.0) && !passes(f64::NAN, 1.0) && !passes(0.5, f64::NAN));
    }
}
