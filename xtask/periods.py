"""Derives the table of crates/pswf-roots/src/spectrum/corrections.rs, in exact arithmetic.

    pip install sympy && python xtask/periods.py && cargo fmt

With c = 1, write psi = exp(integral of w). The prolate equation becomes Riccati's,
p w' + p w^2 - 2 t w + q = 0, and its asymptotic solution is w_0 + w_1 + ..., where w_0^2 = -q / p.
Each even term is w_0 times a Laurent polynomial in p and q. Its integral round two branch points
reduces to a I + b dI/dchi, where I is the integral of w_0.
"""

from collections import defaultdict
from fractions import Fraction
from functools import cache
from pathlib import Path

from sympy import QQ, field
from sympy.polys.fields import FracElement

ORDERS = 7
TABLE = Path(__file__).parents[1] / "crates/pswf-roots/src/spectrum/corrections.rs"
FIELD, DELTA = field("delta", QQ)
CHI = DELTA + 1

# Maps the powers of p and of q to their coefficient.
Laurent = dict[tuple[int, int], Fraction]
# The factors a and b of an integral.
Period = tuple[FracElement, FracElement]

ONE: Laurent = {(0, 0): Fraction(1)}
T_SQUARED: Laurent = {(0, 0): Fraction(1), (1, 0): Fraction(-1)}
W0_SQUARED: Laurent = {(-1, 1): Fraction(-1)}


def total(*terms: Laurent) -> Laurent:
    result: Laurent = defaultdict(Fraction)
    for term in terms:
        for powers, value in term.items():
            result[powers] += value
    return {powers: value for powers, value in result.items() if value}


def times(left: Laurent, right: Laurent) -> Laurent:
    return total(
        *({(a + i, b + j): x * y for (i, j), y in right.items()} for (a, b), x in left.items())
    )


def riccati(count: int) -> list[Laurent]:
    """The terms w_j, over w_0 for even j and over t for odd j."""
    terms = [ONE]
    for j in range(count):
        # w_j' - 2 t w_j / p, over t w_0 for even j. Both p and q have the derivative -2 t.
        half = Fraction(1 - j % 2, 2)
        by_p = {(a - 1, b): -2 * (a - half) * x for (a, b), x in terms[j].items()}
        by_q = {(a, b - 1): -2 * (b + half) * x for (a, b), x in terms[j].items()}
        slope = total(by_p, by_q, times({(-1, 0): Fraction(-2)}, terms[j]))
        pairs = [times(terms[i], terms[j + 1 - i]) for i in range(1, j + 1)]
        if j % 2 == 0:
            terms.append(times({(0, 0): Fraction(-1, 2)}, total(slope, *pairs)))
        else:
            odd = times(T_SQUARED, total(slope, *pairs[0::2]))
            even = times(W0_SQUARED, total(*pairs[1::2]))
            terms.append(times({(1, -1): Fraction(1, 2)}, total(terms[j], odd, even)))
    return terms


def combine(*parts: tuple[FracElement, Period]) -> Period:
    return sum(x * a for x, (a, _) in parts), sum(x * b for x, (_, b) in parts)


@cache
def integral(a: int, b: int) -> Period:
    """Of p^(a - 1/2) q^(b + 1/2)."""
    if b >= 0:
        return combine((DELTA, integral(a, b - 1)), (FIELD(1), integral(a + 1, b - 1)))
    if b < -1:
        # Differentiate by chi, with 4 chi delta I'' = -I.
        x, y = (part / QQ(2 * b + 3, 2) for part in integral(a, b + 1))
        return x.diff(DELTA) - y / (4 * CHI * DELTA), x + y.diff(DELTA)
    if a in (0, 1):
        return [(FIELD(0), FIELD(2)), (FIELD(1), -2 * DELTA)][a]
    # The derivative of t p^(k + 1/2) q^(1/2) has the integral 0.
    k = a if a < 0 else a - 2
    row = {k: -(2 * k + 1) * DELTA, k + 1: (2 * k + 2) * (DELTA - 1), k + 2: FIELD(2 * k + 3)}
    return combine(*((-x / row[a], integral(i, -1)) for i, x in row.items() if i != a))


def homogeneous(polynomial: FracElement, degree: int) -> list[float]:
    """The coefficients of chi^j delta^(degree - j), given that chi - delta = 1."""
    coefficients = []
    for j in range(degree + 1):
        value = polynomial.subs(DELTA, -1) * (-1) ** (degree - j)
        coefficients.append(float(value.as_expr()))
        polynomial = (polynomial - value * DELTA ** (degree - j)) / CHI
    assert polynomial == 0
    return coefficients


def main() -> None:
    terms, rows = riccati(2 * ORDERS), []
    for k in range(1, ORDERS + 1):
        parts = [
            (FIELD(QQ(*x.as_integer_ratio())), integral(*at)) for at, x in terms[2 * k].items()
        ]
        a, b = combine(*parts)
        first = homogeneous(a * (CHI * DELTA) ** (2 * k - 1), 3 * k - 2)
        second = homogeneous(b * (CHI * DELTA) ** (2 * k - 2), 3 * k - 3)
        rows.append(f"[&{first}, &{second}],")
    head = TABLE.read_text().partition("pub(super) const")[0]
    body = "\n".join(rows)
    table = f"pub(super) const CORRECTIONS: [[&[f64]; 2]; {ORDERS}] = [\n{body}\n];\n"
    TABLE.write_text(head + table)


if __name__ == "__main__":
    main()
