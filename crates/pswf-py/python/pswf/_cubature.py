"""Rules on regions, and with a weight."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from typing import Any, ClassVar, final

from numpy.typing import ArrayLike

from . import _core
from ._convert import Floats, Real, Whole, real, reals_of, whole
from ._integrand import Integrand
from ._table import Table


def _coordinates(name: str, value: ArrayLike, shape: tuple[int, ...], valid: str) -> Any:
    """Nested lists of floats of this `shape`, in which -1 stands for any length."""
    array = reals_of(name, value)
    if array.shape != tuple(array.size // shape[-1] if n == -1 else n for n in shape):
        raise ValueError(f"{name} must be {valid}, not of shape {array.shape}")
    return array.tolist()


@final
class Cubature(Table):
    """A rule for bandlimited functions on a disc, a sphere, a ball, a box or a triangle.

    Each class method gives a rule that integrates every plane wave exp(i k . x) with
    |k| <= `bandlimit` to within `tol`. Its weights are positive, and its nodes lie in the region.

    `tol` is absolute. By default it is 1e-12 of the region's size, or as near to that as doubles
    can give. A `tol` that you give brings an `AccuracyWarning` if doubles cannot meet it, or if it
    is over a twentieth of that size.

    >>> rule = pswf.Cubature.disc(100, tol=1e-10)
    >>> rule.nodes.shape == (2, len(rule)) and len(rule) < 1950
    True
    >>> round(rule.integrate(lambda x, y: np.cos(60 * x + 80 * y)), 9)  # 2 pi J_1(100) / 100
    -0.004847185
    """

    #: The most nodes, which then take 3.2 GB in three dimensions. In more than four, the limit is
    #: what takes 4 GB.
    MAX_LEN: ClassVar[int] = _core.Table.MAX_LEN
    _IS_WEIGHTED = False

    @classmethod
    def disc(
        cls,
        bandlimit: Real,
        tol: Real | None = None,
        center: ArrayLike = (0, 0),
        radius: Real = 1,
        inner_radius: Real = 0,
    ) -> Cubature:
        """The rule on a disc, or with an `inner_radius` on an annulus.

        The centre of a disc may be a node.

        >>> rule = pswf.Cubature.disc(10, center=(5, 0), radius=2, inner_radius=1)
        >>> round(rule.integrate(lambda x, y: x) / np.pi, 9)
        15.0
        """
        return cls._round("annulus", bandlimit, tol, 2, center, radius, inner_radius)

    @classmethod
    def ball(
        cls,
        bandlimit: Real,
        tol: Real | None = None,
        center: ArrayLike = (0, 0, 0),
        radius: Real = 1,
        inner_radius: Real = 0,
    ) -> Cubature:
        """The rule on a solid ball, or with an `inner_radius` on a shell.

        The centre of a ball may be a node.

        >>> round(pswf.Cubature.ball(np.pi).integrate(lambda x, y, z: np.cos(np.pi * z)) * np.pi, 9)
        4.0
        """
        return cls._round("shell", bandlimit, tol, 3, center, radius, inner_radius)

    @classmethod
    def sphere(
        cls,
        bandlimit: Real,
        tol: Real | None = None,
        center: ArrayLike = (0, 0, 0),
        radius: Real = 1,
    ) -> Cubature:
        """The rule on the surface of a ball.

        >>> round(pswf.Cubature.sphere(2).integrate(lambda x, y, z: np.cos(np.pi * x / 2)), 9)
        8.0
        """
        return cls._round("sphere", bandlimit, tol, 3, center, radius)

    @classmethod
    def _round(
        cls, name: str, bandlimit: Real, tol: Real | None, dim: int, center: ArrayLike, *radii: Real
    ) -> Cubature:
        point = _coordinates("center", center, (dim,), f"{dim} numbers")
        sizes = list(map(real, ("radius", "inner_radius"), radii))
        return cls._build(name, bandlimit, tol, (point, *sizes), lengths=[2 * sizes[0]] * dim)

    @classmethod
    def box(
        cls, bandlimit: Real, tol: Real | None = None, intervals: ArrayLike = ((-1, 1), (-1, 1))
    ) -> Cubature:
        """The rule on a box, with one of the `intervals` (a, b) for each dimension.

        The nodes form a grid, in which the last coordinate varies fastest.

        >>> rule = pswf.Cubature.box(2, intervals=[(0, np.pi)] * 4)
        >>> round(rule.integrate(lambda *x: np.prod(np.sin(x), axis=0)), 8)
        16.0
        """
        sides = _coordinates("intervals", intervals, (-1, 2), "a list of pairs (a, b)")
        return cls._build("box", bandlimit, tol, sides, lengths=(b - a for a, b in sides))

    @classmethod
    def triangle(
        cls,
        bandlimit: Real,
        tol: Real | None = None,
        vertices: ArrayLike = ((0, 0), (1, 0), (0, 1)),
    ) -> Cubature:
        """The rule on a triangle, whose `vertices` (x, y) may be in any order.

        >>> rule = pswf.Cubature.triangle(1, vertices=[(0, 0), (np.pi, 0), (np.pi, np.pi)])
        >>> round(rule.integrate(lambda x, y: np.cos(y)), 9)
        2.0
        """
        corners = _coordinates("vertices", vertices, (3, 2), "three pairs (x, y)")
        lengths = (max(axis) - min(axis) for axis in zip(*corners, strict=True))
        return cls._build("triangle", bandlimit, tol, corners, lengths=lengths)

    @property
    def dim(self) -> int:
        """The number of coordinates of a node.

        >>> pswf.Cubature.sphere(10).dim
        3
        """
        return len(self.nodes)

    @property
    def nodes(self) -> Floats:
        """The nodes, with a row for each coordinate: a read-only view, not a copy.

        >>> x, y = pswf.Cubature.box(0, intervals=[(0, 1), (2, 4)]).nodes
        >>> x, y
        (array([0.5]), array([3.]))
        """
        return self._inner.nodes().reshape(-1, len(self))

    def __iter__(self) -> Iterator[tuple[tuple[float, ...], float]]:
        """Each node with its weight."""
        points = zip(*(map(float, axis) for axis in self.nodes), strict=True)
        return zip(points, map(float, self.weights), strict=True)

    def integrate(
        self, f: Callable[..., ArrayLike], *, args: Any = (), vectorized: bool | None = None
    ) -> Any:
        """The integral of `f(x, y)`, `f(x, y, z)` and so on, which may be real or complex.

        `f` is called as by `Quadrature.integrate`, with an array or a float for each coordinate.
        Its result is summed over the last axis, so one call can give many integrals.

        >>> rule = pswf.Cubature.box(3, intervals=[(0, np.pi), (0, 1)])
        >>> rule.integrate(lambda x, y: np.sin(np.outer([1, 3], x)))
        array([2.        , 0.66666667])
        >>> import math
        >>> round(rule.integrate(lambda x, y: math.sin(x)), 9)
        2.0
        """
        return self._sum("f(x)", Integrand(f, args, vectorized, self.dim)(*self.nodes), -1)

    def __repr__(self) -> str:
        return self._repr(f"dim={self.dim}")


@final
class WeightedQuadrature(Table):
    """A rule for bandlimited functions times a weight: (1 - x^2)^alpha, or a power of the radius.

    The weight is part of the rule, so leave it out of the integrand. `tol` is as for a `Cubature`,
    with the integral of the weight as the size.

    >>> rule = pswf.WeightedQuadrature.gegenbauer(-0.5, 100, tol=1e-10)
    >>> round(rule.integrate(lambda x: np.cos(100 * x)) / np.pi, 9)  # J_0(100)
    0.01998585
    """

    #: The limit on the nodes that a band needs, which is one for each period of its fastest wave.
    MAX_LEN: ClassVar[int] = _core.Table.MAX_WEIGHTED_LEN
    _IS_WEIGHTED = True

    @classmethod
    def gegenbauer(
        cls, alpha: Real, bandlimit: Real, tol: Real | None = None
    ) -> WeightedQuadrature:
        """The rule for the weight (1 - x^2)^`alpha` on [-1, 1], with `alpha` above -1.

        It integrates every exp(i w x) with |w| <= `bandlimit` to within `tol`.

        >>> rule = pswf.WeightedQuadrature.gegenbauer(1, np.pi)
        >>> round(rule.integrate(lambda x: np.cos(np.pi * x)) * np.pi**2, 9)
        4.0
        """
        return cls._build("gegenbauer", bandlimit, tol, real("alpha", alpha), lengths=[2])

    @classmethod
    def radial(cls, dim: Whole, bandlimit: Real, tol: Real | None = None) -> WeightedQuadrature:
        """The rule for the weight r^(`dim` - 1) on [0, 1], for profiles in `dim` dimensions.

        It integrates to within `tol` the mean over spheres of every exp(i k . x) with
        |k| <= `bandlimit`. That is J_0(k r) for `dim` = 2, and sin(k r) / (k r) for 3. So the
        integrand must be a smooth function of r^2.

        >>> round(pswf.WeightedQuadrature.radial(3, np.pi).integrate(np.sinc) * np.pi**2, 9)
        1.0
        """
        return cls._build("radial", bandlimit, tol, whole("dim", dim, 1), lengths=[1])

    @property
    def nodes(self) -> Floats:
        """The nodes, ascending and strictly inside the interval: a read-only view, not a copy.

        >>> pswf.WeightedQuadrature.radial(2, 0).nodes
        array([0.70710678])
        """
        return self._inner.nodes()

    def __iter__(self) -> Iterator[tuple[float, float]]:
        """Each node with its weight."""
        return zip(map(float, self.nodes), map(float, self.weights), strict=True)

    def integrate(
        self, f: Callable[..., ArrayLike], *, args: Any = (), vectorized: bool | None = None
    ) -> Any:
        """The integral of `f` times the weight. `f` is called as by `Quadrature.integrate`.

        >>> round(pswf.WeightedQuadrature.gegenbauer(-0.5, 2).integrate(lambda x: 1), 9)
        3.141592654
        """
        return self._sum("f(x)", Integrand(f, args, vectorized)(self.nodes), -1)

    def __repr__(self) -> str:
        return self._repr()
