"""How Singular, Macaulay2 and CoCoA avoid an order in which their own algorithm would swell."""

from __future__ import annotations

from collections.abc import Callable

from algbridge.algorithms.shape import swells
from algbridge.algorithms.zero_dimensional import MAX_DIMENSION, QuotientAlgebra
from algbridge.problems.ideals.groebner import Fglm, Groebner, NormalForm
from algbridge.runtime.backend import Way
from algbridge.runtime.route import Composite


def _unneeded(problem: Groebner | NormalForm) -> str | None:
    return None if swells(problem.ideal) else "it needs no change of order"


DETOURS: list[Way] = [
    Composite(Groebner, Groebner.through_grevlex, refuse=_unneeded),
    Composite(NormalForm, NormalForm.reduce, refuse=_unneeded),
]


def fglm_refusal(rational: int, modular: int = MAX_DIMENSION) -> Callable[[Fglm], str | None]:
    """Turns down quotients above these dimensions, where the engine's change of order is far slower than ours."""

    def refuse(problem: Fglm) -> str | None:
        source = problem.ideal.ring
        if source.variables != problem.ring.variables or source.order.name is None:
            return "it changes the order only from a named one"
        if QuotientAlgebra(problem.ideal).dimension > (modular if source.characteristic else rational):
            return "the quotient is too large for its own change of order"
        return None

    return refuse
