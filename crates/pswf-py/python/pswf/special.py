"""SciPy's spheroidal wave functions, and a quadrature rule in its style.

Change ``from scipy import special`` to ``from pswf import special``. The arguments, broadcasting
and scaling are SciPy's. ``pro_`` is prolate and ``obl_`` is oblate.

===========================  ====================================================================
pro_cv(m, n, c)              The characteristic value chi.
pro_ang1(m, n, c, x)         The angular function in Flammer's scaling, and its derivative.
pro_rad1(m, n, c, x)         The radial function of the first kind, and its derivative.
pro_rad2(m, n, c, x)         The same for the second kind.
pro_ang1_cv(m, n, c, cv, x)  The same as pro_ang1. Likewise pro_rad1_cv and pro_rad2_cv.
===========================  ====================================================================

=====  ==========================================================================================
m, n   The order and the degree: whole numbers, 0 or more. An entry with n below m is NaN.
c      The parameter: 0 or more, and above 0 for a radial function.
cv     The characteristic value. The right one is used, with a warning if this is plainly another.
x      The points. Outside a function's range it is NaN.
=====  ==========================================================================================

The functions are called as ufuncs are. Outputs may follow the inputs, the options are ``out``,
``where``, ``dtype``, ``casting`` and ``order``, and arguments from pandas, xarray and Dask give
results of their kind. NaN gives NaN. These things differ from SciPy:

- An m, n or c that is negative or past the limits of `pswf.Spheroidal`, or an order that is not
  whole, raises ValueError.
- The ends of the range of x count. For m = 0, `pro_ang1` and `pro_rad1` take any real x.
- Results are float64, even for float32 input.

A call on eight or more degrees in a row works them out together, as `pswf.SpheroidalBasis` does.

>>> from pswf import special
>>> print(special.pro_cv([[0], [1]], [0, 1, 2], 0.0))
[[ 0.  2.  6.]
 [nan  2.  6.]]
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from ._convert import Floats, Real, Whole, real, whole
from ._quadrature import Quadrature
from ._ufunc import apply, ufunc

__all__ = [
    "obl_ang1",
    "obl_ang1_cv",
    "obl_cv",
    "obl_cv_seq",
    "obl_rad1",
    "obl_rad1_cv",
    "obl_rad2",
    "obl_rad2_cv",
    "pro_ang1",
    "pro_ang1_cv",
    "pro_cv",
    "pro_cv_seq",
    "pro_rad1",
    "pro_rad1_cv",
    "pro_rad2",
    "pro_rad2_cv",
    "roots_prolate",
]

#: Before the degrees of a longer sequence are listed, the last is tried, as it may be past a limit.
_LONG_SEQUENCE = 10_000

#: What each kind of function gives, and where a `Spheroidal` has it.
_KINDS = {
    "cv": ("characteristic value chi", ").chi"),
    "ang1": ("angular function and its derivative", ', norm="flammer").eval_with_derivative(x)'),
    "rad1": ("radial function of the first kind and its derivative", ").radial_first(x)"),
    "rad2": ("radial function of the second kind and its derivative", ").radial_second(x)"),
}


def _named(name: str, example: str, printed: str) -> Callable[..., Any]:
    """SciPy's function of this name. Its help shows what is `printed` for the `example` inputs."""

    def without_x(m: ArrayLike, n: ArrayLike, c: ArrayLike, *outputs: Any, **options: Any) -> Any:
        return apply(function, (m, n, c), outputs, options)

    def with_x(
        m: ArrayLike, n: ArrayLike, c: ArrayLike, x: ArrayLike, *outputs: Any, **options: Any
    ) -> Any:
        return apply(function, (m, n, c, x), outputs, options)

    def with_cv(
        m: ArrayLike,
        n: ArrayLike,
        c: ArrayLike,
        cv: ArrayLike,
        x: ArrayLike,
        *outputs: Any,
        **options: Any,
    ) -> Any:
        return apply(function, (m, n, c, cv, x), outputs, options)

    prefix, kind, *given = name.split("_")
    function: Callable[..., Any] = with_cv if given else without_x if kind == "cv" else with_x
    shape, (meaning, member) = {"pro": "prolate", "obl": "oblate"}[prefix], _KINDS[kind]
    function.__name__ = function.__qualname__ = name
    function.__doc__ = f"""The {shape} {meaning}.

    It is `Spheroidal.{shape}(c, m, n{member}`.
    `pswf.special` describes the arguments.

    >>> print(np.round(pswf.special.{name}({example}), 8))
    {printed}
    """
    return ufunc(function)


pro_cv = _named("pro_cv", "1, [1, 2], 3.0", "[3.50479587 9.5559984 ]")
pro_ang1 = _named("pro_ang1", "1, 2, 3.0, 0.3", "[0.81371616 2.15163027]")
pro_ang1_cv = _named("pro_ang1_cv", "1, 2, 3.0, 9.5559984, 0.3", "[0.81371616 2.15163027]")
pro_rad1 = _named("pro_rad1", "1, 2, 3.0, 1.5", "[ 0.29832755 -0.23985236]")
pro_rad1_cv = _named("pro_rad1_cv", "1, 2, 3.0, 9.5559984, 1.5", "[ 0.29832755 -0.23985236]")
pro_rad2 = _named("pro_rad2", "1, 2, 3.0, 1.5", "[-0.04239051  0.92795363]")
pro_rad2_cv = _named("pro_rad2_cv", "1, 2, 3.0, 9.5559984, 1.5", "[-0.04239051  0.92795363]")
obl_cv = _named("obl_cv", "1, [1, 2], 3.0", "[-0.2694208   1.82154144]")
obl_ang1 = _named("obl_ang1", "1, 2, 3.0, 0.3", "[0.91364501 3.12031461]")
obl_ang1_cv = _named("obl_ang1_cv", "1, 2, 3.0, 1.82154144, 0.3", "[0.91364501 3.12031461]")
obl_rad1 = _named("obl_rad1", "1, 2, 3.0, 0.5", "[0.19809773 0.33114211]")
obl_rad1_cv = _named("obl_rad1_cv", "1, 2, 3.0, 1.82154144, 0.5", "[0.19809773 0.33114211]")
obl_rad2 = _named("obl_rad2", "1, 2, 3.0, 0.5", "[-0.40090641  0.67597783]")
obl_rad2_cv = _named("obl_rad2_cv", "1, 2, 3.0, 1.82154144, 0.5", "[-0.40090641  0.67597783]")


def pro_cv_seq(m: Whole, n: Whole, c: Real) -> Floats:
    """`pro_cv` for each degree from m to n.

    >>> print(np.round(pswf.special.pro_cv_seq(1, 3, 4.0), 8))
    [ 4.39959307 11.94871938 19.46526054]
    """
    return _sequence(pro_cv, m, n, c)


def obl_cv_seq(m: Whole, n: Whole, c: Real) -> Floats:
    """`obl_cv` for each degree from m to n.

    >>> print(np.round(pswf.special.obl_cv_seq(1, 3, 4.0), 8))
    [-2.90920076 -1.8698613   5.40590314]
    """
    return _sequence(obl_cv, m, n, c)


def roots_prolate(n: Whole, c: Real, mu: bool = False) -> tuple[Any, ...]:
    """The nodes and weights of `Quadrature(c, n)`, in the form of `scipy.special.roots_legendre`.

    The rule serves band limits up to 2c on [-1, 1], once n is some way above 2c / pi. At c = 0 it
    is Gauss-Legendre. The arrays are the caller's to change. With `mu`, the integral of the
    weight function follows them: it is 2.

    >>> x, w = pswf.special.roots_prolate(41, 40.0)
    >>> print(abs(w @ np.cos(60 * x) - np.sin(60) / 30) < 1e-7)
    True
    """
    rule = Quadrature(c, n)
    return (rule.nodes.copy(), rule.weights.copy(), *([2.0] if mu else []))


def _sequence(cv: Any, m: Whole, n: Whole, c: Real) -> Floats:
    m, n, c = whole("m", m), whole("n", n), real("c", c)
    if n - m > _LONG_SEQUENCE:
        cv(m, n, c)
    values: Floats = cv(m, np.arange(m, n + 1, dtype=float), c)
    return values
