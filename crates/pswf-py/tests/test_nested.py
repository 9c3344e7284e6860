"""Integrals of several variables."""

import math
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pswf
import pytest
from astropy import units
from support import assert_close, seconds_after_ctrl_c

UNIT, PI = (0, 1), math.pi


@pytest.mark.parametrize(
    ("f", "limits", "exact"),
    [
        (np.exp, [UNIT], math.e - 1),
        (lambda x, y: x * y**2, [(0, 2), (1, 0)], -2 / 3),
        (lambda x, y: np.exp(1j * (x + y)), [(0, PI), (0, PI)], -4),
        (lambda x, y, z: z, [UNIT, (0, lambda x: x), (0, lambda x, y: x + y)], 7 / 24),
        (lambda x, y: np.exp(-y), [(0, np.inf), (lambda x: x, np.inf)], 1),
        (lambda x, y: 1 / (1 - x * y), [UNIT, UNIT], PI**2 / 6),
        (lambda x, y: np.hypot(x - 0.3, y - 0.7) < 0.05, [(-2, 2), (-2, 2)], PI / 400),
    ],
)
def test_the_tolerance_holds_for_the_whole(f, limits, exact):
    result = pswf.integrate_nested(f, *limits, rtol=1e-9)
    assert_close(result.value, exact, rtol=1e-9)
    assert result.error_estimate <= 1e-9 * abs(result.value)


@pytest.mark.parametrize("vectorized", [None, False])
def test_f_and_the_limits_may_take_only_floats(vectorized):
    def f(x, y, k):
        return k * math.hypot(x, y) ** 2

    rim = (0, lambda x: math.sqrt(1 - x * x))
    result = pswf.integrate_nested(f, UNIT, rim, args=(8,), tol=1e-10, vectorized=vectorized)
    assert_close(result.value, PI, atol=1e-10)


def test_entries_between_the_limits_are_points():
    sizes = []

    def f(x, y):
        assert not np.any(x == y)
        sizes.append(np.size(x))
        return abs(x - y)

    result = pswf.integrate_nested(f, UNIT, (0, lambda x: x, 1))
    assert_close(result.value, 1 / 3, rtol=1e-12)
    assert result.evaluations == sum(sizes) < 3 * 46**2


@pytest.mark.parametrize(("f", "variable"), [(lambda x, y: y / x, 1), (lambda x, y: x / y, 2)])
def test_a_warning_names_the_variable(f, variable):
    with pytest.warns(pswf.AccuracyWarning, match=f"diverge at variable {variable} = 0"):
        result = pswf.integrate_nested(f, UNIT, UNIT)
    assert (result.cause, result.place) == ("divergence", (0, 0))


def test_the_cap_holds_for_the_whole():
    with pytest.warns(pswf.AccuracyWarning):
        result = pswf.integrate_nested(
            lambda x, y: np.cos(1e4 * x * y), UNIT, UNIT, max_evaluations=50_000
        )
    assert result.evaluations <= 50_000


def test_what_is_refused():
    with pytest.raises(TypeError, match="variable 1 must be a pair"):
        pswf.integrate_nested(np.add, 0, 1)
    for end in 1 * units.m, lambda x: x * units.m:
        with pytest.raises(TypeError, match="unit"):
            pswf.integrate_nested(np.add, UNIT, (0, end))
    with pytest.raises(ValueError, match="one number"):
        pswf.integrate_nested(lambda x, y: np.array([x, y]), UNIT, UNIT)
    with pytest.raises(ValueError, match="6 variables"):
        pswf.integrate_nested(lambda *x: x[0], *[UNIT] * 6)
    with pytest.raises(ValueError, match=r"math domain|nonnegative"):
        pswf.integrate_nested(np.add, UNIT, (0, lambda x: math.sqrt(x - 0.5)))


def test_ctrl_c_ends_it():
    call = "pswf.integrate_nested(lambda *x: np.cos(sum(x)), *[(0, 1)] * 5)"
    assert seconds_after_ctrl_c(call) < 1


def test_threads_get_the_same_bits():
    def work(w):
        return pswf.integrate_nested(lambda x, y: np.cos(w * x * y), UNIT, UNIT).value

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(0, 120, 10))) == list(map(work, range(0, 120, 10)))
