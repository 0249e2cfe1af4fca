"""CoCoA's own commands for Gröbner bases and normal forms."""

from __future__ import annotations

from algbridge.problems.ideals.groebner import Groebner, NormalForm
from algbridge.runtime.job import Script
from algbridge.runtime.route import Route

from ..detours import DETOURS
from ..replies import parse_basis, parse_normal_form
from .syntax import ideal_statement, polynomial_text, ring_statement


def emit_groebner(problem: Groebner) -> Script:
    lines = [ring_statement(problem.ring), ideal_statement("I", problem.ideal), "ShowAll(ReducedGBasis(I));"]
    return Script("\n".join(lines), problem.ring)


def emit_normal_form(problem: NormalForm) -> Script:
    lines = [
        ring_statement(problem.ring),
        ideal_statement("I", problem.ideal),
        "ShowAll(ReducedGBasis(I));",
        f"ShowAll([NF({polynomial_text(problem.polynomial)}, I)]);",
    ]
    return Script("\n".join(lines), problem.ring)


ROUTES = [
    *DETOURS,
    Route(Groebner, emit_groebner, parse_basis),
    Route(NormalForm, emit_normal_form, parse_normal_form),
]
