"""CoCoA's own command for the ideal of points."""

from __future__ import annotations

from algbridge.designs.ideals import DesignIdeal, PointIdeal
from algbridge.objects.numbers import number_text
from algbridge.runtime.job import Script
from algbridge.runtime.route import Route

from .syntax import ring_statement


def emit_design_ideal(problem: DesignIdeal) -> Script:
    rows = ",\n  ".join(f"[{', '.join(map(number_text, point))}]" for point in problem.points)
    lines = [
        ring_statement(problem.ring),
        f"Design := mat(CoeffRing(R), [\n  {rows}]);",
        "ShowAll(ReducedGBasis(IdealOfPoints(R, Design)));",
    ]
    return Script("\n".join(lines), problem.ring)


ROUTES = [Route(DesignIdeal, emit_design_ideal, lambda problem, reply: PointIdeal(reply.polynomials(problem.ring)))]
