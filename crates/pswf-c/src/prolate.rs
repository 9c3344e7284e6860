//! One function psi_n.

use std::mem::MaybeUninit;

use pswf_quad::{Error, Prolate};

use crate::arguments::{create, given, points, require};
use crate::status::{Failure, guarded, guarded_or, pswf_status};

/// The prolate spheroidal wave function psi_n with the parameter c. It has n roots in (-1, 1). Its L2
/// norm on [-1, 1] is 1, and psi(1) > 0.
pub struct pswf_prolate(Prolate);

/// Gives C the function of order `n` that `build` makes, if there is room for its tables.
fn create_prolate(
    n: u64,
    psi: Option<&mut MaybeUninit<*mut pswf_prolate>>,
    build: impl FnOnce(usize) -> Result<Prolate, Error>,
) -> pswf_status {
    let too_large = |_| Failure::refusal(format_args!("n = {n} does not fit in a size_t"));
    let build = || {
        let psi = build(n.try_into().map_err(too_large)?)?;
        psi.check_room()?;
        Ok(pswf_prolate(psi))
    };
    guarded(|| create("psi", psi, build))
}

fn property(psi: Option<&pswf_prolate>, read: impl FnOnce(&Prolate) -> f64) -> f64 {
    guarded_or(f64::NAN, || Ok(read(&given("psi", psi)?.0)))
}

/// Makes psi_n, for c from 0 to 1e12 and n up to 1e13.
#[unsafe(no_mangle)]
pub extern "C" fn pswf_prolate_new(
    c: f64,
    n: u64,
    psi: Option<&mut MaybeUninit<*mut pswf_prolate>>,
) -> pswf_status {
    create_prolate(n, psi, |n| Prolate::new(c, n))
}

/// Makes the psi_n with psi_n(1) = `value`, by finding its c. With n = 0 and a tolerance as `value`,
/// this is the usual kernel of a non-uniform FFT or an Ewald sum.
#[unsafe(no_mangle)]
pub extern "C" fn pswf_prolate_for_end_value(
    value: f64,
    n: u64,
    psi: Option<&mut MaybeUninit<*mut pswf_prolate>>,
) -> pswf_status {
    create_prolate(n, psi, |n| Prolate::for_end_value(value, n))
}

/// Makes the psi_n that has the share `leakage` of its energy outside [-1, 1], by finding its c.
#[unsafe(no_mangle)]
pub extern "C" fn pswf_prolate_for_leakage(
    leakage: f64,
    n: u64,
    psi: Option<&mut MaybeUninit<*mut pswf_prolate>>,
) -> pswf_status {
    create_prolate(n, psi, |n| Prolate::for_leakage(leakage, n))
}

/// Frees `psi`.
#[unsafe(no_mangle)]
pub extern "C" fn pswf_prolate_free(psi: Option<Box<pswf_prolate>>) {
    drop(psi);
}

/// The parameter c.
#[unsafe(no_mangle)]
pub extern "C" fn pswf_prolate_c(psi: Option<&pswf_prolate>) -> f64 {
    property(psi, Prolate::c)
}

/// The eigenvalue chi in ((1 - x^2) psi')' + (chi - c^2 x^2) psi = 0.
#[unsafe(no_mangle)]
pub extern "C" fn pswf_prolate_chi(psi: Option<&pswf_prolate>) -> f64 {
    property(psi, Prolate::chi)
}

/// |lambda|, where the integral of exp(i c x t) psi(t) over [-1, 1] is i^n |lambda| psi(x).
#[unsafe(no_mangle)]
pub extern "C" fn pswf_prolate_lambda_abs(psi: Option<&pswf_prolate>) -> f64 {
    property(psi, |psi| psi.lambda().norm())
}

/// mu = c |lambda|^2 / (2 pi), which is the share of the energy of psi that lies in [-1, 1].
#[unsafe(no_mangle)]
pub extern "C" fn pswf_prolate_mu(psi: Option<&pswf_prolate>) -> f64 {
    property(psi, Prolate::mu)
}

/// 1 - mu, with all its digits even when it is tiny.
#[unsafe(no_mangle)]
pub extern "C" fn pswf_prolate_leakage(psi: Option<&pswf_prolate>) -> f64 {
    property(psi, Prolate::leakage)
}

/// Writes psi and psi' at each of `len` points, which may be any real numbers in any order. `slopes`
/// may be NULL. A point that is NaN gets NaN, and is no error. One long call beats many short ones.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pswf_prolate_eval(
    psi: Option<&pswf_prolate>,
    len: usize,
    x: *const f64,
    values: *mut f64,
    slopes: *mut f64,
) -> pswf_status {
    guarded(|| {
        let psi = &given("psi", psi)?.0;
        // SAFETY: the header asks for `len` entries in each array.
        match unsafe { points(len, 1, x, values, slopes)? } {
            (x, values, None) => psi.eval_many(x, values),
            (x, values, Some(slopes)) => psi.eval_many_with_derivative(x, values, slopes),
        }
        Ok(())
    })
}

/// Writes the integral of psi from `a` to `b`, which must both be in [-1, 1].
#[unsafe(no_mangle)]
pub extern "C" fn pswf_prolate_integral(
    psi: Option<&pswf_prolate>,
    a: f64,
    b: f64,
    integral: Option<&mut MaybeUninit<f64>>,
) -> pswf_status {
    guarded(|| {
        let found = given("integral", integral)?.write(given("psi", psi)?.0.integral(a, b));
        require(!found.is_nan(), "a and b must be in [-1, 1]")
    })
}

/// Writes the integral of exp(i w x) psi(x) over [-1, 1] for an even n, when it is real. For an odd n
/// it is imaginary, and this writes it divided by i. `w` may be any real number.
#[unsafe(no_mangle)]
pub extern "C" fn pswf_prolate_transform(
    psi: Option<&pswf_prolate>,
    w: f64,
    transform: Option<&mut MaybeUninit<f64>>,
) -> pswf_status {
    guarded(|| {
        let found = given("psi", psi)?.0.transform(w);
        let found = given("transform", transform)?.write(found.re + found.im);
        require(!found.is_nan(), "w must not be NaN")
    })
}
