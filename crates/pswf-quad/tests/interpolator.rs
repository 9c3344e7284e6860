//! Interpolation, differentiation, cardinal functions and matrices.

mod dense_support;

use std::f64::consts::FRAC_2_PI;

use approx::assert_relative_eq;
use dense_support::{assert_nodes, assert_refused, interpolation_error, largest, probes, wave};
use pswf_quad::{Basis, Complex64, DVector, Interpolant, Interpolator, Prolate, Quadrature};
use pswf_special::internal::{Dd, on_each_instruction_set};

fn sample(grid: &Interpolator, f: impl Fn(f64) -> f64) -> Vec<f64> {
    grid.nodes().iter().map(|&x| f(x)).collect()
}

#[test]
fn it_meets_the_tolerance_within_four_nodes_of_the_least() {
    for bandlimit in [0.01, 1.0, 7.0, 100.0, 1000.0, 2e4] {
        for tol in [1.5, 0.1, 1e-3, 1e-6, 1e-10] {
            let grid = Interpolator::for_bandlimit(bandlimit, tol).unwrap();
            assert_nodes(grid.nodes(), (-1.0, 1.0));
            assert!(
                interpolation_error(&grid) <= grid.error_estimate(),
                "{bandlimit} {tol}"
            );
            assert!(grid.error_estimate() <= tol);
            let fewer = grid.len().saturating_sub(2);
            if fewer as f64 > FRAC_2_PI * bandlimit {
                let fewer = Interpolator::new(bandlimit, fewer).unwrap();
                assert!(interpolation_error(&fewer) > tol, "{bandlimit} {tol}");
            }
        }
    }
    let len = |tol| Interpolator::for_bandlimit(1000.0, tol).unwrap().len();
    assert_eq!((len(1e-6), len(1e-10), len(2.1)), (668, 680, 1));
}

#[test]
fn a_tolerance_below_rounding_is_met_as_far_as_doubles_can() {
    for bandlimit in [0.0, 5e-324, 1e-16, 1.0, 1000.0] {
        let grid = Interpolator::for_bandlimit(bandlimit, 1e-300).unwrap();
        let floor = grid.error_estimate();
        assert!(interpolation_error(&grid) <= floor && floor <= 1e-15 * (bandlimit + 2.1));
        assert_eq!(
            Interpolator::for_bandlimit(bandlimit, floor)
                .unwrap()
                .error_estimate(),
            floor
        );
    }
}

#[test]
fn the_estimate_covers_the_rounding_of_many_needless_nodes() {
    for (c, n) in [(1.0, 10_000), (3.0, 100_000)] {
        let grid = Interpolator::new(c, n).unwrap();
        assert!(interpolation_error(&grid) <= grid.error_estimate());
    }
}

#[test]
fn at_c_zero_it_reproduces_polynomials_and_their_derivatives() {
    let grid = Interpolator::new(0.0, 6).unwrap();
    let f = grid.fit(&sample(&grid, |x| x.powi(5) - x * x)).unwrap();
    for x in probes(&grid) {
        assert!((f.eval(x) - (x.powi(5) - x * x)).abs() < 3e-15);
        assert!((f.derivative(x) - (5.0 * x.powi(4) - 2.0 * x)).abs() < 3e-14);
    }
}

#[test]
fn derivatives_hold_at_and_next_to_nodes_on_each_instruction_set() {
    let (w, grid) = (2000.0, Interpolator::for_bandlimit(2000.0, 1e-10).unwrap());
    let samples: Vec<_> = grid.nodes().iter().map(|&x| wave(w, x)).collect();
    let (f, delta) = (
        grid.fit(&samples).unwrap(),
        Prolate::new(w, grid.len()).unwrap().chi() - w * w,
    );
    on_each_instruction_set(|name| {
        for x in probes(&grid) {
            let growth = if x.abs() < 0.5 { w } else { delta };
            let error = (f.derivative(x) - wave(w, x) * Complex64::new(0.0, w)).norm();
            assert!(error < growth * grid.error_estimate(), "{name} {x}");
            assert!(
                (f.eval(x) - wave(w, x)).norm() < grid.error_estimate(),
                "{name} {x}"
            );
        }
    });
}

#[test]
fn it_works_on_intervals_of_any_size_and_place() {
    for (a, b) in [
        (0.0, 3.0),
        (-8e307, 8e307),
        (1e-300, 2e-300),
        (1e9, 1e9 + 1.0),
        (-7.0, -6.9),
    ] {
        let w = 60.0 / (b - a);
        let grid = Interpolator::for_interval(a, b, w, 1e-4).unwrap();
        assert_nodes(grid.nodes(), (a, b));
        assert!(
            interpolation_error(&grid) <= grid.error_estimate() && grid.error_estimate() <= 1e-4
        );
        let moved = Interpolator::new(grid.c(), grid.len())
            .unwrap()
            .on_interval(5.0, 6.0)
            .unwrap();
        assert_eq!(moved.on_interval(a, b).unwrap().nodes(), grid.nodes());
        let f = grid.fit(&sample(&grid, |x| (w * (x - a)).sin())).unwrap();
        assert_relative_eq!(f.derivative(a), w, epsilon = 0.0, max_relative = 1e-2);
    }
}

#[test]
fn samples_of_any_size_keep_their_digits() {
    let grid = Interpolator::for_bandlimit(20.0, 1e-13).unwrap();
    for size in [1.7e308, 1e300, 1e-300, 3e-308] {
        let f = grid
            .fit(&sample(&grid, |x| size * (20.0 * x).cos()))
            .unwrap();
        for x in probes(&grid) {
            assert!(
                (f.eval(x) / size - (20.0 * x).cos()).abs() < 1e-13,
                "{size} {x}"
            );
        }
        assert_relative_eq!(
            f.derivative(1e-3) / size,
            -20.0 * 0.02_f64.sin(),
            max_relative = 1e-11
        );
    }
    let samples = sample(&grid, |x| if x < 0.0 { f64::MAX } else { 5e-324 });
    let f = grid.fit(&samples).unwrap();
    assert_eq!(sample(&grid, |x| f.eval(x)), samples);
    assert_eq!(
        grid.fit(&sample(&grid, |_| 0.0)).unwrap().derivative(0.3),
        0.0
    );
}

#[test]
fn a_point_outside_gives_nan() {
    let grid = Interpolator::new(3.0, 9).unwrap();
    let f = grid.fit(&sample(&grid, f64::cos)).unwrap();
    for x in [1_f64.next_up(), -1.5, f64::INFINITY, f64::NAN] {
        assert!(f.eval(x).is_nan() && f.derivative(x).is_nan());
        assert!(grid.cardinal(0, x).unwrap().is_nan());
        assert_refused(
            grid.interpolation_matrix(&[0.0, x]),
            &["point = ", "[-1, 1]"],
        );
    }
}

#[test]
fn cardinal_functions_integrate_to_the_papers_weights() {
    for (c, n) in [(0.5, 1), (40.0, 26), (40.0, 41), (150.0, 120)] {
        let grid = Interpolator::new(c, n)
            .unwrap()
            .on_interval(2.0, 5.0)
            .unwrap();
        let rule = Quadrature::new(c, n)
            .unwrap()
            .on_interval(2.0, 5.0)
            .unwrap();
        let fine = Quadrature::new(0.0, 2 * n + 20)
            .unwrap()
            .on_interval(2.0, 5.0)
            .unwrap();
        for (j, weight) in rule.weights().iter().enumerate() {
            let integral = fine.integrate(|x| grid.cardinal(j, x).unwrap());
            assert_relative_eq!(integral, weight, epsilon = 0.0, max_relative = 1e-11);
        }
    }
}

#[test]
fn cardinal_functions_interpolate_also_next_to_a_node() {
    let grid = Interpolator::new(30.0, 50).unwrap();
    for x in probes(&grid) {
        let terms = grid.nodes().iter().enumerate();
        let sum: f64 = terms
            .map(|(j, t)| (9.0 * t).cos() * grid.cardinal(j, x).unwrap())
            .sum();
        assert!(
            (sum - (9.0 * x).cos()).abs() < 1e-13,
            "{x}: {:e}",
            sum - (9.0 * x).cos()
        );
    }
    let at_node = |j| grid.cardinal(j, grid.nodes()[4]).unwrap();
    assert_eq!([3, 4, 5].map(at_node), [0.0, 1.0, 0.0]);
}

#[test]
fn the_matrices_do_what_the_interpolant_does() {
    for n in [1, 2, 45] {
        let grid = Interpolator::new(n as f64, n)
            .unwrap()
            .on_interval(-3.0, 0.5)
            .unwrap();
        let samples = DVector::from_vec(sample(&grid, |x| (1e3 * x * x).sin()));
        let (f, points) = (grid.fit(samples.as_slice()).unwrap(), probes(&grid));
        let values = grid.interpolation_matrix(&points).unwrap() * &samples;
        assert!(largest(points.iter().zip(&values).map(|(&x, y)| f.eval(x) - y)) < 1e-14);
        let slopes = grid.differentiation_matrix().unwrap() * &samples;
        assert!(
            largest(
                grid.nodes()
                    .iter()
                    .zip(&slopes)
                    .map(|(&x, y)| f.derivative(x) - y)
            ) < 1e-12
        );
        assert!(
            grid.interpolation_matrix(grid.nodes())
                .unwrap()
                .is_identity(0.0)
        );
        assert_eq!(grid.interpolation_matrix(&[]).unwrap().shape(), (0, n));
    }
}

#[test]
fn the_rows_of_the_matrices_of_many_nodes_keep_their_sums() {
    let sum = |row: &[f64]| row.iter().fold(Dd::default(), |sum, &x| sum + x).hi;
    let grid = Interpolator::new(0.0, 100_000).unwrap();
    let matrix = grid
        .interpolation_matrix(&[-1.0, -0.75, 1e-3, 0.999])
        .unwrap()
        .transpose();
    for row in matrix.as_slice().chunks(grid.len()) {
        assert!((sum(row) - 1.0).abs() <= grid.error_estimate());
    }
    let grid = Interpolator::new(0.0, 1500).unwrap();
    let (slopes, integrals) = (
        grid.differentiation_matrix().unwrap().transpose(),
        grid.integration_matrix().unwrap().transpose(),
    );
    for (i, x) in grid.nodes().iter().enumerate() {
        assert!(
            sum(slopes.column(i).as_slice()).abs() <= f64::EPSILON * slopes[(i, i)].abs() + 1e-20,
            "{i}"
        );
        assert!(
            (sum(integrals.column(i).as_slice()) - (1.0 + x)).abs() <= 2.0 * grid.error_estimate(),
            "{i}"
        );
    }
}

#[test]
fn bad_input_is_refused() {
    let grid = Interpolator::new(1.0, 3).unwrap();
    assert_refused(grid.fit(&[1.0; 4]), &["samples", "length 4", "length 3"]);
    assert_refused(
        grid.fit(&[1.0, f64::NAN, 0.0]),
        &["NaN at index 1", "finite"],
    );
    assert_refused(
        grid.fit(&[Complex64::new(0.0, f64::INFINITY); 3]),
        &["index 0"],
    );
    assert_refused(grid.cardinal(3, 0.0), &["j = 3", "0 to 2"]);
    assert_refused(grid.on_interval(1.0, 1.0 + 1e-14), &["interval"]);
    for n in [0, 63, usize::MAX] {
        assert_refused(Interpolator::new(100.0, n), &["from 64 to 250000000"]);
    }
    assert_refused(
        Interpolator::new(1.0, 200_000_000),
        &["n = 200000000", "at most about"],
    );
    for bad in [-1.0, f64::NAN, 4e8] {
        assert_refused(Interpolator::new(bad, 5), &["c = ", "3.9e8"]);
        assert_refused(
            Interpolator::for_bandlimit(bad, 1e-3),
            &["bandlimit = ", "3.9e8"],
        );
    }
    assert_refused(
        Interpolator::for_interval(1e14, 1e14 + 2.0, 100.0, 1e-3),
        &["interval"],
    );
    assert_refused(Interpolator::for_bandlimit(1.0, 0.0), &["tol = 0"]);
    assert_refused(Interpolator::for_interval(2.0, 1.0, 1.0, 1e-3), &["[2, 1]"]);
    assert_refused(
        Interpolator::new(1.0, 15_812)
            .unwrap()
            .differentiation_matrix(),
        &["15812 by 15812"],
    );
}

#[test]
fn the_types_can_be_shared_between_threads() {
    fn in_thread<T: Clone + std::fmt::Debug + Send + Sync + 'static>(
        value: &T,
        f: fn(T) -> f64,
    ) -> f64 {
        let copy = value.clone();
        std::thread::spawn(move || f(copy)).join().unwrap()
    }
    let grid = Interpolator::new(0.0, 2).unwrap();
    assert_eq!(
        in_thread(&grid.fit(&[3.0; 2]).unwrap(), |f: Interpolant| f.eval(0.1)),
        3.0
    );
    assert_eq!(in_thread(&grid, |grid| grid.nodes()[0]), grid.nodes()[0]);
    assert_eq!(
        in_thread(&Basis::new(2.0, 2).unwrap(), |basis| basis.c()),
        2.0
    );
}
