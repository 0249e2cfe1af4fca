"""Images of rational polynomials modulo a random prime."""

from __future__ import annotations

from collections.abc import Iterable
from random import SystemRandom

from flint import fmpz

from ..objects import Ideal, Polynomial, Ring


def random_prime() -> int:
    """One of the roughly 5·10^16 primes of 62 bits. It is never seeded, so that no input is always unlucky."""
    draw = SystemRandom().getrandbits
    while not fmpz(candidate := draw(61) | 1 << 61 | 1).is_prime():
        pass
    return candidate


def image(polynomials: Iterable[Polynomial], ring: Ring) -> Ideal:
    """The polynomials in the same ring over GF(p). ``ZeroDivisionError`` if p divides a denominator."""
    prime, found = ring.characteristic, []
    for polynomial in polynomials:
        terms, inverses = {}, {}
        for monomial, value in polynomial.raw.terms():
            if (below := int(value.q % prime)) not in inverses:
                if not below:
                    raise ZeroDivisionError
                inverses[below] = pow(below, -1, prime)
            if residue := int(value.p % prime) * inverses[below] % prime:
                terms[monomial] = residue
        found.append(ring.wrap(ring.context.from_dict(terms)))
    return Ideal(ring, found)


def random_images(*lists: Ideal) -> list[Ideal]:
    """Lists of polynomials of one ring over QQ without parameters, modulo one random prime."""
    while True:
        ring = Ring(lists[0].ring.variables, f"GF({random_prime()})", lists[0].ring.order)
        try:
            return [image(polynomials, ring) for polynomials in lists]
        except ZeroDivisionError:
            continue


def height(polynomial: Polynomial) -> int:
    """About how many bits a coefficient has, judged from a few of them."""
    raw = polynomial.raw
    if polynomial.ring.characteristic or not raw:
        return 0
    return max(int(raw.coefficient(i).height_bits()) for i in {0, len(raw) // 2, len(raw) - 1})
