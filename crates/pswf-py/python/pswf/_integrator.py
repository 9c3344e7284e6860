"""Integration with no band limit given."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._convert import Floats, Real, Whole, real, reals_of, whole
from ._integrand import Explored
from ._stored import State, Stored, pack, unpack
from ._warning import warn


@dataclass(frozen=True)
class Stretch:
    """A part of the interval of an `Integral`.

    >>> pswf.integrate(np.exp, 0, 1).stretches
    [Stretch(interval=(0.0, 1.0), evaluations=46, bandlimit=None)]
    """

    #: Its lower and upper end.
    interval: tuple[float, float]
    #: The values of f that it took, with its share of those that led to it.
    evaluations: int
    #: The angular frequency that f stays below there, if f is a wave of two periods or more.
    bandlimit: float | None


class Integral(Stored):
    """What `integrate` found.

    >>> result = pswf.integrate(lambda x: np.cos(1000 * x), -1, 1)
    >>> round(result.value, 12), result.error_estimate < 1e-12, round(result.bandlimit, -1)
    (0.001653759081, True, 1000.0)
    >>> value, error = result  # as from SciPy's quad
    """

    _value: Any
    _error_estimate: float
    #: None where every entry has `_error_estimate`.
    _entry_estimates: Floats | None
    _evaluations: int
    _stretches: list[tuple[float, float, int, float | None]]
    _shortfall: tuple[str, tuple[float, float], str] | None

    @property
    def value(self) -> Any:
        """The integral: a float, a complex, or an array of the shape that f has at one point.

        >>> round(pswf.integrate(np.sin, 0, np.pi).value, 12)
        2.0
        """
        return self._value

    @property
    def error_estimate(self) -> float:
        """What the error is likely to be below. For an array it is the largest of the entries'.

        >>> pswf.integrate(np.log, 0, 1, tol=1e-8).error_estimate <= 1e-8
        True
        """
        return self._error_estimate

    @property
    def entry_estimates(self) -> Any:
        """The error estimate of each entry of the value, in its shape.

        >>> result = pswf.integrate(lambda x: np.outer([1, 1e-20], np.exp(x)), 0, 1)
        >>> bool((result.entry_estimates < 1e-14 * result.value).all())
        True
        """
        if self._entry_estimates is not None:
            return self._entry_estimates.reshape(np.shape(self._value))
        shape = np.shape(self._value)
        return np.full(shape, self._error_estimate) if shape else self._error_estimate

    @property
    def evaluations(self) -> int:
        """The values of f that were taken.

        >>> pswf.integrate(np.exp, 0, 1).evaluations
        46
        """
        return self._evaluations

    @property
    def stretches(self) -> list[Stretch]:
        """The parts into which the interval was cut, from the lowest x up.

        >>> [part.interval for part in pswf.integrate(np.sign, -1, 2).stretches]
        [(-1.0, 0.0), (0.0, 2.0)]
        """
        # The checks on f were made on the whole interval, and are put on the first.
        extra = self._evaluations - sum(part[2] for part in self._stretches)
        return [
            Stretch((a, b), count + (0 if index else extra), bandlimit)
            for index, (a, b, count, bandlimit) in enumerate(self._stretches)
        ]

    @property
    def bandlimit(self) -> float | None:
        """The highest angular frequency that was found, if f is a wave anywhere.

        If f has no fault or narrow peak, a `Quadrature` for a tenth more takes about half the
        values. Check such a rule once against this result.

        >>> round(pswf.integrate(lambda x: np.sin(200 * x) ** 2, 0, 1).bandlimit, -1)
        400.0
        """
        return max((part[3] for part in self._stretches if part[3] is not None), default=None)

    @property
    def cause(self) -> str | None:
        """None if the tolerance was met, and otherwise the likely reason why not.

        That is "noise", "divergence", "singularity", "rounding", "evaluations" or "tail".

        >>> import warnings
        >>> with warnings.catch_warnings():
        ...     warnings.simplefilter("ignore", pswf.AccuracyWarning)
        ...     result = pswf.integrate(lambda x: 1 / (x - 0.3), 0, 1)
        >>> result.cause, result.place
        ('divergence', (0.3, 0.3))
        """
        return self._shortfall[0] if self._shortfall else None

    @property
    def place(self) -> tuple[float, float] | None:
        """If the tolerance was missed, the stretch of x with the most of the error.

        >>> pswf.integrate(np.exp, 0, 1).place is None
        True
        """
        return self._shortfall[1] if self._shortfall else None

    def __iter__(self) -> Any:
        return iter((self._value, self._error_estimate))

    def __getitem__(self, index: int) -> Any:
        return (self._value, self._error_estimate)[index]

    def __array__(self, *_: object, **__: object) -> Any:
        # NumPy would otherwise take it for a pair of values.
        raise TypeError("an Integral is no number: take its .value")

    def __repr__(self) -> str:
        cause = f", cause={self.cause!r}" if self.cause else ""
        return (
            f"<pswf.Integral value={self._value!r}, error_estimate={self._error_estimate:.1e}, "
            f"evaluations={self._evaluations}{cause}>"
        )

    def _store(self) -> State:
        estimates = self._entry_estimates
        return {
            "entry_estimates": None if estimates is None else pack(estimates),
            "value": pack(np.asarray(self._value)),
            "error_estimate": self._error_estimate,
            "evaluations": self._evaluations,
            "stretches": self._stretches,
            "shortfall": self._shortfall,
        }

    def _open(self, state: State) -> None:
        value = unpack(state["value"])
        self._value = value.copy() if value.ndim else value.item()
        self._error_estimate = real("error_estimate", state["error_estimate"])
        # Earlier releases stored only the largest.
        estimates = state.get("entry_estimates")
        self._entry_estimates = estimates and unpack(estimates).reshape(value.shape).copy()
        self._evaluations = whole("evaluations", state["evaluations"])
        self._stretches, self._shortfall = state["stretches"], state["shortfall"]


def integrate(
    f: Callable[..., Any],
    a: Real,
    b: Real,
    tol: Real | None = None,
    rtol: Real | None = None,
    bandlimit: Real | None = None,
    points: ArrayLike | None = None,
    max_evaluations: Whole | None = None,
    *,
    poles: ArrayLike | None = None,
    args: Any = (),
    vectorized: bool | None = None,
) -> Integral:
    """The integral of `f` from `a` to `b`, in either order. Either may be infinite.

    `f` may oscillate, and may have steps, kinks, peaks and integrable singularities anywhere. It
    may be real or complex. It is given arrays of points if it can take them, and returns its values
    along the last axis, so one call can give many integrals. Otherwise it is given one float at a
    time. `vectorized` says which, and spares the trial. `args` are passed to `f` after x. It is
    never called at `a`, at `b` or at one of `points` or `poles`.

    The error that is allowed is the larger of `tol` and `rtol` times the value, and one that is
    left out counts as 0. With neither, it is 1e-12 of the integral of abs(f), or what doubles can
    give. Each entry of an array is held to that on its own. If it cannot be met, the best value
    comes with an `AccuracyWarning` that names the place and the likely cause.

    `bandlimit` is a guess at the highest angular frequency in `f`, and is checked. `points` are
    places where `f` is not smooth. Neither is needed, and both save values. `max_evaluations` is
    ten million unless it is given. `poles` are simple poles of `f`, across which Cauchy's principal
    value is taken.

    >>> result = pswf.integrate(lambda x: np.cos(1000 * x + 0.3), -1, 1, tol=1e-10)
    >>> round(result.value, 10), result.evaluations < 900
    (0.0015798964, True)
    >>> import math
    >>> round(pswf.integrate(lambda x: 1 / math.sqrt(abs(x - 1)), 0, 5).value, 10)
    6.0
    >>> pswf.integrate(lambda x: x ** np.arange(3)[:, None], 0, 6).value.round(10)
    array([ 6., 18., 72.])
    >>> round(pswf.integrate(lambda x: np.sin(x) / x, -np.inf, np.inf).value, 10)
    3.1415926536
    >>> round(pswf.integrate(lambda x: 1 / (x - 1), 0, 3, poles=[1]).value, 10)  # log(2)
    0.6931471806
    """
    integrand = Explored(f, args, vectorized)
    breaks = () if points is None else reals_of("points", points).ravel().tolist()
    across = () if poles is None else reals_of("poles", poles).ravel().tolist()
    outcome = integrand.run_capped(
        _core.integrate,
        (real("a", a), real("b", b)),
        options(tol, rtol, max_evaluations),
        0.0 if bandlimit is None else real("bandlimit", bandlimit),
        breaks,
        across,
    )
    if not integrand.evaluations:
        integrand.find_shape()
        zero = np.zeros(integrand.shape) if integrand.shape else 0.0
        outcome = (zero, 0.0, None, *outcome[3:])
    return integral(outcome, integrand)


def options(
    tol: Real | None, rtol: Real | None, max_evaluations: Whole | None
) -> tuple[float | None, float | None, int | None]:
    """What every integrator takes, as `_core` wants it."""
    return (
        None if tol is None else real("tol", tol),
        None if rtol is None else real("rtol", rtol),
        None if max_evaluations is None else whole("max_evaluations", max_evaluations),
    )


def integral(outcome: tuple[Any, ...], integrand: Explored) -> Integral:
    """The result that `_core` has found of an `integrand`, with its warning."""
    result = Integral()
    value, result._error_estimate, result._entry_estimates, result._stretches, missed = outcome
    result._value = np.reshape(value, integrand.shape) if integrand.shape else value
    result._evaluations, result._shortfall = integrand.evaluations, missed
    if missed:
        warn(missed[2])
    return result
