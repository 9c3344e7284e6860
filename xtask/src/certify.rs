//! `cargo xtask certify`: the proven error of our rules, against their `tol` and their estimate.

use indicatif::ProgressBar;
use pswf_quad::{Kind, Quadrature};
use pswf_verify::certify;
use pswf_verify::rug::float::Round;

use crate::Result;

/// Those that can be built for a band limit and a tolerance.
const KINDS: [Kind; 3] = [Kind::Prolate, Kind::Christoffel, Kind::Gaussian];
/// The band limits, on [-1, 1].
const BANDS: [f64; 9] = [0.1, 1.0, 3.0, 10.0, 30.0, 64.0, 100.0, 300.0, 1000.0];
/// The last is near the least that doubles allow at the widest band.
const TOLS: [f64; 6] = [1e-2, 1e-4, 1e-7, 1e-10, 1e-12, 1e-13];
/// Each rule is also built on this interval, whose nodes round differently. It is as long.
const MOVED: (f64, f64) = (0.0, 2.0);

#[derive(clap::Args)]
pub struct Args {
    /// Stop at this band limit, and leave docs/appendix/certified.md as it is
    #[arg(long, value_name = "B")]
    up_to: Option<f64>,
}

pub fn run(args: &Args) -> Result<()> {
    let bands = BANDS
        .into_iter()
        .filter(|&band| args.up_to.is_none_or(|most| band <= most));
    let rows: Vec<_> = KINDS
        .into_iter()
        .flat_map(|kind| bands.clone().map(move |band| (kind, band)))
        .collect();
    let bar = ProgressBar::new(rows.len() as u64);
    let mut table = format!(
        "| Kind | Band limit | {} | Largest share of `tol` | Of the estimate |\n|---|{}\n",
        TOLS.map(|tol| format!("`tol` = {tol:e}")).join(" | "),
        "--:|".repeat(TOLS.len() + 3)
    );
    let (mut overall, mut failures) = ([0.0_f64; 2], 0);
    for &(kind, band) in &rows {
        let mut largest = [0.0_f64; 2];
        table += &format!("| {kind} | {band} |");
        let cases = TOLS.map(|tol| [(tol, (-1.0, 1.0)), (tol, MOVED)]);
        for (tol, (a, b)) in cases.concat() {
            let rule = Quadrature::of_kind_for_interval(kind, a, b, band, tol)?;
            let upper = certify(rule.nodes(), rule.weights(), (a, b), band)?.upper;
            let error = upper.to_f64_round(Round::Up);
            let shares = [error / tol, error / rule.error_estimate()];
            // NaN fails too.
            if !shares.iter().all(|&share| share <= 1.0) {
                eprintln!("{rule:?} for {band} and {tol:e} has the shares {shares:?}");
                failures += 1;
            }
            largest = [0, 1].map(|k| largest[k].max(shares[k]));
            if (a, b) != MOVED {
                let bound = upper.to_string_radix_round(10, Some(2), Round::Up);
                table += &format!(" {bound} ({}) |", rule.len());
            }
        }
        table += &format!(" {:.4} | {:.4} |\n", largest[0], largest[1]);
        overall = [0, 1].map(|k| overall[k].max(largest[k]));
        bar.inc(1);
    }
    bar.finish_and_clear();

    let (count, [of_tol, of_estimate]) = (2 * TOLS.len() * rows.len(), overall);
    let text = format!(
        "Among {count} rules, the proven error is at most {of_tol:.4} of `tol`, and {of_estimate:.4} of \
         `error_estimate`.\n\n{table}"
    );
    print!("{text}");
    match (failures, args.up_to) {
        (0, None) => crate::rewrite_generated("appendix/certified.md", &text),
        (0, Some(_)) => Ok(()),
        _ => Err(format!("{failures} proven errors are above their tol or their estimate").into()),
    }
}
