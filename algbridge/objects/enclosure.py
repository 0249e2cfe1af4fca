"""An irrational number, known to lie in a small disc."""

from __future__ import annotations

import re
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction

from ..errors import InputError
from .numbers import describe

_NUMBER = r"[0-9]{1,99999}(?:\.[0-9]{1,99999})?(?:e[+-]?[0-9]{1,6})?"
_TEXT = re.compile(rf"(-?{_NUMBER})?(?:(?:(?<=[0-9])(?=[+-])|^)([+-]?{_NUMBER})i)?(?:\+/-|±)({_NUMBER})")


@dataclass(frozen=True, repr=False)
class Enclosure:
    """The true value is within ``radius`` of ``real + imag·i``. ``complex()`` and ``float()`` give the centre.

    >>> root = Enclosure.read("-0.5 + 0.866i +/- 1e-3")
    >>> root, complex(root)
    (-0.5 + 0.866i +/- 1e-3, (-0.5+0.866j))
    """

    real: Decimal
    imag: Decimal
    radius: Decimal

    @classmethod
    def read(cls, text: str) -> Enclosure:
        match = _TEXT.fullmatch("".join(text.lower().split()))
        if not match or not (match[1] or match[2]):
            raise InputError(f"an enclosure looks like 1.414 +/- 1e-3 or 0.5 - 0.866i +/- 1e-3, not {describe(text)}")
        return cls(*map(Decimal, match.groups("0")))

    def overlaps(self, other: Enclosure) -> bool:
        across, up = Fraction(self.real) - Fraction(other.real), Fraction(self.imag) - Fraction(other.imag)
        return across**2 + up**2 <= (Fraction(self.radius) + Fraction(other.radius)) ** 2

    def __complex__(self) -> complex:
        return complex(float(self.real), float(self.imag))

    def __float__(self) -> float:
        if self.imag:
            raise TypeError(f"{self} is not real")
        return float(self.real)

    def __repr__(self) -> str:
        centre = f"{self.imag:g}i" if self.imag and not self.real else f"{self.real:g}"
        if self.real and self.imag:
            centre += f" {'-' if self.imag < 0 else '+'} {self.imag.copy_abs():g}i"
        return f"{centre} +/- {self.radius:e}"
