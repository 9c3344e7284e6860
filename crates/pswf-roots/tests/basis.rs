//! `SpheroidalBasis` against an identity, and against `Spheroidal`, which `pswf-verify` judges.

use pswf_roots::{Complex64, Normalization, Spheroidal, SpheroidalBasis};
use pswf_special::internal::on_each_instruction_set;

fn both_shapes(c: f64, m: usize, count: usize) -> [SpheroidalBasis; 2] {
    [SpheroidalBasis::prolate, SpheroidalBasis::oblate].map(|new| new(c, m, count).unwrap())
}

/// Holds a value and a slope to their own size, however small. `length` is that of a radian.
#[track_caller]
fn assert_close(found: (f64, f64), exact: (f64, f64), length: f64, share: f64, case: &str) {
    let same = |a: f64, b: f64| a == b || (a.is_nan() && b.is_nan());
    let error = (found.0 - exact.0).hypot((found.1 - exact.1) * length);
    let allowed = share * exact.0.hypot(exact.1 * length) + f64::MIN_POSITIVE;
    let is_same = same(found.0, exact.0) && same(found.1, exact.1);
    assert!(is_same || error <= allowed, "{case}: {found:?} {exact:?}");
}

fn assert_each_degree_is_right(basis: &SpheroidalBasis) {
    let (functions, c) = (basis.functions().unwrap(), basis.c());
    let origin = f64::from(!basis.is_oblate());
    let chosen = || {
        functions
            .iter()
            .enumerate()
            .filter(|(j, _)| j % 32 < 3 || j % 32 == 31)
    };
    for (s, chi) in functions.iter().zip(basis.chi()) {
        assert!((chi - s.chi()).abs() <= 3e-16 * chi.abs(), "{s:?}");
    }
    for x in [-1.0, -0.4, 0.0, 1e-7, 0.05, 0.8, 1.0 - 1e-9, 1.1, f64::NAN] {
        let found = basis.eval_with_derivative(x).unwrap();
        for (j, s) in chosen() {
            let size = 50.0 + s.n() as f64 + c;
            let length = (1.0 - x * x).max(1e-18).sqrt() / (size - 49.0);
            let case = format!("{s:?} at {x}");
            assert_close(
                found[j],
                s.eval_with_derivative(x),
                length,
                2e-15 * size,
                &case,
            );
        }
    }
    for z in [
        -0.5,
        0.0,
        1e-13,
        0.005,
        0.19,
        2.0,
        30.0 / c,
        1e3,
        f64::INFINITY,
    ] {
        let x = origin + z;
        let firsts = basis.radial_first_scaled(x).unwrap();
        let seconds = basis.radial_second_scaled(x).unwrap();
        for (j, s) in chosen() {
            let alone = [s.radial_first_scaled(x), s.radial_second_scaled(x)].map(Result::unwrap);
            for (found, exact) in [firsts[j], seconds[j]].into_iter().zip(alone) {
                let (n, factor) = (s.n() as f64, ((found.2 - exact.2) as f64).exp2());
                let length = 1.0 / (c + (n + 1.0) / x.max(1.0));
                let (found, case) = (
                    (found.0 * factor, found.1 * factor),
                    format!("{s:?} at {x}"),
                );
                assert_close(
                    found,
                    (exact.0, exact.1),
                    length,
                    2e-15 * (50.0 + n + c),
                    &case,
                );
            }
        }
    }
}

#[test]
fn each_degree_is_right_in_the_tails_too() {
    for (c, m, count) in [
        (0.3, 0, 1),
        (5.0, 1, 2),
        (20.0, 2, 70),
        (600.0, 0, 35),
        (90.0, 700, 33),
    ] {
        for basis in both_shapes(c, m, count) {
            for norm in [
                Normalization::Unit,
                Normalization::Flammer,
                Normalization::MeixnerSchafke,
            ] {
                assert_each_degree_is_right(&basis.normalized(norm).unwrap());
            }
        }
    }
}

#[test]
fn it_is_right_on_both_sides_of_each_switch() {
    let sides = [
        (1e-30, 1),
        (0.99e-3, 1),
        (1e-3, 1),
        (2997.0, 0),
        (3000.0, 0),
        (1.2e4, 2),
        (1.4e4, 2),
        (3.0, 12_000),
        (3.0, 14_000),
    ];
    for (c, m) in sides {
        both_shapes(c, m, 3)
            .iter()
            .for_each(assert_each_degree_is_right);
    }
}

#[test]
fn a_run_may_start_at_any_degree() {
    let lowest = Spheroidal::oblate(50.0, 4, 333).unwrap();
    let lowest = lowest.normalized(Normalization::Flammer).unwrap();
    let basis = SpheroidalBasis::starting_at(&lowest, 34).unwrap();
    assert_eq!(
        (basis.degrees(), basis.normalization()),
        (333..367, Normalization::Flammer)
    );
    assert_each_degree_is_right(&basis);
}

#[test]
fn the_degrees_sum_to_a_plane_wave() {
    let (c, eta, x) = (300.0, 0.37, 1.4);
    for basis in both_shapes(c, 0, 620) {
        let (pole, angular) = (basis.eval(1.0).unwrap(), basis.eval(eta).unwrap());
        let terms = basis.radial_first(x).unwrap().into_iter().enumerate();
        let sum: Complex64 = terms
            .map(|(n, first)| {
                Complex64::I.powi(n as i32 % 4) * 2.0 * pole[n] * angular[n] * first.0
            })
            .sum();
        assert!(
            (sum - Complex64::cis(c * eta * x)).norm() < 1e-12,
            "{basis:?}"
        );
    }
}

#[test]
fn a_value_depends_neither_on_the_other_points_nor_on_the_processor() {
    let xs: Vec<f64> = (0..200)
        .map(|i| 3.0 * f64::from(i * i).sin().powi(3))
        .collect();
    for (shape, alone) in both_shapes(700.0, 1, 5).into_iter().enumerate() {
        on_each_instruction_set(|name| {
            let basis = &both_shapes(700.0, 1, 5)[shape];
            let [mut values, mut slopes] = [(); 2].map(|()| vec![0.0; 5 * xs.len()]);
            type Many = fn(
                &SpheroidalBasis,
                &[f64],
                &mut [f64],
                &mut [f64],
            ) -> Result<(), pswf_roots::Error>;
            type One = fn(&SpheroidalBasis, f64) -> Result<Vec<(f64, f64)>, pswf_roots::Error>;
            let calls: [(Many, One); 3] = [
                (
                    SpheroidalBasis::eval_many_with_derivative,
                    SpheroidalBasis::eval_with_derivative,
                ),
                (
                    SpheroidalBasis::radial_first_many,
                    SpheroidalBasis::radial_first,
                ),
                (
                    SpheroidalBasis::radial_second_many,
                    SpheroidalBasis::radial_second,
                ),
            ];
            for (many, one) in calls {
                many(basis, &xs, &mut values, &mut slopes).unwrap();
                for (i, &x) in xs.iter().enumerate() {
                    for (j, exact) in one(&alone, x).unwrap().into_iter().enumerate() {
                        let place = j * xs.len() + i;
                        assert_close((values[place], slopes[place]), exact, 1.0, 0.0, name);
                    }
                }
            }
        });
    }
}

#[test]
fn refusals() {
    let message = |error: pswf_roots::Error| error.to_string();
    for (c, m, count, start) in [
        (-1.0, 0, 3, "c = -1"),
        (2e6, 0, 3, "c = 2e6"),
        (1.0, usize::MAX, 3, "m = "),
        (1.0, 0, 0, "count = 0"),
        (1.0, 0, usize::MAX, "count = "),
        (1.0, Spheroidal::MAX_N, 2, "count = 2"),
    ] {
        assert!(message(SpheroidalBasis::prolate(c, m, count).unwrap_err()).starts_with(start));
    }
    let basis = SpheroidalBasis::oblate(0.0, 1, 3).unwrap();
    assert_eq!(basis.chi(), [2.0, 6.0, 12.0]);
    assert!(message(basis.radial_first(1.0).unwrap_err()).starts_with("c = 0"));
    assert!(basis.normalized(Normalization::Radial).is_err());
    assert!(basis.eval_many(&[0.1, 0.2], &mut [0.0; 5]).is_err());
    assert!(
        basis
            .eval_many_with_derivative(&[0.1], &mut [0.0; 3], &mut [])
            .is_err()
    );
}
