"""Rules on regions and with a weight.

Run as a script, this writes the fixture of pickles for the current version, unless that exists.
"""

import copy
import math
import pickle
import struct
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import numpy as np
import pswf
import pytest
from pswf import Cubature, WeightedQuadrature
from pswf._stored import VERSION
from scipy import special
from support import assert_close, assert_same

DATA = Path(__file__).parent / "data"

RULES = {
    "disc": Cubature.disc(2, 1e-6, (0.5, -0.25)),
    "annulus": Cubature.disc(2, 1e-6, radius=1.5, inner_radius=1),
    "sphere": Cubature.sphere(1, 1e-4, (1, 2, 3)),
    "ball": Cubature.ball(1, 1e-4),
    "shell": Cubature.ball(1, 1e-3, inner_radius=0.9),
    "box": Cubature.box(0.5, 1e-4, [(0, 1), (-1, 1), (2, 3), (0, 0.1)]),
    "triangle": Cubature.triangle(4, 1e-6, [(0, 0), (1, 0), (0.3, 0.8)]),
    "gegenbauer": WeightedQuadrature.gegenbauer(-0.3, 20),
    "radial": WeightedQuadrature.radial(3, 20),
}
each_rule = pytest.mark.parametrize("rule", RULES.values(), ids=list(RULES))


def facts(rule):
    return rule.nodes.tolist(), rule.weights.tolist(), rule.bandlimit, rule.error_estimate


def mean_wave(order, z):
    return special.gamma(order + 1) * special.jv(order, z) / (z / 2) ** order


@pytest.mark.parametrize("unit", [1, 1e-9, 1e12])
def test_each_region_in_any_unit(unit):
    center, k = unit * np.array([3, -1, 2]), np.array([12, 16, 0]) / unit
    band, shift = 20 / unit, np.exp(20j)
    sides = unit * np.array([(0, 1), (2, 4)])
    corners = unit * np.array([(0, 0), (1, 0), (0, 1)])
    for rule, exact in [
        (Cubature.disc(band, None, center[:2], unit), shift * np.pi * unit**2 * mean_wave(1, 20)),
        (
            Cubature.ball(band, center=center, radius=unit, inner_radius=unit / 2),
            shift * np.pi * unit**3 * (8 * mean_wave(1.5, 20) - mean_wave(1.5, 10)) / 6,
        ),
        (Cubature.sphere(band, None, center, unit), shift * np.pi * unit**2 * np.sin(20) / 5),
        (Cubature.box(band, intervals=sides), unit**2 * np.exp(54j) * np.sin(6) * np.sin(16) / 48),
        (
            Cubature.triangle(band, vertices=corners),
            unit**2 * (np.expm1(12j) / 12 - np.expm1(16j) / 16) / 4,
        ),
    ]:
        found = rule.integrate(lambda *x: np.exp(1j * k[: len(x)] @ x))
        assert abs(found - exact) <= rule.error_estimate <= 1e-12 * rule.weights.sum()
        assert rule.nodes.shape == (rule.dim, len(rule))


@pytest.mark.parametrize("alpha", [-0.99, -0.7, 0, 0.3, 7.7])
def test_any_power_in_the_weight(alpha):
    rule, w = WeightedQuadrature.gegenbauer(alpha, 150, 1e-9), np.linspace(0.01, 150, 1000)
    exact = special.beta(alpha + 1, 0.5) * mean_wave(alpha + 0.5, w)
    assert rule.error_estimate <= 1e-9
    found = rule.integrate(lambda x: np.exp(1j * np.outer(w, x)))
    assert_close(found, exact, atol=rule.error_estimate)


@pytest.mark.parametrize("excess", [2**-53, 1e-15, 1e-13, 1e-11])
def test_nodes_stay_inside_as_alpha_nears_its_least(excess):
    alpha, w = excess - 1, np.linspace(1, 1000, 300)
    rule = WeightedQuadrature.gegenbauer(alpha, 1000)
    assert abs(rule.nodes).max() < 1
    exact = special.beta(alpha + 1, 0.5) * mean_wave(alpha + 0.5, w)
    found = rule.integrate(lambda x: np.exp(1j * np.outer(w, x)))
    assert_close(found, exact, atol=rule.error_estimate)


def test_a_ufunc_of_every_coordinate_is_an_integrand():
    assert_close(Cubature.disc(5, center=(1, 2)).integrate(np.add), 3 * np.pi, rtol=1e-12)


@pytest.mark.parametrize("dim", [2, 5, 41])
def test_profiles_in_any_dimension(dim):
    rule, w = WeightedQuadrature.radial(dim, 80, 1e-9), np.linspace(0.01, 80, 400)
    assert rule.error_estimate <= 1e-9
    found = rule.integrate_samples(mean_wave(dim / 2 - 1, np.outer(rule.nodes, w)), axis=0)
    assert_close(found, mean_wave(dim / 2, w) / dim, atol=rule.error_estimate)


@each_rule
def test_a_function_of_single_numbers_is_called_point_by_point(rule):
    expected = rule.integrate(lambda *x: np.cos(sum(x)))
    assert_close(rule.integrate(lambda *x: math.cos(sum(x))), expected, atol=1e-14)
    size = rule.weights.sum()
    assert_close(rule.integrate(lambda *x: 1.5), 1.5 * size, rtol=1e-14)
    norm = rule.integrate(lambda *x: np.linalg.norm([np.cos(x[-1]), np.sin(x[-1])]))
    assert_close(norm, size, rtol=1e-14)
    with pytest.raises(ZeroDivisionError):
        rule.integrate(lambda *x: 1 / 0)


@each_rule
def test_nodes_and_weights_are_read_only_and_iterate_together(rule):
    for array in rule.nodes, rule.weights:
        with pytest.raises(ValueError, match="WRITEABLE"):
            array.flags.writeable = True
    nodes, weights = zip(*rule, strict=True)
    assert_same(np.transpose(nodes), rule.nodes)
    assert_same(np.array(weights), rule.weights)
    assert math.isnan(rule.integrate_samples(np.full(len(rule), np.nan)))
    with pytest.raises(ValueError, match="length"):
        rule.integrate_samples(np.ones(len(rule) + 1))


def test_threads_share_a_rule_and_build_their_own():
    disc, line = Cubature.disc(300), WeightedQuadrature.gegenbauer(1, 3e4)

    def work(k):
        shared = [rule.integrate(lambda *x: np.cos(k * x[0])) for rule in (disc, line)]
        return shared, disc.integrate_samples(disc.weights), facts(Cubature.triangle(k))

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(40))) == list(map(work, range(40)))


@pytest.mark.parametrize(
    "build",
    [
        lambda x: Cubature.disc(10, center=(x, 0)),
        lambda x: Cubature.sphere(10, center=(0, 0, x)),
        lambda x: Cubature.box(10, intervals=[(0, 1), (x, x + 1)]),
        lambda x: Cubature.triangle(10, vertices=[(x, 0), (x + 1, 0), (x, 1)]),
        lambda x: pswf.Quadrature.for_bandlimit(10, interval=(x, x + 1)),
    ],
)
def test_a_region_far_from_the_origin_warns_as_an_interval_does(build):
    assert build(1e9).error_estimate < 1e-4
    with pytest.warns(pswf.AccuracyWarning, match="move the origin"):
        build(1e12)


@pytest.mark.parametrize("build", [Cubature.sphere, lambda *x: WeightedQuadrature.radial(2, *x)])
def test_only_a_tol_that_was_given_brings_a_warning(build):
    with pytest.warns(pswf.AccuracyWarning, match="below what doubles can give") as caught:
        assert build(10, 1e-20).error_estimate < 1e-13
    assert caught[0].filename == __file__
    with pytest.warns(pswf.AccuracyWarning, match="too large"):
        build(10, 1)
    assert Cubature.disc(100, center=(1e6, 0)).error_estimate > 1e-10


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda: Cubature(), TypeError, "Cubature.disc"),
        (lambda: Cubature.disc("10"), TypeError, "bandlimit"),
        (lambda: Cubature.disc(np.nan), ValueError, "bandlimit"),
        (lambda: Cubature.disc(10, 0), ValueError, "tol"),
        (lambda: Cubature.disc(10, center=(0, 0, 0)), ValueError, "center must be 2 numbers"),
        (lambda: Cubature.ball(10, radius=1j), TypeError, "radius"),
        (lambda: Cubature.ball(10, inner_radius=2), ValueError, "inner_radius"),
        (lambda: Cubature.ball(1e4), ValueError, "needs 16886863941 or more"),
        (lambda: Cubature.sphere(1e300), ValueError, "at most 100000000 nodes"),
        (lambda: Cubature.disc(1e300), ValueError, "needs 1e308 or more"),
        (lambda: Cubature.disc(5).integrate(np.cos), TypeError, "one argument for each coordinate"),
        (lambda: Cubature.ball(5).integrate(np.hypot), TypeError, "is 3, but hypot takes 2"),
        (lambda: Cubature.box(0, None, [(0, 2)] * 2000), ValueError, "^.{30,50}and 3992 more"),
        (lambda: WeightedQuadrature.gegenbauer(1e12, 1e9), ValueError, "at most 6283185$"),
        (lambda: WeightedQuadrature.radial(10**9, 1e9), ValueError, "at most 12566370$"),
        (lambda: Cubature.box(10, intervals=(0, 1)), ValueError, "list of pairs"),
        (lambda: Cubature.box(10, intervals=[]), ValueError, "list of pairs"),
        (lambda: Cubature.box(10, intervals=[(1, 0)]), ValueError, "interval"),
        (lambda: Cubature.triangle(10, vertices=np.eye(3)), ValueError, "three pairs"),
        (lambda: Cubature.triangle(10, vertices=np.ones((3, 2))), ValueError, "one line"),
        (lambda: WeightedQuadrature.gegenbauer(-1, 10), ValueError, "alpha"),
        (lambda: WeightedQuadrature.radial(2.5, 10), ValueError, "dim"),
    ],
)
def test_bad_input_is_refused(call, error, message):
    with pytest.raises(error, match=message):
        call()


@each_rule
@pytest.mark.parametrize("protocol", [0, pickle.HIGHEST_PROTOCOL])
def test_a_round_trip_changes_no_bit(rule, protocol):
    stored = pickle.dumps(rule, protocol)
    back = pickle.loads(stored)
    assert (type(back), repr(back), facts(back)) == (type(rule), repr(rule), facts(rule))
    assert b"pswf._" not in stored
    assert copy.deepcopy(rule) is rule


@pytest.mark.parametrize("version", range(1, VERSION + 1))
def test_each_version_keeps_opening(version):
    entries = pickle.loads((DATA / f"regions-version-{version}.pickle").read_bytes())
    assert len(entries) >= 9
    for rule, stored in entries.values():
        assert facts(rule) == stored


@each_rule
def test_damage_is_refused(rule):
    state = rule.__getstate__()
    stored = state["rule"]
    other = RULES["disc" if isinstance(rule, WeightedQuadrature) else "radial"].__getstate__()
    numbers = rule.nodes.flat[-1], rule.weights[0], rule.bandlimit, rule.error_estimate
    edits = [stored.replace(*(struct.pack(">d", y) for y in (x, x * (1 - 1e-9)))) for x in numbers]
    for damaged in stored[:-20], other["rule"], None, *edits:
        with pytest.raises(ValueError, match="damaged"):
            type(rule).__new__(type(rule)).__setstate__(state | {"rule": damaged})


@each_rule
def test_the_slack_of_the_checksum_is_as_the_manual_says(rule):
    state, last = rule.__getstate__(), rule.weights[-1:]
    # The region's name and its parameters count as up to 20 numbers.
    ulps = math.ceil(48 * math.sqrt(rule.nodes.size + len(rule) + 20))
    edited = (last.view(np.int64) + ulps).view(float)
    before, _, after = state["rule"].rpartition(struct.pack(">d", *last))
    damaged = before + struct.pack(">d", *edited) + after
    with pytest.raises(ValueError, match="checksum"):
        type(rule).__new__(type(rule)).__setstate__(state | {"rule": damaged})


if __name__ == "__main__":
    with (DATA / f"regions-version-{VERSION}.pickle").open("xb") as file:
        pickle.dump({name: (rule, facts(rule)) for name, rule in RULES.items()}, file, protocol=4)
