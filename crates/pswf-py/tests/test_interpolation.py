"""`Interpolator` and `Interpolant`, against exponentials."""

import math

import numpy as np
import pswf
import pytest
from pswf._interrupt import STEP
from support import assert_close, assert_same

GRID = pswf.Interpolator.for_bandlimit(40, tol=1e-12, interval=(0, 3))
W = np.linspace(1, 40, 6).reshape(2, 3)
X = np.random.default_rng(3).uniform(0, 3, (4, 5))


def waves(x, axis):
    """exp(i w x) and w, with the axes of x at `axis` among those of W."""
    w = np.expand_dims(W, tuple(range(axis, axis + np.ndim(x))))
    return np.exp(1j * w * np.reshape(x, np.shape(x) + (1,) * (W.ndim - axis))), w


@pytest.mark.parametrize("part", [np.real, np.asarray])
@pytest.mark.parametrize("axis", [0, 1, 2, -1, np.int64(-3)])
def test_a_batch_lies_along_any_axis(axis, part):
    samples = part(waves(GRID.nodes, axis % 3)[0])
    f = GRID.fit(samples, axis)
    assert_same(f.samples, samples)
    assert_same(f(GRID.nodes), samples)
    for x in X, 0.7, []:
        values, w = waves(x, axis % 3)
        assert_close(f(x), part(values), atol=1e-12)
        assert_close(f.derivative(x), part(1j * w * values), atol=1e-9)
        assert_close(f.differentiate()(x), part(1j * w * values), atol=1e-9)
        assert_close(f.antiderivative()(x), part((values - 1) / (1j * w)), atol=3e-12)
    assert_close(f.integral(), part((np.exp(3j * W) - 1) / (1j * W)), atol=3e-12)


def test_one_signal_gives_numbers_and_none_gives_empty_arrays():
    f = GRID.fit([2] * len(GRID))
    assert_close([f(1), f.integral(), f.antiderivative()(1)], [2, 6, 2], atol=1e-13)
    assert {type(f(1)), type(f.integral())} == {float}
    assert np.isnan(f([-1e-9, 3.1])).all()
    none = GRID.fit(np.empty((0, len(GRID))))
    assert (none.differentiate()(X).shape, none.integral().shape) == ((0, 4, 5), (0,))


@pytest.mark.parametrize(("signals", "points"), [(3, 1), (9000, 2), (40, 7000), (2, STEP // 4 + 3)])
def test_a_signal_has_the_same_bits_alone_and_in_a_batch(signals, points):
    draw = np.random.default_rng(6)
    samples, x = draw.normal(size=(signals, len(GRID))), draw.uniform(0, 3, points)
    batch = GRID.fit(samples)
    calls = [lambda f: f(x), lambda f: f(0.7), lambda f: f.derivative(x[:300])]
    for call in [*calls, lambda f: f.integral(), lambda f: f.differentiate().samples]:
        together = call(batch)
        for row in 0, signals // 2, signals - 1:
            assert_same(together[row], call(GRID.fit(samples[row])))


def test_samples_are_copied_both_ways():
    samples = np.ones(len(GRID))
    f = GRID.fit(samples)
    samples[:] = f.samples[:] = 0
    assert_close(f(1), 1, atol=1e-14)


def test_an_antiderivative_may_have_its_own_grid():
    line = pswf.Interpolator(0, 2, interval=(0, 1))
    parabola = line.fit(2 * line.nodes).antiderivative()
    assert len(parabola.grid) == 3
    assert_close(parabola.samples, parabola.grid.nodes**2, atol=1e-15)


def test_a_long_signal_is_resampled():
    grid = pswf.Interpolator.for_bandlimit(1e6, 1e-7, (0, 1))
    x = np.random.default_rng(4).uniform(0, 1, STEP // 4 + 5)
    assert len(grid) > STEP // 4
    assert_close(grid.fit(np.sin(9e5 * grid.nodes))(x), np.sin(9e5 * x), atol=1e-7)


def test_the_rows_for_many_nodes_sum_to_one_everywhere():
    grid, near_end = pswf.Interpolator(0, 100_000), 1 - np.logspace(-16, -1, 10)
    x = np.r_[np.linspace(-1, 1, 21), near_end, -near_end]
    sums = [math.fsum(row.tolist()) for row in grid.interpolation_matrix(x)]
    assert_close(sums, np.ones(len(x)), atol=grid.error_estimate)


def test_the_matrices_and_weights_act_on_samples():
    x = GRID.nodes
    samples = np.cos(37 * x)
    assert_close(GRID.interpolation_matrix(X) @ samples, np.cos(37 * X), atol=1e-12)
    assert GRID.interpolation_matrix([]).shape == (0, len(GRID))
    assert_close(GRID.differentiation_matrix() @ samples, -37 * np.sin(37 * x), atol=1e-9)
    assert_close(GRID.integration_matrix() @ samples, np.sin(37 * x) / 37, atol=3e-12)
    assert_close(GRID.quadrature_weights() @ samples, np.sin(111) / 37, atol=3e-12)
