//! CSV, JSON and NumPy's .npy, each written as a head, any number of blocks of rows, and a tail.

use std::path::Path;

use clap::ValueEnum;
use serde_json::json;

use crate::number;
use crate::report::Fact;
use crate::table::Table;

/// The signature of an .npy file, and version 1.0 of the format.
const NPY_MAGIC: &[u8] = b"\x93NUMPY\x01\x00";
/// The format has its data start at a multiple of this many bytes.
const NPY_ALIGNMENT: usize = 64;
/// Endings of a name that promise no format in particular.
const NEUTRAL_ENDINGS: [&str; 6] = ["", "txt", "dat", "out", "log", "tmp"];

#[derive(Clone, Copy, PartialEq, Eq, ValueEnum)]
pub enum Format {
    Csv,
    Json,
    Npy,
}

impl Format {
    /// The format that the name of a file asks for, unless it is one that is not written here.
    pub fn of(path: &Path) -> Option<Self> {
        let ending = path.extension().unwrap_or_default().to_str()?;
        let ending = ending.to_ascii_lowercase();
        match NEUTRAL_ENDINGS.contains(&&*ending) {
            true => Some(Self::Csv),
            false => Self::from_str(&ending, false).ok(),
        }
    }

    pub fn head(self, table: &Table) -> Vec<u8> {
        match self {
            Self::Csv => (table.columns.join(",") + "\n").into_bytes(),
            Self::Json => json_head(table),
            Self::Npy => npy_head(table.rows.len(), table.columns.len()),
        }
    }

    /// Appends a block of rows, which is given by columns.
    pub fn push_rows(self, out: &mut Vec<u8>, columns: &[Vec<f64>], is_first_block: bool) {
        for i in 0..columns[0].len() {
            let row = columns.iter().map(|column| column[i]);
            match self {
                Self::Csv => {
                    push_joined(out, row, number::push);
                    out.push(b'\n');
                }
                Self::Json => {
                    if i > 0 || !is_first_block {
                        out.push(b',');
                    }
                    out.extend_from_slice(b"\n    ");
                    push_json_array(out, row);
                }
                Self::Npy => row.for_each(|x| out.extend_from_slice(&x.to_le_bytes())),
            }
        }
    }

    pub fn tail(self) -> &'static [u8] {
        match self {
            Self::Json => b"\n  ]\n}\n",
            Self::Csv | Self::Npy => b"",
        }
    }
}

fn push_joined(
    out: &mut Vec<u8>,
    row: impl Iterator<Item = f64>,
    push: impl Fn(&mut Vec<u8>, f64),
) {
    for (k, x) in row.enumerate() {
        if k > 0 {
            out.push(b',');
        }
        push(out, x);
    }
}

fn push_json_array(out: &mut Vec<u8>, row: impl Iterator<Item = f64>) {
    out.push(b'[');
    push_joined(out, row, push_json_number);
    out.push(b']');
}

/// JSON has no NaN or infinity. These stand-ins are what NumPy converts back to them.
fn push_json_number(out: &mut Vec<u8>, x: f64) {
    let stand_in = match x {
        f64::INFINITY => "\"Infinity\"",
        f64::NEG_INFINITY => "\"-Infinity\"",
        _ if x.is_nan() => "null",
        // Some readers take -0 for an integer, which has no sign.
        0.0 if x.is_sign_negative() => "-0.0",
        _ => return number::push(out, x),
    };
    out.extend_from_slice(stand_in.as_bytes());
}

fn json_head(table: &Table) -> Vec<u8> {
    let report = &table.report;
    let command = json!(report.command);
    let mut out = format!("{{\n  \"command\": {command},\n  \"summary\": {{").into_bytes();
    for (k, (name, fact)) in report.facts.iter().enumerate() {
        let comma = if k > 0 { "," } else { "" };
        out.extend(format!("{comma}\n    {}: ", json!(name)).bytes());
        match *fact {
            Fact::Exact(x) | Fact::Rough(x) => push_json_number(&mut out, x),
            Fact::Count(n) => out.extend(n.to_string().bytes()),
            Fact::List(ref list) => push_json_array(&mut out, list.iter().copied()),
            Fact::Name(name) => out.extend(json!(name).to_string().bytes()),
        }
    }
    let (warnings, columns) = (json!(report.warnings), json!(table.columns));
    let rest =
        format!("\n  }},\n  \"warnings\": {warnings},\n  \"columns\": {columns},\n  \"rows\": [");
    out.extend(rest.bytes());
    out
}

fn npy_head(rows: usize, columns: usize) -> Vec<u8> {
    let fields =
        format!("{{'descr': '<f8', 'fortran_order': False, 'shape': ({rows}, {columns})}}");
    let start = NPY_MAGIC.len() + size_of::<u16>();
    let end = (start + fields.len() + 1).next_multiple_of(NPY_ALIGNMENT);
    let length = (end - start) as u16;
    let mut out = [NPY_MAGIC, &length.to_le_bytes(), fields.as_bytes()].concat();
    out.resize(end - 1, b' ');
    out.push(b'\n');
    out
}
