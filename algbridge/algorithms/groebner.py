"""Gröbner bases in any order. Every answer is computed exactly, and so is proven.

Buchberger's algorithm is at its best in grevlex. In another order it may finish at once or swell beyond
reason, and nothing cheap tells which. So it takes turns with the way through grevlex until one is done.
"""

from __future__ import annotations

import time
from typing import TypeVar

from ..objects import Ideal, Polynomial, Ring, TermOrder
from .buchberger import Buchberger, Steps, finish
from .division import interreduce
from .parametrisation import convert
from .shape import is_grevlex, is_homogeneous
from .zero_dimensional import QuotientAlgebra, is_small

T = TypeVar("T")

# The direct way has this many seconds to itself, and after that this share of the other's.
_HEAD_START = 0.003
_SHARE = 0.25


def s_polynomial(first: Polynomial, second: Polynomial) -> Polynomial:
    lcm = tuple(map(max, first.leading_exponents, second.leading_exponents))
    one, other = (
        f.monic() * f.ring.monomial(a - b for a, b in zip(lcm, f.leading_exponents, strict=True))
        for f in (first, second)
    )
    return one - other


def groebner_basis(ideal: Ideal) -> Ideal:
    """The reduced, monic Gröbner basis in the ring's order, the largest leading monomial first.

    >>> groebner_basis(Ideal(Ring("x, y", order="lex"), "x^2 + y - 1, x*y - 2"))
    [x + 1/2*y^2 - 1/2*y, y^3 - y^2 + 4]
    """
    direct = Buchberger(ideal.ring).run(ideal)
    if is_grevlex(ideal.ring) or all(map(is_homogeneous, ideal)):
        return finish(direct)
    return _first_done(direct, _through_grevlex(ideal))


def relabelled(basis: Ideal, ring: Ring) -> Ideal | None:
    """A reduced basis as one in another order, if that order picks the same leading monomials."""
    moved = Ideal(ring, basis)
    same = all(ring(old.leading_monomial) == new.leading_monomial for new, old in zip(moved, basis, strict=True))
    return moved.normalised() if same else None


def homogenised(basis: Ideal, ring: Ring) -> Ideal:
    """The homogenisation of an ideal, from its grevlex basis, in ``ring`` with one more variable.

    The order is the degree and then ``ring``'s, so that ``dehomogenised`` turns a basis into one for ``ring``.
    """
    size, order = ring.size, ring.order.then(TermOrder.read("lex", 1))
    graded = "grlex" if ring.order.name == "lex" else TermOrder(((1,) * (size + 1), *order.weights), order.blocks)
    larger = Ring((*ring.variables, *ring.fresh_names(1, "h")), ring.field, graded, ring.parameters)
    found = []
    for polynomial in Ideal(ring, basis):
        degree = polynomial.degree
        terms = {(*m[:size], degree - sum(m[:size]), *m[size:]): c for m, c in polynomial.raw.terms()}
        found.append(larger.wrap(larger.context.from_dict(terms)))
    return Ideal(larger, found)


def dehomogenised(basis: Ideal, ring: Ring) -> Ideal:
    size = ring.size
    terms = ({(*m[:size], *m[size + 1 :]): c for m, c in polynomial.raw.terms()} for polynomial in basis)
    return interreduce(Ideal(ring, [ring.wrap(ring.context.from_dict(each)) for each in terms]))


def _through_grevlex(ideal: Ideal) -> Steps[Ideal]:
    graded = ideal.ring.with_order("grevlex")
    basis = yield from Buchberger(graded).run(Ideal(graded, ideal))
    ring = ideal.ring
    if (same := relabelled(basis, ring)) is not None:
        return same
    if is_small(basis):
        yield 2e-6 * QuotientAlgebra(basis).dimension ** 2
        return convert(basis, ring)
    larger = homogenised(basis, ring)
    return dehomogenised((yield from Buchberger(larger.ring).run(larger)), ring)


def _first_done(direct: Steps[T], detour: Steps[T]) -> T:
    """Take turns. The direct way's steps can grow a hundredfold each, so its last one counts many times over."""
    spent = last = granted = promised = 0.0
    try:
        while True:
            start = time.perf_counter()
            if spent + 30 * last <= _HEAD_START + _SHARE * (granted + promised):
                next(direct)
                step = time.perf_counter() - start
                spent, last = spent + step, max(step - 1e-4, last / 2)
            else:
                promised = next(detour)
                granted += time.perf_counter() - start
    except StopIteration as stop:
        return stop.value  # type: ignore[no-any-return]
