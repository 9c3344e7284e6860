//! Figures as data. Drawing them is left to the caller.

use rug::Float;

/// A figure of the paper.
#[derive(Clone, Debug)]
pub struct Figure {
    /// The stem of its file.
    pub name: &'static str,
    /// What it shows.
    pub caption: &'static str,
    /// Its plots, from top to bottom.
    pub panels: Vec<Panel>,
}

/// One pair of axes.
#[derive(Clone, Debug, Default)]
pub struct Panel {
    /// The text above it.
    pub title: String,
    /// The label of the horizontal axis.
    pub x_label: &'static str,
    /// The label of the vertical axis.
    pub y_label: &'static str,
    /// For a logarithmic vertical axis, the power of ten at which it is cut off below.
    pub log_floor: Option<i32>,
    /// The curves.
    pub series: Vec<Series>,
    /// Labelled vertical lines.
    pub marks: Vec<(&'static str, f64)>,
}

/// One curve.
#[derive(Clone, Debug)]
pub struct Series {
    /// Its entry in the legend.
    pub label: String,
    /// How it is drawn.
    pub style: Style,
    /// Its points, from left to right.
    pub points: Vec<(f64, f64)>,
}

/// How a curve is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Style {
    /// A solid line.
    Line,
    /// A dashed line.
    Dashed,
    /// A marker at each point.
    Markers,
}

impl Panel {
    /// With linear axes, and no curve yet.
    pub fn new(title: String, x_label: &'static str, y_label: &'static str) -> Self {
        Self {
            title,
            x_label,
            y_label,
            ..Self::default()
        }
    }

    /// Makes the vertical axis logarithmic.
    pub fn log_down_to(mut self, power: i32) -> Self {
        self.log_floor = Some(power);
        self
    }

    /// Adds a vertical line.
    pub fn mark(mut self, label: &'static str, x: f64) -> Self {
        self.marks.push((label, x));
        self
    }

    /// Adds a curve.
    pub fn curve(mut self, label: &str, style: Style, points: Vec<(f64, f64)>) -> Self {
        self.series.push(Series {
            label: label.into(),
            style,
            points,
        });
        self
    }
}

/// Pairs of coordinates, rounded to doubles.
pub fn points(x: &[Float], y: &[Float]) -> Vec<(f64, f64)> {
    x.iter()
        .zip(y)
        .map(|(x, y)| (x.to_f64(), y.to_f64()))
        .collect()
}
