//! The spheroidal functions of many degrees at once.

use std::ffi::c_int;
use std::mem::MaybeUninit;
use std::ptr;

use pswf_quad::{Normalization, SpheroidalBasis};

use crate::arguments::{chosen, create, given, output, points, require};
use crate::status::{guarded, guarded_or, pswf_status};

/// How an angular function is scaled: one of the `PSWF_NORM_` constants.
pub type pswf_norm = c_int;
/// A `pswf_norm`: the L2 norm on [-1, 1] is 1.
pub const PSWF_NORM_UNIT: pswf_norm = 0;
/// A `pswf_norm`: equal to Legendre's function at 0, in value or in slope. SciPy uses it.
pub const PSWF_NORM_FLAMMER: pswf_norm = 1;
/// A `pswf_norm`: the same L2 norm as Legendre's function. The DLMF and Mathematica use it.
pub const PSWF_NORM_MEIXNER_SCHAFKE: pswf_norm = 2;

const NORMS: [(pswf_norm, Normalization); 3] = [
    (PSWF_NORM_UNIT, Normalization::Unit),
    (PSWF_NORM_FLAMMER, Normalization::Flammer),
    (PSWF_NORM_MEIXNER_SCHAFKE, Normalization::MeixnerSchafke),
];

/// The spheroidal functions of one c and one order m, for the `count` degrees from n = m on. A call at
/// `len` points writes `count * len` entries to each array. That for the degree m + j and the point i
/// is at `j * len + i`. A point that is NaN, or is outside the function's range, gets NaN.
pub struct pswf_spheroidal_basis(SpheroidalBasis);

/// Makes the prolate functions if `oblate` is 0, and else the oblate ones. c and n may be up to 1e6.
#[unsafe(no_mangle)]
pub extern "C" fn pswf_spheroidal_basis_new(
    oblate: c_int,
    c: f64,
    m: usize,
    count: usize,
    norm: pswf_norm,
    basis: Option<&mut MaybeUninit<*mut pswf_spheroidal_basis>>,
) -> pswf_status {
    let build = || {
        let unit = match oblate {
            0 => SpheroidalBasis::prolate(c, m, count)?,
            _ => SpheroidalBasis::oblate(c, m, count)?,
        };
        let scaled = unit.normalized(chosen("norm", norm, &NORMS)?)?;
        Ok(pswf_spheroidal_basis(scaled))
    };
    guarded(|| create("basis", basis, build))
}

/// Frees `basis`.
#[unsafe(no_mangle)]
pub extern "C" fn pswf_spheroidal_basis_free(basis: Option<Box<pswf_spheroidal_basis>>) {
    drop(basis);
}

/// The eigenvalue chi of each degree.
#[unsafe(no_mangle)]
pub extern "C" fn pswf_spheroidal_basis_chi(basis: Option<&pswf_spheroidal_basis>) -> *const f64 {
    guarded_or(ptr::null(), || Ok(given("basis", basis)?.0.chi().as_ptr()))
}

/// Writes the angular functions and their slopes, at points in [-1, 1]. `slopes` may be NULL.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pswf_spheroidal_basis_eval(
    basis: Option<&pswf_spheroidal_basis>,
    len: usize,
    x: *const f64,
    values: *mut f64,
    slopes: *mut f64,
) -> pswf_status {
    guarded(|| {
        let basis = &given("basis", basis)?.0;
        // SAFETY: the header asks for `len` points, and for an entry for each degree at each.
        match unsafe { points(len, basis.len(), x, values, slopes)? } {
            (x, values, None) => Ok(basis.eval_many(x, values)?),
            (x, values, Some(slopes)) => Ok(basis.eval_many_with_derivative(x, values, slopes)?),
        }
    })
}

/// Writes the radial functions of the `kind` 1 or 2, and their slopes. c must be above 0. The points
/// start at 1 for the prolate shape, and at 0 for the oblate. `exponents` may be NULL. If it is not,
/// each value and slope must be multiplied by 2 to that power, and so cannot overflow or underflow.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pswf_spheroidal_basis_radial(
    basis: Option<&pswf_spheroidal_basis>,
    kind: c_int,
    len: usize,
    x: *const f64,
    values: *mut f64,
    slopes: *mut f64,
    exponents: *mut i64,
) -> pswf_status {
    guarded(|| {
        require(kind == 1 || kind == 2, "kind must be 1 or 2")?;
        let basis = &given("basis", basis)?.0;
        // SAFETY: the header asks for `len` points, and for an entry for each degree at each.
        let (x, values, slopes) = unsafe { points(len, basis.len(), x, values, slopes)? };
        let slopes = given("slopes", slopes)?;
        // SAFETY: the same.
        let powers =
            || unsafe { output("exponents", exponents, values.len(), &[x, values, slopes]) };
        Ok(
            match (kind, (!exponents.is_null()).then(powers).transpose()?) {
                (1, None) => basis.radial_first_many(x, values, slopes),
                (_, None) => basis.radial_second_many(x, values, slopes),
                (1, Some(powers)) => basis.radial_first_scaled_many(x, values, slopes, powers),
                (_, Some(powers)) => basis.radial_second_scaled_many(x, values, slopes, powers),
            }?,
        )
    })
}
