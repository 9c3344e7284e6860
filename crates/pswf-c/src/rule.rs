//! Rules on an interval and on regions, which C sees as one type.

use std::ffi::c_int;
use std::mem::MaybeUninit;
use std::ptr;

use pswf_quad::{Cubature, Kind, Quadrature};

use crate::arguments::{chosen, create, given, input};
use crate::status::{Failure, Outcome, guarded, guarded_or, pswf_status};

/// A kind of rule on an interval: `PSWF_CHRISTOFFEL`, `PSWF_PROLATE` or `PSWF_GAUSSIAN`.
pub type pswf_kind = c_int;
/// A `pswf_kind`: the rule of Osipov and Rokhlin's paper, whose nodes are the roots of psi_n.
pub const PSWF_PROLATE: pswf_kind = 0;
/// A `pswf_kind`: the same nodes with better weights, so that fewer are needed. Take this one.
pub const PSWF_CHRISTOFFEL: pswf_kind = 1;
/// A `pswf_kind`: the fewest nodes, and at most 3000. The time to build it grows like their square.
pub const PSWF_GAUSSIAN: pswf_kind = 2;

const KINDS: [(pswf_kind, Kind); 3] = [
    (PSWF_PROLATE, Kind::Prolate),
    (PSWF_CHRISTOFFEL, Kind::Christoffel),
    (PSWF_GAUSSIAN, Kind::Gaussian),
];

/// The nodes and weights of a rule, on an interval or on a region. It integrates every wave
/// exp(i k . x) with |k| <= `bandlimit`, to the absolute error `tol`, which must be above 0. If doubles
/// cannot give that, you get the best rule that they can give, and `PSWF_TOLERANCE_NOT_MET`.
pub enum pswf_rule {
    Interval(Quadrature),
    Region(Cubature),
}

/// Reads the same property of either type of rule, or gives `$nothing` for a null pointer.
macro_rules! property {
    ($rule:ident, $nothing:expr, $read:expr) => {
        guarded_or($nothing, || match given("rule", $rule)? {
            pswf_rule::Interval($rule) => Ok($read),
            pswf_rule::Region($rule) => Ok($read),
        })
    };
}

/// Gives C the rule that `build` makes, and says whether it meets `tol`.
fn create_rule(
    tol: f64,
    rule: Option<&mut MaybeUninit<*mut pswf_rule>>,
    build: impl FnOnce() -> Outcome<pswf_rule>,
) -> pswf_status {
    guarded(|| {
        let mut missed = None;
        let check = |rule: &pswf_rule| {
            let (error, warning) = match rule {
                pswf_rule::Interval(rule) => (rule.error_estimate(), rule.warning(Some(tol))),
                pswf_rule::Region(rule) => (rule.error_estimate(), rule.warning(Some(tol))),
            };
            missed = warning.filter(|_| error > tol);
        };
        create("rule", rule, || build().inspect(check))?;
        Failure::if_missed(missed)
    })
}

/// Makes a rule on [a, b]. It has about `bandlimit` (b - a) / (2 pi) nodes, which ascend.
#[unsafe(no_mangle)]
pub extern "C" fn pswf_rule_for_bandlimit(
    bandlimit: f64,
    tol: f64,
    kind: pswf_kind,
    a: f64,
    b: f64,
    rule: Option<&mut MaybeUninit<*mut pswf_rule>>,
) -> pswf_status {
    create_rule(tol, rule, || {
        let kind = chosen("kind", kind, &KINDS)?;
        let rule = Quadrature::of_kind_for_interval(kind, a, b, bandlimit, tol)?;
        Ok(pswf_rule::Interval(rule))
    })
}

/// Makes a rule on a disc, whose `center` is two numbers. An `inner_radius` above 0 leaves a hole.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pswf_rule_disc(
    bandlimit: f64,
    tol: f64,
    center: *const f64,
    radius: f64,
    inner_radius: f64,
    rule: Option<&mut MaybeUninit<*mut pswf_rule>>,
) -> pswf_status {
    create_rule(tol, rule, || {
        // SAFETY: the header asks for two numbers.
        let center = unsafe { input("center", center.cast(), 1)? }[0];
        let rule = Cubature::annulus(bandlimit, tol, center, radius, inner_radius)?;
        Ok(pswf_rule::Region(rule))
    })
}

/// Makes a rule on a ball, whose `center` is three numbers. An `inner_radius` above 0 leaves a hole.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pswf_rule_ball(
    bandlimit: f64,
    tol: f64,
    center: *const f64,
    radius: f64,
    inner_radius: f64,
    rule: Option<&mut MaybeUninit<*mut pswf_rule>>,
) -> pswf_status {
    create_rule(tol, rule, || {
        // SAFETY: the header asks for three numbers.
        let center = unsafe { input("center", center.cast(), 1)? }[0];
        let rule = Cubature::shell(bandlimit, tol, center, radius, inner_radius)?;
        Ok(pswf_rule::Region(rule))
    })
}

/// Makes a rule on the surface of a ball, whose `center` is three numbers.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pswf_rule_sphere(
    bandlimit: f64,
    tol: f64,
    center: *const f64,
    radius: f64,
    rule: Option<&mut MaybeUninit<*mut pswf_rule>>,
) -> pswf_status {
    create_rule(tol, rule, || {
        // SAFETY: the header asks for three numbers.
        let center = unsafe { input("center", center.cast(), 1)? }[0];
        let rule = Cubature::sphere(bandlimit, tol, center, radius)?;
        Ok(pswf_rule::Region(rule))
    })
}

/// Makes a rule on a box in `dim` dimensions. `intervals` has 2 `dim` numbers: the lower and upper end
/// of the first coordinate, then those of the second, and so on.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pswf_rule_box(
    bandlimit: f64,
    tol: f64,
    dim: usize,
    intervals: *const f64,
    rule: Option<&mut MaybeUninit<*mut pswf_rule>>,
) -> pswf_status {
    create_rule(tol, rule, || {
        // SAFETY: the header asks for `dim` pairs of numbers.
        let ends = unsafe { input("intervals", intervals.cast::<[f64; 2]>(), dim)? };
        let intervals: Vec<_> = ends.iter().map(|&[a, b]| (a, b)).collect();
        let rule = Cubature::r#box(bandlimit, tol, &intervals)?;
        Ok(pswf_rule::Region(rule))
    })
}

/// Makes a rule on a triangle. `vertices` has six numbers: x and y of each corner in turn.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn pswf_rule_triangle(
    bandlimit: f64,
    tol: f64,
    vertices: *const f64,
    rule: Option<&mut MaybeUninit<*mut pswf_rule>>,
) -> pswf_status {
    create_rule(tol, rule, || {
        // SAFETY: the header asks for three pairs of numbers.
        let vertices = unsafe { input("vertices", vertices.cast(), 1)? }[0];
        let rule = Cubature::triangle(bandlimit, tol, vertices)?;
        Ok(pswf_rule::Region(rule))
    })
}

/// Frees `rule`, with its nodes and weights.
#[unsafe(no_mangle)]
pub extern "C" fn pswf_rule_free(rule: Option<Box<pswf_rule>>) {
    drop(rule);
}

/// The number of nodes.
#[unsafe(no_mangle)]
pub extern "C" fn pswf_rule_len(rule: Option<&pswf_rule>) -> usize {
    property!(rule, 0, rule.len())
}

/// The nodes. On a region, it has x of all the nodes, then y of all the nodes, and so on. So coordinate
/// k of node j is at `k * len + j`.
#[unsafe(no_mangle)]
pub extern "C" fn pswf_rule_nodes(rule: Option<&pswf_rule>) -> *const f64 {
    property!(rule, ptr::null(), rule.nodes().as_ptr())
}

/// The weights, in the order of the nodes.
#[unsafe(no_mangle)]
pub extern "C" fn pswf_rule_weights(rule: Option<&pswf_rule>) -> *const f64 {
    property!(rule, ptr::null(), rule.weights().as_ptr())
}

/// The largest error on any wave of the band, with rounding. It is tested, and not proven.
#[unsafe(no_mangle)]
pub extern "C" fn pswf_rule_error_estimate(rule: Option<&pswf_rule>) -> f64 {
    property!(rule, f64::NAN, rule.error_estimate())
}
