"""Exact linear algebra on tuples of integers."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import lru_cache
from math import lcm
from operator import mul

from flint import fmpz_mat

from ..algorithms.lattices.kernels import hermite, leading_position, primitive
from ..objects.matrix import Vector

Number = int | Fraction
Point = tuple[Number, ...]
Vectors = tuple[Vector, ...]


def dot(first: Sequence[int], second: Sequence[int]) -> int:
    return sum(map(mul, first, second))


def direction(point: Sequence[Number]) -> Vector:
    """The shortest integer vector in the direction of a rational one."""
    scale = lcm(*(entry.denominator for entry in point))
    return primitive([entry.numerator * (scale // entry.denominator) for entry in point])


def plain(number: Number) -> Number:
    """An ``int`` where possible, which reads better and computes faster than a ``Fraction``."""
    return number.numerator if number.denominator == 1 else number


def total(vectors: Iterable[Sequence[int]], size: int) -> Vector:
    return tuple(map(sum, zip((0,) * size, *vectors, strict=True)))


def cancel(vector: Vector, value: int, pivot: Vector, pivot_value: int) -> Vector:
    """Move ``vector`` along ``pivot`` to where a linear form vanishes, given its values, the second positive."""
    if not value:
        return vector
    return primitive([pivot_value * a - value * b for a, b in zip(vector, pivot, strict=True)])


def unit_vectors(size: int) -> Vectors:
    return tuple((0,) * i + (1,) + (0,) * (size - 1 - i) for i in range(size))


def rank(rows: Sequence[Sequence[int]]) -> int:
    return int(fmpz_mat([list(row) for row in rows]).rank()) if rows else 0


def echelon(rows: Sequence[Sequence[int]]) -> Vectors:
    """The one basis that stands for the rows' span: reduced echelon form, each row primitive."""
    if not rows:
        return ()
    reduced, scale, count = fmpz_mat([list(row) for row in rows]).rref()
    return tuple(primitive(list(map(int, row))) for row in (reduced if scale > 0 else -reduced).tolist()[:count])


def modulo(vector: Vector, rows: Vectors) -> Vector:
    """The direction modulo echelon rows that is zero at their pivots."""
    for row in rows:
        pivot = leading_position(row)
        vector = cancel(vector, vector[pivot], row, row[pivot])
    return primitive(vector)


def orthogonal_part(vector: Vector, rows: Vectors) -> Vector:
    """The direction modulo independent rows that is orthogonal to them."""
    for row, square in _orthogonal_basis(rows):
        vector = cancel(vector, dot(vector, row), row, square)
    return primitive(vector)


@lru_cache(maxsize=64)
def _orthogonal_basis(rows: Vectors) -> list[tuple[Vector, int]]:
    basis: list[tuple[Vector, int]] = []
    for row in rows:
        for other, square in basis:
            row = cancel(row, dot(row, other), other, square)
        basis.append((row, dot(row, row)))
    return basis


def in_own_lattice(vectors: Sequence[Vector]) -> Vectors:
    """The vectors in a basis of the lattice that they generate."""
    basis = hermite(vectors)
    pivots = list(map(leading_position, basis))
    found = []
    for vector in vectors:
        rest, coordinates = list(vector), []
        for row, pivot in zip(basis, pivots, strict=True):
            coordinates.append(rest[pivot] // row[pivot])
            rest = [a - coordinates[-1] * b for a, b in zip(rest, row, strict=True)]
        found.append(tuple(coordinates))
    return tuple(found)


def in_own_span(vectors: Sequence[Vector]) -> Vectors:
    """The vectors in a basis of all the integer points of their span."""
    return tuple(zip(*hermite(list(zip(*vectors, strict=True))), strict=True))


def bits(mask: int) -> list[int]:
    """The positions of the ones."""
    found = []
    while mask:
        low = mask & -mask
        found.append(low.bit_length() - 1)
        mask ^= low
    return found
