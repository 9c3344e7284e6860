"""`Prolate`, `Expansion`, `Basis` and `Orders`, against extended precision and identities."""

import math
import sys

import numpy as np
import pswf
import pytest
from pswf._interrupt import STEP
from support import assert_close, assert_same, reference, run_python

X, W = np.polynomial.legendre.leggauss(60)


def test_eigenvalues():
    for c, n, chi, ln_lambda_abs, leakage in reference("eigen.csv").tolist():
        psi = pswf.Prolate(c, n)
        assert_close([psi.chi, psi.leakage], [chi, leakage], rtol=1e-12)
        assert_close(
            [psi.ln_lambda_abs, psi.mu], [ln_lambda_abs, 1 - leakage], rtol=1e-14, atol=1e-14
        )
        assert_close(psi.lambda_, 1j ** (int(n) % 4) * math.exp(ln_lambda_abs), rtol=1e-12)


def test_complex_values_solve_the_integral_equation():
    psi, z = pswf.Prolate(7, 3), np.array([[0.3 + 0.4j], [-1.2 - 0.1j]])
    assert_close(psi.lambda_ * psi(z), np.exp(7j * z[..., None] * X) @ (W * psi(X)), rtol=1e-12)


def test_integral_and_transform_match_gauss_legendre():
    psi = pswf.Prolate(7, 3, norm="flammer")
    a, b = np.array([[-1.0], [0.8]]), np.array([-0.3, 0.2, 1.0])
    middle, half = (a + b) / 2, (b - a) / 2
    expected = half * (psi(middle[..., None] + half[..., None] * X) @ W)
    assert_close(psi.integral(a, b), expected, atol=1e-14)
    assert math.isnan(psi.integral(0, 1.5))
    w = np.array([0, -3, 7, 30])
    assert_close(psi.transform(w), np.exp(1j * np.outer(w, X)) @ (W * psi(X)), atol=1e-14)


def test_c_is_found_from_a_leakage_or_an_end_value():
    psi = pswf.Prolate(20, 2)
    by_leakage = pswf.Prolate.for_leakage(psi.leakage, 2, "peak")
    for found in by_leakage, pswf.Prolate.for_end_value(psi(1), 2, "peak"):
        assert_close([found.c, found(0)], [20, 1], rtol=1e-13)


def test_long_arrays_have_no_seams():
    psi, x = pswf.Prolate(30, 4), np.linspace(-1, 1, STEP + 3)
    near = np.r_[0, STEP // 2 - 1 : STEP // 2 + 1, STEP - 1 : STEP + 3]
    assert_same(psi(x)[near], psi(x[near]))
    assert_same(psi.derivative(x)[near], psi.derivative(x[near]))
    assert_same(psi.integral(x[::20], 1)[-3:], psi.integral(x[::20][-3:], 1))
    psi = pswf.Prolate(1e5, STEP // 2)
    assert_same(psi.roots(), -psi.roots()[::-1])
    assert_same(psi.roots_outside(STEP // 4 + 2)[-3:], psi.roots_outside(3, first=STEP // 4 - 1))


@pytest.mark.parametrize(("c", "n"), [(11, 0), (30, 4), (1e4, 3001)])
def test_a_value_has_the_same_bits_in_every_kind_of_argument(c, n):
    psi, x = pswf.Prolate(c, n), np.r_[np.sin(np.arange(2046.0) ** 2), 1.5, np.nan, -1e9]
    values, slopes = np.array([psi.eval_with_derivative(float(point)) for point in x]).T
    unaligned = np.frombuffer(b"\0" + x[:8].tobytes(), offset=1)
    for index in [
        np.s_[:0],
        np.s_[-8:],
        np.s_[1:],
        np.s_[:],
        np.s_[7::-2],
        np.arange(6).reshape(2, 1, 3),
    ]:
        for points in x[index], np.asfortranarray(x[index]), x[index].astype(">f8"):
            assert_same(psi(points), values[index])
            assert_same(psi.eval_with_derivative(points), (values[index], slopes[index]))
    assert_same(psi(unaligned), values[:8])
    assert psi(np.array(x[3])) == psi(x[3]) == values[3]
    assert psi(np.ma.array(x[:2], mask=[True, False])).mask.tolist() == [True, False]
    assert [psi(1), psi(True), psi(0.5 + 1e-3j)] == [psi(1.0), psi(1.0), psi([0.5 + 1e-3j])[0]]
    assert psi.transform(3) == psi.transform([3])[0]
    with pytest.raises(ValueError, match="must fit in a double"):
        psi(10**400)


def test_a_basis_has_the_bits_of_its_functions():
    basis, x = pswf.Basis(100, 86), np.sin(np.arange(13_000.0) ** 2)
    for points in x[:1], x[:500], x, 2 * x[:500]:
        assert_same(basis(points), np.stack([psi(points) for psi in basis.functions], axis=-1))
    terms = np.cos(np.arange(86)) + 1j
    assert_same(basis.sum(terms, x)[::1000], np.array([basis.sum(terms, p) for p in x[::1000]]))
    assert basis(np.empty((0, 3))).shape == (0, 3, 86)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux keeps to a limit on address space")
def test_tables_that_fill_the_memory_end_in_a_memory_error():
    refused = run_python("""
        import pathlib, resource
        import numpy as np, pswf

        short, long = np.linspace(-1, 1, 8), np.linspace(-1, 1, 3000)
        uses = [
            lambda psi: psi(0.3),
            lambda psi: psi(1e5),
            lambda psi: psi(0.3 + 1j),
            lambda psi: psi([0.3 + 1j]),
            lambda psi: psi(short),
            lambda psi: psi(long),
            lambda psi: psi.derivative(0.3),
            lambda psi: psi.derivative(short),
            lambda psi: psi.derivative(long),
            lambda psi: psi.integral(0, 0.9),
            lambda psi: psi.integral([0], 0.9),
            lambda psi: psi.transform(3),
            lambda psi: psi.transform([3]),
            lambda psi: psi.roots(2),
            lambda psi: psi.roots_outside(2),
            lambda psi: psi.leakage,
            lambda psi: psi.normalized("flammer"),
        ]
        works = [(lambda: pswf.Prolate(60, 37), use, 600) for use in uses] + [
            (lambda: pswf.Basis(300, 20), use, 30)
            for use in [
                lambda basis: basis(long[::20]),
                lambda basis: basis(2.0),
                lambda basis: basis.sum(np.ones(20), 0.3),
            ]
        ]
        hard, kept = resource.getrlimit(resource.RLIMIT_AS)[1], []
        for make, use, count in works:
            items = [make() for _ in range(count * 4)]
            pages = int(pathlib.Path("/proc/self/statm").read_text().split()[0])
            limit = pages * resource.getpagesize() + 4_000_000
            resource.setrlimit(resource.RLIMIT_AS, (limit, hard))
            try:
                for item in items:
                    use(item)
            except MemoryError:
                print("refused")
            resource.setrlimit(resource.RLIMIT_AS, (hard, hard))
            # What they hold is kept, so that the next finds no room that was freed.
            kept.append(items)
    """)
    assert refused.split() == ["refused"] * 20


def test_roots_are_roots():
    psi = pswf.Prolate(20, 14, norm="flammer")
    inside, outside = psi.roots_with_derivatives(), psi.roots_outside_with_derivatives(14)
    for roots, slopes in inside, outside:
        assert_close(psi(roots) / slopes, np.zeros(14), atol=1e-15)
        assert_close(psi.derivative(roots), slopes, rtol=1e-12)
    assert_same(psi.roots(3, first=5), inside[0][5:8])
    assert_same(psi.roots_outside(3, first=5), outside[0][5:8])
    assert pswf.Prolate(5, 0).roots().shape == pswf.Prolate(0, 5).roots_outside(3).shape == (0,)


def test_the_series_is_the_function():
    series, psi = pswf.Expansion(20, 5), pswf.Prolate(20, 5)
    assert_close(np.polynomial.legendre.legval(X, series.coefficients), psi(X), atol=1e-13)
    assert_close([series.chi, series.lambda_], [psi.chi, psi.lambda_], rtol=1e-14)


def test_the_basis_is_orthonormal():
    values = pswf.Basis(10, 12)(X.reshape(6, 10))
    assert values.shape == (6, 10, 12)
    assert_close(
        np.einsum("abj,ab,abk->jk", values, W.reshape(6, 10), values), np.eye(12), atol=1e-13
    )


@pytest.mark.parametrize(
    "f", [math.cos, lambda x: np.exp(9j * x), lambda x: 1, lambda x: x + 1j * x if x > 0 else x]
)
def test_an_expansion_is_real_or_complex_as_its_function_is(f):
    basis, x = pswf.Basis(10, 12), np.r_[X - 1, X + 1] / 2
    values = np.array([f(point) for point in x]) * np.r_[W, W] / 2
    coefficients = basis.expand(f, tol=1e-7)
    assert coefficients.dtype == values.dtype
    assert_close(coefficients, values @ basis(x), atol=1e-7)
    assert_close(basis.sum(coefficients, X), basis(X) @ coefficients, atol=1e-13)


def test_a_step_is_expanded_to_its_tolerance():
    basis = pswf.Basis(10, 3)
    expected = [psi.integral(0.02, 1) for psi in basis.functions]
    assert_close(basis.expand(lambda x: x > 0.02, 1e-13), expected, atol=1e-13)


def test_an_expansion_may_hit_a_singular_point():
    basis, exact = pswf.Basis(0, 1), math.sqrt(2) * (math.sqrt(1.3) + math.sqrt(0.7))
    for root in math.sqrt, np.sqrt:
        found = basis.expand(lambda x, root=root: 1 / root(abs(x - 0.3)), 1e-10)
        assert_close(found, [exact], atol=1e-10)
    with pytest.raises(ZeroDivisionError):
        basis.expand(lambda x: 1 / 0)


@pytest.mark.parametrize("n", [256, 257])
def test_an_expansion_stops_at_the_first_exception(n):
    error, calls = KeyError("mine"), []

    def f(x):
        calls.append(x)
        raise error

    with pytest.raises(KeyError) as caught:
        pswf.Basis(10, n).expand(f, vectorized=False)
    assert caught.value is error
    assert len(calls) == 1


def test_a_repr_builds_the_same_object():
    for item in pswf.Prolate(0.1, 2, "peak"), pswf.Basis(3, 2), pswf.Expansion(3, 2):
        assert eval(repr(item)).__getstate__() == item.__getstate__()
