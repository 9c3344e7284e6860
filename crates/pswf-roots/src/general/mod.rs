//! The equation of the whole spheroidal family.

/// What users see.
pub mod api {}

/// What the higher crates need.
pub mod hidden {}
