"""Slepian's discrete prolate sequences."""

from __future__ import annotations

from typing import Any, ClassVar, final

import numpy as np
from numpy.typing import DTypeLike, NDArray

from . import _core
from ._convert import Floats, Real, Whole, real, whole
from ._interrupt import STEP, interruptible, parts
from ._stored import State, Stored


def check_length(name: str, length: int) -> None:
    """Refuses too many samples, before there is an array for them."""
    if length > _core.MAX_TAPER_LEN:
        valid = f"at most {_core.MAX_TAPER_LEN}"
        raise ValueError(f"{name} = {length} is out of range: it must be {valid}")


def solve(
    length: int, nw: float, first: int, count: int, scipy_signs: bool
) -> tuple[Floats, Floats]:
    """The samples of `count` tapers from order `first` on, end to end, and their concentrations."""
    values, shares = np.empty(count * length), np.empty(count)
    if count * length <= STEP:
        _core.taper(length, nw, first, values, shares, scipy_signs)
        return values, shares
    for part in parts(count, length):
        out = values[part.start * length : part.stop * length], shares[part]
        interruptible(length, _core.taper, length, nw, first + part.start, *out, scipy_signs)
    return values, shares


@final
class Taper(Stored):
    """A discrete prolate spheroidal sequence, also called a DPSS or Slepian taper.

    Of all sequences of `len` samples, that of order `k` = 0 has the largest share of its energy at
    frequencies within `nw / len` cycles a sample of zero. That of order k has the largest share
    among those orthogonal to the lower orders. It needs 0 < `nw` < `len` / 2 and `k` < `len`.
    `pswf.windows.dpss` gives several at once, with SciPy's arguments and signs.
    NumPy takes a taper as the array of its `values`.

    >>> taper = pswf.Taper(512, 4, 0)
    >>> f"{taper.values[0]:.10e}, {taper.concentration:.12f}"
    '4.3336441497e-06, 0.999999999706'
    """

    #: The most samples.
    MAX_LEN: ClassVar[int] = _core.MAX_TAPER_LEN

    def __init__(self, len: Whole, nw: Real, k: Whole = 0) -> None:
        self._nw, self._k = real("nw", nw), whole("k", k)
        length = whole("len", len, 1)
        check_length("len", length)
        self._values, shares = solve(length, self._nw, self._k, 1, scipy_signs=False)
        self._concentration = float(shares[0])
        self._values.flags.writeable = False

    def __len__(self) -> int:
        return len(self._values)

    def __getitem__(self, index: Any) -> Any:
        return self._values[index]

    def __array__(self, dtype: DTypeLike | None = None, copy: bool | None = None) -> NDArray[Any]:
        array = self.values.astype(dtype, copy=bool(copy))
        if copy is False and array.dtype != self._values.dtype:
            raise ValueError(f"a taper cannot be {array.dtype} without a copy")
        return array

    @property
    def values(self) -> Floats:
        """The samples: a read-only view. Their squares sum to 1, and the first is positive.

        >>> pswf.Taper(2, 0.5, 1).values
        array([ 0.70710678, -0.70710678])
        """
        return self._values.view()

    @property
    def concentration(self) -> float:
        """The share of its energy that lies in the band, which SciPy calls the ratio.

        >>> round(pswf.Taper(1, 0.25).concentration, 14)
        0.5
        """
        return self._concentration

    def __repr__(self) -> str:
        return f"pswf.Taper(len={len(self)}, nw={self._nw!r}, k={self._k})"

    def _store(self) -> State:
        return {"len": len(self), "nw": self._nw, "k": self._k}

    def _open(self, state: State) -> None:
        Taper.__init__(self, state["len"], state["nw"], state["k"])
