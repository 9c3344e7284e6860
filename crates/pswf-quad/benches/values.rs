//! Values and integrals of psi, and tapers. Each call starts from c and n, unless its table says otherwise.

mod support;

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use pswf_quad::{Basis, Normalization, Prolate, Taper};
use support::{Gl, Table, points};

/// Too many for the branch predictor to learn.
const POINTS: usize = 100_000;
/// Two kernels, and one function for each mix of Taylor steps, growth and waves.
const FUNCTIONS: [(f64, usize); 7] = [
    (11.0, 0),
    (33.0, 0),
    (1e6, 0),
    (100.0, 86),
    (1e6, 300_000),
    (1e6, 636_670),
    (1e12, 636_619_772_450),
];

fn psi(c: f64, n: usize) -> Prolate {
    Prolate::new(black_box(c), n).unwrap()
}

fn values(criterion: &mut Criterion<Gl>) {
    let (mut out, mut slopes) = (vec![0.0; POINTS], vec![0.0; POINTS]);
    for (a, b, step) in [(-1.0, 1.0, 1), (1.0, 3.0, 3)] {
        let mut table = Table::new(criterion, &format!("A point of `eval_many` in [{a}, {b}]"));
        let xs = points(POINTS, a, b);
        for (c, n) in FUNCTIONS.into_iter().step_by(step) {
            table.each(&format!("c = {c:e}, n = {n}"), POINTS, || {
                psi(c, n).eval_many(&xs, black_box(&mut out));
            });
        }
    }
    let mut table = Table::new(criterion, "A point of `eval_many_with_derivative`");
    let xs = points(POINTS, -1.0, 1.0);
    for (c, n) in FUNCTIONS {
        table.each(&format!("c = {c:e}, n = {n}"), POINTS, || {
            psi(c, n).eval_many_with_derivative(&xs, black_box(&mut out), black_box(&mut slopes));
        });
    }
}

/// The same points in batches of each length, and one by one.
fn short_arrays(criterion: &mut Criterion<Gl>) {
    let mut table = Table::new(criterion, "A point of a short array, once set up");
    let (xs, mut out) = (points(POINTS, -1.0, 1.0), [0.0; 200]);
    for (c, n) in [FUNCTIONS[3], FUNCTIONS[5]] {
        let (psi, name) = (psi(c, n), format!("c = {c:e}, n = {n}"));
        table.each(&format!("`eval`, {name}"), POINTS, || {
            xs.iter().map(|&x| psi.eval(x)).sum::<f64>()
        });
        for len in [8, 32, 200] {
            table.each(&format!("`eval_many` of {len}, {name}"), POINTS, || {
                for xs in xs.chunks_exact(len) {
                    psi.eval_many(xs, black_box(&mut out[..len]));
                }
            });
        }
    }
}

fn bases(criterion: &mut Criterion<Gl>) {
    let mut table = Table::new(criterion, "An entry of `Basis::eval_many`");
    for (c, n, len) in [(100.0, 86, 1000), (1000.0, 700, 10_000)] {
        let (xs, mut out) = (points(len, -1.0, 1.0), vec![0.0; n * len]);
        table.each(
            &format!("c = {c:e}, n = {n}, {len} points"),
            n * len,
            || {
                let basis = Basis::new(black_box(c), n).unwrap();
                basis.eval_many(&xs, black_box(&mut out)).unwrap();
            },
        );
    }
}

fn first_values(criterion: &mut Criterion<Gl>) {
    let mut table = Table::new(criterion, "The first value");
    table.call("x = 0.3, c = 1.1e1, n = 0", || psi(11.0, 0).eval(0.3));
    for (x, normalization) in [(0.3, Normalization::Flammer), (1.5, Normalization::Radial)] {
        table.call(
            &format!("x = {x}, c = 1.1e1, n = 3, {normalization}"),
            || psi(11.0, 3).normalized(normalization).unwrap().eval(x),
        );
    }
    for (c, n) in FUNCTIONS.into_iter().chain([(1e6, 636_620), (1e12, 0)]) {
        table.call(&format!("x = 2, c = {c:e}, n = {n}"), || {
            psi(c, n).eval(2.0)
        });
    }
}

fn windows(criterion: &mut Criterion<Gl>) {
    let mut table = Table::new(criterion, "Kernels and tapers");
    let ends = points(10_001, -1.0, 1.0);
    for (c, n) in [(17.0, 0), (1e12, 0), (1e12, 636_619_772_450)] {
        let name = format!("`integral`, c = {c:e}, n = {n}");
        table.each(&name, ends.len() - 1, || {
            let psi = psi(c, n);
            let parts = ends.windows(2).map(|x| psi.integral(x[0], x[1]));
            parts.sum::<f64>()
        });
    }
    table.each("A sample of `Taper::new(1e6, 4, 3)`", 1_000_000, || {
        Taper::new(black_box(1_000_000), 4.0, 3).unwrap()
    });
}

criterion_group! {
    name = benches;
    config = support::config();
    targets = values, short_arrays, bases, first_values, windows
}
criterion_main!(benches);
