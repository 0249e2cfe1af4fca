"""Finds the divisors of a monomial among many, with sets held as the bits of an integer."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import reduce
from operator import getitem, or_


class Divisors:
    """Monomials numbered from 0 as they are added. Entries past ``size`` are ignored, and negative ones count as 0.

    >>> list(members(Divisors(2, [(2, 0), (1, 1), (0, 3)]).dividing((2, 2))))
    [0, 1]
    """

    def __init__(self, size: int, monomials: Iterable[Sequence[int]] = ()) -> None:
        # For each variable, its positive exponents in ascending order, and for each the monomials that reach it.
        self._levels: list[list[int]] = [[] for _ in range(size)]
        self._reaching: list[list[int]] = [[0] for _ in range(size)]
        self.everything = 0
        for monomial in monomials:
            self.add(monomial)

    def add(self, monomial: Sequence[int]) -> None:
        bit = self.everything + 1
        self.everything |= bit
        for exponent, levels, reaching in zip(monomial, self._levels, self._reaching, strict=False):
            if exponent > 0:
                place = bisect_left(levels, exponent)
                if place == len(levels) or levels[place] != exponent:
                    levels.insert(place, exponent)
                    reaching.insert(place, reaching[place])
                for below in range(place + 1):
                    reaching[below] |= bit

    def dividing(self, monomial: Sequence[int]) -> int:
        too_large = map(getitem, self._reaching, map(bisect_right, self._levels, monomial))
        return self.everything ^ reduce(or_, too_large, 0)

    def reaching(self, variable: int, exponent: int = 1) -> int:
        """The monomials with at least this positive exponent of a variable."""
        return self._reaching[variable][bisect_left(self._levels[variable], exponent)]

    def meeting(self, monomial: Sequence[int]) -> int:
        """The monomials that share a variable with this one."""
        return reduce(or_, [sets[0] for sets, entry in zip(self._reaching, monomial, strict=False) if entry > 0], 0)


def first(bits: int) -> int:
    return (bits & -bits).bit_length() - 1


def members(bits: int) -> Iterator[int]:
    digits = bin(bits)[:1:-1]
    position = -1
    while (position := digits.find("1", position + 1)) >= 0:
        yield position
