"""Left Gröbner bases, elimination, the characteristic ideal and the holonomic rank."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar, TypeVar

from ..algorithms.monomial import hilbert_series
from ..control import note
from ..errors import InputError, WrongAnswerError, shorten, suggest
from ..objects import Ideal, Polynomial, Ring, TermOrder
from ..objects.order import NAMES as ORDER_NAMES
from ..objects.weyl import LeftIdeal, WeylAlgebra
from ..problems.algebra_kinds import VECTOR, PolynomialKind
from ..problems.base import Choice, Problem, Solver, argument, ring_arguments
from ..problems.kind import Kind, Sides
from ..problems.kinds import BOOLEAN, INTEGER, Maybe, Text
from ..problems.result import Result
from . import left_ideals
from .buchberger import Reducer, Relations, left_basis
from .kinds import NAMES, OPERATOR_LIST, OPERATORS, SymbolIdeal
from .left_ideals import normal_forms
from .rational_functions import symbols_of

R = TypeVar("R", bound=Result)


@dataclass(frozen=True)
class NormalForms(Result):
    basis: Ideal


@dataclass(frozen=True)
class LeftBasis(Problem[NormalForms]):
    """The reduced left Gröbner basis in a ring's order: the one question that the reductions put to an engine.

    The ring's variables are ``size`` variables, their derivatives, and then central symbols.
    """

    name = "left_basis"
    result_type = NormalForms

    ring: Ring
    generators: Ideal
    size: int
    homogenizer: int | None = None

    @property
    def relations(self) -> Relations:
        return Relations.weyl(self.size, self.homogenizer)

    def trivial(self) -> NormalForms | None:
        return None if any(self.generators) else NormalForms(Ideal(self.ring))

    def compute(self) -> NormalForms:
        return NormalForms(left_basis(self.generators, self.relations))

    def needs(self) -> tuple[type[Problem[Any]], ...] | None:
        return (LeftBasis,) if self.ring.parameters else None

    def reduce(self, solver: Solver) -> NormalForms:
        """The parameters become a last block of central variables."""
        ring = self.ring
        flat = Ring(ring.symbols, order=ring.order.then(TermOrder.read("grevlex", len(ring.parameters))))
        generators = Ideal(flat, [ring.wrap(f.raw) for f in self.generators])
        return NormalForms(Ideal(ring, solver.solve(replace(self, ring=flat, generators=generators)).basis))

    def canonical(self, result: NormalForms) -> NormalForms:
        return NormalForms(Reducer(self.ring, self.relations, result.basis).interreduced())

    def certify(self, result: NormalForms) -> None:
        reducer = Reducer(self.ring, self.relations, result.basis)
        for generator in self.generators:
            if reducer.remainder(generator):
                raise WrongAnswerError(f"the generator {shorten(generator)} does not reduce to zero by the basis")


def basis_in(solver: Solver, ideal: LeftIdeal, order: object = "grevlex") -> Ideal:
    ring = ideal.algebra.symbol_ring.with_order(order)
    return solver.solve(LeftBasis(ring, normal_forms(ideal, ring), ideal.algebra.size)).basis


def grevlex_basis(solver: Solver, ideal: LeftIdeal) -> LeftIdeal:
    return LeftIdeal.of(ideal.algebra, basis_in(solver, ideal))


def weight_basis(solver: Solver, ideal: LeftIdeal, weights: Sequence[int], ties: str = "grevlex") -> LeftIdeal:
    """A Gröbner basis for a weight. It depends on the ideal alone, and not on its generators."""
    algebra = ideal.algebra
    if min(weights) >= 0:
        return LeftIdeal.of(algebra, basis_in(solver, ideal, {"weights": weights, "ties": ties}))
    # With a negative weight, division ends only among homogeneous elements.
    plain = algebra.symbol_ring
    rows = ((1,) * (plain.size + 1), tuple(value - min(weights) for value in (*weights, 0)))
    order = TermOrder(rows, ((ties, plain.size), ("lex", 1)))
    ring = Ring([*plain.variables, *plain.fresh_names(1, "h")], order=order, parameters=plain.parameters)
    count = plain.size
    generators = [
        ring.from_terms(((*m[:count], degree - sum(m[:count]), *m[count:]), c) for m, c in f.raw.terms())
        for f in basis_in(solver, ideal)
        for degree in [f.degree]
    ]
    basis = solver.solve(LeftBasis(ring, Ideal(ring, generators), algebra.size, count)).basis
    return LeftIdeal.of(algebra, [ring.wrap(f.raw.subs({count: 1}), f.denominator) for f in basis])


@dataclass(frozen=True)
class Generic(Result):
    """An answer that says whether it is claimed for generic values of the parameters only."""

    @property
    def generic(self) -> bool:
        return isinstance(self._problem, WithParameters) and bool(self._problem.free_parameters())


@dataclass(frozen=True)
class WithParameters(Problem[R]):
    ring: Ring = ring_arguments("variables", "parameters")

    def free_parameters(self) -> tuple[str, ...]:
        return self.ring.parameters


@dataclass(frozen=True)
class OperatorProblem(WithParameters[R]):
    """A question about the left ideal of some operators."""

    operators: LeftIdeal = argument(OPERATORS, "the operators; dx is the derivative in x, and dx*x is x*dx + 1")

    @property
    def algebra(self) -> WeylAlgebra:
        return self.operators.algebra

    def free_parameters(self) -> tuple[str, ...]:
        used = set().union(*map(symbols_of, normal_forms(self.operators)))
        return tuple(name for name in self.algebra.parameters if name in used)


@dataclass(frozen=True)
class OperatorBasis(Generic):
    outputs: ClassVar[Mapping[str, Kind[Any]]] = {"basis": OPERATORS, "size": INTEGER, "generic": BOOLEAN}

    basis: LeftIdeal

    @property
    def size(self) -> int:
        return len(self.basis)


@dataclass(frozen=True)
class WeightBasis(OperatorBasis):
    outputs: ClassVar[Mapping[str, Kind[Any]]] = {**OperatorBasis.outputs, "initial_forms": OPERATOR_LIST}

    initial_forms: LeftIdeal


@dataclass(frozen=True, kw_only=True)
class _BasisProblem(WithParameters[R]):
    reduces_to = (LeftBasis,)

    central: tuple[str, ...] = argument(NAMES, "symbols that commute with everything but are not inverted", ())
    operators: LeftIdeal = argument(OPERATORS, "the operators; dx is the derivative in x, and dx*x is x*dx + 1")

    def free_parameters(self) -> tuple[str, ...]:
        return OperatorProblem(self.ring, self.operators).free_parameters()

    def difference(self, first: Any, second: Any, sides: Sides) -> str | None:
        # The basis is unique, so two that differ disagree even if they generate the same ideal.
        return OPERATORS.difference(first.basis, second.basis, sides) or OPERATOR_LIST.difference(
            first.basis, second.basis, sides
        )


@dataclass(frozen=True, kw_only=True)
class WeylGroebner(_BasisProblem[WeightBasis]):
    """The reduced Gröbner basis of a left ideal of differential operators, also for a weight.

    The symbols stand in the order variables, derivatives, central symbols. With a negative weight the basis is the
    reduced one of the homogenized ideal, with the homogenizing variable set to 1.

    >>> import algbridge
    >>> algbridge.weyl_groebner(operators="dx^2, x*dx - 1", variables="x", weights=[-1, 1]).initial_forms
    [dx^2, x*dx - 1]
    """

    name = "weyl_groebner"
    result_type = WeightBasis

    weights: tuple[int, ...] = argument(VECTOR, "a weight for each variable, derivative and central symbol", ())
    ties: str = argument(Text(*ORDER_NAMES), "the order among terms of equal weight", "grevlex")

    def __post_init__(self) -> None:
        algebra, weights = self.operators.algebra, self.weights
        names = algebra.symbol_ring.variables
        if weights and len(weights) != len(names):
            raise InputError(f"expected {len(names)} weights, for {', '.join(names)}").within("weights")
        for name, first, second in zip(algebra.variables, weights, weights[algebra.size :], strict=False):
            if first + second < 0:
                raise InputError(f"the weights of {name} and d{name} must add up to 0 or more").within("weights")

    def reduce(self, solver: Solver) -> WeightBasis:
        algebra = self.operators.algebra
        if not self.weights:
            found = basis_in(solver, self.operators, self.ties)
            return WeightBasis(LeftIdeal.of(algebra, found), LeftIdeal.of(algebra, (f.leading_monomial for f in found)))
        basis = weight_basis(solver, self.operators, self.weights, self.ties)
        return WeightBasis(basis, LeftIdeal.of(algebra, (left_ideals.initial_form(g, self.weights) for g in basis)))

    def mismatch(self, result: WeightBasis, name: str, expected: Any) -> str | None:
        if name == "initial_forms" and set(expected.primitive()) == set(result.initial_forms.primitive()):
            return None
        return super().mismatch(result, name, expected)


@dataclass(frozen=True, kw_only=True)
class WeylEliminate(_BasisProblem[OperatorBasis]):
    """The operators of a left ideal that are free of some variables or derivatives.

    >>> import algbridge
    >>> algbridge.weyl_eliminate(operators="x*dx + 3*y*dy + 1, dx^3 - dy", variables="x,y", drop="dy").basis
    [y*dx^3 + 1/3*x*dx + 1/3]
    """

    name = "weyl_eliminate"
    result_type = OperatorBasis

    drop: tuple[str, ...] = argument(NAMES, "the variables, derivatives and central symbols to eliminate")

    def __post_init__(self) -> None:
        known = self.operators.algebra.symbol_ring.variables
        for name in self.drop:
            if name not in known:
                raise InputError(f"{name} is not a variable or a derivative{suggest(name, known)}").within("drop")

    def reduce(self, solver: Solver) -> OperatorBasis:
        algebra = self.operators.algebra
        basis = weight_basis(solver, self.operators, [int(name in self.drop) for name in algebra.symbol_ring.variables])
        return OperatorBasis(LeftIdeal.of(algebra, (g for g in basis if not symbols_of(g.normal_form) & {*self.drop})))


@dataclass(frozen=True)
class Characteristic(Generic):
    outputs: ClassVar[Mapping[str, Kind[Any]]] = {
        "basis": SymbolIdeal(),
        "dimension": INTEGER,
        "hilbert_polynomial": PolynomialKind("k", rational=True),
        "is_holonomic": BOOLEAN,
        "generic": BOOLEAN,
    }

    basis: Ideal
    dimension: int
    hilbert_polynomial: Polynomial

    @property
    def is_holonomic(self) -> bool:
        return 2 * self.dimension <= self.basis.ring.size


@dataclass(frozen=True)
class CharacteristicIdeal(OperatorProblem[Characteristic]):
    """The ideal of the principal symbols of a left ideal, with its dimension and the module's Hilbert polynomial.

    In ``basis`` the derivatives commute. The Hilbert polynomial counts by total degree (the Bernstein filtration).

    >>> import algbridge
    >>> found = algbridge.characteristic_ideal(operators="dt + 1 + 3*x*t^2, dx + t^3", variables="t,x")
    >>> found.basis, found.is_holonomic
    ([dt, dx], True)
    """

    name = "characteristic_ideal"
    result_type = Characteristic
    reduces_to = (LeftBasis,)

    def reduce(self, solver: Solver) -> Characteristic:
        size = self.algebra.size
        weights, plain = (0,) * size + (1,) * size, grevlex_basis(solver, self.operators)
        symbols = (left_ideals.initial_form(g, weights).normal_form for g in weight_basis(solver, plain, weights))
        series = hilbert_series([g.normal_form.leading_exponents for g in plain], 2 * size)
        polynomial = Ring("k").from_terms(((e,), c) for e, c in enumerate(series.affine_polynomial().coeffs()))
        return Characteristic(Ideal(self.algebra.symbol_ring, list(symbols)).normalised(), series.dimension, polynomial)

    def certify(self, result: Characteristic) -> None:
        size = self.algebra.size
        found = hilbert_series([f.leading_exponents for f in result.basis], 2 * size).dimension
        if found != result.dimension:
            raise WrongAnswerError(f"the symbols have dimension {found}, but the module has {result.dimension}")
        if 0 <= found < size:
            raise WrongAnswerError(f"the dimension {found} is below {size}, against Bernstein's inequality")


@dataclass(frozen=True)
class Rank(Generic):
    outputs: ClassVar[Mapping[str, Kind[Any]]] = {"rank": Maybe(INTEGER), "is_holonomic": BOOLEAN, "generic": BOOLEAN}

    rank: int | None
    is_holonomic: bool


@dataclass(frozen=True)
class HolonomicRank(OperatorProblem[Rank]):
    """The number of independent solutions at a generic point, and whether the system is holonomic.

    An infinite rank is ``None``. A system of finite rank need not be holonomic.

    >>> import algbridge
    >>> algbridge.holonomic_rank(operators="x*dx + 3*y*dy + 1, dx^3 - dy", variables="x,y").rank
    3
    """

    name = "holonomic_rank"
    result_type = Rank
    reduces_to = (LeftBasis,)

    def trivial(self) -> Rank | None:
        return None if any(self.operators) else Rank(None, False)

    def compute(self) -> Rank:
        size = self.algebra.size
        leads = [f.leading_exponents for f in left_ideals.rational_basis(self.operators)]
        if (rank := left_ideals.rank(leads, size)) is None:
            return Rank(None, False)
        return Rank(rank, left_ideals.dimension(left_ideals.groebner_basis(self.operators)) <= size)

    def reduce(self, solver: Solver) -> Rank:
        """In an order that compares the derivatives first, a basis is also one over the rational functions."""
        size = self.algebra.size
        rows = [[0] * size + list(row) for row in TermOrder.read("grevlex", size).matrix]
        order = TermOrder(tuple(map(tuple, rows)), (("grevlex", 2 * size),))
        leads = [f.leading_exponents for f in basis_in(solver, self.operators, order)]
        rank = left_ideals.rank([lead[size:] for lead in leads], size)
        return Rank(rank, hilbert_series(leads, 2 * size).dimension <= size)

    def choices(self) -> Sequence[Choice]:
        return [Choice("neither is always the faster", ("singular", "sympy"), race=True)]

    def canonical(self, result: Rank) -> Rank:
        if result.rank is None:
            note("the rank is infinite: there are too few equations for the system to be holonomic")
        return super().canonical(result)

    def certify(self, result: Rank) -> None:
        if result.is_holonomic and result.rank is None:
            raise WrongAnswerError("a holonomic system has finite rank")
        orders = [operator.order for operator in self.operators if operator]
        if self.algebra.size == 1 and orders and (result.rank is None or result.rank > min(orders)):
            raise WrongAnswerError(f"an ordinary equation of order {min(orders)} has no more solutions than that")
