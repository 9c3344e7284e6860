"""psi_0 to psi_{n-1}, and series in them."""

from __future__ import annotations

import functools
import sys
from collections.abc import Callable
from typing import Any, ClassVar, final

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._convert import (
    Floats,
    Numbers,
    Real,
    Whole,
    finish,
    flat,
    masked_like,
    numbers_of,
    real,
    reals_of,
    whole,
)
from ._integrand import Explored
from ._interrupt import STEP, interruptible, pointwise
from ._prolate import Prolate
from ._stored import State, Stored
from ._warning import check_tol_is_met

#: The cost of setting up one function, in values of psi.
_FUNCTION_COST = 1024
#: The fewest points in a step of a series. With fewer, each would cost several times as much.
_LEAST_STEP = 2048
#: The cost of an expansion, over n^2. It makes one of more than 256 functions a long call.
_EXPANSION_COST = 16


class _OneNumber(Explored):
    """A function whose value is no array."""

    def _accepted(self, values: Numbers, earlier: Exception | None, is_first: bool) -> Numbers:
        if shape := values.shape[:-1]:
            raise TypeError(f"f(x) must be one number, not an array of shape {shape}")
        return super()._accepted(values, earlier, is_first)


@final
class Basis(Stored):
    """psi_0 to psi_{n-1}: the orthonormal basis on [-1, 1] that needs the fewest terms for
    functions of band limit `c`.

    The coefficients of such a function fall like |lambda_k| once k is above 2c / pi. All the
    functions, or a series, take O(n) time a point, and an expansion takes O(n^2).

    >>> basis = pswf.Basis(50, 60)
    >>> coefficients = basis.expand(lambda x: np.cos(42 * x), tol=1e-13)
    >>> print(abs(basis.sum(coefficients, 0.5) - np.cos(21)) < 1e-12)
    True
    """

    #: The most functions, for whose tables there must then be from 1 to 2.4 GB of room.
    MAX_LEN: ClassVar[int] = _core.Basis.MAX_LEN

    def __init__(self, c: Real, n: Whole) -> None:
        c, n = real("c", c), whole("n", n, 1)
        self._inner = interruptible(n * _FUNCTION_COST, _core.Basis, c, n)
        self._functions: tuple[Prolate, ...] = ()

    def __len__(self) -> int:
        return self._inner.len()

    @property
    def c(self) -> float:
        """The parameter c.

        >>> pswf.Basis(50, 60).c
        50.0
        """
        return self._inner.c()

    @property
    def functions(self) -> tuple[Prolate, ...]:
        """The functions in order, for their derivatives and eigenvalues.

        >>> [psi.chi for psi in pswf.Basis(0, 3).functions]
        [0.0, 2.0, 6.0]
        """
        if not self._functions:
            self._functions = tuple(map(Prolate._of, self._inner.functions()))
        return self._functions

    def __call__(self, x: ArrayLike) -> Floats:
        """Every function at the real points `x`, along a new last axis.

        >>> pswf.Basis(50, 60)(np.linspace(-1, 1, 7)).shape
        (7, 60)
        """
        points = reals_of("x", x, maskable=True)
        values = np.empty((len(self), points.size))
        cost = len(self) * (_FUNCTION_COST + points.size)
        interruptible(cost, self._inner.eval_many, flat(points), values.ravel())
        return masked_like(values.T.reshape(*points.shape, len(self)), x)

    def sum(self, coefficients: ArrayLike, x: ArrayLike) -> Any:
        """The sum of `coefficients[k]` psi_k(x), for real `x` of any shape.

        Outside [-1, 1] psi_k grows to about 1 / |lambda_k|, and magnifies any error in its
        coefficient by as much.

        >>> basis = pswf.Basis(5, 3)
        >>> basis.sum([0, 2, 0], 0.4) == 2 * basis.functions[1](0.4)
        True
        """
        terms, points = numbers_of("coefficients", coefficients), reals_of("x", x, maskable=True)
        if terms.shape != (len(self),):
            raise ValueError(f"coefficients must have shape ({len(self)},), not {terms.shape}")
        add_up = functools.partial(self._inner.sum, flat(terms))
        # The first step can take a second, since it sets up every function.
        fill = functools.partial(interruptible, len(self) * _FUNCTION_COST, add_up)
        cost = min(len(self), STEP // _LEAST_STEP)
        return finish(pointwise(fill, points, terms.dtype, cost=cost)[0], x)

    def expand(
        self,
        f: Callable[..., Any],
        tol: Real = 1e-12,
        *,
        args: Any = (),
        vectorized: bool | None = None,
    ) -> Numbers:
        """The integrals of `f` against each function over [-1, 1], each to within `tol`.

        `f` may be real or complex, and need not be bandlimited or smooth. It is called as by
        `pswf.integrate`, and gives one number for each point. The first samples are at most 0.013
        apart, and a spike between two of them can go unseen.

        A `tol` below about 2e-14 times the size of `f` is met as far as doubles can, and one below
        the last digit of the result gives an `AccuracyWarning`. If `f` is too noisy or too
        singular for `tol`, that is a ValueError. With more than 256 functions, `f` is called from
        another thread, so that Ctrl-C is answered at once.

        >>> basis = pswf.Basis(5, 3)
        >>> abs(basis.expand(basis.functions[1])).round(12)
        array([0., 1., 0.])
        """
        integrand, tol, wanted = _OneNumber(f, args, vectorized), real("tol", tol), True
        own = integrand.f

        def while_wanted(*arguments: Any) -> Any:
            if not wanted:
                raise KeyboardInterrupt
            return own(*arguments)

        integrand.f = while_wanted
        try:
            coefficients: Numbers = interruptible(
                _EXPANSION_COST * len(self) ** 2, integrand.run, self._inner.expand, tol
            )
        finally:
            wanted = False  # After Ctrl-C, a thread that goes on must leave `f` alone.
        check_tol_is_met(tol, sys.float_info.epsilon * float(abs(coefficients).max()))
        return coefficients

    def __repr__(self) -> str:
        return f"pswf.Basis(c={self.c!r}, n={len(self)})"

    def _store(self) -> State:
        return {"c": self.c, "n": len(self)}

    def _open(self, state: State) -> None:
        Basis.__init__(self, state["c"], state["n"])
