#![doc = include_str!("../README.md")]

mod certify;
mod error;
mod exact;
#[doc(hidden)]
pub mod experiments;
mod family;
mod ladder;
mod limits;
mod one_precision;
mod prolate;
mod scalar;

pub use rug;

pub use crate::certify::{Certificate, certify, certify_with_progress};
pub use crate::error::Error;
pub use crate::exact::Exact;
pub use crate::family::{GeneralizedProlate, Spheroidal};
pub use crate::one_precision::Root;
pub use crate::prolate::Prolate;
