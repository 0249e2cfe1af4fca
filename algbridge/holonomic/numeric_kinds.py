"""The kinds of points, of initial values with their uncertainty, and of approximate answers."""

from __future__ import annotations

import math
import numbers
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from typing import Any, ClassVar

from flint import arb

from ..errors import InputError, shorten
from ..objects.numbers import MINUS_SIGNS, describe, integer, items, number_text, rational
from ..objects.weyl import WeylAlgebra
from ..problems.kind import Context, Kind, Sides
from ..problems.kinds import RATIONAL, Bound, ListOf
from .closed_form_reading import to_closed_form
from .closed_forms import ClosedForm, ball
from .kinds import Values, algebra_of, values_text

Point = tuple[Fraction, ...]
Approximate = float | Decimal

MAX_POINTS = 1_000_000
MAX_COORDINATE = 10**100
_DECIMAL = re.compile(r"[+-]?(?=\.?[0-9])([0-9]*)(?:\.([0-9]*))?(?:[eE]([+-]?[0-9]{1,9}))?")


def free_variables(context: Context) -> tuple[str, ...]:
    """The variables of the function: those that are not integrated."""
    gone = {interval.name for interval in context.known.get("over", ())}
    return tuple(name for name in context.ring.variables if name not in gone)


def point_text(names: Sequence[str], point: Sequence[Fraction]) -> str:
    def text(value: Fraction) -> str:
        return number_text(value) if value.denominator < 10**6 and abs(value) < 10**15 else f"{float(value):.12g}"

    return ", ".join(f"{name} = {text(value)}" for name, value in zip(names, point, strict=True))


def _coordinate(value: Any) -> Fraction | float:
    """Floats stay floats, so that a long grid is quick to read. Each stands for the decimal that it prints as."""
    number: Fraction | float = float(value) if isinstance(value, float) and math.isfinite(value) else rational(value)
    if not -MAX_COORDINATE <= number <= MAX_COORDINATE:
        raise InputError(f"the coordinate {describe(value)} is over the limit of 1e100")
    return number


def _is_scalar(value: Any) -> bool:
    return isinstance(value, str | numbers.Number) or not hasattr(value, "__iter__")


class PointKind(Kind[Point]):
    metavar = "POINT"
    schema: ClassVar[Mapping[str, Any]] = {"type": ["number", "string", "array", "object"]}

    def convert(self, value: Any, context: Context) -> Point:
        return tuple(map(rational, self.coordinates(value, free_variables(context))))

    def coordinates(self, value: Any, names: Sequence[str]) -> tuple[Fraction | float, ...]:
        if isinstance(value, Mapping):
            if set(map(str, value)) != set(names):
                raise InputError(f"a point gives a value to each of {', '.join(names)}")
            value = [{str(key): entry for key, entry in value.items()}[name] for name in names]
        parts = value.split(",") if isinstance(value, str) else [value] if _is_scalar(value) else items(value)
        if len(parts) != len(names):
            raise InputError(f"a point has one number for each of {', '.join(names)}, not {len(parts)}")
        return tuple(map(_coordinate, parts))

    def dump(self, value: Point) -> Any:
        return [RATIONAL.dump(entry) for entry in value]


@dataclass(frozen=True)
class Points:
    """Listed points; or, with ``count``, that many evenly spaced from the first listed one to the second."""

    listed: tuple[tuple[Fraction | float, ...], ...]
    count: int | None = None
    # Whether the user gave one point, and not a list of them.
    is_single: bool = False

    def __len__(self) -> int:
        return self.count or len(self.listed)

    def __getitem__(self, position: int) -> Point:
        if self.count is None:
            return tuple(map(rational, self.listed[position]))
        share = Fraction(range(self.count)[position], self.count - 1)
        return tuple(a + (b - a) * share for a, b in zip(*(map(rational, end) for end in self.listed), strict=True))

    def floats(self, axis: int) -> list[float]:
        """One coordinate of every point, correctly rounded."""
        if self.count is None:
            return [float(point[axis]) for point in self.listed]
        first, last, steps = self[0][axis], self[-1][axis], self.count - 1
        below = math.lcm(first.denominator, last.denominator)
        base, slope = int(first * below) * steps, int((last - first) * below)
        if not slope:
            return [float(first)] * self.count
        return list(map((below * steps).__rtruediv__, range(base, base + slope * self.count, slope)))


class PointsKind(Kind[Points]):
    metavar = "POINTS"
    schema = PointKind.schema

    def convert(self, value: Any, context: Context) -> Points:
        names = free_variables(context)
        if isinstance(value, Points):
            value = self.dump(value)
        if isinstance(value, Mapping) and set(map(str, value)) != set(names):
            if set(value) != {"from", "to", "points"}:
                raise InputError("a grid is written {from: 1, to: 5, points: 100}")
            ends = tuple(POINT.convert(value[key], context) for key in ("from", "to"))
            if not 2 <= integer(value["points"]) <= MAX_POINTS or ends[0] == ends[1]:
                raise InputError(f"a grid has two different ends, and from 2 points to the limit of {MAX_POINTS:,}")
            return Points(ends, integer(value["points"]))
        if isinstance(value, str):
            value = value.split(";" if ";" in value else ",")
        entries = [] if _is_scalar(value) or isinstance(value, Mapping) else items(value)
        if _is_scalar(value) or isinstance(value, Mapping):
            return Points((POINT.convert(value, context),), is_single=True)
        if not 0 < len(entries) <= MAX_POINTS:
            raise InputError(f"expected from 1 point to the limit of {MAX_POINTS:,}")
        if _is_scalar(entries[0]) and "," not in str(entries[0])[:200] and (len(names) > 1 or len(entries) == 1):
            return Points((POINT.convert(entries, context),), is_single=True)
        if len(names) == 1 and all(isinstance(entry, float) for entry in entries):
            return Points(tuple((_coordinate(entry),) for entry in entries))
        return Points(tuple(POINT.coordinates(entry, names) for entry in entries))

    def dump(self, value: Points) -> Any:
        rows = [[x if isinstance(x, float) else RATIONAL.dump(x) for x in point] for point in value.listed]
        if value.count:
            return {"from": rows[0], "to": rows[1], "points": value.count}
        return rows[0] if value.is_single else rows


def last_place(text: str) -> Fraction:
    """How far the number that a decimal was rounded from may lie from it.

    Integers, decimals of up to three digits and halves of halves such as 0.03125 count as exact. A decimal of 15 to 17
    digits is taken for a computed float, and is given two units in its last binary place.
    """
    if not (match := _DECIMAL.fullmatch(text)):
        return Fraction(0)
    whole, decimals, exponent = match.groups("")
    value, digits = rational(text), len((whole + decimals).lstrip("0"))
    is_short_dyadic = not exponent and 2**20 % value.denominator == 0 and digits < 15
    if digits <= 3 or is_short_dyadic or not (decimals or exponent):
        return Fraction(0)
    unit = Fraction(10) ** (int(exponent or 0) - len(decimals)) / 2
    return max(unit, abs(value) / 2**51) if 15 <= digits <= 17 else unit


@dataclass(frozen=True)
class Datum:
    """An initial value: a closed form in the parameters, or a decimal with its uncertainty."""

    text: str
    form: ClosedForm
    error: Fraction

    def ball(self, values: Values) -> tuple[arb, arb]:
        """The value and its error, at FLINT's working precision."""
        try:
            total = sum((term.substitute(dict(values)).value() for term in self.form.terms), arb(0))
        except InputError:
            place = f" at {values_text(values)}" if values else ""
            raise InputError(f"{shorten(self.text)} has no finite real value{place}").within("initial") from None
        return total, ball(self.error)


class _DatumKind(Kind[Datum]):
    schema = RATIONAL.schema
    reads_brackets = False

    def convert(self, value: Any, context: Context) -> Datum:
        if isinstance(value, Datum):
            value = value.text
        algebra: WeylAlgebra = algebra_of(context)
        if hasattr(value, "free_symbols") and not value.is_Float:
            try:
                value = str(to_closed_form(algebra, value))
            except InputError:
                if value.free_symbols:
                    raise
                value = value.evalf(100)  # a special function, which SymPy can evaluate
        if isinstance(value, bool) or not (isinstance(value, str | numbers.Number) or hasattr(value, "evalf")):
            raise InputError(f"expected a number, not {describe(value)}")
        text = number_text(rational(value)) if isinstance(value, numbers.Rational) else str(value)
        text = text.translate(MINUS_SIGNS).strip()
        form = to_closed_form(algebra, rational(text) if _DECIMAL.fullmatch(text) else text)
        for term in form.terms:
            if moving := term.symbols() & set(algebra.variables):
                raise InputError(f"an initial value is a constant, but this one has the variable {min(moving)}")
        return Datum(text, form, last_place(text))

    def dump(self, value: Datum) -> Any:
        return value.text


class InitialKind(ListOf[Datum]):
    def convert(self, value: Any, context: Context) -> tuple[Datum, ...]:
        return super().convert([value] if _is_scalar(value) and not isinstance(value, str) else value, context)


def approximate(value: arb, digits: int | None) -> Approximate:
    """A float, unless more digits are wanted or the number is beyond the range of floats."""
    middle = value.mid()
    if digits is None and (middle.is_zero() or 1e-290 < abs(middle) < 1e300):
        return float(middle)
    return Decimal(middle.str((digits or 15) + 2, radius=False, more=True))


class ApproximateKind(Kind[Any]):
    """A float, a ``Decimal`` or a tuple of them. In JSON a ``Decimal`` is text, which keeps all its digits."""

    schema: ClassVar[Mapping[str, Any]] = {"type": ["number", "string", "array"]}

    def convert(self, value: Any, context: Context) -> Any:
        if isinstance(value, list | tuple):
            return tuple(self.convert(entry, context) for entry in value)
        if isinstance(value, str) and _DECIMAL.fullmatch(value):
            return Decimal(value)
        return value if isinstance(value, float | Decimal) else float(rational(value))

    def dump(self, value: Any) -> Any:
        if isinstance(value, tuple):
            return list(map(self.dump, value))
        return str(value) if isinstance(value, Decimal) else value

    def read_expected(self, value: Any, context: Context) -> Any:
        if isinstance(value, list | tuple):
            return tuple(self.read_expected(entry, context) for entry in value)
        if isinstance(value, Mapping):
            return Bound.read(value)
        centre, room = rational(value), last_place(str(value).strip())
        return Bound(centre - room, centre + room, shorten(value, 60))

    def difference(self, first: Any, second: Any, sides: Sides, slack: Any = 0.0) -> str | None:
        """Here ``slack`` may also be a ``Decimal``, or a tuple with an entry for each point."""
        if isinstance(second, tuple):
            firsts = first if isinstance(first, tuple) else (first,) * len(second)
            if len(firsts) != len(second):
                return f"{len(firsts)} values from {sides.first}, but {len(second)} from {sides.second}"
            rooms = slack if isinstance(slack, tuple) else (slack,) * len(second)
            witnesses = map(self.difference, firsts, second, [sides] * len(second), rooms)
            return next((f"entry {i}: {witness}" for i, witness in enumerate(witnesses, 1) if witness), None)
        if isinstance(first, tuple):
            return f"a list from {sides.first}, but one number from {sides.second}"
        low, high = (first.low, first.high) if isinstance(first, Bound) else (Fraction(first),) * 2
        if low <= Fraction(second) + Fraction(slack) and Fraction(second) - Fraction(slack) <= high:
            return None
        return f"{getattr(first, 'text', first)} from {sides.first}, but {shorten(second)} from {sides.second}"


POINT = PointKind()
POINTS = PointsKind()
INITIAL = InitialKind(_DatumKind())
APPROXIMATE = ApproximateKind()
