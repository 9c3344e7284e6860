"""`pswf.integrate`, and how every integrator calls a function."""

import cmath
import math
import pickle
import warnings
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pswf
import pytest
from scipy import special

FIXTURE = Path(__file__).parent / "data/integral-version-1.pickle"
RULE = pswf.Quadrature.for_bandlimit(10, interval=(0, 1))
DRAW = np.random.default_rng(1961)
INTEGRATORS = [RULE.integrate, lambda f: pswf.integrate(f, 0, 1).value]


def counted(f, sizes):
    return lambda x: sizes.append(np.size(x)) or f(x)


def test_a_wave_takes_few_values_in_few_calls():
    sizes = []
    result = pswf.integrate(counted(lambda x: np.cos(800 * np.sin(x)), sizes), 0, np.pi)
    assert abs(result.value - np.pi * special.j0(800)) <= result.error_estimate < 2e-12
    assert result.evaluations == sum(sizes) == sum(part.evaluations for part in result.stretches)
    assert result.evaluations < 1500
    assert sum(size > 1 for size in sizes) < 8
    assert 800 < result.bandlimit < 900
    assert (result.cause, result.place) == (None, None)
    assert tuple(result) == (result[0], result[1]) == (result.value, result.error_estimate)


@pytest.mark.parametrize("integral", INTEGRATORS)
@pytest.mark.parametrize(
    ("f", "exact"),
    [
        (math.cos, math.sin(1)),
        (lambda x: cmath.exp(1j * x), 1j * (1 - cmath.exp(1j))),
        (lambda x: 2, 2),
        (lambda x: x if x > -1 else 0, 0.5),
        (lambda x: np.linalg.norm([np.cos(x), np.sin(x)]), 1),
        (lambda x: np.sum(x ** np.arange(3)), 11 / 6),
        (lambda x: [1, x], [1, 0.5]),
        (lambda x: np.array([[1, x], [x, math.cos(x)]]), [[1, 0.5], [0.5, math.sin(1)]]),
        (lambda x: np.outer([1, 2], x), [0.5, 1]),
        (lambda x: x[None, :].astype(">f8"), [0.5]),
        (lambda x: x > -1, 1),
    ],
)
def test_any_function_that_quad_takes_is_right(integral, f, exact):
    value = integral(f)
    assert np.shape(value) == np.shape(exact)
    assert abs(np.array(value) - exact).max() < 1e-12


@pytest.mark.parametrize("outer", INTEGRATORS)
@pytest.mark.parametrize("inner", INTEGRATORS)
def test_integrals_nest(outer, inner):
    exact = math.cos(1) + math.cos(2) - math.cos(3) - 1
    assert outer(lambda x: inner(lambda y: np.cos(x + 2 * y))) == pytest.approx(
        exact / 2, rel=1e-11, abs=0
    )
    # An array comes out here, even where the inner integral has paired its points with x.
    value = outer(lambda x: x * inner(lambda y: np.cos(x * y)))
    assert value == pytest.approx(1 - math.cos(1), rel=1e-11, abs=0)


def test_a_function_that_mixes_its_points_is_called_one_by_one():
    value = pswf.integrate(lambda x: x * np.linalg.norm([np.cos(x), np.sin(x)]), 0, 1).value
    assert value == pytest.approx(0.5, rel=1e-14, abs=0)
    value = pswf.integrate(lambda x: x if np.any(x < 0.5) else 2 * x, 0, 1).value
    assert value == pytest.approx(0.875, rel=1e-12, abs=0)
    for f in lambda x: x + 1e-3 * DRAW.normal(), lambda x: (x[:, None] * DRAW.random(9)).mean(1):
        with pytest.warns(pswf.AccuracyWarning, match="noisy"):
            pswf.integrate(f, 0, 1, tol=1e-6)
    for count in 45, 46, 47:
        powers = np.arange(count)
        value = pswf.integrate(lambda x, powers=powers: x**powers, 0, 1).value
        np.testing.assert_allclose(value, 1 / (powers + 1), rtol=1e-12)


def test_a_function_may_write_to_its_points_or_turn_complex_late():
    def scaled(x):
        x *= 300
        return np.cos(x)

    assert pswf.integrate(scaled, 0, 1).value == pytest.approx(
        math.sin(300) / 300, rel=1e-11, abs=0
    )
    sizes = []
    late = counted(lambda x: np.emath.sqrt(abs(x - 0.3) - 1e-6), sizes)
    result = pswf.integrate(late, 0, 1, tol=1e-14)
    assert result.value.imag == pytest.approx(4e-9 / 3, rel=1e-4, abs=0)
    assert result.evaluations == sum(sizes)


@pytest.mark.parametrize("sqrt", [math.sqrt, np.sqrt])
def test_a_singular_point_that_is_hit_exactly_is_no_error(sqrt):
    result = pswf.integrate(lambda x: 1 / sqrt(abs(x - 0.3)), 1, 0)
    assert result.value == pytest.approx(-2 * (0.3**0.5 + 0.7**0.5), rel=1e-12, abs=0)


@pytest.mark.parametrize("integral", INTEGRATORS)
@pytest.mark.parametrize("needs", [lambda x: x, float, lambda x: x[:, None]])
def test_a_real_exception_comes_out(integral, needs):
    error = KeyError("mine")

    def f(x):
        needs(x)
        raise error

    with pytest.raises(KeyError) as caught:
        integral(f)
    assert caught.value is error
    with pytest.raises(ValueError, match=r"math domain|expected a"):
        integral(lambda x: math.sqrt(x - 0.5))


@pytest.mark.parametrize("later", [1, 60])
def test_an_exception_is_not_taken_for_an_earlier_pole(later):
    error, since_pole = ValueError("mine"), []

    def f(x):
        distance = abs(float(x) - 0.3)
        if since_pole or distance == 0:
            since_pole.append(x)
        if len(since_pole) > later:
            raise error
        return 1 / math.sqrt(distance)

    with pytest.raises(ValueError, match="mine") as caught:
        pswf.integrate(f, 0, 1)
    assert caught.value is error


def test_ctrl_c_and_a_late_exception_end_it_at_once():
    for error in KeyboardInterrupt(), ValueError("mine"):
        sizes = []

        def f(x, sizes=sizes, error=error):
            if np.size(x) > 1 and len(sizes) > 1:
                raise error
            return np.cos(1000 * x)

        with pytest.raises(type(error)) as caught:
            pswf.integrate(counted(f, sizes), 0, 1)
        assert caught.value is error
        assert sum(size > 1 for size in sizes) == 2


@pytest.mark.parametrize(
    ("f", "options", "cause", "message"),
    [
        (lambda x: 1 / (x - 0.3), {}, "divergence", "diverge at x = 0.3"),
        (lambda x: np.cos(x).astype("f"), {}, "noise", "noisy between x = 0 and 1"),
        (
            lambda x: np.cos(x) + DRAW.normal(size=x.shape),
            {},
            "noise",
            "noisy",
        ),
        (lambda x: np.cos(1e4 * x), {"max_evaluations": 500}, "evaluations", "max_evaluations"),
        (lambda x: np.cos(1e4 * x), {"max_evaluations": 46}, "evaluations", "after 46 values"),
        (np.exp, {"tol": 1e-20}, "rounding", "below what doubles can give"),
    ],
)
def test_a_missed_tolerance_is_a_warning_at_the_caller(f, options, cause, message):
    with pytest.warns(pswf.AccuracyWarning, match=message) as caught:
        result = pswf.integrate(f, 0, 1, **options)
    assert [warning.filename for warning in caught] == [__file__]
    assert result.cause == cause
    assert math.isfinite(result.value)
    assert result.evaluations <= options.get("max_evaluations", 10_000)


@pytest.mark.parametrize(
    ("b", "options"), [(np.inf, {}), (3, {"poles": [1]}), (3, {"points": [1, 2]})]
)
def test_a_cap_that_is_refused_is_quoted_and_the_one_advised_is_taken(b, options):
    def f(x):
        return np.exp(-x)

    with pytest.raises(ValueError, match="max_evaluations = 70 ") as refusal:
        pswf.integrate(f, 0, b, max_evaluations=70, **options)
    least = int(str(refusal.value).split()[-2])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", pswf.AccuracyWarning)
        assert 0 < pswf.integrate(f, 0, b, max_evaluations=least, **options).evaluations <= least


@pytest.mark.parametrize(
    ("arguments", "options", "error", "message"),
    [
        ((np.exp, 0, np.nan), {}, ValueError, "two numbers"),
        ((lambda x: np.where(x > 0.5, np.nan, x), 0, 1), {}, ValueError, "NaN at x = 0.5"),
        ((np.exp, 0, 1), {"tol": -1}, ValueError, "tol = -1"),
        ((np.exp, 0, 1), {"max_evaluations": 5}, ValueError, "max_evaluations = 5 "),
        (
            (lambda x: np.ones((1 + (len(x) > 50), 1)) * np.sin(99 * x), 0, 1),
            {"vectorized": True},
            ValueError,
            "shape",
        ),
        ((np.exp, 0, 1j), {}, TypeError, "b must be real"),
        ((np.exp, [0, 1], 1), {}, TypeError, "one number"),
        ((1.5, 0, 1), {}, TypeError, "callable"),
        ((lambda x: None, 0, 1), {}, TypeError, "numeric"),
        ((lambda x: pswf.integrate(np.exp, 0, x), 0, 1), {}, TypeError, r"take its \.value"),
    ],
)
def test_bad_input_is_named(arguments, options, error, message):
    with pytest.raises(error, match=message):
        pswf.integrate(*arguments, **options)


def test_points_and_an_empty_interval():
    def f(x):
        assert not np.isin(x, [0, 0.25, 0.5, 1]).any()
        return np.floor(4 * x) * (x < 0.5)

    result = pswf.integrate(f, 0, 1, points=np.array([0.5, 0.25]))
    assert result.value == pytest.approx(0.25, rel=1e-15, abs=0)
    assert result.evaluations < 150
    empty = pswf.integrate(f, 1, 1)
    assert (empty.value, empty.error_estimate, empty.evaluations, empty.stretches) == (0, 0, 0, [])


def test_each_entry_has_its_own_estimate():
    sizes = np.array([[1, 1e-9, 1e-30], [1e20, 1j, 0]])
    result = pswf.integrate(lambda x: sizes[..., None] * np.sqrt(x), 0, 1)
    estimates = result.entry_estimates
    assert estimates.shape == (2, 3)
    assert estimates.max() == result.error_estimate
    assert (abs(result.value - sizes * 2 / 3) <= estimates).all()
    assert (estimates <= 1e-12 * abs(sizes)).all()
    assert (pickle.loads(pickle.dumps(result)).entry_estimates == estimates).all()
    single = pswf.integrate(np.sqrt, 0, 1)
    assert single.entry_estimates == single.error_estimate


def test_threads_get_the_same_bits():
    def work(w):
        return pswf.integrate(
            lambda x: RULE.integrate(np.cos) * np.cos(w * x) * (x > 0.3), 0, 1
        ).value

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(0, 2000, 50))) == list(map(work, range(0, 2000, 50)))


def results():
    with pytest.warns(pswf.AccuracyWarning):
        missed = pswf.integrate(lambda x: 1 / x, 0, 1)
    return [pswf.integrate(lambda x: np.exp(1j * np.outer([1, 100], x)), 0, 1), missed]


def test_a_result_pickles_and_version_1_opens():
    for result in results():
        assert pickle.loads(pickle.dumps(result)).__getstate__() == result.__getstate__()
    waves, missed = pickle.loads(FIXTURE.read_bytes())
    w = np.array([1, 100])
    np.testing.assert_allclose(waves.value, (np.exp(1j * w) - 1) / (1j * w), rtol=1e-13)
    assert sum(part.evaluations for part in waves.stretches) == waves.evaluations
    assert 100 < waves.bandlimit < 110
    assert waves.entry_estimates.tolist() == [waves.error_estimate] * 2
    assert (missed.cause, missed.place, missed.error_estimate) == ("divergence", (0, 0), math.inf)
