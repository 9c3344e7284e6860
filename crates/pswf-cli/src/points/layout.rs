//! Finds the first row, and the column of the points: the one with the usual name, or else the
//! first after an unnamed index or row names.

use anyhow::{Context, Result, ensure};

use super::cell::{self, Decimal, SPACES, is_number, words};
use super::separator;
use super::text::{self, Kind, Line};
use crate::values::Column;

/// The rows that are looked at. The first would do, but for a short row or a title.
const SAMPLED_ROWS: usize = 1000;
/// What stands in a header for row names that have no quotes to tell them by.
const ROW_NAMES: &str = "Unnamed: row names";

pub struct Layout {
    pub separator: char,
    /// The number of the line of the first row.
    pub start: usize,
    /// That of the points, from 0.
    pub column: usize,
    /// How many columns a header or `--column` accounts for.
    pub width: usize,
}

pub fn find(
    text: &str,
    usual_name: &str,
    wanted: Option<&Column>,
    decimal: Option<Decimal>,
    notes: &mut Vec<String>,
) -> Result<Layout> {
    let rows = rows(text)?;
    let start = rows[0].number;
    let above = text::lines(text).take_while(|it| it.number < start);
    let above: Vec<Line> = above.collect();
    let is_title = |it: &&Line| it.kind == Kind::Content && separator::declared(it).is_none();
    let titles = above.iter().rev().filter(is_title);
    let last = titles.clone().next().filter(|it| it.number + 1 == start);
    let separator = separator::find(&above, last, &rows, decimal, notes)?;

    let (name, index) = match wanted {
        Some(Column::Name(name)) => (name.as_str(), None),
        Some(Column::Index(index)) => (usual_name, Some(*index)),
        None => (usual_name, None),
    };
    let names_on = |line| names(line, &rows, separator);
    let has_name = |line| cell::find(&names_on(line), name).is_some();
    let may_head = |it: &&Line| it.kind == Kind::Content || last.is_none();
    let header = above.iter().filter(may_head).rfind(|&it| has_name(it));
    let header = header.or(last);
    let names = header.map(names_on).unwrap_or_default();
    let chosen = index.or(cell::find(&names, name));
    ensure!(
        chosen.is_some() || wanted.is_none(),
        "no header names a column {name:?}: give --column its number"
    );
    let is_name = |name: &&str| !name.is_empty() && !name.starts_with("Unnamed: ");
    let column = chosen.or(names.iter().position(is_name)).unwrap_or(0);

    // A bad first row must not pass for a header.
    if let Some(line) = last.filter(|it| !is_numbering(it) && !has_name(it)) {
        let cells: Vec<_> = cell::cells(line.text, separator).collect();
        let cell = *cells.get(column).unwrap_or(&cells[0]);
        let phrase = if separator == SPACES { line.text } else { cell };
        let has_number = header != last && cells.iter().any(|it| is_number(it));
        ensure!(
            !(cell::is_like_point(cell, phrase) || has_number && separator != SPACES),
            "{line} is neither a row nor a header: correct it, or start it with # to skip it"
        );
    }
    let is_sure = |it: &Line| chosen.is_some() && !names.is_empty() && Some(it) == header;
    let mut skipped = titles.filter(|it| !is_sure(it));
    notes.extend(skipped.next().map(|line| match skipped.count() {
        0 => format!("{line} is skipped as a title or header"),
        more => format!("{line} and {more} above it are skipped as titles or headers"),
    }));
    // A comment may be prose, and what looks like row names may be points.
    let is_prose = header.is_some_and(|it| it.kind == Kind::Comment) && separator == SPACES;
    let is_guess = chosen.is_none() || is_prose && column > 0 || names.contains(&ROW_NAMES);
    if wanted.is_none() && names.len() > 1 && is_guess {
        let number = column + 1;
        notes.push(format!("column {number} is read: --column chooses another"));
    }
    let spanned = header
        .filter(|_| !names.is_empty())
        .or(index.and(rows.first()));
    let width = spanned.map_or(0, |it| cell::cells(it.text, separator).count());
    Ok(Layout {
        separator,
        start,
        column,
        width: width.max(names.len()),
    })
}

/// The first rows. They start at the first line that starts with a number or, in a table whose rows
/// all start with labels, that holds one.
fn rows(text: &str) -> Result<Vec<Line<'_>>> {
    let lines = text::lines(text).filter(|it| it.kind == Kind::Content);
    let top = lines.clone().next().context("it is empty")?;
    let is_indented = lines.clone().take(2).all(|it| it.text.starts_with('\t'));
    let lines = lines.skip(usize::from(is_numbering(&top) && !is_indented));
    let is_row = |line: Line| cell::starts_with_number(line.text);
    let first = lines.clone().position(is_row);
    let first = first.or_else(|| lines.clone().position(|it| words(it.text).any(is_number)));
    let first = first.with_context(|| format!("it has no row of numbers, from {top} on"))?;
    Ok(lines.skip(first).take(SAMPLED_ROWS).collect())
}

/// pandas numbers the columns that have no name, after an empty cell for its index.
fn is_numbering(line: &Line) -> bool {
    let cells = line.text.split([',', ';', '\t']).take(2);
    cells.map(|it| it.trim_matches('"')).eq(["", "0"])
}

/// What `line` calls each column of the `rows`, or nothing if it does not fit them as a header.
fn names<'a>(line: &Line<'a>, rows: &[Line], separator: char) -> Vec<&'a str> {
    let (mut names, is_content) = (cell::all(line.text, separator), line.kind == Kind::Content);
    let cells = rows.iter().map(|it| cell::all(it.text, separator));
    let first = cell::all(rows[0].text, separator);
    // R writes no name over its row names, which are quoted, or else words or whole numbers.
    if is_content && names.len() + 1 == first.len() && first[1..].iter().any(|it| is_number(it)) {
        let is_x = cell::find(&names, "x").is_some() && line.number + 1 == rows[0].number;
        let is_label = |(row, i): (Vec<&str>, usize)| match row[0].parse::<usize>() {
            Ok(number) => is_x || number == i,
            Err(_) => !is_number(row[0]),
        };
        let is_split = separator == ',' && cells.clone().all(|row| cell::may_be_split(&row));
        if line.text.starts_with('"') && rows[0].text.starts_with('"') && !first[0].contains('.') {
            names.insert(0, "");
        } else if !is_split && cells.zip(1..).all(is_label) {
            names.insert(0, ROW_NAMES);
        }
    }
    // Only spaces make words of a title, or of MATLAB's `x =`.
    let fits = names.len() == first.len() && !names.contains(&"=");
    names.retain(|_| fits || is_content && separator != SPACES);
    names
}
