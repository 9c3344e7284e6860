//! The solution that is regular at t = 1, for a given chi: a march near t = 1 and the turning point,
//! joined to the phase function beyond.

pub(crate) mod exterior;
pub(crate) mod interior;
pub(crate) mod march;
pub(crate) mod moments;

use crate::ode::stride::Precision;

/// Where the march from t = 1 hands over to the phase function.
#[derive(Clone, Copy, Debug)]
pub struct Handover {
    /// The root at which it does.
    pub(crate) root: usize,
    /// Lower orders are marched all the way to t = 0. That is as fast, and their junction would be too
    /// near the central panel.
    pub(crate) least_n: usize,
    /// A plain march is for values, and finds no root before this one.
    pub(crate) precision: Precision,
}

impl Handover {
    /// At 40 radians, where the series for theta reaches the last digit.
    pub const EARLY: Self = Self {
        root: 13,
        least_n: 44,
        precision: Precision::Compensated,
    };
    /// At 62 radians, where the slowest series does: that for a solution with a right side.
    pub const LATE: Self = Self {
        root: 20,
        least_n: 64,
        precision: Precision::Compensated,
    };
    /// For a table of values. A panel costs as much as fifteen plain steps, so more orders do without.
    pub(crate) const VALUES: Self = Self {
        least_n: 128,
        precision: Precision::Plain,
        ..Self::LATE
    };
}
