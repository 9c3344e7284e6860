"""However f is written, each call that takes it gives the right value or says why not."""

import math

import numpy as np
import pswf
import pytest

RULE = pswf.Quadrature.for_bandlimit(20, interval=(-1, 1))
WEIGHTED = pswf.WeightedQuadrature.gegenbauer(0, 20)
LINE = pswf.Cubature.box(20, intervals=[(-1, 1)])
BASIS = pswf.Basis(0, 1)


def adaptive(f, **options):
    return pswf.integrate(f, -1, 1, **options).value


def expanded(f, **options):
    return BASIS.expand(f, **options)[0] * math.sqrt(2)


each_call = pytest.mark.parametrize(
    "integral", [RULE.integrate, WEIGHTED.integrate, LINE.integrate, adaptive, expanded]
)
each_adaptive_call = pytest.mark.parametrize("integral", [adaptive, expanded])
BUFFER, CELL = np.empty(100_000), np.empty(())


def in_place(x):
    x *= 2
    return np.cos(x)


def in_place_on_floats(x):
    x *= 2
    return math.cos(x)


def into_a_cell(x):
    CELL[()] = math.cos(2 * x)
    return CELL


def stops_with_its_first_point(x):
    term, total, k = 1.0, 0.0, 0
    while abs(np.ravel(term)[0]) > 1e-17:
        total, term, k = total + term, -term * 4 * x * x / ((k + 1) * (k + 2)), k + 2
    return total


@each_call
@pytest.mark.parametrize(
    "f",
    [
        in_place,
        in_place_on_floats,
        into_a_cell,
        stops_with_its_first_point,
        lambda x: np.cos(2 * x, out=BUFFER[: len(x)]),
        lambda x: np.cos(2 * x) * (x + 2) / np.linalg.norm(x + 2),
        lambda x: np.cos(2 * x) * (x + 2) / np.max(x + 2),
        lambda x: np.cos(2 * x[:, None] + x - x.mean())[:, 0],
        lambda x: np.cos(np.outer([2], x) + np.ptp(x))[0],
        lambda x: np.cos(2 * x) if np.all(x > 0) or np.all(x <= 0) else 0 * x,
        np.vectorize(lambda x: math.cos(2 * x)),
        np.frompyfunc(lambda x: math.cos(2 * x), 1, 1),
    ],
)
def test_ways_to_write_a_cosine(integral, f):
    assert abs(integral(f) - math.sin(2)) < 1e-11


@each_adaptive_call
@pytest.mark.parametrize("wrap", [lambda f: f, lambda f: lambda x: 1.0 * f(x)])
@pytest.mark.parametrize("sign", [1, -1])
def test_np_vectorize_does_not_round_to_the_type_of_its_first_value(integral, wrap, sign):
    f = wrap(np.vectorize(lambda x: max(0, sign * math.sin(5 * x))))
    assert abs(integral(f) - (3 + math.cos(5)) / 5) < 1e-11


@each_adaptive_call
def test_a_branch_that_only_a_later_array_takes(integral):
    def f(x):
        return abs(x - 0.3) * (0 * x if np.any(abs(x - 0.3) < 1e-4) else 1)

    assert abs(integral(f) - (1.09 - 1e-8)) < 2e-8


def test_a_rule_takes_samples_that_f_holds():
    held, square = np.cos(RULE.nodes), np.eye(len(RULE))
    for f in [
        lambda x: held,
        lambda x: held + 0 * x,
        lambda x: square @ np.cos(x),
        lambda x: held[: len(x)],
        lambda x: [one for one, _ in zip(held, x, strict=False)],
    ]:
        assert RULE.integrate(f) == RULE.integrate_samples(held)


def test_points_on_the_first_axis_are_refused():
    for integral, count in (RULE.integrate, len(RULE)), (adaptive, 46), (adaptive, 3):
        with pytest.raises(ValueError, match="along axis -1"):
            integral(lambda x, count=count: x[:, None] * np.arange(count))


def test_a_norm_of_the_coordinates():
    found = pswf.Cubature.disc(30).integrate(
        lambda x, y: x * x * np.exp(-(np.linalg.norm([x, y]) ** 2))
    )
    assert abs(found - math.pi * (0.5 - 1 / math.e)) < 1e-11


@each_call
@pytest.mark.parametrize("vectorized", [None, True, False])
def test_args_and_vectorized(integral, vectorized):
    seen = set()

    def f(x, k, name):
        seen.add((type(x), name))
        x *= k
        return np.cos(x)

    assert abs(integral(f, args=(2, "a"), vectorized=vectorized) - math.sin(2)) < 1e-11
    assert seen == {(float if vectorized is False else np.ndarray, "a")}
    assert abs(integral(np.power, args=2, vectorized=vectorized) - 2 / 3) < 1e-11


@each_call
def test_what_cannot_be_right_is_named(integral):
    with pytest.raises(ValueError, match="along axis -1"):
        integral(np.linalg.norm, vectorized=True)
    with pytest.raises(TypeError, match="vectorized must be"):
        integral(np.cos, vectorized="yes")
    with pytest.raises(TypeError, match="cos takes 1"):
        integral(np.cos, args=(BUFFER,))


@pytest.mark.parametrize("cap", [46, 50, 60, 1000])
def test_the_checks_fit_under_the_cap(cap):
    sizes = []

    def f(x):
        sizes.append(np.size(x))
        return np.outer([1, 2], x)

    result = pswf.integrate(f, 0, 1, max_evaluations=cap)
    assert result.value.shape == (2,)
    np.testing.assert_allclose(result.value, [0.5, 1], rtol=1e-14)
    assert result.evaluations == sum(sizes) <= cap
    mixed = pswf.integrate(lambda x: x / np.linalg.norm(x), 0, 3, max_evaluations=cap)
    assert abs(mixed.value - 3) < 1e-14
    assert mixed.evaluations <= cap


def test_an_empty_interval_keeps_the_shape():
    assert pswf.integrate(lambda x: np.array([x, x, x]), 1, 1).value.tolist() == [0, 0, 0]
    assert pswf.integrate(lambda x: math.log(x), 0, 0).value == 0


class PoleError(ZeroDivisionError):
    pass


@each_adaptive_call
@pytest.mark.parametrize("error", [PoleError(), OverflowError(34, "?"), ValueError("?")])
@pytest.mark.parametrize("test", [bool, np.any])
def test_an_exception_is_judged_by_its_type_and_place(integral, error, test):
    def f(x, width, error):
        if test(abs(x - 0.25) <= width):
            raise error
        return abs(x - 0.25) ** -0.5

    assert abs(integral(f, args=(0, error), tol=1e-10) - math.sqrt(5) - math.sqrt(3)) < 2e-10
    for width, one in (0.1, error), (1e-6, error), (1e-13, KeyError()):
        with pytest.raises(type(one)) as caught:
            integral(f, args=(width, one))
        assert caught.value is one
