"""Tapers beside SciPy's, from the shortest to the usual and the many."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pswf
from scipy.signal import windows


def rows() -> Iterator[tuple[str, Callable[[], object], str, Callable[[], object]]]:
    """Our label and call, and the peer's."""
    for sizes in (64, 4, 7), (256, 4, 7), (1024, 64, 127), (200_000, 4, 7):
        yield (
            "`dpss({}, {}, {}, return_ratios=True)`".format(*sizes),
            partial(pswf.windows.dpss, *sizes, return_ratios=True),
            "SciPy's",
            partial(windows.dpss, *sizes, return_ratios=True),
        )
    for length in 100_000, 1_000_000:
        present = np.sin(np.linspace(0, 30, length)) < 0.9
        yield (
            f"`dpss_with_gaps`, 7 tapers of {length:,} samples",
            partial(pswf.windows.dpss_with_gaps, present, 4, 7, return_ratios=True),
            "SciPy's `dpss`, with no gaps",
            partial(windows.dpss, length, 4, 7),
        )
    for length, nw in (3, 1), (1024, 4):
        yield (
            f"`dpss({length}, {nw})`",
            partial(pswf.windows.dpss, length, nw),
            "SciPy's",
            partial(windows.dpss, length, nw),
        )
        yield (
            f"`Taper({length}, {nw})`",
            partial(pswf.Taper, length, nw),
            "SciPy's `dpss`",
            partial(windows.dpss, length, nw, norm=2, return_ratios=True),
        )
