from collections.abc import Callable
from typing import Any, ClassVar, TypeAlias, final, overload

from numpy.typing import ArrayLike
from typing_extensions import Self, disjoint_base

from ._convert import Complexes, Floats, Numbers, Real

