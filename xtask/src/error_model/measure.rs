//! The true error of a rule or an interpolator: the largest on exp(i w x) over its band.
//!
//! A scan of the whole band finds the worst frequency, and a plain sum gives the error there. Every
//! result is NaN if a node or a weight is.

use std::f64::consts::{FRAC_PI_8, TAU};

use pswf_quad::{Complex64, Interpolator, Quadrature, RulePlan};
use pswf_special::internal::Dd;

use super::spectrum::{Terms, cis};
use crate::Result;

/// On [-1, 1] the error mostly oscillates no faster than exp(i w), and steps of this size miss under
/// 2% of a peak.
const STEP: f64 = FRAC_PI_8;
/// It oscillates faster in this last stretch of the band, and all over a narrower band.
const EDGE: f64 = 8.0;
/// So that stretch is scanned again in this many steps.
const EDGE_STEPS: usize = 400;

/// The window over a tone has this many times the width in which the tone stays in step. It lowers
/// the tone by 0.4%.
const WINDOW_WIDTH: f64 = 2.0;
/// The window ends this many widths from its middle, where it is 1e-8.
const WINDOW_REACH: f64 = 6.0;
/// About how many of the nodes under the window are summed.
const WINDOW_NODES: f64 = 2e5;

/// The error of `rule` as a function of the frequency.
pub struct RuleError {
    terms: Terms,
    half_length: Dd,
}

impl RuleError {
    pub fn new(rule: &Quadrature) -> Self {
        let (a, b) = rule.interval();
        let half_length = Dd::sum(b, -a) * 0.5;
        let terms = rule
            .iter()
            .map(|(x, weight)| (Dd::sum(x, -a) - half_length, weight));
        Self {
            terms: Terms(terms.collect()),
            half_length,
        }
    }

    fn integral(&self, w: Dd) -> Complex64 {
        let angle = w * self.half_length;
        let sinc = if angle.hi == 0.0 {
            1.0
        } else {
            cis(angle).im / angle.hi
        };
        (2.0 * self.half_length.hi * sinc).into()
    }

    /// The error on exp(i w x).
    pub fn at(&self, w: f64) -> f64 {
        (self.terms.at(w.into()) - self.integral(w.into())).norm()
    }

    /// The largest error up to `bandlimit`.
    pub fn largest(&self, bandlimit: f64) -> f64 {
        let half_length = self.half_length.hi;
        self.at(worst_frequency(&self.terms, bandlimit, half_length, |w| {
            self.integral(w)
        }))
    }
}

/// The largest error of `grid`, which is at an end. The samples at the worst frequency are formed both
/// exactly and with w x rounded, as a user's are.
pub fn of_interpolator(grid: &Interpolator) -> Result<f64> {
    let ((a, b), mut errors) = (grid.interval(), vec![]);
    let half_length = 0.5 * (b - a);
    for x in [a, b] {
        let cardinal = grid.interpolation_matrix(&[x])?;
        let offsets = grid.nodes().iter().map(|&node| Dd::sum(node, -x));
        let terms = Terms(offsets.zip(cardinal.iter().copied()).collect());
        let w = worst_frequency(&terms, grid.bandlimit(), half_length, |_| Complex64::ONE);
        let waves: [&dyn Fn(f64) -> Complex64; 2] =
            [&|x| cis(Dd::product(w, x)), &|x| Complex64::cis(w * x)];
        for wave in waves {
            let samples: Vec<_> = grid.nodes().iter().map(|&node| wave(node)).collect();
            errors.push((grid.fit(&samples)?.eval(x) - wave(x)).norm());
        }
    }
    Ok(errors.into_iter().max_by(by_size).unwrap_or(f64::NAN))
}

/// Orders by size, with NaN above all.
pub fn by_size(x: &f64, y: &f64) -> std::cmp::Ordering {
    x.abs().total_cmp(&y.abs())
}

/// Where the sum of `terms` is furthest from `exact`.
fn worst_frequency(
    terms: &Terms,
    bandlimit: f64,
    half_length: f64,
    exact: impl Fn(Dd) -> Complex64,
) -> f64 {
    let (step, edge) = (STEP / half_length, (EDGE / half_length).min(bandlimit));
    let whole = terms.scan(0.0, step, (bandlimit / step) as usize + 1);
    let last = terms.scan(bandlimit - edge, edge / EDGE_STEPS as f64, EDGE_STEPS + 1);
    let errors = whole
        .into_iter()
        .chain(last)
        .map(|(w, sum)| (w.hi, (sum - exact(w)).norm_sqr()));
    let worst = errors.max_by(|x, y| by_size(&x.1, &y.1));
    worst.map_or(f64::NAN, |(w, _)| w.min(bandlimit))
}

/// The error of a rule on [-1, 1], too large to sum, at the tone of the nodes just above 1/2.
///
/// The rounding errors of nodes `spacing` apart repeat with the fractional part of `spacing` over the
/// spacing of the doubles. Only the nodes near one point stay in step with that tone, so a smooth
/// window over those gives the whole error, and an even sample of them does too.
pub fn of_outer_tone(plan: &RulePlan) -> Result<f64> {
    const ULP: f64 = 0.5 * f64::EPSILON;
    let node = |index: usize| -> Result<(f64, f64)> {
        let (mut x, mut weight) = ([0.0], [0.0]);
        plan.fill(index, &mut x, &mut weight)?;
        Ok((x[0], weight[0]))
    };
    // The paper's weights alternate about the spacing.
    let spacing = |index: usize| -> Result<f64> {
        Ok(0.25 * (node(index - 1)?.1 + 2.0 * node(index)?.1 + node(index + 1)?.1))
    };
    let (above_half, apart) = (plan.len() / 4 * 3, plan.len() / 1000);
    let drift = (spacing(above_half)? - spacing(above_half + apart)?) / ULP / apart as f64;
    let width = WINDOW_WIDTH / (0.5 * TAU * drift).sqrt();
    let reach = (WINDOW_REACH * width) as usize;
    let middle = above_half + reach;
    let pitch = (spacing(middle)? / ULP).fract();
    let pitch = pitch.max(1.0 - pitch);
    let w = TAU * pitch / spacing(middle)?;

    // A stride that is a whole number of wavelengths would alias the wave itself.
    let least_stride = (2.0 * reach as f64 / WINDOW_NODES) as usize + 1;
    let stride = (least_stride..2 * least_stride + 9)
        .find(|&stride| (0.01..0.99).contains(&(stride as f64 * pitch).fract()))
        .ok_or("the tone is too near the edge of the band")?;
    let mut terms = vec![];
    for index in (above_half..middle + reach).step_by(stride) {
        let (x, weight) = node(index)?;
        let window = (-0.5 * ((index as f64 - middle as f64) / width).powi(2)).exp();
        terms.push((Dd::from(x), stride as f64 * weight * window));
    }
    // The nodes below 0 give as much again.
    Ok(2.0 * Terms(terms).at(w.into()).norm())
}

#[cfg(test)]
mod tests {
    use pswf_quad::internal::largest_error;

    use super::*;

    #[test]
    fn it_agrees_with_the_librarys_sweep() {
        for (c, n) in [(2.0, 3), (300.0, 201), (300.0, 210)] {
            let rule = Quadrature::new(c, n).unwrap();
            let swept = largest_error(rule.nodes(), rule.weights(), 2.0 * c, f64::INFINITY);
            let ratio = RuleError::new(&rule).largest(2.0 * c) / swept.unwrap();
            assert!((0.98..1.01).contains(&ratio), "{c} {n} {ratio}");
        }
    }

    #[test]
    fn a_weight_that_is_nan_gives_nan() {
        for n in [3, 100] {
            let mut error = RuleError::new(&Quadrature::new(1.0, n).unwrap());
            error.terms.0[1].1 = f64::NAN;
            assert!(error.largest(2.0).is_nan());
        }
    }
}
