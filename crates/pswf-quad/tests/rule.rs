//! The paper's rule for a given c and n, and the paper's bounds on it.

use approx::assert_relative_eq;
use pswf_quad::{Kind, Method, Orders, Prolate, Quadrature, RulePlan, Warning};
use pswf_special::internal::on_each_instruction_set;

/// How many doubles apart two numbers of one sign are. NaN is far from all.
fn ulps(found: f64, exact: f64) -> u64 {
    (found + 0.0).to_bits().abs_diff(exact.to_bits())
}

#[test]
fn every_method_matches_extended_precision_on_every_instruction_set() {
    let lines = include_str!("data/rule.csv").lines().skip(2);
    let rows: Vec<Vec<f64>> = lines
        .map(|line| line.split(',').map(|x| x.parse().unwrap()).collect())
        .collect();
    on_each_instruction_set(|set| {
        for rows in rows.chunk_by(|a, b| a[..2] == b[..2]) {
            let (c, n) = (rows[0][0], rows[0][1] as usize);
            let by = |method, most| (n <= most).then(|| Quadrature::with_method(c, n, method));
            for (method, rule, column) in [
                ("auto", by(Method::Auto, n), 4),
                ("paper", by(Method::Paper, 10_000), 4),
                ("paper-sums", by(Method::PaperSums, 700), 4),
                ("christoffel", Some(Quadrature::christoffel(c, n)), 5),
            ] {
                let Some(rule) = rule.map(Result::unwrap) else {
                    continue;
                };
                for row in rows {
                    let (j, name) = (row[2] as usize - 1, format!("{set} {method} {row:?}"));
                    assert!(ulps(rule.nodes()[j], row[3]) <= 1, "{name}");
                    assert!(ulps(rule.weights()[j], row[column]) <= 8, "{name}");
                }
            }
        }
    });
}

#[test]
fn the_phase_method_and_the_paper_agree_at_every_node() {
    // With and without the terms in lambda, on both sides of 2c / pi, and at the least n and c.
    let cases = [
        (0.0, 64),
        (1e-5, 65),
        (100.0, 64),
        (100.0, 102),
        (100.0, 104),
        (2e3, 1273),
        (2e3, 1274),
        (2e3, 65),
        (3e4, 1),
        (3e4, 2),
        (3e4, 63),
    ];
    for (c, n) in cases {
        let (fast, paper) = (
            Quadrature::new(c, n).unwrap(),
            Quadrature::with_method(c, n, Method::Paper).unwrap(),
        );
        for (found, exact) in fast.iter().zip(paper.iter()) {
            assert_relative_eq!(found.0, exact.0, epsilon = 0.0, max_relative = 5e-15);
            assert_relative_eq!(found.0, exact.0, epsilon = 1.2e-16, max_relative = 0.0);
            assert_relative_eq!(found.1, exact.1, epsilon = 0.0, max_relative = 1e-14);
        }
    }
}

#[test]
fn c_zero_is_gauss_legendre() {
    for n in [1, 2, 9, 63, 64, 1001] {
        let peer = gauss_quad::GaussLegendre::new(n.try_into().unwrap());
        let mut exact = peer.as_node_weight_pairs().to_vec();
        exact.sort_by(|a, b| a.0.total_cmp(&b.0));
        for (found, exact) in Quadrature::new(0.0, n).unwrap().iter().zip(exact) {
            // The peer's own nodes are up to 6e-16 out.
            assert_relative_eq!(found.0, exact.0, epsilon = 7e-16);
            assert_relative_eq!(found.1, exact.1, epsilon = 0.0, max_relative = 1e-14);
        }
    }
}

#[test]
fn any_stretch_of_a_plan_has_the_bits_of_the_whole_rule() {
    for (c, n, a, b) in [
        (5.0, 9, -1.0, 1.0),
        (300.0, 211, -1.0, 1.0),
        (3e5, 191_010, -2.0, 2.0),
        (3e5, 191_011, 0.0, 3.0),
    ] {
        let plan = RulePlan::new(c, n).unwrap().on_interval(a, b).unwrap();
        let rule = Quadrature::from_plan(&plan).unwrap();
        for length in [1, 7, 45, 70_001] {
            for first in (0..n).step_by(length) {
                let range = first..n.min(first + length);
                let (mut nodes, mut weights) = (vec![0.0; range.len()], vec![0.0; range.len()]);
                plan.fill(first, &mut nodes, &mut weights).unwrap();
                assert_eq!(
                    (&nodes[..], &weights[..]),
                    (&rule.nodes()[range.clone()], &rule.weights()[range])
                );
            }
        }
        assert!(plan.fill(n, &mut [0.0], &mut [0.0]).is_err());
        assert!(plan.fill(usize::MAX, &mut [0.0], &mut [0.0]).is_err());
    }
}

/// The numbers of the roots grow fastest there, which strains the fits in them.
#[test]
fn weights_beside_the_turning_point_are_within_eight_ulps() {
    for (c, n) in [(28_597.0, 3394), (19_440.4, 795), (23_291.0, 656)] {
        let fast = Quadrature::new(c, n).unwrap();
        let exact = Quadrature::with_method(c, n, Method::Paper).unwrap();
        for (found, exact) in fast.weights().iter().zip(exact.weights()) {
            // The paper's method takes two of the eight.
            assert!(found.to_bits().abs_diff(exact.to_bits()) <= 6, "{c} {n}");
        }
    }
}

#[test]
fn the_bounds_hold_and_are_absent_where_their_hypotheses_fail() {
    let (rule, psi) = (
        Quadrature::new(50.0, 40).unwrap(),
        Prolate::new(50.0, 38).unwrap(),
    );
    let error = (rule.integrate(|x| psi.eval(x)) - psi.lambda().re * psi.eval(0.0)).abs();
    let (conjectured, proven) = (
        rule.conjectured_bound().unwrap(),
        rule.proven_bound().unwrap(),
    );
    assert!(0.1 * conjectured < error && error < conjectured && conjectured < proven);

    let bounds = |c, n| {
        let rule = Quadrature::new(c, n).unwrap();
        (
            rule.proven_bound().is_some(),
            rule.conjectured_bound().is_some(),
        )
    };
    assert_eq!(
        [bounds(30.0, 40), bounds(50.0, 36), bounds(50.0, 37)],
        [(false, true), (false, true), (true, true)]
    );
    assert_eq!([bounds(50.0, 31), bounds(0.0, 5)], [(false, false); 2]);
}

#[test]
fn the_orders_of_experiment_14() {
    // Osipov and Rokhlin's table, whose n1 is printed one too small.
    for (c, tol, n1, rest) in [
        (500.0, 1e-25, 383, [397, 520, 583]),
        (64000.0, 1e-50, 40965, [41008, 41454, 41616]),
    ] {
        let orders = Orders::new(c, tol).unwrap();
        assert_eq!(
            (orders.n1, [orders.n2, orders.n3, orders.n4]),
            (n1, rest.map(Some))
        );
    }
    let (small, strict) = (
        Orders::new(30.0, 1e-6).unwrap(),
        Orders::new(40.0, 1e-100).unwrap(),
    );
    assert_eq!(
        [small.n2, small.n3, small.n4, strict.n3, strict.n4],
        [None; 5]
    );
    assert_eq!(Orders::new(0.0, 1.0).unwrap().n1, 1);
    // There n2 is too large for 32 bits.
    let fits = cfg!(target_pointer_width = "64");
    assert_eq!(
        Orders::new(1e12, 1.0).ok().map(|orders| orders.n1),
        fits.then_some(0)
    );
}

#[test]
fn bad_input_names_the_value_and_the_range() {
    for (result, words) in [
        (Quadrature::new(f64::NAN, 5), "c = NaN"),
        (Quadrature::new(-1.0, 5), "from 0 to 1e12"),
        (Quadrature::new(1.0, 0), "n = 0"),
        (Quadrature::new(1.0, 1_000_000_000), "rounds to 1"),
        (Quadrature::new(1e9, 636_619_844), "RulePlan"),
        (
            Quadrature::with_method(1e9, 636_619_844, Method::Paper),
            "n = 636619844",
        ),
        (
            Quadrature::with_method(1.0, 40_000, Method::PaperSums),
            "30000",
        ),
        (Quadrature::for_bandlimit(1.0, 0.0), "tol = 0"),
        (
            Quadrature::for_bandlimit(f64::INFINITY, 1e-6),
            "bandlimit = inf",
        ),
        (Quadrature::for_interval(1.0, 1.0, 1.0, 1e-6), "[1, 1]"),
        (
            Quadrature::for_interval(1e15, 1e15 + 1.0, 100.0, 1e-6),
            "distinct",
        ),
    ] {
        let message = result.unwrap_err().to_string();
        assert!(message.contains(words), "{message}");
    }
}

#[test]
fn the_advised_order_gives_the_advised_error() {
    for &kind in Kind::ALL {
        for (c, n, b) in [(3.0, 1, 1.0), (40.0, 9, 1e-6), (150.0, 45, 3e3)] {
            let build = |n| Quadrature::of_kind(kind, c, n)?.on_interval(0.0, b);
            let warning = build(n).unwrap().warning(None);
            let Some(Warning::TooFewNodes {
                ample: Some((n, error)),
                ..
            }) = warning
            else {
                panic!("{kind} {c}: {warning:?}");
            };
            let rule = build(n).unwrap();
            assert_eq!((rule.kind(), rule.warning(None)), (kind, None));
            assert!(
                rule.error_estimate() <= 1.1 * error && error <= 1e-12 * b,
                "{rule:?}"
            );
            assert!(build(n - 3).unwrap().error_estimate() > error, "{rule:?}");
        }
    }
}

#[test]
fn more_nodes_are_not_advised_where_rounding_leaves_no_digit() {
    let plan = RulePlan::christoffel(100.0, 69).unwrap();
    assert_eq!(plan.warning(None), None);
    let warning = plan.on_interval(1.0, 1.0 + 2e-13).unwrap().warning(None);
    assert!(
        matches!(warning, Some(Warning::CoarseDoubles { .. })),
        "{warning:?}"
    );
}

#[test]
fn the_types_can_be_shared_between_threads() {
    fn shared<T: Clone + std::fmt::Debug + Send + Sync>(value: T) -> bool {
        std::thread::scope(|scope| {
            scope
                .spawn(|| !format!("{:?}", value.clone()).is_empty())
                .join()
                .unwrap()
        })
    }
    assert!(
        shared(Quadrature::new(1.0, 2))
            && shared(RulePlan::new(1.0, 2))
            && shared(Prolate::new(1.0, 2))
    );
}
