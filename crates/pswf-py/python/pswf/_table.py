"""What the rules on regions and the rules with a weight share: nodes and weights, held whole."""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any, ClassVar, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._convert import Floats, Real, finish, flat, real, signals
from ._interrupt import interruptible, parts
from ._stored import State, Stored
from ._warning import warn

T = TypeVar("T", bound="Table")

#: The cost of finding a node of an outer rule, in values of psi.
_OUTER_COST = 1000


def sum_along(
    core: _core.Quadrature | _core.Table, length: int, name: str, samples: ArrayLike, axis: int
) -> Any:
    """The integrals, by a rule of this `length`, of the `samples` that lie along `axis`."""
    if type(axis) is int and axis == -1:
        integral = core.integrate_line(samples)
        if integral is not None:
            return integral
    array = signals(name, samples, length, axis)
    rows = array.reshape(-1, length)
    integrals = np.empty(len(rows), rows.dtype)
    for part in parts(len(rows), cost=length):
        core.integrate_rows(flat(rows[part]), integrals[part])
    return finish(integrals.reshape(array.shape[:-1]))


class Table(Stored):
    """A rule that the library holds as a table of nodes and weights."""

    _IS_WEIGHTED: ClassVar[bool]
    _inner: _core.Table

    def __init__(self) -> None:
        name = type(self).__name__
        example = "gegenbauer" if self._IS_WEIGHTED else "disc"
        raise TypeError(f"a {name} is built by a class method, such as {name}.{example}")

    @classmethod
    def _build(
        cls: type[T],
        name: str,
        bandlimit: Real,
        tol: Real | None,
        domain: object,
        lengths: Iterable[float],
    ) -> T:
        """The rule of this `name` in `_core.Table`, for a domain that has about these `lengths`."""
        band, given = real("bandlimit", bandlimit), None if tol is None else real("tol", tol)
        periods = [1 + band * length / math.tau for length in lengths]
        cost = math.prod(periods) + _OUTER_COST * sum(periods)
        rule = cls.__new__(cls)
        rule._inner = interruptible(cost, _core.Table, name, band, given, domain)
        if warning := rule._inner.warning(given):
            warn(warning)
        return rule

    def __len__(self) -> int:
        return self._inner.summary()[0]

    @property
    def weights(self) -> Floats:
        """The weights, which are positive, in the order of the nodes: a read-only view, not a copy.

        >>> print(round(pswf.Cubature.disc(10).weights.sum(), 10))
        3.1415926536
        """
        return self._inner.weights()

    @property
    def bandlimit(self) -> float:
        """The band limit that it was built for.

        >>> pswf.Cubature.disc(10).bandlimit
        10.0
        """
        return self._inner.summary()[1]

    @property
    def error_estimate(self) -> float:
        """The largest error on any wave of its band, rounding included.

        It errs on the high side, and is not proven.

        >>> pswf.Cubature.disc(100, tol=1e-10).error_estimate <= 1e-10
        True
        """
        return self._inner.summary()[2]

    def integrate_samples(self, samples: ArrayLike, axis: int = -1) -> Any:
        """The integral of a function from its `samples` at the nodes, which lie along `axis`.

        >>> rule = pswf.Cubature.sphere(10)
        >>> rule.integrate_samples(np.cos(np.pi * rule.nodes / 2))
        array([8., 8., 8.])
        """
        return self._sum("samples", samples, axis)

    def _sum(self, name: str, samples: ArrayLike, axis: int) -> Any:
        return sum_along(self._inner, len(self), name, samples, axis)

    def _repr(self, *details: str) -> str:
        n, bandlimit, estimate = self._inner.summary()
        facts = ", ".join([*details, f"n={n}", f"bandlimit={bandlimit:.6g}"])
        return f"<pswf.{type(self).__name__}: {facts}, error_estimate={estimate:.2e}>"

    def _store(self) -> State:
        return {"rule": self._inner.to_bytes()}

    def _open(self, state: State) -> None:
        stored = state["rule"]
        self._inner = interruptible(len(stored), _core.Table.from_bytes, self._IS_WEIGHTED, stored)
