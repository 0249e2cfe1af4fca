"""Remainders in any term order, at the speed of FLINT's division."""

from __future__ import annotations

from collections.abc import Iterable
from functools import lru_cache
from operator import le, mul
from typing import Any

from ..control import checkpoint
from ..objects import Ideal, Monomial, Polynomial, Ring
from ..objects.ring import flint_context


def divides(small: Monomial, large: Monomial) -> bool:
    return all(map(le, small, large))


class Embedding:
    """Carries a ring without parameters into one whose order FLINT knows.

    With M the order's matrix, x^e goes to y^(Me)·x^e under lex. That respects products, divisibility and
    the order. For lex, grlex and grevlex it is the identity.
    """

    def __init__(self, ring: Ring) -> None:
        self.ring = ring
        self.rows = () if ring.sorts_natively else ring.order.matrix
        extra = tuple(f"w{i}" for i in range(len(self.rows)))
        self.context = flint_context(extra + ring.engine_names, "lex", ring.characteristic) if extra else ring.context

    def exponents(self, monomial: Monomial) -> Monomial:
        return (*(sum(map(mul, row, monomial)) for row in self.rows), *monomial)

    def forward(self, polynomial: Polynomial) -> Any:
        if not self.rows:
            return polynomial.raw
        return self.context.from_dict({self.exponents(tuple(map(int, m))): c for m, c in polynomial.raw.terms()})

    def back(self, raw: Any) -> Polynomial:
        if not self.rows:
            return self.ring.wrap(raw)
        return self.ring.wrap(self.ring.context.from_dict({m[len(self.rows) :]: c for m, c in raw.terms()}))


embedding = lru_cache(maxsize=32)(Embedding)


class Divider:
    """Divides by fixed polynomials. If they are a Gröbner basis, the remainder is the normal form."""

    def __init__(self, divisors: Ideal) -> None:
        self.ring = divisors.ring
        self.divisors = [divisor for divisor in divisors if divisor]
        if not self.ring.parameters:
            self._embedding = embedding(self.ring)
            self._raw = [self._embedding.forward(divisor) for divisor in self.divisors]

    def __reduce__(self) -> tuple[Any, ...]:
        return Divider, (Ideal(self.ring, self.divisors),)

    def remainder(self, polynomial: Polynomial) -> Polynomial:
        if self.ring.parameters:
            return self._by_terms(polynomial)
        rest = self._embedding.forward(polynomial)
        unchanged = position = 0
        while rest and unchanged < len(self._raw):
            checkpoint()
            quotient, rest = divmod(rest, self._raw[position])
            unchanged = 1 if quotient else unchanged + 1
            position = (position + 1) % len(self._raw)
        return self._embedding.back(rest)

    def first_outside(self, polynomials: Iterable[Polynomial]) -> Polynomial | None:
        """The first of ``polynomials`` that leaves a remainder."""
        return next((polynomial for polynomial in polynomials if self.remainder(polynomial)), None)

    def _by_terms(self, rest: Polynomial) -> Polynomial:
        remainder = self.ring(0)
        while rest:
            checkpoint()
            lead = rest.leading_exponents
            divisor = next((g for g in self.divisors if divides(g.leading_exponents, lead)), None)
            if divisor is None:
                term = rest.leading_monomial * rest.leading_coefficient
                remainder, rest = remainder + term, rest - term
            else:
                shift = self.ring.monomial(a - b for a, b in zip(lead, divisor.leading_exponents, strict=True))
                rest -= divisor * (shift * (rest.leading_coefficient / divisor.leading_coefficient))
        return remainder


def interreduce(basis: Ideal) -> Ideal:
    """The reduced basis, from any Gröbner basis."""
    minimal: list[Polynomial] = []
    for polynomial in reversed(basis.normalised()):
        if not any(divides(kept.leading_exponents, polynomial.leading_exponents) for kept in minimal):
            # Only smaller leading monomials can divide its terms, and those elements are finished.
            minimal.append(Divider(Ideal(basis.ring, minimal)).remainder(polynomial))
    return Ideal(basis.ring, reversed(minimal))
