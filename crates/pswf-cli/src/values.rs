//! The values that options take. A parser's error says what the value must be.

use pswf_quad::{Error, Prolate, Spheroidal};

use crate::number::show;
use crate::report::Fact;

/// The largest count or order. Every one up to it is exact in a double, as a table holds it.
const MOST_COUNT: f64 = Prolate::MAX_N as f64;

/// A double. NaN and infinities pass when spelled out, and the library says where they may not.
pub fn real(text: &str) -> Result<f64, String> {
    match text.trim().parse::<f64>() {
        Ok(x) if x.is_infinite() && text.contains(|ch: char| ch.is_ascii_digit()) => {
            Err(format!("it must be at most {:e} in size", f64::MAX))
        }
        Ok(x) => Ok(x),
        Err(_) => Err("it must be a number, such as 40, -0.5 or 1e-12".into()),
    }
}

/// A whole number from `LEAST` up, which may have an exponent, as in `1e6`.
pub fn count<const LEAST: usize>(text: &str) -> Result<usize, String> {
    let most = MOST_COUNT.min(usize::MAX as f64);
    match real(text) {
        Ok(x) if x.fract() == 0.0 && (LEAST as f64..=most).contains(&x) => Ok(x as usize),
        _ => Err(format!(
            "it must be a whole number from {LEAST} to {}",
            show(most)
        )),
    }
}

/// The same for an option that the library holds to at most `MOST`.
pub fn count_to<const LEAST: usize, const MOST: usize>(text: &str) -> Result<usize, String> {
    let most = show(MOST as f64);
    count::<LEAST>(text).map_err(|_| format!("it must be a whole number from {LEAST} to {most}"))
}

/// Whole numbers from `first` to `last`, inclusive.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Span {
    pub first: usize,
    pub last: usize,
}

impl Span {
    /// `N` or `FIRST-LAST`.
    pub fn parse<const LEAST: usize>(text: &str) -> Result<Self, String> {
        let (first, last) = text.split_once('-').unwrap_or((text, text));
        let end = |text| count::<LEAST>(text).map_err(|must| must + ", or two as FIRST-LAST");
        let (first, last) = (end(first)?, end(last)?);
        if first > last {
            return Err(format!("FIRST must not be above LAST: try {last}-{first}"));
        }
        Ok(Self { first, last })
    }

    pub fn len(self) -> usize {
        self.last - self.first + 1
    }
}

/// The options that lead from psi_n to the other spheroidal functions.
#[derive(Clone, Copy, clap::Args)]
#[group(id = "family", conflicts_with_all = ["leakage", "end_value"])]
pub struct Family {
    /// The order m of a spheroidal function, from 0 to n. Except for the prolate m = 0, c and n
    /// are at most 1e6
    #[arg(long, value_parser = count_to::<0, { Spheroidal::MAX_N }>, allow_hyphen_values = true)]
    m: Option<usize>,

    /// The oblate shape, in place of the prolate
    #[arg(long)]
    oblate: bool,
}

impl Family {
    pub fn m(self) -> usize {
        self.m.unwrap_or(0)
    }

    /// Whether it is the prolate shape with m = 0.
    pub fn is_psi(self) -> bool {
        self.m() == 0 && !self.oblate
    }

    pub fn shape(self) -> &'static str {
        if self.oblate { "oblate" } else { "prolate" }
    }

    pub fn function(self, c: f64, n: usize) -> Result<Spheroidal, Error> {
        match self.oblate {
            true => Spheroidal::oblate(c, self.m(), n),
            false => Spheroidal::prolate(c, self.m(), n),
        }
    }

    /// The start of a summary.
    pub fn facts(self, c: f64) -> Vec<(&'static str, Fact)> {
        vec![
            ("shape", Fact::Name(self.shape())),
            ("c", Fact::Exact(c)),
            ("m", Fact::Count(self.m())),
        ]
    }
}

/// A column of a file.
#[derive(Clone)]
pub enum Column {
    Name(String),
    /// From 0.
    Index(usize),
}

impl Column {
    /// `NAME`, or `NUMBER` from 1.
    pub fn parse(text: &str) -> Result<Self, &'static str> {
        match text.trim().parse::<usize>() {
            Ok(number @ 1..) => Ok(Self::Index(number - 1)),
            Err(_) if !text.trim().is_empty() => Ok(Self::Name(text.trim().into())),
            _ => Err("it must be a name, or a number from 1"),
        }
    }
}

/// `A,B`.
pub fn interval(text: &str) -> Result<(f64, f64), String> {
    match text.split_once(',').map(|(a, b)| (real(a), real(b))) {
        Some((Ok(a), Ok(b))) if a < b && (b - a).is_finite() => Ok((a, b)),
        _ => Err("it must be two numbers A,B with A < B and a finite distance".into()),
    }
}

/// Equally spaced points from `a` to `b`, both included.
#[derive(Clone, Copy, Debug)]
pub struct Grid {
    a: f64,
    b: f64,
    pub count: usize,
}

impl Grid {
    /// `A,B,COUNT`.
    pub fn parse(text: &str) -> Result<Self, String> {
        let [a, b, points] = text.split(',').collect::<Vec<_>>()[..] else {
            return Err("it must be A,B,COUNT, such as -1,1,201".into());
        };
        let count = count::<1>(points).map_err(|must| format!("COUNT is {points}, and {must}"))?;
        match (real(a), real(b)) {
            (Ok(a), Ok(b)) if a.is_finite() && b.is_finite() => Ok(Self { a, b, count }),
            _ => Err("A and B must be finite numbers".into()),
        }
    }

    /// Point `i`, from 0. With a single division, a symmetric grid is exactly symmetric, and one
    /// between whole numbers has 0.3 where steps of 0.1 would give 0.30000000000000004.
    pub fn point(self, i: usize) -> f64 {
        /// A power of two above any count, so that scaling by it is exact and prevents overflow.
        const HEADROOM: f64 = (1_u64 << 50) as f64;
        let (Self { a, b, count }, k) = (self, i as f64);
        if i == 0 || i + 1 == count {
            return if i == 0 { a } else { b };
        }
        let steps = (count - 1) as f64;
        let mix = |a: f64, b: f64| (a * (steps - k) + b * k) / steps;
        let x = match mix(a, b) {
            x if x.is_finite() => x,
            _ => mix(a / HEADROOM, b / HEADROOM) * HEADROOM,
        };
        x.clamp(a.min(b), a.max(b))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn points(text: &str) -> Vec<f64> {
        let grid = Grid::parse(text).unwrap();
        (0..grid.count).map(|i| grid.point(i)).collect()
    }

    #[test]
    fn grids_have_round_points_and_exact_ends() {
        assert_eq!(points("0,1,11")[3], 0.3);
        assert_eq!(points("0.1,0.7,1"), [0.1]);
        assert_eq!(points("1,-1,3"), [1.0, 0.0, -1.0]);
        assert_eq!(points("0.1,0.1,4"), [0.1; 4]);
        assert_eq!(points("-1e308,1e308,5")[1..3], [-5e307, 0.0]);
        let symmetric = points("-0.7,0.7,100");
        assert!((0..100).all(|i| symmetric[i] == -symmetric[99 - i]));
    }

    #[test]
    fn counts_are_whole_and_in_range() {
        assert_eq!(count::<0>("2.5e3"), Ok(2500));
        for text in ["0", "1.5", "-1", "1e14", "nan", "inf", ""] {
            assert!(count::<1>(text).is_err(), "{text}");
        }
        assert_eq!(Span::parse::<0>("7").map(Span::len), Ok(1));
        assert_eq!(Span::parse::<0>("0-1e3").map(Span::len), Ok(1001));
    }
}
