"""How small a feature `integrate` can miss. This rewrites the table in docs/integrate.md."""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable
from typing import Any

import numpy as np
import pswf
from beside_scipy import rewrite

TOL = 1e-8
#: Each size is tried at these places.
PLACES = np.random.default_rng(1).uniform(0.02, 0.98, 200)
#: From large to small: 1, 2 and 5 times each power of ten.
SIZES = [digit * 10.0**-power for power in range(1, 20) for digit in (5, 2, 1)]

#: From a place and a size: an integrand, its upper limit, and its integral from 0. That is None if
#: it has none.
Feature = Callable[[float, float], tuple[Callable[[Any], Any], float, float | None]]


def peak(level: float) -> Feature:
    def feature(p: float, s: float) -> Any:
        area = s * math.sqrt(math.pi) / 2 * (math.erf(p / s) + math.erf((1 - p) / s))
        return lambda x: level + np.exp(-(((x - p) / s) ** 2)) / s, 1, level + area / s

    return feature


def pulse(level: float) -> Feature:
    def feature(p: float, s: float) -> Any:
        start = p * (1 - s)
        return lambda x: level + ((start < x) & (x < start + s)) / s, 1, level + 1

    return feature


def pole(p: float, s: float) -> Any:
    return lambda x: np.exp(x) + s / (x - p), 1, None


def singularity(p: float, s: float) -> Any:
    area = 10 * (p**0.1 + (1 - p) ** 0.1)
    return lambda x: np.exp(x) + s * abs(x - p) ** -0.9, 1, math.e - 1 + s * area


def far_peak(share: float, s: float) -> Any:
    p = 1000 ** (1 + share)
    area = math.sqrt(math.pi) / 2 * (1 + math.erf(1 / s))
    return lambda x: np.exp(-x) + np.exp(-(((x / p - 1) / s) ** 2)) / (p * s), math.inf, 1 + area


FEATURES: dict[str, Feature] = {
    "A Gaussian peak of width s, where f is otherwise 0": peak(0),
    "The same, where f is otherwise 1": peak(1),
    "A square pulse of width s, where f is otherwise 0": pulse(0),
    "The same pulse, where f is otherwise 1": pulse(1),
    "A pole s / (x - p), added to exp(x)": pole,
    "A singularity s / abs(x - p)^0.9, added to exp(x)": singularity,
    "On [0, inf]: a Gaussian of width s p, at a p from 1e3 to 1e6, added to exp(-x)": far_peak,
}


def is_missed(feature: Feature, place: float, size: float) -> bool:
    """Whether the result is wrong, with no warning."""
    f, end, exact = feature(place, size)
    found = pswf.integrate(f, 0, end, tol=TOL)
    return not found.cause and (exact is None or not abs(found.value - exact) <= TOL)


def row(name: str, feature: Feature) -> str:
    first = half = "Never"
    for size in SIZES:
        share = np.mean([is_missed(feature, place, size) for place in PLACES])
        text = f"{size:.0e}".replace("e-0", "e-")
        if share and first == "Never":
            first = text
        if share >= 0.5:
            half = text
            break
    return f"| {name} | {first} | {half} |"


def main() -> None:
    warnings.simplefilter("ignore", pswf.AccuracyWarning)
    head = ["| Feature | First missed at s = | Mostly missed at s = |", "|---|--:|--:|"]
    rows = [row(name, feature) for name, feature in FEATURES.items()]
    rewrite("integrate.md", "generated", "\n".join([*head, *rows]))


if __name__ == "__main__":
    main()
