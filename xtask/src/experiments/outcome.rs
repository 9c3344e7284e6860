//! An experiment's results, with the verdict on each cell.

use std::fmt;

use pswf_verify::experiments::{self, Judged, Report, Table, Verdict};

/// Significant digits in the CSV files. The two working precisions agree to 20.
pub const DIGITS: usize = 16;

pub struct Outcome {
    pub report: Report,
    verdicts: Vec<Vec<Vec<Judged>>>,
}

impl Outcome {
    pub fn compute(number: usize) -> Result<Self, pswf_verify::Error> {
        Self::judge(experiments::run(number)?)
    }

    fn judge(report: Report) -> Result<Self, pswf_verify::Error> {
        let verdicts = report
            .tables
            .iter()
            .map(|table| experiments::judge(report.number, table));
        Ok(Self {
            verdicts: verdicts.collect::<Result<_, _>>()?,
            report,
        })
    }

    /// Each table, with the verdicts on its rows.
    pub fn tables(&self) -> impl Iterator<Item = (&Table, &Vec<Vec<Judged>>)> {
        self.report.tables.iter().zip(&self.verdicts)
    }

    /// A message for each claim that does not hold, and each cell that is not accounted for.
    pub fn failures(&self) -> Vec<String> {
        let false_claims = self.report.claims.iter().filter(|(_, holds)| !holds);
        let mut failures: Vec<_> = false_claims.map(|it| format!("false: {}", it.0)).collect();
        // A plot would leave such points out.
        for figure in &self.report.figures {
            let curves = figure.panels.iter().flat_map(|panel| &panel.series);
            let mut points = curves.flat_map(|curve| &curve.points);
            if points.any(|(x, y)| !(x.is_finite() && y.is_finite())) {
                failures.push(format!("{} has a point that is not finite", figure.name));
            }
        }
        for (table, verdicts) in self.tables() {
            for (row, (cells, verdicts)) in (1..).zip(table.rows.iter().zip(verdicts)) {
                let columns = table.header.split(',').zip(cells).zip(verdicts);
                let wrong = columns.filter(|(_, judged)| judged.verdict == Verdict::Mismatch);
                failures.extend(wrong.map(|((column, cell), judged)| {
                    format!(
                        "{}, row {row}, {column}: computed {}, printed {}, and the errata say otherwise",
                        table.name,
                        cell.text(DIGITS),
                        judged.printed
                    )
                }));
            }
        }
        let named = |failure| format!("experiment {}: {failure}", self.report.number);
        failures.iter().map(named).collect()
    }
}

/// How many computed cells got each verdict.
#[derive(Default)]
pub struct Tally {
    pub agree: usize,
    pub round_off: usize,
    pub misprints: usize,
    pub mismatches: usize,
}

impl Tally {
    pub fn of(outcomes: &[Outcome]) -> Self {
        let mut tally = Self::default();
        let tables = outcomes.iter().flat_map(|outcome| &outcome.verdicts);
        for judged in tables.flatten().flatten() {
            match judged.verdict {
                Verdict::Given => {}
                Verdict::Agrees => tally.agree += 1,
                Verdict::Erratum(cause) if cause.misprint => tally.misprints += 1,
                Verdict::Erratum(_) => tally.round_off += 1,
                Verdict::Mismatch => tally.mismatches += 1,
            }
        }
        tally
    }

    /// The total, and then each count.
    pub fn counts(&self) -> [usize; 5] {
        let total = self.agree + self.round_off + self.misprints + self.mismatches;
        [
            total,
            self.agree,
            self.round_off,
            self.misprints,
            self.mismatches,
        ]
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let [total, agree, round_off, misprints, mismatches] = self.counts();
        write!(
            f,
            "{total} cells: {agree} agree with print, {round_off} are round-off in print, \
             {misprints} are misprints, {mismatches} are unexplained"
        )
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_false_claim_and_a_wrong_cell_are_failures() {
        let mut report = experiments::run(7).unwrap();
        report.claims[0].1 = false;
        report.tables[0].rows[1].swap(3, 4);
        let outcome = Outcome::judge(report).unwrap();
        let failures = outcome.failures();
        assert_eq!(failures.len(), 3);
        for (failure, part) in failures
            .iter()
            .zip(["false: Each sum is largest", "exp07, row 2, pair_sum"])
        {
            assert!(failure.contains(part), "{failure}");
        }
        assert_eq!(Tally::of(&[outcome]).mismatches, 2);
    }

    #[test]
    fn a_nan_in_a_figure_is_a_failure() {
        let mut outcome = Outcome::compute(15).unwrap();
        assert!(outcome.failures().is_empty());
        outcome.report.figures[0].panels[0].series[0].points[3].1 = f64::NAN;
        assert_eq!(outcome.failures().len(), 1);
    }
}
