"""Rules before they are written out, and what they share with those that are."""

from __future__ import annotations

import functools
import math
from typing import final

import numpy as np

from . import _core
from ._banded import STANDARD, Banded, Request, Summary, rebuild, request_of
from ._convert import Floats, Interval, Real, Whole, choice, ends, real, stretch, text, whole
from ._interrupt import interruptible, parts
from ._stored import State


class Rule(Banded):
    """A quadrature rule, held whole or not."""

    _inner: _core.RulePlan | _core.Quadrature

    @property
    def kind(self) -> str:
        """Which rule it is.

        >>> pswf.Quadrature(10, 8, kind="gaussian").kind
        'gaussian'
        """
        return self._inner.kind()

    @property
    def proven_bound(self) -> float | None:
        """Osipov and Rokhlin's bound on the error in exact arithmetic for each psi_m with m < n.

        It is None unless the kind is "prolate", c > 30 and n > 2c / pi + 5.

        >>> f"{pswf.Quadrature(100, 90).proven_bound:.0e}"
        '4e-08'
        """
        return self._inner.bounds()[0]

    @property
    def conjectured_bound(self) -> float | None:
        """Their conjectured bound on the same error: |lambda_n| times half the interval's length.

        It is None unless the kind is "prolate", c > 0 and n > 2c / pi, and wherever the conjecture
        may fail, as it does for c of some tens of millions.

        >>> pswf.Quadrature(100, 90).conjectured_bound == abs(pswf.Prolate(100, 90).lambda_)
        True
        """
        return self._inner.bounds()[1]

    def __repr__(self) -> str:
        return self._repr(f"kind={self.kind!r}")


def check_method(kind: str, method: str) -> str:
    """The name of a method, which only the paper's rule has a choice of."""
    method = choice("method", method, _core.RulePlan.METHODS)
    if method != "auto" and kind != "prolate":
        raise ValueError(f"method = {method!r} needs kind = 'prolate'; otherwise it must be 'auto'")
    return method


def build_plan(kind: str, method: str, c: float, n: int) -> _core.RulePlan:
    """The plan on [-1, 1]. The paper's methods take time that grows with c and n."""
    return interruptible(0 if method == "auto" else math.inf, _core.RulePlan, kind, c, n, method)


@final
class RulePlan(Rule):
    """A quadrature rule as a recipe of some kilobytes, for rules too large to hold.

    Its arguments are those of `Quadrature`, for the kinds "prolate" and "christoffel", and
    `stretch` gives any run of that rule's nodes and weights, bit for bit.

    >>> plan = pswf.RulePlan(1e9, 636_619_844)
    >>> nodes, weights = plan.stretch(len(plan) // 2 - 2, 4)
    >>> print(nodes[0] == -nodes[3])
    True
    """

    _inner: _core.RulePlan

    def __init__(
        self,
        c: Real,
        n: Whole,
        kind: str = "prolate",
        *,
        interval: Interval = STANDARD,
        method: str = "auto",
    ) -> None:
        kind = choice("kind", kind, _core.RulePlan.KINDS)
        method, (a, b) = check_method(kind, method), ends(interval)
        core = build_plan(kind, method, real("c", c), whole("n", n, 1))
        self._hold(core.on_interval(a, b), method, None)._warn(None)

    @classmethod
    def for_bandlimit(
        cls,
        bandlimit: Real,
        tol: Real | None = None,
        interval: Interval = STANDARD,
        kind: str = "prolate",
    ) -> RulePlan:
        """The plan of `Quadrature.for_bandlimit`.

        >>> len(pswf.RulePlan.for_bandlimit(1e10, tol=1e-6)) > 3e9
        True
        """
        request = request_of(bandlimit, tol, interval)
        core = _core.RulePlan.for_interval(text("kind", kind), *request)
        plan = cls.__new__(cls)._hold(core, "auto", request)
        plan._warn(None if tol is None else request[3])
        return plan

    def _hold(self, core: _core.RulePlan, method: str, request: Request | None) -> RulePlan:
        self._inner, self._summary = core, Summary(*core.summary())
        self._method, self._request = method, request
        return self

    def on_interval(self, a: Real, b: Real) -> RulePlan:
        """The same rule, moved to [a, b].

        >>> pswf.RulePlan(100, 90).on_interval(0, 4).bandlimit
        100.0
        """
        core = self._inner.on_interval(real("a", a), real("b", b))
        return RulePlan.__new__(RulePlan)._hold(core, self._method, self._request)

    def stretch(self, first: Whole = 0, count: Whole | None = None) -> tuple[Floats, Floats]:
        """`count` nodes from index `first` on, and their weights. By default, all the rest.

        The lowest node has index 0. Every node costs the same, wherever it is.

        >>> plan = pswf.RulePlan.for_bandlimit(1e6, tol=1e-10)
        >>> total = 0.0
        >>> for first in range(0, len(plan), 100_000):
        ...     x, w = plan.stretch(first, min(100_000, len(plan) - first))
        ...     total += w @ np.cos(x)
        >>> print(abs(total - 2 * np.sin(1)) < 1e-10)
        True
        """
        first, count = stretch(first, count, len(self), _core.Quadrature.MAX_LEN)
        nodes, weights = np.empty(count), np.empty(count)
        for part in parts(count):
            self._inner.fill(first + part.start, nodes[part], weights[part])
        return nodes, weights

    def _store(self) -> State:
        return {
            "kind": self.kind,
            "method": self._method,
            "request": self._request,
            "summary": self._summary._asdict(),
        }

    def _open(self, state: State) -> None:
        kind = choice("kind", state["kind"], _core.RulePlan.KINDS)
        method = check_method(kind, state["method"])
        choose = functools.partial(_core.RulePlan.for_interval, kind)
        core, summary = rebuild(state, choose, functools.partial(build_plan, kind, method))
        self._hold(core, method, state["request"])._summary = summary
