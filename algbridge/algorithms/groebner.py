"""Gröbner bases in any order. Every answer is computed exactly, and so is proven.

Buchberger's algorithm is at its best in grevlex. In another order it may finish at once or swell beyond
reason, and nothing cheap tells which. So it takes turns with the way through grevlex until one is done.
"""

from __future__ import annotations

import time
from collections.abc import Callable
from typing import TypeVar

from ..objects import Ideal, Polynomial, Ring, TermOrder
from .buchberger import Buchberger, Steps, finish
from .division import interreduce
from .zero_dimensional import QuotientAlgebra, is_zero_dimensional

T = TypeVar("T")

MAX_DENSE_DIMENSION = 3000
"""The largest quotient whose order is changed with dense matrices."""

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
    return _first_done(direct, lambda: _through_grevlex(ideal))


def change_order(basis: Ideal, ring: Ring) -> Ideal:
    """The reduced basis in ``ring``, which has the same variables, from a reduced basis in grevlex."""
    return _first_done(Buchberger(ring).run(Ideal(ring, basis)), lambda: _converted(basis, ring))


def is_grevlex(ring: Ring) -> bool:
    return ring.order.name == "grevlex" or ring.size == 1


def is_homogeneous(polynomial: Polynomial) -> bool:
    size = polynomial.ring.size
    return len({sum(monomial[:size]) for monomial in polynomial.raw.monoms()}) <= 1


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
    return (yield from _converted(basis, ideal.ring))


def _converted(basis: Ideal, ring: Ring) -> Steps[Ideal]:
    moved = Ideal(ring, basis)
    if ring.variables == basis.ring.variables and all(
        new.leading_exponents == old.leading_exponents for new, old in zip(moved, basis, strict=True)
    ):
        return moved.normalised()
    if is_zero_dimensional(basis) and (algebra := QuotientAlgebra(basis)).dimension <= MAX_DENSE_DIMENSION:
        yield 2e-6 * algebra.dimension**2
        return algebra.change_order(ring)
    larger = homogenised(basis, ring)
    return dehomogenised((yield from Buchberger(larger.ring).run(larger)), ring)


def _first_done(direct: Steps[T], other: Callable[[], Steps[T]]) -> T:
    """Take turns. The direct way's steps can grow a hundredfold each, so its last one counts many times over."""
    detour = None
    spent = last = granted = promised = 0.0
    try:
        while True:
            start = time.perf_counter()
            if spent + 30 * last <= _HEAD_START + _SHARE * (granted + promised):
                next(direct)
                step = time.perf_counter() - start
                spent, last = spent + step, max(step - 1e-4, last / 2)
            else:
                detour = detour or other()
                promised = next(detour)
                granted += time.perf_counter() - start
    except StopIteration as stop:
        return stop.value  # type: ignore[no-any-return]
