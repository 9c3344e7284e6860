"""What makes the functions of `pswf.special` behave as ufuncs.

They are Python functions that follow NumPy's protocol, `__array_ufunc__`. A real ufunc takes no
keyword for an input, and its loop sees one stretch of entries at a time, so it could not build each
distinct function once.
"""

from __future__ import annotations

import contextlib
import inspect
import sys
from collections.abc import Callable
from typing import Any, TypeVar

import numpy as np

from . import _core
from ._convert import flat, masked_like, reals_of, without_units
from ._warning import warn

F = TypeVar("F", bound=Callable[..., Any])

_OPTIONS = frozenset(["out", "where", "dtype", "casting", "order", "subok"])
_DEFAULT = np.ndarray.__array_ufunc__
#: What pandas, xarray and others raise for a call that they do not support.
_DECLINED = (TypeError, NotImplementedError)


def _attributes(names: list[str], results: str) -> dict[str, Any]:
    """Those of a ufunc that takes doubles of these names, and gives results of these type codes."""
    nin, nout = len(names), len(results)
    counts = {"nin": nin, "nout": nout, "nargs": nin + nout, "ntypes": 1, "_names": names}
    return {**counts, "types": [f"{'d' * nin}->{results}"], "signature": None, "identity": None}


def ufunc(function: F) -> F:
    """Gives a function the attributes that other packages look for in a ufunc."""
    names = inspect.getfullargspec(function).args
    vars(function).update(_attributes(names, "dd" if "x" in names else "d"))
    return function


def apply(
    function: Any, inputs: tuple[Any, ...], outputs: tuple[Any, ...], options: dict[str, Any]
) -> Any:
    """The body of each function. `outputs` are the arguments that follow its inputs."""
    if outputs or options:
        options = _checked(function, outputs, options)
    elif (results := _core.special(function.__name__, inputs, warn)) is not None:
        return results
    inputs = tuple(map(without_units, function._names, inputs))
    containers = _containers(*inputs, *options.get("out", ()))
    for container in containers:
        if (results := _delegate(container, function, inputs, options)) is not NotImplemented:
            return results
    if len(containers) > 1 or not all(map(_is_bare, containers)):
        kinds = " beside ".join(type(container).__name__ for container in containers)
        raise TypeError(f"{function.__name__}() cannot take {kinds}: pass plain arrays instead")
    return _compute(function, inputs, **options)


def _is_bare(container: Any) -> bool:
    """Whether it is known to lose nothing as an array, though it may decline the call."""
    kind = type(container)
    return kind.__module__.startswith("dask.array") or kind.__name__ == "Categorical"


def _checked(function: Any, outputs: tuple[Any, ...], options: dict[str, Any]) -> dict[str, Any]:
    """The options as `__array_ufunc__` takes them: `out` is a full tuple, or is left out."""
    name, nout = function.__name__, function.nout
    if unknown := sorted(options.keys() - _OPTIONS):
        raise TypeError(f"{name}() got an unexpected keyword argument {unknown[0]!r}")
    if len(outputs) > nout:
        raise TypeError(f"{name}() takes at most {function.nargs} positional arguments")
    if outputs and "out" in options:
        raise TypeError(f"{name}() got its outputs both by position and as 'out'")
    out: Any
    if len(outputs) == 1 and isinstance(outputs[0], tuple):
        out = outputs[0]
    else:
        out = options.pop("out", outputs + (None,) * (nout - len(outputs)))
    if out is Ellipsis:
        out = (out,) * nout
    targets = (None,) * nout if out is None else out if isinstance(out, tuple) else (out,)
    if len(targets) != nout:
        raise ValueError(f"out must be a tuple of {nout} arrays")
    return {**options, "out": targets} if any(one is not None for one in targets) else options


def _containers(*arguments: Any) -> list[Any]:
    """One argument of each type that handles ufuncs itself: in order, but subclasses first."""
    found: list[Any] = []
    for argument in arguments:
        kind = type(argument)
        handler = getattr(kind, "__array_ufunc__", _DEFAULT)
        if handler is None:
            raise TypeError(f"{kind.__name__} does not support ufuncs: pass a plain array instead")
        if handler is not _DEFAULT and all(kind is not type(one) for one in found):
            bases = (i for i, one in enumerate(found) if isinstance(argument, type(one)))
            found.insert(next(bases, len(found)), argument)
    return found


def _delegate(
    container: Any, function: Any, inputs: tuple[Any, ...], options: dict[str, Any]
) -> Any:
    """What `container` makes of the call, or NotImplemented."""
    handle = type(container).__array_ufunc__
    dask = sys.modules.get("dask.array")
    if "where" in options and "out" in options and np.isscalar(inputs[0]):
        # pandas applies `where` only afterwards, but what it leaves out may be out of range.
        inputs = (np.where(options["where"], inputs[0], np.nan), *inputs[1:])
    with contextlib.suppress(*_DECLINED):
        if dask is None or not isinstance(container, dask.Array):
            return handle(container, function, "__call__", *inputs, **options)
        # Unless it is told the type, Dask tries the function on made-up numbers.
        if function.nout == 1:
            return handle(container, function, "__call__", *inputs, **{"dtype": float, **options})
        if not options:
            pairs = handle(container, _Paired(function), "__call__", *inputs, dtype=complex)
            return pairs if pairs is NotImplemented else (pairs.real, pairs.imag)
    return NotImplemented


class _Paired:
    """A function's values and slopes as one complex result, since Dask takes no ufunc with two."""

    def __init__(self, function: Any) -> None:
        self.function, self.__name__ = function, function.__name__
        vars(self).update(_attributes(function._names, "D"))

    def __call__(self, *inputs: Any) -> Any:
        values, slopes = self.function(*inputs)
        pairs = np.array(values, complex, subok=True)
        # A product with 1j would turn an infinite slope into NaN.
        pairs.imag[...] = slopes
        return pairs


def _compute(
    function: Any,
    inputs: tuple[Any, ...],
    out: tuple[Any, ...] = (None, None),
    where: Any = True,
    **options: Any,
) -> Any:
    """The call on whatever converts to arrays."""
    pairs = zip(function._names, inputs, strict=True)
    arrays = [reals_of(name, value, maskable=True) for name, value in pairs]
    if where is not True:
        # Where m is NaN, nothing is computed or refused.
        arrays[0] = np.where(where, arrays[0], np.nan)
    plain = tuple(flat(array).reshape(array.shape) for array in arrays)
    results = _core.special(function.__name__, plain, warn)

    def deliver(result: Any, target: Any) -> Any:
        if target is None or target is Ellipsis:
            result = np.positive(result, **options) if options else result
            result = masked_like(np.asarray(result), *inputs, where)
            return result[()] if target is None else result
        np.copyto(target, result, options.get("casting", "same_kind"), where)
        return target

    return deliver(results, out[0]) if function.nout == 1 else tuple(map(deliver, results, out))
