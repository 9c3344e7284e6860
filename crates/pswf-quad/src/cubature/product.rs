//! The box: a product of Christoffel rules.
//!
//! If the rule on side i has the error e_i, over that side's length, the product has at most
//! (1 + e_1) (1 + e_2) ... - 1.

use pswf_roots::Error;
use pswf_special::internal::out_of_range;

use super::budget::{LOOSEST, Request, Shares, least_nodes, rounding_along, standard_rounding};
use super::table::{Domain, Table, check_len};
use crate::rules::plan::RulePlan;
use crate::rules::quadrature::Quadrature;
use crate::shared::interval::Interval;

pub(super) fn rule(request: Request, intervals: &[(f64, f64)]) -> Result<Table, Error> {
    let (dim, bandlimit) = (intervals.len(), request.bandlimit);
    if dim == 0 {
        return Err(out_of_range("intervals", "[]", "one or more"));
    }
    for &(a, b) in intervals {
        Interval::new(a, b)?;
    }
    let domain = Domain::new("box", intervals.iter().flat_map(|&(a, b)| [a, b]));
    let length = |axis: usize| intervals[axis].1 - intervals[axis].0;
    // The weights are multiplied up in the order of the axes.
    let size = (0..dim).try_fold(1.0, |size, axis| {
        domain.check_size(size * length(axis))?;
        Ok(size * length(axis))
    })?;
    let least_len = (0..dim).map(|axis| least_nodes(bandlimit * length(axis)));
    check_len(request, dim, least_len.product())?;

    // A side's own estimate includes its rounding. So up to half of what is allowed is set aside for
    // the sides that need it, and the rest is shared. Each product of weights rounds once more.
    let allowed = request.share_of(size).min(LOOSEST).ln_1p() - dim as f64 * f64::EPSILON;
    let rounding =
        |axis: usize| standard_rounding(0.0) + rounding_along(bandlimit, intervals[axis]);
    let needed: f64 = (0..dim).map(rounding).sum();
    let aside = needed.min(0.5 * allowed);
    let mut shares = Shares::new(allowed - aside, 0.0, dim);
    // The shortest side comes last and gets what is left, since a node less there saves the most.
    let mut axes: Vec<usize> = (0..dim).collect();
    axes.sort_by(|&i, &j| length(j).total_cmp(&length(i)));
    let (mut plans, mut growth) = (Vec::new(), 0.0);
    for axis in axes {
        let ((a, b), length) = (intervals[axis], length(axis));
        let own = aside * (rounding(axis) / needed);
        let plan = shares.spend(1, 1.0, |allowed| {
            let tol = ((allowed + own) * length).max(0_f64.next_up());
            let plan = RulePlan::christoffel_for_interval(a, b, bandlimit, tol)?;
            let error = plan.error_estimate() / length;
            growth += (error + f64::EPSILON).ln_1p();
            Ok((plan, (error - own).max(0.0)))
        })?;
        plans.push((axis, plan));
    }
    plans.sort_by_key(|&(axis, _)| axis);

    let len = plans.iter().map(|(_, plan)| plan.len() as f64).product();
    let mut table = Table::blank(domain, dim, len, request, size * growth.exp_m1())?;
    let mut columns = table.columns();
    let (mut run, mut least_weight) = (len as usize, 1.0);
    columns[dim].fill(1.0);
    for (axis, plan) in &plans {
        let side = Quadrature::from_plan(plan)?;
        run /= side.len();
        repeat(columns[*axis], side.nodes(), run, |x, node| *x = node);
        repeat(columns[dim], side.weights(), run, |w, weight| *w *= weight);
        least_weight *= side.weights().iter().copied().fold(f64::MAX, f64::min);
        if !least_weight.is_normal() {
            break;
        }
    }
    table.domain.check_size(least_weight)?;
    Ok(table)
}

/// Applies each of `values` to a `run` of the column, over and over.
fn repeat(column: &mut [f64], values: &[f64], run: usize, apply: impl Fn(&mut f64, f64)) {
    for period in column.chunks_exact_mut(run * values.len()) {
        if run == 1 {
            // A loop of its own is vectorised.
            period
                .iter_mut()
                .zip(values)
                .for_each(|(x, &value)| apply(x, value));
            continue;
        }
        for (cells, &value) in period.chunks_exact_mut(run).zip(values) {
            cells.iter_mut().for_each(|x| apply(x, value));
        }
    }
}
