"""Gröbner bases, normal forms and elimination."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from ...algorithms.certificates import check_contains, check_reduced
from ...algorithms.division import Divider, divides, interreduce
from ...algorithms.groebner import groebner_basis
from ...errors import WrongAnswerError, shorten
from ...objects import Ideal, Polynomial, Ring, TermOrder
from ..algebra_kinds import BASIS, POLYNOMIAL, POLYNOMIALS, VARIABLES
from ..base import Problem, Solver, argument, ring_arguments
from ..kind import Kind, Sides
from ..kinds import BOOLEAN, INTEGER
from ..result import Result


@dataclass(frozen=True)
class Basis(Result):
    """An ideal, as its reduced and monic Gröbner basis with the largest leading monomial first."""

    outputs: ClassVar[Mapping[str, Kind[Any]]] = {
        "basis": BASIS,
        "size": INTEGER,
        "leading_monomials": POLYNOMIALS,
    }

    basis: Ideal

    @property
    def size(self) -> int:
        return len(self.basis)

    @property
    def leading_monomials(self) -> Ideal:
        return Ideal(self.basis.ring, [polynomial.leading_monomial for polynomial in self.basis])


@dataclass(frozen=True)
class BasisProblem(Problem[Basis]):
    """A question about an ideal whose answer is another ideal."""

    result_type = Basis

    ring: Ring = ring_arguments()
    ideal: Ideal = argument(POLYNOMIALS, "the ideal's generators")

    def canonical(self, result: Basis) -> Basis:
        return replace(result, basis=result.basis.normalised())

    def certify(self, result: Basis) -> None:
        check_reduced(result.basis)

    def difference(self, first: Basis, second: Basis, sides: Sides) -> str | None:
        if first.basis == second.basis:
            return None
        # An ideal has one reduced basis, so two that differ disagree even if they generate the same ideal.
        return BASIS.difference(first.basis, second.basis, sides) or POLYNOMIALS.difference(
            first.basis, second.basis, sides
        )


@dataclass(frozen=True)
class Groebner(BasisProblem):
    """The reduced Gröbner basis of an ideal.

    >>> import algbridge
    >>> algbridge.groebner(ideal=["x^2+y-1", "x*y-2"], variables=["x", "y"], order="lex").basis
    [x + 1/2*y^2 - 1/2*y, y^3 - y^2 + 4]
    """

    name = "groebner"

    def trivial(self) -> Basis | None:
        return None if any(self.ideal) else Basis(Ideal(self.ring))

    def compute(self) -> Basis:
        return Basis(groebner_basis(self.ideal))

    def needs(self) -> tuple[type[Problem[Any]], ...] | None:
        return (Groebner,) if self.ring.parameters else None

    def reduce(self, solver: Solver) -> Basis:
        """A basis with the parameters as a last block of variables is one over their fraction field too."""
        ring = self.ring
        flat = Ring(ring.symbols, ring.field, ring.order.then(TermOrder.read("grevlex", len(ring.parameters))))
        cleared = Ideal(flat, [ring.wrap(polynomial.raw) for polynomial in self.ideal])
        return Basis(solver.compute(interreduce, Ideal(ring, solver.solve(Groebner(flat, cleared)).basis)))

    def certify(self, result: Basis) -> None:
        check_reduced(result.basis)
        check_contains(result.basis, self.ideal)

    def mismatch(self, result: Basis, name: str, expected: Any) -> str | None:
        if (witness := super().mismatch(result, name, expected)) or name != "basis":
            return witness
        leads = {polynomial.leading_exponents for polynomial in expected if polynomial}
        for polynomial in result.basis:
            if polynomial.leading_exponents not in leads:
                return (
                    "the expected polynomials generate the ideal but are not a Gröbner basis: "
                    f"none has the leading monomial of {shorten(polynomial)}"
                )
        return None


@dataclass(frozen=True)
class Remainder(Result):
    outputs: ClassVar[Mapping[str, Kind[Any]]] = {"remainder": POLYNOMIAL, "is_member": BOOLEAN}

    remainder: Polynomial
    # The basis that the remainder was taken by, when the route gives it: the certificate needs it.
    _basis: Ideal | None = None

    @property
    def is_member(self) -> bool:
        return not self.remainder


@dataclass(frozen=True)
class NormalForm(Problem[Remainder]):
    """The remainder of a polynomial modulo an ideal, which is zero exactly for the ideal's members.

    >>> import algbridge
    >>> algbridge.normal_form(ideal="y^2-1, x*y-1", polynomial="x^2*y+x*y^2+y^2", variables="x,y").remainder
    2*y + 1
    """

    name = "normal_form"
    result_type = Remainder
    reduces_to = (Groebner,)

    ring: Ring = ring_arguments()
    ideal: Ideal = argument(POLYNOMIALS, "the ideal's generators")
    polynomial: Polynomial = argument(POLYNOMIAL, "the polynomial to reduce")

    def trivial(self) -> Remainder | None:
        return None if any(self.ideal) else Remainder(self.polynomial)

    def reduce(self, solver: Solver) -> Remainder:
        basis = solver.solve(Groebner(self.ring, self.ideal)).basis
        return Remainder(solver.compute(Divider.remainder, Divider(basis), self.polynomial))

    def certify(self, result: Remainder) -> None:
        if result._basis is not None:
            check_contains(result._basis, self.ideal)
            if Divider(result._basis).remainder(self.polynomial) != result.remainder:
                raise WrongAnswerError(f"{shorten(result.remainder)} is not the remainder by the engine's own basis")
        leads = [generator.leading_exponents for generator in self.ideal if generator]
        for monomial in result.remainder.monomials():
            if any(divides(lead, monomial) for lead in leads):
                raise WrongAnswerError(f"the remainder's term {self.ring.monomial(monomial)} can be reduced further")


@dataclass(frozen=True)
class Eliminate(BasisProblem):
    """The polynomials of an ideal that are free of some variables.

    >>> import algbridge
    >>> algbridge.eliminate(ideal="x - t^2, y - t^3", drop="t", variables="t,x,y").basis
    [x^3 - y^2]
    """

    name = "eliminate"
    reduces_to = (Groebner,)

    drop: tuple[str, ...] = argument(VARIABLES, "the variables to eliminate")

    def trivial(self) -> Basis | None:
        return None if any(self.ideal) else Basis(Ideal(self.ring))

    def block_ring(self) -> Ring:
        """The dropped variables as a first block, then the others in the order that the ring gives them."""
        kept = [i for i, name in enumerate(self.ring.variables) if name not in self.drop]
        if not kept or not self.drop:
            return self.ring
        order = TermOrder.read("grevlex", len(self.drop)).then(self.ring.order.restricted(kept))
        return Ring(
            [*self.drop, *(self.ring.variables[i] for i in kept)],
            self.ring.field,
            order,
            self.ring.parameters,
        )

    def reduce(self, solver: Solver) -> Basis:
        ring = self.block_ring()
        basis = solver.solve(Groebner(ring, Ideal(ring, self.ideal))).basis
        return Basis(Ideal(self.ring, [f for f in basis if not any(f.leading_exponents[: len(self.drop)])]))

    def certify(self, result: Basis) -> None:
        check_reduced(result.basis)
        dropped = [self.ring.variables.index(name) for name in self.drop]
        for polynomial in result.basis:
            if any(polynomial.degrees[i] for i in dropped):
                raise WrongAnswerError(f"{shorten(polynomial)} still has a variable that was to be eliminated")
        check_contains(
            result.basis, Ideal(self.ring, [f for f in self.ideal if not any(f.degrees[i] for i in dropped)])
        )
