//! Holds a computed table against the paper's printed one and the recorded errata.
//!
//! A real number agrees with print if it is within one unit of the last printed digit. Integers and
//! a printed zero must be equal, and an order of magnitude must be within a factor of 10.

use rug::Float;
use rug::ops::Pow;

use super::report::{Cell, SCALARS, Table};
use crate::error::{Error, Result};

/// Precision for the comparison, far beyond the 13 digits of the longest printed value.
const BITS: u32 = 128;

macro_rules! tables {
    ($($name:literal)*) => {
        [$(($name, include_str!(concat!("../../data/printed/", $name, ".csv")))),*]
    };
}

const PRINTED: [(&str, &str); 21] = tables!(
    "exp02" "exp03a" "exp03b" "exp05a" "exp05b" "exp06a" "exp06b" "exp07" "exp08" "exp09a" "exp09b"
    "exp09c" "exp10a" "exp10b" "exp11" "exp12a" "exp12b" "exp12c" "exp14" "exp15" "scalars"
);

const ERRATA: &str = include_str!("../../data/errata.csv");

/// Why a printed value is off.
#[derive(Debug, PartialEq, Eq)]
pub struct Cause {
    key: &'static str,
    /// Whether it is a misprint, as opposed to round-off.
    pub misprint: bool,
    /// The explanation, in Markdown.
    pub reason: &'static str,
}

const fn misprint(key: &'static str, reason: &'static str) -> Cause {
    Cause {
        key,
        misprint: true,
        reason,
    }
}

static CAUSES: [Cause; 7] = [
    Cause {
        key: "round-off",
        misprint: false,
        reason: "The paper worked in doubles here, and printed digits that are round-off.",
    },
    misprint(
        "coarse-root",
        "The paper's x₁ is wrong. Its digits come out if ψₙ is continued beyond 1 with a \
         Gauss-Legendre rule of 500 nodes, which is too few for c = 1000.",
    ),
    misprint(
        "factor-sqrt2",
        "The printed column is √2 times the εₖ that the paper defines.",
    ),
    misprint(
        "other-case",
        "The printed numbers are those of n = 345 and j = 230.",
    ),
    misprint(
        "off-by-one",
        "The printed n₁ is the last order with |λₙ| ≥ ε. The |λₙ| printed beside it is that of the \
         next order, which is the true n₁.",
    ),
    misprint(
        "wrong-order",
        "The caption is wrong. The table of experiment 8 prints the true |λₙ|.",
    ),
    misprint(
        "false-bound",
        "The printed bound holds only up to a = 0.996. The largest error is at a = 1.",
    ),
];

/// How a cell compares with print.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// It is a parameter, and the same as printed.
    Given,
    /// It was computed, and agrees with print.
    Agrees,
    /// It differs from print, and agrees with the recorded erratum.
    Erratum(&'static Cause),
    /// It differs from print with no erratum, or it does not bear out its erratum.
    Mismatch,
}

/// A cell's printed text, and the verdict on it.
#[derive(Clone, Copy, Debug)]
pub struct Judged {
    /// The text in the paper.
    pub printed: &'static str,
    /// The verdict.
    pub verdict: Verdict,
}

/// The verdict on each cell of a table of experiment `number`, row by row.
pub fn judge(number: usize, table: &Table) -> Result<Vec<Vec<Judged>>> {
    let misfit = || Error::invalid("the table", table.name, "shaped like a printed one");
    let (_, text) = PRINTED
        .iter()
        .find(|(name, _)| *name == table.name)
        .ok_or_else(misfit)?;
    let printed: Vec<(usize, Vec<_>)> = (text.lines().enumerate().skip(1))
        .map(|(row, line)| (row, line.split(',').collect::<Vec<_>>()))
        .filter(|(_, fields)| table.name != SCALARS || fields[0] == number.to_string())
        .collect();
    let shape = printed.iter().map(|(_, fields)| fields.len());
    if text.lines().next() != Some(table.header) || !shape.eq(table.rows.iter().map(Vec::len)) {
        return Err(misfit());
    }
    let judge_row = |((row, fields), cells): (&(usize, Vec<&'static str>), &Vec<Cell>)| {
        let order_only = fields.iter().any(|field| field.starts_with("order_"));
        let columns = table.header.split(',').zip(fields).zip(cells);
        let judged = columns.map(|((column, &printed), cell)| {
            let agrees = if order_only {
                same_order(cell, printed)
            } else {
                matches(cell, printed)
            };
            let verdict = match (agrees, erratum(table.name, *row, column)) {
                (true, None) if matches!(cell, Cell::Given(_)) => Verdict::Given,
                (true, None) => Verdict::Agrees,
                (false, Some((right, cause))) if matches(cell, right) => Verdict::Erratum(cause),
                _ => Verdict::Mismatch,
            };
            Judged { printed, verdict }
        });
        judged.collect()
    };
    Ok(printed.iter().zip(&table.rows).map(judge_row).collect())
}

/// The true value of a cell and the cause of its error, if one is recorded.
fn erratum(table: &str, row: usize, column: &str) -> Option<(&'static str, &'static Cause)> {
    let place = format!("{table},{row},{column},");
    let (right, key) = ERRATA
        .lines()
        .find_map(|line| line.strip_prefix(&place))?
        .split_once(',')?;
    Some((right, CAUSES.iter().find(|cause| cause.key == key)?))
}

fn matches(cell: &Cell, text: &str) -> bool {
    match cell {
        Cell::Real(x) => read(text).is_some_and(|(value, unit)| {
            if value.is_zero() {
                x.is_zero()
            } else {
                (value - x).abs() <= unit
            }
        }),
        exact => exact.text(0) == text,
    }
}

fn same_order(cell: &Cell, text: &str) -> bool {
    match cell {
        Cell::Real(x) => read(text).is_some_and(|(value, _)| (value / x).log10().abs() <= 1),
        exact => matches(exact, text),
    }
}

/// A printed number, and the unit of its last digit.
fn read(text: &str) -> Option<(Float, Float)> {
    let (mantissa, exponent) = text.split_once('E').unwrap_or((text, "0"));
    let decimals = mantissa
        .split_once('.')
        .map_or(0, |(_, decimals)| decimals.len());
    let unit = Float::with_val(BITS, 10).pow(exponent.parse::<i32>().ok()? - decimals as i32);
    Some((Float::with_val(BITS, Float::parse(text).ok()?), unit))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agreement_is_to_one_unit_of_the_last_digit() {
        let real = |x: f64| Cell::Real(Float::with_val(53, x));
        assert!(matches(&real(-2.53419), "-.25341E+01") && matches(&real(325.411), "325.42"));
        assert!(!matches(&real(-2.53421), "-.25341E+01") && !matches(&real(2.5341), "-.25341E+01"));
        assert!(matches(&real(0.0), "0.00000E+00") && !matches(&real(1e-9), "0.00000E+00"));
        assert!(same_order(&real(2e-11), "1E-10") && !same_order(&real(9e-12), "1E-10"));
        assert!(!matches(&real(f64::NAN), "1.0") && !matches(&Cell::Count(185), "184"));
    }

    #[test]
    fn a_wrong_cell_is_a_mismatch_with_or_without_an_erratum() {
        let mut table = super::super::run(2).unwrap().tables.swap_remove(0);
        let verdicts = |table: &Table| {
            let judged = judge(2, table).unwrap();
            [0, 6, 7].map(|row| judged[row][2].verdict)
        };
        let coarse = Verdict::Erratum(&CAUSES[1]);
        assert_eq!(verdicts(&table), [Verdict::Agrees, coarse, coarse]);
        // The last of these reproduces a misprint.
        for (row, value) in [(0, 0.46563), (6, 4.8184e-3), (7, 0.56889e-2)] {
            table.rows[row][2] = Cell::Real(Float::with_val(53, value));
        }
        assert_eq!(verdicts(&table), [Verdict::Mismatch; 3]);
        table.rows.pop();
        assert!(judge(2, &table).is_err());
    }
}
