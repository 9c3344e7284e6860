//! The Markdown page: every table and figure, with each cell that differs from print marked.

use pswf_verify::experiments::{ALL, BITS, Cause, Cell, Figure, Judged, SCALARS, Table, Verdict};

use super::outcome::{DIGITS, Outcome, Tally};

/// Two digits more than the paper usually prints. Where it prints more, so does the page.
const SHOWN_DIGITS: usize = 7;

pub fn markdown(outcomes: &[Outcome]) -> String {
    let mut blocks = vec![introduction(), summary(outcomes)];
    blocks.extend(outcomes.iter().flat_map(section));
    blocks.join("\n\n") + "\n"
}

fn introduction() -> String {
    let [low, high] = BITS;
    format!(
        "# The paper's experiments

These are the numerical experiments of Andrei Osipov and Vladimir Rokhlin, *Detailed analysis of
prolate quadratures and interpolation formulas* (arXiv:1208.4816, section 6), recomputed by
`pswf-verify`. Every cell is computed at {low} and at {high} bits, and the two agree to 20 digits. The files
in `tables/` give {DIGITS} digits. A residual that is zero in theory is written as 0 once it has vanished to
the working precision. [The map of the paper](../paper.md) has its algorithms and its misprinted formulas.

```sh
cargo xtask experiments                  # write this page, tables/ and figures/
cargo xtask experiments 2 8 --out DIR    # some of the experiments, into another directory
cargo xtask experiments --check          # write nothing; fail if a file is out of date
```

The command fails if a checked statement is false, or if a cell matches neither the paper nor a recorded
erratum. Given numbers but no `--out`, it leaves this page and `tables/scalars.csv` as they are.

ψₙ has unit norm on [−1, 1], and ψₙ(1) > 0. χₙ and λₙ are its eigenvalues. tⱼ and Wⱼ are the nodes and
weights of its rule, xₖ are its roots beyond 1, and x₀ = √χₙ / c is its turning point.

## Agreement with print

A cell agrees if it is within one unit of the last printed digit. Integers must be equal, and a quantity
named `order_` must be within a factor of 10. Any other cell shows the **true value**, the ~~printed
one~~, and the number of its reason below the table."
    )
}

fn summary(outcomes: &[Outcome]) -> String {
    let line = |name: String, tally: Tally| {
        let counts = tally.counts().map(|count| count.to_string());
        table_line([name].into_iter().chain(counts))
    };
    let mut lines = vec![
        "| Experiment | Cells | Agree | Round-off in print | Misprints | Unexplained |".into(),
        "|---|--:|--:|--:|--:|--:|".into(),
    ];
    lines.extend(outcomes.chunks(1).map(|one| {
        let number = one[0].report.number;
        let title = ALL[number - 1].title;
        let link = format!("[{number}](#experiment-{number}). {title}");
        line(link, Tally::of(one))
    }));
    lines.push(line("Total".into(), Tally::of(outcomes)));
    lines.join("\n")
}

fn section(outcome: &Outcome) -> Vec<String> {
    let report = &outcome.report;
    let experiment = &ALL[report.number - 1];
    let claims = report
        .claims
        .iter()
        .map(|(claim, holds)| format!("- {}{claim}", if *holds { "" } else { "**FALSE:** " }));
    let mut blocks = vec![
        format!("## Experiment {}", report.number),
        format!("**{}.** {}", experiment.title, experiment.shows),
        format!("In the paper: {}.", experiment.in_paper),
        format!("Checked:\n\n{}", claims.collect::<Vec<_>>().join("\n")),
    ];
    for Figure { caption, name, .. } in &report.figures {
        blocks.push(format!("![{caption}](figures/{name}.svg)\n\n{caption}"));
    }
    let mut tables: Vec<_> = outcome.tables().collect();
    tables.sort_by_key(|(table, _)| table.name);
    for (table, verdicts) in tables {
        blocks.push(table_block(table, verdicts));
    }
    blocks
}

fn table_block(table: &Table, verdicts: &[Vec<Judged>]) -> String {
    let lead = if table.name == SCALARS {
        "Numbers from captions and text, in"
    } else {
        "Table"
    };
    let mut lines = vec![
        format!("{lead} [{0}.csv](tables/{0}.csv):\n", table.name),
        table_line(table.header.split(',').map(|column| format!("`{column}`"))),
        format!("|{}", "--:|".repeat(table.header.split(',').count())),
    ];
    let mut causes = vec![];
    for (cells, verdicts) in table.rows.iter().zip(verdicts) {
        let texts = cells
            .iter()
            .zip(verdicts)
            .map(|(cell, judged)| marked(cell, judged, &mut causes));
        lines.push(table_line(texts));
    }
    for (i, cause) in (1..).zip(causes) {
        let kind = if cause.misprint {
            "Misprint"
        } else {
            "Round-off"
        };
        lines.push(format!("\n({i}) {kind}. {}", cause.reason));
    }
    lines.join("\n")
}

/// A cell's text. `causes` collects the reasons that the table refers to.
fn marked(cell: &Cell, judged: &Judged, causes: &mut Vec<&'static Cause>) -> String {
    let mantissa = judged.printed.split('E').next().unwrap_or_default();
    let printed_digits = mantissa
        .trim_start_matches(['-', '0', '.'])
        .matches(char::is_numeric)
        .count();
    let text = cell.text(SHOWN_DIGITS.max(printed_digits));
    let note = match judged.verdict {
        Verdict::Given | Verdict::Agrees => return text,
        Verdict::Mismatch => "unexplained".into(),
        Verdict::Erratum(cause) => {
            if !causes.contains(&cause) {
                causes.push(cause);
            }
            let before = causes.iter().take_while(|known| **known != cause);
            (before.count() + 1).to_string()
        }
    };
    format!("**{text}** ~~{}~~ ({note})", judged.printed)
}

fn table_line(cells: impl Iterator<Item = String>) -> String {
    format!("| {} |", cells.collect::<Vec<_>>().join(" | "))
}
