"""Zero-dimensional ideals and solving."""

OPERATIONS: dict[str, tuple[str, ...]] = {}
