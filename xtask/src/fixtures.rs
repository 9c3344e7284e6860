//! `cargo xtask fixtures`: the tables of right values that the libraries' tests read.
//!
//! The first columns of each row are its inputs, and `pswf-verify` fills in the rest. So to add a
//! case, add a row with its inputs and run the command.

use std::fs;

use pswf_verify::Prolate;
use pswf_verify::rug::Float;

use crate::Result;

/// Enough to tell which double is nearest, and how near.
const DIGITS: u32 = 21;

const NOTE: &str =
    "# Written by `cargo xtask fixtures`. Each input is the double nearest to its text.";

#[derive(clap::Args)]
pub struct Args {
    /// Write nothing, and fail if a row is not what would be written
    #[arg(long)]
    check: bool,
    /// Leave out the rows whose c or n is above this, which take most of the time
    #[arg(long, default_value_t = f64::INFINITY, hide_default_value = true)]
    size: f64,
    /// Only the files whose paths hold this text
    #[arg(long, default_value = "", hide_default_value = true)]
    file: String,
}

struct Fixture {
    /// Within `crates`.
    path: &'static str,
    header: &'static str,
    /// How many columns are inputs, c and n included.
    inputs: usize,
    /// The other columns, from the inputs after c and n.
    compute: fn(&Prolate, &[f64]) -> Result<Vec<Float>>,
}

const FIXTURES: [Fixture; 5] = [
    Fixture {
        path: "pswf-roots/tests/data/eigen.csv",
        header: "c,n,chi,ln_lambda_abs,leakage",
        inputs: 2,
        compute: |psi, _| Ok(vec![psi.chi()?, psi.lambda_abs()?.ln(), psi.leakage()?]),
    },
    Fixture {
        path: "pswf-roots/tests/data/values.csv",
        header: "c,n,x,psi,dpsi",
        inputs: 3,
        compute: |psi, x| Ok(<[Float; 2]>::from(psi.eval_with_derivative(x[0])?).into()),
    },
    Fixture {
        path: "pswf-roots/tests/data/complex.csv",
        header: "c,n,re,im,psi_re,psi_im",
        inputs: 4,
        compute: |psi, z| {
            let (re, im) = psi.eval_complex(z[0], z[1])?.0.into_real_imag();
            Ok(vec![re, im])
        },
    },
    Fixture {
        path: "pswf-roots/tests/data/roots_outside.csv",
        header: "c,n,k,root,dpsi",
        inputs: 3,
        compute: |psi, k| {
            let root = numbered(psi.roots_outside(k[0] as usize)?, k[0])?;
            Ok(vec![root.x, root.dpsi])
        },
    },
    Fixture {
        path: "pswf-quad/tests/data/rule.csv",
        header: "c,n,j,node,weight,christoffel",
        inputs: 3,
        compute: |psi, j| {
            Ok(vec![
                numbered(psi.roots()?, j[0])?.x,
                numbered(psi.weights()?, j[0])?,
                numbered(psi.christoffel_weights()?, j[0])?,
            ])
        },
    },
];

pub fn run(args: &Args) -> Result<()> {
    let mut stale = vec![];
    let chosen = || FIXTURES.iter().filter(|one| one.path.contains(&args.file));
    if chosen().next().is_none() {
        return Err(format!("no file's path holds `{}`", args.file).into());
    }
    for fixture in chosen() {
        let path = crate::in_project("crates").join(fixture.path);
        let named = |error: &dyn std::fmt::Display| format!("{}: {error}", path.display());
        let old = fs::read_to_string(&path).map_err(|e| named(&e))?;
        let new = fixture.recompute(&old, args.size).map_err(|e| named(&e))?;
        if !args.check {
            fs::write(&path, new.join("\n") + "\n").map_err(|e| named(&e))?;
        } else if let Some(line) = first_change(&old, &new) {
            let advice = "run `cargo xtask fixtures`";
            stale.push(named(&format!("line {line} is out of date: {advice}")));
        }
    }
    if !stale.is_empty() {
        return Err(stale.join("\nerror: ").into());
    }
    let done = if args.check {
        "are up to date"
    } else {
        "written"
    };
    eprintln!("{} files {done}", chosen().count());
    Ok(())
}

impl Fixture {
    /// The lines of the file. Rows past `size` stay as they are.
    fn recompute(&self, old: &str, size: f64) -> Result<Vec<String>> {
        let mut lines = vec![NOTE.into(), self.header.into()];
        // Rows in a run share one function, and so the work of finding its roots.
        let mut last = None;
        for row in old.lines().skip(lines.len()) {
            let texts: Vec<_> = row.split(',').take(self.inputs).collect();
            let inputs: Vec<f64> = texts.iter().filter_map(|text| text.parse().ok()).collect();
            if inputs.len() != self.inputs {
                return Err(format!("`{row}` must start with {} numbers", self.inputs).into());
            }
            let (c, n): (f64, usize) = (inputs[0], texts[1].parse()?);
            if c > size || n as f64 > size {
                lines.push(row.into());
                continue;
            }
            let psi = match last {
                Some((key, psi)) if key == (c, n) => psi,
                _ => Prolate::new(c, n, DIGITS)?,
            };
            let values = (self.compute)(&psi, &inputs[2..]).map_err(|e| format!("`{row}`: {e}"))?;
            let cells: Vec<_> = values.iter().map(text).collect();
            lines.push(format!("{},{}", texts.join(","), cells.join(",")));
            last = Some(((c, n), psi));
        }
        Ok(lines)
    }
}

/// The item with this number, counted from 1.
fn numbered<T>(items: Vec<T>, number: f64) -> Result<T> {
    let found = (1..).zip(items).find(|&(i, _)| f64::from(i) == number);
    let (_, item) = found.ok_or_else(|| format!("there is no root number {number}"))?;
    Ok(item)
}

fn text(x: &Float) -> String {
    if x.is_zero() {
        "0".into()
    } else {
        format!("{x:.*e}", DIGITS as usize)
    }
}

/// The number of the first line that differs. Line endings do not count, since git may change them.
fn first_change(old: &str, new: &[String]) -> Option<usize> {
    let mut old = old.lines();
    Some(1 + new.iter().position(|line| old.next() != Some(line))?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_small_cases_are_up_to_date() {
        run(&Args {
            check: true,
            size: 1000.0,
            file: String::new(),
        })
        .unwrap();
    }

    #[test]
    fn a_wrong_digit_is_found_and_a_bad_row_refused() {
        let rule = &FIXTURES[4];
        let file = |row| format!("{NOTE}\n{}\n{row}\n", rule.header);
        let change = |row| {
            rule.recompute(&file(row), 10.0)
                .map(|new| first_change(&file(row), &new))
        };
        let right = "0,3,2,0,8.88888888888888888889e-1,8.88888888888888888889e-1";
        let wrong = "0,3,2,0,8.88888888888888888888e-1,8.88888888888888888889e-1";
        assert_eq!(change(right).unwrap(), None);
        assert_eq!(change(wrong).unwrap(), Some(3));
        assert_eq!(change("0,3,2").unwrap(), Some(3));
        for row in ["0,3", "0,3,4", "0,3,0", "0,3.5,1", "nan,3,1", "0,x,1"] {
            assert!(change(row).is_err(), "{row}");
        }
    }
}
