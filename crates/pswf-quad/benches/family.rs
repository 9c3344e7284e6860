//! The spheroidal functions, and those on a ball. Each call starts from c and the orders.

mod support;

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use pswf_quad::{GeneralizedProlate, Spheroidal};
use support::{Gl, Table, points};

/// Too many for the branch predictor to learn.
const POINTS: usize = 100_000;

fn spheroidal(shape: &str, c: f64, m: usize, n: usize) -> Spheroidal {
    match shape {
        "oblate" => Spheroidal::oblate(black_box(c), m, n).unwrap(),
        _ => Spheroidal::prolate(black_box(c), m, n).unwrap(),
    }
}

fn first_values(criterion: &mut Criterion<Gl>) {
    let mut table = Table::new(criterion, "A first value of the second kind");
    for (c, m, n) in [(10.0, 2, 5), (3000.0, 3, 2000), (1e5, 3, 70_000)] {
        for (shape, x) in [("prolate", 1.1), ("oblate", 0.1)] {
            table.call(&format!("{shape}, c = {c}, m = {m}, n = {n}"), || {
                spheroidal(shape, c, m, n).radial_second(x).unwrap()
            });
        }
    }
}

fn many_values(criterion: &mut Criterion<Gl>) {
    let mut table = Table::new(criterion, "A value and slope, at c = 10, m = 2, n = 5");
    let (mut values, mut slopes) = (vec![0.0; POINTS], vec![0.0; POINTS]);
    let (s, xs) = (
        || spheroidal("prolate", 10.0, 2, 5),
        points(POINTS, -1.0, 1.0),
    );
    table.each("Angular", POINTS, || {
        s().eval_many_with_derivative(&xs, black_box(&mut values), &mut slopes);
    });
    for (a, b) in [(1.0, 2.0), (1e3, 1e6)] {
        let xs = points(POINTS, a, b);
        table.each(&format!("Second kind, x from {a} to {b}"), POINTS, || {
            s().radial_second_many(&xs, black_box(&mut values), &mut slopes)
                .unwrap();
        });
    }
}

fn disc(criterion: &mut Criterion<Gl>) {
    let mut table = Table::new(criterion, "A function on a disc, at c = 100, l = 5, n = 10");
    let phi = || GeneralizedProlate::on_ball(black_box(100.0), 2, 5, 10).unwrap();
    table.call("mu", || phi().mu());
    table.call("A first value", || phi().eval(0.5));
    table.call("The roots", || phi().roots());
    table.call("The leakage", || phi().leakage());
}

criterion_group! {
    name = benches;
    config = support::config();
    targets = first_values, many_values, disc
}
criterion_main!(benches);
