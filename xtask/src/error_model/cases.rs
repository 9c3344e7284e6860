//! The rules and interpolators that are measured, drawn at random from each regime.

use std::f64::consts::PI;

use fastrand::Rng;
use pswf_quad::internal::Model;
use pswf_quad::{Interpolator, Kind, Quadrature, RulePlan};

use super::measure::{self, RuleError};
use crate::{Result, between};

const STANDARD: (f64, f64) = (-1.0, 1.0);
/// The tolerances that truncation is measured at, and one that leaves only rounding.
const TOLS: (f64, f64) = (1e-13, 0.5);
const NO_TOL: f64 = 1e-30;
/// The dense rules take a good part of a second at this band limit.
const MOST_DENSE_BAND: f64 = 2000.0;
/// Up to this band limit a case is quick to measure, and the model of truncation is least exact.
const MOST_QUICK_BAND: f64 = 300.0;
/// The same where the nodes are in step, whose tone stands out only in a wide band.
const MOST_QUICK_TONE_BAND: f64 = 3e4;
/// How many quick cases come with each from the whole range.
const QUICK_DRAWS: usize = 15;
/// The band limits at which the tone of a rule on [-1, 1] is above the rest of its rounding.
const HUGE_BANDS: (f64, f64) = (2e10, 2e12);

/// Each thing that has an `error_estimate`: the kinds of rule, and with no kind the interpolator.
pub const SUBJECTS: [(&str, Option<Kind>); 5] = [
    ("Christoffel", Some(Kind::Christoffel)),
    ("The paper's", Some(Kind::Prolate)),
    ("Gaussian", Some(Kind::Gaussian)),
    ("Interpolatory", Some(Kind::Interpolatory)),
    ("Interpolator", None),
];

#[derive(Clone, Copy, PartialEq)]
pub enum Regime {
    /// On [-1, 1], for a tolerance.
    Chosen,
    /// On [-1, 1], from a c and an n.
    Given,
    /// On [-1, 1], with so many nodes that only rounding is left.
    Rounding,
    /// On any other interval.
    Moved,
    /// Far from 0, with the central nodes a whole number of doubles apart.
    InStep,
    /// On [-1, 1], too large to hold.
    Huge,
}

pub const REGIMES: [(&str, Regime); 6] = [
    ("For a `tol`", Regime::Chosen),
    ("From c and n", Regime::Given),
    ("Rounding only", Regime::Rounding),
    ("Other intervals", Regime::Moved),
    ("Far from 0, in step", Regime::InStep),
    ("One tone", Regime::Huge),
];

/// One measured error.
#[derive(Debug, Default)]
pub struct Sample {
    pub kind: Option<Kind>,
    pub c: f64,
    pub n: usize,
    pub interval: (f64, f64),
    pub bandlimit: f64,
    pub estimate: f64,
    pub error: f64,
}

impl Sample {
    /// The band limit on [-1, 1].
    pub fn band(&self) -> f64 {
        0.5 * self.bandlimit * (self.interval.1 - self.interval.0)
    }

    /// The error that `model` gives it. That of the interpolatory rule is always measured.
    pub fn modelled(&self, model: &Model) -> Option<f64> {
        (self.kind != Some(Kind::Interpolatory))
            .then(|| model.error(self.kind, self.c, self.n, self.interval, self.bandlimit))
    }
}

/// A rule or an interpolator.
enum Built {
    Rule(Quadrature),
    Grid(Interpolator),
}

impl Built {
    fn given(kind: Option<Kind>, band: f64, n: usize) -> Result<Self> {
        Ok(match kind {
            Some(Kind::Gaussian) => Self::Rule(Quadrature::gaussian(band, n)?),
            Some(kind) => Self::Rule(Quadrature::of_kind(kind, 0.5 * band, n)?),
            None => Self::Grid(Interpolator::new(band, n)?),
        })
    }

    fn chosen(kind: Option<Kind>, (a, b): (f64, f64), band: f64, tol: f64) -> Result<Self> {
        let half = 0.5 * (b - a);
        let (bandlimit, scaled) = (band / half, tol * half);
        Ok(match kind {
            Some(Kind::Interpolatory) => {
                let n = RulePlan::for_interval(a, b, bandlimit, scaled)?.len();
                Self::Rule(Quadrature::interpolatory(0.5 * band, n)?.on_interval(a, b)?)
            }
            Some(kind) => Self::Rule(Quadrature::of_kind_for_interval(
                kind, a, b, bandlimit, scaled,
            )?),
            None => Self::Grid(Interpolator::for_interval(a, b, bandlimit, tol)?),
        })
    }

    fn nodes(&self) -> &[f64] {
        match self {
            Self::Rule(rule) => rule.nodes(),
            Self::Grid(grid) => grid.nodes(),
        }
    }

    /// The spacing of the central nodes, were they on [-1, 1].
    fn standard_spacing(&self, kind: Option<Kind>) -> Result<f64> {
        let n = self.nodes().len();
        let standard = match self {
            Self::Rule(rule) if kind != Some(Kind::Gaussian) => {
                Self::given(kind, 2.0 * rule.c(), n)?
            }
            Self::Rule(rule) => Self::given(kind, rule.c(), n)?,
            Self::Grid(grid) => Self::Grid(grid.clone().on_interval(-1.0, 1.0)?),
        };
        let central = &standard.nodes()[(n / 2).saturating_sub(1)..];
        Ok(central.get(1).map_or(2.0, |next| next - central[0]))
    }

    fn measure(&self, kind: Option<Kind>) -> Result<Sample> {
        Ok(match self {
            Self::Rule(rule) => Sample {
                kind,
                c: rule.c(),
                n: rule.len(),
                interval: rule.interval(),
                bandlimit: rule.bandlimit(),
                estimate: rule.error_estimate(),
                error: RuleError::new(rule).largest(rule.bandlimit()),
            },
            Self::Grid(grid) => Sample {
                kind,
                c: grid.c(),
                n: grid.len(),
                interval: grid.interval(),
                bandlimit: grid.bandlimit(),
                estimate: grid.error_estimate(),
                error: measure::of_interpolator(grid)?,
            },
        })
    }
}

/// The band limit times the spacing of the doubles at which the nodes next to the ends are still
/// safely distinct.
fn most_turn(kind: Option<Kind>, band: f64) -> f64 {
    let wide = if kind.is_none() { 4e-3 } else { 0.3 };
    wide * band / (band + 200.0)
}

impl Regime {
    /// The band limits on [-1, 1] at which `kind` is measured: the largest up to `size`, `count` - 1
    /// more from the whole range, and many from its quick end.
    pub fn bands(self, kind: Option<Kind>, size: f64, count: usize, rng: &mut Rng) -> Vec<f64> {
        let dense = kind.is_some_and(|kind| !kind.has_plan());
        let most = if dense {
            (0.1 * size).min(MOST_DENSE_BAND)
        } else {
            size
        };
        let (whole, quick) = match self {
            Self::Huge if dense || kind.is_none() => return vec![],
            Self::Huge => (HUGE_BANDS, None),
            Self::InStep if dense => ((30.0, most), Some(MOST_QUICK_BAND)),
            Self::InStep => ((300.0, most), Some(MOST_QUICK_TONE_BAND)),
            _ => ((1e-2, most), Some(MOST_QUICK_BAND)),
        };
        let (least, largest) = whole;
        let mut bands = vec![largest];
        bands.extend((1..count).map(|_| between(rng, least, largest)));
        if let Some(quick) = quick {
            bands.extend((0..QUICK_DRAWS * count).map(|_| between(rng, least, quick.min(most))));
        }
        bands
    }

    /// Builds and measures one case.
    pub fn sample(self, kind: Option<Kind>, band: f64, rng: &mut Rng) -> Result<Sample> {
        let tol = between(rng, TOLS.0, TOLS.1);
        let built = match self {
            Self::Chosen => Built::chosen(kind, STANDARD, band, tol)?,
            Self::Given | Self::Rounding => {
                let halves = if kind.is_none() { 2.0 } else { 1.0 };
                let lowest = (halves * band / PI) as usize + 1;
                let finest = Built::chosen(kind, STANDARD, band, NO_TOL)?;
                let enough = finest.nodes().len().max(lowest);
                let n = match self {
                    Self::Given => rng.usize(lowest..=enough),
                    _ => enough + between(rng, 1.0, 300.0) as usize,
                };
                Built::given(kind, band, n)?
            }
            Self::Moved => {
                let half = between(rng, 1e-3, 1e3);
                let farthest = 0.1 * most_turn(kind, band) / (band * f64::EPSILON);
                let offset = between(rng, 1e-2, farthest);
                let centre = half * if rng.bool() { offset } else { -offset };
                let tol = if rng.bool() { tol } else { NO_TOL };
                Built::chosen(kind, (centre - half, centre + half), band, tol)?
            }
            Self::InStep => in_step(kind, band, rng)?,
            Self::Huge => return huge(kind, band, rng),
        };
        built.measure(kind)
    }
}

/// A case on an interval whose length is tuned to make the rounding errors of the nodes add up.
fn in_step(kind: Option<Kind>, band: f64, rng: &mut Rng) -> Result<Built> {
    // Just above a power of 2, doubles are as coarse as they get.
    let (centre, ulp) = (1.01, f64::EPSILON);
    let turn = most_turn(kind, band) * between(rng, 0.01, 1.0);
    // The tolerance is near the tone, so that truncation can add to it.
    let gain = if kind.is_none() { band.sqrt() } else { 1.0 };
    let tol = (gain * turn.powf(4.0 / 3.0) * between(rng, 1e-2, 10.0)).min(TOLS.1);
    let around = |half: f64| (centre - half, centre + half);
    let half = band * ulp / turn;
    let standard = Built::chosen(kind, around(half), band, tol)?.standard_spacing(kind)?;
    let doubles = (standard * half / ulp).round();
    // The tone peaks a few of its own widths off that.
    let detuning = 5.0 * rng.f64() / turn.cbrt();
    let tuned = (doubles / standard + detuning) * ulp;
    Built::chosen(kind, around(tuned), band, tol)
}

fn huge(kind: Option<Kind>, band: f64, rng: &mut Rng) -> Result<Sample> {
    let tol = (band * f64::EPSILON).powf(1.5) * between(rng, 1e-3, 0.1);
    let plan = RulePlan::of_kind_for_interval(kind.unwrap_or_default(), -1.0, 1.0, band, tol)?;
    Ok(Sample {
        kind,
        c: plan.c(),
        n: plan.len(),
        interval: STANDARD,
        bandlimit: band,
        estimate: plan.error_estimate(),
        error: measure::of_outer_tone(&plan)?,
    })
}
