//! Tapers for sampled records. This folder may use `rules` and `shared`.

pub use pswf_eigen::Taper;
