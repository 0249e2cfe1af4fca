"""The number of tables in a fiber, without listing them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import combinations

import numpy as np

from ..control import checkpoint
from .fitting import Array
from .network import CHEAP, Constraints, Network, TooLarge, spans
from .space import Space


def count_tables(space: Space, budget: float) -> int:
    if margins := space.margins():
        rows, columns = sorted(margins, key=len)
        if len(columns) <= 5 and len(rows) <= 4:
            try:
                return _four_rows(rows, columns, budget)
            except TooLarge:
                pass
    return Network.build(space, budget).count()


def size_of(space: Space) -> tuple[float, bool]:
    """The number of tables and True, if they are quickly counted; or else a rough estimate and False."""
    try:
        return count_tables(space, CHEAP), True
    except TooLarge:
        try:
            return Constraints(space).estimate_count(), False
        except TooLarge:
            return 0, False


def _four_rows(rows: Sequence[int], columns: Sequence[int], budget: float) -> int:
    """Sum, over the column sums of the two smallest rows, the ways to split them times the ways to split the rest."""
    first, second, third, _ = sorted([*rows, 0, 0, 0][:4])
    if max(columns) >= 2**40:
        raise TooLarge
    parts: list[Array] = []
    left = np.array([first + second])
    for j, total in enumerate(columns):
        low = np.maximum(left - sum(columns[j + 1 :]), 0)
        lengths = np.minimum(left, total) - low + 1
        if lengths.sum(dtype=float) * 4 > budget:
            raise TooLarge
        owners, values = spans(low, lengths)
        parts, left = [*(part[owners] for part in parts), values], left[owners] - values
    count = 0
    for start in range(0, len(left), 2**15):
        checkpoint()
        chunk = [part[start : start + 2**15] for part in parts]
        rest = [total - part for total, part in zip(columns, chunk, strict=True)]
        one, other = _bounded_compositions(first, chunk), _bounded_compositions(third, rest)
        fits = int(one.max()) * int(other.max()) * len(one) < 2**63
        count += int(one @ other if fits else one.astype(object) @ other.astype(object))
    return count


def _bounded_compositions(total: int, bounds: Sequence[Array]) -> Array:
    """The ways to write the total as a sum of parts within their bounds, by inclusion and exclusion."""
    size = len(bounds)
    if total > 10**6:
        raise TooLarge
    fits = math.comb(total + size - 1, size - 1) * 2**size < 2**63
    ways = np.ones(total + 1, dtype=np.int64 if fits else object)
    for _ in range(size - 1):
        ways = np.cumsum(ways)
    ways, found = np.append(ways[::-1], 0), np.full(len(bounds[0]), ways[-1], dtype=ways.dtype)
    for over in range(1, size + 1):
        for chosen in combinations(bounds, over):
            found += (-1) ** over * ways.take(sum(chosen, start=over), mode="clip")
    return found
