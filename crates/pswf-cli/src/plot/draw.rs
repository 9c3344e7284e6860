//! Lays out the panels one above another, and draws them.

use anyhow::Result;
use plotters::coord::Shift;
use plotters::prelude::*;

use super::axis::Axis;
use super::curve::Curve;
use crate::figure::Figure;

/// `plotters` rounds coordinates to whole units, so a pixel is this many, or curves would be jagged.
pub const UNITS: u32 = 4;
// The layout, in pixels. The width suits a page of text.
const WIDTH: u32 = 900;
const LONE_PANEL_HEIGHT: u32 = 440;
const PANEL_HEIGHT: u32 = 230;
pub const TITLE_HEIGHT: u32 = 40;
pub const MARGIN: u32 = 10;
const TEXT: u32 = 16;
const TITLE_TEXT: u32 = 20;
/// A digit of `TEXT` in a wide typeface.
const DIGIT_WIDTH: u32 = 9;
/// Ticks and their labels, or the name of an axis, take this much across the axis.
pub const LINE: u32 = 24;
pub const MARKER_RADIUS: u32 = 3;

/// The most steps between ticks on each axis.
const STEPS: (usize, usize) = (10, 7);
/// More markers than this run together.
const MOST_MARKED: usize = 150;
pub const INK: RGBColor = RGBColor(24, 90, 160);
const GRID: RGBColor = RGBColor(226, 226, 226);

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Chart<'a, 'b> = ChartContext<'a, SVGBackend<'b>, Cartesian2d<Axis, Axis>>;

/// The text of the SVG. `rows` is the number of points before they were thinned.
pub fn svg(figure: &Figure, x_axis: &Axis, curves: &[Curve], rows: usize) -> Result<String> {
    let panels = curves.len() as u32;
    let height = TITLE_HEIGHT + (PANEL_HEIGHT * panels).max(LONE_PANEL_HEIGHT) + LINE;
    let y_labels = curves.iter().map(|it| it.axis.longest_label(STEPS.1));
    let (left, right, x_label) = margins(x_axis, STEPS.0, y_labels.max().unwrap_or(0));
    let x_steps = ((WIDTH - left - right) / (x_label + MARGIN)) as usize;
    let steps = (x_steps.min(STEPS.0), STEPS.1);

    page(figure, (WIDTH, height), (left, right), |body| {
        for (area, curve) in body.split_evenly((curves.len(), 1)).iter().zip(curves) {
            let axes = (x_axis, &curve.axis);
            let mut chart = chart(area, (left, right), axes, steps, &curve.label)?;
            for stroke in &curve.strokes {
                let pen = INK.stroke_width(UNITS * 3 / 2);
                chart.draw_series(LineSeries::new(stroke.iter().copied(), pen))?;
                // A line shows nothing of a point that stands alone.
                if rows <= MOST_MARKED || stroke.len() <= 2 {
                    let marker = |&at| Circle::new(at, MARKER_RADIUS * UNITS, INK.filled());
                    chart.draw_series(stroke.iter().map(marker))?;
                }
            }
        }
        Ok(())
    })
}

/// The pixels to the left and to the right of a panel whose vertical labels have up to `characters`,
/// and those of a label on its `x_axis`.
pub fn margins(x_axis: &Axis, steps: usize, characters: usize) -> (u32, u32, u32) {
    let width_of = |characters: usize| DIGIT_WIDTH * characters as u32;
    let x_label = width_of(x_axis.longest_label(steps));
    let left = width_of(characters) + LINE + MARGIN;
    (left, MARGIN + x_label / 2, x_label)
}

fn font(size: u32) -> FontDesc<'static> {
    ("sans-serif", size * UNITS).into_font()
}

/// The text of a page with the figure's title above and the name of its x below. `draw` fills the rest.
pub fn page(
    figure: &Figure,
    (width, height): (u32, u32),
    (left, right): (u32, u32),
    draw: impl FnOnce(&Area<'_>) -> Result<()>,
) -> Result<String> {
    let mut svg = String::new();
    {
        let page = SVGBackend::with_string(&mut svg, (width * UNITS, height * UNITS));
        let page = page.into_drawing_area();
        page.fill(&WHITE)?;
        let (head, rest) = page.split_vertically(TITLE_HEIGHT * UNITS);
        let (body, foot) = rest.split_vertically((height - TITLE_HEIGHT - LINE) * UNITS);
        let head = head.margin(MARGIN * UNITS, 0, 0, 0);
        head.titled(&figure.title, font(TITLE_TEXT))?;
        let foot = foot.margin(0, 0, (MARGIN + left) * UNITS, right * UNITS);
        foot.titled(figure.x_label, font(TEXT))?;
        draw(&body)?;
        page.present()?;
    }
    // The view box stays in units, and the size on the page becomes pixels. Round joins keep sharp
    // peaks from being drawn higher than they are.
    let size = |scale| format!(r#"width="{}" height="{}""#, width * scale, height * scale);
    let attributes = size(1) + r#" stroke-linejoin="round""#;
    Ok(svg.replacen(&size(UNITS), &attributes, 1))
}

/// A panel with its axes and its grid drawn, which has up to `steps` on each axis.
pub fn chart<'a, 'b: 'a>(
    area: &'a Area<'b>,
    (left, right): (u32, u32),
    (x_axis, y_axis): (&Axis, &Axis),
    steps: (usize, usize),
    label: &str,
) -> Result<Chart<'a, 'b>> {
    let mut chart = ChartBuilder::on(area)
        .margin_top(MARGIN * UNITS)
        .margin_left(MARGIN * UNITS)
        .margin_right(right * UNITS)
        .x_label_area_size(LINE * UNITS)
        .y_label_area_size(left * UNITS)
        .build_cartesian_2d(x_axis.clone(), y_axis.clone())?;
    chart
        .configure_mesh()
        .x_labels(steps.0)
        .y_labels(steps.1)
        .y_desc(label)
        .label_style(font(TEXT))
        .axis_style(BLACK.stroke_width(UNITS))
        .bold_line_style(GRID.stroke_width(UNITS))
        .set_all_tick_mark_size(UNITS * MARGIN / 2)
        .draw()?;
    Ok(chart)
}
