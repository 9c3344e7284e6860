"""Many integrals at once, and integrals of several variables."""

from __future__ import annotations

import math
import numbers
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _core
from ._convert import Numbers, Real, Whole, check_labels, real, reals_of, without_units
from ._integrand import Explored
from ._integrator import Integral, integral, options
from ._stored import State, Stored, pack, unpack
from ._warning import warn

_FIELDS = ("value", "error_estimate", "evaluations", "converged")


class Integrals(Stored):
    """What `integrate_each` found. Each array has the shape that its arguments broadcast to.

    >>> value, error = pswf.integrate_each(np.cos, 0, [0.5 * np.pi, np.pi])
    >>> abs(value.round(12))
    array([1., 0.])
    """

    _arrays: tuple[Numbers, ...]

    @property
    def value(self) -> Numbers:
        """The integrals. One that failed has its best value, or NaN.

        >>> pswf.integrate_each(np.exp, -np.inf, np.log([2, 3])).value.round(11)
        array([2., 3.])
        """
        return self._arrays[0]

    @property
    def error_estimate(self) -> Numbers:
        """What the error of each is likely to be below.

        >>> pswf.integrate_each(np.log, 0, [1, 2], tol=1e-8).error_estimate <= 1e-8
        array([ True,  True])
        """
        return self._arrays[1]

    @property
    def evaluations(self) -> NDArray[np.int64]:
        """The values of f that each took.

        >>> pswf.integrate_each(np.exp, 0, [1, 0]).evaluations.tolist()
        [46, 0]
        """
        return self._arrays[2]

    @property
    def converged(self) -> NDArray[np.bool_]:
        """Whether each has met the tolerance.

        >>> pswf.integrate_each(np.exp, 0, [1, 2]).converged
        array([ True,  True])
        """
        return self._arrays[3]

    def __iter__(self) -> Any:
        return iter(self._arrays[:2])

    def __array__(self, *_: object, **__: object) -> Any:
        raise TypeError("an Integrals is no array: take its .value")

    def __repr__(self) -> str:
        counts = f"{self.converged.sum()} of {self.converged.size}"
        return f"<pswf.Integrals value={self.value!r}, {counts} converged>"

    def _store(self) -> State:
        return dict(zip(_FIELDS, map(pack, self._arrays), strict=True))

    def _open(self, state: State) -> None:
        self._arrays = tuple(unpack(state[name]).copy() for name in _FIELDS)


class _Numbers(Explored):
    """A function that gives one number at each point."""

    #: Each has an entry for each integral.
    columns: Sequence[Numbers] = ()

    def sample_each(self, indices: NDArray[np.intp], x: Numbers) -> Numbers:
        """The values at `x`, where each point belongs to the integral of one of the `indices`."""
        return self.sample(x, *[column.take(indices) for column in self.columns])

    def _accepted(self, values: Numbers, earlier: Exception | None, is_first: bool) -> Numbers:
        if values.ndim > 1:
            raise ValueError(f"{self.f!r} must give one number at each point, not an array")
        return super()._accepted(values, earlier, is_first)


def integrate_each(
    f: Callable[..., Any],
    a: ArrayLike,
    b: ArrayLike,
    *,
    args: Any = (),
    points: Iterable[ArrayLike] | None = None,
    poles: Iterable[ArrayLike] | None = None,
    tol: Real | None = None,
    rtol: Real | None = None,
    max_evaluations: Whole | None = None,
    vectorized: bool | None = None,
) -> Integrals:
    """Many integrals of `f`, each with its own limits, parameters and hard places.

    `a`, `b`, each of `args`, each of `points` and each of `poles` are broadcast together, and
    there is an integral for each entry. `f(x, *args)` is given flat arrays of one length, or else
    single numbers, and gives one real or complex number for each point. An argument that is no
    number or array, such as a function, is passed as it is.

    The options are those of `integrate`, and hold for each integral. One that fails spoils no
    other: it has `converged` false, and one `AccuracyWarning` counts them all.

    >>> k = np.array([1, 10, 100])
    >>> pswf.integrate_each(lambda x, k: np.exp(-k * x), 0, np.inf, args=(k,)).value.round(11)
    array([1.  , 0.1 , 0.01])
    """
    args = args if isinstance(args, tuple) else (args,)
    varying = {i: _column(one) for i, one in enumerate(args) if _varies(one)}
    breaks, across = _listed("points", points), _listed("poles", poles)
    named = {"a": a, "b": b, **breaks, **across}
    check_labels(**named, **{f"args[{i}]": args[i] for i in varying})
    arrays = np.broadcast_arrays(*[reals_of(*one) for one in named.items()], *varying.values())

    def with_constants(x: Any, *own: Any) -> Any:
        given = dict(zip(varying, own, strict=True))
        return f(x, *[given.get(i, one) for i, one in enumerate(args)])

    plain = len(varying) == len(args) or not callable(f)
    integrand = _Numbers(f if plain else with_constants, (), vectorized, 1 + len(varying))
    integrand.columns = [array.ravel() for array in arrays[len(named) :]]
    shape, count = arrays[0].shape, arrays[0].size
    table = np.stack(arrays[: len(named)], axis=-1).reshape(count, len(named))
    value, estimate = np.full(count, complex(math.nan, math.nan)), np.full(count, math.inf)
    out = value, estimate, np.zeros(count, np.int64), np.zeros(count, np.bool_)
    settings = options(tol, rtol, max_evaluations)
    is_complex, first = integrand.run(_core.integrate_each, table, len(breaks), settings, out)

    result = Integrals()
    out = (value if is_complex else value.real.copy(), *out[1:])
    result._arrays = tuple(array.reshape(shape) for array in out)
    if first:
        index = [int(i) for i in np.unravel_index(first[0], shape)]
        raised = f", and f has raised {integrand.pole!r}" if integrand.pole else ""
        failed = count - np.count_nonzero(out[3])
        warn(f"{failed} of {count} integrals failed{raised}. The first is at {index}: {first[1]}")
    return result


def _varies(argument: object) -> bool:
    kinds = (numbers.Number, list, tuple, range)
    return isinstance(argument, kinds) or hasattr(type(argument), "__array__")


def _column(argument: Any) -> Numbers:
    """An argument with its own type of number, since an order or an index must stay whole."""
    if np.ma.is_masked(argument):
        raise ValueError("args must have no masked entries")
    return np.asarray(without_units("args", argument))


def _listed(name: str, places: Any) -> dict[str, ArrayLike]:
    if places is not None and not np.iterable(places):
        places = [places]
    return {f"{name}[{i}]": one for i, one in enumerate(() if places is None else places)}


def integrate_nested(
    f: Callable[..., Any],
    *limits: Sequence[Real | Callable[..., Any]],
    tol: Real | None = None,
    rtol: Real | None = None,
    max_evaluations: Whole | None = None,
    args: Any = (),
    vectorized: bool | None = None,
) -> Integral:
    """The integral of `f` over several variables, with a pair of limits for each, outermost first.

    `f` takes the variables in that order, and then `args`. It gives one real or complex number for
    each point. A limit is a number, which may be infinite, or a function of the variables before
    it. Entries between the two limits are that variable's `points`.

    The options are those of `integrate`, and hold for the whole. The errors of the inner integrals
    are part of the estimate, and a warning names the variable, counted from 1. `max_evaluations`
    is 500 million unless it is given. Even a smooth `f` takes 46 values to the power of the number
    of variables.

    >>> triangle = pswf.integrate_nested(lambda x, y: np.cos(x + y), (0, np.pi), (0, lambda x: x))
    >>> round(triangle.value, 12)
    -2.0
    """
    integrand = _Numbers(f, args, vectorized, len(limits))
    ranges = [_range(entries, count, vectorized) for count, entries in enumerate(limits)]
    settings = options(tol, rtol, max_evaluations)
    try:
        return integral(integrand.run_capped(_core.integrate_nested, ranges, settings), integrand)
    except ValueError as error:
        # A limit that the library refuses as NaN may stand for an exception.
        raised = [one.pole for entries in ranges for one in entries if isinstance(one, _Numbers)]
        if str(error).startswith(("interval", "points")) and any(raised):
            raise next(filter(None, raised)) from None
        raise


def _range(entries: Any, outer: int, vectorized: bool | None) -> list[float | _Numbers]:
    """The limits and points of the variable that has so many `outer` ones."""
    name = f"the limits of variable {outer + 1}"
    entries = list(entries) if np.iterable(entries) else []
    if len(entries) < 2:
        raise TypeError(f"{name} must be a pair (a, b), with any points between the two")
    # A limit is often written for floats, or is a constant, whatever f is.
    how = False if vectorized is False else None
    return [
        _Numbers(one, (), how, outer) if callable(one) and outer else real(name, one)
        for one in entries
    ]
