"""`Prolate` and `Basis` beside what a user would call instead."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pswf
from numpy.polynomial import legendre
from scipy import integrate, special

Row = tuple[str, Callable[[], object], str, Callable[[], object]]


def _function() -> Iterator[Row]:
    psi, x = pswf.Prolate(100, 86), np.linspace(-0.99, 0.99, 8)
    yield "`psi(x)` on 8 points", partial(psi, x), "SciPy's `j0`", partial(special.j0, x)
    yield (
        "`Prolate(11, 3).eval_with_derivative(0.3)`",
        lambda: pswf.Prolate(11, 3).eval_with_derivative(0.3),
        "SciPy's `pro_ang1`",
        lambda: special.pro_ang1(0, 3, 11.0, 0.3),
    )
    yield (
        "`psi.integral(0, 0.9)`",
        lambda: psi.integral(0, 0.9),
        "SciPy's `quad` of `psi`",
        lambda: integrate.quad(psi, 0, 0.9),
    )
    yield (
        "`Prolate(100, 86).roots()`",
        lambda: pswf.Prolate(100, 86).roots(),
        "SciPy's `roots_legendre(86)`",
        lambda: special.roots_legendre(86),
    )


def _basis(c: float, n: int, points: int) -> Row:
    x = np.linspace(-1, 1, points)
    return (
        f"`Basis({c}, {n})(x)` on {points:,} points",
        lambda: pswf.Basis(c, n)(x),
        "NumPy's `legvander`",
        lambda: legendre.legvander(x, n - 1),
    )


def rows() -> Iterator[Row]:
    yield from _function()
    yield _basis(100, 86, 1000)
    yield _basis(1000, 700, 10_000)
    basis, terms, x = pswf.Basis(100, 86), np.cos(np.arange(86)), np.linspace(-1, 1, 1000)
    yield (
        "`basis.sum` of 86 terms on 1,000 points, once set up",
        lambda: basis.sum(terms, x),
        "NumPy's `legval`",
        lambda: legendre.legval(x, terms),
    )
