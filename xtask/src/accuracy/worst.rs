//! The worst error of each quantity, as a Markdown table.

use std::fmt;

/// Where an error was seen.
pub trait Place: Copy {
    const HEADING: &str;
    /// With this many digits after the point in each real number.
    fn text(&self, digits: usize) -> String;
}

impl Place for (f64, usize) {
    const HEADING: &str = "At c, n";

    fn text(&self, digits: usize) -> String {
        format!("{:.digits$e}, {}", self.0, self.1)
    }
}

/// Digits that name a place well enough for the table, and exactly.
const SHORT: usize = 4;
pub const EXACT: usize = 16;

struct Row<P> {
    quantity: &'static str,
    count: usize,
    error: f64,
    at: P,
    /// The largest error over what is promised, which may be at another c and n.
    share: f64,
}

/// One row for each quantity, in the order in which they were first seen.
pub struct WorstErrors<P = (f64, usize)>(Vec<Row<P>>);

impl<P> Default for WorstErrors<P> {
    fn default() -> Self {
        Self(Vec::new())
    }
}

impl<P: Place> WorstErrors<P> {
    /// A broken promise is also told at once, with its exact place.
    pub fn note(&mut self, quantity: &'static str, error: f64, promised: f64, at: P) {
        // A comparison would drop NaN.
        let [error, share] =
            [error, error / promised].map(|x| if x.is_nan() { f64::INFINITY } else { x });
        if share > 1.0 {
            eprintln!(
                "{quantity}: {error:.1e} > {promised:.1e} at {}",
                at.text(EXACT)
            );
        }
        if self.0.iter().all(|row| row.quantity != quantity) {
            self.0.push(Row {
                quantity,
                count: 0,
                error,
                at,
                share: 0.0,
            });
        }
        let row = self.0.iter_mut().find(|row| row.quantity == quantity);
        let row = row.expect("it has just been added");
        (row.count, row.share) = (row.count + 1, row.share.max(share));
        if error > row.error {
            (row.error, row.at) = (error, at);
        }
    }

    pub fn keeps_promises(&self) -> bool {
        self.0.iter().all(|row| row.share <= 1.0)
    }
}

impl<P: Place> fmt::Display for WorstErrors<P> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let at = P::HEADING;
        writeln!(
            f,
            "| Quantity | Values | Worst error | {at} | Worst share of the promise |"
        )?;
        writeln!(f, "|---|--:|--:|---|--:|")?;
        for row in &self.0 {
            let (quantity, count, error, share) = (row.quantity, row.count, row.error, row.share);
            let at = row.at.text(SHORT);
            let (error, at) = match error {
                0.0 => ("none".into(), String::new()),
                1.0..1e4 => (format!("{error}"), at),
                _ => (format!("{error:.1e}"), at),
            };
            writeln!(f, "| {quantity} | {count} | {error} | {at} | {share:.3} |")?;
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn one_nan_breaks_the_promise() {
        for (error, promised) in [(f64::NAN, 1.0), (0.1, f64::NAN), (1.1, 1.0)] {
            let mut worst = <WorstErrors>::default();
            worst.note("x", 1.0, 1.0, (1.0, 1));
            assert!(worst.keeps_promises());
            worst.note("x", error, promised, (1.0, 2));
            worst.note("x", 0.5, 1.0, (1.0, 3));
            assert!(!worst.keeps_promises());
        }
    }
}
