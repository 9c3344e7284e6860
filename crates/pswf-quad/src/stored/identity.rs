//! Whether stored nodes and weights are those of a rule with their c, on their interval.
//!
//! They are compared to within rounding, never bit for bit: other releases and other processors
//! compute other last bits. Each check takes time in proportion to the number of nodes.

use pswf_roots::{Error, Prolate};

use crate::rules::dense;
use crate::rules::kind::Kind;
use crate::rules::quadrature::Quadrature;
use crate::rules::weights::StandardRule;

/// How far a node may be from where it belongs, as a share of the largest |x| in the interval. It
/// covers the errors of both computations, and those of reading decimals carelessly.
const NODE_TOL: f64 = 4.0 * f64::EPSILON;
/// The errors of the weights may add up to this share of their sum. That is as much as they can
/// change an integral. Two sound computations have been seen to differ by a fifth of it.
const WEIGHT_TOL: f64 = 1e-14;
/// A band and the c that goes with it may be this far apart, if their decimals were read carelessly.
pub(super) const BAND_TOL: f64 = 4.0 * f64::EPSILON;
/// The dense rules promise this error on each function that they integrate.
const MOMENT_TOL: f64 = 1e-13;
/// How many steps lead from psi_0 to the last function that is tried. Trying all would take n^2.
const MOMENT_STEPS: usize = 7;
/// The nodes that are computed at a time.
const CHUNK: usize = 1024;

/// Whether `rule` is of this `kind`. If so it is told, and the paper's rule is given its eigenvalues.
pub(super) fn adopt(rule: &mut Quadrature, kind: Kind) -> Result<bool, Error> {
    let (c, n) = (rule.c, rule.len());
    let suits_band = (rule.accuracy.band / kind.band_per_c() - c).abs() <= BAND_TOL * c;
    let is_of_kind = if kind.has_plan() {
        let standard = StandardRule::of_kind(kind, c, n)?;
        // Gauss-Legendre stands in for any band where it is shorter, and Christoffel's c is free.
        let found =
            (suits_band || c == 0.0 || kind == Kind::Christoffel) && is_same(rule, &standard);
        rule.spectrum = (kind == Kind::Prolate).then_some(standard.spectrum);
        found
    } else {
        let count = if kind == Kind::Gaussian { 2 * n } else { n };
        n <= dense::MAX_LEN && suits_band && integrates(rule, count)?
    };
    rule.kind = kind;
    Ok(is_of_kind)
}

/// Whether `rule` is `standard`, moved to its interval.
fn is_same(rule: &Quadrature, standard: &StandardRule) -> bool {
    let map = rule.accuracy.interval.map();
    let chunks = (0..rule.len()).step_by(CHUNK).flat_map(|first| {
        let (mut nodes, mut weights) = ([0.0; CHUNK], [0.0; CHUNK]);
        let len = CHUNK.min(rule.len() - first);
        standard
            .table
            .fill(first, map, &mut nodes[..len], &mut weights[..len]);
        nodes.into_iter().zip(weights).take(len)
    });
    is_close(rule, chunks)
}

/// Whether `rule` is symmetric and integrates the even psi_m with m < `count`, as the Gaussian and
/// the interpolatory rule do.
fn integrates(rule: &Quadrature, count: usize) -> Result<bool, Error> {
    let interval = rule.accuracy.interval;
    let mirror = |(x, w)| (interval.a + (interval.b - x), w);
    if !is_close(rule, rule.iter().rev().map(mirror)) {
        return Ok(false);
    }
    let map = interval.map();
    let node_tol = NODE_TOL * (interval.reach() / map.scale);
    for step in 0..=MOMENT_STEPS {
        let psi = Prolate::new(rule.c, 2 * ((count - 1) / 2 * step / MOMENT_STEPS))?;
        psi.check_room()?;
        let (mut error, mut allowed) = (-psi.lambda().re * psi.eval(0.0), MOMENT_TOL);
        for (x, w) in rule {
            let t = ((x - map.centre) / map.scale).clamp(-1.0, 1.0);
            let (value, slope) = psi.eval_with_derivative(t);
            error += w / map.scale * value;
            allowed += (w / map.scale * slope).abs() * node_tol;
        }
        if !(error.abs() <= allowed && allowed.is_finite()) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Whether the nodes and weights of `rule` are `expected`, to within rounding.
fn is_close(rule: &Quadrature, mut expected: impl Iterator<Item = (f64, f64)>) -> bool {
    let node_tol = NODE_TOL * rule.accuracy.interval.reach();
    let (mut found, mut distance, mut sum) = (rule.iter(), 0.0, 0.0);
    let nodes_agree = expected.all(|(node, weight)| {
        found.next().is_some_and(|(x, w)| {
            distance += (w - weight).abs();
            sum += WEIGHT_TOL * weight;
            (x - node).abs() <= node_tol
        })
    });
    nodes_agree && distance <= sum
}
