//! The last stretch before a singular point, as a power law that is checked down to the last double.
//!
//! Three samples at the distances d, d / 8 and d / 64 fix f = A s^-q + B in the distance s. With D
//! the change from the first to the second, and r = 8^q the ratio of the next change to D,
//!
//!   f(s) = f(d) + D ((d / s)^q - 1) / (r - 1),    its mean over [0, d] = f(d) + D q / ((r - 1) (1 - q)).
//!
//! At q = 0 this is a logarithm, and at q = -1 a straight line. Unlike an extrapolation, the law is
//! not taken on trust: 1 / sqrt(s + 1e-10) follows it closely, and then leaves it. So f is held
//! against it on a ladder of ever smaller distances, and at its other witnesses.

use std::f64::consts::LN_2;

use super::ladder;
use super::noise::SPREAD;
use super::resolution::Part;
use super::samples::{Samples, ulp};
use super::span::Span;
use crate::shared::sum::largest;

/// ln 8, for the ratio of the first distances.
const LN_RATIO: f64 = 3.0 * LN_2;
/// A law with q this close to 1 cannot be told from 1 / s.
const LEAST_MARGIN: f64 = 1e-6;
/// However coarse the doubles, a law is believed up to this power.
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
/// A rung is clean if its noise is below this share of f. The noise of the law's own three rungs
/// changes its integral by up to the second number times their distance, over 1 - q.
const NOISE: (f64, f64) = (1e-3, 8.0);
/// A miss of this share of f is no error of the law's last digits.
const GROSS: f64 = 0.2;
/// With no law, the rungs bound the integral if the last two hold less than this share of the most that one does.
const SPENT: f64 = 0.25;
/// f diverges if s f(s) holds up from half the depth, or this many times further out, to a rung that is the second number of
/// doubles from the end. At the third number of doubles, it must still have the fourth as a share of that.
const DIVERGENCE: (f64, f64, f64, f64) = (256.0, 1e6, 2000.0, 0.85);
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
#[derive(Clone, Copy)]
pub struct Fit {
    pub part: Part,
    /// The mean distance under the power, as a share of the length.
    pub centroid: f64,
    pub trend: Trend,
    /// The distance from which f is nowhere near the law, if that may be because it cancels.
    pub collapse: Option<f64>,
}

/// How f behaves on the lowest rungs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Trend {
    Bounded,
    /// It grows like a logarithm, or little faster.
    Mild,
    Unbounded,
    /// It keeps its sign, and grows at least like 1 / s.
    Divergent,
}

/// A sample, at the share `s` of the length from the end.
#[derive(Clone, Copy)]
struct Rung {
    s: f64,
    /// ln(1 / s).
    depth: f64,
    f: f64,
    /// What f may be off by.
    noise: f64,
    /// Whether it is on the tail's own ladder.
    is_own: bool,
}

impl Rung {
    /// What the integral of |f| gains for each step in depth.
    fn mass(&self) -> f64 {
        self.f.abs() * self.s
    }
}

/// The finite `samples` from the outside in, down to the end of the ladder, and whether f is finite there.
fn rungs(span: &Span, side: usize, samples: Samples, channel: usize) -> (Vec<Rung>, bool) {
    let (origin, length, values) = (span.bounds[side], span.length(), samples.channel(channel));
    let mut own = ladder::of_tail(length, origin).peekable();
    let (mut rungs, mut is_whole) = (Vec::with_capacity(samples.len()), false);
    let is_noisy = span.noise.is_measured();
    for index in (0..samples.len()).map(|i| if side == 0 { samples.len() - 1 - i } else { i }) {
        let Some(&next) = own.peek() else { break };
        let (x, f) = (samples.points[index], values[index]);
        let is_own = own.next_if(|_| x == span.inward(side, next)).is_some();
        let distance = (x - origin).abs();
        let s = distance / length;
        is_whole = f.is_finite();
        let measured = if is_noisy {
            SPREAD * span.noise.at(channel, x, f.abs())
        } else {
            0.0
        };
        rungs.extend(is_whole.then(|| Rung {
            s,
            depth: match s > f64::MIN_POSITIVE {
                // Most are powers of two.
                true if s == ladder::power_of_two_below(s) => -f64::from(libm::ilogb(s)) * LN_2,
                true => -s.ln(),
                false => length.ln() - distance.ln(),
            },
            f,
            noise: measured + samples.error(index),
            is_own,
        }));
    }
    (rungs, is_whole)
}

pub fn fit(span: &Span, side: usize, samples: Samples, channel: usize) -> Fit {
    let (rungs, is_whole) = rungs(span, side, samples, channel);
    let mut own = rungs.clone();
    own.retain(|rung| rung.is_own);
    // At 0 the doubles never run out, and their spacing there would only slow the arithmetic.
    let in_doubles = f64::from(span.bounds[side] != 0.0) * ulp(span.bounds[side]) / span.length();
    let trend = trend(&own, in_doubles);
    // The singular point may lie between two doubles, which bends the law.
    let margin = (BENDING * in_doubles).clamp(LEAST_MARGIN, 1.0 - STEEP_Q);
    let noise = |rung: &Rung| {
        let likely = span
            .noise
            .likely(channel, span.inward(side, rung.s * span.length()));
        if likely > 0.0 {
            likely
        } else {
            rung.noise / SPREAD
        }
    };
    let law = Law::through(&own, noise).filter(|law| law.q < 1.0 - margin);
    let (mut part, centroid, gross) = match law {
        Some(law) => {
            let shift = law.shift(&own, is_whole);
            let (part, gross) = law.judge(&rungs, trend, shift, in_doubles);
            let q = law.q.max(0.0);
            let breaks_off = (!is_whole && shift > BLURRED.most * in_doubles).then_some(shift);
            let gross = gross.filter(|_| matches!(trend, Trend::Bounded | Trend::Divergent));
            (part, (1.0 - q) / (2.0 - q), gross.or(breaks_off))
        }
        None => (lawless(&own), 0.5, None),
    };
    if trend == Trend::Divergent || part.error.is_nan() {
        part.error = f64::INFINITY;
    }
    if let Some([errors, sizes]) = samples.riders() {
        let outer = [samples.len() - 1, 0][side];
        (part.given, part.size) = (errors[outer], part.size.max(sizes[outer]));
    }
    Fit {
        part,
        centroid,
        trend,
        collapse: gross.map(|s| s * span.length()),
    }
}

/// With no law, all of the integral is an error.
fn lawless(rungs: &[Rung]) -> Part {
    let most = |rungs: &[Rung]| rungs.iter().map(Rung::mass).fold(0.0, f64::max);
    let between = |pair: &[Rung]| most(pair) * (pair[1].depth - pair[0].depth);
    let level = rungs.first().map_or(0.0, |rung| rung.f);
    Part {
        value: level,
        size: level.abs(),
        error: match most(&rungs[rungs.len().saturating_sub(2)..]) < SPENT * most(rungs) {
            true => HIDDEN * rungs.windows(2).map(between).sum::<f64>(),
            false => f64::INFINITY,
        },
        ..Part::default()
    }
}

/// The trend on the clean ones among the `rungs`, where a double is this share of the length.
fn trend(rungs: &[Rung], in_doubles: f64) -> Trend {
    let is_clean = |rung: &&Rung| rung.noise <= NOISE.0 * rung.f.abs();
    let clean = &rungs[..rungs.iter().take_while(is_clean).count()];
    let [.., outer, inner] = *clean else {
        // It overflows at once, or is noise from the start.
        return match rungs.len() < 2 {
            true => Trend::Divergent,
            false => Trend::Bounded,
        };
    };
    let last_beyond = |s: f64| clean.iter().rposition(|rung| rung.s >= s).unwrap_or(0);
    let near = last_beyond(DIVERGENCE.1 * in_doubles).max(1);
    let far = last_beyond((DIVERGENCE.0 * clean[near].s).max(clean[near].s.sqrt())).min(near - 1);
    let keeps_sign = clean[far..=near]
        .iter()
        .all(|rung| rung.f * clean[near].f.signum() > 0.0);
    let last = last_beyond(DIVERGENCE.2 * in_doubles).min(clean.len() - 2);
    let power = |outer: Rung, inner: Rung| {
        (inner.f.abs().ln() - outer.f.abs().ln()) / (inner.depth - outer.depth)
    };
    let is_steep = power(clean[last], clean[last + 1]) > STEEP_Q;
    let [far, near, last] = [far, near, last.max(near)].map(|i| clean[i]);
    let doubt = (BENDING * in_doubles / near.s).min(NOISE.0) + near.noise / near.f.abs() + 1e-9;
    let holds_up =
        near.mass() >= (1.0 - doubt) * far.mass() && last.mass() >= DIVERGENCE.3 * near.mass();
    match power(outer, inner) {
        _ if keeps_sign && holds_up && is_steep => Trend::Divergent,
        q if outer.f != 0.0 && q > MILD_Q => Trend::Unbounded,
        q if outer.f != 0.0 && q > BOUNDED_Q => Trend::Mild,
        _ => Trend::Bounded,
    }
}

/// f = level + slope (exp(q u) - 1) / q, at the depth u = ln(d / s).
struct Law {
    level: f64,
    slope: f64,
    q: f64,
    /// What the noise of its three rungs may do to its mean, if q is 0.
    noise: f64,
}

impl Law {
    /// The law through the rungs at d, d / 8 and d / 64, each with its `noise`. Where f is not
    /// monotonic on them, it is a constant.
    fn through(rungs: &[Rung], noise: impl Fn(&Rung) -> f64) -> Option<Self> {
        let [first, _, _, second, third, ..] = *rungs else {
            return None;
        };
        let level = first.f;
        let ratio = (third.f - second.f) / (second.f - level);
        let (slope, q) = match ratio > 0.0 && ratio.is_finite() {
            true => {
                let q = (ratio.ln() / LN_RATIO).max(LEAST_Q);
                ((second.f - level) / growth(q, LN_RATIO), q)
            }
            false => (0.0, 0.0),
        };
        let noise = [first, second, third].map(|rung| noise(&rung) * rung.s);
        Some(Self {
            level,
            slope,
            q,
            noise: NOISE.1 * noise.iter().sum::<f64>(),
        })
    }

    fn at(&self, depth: f64) -> f64 {
        self.level + self.slope * growth(self.q, depth)
    }

    /// By how much a `rung` misses the value `expected`, beyond its noise, and that as a share of their sizes.
    fn miss(rung: &Rung, expected: f64) -> (f64, f64) {
        let miss = (rung.f - expected).abs() - rung.noise;
        let miss = if miss < 0.0 { 0.0 } else { miss };
        (
            miss,
            miss / (rung.f.abs() + expected.abs()).max(f64::MIN_POSITIVE),
        )
    }

    /// How far the singular point would have to move, over d, to explain the last of the `rungs`.
    /// Unless the ladder `is_whole`, that is at least as far as it got.
    fn shift(&self, rungs: &[Rung], is_whole: bool) -> f64 {
        let shift = |rung: &Rung| Self::miss(rung, self.at(rung.depth)).1 / self.q * rung.s;
        match is_whole {
            true => rungs.iter().rev().take(3).map(shift).fold(0.0, f64::max),
            false => rungs[rungs.len() - 1].s,
        }
    }

    /// At least the integral of |f| below `s`, over d, where the law has the value `f`.
    fn size_below(&self, s: f64, f: f64) -> f64 {
        let rate = self.slope + self.q * (f - self.level);
        f.abs() * s + (rate * s).abs() / (1.0 - self.q)
    }

    /// Its part, with the error that the `rungs` show, and the first s at which they miss it grossly.
    /// A `shift` of the singular point by a few doubles counts as rounding.
    fn judge(
        &self,
        rungs: &[Rung],
        trend: Trend,
        shift: f64,
        in_doubles: f64,
    ) -> (Part, Option<f64>) {
        let (blur, size) = (
            shift.min(BLURRED.most * in_doubles),
            self.size_below(1.0, self.level),
        );
        // The error and the rounding: in all, and the most since the last rung of its own.
        let (mut sums, mut since) = ([0.0; 2], [0.0; 2]);
        let (mut above, mut size_above, mut gross) = (1.0, size, None);
        for (index, rung) in rungs.iter().enumerate() {
            let expected = self.at(rung.depth);
            if rung.is_own
                && since == [0.0; 2]
                && (rung.f - expected).abs() * above < f64::EPSILON * f64::EPSILON * size
            {
                // Deep down, the last digits of f are worth nothing.
                above = rung.s;
                continue;
            }
            let ((miss, share), size) = (
                Self::miss(rung, expected),
                self.size_below(rung.s, expected),
            );
            let below_the_law = match trend {
                Trend::Bounded => miss * above,
                _ => (2.0 * share * size_above).min(miss * above),
            };
            let mut between = below_the_law.max(HIDDEN * share * miss * rung.s);
            let is_last = index + 1 == rungs.len();
            if is_last {
                // If q drifts, it goes on drifting below the last rung.
                between +=
                    2.0 * share * size * (1.0 + (DRIFT * (1.0 - self.q) * rung.depth).powi(-2));
            }
            // The law is no better than the lowest of its own three rungs.
            let most = 2.0 * SAFETY * self.q * blur / rung.s.min(1.0 / 64.0);
            let kind = usize::from(self.q > 0.0 && share <= most);
            since[kind] = largest(&[since[kind], SAFETY * between]);
            gross = gross.or(
                (share > GROSS && miss > GROSS * self.level.abs() && kind == 0).then_some(rung.s),
            );
            if rung.is_own || is_last {
                (sums, since) = ([sums[0] + since[0], sums[1] + since[1]], [0.0; 2]);
                (above, size_above) = (rung.s, size);
            }
        }
        let [error, rounding] = sums;
        let is_rounded = in_doubles < 1.0 / BLURRED.doubles
            && blur > BLURRED.least * in_doubles
            && BLURRED.lead * error < rounding;
        let part = Part {
            value: self.level + self.slope / (1.0 - self.q),
            size,
            error: if is_rounded { error } else { error + rounding },
            random: self.noise / (1.0 - self.q),
            rounding: f64::EPSILON * size + if is_rounded { rounding } else { 0.0 },
            given: 0.0,
        };
        (part, gross)
    }
}

/// (exp(q u) - 1) / q.
fn growth(q: f64, u: f64) -> f64 {
    match q * u {
        0.0 => u,
        power if power.abs() < 1.0 => power.exp_m1() / q,
        power => (power.exp() - 1.0) / q,
    }
}
