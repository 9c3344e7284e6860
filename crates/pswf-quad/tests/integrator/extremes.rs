//! Whatever the limits, the options and f are, a call ends in a result or an error, within its cap.

use pswf_quad::{Complex64, Integrator, Limits};

use crate::support::{Draws, cases};

fn place(draws: &mut Draws) -> f64 {
    let sizes = [
        0.0,
        1.0,
        1.0 + 3.0 * f64::EPSILON,
        1.0 + 1e-12,
        f64::INFINITY,
        f64::MAX,
        5e-324,
        draws.decades(-320.0, 308.0),
        draws.decades(-2.0, 2.0),
        draws.decades(-2.0, 2.0),
    ];
    sizes[draws.below(sizes.len())] * [1.0, 1.0, -1.0][draws.below(3)]
}

fn limits(draws: &mut Draws) -> (f64, f64, [Vec<f64>; 2]) {
    let mut marks = || {
        (0..draws.below(5).saturating_sub(2))
            .map(|_| place(draws))
            .collect()
    };
    let marks = [marks(), marks()];
    (place(draws), place(draws), marks)
}

fn function(draws: &mut Draws) -> impl Fn(f64) -> f64 + use<> {
    let (kind, s, size) = (draws.below(12), place(draws), place(draws));
    let size = if size.is_finite() { size } else { 1.0 };
    move |x| {
        let random = || Draws(x.to_bits()).next();
        size * match kind {
            0 => (s * x).sin() / x,
            1 => (x - s).recip(),
            2 => (x - s).abs().ln(),
            3 => (-(x - s).powi(2)).exp(),
            4 => x.exp(),
            5 => (x - s).sqrt(),
            6 => f64::from(x < s),
            7 => random(),
            8 => (random() - 0.01).ln() / (1.0 + x * x),
            9 => (1.0 - x.cos()) / (x * x),
            10 => x.fract() * (-x.abs()).exp(),
            _ => x.recip().sin(),
        }
    }
}

fn integrator(draws: &mut Draws, cap: usize) -> Integrator {
    let integrator = Integrator::new().best_effort().max_evaluations(cap);
    match draws.below(4) {
        0 => integrator.tol(draws.decades(-300.0, 300.0)),
        1 => integrator.rtol(draws.decades(-17.0, 0.0)),
        2 => integrator.bandlimit(place(draws).abs()),
        _ => integrator,
    }
}

#[test]
fn one_integral_keeps_its_cap_and_its_points() {
    let mut draws = Draws(71);
    for case in 0..cases(1500) {
        let (cap, (a, b, [points, poles])) = (draws.decades(1.6, 4.0) as usize, limits(&mut draws));
        let (f, g, mut calls) = (function(&mut draws), function(&mut draws), 0);
        let integrator = integrator(&mut draws, cap)
            .points(points.clone())
            .poles(poles.clone());
        let counted = |x: f64| {
            let is_inside = a.min(b) < x && x < a.max(b);
            assert!(
                is_inside && !points.contains(&x) && !poles.contains(&x),
                "{case}: {x:e} {a:e} {b:e}"
            );
            calls += 1;
            [f(x), if case % 2 == 0 { f(x) } else { g(x) }]
        };
        if let Ok(found) = integrator.integrate(counted, a, b) {
            let spent: usize = found
                .stretches
                .iter()
                .map(|stretch| stretch.evaluations)
                .sum();
            assert!(found.evaluations == calls && spent == calls, "{case}");
            assert!(found.value.iter().all(|value| value.is_finite()), "{case}");
            assert!(
                found.shortfall.is_some() || found.error_estimate.is_finite(),
                "{case}"
            );
        }
        assert!(calls <= cap, "{case}");
    }
}

#[test]
fn several_variables_keep_their_cap() {
    let mut draws = Draws(72);
    for case in 0..cases(150) {
        let cap = draws.decades(3.4, 5.0) as usize;
        let [outer, inner] = [limits(&mut draws), limits(&mut draws)]
            .map(|(a, b, [points, _])| Limits::new(a, b).points(points));
        let (f, g, mut calls) = (function(&mut draws), function(&mut draws), 0);
        let counted = |[x, y]: [f64; 2]| {
            calls += 1;
            Complex64::new(f(x) * g(y), if case % 2 == 0 { 0.0 } else { f(x + y) })
        };
        let found = integrator(&mut draws, cap)
            .integrate_nested(counted, [&|_| outer.clone(), &|_| inner.clone()]);
        assert!(
            calls <= cap && found.ok().is_none_or(|found| found.evaluations == calls),
            "{case}"
        );
    }
}
