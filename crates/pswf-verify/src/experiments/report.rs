//! An experiment, and what it produces: tables, figures, and claims that were checked.

use rug::{Assign, Float};

use super::figure::{Figure, Panel};
use crate::error::Result;
use crate::ladder::close;
use crate::one_precision::Psi;
use crate::scalar::exponent;

/// The name of the table of numbers that the paper gives only in captions and text.
pub const SCALARS: &str = "scalars";

/// A sum that is zero in theory may keep this many bits of round-off. Its terms reach 2^12, there
/// are 2^10 of them, and each has lost about 2^20.
const ROUND_OFF_BITS: i64 = 48;

/// One experiment.
pub struct Experiment {
    /// A few words for a heading.
    pub title: &'static str,
    /// The results that it illustrates, and its tables and figures, by their printed numbers.
    pub in_paper: &'static str,
    /// What it shows, in Markdown.
    pub shows: &'static str,
    pub(super) compute: fn(&mut Report) -> Result<()>,
}

/// One cell of a table.
#[derive(Clone, Debug, PartialEq)]
pub enum Cell {
    /// A parameter.
    Given(String),
    /// A computed integer.
    Count(usize),
    /// A computed real number.
    Real(Float),
}

impl Cell {
    /// The cell as text, with `digits` significant digits if it is a real number.
    pub fn text(&self, digits: usize) -> String {
        match self {
            Self::Given(text) => text.clone(),
            Self::Count(count) => count.to_string(),
            Self::Real(x) if x.is_zero() => "0".into(),
            Self::Real(x) => format!("{x:.digits$e}"),
        }
    }
}

/// A row of parameters, then real numbers.
pub fn row<const N: usize>(given: &[usize], values: [Float; N]) -> Vec<Cell> {
    let given = given.iter().map(|p| Cell::Given(p.to_string()));
    given.chain(values.map(Cell::Real)).collect()
}

/// A table of the paper.
#[derive(Clone, Debug)]
pub struct Table {
    /// The stem of its file.
    pub name: &'static str,
    /// The names of the columns, joined by commas.
    pub header: &'static str,
    /// The rows.
    pub rows: Vec<Vec<Cell>>,
}

/// The results of one experiment.
#[derive(Clone, Debug, Default)]
pub struct Report {
    /// The experiment's number.
    pub number: usize,
    /// Its tables.
    pub tables: Vec<Table>,
    /// Its figures.
    pub figures: Vec<Figure>,
    /// Each statement that it checked, and whether that held in every case.
    pub claims: Vec<(&'static str, bool)>,
    pub(super) bits: u32,
    /// Whether the figures are wanted.
    pub(super) draws: bool,
}

impl Report {
    pub(super) fn new(number: usize, bits: u32, draws: bool) -> Self {
        Self {
            number,
            bits,
            draws,
            ..Self::default()
        }
    }

    pub(super) fn psi(&self, c: usize, n: usize) -> Result<Psi> {
        Psi::new(&c.into(), n, self.bits)
    }

    /// psi_n for each of these `orders`.
    pub(super) fn psis(&self, c: usize, orders: &[usize]) -> Result<Vec<Psi>> {
        orders.iter().map(|&n| self.psi(c, n)).collect()
    }

    pub(super) fn real<T>(&self, value: T) -> Float
    where
        Float: Assign<T>,
    {
        Float::with_val(self.bits, value)
    }

    /// Appends a row to the table `name`, which starts with its first row.
    pub(super) fn push(&mut self, name: &'static str, header: &'static str, row: Vec<Cell>) {
        match self.tables.iter_mut().find(|table| table.name == name) {
            Some(table) => table.rows.push(row),
            None => self.tables.push(Table {
                name,
                header,
                rows: vec![row],
            }),
        }
    }

    pub(super) fn scalar(&mut self, psi: &Psi, quantity: &str, value: Float) {
        let mut cells = row(&[self.number, psi.c.to_f64() as usize, psi.n], [value]);
        cells.insert(3, Cell::Given(quantity.into()));
        self.push(SCALARS, "experiment,c,n,quantity,value", cells);
    }

    pub(super) fn figure(&mut self, name: &'static str, caption: &'static str, panels: Vec<Panel>) {
        self.figures.push(Figure {
            name,
            caption,
            panels,
        });
    }

    /// Records one case of `statement`.
    pub(super) fn claim(&mut self, statement: &'static str, holds: bool) {
        match self.claims.iter_mut().find(|known| known.0 == statement) {
            Some((_, so_far)) => *so_far &= holds,
            None => self.claims.push((statement, holds)),
        }
    }

    /// Claims that `residual` is mere round-off. Returns 0 if so, and otherwise the residual.
    pub(super) fn vanishing(&mut self, statement: &'static str, residual: Float) -> Float {
        let vanishes =
            residual.is_finite() && exponent(&residual) < ROUND_OFF_BITS - i64::from(self.bits);
        self.claim(statement, vanishes);
        if vanishes { self.real(0) } else { residual }
    }

    pub(super) fn agrees(&self, other: &Self, bits: u32) -> bool {
        self.cells().count() == other.cells().count()
            && self.cells().zip(other.cells()).all(|pair| match pair {
                (Cell::Real(a), Cell::Real(b)) => a.is_finite() && close(a, b, bits),
                (a, b) => a == b,
            })
    }

    fn cells(&self) -> impl Iterator<Item = &Cell> {
        self.tables
            .iter()
            .flat_map(|table| table.rows.iter().flatten())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_failed_case_fails_the_claim() {
        let mut report = Report::new(1, 192, false);
        assert_eq!(report.vanishing("zero", report.real(1e-50)), 0);
        assert_eq!(report.claims, [("zero", true)]);
        assert_eq!(report.vanishing("zero", report.real(1e-30)), 1e-30);
        report.claim("zero", true);
        assert_eq!(report.claims, [("zero", false)]);
    }
}
