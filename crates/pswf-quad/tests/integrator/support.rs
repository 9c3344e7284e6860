//! What the tests share.

use pswf_quad::{Error, Integrator, Shortfall, integrate};

pub type Function = fn(f64) -> f64;
/// f, a, b and the integral.
pub type Case = (Function, f64, f64, f64);

pub fn shortfall(integrator: &Integrator, f: impl FnMut(f64) -> f64, a: f64, b: f64) -> Shortfall {
    match integrator.integrate(f, a, b) {
        Err(Error::ToleranceNotMet(shortfall)) => *shortfall,
        other => panic!("{other:?}"),
    }
}

/// Holds each case to the default tolerance and to its estimate, in at most `most` values.
pub fn assert_all_right(cases: &[Case], most: usize) {
    for (index, &(f, a, b, exact)) in cases.iter().enumerate() {
        let mut calls = 0;
        let counted = |x: f64| {
            assert!(a < x && x < b, "{index}: {x}");
            calls += 1;
            f(x)
        };
        let found = integrate(counted, a, b).unwrap_or_else(|error| panic!("{index}: {error}"));
        let size = Integrator::new()
            .rtol(0.1)
            .integrate(|x| f(x).abs(), a, b)
            .unwrap()
            .value;
        let error = (found.value - exact).abs();
        assert!(
            error <= found.error_estimate + 4e-16 * size,
            "{index}: {error:e} {found:?}"
        );
        assert!(found.error_estimate <= 1.2e-12 * size, "{index}: {found:?}");
        assert!(
            found.evaluations == calls && calls <= most,
            "{index}: {calls}"
        );
    }
}

/// Uniform on [0, 1), from SplitMix64.
pub struct Draws(pub u64);

impl Draws {
    pub fn next(&mut self) -> f64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let z = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let z = (z ^ (z >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        (z >> 11) as f64 / (1_u64 << 53) as f64
    }

    pub fn decades(&mut self, from: f64, to: f64) -> f64 {
        10_f64.powf(from + (to - from) * self.next())
    }
}

/// How many cases a property test draws: `PROPTEST_CASES`, or else the `usual` number.
pub fn cases(usual: usize) -> usize {
    std::env::var("PROPTEST_CASES").map_or(usual, |text| text.parse().unwrap())
}
