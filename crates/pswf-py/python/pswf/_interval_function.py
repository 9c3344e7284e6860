"""What `Spheroidal` and `GeneralizedProlate` share: a real function on [-1, 1], with its slope."""

from __future__ import annotations

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar, overload

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from ._convert import Floats, Real, finish, flat, reals_of
from ._interrupt import STEP, pointwise
from ._stored import Stored

if TYPE_CHECKING:
    from . import _core

F = TypeVar("F", bound="IntervalFunction")

#: The cost of a value, in values of psi.
VALUE_COST = 8


def results(fill: Callable[..., None], x: ArrayLike, *dtypes: DTypeLike) -> tuple[Any, ...]:
    """What `pointwise` gives, for an `x` as users pass it."""
    if type(x) is np.ndarray and x.dtype == float and x.ndim == 1 and len(x) * VALUE_COST <= STEP:
        # On a short array the general path costs more than the values do.
        arrays = [np.empty(len(x), dtype) for dtype in dtypes]
        fill(flat(x), *arrays)
        return tuple(arrays)
    points = reals_of("x", x, maskable=True)
    return tuple(finish(array, x) for array in pointwise(fill, points, *dtypes, cost=VALUE_COST))


class IntervalFunction(Stored):
    _inner: _core.Spheroidal | _core.GeneralizedProlate

    @classmethod
    def _of(cls: type[F], inner: _core.Spheroidal | _core.GeneralizedProlate) -> F:
        made = cls.__new__(cls)
        made._inner = inner
        return made

    @overload
    def __call__(self, x: Real) -> float: ...
    @overload
    def __call__(self, x: ArrayLike) -> Floats: ...
    def __call__(self, x: ArrayLike) -> Any:
        """The values at real `x` of any shape. Outside [-1, 1] they are NaN.

        >>> pswf.Spheroidal.oblate(0, 2, 2, norm="flammer")([0, 0.5, 2])  # 3 (1 - x^2)
        array([3.  , 2.25,  nan])
        """
        if isinstance(x, float):
            return self._inner.eval_with_derivative(x)[0]
        return results(self._inner.fill, x, float)[0]

    @overload
    def derivative(self, x: Real) -> float: ...
    @overload
    def derivative(self, x: ArrayLike) -> Floats: ...
    def derivative(self, x: ArrayLike) -> Any:
        """The slopes at real `x` of any shape.

        >>> pswf.Spheroidal.oblate(0, 2, 2, norm="flammer").derivative([0.5, 1])  # -6x
        array([-3., -6.])
        """
        return self.eval_with_derivative(x)[1]

    @overload
    def eval_with_derivative(self, x: Real) -> tuple[float, float]: ...
    @overload
    def eval_with_derivative(self, x: ArrayLike) -> tuple[Floats, Floats]: ...
    def eval_with_derivative(self, x: ArrayLike) -> Any:
        """The values and the slopes, at the cost of either alone.

        >>> pswf.Spheroidal.oblate(0, 2, 2, norm="flammer").eval_with_derivative(0.5)
        (2.25, -3.0)
        """
        if isinstance(x, float):
            return self._inner.eval_with_derivative(x)
        return results(self._inner.fill, x, float, float)

    @property
    def c(self) -> float:
        """The parameter c.

        >>> pswf.Spheroidal.prolate(5, 1, 2).c
        5.0
        """
        return self._inner.c()
