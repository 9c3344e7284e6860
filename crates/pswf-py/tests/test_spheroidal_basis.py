"""`SpheroidalBasis`, and the runs of degrees in `pswf.special`.

Run as a script, this writes the fixture of its pickle, unless that exists.
"""

import pickle
from pathlib import Path

import numpy as np
import pytest
from pswf import GeneralizedProlate, SpheroidalBasis, special
from scipy.special import jv, roots_sh_legendre
from support import assert_close, assert_same, seconds_after_ctrl_c

FIXTURE = Path(__file__).parent / "data" / "spheroidal-basis-version-1.pickle"
BASES = [SpheroidalBasis.prolate(7.5, 0, 40), SpheroidalBasis.oblate(12, 2, 5, "flammer")]
CALLS = ["eval_with_derivative", "radial_first", "radial_second"]


@pytest.mark.parametrize("basis", BASES, ids=repr)
@pytest.mark.parametrize("call", [*CALLS, "radial_first_scaled", "radial_second_scaled"])
def test_the_degrees_run_along_a_new_last_axis(basis, call):
    x = np.array([[0.3, 1.2, np.nan], [-0.6, 2, 1]])
    each = np.stack([getattr(s, call)(x) for s in basis.functions], axis=-1)
    found = np.array(getattr(basis, call)(x))
    np.testing.assert_allclose(found, each, rtol=1e-11)
    assert_same(np.array(getattr(basis, call)(1.2)), found[:, 0, 1])
    assert getattr(basis, call)(np.empty((2, 0)))[0].shape == (2, 0, len(basis))


def test_values_slopes_and_masks():
    basis, x = BASES[1], np.ma.array([0.1, 0.5], mask=[False, True])
    assert_same([basis(0.1), basis.derivative(0.1)], basis.eval_with_derivative(0.1))
    assert basis(x).mask.tolist() == [[False] * 5, [True] * 5]
    assert basis.chi.tolist() == [s.chi for s in basis.functions]
    assert not basis.chi.flags.writeable


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((-1, 0, 3), "c = -1"),
        ((np.nan, 0, 3), "c = NaN"),
        ((1, 0.5, 3), "m = 0.5"),
        ((1, 0, 0), "count = 0"),
        ((1, 0, 1e9), "count = 1000000000"),
        ((1, 1e6, 2), "count = 2"),
        ((1e6, 1, 1e5, "peak"), "norm = 'peak'"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(ValueError, match=message):
        SpheroidalBasis.prolate(*arguments)


def test_the_first_version_keeps_opening():
    entries = pickle.loads(FIXTURE.read_bytes())
    assert len(entries) == 2
    for basis, text, values in entries:
        assert repr(basis) == text
        assert_close(basis(0.3), values, rtol=1e-12)


def test_ctrl_c_ends_a_long_call():
    assert seconds_after_ctrl_c("pswf.SpheroidalBasis.oblate(1e5, 1, 2e4).radial_first(1)") < 0.5


@pytest.mark.parametrize("name", ["pro_ang1", "obl_ang1", "pro_rad1", "obl_rad1", "pro_rad2"])
def test_a_run_of_degrees_in_any_order_and_layout(name):
    f, m = getattr(special, name), np.array([0, 3])[:, None, None]
    n = np.random.default_rng(1).permutation(np.r_[1:90, 95:110, 7, np.nan])[:, None]
    x = np.array([0.3, 0.9]) + ("rad" in name)
    # The same points for each degree, in two layouts, and then points of its own.
    for points in x, x + 0 * n, x + n / 2000:
        with np.errstate(invalid="ignore"):
            expected = np.vectorize(f, otypes=[float, float])(m, n, 20.0, points)
        np.testing.assert_allclose(f(m, n, 20.0, points), expected, rtol=1e-10)


def test_a_run_gets_the_bits_of_a_basis():
    n, basis = np.arange(2, 42), SpheroidalBasis.oblate(12, 2, 40)
    assert_same(special.obl_cv_seq(2, 41, 12), basis.chi)
    assert_same(special.obl_rad2_cv(2, n, 12, basis.chi, 0.4), basis.radial_second(0.4))


@pytest.mark.parametrize(("degree", "n"), [(0, 0), (3, 0), (3, 1), (2, 2)])
def test_lambda_on_a_disc_has_its_phase(degree, n):
    f, (r, weights) = GeneralizedProlate.on_ball(9, 2, degree, n), roots_sh_legendre(60)
    image = 2 * np.pi * 1j**degree * (weights * r * f(r) * jv(degree, 9 * 0.6 * r)).sum()
    assert_close(f.lambda_ * f(0.6), image, rtol=1e-12)


@pytest.mark.parametrize("n", range(4))
def test_lambda_with_a_weight_has_its_phase(n):
    f, (t, weights) = GeneralizedProlate.weighted(9, 1, n), np.polynomial.legendre.leggauss(60)
    image = (weights * (1 - t * t) * f(t) * np.exp(9j * 0.6 * t)).sum()
    assert_close(f.lambda_ * f(0.6), image, rtol=1e-12)


if __name__ == "__main__":
    with FIXTURE.open("xb") as file:
        pickle.dump([(one, repr(one), one(0.3).tolist()) for one in BASES], file, protocol=4)
