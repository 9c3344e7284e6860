//! The paper's Conjecture 2, that its rule errs by at most |lambda_n| on psi_m for m < n, is false.

use std::f64::consts::FRAC_2_PI;

use pswf_quad::{Orders, Prolate, RulePlan};

/// The error of `plan` on the last even psi_m below its order, over |lambda_n|.
fn ratio(plan: &RulePlan) -> f64 {
    const CHUNK: usize = 2048;
    let (c, n) = (plan.c(), plan.len());
    let psi = Prolate::new(c, (n - 1) / 2 * 2).unwrap();
    let mut error = -psi.lambda().re * psi.eval(0.0);
    let mut buffers = [[0.0; CHUNK]; 3];
    for first in (n / 2..n).step_by(CHUNK) {
        let len = CHUNK.min(n - first);
        let [nodes, weights, values] = buffers.each_mut().map(|buffer| &mut buffer[..len]);
        plan.fill(first, nodes, weights).unwrap();
        psi.eval_many(nodes, values);
        let copies = |j: usize| if nodes[j] == 0.0 { 1.0 } else { 2.0 };
        error += (0..len)
            .map(|j| copies(j) * weights[j] * values[j])
            .sum::<f64>();
    }
    error.abs() / Prolate::new(c, n).unwrap().lambda().norm()
}

#[test]
fn no_bound_is_given_for_a_counterexample() {
    // `cargo xtask conjecture` confirms the first ratio at 200 bits.
    for (c, n, expected) in [(5e7, 31_830_989, 1.0156), (1e8, 63_661_984, 1.0083)] {
        let plan = RulePlan::new(c, n).unwrap();
        assert!((ratio(&plan) - expected).abs() < 1e-4, "{c} {n}");
        assert_eq!(plan.conjectured_bound(), None);
    }
}

#[test]
fn the_bound_holds_at_the_edges_of_where_it_is_given() {
    // The worst order at the largest c that is trusted whole, and the first trusted one beyond.
    let trusted = |n: &usize| {
        RulePlan::new(5e7, *n)
            .unwrap()
            .conjectured_bound()
            .is_some()
    };
    let first = (31_830_989..31_831_100).find(trusted).unwrap();
    for (c, n) in [(29_999_999.7, 19_098_593), (5e7, first)] {
        let plan = RulePlan::new(c, n).unwrap();
        assert!(plan.conjectured_bound().is_some());
        assert!((0.9..0.998).contains(&ratio(&plan)), "{c} {n}");
    }
}

#[test]
fn n1_is_flagged_where_the_bound_is_withheld() {
    for (c, tol, may_fail) in [
        (250.0, 1e-10, false),
        (3e7, 2e-4, false),
        (5e7, 2e-4, true),
        (5e7, 1e-10, false),
        (1e9, 1.3e-7, true),
        (1e9, 1e-40, true),
        (1e9, 1e-60, false),
        (6e9, 1e-300, true),
    ] {
        let orders = Orders::new(c, tol).unwrap();
        assert!(orders.n1 as f64 > FRAC_2_PI * c);
        assert_eq!(orders.n1_may_fail, may_fail, "{c} {tol}");
        let bound = RulePlan::new(c, orders.n1).unwrap().conjectured_bound();
        assert_eq!(bound.is_none(), may_fail, "{c} {tol}");
    }
    // No function is left to integrate.
    assert!(!Orders::new(1e9, 0.1).unwrap().n1_may_fail);
}
