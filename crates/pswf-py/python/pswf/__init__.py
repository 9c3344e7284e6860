"""Integrals, interpolation and windows for functions that oscillate, and spheroidal wave functions.

>>> import numpy as np, pswf
>>> round(pswf.integrate(lambda x: np.cos(900 * x), -1, 1).value, 9)  # sin(900) / 450
0.002217341

======================================  =====================================================
To                                      Use
======================================  =====================================================
integrate any function                  `integrate`
do many integrals, each on its own      `integrate_each`
integrate over several variables        `integrate_nested`
integrate on a fixed rule               `Quadrature`, or `RulePlan` if it is too large to hold
integrate on a region or with a weight  `Cubature`, `WeightedQuadrature`
interpolate, resample, differentiate    `Interpolator`, which gives an `Interpolant`
evaluate psi_n, its roots, eigenvalues  `Prolate`
evaluate the rest of its family         `Spheroidal`, `GeneralizedProlate`
evaluate all degrees at once            `SpheroidalBasis`
expand a function in psi_0, psi_1, ...  `Basis`
get a discrete prolate sequence         `Taper`
replace SciPy's functions               `pswf.special` and `pswf.windows`
======================================  =====================================================

``bandlimit`` is the highest angular frequency in your function: it is made of exp(i w x) with
|w| <= ``bandlimit``, and w = 2 pi f for f in hertz. ``c`` is the parameter of psi_n.
"""

from . import _core, special, windows
from ._basis import Basis
from ._cubature import Cubature, WeightedQuadrature
from ._generalized import GeneralizedProlate
from ._integrals import Integrals, integrate_each, integrate_nested
from ._integrator import Integral, Stretch, integrate
from ._interpolation import Interpolant, Interpolator
from ._paper import Expansion, Orders
from ._plan import RulePlan
from ._prolate import Prolate
from ._quadrature import Quadrature
from ._spheroidal import Spheroidal
from ._spheroidal_basis import SpheroidalBasis
from ._taper import Taper
from ._warning import AccuracyWarning

__version__: str = _core.VERSION

__all__ = [
    "AccuracyWarning",
    "Basis",
    "Cubature",
    "Expansion",
    "GeneralizedProlate",
    "Integral",
    "Integrals",
    "Interpolant",
    "Interpolator",
    "Orders",
    "Prolate",
    "Quadrature",
    "RulePlan",
    "Spheroidal",
    "SpheroidalBasis",
    "Stretch",
    "Taper",
    "WeightedQuadrature",
    "integrate",
    "integrate_each",
    "integrate_nested",
    "special",
    "windows",
]

# A pickle names its class by module, and must not depend on how the private files are laid out.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
