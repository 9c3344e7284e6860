"""Integrals to infinity beside SciPy's `quad` and mpmath's `quadosc`, for docs/infinite.md.

This rewrites that page's table, and draws docs/fade.svg. It needs `pip install mpmath`.
"""

from __future__ import annotations

import math
import warnings
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from types import SimpleNamespace
from typing import Any

import matplotlib.pyplot as plt
import mpmath
import numpy as np
import pswf
from beside_scipy import rewrite
from scipy import integrate, special

PICTURE = Path(__file__).resolve().parents[3] / "docs/fade.svg"
RTOL = 1e-10
#: The parameter of psi_0 in the library's fade.
FADE_BAND = 33
#: mpmath's names, for arrays of doubles.
DOUBLES = SimpleNamespace(exp=np.exp, sin=np.sin, cos=np.cos, sqrt=np.sqrt, j0=special.j0)

Function = Callable[[Any], Any]


@dataclass(frozen=True)
class Case:
    """An integral from 0 to infinity."""

    name: str
    #: The integrand, from a module of functions and x.
    f: Callable[[Any, Any], Any]
    exact: float
    #: What `quadosc` is told of a wave: its frequency, or its zeros.
    hint: dict[str, Any] | None = None


CASES = [
    Case("exp(-x)", lambda m, x: m.exp(-x), 1),
    Case("1 / (1 + x^2)", lambda m, x: 1 / (1 + x * x), math.pi / 2),
    Case("exp(-x / 1e9)", lambda m, x: m.exp(-x / 1e9), 1e9),
    Case("exp(-(x - 100)^2)", lambda m, x: m.exp(-((x - 100) ** 2)), math.sqrt(math.pi)),
    Case("sin(x) / x", lambda m, x: m.sin(x) / x, math.pi / 2, {"omega": 1}),
    Case(
        "x J0(2 x) / sqrt(1 + x^2)",
        lambda m, x: x * m.j0(2 * x) / m.sqrt(1 + x * x),
        math.exp(-2) / 2,
        {"omega": 2},
    ),
    Case(
        "sin(x^2)",
        lambda m, x: m.sin(x * x),
        math.sqrt(math.pi / 8),
        {"zeros": lambda n: mpmath.sqrt(mpmath.pi * n)},
    ),
    Case(
        "J0(x) cos(sqrt(0.3) x)",
        lambda m, x: m.j0(x) * m.cos(m.sqrt(0.3) * x),
        1 / math.sqrt(0.7),
        {"omega": 1},
    ),
]


def cell(integrator: Callable[[Function], Any], module: Any, case: Case) -> str:
    """The values that an `integrator` takes if it is right, and otherwise how it fails."""
    sizes = []

    def f(x: Any) -> Any:
        sizes.append(np.size(x))
        return case.f(module, x)

    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        error = abs(float(integrator(f)) / case.exact - 1)
    if error <= RTOL:
        return f"{sum(sizes)}{', and warns' if caught else ''}"
    return f"Off by {error:.0e}, {'and warns' if caught else 'in silence'}".replace("e+00", "")


def row(case: Case) -> str:
    def quad(f: Function) -> Any:
        return integrate.quad(f, 0, np.inf, epsabs=0, epsrel=RTOL, limit=1000)[0]

    def quadosc(f: Function) -> Any:
        return mpmath.quadosc(f, [0, mpmath.inf], **(case.hint or {}))

    cells = [
        cell(lambda f: pswf.integrate(f, 0, np.inf, rtol=RTOL).value, DOUBLES, case),
        cell(quad, DOUBLES, case),
        cell(quadosc, mpmath, case) if case.hint else "No wave",
    ]
    return f"| {case.name} | {' | '.join(cells)} |"


def draw_fade() -> None:
    """Integrals of sin(x) / x that end at 2 L: with a sharp cut, and with the fade from L on."""
    psi = pswf.Prolate(FADE_BAND, 0)

    def fade(x: Any, start: float) -> Any:
        return psi.integral(np.clip(2 * x / start - 3, -1, 1), 1) / psi.integral(-1, 1)

    def faded(start: float) -> float:
        found = pswf.integrate(lambda x: np.sin(x) / x * fade(x, start), 0, 2 * start, tol=1e-13)
        return float(found.value)

    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "pswf"})
    figure, (left, right) = plt.subplots(1, 2, figsize=(8, 3.2), layout="constrained")
    x = np.linspace(40, 160, 700)
    left.plot(x, np.sin(x) / x, "0.7", linewidth=1, label="sin(x) / x")
    left.plot(x, np.sin(x) / x * fade(x, 70), "C0", label="times the fade, for L = 70")
    left.plot(x, fade(x, 70) / x, "C0:")
    left.set(xlabel="x", xticks=[70, 140], xticklabels=["L", "2 L"], yticks=[0])
    left.legend()
    starts = np.linspace(2, 90, 265)
    right.semilogy(starts, abs(special.sici(2 * starts)[0] - np.pi / 2), "0.7", label="cut at 2 L")
    right.semilogy(starts, [abs(faded(at) - np.pi / 2) + 1e-16 for at in starts], label="faded")
    right.set(xlabel="L", ylabel="error in the integral to infinity")
    right.legend()
    figure.savefig(PICTURE, metadata={"Date": None, "Creator": None})


def main() -> None:
    head = [
        "| f, from 0 to infinity | `pswf.integrate` | `quad` | `quadosc` |",
        "|---|--:|--:|--:|",
    ]
    rewrite("infinite.md", "generated", "\n".join([*head, *map(row, CASES)]))
    draw_fade()


if __name__ == "__main__":
    main()
