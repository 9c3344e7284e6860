"""The spheroidal wave functions of any order m, prolate and oblate."""

from __future__ import annotations

from functools import partial
from typing import Any, ClassVar, final, overload

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._convert import Floats, Real, Whole, choice, real, text, whole
from ._interval_function import IntervalFunction, results
from ._stored import State

_NORMS = ("unit", "flammer", "meixner-schafke")


@final
class Spheroidal(IntervalFunction):
    """A spheroidal wave function. Make one with `prolate` or `oblate`, and call it for its values.

    With s = c^2 if prolate and -c^2 if oblate, the angular function S is bounded on [-1, 1] and
    solves ((1 - x^2) S')' + (chi - s x^2 - m^2 / (1 - x^2)) S = 0. It has n - m roots in (-1, 1),
    and is positive just inside x = 1.

    The radial functions solve the same equation for x >= 1 if prolate, and with i x in place of x
    for x >= 0 if oblate. For large x, first + i second tends to
    exp(i (c x - (n + 1) pi / 2)) / (c x).

    Values have relative accuracy in the tails. One that is beyond the range of doubles is an
    infinity or a zero of its sign.

    Examples
    --------
    >>> s = pswf.Spheroidal.prolate(10, 2, 5)
    >>> round(s.chi, 9), round(s(0.6), 9)
    (69.303076239, 1.119192543)
    >>> (r1, d1), (r2, d2) = s.radial_first(1.5), s.radial_second(1.5)
    >>> round(r1 * d2 - d1 * r2, 14)  # The Wronskian is 1 / (c (x^2 - 1)).
    0.08
    """

    #: The largest `c`. The prolate m = 0 has the limits of `Prolate`, except for its second kind.
    MAX_C: ClassVar[float] = _core.Spheroidal.MAX_C
    #: The largest `n`, and so the largest `m`.
    MAX_N: ClassVar[int] = _core.Spheroidal.MAX_N

    _inner: _core.Spheroidal

    def __init__(self, *args: object, **kwargs: object) -> None:
        raise TypeError("make a Spheroidal with Spheroidal.prolate or Spheroidal.oblate")

    @classmethod
    def prolate(cls, c: Real, m: Whole, n: Whole, norm: str = "unit") -> Spheroidal:
        """The prolate function. For m = 0 it has the values of `Prolate`, to the last bit.

        Parameters
        ----------
        c : float
            The parameter, from 0 to 1e6.
        m, n : int
            The order and the degree, with 0 <= m <= n <= 1e6.
        norm : str
            How the angular function is scaled. Here P_n^m has no factor (-1)^m.

            - "unit": the L2 norm on [-1, 1] is 1.
            - "flammer": equal to P_n^m at 0, in value for even n - m and in slope for odd. SciPy's.
            - "meixner-schafke": the L2 norm of P_n^m.

        Examples
        --------
        >>> pswf.Spheroidal.prolate(3, 2, 4, norm="flammer")(0)  # P_4^2(0)
        -7.5
        """
        return cls._of(_solve(False, c, m, n, norm))

    @classmethod
    def oblate(cls, c: Real, m: Whole, n: Whole, norm: str = "unit") -> Spheroidal:
        """The oblate function. Its arguments are those of `prolate`.

        >>> round(pswf.Spheroidal.oblate(40, 0, 0).chi, 9)
        -1521.006412129
        """
        return cls._of(_solve(True, c, m, n, norm))

    def normalized(self, norm: str) -> Spheroidal:
        """The same function with its angular part in another scaling. The two share their tables.

        >>> round(pswf.Spheroidal.oblate(5, 1, 1).normalized("flammer")(0), 14)
        1.0
        """
        return self._of(self._inner.normalized(norm_of(norm)))

    @property
    def shape(self) -> str:
        """Either "prolate" or "oblate".

        >>> pswf.Spheroidal.oblate(5, 1, 2).shape
        'oblate'
        """
        return "oblate" if self._inner.is_oblate() else "prolate"

    @property
    def m(self) -> int:
        """The order m.

        >>> pswf.Spheroidal.prolate(5, 1, 2).m
        1
        """
        return self._inner.m()

    @property
    def n(self) -> int:
        """The degree n.

        >>> pswf.Spheroidal.prolate(5, 1, 2).n
        2
        """
        return self._inner.n()

    @property
    def norm(self) -> str:
        """The name of the scaling of its angular function.

        >>> pswf.Spheroidal.prolate(5, 1, 2).norm
        'unit'
        """
        return self._inner.norm()

    @property
    def chi(self) -> float:
        """The eigenvalue of the differential equation.

        >>> pswf.Spheroidal.oblate(0, 1, 3).chi  # n (n + 1)
        12.0
        """
        return self._inner.chi()

    @overload
    def radial_first(self, x: Real) -> tuple[float, float]: ...
    @overload
    def radial_first(self, x: ArrayLike) -> tuple[Floats, Floats]: ...
    def radial_first(self, x: ArrayLike) -> Any:
        """The radial function of the first kind, and its slope, at real `x` of any shape.

        They are NaN below x = 1 if prolate, and below x = 0 if oblate. They need c > 0.

        >>> value, slope = pswf.Spheroidal.oblate(40, 0, 0).radial_first(0)
        >>> round(value, 12), slope
        (0.025322731865, 0.0)
        """
        if isinstance(x, float):
            return self._inner.radial_first(x)
        return results(partial(self._inner.radial_many, False), x, float, float)

    @overload
    def radial_second(self, x: Real) -> tuple[float, float]: ...
    @overload
    def radial_second(self, x: ArrayLike) -> tuple[Floats, Floats]: ...
    def radial_second(self, x: ArrayLike) -> Any:
        """The same for the second kind, which is singular at the prolate x = 1.

        >>> pswf.Spheroidal.prolate(5, 1, 2).radial_second(1)
        (-inf, inf)
        """
        if isinstance(x, float):
            return self._inner.radial_second(x)
        return results(partial(self._inner.radial_many, True), x, float, float)

    @overload
    def radial_first_scaled(self, x: Real) -> tuple[float, float, int]: ...
    @overload
    def radial_first_scaled(self, x: ArrayLike) -> tuple[Floats, Floats, NDArray[np.int64]]: ...
    def radial_first_scaled(self, x: ArrayLike) -> Any:
        """The first kind as (value, slope, exponent): both are to be multiplied by 2**exponent.

        The larger of the two is from 1 to 2 in size. This keeps the digits of values beyond the
        range of doubles, whose ratios scattering sums need.

        >>> s = pswf.Spheroidal.oblate(1, 0, 400)
        >>> s.radial_first(0.5)
        (0.0, 0.0)
        >>> (r1, d1, e1), (r2, d2, e2) = s.radial_first_scaled(0.5), s.radial_second_scaled(0.5)
        >>> round((r1 * d2 - d1 * r2) * 2.0 ** (e1 + e2), 12)  # 1 / (c (x^2 + 1))
        0.8
        """
        return results(partial(self._inner.radial_scaled, False), x, float, float, np.int64)

    @overload
    def radial_second_scaled(self, x: Real) -> tuple[float, float, int]: ...
    @overload
    def radial_second_scaled(self, x: ArrayLike) -> tuple[Floats, Floats, NDArray[np.int64]]: ...
    def radial_second_scaled(self, x: ArrayLike) -> Any:
        """The same as `radial_first_scaled`, for the second kind.

        >>> pswf.Spheroidal.oblate(1, 0, 400).radial_second_scaled(0.5)[2]
        3411
        """
        return results(partial(self._inner.radial_scaled, True), x, float, float, np.int64)

    def __repr__(self) -> str:
        orders = f"m={self.m}, n={self.n}"
        return f"pswf.Spheroidal.{self.shape}(c={self.c!r}, {orders}, norm={self.norm!r})"

    def _store(self) -> State:
        return {"shape": self.shape, "c": self.c, "m": self.m, "n": self.n, "norm": self.norm}

    def _open(self, state: State) -> None:
        oblate = choice("shape", state["shape"], ("prolate", "oblate")) == "oblate"
        self._inner = _solve(oblate, state["c"], state["m"], state["n"], state["norm"])


def norm_of(name: str) -> str:
    """The name of a scaling, which `Prolate` takes with or without its umlaut too."""
    if name in _NORMS:
        return name
    return choice("norm", text("norm", name).replace("ä", "a").replace("ae", "a"), _NORMS)


def _solve(oblate: bool, c: Real, m: Whole, n: Whole, norm: str) -> _core.Spheroidal:
    return _core.Spheroidal(oblate, real("c", c), whole("m", m), whole("n", n), norm_of(norm))
