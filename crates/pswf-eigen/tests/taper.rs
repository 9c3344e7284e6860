//! Tapers against extended-precision values, and against their definition by the sinc kernel.

use std::f64::consts::{PI, TAU};

use approx::assert_relative_eq;
use pswf_eigen::{Error, Taper};
use pswf_special::internal::{Dd, on_each_instruction_set};

fn dot(a: &[f64], b: &[f64]) -> f64 {
    let products = a.iter().zip(b).map(|(&a, &b)| Dd::product(a, b));
    products.fold(Dd::default(), |sum, term| sum + term).hi
}

#[test]
fn samples_and_concentrations_match_extended_precision() {
    // len, nw, k, the first sample, another with its place, and the concentration.
    #[rustfmt::skip]
    let cases = [
        (1, 0.2, 0, 1.0, (0, 1.0), 0.4),
        (2, 0.5, 1, 0.5_f64.sqrt(), (1, -(0.5_f64.sqrt())), 0.5 - 1.0 / PI),
        (5, 2.0, 3, 0.6161859848392947, (1, -0.3468642848256772), 0.7982576038853739),
        (64, 20.0, 60, 1.392382883742894e-9, (21, -0.2564134383063868), 0.0),
        (65, 30.0, 10, 3.720506387238833e-12, (16, 0.2721801591635623), 1.0),
        (5001, 4.0, 6, 0.01405441572466723, (1250, -0.013555241701672002), 0.9366523660377599),
        (20000, 100.0, 150, 7.18662194099064e-21, (2222, -0.010642093904631372), 1.0),
        (200000, 4.0, 1, 1.804751336069523e-6, (142857, -0.0031164108088397345), 0.9999999723160424),
    ];
    on_each_instruction_set(|_| {
        for (len, nw, k, first, (j, sample), concentration) in cases {
            let taper = Taper::new(len, nw, k).unwrap();
            assert_relative_eq!(taper.values()[0] / first, 1.0, max_relative = 1e-15);
            assert_relative_eq!(taper.values()[j] / sample, 1.0, max_relative = 1e-15);
            assert!((taper.concentration() - concentration).abs() < 1e-15);
        }
    });
}

#[test]
fn all_orders_are_orthonormal_eigenvectors_of_the_sinc_kernel() {
    for len in [1, 2, 3, 4, 7, 16, 33, 130] {
        for band in [1e-300, 1e-9, 0.01, 0.13, 0.25, 0.4, 0.5 - 1e-15] {
            let nw = band * len as f64;
            let kernel: Vec<f64> = (1 - len as i32..len as i32)
                .map(|d| match f64::from(d) {
                    0.0 => 2.0 * band,
                    d => (TAU * band * d).sin() / (PI * d),
                })
                .collect();
            let tapers: Vec<Taper> = (0..len).map(|k| Taper::new(len, nw, k).unwrap()).collect();
            for (k, taper) in tapers.iter().enumerate() {
                let (v, share) = (taper.values(), taper.concentration());
                assert!(v[0] > 0.0 && (0.0..=1.0).contains(&share));
                assert_eq!(v[len - 1], if k % 2 == 0 { v[0] } else { -v[0] });
                for j in 0..len {
                    let image = dot(&kernel[len - 1 - j..], v);
                    assert!((image - share * v[j]).abs() < 2e-15, "{len} {nw} {k} {j}");
                }
                for (m, lower) in tapers[..=k].iter().enumerate() {
                    let miss = dot(v, lower.values()) - f64::from(m == k);
                    assert!(miss.abs() < 1e-15, "{len} {nw} {k} {m}");
                    assert!(lower.concentration() >= share - 1e-15);
                }
            }
        }
    }
}

#[test]
fn long_tapers_of_high_order_stay_orthogonal_where_their_ends_underflow() {
    let len = 300_001;
    for (nw, k) in [(500.0, 0), (1e5, 40), (3.0, len - 3), (7e4, 140_000)] {
        let [low, high] = [k, k + 2].map(|k| Taper::new(len, nw, k).unwrap());
        let (low, high) = (low.values(), high.values());
        assert!(dot(low, high).abs() < 1e-15, "{nw} {k}");
        assert!((dot(low, low) - 1.0).abs() < 1e-15, "{nw} {k}");
        assert_eq!(low[0].to_bits() == 0, k != 140_000);
        let signs: Vec<bool> = (low.iter().filter(|&&v| v != 0.0))
            .map(|&v| v > 0.0)
            .collect();
        if 2 * k < len {
            assert_eq!(signs.windows(2).filter(|s| s[0] != s[1]).count(), k);
        }
    }
}

#[test]
fn a_batch_has_the_bits_of_single_tapers() {
    on_each_instruction_set(|_| {
        for (len, nw, first, count) in [
            (1, 0.2, 0, 1),
            (9, 4.1, 0, 9),
            (257, 4.0, 3, 4),
            (700, 90.0, 347, 6),
        ] {
            let (mut values, mut shares) = (vec![f64::NAN; len * count], vec![f64::NAN; count]);
            Taper::fill_many(len, nw, first, &mut values, &mut shares).unwrap();
            for (k, (row, share)) in (first..).zip(values.chunks(len).zip(shares)) {
                let alone = Taper::new(len, nw, k).unwrap();
                assert_eq!((row, share), (alone.values(), alone.concentration()));
            }
        }
    });
}

#[test]
fn a_batch_that_does_not_fit_is_refused() {
    for (len, first, samples, culprit) in [
        (8, 7, 16, "k"),
        (8, usize::MAX, 16, "k"),
        (8, 0, 15, "values.len()"),
        (0, 0, 0, "len"),
        (Taper::MAX_LEN + 1, 0, 16, "values.len()"),
        (Taper::MAX_LEN + 2, 0, 16, "len"),
    ] {
        let found = Taper::fill_many(len, 2.0, first, &mut vec![0.0; samples], &mut [0.0; 2]);
        assert!(matches!(found, Err(Error::OutOfRange { name, .. }) if name == culprit));
    }
    assert_eq!(Taper::fill_many(8, 2.0, 0, &mut [], &mut []), Ok(()));
}

#[test]
fn arguments_out_of_range_and_too_much_work_are_refused() {
    for (len, nw, k, culprit) in [
        (0, 0.1, 0, "len"),
        (Taper::MAX_LEN + 1, 4.0, 0, "len"),
        (8, 0.0, 0, "nw"),
        (8, 4.0, 0, "nw"),
        (8, f64::NAN, 0, "nw"),
        (8, 2.0, 8, "k"),
        (8, 2.0, usize::MAX, "k"),
        (Taper::MAX_LEN, 4.0, Taper::MAX_LEN / 2, "k"),
    ] {
        let found = Taper::new(len, nw, k);
        assert!(matches!(found, Err(Error::OutOfRange { name, .. }) if name == culprit));
    }
}
