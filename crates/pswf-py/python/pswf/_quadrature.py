"""Quadrature rules, written out."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from typing import Any, ClassVar, final

from numpy.typing import ArrayLike

from . import _core
from ._banded import STANDARD, Summary, request_of
from ._convert import (
    Floats,
    Interval,
    Real,
    Whole,
    choice,
    ends,
    real,
    whole,
)
from ._integrand import Integrand
from ._interrupt import interruptible
from ._plan import Rule, RulePlan, build_plan, check_method
from ._stored import State
from ._table import sum_along

#: The cost over n^2 of a kind that has no plan, in values of psi.
_DENSE_COST = 64


def _write_out(plan: _core.RulePlan) -> _core.Quadrature:
    return interruptible(plan.summary()[1], _core.Quadrature.from_plan, plan)


@final
class Quadrature(Rule):
    """The nodes and weights of a rule for bandlimited functions.

    `for_bandlimit` chooses the rule for you. Called itself, the class gives `n` nodes for the
    parameter `c`. At c = 0 every kind is Gauss-Legendre.

    Parameters
    ----------
    c : float
        The parameter of the prolate functions, from 0 to 1e12. On [-1, 1] a "gaussian" rule serves
        band limits up to c, and the others up to 2c.
    n : int
        The number of nodes. Too few for `c` give an `AccuracyWarning`.
    kind : {"prolate", "christoffel", "gaussian", "interpolatory"}
        "prolate" is the rule of Osipov and Rokhlin, on the roots of psi_n. "christoffel" has the
        same nodes, and weights with which fewer will do. "gaussian" is exact for psi_0 to
        psi_{2n-1}, and "interpolatory" for psi_0 to psi_{n-1}; these two cost n^2.
    interval : (float, float)
        Where to integrate. The rule for [-1, 1] is moved there.
    method : {"auto", "paper", "paper-sums"}
        How a "prolate" rule is computed. All give the same rule, and "auto" is the fastest.

    Examples
    --------
    >>> rule = pswf.Quadrature(40, 41)
    >>> len(rule), rule.bandlimit
    (41, 80.0)
    >>> print(round(rule.weights @ np.cos(60 * rule.nodes), 7), round(np.sin(60) / 30, 7))
    -0.0101604 -0.0101604
    """

    #: The most nodes, which then take 4 GB. A `RulePlan` gives stretches of larger rules.
    MAX_LEN: ClassVar[int] = _core.Quadrature.MAX_LEN
    #: The most nodes in a "gaussian" or "interpolatory" rule.
    MAX_DENSE_LEN: ClassVar[int] = _core.Quadrature.MAX_DENSE_LEN

    _inner: _core.Quadrature

    def __init__(
        self,
        c: Real,
        n: Whole,
        kind: str = "prolate",
        *,
        interval: Interval = STANDARD,
        method: str = "auto",
    ) -> None:
        c, n, kind = real("c", c), whole("n", n, 1), choice("kind", kind, _core.Quadrature.KINDS)
        method, (a, b) = check_method(kind, method), ends(interval)
        if kind in _core.RulePlan.KINDS:
            core = _write_out(build_plan(kind, method, c, n).on_interval(a, b))
        else:
            core = interruptible(_DENSE_COST * n * n, _core.Quadrature, kind, c, n).on_interval(
                a, b
            )
        self._hold(core)._warn(None)

    @classmethod
    def for_bandlimit(
        cls,
        bandlimit: Real,
        tol: Real | None = None,
        interval: Interval = STANDARD,
        kind: str = "prolate",
    ) -> Quadrature:
        """A rule that integrates every exp(i w x) with |w| <= `bandlimit` to within `tol`.

        Parameters
        ----------
        bandlimit : float
            The highest angular frequency: 2 pi f, for f in hertz.
        tol : float, optional
            The absolute error allowed. By default it is the smaller of 1e-12 and 1e-10 times the
            length of the interval, or as near to that as doubles can give. A `tol` that you give
            brings an `AccuracyWarning` if doubles cannot meet it, or if it is over a twentieth of
            the length, so that no digit need be right.
        interval : (float, float)
            Where to integrate.
        kind : {"prolate", "christoffel", "gaussian"}
            See `Quadrature`.

        Examples
        --------
        >>> len(pswf.Quadrature.for_bandlimit(1000, tol=1e-10))  # Gauss-Legendre needs 540.
        346
        """
        kind = choice("kind", kind, _core.Quadrature.KINDS)
        request = a, b, band, _ = request_of(bandlimit, tol, interval)
        n = band * (b - a) / math.tau
        cost = n if kind in _core.RulePlan.KINDS else _DENSE_COST * n * n
        core = interruptible(cost, _core.Quadrature.for_interval, kind, *request)
        rule = cls.__new__(cls)._hold(core)
        rule._warn(None if tol is None else request[3])
        return rule

    @classmethod
    def from_plan(cls, plan: RulePlan) -> Quadrature:
        """Writes out the whole of a plan.

        >>> len(pswf.Quadrature.from_plan(pswf.RulePlan(40, 41)))
        41
        """
        if not isinstance(plan, RulePlan):
            raise TypeError(f"plan must be a RulePlan, not {type(plan).__name__}")
        return cls.__new__(cls)._hold(_write_out(plan._inner))

    def _hold(self, core: _core.Quadrature) -> Quadrature:
        self._inner, self._summary = core, Summary(*core.summary())
        return self

    def on_interval(self, a: Real, b: Real) -> Quadrature:
        """The same rule, moved from [-1, 1] to [a, b]. A rule that is elsewhere is refused.

        >>> pswf.Quadrature(0, 1).on_interval(2, 5).nodes
        array([3.5])
        """
        core = interruptible(len(self), self._inner.on_interval, real("a", a), real("b", b))
        return Quadrature.__new__(Quadrature)._hold(core)

    @property
    def nodes(self) -> Floats:
        """The nodes, ascending and strictly inside the interval: a read-only view, not a copy.

        >>> pswf.Quadrature(0, 2).nodes
        array([-0.57735027,  0.57735027])
        """
        return self._inner.nodes()

    @property
    def weights(self) -> Floats:
        """The weights, in the order of the nodes: a read-only view, not a copy.

        >>> pswf.Quadrature(0, 3).weights
        array([0.55555556, 0.88888889, 0.55555556])
        """
        return self._inner.weights()

    def __iter__(self) -> Iterator[tuple[float, float]]:
        """Each node with its weight."""
        return zip(self.nodes.data, self.weights.data, strict=True)

    def integrate(
        self, f: Callable[..., ArrayLike], *, args: Any = (), vectorized: bool | None = None
    ) -> Any:
        """The integral of `f`, which may be real or complex.

        `f` is called with all the nodes at once, and its result is summed over the last axis. So
        one call can give many integrals. A few nodes are then given to it alone, as a check. If `f`
        cannot take an array, or mixes the points of one, it is called with one float at a time, as
        by `scipy.integrate.quad`. `vectorized=True` always gives it arrays and checks nothing, and
        `False` always gives it floats. `args` are passed to `f` after x.

        >>> rule = pswf.Quadrature.for_bandlimit(3, interval=(0, np.pi))
        >>> round(rule.integrate(np.sin), 10)
        2.0
        >>> rule.integrate(lambda x: np.sin(np.outer([1, 3], x)))
        array([2.        , 0.66666667])
        >>> round(rule.integrate(lambda x: np.linalg.norm([np.cos(x), np.sin(x)])), 10)
        3.1415926536
        """
        values = Integrand(f, args, vectorized)(self._inner.nodes())
        return sum_along(self._inner, self._summary.n, "f(x)", values, -1)

    def integrate_samples(self, samples: ArrayLike, axis: int = -1) -> Any:
        """The integral of a function from its `samples` at the nodes, which lie along `axis`.

        >>> rule = pswf.Quadrature.for_bandlimit(3, interval=(0, np.pi))
        >>> rule.integrate_samples(np.sin(np.outer(rule.nodes, [1, 3])), axis=0)
        array([2.        , 0.66666667])
        """
        return sum_along(self._inner, self._summary.n, "samples", samples, axis)

    def _store(self) -> State:
        return {"kind": self.kind, "rule": self._inner.to_bytes()}

    def _open(self, state: State) -> None:
        kind, stored = state["kind"], state["rule"]
        self._hold(interruptible(len(stored), _core.Quadrature.from_bytes, kind, stored))
