"""Direct quadrature over the unit cube by the tanh-sinh rule, which takes algebraic singularities on the faces."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import Any

from flint import arb, arb_poly, ctx, fmpq

from ..control import checkpoint
from ..errors import InputError
from ..objects import Polynomial
from .closed_forms import Term, ball
from .rational_functions import factors, symbols_of

# A node: u, u − 1 without cancellation, and du/dτ.
Node = tuple[arb, arb, arb]
# The integrals, their errors, and the integrals of the absolute values.
Sums = tuple[list[arb], list[arb], list[arb]]

_LEVELS = {1: 12, 2: 7, 3: 5}
_SCAN = 3


class DivergenceError(InputError):
    """The quadrature does not settle."""


@lru_cache(maxsize=100_000)
def _node(tau: float, bits: int) -> Node:
    growth = (arb.pi() * arb(tau).sinh()).exp()
    low, high = growth / (1 + growth), 1 / (1 + growth)
    return low.mid(), -high.mid(), (arb.pi() * arb(tau).cosh() * low * high).mid()


class _Integrand:
    """Terms of one shape. Each is evaluated from its irreducible factors, which keeps its accuracy near their zeros."""

    def __init__(self, terms: Sequence[Term], names: Sequence[str]) -> None:
        self.names, self.factors = names, list[Polynomial]()
        shape = terms[0].shape
        self.constant = Term.of(shape.rational, gammas=shape.gammas).value()
        self.exponential = self._factored(shape.exponential)
        self.powers = [(self._factored(base), ball(Fraction(e._number()))) for base, e in shape.powers]
        self.rationals = [self._factored(term.rational) for term in terms]
        positions = [shape.ring.symbols.index(name) for name in names]
        self._terms = [[([int(m[i]) for i in positions], arb(c)) for m, c in f.raw.terms()] for f in self.factors]
        ends = [shape.ring(name) - 1 for name in names]
        self._ends = [ends.index(factor) if factor in ends else None for factor in self.factors]

    def _factored(self, value: Polynomial) -> tuple[arb, list[tuple[int, int]]]:
        parts, rest = factors(value) if value else {}, value
        for factor, count in parts.items():
            rest /= factor**count
            if factor not in self.factors:
                self.factors.append(factor)
        return ball(Fraction(rest._number())), [(self.factors.index(f), count) for f, count in parts.items()]

    def innermost(self, outer: Sequence[Node]) -> Callable[[Node], Sums]:
        dense: list[Any] = []
        for terms, end in zip(self._terms, self._ends, strict=True):
            polynomial = arb_poly()
            for (*powers, last), value in terms:
                scale = math.prod((node[0] ** e for node, e in zip(outer, powers, strict=True)), start=value)
                polynomial[last] = polynomial[last] + scale
            dense.append(polynomial if end is None else None if end == len(outer) else arb_poly([outer[end][1]]))
        zeros = [arb(0)] * len(self.rationals)

        def evaluate(node: Node) -> Sums:
            values = [node[1] if polynomial is None else polynomial(node[0]) for polynomial in dense]

            def product(factored: tuple[arb, list[tuple[int, int]]]) -> arb:
                total = factored[0]
                for i, count in factored[1]:
                    total *= values[i] ** count
                return total

            common = self.constant * product(self.exponential).exp()
            for base, exponent in self.powers:
                common *= product(base) ** exponent
            found = [(common * product(rational)).mid() for rational in self.rationals]
            return found, zeros, list(map(abs, found))

        return evaluate


def integrate(terms: Sequence[Term], names: Sequence[str], bits: int) -> list[tuple[arb, arb]]:
    """The integral over the unit cube of each of some terms of one shape, and its error, to about so many bits."""
    assert all(symbols_of(term.rational) <= set(names) for term in terms)
    with ctx.workprec(bits + 64):
        integrand, tolerance = _Integrand(terms, names), arb(2) ** -bits

        def over(outer: Sequence[Node]) -> Sums:
            inner = integrand.innermost(outer) if len(outer) == len(names) - 1 else lambda node: over([*outer, node])
            return _rule(inner, tolerance, _LEVELS[len(names)] + bits // 200, len(names) == 1)

        values, errors, sizes = over([])
        if not all(
            value.is_finite() and error <= size * 1e-9 for value, error, size in zip(values, errors, sizes, strict=True)
        ):
            raise DivergenceError("the integral diverges, is not real, or has a singularity inside the region")
        return [(v.mid(), (e + size * tolerance).mid()) for v, e, size in zip(values, errors, sizes, strict=True)]


def _rule(function: Callable[[Node], Sums], tolerance: arb, levels: int, thorough: bool) -> Sums:
    """Halve the spacing until two sums agree. Finer levels keep to the stretch where the coarse ones found anything."""
    found: dict[float, Sums] = {}

    def visit(tau: float) -> bool:
        node = _node(tau, ctx.prec)
        values, errors, sizes = function(node)
        if finite := all(size.is_finite() for size in sizes):
            found[tau] = ([v * node[2] for v in values], [e * node[2] for e in errors], [s * node[2] for s in sizes])
        return finite

    level, reach = _SCAN if thorough else 1, math.ceil(math.log(ctx.prec)) + 2
    failure: Sums = ([arb("nan")],) * 3
    if not visit(0):
        return failure
    for sign in (1, -1):
        # Far out, a factor that vanishes in a corner is lost to rounding. What is cut off there counts as error.
        all(visit(sign * k / 2**level) for k in range(1, reach * 2**level + 1))
    count = range(len(found[0][0]))
    peaks = [max(sums[2][i].mid() for sums in found.values()) * tolerance / 64 for i in count]
    significant = [tau for tau, sums in found.items() if any(sums[2][i] > peaks[i] for i in count)] or [0]
    low, high = max(min(significant) - 2**-level, min(found)), min(max(significant) + 2**-level, max(found))
    tails = [4 * (found[low][2][i] + found[high][2][i]) for i in count]
    totals = [
        [sum((s[part][i] for tau, s in found.items() if low <= tau <= high), arb(0)) for i in count]
        for part in range(3)
    ]
    while True:
        checkpoint()
        before, level = [total / 2**level for total in totals[0]], level + 1
        found.clear()
        if not all(visit(k / 2**level) for k in range(int(low * 2**level) + 1, int(high * 2**level), 2)):
            return failure
        totals = [[sum((s[part][i] for s in found.values()), totals[part][i]) for i in count] for part in range(3)]
        values, inner, sizes = ([(total * fmpq(1, 2**level)).mid() for total in part] for part in totals)
        changes = [abs(values[i] - before[i]).mid() for i in count]
        if level >= levels or all(changes[i] <= sizes[i] * tolerance for i in count):
            return values, [(changes[i] + inner[i] + tails[i]).mid() for i in count], sizes
