"""The values that every layer shares. All are frozen and hashable."""

from .ideal import Ideal
from .matrix import Counts, IntegerMatrix, Moves
from .order import Monomial, TermOrder
from .polynomial import Polynomial
from .ring import Ring

__all__ = ["Counts", "Ideal", "IntegerMatrix", "Monomial", "Moves", "Polynomial", "Ring", "TermOrder"]
