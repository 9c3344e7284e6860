"""Counts the values that four integrators take on a wave, and draws docs/integrate.svg."""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
import pswf
from scipy import fft, integrate

PICTURE = Path(__file__).resolve().parents[3] / "docs/integrate.svg"
TOL = 1e-10

Function = Callable[[Any], Any]


def clenshaw_curtis(f: Function) -> float:
    """Doubles its nested nodes until two results agree."""
    values, last = f(np.cos(np.pi * np.arange(9) / 8)), np.inf
    while True:
        n = len(values) - 1
        series = fft.dct(values, 1)[::2] / n
        series[[0, -1]] /= 2
        result = float(series @ (2 / (1 - np.arange(0.0, n + 1, 2) ** 2)))
        if abs(result - last) <= TOL:
            return result
        between = f(np.cos(np.pi * (np.arange(n) + 0.5) / n))
        values, last = np.insert(values, np.arange(1, n + 1), between), result


INTEGRATORS: dict[str, Callable[[Function], float]] = {
    "quad": lambda f: integrate.quad(f, -1, 1, epsabs=TOL, epsrel=0, limit=100_000)[0],
    "tanhsinh": lambda f: integrate.tanhsinh(f, -1, 1, atol=TOL, rtol=0, maxlevel=20).integral,
    "Clenshaw-Curtis": clenshaw_curtis,
    "pswf.integrate": lambda f: pswf.integrate(f, -1, 1, tol=TOL).value,
}


def count(integrator: Callable[[Function], float], w: float) -> float:
    """The values that it takes, or NaN if its result is wrong."""
    sizes = []

    def f(x: Any) -> Any:
        sizes.append(np.size(x))
        return np.cos(w * x + 0.3)

    error = integrator(f) - 2 * np.cos(0.3) * np.sin(w) / w
    return sum(sizes) if abs(error) <= TOL else np.nan


def main() -> None:
    frequencies = np.geomspace(1, 3e4, 90)
    plt.rcParams.update({"svg.fonttype": "none", "svg.hashsalt": "pswf"})
    figure, axes = plt.subplots(figsize=(7.5, 4.5), layout="constrained")
    for name, integrator in INTEGRATORS.items():
        counts = [count(integrator, w) for w in frequencies]
        axes.loglog(frequencies, counts, label=name, linewidth=2.5 if "pswf" in name else 1.2)
        print(f"{name}: {count(integrator, 1000)} at w = 1000, {np.isnan(counts).sum()} wrong")
    axes.loglog(frequencies, 2 * frequencies / np.pi, "k:", label="two values a period")
    axes.set(xlabel="angular frequency w", ylabel="values of f", xlim=(1, 3e4), ylim=(10, 1e6))
    axes.legend()
    figure.savefig(PICTURE, metadata={"Date": None, "Creator": None})


if __name__ == "__main__":
    main()
