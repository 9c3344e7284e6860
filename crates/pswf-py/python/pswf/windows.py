"""SciPy's `dpss` window, with every digit right at any length, and the same for a record with gaps.

>>> from pswf import windows
>>> windows.dpss(1024, 4, Kmax=7).shape
(7, 1024)
"""

from __future__ import annotations

from typing import Any, Literal, TypeAlias, overload

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._convert import Floats, Real, Whole, real, whole
from ._interrupt import interruptible
from ._taper import check_length, solve
from ._warning import warn

__all__ = ["dpss", "dpss_with_gaps"]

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
            arguments = samples, tapers.shape[1], nw, norm == "subsample"
            tapers /= interruptible(samples.size, _core.taper_peak, *arguments)
        windows = tapers[0, :length] if Kmax is None else tapers[:, :length]
    if not return_ratios:
        return _in_namespace(windows, xp, device)
    shares = ratios[0] if Kmax is None else ratios
    return _in_namespace(windows, xp, device), _in_namespace(shares, xp, device)


@overload
def dpss_with_gaps(
    present: ArrayLike, NW: Real, Kmax: Whole, return_ratios: Literal[False] = False
) -> Floats: ...
@overload
def dpss_with_gaps(present: ArrayLike, NW: Real, Kmax: Whole, return_ratios: bool) -> Any: ...
def dpss_with_gaps(present: ArrayLike, NW: Real, Kmax: Whole, return_ratios: bool = False) -> Any:
    """Slepian's tapers for a record with gaps: `Kmax` orthonormal rows that are 0 in the gaps.

    Parameters
    ----------
    present : array of bool
        For each of M equally spaced times, whether it has a sample. M is at most 1e8.
    NW : float
        The band reaches to NW / M cycles a sample, as in `dpss`.
    Kmax : int
        The number of tapers, at most that of the samples present.
    return_ratios : bool
        Also give the share of each taper's energy that lies in the band. Without it, there is an
        `AccuracyWarning` if gaps leave one of the first 2 NW - 1 with a share below 0.75.

    Notes
    -----
    In each taper, the first sample whose square is above 1 / M is positive. Where ratios agree to
    rounding, only the span of those tapers is determined. With no gap the result is that of `dpss`.

    With gaps, the larger of 2 NW and `Kmax` is at most 2000, and its square times the number of
    samples present is at most 1e11.

    Examples
    --------
    >>> present = abs(np.arange(1000) - 425) > 25
    >>> tapers, ratios = pswf.windows.dpss_with_gaps(present, 4, 7, return_ratios=True)
    >>> tapers.shape, ratios.round(2)
    ((7, 1000), array([1.  , 1.  , 1.  , 0.99, 0.99, 0.93, 0.75]))
    """
    mask = np.asarray(present)
    if mask.dtype != bool and mask.size:
        advice = "for example ~np.isnan(record), or flags != 0"
        raise _WrongKindError(f"present must be boolean, not {mask.dtype}: {advice}")
    if mask.ndim != 1:
        raise ValueError(f"present must have one axis, not the shape {mask.shape}")
    if np.ma.is_masked(present):
        raise ValueError("present must have no masked entries: use present.filled(False)")
    check_length("len(present)", len(mask))
    nw, count = real("NW", NW), _count(Kmax)
    # The work for each sample grows with the number of tapers, and with their band.
    cost = len(mask) * (count + 2 * nw)
    flags = np.ascontiguousarray(mask, bool).view(np.uint8)
    samples, ratios, warning = interruptible(cost, _core.tapers_with_gaps, flags, nw, count)
    tapers = samples.reshape(count, -1)
    if return_ratios:
        return tapers, np.array(ratios)
    if warning:
        warn(f"{warning}; return_ratios=True gives the share of each")
    return tapers


class _WrongKindError(TypeError, ValueError):
    """A fractional `Kmax` or a mask of numbers: SciPy raises `TypeError`, and pswf `ValueError`."""


def _count(kmax: Whole | None) -> int:
    if kmax is None:
        return 1
    if not isinstance(kmax, int) and not real("Kmax", kmax).is_integer():
        raise _WrongKindError(
            f"Kmax = {kmax} is out of range: it must be a whole number, 1 or more"
        )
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
