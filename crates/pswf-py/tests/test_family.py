"""`Spheroidal` and `GeneralizedProlate`: arrays, pickles, threads and Ctrl-C.

Run as a script, this writes the fixture of their pickles, unless that exists.
"""

import pickle
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pswf
import pytest
from pswf import GeneralizedProlate, Spheroidal
from scipy import special
from support import assert_close, assert_same, seconds_after_ctrl_c

FIXTURE = Path(__file__).parent / "data" / "family-version-1.pickle"
FUNCTIONS = [
    Spheroidal.prolate(5, 0, 2),
    Spheroidal.prolate(7.5, 2, 5, "flammer"),
    Spheroidal.oblate(12, 1, 4, "meixner-schafke"),
    GeneralizedProlate.on_ball(20, 3, 1, 2),
    GeneralizedProlate.weighted(9, -0.5, 3),
]
S = FUNCTIONS[2]
CALLS = [
    lambda x: (S(x),),
    lambda x: (FUNCTIONS[3].derivative(x),),
    S.eval_with_derivative,
    S.radial_first,
    S.radial_second,
    S.radial_first_scaled,
    S.radial_second_scaled,
]


@pytest.mark.parametrize("shape", ["prolate", "oblate"])
def test_it_agrees_with_scipy_where_scipy_is_right(shape):
    s, x = getattr(Spheroidal, shape)(2, 1, 3, norm="flammer"), np.array([0.2, 0.7])
    cv, angular, first = (getattr(special, f"{shape[:3]}_{f}") for f in ("cv", "ang1", "rad1"))
    assert_close(s.chi, cv(1, 3, 2), rtol=1e-13)
    assert_close(s.eval_with_derivative(x), angular(1, 3, 2, x), rtol=1e-11)
    assert_close(s.radial_first(1 + x), first(1, 3, 2, 1 + x), rtol=1e-11)


@pytest.mark.parametrize("call", CALLS)
def test_any_array_gives_the_bits_of_its_points(call):
    x = np.linspace(0, 1, 12)
    alone = [np.array(part) for part in zip(*map(call, x.tolist()), strict=True)]
    for form in np.asarray, lambda a: a[::-2], lambda a: a.reshape(3, 4).T, lambda a: a[:0]:
        for found, expected in zip(call(form(x)), alone, strict=True):
            assert_same(found, form(expected).astype(found.dtype))
    for same in x.tolist(), x.astype(">f8"), np.tile(x, 12_000):
        assert_same(call(same)[0][-12:], alone[0])
    assert call(1) == call(np.float32(1)) == call(np.array(1.0)) == call(1.0)
    assert type(call(1)[0]) is float
    for part in call(np.ma.array([0.5, 0.6], mask=[False, True])):
        assert part.mask.tolist() == [False, True]
    for bad in 1j, "1", [None]:
        with pytest.raises(TypeError, match="x must be"):
            call(bad)


def test_the_scaled_functions_are_the_plain_ones():
    x = np.array([1.001, 1.7, 50])
    for s in FUNCTIONS[:3]:
        for kind in "radial_first", "radial_second":
            *parts, exponent = getattr(s, f"{kind}_scaled")(x)
            assert_same(np.ldexp(parts, exponent), np.array(getattr(s, kind)(x)))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Spheroidal.prolate(1, 3, 2), "n = 2 is out of range"),
        (lambda: Spheroidal.prolate(1, -1, 2), "m = -1 is out of range"),
        (lambda: Spheroidal.oblate(1e7, 0, 0), "c = 1e7 is out of range"),
        (lambda: Spheroidal.oblate(1, 0, 0, "peak"), "one of unit, flammer, meixner-schafke$"),
        (lambda: Spheroidal.oblate(1, 0, 0, "other"), "one of unit, flammer, meixner-schafke$"),
        (lambda: Spheroidal.oblate(0, 0, 0).radial_first([1]), "above 0 for a radial function"),
        (lambda: GeneralizedProlate.on_ball(1, 0, 0, 0), "dim = 0 is out of range"),
        (lambda: GeneralizedProlate.on_ball(1, 2, 0.5, 0), "l = 0.5 is out of range"),
        (lambda: GeneralizedProlate.weighted(1, -1, 0), "alpha = -1 is out of range"),
    ],
)
def test_bad_input_is_refused(call, message):
    with pytest.raises(ValueError, match=message):
        call()


@pytest.mark.parametrize("alpha", [-0.9999999999997892, 2**-53 - 1])
@pytest.mark.parametrize("n", [2, 101, 1000])
def test_roots_stay_inside_as_alpha_nears_its_least(alpha, n):
    roots = GeneralizedProlate.weighted(0.9796347195882905, alpha, n).roots()
    assert (np.diff([-1, *roots, 1]) > 0).all()
    assert roots[-1] > 1 - 1e-12


def test_what_does_not_exist_says_why():
    with pytest.raises(AttributeError, match="only a function on a ball has mu"):
        _ = FUNCTIONS[4].mu
    with pytest.raises(TypeError, match="oblate"):
        Spheroidal(1, 0, 0)
    with pytest.raises(TypeError, match="on_ball"):
        GeneralizedProlate(1, 2, 0, 0)


@pytest.mark.parametrize("f", FUNCTIONS, ids=repr)
def test_a_pickle_or_a_repr_brings_it_back(f):
    for back in *(pickle.loads(pickle.dumps(f, p)) for p in (0, 5)), eval(repr(f), {"pswf": pswf}):
        assert (type(back), repr(back), back(0.3)) == (type(f), repr(f), f(0.3))
    for key in f.__getstate__().keys() - {"version"}:
        with pytest.raises(ValueError, match="damaged"):
            type(f).__new__(type(f)).__setstate__(f.__getstate__() | {key: "other"})


def test_the_first_version_keeps_opening():
    entries = pickle.loads(FIXTURE.read_bytes())
    assert len(entries) == 5
    for f, text, value in entries:
        assert repr(f) == text
        assert_close(f(0.3), value, rtol=1e-13)


def test_threads_share_a_function_while_its_tables_are_built():
    x = 1 + np.geomspace(1e-12, 10, 5000)
    shared, own = (Spheroidal.prolate(2000, 3, 1500) for _ in range(2))
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(shared.radial_second, [x] * 8))
    assert_same(results, [own.radial_second(x)] * 8)


def test_no_floating_point_flag_is_left_for_numpy_to_find():
    def f(c):
        s, phi = Spheroidal.oblate(c, 1, 300), GeneralizedProlate.on_ball(c, 2, 0, 0)
        return s(1.0) + s.radial_first(0.0)[0] + phi.leakage + phi.mu + phi.ln_lambda_abs

    with np.errstate(all="raise"):
        for c in 1e-200, 40.0:
            assert np.vectorize(f, otypes=[float])(c) == f(c)


@pytest.mark.parametrize(
    "call",
    [
        "pswf.Spheroidal.oblate(3e4, 0, 3e4).radial_second_scaled(np.full(5_000_000, 0.5))",
        "pswf.GeneralizedProlate.on_ball(1e6, 2, 0, 318_290).leakage",
    ],
)
def test_ctrl_c_ends_a_long_call(call):
    assert seconds_after_ctrl_c(call) < 0.5


if __name__ == "__main__":
    with FIXTURE.open("xb") as file:
        pickle.dump([(f, repr(f), f(0.3)) for f in FUNCTIONS], file, protocol=4)


@pytest.mark.parametrize(("c", "x"), [(1e-9, 1.0), (3.0, 1.5), (5e5, 1.2)])
def test_the_scaled_first_kind_of_order_0_goes_on_past_the_limit_of_the_others(c, x):
    def logs(n):
        *pair, exponent = pswf.Spheroidal.prolate(c, 0, n).radial_first_scaled(x)
        return np.log2(pair) + exponent

    # The logarithm is smooth in n, so its third difference is 0 to rounding across the limit.
    steps = [logs(pswf.Spheroidal.MAX_N + k) for k in (-2, -1, 0, 1)]
    assert steps[-1][0] < -1e4
    assert abs(np.diff(steps, 3, axis=0)).max() < 1e-6
    assert np.isfinite(logs(10**12)).all()
