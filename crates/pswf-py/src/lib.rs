//! `pswf._core`: the calls of `pswf-quad`, one for one, for the Python package in `python/pswf`.
//!
//! Arrays here are flat, contiguous and of the exact type, and results go into arrays that NumPy
//! has allocated. Conversion, shapes, warnings, Ctrl-C and documentation are the package's job.
//! Every call that can take longer than about a millisecond releases the GIL.

mod arrays;
mod basis;
mod call;
mod callable;
mod cubature;
mod family;
mod held;
mod integrand;
mod integrator;
mod interpolation;
mod prolate;
mod rule;
mod special;
mod taper;

/// The compiled part of pswf. It is private: use the names in `pswf`.
///
/// `special/recent.rs` relies on the GIL, and no build without one is tested.
#[pyo3::pymodule(gil_used = true)]
mod _core {
    use numpy::{PyArray1, PyArrayMethods};
    use pyo3::Python;

    #[pymodule_export]
    use crate::{
        basis::Basis,
        callable::CallableProlate,
        cubature::Table,
        family::{GeneralizedProlate, Spheroidal, SpheroidalBasis},
        integrand::gather,
        integrator::{integrate, integrate_each, integrate_nested},
        interpolation::{Interpolant, Interpolator},
        prolate::{Expansion, Prolate},
        rule::{Quadrature, RulePlan, orders},
        special::special,
        taper::{taper, taper_peak, tapers_with_gaps},
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
    #[pymodule_export]
    const MAX_TAPER_LEN: usize = pswf_quad::Taper::MAX_LEN;

    /// Loads NumPy's C interface now. That runs Python code, and would panic on meeting a Ctrl-C
    /// that arrived during a first long call.
    #[pymodule_init]
    fn load_numpy(py: Python<'_>) {
        crate::call::quietly(py, || PyArray1::<f64>::from_vec(py, Vec::new()).readonly());
    }
}
