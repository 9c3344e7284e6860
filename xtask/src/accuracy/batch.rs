//! The batch calls against the single ones, which must agree in every bit.

use fastrand::Rng;
use pswf_quad::Prolate;

use crate::between;

/// Enough to fill several SIMD batches of each kind, and leave a remainder of any length.
const MOST_POINTS: usize = 150;
/// Where a batch changes its method, or has none.
const SPECIAL: [f64; 8] = [
    0.0,
    5e-324,
    1.0,
    1.0f64.next_down(),
    1.0f64.next_up(),
    f64::MAX,
    f64::INFINITY,
    f64::NAN,
];

/// For each of some random points, whether all four calls give the same value and slope there.
pub fn agreement(psi: &Prolate, rng: &mut Rng) -> Vec<bool> {
    // A batch may take another path when its points are all inside, or all outside.
    let kinds = [0..2, 2..4, 0..5][rng.usize(..3)].clone();
    let xs: Vec<f64> = (0..rng.usize(1..=MOST_POINTS))
        .map(|_| {
            let x = match rng.usize(kinds.clone()) {
                0 => rng.f64(),
                1 => 1.0 - between(rng, 1e-12, 1.0),
                2 => 1.0 + between(rng, 1e-12, 3.0),
                3 => between(rng, 1.0, 1e12),
                _ => SPECIAL[rng.usize(..SPECIAL.len())],
            };
            if rng.bool() { x } else { -x }
        })
        .collect();
    let [mut alone, mut values, mut slopes] = std::array::from_fn(|_| vec![0.5; xs.len()]);
    psi.eval_many(&xs, &mut alone);
    psi.eval_many_with_derivative(&xs, &mut values, &mut slopes);
    let same = |a: f64, b: f64| a.to_bits() == b.to_bits() || (a.is_nan() && b.is_nan());
    let agrees = |(i, &x): (usize, &f64)| {
        let (value, slope) = psi.eval_with_derivative(x);
        let others = [psi.eval(x), alone[i], values[i]];
        others.into_iter().all(|other| same(other, value)) && same(slopes[i], slope)
    };
    xs.iter().enumerate().map(agrees).collect()
}
