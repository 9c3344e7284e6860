"""The family names."""

__all__: list[str] = []
