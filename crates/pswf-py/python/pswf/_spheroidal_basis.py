"""The spheroidal wave functions of one order, for all degrees at once."""

from __future__ import annotations

from typing import Any, ClassVar, final

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from . import _core
from ._convert import Floats, Real, Whole, choice, flat, masked_like, real, reals_of, whole
from ._interrupt import interruptible
from ._interval_function import VALUE_COST
from ._spheroidal import Spheroidal, norm_of
from ._stored import State, Stored


@final
class SpheroidalBasis(Stored):
    """The spheroidal functions of one c and order m, for the degrees n = m, m + 1, and so on.

    Make one with `prolate` or `oblate`. It gives what a `Spheroidal` of each degree gives, to the
    same accuracy and about ten times faster. The points may have any shape, and the degrees run
    along a new last axis.

    >>> basis = pswf.SpheroidalBasis.prolate(100, 2, 180)
    >>> (r1, d1), (r2, d2) = basis.radial_first(1.5), basis.radial_second(1.5)
    >>> np.allclose(r1 * d2 - d1 * r2, 0.008, rtol=1e-13, atol=0)  # 1 / (c (x^2 - 1))
    True
    """

    #: The most degrees.
    MAX_LEN: ClassVar[int] = _core.SpheroidalBasis.MAX_LEN

    def __init__(self, *args: object, **kwargs: object) -> None:
        raise TypeError("make a SpheroidalBasis with SpheroidalBasis.prolate or .oblate")

    @classmethod
    def _of(cls, **state: Any) -> SpheroidalBasis:
        made = cls.__new__(cls)
        made._open(state)
        return made

    @classmethod
    def prolate(cls, c: Real, m: Whole, count: Whole, norm: str = "unit") -> SpheroidalBasis:
        """The first `count` prolate functions. `Spheroidal.prolate` describes the other arguments.

        >>> len(pswf.SpheroidalBasis.prolate(10, 2, 30))
        30
        """
        return cls._of(shape="prolate", c=c, m=m, count=count, norm=norm)

    @classmethod
    def oblate(cls, c: Real, m: Whole, count: Whole, norm: str = "unit") -> SpheroidalBasis:
        """The same for the oblate shape.

        >>> pswf.SpheroidalBasis.oblate(10, 2, 30)
        pswf.SpheroidalBasis.oblate(c=10.0, m=2, count=30, norm='unit')
        """
        return cls._of(shape="oblate", c=c, m=m, count=count, norm=norm)

    def __len__(self) -> int:
        return self._count

    @property
    def c(self) -> float:
        """The parameter c.

        >>> pswf.SpheroidalBasis.prolate(10, 2, 30).c
        10.0
        """
        return self._c

    @property
    def m(self) -> int:
        """The order m, which is also the lowest degree.

        >>> pswf.SpheroidalBasis.prolate(10, 2, 30).m
        2
        """
        return self._m

    @property
    def chi(self) -> Floats:
        """The eigenvalue of each degree, as a read-only array.

        >>> pswf.SpheroidalBasis.oblate(0, 1, 3).chi  # n (n + 1)
        array([ 2.,  6., 12.])
        """
        return self._inner.chi()

    @property
    def functions(self) -> tuple[Spheroidal, ...]:
        """A `Spheroidal` for each degree. They are made on first use, one by one.

        >>> [s.n for s in pswf.SpheroidalBasis.oblate(5, 1, 3).functions]
        [1, 2, 3]
        """
        if not self._functions:
            made = interruptible(self._cost, self._inner.functions)
            self._functions: tuple[Spheroidal, ...] = tuple(map(Spheroidal._of, made))
        return self._functions

    def __call__(self, x: ArrayLike) -> Floats:
        """The angular functions at real `x`. Outside [-1, 1] they are NaN.

        >>> pswf.SpheroidalBasis.prolate(10, 2, 30)(np.linspace(-1, 1, 7)).shape
        (7, 30)
        """
        values: Floats = self._fill(0, x, float)[0]
        return values

    def derivative(self, x: ArrayLike) -> Floats:
        """The slopes of the angular functions.

        >>> pswf.SpheroidalBasis.oblate(0, 0, 3, norm="flammer").derivative(0.5)  # of P_n
        array([0. , 1. , 1.5])
        """
        return self.eval_with_derivative(x)[1]

    def eval_with_derivative(self, x: ArrayLike) -> tuple[Floats, Floats]:
        """The angular functions and their slopes, at the cost of either alone.

        >>> pswf.SpheroidalBasis.oblate(0, 0, 2, norm="flammer").eval_with_derivative(0.5)
        (array([1. , 0.5]), array([0., 1.]))
        """
        return self._fill(0, x, float, float)

    def radial_first(self, x: ArrayLike) -> tuple[Floats, Floats]:
        """The values and slopes of the first kind, as in `Spheroidal.radial_first`.

        >>> pswf.SpheroidalBasis.oblate(40, 0, 2).radial_first(0)[0]
        array([0.02532273, 0.        ])
        """
        return self._fill(1, x, float, float)

    def radial_second(self, x: ArrayLike) -> tuple[Floats, Floats]:
        """The same for the second kind.

        >>> pswf.SpheroidalBasis.prolate(5, 1, 2).radial_second(1)
        (array([-inf, -inf]), array([inf, inf]))
        """
        return self._fill(2, x, float, float)

    def radial_first_scaled(self, x: ArrayLike) -> tuple[Floats, Floats, NDArray[np.int64]]:
        """The first kind as (values, slopes, exponents), as in `Spheroidal.radial_first_scaled`.

        >>> print(pswf.SpheroidalBasis.oblate(1, 0, 401).radial_first_scaled(0.5)[2][-1])
        -3405
        """
        return self._fill(1, x, float, float, np.int64)

    def radial_second_scaled(self, x: ArrayLike) -> tuple[Floats, Floats, NDArray[np.int64]]:
        """The same for the second kind.

        >>> print(pswf.SpheroidalBasis.oblate(1, 0, 401).radial_second_scaled(0.5)[2][-1])
        3411
        """
        return self._fill(2, x, float, float, np.int64)

    def _fill(self, kind: int, x: ArrayLike, *dtypes: DTypeLike) -> tuple[Any, ...]:
        count = self._count
        if isinstance(x, float):
            # For one point the general path costs more than a small basis does.
            rows = [np.empty(count, dtype) for dtype in dtypes]
            interruptible(self._cost, self._inner.fill, kind, np.array([x]), *rows)
            return tuple(rows)
        points = reals_of("x", x, maskable=True)
        arrays = [np.empty(count * points.size, dtype) for dtype in dtypes]
        cost = self._cost + count * points.size * VALUE_COST
        interruptible(cost, self._inner.fill, kind, flat(points), *arrays)
        shape = (*points.shape, count)
        return tuple(masked_like(one.reshape(count, -1).T.reshape(shape), x) for one in arrays)

    def __repr__(self) -> str:
        arguments = f"c={self.c!r}, m={self.m}, count={len(self)}, norm={self._norm!r}"
        return f"pswf.SpheroidalBasis.{self._shape}({arguments})"

    def _store(self) -> State:
        run = {"c": self.c, "m": self.m, "count": len(self)}
        return {"shape": self._shape, **run, "norm": self._norm}

    def _open(self, state: State) -> None:
        self._shape = choice("shape", state["shape"], ("prolate", "oblate"))
        c, m, count = (
            real("c", state["c"]),
            whole("m", state["m"]),
            whole("count", state["count"], 1),
        )
        self._c, self._m, self._count = c + 0.0, m, count
        self._norm, self._functions = norm_of(state["norm"]), ()
        # A march takes about c + n steps for each degree.
        self._cost = count * (c + m + count) * VALUE_COST
        oblate = self._shape == "oblate"
        unit = interruptible(self._cost, _core.SpheroidalBasis, oblate, c, m, count)
        self._inner = unit.normalized(self._norm)
