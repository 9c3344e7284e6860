"""The integrator names."""

__all__: list[str] = []
