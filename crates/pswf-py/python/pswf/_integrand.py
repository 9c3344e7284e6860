"""How every integrator calls a user's function: on arrays if it can, and else point by point."""

from __future__ import annotations

import re
from collections.abc import Callable
from contextvars import ContextVar
from types import BuiltinFunctionType
from typing import Any

import numpy as np

from ._convert import Floats, Numbers, numbers_of

#: The integrand that is being tried on an array, in this thread.
_ON_TRIAL: ContextVar[Integrand | None] = ContextVar("pswf.integrand", default=None)
#: What code that is written for arrays raises when it is given a float.
_NEEDS_ARRAYS = (TypeError, AttributeError, IndexError)
#: What Python's own arithmetic says where NumPy's would give an infinity or NaN.
_AT_A_POLE = re.compile(r"by zero|negative.* power|math (domain|range)|expected a|out of range'")
_FLOAT = np.dtype(np.float64)


class Integrand:
    """A function of one or more coordinates, whose values have the points along their last axis.

    It is first given whole arrays. One that cannot take them, as `math.cos` cannot, or that does
    not give a value for each point, as a norm or a constant does not, is from then on called with
    one point at a time. An exception that it raises there too comes out unchanged.
    """

    #: None until it has been tried.
    takes_arrays: bool | None = None
    #: Whether it ran another integral on as many points, which NumPy would pair with its own.
    _is_entangled = False
    _length = 0

    def __init__(self, f: Callable[..., Any], name: str = "f(x)") -> None:
        self.f, self.name = f, name
        if type(f) is BuiltinFunctionType and f.__module__ in ("math", "cmath"):
            self.takes_arrays = False

    def __call__(self, *coordinates: Floats) -> Numbers:
        """The values at the points, which are flat arrays of one length."""
        if self.takes_arrays is None:
            return self._try(coordinates)
        if not self.takes_arrays:
            return self._one_by_one(coordinates)
        return self._checked(numbers_of(self.name, self.f(*coordinates)), len(coordinates[0]))

    def _try(self, coordinates: tuple[Floats, ...]) -> Numbers:
        outer, self._length = _ON_TRIAL.get(), len(coordinates[0])
        token = _ON_TRIAL.set(self)
        try:
            values: Any = self.f(*coordinates)
        except MemoryError:
            raise
        except Exception as error:
            values = error
        finally:
            _ON_TRIAL.reset(token)
        if type(values) is not np.ndarray or values.dtype is not _FLOAT:
            if isinstance(values, Exception):
                return self._fall_back(coordinates, values)
            values = self._converted(values)
        if values.shape[-1:] != (self._length,) or self._is_entangled:
            return self._fall_back(coordinates, values)
        if outer is not None and outer._length == self._length and values.ndim == 1:
            outer._is_entangled = True
        self.takes_arrays = True
        return values  # type: ignore[no-any-return]

    def _converted(self, result: Any) -> Numbers:
        try:
            return numbers_of(self.name, result)
        except ValueError:
            # Such as [1, x], whose entries have one shape only at a single point.
            if isinstance(result, list | tuple):
                return np.empty(())
            raise

    def _fall_back(self, coordinates: tuple[Floats, ...], outcome: Numbers | Exception) -> Numbers:
        """Goes point by point. If f cannot take a point either, the array's `outcome` stands."""
        self.takes_arrays = False
        try:
            return self._one_by_one(coordinates)
        except _NEEDS_ARRAYS:
            if isinstance(outcome, Exception):
                if isinstance(outcome, TypeError) or "truth value" in str(outcome):
                    raise
            elif not outcome.ndim:
                raise
        if isinstance(outcome, Exception):
            raise outcome
        self.takes_arrays = True
        return self._checked(outcome, self._length)

    def _checked(self, values: Numbers, length: int) -> Numbers:
        if values.shape[-1:] != (length,):
            raise ValueError(
                f"{self.name} must have length {length} along axis -1, "
                f"but the shape is {values.shape}"
            )
        return values

    def _one_by_one(self, coordinates: tuple[Floats, ...]) -> Numbers:
        results = self._each([axis.tolist() for axis in coordinates])
        values = np.array(results)
        if values.dtype is not _FLOAT:
            values = numbers_of(self.name, values)
        return values if values.ndim == 1 else np.moveaxis(values, 0, -1)

    def _each(self, coordinates: list[list[float]]) -> list[Any]:
        return list(map(self.f, *coordinates))


def is_pole(error: Exception) -> bool:
    """Whether Python's arithmetic has met a singular point, as in 1 / 0.0 or math.log(0.0)."""
    is_arithmetic = type(error) in (ZeroDivisionError, OverflowError, ValueError)
    return is_arithmetic and _AT_A_POLE.search(str(error)) is not None
