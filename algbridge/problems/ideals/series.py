"""Hilbert series as values."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

from ...algorithms.monomial import HilbertSeries
from ...errors import InputError
from ...objects import Polynomial, Ring
from ...objects.limits import MAX_VARIABLES
from ..kind import Context, Kind, Sides

_RING = Ring("t")
# Cancelling 1 - t makes a numerator dense, so one of a higher degree is left as it is.
_MAX_CANCELLED_DEGREE = 1000
_OWN_FORM = re.compile(r"(.+)/\(1 - t\)(?:\^([0-9]{1,9}))?")


@dataclass(frozen=True, repr=False)
class RationalSeries:
    """The power series ``numerator / (1 - t)^exponent``.

    >>> RationalSeries.affine({0: 1, 2: -1}, 2)
    (t + 1)/(1 - t)^2
    """

    numerator: Polynomial
    exponent: int

    @classmethod
    def affine(cls, numerator: Mapping[int, int], size: int) -> RationalSeries:
        """The running totals of the series ``numerator / (1 - t)^size``."""
        graded = HilbertSeries({e: c for e, c in numerator.items() if c}, size)
        if max(numerator, default=0) <= _MAX_CANCELLED_DEGREE:
            numerator, size = dict(enumerate(graded.reduced_numerator())), graded.dimension
        return cls(_RING.from_terms(((e,), c) for e, c in numerator.items()), size + 1)

    def _graded(self) -> HilbertSeries:
        return HilbertSeries({e: int(c) for (e,), c in self.numerator.terms()}, self.exponent - 1)

    def to_sympy(self) -> Any:
        return self.numerator.to_sympy() / _RING("1 - t").to_sympy() ** self.exponent

    def latex(self) -> str:
        if not self.exponent:
            return self.numerator.latex()
        return rf"\frac{{{self.numerator.latex()}}}{{(1 - t)^{{{self.exponent}}}}}"

    def __repr__(self) -> str:
        if not self.exponent:
            return str(self.numerator)
        top = f"({self.numerator})" if len(self.numerator.raw) > 1 else str(self.numerator)
        return f"{top}/(1 - t)" + (f"^{self.exponent}" if self.exponent > 1 else "")


class SeriesKind(Kind[RationalSeries]):
    metavar = "SERIES"
    schema: ClassVar[Mapping[str, Any]] = {"type": ["string", "number"]}
    reads_brackets = False

    def convert(self, value: Any, context: Context) -> RationalSeries:
        if isinstance(value, RationalSeries):
            return value
        own = _OWN_FORM.fullmatch(str(value))
        if own and re.fullmatch(r"\([^()]*\)|[0-9]+", own[1]) and int(own[2] or 1) <= MAX_VARIABLES + 1:
            return RationalSeries(_RING(own[1]), int(own[2] or 1))
        fraction = Ring("x", parameters="t")(value)
        below = _RING(fraction.ring.wrap(fraction.denominator) if fraction.denominator else 1)
        if not fraction.is_constant or below.degree > MAX_VARIABLES + 1 or below != _RING("t - 1") ** below.degree:
            raise InputError("a Hilbert series is a polynomial in t over a power of 1 - t")
        return RationalSeries(_RING(fraction.ring.wrap(fraction.raw)) * (-1) ** below.degree, below.degree)

    def dump(self, value: RationalSeries) -> Any:
        return str(value)

    def difference(self, first: RationalSeries, second: RationalSeries, sides: Sides, slack: float = 0.0) -> str | None:
        factor = _RING("1 - t")
        if first.numerator * factor**second.exponent == second.numerator * factor**first.exponent:
            return None
        return super().difference(first, second, sides)


SERIES = SeriesKind()
