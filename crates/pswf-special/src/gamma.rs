//! Functions built on Euler's gamma function, all from Stirling's series (DLMF 5.11).

use std::f64::consts::PI;

use num_complex::Complex64;

use crate::polynomial::{horner, horner_with_slope};
use crate::scaled::binary_exponent;

/// ln Gamma(z + 1/2) = z ln z - z + ln(2 pi) / 2 + (1/z) times this polynomial in 1/z^2.
pub const HALF_STIRLING: [f64; 10] = [
    -1.0 / 24.0,
    7.0 / 2880.0,
    -31.0 / 40320.0,
    127.0 / 215_040.0,
    -511.0 / 608_256.0,
    1_414_477.0 / 738_017_280.0,
    -8191.0 / 1_277_952.0,
    118_518_239.0 / 4_010_803_200.0,
    -5_749_691_557.0 / 32_006_209_536.0,
    91_546_277_357.0 / 65_745_715_200.0,
];
/// From this |z| on, the terms above leave an error below 1e-17.
const LEAST_STIRLING: f64 = 7.5;
/// From this |z| on, they leave one below 1e-9.
const SHIFT: usize = 4;

/// 1 / (2j (2j + 1)), which sum to one step of [`binet`] for |z + 1/2| >= 1.
const BINET_STEP: [f64; 26] = {
    let (mut table, mut j) = ([0.0; 26], 1);
    while j < table.len() {
        table[j] = 1.0 / (2 * j * (2 * j + 1)) as f64;
        j += 1;
    }
    table
};

/// The sum of the series of [`HALF_STIRLING`], and its derivative.
fn stirling_series(z: Complex64) -> (Complex64, Complex64) {
    let inverse = z.inv();
    let square = inverse * inverse;
    let (sum, slope) = horner_with_slope(&HALF_STIRLING, square);
    (inverse * sum, -square * (sum + 2.0 * square * slope))
}

/// Binet's function, to which that series is asymptotic, and its derivative, to 3e-17.
/// It needs Re z >= 0 and |z + 1/2| >= 1.
pub fn binet(mut z: Complex64) -> (Complex64, Complex64) {
    let (mut value, mut slope) = (Complex64::ZERO, Complex64::ZERO);
    while z.norm_sqr() < LEAST_STIRLING * LEAST_STIRLING {
        let x = (2.0 * z + 1.0).inv();
        // Each term gains as many bits as 1 / |x|^2 has.
        let terms = 3 + 52 / (-1 - binary_exponent(x.norm_sqr())).max(1) as usize;
        let (sum, rise) = horner_with_slope(&BINET_STEP[..terms.min(BINET_STEP.len())], x * x);
        (value, slope, z) = (value - sum, slope + 4.0 * x * x * x * rise, z + 1.0);
    }
    let far = stirling_series(z);
    (value + far.0, slope + far.1)
}

/// arg Gamma(1/2 + i y) - (y ln|y| - y), and its derivative, to 1e-9. `y` is not 0.
pub fn stirling_remainder(y: f64) -> (f64, f64) {
    if y.abs() >= SHIFT as f64 {
        let (inverse, square) = (-1.0 / y, -1.0 / (y * y));
        let (sum, slope) = horner_with_slope(&HALF_STIRLING, square);
        return (inverse * sum, -square * (sum + 2.0 * square * slope));
    }
    let z = Complex64::new(SHIFT as f64, y);
    let ((sum, slope), log) = (stirling_series(z), z.ln());
    let (mut angle, mut rate) = ((z * log - z + sum).im, (log + slope).re);
    // Two factors of the recurrence turn by less than pi together, so one angle serves both.
    for x in (0..SHIFT).step_by(2).map(|k| k as f64 + 0.5) {
        let pair = Complex64::new(x, y) * Complex64::new(x + 1.0, y);
        angle -= pair.arg();
        rate -= (Complex64::new(2.0 * x + 1.0, 2.0 * y) / pair).re;
    }
    let log_y = y.abs().ln();
    (angle - y * (log_y - 1.0), rate - log_y)
}

/// From here on the asymptotic series is exact in doubles; below, the product is.
const LEAST_ASYMPTOTIC: usize = 40;
/// ln(Gamma(m + 1/2) sqrt(m) / Gamma(m + 1)) = (1/m) times this polynomial in 1/m^2.
const RATIO_STIRLING: [f64; 4] = [-1.0 / 8.0, 1.0 / 192.0, -1.0 / 640.0, 17.0 / 14336.0];

/// binomial(2m, m) / 4^m, which is |P_2m(0)|.
pub fn central_binomial(m: usize) -> f64 {
    if m < LEAST_ASYMPTOTIC {
        return (1..=m).map(|k| 1.0 - 0.5 / k as f64).product();
    }
    let m = m as f64;
    (horner(&RATIO_STIRLING, 1.0 / (m * m)) / m).exp() / (PI * m).sqrt()
}

/// The integral of y^b (1 - y)^a over [0, 1], where one of `a` and `b` is 0, -1/2 or 1/2. It is NaN
/// for any other pair.
pub fn beta(a: f64, b: f64) -> f64 {
    for (a, b) in [(a, b), (b, a)] {
        match b {
            0.0 => return 1.0 / (a + 1.0),
            -0.5 => return PI.sqrt() * gamma_ratio(a + 1.0),
            0.5 => return PI.sqrt() * gamma_ratio(a + 1.0) / (2.0 * a + 3.0),
            _ => {}
        }
    }
    f64::NAN
}

/// Gamma(z) / Gamma(z + 1/2).
fn gamma_ratio(z: f64) -> f64 {
    if z < 1.0 {
        return gamma_ratio(z + 1.0) * (z + 0.5) / z;
    }
    let w = z - 0.5;
    let remainder = (binet(w.into()).0 - binet(z.into()).0).re;
    (0.5 - w * (0.5 / w).ln_1p() + remainder).exp() / z.sqrt()
}

#[cfg(test)]
mod tests {
    use super::*;
    use approx::{assert_abs_diff_eq, assert_relative_eq};

    #[test]
    fn the_remainder_is_continuous_across_its_switch_and_has_the_stated_slope() {
        let (below, above) = (stirling_remainder(4.0 - 1e-12), stirling_remainder(4.0));
        assert_abs_diff_eq!(below.0, above.0, epsilon = 1e-9);
        assert_abs_diff_eq!(below.1, above.1, epsilon = 1e-9);
        // digamma(1/2) = -gamma - 2 ln 2
        let slope = stirling_remainder(-1e-8).1 + 1e-8_f64.ln();
        assert_abs_diff_eq!(slope, -1.963_510_026_021_423_5, epsilon = 1e-9);
    }

    #[test]
    fn binets_function_gives_the_factorials_and_the_modulus_on_the_critical_line() {
        // Gamma(1) = 1, and digamma(1) = -gamma.
        let (value, slope) = binet(0.5.into());
        assert_abs_diff_eq!(value.re, 0.5 - 0.5 * PI.ln(), epsilon = 1e-16);
        assert_abs_diff_eq!(slope.re, 0.115_931_515_658_412_45, epsilon = 1e-16);
        // |Gamma(1/2 + i y)|^2 = pi / cosh(pi y)
        for y in [0.9, 2.0, 7.4, 7.6] {
            let exact = -0.5 * (-2.0 * PI * y).exp().ln_1p();
            assert_abs_diff_eq!(binet(Complex64::I * y).0.re, exact, epsilon = 3e-17);
        }
    }

    #[test]
    fn the_central_binomial_is_a_legendre_value_on_both_sides_of_its_switch() {
        for m in [0, 1, 39, 40, 41, 200] {
            let exact = crate::legendre::p(2 * m, 0.0).0.abs();
            assert_relative_eq!(central_binomial(m), exact, max_relative = 2e-15);
        }
    }
}
