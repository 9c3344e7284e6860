//! Rules on an interval, for a band limit. This folder uses only `shared`.
//!
//! | Module | Holds |
//! |---|---|
//! | `quadrature`, `plan` | A rule written out, and the same rule before it is |
//! | `kind` | The four kinds of rule |
//! | `choice` | How n and c follow from a band limit and a tolerance |
//! | `weights`, `dense` | The kinds that are built in O(n), and those that solve a dense system |
//! | `error_model`, `bounds` | The estimate of the error, and the paper's bounds |
//! | `warning` | What the user of a rule should be told |

pub(crate) mod bounds;
pub(crate) mod choice;
pub(crate) mod dense;
pub(crate) mod error_model;
pub(crate) mod kind;
pub(crate) mod plan;
pub(crate) mod quadrature;
pub(crate) mod warning;
pub(crate) mod weights;
