//! How far computed Taylor terms miss their recurrence, from exact products.
//!
//! Multiplied out, with p and q h^2 as polynomials in s, the recurrence reads
//!
//!   p_0 (k + 1) (k + 2) a_{k+2} + p_1 (k + 1)^2 a_{k+1} + (p_2 k (k + 1) + q_0) a_k
//!       + q_1 a_{k-1} + q_2 a_{k-2} = 0.

use pswf_special::internal::{Dd, mul_add, reciprocal_power_of_two};

use super::equation::EquationPoint;

/// p_0, p_1, p_2, q_0, q_1 and q_2 for a step of length `h`, all times one power of 2.
#[inline(always)]
pub(super) fn coefficients(point: &EquationPoint<Dd>, h: f64) -> [Dd; 6] {
    // Lengths are in units of about h, so that nothing overflows far outside.
    let scale = reciprocal_power_of_two(h);
    let (ch, square) = (Dd::product(point.c, h), Dd::product(h * scale, h * scale));
    let common = -(ch * square);
    [
        point.u.scaled(scale) * point.v.scaled(scale),
        point.t.scaled(scale) * (-2.0 * (h * scale)),
        -square,
        point.q * square,
        common * (point.t * (2.0 * point.c)),
        common * ch,
    ]
}

/// What the last term in use must gain for recurrence `k` to hold, given a_{k-2} .. a_{k+2}. That term
/// is a_{k+2}, except at t = 1, where p_0 = 0 and it is a_{k+1}.
#[inline(always)]
pub(super) fn correction<const FMA: bool>(
    [p0, p1, p2, q0, q1, q2]: [Dd; 6],
    k: f64,
    a: [f64; 5],
) -> f64 {
    let (top, next) = ((k + 1.0) * (k + 2.0), (k + 1.0) * (k + 1.0));
    let mut sum = add::<FMA>(Dd::default(), q2, a[0].into());
    sum = add::<FMA>(sum, q1, a[1].into());
    sum = add::<FMA>(sum, q0, a[2].into());
    sum = add::<FMA>(sum, p2, Dd::product(k * (k + 1.0), a[2]));
    sum = add::<FMA>(sum, p1, Dd::product(next, a[3]));
    sum = add::<FMA>(sum, p0, Dd::product(top, a[4]));
    let leading = if p0.hi == 0.0 {
        p1.hi * next
    } else {
        p0.hi * top
    };
    -(sum.hi + sum.lo) / leading
}

/// `sum + factor term`, with all that rounding takes kept in its low part.
#[inline(always)]
fn add<const FMA: bool>(sum: Dd, factor: Dd, term: Dd) -> Dd {
    let product = Dd::product(factor.hi, term.hi);
    let total = Dd::sum(sum.hi, product.hi);
    let small = mul_add::<FMA>(factor.hi, term.lo, product.lo);
    let small = mul_add::<FMA>(factor.lo, term.hi, small);
    Dd::new(total.hi, sum.lo + (total.lo + small))
}
