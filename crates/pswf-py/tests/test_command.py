"""The package gives the same bits as the `pswf` command, which calls the library from Rust."""

import io
import subprocess

import numpy as np
import pswf
import pytest
from support import ROOT, assert_same


def run(arguments):
    command = ["cargo", "run", "--quiet", "--package", "pswf-cli", "--", *arguments.split()]
    done = subprocess.run(command, cwd=ROOT, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done


def columns(arguments):
    return np.loadtxt(io.StringIO(run(arguments).stdout), delimiter=",", skiprows=1, ndmin=2).T


@pytest.mark.parametrize("kind", ["prolate", "christoffel", "gaussian"])
def test_rules(kind):
    rule = pswf.Quadrature.for_bandlimit(70, 1e-9, (1, 4), kind)
    expected = columns(f"rule --bandlimit 70 --tol 1e-9 --interval 1,4 --kind {kind}")
    assert_same([rule.nodes, rule.weights], expected)


def test_the_default_tol():
    rule = pswf.Quadrature.for_bandlimit(6e13, interval=(0, 1e-12))
    assert_same([rule.nodes, rule.weights], columns("rule --bandlimit 6e13 --interval 0,1e-12"))


@pytest.mark.parametrize("kind", ["prolate", "christoffel", "gaussian", "interpolatory"])
def test_advice(kind):
    with pytest.warns(pswf.AccuracyWarning) as caught:
        pswf.Quadrature(100, 20, kind)
    # Whatever Cargo has to say comes first.
    said = run(f"rule -q --c 100 --n 20 --kind {kind}").stderr.splitlines()
    assert said[-1] == f"warning: {caught[0].message}"


@pytest.mark.parametrize(("c", "n", "norm"), [(11, 0, "unit"), (300, 170, "flammer")])
def test_values(c, n, norm):
    x, values, slopes = columns(f"eval --c {c} --n {n} --norm {norm} --grid -1.5,1.5,101")
    psi = pswf.Prolate(c, n, norm)
    assert_same([psi(x), psi.derivative(x)], [values, slopes])


def test_eigenvalues():
    psi = pswf.Prolate(40, 27)
    found = [27, psi.chi, abs(psi.lambda_), psi.ln_lambda_abs, psi.mu, psi.leakage]
    assert_same(found, columns("eigen --c 40 --n 27")[:, 0])
