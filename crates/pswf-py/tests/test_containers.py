"""Units and labels are kept, or the call refuses. They are never dropped."""

import astropy.units
import numpy as np
import pandas as pd
import pint
import pswf
import pytest
import xarray as xr
from pswf import special

PSI, RULE = pswf.Prolate(3, 0), pswf.Quadrature(0, 5)
each_library = pytest.mark.parametrize(
    "units", [astropy.units, pint.UnitRegistry()], ids=["astropy", "pint"]
)
CALLS = [
    lambda q: PSI(q),
    lambda q: PSI([[q, q]]),
    lambda q: PSI(np.ones(2) * q),
    lambda q: PSI.integral(0, q),
    lambda q: pswf.Prolate(q, 0).chi,
    lambda q: pswf.Spheroidal.oblate(1, 1, 1)(q),
    lambda q: pswf.integrate(np.cos, 0, q).value,
    lambda q: pswf.integrate(np.abs, 0, 1, points=[q]).value,
    lambda q: pswf.integrate(lambda x: x * q, 0, 1).value,
    lambda q: pswf.integrate(lambda x: [x, x * q], 0, 1).value,
    lambda q: pswf.integrate(lambda x: x * q, 0, 1, vectorized=False).value,
    lambda q: RULE.integrate(lambda x: q),
    lambda q: RULE.integrate_samples(RULE.weights * q),
    lambda q: pswf.Quadrature.for_bandlimit(1, interval=(0, q)).nodes,
    lambda q: pswf.Cubature.disc(1, center=(q, q)).nodes,
    lambda q: pswf.Basis(1, 1).expand(lambda x: q),
    lambda q: pswf.windows.dpss(8, q),
    lambda q: special.pro_cv(0, 0, q),
    lambda q: special.pro_cv_seq(0, 2, q),
    lambda q: special.pro_cv(0, 0, xr.DataArray(np.ones(2) * q)).values,
]


@each_library
@pytest.mark.parametrize("call", CALLS)
def test_a_unit_is_refused_and_a_pure_ratio_is_a_number(units, call):
    with pytest.raises(TypeError, match="has the unit"):
        call(0.5 * units.km)
    np.testing.assert_allclose(call(0.005 * units.m / units.cm), call(0.5), rtol=1e-14)


def test_a_label_that_is_named_units_is_no_unit():
    x = [0.1, 0.2]
    for labelled in pd.Series(x, ["unit", "units"]), xr.DataArray(x, attrs={"units": "m"}):
        assert PSI(labelled).tolist() == PSI(x).tolist()


def test_labels_are_not_paired_by_position():
    frame, series = pd.DataFrame({"a": [1.0], "b": [3.0]}), pd.Series({"b": 0.1, "a": 0.7})
    for one in frame, xr.DataArray([1.0, 3.0]):
        with pytest.raises(TypeError, match="beside Series"):
            special.pro_ang1(0, 1, one, series)
        with pytest.raises(ValueError, match="same labels"):
            PSI.integral(series, one)
    assert PSI.integral(series, series).tolist() == [0, 0]
    assert special.pro_cv(0, pd.Series([1, 2], dtype="category"), 0).tolist() == [2, 6]
