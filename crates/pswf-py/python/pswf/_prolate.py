"""One prolate spheroidal wave function."""

from __future__ import annotations

import sys
from collections.abc import Callable
from typing import Any, ClassVar, SupportsIndex, final, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._convert import (
    Complexes,
    Floats,
    Real,
    Whole,
    check_labels,
    finish,
    numbers_of,
    real,
    reals_of,
    stretch,
    text,
    whole,
)
from ._interrupt import interruptible, parts, pointwise
from ._stored import State, Stored

#: The costs of a value at a complex point, and of an integral or a transform, in real values.
_COMPLEX_COST, _INTEGRAL_COST = 256, 32


def series_cost(c: float, n: int) -> float:
    """The cost of the Legendre series of psi_n, which has at most about n + c terms."""
    return 16 * (n + c)


def _roots(
    fill: Callable[[int, Floats, Floats], None], first: int, count: int, with_derivatives: bool
) -> tuple[Floats, Floats]:
    """The roots that `fill` writes, and the derivatives there if they are to be kept."""
    roots, slopes = np.empty(count), np.empty(count if with_derivatives else 0)
    for part in parts(count, cost=4):
        scratch = slopes[part] if with_derivatives else np.empty_like(roots[part])
        fill(first + part.start, roots[part], scratch)
    return roots, slopes


@final
class Prolate(_core.CallableProlate, Stored):
    """The prolate spheroidal wave function psi_n of order zero. Call it to get its values.

    It solves ((1 - x^2) psi')' + (chi - c^2 x^2) psi = 0, and lambda psi(x) is the integral of
    exp(i c x t) psi(t) over [-1, 1]. At c = 0 it is a multiple of Legendre's P_n.

    `psi(x)` takes real or complex `x` of any shape, inside [-1, 1] or not. NaN gives NaN. A value
    beyond the range of doubles is an infinity or a zero of its sign.

    Parameters
    ----------
    c : float
        The parameter, from 0 to 1e12.
    n : int
        The number of its roots in (-1, 1), from 0 to 1e13.
    norm : str
        How it is scaled.

        - "unit": the L2 norm on [-1, 1] is 1, and psi(1) > 0.
        - "flammer": equal to P_n at 0, in value for even n and in slope for odd n. SciPy's.
        - "meixner-schafke": the squared norm is 2 / (2n + 1). Mathematica's and Chebfun's.
        - "slepian": the norm on the whole line is 1. Needs c > 0.
        - "peak": psi(0) = 1. Needs an even n.
        - "radial": the radial function of the first kind. Needs c > 0.

    Examples
    --------
    >>> psi = pswf.Prolate(100, 0)
    >>> f"{psi(1):.12e}"  # The tails have relative accuracy.
    '3.121510863316e-42'
    >>> pswf.Prolate(0, 2, norm="flammer")([0, 1, 1j])  # P_2
    array([-0.5+0.j,  1. +0.j, -2. +0.j])
    """

    #: The largest `c`.
    MAX_C: ClassVar[float] = _core.Prolate.MAX_C
    #: The largest `n`.
    MAX_N: ClassVar[int] = _core.Prolate.MAX_N
    #: The most roots that one call returns: 2 GB of them.
    MAX_ROOTS: ClassVar[int] = _core.Prolate.MAX_ROOTS

    def __init__(self, c: Real, n: Whole, norm: str = "unit") -> None:
        self._hold(_core.Prolate(real("c", c), whole("n", n)), norm)

    def _hold(self, core: _core.Prolate, norm: str) -> Prolate:
        # Scaling costs more than chi does, so it is left out where it would change nothing.
        inner = core if text("norm", norm) == core.norm() else core.normalized(norm)
        self._bind(inner)
        self._inner = inner
        return self

    @classmethod
    def _of(cls, core: _core.Prolate, norm: str = "unit") -> Prolate:
        return cls.__new__(cls)._hold(core, norm)

    @classmethod
    def for_leakage(cls, leakage: Real, n: Whole = 0, norm: str = "unit") -> Prolate:
        """The psi_n with the given `leakage`. For n = 0 it is the most concentrated window.

        >>> round(pswf.Prolate.for_leakage(4.408808063162299e-8).c, 10)
        10.0
        """
        return cls._of(_core.Prolate.for_leakage(real("leakage", leakage), whole("n", n)), norm)

    @classmethod
    def for_end_value(cls, value: Real, n: Whole = 0, norm: str = "unit") -> Prolate:
        """The psi_n whose value at 1, at unit norm, is `value`. Read its parameter from `c`.

        With n = 0 this is the usual way to choose the kernel of a non-uniform FFT or an Ewald sum
        for a tolerance. `norm` scales the result, and does not change c.

        >>> round(pswf.Prolate.for_end_value(1e-6).c, 11)
        16.89368987313
        """
        return cls._of(_core.Prolate.for_end_value(real("value", value), whole("n", n)), norm)

    def normalized(self, norm: str) -> Prolate:
        """The same function in another scaling. The two share their tables.

        >>> round(pswf.Prolate(5, 2).normalized("flammer")(0), 14)
        -0.5
        """
        return self._of(self._inner, norm)

    @property
    def c(self) -> float:
        """The parameter c.

        >>> pswf.Prolate(5, 2).c
        5.0
        """
        return self._inner.c()

    @property
    def n(self) -> int:
        """The number of its roots in (-1, 1).

        >>> pswf.Prolate(5, 2).n
        2
        """
        return self._inner.n()

    @property
    def norm(self) -> str:
        """The name of its scaling.

        >>> pswf.Prolate(5, 2).norm
        'unit'
        """
        return self._inner.norm()

    @property
    def chi(self) -> float:
        """The eigenvalue of the differential equation.

        >>> round(pswf.Prolate(100, 0).chi, 10)
        99.248101109
        """
        return self._inner.chi()

    @property
    def lambda_(self) -> complex:
        """The eigenvalue i^n |lambda_n| of the finite Fourier transform.

        >>> pswf.Prolate(0, 0).lambda_
        (2+0j)
        """
        return self._inner.lambda_()

    @property
    def ln_lambda_abs(self) -> float:
        """ln |lambda_n|, which is finite where lambda_n underflows, unless c = 0.

        >>> round(pswf.Prolate(1, 5000).ln_lambda_abs, 6)
        -44521.470635
        """
        return self._inner.ln_lambda_abs()

    @property
    def mu(self) -> float:
        """c |lambda_n|^2 / (2 pi): the share of the energy of psi that lies in [-1, 1].

        >>> round(pswf.Prolate(10, 0).mu, 10)
        0.9999999559
        """
        return self._inner.mu()

    @property
    def leakage(self) -> float:
        """1 - mu: the share of the energy outside [-1, 1], to full relative accuracy.

        >>> f"{pswf.Prolate(100, 0).leakage:.8e}"
        '9.76846766e-86'
        """
        return self._inner.leakage()

    def _values(self, x: ArrayLike) -> Any:
        """psi(x), for an `x` that is not one Python number or a short array of doubles."""
        points = numbers_of("x", x, maskable=True)
        if points.dtype.kind == "c":
            (values,) = pointwise(self._inner.eval_complex, points, complex, cost=_COMPLEX_COST)
        else:
            (values,) = pointwise(self._inner.fill, points, float)
        return finish(values, x)

    @overload
    def derivative(self, x: Real) -> float: ...
    @overload
    def derivative(self, x: ArrayLike) -> Floats: ...
    def derivative(self, x: ArrayLike) -> Any:
        """psi'(x), for real `x` of any shape.

        >>> pswf.Prolate(0, 2, norm="flammer").derivative([0.5, 1])  # 3x
        array([1.5, 3. ])
        """
        return self.eval_with_derivative(x)[1]

    @overload
    def eval_with_derivative(self, x: Real) -> tuple[float, float]: ...
    @overload
    def eval_with_derivative(self, x: ArrayLike) -> tuple[Floats, Floats]: ...
    def eval_with_derivative(self, x: ArrayLike) -> Any:
        """psi(x) and psi'(x), for real `x` of any shape, at the cost of the second alone.

        >>> value, slope = pswf.Prolate(5, 3, norm="radial").eval_with_derivative(1.5)
        >>> round(value, 10), round(slope, 10)
        (0.0438808791, -0.9145107306)
        """
        if isinstance(x, float):
            return self._inner.eval_with_derivative(x)
        if isinstance(x, int):
            return self._inner.eval_with_derivative(real("x", x))
        if short := self._inner.short_with_derivative(x):
            return short[0], short[1]
        points = reals_of("x", x, maskable=True)
        values, slopes = pointwise(self._inner.fill, points, float, float, cost=2)
        return finish(values, x), finish(slopes, x)

    @overload
    def integral(self, a: Real, b: Real) -> float: ...
    @overload
    def integral(self, a: ArrayLike, b: ArrayLike) -> Floats: ...
    def integral(self, a: ArrayLike, b: ArrayLike) -> Any:
        """The integral of psi from `a` to `b`, which broadcast. Outside [-1, 1] it is NaN.

        Between two points of an exponentially small tail it has relative accuracy, so ask for
        `integral(x, 1)` rather than subtract from the whole.

        >>> pswf.Prolate(40, 0).integral([-1, 0.9], 1)
        array([7.46872361e-01, 6.29563600e-12])
        """
        if isinstance(a, (float, int)) and isinstance(b, (float, int)):
            return self._inner.integral(real("a", a), real("b", b))
        check_labels(a=a, b=b)
        starts, stops = np.broadcast_arrays(
            reals_of("a", a, maskable=True), reals_of("b", b, maskable=True)
        )
        out = np.empty(starts.size)
        for part in parts(out.size, _INTEGRAL_COST):
            self._inner.integral_many(starts.flat[part], stops.flat[part], out[part])
        return finish(out.reshape(starts.shape), a, b)

    @overload
    def transform(self, w: Real) -> complex: ...
    @overload
    def transform(self, w: ArrayLike) -> Complexes: ...
    def transform(self, w: ArrayLike) -> Any:
        """The integral of exp(i w x) psi(x) over [-1, 1], for real `w` of any shape.

        The result is complex: its imaginary part is 0 for even n, and its real part for odd n.

        >>> psi = pswf.Prolate(10, 0)
        >>> abs(psi.transform(4) - psi.lambda_ * psi(0.4)) < 1e-14
        True
        """
        if isinstance(w, (float, int)):
            return self._inner.transform(real("w", w))
        points = reals_of("w", w, maskable=True)
        (values,) = pointwise(self._inner.transform_many, points, complex, cost=_INTEGRAL_COST)
        return finish(values, w)

    def roots(self, count: Whole | None = None, *, first: Whole = 0) -> Floats:
        """The roots in (-1, 1), ascending: all n, or `count` of them from index `first` on.

        Every root costs the same, wherever it is.

        >>> pswf.Prolate(0, 2).roots()
        array([-0.57735027,  0.57735027])
        """
        span = stretch(first, count, self.n, self.MAX_ROOTS)
        return _roots(self._inner.fill_roots, *span, with_derivatives=False)[0]

    def roots_with_derivatives(
        self, count: Whole | None = None, *, first: Whole = 0
    ) -> tuple[Floats, Floats]:
        """The same roots as `roots`, and psi' at each exact root.

        >>> pswf.Prolate(0, 2, norm="flammer").roots_with_derivatives(first=1)
        (array([0.57735027]), array([1.73205081]))
        """
        span = stretch(first, count, self.n, self.MAX_ROOTS)
        return _roots(self._inner.fill_roots, *span, with_derivatives=True)

    def roots_outside(self, count: Whole, *, first: Whole = 0) -> Floats:
        """`count` of the roots beyond 1, ascending from index `first`. At c = 0 there are none.

        Those below -1 are their negatives. A root beyond the largest double is infinite.

        >>> pswf.Prolate(1, 0).roots_outside(1, first=2)
        array([9.46087589])
        """
        span = self._outside(first, count)
        return _roots(self._inner.fill_roots_outside, *span, with_derivatives=False)[0]

    def roots_outside_with_derivatives(
        self, count: Whole, *, first: Whole = 0
    ) -> tuple[Floats, Floats]:
        """The same roots as `roots_outside`, and psi' at each.

        >>> roots, slopes = pswf.Prolate(1, 0).roots_outside_with_derivatives(3)
        >>> np.sign(slopes)
        array([-1.,  1., -1.])
        """
        span = self._outside(first, count)
        return _roots(self._inner.fill_roots_outside, *span, with_derivatives=True)

    def _outside(self, first: Whole, count: Whole) -> tuple[int, int]:
        first, count = stretch(first, whole("count", count), sys.maxsize, self.MAX_ROOTS)
        return first, count if self.c > 0 else 0

    def legendre_coefficients(self) -> Floats:
        """The alpha_k of psi = sum of alpha_k P_k, from k = 0 until they are negligible.

        They are solved for on each call, within the limits of `Expansion`.

        >>> psi = pswf.Prolate(5, 2)
        >>> series = np.polynomial.Legendre(psi.legendre_coefficients())
        >>> print(abs(series(0.3) - psi(0.3)) < 1e-14)
        True
        """
        return interruptible(series_cost(self.c, self.n), self._inner.legendre_coefficients)

    def __repr__(self) -> str:
        return f"pswf.Prolate(c={self.c!r}, n={self.n}, norm={self.norm!r})"

    def __reduce_ex__(self, protocol: SupportsIndex) -> Any:
        # The form that the older protocols ask for would pickle the compiled base too.
        return super().__reduce_ex__(2)

    def _store(self) -> State:
        return {"c": self.c, "n": self.n, "norm": self.norm}

    def _open(self, state: State) -> None:
        Prolate.__init__(self, state["c"], state["n"], state["norm"])
