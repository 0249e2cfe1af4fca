"""Moves as binomials and back, and the saturation that takes a lattice basis to the toric ideal."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass

from ...control import checkpoint
from ...errors import WrongAnswerError, shorten
from ...objects import Ideal, IntegerMatrix, Polynomial, Ring, TermOrder
from ...objects.matrix import Vector
from .cones import positive_grading
from .kernels import kernel, negated, negative_part, plus, positive_part, shortened


def binomial_ring(size: int, order: object = "grevlex") -> Ring:
    """A ring to compute in. A toric ideal has the same binomials over every field, and a small prime is fastest."""
    return Ring([f"x{i + 1}" for i in range(size)], "GF(32003)", order)


def binomials(ring: Ring, moves: Iterable[Vector]) -> Ideal:
    padding = (0,) * len(ring.parameters)
    terms = ({positive_part(move) + padding: 1, negative_part(move) + padding: -1} for move in moves)
    return Ideal(ring, [ring.from_terms(each) for each in terms])


def binomial_terms(polynomial: Polynomial) -> tuple[Vector, Vector] | None:
    """The two monomials of a multiple of their difference; None for any other polynomial."""
    raw = polynomial.raw
    if len(raw) != 2 or polynomial.ring.parameters or polynomial.ring.coefficient(sum(raw.coeffs())):
        return None
    one, other = (tuple(map(int, monomial)) for monomial in raw.monoms())
    return one, other


def moves_of(polynomials: Iterable[Polynomial]) -> list[Vector]:
    """The moves of an engine's binomials. A factor that both terms share cancels."""
    moves = []
    for polynomial in filter(None, polynomials):
        if not (terms := binomial_terms(polynomial)):
            raise WrongAnswerError(f"{shorten(polynomial)} is not a difference of two monomials")
        moves.append(plus(*terms, -1))
    return moves


def oriented(moves: Iterable[Vector], order: TermOrder) -> list[Vector]:
    """Each move with its leading monomial as the positive part, the largest first."""
    signed = {move if next(filter(None, order.key(move))) > 0 else negated(move) for move in moves}
    return sorted(signed, key=lambda move: (order.key(positive_part(move)), move), reverse=True)


@dataclass(frozen=True)
class Saturation:
    """The toric ideal is that of ``moves``, saturated by the variables at ``positions`` (from 0).

    Without a positive grading a last variable is added to make one; set it to 1 afterwards.
    """

    moves: tuple[Vector, ...]
    grading: Vector
    positions: tuple[int, ...]

    @classmethod
    def of(cls, matrix: IntegerMatrix) -> Saturation:
        moves, grading = shortened(kernel(matrix)), positive_grading(matrix)
        if grading is None:
            moves, grading = [(*move, -sum(move)) for move in moves], (1,) * (matrix.columns + 1)
        inverted = list(range(matrix.columns, len(grading)))
        while (position := next_to_invert(moves, inverted)) is not None:
            inverted.append(position)
        return cls(tuple(moves), grading, tuple(j for j in inverted if j < matrix.columns))

    @property
    def largest(self) -> int:
        """The largest weighted degree of a generator."""
        return max(sum(w * abs(u) for w, u in zip(self.grading, move, strict=True)) for move in self.moves)


def next_to_invert(moves: Sequence[Vector], inverted: Collection[int]) -> int | None:
    """A variable that is not yet a unit modulo the moves' binomials once these are inverted, or None."""
    checkpoint()
    units = set(inverted)
    sides = [({j for j, u in enumerate(move) if u > 0}, {j for j, u in enumerate(move) if u < 0}) for move in moves]
    while True:
        # If one term of a binomial is a unit, so is the other, and so is each of its variables.
        before = len(units)
        for one, other in sides:
            if one <= units or other <= units:
                units |= one | other
        if len(units) == before:
            break
    lacking = [side - units for pair in sides for side in pair if not side <= units]
    return min(min(lacking, key=len)) if lacking else None
