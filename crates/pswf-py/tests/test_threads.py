"""Every class, shared between threads, gives the bits that it gives on one."""

import pickle
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pswf
import pytest
from support import assert_same, run_python

THREADS, TURNS = 4, 6
X = np.linspace(-1, 1, 3000)
PSI = pswf.Prolate(300, 150)


def fitted():
    grid = pswf.Interpolator.for_bandlimit(300, 1e-9)
    return grid.fit(np.exp(200j * grid.nodes))


# How to build each, and calls on it. Most hand a view of its memory back to the library, which
# reads it without the GIL while the other threads take views of their own.
CLASSES = {
    "Quadrature": (
        lambda: pswf.Quadrature.for_bandlimit(3e4, 1e-9),
        lambda rule: rule.integrate(PSI),
        lambda rule: rule.integrate_samples(rule.weights),
        lambda rule: rule.on_interval(0, 3).nodes,
    ),
    "RulePlan": (
        lambda: pswf.RulePlan.for_bandlimit(1e9, 1e-6, kind="christoffel"),
        lambda plan: plan.stretch(10**8, 20_000),
        lambda plan: plan.on_interval(0, 2).stretch(0, 5),
    ),
    "Interpolator": (
        lambda: pswf.Interpolator.for_bandlimit(200, 1e-9),
        lambda grid: grid.interpolation_matrix(grid.nodes),
        lambda grid: grid.fit(grid.nodes)(X),
        lambda grid: grid.quadrature_weights(),
        lambda grid: grid.differentiation_matrix() + grid.integration_matrix(),
    ),
    "Interpolant": (
        fitted,
        lambda f: f(X),
        lambda f: f.derivative(f.grid.nodes),
        lambda f: f.differentiate().samples + f.antiderivative().samples + f.integral(),
    ),
    "Prolate": (
        lambda: pswf.Prolate(1e3, 640),
        lambda psi: psi(2 * X),
        lambda psi: psi.derivative(psi.roots()),
        lambda psi: psi.integral(0, X[:100]) + psi.transform(X[:100]) + psi.leakage,
    ),
    "Basis": (
        lambda: pswf.Basis(10, 12),
        lambda basis: basis(X),
        lambda basis: basis.sum(basis.expand(np.cos), X[:100]),
    ),
    "Expansion": (
        lambda: pswf.Expansion(1e4, 9000),
        lambda series: PSI(series.coefficients),
    ),
    "Orders": (lambda: pswf.Orders(250, 1e-10), repr),
    "Taper": (lambda: pswf.Taper(10_000, 4, 1), lambda taper: PSI(taper.values)),
}


@pytest.fixture
def restless():
    """Python changes threads as often as it can."""
    usual = sys.getswitchinterval()
    sys.setswitchinterval(1e-6)
    yield
    sys.setswitchinterval(usual)


@pytest.mark.parametrize("name", CLASSES)
def test_threads_share_an_object(name, restless):
    build, *calls = CLASSES[name]
    calls.append(lambda item: calls[0](pickle.loads(pickle.dumps(item))))
    expected = [call(build()) for call in calls]
    # The shared one is fresh, so the threads also race to build its tables.
    shared, start = build(), threading.Barrier(THREADS)

    def work(_):
        start.wait()
        return [call(shared) for _ in range(TURNS) for call in calls]

    with ThreadPoolExecutor(THREADS) as pool:
        for results in pool.map(work, range(THREADS)):
            for found, right in zip(results, expected * TURNS, strict=True):
                assert_same(found, right)


def test_a_view_can_be_taken_while_a_call_that_ctrl_c_left_behind_reads_it():
    printed = run_python("""
        import signal, threading, time
        import pswf

        def interrupt():
            while not any(thread.name == "pswf" for thread in threading.enumerate()):
                time.sleep(0.001)
            time.sleep(0.01)
            signal.raise_signal(signal.SIGINT)

        rule, grid = pswf.Quadrature(0, 6000), pswf.Interpolator(0, 6000)
        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Thread(target=interrupt, daemon=True).start()
        try:
            grid.interpolation_matrix(rule.nodes)
            time.sleep(60)
        except KeyboardInterrupt:
            print(round(rule.integrate(lambda x: x * x), 12))
    """)
    assert float(printed) == 0.666666666667
