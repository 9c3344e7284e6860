"""The package's one class of warning."""

from __future__ import annotations

import inspect
import warnings


class AccuracyWarning(UserWarning):
    """A result is less accurate than was asked for, or than its name suggests.

    It is given when your `tol` is below what doubles can give, or so large that no digit need be
    right; when `integrate` misses its tolerance; when a rule has too few nodes for its `c`, or is
    too far from 0; when a `cv` given to `pswf.special` is plainly wrong; and when `Orders.n1` may
    not suffice. The result is still returned.

    >>> import warnings
    >>> with warnings.catch_warnings(record=True) as caught:
    ...     warnings.simplefilter("always")
    ...     rule = pswf.Quadrature.for_bandlimit(1000, tol=1e-20)
    >>> caught[0].category is pswf.AccuracyWarning
    True
    """


def warn(message: str) -> None:
    """Warns at the first line up the stack that is outside this package."""
    frame, level = inspect.currentframe(), 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    warnings.warn(message, AccuracyWarning, stacklevel=level)


def check_tol_is_met(tol: float, estimate: float) -> None:
    """Warns unless the error is expected to be within `tol`."""
    if estimate > tol:
        warn(
            f"tol = {tol:g} is below what doubles can give here: expect errors up to {estimate:.2e}"
        )
