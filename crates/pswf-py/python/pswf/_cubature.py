"""The cubature names."""

__all__: list[str] = []
