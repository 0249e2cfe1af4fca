"""Gröbner bases by Buchberger's algorithm."""

from __future__ import annotations

from ..control import checkpoint
from ..objects import Ideal, Polynomial
from .division import Divider, interreduce


def s_polynomial(first: Polynomial, second: Polynomial) -> Polynomial:
    lcm = tuple(map(max, first.leading_exponents, second.leading_exponents))
    one, other = (
        f.monic() * f.ring.monomial(a - b for a, b in zip(lcm, f.leading_exponents, strict=True))
        for f in (first, second)
    )
    return one - other


def groebner_basis(ideal: Ideal) -> Ideal:
    """The reduced, monic Gröbner basis in the ring's order, the largest leading monomial first."""
    ring = ideal.ring
    basis = list(ideal.normalised())
    pairs = [(i, j) for j in range(len(basis)) for i in range(j)]
    while pairs:
        checkpoint()
        pairs.sort(key=lambda p: ring.order.key(tuple(map(max, *(basis[i].leading_exponents for i in p)))))
        first, second = (basis[i] for i in pairs.pop(0))
        if not any(map(min, first.leading_exponents, second.leading_exponents)):
            continue
        if rest := Divider(Ideal(ring, basis)).remainder(s_polynomial(first, second)):
            pairs += [(i, len(basis)) for i in range(len(basis))]
            basis.append(rest.monic())
    return interreduce(Ideal(ring, basis))
