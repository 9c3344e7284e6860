//! An interpolant's values at many points, its derivative, its antiderivative and its integral.

mod dense_support;

use dense_support::{assert_refused, largest, probes, wave};
use pswf_quad::{Complex64, DVector, Interpolant, Interpolator, Prolate, Quadrature, Scalar};
use pswf_special::internal::on_each_instruction_set;

fn fit<T: Scalar>(grid: &Interpolator, f: impl Fn(f64) -> T) -> Interpolant<T> {
    let samples: Vec<T> = grid.nodes().iter().map(|&x| f(x)).collect();
    grid.fit(&samples).unwrap()
}

fn values<T: Scalar>(f: &Interpolant<T>, xs: &[f64]) -> Vec<T> {
    let mut out = vec![T::from(7.0); xs.len()];
    f.eval_many(xs, &mut out);
    out
}

/// Numbers in [0, 1) with no pattern.
fn noise(len: usize) -> impl Iterator<Item = f64> {
    let mut state = 1_u64;
    (0..len).map(move |_| {
        state = state.wrapping_mul(6364136223846793005).wrapping_add(1);
        (state >> 11) as f64 / 2_f64.powi(53)
    })
}

fn fit_noise(grid: &Interpolator) -> Interpolant {
    let samples: Vec<f64> = noise(grid.len()).map(|u| 2.0 * u - 1.0).collect();
    grid.fit(&samples).unwrap()
}

/// The probes, and unsorted points: some spread evenly, and some in gaps between nodes.
fn points(grid: &Interpolator) -> Vec<f64> {
    let ((a, b), nodes) = (grid.interval(), grid.nodes());
    let edges = [&[a], nodes, &[b]].concat();
    let spread = noise(60).flat_map(|u| {
        let place = u * u * (nodes.len() + 1) as f64;
        let (low, high) = (edges[place as usize], edges[place as usize + 1]);
        let x = low + place.fract() * (high - low);
        [a + u * (b - a), x, (b - (x - a)).max(a)]
    });
    spread.chain(probes(grid)).collect()
}

/// The largest distance of `f` from `exact` at the [`points`] of its grid.
fn error(f: &Interpolant<Complex64>, exact: impl Fn(f64) -> Complex64) -> f64 {
    let xs = points(f.grid());
    let pairs = xs.iter().zip(values(f, &xs));
    largest(pairs.map(|(&x, y)| (y - exact(x)).norm()))
}

/// The integral of exp(i w t) from 0 to `x`.
fn integral_of_wave(w: f64, x: f64) -> Complex64 {
    let half = wave(0.5 * w, x);
    match (w * x).abs() < 1e-9 {
        true => half * x,
        false => half * (2.0 * half.im / w),
    }
}

/// Checks each stated error of `grid` on waves across its band, and next to both ends of it.
#[track_caller]
fn assert_stated_errors(grid: &Interpolator) {
    let ((a, b), tol) = (grid.interval(), grid.error_estimate());
    let (length, n) = (b - a, grid.len() as f64);
    let delta = Prolate::new(grid.c(), grid.len()).unwrap().chi() - grid.c().powi(2);
    let band = 0.5 * length * grid.bandlimit();
    let slope_tol = tol * (delta + band * (2.0 + band).ln()) * 2.0 / length;
    let middle = a + 0.7 * length;
    for share in [0.0, 1e-9, (1.0 / n).min(0.3), 0.6, 1.0 - 0.2 / n, 1.0] {
        let w = share * grid.bandlimit();
        let (f, case) = (fit(grid, |x| wave(w, x - a)), format!("{grid:?}, w = {w}"));
        assert!(error(&f, |x| wave(w, x - a)) <= tol, "{case}");

        let whole = (f.integral() - integral_of_wave(w, length)).norm();
        assert!(whole <= tol * length, "{case}");
        let integral = f.antiderivative().unwrap();
        let partial = error(&integral, |x| integral_of_wave(w, x - a));
        assert!(partial <= tol * length, "{case}");
        assert!(integral.eval(a).norm() <= 2e-15 * length, "{case}");

        let slope = |x: f64| wave(w, x - a) * Complex64::new(0.0, w);
        let at_probes = probes(grid).into_iter();
        let direct = largest(at_probes.map(|x| (f.derivative(x) - slope(x)).norm()));
        assert!(direct <= slope_tol, "{case}");
        let slopes = f.differentiate().unwrap();
        assert!(error(&slopes, slope) <= slope_tol, "{case}");
        for y in [f.derivative(middle), slopes.eval(middle)] {
            assert!(
                (y - slope(middle)).norm() <= tol * (n + band) * 2.0 / length,
                "{case}"
            );
        }
    }
}

#[test]
fn the_stated_errors_hold_from_tiny_to_large_band_limits() {
    for bandlimit in [0.0, 1e-9, 0.01, 0.5, 3.99, 4.0, 33.0, 1000.0, 4000.0] {
        for tol in [2.1, 1.5, 1e-2, 1e-10, 1e-16] {
            assert_stated_errors(&Interpolator::for_bandlimit(bandlimit, tol).unwrap());
        }
    }
}

#[test]
fn the_stated_errors_hold_with_far_more_nodes_than_needed() {
    for (c, n) in [(0.0, 1), (0.0, 700), (1.0, 5000), (50.0, 1000)] {
        assert_stated_errors(&Interpolator::new(c, n).unwrap());
    }
    // Here a bias in the rounding of each leaf would add up at the ends.
    let grid = Interpolator::new(1.0, 200_000).unwrap();
    let f = fit(&grid, |x| wave(1.0, x));
    assert!(error(&f, |x| wave(1.0, x)) <= 0.3 * grid.error_estimate());
}

#[test]
fn the_stated_errors_hold_on_intervals_of_any_size_and_place() {
    for (a, b) in [
        (0.0, 3.0),
        (0.0, 1.6e308),
        (1e-300, 2e-300),
        (1e9, 1e9 + 1.0),
        (-7.0, -6.9),
    ] {
        for turn in [0.02, 600.0] {
            assert_stated_errors(&Interpolator::for_interval(a, b, turn / (b - a), 1e-4).unwrap());
        }
    }
}

#[test]
fn the_stated_errors_hold_on_each_instruction_set() {
    on_each_instruction_set(|_| {
        for (band, tol) in [(0.3, 1e-30), (40.0, 1e-30), (700.0, 1e-30), (3500.0, 1e-9)] {
            assert_stated_errors(&Interpolator::for_bandlimit(band, tol).unwrap());
        }
    });
}

#[test]
fn the_fast_sums_match_the_plain_ones_on_noise_on_each_instruction_set() {
    // Sizes on both sides of a leaf and of a level, with even and with crowded nodes.
    for n in [1, 2, 47, 48, 49, 96, 97, 145, 192, 193, 385, 1537, 3001] {
        for c in [0.0, 1.5 * n as f64] {
            let grid = Interpolator::new(c, n).unwrap();
            let (xs, nodes) = (points(&grid), grid.nodes());
            on_each_instruction_set(|name| {
                let f = fit_noise(&grid);
                let pairs = xs.iter().zip(values(&f, &xs));
                let worst = largest(pairs.map(|(&x, y)| (y - f.eval(x)) / (1.0 + y.abs())));
                assert!(worst < 2e-14, "{name} {c} {n}: {worst:e}");
                let slopes = f.differentiate().unwrap();
                for j in (1..n).step_by(1 + n / 30).chain((1..n).last()) {
                    let off = slopes.samples()[j] - f.derivative(nodes[j]);
                    let off = off * (nodes[j] - nodes[j - 1]);
                    assert!(off.abs() < 2e-13, "{name} {c} {n} {j}: {off:e}");
                }
            });
        }
    }
}

#[test]
fn nodes_give_their_samples_and_points_outside_give_nan() {
    let grid = Interpolator::new(300.0, 221).unwrap();
    let f = fit(&grid, |x| wave(200.0, x));
    assert_eq!(values(&f, grid.nodes()), f.samples());
    let outside = [1_f64.next_up(), -1.5, f64::INFINITY, -f64::MAX, f64::NAN];
    let inside = [0.0, -0.0, 5e-324, -1e-200, 1e-120, 1e-30, 1.0];
    for copies in [0, 1, 100] {
        let xs = [&outside[..], &inside].concat().repeat(copies);
        for (&x, y) in xs.iter().zip(values(&f, &xs)) {
            match x.abs() <= 1.0 {
                true => assert!((y - wave(200.0, x)).norm() < grid.error_estimate()),
                false => assert!(y.re.is_nan() && y.im.is_nan()),
            }
        }
    }
    assert!(values(&f, &[2.0; 100]).iter().all(|y| y.is_nan()));
}

#[test]
fn a_value_does_not_depend_on_the_other_points() {
    let grid = Interpolator::new(6000.0, 3900).unwrap();
    let (f, xs) = (fit_noise(&grid), noise(10_000).collect::<Vec<_>>());
    let all = values(&f, &xs);
    for len in [1, 7, 100, 9000] {
        let in_chunks: Vec<f64> = xs.chunks(len).flat_map(|xs| values(&f, xs)).collect();
        assert!(in_chunks == all, "{len}");
    }
    // Small calls on a fresh fit start with plain sums, and go over to the table.
    let fresh = grid.fit(f.samples()).unwrap();
    let singly: Vec<f64> = xs.iter().flat_map(|&x| values(&fresh, &[x])).collect();
    assert!((0..50).all(|i| singly[i] == f.eval(xs[i])));
    assert!(singly[200..] == all[200..]);
}

#[test]
#[should_panic(expected = "one output for each point")]
fn slices_of_different_lengths_panic() {
    fit_noise(&Interpolator::new(1.0, 3).unwrap()).eval_many(&[0.0; 2], &mut [0.0; 3]);
}

#[test]
fn noise_is_magnified_as_stated() {
    for (bandlimit, n, at_ends, inside) in [(1000.0, 680, 45.0, 4.7), (2e4, 12_797, 182.0, 6.6)] {
        let grid = Interpolator::new(bandlimit, n).unwrap();
        let xs = [1.0, grid.nodes()[n / 2].midpoint(grid.nodes()[n / 2 + 1])];
        let rows = grid.interpolation_matrix(&xs).unwrap();
        for (i, stated) in [at_ends, inside].into_iter().enumerate() {
            // The worst noise has the signs of the row.
            let worst: Vec<f64> = rows.row(i).iter().map(|entry| entry.signum()).collect();
            let magnified = values(&grid.fit(&worst).unwrap(), &[xs[i]; 100])[0];
            assert!((magnified / stated - 1.0).abs() < 0.015, "{magnified}");
        }
        assert!((3.2..3.8).contains(&rows.row(0).norm()));
    }
}

#[test]
fn constants_are_exact() {
    let grid = Interpolator::new(400.0, 260).unwrap();
    let f = fit(&grid, |_| 0.1);
    assert!(values(&f, &points(&grid)).iter().all(|&y| y == 0.1));
    assert_eq!(f.differentiate().unwrap().samples(), [0.0; 260]);
    assert!((f.integral() - 0.2).abs() < 1e-16);
}

#[test]
fn polynomials_gain_a_degree_with_each_antiderivative() {
    let grid = Interpolator::new(0.0, 1).unwrap();
    let mut f = fit(&grid.on_interval(2.0, 3.0).unwrap(), |_| 1.0);
    for degree in 1..8 {
        f = f.antiderivative().unwrap();
        let factorial = f64::from((1..=degree).product::<i32>());
        for x in probes(f.grid()) {
            assert!((f.eval(x) * factorial - (x - 2.0).powi(degree)).abs() < 1e-12);
        }
    }
    for (c, len) in [(3.99, 21), (4.0, 20)] {
        let f = fit_noise(&Interpolator::new(c, 20).unwrap());
        assert_eq!(f.antiderivative().unwrap().samples().len(), len);
    }
}

#[test]
fn each_part_keeps_its_digits_at_any_size() {
    let grid = Interpolator::for_bandlimit(200.0, 1e-12).unwrap();
    for (re, im) in [(8e305, 1e-300), (3e-305, 1.0)] {
        let f = fit(&grid, |x| Complex64::new(re, im) * wave(200.0, x).re);
        let assert_is = |f: &Interpolant<Complex64>, exact: &dyn Fn(f64) -> f64, tol: f64| {
            let xs = points(&grid);
            for (&x, y) in xs.iter().zip(values(f, &xs)) {
                assert!(largest([y.re / re - exact(x), y.im / im - exact(x)]) < tol);
            }
        };
        let integral = |x: f64| (wave(200.0, x).im + 200_f64.sin()) / 200.0;
        assert_is(&f, &|x| wave(200.0, x).re, 1e-12);
        assert_is(&f.antiderivative().unwrap(), &integral, 1e-12);
        let slope = |x: f64| -200.0 * wave(200.0, x).im;
        assert_is(&f.differentiate().unwrap(), &slope, 1e-8);
        let whole = f.integral();
        assert!(largest([whole.re / re - integral(1.0), whole.im / im - integral(1.0)]) < 1e-12);
    }
}

#[test]
fn results_too_large_for_doubles_are_refused() {
    let grid = Interpolator::for_interval(0.0, 10.0, 20.0, 1e-9).unwrap();
    let (wavy, level) = (
        fit(&grid, |x| 1.7e308 * (20.0 * x).cos()),
        fit(&grid, |_| 1.7e308),
    );
    assert_refused(wavy.differentiate(), &["the derivative", "finite"]);
    assert_refused(level.antiderivative(), &["the antiderivative", "finite"]);
    assert_eq!(level.integral(), f64::INFINITY);
    assert!((wavy.integral() / 1.7e308 - 200_f64.sin() / 20.0).abs() < 1e-9);
    let large = Interpolator::new(1.0, 15_812).unwrap();
    assert_refused(large.integration_matrix(), &["15812 by 15812"]);
}

#[test]
fn the_weights_and_the_matrix_integrate_the_interpolant() {
    for (c, n) in [(0.0, 1), (0.0, 9), (1.0, 20), (100.0, 110)] {
        let grid = Interpolator::new(c, n).unwrap();
        let grid = grid.on_interval(-3.0, 0.5).unwrap();
        let (f, fine) = (fit_noise(&grid), Quadrature::new(0.0, 2 * n + 9).unwrap());
        let up_to = |x: f64| {
            let rule = fine.clone().on_interval(-3.0, x).unwrap();
            rule.integrate(|t| f.eval(t))
        };
        let samples = DVector::from_column_slice(f.samples());
        let integrals = grid.integration_matrix().unwrap() * &samples;
        let pairs = grid.nodes().iter().zip(&integrals);
        assert!(largest(pairs.map(|(&x, y)| y - up_to(x))) < 1e-14, "{n}");
        let weighted = DVector::from_vec(grid.quadrature_weights().unwrap()).dot(&samples);
        assert!(largest([weighted, f.integral()].map(|y| y - up_to(0.5))) < 1e-14);
    }
}
