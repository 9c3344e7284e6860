"""How every call that takes a function calls it: on arrays if that is safe, else point by point.

A function may take an array and still mix its points, as one with a norm or `np.any` does. So a few
points of its first array are also given to it alone, and each later array ends with a point whose
value is known. If any of these disagree, it is called point by point from then on.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Iterator
from itertools import repeat
from types import BuiltinFunctionType
from typing import Any, TypeAlias

import numpy as np

from . import _core
from ._convert import Numbers, numbers_of

#: Flat arrays of one length, with an entry for each point: one for each coordinate of f, and then
#: one for each argument that differs from point to point.
Columns: TypeAlias = tuple[Numbers, ...]

#: What code that is written for arrays raises when it is given a float.
_NEEDS_ARRAYS = (TypeError, AttributeError, IndexError)
#: What Python raises where NumPy gives an infinity or NaN: 1 / 0.0, math.exp(1e3), math.log(0.0).
_SINGULAR = (ArithmeticError, ValueError)
#: A value alone and in an array may differ by this share of a typical one, as sums in BLAS do.
_SAME = 1e-12
#: They may differ by this much more for each point, since n points can resolve a phase of about n.
_SAME_FOR_EACH = 2e-15
#: The points that are checked lie this share of the array apart, which keeps off any symmetry.
_GOLDEN = (math.sqrt(5) - 1) / 2
#: Of a cap on the values, the checks get this many for the first array, and a share for the later.
_FIRST_CHECKS, _LATER_CHECKS = 8, 1 / 64
#: A first look of more points than this is at an infinite range, where any f may overflow.
_TAME_POINTS = 64
_FLOAT = np.dtype(np.float64)


class Integrand:
    """A user's function, for one call at points that are fixed. Its values have the points along
    their last axis. An exception that it raises at a single point comes out unchanged."""

    #: The values that it has given.
    evaluations = 0
    #: That of the value at one point, once it is known.
    shape: tuple[int, ...] | None = None
    #: How many more values may go to checks.
    spare = sys.maxsize
    #: Whether it may ignore its points, for samples at the same points that it already has.
    _may_hold_samples = True
    #: Whether each point must come in an array of its own.
    needs_arrays = False

    def __init__(
        self, f: Callable[..., Any], args: Any = (), vectorized: bool | None = None, dim: int = 1
    ) -> None:
        """`dim` is the number of columns. `args` follow them, and are the same at every point."""
        if not callable(f):
            raise TypeError(f"f must be callable, not {type(f).__name__}")
        if vectorized not in (None, True, False):
            raise TypeError(f"vectorized must be True, False or None, not {vectorized!r}")
        self.f, self._args = f, args if isinstance(args, tuple) else (args,)
        #: True if it is trusted with arrays, False if it gets single points, None if it is checked.
        self.vectorized = vectorized if vectorized is None else bool(vectorized)
        if type(f) is np.ufunc:
            # It would take what it has no use for as places to write to.
            if f.nin != dim + len(self._args):
                raise TypeError(
                    "f must take one argument for each coordinate and each of args, which is "
                    f"{dim + len(self._args)}, but {f.__name__} takes {f.nin}"
                )
            # One with a single loop is from np.frompyfunc, and may raise at a singular point.
            if vectorized is None and f.ntypes > 1 and f.signature is None and not self._args:
                self.vectorized = True
        elif vectorized is None:
            if type(f) is BuiltinFunctionType and f.__module__ in ("math", "cmath"):
                self.vectorized = False
            elif isinstance(f, np.vectorize) and not (f.otypes or f.signature or self._args):
                # It would round every value to the type of the first.
                self.f, self.vectorized = f.pyfunc, False

    def __call__(self, *columns: Numbers) -> Numbers:
        """The values at the points. f may write to its arguments, and is given copies."""
        if self.vectorized is None:
            return self._try(columns)
        if not self.vectorized:
            return self._one_by_one(columns)
        self.evaluations += len(columns[0])
        if type(self.f) is np.ufunc and not self._args and self.f.signature is None:
            return _numbers(self.f(*columns))
        return _of_length(len(columns[0]), self._on([column.copy() for column in columns]))

    def _on(self, arrays: Columns | list[Numbers]) -> Numbers:
        return _numbers(self.f(*arrays, *self._args))

    def _try(self, columns: Columns) -> Numbers:
        """The values from whole arrays if they pass the check, and otherwise from single points."""
        length = len(columns[0])
        picks = _picks(columns)
        if self.spare < len(picks):
            self.find_shape(len(columns))
            return self._fall_back(columns, None)
        try:
            outcome = self.f(*[column.copy() for column in columns], *self._args)
        except MemoryError:
            raise
        except Exception as error:
            outcome = error
        else:
            try:
                outcome = _numbers(outcome)
            except ValueError as error:  # Such as [1, x], which has a shape only at a single point.
                outcome = error
        if isinstance(outcome, Exception) or outcome.shape[-1:] != (length,):
            return self._fall_back(columns, outcome)
        values: Numbers = outcome.copy()  # f may use its array again.
        if self._agrees(columns, values, picks):
            self.evaluations += length
            return values
        self.shape = values.shape[:-1]
        self._spend(length)
        # If f pairs its points with samples in turn, as zip does, the first is right alone too.
        may_stand = self._may_hold_samples and self._agrees(columns, values, [0])
        return self._fall_back(columns, values if may_stand else None)

    def _agrees(self, columns: Columns, values: Numbers, picks: list[int]) -> bool:
        """Whether each of the `picks` has the same value alone as it has among the `values`."""
        for index in picks:
            try:
                alone = self._on([column[index : index + 1].copy() for column in columns])
            except MemoryError:
                raise
            except Exception:  # It takes all the points or none, as a product with a matrix does.
                continue
            self._spend(1)
            if alone.shape == values.shape and self._may_hold_samples and len(columns[0]) > 1:
                return True
            among = values[..., index : index + 1]
            if alone.tobytes() != among.tobytes() and not _is_near(alone, among, values):
                return False
        return True

    def _spend(self, count: int) -> None:
        """Counts values that went to a check or were thrown away, as far as the cap has room."""
        count = count if count < self.spare else self.spare
        self.evaluations += count
        self.spare -= count

    def _fall_back(self, columns: Columns, refused: Numbers | Exception | None) -> Numbers:
        """Goes point by point. `refused` is what f made of whole arrays, unless that was wrong."""
        self.vectorized = False
        try:
            return self._one_by_one(columns)
        except _NEEDS_ARRAYS:
            if isinstance(refused, np.ndarray) and refused.ndim:
                return _of_length(len(columns[0]), refused)
            if isinstance(refused, np.ndarray | TypeError):
                raise
        except ValueError:
            if refused is not None or self.shape is None:
                raise
        self.needs_arrays = True
        return self._one_by_one(columns)

    def _one_by_one(self, columns: Columns) -> Numbers:
        if self.needs_arrays:
            points = [list(column.reshape(-1, 1).copy()) for column in columns]
        else:
            points = [column.tolist() for column in columns]
        floats = np.empty(len(points[0]))
        try:
            _core.gather(self.results(*points), floats, self)
        except Exception:
            self.evaluations -= len(floats)
            raise
        return self._joined(floats)

    def results(self, *points: list[Any]) -> Iterator[Any]:
        """What f gives at each point. `_core` gathers the real numbers, and passes on the rest."""
        self._others: dict[int, Any] = {}
        self.evaluations += len(points[0])
        if self._args:
            return map(self.f, *points, *map(repeat, self._args))
        return map(self.f, *points)

    def keep(self, index: int, result: Any) -> None:
        """Takes a result that is no plain real number. f may use an array again."""
        if type(result) not in (complex, np.complex128):
            result = _numbers(result).copy()
            # np.outer, for one, gives a float an axis too.
            has_axis = self.shape is not None and result.shape == (*self.shape, 1)
            if has_axis or (self.needs_arrays and result.ndim):
                result = _of_length(1, result)[..., 0]
        self._others[index] = result

    def excuse(self, index: int, error: BaseException) -> None:
        """Takes the exception that f raised at a point."""
        raise error

    def _joined(self, floats: Numbers) -> Numbers:
        """The `floats`, with the other results in their places."""
        if not self._others:
            return floats
        results = [self._others.get(index, one) for index, one in enumerate(floats.tolist())]
        try:
            return np.moveaxis(np.array(results), 0, -1)
        except ValueError:
            raise ValueError("f(x) must keep its shape from point to point") from None

    def find_shape(self, dim: int = 1) -> None:
        """Sets `shape` with no value taken, if f can take arrays of no points."""
        if self.vectorized is None or self.vectorized:
            try:
                shape = self._on([np.empty(0) for _ in range(dim)]).shape
            except Exception:
                return
            self.shape = shape[:-1] if shape[-1:] == (0,) else None


class Explored(Integrand):
    """An integrand that is called again and again, at points that close in on its faults.

    An arithmetic exception at a single point becomes NaN, and the library judges by its place
    whether that is a singular point. If the library refuses it, `run` raises the exception.
    """

    _may_hold_samples = False
    #: The exception that the latest NaN stands for.
    pole: Exception | None = None
    #: The first points and their values, and later just one of them.
    _known: tuple[Columns, Numbers] | None = None

    def run_capped(self, call: Callable[..., Any], limits: Any, options: Any, *rest: Any) -> Any:
        """The same as `run`, where the last of the `options` is a cap that the checks share.

        They get a part of it, unless the library cannot start with what is left.
        """
        most = options[-1]
        if most is not None and self.vectorized is None:
            self.spare = min(_FIRST_CHECKS + int(_LATER_CHECKS * most), most)
            try:
                return self.run(call, limits, (*options[:-1], most - self.spare), *rest)
            except ValueError as error:
                if self.evaluations or not str(error).startswith("max_evaluations"):
                    raise
            self.spare = 0
        return self.run(call, limits, options, *rest)

    def run(self, call: Callable[..., Any], *arguments: Any) -> Any:
        """`call(self, *arguments)`, for a function of `_core`."""
        try:
            if type(self.f) is BuiltinFunctionType or (
                self.vectorized and type(self.f) is np.ufunc
            ):
                return call(self, *arguments)
            with _quiet():
                return call(self, *arguments)
        except ValueError as error:
            # The library's own refusal has passed through no frame but this one.
            if self.pole is None or getattr(error.__traceback__, "tb_next", None):
                raise
        raise self.pole

    def sample(self, *columns: Numbers) -> Numbers:
        """The values at the points, as `_core` takes them: aligned, and in C order."""
        earlier, self.pole, is_first = self.pole, None, not self.evaluations
        is_tame = is_first and len(columns[0]) <= _TAME_POINTS
        if is_tame or not (self.vectorized and type(self.f) is np.ufunc):
            values = self._again(columns, *self._known) if self._known else self(*columns)
        else:  # `run` left this out, since it costs more than a ufunc's first call.
            with _quiet():
                values = self(*columns)
        if is_first and self.vectorized is None:
            self._known = columns, values
        return self._accepted(values, earlier, is_first)

    def finish(self, floats: Numbers) -> Numbers:
        """The same as `sample`, where `_core` has called `results` itself."""
        earlier, self.pole = self.pole, None
        return self._accepted(self._joined(floats), earlier, self.evaluations == len(floats))

    def _accepted(self, values: Numbers, earlier: Exception | None, is_first: bool) -> Numbers:
        if not is_first and values.shape[:-1] != (self.shape or ()):
            raise ValueError(f"f(x) must keep the shape {self.shape}, not {values.shape[:-1]}")
        if earlier is not None and self.pole is None and np.isfinite(values).all():
            self.pole = earlier
        self.shape = values.shape[:-1]
        return values if values.flags.carray else np.array(values, order="C")

    def _again(self, columns: Columns, points: Columns, known: Numbers) -> Numbers:
        """The values from whole arrays, if one of the `points` has its `known` value among them."""
        if known.shape[-1] > 1 and known.size:
            # Rounding to whole numbers, as np.vectorize may do, would show most there.
            parts = np.fmax(np.modf(abs(known))[0], 0)
            index = int(parts.argmax()) % known.shape[-1]
            points = tuple([column[index : index + 1].copy() for column in points])
            known = known[..., index : index + 1].copy()
            self._known = points, known
        length, failure = len(columns[0]), None
        if self.spare >= 1:
            try:
                values = self._on(list(map(np.concatenate, zip(columns, points, strict=True))))
            except _SINGULAR as error:
                failure = error
            else:
                last = _of_length(length + len(points[0]), values)[..., length:]
                self._spend(len(points[0]))
                if last.tobytes() == known.tobytes() or _is_near(last, known, values):
                    self.evaluations += length
                    return values[..., :length]
                self._spend(length)
        self._known = None
        values = self._fall_back(columns, None)
        if failure is not None and self.pole is None:
            raise failure
        return values

    def excuse(self, index: int, error: BaseException) -> None:
        if not isinstance(error, _SINGULAR) or isinstance(error, _NEEDS_ARRAYS):
            raise error
        self._others[index] = error

    def _joined(self, floats: Numbers) -> Numbers:
        others = self._others
        failed = {index: one for index, one in others.items() if isinstance(one, Exception)}
        if failed:
            # One that is raised at neighbours too is the likeliest to be refused.
            self.pole = failed[max(failed, key=lambda index: (index - 1 in failed, -index))]
            if len(failed) == self.evaluations:
                raise self.pole
            shapes = (np.shape(one) for index, one in others.items() if index not in failed)
            others.update(dict.fromkeys(failed, np.full(next(shapes, self.shape or ()), math.nan)))
        return super()._joined(floats)


def _quiet() -> np.errstate:
    """Silences NumPy, since it is we who choose to come close to a singular point."""
    return np.errstate(divide="ignore", over="ignore", invalid="ignore")


def _numbers(result: Any) -> Numbers:
    if type(result) is np.ndarray and result.dtype is _FLOAT:
        return result
    return numbers_of("f(x)", result)


def _of_length(length: int, values: Numbers) -> Numbers:
    if values.shape[-1:] != (length,):
        raise ValueError(
            f"f(x) must have length {length} along axis -1, but the shape is {values.shape}"
        )
    return values


def _picks(columns: Columns) -> list[int]:
    """The points to check: some that are spread out, and the extremes of each coordinate."""
    length = len(columns[0])
    picks = [int(k * _GOLDEN % 1 * length) for k in range(1, length.bit_length() // 2 + 1)]
    for column in columns:
        if column.dtype.kind in "iuf":
            picks += int(column.argmin()), int(column.argmax())
    return list(dict.fromkeys(picks))


def _is_near(one: Numbers, other: Numbers, values: Numbers) -> bool:
    """Whether two values at one point agree to rounding, on the scale of all the `values`."""
    if one.size != other.size or one.shape[-1:] not in ((), (1,)):
        return False
    share = _SAME + _SAME_FOR_EACH * values.shape[-1]
    with np.errstate(all="ignore"):
        typical = np.median(np.where(np.isfinite(values), abs(values), 0), axis=-1).max()
        return np.allclose(one.ravel(), other.ravel(), share, share * typical, equal_nan=True)
