"""Threads, Ctrl-C, other processes, and a system with no memory to give."""

import multiprocessing
import sys
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import numpy as np
import pswf
import pytest
from support import assert_same, run_python, seconds_after_ctrl_c


def test_threads_share_a_function_and_its_points():
    psi, x = pswf.Prolate(1e4, 6000), np.linspace(-1.1, 1.1, 50_000)
    with ThreadPoolExecutor(4) as pool:
        results = list(pool.map(psi, [x] * 8))
    assert_same(results, [pswf.Prolate(1e4, 6000)(x)] * 8)


@pytest.mark.parametrize(
    "f",
    [
        lambda c: pswf.Prolate(c, 2).chi,
        lambda c: pswf.Prolate(c, 2).leakage,
        lambda c: pswf.Prolate(c, 2)(1.3),
        lambda c: pswf.Prolate(c, 2).integral(0.0, 0.3),
        lambda c: pswf.Quadrature.for_bandlimit(c, 1e-8).error_estimate,
        lambda c: pswf.special.pro_ang1(0, 2, c, 0.3)[0],
    ],
)
def test_no_floating_point_flag_is_left_for_numpy_to_find(f):
    with np.errstate(all="raise"):
        for c in 1.0, 40.0, 1e4:
            assert np.vectorize(f, otypes=[float])(c) == f(c)


def test_objects_go_to_a_new_process():
    rule, psi = pswf.Quadrature.for_bandlimit(30), pswf.Prolate(5, 2)
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert pool.submit(rule.integrate, psi).result() == rule.integrate(psi)


# Each would take many seconds. The thread that sends the signal needs the GIL to do so.
LONG_CALLS = [
    "pswf.Prolate(1e3, 600)(np.full(10_000_000, 0.5 + 1j))",
    "pswf.special.pro_cv(0, np.arange(3e6), 1e6)",
    "pswf.special.pro_ang1(0, np.arange(1e6)[:, None], 1e6, [0.1, 0.2])",
    "pswf.Basis(100, 1000).sum(np.ones(1000), np.full(3_000_000, 0.5))",
    "pswf.Basis(1e4, 10_000)(np.zeros(10_000))",
    "pswf.Basis(1e4, 10_000).expand(np.sign)",
    "pswf.Interpolator(1, 300_000).fit(np.ones(300_000)).derivative(np.zeros(300_000))",
    "pswf.Quadrature(1e4, 30_000, method='paper-sums')",
    "pswf.windows.dpss(20_000, 5000, 20_000)",
]


@pytest.mark.parametrize("call", LONG_CALLS)
def test_ctrl_c_ends_a_long_call(call):
    assert seconds_after_ctrl_c(call) < 1


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux keeps to a limit on address space")
def test_a_refused_allocation_is_a_memory_error():
    refused = run_python("""
        import pathlib, pickle, resource
        import numpy as np, pswf

        rule = pswf.Quadrature(1, 8_000_000)
        pages = int(pathlib.Path("/proc/self/statm").read_text().split()[0])
        limit = pages * resource.getpagesize() + 50_000_000
        resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
        for call in [
            lambda: pswf.Quadrature(1e8, 70_000_000),
            lambda: rule.on_interval(0, 1),
            lambda: pickle.dumps(rule),
            lambda: pswf.RulePlan(1e8, 70_000_000).stretch(),
            lambda: pswf.Interpolator(1e8, 70_000_000),
            lambda: pswf.Interpolator(0, 10_000).differentiation_matrix(),
            lambda: pswf.Prolate(1, 10**8).roots(),
            lambda: pswf.Prolate(1, 0)(np.broadcast_to(0.5, 10**9)),
            lambda: pswf.windows.dpss(10**8, 4),
        ]:
            try:
                call()
            except MemoryError:
                print("refused")
    """)
    assert refused.split() == ["refused"] * 9


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux keeps to a limit on address space")
@pytest.mark.parametrize(
    "call",
    [
        "[s(0.3) for s in [Spheroidal.oblate(1e4, 1, 10_000 + i) for i in range(20)]]",
        "[s(0.3) for s in [Spheroidal.oblate(1, 1, 1) for i in range(5000)]]",
        "[s([0.3]) for s in [Spheroidal.prolate(60, 0, 37) for i in range(2000)]]",
        "[s.radial_second(1.01) for s in [Spheroidal.prolate(1e4, 1, 9000) for i in range(20)]]",
        "[s(0.3) for s in [GeneralizedProlate.on_ball(1e4, 2, 1, 5000) for i in range(20)]]",
        "GeneralizedProlate.on_ball(1, 2, 1, 500_000).roots()",
        "WeightedQuadrature.gegenbauer(0.5, 3e6)",
        "WeightedQuadrature.radial(3, 3e6)",
        "Cubature.triangle(3e6, vertices=[(0, 0), (1, 0), (1, 1e-7)])",
    ],
)
def test_tables_that_outgrow_the_memory_are_a_memory_error(call):
    printed = run_python(f"""
        import pathlib, resource
        from pswf import *

        pages = int(pathlib.Path("/proc/self/statm").read_text().split()[0])
        limit = pages * resource.getpagesize() + 15_000_000
        resource.setrlimit(resource.RLIMIT_AS, (limit, limit))
        try:
            {call}
        except MemoryError:
            print("refused")
    """)
    assert printed.strip() == "refused"
