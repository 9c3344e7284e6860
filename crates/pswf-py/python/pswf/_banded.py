"""What a rule, a plan and an interpolator share: nodes that serve a band on an interval."""

from __future__ import annotations

import contextlib
from collections.abc import Callable
from typing import NamedTuple, TypeAlias, TypeVar

from . import _core
from ._convert import Interval, Real, ends, real
from ._stored import State, Stored
from ._warning import warn

#: The arguments of the library's `for_interval`: a, b, bandlimit and tol.
Request: TypeAlias = tuple[float, float, float, float]
Core = TypeVar("Core", _core.RulePlan, _core.Interpolator)

STANDARD = (-1.0, 1.0)


class Summary(NamedTuple):
    """What the library says of the nodes. The names are keys of the pickled form."""

    c: float
    n: int
    interval: tuple[float, float]
    bandlimit: float
    error_estimate: float


class Banded(Stored):
    """Nodes that serve a band on an interval."""

    _inner: _core.RulePlan | _core.Quadrature | _core.Interpolator
    _summary: Summary

    def __len__(self) -> int:
        return self._summary.n

    @property
    def c(self) -> float:
        """The parameter of the prolate functions that it is built on. It is 0 for Legendre's.

        >>> pswf.Quadrature.for_bandlimit(1000, tol=1e-10).c
        500.0
        """
        return self._summary.c

    @property
    def interval(self) -> tuple[float, float]:
        """The ends of its interval.

        >>> pswf.Interpolator.for_bandlimit(40, interval=(0, 3)).interval
        (0.0, 3.0)
        """
        return self._summary.interval

    @property
    def bandlimit(self) -> float:
        """The highest angular frequency that `error_estimate` holds for.

        It is the one that was asked for, or else the widest that its `c` serves.

        >>> pswf.Quadrature(100, 90).bandlimit
        200.0
        """
        return self._summary.bandlimit

    @property
    def error_estimate(self) -> float:
        """The largest error on any exp(i w x) with |w| <= `bandlimit`, rounding included.

        It errs on the high side, and is not proven.

        >>> pswf.Quadrature.for_bandlimit(1000, tol=1e-10).error_estimate <= 1e-10
        True
        """
        return self._summary.error_estimate

    def _warn(self, tol: float | None) -> None:
        """Gives the library's warning, if it has one, to a user who asked for `tol` or for none."""
        if (message := self._inner.warning(tol)) is not None:
            warn(message)

    def _repr(self, *details: str) -> str:
        c, n, interval, bandlimit, estimate = self._summary
        facts = ", ".join([f"c={c!r}", f"n={n}", *details, f"interval={interval}"])
        return (
            f"<pswf.{type(self).__name__}: {facts}, bandlimit={bandlimit:.6g}, "
            f"error_estimate={estimate:.2e}>"
        )


def request_of(bandlimit: Real, tol: Real | None, interval: Interval) -> Request:
    """The arguments of a `for_bandlimit`, checked for their types. No `tol` is a rule's default."""
    a, b = ends(interval)
    tol = _core.Quadrature.default_tol(a, b) if tol is None else real("tol", tol)
    return a, b, real("bandlimit", bandlimit), tol


def rebuild(
    state: State, choose: Callable[..., Core], build: Callable[..., Core]
) -> tuple[Core, Summary]:
    """The same nodes as were pickled, and their summary, once the library has checked it.

    They come from `choose(*request)`, which remembers the band that was asked for. A later release
    may choose another n, and then they come from `build(c, n)`.
    """
    stored, core = Summary(**state["summary"]), None
    if state["request"] is not None:
        with contextlib.suppress(ValueError):
            core = choose(*state["request"])
    if core is None or core.summary()[:2] != (stored.c, stored.n):
        core = build(stored.c, stored.n)
    if core.summary()[2] != stored.interval:
        core = core.on_interval(*stored.interval)
    core.check_estimate(stored.bandlimit, stored.error_estimate)
    return core, Summary(*core.summary()[:3], float(stored.bandlimit), float(stored.error_estimate))
