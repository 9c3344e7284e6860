"""From whatever a NumPy user passes to the exact types that `_core` takes, and back."""

from __future__ import annotations

import itertools
import numbers
import operator
import sys
from collections.abc import Collection, Sequence
from typing import Any, TypeAlias, TypeGuard

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats: TypeAlias = NDArray[np.float64]
Complexes: TypeAlias = NDArray[np.complex128]
#: float64 or complex128, as the input decides.
Numbers: TypeAlias = NDArray[Any]
Real: TypeAlias = float | np.floating[Any] | np.integer[Any]
#: A count or an order. A float will do if it is whole, as 1e6 is.
Whole: TypeAlias = Real
Interval: TypeAlias = tuple[Real, Real] | Sequence[Real] | NDArray[Any]

_LARGEST = int(sys.float_info.max)
#: The types that are the most common, and cannot have a unit.
_PLAIN = frozenset([np.ndarray, float, int, complex, bool, np.float64, np.int64, np.complex128])


def _is_masked_array(value: object) -> TypeGuard[np.ma.MaskedArray[Any, Any]]:
    # The first test spares most programs the import of numpy.ma.
    return "numpy.ma" in sys.modules and isinstance(value, np.ma.MaskedArray)


def without_units(name: str, value: Any) -> Any:
    """`value`, with each pure ratio in it as a number. Any other unit is refused."""
    if (kind := type(value)) in _PLAIN:
        return value
    if isinstance(value, list | tuple):
        if _PLAIN.issuperset(map(type, value)):
            return value
        return [without_units(name, item) for item in value]
    # xarray wraps the array that has the unit.
    if hasattr(kind, "coords") and hasattr(kind, "data"):
        data = value.data
        return value if (plain := without_units(name, data)) is data else value.copy(data=plain)
    # What pandas and xarray serve as attributes may be mere labels.
    holder = kind if hasattr(kind, "__getattr__") and not isinstance(value, np.ndarray) else value
    names = [one for one in ("unit", "units") if hasattr(holder, one)]
    unit = getattr(value, names[0]) if names else getattr(getattr(value, "dtype", 0), "units", None)
    if unit is None:
        return value
    try:
        ratio = value.to("")
    except Exception:
        raise TypeError(
            f"{name} must be a plain number, but it has the unit '{unit}': convert it to the unit "
            "that you work in and pass the number, as q.to_value(unit) gives it in astropy, and "
            "q.m_as(unit) in pint"
        ) from None
    return np.asarray(getattr(ratio, "magnitude", ratio))


def check_labels(**values: Any) -> None:
    """Refuses arrays from pandas or xarray whose positions would pair unlike labels."""
    axes = []
    for value in values.values():
        if hasattr(type(value), "get_index"):
            axes.append([(dim, value.get_index(dim)) for dim in reversed(value.dims)])
        elif hasattr(type(value), "iloc"):
            axes.append([(None, index) for index in reversed(value.axes)])
    for one, other in itertools.combinations(axes, 2):
        if not all(a[0] == b[0] and a[1].equals(b[1]) for a, b in zip(one, other, strict=False)):
            raise ValueError(f"{', '.join(values)} must have the same labels: align them first")


def numbers_of(name: str, value: ArrayLike, *, maskable: bool = False) -> Numbers:
    """An array of float64 or complex128. A masked entry is refused, or is NaN if `maskable`."""
    value = without_units(name, value)
    if _is_masked_array(value) and np.ma.is_masked(value):
        if not maskable:
            raise ValueError(f"{name} must have no masked entries")
        mask = np.ma.getmaskarray(value)
        return np.where(mask, np.nan, numbers_of(name, np.where(mask, 0, np.ma.getdata(value))))
    array = np.asarray(value)
    kind = array.dtype.kind
    if kind == "O":
        kind = "f"
        # NumPy would turn None into NaN, and parse text.
        for item in array.flat:
            if not isinstance(item, numbers.Number | np.bool_):
                raise TypeError(f"{name} must be numeric, not {type(item).__name__}")
            if isinstance(item, numbers.Complex) and not isinstance(item, numbers.Real):
                kind = "c"
    if kind not in "biufc":
        raise TypeError(f"{name} must be numeric, not {array.dtype.type.__name__.rstrip('_')}")
    try:
        return array.astype(np.complex128 if kind == "c" else np.float64, copy=False)
    except OverflowError:
        raise ValueError(f"{name} is out of range: it must fit in a double") from None


def reals_of(name: str, value: ArrayLike, *, maskable: bool = False) -> Floats:
    """The same as `numbers_of`, where a complex value would lose its imaginary part."""
    array = numbers_of(name, value, maskable=maskable)
    if array.dtype.kind == "c":
        raise TypeError(f"{name} must be real, not complex")
    return array


def real(name: str, value: ArrayLike) -> float:
    """One real number."""
    if type(value) is float:
        return value
    if type(value) is np.float64 or (type(value) is int and -_LARGEST < value < _LARGEST):
        return float(value)
    array = reals_of(name, value)
    if array.ndim:
        raise TypeError(f"{name} must be one number, not an array of shape {array.shape}")
    return float(array)


def whole(name: str, value: Whole, least: int = 0) -> int:
    """One count or order. Its upper limit is left to the library, if it fits in a machine word."""
    number = int(value) if isinstance(value, int | np.integer) else real(name, value)
    if number < least or number % 1 != 0:
        valid = f"a whole number, {least} or more"
    elif number > sys.maxsize:
        valid = "far smaller"
    else:
        return int(number)
    raise ValueError(f"{name} = {value} is out of range: it must be {valid}")


def ends(interval: Any) -> tuple[float, float]:
    """The two ends of an interval."""
    if type(interval) is tuple and len(interval) == 2:
        return real("interval", interval[0]), real("interval", interval[1])
    array = reals_of("interval", interval)
    if array.shape != (2,):
        raise ValueError(f"interval must be a pair (a, b), not of shape {array.shape}")
    return float(array[0]), float(array[1])


def text(name: str, value: object) -> str:
    """The name of an option."""
    if not isinstance(value, str):
        raise TypeError(f"{name} must be a str, not {type(value).__name__}")
    return value


def choice(name: str, value: object, names: Collection[str]) -> str:
    """One of `names`, in any letter case, as the command takes them."""
    plain = text(name, value).lower().replace("_", "-")
    if plain not in names:
        valid = ", ".join(names)
        raise ValueError(f"{name} = {value!r} is out of range: it must be one of {valid}")
    return plain


def stretch(first: Whole, count: Whole | None, total: int, most: int) -> tuple[int, int]:
    """The first index and the length of a run of at most `most` among `total` items."""
    first = whole("first", first)
    if first > total:
        raise ValueError(f"first = {first} is out of range: it must be from 0 to {total}")
    count = total - first if count is None else whole("count", count)
    most = min(most, total - first)
    if count > most:
        raise ValueError(f"count = {count} is out of range: it must be from 0 to {most}")
    return first, count


def flat(array: Numbers) -> Numbers:
    """The entries in C order, contiguous and aligned. They are copied only if they are not so."""
    line = array.ravel()
    return line if line.flags.aligned else line.copy()


def signals(name: str, values: ArrayLike, length: int, axis: int) -> Numbers:
    """`values` with `axis` moved to the end, where it must have one entry for each node."""
    array = numbers_of(name, values)
    if array.ndim == 0:
        raise ValueError(f"{name} must be an array of length {length}, not one number")
    moved = array if operator.index(axis) == -1 else np.moveaxis(array, axis, -1)
    if moved.shape[-1] != length:
        raise ValueError(
            f"{name} must have length {length} along axis {axis}, but the shape is {array.shape}"
        )
    return moved


def masked_like(result: Numbers, *inputs: ArrayLike, axis: int = 0) -> Numbers:
    """`result`, masked wherever an input is. The inputs' axes are those from `axis` on."""
    for value in inputs:
        if _is_masked_array(value):
            mask = np.ma.getmaskarray(value)
            rank = max(np.ndim(one) for one in inputs)
            mask = mask.reshape(mask.shape + (1,) * (result.ndim - axis - rank))
            result = np.ma.array(result, mask=np.broadcast_to(mask, result.shape).copy())
    return result


def finish(result: Numbers, *inputs: ArrayLike, axis: int = 0) -> Any:
    """The same as `masked_like`, with a Python number in place of an array of no dimensions."""
    result = masked_like(result, *inputs, axis=axis)
    if result.ndim:
        return result
    return np.ma.masked if _is_masked_array(result) and np.ma.is_masked(result) else result.item()
