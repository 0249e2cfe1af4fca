"""Tables, models and exact tests."""

OPERATIONS: dict[str, tuple[str, ...]] = {}
