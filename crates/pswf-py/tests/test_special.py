"""`pswf.special`: against SciPy where that is right, and against pswf-verify where it is not."""

import math

import numpy as np
import pswf
import pytest
import scipy.special
from pswf import special
from support import assert_close, assert_same, reference

N, C = np.arange(8)[:, None, None], np.array([0.5, 2, 5, 10])[:, None]


def test_scipy_agrees_at_small_c():
    assert_close(special.pro_cv(0, N, C), scipy.special.pro_cv(0, N, C), rtol=1e-12)
    x = np.linspace(-0.99, 0.99, 9)
    assert_close(special.pro_ang1(0, N, C, x), scipy.special.pro_ang1(0, N, C, x), atol=1e-9)
    x = np.linspace(1.01, 4, 9)
    assert_close(special.pro_rad1(0, N, C, x), scipy.special.pro_rad1(0, N, C, x), atol=1e-9)


def functions_with_a_value_at(point):
    """c, n, that row, and all the rows of the same function."""
    table = reference("values.csv")
    anchors = table[table["x"] == point]
    assert len(anchors) >= 7
    for anchor in anchors:
        c, n = anchor["c"], int(anchor["n"])
        yield c, n, anchor, table[(table["c"] == c) & (table["n"] == n)]


def assert_scaled(found, rows, scale):
    assert_close(found, (scale * rows["psi"], scale * rows["dpsi"]), rtol=2e-12, atol=1e-300)


def test_pro_ang1_in_extended_precision():
    for c, n, centre, rows in functions_with_a_value_at(0):
        legendre = (-1) ** (n // 2) * math.comb(n - n % 2, n // 2) / 4 ** (n // 2)
        scale = n * legendre / centre["dpsi"] if n % 2 else legendre / centre["psi"]
        assert_scaled(special.pro_ang1(0, n, c, rows["x"]), rows, scale)


def test_pro_rad1_in_extended_precision():
    ln_lambda = {(row["c"], row["n"]): row["ln_lambda_abs"] for row in reference("eigen.csv")}
    known = [item for item in functions_with_a_value_at(1) if item[:2] in ln_lambda]
    assert len(known) >= 7
    for c, n, end, rows in known:
        scale = math.exp(ln_lambda[c, n]) / (2 * end["psi"])
        assert_scaled(special.pro_rad1(0, n, c, rows["x"]), rows, scale)


def test_pro_cv_in_extended_precision():
    table = reference("eigen.csv")
    assert_close(special.pro_cv(0, table["n"], table["c"]), table["chi"], rtol=1e-15)


@pytest.mark.parametrize(
    "shapes",
    [
        [(), (3,), (2, 1), (4, 1, 1)],
        [(2, 1, 1), (3, 1), (), (4,)],
        [(), (5,), (5,), (5,)],
        [(), (2, 1, 3), (), (4, 3)],
        [(), (1, 1, 1), (1,), (4,)],
        [(2,), (), (), ()],
        [(), (0,), (), (3, 1)],
        [(), (3, 1), (), (0,)],
    ],
    ids=str,
)
def test_broadcasting(shapes):
    random = np.random.default_rng(2)
    choices = [0, 0, 2], [0, 1, 4, np.nan], [1.5, 40, 40, np.nan], [-1, 0.3, 0.7, 2]
    arguments = [random.choice(*pair) for pair in zip(choices, shapes, strict=True)]
    with np.errstate(invalid="ignore"):  # Python's own comparisons with NaN
        expected = np.vectorize(special.pro_ang1, otypes=[float, float])(*arguments)
    assert_same(special.pro_ang1(*arguments), expected)
    assert all(result.flags.c_contiguous for result in special.pro_ang1(*arguments))


@pytest.mark.parametrize("name", ["pro_ang1", "obl_rad2"])
def test_long_arrays_in_any_layout_have_the_bits_of_one_function(name):
    f, n, x = getattr(special, name), np.array([2, 0, 3, 2]), np.linspace(0, 1, 40_000)
    expected = np.stack([f(1, degree, 7.0, x) for degree in n], axis=1)
    assert_same(np.array(f(1, 2, 7.0, x[-2])), expected[:, 0, -2])
    assert_same(f(1, n[:, None], 7.0, x), expected)
    assert_same(f(1, n, 7.0, x[:, None]), expected.transpose(0, 2, 1))
    degrees, points = np.meshgrid(n, x)
    assert_same(f(1, degrees, 7.0, points), expected.transpose(0, 2, 1))


@pytest.mark.parametrize("shape", ["prolate", "oblate"])
def test_the_names_are_those_of_spheroidal(shape):
    def named(name):
        return getattr(special, f"{shape[:3]}_{name}")

    x = np.array([-1, -0.2, 0, 0.7, 1, 1.5, 1e9])
    s = getattr(pswf.Spheroidal, shape)(150, 3, 40, norm="flammer")
    assert named("cv")(3, 40, 150) == named("cv_seq")(3, 40, 150)[-1] == s.chi
    for name, f in [
        ("ang1", s.eval_with_derivative),
        ("rad1", s.radial_first),
        ("rad2", s.radial_second),
    ]:
        assert_same(named(name)(3, 40, 150, x), f(x))
        assert_same(named(f"{name}_cv")(3, 40, 150, s.chi, x), f(x))


@pytest.mark.parametrize(("shape", "radial"), [("pro", [1.2, 2, 5]), ("obl", [0.0, 2, 5])])
def test_scipy_agrees_on_a_grid_of_m_against_n(shape, radial):
    m, n = np.arange(4)[:, None, None], np.arange(6)[:, None]
    for name, points, tol in [
        ("cv", [], 1e-11),
        ("ang1", [[-0.7, 0.1, 0.9]], 1e-10),
        ("rad1", [radial], 1e-10),
    ]:
        ours, theirs = (
            np.array(getattr(module, f"{shape}_{name}")(m, n, 3.0, *points))
            for module in (special, scipy.special)
        )
        assert_same(np.isnan(ours), np.broadcast_to(n < m, theirs.shape))
        np.testing.assert_allclose(ours, theirs, rtol=tol, atol=tol)
    # SciPy's second kind can be wrong in every digit even here, so its first kind is the judge.
    (first, rise), x = theirs, np.array(radial)
    second, slope = getattr(special, f"{shape}_rad2")(m, n, 3.0, x)
    wronskian = (first * slope - rise * second) * 3 * (x * x + (1 if shape == "obl" else -1))
    np.testing.assert_allclose(wronskian, np.where(np.isnan(first), np.nan, 1), rtol=1e-9)


def test_sequences():
    assert_close(special.obl_cv_seq(1, 6, 4.0), scipy.special.obl_cv_seq(1, 6, 4.0), rtol=1e-12)
    assert_same(special.pro_cv_seq(2.0, 300, 0), np.arange(2.0, 301) * np.arange(3, 302))
    assert special.pro_cv_seq(3, 2, 1.0).shape == (0,)
    with pytest.raises(ValueError, match="n = 1000000000000"):
        special.pro_cv_seq(1, 10**12, 1.0)


@pytest.mark.parametrize("n", [5, [5, 5], 5000])
def test_a_characteristic_value_that_is_plainly_another(n):
    right, expected = special.obl_cv(2, n, 3.0), special.obl_rad1(2, n, 3.0, 0.5)
    assert_same(special.obl_rad1_cv(2, n, 3.0, np.float32(right), 0.5), expected)
    assert np.isnan(special.obl_rad1_cv(2, n, 3.0, np.nan, 0.5)).all()
    for wrong in special.obl_cv(2, np.add(n, 1), 3.0), right * 1.001, np.inf:
        with pytest.warns(pswf.AccuracyWarning, match="not the characteristic value") as caught:
            assert_same(special.obl_rad1_cv(2, n, 3.0, wrong, 0.5), expected)
        assert [warning.filename for warning in caught] == [__file__]


def test_an_entry_past_a_limit_is_refused_before_the_work_on_the_others():
    # These would take hours.
    n = np.arange(900_000, 1_000_002)
    with pytest.raises(ValueError, match="n = 1000001"):
        special.obl_rad2(1, n, 1e6, 0.5)
    with pytest.raises(ValueError, match="c = 0"):
        special.pro_rad2(0, n[:-1], 1e6 * (n[:-1] < 1e6), 1.5)


@pytest.mark.parametrize("position", range(4))
def test_nan_in_any_argument_gives_nan(position):
    arguments = [0, 2, 3.0, 0.5]
    arguments[position] = np.nan
    assert np.isnan(special.pro_ang1(*arguments)).all()
    assert np.isnan(special.pro_cv(*arguments[:3])) == (position < 3)


@pytest.mark.parametrize(
    ("m", "n", "c", "message"),
    [
        (0.5, 2, 3, "m = 0.5"),
        (1, 2, [3, 2e6], "c = 2e6"),
        (0, 1e30, 3, "n = 1e30"),
        ([0, 1], [1, 2, 3], 3, "broadcast"),
        ([0, -2], 2, 3, "m = -2"),
        (0, -1, 3, "n = -1"),
        (0, [1, 1.5], 3, "n = 1.5"),
        (0, 2, [3, np.inf], "c = inf"),
        (0, 2, -3, "c = -3"),
    ],
)
def test_refusals(m, n, c, message):
    for f, x in (special.pro_cv, []), (special.pro_ang1, [0.5]), (special.pro_rad1, [1.5]):
        with pytest.raises(ValueError, match=message):
            f(m, n, c, *x)


def test_out_and_where():
    x, slopes = np.array([0.1, 0.2, 0.3]), np.full((2, 3), 7, np.float32)
    expected = special.pro_ang1(0, 2, 3, x)
    assert type(special.pro_cv(m=0, n=2, c=3)) is np.float64
    found = special.pro_ang1(0, [2, -1, 2], 3, x, out=(x, slopes), where=[True, False, True])
    assert found[0] is x
    assert found[1] is slopes
    assert x.tolist() == [expected[0][0], 0.2, expected[0][2]]
    assert_close(slopes, [[expected[1][0], 7, expected[1][2]]] * 2, rtol=1e-7)
    assert special.pro_cv(0, [0, 1, 2], 0, x) is x
    assert x.tolist() == [0, 2, 6]
    with pytest.raises(ValueError, match="tuple of 2"):
        special.pro_ang1(0, 2, 3, x, out=x)
    with pytest.raises(TypeError, match="cast"):
        special.pro_cv(0, 2, 3, out=np.zeros(1, int))


def test_roots_prolate_is_roots_legendre_at_c_0():
    x, w, mu = special.roots_prolate(20, 0, mu=True)
    assert_close([x, w], scipy.special.roots_legendre(20), atol=1e-14)
    assert mu == 2
    assert x.flags.writeable
    assert w.flags.writeable
