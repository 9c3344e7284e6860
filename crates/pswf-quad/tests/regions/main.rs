//! Rules on regions and with a weight, against the exact integrals of plane waves.
//!
//! For a long run, set `PROPTEST_CASES`.

mod exact;
mod stored;
mod weighted;

use exact::{Region, dot};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;
use pswf_quad::{Cubature, Error, Quadrature, Warning};
use pswf_special::internal::on_each_instruction_set;

fn config() -> ProptestConfig {
    let cases = std::env::var("PROPTEST_CASES").map_or(150, |cases| cases.parse().unwrap());
    ProptestConfig {
        cases,
        rng_seed: RngSeed::Fixed(21),
        failure_persistence: None,
        ..ProptestConfig::default()
    }
}

fn between(low: f64, high: f64) -> impl Strategy<Value = f64> + Clone {
    (low.ln()..high.ln()).prop_map(f64::exp)
}

/// A band limit for a length of 1, from 0 to `most`.
fn any_band(most: f64) -> impl Strategy<Value = f64> {
    prop_oneof![1 => Just(0.0), 1 => between(1e-12, 0.1), 8 => between(0.1, most)]
}

/// An error as a share of the size: the default, or from below rounding to above the loosest.
fn any_share() -> impl Strategy<Value = Option<f64>> {
    prop::option::weighted(0.85, between(1e-17, 0.2))
}

/// A region whose size is about the second number, a power of 2, at or far from the origin.
fn any_region() -> impl Strategy<Value = (Region, f64)> {
    let place = prop_oneof![Just(0.0), -2.0..2.0, between(1.0, 1e5)];
    let thin = prop_oneof![between(1e-6, 0.1), 0.1..1.0];
    let hole = prop_oneof![Just(0.0), thin.clone().prop_map(|thin| 1.0 - thin)];
    let unit = prop_oneof![Just(0), -100..100].prop_map(|power| 2_f64.powi(power));
    let numbers = (
        prop::array::uniform3(place),
        hole,
        thin,
        -1.0..2.0,
        -1.0..1.0,
        unit,
    );
    (0..6, numbers).prop_map(
        |(kind, (at, hole, thin, along, slope, unit)): (_, (_, f64, f64, f64, f64, _))| {
            let at @ [x, y, z] = at.map(|x| unit * x);
            // Few digits keep a triangle's sides exact.
            let point = |p: [f64; 2]| {
                let short = |x: f64| (x * 2_f64.powi(32)).round() * 2_f64.powi(-32) * unit;
                [short(x / unit + p[0]), short(y / unit + p[1])]
            };
            let sides = [(x, x + unit), (y - thin * unit, y), (z, z + 0.7 * unit)];
            let corners = [[0.0, 0.0], [1.0, slope], [along, along * slope + thin]];
            let region = match kind {
                0 => Region::Disc([x, y], unit, hole * unit),
                1 => Region::Ball(at, 0.25 * unit, 0.25 * hole * unit),
                2 => Region::Sphere(at, 0.5 * unit),
                3 => Region::Box(sides[..(2.0 + along) as usize].into()),
                _ => Region::Triangle(corners.map(point)),
            };
            (region, unit)
        },
    )
}

/// The largest error on waves along each axis and each of `directions`, at the edge of the band, near
/// it, and inside it. It is NaN if any is.
fn worst_error(region: &Region, rule: &Cubature, directions: &[[f64; 3]]) -> f64 {
    let axes = [[1.0, 0.0, 0.0], [1e-9, 1.0, 0.0], [1e-9, 0.0, 1.0]];
    let waves = axes
        .iter()
        .chain(directions)
        .enumerate()
        .flat_map(|(i, direction)| {
            let direction = &direction[..rule.dim()];
            let scale = rule.bandlimit() / dot(direction, direction).sqrt();
            let shares = [1.0, 1.0 - 0.004 * i as f64, (0.37 * i as f64).fract()];
            shares.map(|share| {
                direction
                    .iter()
                    .map(|k| share * scale * k)
                    .collect::<Vec<_>>()
            })
        });
    let errors = waves.map(|k| region.error(rule, &k));
    errors.max_by(f64::total_cmp).unwrap()
}

proptest! {
    #![proptest_config(config())]

    #[test]
    fn the_estimate_covers_every_wave_and_meets_tol(
        (region, unit) in any_region(),
        band in any_band(120.0),
        share in any_share(),
        directions in prop::array::uniform8(prop::array::uniform3(-1.0..1.0)),
    ) {
        let (size, bandlimit) = (region.size(), band / unit);
        let rule = region.rule(bandlimit, share.map(|share| share * size)).unwrap();
        prop_assert!(rule.weights().iter().all(|&weight| weight > 0.0));
        prop_assert_eq!(rule.integrate(|point| f64::from(!region.contains(point))), 0.0);
        let (error, estimate) = (worst_error(&region, &rule, &directions), rule.error_estimate());
        prop_assert!(error <= estimate, "{} {}", error / size, estimate / size);

        let reach = rule.nodes().iter().fold(unit, |most, x| x.abs().max(most));
        let rounding = 2e-14 + 2e-15 * bandlimit * reach;
        prop_assert!(estimate <= size * share.unwrap_or(1e-12).max(rounding), "{}", estimate / size);
    }
}

const DISC: Region = Region::Disc([0.0; 2], 1.0, 0.0);
const BALL: Region = Region::Ball([0.0; 3], 1.0, 0.0);
const SPHERE: Region = Region::Sphere([0.0; 3], 1.0);
const EQUILATERAL: Region = Region::Triangle([[0.0, 0.0], [1.0, 0.0], [0.5, 0.866]]);

/// Directions in the plane of x and y, where the errors of rings add up.
fn level_directions() -> Vec<[f64; 3]> {
    let angles = (1..40).map(|j| 0.0813 * f64::from(j));
    angles.map(|t| [t.cos(), t.sin(), 0.0]).collect()
}

#[test]
fn the_counts_of_the_manual_hold_and_the_estimates_are_not_idle() {
    for (region, bandlimit, most) in [
        (DISC, 20.0, 235),
        (DISC, 100.0, 1935),
        (SPHERE, 20.0, 776),
        (BALL, 20.0, 3366),
        (Region::Box(vec![(-1.0, 1.0); 2]), 100.0, 2025),
        (EQUILATERAL, 100.0, 442),
    ] {
        let rule = region.rule(bandlimit, Some(1e-10)).unwrap();
        let (error, estimate) = (
            worst_error(&region, &rule, &level_directions()),
            rule.error_estimate(),
        );
        assert!(rule.len() <= most, "{rule:?}");
        assert!(error <= estimate && estimate <= 1e-10, "{rule:?} {error}");
        assert!(estimate < 20.0 * error, "{rule:?} {error} {estimate}");
    }
}

#[test]
fn each_instruction_set_gives_sound_rules() {
    on_each_instruction_set(|name| {
        for region in [DISC, Region::Ball([0.0; 3], 0.3, 0.1), EQUILATERAL] {
            let rule = region.rule(40.0, Some(1e-20)).unwrap();
            let (error, estimate) = (worst_error(&region, &rule, &[]), rule.error_estimate());
            assert!(error <= estimate, "{name} {rule:?}");
            assert!(estimate < 3e-14 * region.size(), "{name} {rule:?}");
        }
    });
}

#[test]
fn a_band_limit_of_0_takes_one_node() {
    let hollow = Region::Ball([1.0; 3], 2.0, 1.0);
    for region in [
        DISC,
        BALL,
        SPHERE,
        hollow,
        EQUILATERAL,
        Region::Box(vec![(0.0, 1.1); 40]),
    ] {
        let rule = region.rule(0.0, None).unwrap();
        assert_eq!(rule.len(), 1, "{rule:?}");
        assert!((rule.weights()[0] / region.size() - 1.0).abs() < 1e-14);
    }
}

#[test]
fn a_thin_region_costs_what_a_line_does() {
    for (region, length) in [
        (Region::Triangle([[0.0, 0.0], [1.0, 0.0], [1.0, 1e-9]]), 1.0),
        (Region::Triangle([[0.0, 0.0], [1.0, 0.0], [0.4, 1e-9]]), 1.0),
        (Region::Disc([0.0; 2], 1.0, 1.0 - 1e-9), 6.3),
    ] {
        let rule = region.rule(1e4, Some(1e-9 * region.size())).unwrap();
        assert!((rule.len() as f64) < 1700.0 * length, "{rule:?}");
        assert!(worst_error(&region, &rule, &[[1.0; 3]]) <= rule.error_estimate());
    }
}

#[test]
fn a_box_meets_any_tol_that_its_sides_can() {
    let least = |a, b| Quadrature::christoffel_for_interval(a, b, 100.0, 1e-30).unwrap();
    for far in [0.0, 1e3] {
        let tol = 1.5 * (least(0.0, 1.0).error_estimate() + least(far, far + 1.0).error_estimate());
        let rule = Cubature::r#box(100.0, tol, &[(0.0, 1.0), (far, far + 1.0)]).unwrap();
        assert!(rule.error_estimate() <= tol, "{far}");
    }
}

#[test]
fn the_layout_and_the_two_ways_to_integrate_agree() {
    let rule = Cubature::r#box(3.0, 1e-6, &[(0.0, 1.0), (2.0, 5.0)]).unwrap();
    let (x, y) = (rule.coordinates(0), rule.coordinates(1));
    assert_eq!(rule.nodes(), [x, y].concat());
    assert!(x.is_sorted() && x[0] == x[1] && y[0] < y[1]);
    let samples: Vec<f64> = x.iter().zip(y).map(|(x, y)| (x + y).cos()).collect();
    let [integral, area] = rule.integrate(|p| [(p[0] + p[1]).cos(), 1.0]);
    assert_eq!(rule.integrate_samples(&samples), Ok(integral));
    assert!((area - 3.0).abs() < 1e-6);
    assert!(rule.integrate_samples(&samples[1..]).is_err());
}

#[test]
fn only_a_tol_that_was_given_brings_a_warning() {
    let far = Region::Disc([1e6, 0.0], 1.0, 0.0);
    let warning = |tol| far.rule(50.0, tol).unwrap().warning(tol);
    assert_eq!((warning(None), warning(Some(1e-6))), (None, None));
    assert!(matches!(
        warning(Some(1e-12)),
        Some(Warning::TolBelowRounding { .. })
    ));
    assert!(matches!(
        warning(Some(1.0)),
        Some(Warning::TolNearSize { .. })
    ));
}

fn name_in(refusal: Result<impl std::fmt::Debug, Error>) -> &'static str {
    match refusal {
        Err(Error::OutOfRange { name, .. }) => name,
        other => panic!("{other:?}"),
    }
}

#[test]
fn bad_input_is_refused_by_name() {
    const NAN: f64 = f64::NAN;
    for (region, name) in [
        (Region::Disc([NAN, 0.0], 1.0, 0.0), "center"),
        (Region::Disc([0.0; 2], 0.0, 0.0), "radius"),
        (Region::Sphere([0.0; 3], f64::INFINITY), "radius"),
        (Region::Ball([0.0; 3], 1.0, 1.0), "inner_radius"),
        (Region::Disc([0.0; 2], 1.0, -0.1), "inner_radius"),
        (Region::Disc([0.0; 2], 1.0, NAN), "inner_radius"),
        (Region::Disc([0.0; 2], 1.0, 1_f64.next_down()), "region"),
        (Region::Disc([1e17, 0.0], 1.0, 0.0), "region"),
        (Region::Ball([0.0; 3], 1e-110, 0.0), "region"),
        (Region::Sphere([0.0; 3], 1e160), "region"),
        (Region::Box(vec![]), "intervals"),
        (Region::Box(vec![(0.0, 1.0), (2.0, 2.0)]), "interval"),
        (Region::Box(vec![(0.0, 1e-200); 2]), "region"),
        (
            Region::Triangle([[0.0, 0.0], [1.0, 1.0], [3.0, 3.0]]),
            "vertices",
        ),
        (
            Region::Triangle([[0.0, 0.0], [1.0, NAN], [3.0, 3.0]]),
            "vertices",
        ),
        (
            Region::Triangle([[0.0, 0.0], [0.1, 0.3], [0.3, 0.9]]),
            "region",
        ),
    ] {
        assert_eq!(name_in(region.rule(1.0, None)), name, "{region:?}");
    }
    for region in [
        DISC,
        BALL,
        SPHERE,
        EQUILATERAL,
        Region::Box(vec![(0.0, 1.0); 2]),
    ] {
        for bandlimit in [-1.0, NAN, f64::INFINITY, 1e6, f64::MAX] {
            assert_eq!(name_in(region.rule(bandlimit, None)), "bandlimit");
        }
        for tol in [0.0, -1.0, NAN, f64::INFINITY] {
            assert_eq!(name_in(region.rule(1.0, Some(tol))), "tol");
        }
    }
}

#[test]
fn the_refusal_of_a_large_rule_gives_its_count() {
    let message = DISC.rule(1e6, None).unwrap_err().to_string();
    assert!(message.contains("at most 100000000 nodes") && message.contains("needs 79577471546"));
    // Only its rules on each side show that this one is too large.
    let message = Region::Box(vec![(0.0, 1.0); 30])
        .rule(1e-3, None)
        .unwrap_err()
        .to_string();
    assert!(message.contains(&format!("needs {}", 1 << 30)), "{message}");
}
