//! Tapers for a record with gaps, against the dense matrix that defines them.

use std::f64::consts::{PI, TAU};

use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};
use pswf_quad::windows::{dpss_with_gaps, match_scipy_sign};
use pswf_quad::{DMatrix, Taper, Warning};

fn is_small(matrix: &DMatrix<f64>, tol: f64) -> bool {
    matrix.iter().all(|entry| entry.abs() <= tol)
}

fn check(present: &[bool], nw: f64, count: usize) {
    let tapers = dpss_with_gaps(present, nw, count).unwrap();
    let (len, shares) = (present.len(), tapers.concentrations().to_vec());
    let times: Vec<usize> = (0..len).filter(|&t| present[t]).collect();
    for taper in tapers.iter() {
        assert!(taper.iter().zip(present).all(|(&v, &is)| is || v == 0.0));
        let lobe = taper.iter().find(|&v| v * v > 1.0 / len as f64);
        assert!(times.len() == len || *lobe.unwrap() > 0.0);
    }

    let band = nw / len as f64;
    let kernel = DMatrix::from_fn(times.len(), times.len(), |i, j| {
        match times[i].abs_diff(times[j]) as f64 {
            0.0 => 2.0 * band,
            lag => (TAU * band * lag).sin() / (PI * lag),
        }
    });
    let vectors = DMatrix::from_vec(len, count, tapers.into_values()).select_rows(&times);
    let identity = DMatrix::identity(count, count);
    assert!(is_small(&(vectors.tr_mul(&vectors) - identity), 1e-13));
    let scaled = &vectors * DMatrix::from_diagonal(&shares.clone().into());
    assert!(is_small(&(&kernel * &vectors - scaled), 1e-13));
    if times.len() <= 200 {
        let mut all: Vec<f64> = kernel.symmetric_eigenvalues().data.into();
        all.sort_by(|a, b| b.total_cmp(a));
        assert!(shares.iter().zip(all).all(|(a, b)| (a - b).abs() < 1e-13));
    }
}

proptest! {
    #![proptest_config(Config {
        cases: 200,
        rng_seed: RngSeed::Fixed(30),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn they_are_the_top_eigenvectors_for_any_mask(
        draws in prop::collection::vec(0.0..1.0, 1..120),
        (density, band, share) in (0.0..1.0, -8.0..0.0_f64, 0.0..1.0),
    ) {
        let mut present: Vec<bool> = draws.iter().map(|&draw| draw < density).collect();
        present[draws.len() / 2] = true;
        let found = present.iter().filter(|&&it| it).count();
        let count = 1 + (share * found as f64) as usize;
        check(&present, 0.5 * draws.len() as f64 * band.exp(), count);
    }
}

#[test]
fn blocks_of_rows_join_up_even_with_more_tapers_than_the_band_holds() {
    let present: Vec<bool> = (0..2000).map(|t| t % 700 < 600).collect();
    for (nw, count) in [(4.0, 7), (2.0, 40), (1e-300, 3), (40.0, 70)] {
        check(&present, nw, count);
    }
}

#[test]
fn one_run_of_samples_gets_slepians_own_sequences() {
    for (first, len) in [(0, 100), (0, 200), (37, 200), (100, 200)] {
        let present: Vec<bool> = (0..len)
            .map(|t| (first..first + 100).contains(&t))
            .collect();
        let nw = 0.125 * len as f64;
        check(&present, nw, 40);
        for (k, taper) in dpss_with_gaps(&present, nw, 20).unwrap().iter().enumerate() {
            let mut expected = Taper::new(100, 12.5, k).unwrap().into_values();
            match_scipy_sign(k, &mut expected);
            assert_eq!(taper[first..][..100], expected);
        }
    }
}

#[test]
fn it_warns_when_gaps_spoil_a_taper_and_not_when_the_band_does() {
    let nights: Vec<bool> = (0..2400).map(|hour| hour % 24 < 9).collect();
    let warning = dpss_with_gaps(&nights, 4.0, 7).unwrap().warning();
    assert!(matches!(
        warning,
        Some(Warning::PoorConcentration { k: 0, .. })
    ));
    let nearly_all: Vec<bool> = (0..2400).map(|hour| hour != 1000).collect();
    assert_eq!(
        dpss_with_gaps(&nearly_all, 4.0, 12).unwrap().warning(),
        None
    );
}

#[test]
fn bad_input_is_refused() {
    let every_other = |len: usize| (0..len).map(|t| t % 2 == 0).collect::<Vec<_>>();
    for (present, nw, count, message) in [
        (vec![], 1.0, 1, "samples present = 0"),
        (vec![false; 9], 1.0, 1, "samples present = 0"),
        (every_other(10), 1.0, 0, "tapers = 0"),
        (every_other(10), 1.0, 6, "the 5 samples present"),
        (every_other(10), 5.0, 1, "below 5"),
        (every_other(10), f64::NAN, 1, "nw = NaN"),
        (every_other(10_000), 1001.0, 1, "at most 1000"),
        (every_other(10_000), 4.0, 2001, "at most 2000"),
        (every_other(2_000_000), 200.0, 1, "at most 158"),
        (vec![true; 2_000_000], 4.0, 501, "1e9 samples"),
    ] {
        let error = dpss_with_gaps(&present, nw, count).unwrap_err().to_string();
        assert!(error.contains(message), "{error}");
    }
}
