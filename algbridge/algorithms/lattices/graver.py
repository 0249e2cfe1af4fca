"""Graver and Hilbert bases by project-and-lift (Hemmecke), with the inner loops in NumPy.

The minimal vectors for the first k coordinates give those for k + 1: add pairs whose signs agree on the first k
and differ on the next, in ascending order of norm, and keep each sum that no earlier vector lies below.
"""

from __future__ import annotations

from collections.abc import Iterator
from heapq import heappop, heappush
from typing import Any

import numpy as np

from ...control import checkpoint, progress
from ...objects.matrix import Vector
from .kernels import unselect

Array = Any

_BATCH = 1 << 18
# Sums, norms and sums of norms of smaller entries fit 64 bits; beyond, arrays hold Python's own integers.
_SMALL = 1 << 40
_FIRST_BLOCK = 64
_LARGEST_BLOCK = 2048


def lift_minimal(order: list[int], echelon: list[Vector], *, non_negative: bool) -> list[Vector]:
    """The minimal vectors of a lattice, from the Hermite form that it has with its columns in this order."""
    vectors = np.zeros((0, len(order)), dtype=np.int64)
    for size in range(len(order)):
        progress(f"{len(order) - size} variables to go, {len(vectors):,} vectors")
        if size < len(echelon):
            pivot = np.array([echelon[size]], dtype=object)
            found = _complete(_residues(vectors, pivot, size), size, symmetric=not non_negative)
            vectors = _fitted(np.concatenate([found, pivot]))
        else:
            # The column with the fewest pairs is the cheapest, and leaves the most zeros for those that follow.
            above, below = (vectors[:, size:] > 0).sum(axis=0), (vectors[:, size:] < 0).sum(axis=0)
            best = size + int(np.argmin(above * below if non_negative else above + below))
            order[size], order[best] = order[best], order[size]
            vectors[:, [size, best]] = vectors[:, [best, size]]
            vectors = _complete(vectors, size, symmetric=not non_negative)
        if non_negative:
            vectors = vectors[vectors[:, size] >= 0]
    return unselect(vectors.tolist(), order)


def _fitted(vectors: Array) -> Array:
    return vectors.astype(np.int64 if not len(vectors) or np.abs(vectors).max() < _SMALL else object, copy=False)


def _residues(vectors: Array, pivot: Array, size: int) -> Array:
    """Each vector, shifted by the pivot's row to the smallest entries of both signs that it can have at ``size``."""
    if not vectors[:, size].any():
        return vectors
    low = vectors.astype(object)
    low = low - low[:, [size]] // pivot[0, size] * pivot
    return _fitted(np.concatenate([low, low[low[:, size] != 0] - pivot]))


def _complete(vectors: Array, size: int, *, symmetric: bool) -> Array:
    """Make vectors that are minimal on the first ``size`` coordinates into those that are on one more.

    With ``symmetric`` each vector stands for its negative too.
    """
    if not (vectors[:, size].any() if symmetric else (vectors[:, size] > 0).any() and (vectors[:, size] < 0).any()):
        return vectors
    waiting = _by_norm(vectors, size)
    agenda, scheduled = sorted(waiting), set(waiting)
    rising: dict[int, _Shell] = {}
    falling: dict[int, _Shell] = {}
    known, done = _Below(size + 1), []
    while agenda:
        norm = heappop(agenda)
        progress(f"coordinate {size + 1}: norm {norm}, {sum(map(len, done)):,} vectors")
        sums = [
            known.irreducible(batch)
            for part, shell in rising.items()
            if norm - part in falling and not (symmetric and 2 * part > norm)
            for batch in shell.sums(falling[norm - part])
        ]
        if not (parts := [part for part in (waiting.get(norm, ()), *sums) if len(part)]):
            continue
        fresh = _distinct(_fitted(np.concatenate(parts)), symmetric)
        done.append(fresh)
        signed = np.concatenate([fresh, -fresh]) if symmetric else fresh
        known.add(signed)
        for side, other, chosen in ((rising, falling, signed[:, size] > 0), (falling, rising, signed[:, size] < 0)):
            if chosen.any():
                side[norm] = _Shell(signed[chosen], size)
                for total in {norm + part for part in other} - scheduled:
                    scheduled.add(total)
                    heappush(agenda, total)
    return np.concatenate(done)


def _by_norm(vectors: Array, size: int) -> dict[int, Array]:
    norms = np.abs(vectors[:, :size]).sum(axis=1)
    order = np.argsort(norms, kind="stable")
    values, starts = np.unique(norms[order], return_index=True)
    return dict(zip(values.tolist(), np.split(vectors[order], starts[1:]), strict=True))


def _distinct(vectors: Array, symmetric: bool) -> Array:
    if symmetric:
        leading = vectors[np.arange(len(vectors)), (vectors != 0).argmax(axis=1)]
        vectors = np.where((leading < 0)[:, None], -vectors, vectors)
    vectors = vectors[np.lexsort(vectors.T)]
    return vectors[np.concatenate([[True], (vectors[1:] != vectors[:-1]).any(axis=1)])]


def _words(flags: Array) -> Array:
    """Each row of booleans as 64-bit words."""
    padded = np.zeros((len(flags), -(-flags.shape[1] // 64) * 64), dtype=bool)
    padded[:, : flags.shape[1]] = flags
    return np.packbits(padded, axis=1).view(np.uint64)


class _Shell:
    """Vectors of one norm and one sign at the new coordinate."""

    def __init__(self, vectors: Array, size: int) -> None:
        self.vectors = vectors
        above, below = vectors[:, :size] > 0, vectors[:, :size] < 0
        self.signs, self.opposite = _words(np.hstack([above, below])).T, _words(np.hstack([below, above])).T

    def sums(self, other: _Shell) -> Iterator[Array]:
        """The sums of the pairs with no opposite signs on the old coordinates, in batches."""
        step = _BATCH // len(other.vectors) + 1
        for start in range(0, len(self.vectors), step):
            checkpoint()
            agree = True
            for mine, theirs in zip(self.signs, other.opposite, strict=True):
                agree = agree & (mine[start : start + step, None] & theirs == 0)
            i, j = np.divmod(np.flatnonzero(agree), len(other.vectors))
            if len(i):
                yield self.vectors.take(start + i, axis=0) + other.vectors.take(j, axis=0)


class _Below:
    """Tells which vectors have a known vector below them: with the same signs, and entries no larger in size.

    The known vectors are indexed in blocks of growing size, since the first few dismiss nearly every candidate.
    """

    def __init__(self, size: int) -> None:
        self._size = size
        self._blocks: list[_Block] = []

    def add(self, vectors: Array) -> None:
        vectors = vectors[:, : self._size]
        if self._blocks and len(self._blocks[-1].vectors) < self._capacity(len(self._blocks) - 1):
            vectors = np.concatenate([self._blocks.pop().vectors, vectors])
        while len(vectors):
            count = self._capacity(len(self._blocks))
            self._blocks.append(_Block(vectors[:count]))
            vectors = vectors[count:]

    @staticmethod
    def _capacity(position: int) -> int:
        return min(_FIRST_BLOCK << position, _LARGEST_BLOCK)

    def irreducible(self, vectors: Array) -> Array:
        for block in self._blocks:
            if not len(vectors := vectors[block.spares(vectors)]):
                break
        return vectors


class _Block:
    def __init__(self, vectors: Array) -> None:
        self.vectors = vectors
        self._tables: list[tuple[Array, Array, Array]] = []

    def _table(self, column: Array) -> tuple[Array, Array, Array]:
        """For one coordinate: where the set of vectors that fit below a value changes, and those sets as bits."""
        values = np.unique(column)
        # A value's place among the breaks picks the row of its representative.
        breaks = np.concatenate([values[values < 0] + 1, values[values > 0]])
        samples = np.concatenate([values[values < 0], [0], values[values > 0]])[:, None]
        fits = (np.minimum(samples, 0) <= column) & (column <= np.maximum(samples, 0))
        return breaks, samples, _words(fits)

    def spares(self, vectors: Array) -> Array:
        self._tables = self._tables or [self._table(column) for column in self.vectors.T]
        below = None
        for (breaks, _, sets), column in zip(self._tables, vectors.T, strict=False):
            fitting = sets.take(np.searchsorted(breaks, column, side="right"), axis=0)
            below = fitting if below is None else np.bitwise_and(below, fitting, out=below)
        assert below is not None
        return ~below.any(axis=1)
