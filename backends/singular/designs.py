"""Singular's own command for the ideal of points."""

from __future__ import annotations

from algbridge.designs.ideals import DesignIdeal, PointIdeal
from algbridge.objects.printing import engine_text
from algbridge.runtime.job import Script
from algbridge.runtime.route import Route

from .syntax import ring_statement


def emit_design_ideal(problem: DesignIdeal) -> Script:
    gens = problem.ring.gens()
    maximal = [", ".join(engine_text(x - c) for x, c in zip(gens, point, strict=True)) for point in problem.points]
    lines = [
        ring_statement(problem.ring),
        "list Points =\n  " + ",\n  ".join(f"ideal({text})" for text in maximal) + ";",
        f"showall(interpolation(Points, 1:{len(maximal)}));",
    ]
    return Script("\n".join(lines), problem.ring)


def refuse_prime(problem: DesignIdeal) -> str | None:
    # It first tabulates the whole field, which for a large prime takes minutes and gigabytes.
    return "its interpolation needs a small prime" if problem.ring.characteristic > 2**16 else None


ROUTES = [
    Route(
        DesignIdeal,
        emit_design_ideal,
        lambda problem, reply: PointIdeal(reply.polynomials(problem.ring)),
        refuse=refuse_prime,
    )
]
