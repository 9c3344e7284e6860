from collections.abc import Callable, Sequence
from typing import Any

from ._convert import Floats, Numbers

def integrate(
    f: Callable[[Floats], Numbers],
    a: float,
    b: float,
    tol: float | None,
    rtol: float | None,
    bandlimit: float,
    points: Sequence[float],
    max_evaluations: int | None,
) -> tuple[
    Any,
    float,
    list[tuple[float, float, int, float | None]],
    tuple[str, tuple[float, float], str] | None,
]: ...
