//! What the tests share.

use pswf_quad::{Cause, Error, Integral, Integrator, Shortfall, integrate};

pub const INF: f64 = f64::INFINITY;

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

/// What is amiss with an outcome that should be within `tol` of the `exact` value, and within its estimate.
pub fn fault(outcome: Result<Integral<f64>, Error>, exact: f64, tol: f64) -> Option<String> {
    match outcome {
        Err(error) => Some(error.to_string()),
        Ok(found) => {
            let (error, estimate) = ((found.value - exact).abs(), found.error_estimate);
            // The closed form rounds too.
            let is_right = error <= tol && error <= estimate + 1e-14 * exact.abs();
            (!is_right)
                .then(|| format!("off {exact} by {error:e}, with an estimate of {estimate:e}"))
        }
    }
}

#[track_caller]
pub fn assert_right(outcome: Result<Integral<f64>, Error>, exact: f64, tol: f64) {
    assert_eq!(fault(outcome, exact, tol), None);
}

/// Holds each case to `rtol` and to its estimate. It lists all that miss, counted from 1.
#[track_caller]
pub fn assert_all_within(rtol: f64, cases: &[Case]) {
    let mut faults = Vec::new();
    for (number, &(f, a, b, exact)) in (1..).zip(cases) {
        let inside = |x: f64| {
            assert!(a.min(b) < x && x < a.max(b), "{number}: {x}");
            f(x)
        };
        let outcome = Integrator::new().rtol(rtol).integrate(inside, a, b);
        faults.extend(fault(outcome, exact, rtol * exact.abs()).map(|text| (number, text)));
    }
    assert!(faults.is_empty(), "to {rtol:e}: {faults:#?}");
}

/// Holds that each case has an integral which, if it is missed, is within the estimate and is not said
/// to diverge.
#[track_caller]
pub fn assert_all_right_or_told(rtol: f64, cases: &[Case]) {
    let integrator = Integrator::new()
        .rtol(rtol)
        .max_evaluations(300_000)
        .best_effort();
    let mut faults = Vec::new();
    for (number, &(f, a, b, exact)) in (1..).zip(cases) {
        let outcome = integrator.integrate(f, a, b);
        let found = match outcome
            .as_ref()
            .ok()
            .and_then(|found| found.shortfall.as_ref())
        {
            Some(missed) if missed.cause == Cause::Divergence => Some(missed.to_string()),
            Some(_) => fault(outcome, exact, INF),
            None => fault(outcome, exact, rtol * exact.abs()),
        };
        faults.extend(found.map(|text| (number, text)));
    }
    assert!(faults.is_empty(), "to {rtol:e}: {faults:#?}");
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

    pub fn between(&mut self, from: f64, to: f64) -> f64 {
        from + (to - from) * self.next()
    }

    pub fn below(&mut self, count: usize) -> usize {
        (count as f64 * self.next()) as usize
    }

    pub fn decades(&mut self, from: f64, to: f64) -> f64 {
        10_f64.powf(from + (to - from) * self.next())
    }
}

/// How many cases a property test draws: `PROPTEST_CASES`, or else the `usual` number.
pub fn cases(usual: usize) -> usize {
    std::env::var("PROPTEST_CASES").map_or(usual, |text| text.parse().unwrap())
}
