//! The last stretch before a singular point, as a power law that is checked down to the last double.
//!
//! Three samples at the distances d, d / 8 and d / 64 fix f = A s^-q + B in the distance s. With D
//! the change from the first to the second, and r = 8^q the ratio of the next change to D,
//!
//!   f(s) = f(d) + D ((d / s)^q - 1) / (r - 1),    its mean over [0, d] = f(d) + D q / ((r - 1) (1 - q)).
//!
//! At q = 0 this is a logarithm, and at q = -1 a straight line. Unlike an extrapolation, the law is
//! not taken on trust: 1 / sqrt(s + 1e-10) follows it closely, and then leaves it. So f is held
//! against it on a ladder of ever smaller distances.

use std::f64::consts::LN_2;

use super::samples::{Samples, ulp};
use super::span::Span;

/// ln 8, for the ratio of the first distances.
const LN_RATIO: f64 = 3.0 * LN_2;
/// A law with q this close to 1 cannot be told from 1 / s.
const LEAST_MARGIN: f64 = 1e-6;
/// If no tail is shorter, such a law is believed where f still grows by this power on the last rungs.
const STEEP_Q: f64 = 0.8;
/// Up to this power, a tail of a few hundred doubles is better than a longer one.
const MILD_Q: f64 = 0.3;
/// A singular point that is off by a double changes q by up to this over the doubles in the tail.
const BENDING: f64 = 256.0;
/// A steeper law than this could pass for a step between the first two rungs.
const LEAST_Q: f64 = -1.0;
/// f is bounded if it grows by less than this power there, which a logarithm exceeds.
const BOUNDED_Q: f64 = 1e-3;
/// Between two rungs f may leave the law by this many times what the lower one shows.
const SAFETY: f64 = 2.0;
/// A q that drifts steadily adds 1 / (this (1 - q) depth)^2 times the last miss. It covers 1 / (s ln^2 s).
const DRIFT: f64 = 0.3;
/// A singularity that first shows on one rung may hold this many times its height times its distance.
const HIDDEN: f64 = 10.0;
/// When a singular point is taken as rounded, as that of tan x is at pi / 2, or that of
/// 1 / sqrt(cos x - cos b) at b. The law then gives what was meant, and a shorter tail would not.
struct Blurred {
    /// It seems off by at least this many doubles, which is more than a law's own error does.
    least: f64,
    /// And by at most this many: a few roundings inside f, where it cancels.
    most: f64,
    /// The tail holds this many doubles, so that the law's own rungs are clear of it.
    doubles: f64,
    /// It explains this many times what is left over.
    lead: f64,
}

const BLURRED: Blurred = Blurred {
    least: 0.01,
    most: 256.0,
    doubles: 2.5e5,
    lead: 300.0,
};

/// What the samples of one channel say. All are means over the span.
pub(super) struct Fit {
    pub mean: f64,
    pub size: f64,
    pub error: f64,
    /// The error from not knowing the singular point to a few doubles.
    pub rounding: f64,
    /// The mean distance under the power, as a share of the length.
    pub centroid: f64,
    pub trend: Trend,
    /// Whether f ends up far below a law that grows, or infinite before the last few doubles. It does
    /// either where it cancels.
    pub collapses: bool,
}

/// How f behaves on the lowest rungs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Trend {
    Bounded,
    /// It grows like a logarithm, or little faster.
    Mild,
    Integrable,
    /// No law with an integral fits, and it grows nearly like 1 / s.
    Steep,
    /// The same, and it grows at least like 1 / s.
    Divergent,
}

pub(super) fn fit(span: &Span, side: usize, samples: Samples, channel: usize) -> Fit {
    // Each rung as ln(d / s) and f. Where f overflows, the ladder ends.
    let depth = |x: &f64| span.length().ln() - (x - span.bounds[side]).abs().ln();
    let rungs = samples
        .points
        .iter()
        .map(depth)
        .zip(samples.channel(channel).iter().copied());
    let rungs: Vec<(f64, f64)> = rungs.take_while(|(_, f)| f.is_finite()).collect();
    let level = rungs.first().map_or(0.0, |rung| rung.1);
    // The singular point may lie between two doubles, which bends the law.
    let margin =
        (BENDING * ulp(span.bounds[side]) / span.length()).clamp(LEAST_MARGIN, 1.0 - STEEP_Q);
    let (law, lowest_q) = (
        Law::through(&rungs).filter(|law| law.q < 1.0 - margin),
        lowest_q(&rungs),
    );
    let trend = match lowest_q {
        _ if law.is_none() && lowest_q > 1.0 - LEAST_MARGIN => Trend::Divergent,
        _ if law.is_none() && lowest_q > STEEP_Q => Trend::Steep,
        _ if lowest_q > MILD_Q => Trend::Integrable,
        _ if lowest_q > BOUNDED_Q => Trend::Mild,
        _ => Trend::Bounded,
    };
    let Some(law) = law else {
        return Fit {
            mean: level,
            size: level.abs(),
            error: f64::INFINITY,
            rounding: 0.0,
            centroid: 0.5,
            trend,
            collapses: false,
        };
    };
    let in_doubles = ulp(span.bounds[side]) / span.length();
    let shift = law.blur(&rungs, samples.points.len());
    let blur = shift.min(BLURRED.most * in_doubles);
    let breaks_off = rungs.len() < samples.points.len() && shift > blur;
    let (mut error, mut rounding) = (0.0, 0.0);
    for (index, pair) in rungs.windows(2).enumerate() {
        let [(above, _), (depth, f)] = [pair[0], pair[1]];
        let (miss, share) = law.miss(depth, f);
        let below_the_law = match trend {
            Trend::Bounded => miss * (-above).exp(),
            _ => (2.0 * share * law.size_below(above)).min(miss * (-above).exp()),
        };
        let mut between = below_the_law.max(HIDDEN * share * miss * (-depth).exp());
        if index + 2 == rungs.len() {
            // If q drifts, it goes on drifting below the last rung.
            let beyond = (DRIFT * (1.0 - law.q) * depth).powi(-2);
            between += 2.0 * share * law.size_below(depth) * (1.0 + beyond);
        }
        // The law is no better than the lowest of its own three rungs.
        let is_blurred =
            law.q > 0.0 && share <= 2.0 * SAFETY * law.q * blur * depth.max(2.0 * LN_RATIO).exp();
        *(if is_blurred {
            &mut rounding
        } else {
            &mut error
        }) += SAFETY * between;
    }
    let is_rounded = in_doubles < 1.0 / BLURRED.doubles
        && blur > BLURRED.least * in_doubles
        && BLURRED.lead * error < rounding;
    if !is_rounded {
        (error, rounding) = (error + rounding, 0.0);
    }
    Fit {
        mean: law.mean(),
        size: law.size_below(0.0),
        centroid: (1.0 - law.q.max(0.0)) / (2.0 - law.q.max(0.0)),
        error: if error.is_nan() { f64::INFINITY } else { error },
        rounding,
        trend,
        collapses: law.q > 0.0 && (trend == Trend::Bounded || breaks_off),
    }
}

/// f = level + slope (exp(q u) - 1) / q, at the depth u = ln(d / s).
struct Law {
    level: f64,
    slope: f64,
    q: f64,
}

impl Law {
    /// The law through the rungs at d, d / 8 and d / 64. Where f is not
    /// monotonic on them, it is a constant.
    fn through(rungs: &[(f64, f64)]) -> Option<Self> {
        let [(_, level), _, (_, second), (_, third), _, ..] = *rungs else {
            return None;
        };
        let ratio = (third - second) / (second - level);
        if !(ratio > 0.0 && ratio.is_finite()) {
            let (slope, q) = (0.0, 0.0);
            return Some(Self { level, slope, q });
        }
        let q = (ratio.ln() / LN_RATIO).max(LEAST_Q);
        let slope = (second - level) / growth(q, LN_RATIO);
        Some(Self { level, slope, q })
    }

    fn at(&self, depth: f64) -> f64 {
        self.level + self.slope * growth(self.q, depth)
    }

    fn mean(&self) -> f64 {
        self.level + self.slope / (1.0 - self.q)
    }

    /// By how much `f` misses it at this `depth`, and that as a share of their sizes.
    fn miss(&self, depth: f64, f: f64) -> (f64, f64) {
        let miss = (f - self.at(depth)).abs();
        (
            miss,
            miss / (f.abs() + self.at(depth).abs()).max(f64::MIN_POSITIVE),
        )
    }

    /// How far the singular point would have to move, over d, to explain the last of the `rungs`. If
    /// f was not finite on all that were `planned`, it is at least as far as the first such rung.
    fn blur(&self, rungs: &[(f64, f64)], planned: usize) -> f64 {
        let shift = |&(depth, f): &(f64, f64)| self.miss(depth, f).1 / self.q * (-depth).exp();
        let lowest = rungs.iter().rev().take(3);
        match rungs.len() < planned {
            true => (-rungs[rungs.len() - 1].0).exp(),
            false => lowest.map(shift).fold(0.0, f64::max),
        }
    }

    /// At least the integral of |f| below this `depth`, over d.
    fn size_below(&self, depth: f64) -> f64 {
        let rest = self.slope.abs() * ((self.q - 1.0) * depth).exp() / (1.0 - self.q);
        self.at(depth).abs() * (-depth).exp() + rest
    }
}

/// (exp(q u) - 1) / q.
fn growth(q: f64, u: f64) -> f64 {
    if q == 0.0 { u } else { (q * u).exp_m1() / q }
}

/// The power by which |f| grows over the last two rungs. It is infinite if f overflows at once.
fn lowest_q(rungs: &[(f64, f64)]) -> f64 {
    let [.., (above, outer), (depth, inner)] = *rungs else {
        return f64::INFINITY;
    };
    if outer == 0.0 {
        0.0
    } else {
        (inner.abs().ln() - outer.abs().ln()) / (depth - above)
    }
}
