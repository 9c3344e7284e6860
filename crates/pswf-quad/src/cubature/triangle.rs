//! The triangle: rows of Christoffel rules, which grow from a corner to the side across from it.
//!
//! With the sides p and q from that corner, a node is at s ((p + q) + t (q - p)) / 2 from it, for s in
//! [0, 1] and t in [-1, 1], and the area has the density s. For each t a plane wave is a wave in s, whose
//! frequency is at most the band limit times the longer of p and q.
//!
//! The count of nodes grows with the longest side times the side across, so that is the shortest. A
//! flat triangle, none of whose sides is short, is first cut in two at its altitude.

use std::ops::Range;

use pswf_roots::Error;
use pswf_special::internal::{Dd, out_of_range, push};

use super::budget::{OUTER_SHARE, Request, Shares, least_nodes, rounding_along, standard_rounding};
use super::line::Line;
use super::outer::wedge;
use super::table::{Domain, MAX_LINE_LEN, Table, check_len, take};
use crate::rules::plan::RulePlan;

type Point = [f64; 2];

/// About the nodes that a line needs on top of one a period. It only decides whether to cut.
const EXTRA_NODES: f64 = 5.0;
/// Rows share a rule while their bands differ by at most this ratio and this much. Either costs a row
/// about a twelfth of a node.
const SAME_BAND: (f64, f64) = (1.04, 0.25);

fn length([x, y]: Point) -> f64 {
    x.hypot(y)
}

/// `a` + `factor` `b`.
fn along(a: Point, factor: f64, b: Point) -> Point {
    [a[0] + factor * b[0], a[1] + factor * b[1]]
}

/// A triangle as it is seen from one corner.
struct Wedge {
    corner: Point,
    /// From the corner to one end of the side across.
    side: Point,
    /// From there to the other end.
    across: Point,
    /// Its share of the whole area.
    weight: f64,
}

/// The rows of a wedge, and one rule for each run of them.
struct Rows {
    line: Line,
    runs: Vec<(Range<usize>, RulePlan)>,
}

impl Wedge {
    /// The changes in the phase of a wave along the longer side, and across.
    fn phases(&self, bandlimit: f64) -> (f64, f64) {
        let longest = length(self.side).max(length(along(self.side, 1.0, self.across)));
        (bandlimit * longest, bandlimit * length(self.across))
    }

    /// Its nodes, if each line has `extra` more than one a period.
    fn count(&self, bandlimit: f64, extra: f64) -> f64 {
        let (out, across) = self.phases(bandlimit);
        (least_nodes(out) + extra) * (least_nodes(0.5 * across) + extra)
    }

    /// The rows whose error is within `allowed`, and that error.
    fn rows(&self, bandlimit: f64, allowed: f64) -> Result<(Rows, f64), Error> {
        let (out, across) = self.phases(bandlimit);
        let line = wedge(0.5 * out, OUTER_SHARE * allowed)?;
        let band = |t: f64| 0.25 * (1.0 + t) * across;
        let mut shares = Shares::new(allowed, line.error, line.points.len());
        let (mut runs, mut first) = (Vec::new(), 0);
        while let Some(&t) = line.points.get(first) {
            let widest = (SAME_BAND.0 * band(t)).min(band(t) + SAME_BAND.1);
            let run = first..line.points.partition_point(|&t| band(t) <= widest);
            let band = band(line.points[run.end - 1]);
            let weight = line.weights[run.clone()].iter().sum();
            // The rule's own estimate includes its rounding, for which the triangle's has room.
            let plan = shares.spend(run.len(), weight, |allowed| {
                let rounding = standard_rounding(band);
                let plan = RulePlan::christoffel_for_bandlimit(band, 2.0 * (allowed + rounding))?;
                let error = (0.5 * plan.error_estimate() - rounding).max(0.0);
                Ok((plan, error))
            })?;
            first = run.end;
            push(&mut runs, (run, plan))?;
        }
        Ok((Rows { line, runs }, shares.spent))
    }

    /// Writes its nodes and weights, for a triangle of this `area`.
    fn write(&self, rows: &Rows, area: f64, columns: &mut [&mut [f64]]) -> Result<(), Error> {
        let middle = along(self.side, 0.5, self.across);
        for (run, plan) in &rows.runs {
            for row in run.clone() {
                let [x, y, w] = [0, 1, 2].map(|column| take(&mut columns[column], plan.len()));
                plan.fill(0, x, w)?;
                let s = 0.5 * (1.0 + rows.line.points[row]);
                let weight = 0.5 * self.weight * rows.line.weights[row];
                for ((x, y), w) in x.iter_mut().zip(y).zip(w) {
                    [*x, *y] = along(self.corner, s, along(middle, 0.5 * *x, self.across));
                    *w = area * (weight * *w);
                }
            }
        }
        Ok(())
    }
}

/// The triangle as one wedge or as two, whichever takes fewer nodes.
fn wedges(corners: [Point; 3], bandlimit: f64) -> Vec<Wedge> {
    let across = |i: usize| length(along(corners[(i + 1) % 3], -1.0, corners[(i + 2) % 3]));
    let mut order = [0, 1, 2];
    order.sort_by(|&i, &j| across(i).total_cmp(&across(j)));
    let [sharpest, other, widest] = order.map(|i| corners[i]);
    let towards_widest = |corner: Point, across: Point, weight: f64| Wedge {
        corner,
        side: along(widest, -1.0, corner),
        across,
        weight,
    };
    let whole = towards_widest(sharpest, along(other, -1.0, widest), 1.0);

    // The altitude falls on the longest side, and cuts off this share of it and of the area.
    let base = along(sharpest, -1.0, other);
    let (unit, side) = (base.map(|x| x / length(base)), along(widest, -1.0, other));
    let share = (side[0] * unit[0] + side[1] * unit[1]) / length(base);
    let altitude = along(whole.across, share, base);
    let halves = [(sharpest, 1.0 - share), (other, share)]
        .map(|(corner, weight)| towards_widest(corner, altitude, weight));
    let count = |wedge: &Wedge| wedge.count(bandlimit, EXTRA_NODES);
    match count(&halves[0]) + count(&halves[1]) < count(&whole) {
        true => halves.into(),
        false => vec![whole],
    }
}

pub(super) fn rule(request: Request, vertices: [Point; 3]) -> Result<Table, Error> {
    let bandlimit = request.bandlimit;
    // A sliver's area would cancel in doubles.
    let side = |to: usize, axis: usize| Dd::sum(vertices[to][axis], -vertices[0][axis]);
    let area = 0.5 * (side(1, 0) * side(2, 1) - side(1, 1) * side(2, 0)).hi.abs();
    if area == 0.0 || !vertices.as_flattened().iter().all(|x| x.is_finite()) {
        let valid = "three finite points, not on one line, with an area that is a double";
        return Err(out_of_range("vertices", format!("{vertices:?}"), valid));
    }
    let domain = Domain::new("triangle", vertices.concat());
    domain.check_size(area)?;
    let spans = [0, 1].map(|axis| {
        let [a, b, c] = vertices.map(|vertex| vertex[axis]);
        (a.min(b).min(c), a.max(b).max(c))
    });
    let [width, height] = spans.map(|(low, high)| high - low);
    let [x, y] = spans.map(|(low, high)| low.abs().max(high.abs()));
    // Rounding moves a node across the longest side by each coordinate's share of the normal.
    let longest = width.hypot(height);
    let reach = x * (height / longest) + y * (width / longest);
    domain.check_clearance(area / longest, reach)?;

    let wedges = wedges(vertices, bandlimit);
    let least_len = wedges.iter().map(|it| it.count(bandlimit, 0.0));
    check_len(request, 2, least_len.sum())?;
    let rows = wedges.iter().map(|it| least_nodes(it.phases(bandlimit).0));
    request.check_count(rows.sum(), MAX_LINE_LEN, "rows")?;

    // Rounding the sides turns all the nodes together, which a wave sees if it is level across them.
    let turning =
        f64::EPSILON * bandlimit * width.min(height) / least_nodes(bandlimit * area / longest);
    let [x, y] = spans.map(|span| rounding_along(bandlimit, span));
    let of_rows = standard_rounding(0.5 * wedges[0].phases(bandlimit).1);
    let budget = request.budget(area, x.hypot(y) + turning + of_rows);
    let mut shares = Shares::new(budget.truncation, 0.0, wedges.len());
    let mut plans = Vec::new();
    for wedge in &wedges {
        plans.push(shares.spend(1, wedge.weight, |allowed| wedge.rows(bandlimit, allowed))?);
    }

    let runs = plans.iter().flat_map(|rows| &rows.runs);
    let len = runs
        .map(|(run, plan)| run.len() as f64 * plan.len() as f64)
        .sum();
    let mut table = Table::blank(domain, 2, len, request, budget.estimate(shares.spent))?;
    let mut columns = table.columns();
    for (wedge, rows) in wedges.iter().zip(&plans) {
        wedge.write(rows, area, &mut columns)?;
    }
    let least_weight = table.weights().iter().copied().fold(area, f64::min);
    table.domain.check_size(least_weight)?;
    Ok(table)
}
