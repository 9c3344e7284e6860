//! The output files: their names and contents, and writing or comparing them.

use std::fs;
use std::path::{Path, PathBuf};

use pswf_verify::experiments::{SCALARS, Table};

use super::outcome::{DIGITS, Outcome};
use super::{page, plot};
use crate::Result;

/// A path within the output directory, and its text.
pub type File = (String, String);

/// The tables and figures that belong to one experiment each.
pub fn per_experiment(outcomes: &[Outcome]) -> Result<Vec<File>> {
    let mut files = vec![];
    for Outcome { report, .. } in outcomes {
        let tables = report.tables.iter().filter(|table| table.name != SCALARS);
        files.extend(tables.filter_map(|table| csv(&[table])));
        for figure in &report.figures {
            let name = format!("figures/{}.svg", figure.name);
            files.push((name, plot::svg(&figure.panels)?));
        }
    }
    Ok(files)
}

/// The page and the table of scalars, to which all experiments contribute.
pub fn shared(outcomes: &[Outcome]) -> Vec<File> {
    let tables = outcomes.iter().flat_map(|outcome| &outcome.report.tables);
    let scalars: Vec<_> = tables.filter(|table| table.name == SCALARS).collect();
    let page = ("README.md".into(), page::markdown(outcomes));
    csv(&scalars).into_iter().chain([page]).collect()
}

/// The parts of one table, joined.
fn csv(parts: &[&Table]) -> Option<File> {
    let first = parts.first()?;
    let mut text = format!("{}\n", first.header);
    for row in parts.iter().flat_map(|table| &table.rows) {
        let cells: Vec<_> = row.iter().map(|cell| cell.text(DIGITS)).collect();
        text += &(cells.join(",") + "\n");
    }
    Some((format!("tables/{}.csv", first.name), text))
}

pub fn create_directories(out: &Path) -> Result<()> {
    for path in ["tables", "figures"].map(|name| out.join(name)) {
        fs::create_dir_all(&path).map_err(|e| format!("cannot create {}: {e}", path.display()))?;
    }
    Ok(())
}

pub fn write(out: &Path, files: &[File]) -> Result<()> {
    for (name, text) in files {
        let path = out.join(name);
        fs::write(&path, text).map_err(|e| format!("cannot write {}: {e}", path.display()))?;
    }
    Ok(())
}

/// The files that are missing or differ. Line endings do not count, since git may change them.
pub fn stale<'a>(out: &'a Path, files: &'a [File]) -> impl Iterator<Item = PathBuf> + 'a {
    files.iter().filter_map(move |(name, text)| {
        let path = out.join(name);
        let same = fs::read_to_string(&path).is_ok_and(|found| found.lines().eq(text.lines()));
        (!same).then_some(path)
    })
}
