//! What a plot of a table shows.

use std::borrow::Cow;

/// How a table is drawn.
#[derive(Default)]
pub struct Figure {
    pub title: String,
    pub x_label: &'static str,
    pub across: Across,
    pub panels: Vec<Panel>,
}

/// What runs along the horizontal axis.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Across {
    #[default]
    FirstColumn,
    /// The same, where that holds whole numbers, and so must the ticks.
    WholeNumbers,
    /// The index of the row.
    Row,
    /// The first column, with the second upwards on the same scale: each row is a point of a plane.
    Plane,
}

impl Figure {
    pub fn new(title: String, x_label: &'static str, panels: &[Panel]) -> Self {
        Self {
            title,
            x_label,
            across: Across::FirstColumn,
            panels: panels.into(),
        }
    }

    /// The same, with something else along the horizontal axis.
    pub fn across(self, across: Across) -> Self {
        Self { across, ..self }
    }
}

/// One column, on its own pair of axes.
#[derive(Clone)]
pub struct Panel {
    pub column: usize,
    pub label: Cow<'static, str>,
    pub scale: Scale,
}

/// The vertical scale of a panel. Values are wide if a linear scale would hide many of them.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scale {
    Linear,
    /// Logarithmic if the values are wide, and linear otherwise.
    Either,
    /// The same, for the absolute values.
    Magnitude,
    /// The same, for values whose natural logarithms are in the column.
    FromLogarithm,
    /// Logarithmic if the values are wide, and otherwise the panel is left out.
    LogIfWide,
}

impl Panel {
    pub const fn new(column: usize, label: &'static str, scale: Scale) -> Self {
        Self {
            column,
            label: Cow::Borrowed(label),
            scale,
        }
    }
}
