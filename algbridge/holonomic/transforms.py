"""Normal order, and the Fourier and Mellin transforms."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar

from ..errors import InputError, WrongAnswerError
from ..objects import Polynomial, Ring
from ..objects.weyl import LeftIdeal, Operator
from ..problems.algebra_kinds import VARIABLES
from ..problems.base import Problem, argument, ring_arguments
from ..problems.kind import Kind
from ..problems.kinds import BOOLEAN, INTEGER
from ..problems.result import Result
from .kinds import NAME, OPERATOR_LIST, RECURRENCE, OperatorKind


@dataclass(frozen=True)
class Ordered(Result):
    outputs: ClassVar[Mapping[str, Kind[Any]]] = {"operator": OperatorKind(), "order": INTEGER}

    operator: Operator

    @property
    def order(self) -> int:
        return self.operator.order


@dataclass(frozen=True)
class NormalOrder(Problem[Ordered]):
    """A differential operator multiplied out, with the derivatives on the right.

    >>> import algbridge
    >>> algbridge.normal_order("x*dx*(x*dx - 1)", variables="x").operator
    x^2*dx^2
    """

    name = "normal_order"
    result_type = Ordered

    ring: Ring = ring_arguments("variables", "parameters")
    operator: Operator = argument(OperatorKind(), "the operator; dx is the derivative in x")

    def compute(self) -> Ordered:
        return Ordered(self.operator)


@dataclass(frozen=True)
class Transformed(Result):
    outputs: ClassVar[Mapping[str, Kind[Any]]] = {"operators": OPERATOR_LIST}

    operators: LeftIdeal


@dataclass(frozen=True)
class FourierTransform(Problem[Transformed]):
    """The Fourier transform of operators: x becomes −dx, and dx becomes x.

    >>> import algbridge
    >>> algbridge.fourier_transform("dx + 2*a*x", variables="x", parameters="a").operators
    [-2*a*dx + x]
    """

    name = "fourier_transform"
    result_type = Transformed

    ring: Ring = ring_arguments("variables", "parameters")
    operators: LeftIdeal = argument(OPERATOR_LIST, "the operators; dx is the derivative in x")
    over: tuple[str, ...] | None = argument(VARIABLES, "the variables to transform; all by default", None)
    inverse: bool = argument(BOOLEAN, "take the inverse transform", False)

    def compute(self) -> Transformed:
        images = (operator.fourier(self.over, inverse=self.inverse) for operator in self.operators)
        return Transformed(LeftIdeal.of(self.operators.algebra, images))

    def certify(self, result: Transformed) -> None:
        if [image.fourier(self.over, inverse=not self.inverse) for image in result.operators] != list(self.operators):
            raise WrongAnswerError("the inverse transform does not give the operators back")


@dataclass(frozen=True)
class Moments(Result):
    outputs: ClassVar[Mapping[str, Kind[Any]]] = {"recurrence": RECURRENCE}

    recurrence: tuple[Polynomial, ...]


@dataclass(frozen=True)
class MellinTransform(Problem[Moments]):
    """The recurrence c0(s)·B(s) + c1(s)·B(s+1) + … = 0 for the moments B(s) = ∫ pˢ·u(p) dp of an operator's solution.

    The variable p becomes the shift in s, and −p·dp becomes s + 1. Boundary terms are taken to vanish.

    >>> import algbridge
    >>> algbridge.mellin_transform("(4*p^2 - p)*dp + 2*p", variables="p").recurrence
    (s + 1, -4*s - 6)
    """

    name = "mellin_transform"
    result_type = Moments

    ring: Ring = ring_arguments("variables", "parameters")
    operator: Operator = argument(OperatorKind(), "an operator in one variable")
    index: str = argument(NAME, "the name of the recurrence's index", "s")

    def __post_init__(self) -> None:
        if self.ring.size != 1 or not self.operator:
            raise InputError("the Mellin transform takes a non-zero operator in one variable").within("operator")
        if self.index in self.ring.parameters:
            raise InputError(f"{self.index} is a parameter; choose another name").within("index")

    def compute(self) -> Moments:
        return Moments(self.operator.mellin(self.index))
