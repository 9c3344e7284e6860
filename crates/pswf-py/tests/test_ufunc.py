"""The functions of `pswf.special` as ufuncs, often beside the same call of SciPy's.

SciPy crashes on a c that is NaN, and hangs in float32, so it is given neither.
"""

import copy
import pickle
from concurrent.futures import ThreadPoolExecutor

import dask.array as da
import numpy as np
import pandas as pd
import pswf
import pytest
import scipy.special
import xarray as xr
from pswf import special
from support import assert_same

UFUNCS = [name for name in special.__all__ if not name.endswith(("seq", "prolate"))]
X = np.array([0.1, 0.4, 0.8])


def both(call):
    """The results of `call(module)` for pswf and for SciPy, in pairs."""
    results = [call(module) for module in (special, scipy.special)]
    return zip(*(one if isinstance(one, tuple) else (one,) for one in results), strict=True)


@pytest.mark.parametrize("name", UFUNCS)
def test_attributes_and_pickles(name):
    ours, theirs = getattr(special, name), getattr(scipy.special, name)
    for attribute in "__name__", "nin", "nout", "nargs", "signature", "identity":
        assert getattr(ours, attribute) == getattr(theirs, attribute)
    assert set(ours.types) <= set(theirs.types)
    assert pickle.loads(pickle.dumps(ours)) is ours is copy.deepcopy(ours)


def test_pandas_keeps_and_aligns_labels():
    c = pd.Series([1.0, 2.0, 3.0], list("abc"), name="c")
    x = pd.Series(X, list("cab"), name="x")
    for call in [
        lambda s: s.pro_cv(1, 2, c),
        lambda s: s.obl_ang1(1, 2, c, x),
        lambda s: s.obl_rad1(1, 2, 3.0, x.astype("Float64")),
    ]:
        for ours, theirs in both(call):
            pd.testing.assert_series_equal(ours, theirs, rtol=1e-10)
    for ours, theirs in both(lambda s: s.pro_ang1(0, [1, 2], 3.0, pd.DataFrame({"p": X, "q": -X}))):
        pd.testing.assert_frame_equal(ours, theirs, rtol=1e-10)
    assert special.pro_cv(m=0, n=1, c=c).index.equals(c.index)
    assert isinstance(special.pro_cv(0, 1, pd.Index(X)), pd.Index)


@pytest.mark.parametrize("kind", [pd.Series, xr.DataArray])
def test_where_may_have_labels_and_spares_what_it_leaves_out(kind):
    c, out = kind([2.0, -1.0]), np.full(2, 7.0)
    chi = special.pro_cv(0, 1, 2.0)
    assert_same(special.pro_cv(0, 1, c, where=c > 0).values, np.array([chi, np.nan]))
    special.pro_cv(0, 1, c, out, where=c > 0)
    assert out.tolist() == [chi, 7]


def test_xarray_broadcasts_by_name():
    m, n = (xr.DataArray([1, 2, 3], dims=name, coords={name: [1, 2, 3]}) for name in "mn")
    x = xr.DataArray(X, dims="x", coords={"x": X})
    for call in [
        lambda s: s.obl_cv(m, n, 2.0),
        lambda s: s.pro_ang1(m, n, 2.0, x),
        lambda s: s.pro_ang1(1, n, 2.0, xr.Dataset({"near": x / 2, "far": x})),
    ]:
        for ours, theirs in both(call):
            xr.testing.assert_allclose(ours, theirs, rtol=1e-10)


def test_dask_stays_lazy_and_computes_each_block_once():
    blocks = []
    x = np.linspace(-1, 1, 12)
    lazy = da.from_array(x, chunks=4).map_blocks(lambda x: blocks.append(x) or x, meta=x[:0])
    n = np.array([[1], [2]])
    values, slopes = special.pro_ang1(1, n, 3.0, lazy)
    chi = special.obl_cv(0, n, abs(lazy))
    assert not blocks
    assert values.dtype == slopes.dtype == chi.dtype == float
    assert_same(da.compute(values, slopes), special.pro_ang1(1, n, 3.0, x))  # Slopes are infinite.
    assert len(blocks) == 3
    assert_same(chi.compute(), special.obl_cv(0, n, abs(x)))

    labelled = special.pro_ang1(
        1, xr.DataArray(n[:, 0], dims="n"), 3.0, xr.DataArray(lazy, dims="x")
    )
    assert isinstance(labelled[1].data, da.Array)
    assert_same(labelled[1].transpose("n", "x").values, slopes.compute())
    # No warning comes from numbers that Dask has made up.
    cv = da.from_array(special.pro_cv(1, n, 3.0))
    assert_same(special.pro_ang1_cv(1, n, 3.0, cv, x)[0].compute(), values.compute())


def test_the_protocol():
    class Base:
        def __array_ufunc__(self, *arguments, **options):
            return type(self), arguments, options

    class Derived(Base):
        pass

    class Declining:
        def __array_ufunc__(self, *arguments, **options):
            return NotImplemented

    class Convertible(Declining):
        def __array__(self, dtype=None, copy=None):
            return X

    class Aloof(Convertible):
        __array_ufunc__ = None

    inputs, out = (Declining(), Base(), Derived(), 0.5), np.zeros(3)
    called = (special.pro_ang1, "__call__", *inputs)
    assert special.pro_ang1(*inputs) == (Derived, called, {})
    assert special.pro_ang1(*inputs, out)[2] == {"out": (out, None)}
    assert special.pro_cv(0, 0, 1.0, out=Base())[0] is Base
    for kind in Declining, Convertible, Aloof:
        with pytest.raises(TypeError, match=kind.__name__):
            special.pro_cv(0, 0, kind())


def test_outputs_by_position():
    expected = special.obl_rad2(1, 2, 3.0, X)
    for given in [True], [True, True], [False, True]:
        outputs = [np.zeros(3) if is_given else None for is_given in given]
        found = special.obl_rad2(1, 2, 3.0, X, *outputs)
        assert_same(found, expected)
        assert all(
            out is None or out is result for out, result in zip(outputs, found, strict=False)
        )
    pair = np.zeros(3), np.zeros(3)
    assert special.obl_rad2(1, 2, 3.0, X, pair)[1] is pair[1]
    assert_same(pair, expected)
    for call in [
        lambda: special.pro_cv(0, 0, X, *pair),
        lambda: special.pro_cv(0, 0, X, pair[0], out=pair[1]),
        lambda: special.pro_cv(0, 0, X, axis=0),
    ]:
        with pytest.raises(TypeError, match="pro_cv"):
            call()


def test_options():
    c = np.arange(6.0).reshape(2, 3) + 1
    expected = special.pro_cv(0, 1, c)
    assert_same(special.pro_cv(0, 1, c, dtype=np.float32), expected.astype(np.float32))
    assert_same(special.pro_cv(0, 1, c, order="F"), expected)
    assert special.pro_cv(0, 1, c, order="F").flags.f_contiguous
    whole = special.pro_cv(0, [1, 2], 0.0, np.zeros(2, int), casting="unsafe")
    assert whole.tolist() == [2, 6]
    assert type(special.pro_cv(0, 1, 2.0, out=...)) is np.ndarray


def test_threads_share_the_recent_functions():
    def loop(start):
        degrees = np.roll(np.arange(2, 50), start)
        return sorted(special.obl_rad2(2, n, 1100.0, 0.5) for n in degrees)

    expected = sorted(pswf.Spheroidal.oblate(1100, 2, n).radial_second(0.5) for n in range(2, 50))
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(loop, range(4))) == [expected] * 4
