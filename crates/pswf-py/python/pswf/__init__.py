"""Prolate spheroidal wave functions, and quadrature, interpolation and tapers built on them.

>>> import numpy as np, pswf
>>> rule = pswf.Quadrature.for_bandlimit(1000, tol=1e-10)
>>> round(rule.integrate(lambda x: np.cos(900 * x)), 9)  # sin(900) / 450
0.002217341

=====================================  =====================================================
To                                     Use
=====================================  =====================================================
integrate                              `Quadrature`, or `RulePlan` if it is too large to hold
interpolate, resample, differentiate   `Interpolator`, which gives an `Interpolant`
evaluate psi_n, its roots, eigenvalues `Prolate`
expand a function in psi_0, psi_1, ... `Basis`
get a discrete prolate sequence        `Taper`
replace SciPy's functions              `pswf.special` and `pswf.windows`
=====================================  =====================================================

``bandlimit`` is the highest angular frequency in your function: it is made of exp(i w x) with
|w| <= ``bandlimit``, and w = 2 pi f for f in hertz. ``c`` is the parameter of psi_n.
"""

from . import _core, _cubature, _family, _integrator, special, windows
from ._basis import Basis
from ._cubature import *
from ._family import *
from ._integrator import *
from ._interpolation import Interpolant, Interpolator
from ._paper import Expansion, Orders
from ._plan import RulePlan
from ._prolate import Prolate
from ._quadrature import Quadrature
from ._taper import Taper
from ._warning import AccuracyWarning

__version__: str = _core.VERSION

__all__ = [
    "AccuracyWarning",
    "Basis",
    "Expansion",
    "Interpolant",
    "Interpolator",
    "Orders",
    "Prolate",
    "Quadrature",
    "RulePlan",
    "Taper",
    "special",
    "windows",
]
__all__ += _cubature.__all__
__all__ += _family.__all__
__all__ += _integrator.__all__

# A pickle names its class by module, and must not depend on how the private files are laid out.
for _name in __all__:
    if isinstance(globals()[_name], type):
        globals()[_name].__module__ = __name__
