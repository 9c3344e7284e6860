//! The columns `node` and `weight` of a text table, however it was saved.
//!
//! The header names the columns, and so shows their separator. Every line below it must be a whole
//! row, a comment or blank, since a proof about other numbers than the user's would be worthless.

use std::io::Read;

/// A million rows, with 60 digits in each number. The limit stops an endless input.
const MOST_BYTES: u64 = 1 << 27;
/// A space stands for any run of white space. Commas come late, since they may be decimal marks.
const SEPARATORS: [char; 5] = [';', '\t', '|', ',', ' '];
/// The marks of a comment in shells and MATLAB.
const COMMENT_MARKS: [char; 2] = ['#', '%'];
/// The header is looked for among this many lines, which is far more than titles take.
const MOST_TITLES: usize = 1000;
const NAMES: [&str; 2] = ["node", "weight"];

/// The nodes and the weights. `warn` is told what was skipped or assumed.
pub fn read(source: impl Read, warn: impl Fn(&str)) -> Result<[Vec<f64>; 2], String> {
    let mut bytes = Vec::new();
    let len = source.take(MOST_BYTES + 1).read_to_end(&mut bytes);
    if len.map_err(|error| error.to_string())? as u64 > MOST_BYTES {
        return Err("it must be at most 128 MiB long".into());
    }
    // A byte-order mark overrides this. Text in a code page has the same digits as in UTF-8.
    let text = encoding_rs::UTF_8.decode(&bytes).0.replace("\r\n", "\n");
    if text.contains('\0') {
        return Err("it is not text: save it as CSV".into());
    }
    let is_padding = |ch: char| ch.is_whitespace() || "\u{feff}\u{1a},;|\"`".contains(ch);
    let lines = text.split(['\n', '\r']).zip(1_usize..);
    let lines = lines.filter(|(line, _)| !line.chars().all(is_padding));
    let mut content = lines.clone().filter(|(line, _)| !is_comment(line));

    // A comment is the header only if no other line is.
    let mut top = content
        .clone()
        .take(MOST_TITLES)
        .chain(lines.take(MOST_TITLES));
    let (layout, start) = match top.find_map(|(line, at)| Some((Layout::named(line)?, at))) {
        Some(found) => found,
        None => {
            let (line, at) = content.clone().next().ok_or("it is empty")?;
            let layout = Layout::unnamed(line).ok_or_else(|| {
                format!(
                    "it must have one column node and one weight, but line {at} is \"{line:.60}\""
                )
            })?;
            warn("there is no header, so the columns are read as node and weight");
            (layout, 0)
        }
    };
    let mut rule = [Vec::new(), Vec::new()];
    content.try_for_each(|(line, at)| {
        match (layout.row(line), at > start) {
            (Ok(row), true) => rule.iter_mut().zip(row).for_each(|(all, x)| all.push(x)),
            (Err(cause), true) => return Err(format!("line {at} {cause}")),
            (Ok(_), false) => return Err(format!("line {at} is a row above the header")),
            (Err(_), false) if at < start => warn(&format!("line {at} is skipped as a title")),
            (Err(_), false) => {}
        }
        Ok(())
    })?;
    Ok(rule)
}

/// A spreadsheet's failed cells, such as #N/A and #DIV/0!, start with the same mark.
fn is_comment(line: &str) -> bool {
    let first = line
        .trim_start()
        .split(SEPARATORS)
        .next()
        .unwrap_or_default();
    first.starts_with(COMMENT_MARKS) && !first.contains(['/', '!', '?']) && first != "#NV"
}

struct Layout {
    separator: char,
    /// Those of the node and of the weight, from 0.
    columns: [usize; 2],
    width: usize,
}

impl Layout {
    /// That of a header, which NumPy writes as a comment.
    fn named(line: &str) -> Option<Self> {
        SEPARATORS.into_iter().find_map(|separator| {
            let names = cells(line.trim_start_matches(COMMENT_MARKS), separator);
            // Prose may hold both words too.
            if separator == ' ' && names.len() > NAMES.len() + 1 {
                return None;
            }
            let [node, weight] = NAMES.map(|name| {
                let is_it = |&k: &usize| names[k].to_lowercase().trim_end_matches('s') == name;
                let mut found = (0..names.len()).filter(is_it);
                found.next().filter(|_| found.next().is_none())
            });
            Some(Self {
                separator,
                columns: [node?, weight?],
                width: names.len(),
            })
        })
    }

    /// That of a row of two numbers.
    fn unnamed(line: &str) -> Option<Self> {
        let layouts = SEPARATORS.map(|separator| Self {
            separator,
            columns: [0, 1],
            width: 2,
        });
        layouts.into_iter().find(|layout| layout.row(line).is_ok())
    }

    fn row(&self, line: &str) -> Result<[f64; 2], String> {
        let cells = cells(line, self.separator);
        // A comma inside a number would add a cell, and white space would hide an empty one.
        if cells.len() > self.width || (self.separator == ' ' && cells.len() < self.width) {
            return Err(format!(
                "has {} cells, and must have {}",
                cells.len(),
                self.width
            ));
        }
        let [node, weight] = [0, 1].map(|k| {
            let cell = cells.get(self.columns[k]).unwrap_or(&"");
            // A decimal comma, a typographic minus, and Fortran's exponent.
            let plain = cell
                .replace(',', ".")
                .replace('\u{2212}', "-")
                .replace(['d', 'D'], "e");
            let number = plain.parse().ok().filter(|x: &f64| x.is_finite());
            number.ok_or_else(|| {
                format!(
                    "has the {} {cell:?}, which must be a finite number",
                    NAMES[k]
                )
            })
        });
        Ok([node?, weight?])
    }
}

/// The cells of a line, trimmed and unquoted, up to the last that is not empty.
fn cells(line: &str, separator: char) -> Vec<&str> {
    let mut in_quotes = false;
    let cells = line.split(|ch: char| {
        in_quotes ^= ch == '"';
        !in_quotes && (ch == separator || (separator == ' ' && ch.is_whitespace()))
    });
    let cells = cells.map(|cell| cell.trim().trim_matches('"').trim());
    let mut cells: Vec<_> = cells
        .filter(|cell| separator != ' ' || !cell.is_empty())
        .collect();
    while cells.pop_if(|cell| cell.is_empty()).is_some() {}
    cells
}
