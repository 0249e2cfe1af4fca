"""Gröbner fans, triangulations and polytopes."""

OPERATIONS: dict[str, tuple[str, ...]] = {}
