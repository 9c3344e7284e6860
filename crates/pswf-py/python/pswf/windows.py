"""SciPy's `dpss` window, with every digit right at any length.

>>> from pswf import windows
>>> windows.dpss(1024, 4, Kmax=7).shape
(7, 1024)
"""

from __future__ import annotations

from typing import Any, Literal, TypeAlias, overload

import numpy as np

from ._convert import Floats, Real, Whole, real, whole
from ._interrupt import parts
from ._taper import check_length, solve

__all__ = ["dpss"]

#: The most samples in all the tapers of one call, which then take 8 GB.
_MOST_SAMPLES = 10**9
_NORMS = (2, "approximate", "subsample")

_Norm: TypeAlias = Literal[2, "approximate", "subsample"] | None


@overload
def dpss(
    M: Whole,
    NW: Real,
    Kmax: Whole | None = None,
    sym: bool = True,
    norm: _Norm = None,
    return_ratios: Literal[False] = False,
    *,
    xp: None = None,
    device: Any = None,
) -> Floats: ...
@overload
def dpss(
    M: Whole,
    NW: Real,
    Kmax: Whole | None = None,
    sym: bool = True,
    norm: _Norm = None,
    return_ratios: bool = False,
    *,
    xp: Any = None,
    device: Any = None,
) -> Any: ...
def dpss(
    M: Whole,
    NW: Real,
    Kmax: Whole | None = None,
    sym: bool = True,
    norm: _Norm = None,
    return_ratios: bool = False,
    *,
    xp: Any = None,
    device: Any = None,
) -> Any:
    """Discrete prolate spheroidal sequences, as `scipy.signal.windows.dpss` gives them.

    Parameters
    ----------
    M : int
        The number of samples, at most 1e8. As in SciPy, 0 or 1 gives `np.ones(M)`.
    NW : float
        The time-bandwidth product, above 0 and below M / 2.
    Kmax : int, optional
        Give the tapers of orders 0 to `Kmax` - 1, as rows, with at most 1e9 samples in all. By
        default, give the one of order 0.
    sym : bool
        If false, give the first M of M + 1 samples: a periodic window, for spectral analysis.
    norm : {2, "approximate", "subsample"}, optional
        With 2 the squares of each taper sum to 1. The others divide by the peak, which for an
        even length lies between two samples and is estimated by a formula or by interpolation.
        The default is 2 with `Kmax`, and "approximate" without.
    return_ratios : bool
        Also give the share of each taper's energy that lies in the band.
    xp : module, optional
        The array namespace of the results, such as `torch`. NumPy's by default.
    device : optional
        Where that namespace puts them.

    Notes
    -----
    The signs are SciPy's. A taper of even order has a positive sum. In one of odd order, the first
    sample whose square is above max(1e-7, 1 / M) is positive. For even orders far above 2 NW the
    sum is below rounding, so SciPy's sign is a matter of chance, and may differ from this one.

    Examples
    --------
    >>> tapers, ratios = pswf.windows.dpss(512, 2.5, Kmax=4, return_ratios=True)
    >>> ratios.round(6)
    array([0.999997, 0.999843, 0.996216, 0.952129])
    """
    if norm is None:
        norm = "approximate" if Kmax is None else 2
    if norm not in _NORMS:
        raise ValueError(f"norm = {norm!r} is out of range: it must be one of {_NORMS}")
    length, nw = whole("M", M), real("NW", NW)
    if length <= 1:
        windows, ratios = np.ones(length), np.ones(1)
    else:
        count = _count(Kmax)
        _check(length, nw, count)
        samples, ratios = solve(length if sym else length + 1, nw, 0, count, scipy_signs=True)
        tapers = samples.reshape(count, -1)
        if norm != 2:
            tapers /= _peak(tapers, nw, norm)
        windows = tapers[0, :length] if Kmax is None else tapers[:, :length]
    if not return_ratios:
        return _in_namespace(windows, xp, device)
    shares = ratios[0] if Kmax is None else ratios
    return _in_namespace(windows, xp, device), _in_namespace(shares, xp, device)


class _NotWholeError(TypeError, ValueError):
    """A `Kmax` with a fraction: SciPy raises `TypeError`, and the rest of pswf `ValueError`."""


def _count(kmax: Whole | None) -> int:
    if kmax is None:
        return 1
    if not isinstance(kmax, int) and not real("Kmax", kmax).is_integer():
        raise _NotWholeError(f"Kmax = {kmax} is out of range: it must be a whole number, 1 or more")
    return whole("Kmax", kmax, 1)


def _in_namespace(array: Any, xp: Any, device: Any) -> Any:
    if xp is not None and xp is not np:
        return xp.asarray(array) if device is None else xp.asarray(array, device=device)
    # NumPy 1 knows no devices.
    if device not in (None, "cpu"):
        raise ValueError(f"device = {device!r} is out of range: it must be 'cpu' for NumPy")
    return array


def _check(length: int, nw: float, count: int) -> None:
    check_length("M", length)
    if not 0 < nw < length / 2:
        valid = f"above 0 and below M / 2 = {length / 2:g}"
        raise ValueError(f"NW = {nw:g} is out of range: it must be {valid}")
    most = min(length, max(_MOST_SAMPLES // length, 1))
    if count > most:
        valid = f"from 1 to {most}: at most M, and at most {_MOST_SAMPLES:.0e} samples in all"
        raise ValueError(f"Kmax = {count} is out of range: it must be {valid}")


def _peak(tapers: Floats, nw: float, norm: _Norm) -> float:
    """What SciPy divides the tapers by."""
    length = len(tapers[0])
    if length % 2 == 1:
        return float(tapers.max())
    if norm == "approximate":
        return float(tapers.max()) * (1 + nw / length**2)
    # The first taper at its centre, by trigonometric interpolation. Its halves are alike.
    half, total = tapers[0, length // 2 :], 0.0
    for part in parts(len(half)):
        j = np.arange(part.start, part.stop)
        total += float(np.sum((1 - j % 2 * 2) * half[part] / np.tan(np.pi * (j + 0.5) / length)))
    return 2 * total / length
