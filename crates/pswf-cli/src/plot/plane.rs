//! The rows as points of a plane, with one scale on both axes.

use std::collections::BTreeSet;
use std::fmt::Write;

use anyhow::Result;
use plotters::prelude::*;

use super::axis::Axis;
use super::draw::{self, INK, LINE, MARGIN, MARKER_RADIUS, TITLE_HEIGHT, UNITS};
use super::extent::Extent;
use super::sample;
use crate::figure::Figure;
use crate::table::Rows;

/// The side of the square that holds the points, in pixels.
const SIDE: u32 = 560;
/// The most steps between ticks, if their labels have room.
const STEPS: usize = 7;
/// Up to this many points each is a marker, at some 75 bytes.
const MOST_MARKED: usize = 2500;
/// More are dots on a grid of pixels, at some 12 bytes.
const MOST_DOTS: usize = 15_000;
/// Still more run together, and the grid has cells of this many pixels, which bounds the size.
const COARSE_CELL: u32 = 3;
/// A marker's radius, over the distance between points that fill the square.
const MARKER_SHARE: f64 = 0.15;

/// Draws the first two columns of `rows`. It passes over them twice, first for their extent.
pub fn svg(figure: &Figure, rows: &mut Rows) -> Result<String> {
    let mut extents = [Extent::EMPTY; 2];
    sample::visit(rows, |_, columns| {
        for (extent, column) in extents.iter_mut().zip(columns) {
            column.iter().for_each(|&x| extent.include(x));
        }
    })?;
    let half = |extent: Extent| 0.5 * extent.high - 0.5 * extent.low;
    let widest = half(extents[0]).max(half(extents[1]));
    let [x_axis, y_axis] = extents.map(|it| Axis::linear(it.widened(widest - half(it)).padded()));

    let (left, right, x_label) = draw::margins(&x_axis, STEPS, y_axis.longest_label(STEPS));
    let size = (
        MARGIN + left + SIDE + right,
        TITLE_HEIGHT + MARGIN + SIDE + 2 * LINE,
    );
    let steps = (STEPS.min((SIDE / (x_label + MARGIN)) as usize), STEPS);
    let is_crowded = rows.len() > MOST_DOTS;
    let cell = UNITS * if is_crowded { COARSE_CELL } else { 1 };
    let mut cells = BTreeSet::new();
    let mut svg = draw::page(figure, size, (left, right), |body| {
        let mut chart = draw::chart(body, (left, right), (&x_axis, &y_axis), steps, "y")?;
        let spacing = f64::from(SIDE * UNITS) / (rows.len() as f64).sqrt();
        let radius = (MARKER_RADIUS * UNITS).min((MARKER_SHARE * spacing) as u32);
        let (marked, mut points) = (rows.len() <= MOST_MARKED, Vec::new());
        sample::visit(rows, |_, columns| {
            for at in columns[0].iter().copied().zip(columns[1].iter().copied()) {
                if marked {
                    points.push(Circle::new(at, radius, INK.filled()));
                } else {
                    let (x, y) = chart.backend_coord(&at);
                    cells.insert([y, x].map(|units| (units.unsigned_abs() + cell / 2) / cell));
                }
            }
        })?;
        chart.draw_series(points)?;
        Ok(())
    })?;
    if let Some(end) = svg.rfind("</svg>").filter(|_| !cells.is_empty()) {
        svg.insert_str(end, &dots(&cells, cell)?);
    }
    Ok(svg)
}

/// One path through `cells`, each a row and a column of `cell` units. Neighbours in a row are joined.
fn dots(cells: &BTreeSet<[u32; 2]>, cell: u32) -> Result<String> {
    let (cells, mut path) = (Vec::from_iter(cells), String::new());
    for run in cells.chunk_by(|a, b| a[0] == b[0] && a[1] + 1 == b[1]) {
        write!(path, "M{} {}h{}", run[0][1], run[0][0], run.len() - 1)?;
    }
    let (RGBColor(red, green, blue), width) = (INK, if cell == UNITS { 2.5 } else { 1.1 });
    Ok(format!(
        "<path transform=\"scale({cell})\" stroke=\"rgb({red},{green},{blue})\" \
         stroke-width=\"{width}\" stroke-linecap=\"round\" d=\"{path}\"/>\n"
    ))
}
