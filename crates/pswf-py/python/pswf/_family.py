"""The spheroidal functions of any order, and the prolate functions on a ball and with a weight."""

from ._generalized import GeneralizedProlate
from ._spheroidal import Spheroidal

__all__ = ["GeneralizedProlate", "Spheroidal"]
