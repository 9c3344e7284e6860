"""Rules on regions and with a weight, beside the classical rules of the same accuracy.

Run as a script, this prints the table of node counts in docs/regions.md.
"""

from __future__ import annotations

import itertools
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, TypeAlias

import numpy as np
import pswf
from scipy import integrate, special

TOL = 1e-10
TRIANGLE = np.array([(0, 0), (1, 0), (0.5, 0.866)])
LEBEDEV_ORDERS = [*range(3, 32, 2), *range(35, 132, 6)]

#: Nodes and weights.
Rule: TypeAlias = tuple[Any, Any]


def least(error: Callable[[int], float], tol: float, start: float) -> int:
    """The least size from about `start` on whose `error` is within `tol`."""
    return next(n for n in itertools.count(int(start) + 1) if abs(error(n)) <= tol)


def mean_wave(order: float, z: Any) -> Any:
    """The mean of a plane wave over a sphere of 2 `order` + 2 dimensions."""
    return special.hyp0f1(order + 1, -z * z / 4)


def gauss(alpha: float, band: float, tol: float) -> Callable[[], Rule]:
    """Gauss's rule for (1 - x^2)^alpha. Each peer is sized here, and built when it is called."""
    build = (
        special.roots_legendre
        if alpha == 0
        else partial(special.roots_gegenbauer, alpha=alpha + 0.5)
    )

    def error(n: int) -> Any:
        x, w = build(n)
        return w @ (np.cos(band * x) - mean_wave(alpha + 0.5, band))

    return partial(build, least(error, tol, band / 2))


def radii(dim: int, band: float, tol: float) -> Callable[[], Rule]:
    """Gauss-Jacobi in r^2, for the weight r^(dim - 1)."""

    def build(n: int) -> Rule:
        t, w = special.roots_jacobi(n, 0, dim / 2 - 1)
        return np.sqrt((1 + t) / 2), w / 2 ** (dim / 2 + 1)

    def error(n: int) -> Any:
        r, w = build(n)
        return w @ (mean_wave(dim / 2 - 1, band * r) - mean_wave(dim / 2, band))

    return partial(build, least(error, tol, band / 4))


def circle(band: float, tol: float) -> Callable[[], Rule]:
    m = least(lambda m: 4 * np.pi * special.jv(m, band), tol, band)

    def build() -> Rule:
        angles = np.arange(m) * (2 * np.pi / m)
        return np.array([np.cos(angles), np.sin(angles)]), np.full(m, 2 * np.pi / m)

    return build


def sphere(band: float, tol: float = TOL) -> Callable[[], Rule]:
    heights, ring = gauss(0, band, tol / (4 * np.pi)), circle(band, tol / 4)

    def build() -> Rule:
        (z, w), ((x, y), v) = heights(), ring()
        across = np.sqrt(1 - z * z)[:, None]
        nodes = np.array(np.broadcast_arrays(across * x, across * y, z[:, None]))
        return nodes.reshape(3, -1), np.outer(w, v).ravel()

    return build


def solid(dim: int, band: float) -> Callable[[], Rule]:
    """The same ring, or sphere, at every radius."""
    outer = radii(dim, band, TOL / (4 * np.pi * (dim - 1)))
    inner = (circle if dim == 2 else sphere)(band, dim * TOL / 2)

    def build() -> Rule:
        (r, w), (directions, v) = outer(), inner()
        return (r[:, None] * directions[:, None]).reshape(dim, -1), np.outer(w, v).ravel()

    return build


def square(band: float) -> Callable[[], Rule]:
    side = gauss(0, band, TOL / 4)

    def build() -> Rule:
        (x, w), (y, v) = side(), side()
        return np.array(np.meshgrid(x, y)).reshape(2, -1), np.outer(w, v).ravel()

    return build


def triangle(band: float) -> Callable[[], Rule]:
    """Gauss-Jacobi from a corner, and Gauss-Legendre across."""
    area = np.linalg.det(TRIANGLE[1:]) / 2
    row = gauss(0, band / 2, TOL / area)
    n = len(row()[0])

    def build() -> Rule:
        (s, w), (t, v) = special.roots_jacobi(n, 0, 1), row()
        ends = TRIANGLE[1:].T @ np.array([1 - t, 1 + t]) / 4
        return ((1 + s)[:, None] * ends[:, None]).reshape(2, -1), np.outer(w, v * area / 4).ravel()

    return build


def lebedev(band: float) -> Callable[[], Rule] | None:
    """The least of Lebedev's rules that meets `TOL` on 200 waves at the band limit, if any does."""
    directions = np.vstack([np.eye(3), np.ones(3), np.random.default_rng(0).normal(size=(196, 3))])
    waves = band * directions / np.linalg.norm(directions, axis=1)[:, None]
    for order in (order for order in LEBEDEV_ORDERS if order > band):
        x, w = integrate.lebedev_rule(order)
        if abs(np.cos(waves @ x) @ w - 4 * np.pi * np.sin(band) / band).max() <= TOL:
            return partial(integrate.lebedev_rule, order)
    return None


def pairs(band: float) -> Iterator[tuple[str, Callable[[], Any], str, Callable[[], Rule] | None]]:
    """Each of our rules for this band limit, with a classical one."""
    region, weighted = pswf.Cubature, pswf.WeightedQuadrature
    polar = "`roots_jacobi` times equal angles"
    yield "disc", partial(region.disc, band, TOL), polar, solid(2, band)
    yield "sphere", partial(region.sphere, band, TOL), "`lebedev_rule`", lebedev(band)
    heights = "`roots_legendre` times equal angles"
    yield "sphere", partial(region.sphere, band, TOL), heights, sphere(band)
    yield "ball", partial(region.ball, band, TOL), f"`roots_jacobi` times {heights}", solid(3, band)
    yield "box", partial(region.box, band, TOL), "`roots_legendre` twice", square(band)
    collapsed = "`roots_jacobi` times `roots_legendre`"
    yield "triangle", partial(region.triangle, band, TOL, TRIANGLE), collapsed, triangle(band)
    ours = partial(weighted.gegenbauer, 1.5, band, TOL)
    yield "gegenbauer", ours, "`roots_gegenbauer`", gauss(1.5, band, TOL)
    yield "radial", partial(weighted.radial, 2, band, TOL), "`roots_jacobi`", radii(2, band, TOL)


def rows() -> Iterator[tuple[str, Callable[[], object], str, Callable[[], object]]]:
    for band in (2, 90):
        for name, ours, label, peer in pairs(band):
            if peer is not None:
                yield f"`{name}`, band limit {band}", ours, label, peer
    disc = pswf.Cubature.disc(90, TOL)
    x, y = disc.nodes

    def wave(x: Any, y: Any) -> Any:
        return np.cos(50 * x + 70 * y)

    yield (
        "`integrate` on that disc",
        lambda: disc.integrate(wave),
        "`w @ f(x, y)`",
        lambda: disc.weights @ wave(x, y),
    )


if __name__ == "__main__":
    for cases in zip(*map(pairs, (5, 20, 100, 300)), strict=True):
        counts = (
            f"{len(ours())} / {len(peer()[1]) if peer else 'none'}" for _, ours, _, peer in cases
        )
        print("", f"`{cases[0][0]}`", cases[0][2], *counts, "", sep=" | ")
