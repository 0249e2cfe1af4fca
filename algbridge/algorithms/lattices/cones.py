"""Exact linear programming, for the cone of non-negative vectors in a kernel."""

from __future__ import annotations

from collections.abc import Sequence
from fractions import Fraction
from functools import lru_cache
from math import lcm

from flint import fmpz_mat

from ...control import checkpoint
from ...objects import IntegerMatrix
from ...objects.matrix import Vector
from .kernels import leading_position, negated, nonzero_rows, plus, primitive


class Tableau:
    """The simplex method for min c x with A x = b and x >= 0, in integers. Bland's rule keeps it from cycling.

    Each row is (a, b) up to a positive factor. The equations must have a solution over the rationals.
    """

    def __init__(self, rows: Sequence[Vector], cost: Sequence[int]) -> None:
        echelon = nonzero_rows(fmpz_mat(list(rows)).rref()[0]) if rows else []
        self.basis = [leading_position(row) for row in echelon]
        self.rows = [primitive(row if row[j] > 0 else negated(row)) for j, row in zip(self.basis, echelon, strict=True)]
        self.size = len(cost)
        # The reduced cost, and last the positive factor by which it has been multiplied.
        self._cost = (*cost, 1)
        for i, j in enumerate(self.basis):
            self._price(i, j)

    @property
    def reduced_cost(self) -> Vector:
        """``scale`` times the cost, plus a combination of the rows."""
        return self._cost[:-1]

    @property
    def scale(self) -> int:
        return self._cost[-1]

    def descending_ray(self) -> Vector | None:
        """An x >= 0 with A x = 0 and c x < 0. If there is none, the reduced cost is left non-negative."""
        # The answer does not depend on b, and with b = 0 every pivot would stall. So work with another.
        self.rows = [
            (*row, row[j] * (i + self.size)) for i, (j, row) in enumerate(zip(self.basis, self.rows, strict=True))
        ]
        ray, stalled = None, False
        while ray is None and (falling := [j for j in range(self.size) if self._cost[j] < 0]):
            j = falling[0] if stalled else min(falling, key=self._cost.__getitem__)
            if ratios := [
                (Fraction(row[-1], row[j]), self.basis[i], i) for i, row in enumerate(self.rows) if row[j] > 0
            ]:
                ratio, _, i = min(ratios)
                stalled = not ratio
                self._pivot(i, j)
            else:
                ray = self._ray(j)
        self.rows = [row[:-1] for row in self.rows]
        return ray

    def _ray(self, j: int) -> Vector:
        ray = [0] * self.size
        ray[j] = lcm(*(row[k] for k, row in zip(self.basis, self.rows, strict=True) if row[j]))
        for k, row in zip(self.basis, self.rows, strict=True):
            ray[k] = -row[j] * ray[j] // row[k]
        return primitive(ray)

    def reach_optimum(self) -> bool:
        """From a non-negative reduced cost, go to an optimal basis by the dual method. False if none is feasible."""
        while violated := [i for i, row in enumerate(self.rows) if row[-1] < 0]:
            i = min(violated, key=self.basis.__getitem__)
            row = self.rows[i]
            ratios = [(Fraction(self._cost[j], -row[j]), j) for j in range(self.size) if row[j] < 0]
            if not ratios:
                return False
            self.rows[i] = negated(row)
            self._pivot(i, min(ratios)[1])
        return True

    def _pivot(self, i: int, j: int) -> None:
        checkpoint()
        pivot = self.rows[i]
        self.rows = [_cleared(row, pivot, j) if k != i and row[j] else row for k, row in enumerate(self.rows)]
        self.basis[i] = j
        self._price(i, j)

    def _price(self, i: int, j: int) -> None:
        self._cost = _cleared(self._cost, (*self.rows[i][: self.size], 0), j)


def _cleared(row: Vector, pivot: Vector, j: int) -> Vector:
    keep, take = pivot[j], row[j]
    return primitive([keep * a - take * b for a, b in zip(row, pivot, strict=True)])


def grading_and_rays(rows: Sequence[Vector], size: int) -> tuple[Vector, list[Vector]]:
    """A vector >= 0 in the row space, and vectors >= 0 in the kernel. Each column is in the support of just one side.

    A variable is bounded on the fibers exactly if its weight in the first is positive.

    >>> grading_and_rays([(1, 2, 0, 0), (0, 0, 1, -1)], 4)
    ((1, 2, 0, 0), [(0, 0, 1, 1)])
    """
    rays: list[Vector] = []
    wanted = [1] * size
    while True:
        tableau = Tableau(rows, negated(wanted))
        if (ray := tableau.descending_ray()) is None:
            return primitive(plus(tableau.reduced_cost, wanted, tableau.scale)), rays
        rays.append(ray)
        wanted = [0 if entry else want for want, entry in zip(wanted, ray, strict=True)]


@lru_cache(maxsize=8)
def positive_grading(matrix: IntegerMatrix) -> Vector | None:
    """Positive weights for which the toric ideal is homogeneous: all 1 if that will do. None if fibers are infinite.

    >>> positive_grading(IntegerMatrix([[2, 3]])), positive_grading(IntegerMatrix([[1, -1]]))
    ((2, 3), None)
    """
    ones = (1,) * matrix.columns
    if IntegerMatrix([*matrix, ones]).rank == matrix.rank:
        return ones
    if all(total := [sum(column) for column in zip(*(row for row in matrix if min(row) >= 0), strict=True)]) and total:
        return primitive(total)
    grading, rays = grading_and_rays(matrix.rows, matrix.columns)
    return None if rays else grading
