//! Building rules, and finding eigenvalues.

mod support;

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use pswf_quad::{Method, Prolate, Quadrature};
use support::{Gl, Table};

const TOL: f64 = 1e-10;

fn for_a_band_limit(criterion: &mut Criterion<Gl>) {
    let mut table = Table::new(criterion, "A rule for a band limit, at `tol` = 1e-10");
    for band in [1.0, 4.0, 10.0, 12.0, 33.0, 63.0, 64.0, 150.0, 1e3, 1e4, 1e6] {
        table.call(&format!("`for_bandlimit({band})`"), || {
            Quadrature::for_bandlimit(black_box(band), TOL).unwrap()
        });
        if [10.0, 64.0, 1e3, 1e6].contains(&band) {
            table.call(&format!("`christoffel_for_bandlimit({band})`"), || {
                Quadrature::christoffel_for_bandlimit(black_box(band), TOL).unwrap()
            });
        }
    }
    table.call("`gaussian_for_bandlimit(1000)`", || {
        Quadrature::gaussian_for_bandlimit(black_box(1e3), TOL).unwrap()
    });
}

/// Each n is the least with |lambda_n| < 1e-10.
fn from_c_and_n(criterion: &mut Criterion<Gl>) {
    let mut table = Table::new(criterion, "A node of a rule, from c and n");
    for (c, n) in [(1e2, 86), (1e3, 667), (1e4, 6405), (1e6, 636_670)] {
        table.each(&format!("`new({c:e}, {n})`"), n, || {
            Quadrature::new(black_box(c), n).unwrap()
        });
    }
    for (c, n) in [(1e2, 86), (1e5, 63_711)] {
        table.each(&format!("`Method::Paper` at ({c:e}, {n})"), n, || {
            Quadrature::with_method(black_box(c), n, Method::Paper).unwrap()
        });
    }
    table.each("`interpolatory(500, 346)`", 346, || {
        Quadrature::interpolatory(black_box(500.0), 346).unwrap()
    });
}

/// The first two take the matrix, and the last two shooting.
fn eigenvalues(criterion: &mut Criterion<Gl>) {
    let mut table = Table::new(criterion, "chi and lambda");
    for (c, n) in [
        (10.0, 0),
        (97.0, 62),
        (1e4, 6406),
        (1e11, 40),
        (1e12, 10_000_000_000_000),
        (1e3, 636),
        (1e12, 636_619_772_367),
    ] {
        table.call(&format!("c = {c:e}, n = {n}"), || {
            let psi = Prolate::new(black_box(c), n).unwrap();
            (psi.chi(), psi.lambda())
        });
    }
}

criterion_group! {
    name = benches;
    config = support::config();
    targets = for_a_band_limit, from_c_and_n, eigenvalues
}
criterion_main!(benches);
