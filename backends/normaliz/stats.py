"""Normaliz for counting a fiber."""

from __future__ import annotations

from math import prod

from algbridge.runtime.job import Job, Reply
from algbridge.runtime.route import Route
from algbridge.stats.fibers import Count, CountFiber

from .syntax import job, read_count

MAX_BOX = 10**9


def refuse_large(problem: CountFiber) -> str | None:
    """It visits each point. The narrowest cells, as many as the fiber has dimensions, show about how many."""
    matrix, _ = problem.system
    if problem.trivial() is not None:
        return None
    box = prod(sorted(bound + 1 for bound in problem.space.upper_bounds())[: matrix.columns - matrix.rank])
    return "it counts point by point, and this fiber looks too large for that" if box > MAX_BOX else None


def emit_count(problem: CountFiber) -> Job:
    matrix, rhs = problem.system
    rows = [(*row, -value) for row, value in zip(matrix, rhs, strict=True)]
    # With equations alone, Normaliz takes all variables to be non-negative.
    return job(matrix.columns, {"inhom_equations": rows}, ["NumberLatticePoints"], "inv")


def parse_count(problem: CountFiber, reply: Reply) -> Count:
    return Count(read_count(reply))


ROUTES = [Route(CountFiber, emit_count, parse_count, refuse=refuse_large)]
