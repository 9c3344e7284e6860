"""How every integrator calls a user's function: on arrays if it can, and else point by point."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np

from ._convert import Floats, Numbers, numbers_of


class Integrand:
    """A function of one or more coordinates, whose values have the points along their last axis.

    It is first given whole arrays. One that cannot take them, as `math.cos` cannot, or that does
    not give a value for each point, as a norm or a constant does not, is from then on called with
    one point at a time. An exception that it raises there too comes out unchanged.
    """

    def __init__(self, f: Callable[..., Any], name: str = "f(x)") -> None:
        if not callable(f):
            raise TypeError(f"f must be callable, not {type(f).__name__}")
        self.f, self.name = f, name
        self.takes_arrays = True

    def __call__(self, *coordinates: Floats) -> Numbers:
        """The values at the points, which are flat arrays of one length."""
        if self.takes_arrays:
            values = self._at_once(coordinates)
            if values is not None:
                return values
            self.takes_arrays = False
        return self._one_by_one(coordinates)

    def _at_once(self, coordinates: tuple[Floats, ...]) -> Numbers | None:
        try:
            result = self.f(*coordinates)
        except Exception:
            return None
        values = numbers_of(self.name, result)
        return values if values.shape[-1:] == coordinates[0].shape else None

    def _one_by_one(self, coordinates: tuple[Floats, ...]) -> Numbers:
        points = zip(*(axis.tolist() for axis in coordinates), strict=True)
        values = numbers_of(self.name, [self.f(*point) for point in points])
        return np.moveaxis(values, 0, -1)
