"""The pickled form of each object: a dict of Python's own types, with a version.

Every version that was ever written must keep opening, so the keys and their meanings are fixed.
A change needs a new version, a migration from this one, and a new file in tests/data.
"""

from __future__ import annotations

import abc
from typing import Any, TypeAlias, TypeVar

import numpy as np

from ._convert import Numbers

VERSION = 1

State: TypeAlias = dict[str, Any]
S = TypeVar("S", bound="Stored")


class Stored(abc.ABC):
    """An immutable object that can be pickled."""

    @abc.abstractmethod
    def _store(self) -> State:
        """All that is needed to bring it back."""

    @abc.abstractmethod
    def _open(self, state: State) -> None:
        """Sets up a blank object from what `_store` gave."""

    def __getstate__(self) -> State:
        return {"version": VERSION, **self._store()}

    def __setstate__(self, state: State) -> None:
        name = type(self).__name__
        version = state.get("version") if isinstance(state, dict) else None
        if version != VERSION:
            raise ValueError(
                f"this {name} was pickled in version {version!r} of the format, and this release "
                f"of pswf opens version {VERSION}: a later release may open it"
            )
        try:
            self._open(state)
        except (LookupError, OverflowError, TypeError, ValueError) as error:
            raise ValueError(f"this pickled {name} is damaged: {error}") from error

    def __copy__(self: S) -> S:
        return self

    def __deepcopy__(self: S, memo: object) -> S:
        return self


def pack(array: Numbers) -> State:
    """An array in a form that does not depend on the processor or on NumPy's version."""
    dtype = array.dtype.newbyteorder("<")
    return {
        "dtype": dtype.str,
        "shape": array.shape,
        "data": array.astype(dtype, copy=False).tobytes(),
    }


def unpack(state: State) -> Numbers:
    """The read-only array that `pack` was given."""
    return np.frombuffer(state["data"], state["dtype"]).reshape(state["shape"])
