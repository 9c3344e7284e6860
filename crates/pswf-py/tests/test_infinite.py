"""Infinite ranges and principal values."""

import math

import numpy as np
import pswf
import pytest
from scipy import special
from support import assert_close

INF, PI = math.inf, math.pi


@pytest.mark.parametrize(
    ("f", "a", "b", "exact"),
    [
        (lambda x: np.exp(-x * x), -INF, INF, math.sqrt(PI)),
        (lambda x: 1 / (1 + x * x), INF, 1, -PI / 4),
        (lambda x: np.exp(x * 1e9), -INF, 0, 1e-9),
        (lambda x: np.exp(-x / 1e12), 0, INF, 1e12),
        (lambda x: np.sin(x * x), 0, INF, math.sqrt(PI / 8)),
        (special.j0, 0, INF, 1),
        (lambda x: np.exp(1j * x) / (x - 1j), -INF, INF, 2j * PI / math.e),
        (
            lambda x: np.cos(np.outer([0, 1, 3], x)) / (1 + x * x),
            0,
            INF,
            PI / 2 / np.exp([0, 1, 3]),
        ),
    ],
)
def test_either_end_may_be_infinite(f, a, b, exact):
    result = pswf.integrate(f, a, b, rtol=1e-10)
    assert_close(result.value, exact, rtol=1e-10)
    assert np.all(result.entry_estimates <= 1e-10 * abs(result.value))
    assert result.evaluations == sum(part.evaluations for part in result.stretches)


def test_octaves_that_only_add_rounding_errors_are_not_taken():
    # SciPy rounds the phase of these, so the error of the product grows with x.
    result = pswf.integrate(lambda x: special.j0(x) * special.j1(x), 0, INF, tol=2e-12)
    assert abs(result.value - 0.5) <= result.error_estimate
    assert result.evaluations < 300_000


@pytest.mark.parametrize("exp", [np.exp, math.exp])
def test_f_may_overflow_after_it_has_died(exp):
    result = pswf.integrate(lambda x: x**4 * exp(x) / (exp(x) - 1) ** 2, 0, INF, rtol=1e-10)
    assert_close(result.value, 4 * PI**4 / 15, rtol=1e-10)


def test_an_error_before_f_has_died_comes_out():
    with pytest.raises(ValueError, match=r"math domain|nonnegative"):
        pswf.integrate(lambda x: math.sqrt(50 - x) * math.exp(-x / 10), 0, INF)


def test_a_point_shows_a_narrow_bump_far_out():
    result = pswf.integrate(lambda x: np.exp(-x) + np.exp(-((x - 5e4) ** 2)), 0, INF, points=[5e4])
    assert_close(result.value, 1 + math.sqrt(PI), rtol=1e-11)


@pytest.mark.parametrize(
    ("f", "a"),
    [
        (np.sin, 0),
        (lambda x: x * special.j0(x), 0),
        (lambda x: 1 / (1 + x), 0),
        (lambda x: x / (1 + x * x), -INF),
    ],
)
def test_an_integral_that_does_not_exist_diverges(f, a):
    with pytest.warns(pswf.AccuracyWarning, match="diverge"):
        result = pswf.integrate(f, a, INF)
    assert (result.cause, result.error_estimate) == ("divergence", INF)


def test_a_tail_that_is_too_slow_is_named():
    with pytest.warns(pswf.AccuracyWarning, match="too slowly"):
        result = pswf.integrate(lambda x: 1 / (x * np.log(x) ** 2), 2, INF)
    assert (result.cause, result.place[1]) == ("tail", INF)
    assert abs(result.value - 1 / math.log(2)) <= result.error_estimate


@pytest.mark.parametrize("vectorized", [None, True, False])
@pytest.mark.parametrize(
    ("f", "a", "b", "poles", "exact"),
    [
        (lambda x: 1 / (x - 1), 3, 0, [1, 7], -math.log(2)),
        (np.tan, 0, 2, [PI / 2], -math.log(-math.cos(2))),
        (lambda x: np.exp(-x) / (x - 1), 0, INF, 1, -special.expi(1) / math.e),
        (lambda x: np.cos(x) / (1 - x * x), -INF, INF, [1, -1], PI * math.sin(1)),
    ],
)
def test_a_principal_value_never_calls_f_at_a_pole(f, a, b, poles, exact, vectorized):
    def guarded(x):
        assert not np.isin(x, poles).any()
        return f(x)

    result = pswf.integrate(guarded, a, b, rtol=1e-10, poles=poles, vectorized=vectorized)
    assert_close(result.value, exact, rtol=1e-10)


@pytest.mark.parametrize("f", [lambda x: 1 / x**2, lambda x: 1 / abs(x)])
def test_only_a_simple_pole_has_a_principal_value(f):
    with pytest.warns(pswf.AccuracyWarning, match="no principal value"):
        result = pswf.integrate(f, -1, 2, poles=[0])
    assert (result.cause, result.place) == ("divergence", (0, 0))


def test_a_pole_must_be_named_and_be_a_number():
    with pytest.warns(pswf.AccuracyWarning, match="`poles`"):
        pswf.integrate(lambda x: 1 / (x - 0.3), 0, 1)
    with pytest.raises(ValueError, match="poles"):
        pswf.integrate(np.exp, 0, 1, poles=[math.nan])
