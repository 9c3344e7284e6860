//! The coefficients of the asymptotic series, derived at compile time.
//!
//! Every term is a monomial X^i Y^(k-i) g^l of order k in
//!
//!   X = t^2 / (p q),    Y = 1 / q,    g = c^2 p / q.
//!
//! These are closed under E = t d/dt, which multiplies a monomial by
//! 2 i + 2 (X / Y) (i - l + (k + l) g). Dividing a second derivative by q / p is
//! (Y^2 / X) (E^2 - E), which raises the order by one.

/// The highest order kept.
pub(super) const ORDERS: usize = 7;
/// Room for the powers of X and of g, with those that E adds on the way.
const X_POWERS: usize = ORDERS + 3;
const G_POWERS: usize = 2 * ORDERS + 3;

/// One order: `[i][l]` multiplies X^i Y^(k-i) g^l.
type Term = [[f64; G_POWERS]; X_POWERS];
/// Orders 0 to [`ORDERS`].
pub type Series = [Term; ORDERS + 1];

const ZERO: Term = [[0.0; G_POWERS]; X_POWERS];

/// `for`, which constants may not use, over the entries of a term that are not zero.
macro_rules! each {
    ($term:expr, |$i:ident, $l:ident, $a:ident| $body:block) => {{
        let mut index = 0;
        while index < X_POWERS * G_POWERS {
            let ($i, $l) = (index / G_POWERS, index % G_POWERS);
            let $a = $term[$i][$l];
            if $a != 0.0 $body
            index += 1;
        }
    }};
}

/// `sum + factor term`.
const fn add(mut sum: Term, factor: f64, term: &Term) -> Term {
    each!(term, |i, l, a| { sum[i][l] += factor * a });
    sum
}

/// `sum + factor left right`.
const fn add_product(mut sum: Term, factor: f64, left: &Term, right: &Term) -> Term {
    each!(left, |i, l, a| {
        each!(right, |j, m, b| { sum[i + j][l + m] += factor * a * b })
    });
    sum
}

/// E on t^`power` times a term of order `k`.
const fn euler(term: &Term, k: usize, power: usize) -> Term {
    let mut result = ZERO;
    each!(term, |i, l, a| {
        result[i][l] += a * (2 * i + power) as f64;
        result[i + 1][l] += a * 2.0 * (i as f64 - l as f64);
        result[i + 1][l + 1] += a * 2.0 * (k + l) as f64;
    });
    result
}

/// Takes one from each power of X.
const fn over_x(term: &Term) -> Term {
    let mut result = ZERO;
    each!(term, |i, l, a| { result[i - 1][l] = a });
    result
}

/// Solves Kummer's equation for G = theta'^2 p / q. With L = E ln theta'^2, it reads
///
///   G = 1 + X + Y + (Y^2 / X) (L^2 / 16 - (E L - L) / 4),    L = 2 (X / Y) (1 - g) + E G / G.
///
/// Returns G and L Y / X.
const fn kummer() -> (Series, Series) {
    let (mut rate, mut log) = ([ZERO; ORDERS + 1], [ZERO; ORDERS + 1]);
    let mut bend = [ZERO; ORDERS + 1];
    rate[0][0][0] = 1.0;
    (rate[1][0][0], rate[1][1][0]) = (1.0, 1.0);
    (log[0][1][0], log[0][1][1]) = (2.0, -2.0);
    bend[0] = over_x(&log[0]);
    let mut k = 1;
    while k <= ORDERS {
        let quarter = add(ZERO, 0.25, &log[k - 1]);
        let mut bracket = add(quarter, -0.25, &euler(&log[k - 1], k - 1, 0));
        let mut j = 0;
        while j < k {
            bracket = add_product(bracket, 1.0 / 16.0, &log[j], &log[k - 1 - j]);
            j += 1;
        }
        rate[k] = add(rate[k], 1.0, &over_x(&bracket));
        let mut quotient = euler(&rate[k], k, 0);
        j = 1;
        while j < k {
            quotient = add_product(quotient, -1.0, &log[j], &rate[k - j]);
            j += 1;
        }
        (log[k], bend[k]) = (quotient, over_x(&quotient));
        k += 1;
    }
    (rate, bend)
}

/// q times the derivative of a series with respect to chi. X, Y and g are each a multiple of 1 / q.
const fn chi_derivative(series: &Series) -> Series {
    let mut result = [ZERO; ORDERS + 1];
    let mut k = 0;
    while k <= ORDERS {
        each!(series[k], |i, l, a| {
            result[k][i][l] = -a * (k + l) as f64
        });
        k += 1;
    }
    result
}

/// The slowly varying P with (p P')' + q P = t^`power`, over t^`power` / q. Each order is
/// -(p P')' / q of the one before, and (p P')' / q = (Y^2 / X) (E^2 - E) P - 2 Y E P.
const fn forced(power: usize) -> Series {
    let mut series = [ZERO; ORDERS + 1];
    series[0][0][0] = 1.0;
    let mut k = 1;
    while k <= ORDERS {
        // The factor 1 / q makes the order of the previous term k.
        let once = euler(&series[k - 1], k, power);
        let second = add(euler(&once, k, power), -1.0, &once);
        series[k] = add(add(ZERO, 2.0, &once), -1.0, &over_x(&second));
        k += 1;
    }
    series
}

static KUMMER: (Series, Series) = kummer();
/// theta'^2 p / q.
pub(super) static RATE: &Series = &KUMMER.0;
/// 2 p theta'' / (t theta').
pub(super) static BEND: &Series = &KUMMER.1;
/// q times the derivative of [`RATE`] with respect to chi.
pub(super) static RATE_BY_CHI: Series = chi_derivative(&KUMMER.0);
/// The slow solutions for the right sides 1 and t.
pub(super) static FORCED: [Series; 2] = [forced(0), forced(1)];

#[cfg(test)]
mod tests {
    use super::*;

    /// With g = Y = 0 the equation is Bessel's in z = 1 / sqrt(X), whose series are classical.
    #[test]
    fn the_bessel_limit_has_the_series_of_the_modulus_and_of_struve() {
        let leading = |series: &Series| [1, 2, 3].map(|k| series[k][k][0]);
        // (1 + 1/(8 z^2) - 25/(128 z^4) + 1073/(1024 z^6))^2, from DLMF 10.18.18
        assert_eq!(leading(RATE), [0.25, -0.375, 2.046_875]);
        // With g = 1 it is Bessel's in z = 1 / sqrt(4 X), and P is H_0 - Y_0 (DLMF 11.6.1).
        let at_one = [1, 2, 3].map(|k| FORCED[0][k][k].iter().sum::<f64>());
        assert_eq!(at_one, [-4.0, 9.0 * 16.0, -225.0 * 64.0]);
    }
}
