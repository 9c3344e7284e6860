"""The automatic integrators, beside SciPy's."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

import numpy as np
import pswf
from scipy.integrate import cubature, dblquad, quad, tanhsinh, tplquad

TOL = 1e-10

Row = tuple[str, Callable[[], object], str, Callable[[], object]]


def rows() -> Iterator[Row]:
    yield from finite()
    yield from infinite()
    yield from each()
    yield from nested()


def finite() -> Iterator[Row]:
    """`quad` gets as many panels as it needs."""
    yield (
        "`integrate` of `np.cos(1000 * x + 0.3)` to 1e-10",
        lambda: pswf.integrate(lambda x: np.cos(1000 * x + 0.3), -1, 1, tol=1e-10),
        "`quad`, with `math.cos`",
        lambda: quad(lambda x: math.cos(1000 * x + 0.3), -1, 1, epsabs=1e-10, epsrel=0, limit=1000),
    )
    yield (
        "`integrate(np.exp, 0, 1)`",
        lambda: pswf.integrate(np.exp, 0, 1),
        "`quad`",
        lambda: quad(np.exp, 0, 1),
    )
    yield (
        "`integrate(math.exp, 0, 1)`",
        lambda: pswf.integrate(math.exp, 0, 1),
        "`quad`",
        lambda: quad(math.exp, 0, 1),
    )
    yield (
        "`integrate(math.exp, 0, 1, vectorized=False)`",
        lambda: pswf.integrate(math.exp, 0, 1, vectorized=False),
        "`quad`",
        lambda: quad(math.exp, 0, 1),
    )
    yield (
        "`integrate` of `1 / np.sqrt(x)` on [0, 1]",
        lambda: pswf.integrate(lambda x: 1 / np.sqrt(x), 0, 1),
        "`quad`, with `math.sqrt`",
        lambda: quad(lambda x: 1 / math.sqrt(x), 0, 1),
    )


def infinite() -> Iterator[Row]:
    yield (
        "`integrate` to infinity of `np.exp(-x)`, to 1e-10",
        lambda: pswf.integrate(lambda x: np.exp(-x), 0, np.inf, tol=TOL),
        "`quad`, with `math.exp`",
        lambda: quad(lambda x: math.exp(-x), 0, np.inf, epsabs=TOL, epsrel=0),
    )
    yield (
        "`integrate` to infinity of `np.cos(x) / (1 + x * x)`, to 1e-10",
        lambda: pswf.integrate(lambda x: np.cos(x) / (1 + x * x), 0, np.inf, tol=TOL),
        "`quad`, told the frequency",
        lambda: quad(lambda x: 1 / (1 + x * x), 0, np.inf, weight="cos", wvar=1, epsabs=TOL),
    )


def many_waves() -> pswf.Integrals:
    w = np.linspace(10, 1000, 2000)
    return pswf.integrate_each(lambda x, w: np.cos(w * x), -1, 1, args=(w,), tol=TOL)


def each() -> Iterator[Row]:
    k = np.geomspace(0.1, 100, 10_000)
    yield (
        "`integrate_each` of exp(-k x^2) on [0, 1] for 10,000 values of k, to 1e-10",
        lambda: pswf.integrate_each(lambda x, k: np.exp(-k * x * x), 0, 1, args=(k,), tol=TOL),
        "`tanhsinh`",
        lambda: tanhsinh(lambda x, k: np.exp(-k * x * x), 0, 1, args=(k,), atol=TOL, rtol=0),
    )


def nested() -> Iterator[Row]:
    unit, side = (0, 1), (-1, 1)
    yield (
        "`integrate_nested` of cos(x + y) on a triangle",
        lambda: pswf.integrate_nested(lambda x, y: np.cos(x + y), (0, np.pi), (0, lambda x: x)),
        "`dblquad`",
        lambda: dblquad(lambda y, x: math.cos(x + y), 0, np.pi, 0, lambda x: x),
    )
    yield (
        "`integrate_nested` of exp(x y z) on a cube",
        lambda: pswf.integrate_nested(lambda x, y, z: np.exp(x * y * z), unit, unit, unit),
        "`tplquad`",
        lambda: tplquad(lambda z, y, x: math.exp(x * y * z), *unit, *unit, *unit),
    )
    yield (
        "`integrate_nested` of cos(100 x + 110 y) on a square, to 1e-9",
        lambda: pswf.integrate_nested(lambda x, y: np.cos(100 * x + 110 * y), side, side, tol=1e-9),
        "`cubature`",
        lambda: cubature(
            lambda p: np.cos(100 * p[:, 0] + 110 * p[:, 1]), [-1, -1], [1, 1], atol=1e-9, rtol=0
        ),
    )
