//! What the other folders share: intervals, sums, the search for an order, and the measured error of
//! a rule. This folder uses none of them.

pub(crate) mod interval;
pub(crate) mod measure;
pub(crate) mod search;
pub(crate) mod sum;
pub(crate) mod sweep;
