//! `--points` and `--present`: one column of a text table, however it was saved, or of an .npy array.
//!
//! Every row must hold a number in that column. What can be read in two ways is an error, and
//! whatever is skipped or assumed gives a warning.

mod cell;
mod layout;
mod npy;
mod rows;
mod separator;
#[cfg(test)]
mod tests;
mod text;

use std::fs::File;
use std::io::{self, Read};
use std::path::Path;

use anyhow::{Context, Result, bail, ensure};

use crate::values::Column;
pub use cell::Decimal;

/// Forty million points with all their digits. The limit stops an endless input.
const MOST_BYTES: u64 = 1 << 30;

type Points = (Vec<f64>, Vec<String>);

/// What a file holds.
#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    /// Any numbers. The column's usual name is x.
    Points,
    /// 1 or true for a sample that is present, and 0 or false for a gap.
    Mask,
}

/// The numbers in the file at `path`, and warnings about them.
pub fn read(
    path: &Path,
    content: Content,
    column: Option<&Column>,
    decimal: Option<Decimal>,
) -> Result<Points> {
    let parse = |source: &mut dyn Read| parse(source, content, column, decimal);
    let (name, points) = match path == Path::new("-") {
        true => ("standard input".into(), parse(&mut io::stdin())),
        false => {
            let file = File::open(path).map_err(Into::into);
            (format!("{path:?}"), file.and_then(|mut it| parse(&mut it)))
        }
    };
    let what = match content {
        Content::Points => "points",
        Content::Mask => "a mask",
    };
    let (points, notes) = points.with_context(|| format!("cannot read {what} from {name}"))?;
    let warnings = notes.iter().map(|note| format!("{name}: {note}"));
    Ok((points, warnings.collect()))
}

fn parse(
    source: impl Read,
    content: Content,
    column: Option<&Column>,
    decimal: Option<Decimal>,
) -> Result<Points> {
    let (mut bytes, mut notes, is_mask) = (Vec::new(), Vec::new(), content == Content::Mask);
    let len = source.take(MOST_BYTES + 1).read_to_end(&mut bytes)?;
    ensure!(len as u64 <= MOST_BYTES, "it must be at most 1 GiB long");
    let points = if let Some(array) = bytes.strip_prefix(npy::MAGIC) {
        npy::read(array, is_mask, column, &mut notes)?
    } else {
        let text = text::decode(bytes)?;
        let (text, name) = match content {
            Content::Points => (text, "x"),
            Content::Mask => (text::with_digits_for_booleans(&text), "present"),
        };
        let layout = layout::find(&text, name, column, decimal, &mut notes)?;
        rows::check_marks(&text, &layout, decimal)?;
        rows::read(&text, &layout, &mut notes)?
    };
    if let Some(i) = points.iter().position(|&x| is_mask && x != 0.0 && x != 1.0) {
        bail!(
            "entry {} must be 1 or true for a sample that is present, or 0 or false for a gap: \
             give one for every time, or choose another --column",
            i + 1
        );
    }
    let nan = points.iter().position(|x| x.is_nan());
    notes.extend(nan.map(|i| format!("NaN, first at point {}, gives a row of NaN", i + 1)));
    Ok((points, notes))
}
