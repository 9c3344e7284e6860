"""Interpolators, and the functions that they fit."""

from __future__ import annotations

import functools
import math
from collections.abc import Callable
from typing import Any, ClassVar, TypeVar, final

import numpy as np
from numpy.typing import ArrayLike

from . import _core
from ._banded import STANDARD, Banded, Request, Summary, rebuild, request_of
from ._convert import (
    Floats,
    Interval,
    Numbers,
    Real,
    Whole,
    ends,
    finish,
    flat,
    real,
    reals_of,
    signals,
    whole,
)
from ._interrupt import STEP, interruptible, parts
from ._stored import State, Stored, pack, unpack

#: The default `tol`. It is an error in a value, so it does not depend on the interval.
_TOL = 1e-12
#: Two releases put a node within this many doubles of each other, at the interval's larger end.
_NODE_DRIFT = 4
#: The cost of a point or a node in the sums that take linear time, in values of psi.
_POINT_COST = 4

T = TypeVar("T")


@final
class Interpolator(Banded):
    """Nodes at which to sample a bandlimited function, to get it anywhere on the interval.

    The nodes are the roots of psi_n: about two to the shortest wavelength, where polynomials need
    pi. `for_bandlimit` chooses them for you. Called itself, the class gives the `n` roots for the
    parameter `c`, which serve band limits up to c on [-1, 1]; `n` must be above 2c / pi.

    >>> grid = pswf.Interpolator.for_bandlimit(40, tol=1e-12, interval=(0, 3))
    >>> f = grid.fit(np.sin(35 * grid.nodes))
    >>> print(abs(f(2.0) - np.sin(70)) < 1e-12)
    True
    """

    #: The most nodes.
    MAX_LEN: ClassVar[int] = _core.Interpolator.MAX_LEN
    #: The most entries in a matrix, which then takes 2 GB.
    MAX_MATRIX_LEN: ClassVar[int] = _core.Interpolator.MAX_MATRIX_LEN

    _inner: _core.Interpolator

    def __init__(self, c: Real, n: Whole, *, interval: Interval = STANDARD) -> None:
        c, n, interval = real("c", c), whole("n", n, 1), ends(interval)
        core = interruptible(n, _core.Interpolator, c, n)
        if interval != STANDARD:
            core = interruptible(n, core.on_interval, *interval)
        self._hold(core, None)

    @classmethod
    def for_bandlimit(
        cls, bandlimit: Real, tol: Real | None = None, interval: Interval = STANDARD
    ) -> Interpolator:
        """Nodes that reproduce every exp(i w x) with |w| <= `bandlimit` to within `tol`.

        By default `tol` is 1e-12, or as near to that as doubles can give: about
        1e-15 (`bandlimit` + 2) on [-1, 1]. A `tol` that you give brings an `AccuracyWarning` if
        they cannot meet it, or if it is over 0.1, so that no digit need be right.

        >>> len(pswf.Interpolator.for_bandlimit(1000, tol=1e-10)) <= 681  # Chebyshev needs 1080.
        True
        """
        request = a, b, band, _ = request_of(bandlimit, _TOL if tol is None else tol, interval)
        core = interruptible(band * (b - a), _core.Interpolator.for_interval, *request)
        grid = cls.__new__(cls)._hold(core, request)
        grid._warn(None if tol is None else request[3])
        return grid

    def _hold(self, core: _core.Interpolator, request: Request | None) -> Interpolator:
        self._inner, self._summary, self._request = core, Summary(*core.summary()), request
        self._nodes = core.nodes()
        return self

    def on_interval(self, a: Real, b: Real) -> Interpolator:
        """The same nodes, moved to [a, b].

        >>> pswf.Interpolator(0, 1).on_interval(2, 5).nodes
        array([3.5])
        """
        core = interruptible(len(self), self._inner.on_interval, real("a", a), real("b", b))
        return Interpolator.__new__(Interpolator)._hold(core, self._request)

    @property
    def nodes(self) -> Floats:
        """The nodes, ascending and strictly inside the interval: a read-only view, not a copy.

        >>> pswf.Interpolator(0, 2).nodes
        array([-0.57735027,  0.57735027])
        """
        return self._nodes.view()

    def fit(self, samples: ArrayLike, axis: int = -1) -> Interpolant:
        """The function with these finite, real or complex `samples` at the nodes.

        The nodes run along `axis`, and any other axes hold a batch of signals. The samples are
        copied. Each signal has the bits that it has alone. To take hundreds of signals to the same
        points, a product with `interpolation_matrix` is faster.

        >>> grid = pswf.Interpolator.for_bandlimit(3)
        >>> f = grid.fit(np.cos(np.outer([1, 2, 3], grid.nodes)))
        >>> f([0.0, 1.0]).round(6)
        array([[ 1.      ,  0.540302],
               [ 1.      , -0.416147],
               [ 1.      , -0.989992]])
        """
        return Interpolant(self, samples, axis)

    def quadrature_weights(self) -> Floats:
        """The weights that integrate samples at the nodes over the interval.

        On the band, their error is within `error_estimate` times the interval's length.

        >>> grid = pswf.Interpolator.for_bandlimit(1, interval=(0, np.pi))
        >>> print(round(grid.quadrature_weights() @ np.sin(grid.nodes), 10))
        2.0
        """
        return interruptible(len(self), self._inner.quadrature_weights)

    def interpolation_matrix(self, points: ArrayLike) -> Floats:
        """The matrix that takes samples at the nodes to values at `points`, in the interval.

        Its shape is that of `points`, with one more axis for the nodes.

        >>> grid = pswf.Interpolator.for_bandlimit(30)
        >>> (grid.interpolation_matrix([-1.0, 0.2]) @ np.cos(25 * grid.nodes)).round(8)
        array([0.99120281, 0.28366219])
        """
        x = reals_of("points", points)
        entries = interruptible(x.size * len(self), self._inner.interpolation_matrix, flat(x))
        return entries.reshape(len(self), x.size).T.reshape(*x.shape, len(self))

    def differentiation_matrix(self) -> Floats:
        """The square matrix that takes samples at the nodes to derivatives at the nodes.

        >>> grid = pswf.Interpolator.for_bandlimit(30)
        >>> x = grid.nodes
        >>> np.allclose(grid.differentiation_matrix() @ np.sin(25 * x), 25 * np.cos(25 * x))
        True
        """
        return self._square(self._inner.differentiation_matrix)

    def integration_matrix(self) -> Floats:
        """The square matrix that takes samples to the integrals from the start up to each node.

        >>> grid = pswf.Interpolator.for_bandlimit(30, interval=(0, 2))
        >>> x = grid.nodes
        >>> np.allclose(grid.integration_matrix() @ np.cos(25 * x), np.sin(25 * x) / 25)
        True
        """
        return self._square(self._inner.integration_matrix)

    def _square(self, columns: Callable[[], Floats]) -> Floats:
        return interruptible(len(self) ** 2, columns).reshape(len(self), len(self)).T

    def __repr__(self) -> str:
        return self._repr()

    def _store(self) -> State:
        summary = self._summary._asdict()
        return {"request": self._request, "summary": summary, "nodes": pack(self._nodes)}

    def _open(self, state: State) -> None:
        nodes = reals_of("nodes", unpack(state["nodes"]))
        if nodes.shape != (state["summary"]["n"],):
            raise ValueError("it has the wrong number of nodes")
        build = functools.partial(interruptible, len(nodes))
        core, summary = rebuild(
            state,
            functools.partial(build, _core.Interpolator.for_interval),
            functools.partial(build, _core.Interpolator),
        )
        self._hold(core, state["request"])._summary = summary
        if np.array_equal(nodes, self._nodes):
            return
        # Samples were taken at the stored nodes, so those stay, if only their last bits differ.
        drift = _NODE_DRIFT * np.spacing(max(map(abs, self.interval)))
        if not abs(nodes - self._nodes).max() <= drift:
            raise ValueError("its nodes are not the roots of psi_n")
        self._nodes = nodes


@final
class Interpolant(Stored):
    """A real or complex function, or a batch of them, known by its samples. Call it for values.

    `Interpolant(grid, samples, axis)` is `grid.fit(samples, axis)`. In the shape of a result, the
    shape of `x` takes the place of the samples' axis. A point outside the interval gives NaN:
    nothing is extrapolated.

    >>> grid = pswf.Interpolator.for_bandlimit(40, interval=(0, 3))
    >>> f = grid.fit(np.exp(40j * grid.nodes))
    >>> f([0.0, 3.0, 3.1]).round(6) + 0
    array([1.      +0.j      , 0.814181+0.580611j,      nan     +nanj])
    """

    def __init__(self, grid: Interpolator, samples: ArrayLike, axis: int = -1) -> None:
        if not isinstance(grid, Interpolator):
            raise TypeError(f"grid must be an Interpolator, not {type(grid).__name__}")
        array = signals("samples", samples, len(grid), axis)
        self._inner = interruptible(_POINT_COST * array.size, grid._inner.fit, flat(array))
        self._grid, self._dtype = grid, array.dtype
        self._batch, self._axis = array.shape[:-1], int(axis) % array.ndim

    @property
    def grid(self) -> Interpolator:
        """The nodes that its `samples` belong to.

        >>> grid = pswf.Interpolator(0, 2)
        >>> grid.fit([1, 2]).grid is grid
        True
        """
        return self._grid

    @property
    def samples(self) -> Numbers:
        """A copy of its values at the nodes, laid out as `fit` was given them.

        >>> pswf.Interpolator(0, 2).fit([1, 2]).samples
        array([1., 2.])
        """
        table = np.empty(math.prod(self._batch) * len(self._grid), self._dtype)
        self._run(self._inner.write_samples, table)
        return self._arrange(table, (len(self._grid),))

    def __call__(self, x: ArrayLike) -> Any:
        """The values at real `x`, of any shape and in any order: O(n + M) time for M points.

        Their last bits can depend on how many points this call, and those before it, asked for.

        >>> round(pswf.Interpolator(0, 2).fit([1, 2])(0), 14)
        1.5
        """
        # The O(n) part is done once, within one of the steps.
        cost = _POINT_COST * len(self._grid)
        if isinstance(x, float) and not self._batch and cost <= STEP:
            return self._inner.value(x)
        return self._at(
            x, functools.partial(interruptible, cost, self._inner.eval_many), _POINT_COST
        )

    def derivative(self, x: ArrayLike) -> Any:
        """The derivative at real `x`, in O(n) time a point. For many, `differentiate` is faster.

        >>> grid = pswf.Interpolator.for_bandlimit(1)
        >>> round(grid.fit(np.sin(grid.nodes)).derivative(0.0), 9)
        1.0
        """
        return self._at(x, self._inner.derivative, len(self._grid))

    def differentiate(self) -> Interpolant:
        """The derivative, as an interpolant on the same grid, in O(n) time.

        >>> grid = pswf.Interpolator.for_bandlimit(40, interval=(0, 3))
        >>> round(grid.fit(np.sin(35 * grid.nodes)).differentiate()(np.pi / 35), 8)
        -35.0
        """
        return self._map(self._inner.differentiate)

    def antiderivative(self) -> Interpolant:
        """The integral from the start of the interval up to x, as an interpolant, in O(n) time.

        It has the same `grid` unless c is below 4. There it has one node more.

        >>> grid = pswf.Interpolator.for_bandlimit(40, interval=(0, 3))
        >>> round(grid.fit(35 * np.sin(35 * grid.nodes)).antiderivative()(np.pi / 35), 9)
        2.0
        """
        return self._map(self._inner.antiderivative)

    def integral(self) -> Any:
        """The integral over the whole interval: a number, or one for each signal of a batch.

        >>> grid = pswf.Interpolator.for_bandlimit(3, interval=(0, np.pi))
        >>> grid.fit(np.sin(np.outer([1, 3], grid.nodes))).integral()
        array([2.        , 0.66666667])
        """
        integrals = np.empty(math.prod(self._batch), self._dtype)
        self._run(self._inner.write_integrals, integrals)
        return finish(integrals.reshape(self._batch))

    def _run(self, call: Callable[..., T], *arguments: object) -> T:
        """A call that takes O(n) time for each signal."""
        cost = _POINT_COST * len(self._grid) * math.prod(self._batch)
        return interruptible(cost, call, *arguments)

    def _map(self, call: Callable[[], _core.Interpolant]) -> Interpolant:
        result = Interpolant.__new__(Interpolant)
        vars(result).update(vars(self), _inner=self._run(call))
        if (grid := result._inner.grid()) and grid.summary()[1] != len(self._grid):
            result._grid = Interpolator.__new__(Interpolator)._hold(grid, None)
        return result

    def _at(self, x: ArrayLike, evaluate: Callable[..., None], cost: int) -> Any:
        """What `evaluate(first signal, points, results)` writes, at this `cost` a point."""
        points = reals_of("x", x, maskable=True)
        line, table = flat(points), np.empty((math.prod(self._batch), points.size), self._dtype)
        # The points are only split once a step is a single signal, so each block is contiguous.
        for rows in parts(len(table), cost * len(line) + _POINT_COST * len(self._grid)):
            for part in parts(len(line), cost):
                evaluate(rows.start, line[part], table[rows, part].ravel())
        return finish(self._arrange(table, points.shape), x, axis=self._axis)

    def _arrange(self, table: Numbers, shape: tuple[int, ...]) -> Numbers:
        """A row for each signal, laid out with this `shape` in place of the samples' axis."""
        rank, result = len(self._batch), table.reshape(self._batch + shape)
        if self._axis == rank:
            return result
        return result.transpose(
            [*range(self._axis), *range(rank, result.ndim), *range(self._axis, rank)]
        )

    def __repr__(self) -> str:
        batch = f", batch={self._batch}" if self._batch else ""
        facts = f"n={len(self._grid)}, interval={self._grid.interval}, dtype={self._dtype}{batch}"
        return f"<pswf.Interpolant: {facts}>"

    def _store(self) -> State:
        return {"grid": self._grid, "samples": pack(self.samples), "axis": self._axis}

    def _open(self, state: State) -> None:
        Interpolant.__init__(self, state["grid"], unpack(state["samples"]), state["axis"])
