//! The spheroidal family: against values to 19 digits from a separate program, and identities.

mod common;

use common::{BITS, assert_close, number};
use pswf_verify::{Error, GeneralizedProlate, Prolate, Spheroidal};
use rug::Float;

/// One unit of the 19th digit, at worst.
const TOL: f64 = 1e-18;

fn spheroidal(oblate: bool, c: f64, m: usize, n: usize, digits: u32) -> Spheroidal {
    let new = [Spheroidal::prolate, Spheroidal::oblate][usize::from(oblate)];
    new(c, m, n, digits).unwrap()
}

fn parse<T: std::str::FromStr>(text: &str) -> T {
    text.parse().ok().unwrap()
}

#[test]
fn spheroidal_values_and_slopes() {
    for row in [
        "prolate 10 2 5 angular -0.0026 0.01749375348704559856 -6.727406944356682914",
        "prolate 10 2 5 angular 0.9960118 0.007934606016095992404 -2.033140894949000626",
        "prolate 10 2 5 first 1.000000739 2.736535834871599605e-06 3.703010117688537297",
        "prolate 10 2 5 second 1.000000739 -9135.706812093921948 12362110684.14886384",
        "prolate 10 2 5 first 4.210505323 0.01524170842791143154 -0.1952876496426143879",
        "prolate 10 2 5 second 4.210505323 0.01897639013633089672 0.1490659298548401946",
        "prolate 10 2 5 first 1000001.0 -9.900508537610642538e-08 1.407030022118511121e-07",
        "prolate 10 2 5 second 1000001.0 -1.407029032068431452e-08 -9.900508396909399607e-07",
        "oblate 10 2 5 angular 0.0 0.0 -1.057882722071323081",
        "oblate 10 2 5 angular 0.5049 -0.8762719174888919703 -2.370468742135336469",
        "oblate 10 2 5 first 0.9123441652 -0.08189984435454553815 0.2564958294036629038",
        "oblate 10 2 5 second 0.9123441652 -0.02708929656331024367 -0.5815125008978840786",
        "oblate 10 2 5 first 1000000.0 9.0727221641263583e-08 4.205437539845807476e-07",
        "oblate 10 2 5 second 1000000.0 -4.205438447119854111e-08 9.072722584666254529e-07",
        "oblate 10 2 5 first 0.0 0.0 0.6098529847652333891",
        "oblate 10 2 5 second 0.0 -0.1639739453574956388 0.04193746382987788213",
        "prolate 400 20 20 angular 0.9922505 2.794518914403555576e-153 -9.535592050506692686e-150",
        "prolate 400 20 20 first 1.072909678 0.001198660223920233934 4.041198881346583206",
        "prolate 400 20 20 second 1.072909678 -0.003699942096612088043 1.325881470124050528",
        "oblate 400 20 20 angular -0.2796 4.37997286919586398e-104 -1.653464982198542099e-101",
        "oblate 400 20 20 first 2.525336588 0.0001538673068855894236 0.3616822273444209975",
        "oblate 400 20 20 second 2.525336588 -0.0009108138388319652596 0.06142335456816004426",
    ] {
        let f: Vec<_> = row.split(' ').collect();
        let s = spheroidal(f[0] == "oblate", parse(f[1]), parse(f[2]), parse(f[3]), 19);
        let x: f64 = parse(f[5]);
        let (value, slope) = match f[4] {
            "angular" => s.eval_with_derivative(x),
            "first" => s.radial_first(x),
            _ => s.radial_second(x),
        }
        .unwrap();
        assert_close(&value, &number(f[6]), TOL);
        assert_close(&slope, &number(f[7]), TOL);
    }
    let chi = spheroidal(true, 10.0, 2, 5, 19).chi().unwrap();
    assert_close(&chi, &number("-12.95925104941955104"), TOL);
}

#[test]
fn generalized_values_slopes_and_ln_lambda() {
    for row in [
        "ball 1 2 0 0 0.8745 1.366474566583211889 -0.3018957200046460872 1.083340582677534049",
        "ball 20 2 1 3 0.0684 -2.663548938193558413 -25.46363073472082154 -1.157889047218220573",
        "ball 100 2 0 0 0.0759 10.60230792264564193 -79.89346316398499341 -2.767293119578745884",
        "ball 10 3 0 1 0.1021 -8.001199755506207471 17.14269240318758809 -0.6981125221366701561",
        "ball 15 6 2 4 0.4725 -2.943699101625447908 -86.87590579485900534 -5.67020131393645117",
        "weighted 9.42477796076938 1 0 0 0.864 0.03731682967607987815 -0.4049357468137423637 -0.2606484681735756079",
        "weighted 12.566370614359172 2 0 0 0.01 1.407701418265610679 -0.1404970986955283789 -0.4310418210409399394",
        "weighted 50 1.5 0 3 0.0 0.0 -23.91926765261956734 -1.148153597261917706",
        "weighted 0.1 -0.9 0 4 1.0 0.118299016686937872 7.568041214704252437 -15.38427524740814064",
    ] {
        let f: Vec<_> = row.split(' ').collect();
        let (c, n): (f64, _) = (parse(f[1]), parse(f[4]));
        let phi = match f[0] {
            "ball" => GeneralizedProlate::on_ball(c, parse(f[2]), parse(f[3]), n, 19),
            _ => GeneralizedProlate::weighted(c, parse::<f64>(f[2]), n, 19),
        }
        .unwrap();
        let (value, slope) = phi.eval_with_derivative(parse::<f64>(f[5])).unwrap();
        assert_close(&value, &number(f[6]), TOL);
        assert_close(&slope, &number(f[7]), TOL);
        assert_close(&phi.lambda_abs().unwrap().ln(), &number(f[8]), TOL);
    }
}

#[test]
fn order_zero_is_psi() {
    for (c, n) in [(1e-30, 3), (7.5, 0), (60.0, 1), (60.0, 44)] {
        let (psi, s) = (
            Prolate::new(c, n, 50).unwrap(),
            spheroidal(false, c, 0, n, 50),
        );
        assert_close(&s.chi().unwrap(), &psi.chi().unwrap(), 1e-50);
        assert_close(&s.eval(-0.9).unwrap(), &psi.eval(-0.9).unwrap(), 1e-50);
        let scale = psi.lambda_abs().unwrap() / psi.eval(1.0).unwrap() / 2u32;
        for x in [1.0, 1.3, 1e40] {
            let (found, exact) = (
                s.radial_first(x).unwrap(),
                psi.eval_with_derivative(x).unwrap(),
            );
            assert_close(&found.0, &(exact.0 * &scale), 1e-50);
            assert_close(&found.1, &(exact.1 * &scale), 1e-50);
        }
        let line = GeneralizedProlate::on_ball(c, 1, n % 2, n / 2, 50).unwrap();
        assert_close(&line.chi().unwrap(), &psi.chi().unwrap(), 1e-50);
        assert_close(&line.leakage().unwrap(), &psi.leakage().unwrap(), 1e-50);
    }
}

#[test]
fn the_wronskian_holds_on_both_sides_of_the_switch_and_next_to_the_foci() {
    for (c, m, n) in [(1e-20, 0, 0), (0.3, 140, 147), (25.0, 1, 1), (25.0, 3, 60)] {
        for (oblate, least) in [(false, 1.0), (true, 0.0)] {
            let s = spheroidal(oblate, c, m, n, 40);
            for x in [least + 1e-15, least + 0.4, 2.999, 3.0, 1e9] {
                let (first, second) = (s.radial_first(x).unwrap(), s.radial_second(x).unwrap());
                let q: Float = Float::with_val(BITS, x).square() + if oblate { 1 } else { -1 };
                let wronskian = first.0 * second.1 - first.1 * second.0;
                assert_close(&wronskian, &(q * c).recip(), 1e-40);
            }
        }
    }
}

#[test]
fn the_ends_are_limits() {
    let (zero, one) = ("1e-60", format!("1.{:0>60}", 1));
    for (m, n) in [(0, 2), (2, 2), (2, 5), (3, 4)] {
        let (prolate, oblate) = (
            spheroidal(false, 4.0, m, n, 30),
            spheroidal(true, 4.0, m, n, 30),
        );
        for (end, near) in [
            (prolate.radial_first(1.0), prolate.radial_first(&*one)),
            (oblate.radial_first(0.0), oblate.radial_first(zero)),
            (
                oblate.eval_with_derivative(1.0),
                oblate.eval_with_derivative(&*format!("0.{:9>60}", 9)),
            ),
        ] {
            let (end, near) = (end.unwrap(), near.unwrap());
            assert!((end.0 - near.0).abs() + (end.1 - near.1).abs() < 1e-27);
        }
    }
}

#[test]
fn what_is_infinite_or_out_of_range_is_an_error() {
    let s = spheroidal(false, 4.0, 1, 2, 20);
    assert_eq!(s.eval(1.0).unwrap(), 0);
    for infinite in [
        s.eval_with_derivative(1.0),
        s.radial_first(1.0),
        s.radial_second(1.0),
    ] {
        assert!(matches!(infinite, Err(Error::Unrepresentable(_))));
    }
    let weighted = GeneralizedProlate::weighted(1.0, 0.5, 0, 20).unwrap();
    for (error, message) in [
        (s.eval(1.5).err(), "x is 1.5, but must be from -1 to 1"),
        (
            s.radial_first(0.5).err(),
            "x is 0.5, but must be at least 1",
        ),
        (
            spheroidal(true, 0.0, 0, 0, 20).radial_second(1.0).err(),
            "c is 0",
        ),
        (
            Spheroidal::oblate(1.0, 3, 2, 20).err(),
            "m is 3, but must be at most n = 2",
        ),
        (
            GeneralizedProlate::weighted(1.0, -1.0, 0, 20).err(),
            "alpha is -1.0",
        ),
        (
            GeneralizedProlate::on_ball(1.0, 0, 0, 0, 20).err(),
            "dim is 0",
        ),
        (weighted.leakage().err(), "the function is weighted"),
    ] {
        assert!(error.unwrap().to_string().starts_with(message), "{message}");
    }
}
