"""`SpheroidalBasis` beside Van Buren's Fortran, from the package `spheroidalwavefunctions`.

Each side is set up, and gives the angular functions at one point and both radial functions at one
x, all with their slopes.
"""

import importlib
from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pswf

#: The point of the angular functions.
ETA = 0.3


def ours(c: float, m: int, count: int, x: float) -> object:
    basis = pswf.SpheroidalBasis.prolate(c, m, count)
    return basis.eval_with_derivative(ETA), basis.radial_first(x), basis.radial_second(x)


def rows() -> Iterator[tuple[str, Callable[[], object], str, Callable[[], object]]]:
    profcn = importlib.import_module("spheroidalwavefunctions").prolate_swf.profcn
    for c, m, count in (5, 0, 20), (20, 3, 50), (200, 10, 160), (1000, 10, 700):
        for x in 1.005, 1.5:
            label = f"`SpheroidalBasis.prolate({c}, {m}, {count})`, all three kinds at x = {x}"
            theirs = partial(profcn, c, m, count, 2, x - 1, 2, 1, np.array([ETA]))
            yield label, partial(ours, c, m, count, x), "Van Buren's `profcn`", theirs
