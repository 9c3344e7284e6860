//! From where the heights of f follow their last power law.
//!
//! Both tests work on y = ln |f| against u = ln |x|. Where f is smooth, the curvature of y must have
//! stopped rising. Where f is a wave its samples scatter, and the highest of each group must lie on a line.

/// The samples of a group. The highest of eight is seldom far below the crest of a wave.
const GROUP: usize = 8;
/// The line starts from this many of the farthest groups.
const SEEDS: usize = 6;
pub const FAR: usize = SEEDS * GROUP;
/// A group has left the line if it is this far above it, or this far below.
const OFF_THE_LINE: (f64, f64) = (1.2, 2.2);
/// One of those that the line starts from may be this many times as far off, since the line is still rough.
const SEED_LEEWAY: f64 = 1.6;
/// Curvature below this may be the rounding of a formula that cancels.
const LEAST_CURVATURE: f64 = 1e-4;
/// Samples that are closer than this ratio would show more of that.
const LEAST_RATIO: f64 = 1.08;
/// A wave that keeps its sign for this many samples, and later has the other at this share of them,
/// rides on a slower one.
const SLOW_WAVE: (usize, f64) = (40, 0.25);

/// A sample of a ray.
#[derive(Clone, Copy)]
pub struct Height {
    pub distance: f64,
    pub f: f64,
    /// The distance from the ray's origin or from 0, whichever is further. Power laws are in this.
    pub reach: f64,
}

impl Height {
    /// What the integral of |f| gains for each factor of e in the distance.
    pub fn mass(&self) -> f64 {
        self.f.abs() * self.distance
    }

    fn logarithms(&self) -> (f64, f64) {
        (self.reach.ln(), self.f.abs().ln())
    }
}

/// The line of least squares through some points.
#[derive(Clone, Copy, Default)]
pub struct Line {
    count: f64,
    mean: (f64, f64),
    /// The sums of (u - mean)^2, and of (u - mean) (y - mean).
    moments: (f64, f64),
}

impl Line {
    fn with(mut self, (u, y): (f64, f64)) -> Self {
        let du = u - self.mean.0;
        self.count += 1.0;
        self.mean = (
            self.mean.0 + du / self.count,
            self.mean.1 + (y - self.mean.1) / self.count,
        );
        self.moments = (
            self.moments.0 + du * (u - self.mean.0),
            self.moments.1 + du * (y - self.mean.1),
        );
        self
    }

    fn slope(&self) -> f64 {
        self.moments.1 / self.moments.0.max(f64::MIN_POSITIVE)
    }

    /// How far a point is above it.
    fn excess(&self, (u, y): (f64, f64)) -> f64 {
        y - self.mean.1 - self.slope() * (u - self.mean.0)
    }

    /// Whether a far `height` is well above it, however its slope may drift.
    pub fn is_passed_by(&self, height: &Height) -> bool {
        const DRIFT: f64 = 0.1;
        let point = height.logarithms();
        self.excess(point) > 2.0 * OFF_THE_LINE.0 + DRIFT * (point.0 - self.mean.0)
    }
}

/// The distance from which a smooth f has settled.
pub fn of_smooth(heights: &[Height]) -> f64 {
    let mut heights = heights.to_vec();
    heights.dedup_by(|next, kept| next.distance < LEAST_RATIO * kept.distance);
    let points: Vec<(f64, f64)> = heights
        .iter()
        .map(|height| (height.distance.ln(), height.f.abs().ln()))
        .collect();
    let slope = |i: usize| (points[i + 1].1 - points[i].1) / (points[i + 1].0 - points[i].0);
    let curvature =
        |i: usize| 2.0 * (slope(i) - slope(i - 1)).abs() / (points[i + 1].0 - points[i - 1].0);
    let has_settled = |i: usize| {
        heights[i].f * heights[i + 1].f.signum() > 0.0
            && curvature(i) <= curvature(i - 1).max(LEAST_CURVATURE)
    };
    let last = (2..heights.len().saturating_sub(1)).rfind(|&i| !has_settled(i));
    last.map_or(0.0, |i| heights[i + 1].distance)
}

/// The crests of a wave.
#[derive(Clone, Copy)]
pub struct Crests {
    /// The distance from which they lie on the line.
    pub settled: f64,
    pub line: Line,
    /// Its slope, or that of its far half if that falls more slowly.
    pub power: f64,
    /// The mean of the [`FAR`] heights over their root mean square, each as a share of the line.
    pub bias: f64,
}

/// Those of some `heights`, unless they never settle.
pub fn of_wave(heights: &[Height]) -> Option<Crests> {
    let points: Vec<(f64, f64)> = heights.iter().map(Height::logarithms).collect();
    let far = &points[points.len().checked_sub(FAR)?..];
    let trend = far
        .iter()
        .copied()
        .filter(|point| point.1.is_finite())
        .fold(Line::default(), Line::with);
    let crest = |group: &[(f64, f64)], line: &Line| {
        let highest = group
            .iter()
            .max_by(|a, b| line.excess(**a).total_cmp(&line.excess(**b)));
        highest.copied().unwrap_or_default()
    };
    let mut seeds: Vec<(f64, f64)> = far
        .chunks(GROUP)
        .map(|group| crest(group, &trend))
        .collect();
    // A group can only miss a crest, and never pass it, so the lowest has no say.
    let line = seeds.iter().copied().fold(Line::default(), Line::with);
    seeds.sort_by(|a, b| line.excess(*a).total_cmp(&line.excess(*b)));
    let mut line = seeds[1..].iter().copied().fold(Line::default(), Line::with);
    let (mut settled, mut far_half) = (0.0, line);
    let groups: Vec<&[(f64, f64)]> = points.rchunks_exact(GROUP).collect();
    for (index, group) in groups.iter().enumerate() {
        let is_on = |group: &&[(f64, f64)]| line.excess(crest(group, &line)) > -OFF_THE_LINE.0;
        // All the samples of one group may fall near zeros.
        if !is_on(group) && groups.get(index + 1).is_some_and(is_on) {
            continue;
        }
        let crest = crest(group, &line);
        let leeway = if index < SEEDS { SEED_LEEWAY } else { 1.0 };
        if !(-OFF_THE_LINE.1..OFF_THE_LINE.0).contains(&(line.excess(crest) / leeway)) {
            if index < SEEDS {
                return None;
            }
            // The change may lie within the group beyond, whose crest is still on the line.
            settled = heights[heights.len() - (index - 1) * GROUP].distance;
            break;
        }
        if index >= SEEDS && line.excess(crest) > -OFF_THE_LINE.0 {
            line = line.with(crest);
            if 2 * index * GROUP < points.len() {
                far_half = line;
            }
        }
    }
    let is_opposite = |height: &Height| height.f * heights[0].f.signum() < 0.0;
    if let Some(turn) = heights
        .iter()
        .position(is_opposite)
        .filter(|&turn| turn >= SLOW_WAVE.0)
    {
        let opposite = heights[turn..]
            .iter()
            .filter(|height| is_opposite(height))
            .count();
        if opposite as f64 > SLOW_WAVE.1 * (heights.len() - turn) as f64 {
            settled = heights[turn].distance.max(settled);
        }
    }
    let shares = far
        .iter()
        .zip(&heights[heights.len() - FAR..])
        .map(|(&point, height)| line.excess(point).exp().copysign(height.f));
    let (sum, squares) = shares.fold((0.0, 0.0), |(sum, squares), share| {
        (sum + share, squares + share * share)
    });
    Some(Crests {
        settled,
        line,
        power: line.slope().max(far_half.slope()),
        bias: sum / (FAR as f64 * squares).sqrt(),
    })
}
