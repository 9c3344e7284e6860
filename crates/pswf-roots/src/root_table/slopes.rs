//! The table of the roots with psi' at each.

use pswf_special::internal::Scaled;

use super::{RootSamples, RootTable, ValueParts};
use crate::solution::interior::Interior;

/// The roots inside, with psi' for the solution with psi(1) = `end_value`.
pub(crate) fn table(interior: &Interior, end_value: Scaled) -> RootTable {
    let marched = interior.roots.iter().zip([1.0, -1.0].into_iter().cycle());
    let amplitude = (interior.amplitude * end_value).value();
    let parts = |RootSamples { series, .. }: &RootSamples| ValueParts {
        smooth: 0.0.into(),
        alternating: Some(series.envelope() * series.span(1.0) * -amplitude),
    };
    let slopes = marched.map(|(root, sign)| sign * (root.slope * end_value).value());
    let mirror = [-1.0, 1.0][interior.n % 2];
    RootTable::new(interior, slopes, parts, mirror)
}
