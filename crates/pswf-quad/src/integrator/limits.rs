//! The range of one variable, and the spans that first cover it.

use pswf_roots::Error;
use pswf_special::internal::{out_of_range, show};

use super::engine::{End, Shape, Span, ulp};

/// A hint is raised by this, since one that is only just too low costs a second rule.
const HINT_MARGIN: f64 = 1.01;
/// An infinite range needs room beyond its last finite place, before the doubles end.
const FARTHEST: f64 = 1e300;
/// The second span across a pole is this much shorter than the first.
const FIRST_SHRINK: f64 = 1.0 / 8.0;
/// The first holds at least this many doubles on each side, so that no node is on the pole.
const LEAST_ACROSS: f64 = 1024.0;

/// The range of one integral of many, or of one variable of several. A pair `(a, b)` converts to it.
///
/// ```
/// let range = pswf_quad::Limits::new(0.0, f64::INFINITY).points([1.0]).poles([2.0]);
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Limits {
    pub(super) a: f64,
    pub(super) b: f64,
    pub(super) points: Vec<f64>,
    pub(super) poles: Vec<f64>,
}

impl From<(f64, f64)> for Limits {
    fn from((a, b): (f64, f64)) -> Self {
        Self::new(a, b)
    }
}

impl Limits {
    /// From `a` to `b`, in either order. Either may be infinite.
    pub fn new(a: f64, b: f64) -> Self {
        Self {
            a,
            b,
            ..Self::default()
        }
    }

    /// Adds places where f is not smooth, as [`Integrator::points`](crate::Integrator::points) gives them.
    pub fn points(mut self, points: impl IntoIterator<Item = f64>) -> Self {
        self.points.extend(points);
        self
    }

    /// Adds simple poles, as [`Integrator::poles`](crate::Integrator::poles) gives them.
    pub fn poles(mut self, poles: impl IntoIterator<Item = f64>) -> Self {
        self.poles.extend(poles);
        self
    }

    pub(super) fn bounds(&self) -> [f64; 2] {
        [self.a.min(self.b), self.a.max(self.b)]
    }

    pub(super) fn is_finite(&self) -> bool {
        self.a.is_finite() && self.b.is_finite()
    }

    pub(super) fn check(&self) -> Result<(), Error> {
        let (a, b) = (self.a, self.b);
        let valid = match () {
            () if a.is_nan() || b.is_nan() => "two numbers",
            () if self.is_finite() && !(b - a).is_finite() => {
                "of a finite length, or have an infinite end"
            }
            () if a != b && a.min(b).next_up() == a.max(b) => "long enough to hold a double",
            () if self.points.iter().any(|x| x.is_nan()) => {
                return Err(out_of_range("points", f64::NAN, "numbers"));
            }
            () if self.poles.iter().any(|x| x.is_nan()) => {
                return Err(out_of_range("poles", f64::NAN, "numbers"));
            }
            () => return Ok(()),
        };
        Err(out_of_range(
            "interval",
            format!("[{}, {}]", show(a), show(b)),
            valid,
        ))
    }

    /// The span from one place where f is never called to the next, for a wave of this `bandlimit`.
    pub(super) fn span(from: f64, to: f64, bandlimit: f64) -> Span {
        let radians = 0.5 * HINT_MARGIN * bandlimit * (to - from);
        Span::new([from, to], [End::Given; 2], Shape::for_wave(radians))
    }

    /// The spans between its finite ends, points and poles, and the bounds of them all. On an infinite
    /// range 0 is a point too, since f is likeliest to have its features there.
    pub(super) fn spans(&self, bandlimit: f64) -> Result<(Vec<Span>, [f64; 2]), Error> {
        let [low, high] = self.bounds();
        let is_inside = |&x: &f64| low < x && x < high;
        let zero = (!self.is_finite()).then_some(0.0);
        let points = self.points.iter().copied().chain(zero).filter(is_inside);
        let ends = [low, high].into_iter().filter(|x| x.is_finite());
        let poles = self.poles.iter().copied().filter(is_inside);
        // Each place, and whether it is a pole.
        let mut marks: Vec<(f64, bool)> = poles.map(|x| (x + 0.0, true)).collect();
        marks.extend(points.chain(ends).map(|x| (x + 0.0, false)));
        marks.sort_by(|a, b| a.0.total_cmp(&b.0));
        marks.dedup_by_key(|mark| mark.0);

        if let Some(mark) = marks
            .iter()
            .find(|mark| !self.is_finite() && mark.0.abs() > FARTHEST)
        {
            let valid = format!("at most {FARTHEST:e} in size, on an infinite range");
            return Err(out_of_range(
                "an end, a point or a pole",
                show(mark.0),
                valid,
            ));
        }

        let (mut spans, mut hull) = (Vec::new(), None);
        for (index, &(x, is_pole)) in marks.iter().enumerate() {
            let mut bounds = [x; 2];
            if is_pole {
                let others = [index.wrapping_sub(1), index + 1]
                    .into_iter()
                    .filter_map(|i| marks.get(i));
                // Between two poles, a third of the way is left for a span.
                let radius = others
                    .map(|other| (other.0 - x).abs() / 3.0)
                    .reduce(f64::min)
                    .unwrap_or(1.0);
                if radius < LEAST_ACROSS * ulp(x) {
                    let valid = "further from the other poles, the points and the ends";
                    return Err(out_of_range("a pole", show(x), valid));
                }
                bounds = Span::around(x, radius);
                let shape = Shape::Across {
                    pole: x,
                    shrink: FIRST_SHRINK,
                };
                spans.push(Span::new(bounds, [End::Seam; 2], shape));
            }
            let [first, last] = hull.unwrap_or([bounds[0]; 2]);
            spans.extend(Some(Self::span(last, bounds[0], bandlimit)).filter(Span::has_inside));
            hull = Some([first, bounds[1]]);
        }
        Ok((spans, hull.unwrap_or_default()))
    }
}
