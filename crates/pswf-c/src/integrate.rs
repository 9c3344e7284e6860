//! The automatic integrator.

use std::ffi::{c_int, c_void};
use std::mem::MaybeUninit;

use pswf_quad::{Integral, Integrator};

use crate::arguments::{given, input, require};
use crate::status::{Failure, Outcome, guarded, pswf_status};

/// The options of `pswf_integrate`. Set `size`, and leave 0 in each field that you do not need:
///
///     pswf_options options = {.size = sizeof options, .tol = 1e-10};
///
/// The error that is allowed is the larger of `tol` and `rtol` times the value. If both are 0, it is
/// 1e-12 of the integral of |f|, or what doubles can give.
#[repr(C)]
pub struct pswf_options {
    /// `sizeof(pswf_options)`. Later releases add fields at the end, and know by this which you have.
    pub size: usize,
    /// The absolute error that is allowed.
    pub tol: f64,
    /// The share of the value that is allowed as its error.
    pub rtol: f64,
    /// A guess at the highest angular frequency in f. A wrong guess only costs more values of f.
    pub bandlimit: f64,
    /// The most values of f to take. 0 stands for 10,000,000.
    pub max_evaluations: usize,
    /// The number of `points`.
    pub points_len: usize,
    /// Places where f is not smooth, in any order. f is never called there.
    pub points: *const f64,
    /// The number of `poles`.
    pub poles_len: usize,
    /// Simple poles of f. The result is then Cauchy's principal value. f is never called there.
    pub poles: *const f64,
}

/// What `pswf_integrate` found. If there is no result, `value` and `error_estimate` are NaN.
#[repr(C)]
#[derive(Default)]
pub struct pswf_integral {
    /// The integral.
    pub value: f64,
    /// What its error is likely to be below.
    pub error_estimate: f64,
    /// The highest angular frequency that was found in f, or 0 if f is no wave.
    pub bandlimit: f64,
    /// The number of values of f that were taken.
    pub evaluations: u64,
    /// Room for the fields of later releases, so that the size never changes.
    pub reserved: [u64; 12],
}

/// The integrator that C's `options` describe. A missed tolerance still gives its best value.
///
/// # Safety
///
/// Unless it is null, `options` points to `size` bytes, and its arrays have their stated lengths.
unsafe fn integrator(options: *const pswf_options) -> Outcome<Integrator> {
    let mut integrator = Integrator::new().best_effort();
    if options.is_null() {
        return Ok(integrator);
    }
    // SAFETY: the struct of every release starts with its size, which is read before the rest.
    let options = unsafe {
        let known = input("options", options.cast::<usize>(), 1)?[0] == size_of::<pswf_options>();
        require(known, "options.size must be sizeof(pswf_options)")?;
        &input("options", options, 1)?[0]
    };
    // SAFETY: the caller promises both arrays.
    unsafe {
        integrator =
            integrator.points(input("points", options.points, options.points_len)?.to_vec());
        integrator = integrator.poles(input("poles", options.poles, options.poles_len)?.to_vec());
    }
    if options.tol != 0.0 {
        integrator = integrator.tol(options.tol);
    }
    if options.rtol != 0.0 {
        integrator = integrator.rtol(options.rtol);
    }
    if options.max_evaluations != 0 {
        integrator = integrator.max_evaluations(options.max_evaluations);
    }
    Ok(integrator.bandlimit(options.bandlimit))
}

/// Fills in `result` with the integral that `run` finds, whose `value` is one number.
fn report<T>(
    result: Option<&mut MaybeUninit<pswf_integral>>,
    run: impl FnOnce() -> Outcome<Integral<T>>,
    value: impl FnOnce(&T) -> f64,
) -> pswf_status {
    guarded(|| {
        let result = given("result", result)?.write(pswf_integral::default());
        (result.value, result.error_estimate) = (f64::NAN, f64::NAN);
        let found = run()?;
        result.value = value(&found.value);
        result.error_estimate = found.error_estimate;
        result.bandlimit = found.bandlimit().unwrap_or(0.0);
        result.evaluations = found.evaluations as u64;
        Failure::if_missed(found.shortfall)
    })
}

/// Integrates `f` from `a` to `b`, either of which may be infinite. `f` may oscillate, and may have
/// steps, peaks and integrable singularities. It is never called at `a` or `b`. `options` may be NULL.
///
/// `f` is called on this thread, and gets `data` as you gave it, which may be NULL. It may call the
/// library. It must return, and not throw an exception or `longjmp`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pswf_integrate(
    f: Option<unsafe extern "C" fn(x: f64, data: *mut c_void) -> f64>,
    data: *mut c_void,
    a: f64,
    b: f64,
    options: *const pswf_options,
    result: Option<&mut MaybeUninit<pswf_integral>>,
) -> pswf_status {
    let run = || {
        let f = given("f", f)?;
        // SAFETY: the caller gave `f` to be called with any x and this `data`, and promises `options`.
        Ok(unsafe { integrator(options)?.integrate(|x| f(x, data), a, b)? })
    };
    report(result, run, |&value| value)
}

/// The same, for an `f` that writes its `values` at `len` points at once. It must return 0 to go on.
/// Anything else ends the call with `PSWF_STOPPED`. The two arrays last only until `f` returns.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pswf_integrate_many(
    f: Option<
        unsafe extern "C" fn(
            len: usize,
            x: *const f64,
            values: *mut f64,
            data: *mut c_void,
        ) -> c_int,
    >,
    data: *mut c_void,
    a: f64,
    b: f64,
    options: *const pswf_options,
    result: Option<&mut MaybeUninit<pswf_integral>>,
) -> pswf_status {
    let run = || {
        let f = given("f", f)?;
        let sample = |x: &[f64], values: &mut Vec<f64>| {
            // A value that f forgets to write is then an error.
            values.resize(x.len(), f64::NAN);
            // SAFETY: both arrays have `x.len()` entries, and the caller gave `f` for this `data`.
            match unsafe { f(x.len(), x.as_ptr(), values.as_mut_ptr(), data) } {
                0 => Ok(()),
                code => Err(Failure(
                    pswf_status::PSWF_STOPPED,
                    format!("f returned {code}"),
                )),
            }
        };
        // SAFETY: the caller promises `options`.
        unsafe { integrator(options)? }.integrate_many(sample, a, b)
    };
    // An empty interval has no value, since f is never asked how many it gives.
    report(result, run, |values| *values.first().unwrap_or(&0.0))
}
