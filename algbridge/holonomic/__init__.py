"""D-modules and the holonomic gradient method."""

OPERATIONS: dict[str, tuple[str, ...]] = {}
