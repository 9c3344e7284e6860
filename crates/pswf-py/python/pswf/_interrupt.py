"""Long work that answers Ctrl-C, which Python only sees between calls into `_core`."""

from __future__ import annotations

import contextvars
import threading
from collections.abc import Callable, Iterator
from typing import Any, TypeVar

import numpy as np

from ._convert import Numbers, flat

T = TypeVar("T")

#: The work in one call, in real values of psi. It takes 1 to 200 ms: soon enough for Ctrl-C, and
#: long enough that waiting for the GIL afterwards costs little.
STEP = 1 << 20
#: On Windows, Ctrl-C does not end a wait, so a wait lasts this many seconds at a time.
_WAIT = 0.1


def parts(length: int, cost: int = 1) -> Iterator[slice]:
    """Slices of `range(length)` that are a step of work each, where an item has this `cost`."""
    size = max(STEP // cost, 1)
    return (slice(start, min(start + size, length)) for start in range(0, length, size))


def pointwise(fill: Callable[..., None], x: Numbers, *dtypes: Any, cost: int = 1) -> list[Numbers]:
    """The arrays of the shape of `x` that `fill(points, *arrays)` writes, a step at a time."""
    points, arrays = flat(x), [np.empty(x.size, dtype) for dtype in dtypes]
    for part in parts(x.size, cost):
        fill(points[part], *[array[part] for array in arrays])
    return [array.reshape(x.shape) for array in arrays]


def interruptible(cost: float, call: Callable[..., T], *arguments: Any) -> T:
    """`call(*arguments)`, for work that cannot be split and that releases the GIL.

    More than a step of it runs on another thread. Ctrl-C then ends the wait at once, and the
    thread finishes in the background.
    """
    if not cost > STEP:
        return call(*arguments)
    results: list[T] = []
    errors: list[BaseException] = []

    def work() -> None:
        try:
            results.append(call(*arguments))
        except BaseException as error:
            errors.append(error)

    thread = threading.Thread(
        target=contextvars.copy_context().run, args=[work], name="pswf", daemon=True
    )
    try:
        thread.start()
    except RuntimeError:  # The system has no thread to give, or Python is shutting down.
        return call(*arguments)
    while thread.is_alive():
        thread.join(_WAIT)
    if errors:
        raise errors.pop()
    return results.pop()
