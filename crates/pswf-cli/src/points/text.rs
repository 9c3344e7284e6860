//! From bytes in any usual encoding to numbered lines.

use std::fmt;

use anyhow::{Result, ensure};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

/// The bytes that are looked at to recognise UTF-16 without a byte-order mark.
const SNIFFED: usize = 256;
/// A message quotes this many characters of a line.
const MOST_QUOTED: usize = 60;
/// The marks of a comment in shells, MATLAB, Fortran and C, and Markdown's code fence.
const COMMENT_MARKS: [&str; 5] = ["#", "%", "!", "//", "```"];
/// A spreadsheet writes these for a failed cell. They start like a comment, and are not one.
const FAILED_CELLS: [&str; 6] = ["#N/A", "#NV", "#NAME?", "#NOM?", "#¿NOMBRE?", "#N/D"];
const BOOLEANS: [(&str, &str); 2] = [("true", "1"), ("false", "0")];

/// Text in a code page passes as damaged UTF-8: its digits are the same, and only titles suffer.
pub fn decode(bytes: Vec<u8>) -> Result<String> {
    let start = &bytes[..bytes.len().min(SNIFFED)];
    let mostly_zero = |offset| {
        let zeros = start.iter().skip(offset).step_by(2).filter(|&&it| it == 0);
        zeros.count() > start.len() / 4
    };
    let encoding = match Encoding::for_bom(&bytes) {
        Some((encoding, _)) => encoding,
        None if mostly_zero(1) => UTF_16LE,
        None if mostly_zero(0) => UTF_16BE,
        None => UTF_8,
    };
    let text = match encoding == UTF_8 {
        true => String::from_utf8(bytes).map_err(|error| error.into_bytes()),
        false => Err(bytes),
    };
    let text = text.unwrap_or_else(|bytes| encoding.decode(&bytes).0.into_owned());
    ensure!(!text.contains('\0'), "it is not text: save it as CSV");
    Ok(text)
}

/// The text with 1 for each word true and 0 for each word false, in any letter case.
pub fn with_digits_for_booleans(text: &str) -> String {
    let mut plain = String::with_capacity(text.len());
    let is_end = |ch: char| !ch.is_alphanumeric() && ch != '_';
    for piece in text.split_inclusive(is_end) {
        let word = piece.trim_end_matches(is_end);
        let digit = BOOLEANS.iter().find(|it| word.eq_ignore_ascii_case(it.0));
        plain.extend([digit.map_or(word, |it| it.1), &piece[word.len()..]]);
    }
    // pandas heads a column that has no name with a 0, which among words is no entry.
    let second = lines(text)
        .nth(1)
        .is_some_and(|it| it.text.starts_with(char::is_alphabetic));
    if second && text.lines().next() == Some("0") {
        plain.insert(0, '#');
    }
    plain
}

#[derive(Clone, Copy, PartialEq)]
pub struct Line<'a> {
    /// From 1, as an editor counts.
    pub number: usize,
    /// Without the mark of a comment before it, or a comment after it. Tabs may start it.
    pub text: &'a str,
    pub kind: Kind,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    Content,
    Comment,
    /// Only separators, as a spreadsheet saves a blank row.
    Bare,
}

impl fmt::Display for Line<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let start: String = self.text.chars().take(MOST_QUOTED).collect();
        let more = if start == self.text { "" } else { "..." };
        write!(f, "line {} ({start:?}{more})", self.number)
    }
}

/// The lines that are not blank, whether they end in LF, CRLF or CR.
pub fn lines(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    // Byte-order marks turn up in the middle of joined files, and DOS ends a file with Ctrl-Z.
    let is_padding = |ch: char| ch.is_whitespace() || matches!(ch, '\u{feff}' | '\u{1a}');
    let raw = text.split('\n');
    let raw = raw.flat_map(|line| line.trim_end_matches('\r').split('\r'));
    raw.zip(1..).filter_map(move |(raw, number)| {
        let text = raw.trim_start_matches(|ch| ch != '\t' && is_padding(ch));
        let inner = text.trim_matches(is_padding);
        // A lone "" is a missing value.
        let is_bare = inner != "\"\"" && inner.bytes().all(|byte| b",;|\t \"".contains(&byte));
        let (text, kind) = match comment(inner) {
            Some(comment) => (comment, Kind::Comment),
            None if is_bare => (text, Kind::Bare),
            None => (
                without_comment(text.trim_end_matches(is_padding)),
                Kind::Content,
            ),
        };
        (!text.is_empty()).then_some(Line { number, text, kind })
    })
}

fn comment(text: &str) -> Option<&str> {
    let rest = COMMENT_MARKS.iter().find_map(|it| text.strip_prefix(it))?;
    // Most failed cells, in any language, are capitals between `#` and `!`.
    let cell = text.split([',', ';', '\t', ' ']).next()?;
    let is_capitals = cell.contains(char::is_uppercase) && !cell.contains(char::is_lowercase);
    let is_failed = cell.starts_with('#') && cell.ends_with('!') && is_capitals;
    (!is_failed && !FAILED_CELLS.contains(&cell)).then_some(rest)
}

fn without_comment(text: &str) -> &str {
    let before = text.split('#').next().unwrap_or(text);
    let is_comment = before.ends_with([' ', '\t']) && !before.contains('"');
    if is_comment { before.trim_end() } else { text }
}
