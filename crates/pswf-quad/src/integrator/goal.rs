//! The error that is allowed, and the errors that there are.

use pswf_special::Cause;
use pswf_special::internal::Dd;

use super::panel::Panel;

/// With no tolerance given, this share of the integral of |f| is allowed.
const DEFAULT_SHARE: f64 = 1e-12;
/// Then rounding may add up to this share without a word. More means that doubles are too coarse.
const MOST_ROUNDING: f64 = 1e-5;
/// A value below this share of the integral of |f| is 0, and has no relative error.
const ZERO: f64 = 1e-13;

/// The error that a caller allows.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Goal {
    pub tol: Option<f64>,
    pub rtol: Option<f64>,
}

/// The sums over all panels, for one channel.
#[derive(Clone, Copy, Default)]
pub(super) struct Total {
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
    /// What the estimate may be.
    pub allowed: f64,
}

impl Total {
    pub fn of(panels: &[Panel], channel: usize) -> Self {
        let (mut total, mut lost) = (Self::default(), 0.0);
        for panel in panels {
            let part = &panel.parts[channel];
            let sum = Dd::sum(total.value, part.value);
            (total.value, lost) = (sum.hi, lost + sum.lo);
            total.size += part.size;
            total.rounding += part.rounding;
            *(if panel.stuck.is_some() {
                &mut total.stuck
            } else {
                &mut total.open
            }) += part.error;
        }
        total.value += lost;
        // In this unit the squares neither overflow nor underflow.
        let unit = total.size.max(f64::MIN_POSITIVE);
        for panel in panels {
            let square = (panel.parts[channel].random / unit).powi(2);
            *(if panel.span.noise.is_some() {
                &mut total.noise
            } else {
                &mut total.random
            }) += square;
        }
        (total.noise, total.random) = (unit * total.noise.sqrt(), unit * total.random.sqrt());
        total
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
        self.stuck + self.rounding + self.scatter()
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

    /// The cause of the largest share of the error, and the panels' shares of that.
    pub fn blame<'a>(
        &self,
        panels: &'a [Panel],
        channel: usize,
    ) -> (Cause, impl Fn(&Panel) -> f64 + use<>) {
        let stuck = panels.iter().filter(|panel| panel.stuck.is_some());
        let worst = stuck.max_by(|a, b| a.parts[channel].error.total_cmp(&b.parts[channel].error));
        let cause = match worst.and_then(|panel| panel.stuck) {
            Some(cause) if self.stuck >= self.scatter() + self.rounding => cause,
            _ if self.noise > self.random + self.rounding => Cause::Noise,
            _ => Cause::Rounding,
        };
        let share = move |panel: &Panel| match (cause, &panel.parts[channel]) {
            (Cause::Noise | Cause::Rounding, part) => part.random + part.rounding,
            (_, part) if panel.stuck == Some(cause) => part.error,
            _ => 0.0,
        };
        (cause, share)
    }
}

impl Goal {
    /// Sets what is allowed in the one or two channels of a number.
    pub fn allow(self, number: &mut [Total]) {
        let modulus = |part: fn(&Total) -> f64| {
            number
                .iter()
                .map(part)
                .reduce(f64::hypot)
                .unwrap_or(0.0)
                .abs()
        };
        let (value, size) = (modulus(|total| total.value), modulus(|total| total.size));
        let rounding = modulus(|total| total.rounding + total.random);
        let default = (DEFAULT_SHARE * size).max((3.0 * rounding).min(MOST_ROUNDING * size));
        let allowed = match (self.tol, self.rtol) {
            (None, None) => default,
            (tol, Some(rtol))
                if tol.unwrap_or(0.0) == 0.0 && value <= (ZERO * size).max(rounding) =>
            {
                default.max(rtol * value)
            }
            (tol, rtol) => tol.unwrap_or(0.0).max(rtol.unwrap_or(0.0) * value),
        };
        let each = allowed / (number.len() as f64).sqrt();
        number.iter_mut().for_each(|total| total.allowed = each);
    }
}
