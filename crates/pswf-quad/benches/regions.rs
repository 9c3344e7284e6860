//! Building rules on regions, and with a weight.

mod support;

use std::hint::black_box;

use criterion::{Criterion, criterion_group, criterion_main};
use pswf_quad::{Cubature, WeightedQuadrature};
use support::{Gl, Table};

const TOL: f64 = 1e-10;

fn rule(region: &str, band: f64) -> Cubature {
    let band = black_box(band);
    let rule = match region {
        "disc" => Cubature::disc(band, TOL, [0.0; 2], 1.0),
        "annulus" => Cubature::annulus(band, TOL, [0.0; 2], 1.0, 0.3),
        "sphere" => Cubature::sphere(band, TOL, [0.0; 3], 1.0),
        "ball" => Cubature::ball(band, TOL, [0.0; 3], 1.0),
        "box" => Cubature::r#box(band, TOL, &[(-1.0, 1.0); 2]),
        _ => Cubature::triangle(band, TOL, [[0.0, 0.0], [1.0, 0.0], [0.5, 0.866]]),
    };
    rule.unwrap()
}

fn whole_rules(criterion: &mut Criterion<Gl>) {
    let mut table = Table::new(
        criterion,
        "A rule on a region or with a weight, at `tol` = 1e-10",
    );
    for region in ["disc", "annulus", "sphere", "ball", "box", "triangle"] {
        table.call(&format!("`{region}`, band limit 100"), || {
            rule(region, 100.0)
        });
    }
    for band in [1e3, 1e5] {
        table.call(&format!("`gegenbauer(2.3, {band})`"), || {
            WeightedQuadrature::gegenbauer(2.3, black_box(band), TOL).unwrap()
        });
        table.call(&format!("`radial(2, {band})`"), || {
            WeightedQuadrature::radial(2, black_box(band), TOL).unwrap()
        });
    }
}

fn nodes_of_large_rules(criterion: &mut Criterion<Gl>) {
    let mut table = Table::new(criterion, "A node of a rule of 2 or 3 million");
    for (region, band) in [("disc", 5000.0), ("sphere", 2500.0), ("ball", 400.0)] {
        let (name, len) = (
            format!("`{region}`, band limit {band}"),
            rule(region, band).len(),
        );
        table.each(&name, len, || rule(region, band));
    }
}

criterion_group! {
    name = benches;
    config = support::config();
    targets = whole_rules, nodes_of_large_rules
}
criterion_main!(benches);
