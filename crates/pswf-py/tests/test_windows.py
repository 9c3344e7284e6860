"""`pswf.windows.dpss` against SciPy's, at lengths where that is right."""

import itertools
import types

import numpy as np
import pswf
import pytest
import scipy.signal
from pswf.windows import dpss
from support import assert_close, assert_same


@pytest.mark.parametrize("length", [0, 1])
def test_a_window_too_short_to_taper_is_ones(length):
    for count, sym, norm in itertools.product([None, 0, 3], [True, False], [None, 2, "subsample"]):
        assert_same(dpss(length, 4, count, sym, norm), np.ones(length))
        window, ratios = dpss(length, 4, count, sym, norm, return_ratios=True)
        assert_same(window, np.ones(length))
        assert np.asarray(ratios).tolist() == (1 if count is None else [1])


@pytest.mark.parametrize(("length", "nw"), [(3, 1.1), (8, 1.5), (65, 4), (256, 2.5)])
def test_every_option_gives_what_scipy_gives(length, nw):
    norms = [None, 2, "approximate", "subsample"]
    for options in itertools.product([None, 1, 3], [True, False], norms):
        found = dpss(length, nw, *options, return_ratios=True)
        expected = scipy.signal.windows.dpss(length, nw, *options, return_ratios=True)
        assert_close(found[0], expected[0], atol=1e-12)
        assert_close(found[1], expected[1], atol=1e-13)
        assert_same(dpss(length, nw, *options), found[0])
        assert found[0].flags.writeable


@pytest.mark.parametrize("sym", [True, False])
def test_every_order_has_the_sign_of_scipys_unless_rounding_chose_that(sym):
    for length, nw in (4, 1.5), (8, 1.5), (9, 0.7), (33, 12), (64, 4), (101, 2.5):
        found, expected = (f(length, nw, length, sym) for f in (dpss, scipy.signal.windows.dpss))
        assert_close(found[1::2], expected[1::2], atol=1e-12)
        # The sample that a periodic window lacks is the same as its first.
        sums = found[::2].sum(axis=1) + (0 if sym else found[::2, 0])
        assert_close(found[::2][sums > 1e-12], expected[::2][sums > 1e-12], atol=1e-12)
        assert sums[0] > 1
        assert sums.min() > -1e-14


def test_rows_are_those_of_taper_up_to_sign_however_the_call_is_split(monkeypatch):
    whole = dpss(8, 1.5, 8)
    alone = np.array([pswf.Taper(8, 1.5, k) for k in range(8)])
    assert (alone[:, 0] > 0).all()
    assert whole[5, 0] < 0
    assert_same(whole * np.sign(whole[:, :1]), alone)
    for module in "_taper", "_interrupt":
        monkeypatch.setattr(f"pswf.{module}.STEP", 3 * 8)
    assert_same(dpss(8, 1.5, 8), whole)


def test_numpy_takes_a_taper_as_its_values():
    taper = pswf.Taper(16, 2, 1)
    assert_same(np.asarray(taper), taper.values)
    assert np.shares_memory(taper, taper.values)
    assert not np.asarray(taper).flags.writeable
    assert np.array(taper).flags.writeable
    assert list(taper)[:3] == taper[:3].tolist() == taper.values[:3].tolist()
    assert_same(np.asarray(taper, dtype=np.float32), taper.values.astype(np.float32))
    assert_same(np.ones(16) * taper, taper.values)
    with pytest.raises(ValueError, match="without a copy"):
        taper.__array__(np.float32, copy=False)


def test_results_go_to_the_namespace_and_the_device():
    tapers, ratios = dpss(8, 2, 3, return_ratios=True)
    assert_same(dpss(8, 2, 3, xp=np, device="cpu"), tapers)
    xp = types.SimpleNamespace(asarray=lambda array, device=None: (array.tolist(), device))
    found = dpss(8, 2, 3, return_ratios=True, xp=xp, device="other")
    assert found == ((tapers.tolist(), "other"), (ratios.tolist(), "other"))
    assert dpss(1, 2, xp=xp) == ([1.0], None)
    with pytest.raises(ValueError, match="device = 'other'"):
        dpss(8, 2, device="other")


def test_a_fraction_of_a_taper_is_both_kinds_of_error():
    for error, count in itertools.product([TypeError, ValueError], [1.1, np.nan, np.inf]):
        with pytest.raises(error, match="Kmax"):
            dpss(8, 2, count)
    assert_same(dpss(8, 2, 3.0), dpss(8, 2, np.int8(3)))


def test_long_tapers_are_orthonormal_and_are_those_of_taper():
    tapers, ratios = dpss(M=2e5, NW=4, Kmax=3, return_ratios=True)
    assert_close(tapers @ tapers.T, np.eye(3), atol=1e-13)
    taper = eval(repr(pswf.Taper(200_000, 4, 2)))
    assert_same(tapers[2], taper.values)
    assert ratios[2] == taper.concentration


def test_the_peak_between_samples_is_1():
    # So long a window is flat at its centre to (pi NW / M)^2.
    assert_close(dpss(3_000_000, 6, norm="subsample").max(), 1, atol=1e-10)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ((-1, 1), "M = -1"),
        ((8.5, 1), "M = 8.5"),
        ((10**9, 1), "M = 1000000000"),
        ((10**8 + 1, 1), "M = 100000001"),
        ((8, 0), "NW = 0"),
        ((8, np.nan), "NW = nan"),
        ((8, 4, None, False), "NW = 4"),
        ((8, 1, 0), "Kmax = 0"),
        ((8, 1, 9, False), "Kmax = 9"),
        ((10**6, 4, 10**4), "samples in all"),
        ((8, 1, 1, True, 1), "norm = 1"),
    ],
)
def test_refusals(arguments, message):
    with pytest.raises(ValueError, match=message):
        dpss(*arguments)


def test_tapers_with_gaps_are_eigenvectors_of_the_sinc_kernel():
    present = (np.sin(np.arange(1200) / 50) < 0.8)[::2]
    tapers, ratios = pswf.windows.dpss_with_gaps(present, 4, 7, return_ratios=True)
    times, band = np.flatnonzero(present), 8 / len(present)
    values, vectors = np.linalg.eigh(band * np.sinc(band * np.subtract.outer(times, times)))
    assert_close(ratios, values[:-8:-1], atol=1e-13)
    assert_close(abs(tapers[:, present] @ vectors[:, :-8:-1]), np.eye(7), atol=1e-9)
    assert not tapers[:, ~present].any()
    assert tapers.flags.writeable


def test_a_mask_with_no_gap_gives_dpss():
    assert_same(pswf.windows.dpss_with_gaps([True] * 8, 1.5, 8), dpss(8, 1.5, 8))


def test_poor_tapers_give_a_warning_unless_the_ratios_are_asked_for():
    nights = np.arange(2400) % 24 < 9
    with pytest.warns(pswf.AccuracyWarning, match="taper 0 with only 0.375"):
        tapers = pswf.windows.dpss_with_gaps(nights, 4, 7)
    assert_same(pswf.windows.dpss_with_gaps(nights, 4, 7, return_ratios=True)[0], tapers)


@pytest.mark.parametrize(
    ("present", "message"),
    [
        (np.arange(20) % 2, "must be boolean"),
        (np.ones((4, 5), bool), "one axis"),
        (True, "one axis"),
        ([], "samples present = 0"),
        (np.arange(20) < 2, "the 2 samples present"),
        (np.ma.array(np.ones(20, bool), mask=np.arange(20) == 3), "masked"),
        (np.broadcast_to(True, 10**9), "at most 100000000"),
    ],
)
def test_a_bad_mask_is_refused(present, message):
    with pytest.raises(ValueError, match=message):
        pswf.windows.dpss_with_gaps(present, 2, 3)
