//! The automatic integrator, beside the Gauss-Kronrod rules of `gkquad`.

mod support;

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use gkquad::Tolerance;
use pswf_quad::{Error, Integrator};
use support::{Gl, Table};

const TOL: f64 = 1e-10;
/// Enough for `gkquad` to meet the tolerance on each case.
const MOST_PANELS: usize = 100_000;

type Case = (&'static str, fn(f64) -> f64, f64, f64);

const CASES: [Case; 4] = [
    ("exp(x) on [0, 1]", f64::exp, 0.0, 1.0),
    ("cos(1000 x + 0.3)", |x| (1e3 * x + 0.3).cos(), -1.0, 1.0),
    (
        "cos(31234 x + 0.3)",
        |x| (31_234.0 * x + 0.3).cos(),
        -1.0,
        1.0,
    ),
    ("1 / sqrt(x) on [0, 1]", |x| x.sqrt().recip(), 0.0, 1.0),
];

fn whole_calls(criterion: &mut Criterion<Gl>) {
    let mut table = Table::new(criterion, "An integral to 1e-10, f included");
    for (name, f, a, b) in CASES {
        let ours = || {
            Integrator::new()
                .tol(TOL)
                .integrate(f, black_box(a), b)
                .unwrap()
                .value
        };
        let theirs = || {
            let peer = gkquad::single::Integrator::new(f).tolerance(Tolerance::Absolute(TOL));
            peer.max_iters(MOST_PANELS)
                .run(black_box(a)..b)
                .estimate()
                .unwrap()
        };
        assert!((ours() - theirs()).abs() < 2.0 * TOL, "{name}");
        table.call(&format!("`integrate`, {name}"), ours);
        table.call(&format!("`gkquad`, {name}"), theirs);
    }
}

/// The values of f are recorded once, and then played back.
fn own_time(criterion: &mut Criterion<Gl>) {
    let mut table = Table::new(criterion, "The integrator's own time for a value of f");
    for (name, f, a, b) in &CASES[1..3] {
        let (integrator, mut record) = (Integrator::new().tol(TOL), Vec::new());
        let recording = |x: f64| {
            record.push(f(x));
            f(x)
        };
        let evaluations = integrator.integrate(recording, *a, *b).unwrap().evaluations;
        table.each(name, evaluations, || -> Result<f64, Error> {
            let mut values = record.iter();
            Ok(integrator
                .integrate(|_| *values.next().unwrap(), *a, *b)?
                .value)
        });
    }
}

criterion_group! {
    name = benches;
    config = support::config();
    targets = whole_calls, own_time
}
criterion_main!(benches);
