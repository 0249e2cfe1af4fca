"""Lattices, Markov bases and integer programs."""

OPERATIONS: dict[str, tuple[str, ...]] = {}
