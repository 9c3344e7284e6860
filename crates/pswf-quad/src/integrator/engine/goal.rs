//! The error that is allowed, and the errors that there are.

use std::f64::consts::FRAC_1_SQRT_2;

use pswf_special::Cause;
use pswf_special::internal::Dd;

use super::panel::Panel;
use super::resolution::Part;
use super::samples::{Form, index_of_largest};
use super::span::Shape;

/// With no tolerance given, rounding may add up to this share of the integral of |f| without a word. More means that doubles are too coarse.
const MOST_ROUNDING: f64 = 1e-5;
/// Noise may take it to this many times its default, since so little is the rounding of terms that cancel.
const MOST_NOISE: f64 = 8.0;
/// A value below this share of the integral of |f| is 0, and has no relative error.
const ZERO: f64 = 1e-13;

/// Where a panel diverges, each channel with an error above this share of its size does.
const UNBOUNDED: f64 = 0.01;
/// The place of a shortfall covers the panels with at least this share of the worst one's error.
const LEAST_BLAME: f64 = 0.1;

/// The error that a caller allows.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Goal {
    pub tol: Option<f64>,
    pub rtol: Option<f64>,
    /// If it is set, this share of the integral of |f| is allowed too, or what doubles can give.
    pub share: Option<f64>,
}

/// Why a channel has missed its goal, and where.
#[derive(Clone, Copy, Debug)]
pub struct Blame {
    /// It has none if the errors that came with the values are at fault.
    pub cause: Option<Cause>,
    pub place: (f64, f64),
    /// Whether the place is a pole that was named.
    pub is_pole: bool,
}

/// The sums over all panels, for one channel.
#[derive(Clone, Copy, Default)]
pub struct Total {
    pub value: f64,
    pub size: f64,
    /// The error of the panels that can be refined.
    pub open: f64,
    /// That of the others.
    pub stuck: f64,
    /// The random error of the panels with noise.
    pub noise: f64,
    /// That of the others.
    pub random: f64,
    pub rounding: f64,
    /// The errors that came with the values.
    pub given: f64,
    /// The largest mean of |f| on a panel.
    pub peak: f64,
    /// What the estimate may be.
    pub allowed: f64,
}

impl Total {
    pub fn of(panels: &[Panel], channel: usize) -> Self {
        let (mut total, mut sum) = (Self::default(), Dd::default());
        for panel in panels {
            let part = &panel.parts[channel];
            let diverges =
                panel.stuck == Some(Cause::Divergence) && part.error > UNBOUNDED * part.size;
            sum = sum.gathered(part.value);
            total.size += part.size;
            total.rounding += part.rounding;
            total.given += part.given;
            total.peak = total.peak.max(part.size / panel.span.length());
            *(if panel.stuck.is_some() {
                &mut total.stuck
            } else {
                &mut total.open
            }) += if diverges { f64::INFINITY } else { part.error };
        }
        total.value = sum.hi + sum.lo;
        // In this unit the squares neither overflow nor underflow.
        let unit = total.size.max(f64::MIN_POSITIVE);
        for panel in panels {
            let square = (panel.parts[channel].random / unit).powi(2);
            let height = panel.parts[channel].size / panel.span.length();
            *(if panel.span.noise.is_loud(channel, height) {
                &mut total.noise
            } else {
                &mut total.random
            }) += square;
        }
        (total.noise, total.random) = (unit * total.noise.sqrt(), unit * total.random.sqrt());
        total
    }

    /// That of a single panel with no measured noise, which can be refined.
    pub fn of_one(part: Part) -> Self {
        let Part {
            value,
            size,
            error,
            random,
            rounding,
            given,
        } = part;
        Self {
            value,
            size,
            open: error,
            random,
            rounding,
            given,
            ..Self::default()
        }
    }

    /// The modulus of one `part` of the totals of an `entry`.
    pub fn modulus(totals: &[Self], form: Form, entry: usize, part: fn(&Self) -> f64) -> f64 {
        let parts = form
            .channels_of(entry)
            .map(|channel| part(&totals[channel]));
        parts.reduce(f64::hypot).unwrap_or(0.0).abs()
    }

    /// The random error of all the panels.
    pub fn scatter(&self) -> f64 {
        if self.noise == 0.0 {
            self.random
        } else {
            self.noise.hypot(self.random)
        }
    }

    /// The error that cutting the open panels will not remove.
    pub fn fixed(&self) -> f64 {
        self.stuck + self.rounding + self.given + self.scatter()
    }

    pub fn estimate(&self) -> f64 {
        self.open + self.fixed()
    }

    pub fn is_met(&self) -> bool {
        self.estimate() <= self.allowed
    }

    /// What the error of the open panels should come down to. Where the goal is out of reach, the
    /// best value is still wanted: that error should then be small beside the rest.
    pub fn target(&self) -> f64 {
        let out_of_reach = self.fixed().min(MOST_ROUNDING * self.size);
        (self.allowed - self.fixed()).max(self.allowed.max(out_of_reach) / 16.0)
    }

    /// The cause of the largest share of the error of this `channel`, and where that lies.
    pub fn blame(&self, panels: &[Panel], channel: usize) -> Blame {
        let stuck = panels.iter().filter(|panel| panel.stuck.is_some());
        let worst = stuck.max_by(|a, b| a.parts[channel].error.total_cmp(&b.parts[channel].error));
        let own = self.scatter() + self.rounding;
        let cause = match worst.and_then(|panel| panel.stuck) {
            // Values that are far off make any panel fail.
            _ if self.given > 0.0 && self.given >= LEAST_BLAME * (own + self.stuck) => None,
            Some(cause) if self.stuck >= own => Some(cause),
            _ if self.open > self.fixed() => Some(Cause::Evaluations),
            _ if self.noise > self.random + self.rounding => Some(Cause::Noise),
            _ => Some(Cause::Rounding),
        };
        let share = |panel: &Panel| match (cause, &panel.parts[channel]) {
            (None, part) => part.given,
            (_, part) if panel.stuck == cause && self.stuck >= own => part.error,
            (Some(Cause::Noise | Cause::Rounding), part) => part.random + part.rounding,
            _ => 0.0,
        };
        let worst = &panels[index_of_largest(panels.iter().map(share))];
        let bounds = worst.span.bounds;
        let place = match (cause, worst.span.shape) {
            (Some(Cause::Divergence | Cause::Singularity), shape) => match shape {
                Shape::Tail { side, .. } => (bounds[side], bounds[side]),
                Shape::Across { pole, .. } => (pole, pole),
                _ => bounds.into(),
            },
            _ => {
                let blamed = panels
                    .iter()
                    .filter(|panel| share(panel) >= LEAST_BLAME * share(worst));
                let hull = |(a, b): (f64, f64), panel: &Panel| {
                    (a.min(panel.span.bounds[0]), b.max(panel.span.bounds[1]))
                };
                blamed.fold(bounds.into(), hull)
            }
        };
        Blame {
            cause,
            place,
            is_pole: matches!(worst.span.shape, Shape::Across { .. }),
        }
    }
}

impl Goal {
    /// With neither tolerance, the share of the integral of |f| that is allowed.
    pub const DEFAULT_SHARE: f64 = 1e-12;

    /// The error that is allowed in a number of this `value`, with this integral of |f|, `rounding`
    /// and `noise`.
    fn allowed(self, value: f64, size: f64, rounding: f64, noise: f64) -> f64 {
        let by_share = |share: f64| {
            let of_noise = (share * size + noise).min(MOST_NOISE * share * size);
            of_noise.max((3.0 * rounding).min(MOST_ROUNDING * size))
        };
        let (tol, rtol) = (self.tol.unwrap_or(0.0), self.rtol.unwrap_or(0.0));
        let is_zero = value <= (ZERO * size).max(rounding);
        let share = match self.share {
            None if tol == 0.0 && (rtol == 0.0 || is_zero) => Some(Self::DEFAULT_SHARE),
            share => share,
        };
        tol.max(rtol * value).max(share.map_or(0.0, by_share))
    }

    /// Sets what is allowed in the one or two channels of each number of a `form`.
    pub fn allow(self, totals: &mut [Total], form: Form) {
        for entry in 0..form.entries() {
            let modulus = |part: fn(&Total) -> f64| Total::modulus(totals, form, entry, part);
            let rounding = modulus(|total| total.rounding + total.random);
            let allowed = self.allowed(
                modulus(|total| total.value),
                modulus(|total| total.size),
                rounding,
                modulus(|total| total.noise),
            );
            let each = allowed * if form.is_complex { FRAC_1_SQRT_2 } else { 1.0 };
            form.channels_of(entry)
                .for_each(|channel| totals[channel].allowed = each);
        }
    }
}
