"""The methods of `Spheroidal`, on a function that is already made, beside SciPy."""

from collections.abc import Callable, Iterator
from functools import partial

import numpy as np
import pswf
from scipy import special


def rows() -> Iterator[tuple[str, Callable[[], object], str, Callable[[], object]]]:
    """SciPy is given the eigenvalue, since it has no object in which to keep it."""
    s = pswf.Spheroidal.prolate(10, 2, 5, norm="flammer")
    for name, ours, theirs, x in (
        ("eval_with_derivative", s.eval_with_derivative, "pro_ang1_cv", 0.3),
        ("radial_second", s.radial_second, "pro_rad2_cv", 1.3),
    ):
        peer = partial(getattr(special, theirs), 2, 5, 10.0, s.chi)
        for what, at in ("one point", x), ("8 points", np.linspace(x, x + 0.5, 8)):
            label = f"`Spheroidal.{name}` at {what}"
            yield label, partial(ours, at), f"SciPy's `{theirs}`", partial(peer, at)
