//! The options, arrays, units, and what a result tells beside its value.

use pswf_quad::{Complex64, Integrator, Quadrature, integrate};

#[test]
fn the_stretches_follow_a_chirp_and_give_a_fixed_rule() {
    let f = |x: f64| x * (x * x).cos();
    let found = Integrator::new()
        .tol(1e-9)
        .integrate(f, 0.0, 100.0)
        .unwrap();
    let (mut edge, mut sum, mut spent) = (0.0, 0.0, 0);
    for stretch in &found.stretches {
        let ((a, b), bandlimit) = (stretch.interval, stretch.bandlimit.unwrap());
        assert!(
            a == edge && 2.0 * b <= bandlimit && bandlimit < 2.0 * b + 20.0,
            "{stretch:?}"
        );
        sum += Quadrature::christoffel_for_interval(a, b, 1.1 * bandlimit, 1e-13)
            .unwrap()
            .integrate(f);
        (edge, spent) = (b, spent + stretch.evaluations);
    }
    assert_eq!((edge, spent), (100.0, found.evaluations));
    assert!(found.stretches.len() > 3);
    assert!((sum - 0.5 * 1e4_f64.sin()).abs() < 1e-8, "{sum}");
}

#[test]
fn a_hint_saves_values_and_a_wrong_one_does_no_harm() {
    let (f, exact) = (|x: f64| (1000.0 * x).cos(), 1000_f64.sin() / 1000.0);
    let count = |hint: f64| {
        let found = Integrator::new()
            .bandlimit(hint)
            .integrate(f, 0.0, 1.0)
            .unwrap();
        assert!((found.value - exact).abs() < 1e-13, "{hint}");
        found.evaluations
    };
    assert!(count(1000.0) + 100 < count(0.0));
    assert!(
        [20.0, 500.0, 900.0, 1e300]
            .into_iter()
            .all(|hint| count(hint) < 1500)
    );
}

#[test]
fn the_default_does_not_depend_on_units() {
    for (unit, size) in [
        (1e-300, 1e300),
        (1e-12, 1.0),
        (1e300, 1e-300),
        (1.0, 1e308),
        (3.0, 1e-300),
    ] {
        let f = |x: f64| size * ((40.0 * (x / unit)).cos() * f64::from(x < 0.7 * unit));
        let found = integrate(f, 0.0, unit).unwrap();
        assert!(
            (found.value / unit / size - 28_f64.sin() / 40.0).abs() < 1e-12,
            "{unit}"
        );
        assert!(found.evaluations < 1500, "{unit}: {}", found.evaluations);
    }
    let since_1970 = integrate(|t| (100.0 * (t - 1.7e9)).cos(), 1.7e9, 1.7e9 + 1.0).unwrap();
    assert!((since_1970.value - 100_f64.sin() / 100.0).abs() <= since_1970.error_estimate);
}

#[test]
fn each_entry_of_an_array_is_held_to_its_own_size() {
    let f = |x: f64| {
        [[1e20, 1e-20 * x.sqrt()], [0.0, (200.0 * x).sin()]]
            .map(|row| row.map(|y| Complex64::new(y, -y)))
    };
    let [[large, small], [zero, wave]] = integrate(f, 1.0, 0.0).unwrap().value;
    assert!((large.re / -1e20 - 1.0).abs() < 1e-15 && (small.im * 1.5e20 - 1.0).abs() < 1e-12);
    assert!(zero.norm() == 0.0 && (wave.im - (1.0 - 200_f64.cos()) / 200.0).abs() < 1e-12);
    let empty = integrate(|_| -> [f64; 2] { panic!("it has no point") }, 2.0, 2.0).unwrap();
    assert_eq!((empty.value, empty.evaluations), ([0.0; 2], 0));
    assert!(integrate(|_| [0.0; 0], 0.0, 1.0).unwrap().value.is_empty());
}

#[test]
fn tolerances_combine_and_an_integral_of_0_ends_normally() {
    let relative = Integrator::new().rtol(1e-9);
    let found = relative
        .integrate(|x| (500.0 * x).cos() + x.sqrt() * 1e-3, 0.0, 1.0)
        .unwrap();
    assert!((found.value / (500_f64.sin() / 500.0 + 2e-3 / 3.0) - 1.0).abs() < 1e-9);
    for f in [f64::sin, f64::cbrt, |x: f64| (300.0 * x).sin(), |_| 0.0] {
        assert!(relative.integrate(f, -1.0, 1.0).unwrap().value.abs() < 1e-12);
    }
    let either = Integrator::new().tol(1e-30).rtol(1e-3);
    assert!(either.integrate(f64::exp, 0.0, 1.0).is_ok());
}

#[test]
fn f_is_never_called_at_its_points() {
    let points = [0.5, 0.25, 0.25, 0.25_f64.next_up(), 7.0, 0.0];
    let f = |x: f64| {
        assert!(!points.contains(&x));
        (x - 0.25).abs().powf(-0.5) + f64::from(x > 0.5)
    };
    let found = Integrator::new()
        .tol(1e-6)
        .points(points)
        .best_effort()
        .integrate(f, 0.0, 1.0)
        .unwrap();
    assert!((found.value - 1.5 - 3_f64.sqrt()).abs() < 1e-6);
}
