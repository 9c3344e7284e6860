"""`Quadrature` and `RulePlan`, against exact integrals."""

import gc
import math

import numpy as np
import pswf
import pytest
from pswf._interrupt import STEP
from support import assert_close, assert_same

PLANNED = ["prolate", "christoffel"]


@pytest.mark.parametrize("kind", [*PLANNED, "gaussian"])
def test_every_frequency_is_integrated_in_one_call(kind):
    rule = pswf.Quadrature.for_bandlimit(50, 1e-9, np.array([1, 4]), kind.upper())
    w, calls = np.linspace(0.5, 50, 100).reshape(4, 25), []

    def f(x):
        calls.append(x)
        return np.exp(1j * w[..., None] * x)

    assert_close(rule.integrate(f), (np.exp(4j * w) - np.exp(1j * w)) / (1j * w), atol=1e-9)
    assert sum(x.size > 1 for x in calls) == 1
    assert (rule.kind, rule.interval, rule.bandlimit) == (kind, (1, 4), 50)
    assert f"n={len(rule)}, kind='{kind}'" in repr(rule)


@pytest.mark.parametrize("kind", [*PLANNED, "gaussian", "interpolatory"])
def test_every_kind_is_gauss_legendre_at_c_0(kind):
    x, w = np.polynomial.legendre.leggauss(7)
    rule = pswf.Quadrature(0, 7, kind, interval=(0, 4))
    assert_close(list(rule), np.c_[2 * x + 2, 2 * w], atol=1e-14)


def test_integrands_and_samples_of_any_shape():
    rule = pswf.Quadrature.for_bandlimit(3)
    assert type(rule.integrate(np.cos)) is float
    assert type(rule.integrate(lambda x: 1j * x)) is complex
    assert_close(rule.integrate(lambda x: 3), 6, atol=1e-11)
    assert_close(rule.integrate(lambda x: [x > -2, x]), [2, 0], atol=1e-11)
    assert np.isnan(rule.integrate(lambda x: np.where(x > 0, np.nan, x)))
    assert rule.integrate_samples(np.empty((0, len(rule)))).shape == (0,)
    samples = np.random.default_rng(1).normal(size=(2, len(rule), STEP // len(rule)))
    assert_close(rule.integrate_samples(samples, axis=-2), rule.weights @ samples, atol=1e-14)


def test_one_signal_has_the_same_bits_however_it_is_held():
    rule = pswf.Quadrature.for_bandlimit(300)
    for samples in np.cos(rule.nodes), np.exp(3j * rule.nodes), np.where(rule.nodes > 0, np.inf, 1):
        expected = rule.integrate_samples([samples, samples])[1]
        unaligned = np.frombuffer(b"\0" + samples.tobytes(), samples.dtype, offset=1)
        swapped = samples.astype(samples.dtype.newbyteorder())
        for held in samples, samples.tolist(), samples[::-1].copy()[::-1], unaligned, swapped:
            assert rule.integrate_samples(held) == expected
    with pytest.raises(ValueError, match="masked"):
        rule.integrate_samples(np.ma.masked_less(rule.nodes, 0))


def test_a_function_of_one_number_is_called_point_by_point():
    rule = pswf.Quadrature.for_bandlimit(10)
    for f, exact in [
        (math.cos, 2 * math.sin(1)),
        (lambda x: np.linalg.norm([np.cos(x), np.sin(x)]), 2),
        (lambda x: np.sum(np.cos(x)), 2 * math.sin(1)),
        (lambda x: x * x if x > 0 else (-x) ** 2, 2 / 3),
        (lambda x: complex(math.cos(x), 1), 2 * math.sin(1) + 2j),
        (lambda x: [math.cos(x), 1], [2 * math.sin(1), 2]),
        (lambda x: rule.integrate(lambda y: np.cos(x + 2 * y)), 2 * math.sin(1) * math.sin(2)),
    ]:
        assert_close(rule.integrate(f), exact, atol=1e-11)


def test_an_exception_in_the_integrand_comes_out_unchanged():
    error = KeyError("mine")

    def f(x):
        raise error

    with pytest.raises(KeyError) as caught:
        pswf.Quadrature(1, 5).integrate(f)
    assert caught.value is error


@pytest.mark.parametrize(
    ("build", "name"),
    [
        (lambda: pswf.Quadrature(1, 50_000), "nodes"),
        (lambda: pswf.Quadrature(1, 50_000), "weights"),
        (lambda: pswf.Interpolator(1, 50_000), "nodes"),
        (lambda: pswf.Expansion(1, 50_000), "coefficients"),
        (lambda: pswf.Taper(50_000, 4), "values"),
    ],
)
def test_a_view_is_shared_and_read_only_and_outlives_its_owner(build, name):
    owner = build()
    view = getattr(owner, name)
    assert np.shares_memory(view, getattr(owner, name))
    with pytest.raises(ValueError, match="read-only"):
        view[0] = 0
    with pytest.raises(ValueError, match="WRITEABLE"):
        view.flags.writeable = True
    before = view.copy()
    del owner
    gc.collect()
    np.ones(100_000)
    assert_same(view, before)


@pytest.mark.parametrize("kind", PLANNED)
def test_a_plan_gives_the_bits_of_its_rule(kind):
    plan = pswf.RulePlan.for_bandlimit(2e6, 1e-8, (0, 4), kind)
    rule = pswf.Quadrature.for_bandlimit(2e6, 1e-8, (0, 4), kind)
    assert len(plan) == len(rule) > STEP
    assert_same(plan.stretch(), (rule.nodes, rule.weights))
    assert_same(plan.stretch(1000, 7), (rule.nodes[1000:1007], rule.weights[1000:1007]))
    assert plan.stretch(len(plan))[0].shape == (0,)
    assert repr(pswf.Quadrature.from_plan(plan)) == repr(rule)
    assert (plan.proven_bound, plan.conjectured_bound) == (
        rule.proven_bound,
        rule.conjectured_bound,
    )


@pytest.mark.parametrize("kind", [*PLANNED, "gaussian"])
@pytest.mark.parametrize("length", [1e-290, 1e-12, 1e-3, 1, 100, 1e12])
def test_the_default_tol_gives_ten_digits_in_any_unit_and_no_warning(kind, length):
    omega = 20 * np.pi / length
    rule = pswf.Quadrature.for_bandlimit(omega, interval=(0, length), kind=kind)
    assert_close(rule.integrate(lambda t: np.cos(omega * t / 2) ** 2) / length, 0.5, atol=1e-10)
    assert rule.error_estimate <= 1e-10 * length
    if kind in PLANNED:
        plan = pswf.RulePlan.for_bandlimit(omega, interval=(0, length), kind=kind)
        assert_same(plan.stretch(), (rule.nodes, rule.weights))
    grid = pswf.Interpolator.for_bandlimit(omega, interval=(0, length))
    assert_close(grid.fit(np.cos(omega * grid.nodes))(length / 20), -1, atol=1e-12)


def test_the_default_tol_is_1e_12_on_ordinary_intervals_and_is_silent_where_it_is_not_met():
    for build in pswf.Quadrature, pswf.RulePlan, pswf.Interpolator:
        for interval in (-1, 1), (0, 0.01):
            expected = build.for_bandlimit(300, 1e-12, interval)
            assert repr(build.for_bandlimit(300, interval=interval)) == repr(expected)
        assert 1e-12 < build.for_bandlimit(1e3, interval=(0, 100)).error_estimate < 1e-9


@pytest.mark.parametrize("method", ["paper", "paper-sums"])
def test_the_methods_agree(method):
    expected = pswf.Quadrature(100, 90).weights
    assert_close(pswf.Quadrature(100, 90, method=method).weights, expected, rtol=1e-13)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: pswf.Quadrature.for_bandlimit(100, 1e-20), "tol = 1e-20"),
        (lambda: pswf.Quadrature.for_bandlimit(10, 1e-20, kind="gaussian"), "tol = 1e-20"),
        (lambda: pswf.RulePlan.for_bandlimit(1e10, 1e-12), "tol = 1e-12"),
        (lambda: pswf.Quadrature.for_bandlimit(6e13, 1e-12, (0, 1e-12)), "length of the interval"),
        (lambda: pswf.RulePlan.for_bandlimit(50, 0.3, kind="christoffel"), "length of the"),
        (lambda: pswf.Interpolator.for_bandlimit(50, 0.3, (0, 1e3)), "height 1"),
        (lambda: pswf.Interpolator.for_bandlimit(100, 1e-20), "tol = 1e-20"),
        (lambda: pswf.Basis(5, 3).expand(np.cos, 1e-20), "tol = 1e-20"),
        (lambda: pswf.Quadrature(100, 40), "from n = 64 on"),
        (lambda: pswf.Quadrature(100, 63, "interpolatory"), "from n = 64 on"),
        (lambda: pswf.Quadrature(100, 31, "gaussian"), "from n = 32 on"),
        (lambda: pswf.Quadrature(100, 64, "christoffel"), "too few"),
        (lambda: pswf.Orders(1e9, 1.3e-7), "n1 = 636619801 may not suffice"),
        (lambda: pswf.RulePlan(100, 40), "from n = 64 on"),
        (lambda: pswf.special.roots_prolate(40, 100), "from n = 64 on"),
    ],
)
def test_a_warning_points_at_the_caller(call, message):
    with pytest.warns(pswf.AccuracyWarning, match=message) as caught:
        call()
    assert [warning.filename for warning in caught] == [__file__]
