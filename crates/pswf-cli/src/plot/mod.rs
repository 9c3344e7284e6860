//! `--plot`: panels of a table's columns against its first or its rows, as an SVG of bounded size.

mod axis;
mod curve;
mod draw;
mod extent;
mod plane;
mod sample;

use std::path::{Path, PathBuf};

use anyhow::Result;
use clap::builder::{PathBufValueParser, TypedValueParser};

use crate::figure::{Across, Figure, Panel, Scale};
use crate::table::Rows;
use axis::Axis;
use curve::{Curve, Outline};
use extent::Extent;

/// Over more decades than this, a linear scale puts the small values within a pixel of zero.
const MOST_LINEAR_DECADES: f64 = 2.5;
/// A value whose common logarithm is below this is too near underflow for a linear scale.
const LEAST_LINEAR_LOG: f64 = -290.0;

/// The option of the subcommands that can draw their result.
#[derive(clap::Args)]
pub struct Plot {
    /// Also draw the result
    #[arg(long, value_name = "FILE.svg", help_heading = "Output")]
    #[arg(value_parser = PathBufValueParser::new().try_map(svg_path))]
    plot: Option<PathBuf>,
}

impl Plot {
    pub fn path(&self) -> Option<&Path> {
        self.plot.as_deref()
    }
}

fn svg_path(path: PathBuf) -> Result<PathBuf, &'static str> {
    match path.extension() {
        Some(ending) if !ending.eq_ignore_ascii_case("svg") => {
            Err("plots are SVG, so the name must end in .svg")
        }
        _ => Ok(path),
    }
}

/// The heights of a cell on a linear and on a logarithmic scale.
fn heights(panel: &Panel, cell: f64) -> (f64, f64) {
    match panel.scale {
        Scale::Linear => (cell, f64::NAN),
        Scale::Either | Scale::LogIfWide => (cell, cell.abs().log10()),
        Scale::Magnitude => (cell.abs(), cell.abs().log10()),
        Scale::FromLogarithm => (cell.exp(), cell * std::f64::consts::LOG10_E),
    }
}

fn curve(panel: &Panel, linear: &Outline, log: &Outline) -> Option<Curve> {
    // An oscillating function is tiny at its roots, and that is no reason for a log scale.
    let sizes = match panel.scale {
        Scale::LogIfWide => log.crests(),
        _ => log.extent(),
    };
    let wide = sizes.low <= sizes.high
        && (sizes.high - sizes.low > MOST_LINEAR_DECADES || sizes.high < LEAST_LINEAR_LOG);
    let (outline, axis) = match (wide, panel.scale) {
        (true, _) => (log, Axis::logarithmic(log.extent())),
        (false, Scale::LogIfWide) => return None,
        (false, _) => (linear, Axis::linear(linear.extent().padded())),
    };
    let label = if panel.scale == Scale::Magnitude || (wide && linear.extent().low < 0.0) {
        format!("|{}|", panel.label)
    } else {
        panel.label.to_string()
    };
    Some(Curve {
        label,
        axis,
        strokes: outline.strokes(),
    })
}

/// Draws `rows`. It passes over them twice, first for the extent of x, and keeps none.
pub fn svg(figure: &Figure, rows: &mut Rows) -> Result<String> {
    if figure.across == Across::Plane {
        return plane::svg(figure, rows);
    }
    let x_at = |first: usize, columns: &[Vec<f64>], i: usize| match figure.across {
        Across::Row => (first + i) as f64,
        _ => columns[0][i],
    };
    let mut extent = Extent::EMPTY;
    sample::visit(rows, |first, columns| {
        (0..columns[0].len()).for_each(|i| extent.include(x_at(first, columns, i)));
    })?;
    let x_axis = match figure.across {
        Across::WholeNumbers | Across::Row => Axis::whole(extent.padded()),
        _ => Axis::linear(extent.padded()),
    };

    let mut outlines = vec![(Outline::new(), Outline::new()); figure.panels.len()];
    sample::visit(rows, |first, columns| {
        for (panel, (linear, log)) in figure.panels.iter().zip(&mut outlines) {
            for (i, &cell) in columns[panel.column].iter().enumerate() {
                let x = x_at(first, columns, i);
                let (place, heights) = (x_axis.share(x), heights(panel, cell));
                linear.add(place, (x, heights.0));
                log.add(place, (x, heights.1));
            }
        }
    })?;
    let curves: Vec<Curve> = (figure.panels.iter().zip(&outlines))
        .filter_map(|(panel, (linear, log))| curve(panel, linear, log))
        .collect();
    draw::svg(figure, &x_axis, &curves, rows.len())
}
