"""Rules and interpolants, beside what a user of NumPy and SciPy would call instead."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np
import pswf
from numpy.polynomial import chebyshev
from scipy import integrate, interpolate, special


def rows() -> Iterator[tuple[str, Callable[[], object], str, Callable[[], object]]]:
    """Each peer has the nodes that it needs for the same band and error."""
    yield (
        '`Quadrature.for_bandlimit(1000, 1e-10, kind="christoffel")`',
        lambda: pswf.Quadrature.for_bandlimit(1000, 1e-10, kind="christoffel"),
        "SciPy's `roots_legendre(540)`",
        lambda: special.roots_legendre(540),
    )
    yield (
        '`Quadrature.for_bandlimit(33, 1e-10, kind="christoffel")`',
        lambda: pswf.Quadrature.for_bandlimit(33, 1e-10, kind="christoffel"),
        "SciPy's `roots_legendre(30)`",
        lambda: special.roots_legendre(30),
    )

    rule = pswf.Quadrature.for_bandlimit(100, 1e-10, kind="christoffel")
    weights, samples = rule.weights, np.cos(rule.nodes)
    yield (
        "`rule.integrate(np.cos)` on 45 nodes",
        lambda: rule.integrate(np.cos),
        "SciPy's `fixed_quad` on 69",
        lambda: integrate.fixed_quad(np.cos, -1, 1, n=69),
    )
    yield (
        "`rule.integrate_samples(y)` on 45 nodes",
        lambda: rule.integrate_samples(samples),
        "`weights @ y`",
        lambda: weights @ samples,
    )

    grid, nodes = pswf.Interpolator.for_bandlimit(30, 1e-10), chebyshev.chebpts1(58)
    barycentric = (-1) ** np.arange(58) * np.sqrt(1 - nodes**2)
    ours, theirs = np.cos(30 * grid.nodes), np.cos(30 * nodes)
    f, series = grid.fit(ours), chebyshev.chebfit(nodes, theirs, 57)
    x = np.random.default_rng(1).uniform(-1, 1, 1000)
    yield (
        "An interpolant of 41 nodes at one point",
        lambda: f(0.3),
        "NumPy's `chebval` of 58 terms",
        lambda: chebyshev.chebval(0.3, series),
    )
    yield (
        "`grid.fit(y)(x)`, from 41 nodes to 1000 points",
        lambda: grid.fit(ours)(x),
        "SciPy's `BarycentricInterpolator`",
        lambda: interpolate.BarycentricInterpolator(nodes, theirs, wi=barycentric)(x),
    )
    our_batch, their_batch = np.tile(ours, (300, 1)).T, np.tile(theirs, (300, 1)).T
    yield (
        "`grid.interpolation_matrix(x) @ y`, the same for 300 signals",
        lambda: grid.interpolation_matrix(x) @ our_batch,
        "SciPy's `BarycentricInterpolator`",
        lambda: interpolate.BarycentricInterpolator(nodes, their_batch, wi=barycentric)(x),
    )
