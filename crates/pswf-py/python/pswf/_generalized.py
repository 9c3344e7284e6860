"""The prolate functions on a ball, and with a weight."""

from __future__ import annotations

from typing import ClassVar, final

from . import _core
from ._convert import Floats, Real, Whole, choice, real, whole
from ._interrupt import interruptible
from ._interval_function import IntervalFunction
from ._stored import State

#: The costs of the roots and of a tiny leakage, in values of psi, for each unit of c + n + l + dim.
_ROOTS_COST, _LEAKAGE_COST = 32, 512


@final
class GeneralizedProlate(IntervalFunction):
    """An eigenfunction of the Fourier transform on a ball, or on [-1, 1] with a weight.

    Make one with `on_ball` or `weighted`, and call it for its values. It is positive at 1. Values,
    lambda, mu and the leakage have relative accuracy however small they are.

    Examples
    --------
    >>> disc = pswf.GeneralizedProlate.on_ball(100, dim=2, l=0, n=0)
    >>> f"{disc.leakage:.10e}"
    '3.4518816036e-84'
    """

    #: The largest `c`.
    MAX_C: ClassVar[float] = _core.GeneralizedProlate.MAX_C
    #: The largest `n`, and also the largest `dim`, `l` and `alpha`.
    MAX_N: ClassVar[int] = _core.GeneralizedProlate.MAX_N

    _inner: _core.GeneralizedProlate

    def __init__(self, *args: object, **kwargs: object) -> None:
        raise TypeError("make a GeneralizedProlate with its on_ball or weighted")

    @classmethod
    def on_ball(cls, c: Real, dim: Whole, l: Whole, n: Whole) -> GeneralizedProlate:  # noqa: E741
        """The radial part Phi(r) of a function on the unit ball, with `n` roots in (0, 1).

        For a spherical harmonic Y of degree `l` in `dim` dimensions, Phi(|t|) Y(t / |t|) is an
        eigenfunction of the integral with exp(i c x . t) over the ball. The integral of
        Phi^2 r^(dim - 1) over [0, 1] is 1. Phi(-r) is (-1)^l Phi(r).

        One dimension has harmonics of degrees 0 and 1 only. For a higher `l` there, Phi still
        solves the radial equation, but belongs to no function on the ball.

        >>> round(pswf.GeneralizedProlate.on_ball(4.7, 2, 0, 0)(0), 12)
        2.844451375672
        """
        orders = whole("dim", dim, least=1), whole("l", l), whole("n", n)
        return cls._of(_core.GeneralizedProlate.on_ball(real("c", c), *orders))

    @classmethod
    def weighted(cls, c: Real, alpha: Real, n: Whole) -> GeneralizedProlate:
        """The function f for the weight (1 - x^2)^alpha, with `n` roots in (-1, 1). alpha > -1.

        It is an eigenfunction of the integral of exp(i c x t) f(t) (1 - t^2)^alpha over [-1, 1].
        The integral of f^2 (1 - x^2)^alpha is 1.

        >>> kernel = pswf.GeneralizedProlate.weighted(3 * np.pi, 1, 0)  # Schwab's, for 6 cells
        >>> round(kernel(0.75) / kernel(0), 6)
        0.082033
        """
        arguments = real("c", c), real("alpha", alpha), whole("n", n)
        return cls._of(_core.GeneralizedProlate.weighted(*arguments))

    @property
    def n(self) -> int:
        """The number of its `roots`.

        >>> pswf.GeneralizedProlate.on_ball(5, 3, 1, 2).n
        2
        """
        return self._inner.n()

    @property
    def dim(self) -> int | None:
        """The dimension of its ball, if it is on one.

        >>> pswf.GeneralizedProlate.on_ball(5, 3, 1, 2).dim
        3
        """
        return self._inner.dim()

    @property
    def l(self) -> int | None:  # noqa: E743
        """The degree of its harmonic, if it is on a ball.

        >>> pswf.GeneralizedProlate.on_ball(5, 3, 1, 2).l
        1
        """
        return self._inner.l()

    @property
    def alpha(self) -> float | None:
        """The power in its weight, if it has one.

        >>> pswf.GeneralizedProlate.weighted(5, 1.5, 2).alpha
        1.5
        """
        return self._inner.alpha()

    @property
    def lambda_(self) -> complex:
        """The eigenvalue of its transform. Its phase is i^(l + 2 n) on a ball, and else i^n.

        >>> pswf.GeneralizedProlate.on_ball(9, 2, 3, 0).lambda_.imag < 0  # i^3 = -i
        True
        """
        return self._inner.lambda_()

    @property
    def ln_lambda_abs(self) -> float:
        """ln |lambda|, for the eigenvalue lambda of its transform. It is finite unless c = 0.

        >>> round(pswf.GeneralizedProlate.on_ball(20, 2, 30, 2).ln_lambda_abs, 10)
        -21.1398084533
        """
        return self._inner.ln_lambda_abs()

    @property
    def mu(self) -> float:
        """(c / (2 pi))^dim |lambda|^2: the share of its energy that lies in the ball.

        A function with a weight has none.

        >>> round(pswf.GeneralizedProlate.on_ball(4.7, 2, 0, 0).mu, 12)
        0.992191221828
        """
        return self._on_ball("mu").mu()

    @property
    def leakage(self) -> float:
        """1 - mu: the share of its energy outside the ball, to full relative accuracy.

        >>> f"{pswf.GeneralizedProlate.on_ball(20, 2, 1, 3).leakage:.10e}"
        '6.7677856901e-05'
        """
        return interruptible(_LEAKAGE_COST * self._inner.size(), self._on_ball("leakage").leakage)

    def _on_ball(self, name: str) -> _core.GeneralizedProlate:
        if self.dim is None:
            raise AttributeError(f"only a function on a ball has {name}, and this has a weight")
        return self._inner

    def roots(self) -> Floats:
        """The n roots, ascending: in (0, 1) on a ball, and in (-1, 1) with a weight.

        >>> pswf.GeneralizedProlate.weighted(0, -0.5, 3).roots()  # Chebyshev's
        array([-0.8660254,  0.       ,  0.8660254])
        """
        return interruptible(_ROOTS_COST * self._inner.size(), self._inner.roots)

    def __repr__(self) -> str:
        state = self._store()
        maker = state.pop("kind").replace("-", "_")
        arguments = ", ".join(f"{name}={value!r}" for name, value in state.items())
        return f"pswf.GeneralizedProlate.{maker}({arguments})"

    def _store(self) -> State:
        if self.dim is None:
            return {"kind": "weighted", "c": self.c, "alpha": self.alpha, "n": self.n}
        return {"kind": "on-ball", "c": self.c, "dim": self.dim, "l": self.l, "n": self.n}

    def _open(self, state: State) -> None:
        if choice("kind", state["kind"], ("on-ball", "weighted")) == "weighted":
            self._inner = self.weighted(state["c"], state["alpha"], state["n"])._inner
        else:
            self._inner = self.on_ball(state["c"], state["dim"], state["l"], state["n"])._inner
