"""Many integrals at once."""

import math
import pickle
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pswf
import pytest
from astropy import units
from support import assert_close, assert_same, run_python, seconds_after_ctrl_c

FIXTURE = Path(__file__).parent / "data/integrals-version-1.pickle"


@pytest.mark.parametrize(("exp", "vectorized"), [(np.exp, True), (np.exp, None), (math.exp, None)])
def test_limits_and_args_broadcast(exp, vectorized):
    a, b, k = np.array([0, 3])[:, None, None], np.array([1, 3, np.inf])[:, None], np.arange(1, 5)
    many = pswf.integrate_each(
        lambda x, k: exp(-k * x), a, b, args=(k,), rtol=1e-11, vectorized=vectorized
    )
    assert_close(many.value, (np.exp(-k * a) - np.exp(-k * b)) / k, rtol=1e-11)
    assert_same(many.converged, np.full((2, 3, 4), True))
    assert (many.error_estimate <= 1e-11 * abs(many.value)).all()
    assert_same(many.evaluations == 0, np.broadcast_to(a == b, (2, 3, 4)))


def test_no_integral_and_a_single_one():
    assert pswf.integrate_each(np.exp, 0, np.zeros((0, 3))).value.shape == (0, 3)
    assert_close(pswf.integrate_each(np.exp, 0, 1).value, math.e - 1, rtol=1e-15)


def test_f_gets_flat_arrays_of_their_own_type_in_few_calls():
    sizes = []

    def f(x, n, g):
        assert x.shape == n.shape == (len(x),)
        assert n.dtype.kind == "i"
        sizes.append(len(x))
        return g(1j * n * x)

    n = np.arange(1, 101).reshape(10, 10)
    many = pswf.integrate_each(f, 0, 1, args=(n, np.exp), vectorized=True)
    assert_close(many.value, (np.exp(1j * n) - 1) / (1j * n), atol=1e-12)
    assert sum(sizes) == many.evaluations.sum()
    assert len(sizes) < 20


def test_each_has_its_own_points_and_poles():
    def f(x, s, w):
        assert not np.any((x == s) | (x == w))
        return (x > s) + 1 / (x - w)

    s, w = np.array([0.1, 0.2, 0.3])[:, None], np.array([0.5, 0.7])
    many = pswf.integrate_each(f, 0, 1, args=(s, w), points=[s], poles=[w], tol=1e-11)
    assert_close(many.value, 1 - s + np.log((1 - w) / w), atol=1e-11)


@pytest.mark.parametrize("sqrt", [np.sqrt, math.sqrt])
def test_one_that_fails_spoils_no_other(sqrt):
    power, shift, b = [1, -2, 1, 1, 4], [0, 0, 0.5, 0, 0], [1, 1, 1, math.nan, 1]
    with pytest.warns(pswf.AccuracyWarning, match=r"3 of 5 .* at \[1\].*diverge") as caught:
        many = pswf.integrate_each(lambda x, p, s: sqrt(x - s) ** p, 0, b, args=(power, shift))
    assert len(caught) == 1
    assert many.converged.tolist() == [True, False, False, False, True]
    assert_close(many.value[[0, 4]], [2 / 3, 1 / 3], rtol=1e-12)
    assert np.isnan(many.value[2:4]).all()


def test_the_cap_holds_for_each():
    with pytest.warns(pswf.AccuracyWarning, match="1 of 2"):
        many = pswf.integrate_each(
            lambda x, w: np.cos(w * x), 0, 1, args=([1e4, 1],), max_evaluations=500
        )
    assert many.converged.tolist() == [False, True]
    assert many.evaluations.max() <= 500


def test_what_is_refused():
    length = [1, 2] * units.m
    for b, more in (length, {}), (1, {"args": (length,)}), (3, {"poles": [length]}):
        with pytest.raises(TypeError, match="unit"):
            pswf.integrate_each(lambda x, *_: x, 0, b, **more)
    with pytest.raises(ValueError, match="broadcast"):
        pswf.integrate_each(np.exp, [0, 1], [1, 2, 3])
    with pytest.raises(ValueError, match="one number"):
        pswf.integrate_each(lambda x: np.array([x, x]), 0, [1, 2])
    with pytest.raises(ValueError, match="tol"):
        pswf.integrate_each(np.exp, 0, [1, 2], tol=-1)
    with pytest.raises(KeyError):
        pswf.integrate_each(lambda x: {}["k"], 0, [1, 2])


def test_ctrl_c_ends_it():
    assert seconds_after_ctrl_c("pswf.integrate_each(np.cos, 0, np.linspace(1e5, 2e5, 10**5))") < 1


def test_threads_get_the_same_bits():
    def work(most):
        w = np.linspace(1, most, 30)
        return pswf.integrate_each(lambda x, w: np.cos(w * x), 0, 1, args=(w,)).value.tolist()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(10, 900, 80))) == list(map(work, range(10, 900, 80)))


@pytest.mark.skipif(sys.platform != "linux", reason="it reads the peak memory from /proc")
def test_memory_is_that_of_the_arguments_and_results():
    """The points alone would take 368 bytes an integral, if all were held at once."""
    printed = run_python("""
        import numpy as np, pswf

        def peak():
            return 1024 * int(open("/proc/self/status").read().split("VmHWM:")[1].split()[0])

        b, before = np.linspace(0.5, 1, 300_000), peak()
        many = pswf.integrate_each(np.square, 0, b)
        print((peak() - before) / len(b))
        assert abs(many.value - b**3 / 3).max() < 1e-15
    """)
    assert float(printed) < 150


def stored():
    """What the fixture holds."""
    with pytest.warns(pswf.AccuracyWarning):
        return pswf.integrate_each(lambda x, p: 1j * x**p, 0, [[1], [2]], args=([1, -1, 2],))


def test_a_result_pickles_and_version_1_opens():
    many = stored()
    back, old = pickle.loads(pickle.dumps(many)), pickle.loads(FIXTURE.read_bytes())
    for name in "value", "error_estimate", "evaluations", "converged":
        assert_same(getattr(back, name), getattr(many, name))
        assert getattr(old, name).dtype == getattr(many, name).dtype
    assert old.converged.tolist() == [[True, False, True]] * 2
    assert_close(old.value[:, ::2], 1j * np.array([[1 / 2, 1 / 3], [2, 8 / 3]]), rtol=1e-15)
    assert_same(old.error_estimate < 1e-12, old.converged)
    assert (old.evaluations[:, ::2] == 46).all()
