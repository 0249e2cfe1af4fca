"""Analytic continuation of a first-order system along a line, by Taylor series in FLINT's floating point.

The exponent range has no bound, so large parameters need no scaling by hand. Every step is taken at two precisions;
their difference estimates truncation and rounding, however the system amplifies them.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from functools import reduce
from typing import Any

from flint import acb, acb_mat, acb_poly, arb, arb_mat, arb_poly, ctx, fmpq_poly

from ..control import progress
from ..errors import UnsupportedError
from .closed_forms import ball

EXTRA_BITS = 12
_TYPES: dict[bool, tuple[Any, Any]] = {False: (arb_mat, arb_poly), True: (acb_mat, acb_poly)}
_SLACK_BITS = 8
MAX_STEPS = 200_000


class ImpreciseError(Exception):
    """The working precision is too low for the accuracy that is wanted."""


@dataclass(frozen=True)
class State:
    """The solution at a point, as FLINT matrices of midpoints.

    The first column of ``fine`` is the solution, and each further one is what the uncertainty of one initial value has
    grown into. ``coarse`` is the first column again, from ``EXTRA_BITS`` fewer bits.
    """

    fine: Any
    coarse: Any

    def values(self) -> list[Any]:
        return [row[0] for row in self.fine.tolist()]

    def inherited(self) -> list[Any]:
        """The error of each entry that comes from the initial values."""
        return [sum((abs(entry) for entry in row[1:]), arb(0)).mid() for row in self.fine.tolist()]

    def rounding(self) -> list[Any]:
        return [abs(a - b).mid() for a, b in zip(self.values(), self.coarse.entries(), strict=True)]

    def size(self) -> Any:
        return max(abs(value).mid() for value in self.values())


@dataclass(frozen=True)
class Step:
    """The Taylor coefficients of both runs, in a variable that goes from 0 at ``start`` to 1 at ``end``."""

    start: Fraction
    end: Fraction
    fine: list[Any]
    coarse: list[Any]
    state: State

    def at(self, z: Fraction) -> State:
        u = ball((z - self.start) / (self.end - self.start))
        return State(
            *(reduce(lambda total, term: total * u + term, terms[::-1]).mid() for terms in (self.fine, self.coarse))
        )

    def polynomials(self) -> list[Any]:
        """For the function itself: its series, the difference between the runs, and the inherited errors."""
        kind = acb_poly if isinstance(self.fine[0], acb_mat) else arb_poly
        first, *others = (kind([term[0, j] for term in self.fine]) for j in range(self.fine[0].ncols()))
        return [first, first - kind([term[0, 0] for term in self.coarse]), *others]


class Line:
    """The system ``denominator(z)·dY/dz = numerators(z)·Y``."""

    def __init__(self, numerators: Sequence[fmpq_poly], denominator: fmpq_poly, rank: int) -> None:
        self.numerators, self.denominator, self.rank = numerators, denominator, rank
        self.roots = complex_roots(denominator)
        self.depth = max(denominator.degree(), *(entry.degree() + 1 for entry in numerators), 1)
        self._steps = 0
        # How many terms the last step took at each precision: testing for the end costs more than a term.
        self._terms: dict[int, int] = {}

    def walk(
        self, state: State, start: Fraction, end: Fraction, origin: Any = None, direction: Any = None
    ) -> Iterator[Step]:
        """The steps from z = start to z = end, or with a complex ``origin`` along z = origin + direction·t."""
        bits = ctx.prec
        while start != end:
            self._steps += 1
            progress(f"step {self._steps} of the continuation, at {bits} bits")
            if self._steps > MAX_STEPS:
                raise UnsupportedError(f"the path takes more than {MAX_STEPS:,} steps; start nearer to the point")
            centre = ball(start) if origin is None else origin + direction * ball(start)
            length = min(abs(end - start), self._reach(centre) / (1 if origin is None else 2))
            while True:
                stop = (
                    end
                    if length == abs(end - start)
                    else _rounded(start + (length if end > start else -length), length)
                )
                width = ball(stop - start) * (1 if origin is None else direction)
                fine = self._expand(state.fine, centre, width)
                with ctx.workprec(bits - EXTRA_BITS):
                    coarse = fine and self._expand(state.coarse, centre, width)
                if fine and coarse:
                    break
                length /= 2
            state = State(fine[1], coarse[1])
            yield Step(start, stop, fine[0], coarse[0], state)
            start = stop

    def _reach(self, centre: Any) -> Fraction:
        """Two fifths of the way to the nearest singular point, or less where solutions grow or turn quickly."""
        kind, polynomial = _TYPES[isinstance(centre, acb)]
        matrix = kind(self.rank, self.rank, [polynomial(entry)(centre) for entry in self.numerators])
        # The 16th root of the 16th power is near the spectral radius, however badly the basis is scaled.
        power = (matrix.mid() * (1 / polynomial(self.denominator)(centre).mid())).mid() ** 16
        rate = max(abs(entry.mid()).mid() for entry in power.entries())
        if not rate.is_finite():
            raise ImpreciseError
        limits = [abs(root.mid() - centre).mid() * 0.4 for root in self.roots]
        limits.append(arb(max(8, ctx.prec // 16)) / rate.root(16) if rate > 0 else arb(2) ** 1000)
        if not (reach := min(limit.mid() for limit in limits)) > 0:
            raise ImpreciseError
        return exact(reach)

    def _expand(self, first: Any, centre: Any, width: Any) -> tuple[list[Any], Any] | None:
        """The terms of the series at the end of a step, and their sum; None if they are slow to become small."""
        is_complex, rank = isinstance(width, acb) or isinstance(first, acb_mat), self.rank
        kind, polynomial = _TYPES[is_complex]
        inner = polynomial([centre, width])
        below = polynomial(self.denominator)(inner).coeffs()
        if below[0].contains(0):
            raise ImpreciseError
        scale = 1 / below[0]
        entries = [polynomial(entry)(inner) * (width * scale) for entry in self.numerators]
        right = [kind(rank, rank, [entry[j] for entry in entries]).mid() for j in range(max(map(len, entries)))]
        left = [(value * scale).mid() for value in below[1:]]
        terms = [kind(first)]
        total, derivatives = terms[0], list[Any]()
        tolerance, check = arb(2) ** (_SLACK_BITS - ctx.prec), max(self.depth, self._terms.get(ctx.prec, 8) - 3)
        head, *right = right or [kind(rank, rank)]
        for k in range(1, ctx.prec + 4 * self.depth + 64):
            new = head * terms[-1]
            for matrix, term in zip(right, terms[-2 : -self.depth - 2 : -1], strict=False):
                new += matrix * term
            for value, term in zip(left, reversed(derivatives), strict=False):
                new -= term * value
            derivatives.append(new := new.mid())
            terms.append(new := (new / k).mid())
            total += new
            if k == check:
                check += 3 if ctx.prec in self._terms else 8
                # Entry by entry: one that is tiny now may dominate later.
                sizes = zip(terms[0].entries(), terms[1].entries(), total.entries(), strict=True)
                bounds = [((abs(a) + abs(b) + abs(c)) * tolerance).mid() for a, b, c in sizes]
                recent = (pair for term in terms[-self.depth :] for pair in zip(term.entries(), bounds, strict=True))
                if all(abs(entry).mid() <= bound for entry, bound in recent):
                    self._terms[ctx.prec] = k
                    return terms, total.mid()
        return None


def complex_roots(polynomial: Any) -> list[Any]:
    """The distinct roots, as balls; those that are real have an imaginary part of exactly zero."""
    return [root for root, _ in polynomial.complex_roots()]


def exact(value: Any) -> Fraction:
    """The midpoint of a real ball."""
    mantissa, exponent = value.mid().man_exp()
    return int(mantissa) * Fraction(2) ** int(exponent)


def _rounded(value: Fraction, length: Fraction) -> Fraction:
    """A nearby number with few bits."""
    unit = Fraction(2) ** (length.numerator.bit_length() - length.denominator.bit_length() - 6)
    return round(value / unit) * unit
