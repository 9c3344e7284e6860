//! Draws a figure as SVG. Text stays text.

use std::ops::Range;

use plotters::coord::Shift;
use plotters::element::DashedPathElement;
use plotters::prelude::*;
use plotters::style::text_anchor::{HPos, Pos, VPos};
use pswf_verify::experiments::{Panel, Style};

use crate::Result;

type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
type Pixel = (i32, i32);

/// `plotters` rounds coordinates to integers, so draw this many times larger than is shown.
const ZOOM: i32 = 8;

/// A panel's size as shown, and the part of its width that the legend takes.
const WIDTH: i32 = 920;
const HEIGHT: i32 = 440;
const LEGEND_WIDTH: i32 = 195;

/// The room around the data, as a part of its range.
const PADDING: f64 = 0.03;

/// A tick within this part of its axis from 0 is 0, moved by round-off.
const NEAR_ZERO: f64 = 1e-9;

/// Smaller ticks are written with an exponent, to fit beside the axis.
const LEAST_PLAIN: f64 = 1e-3;

/// From Okabe and Ito's palette, which readers with colour blindness can tell apart.
const COLOURS: [RGBColor; 5] = [
    RGBColor(0, 114, 178),
    RGBColor(213, 94, 0),
    RGBColor(0, 158, 115),
    RGBColor(204, 121, 167),
    RGBColor(230, 159, 0),
];
const MARK_COLOURS: [RGBColor; 2] = [BLACK, COLOURS[1]];

pub fn svg(panels: &[Panel]) -> Result<String> {
    let (width, height) = (WIDTH, HEIGHT * panels.len() as i32);
    let mut text = String::new();
    {
        let size = ((width * ZOOM) as u32, (height * ZOOM) as u32);
        let root = SVGBackend::with_string(&mut text, size).into_drawing_area();
        root.fill(&WHITE)?;
        let areas = root.split_evenly((panels.len(), 1));
        for (area, panel) in areas.iter().zip(panels) {
            draw(area, panel)?;
        }
        root.present()?;
    }
    let size = |zoom: i32| format!(r#"width="{}" height="{}""#, width * zoom, height * zoom);
    Ok(text.replacen(&size(ZOOM), &size(1), 1))
}

fn draw(area: &Area, panel: &Panel) -> Result<()> {
    let curves: Vec<_> = panel
        .series
        .iter()
        .map(|series| visible(panel, &series.points))
        .collect();
    let x = range(curves.iter().flatten().map(|point| point.0));
    let y = range(curves.iter().flatten().map(|point| point.1));
    let (plot, legend) = area.split_horizontally((WIDTH - LEGEND_WIDTH) * ZOOM);
    let centred = font(20).pos(Pos::new(HPos::Center, VPos::Center));
    area.draw_text(&panel.title, &centred, (WIDTH * ZOOM / 2, 20 * ZOOM))?;
    let mut chart = ChartBuilder::on(&plot)
        .margin(12 * ZOOM)
        .margin_top(40 * ZOOM)
        .x_label_area_size(48 * ZOOM)
        .y_label_area_size(84 * ZOOM)
        .build_cartesian_2d(x.clone(), y.clone())?;
    let y_tick = |at: &f64| match panel.log_floor {
        Some(_) => format!("1e{}", tick(*at, &y)),
        None => tick(*at, &y),
    };
    chart
        .configure_mesh()
        .max_light_lines(0)
        .bold_line_style(RGBColor(225, 225, 225).stroke_width(ZOOM as u32))
        .axis_style(BLACK.stroke_width(ZOOM as u32))
        .set_all_tick_mark_size(5 * ZOOM)
        .label_style(font(16))
        .axis_desc_style(font(19))
        .x_label_formatter(&|at| tick(*at, &x))
        .y_label_formatter(&y_tick)
        .x_desc(panel.x_label)
        .y_desc(panel.y_label)
        .draw()?;

    let mut strokes = Vec::new();
    for (shape, (series, points)) in panel.series.iter().zip(curves).enumerate() {
        let (style, colour) = (series.style, COLOURS[shape % COLOURS.len()]);
        strokes.push((&*series.label, Pen(style, colour, shape), points));
    }
    for (&(label, x), &colour) in panel.marks.iter().zip(MARK_COLOURS.iter().cycle()) {
        let points = vec![(x, y.start), (x, y.end)];
        strokes.push((label, Pen(Style::Dashed, colour, 0), points));
    }
    let origin = plot.get_base_pixel();
    for (row, (label, pen, points)) in (0..).zip(strokes) {
        let pixels = points.iter().map(|point| chart.backend_coord(point));
        let pixels = pixels.map(|(x, y)| (x - origin.0, y - origin.1));
        pen.draw(&plot, pixels.collect())?;
        legend_entry(&legend, row, label, &pen)?;
    }
    Ok(())
}

fn legend_entry(legend: &Area, row: i32, label: &str, pen: &Pen) -> Result<()> {
    let at = |x: i32| (x * ZOOM, (56 + 24 * row) * ZOOM);
    let sample = match pen.0 {
        Style::Markers => vec![at(16)],
        _ => vec![at(2), at(30)],
    };
    pen.draw(legend, sample)?;
    let beside = font(17).pos(Pos::new(HPos::Left, VPos::Center));
    legend.draw_text(label, &beside, at(38))?;
    Ok(())
}

/// A style, a colour, and which marker to use, so that series differ in more than colour.
struct Pen(Style, RGBColor, usize);

impl Pen {
    fn draw(&self, area: &Area, pixels: Vec<Pixel>) -> Result<()> {
        let Self(style, colour, shape) = self;
        let stroke = colour.stroke_width(3 * ZOOM as u32 / 2);
        match style {
            Style::Line => area.draw(&PathElement::new(pixels, stroke))?,
            Style::Dashed => {
                area.draw(&DashedPathElement::new(pixels, 7 * ZOOM, 5 * ZOOM, stroke))?
            }
            Style::Markers => {
                let (r, fill) = (3 * ZOOM, colour.filled());
                for (x, y) in pixels {
                    match shape % 4 {
                        0 => area.draw(&Circle::new((x, y), r, fill))?,
                        1 => area.draw(&Cross::new((x, y), r, stroke))?,
                        2 => area.draw(&TriangleMarker::new((x, y), r + ZOOM, fill))?,
                        _ => area.draw(&Rectangle::new([(x - r, y - r), (x + r, y + r)], fill))?,
                    }
                }
            }
        }
        Ok(())
    }
}

/// The points as plotted: on a logarithmic axis, their exponents down to the floor.
fn visible(panel: &Panel, points: &[(f64, f64)]) -> Vec<(f64, f64)> {
    let Some(floor) = panel.log_floor else {
        return points.to_vec();
    };
    points
        .iter()
        .map(|&(x, y)| (x, y.log10()))
        .filter(|point| point.1 >= f64::from(floor))
        .collect()
}

fn range(values: impl Iterator<Item = f64>) -> Range<f64> {
    let (low, high) = values.fold((f64::MAX, f64::MIN), |(low, high), v| {
        (low.min(v), high.max(v))
    });
    let room = PADDING * (high - low);
    low - room..high + room
}

/// A tick's label, free of the round-off in its position.
fn tick(value: f64, axis: &Range<f64>) -> String {
    let short: f64 = format!("{value:.6e}").parse().unwrap_or(value);
    if short.abs() < NEAR_ZERO * (axis.end - axis.start) {
        "0".into()
    } else if short.abs() < LEAST_PLAIN {
        format!("{short:e}")
    } else {
        short.to_string()
    }
}

fn font(size: i32) -> TextStyle<'static> {
    ("sans-serif", size * ZOOM).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_show_no_round_off() {
        assert_eq!(tick(-2.2e-16, &(-1.0..1.0)), "0");
        assert_eq!(tick(0.1 + 0.2, &(-1.0..1.0)), "0.3");
        assert_eq!(tick(3.0 * 1e-16, &(0.0..1e-15)), "3e-16");
    }
}
