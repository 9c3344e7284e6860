//! Many integrals at once.

use std::f64::consts::{FRAC_PI_2, LN_2, PI};

use pswf_quad::{Cause, Complex64, Error, Integrator, Limits};

use crate::support::{Function, INF, assert_right};

#[test]
fn each_has_its_own_limits_points_and_poles() {
    let cases: [(Function, Limits, f64); 6] = [
        (f64::ln, Limits::new(1.0, 0.0), 1.0),
        (|x| x.sin() / x, Limits::new(0.0, INF), FRAC_PI_2),
        (|_| panic!("it has no point"), Limits::new(2.0, 2.0), 0.0),
        (
            |x| 1.0 / (x - 1.0),
            Limits::new(0.0, 3.0).poles([1.0]),
            LN_2,
        ),
        (
            |x| 1.0 + f64::from(0.7 < x && x < 0.700_001),
            Limits::new(0.0, 1.0).points([0.7, 0.700_001]),
            1.000_001,
        ),
        (|x| (-x * x).exp(), Limits::new(-INF, INF), PI.sqrt()),
    ];
    let limits = cases.iter().map(|case| case.1.clone());
    let outcomes = Integrator::new()
        .tol(1e-10)
        .integrate_each(|k, x| cases[k].0(x), limits)
        .unwrap();
    assert_eq!(outcomes.len(), cases.len());
    for (outcome, case) in outcomes.into_iter().zip(&cases) {
        assert_right(outcome, case.2, 1e-10);
    }
}

#[test]
fn many_share_each_call_of_f_and_are_counted_apart() {
    const COUNT: usize = 2000;
    let frequency = |k: usize| 1.0 + 0.05 * k as f64;
    let (mut calls, mut taken, mut outcomes) = (0, vec![0; COUNT], vec![None; COUNT]);
    let f = |indices: &[usize], x: &[f64], values: &mut Vec<Complex64>| {
        calls += 1;
        for (&k, &x) in indices.iter().zip(x) {
            taken[k] += 1;
            values.push(Complex64::cis(frequency(k) * x));
        }
        Ok::<(), Error>(())
    };
    let done = |k: usize, outcome| assert!(outcomes[k].replace(outcome).is_none());
    Integrator::new()
        .integrate_each_many(f, vec![(-1.0, 1.0); COUNT], done)
        .unwrap();
    assert!(calls < COUNT / 10, "{calls}");
    for (k, outcome) in outcomes.into_iter().enumerate() {
        let (found, w) = (outcome.unwrap().unwrap(), frequency(k));
        assert!((found.value - 2.0 * w.sin() / w).norm() < 2e-12, "{w}");
        assert_eq!(found.evaluations, taken[k]);
    }
}

#[test]
fn one_that_fails_spoils_no_other() {
    let functions: [Function; 6] = [
        |x| 1.0 / x,
        f64::sqrt,
        |x| (x - 0.5).sqrt(),
        |x| (1.0 / x).sin(),
        f64::exp,
        f64::ln,
    ];
    let mut limits = [(0.0, 1.0); 6];
    limits[4].1 = f64::NAN;
    let integrator = Integrator::new().max_evaluations(2000);
    let outcomes = integrator
        .integrate_each(|k, x| functions[k](x), limits)
        .unwrap();
    assert_right(outcomes[1].clone(), 2.0 / 3.0, 1e-12);
    assert_right(outcomes[5].clone(), -1.0, 1e-12);
    for (k, text) in [
        (0, "diverge"),
        (2, "f(x) = NaN"),
        (3, "max_evaluations"),
        (4, "interval"),
    ] {
        let message = outcomes[k].as_ref().unwrap_err().to_string();
        assert!(message.contains(text), "{message}");
    }

    let outcomes = integrator
        .best_effort()
        .integrate_each(|k, x| functions[k](x), limits)
        .unwrap();
    let capped = outcomes[3].as_ref().unwrap();
    assert!(capped.evaluations <= 2000);
    assert_eq!(capped.shortfall.as_ref().unwrap().cause, Cause::Evaluations);
}

#[test]
fn a_bad_option_or_a_bad_answer_of_f_ends_them_all() {
    let limits = [(0.0, 1.0); 3];
    assert!(
        Integrator::new()
            .tol(-1.0)
            .integrate_each(|_, x| x, limits)
            .is_err()
    );
    let too_few = |_: &[usize], x: &[f64], values: &mut Vec<f64>| {
        values.extend(&x[1..]);
        Ok::<(), Error>(())
    };
    assert!(
        Integrator::new()
            .integrate_each_many(too_few, limits, |_, _| ())
            .is_err()
    );
    let none = Integrator::new().integrate_each(|_, x| x, limits.into_iter().take(0));
    assert!(none.unwrap().is_empty());
}
