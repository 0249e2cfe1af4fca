"""Markov bases by project-and-lift (Hemmecke and Malkin).

A relaxation asks only some variables to be non-negative. Where those determine the rest and the lattice has a
triangular basis on them, that basis is a Markov basis. The other variables are then constrained one at a time.
"""

from __future__ import annotations

from collections.abc import Sequence
from math import gcd

from ...control import progress
from ...objects import IntegerMatrix, TermOrder
from ...objects.matrix import Vector
from .buchberger import Reducer, lattice_groebner, minimal_generators
from .cones import grading_and_rays, positive_grading
from .kernels import kernel, orthogonal, plus, select, shortened, triangular, unselect
from .lawrence import Lifting


class Relaxation:
    """A Markov basis for the fibers in which only the first ``size`` columns are non-negative.

    Vectors are held with their columns in the order ``columns``, in which ``echelon`` is a Hermite form.
    A ``point`` of one fiber can be carried along; it becomes None if that fiber turns out to be empty.
    """

    def __init__(self, columns: Sequence[int], echelon: Sequence[Vector], point: Vector | None = None) -> None:
        self.columns, self.echelon, self.size = list(columns), list(echelon), len(echelon)
        self.moves = list(echelon)
        self.grading = (0,) * self.size
        self.point = point
        if any(row[i] > 1 for i, row in enumerate(echelon)):
            # Short vectors spare Buchberger's algorithm a long descent from a huge pivot.
            self.moves += shortened(echelon)
        for i, row in enumerate(echelon):
            if self.point:
                self.point = plus(self.point, row, -(self.point[i] // row[i]))

    def constrain(self, position: int) -> None:
        """Ask the variable now at ``position`` to be non-negative too."""
        size = self.size
        self._swap(size, position)
        grading, rays = grading_and_rays(orthogonal([row[: size + 1] for row in self.echelon], size + 1), size + 1)
        if grading[size]:
            # Under this order every step of a reduction raises the variable or keeps it, so it stays non-negative.
            weights = grading[:size]
            order = TermOrder((weights,), (("grevlex", size),))
            self.moves = lattice_groebner(self.moves, order, self.grading, weights)
            if self.point:
                self.point = Reducer(size, self.moves).normal_form(self.point)
                self.point = self.point if self.point[size] >= 0 else None
        else:
            # Any path can be raised along a ray until the variable is non-negative all the way.
            ray = self._lifted(next(ray for ray in rays if ray[size]))
            self.moves.append(ray)
            if self.point and self.point[size] < 0:
                self.point = plus(self.point, ray, -(self.point[size] // ray[size]))
        self.size, self.grading = size + 1, grading

    def _swap(self, one: int, other: int) -> None:
        order = list(range(len(self.columns)))
        order[one], order[other] = other, one
        self.columns = [self.columns[j] for j in order]
        self.moves, self.echelon = select(self.moves, order), select(self.echelon, order)
        self.point = self.point and select([self.point], order)[0]

    def _lifted(self, ray: Vector) -> Vector:
        """The shortest lattice vector that starts with a positive multiple of ``ray``."""
        found, scale = (0,) * len(self.columns), 1
        for i, row in enumerate(self.echelon):
            missing = scale * ray[i] - found[i]
            factor = row[i] // gcd(missing, row[i])
            scale *= factor
            found = plus([factor * entry for entry in found], row, factor * missing // row[i])
        return found

    def easiest(self) -> int:
        """The position of the free variable that looks cheapest to constrain."""

        def cost(position: int) -> int:
            return sum(move[position] != 0 for move in self.moves)

        return min(range(self.size, len(self.columns)), key=cost)


def generating_set(matrix: IntegerMatrix) -> list[Vector]:
    """A Markov basis, not always minimal."""
    if not (basis := kernel(matrix)):
        return []
    relaxation = Relaxation(*triangular(basis))
    while relaxation.size < matrix.columns:
        progress(f"{matrix.columns - relaxation.size} variables to go, {len(relaxation.moves):,} moves")
        relaxation.constrain(relaxation.easiest())
    return unselect(relaxation.moves, relaxation.columns)


def minimal_vectors(matrix: IntegerMatrix, *, non_negative: bool = False) -> list[Vector]:
    """The Graver basis, with one sign of each move; or with ``non_negative`` the Hilbert basis.

    >>> sorted(minimal_vectors(IntegerMatrix([[1, 1, -2]]), non_negative=True))
    [(0, 2, 1), (1, 1, 1), (2, 0, 1)]
    """
    from .graver import lift_minimal  # it loads NumPy

    return lift_minimal(*triangular(basis), non_negative=non_negative) if (basis := kernel(matrix)) else []


def lifted_graver(lifting: Lifting) -> list[Vector]:
    return lifting.lift(minimal_vectors(lifting.base))


def minimised(matrix: IntegerMatrix, generators: Sequence[Vector]) -> list[Vector]:
    """The moves of a Markov basis that are needed. Without a positive grading they are all kept."""
    grading = positive_grading(matrix)
    return minimal_generators(generators, grading) if grading else list(generators)


def toric_groebner(matrix: IntegerMatrix, generators: Sequence[Vector], order: TermOrder) -> list[Vector]:
    """The reduced Gröbner basis of the toric ideal, from a Markov basis."""
    return lattice_groebner(generators, order, positive_grading(matrix) or (0,) * matrix.columns)
