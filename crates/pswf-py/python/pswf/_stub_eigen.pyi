from ._convert import Floats

def taper(
    len: int, nw: float, first: int, values: Floats, concentrations: Floats, scipy_signs: bool
) -> None: ...
