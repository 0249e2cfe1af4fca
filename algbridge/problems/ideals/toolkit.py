"""What the operations on ideals share."""

from __future__ import annotations

import dataclasses
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Any, Self, TypeVar

from ...algorithms.cofactors import buchberger
from ...errors import MissingEngineError, UnsupportedError, WrongAnswerError
from ...objects import Ideal, Polynomial, Ring
from ..algebra_kinds import POLYNOMIAL, Polynomials
from ..base import Choice, Problem, Solver, ring_arguments
from ..kind import Sides
from ..kinds import ListOf
from ..result import Result
from .groebner import Basis, Groebner

R = TypeVar("R", bound=Result)
T = TypeVar("T")

Needs = tuple[type[Problem[Any]], ...] | None


class PolynomialList(Polynomials):
    """Polynomials whose sequence and scaling matter, such as one quotient for each divisor."""

    def difference(self, first: Ideal, second: Ideal, sides: Sides, slack: float = 0.0) -> str | None:
        return ListOf(POLYNOMIAL).difference(tuple(first), tuple(second), sides)

    def latex(self, value: Ideal) -> str:
        return r"\left(" + r",\ ".join(f.latex() for f in value) + r"\right)"


POLYNOMIAL_LIST = PolynomialList()
NATIVELY = Choice("it is plain arithmetic", ("sympy",))


@dataclass(frozen=True)
class RingProblem(Problem[R]):
    """A question about polynomials. If it has a reduction, it can be verified where no second engine is at hand."""

    ring: Ring = ring_arguments()

    def verify(self, result: R, others: Solver) -> None:
        try:
            super().verify(result, others)
        except (UnsupportedError, MissingEngineError):
            second = others.compute(SECOND_OPINION.solve, self)
            if witness := self.difference(second, result, Sides("Buchberger's algorithm", result.run.backend)):
                raise WrongAnswerError(witness) from None

    def by_reduction(self, why: str = "its work is that of Gröbner bases") -> Choice:
        return Choice(why, (self.reduce,))

    def is_flat(self) -> bool:
        return self.ring.order.name == "grevlex" and not self.ring.parameters

    def flattened(self) -> Self:
        """The same question in grevlex, with denominators cleared and the parameters as further variables.

        Making the parameters invertible afterwards commutes with intersections, quotients, radicals, primary
        decompositions and syzygies.
        """
        ring = Ring(self.ring.symbols, self.ring.field)
        changes: dict[str, Any] = {"ring": ring}
        for spec in dataclasses.fields(self):
            value = getattr(self, spec.name)
            if isinstance(value, Ideal):
                changes[spec.name] = Ideal(ring, map(numerator, value))
            elif isinstance(value, Polynomial):
                changes[spec.name] = ring(numerator(value))
        return replace(self, **changes)


@dataclass(frozen=True)
class LocalSolver:
    """Answers by reductions alone, in the calling process, with one function for Gröbner bases."""

    basis_of: Callable[[Ideal], Ideal]

    def solve(self, problem: Problem[R]) -> R:
        result: Any = problem.trivial()
        if result is None and isinstance(problem, Groebner):
            result = Basis(self.basis_of(problem.ideal))
        elif result is None:
            if problem.needs() is None:
                raise UnsupportedError(f"{problem.name} needs a second engine")
            result = problem.reduce(self)
        return problem.canonical(result)

    def compute(self, function: Callable[..., T], *arguments: Any) -> T:
        return function(*arguments)

    def compute_all(self, function: Callable[..., T], calls: Sequence[tuple[Any, ...]]) -> list[T]:
        return [function(*call) for call in calls]


# No backend uses this algorithm, so it can check any of them.
SECOND_OPINION = LocalSolver(buchberger)


def numerator(polynomial: Polynomial) -> Polynomial:
    return polynomial.ring.wrap(polynomial.raw)


def basis_in(ring: Ring, generators: Iterable[Polynomial], solver: Solver) -> Ideal:
    """The reduced basis in ``ring`` of generators that may come from a ring with the same names."""
    return solver.solve(Groebner(ring, Ideal(ring, generators))).basis


def with_new_variables(ring: Ring, count: int) -> tuple[Ring, tuple[Polynomial, ...]]:
    """A ring in grevlex with so many new variables in front, and those variables."""
    larger = Ring(ring.fresh_names(count) + ring.variables, ring.field, parameters=ring.parameters)
    return larger, larger.gens()[:count]
