"""Designs, their fans, and Young diagrams."""

OPERATIONS: dict[str, tuple[str, ...]] = {}
