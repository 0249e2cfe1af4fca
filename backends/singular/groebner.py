"""Singular's own commands for Gröbner bases and normal forms."""

from __future__ import annotations

from algbridge.problems.ideals.groebner import Fglm, Groebner, NormalForm
from algbridge.runtime.job import Script
from algbridge.runtime.route import Route

from ..detours import DETOURS, fglm_refusal
from ..replies import parse_basis, parse_normal_form
from .syntax import ideal_statement, ring_statement


def emit_groebner(problem: Groebner) -> Script:
    # std, since slimgb overflows silently and groebner prints stray warnings.
    lines = [ring_statement(problem.ring), ideal_statement("I", problem.ideal), "showall(std(I));"]
    return Script("\n".join(lines), problem.ring)


def emit_normal_form(problem: NormalForm) -> Script:
    lines = [
        ring_statement(problem.ring),
        ideal_statement("I", problem.ideal),
        ideal_statement("F", [problem.polynomial]),
        "ideal G = std(I);",
        "showall(G);",
        "showall(reduce(F, G));",
    ]
    return Script("\n".join(lines), problem.ring)


def emit_fglm(problem: Fglm) -> Script:
    lines = [
        ring_statement(problem.ideal.ring, "S"),
        ideal_statement("G", problem.ideal[::-1]),
        'attrib(G, "isSB", 1);',
        ring_statement(problem.ring),
        "showall(fglm(S, G));",
    ]
    return Script("\n".join(lines), problem.ring)


ROUTES = [
    *DETOURS,
    Route(Groebner, emit_groebner, parse_basis),
    Route(NormalForm, emit_normal_form, parse_normal_form),
    Route(Fglm, emit_fglm, parse_basis, refuse=fglm_refusal(rational=100)),
]
