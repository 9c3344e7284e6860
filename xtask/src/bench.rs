//! `cargo xtask bench`: runs the criterion benchmarks, and tabulates their ratios to the peer.

use std::fmt::Write;
use std::path::Path;
use std::process::Command;
use std::time::SystemTime;
use std::{env, fs};

use serde_json::Value;

use crate::Result;

/// The files of `pswf-quad/benches`, in the order of their tables.
const BENCHES: [&str; 6] = [
    "integrator",
    "rules",
    "regions",
    "values",
    "family",
    "interpolation",
];
/// The tables of performance.md, by how their titles start. The others go in the appendix.
const HEADLINES: [&str; 2] = ["An integral to", "A node of a rule, from"];

/// One benchmark's result.
struct Row {
    finished: SystemTime,
    group: String,
    name: String,
    /// The median in nodes of the peer's rule, for one of the things that a call gives.
    ratio: f64,
}

impl Row {
    fn read(directory: &Path) -> Result<Self> {
        let about = directory.join("new/benchmark.json");
        let estimates = directory.join("new/estimates.json");
        let finished = fs::metadata(&estimates)?.modified()?;
        let about: Value = serde_json::from_slice(&fs::read(about)?)?;
        let estimates: Value = serde_json::from_slice(&fs::read(estimates)?)?;
        let row = || {
            Some(Self {
                finished,
                group: about["group_id"].as_str()?.into(),
                name: about["function_id"].as_str()?.into(),
                ratio: estimates["median"]["point_estimate"].as_f64()?
                    / about["throughput"]["Elements"].as_f64()?,
            })
        };
        Ok(row().ok_or_else(|| format!("{} holds no result", directory.display()))?)
    }
}

pub fn run() -> Result<()> {
    let root = crate::in_project("");
    let results = root.join("target/criterion-table");
    // Stale results must not stand in for a benchmark that was renamed.
    if results.exists() {
        fs::remove_dir_all(&results)?;
    }
    let mut cargo = Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()));
    cargo.args(["bench", "-p", "pswf-quad"]);
    cargo.args(BENCHES.iter().flat_map(|name| ["--bench", name]));
    cargo.current_dir(&root).env("CRITERION_HOME", &results);
    if !cargo.status()?.success() {
        return Err("the benchmarks failed".into());
    }
    let mut rows = Vec::new();
    for group in fs::read_dir(&results)? {
        for benchmark in fs::read_dir(group?.path())? {
            rows.push(Row::read(&benchmark?.path())?);
        }
    }
    rows.sort_by_key(|row| row.finished);
    let is_headline = |row: &Row| HEADLINES.iter().any(|start| row.group.starts_with(start));
    let (first, rest): (Vec<_>, Vec<_>) = rows.into_iter().partition(is_headline);
    for (page, rows) in [("performance.md", first), ("appendix/timings.md", rest)] {
        let text = format!("Processor: {}.\n{}", processor(), tables(&rows)?);
        print!("{text}");
        crate::rewrite_generated(page, &text)?;
    }
    Ok(())
}

/// A table for each group.
fn tables(rows: &[Row]) -> Result<String> {
    let mut text = String::new();
    for group in rows.chunk_by(|a, b| a.group == b.group) {
        writeln!(text, "\n| {} | GL |\n|---|--:|", group[0].group)?;
        for row in group {
            writeln!(text, "| {} | {} |", row.name, two_digits(row.ratio))?;
        }
    }
    Ok(text)
}

fn two_digits(x: f64) -> String {
    let x = crate::rounded(x, 2);
    format!("{x:.*}", (1.0 - x.log10().floor()).max(0.0) as usize)
}

fn processor() -> String {
    let info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let model = |line: &str| {
        Some(
            line.strip_prefix("model name")?
                .split_once(':')?
                .1
                .trim()
                .into(),
        )
    };
    let name = info
        .lines()
        .find_map(model)
        .unwrap_or(env::consts::ARCH.to_string());
    let sets = [("avx512f", ", with AVX-512"), ("avx2", ", with AVX2")];
    let widest = sets.iter().find(|set| info.contains(set.0));
    name + widest.map_or("", |set| set.1)
}

#[test]
fn ratios_have_two_digits() {
    let ratios = [0.0456, 0.0999, 3.0, 9.96, 123.0, 45_600.0].map(two_digits);
    assert_eq!(ratios, ["0.046", "0.10", "3.0", "10", "120", "46000"]);
}
