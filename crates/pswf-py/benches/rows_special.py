"""`pswf.special` beside SciPy's functions of the same names.

Every call on arrays includes its set-up. A repeated call on one point finds its function kept.
"""

import functools
import itertools
from collections.abc import Callable, Iterator

import numpy as np
import pswf.special
import scipy.special

Call = Callable[[], object]
Row = tuple[str, Call, str, Call]

#: For each function of x, the one point of a sweep over c, and the ends of a stretch of points.
POINTS = {
    "pro_ang1": (0.3, -0.999, 0.999),
    "obl_ang1": (0.3, -0.999, 0.999),
    "pro_rad1": (1.5, 1.01, 5.0),
    "obl_rad1": (1.5, 0.01, 5.0),
    "pro_rad2": (1.5, 1.01, 5.0),
    "obl_rad2": (1.5, 0.01, 5.0),
}


def row(name: str, label: str, *arguments: object) -> Row:
    ours, theirs = (
        functools.partial(getattr(module, name), *arguments)
        for module in (pswf.special, scipy.special)
    )
    return f"`{name}{label}", ours, "SciPy's", theirs


def sweep(name: str, m: int, n: int, count: int) -> Row:
    point = POINTS.get(name, ())[:1]
    arguments = ", ".join(map(str, [m, n, "c", *point]))
    label = f"({arguments})` for {count} values of c from 1 to 30"
    return row(name, label, m, n, np.linspace(1, 30, count), *point)


def rows() -> Iterator[Row]:
    x = np.linspace(-0.999, 0.999, 20_000)
    yield row("pro_ang1", "(0, 0, 11.0, x)` on 20,000 points", 0, 0, 11.0, x)
    yield row("pro_ang1", "(0, 0, 11.0, 0.3)`", 0, 0, 11.0, 0.3)
    for name, n in itertools.product(["pro_cv", "pro_ang1", "pro_rad1"], [0, 3]):
        yield sweep(name, 0, n, 2000)
    for name in "pro_cv", "obl_cv", *POINTS:
        yield sweep(name, 2, 5, 1000)
    for name, (_, a, b) in POINTS.items():
        yield row(name, "(2, 5, 10, x)` on 1000 points", 2, 5, 10.0, np.linspace(a, b, 1000))
