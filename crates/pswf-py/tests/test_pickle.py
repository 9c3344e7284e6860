"""Every object comes back whole: from this release, and from each version of the format.

Run as a script, this writes the fixture of the current version, unless that exists.
"""

import copy
import pickle
import pickletools
import struct
from pathlib import Path

import numpy as np
import pswf
import pytest
from pswf._stored import VERSION, pack, unpack
from support import assert_close, assert_same

DATA = Path(__file__).parent / "data"


def objects():
    grid = pswf.Interpolator.for_bandlimit(4, 1e-9, (0, 3))
    narrow = pswf.Interpolator.for_bandlimit(1, 1e-9)
    return {
        "rule": pswf.Quadrature.for_bandlimit(100, 1e-9, (0, 3)),
        "christoffel rule": pswf.Quadrature.for_bandlimit(10, 1e-9, kind="christoffel"),
        "gaussian rule": pswf.Quadrature(10, 9, "gaussian"),
        "interpolatory rule": pswf.Quadrature(5, 12, "interpolatory", interval=(1, 2)),
        "plan": pswf.RulePlan.for_bandlimit(1e10, 1e-6).on_interval(0, 2),
        "christoffel plan": pswf.RulePlan.for_bandlimit(1e3, 1e-9, kind="christoffel"),
        "paper's plan": pswf.RulePlan(40, 41, method="paper"),
        "interpolator": grid,
        "interpolator for c": pswf.Interpolator(3, 9, interval=(2, 5)),
        "constant interpolator": pswf.Interpolator.for_bandlimit(1e-9, 1e-3),
        "interpolant": grid.fit(np.cos(4 * grid.nodes)),
        "antiderivative": narrow.fit(np.cos(narrow.nodes)).antiderivative(),
        "complex batch": grid.fit(np.exp(1j * np.outer(grid.nodes, [1, 4])), axis=0),
        "prolate": pswf.Prolate(20, 4, "peak"),
        "basis": pswf.Basis(5, 3),
        "expansion": pswf.Expansion(5, 3),
        "orders": pswf.Orders(250, 1e-10),
        "spheroidal": pswf.Spheroidal.oblate(5, 1, 3, "flammer"),
        "spheroidal basis": pswf.SpheroidalBasis.oblate(5, 1, 3, "flammer"),
        "generalized": pswf.GeneralizedProlate.on_ball(5, 2, 1, 2),
        "integral": pswf.integrate(np.cos, 0, 1),
        "taper": pswf.Taper(16, 2, 1),
    }


def stored_facts(item):
    """What must come back to the last bit."""
    names = "c n norm kind interval bandlimit error_estimate nodes samples n1 n2 n3 n4".split()
    if isinstance(item, pswf.Quadrature):
        names.append("weights")
    facts = {
        name: np.asarray(getattr(item, name)).tolist() for name in names if hasattr(item, name)
    }
    return facts | ({"len": len(item)} if hasattr(item, "__len__") else {})


def computed_facts(item):
    """What a later release may round in another way."""
    if callable(item):
        return item([0.2, 0.9]).tolist()
    if isinstance(item, pswf.RulePlan):
        return np.array(item.stretch(len(item) // 2, 3)).tolist()
    names = ["values", "concentration", "chi", "proven_bound", "conjectured_bound"]
    return np.hstack(
        [[], *(v for name in names if (v := getattr(item, name, None)) is not None)]
    ).tolist()


OBJECTS = objects()


@pytest.mark.parametrize("protocol", [0, 2, pickle.HIGHEST_PROTOCOL])
@pytest.mark.parametrize("name", OBJECTS)
def test_a_round_trip_changes_no_bit(name, protocol):
    item = OBJECTS[name]
    back = pickle.loads(pickle.dumps(item, protocol))
    assert (type(back), repr(back)) == (type(item), repr(item))
    assert stored_facts(back) == stored_facts(item)
    assert computed_facts(back) == computed_facts(item)
    assert repr(copy.copy(item)) == repr(copy.deepcopy(item)) == repr(item)


@pytest.mark.parametrize("version", range(1, VERSION + 1))
def test_each_version_keeps_opening(version):
    entries = pickle.loads((DATA / f"version-{version}.pickle").read_bytes())
    assert len(entries) >= 18
    for item, stored, computed in entries.values():
        if isinstance(item, pswf.Quadrature):
            # The library works out a rule's allowance for rounding on opening, and may refine it.
            assert_close(item.error_estimate, stored.pop("error_estimate"), atol=1e-13)
        assert {name: stored_facts(item)[name] for name in stored} == stored
        assert_close(computed_facts(item), computed, rtol=1e-12)


def test_a_pickle_names_only_public_classes():
    operations = pickletools.genops(pickle.dumps(OBJECTS, 3))
    classes = {argument for code, argument, _ in operations if code.name == "GLOBAL"}
    public = {name for name in pswf.__all__ if hasattr(getattr(pswf, name), "_store")}
    # These have their own objects and fixtures, in test_cubature.py and test_each.py.
    assert classes == {
        f"pswf {name}" for name in public - {"Cubature", "WeightedQuadrature", "Integrals"}
    }


def reopen(item, **changes):
    blank = type(item).__new__(type(item))
    blank.__setstate__(item.__getstate__() | changes)
    return blank


@pytest.mark.parametrize("name", OBJECTS)
def test_an_unknown_version_is_refused(name):
    with pytest.raises(ValueError, match=f"version {VERSION + 1} of the format"):
        reopen(OBJECTS[name], version=VERSION + 1)


def test_damage_is_refused():
    rule, grid = OBJECTS["rule"], OBJECTS["interpolator"]
    stored = rule.__getstate__()["rule"]
    for damaged in (
        stored[:-20],
        stored.replace(*(struct.pack(">d", x) for x in rule.nodes[[5, 9]])),
    ):
        with pytest.raises(ValueError, match="damaged"):
            reopen(rule, rule=damaged)
    for nodes in grid.nodes[1:], grid.nodes + 1e-12, grid.nodes * np.nan:
        with pytest.raises(ValueError, match="damaged"):
            reopen(grid, nodes=pack(nodes))


RECIPES = ["plan", "christoffel plan", "paper's plan", "interpolator", "interpolator for c"]


@pytest.mark.parametrize("name", [*RECIPES, "constant interpolator"])
def test_a_recipe_that_would_not_keep_its_estimate_is_refused(name):
    item = OBJECTS[name]
    summary = item.__getstate__()["summary"]
    c, n, (a, b), bandlimit, estimate = summary.values()
    for change in [
        {"c": 1.8 * c + 1},
        {"c": 0.9 * c - 1e-9},
        {"n": n - 9},
        {"n": 2**70},
        {"interval": (a, b + (b - a))},
        {"bandlimit": 1.2 * bandlimit},
        {"bandlimit": -bandlimit},
        {"error_estimate": estimate / 4},
        {"error_estimate": np.nan},
        {"error_estimate": "small"},
    ]:
        with pytest.raises(ValueError, match="damaged"):
            reopen(item, summary=summary | change)


def test_another_kind_is_refused():
    with pytest.raises(ValueError, match="damaged"):
        reopen(OBJECTS["christoffel plan"], kind="prolate")
    for name in "rule", "christoffel rule", "gaussian rule", "interpolatory rule":
        for kind in {"prolate", "christoffel", "gaussian", "interpolatory"} - {OBJECTS[name].kind}:
            with pytest.raises(ValueError, match="damaged"):
                reopen(OBJECTS[name], kind=kind)
    for kind in "prolate", "christoffel", "gaussian", "interpolatory":
        assert reopen(pswf.Quadrature(0, 5, kind)).kind == kind


@pytest.mark.filterwarnings("ignore::pswf.AccuracyWarning")
def test_every_sound_recipe_opens_even_if_a_release_would_choose_otherwise():
    draw = np.random.default_rng(5)
    for _ in range(300):
        band, tol, half = 10 ** draw.uniform([-9, -17, -6], [3, 0.5, 6])
        band, tol = draw.choice([band, draw.uniform(0, 70)]), draw.choice([tol, tol**0.1])
        interval = half * (np.array([-1, 1]) + draw.choice([0, 1, 1000]))
        for item in [
            pswf.RulePlan.for_bandlimit(band / half, tol * half, interval),
            pswf.RulePlan.for_bandlimit(band / half, tol * half, interval, "christoffel"),
            pswf.Interpolator.for_bandlimit(band / half, tol, interval),
        ]:
            assert stored_facts(reopen(item, request=None)) == stored_facts(item)


@pytest.mark.parametrize("name", ["plan", "christoffel plan", "interpolator"])
def test_the_nodes_stay_if_a_release_would_choose_others(name):
    item = OBJECTS[name]
    a, b, bandlimit, _ = item.__getstate__()["request"]
    back = reopen(item, request=(a, b, bandlimit, 1e-2))
    assert stored_facts(back) == stored_facts(item)
    assert_close(computed_facts(back), computed_facts(item), rtol=1e-12)


def test_an_interpolator_keeps_nodes_that_were_rounded_in_another_way():
    grid = OBJECTS["interpolator"]
    nodes = np.nextafter(unpack(grid.__getstate__()["nodes"]), 9)
    assert_same(reopen(grid, nodes=pack(nodes)).nodes, nodes)


if __name__ == "__main__":
    with (DATA / f"version-{VERSION}.pickle").open("xb") as file:
        entries = {name: (x, stored_facts(x), computed_facts(x)) for name, x in OBJECTS.items()}
        pickle.dump(entries, file, protocol=4)
