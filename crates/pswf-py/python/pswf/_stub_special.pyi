from collections.abc import Callable
from typing import Any

def special(name: str, inputs: tuple[Any, ...], warn: Callable[[str], None]) -> Any: ...
