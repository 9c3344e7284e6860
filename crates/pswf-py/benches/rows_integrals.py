"""The automatic integrator, beside SciPy's `quad`."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

import numpy as np
import pswf
from scipy.integrate import quad


def rows() -> Iterator[tuple[str, Callable[[], object], str, Callable[[], object]]]:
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
        "`integrate` of `1 / np.sqrt(x)` on [0, 1]",
        lambda: pswf.integrate(lambda x: 1 / np.sqrt(x), 0, 1),
        "`quad`, with `math.sqrt`",
        lambda: quad(lambda x: 1 / math.sqrt(x), 0, 1),
    )
